(** The paper's system with the gap m/2. Level l, from 0, has three thirds of 100^(l+1) elements.
    A set of level l has at most two thirds' worth of elements, none from an earlier level.
    To reach any n, we add smallest elements that take up no room. *)

From Paper Require Export Covers Proposition7.

Definition third (l : nat) : nat := 100 ^ S l.

Fixpoint elements (m : nat) : nat := match m with O => 0 | S l => elements l + 3 * third l end.

Lemma elements_S l : elements (S l) = (elements l + 3 * third l)%nat.
Proof. reflexivity. Qed.

Lemma third_S l : third (S l) = (100 * third l)%nat.
Proof. apply Nat.pow_succ_r'. Qed.

Lemma third_positive l : (0 < third l)%nat.
Proof. now apply Nat.neq_0_lt_0, Nat.pow_nonzero. Qed.

Lemma elements_monotone l m : (l <= m)%nat -> (elements l <= elements m)%nat.
Proof. induction 1; rewrite ?elements_S; lia. Qed.

Lemma few_elements m : (elements m <= 4 * 100 ^ m)%nat.
Proof.
  induction m as [|m IH]; [cbn; lia|]. rewrite elements_S. unfold third. rewrite Nat.pow_succ_r'.
  lia.
Qed.

Lemma disjoint_sets (p q : list nat) :
  NoDup p -> NoDup q -> (forall i, In i p -> ~ In i q) -> NoDup (p ++ q).
Proof.
  induction 1 as [|i p]; intros ? Hapart; [easy|]. constructor; [|auto with datatypes].
  rewrite in_app_iff. specialize (Hapart i (in_eq _ _)). tauto.
Qed.

Lemma prefix_of_all t n : prefix t (seq 0 n) = Nat.min (S t) n.
Proof.
  induction n as [|n IH]; [easy|]. rewrite seq_S, prefix_app, prefix_cons, IH.
  change (prefix t []) with O. destruct (Nat.leb_spec (0 + n) t); lia.
Qed.

Lemma filter_shorter {A} (test : A -> bool) l : (length (filter test l) <= length l)%nat.
Proof. induction l as [|a l]; cbn; [|destruct (test a); cbn]; lia. Qed.

Arguments third : simpl never.
Arguments elements : simpl never.

Section Levels.
  Variables m n last : nat.
  Hypothesis Hlast : elements m = S last.
  Hypothesis Hn : (elements m <= n)%nat.

  Definition OfLevel (l : nat) (S : list nat) : Prop :=
    (prefix last S <= 2 * third l)%nat /\ forall i, In i S -> (elements l <= i < n)%nat.
  Definition levelled : system := fun S w => w = 1 /\ NoDup S /\ exists l, OfLevel l S.

  Lemma levelled_is_a_set_system : SetSystem total n n levelled.
  Proof.
    split.
    - intros S w (_ & Hset & l & _ & Hin).
      assert (incl S (seq 0 n)) by (intros i ?%Hin; apply in_seq; lia).
      repeat split; try easy. rewrite <- (seq_length n 0). now apply NoDup_incl_length.
    - now intros S w [-> _].
    - intros S S' w E (? & ? & l & ? & ?). split; [easy|]. split; [now rewrite <- E|].
      exists l. split; [now rewrite <- E|]. intros i. rewrite <- E. auto.
    - intros i S w (? & [_ ?]%NoDup_cons_iff & l & Hfew & ?). do 2 (split; [easy|]).
      exists l. split; [rewrite prefix_cons in Hfew; lia|auto with datatypes].
    - intros j i S w ? ? ?%total_iff (? & [_ ?]%NoDup_cons_iff & l & Hfew & Hin).
      split; [easy|]. split; [now constructor|]. exists l. split.
      + rewrite prefix_cons in *. destruct (Nat.leb_spec j last), (Nat.leb_spec i last); lia.
      + intros t [<-|?]; [specialize (Hin i (in_eq _ _)); lia|auto with datatypes].
  Qed.

  Let added := seq (elements m) (n - elements m).

  Lemma with_the_added l S :
    NoDup S -> (length S <= 2 * third l)%nat -> (elements l <= elements m)%nat ->
    (forall i, In i S -> elements l <= i < elements m)%nat -> levelled (S ++ added) 1.
  Proof.
    intros Hset Hfew ? Hin. split; [easy|]. split; [|exists l; split].
    - apply disjoint_sets; [easy|apply seq_NoDup|]. intros i ?%Hin ?%in_seq. lia.
    - rewrite prefix_app. pose proof (filter_shorter (total last) S : prefix last S <= _)%nat.
      destruct (le_lt_dec (prefix last added) 0) as [|(i & ?%in_seq & ?)%prefix_positive]; lia.
    - intros i [?%Hin|?%in_seq]%in_app_or; lia.
  Qed.

  (** Each two thirds of a level make a set, which is taken half. *)
  Lemma half_of_each_pair l : (l <= m)%nat ->
    FractionalCover levelled (seq 0 (elements l) ++ if l =? 0 then [] else added) (3 / 2 * l).
  Proof.
    induction l as [|l IH]; intros Hl; [now exists []|].
    destruct IH as (x & Hx & Hcovers & Hc); [lia|].
    apply elements_monotone in Hl. rewrite elements_S in *.
    set (a := seq (elements l) (third l)). set (b := seq (elements l + third l) (third l)).
    set (c := seq (elements l + third l + third l) (third l)).
    assert (seq (elements l) (3 * third l) = a ++ b ++ c) as E.
    { unfold a, b, c. rewrite <- !seq_app. f_equal. lia. }
    assert (forall p q r, Permutation (a ++ b ++ c) (r ++ p ++ q) -> length p = third l ->
              length q = third l -> levelled ((p ++ q) ++ added) 1) as Hpair.
    { intros p q r F ? ?. rewrite <- E in F.
      apply (with_the_added l); [|rewrite app_length; lia|lia|].
      - pose proof (seq_NoDup (3 * third l) (elements l)) as Hset. rewrite F in Hset. clear F.
        induction r; [easy|]. apply NoDup_cons_iff in Hset. tauto.
      - intros i ?. enough (In i (seq (elements l) (3 * third l))) as ?%in_seq by lia.
        rewrite F. auto with datatypes. }
    set (half p := (1 # 2, Offer (p ++ added) 1)).
    exists (half (b ++ c) :: half (a ++ c) :: half (a ++ b) :: x). split; [|split].
    - intros amount o [[= <- <-]|[[= <- <-]|[[= <- <-]|?]]]; auto; (split; [easy|]);
        [apply (Hpair b c a)|apply (Hpair a c b)|apply (Hpair a b c)]; try apply seq_length.
      + easy.
      + apply Permutation_app_swap_app.
      + rewrite app_assoc. apply Permutation_app_comm.
    - intros i. specialize (Hcovers i). rewrite seq_app, Nat.add_0_l, E. unfold weighted in *. cbn.
      rewrite !copies_app in *. pose proof (copies_nonneg i added).
      pose proof (copies_nonneg i (if l =? 0 then [] else added)). lra.
    - unfold weighted in *. cbn. rewrite nat_S. change (3 / 2) with (3 # 2) in *. lra.
  Qed.

  (** The slots of those sets, given by their levels, that come before level l. *)
  Definition before (l : nat) (levels : list nat) : list nat := filter (fun t => t <? l) levels.
  Definition slots (levels : list nat) : nat := list_sum (map (fun t => 2 * third t)%nat levels).

  Lemma one_level_more l levels : exists sets,
    length (before (S l) levels) = (length (before l levels) + sets)%nat /\
    slots (before (S l) levels) = (slots (before l levels) + 2 * sets * third l)%nat.
  Proof.
    induction levels as [|t levels (sets & ? & ?)]; [now exists O|]. unfold before, slots in *.
    cbn [filter].
    destruct (Nat.ltb_spec t l), (Nat.ltb_spec t (S l));
      [exists sets|lia|exists (S sets)|exists sets];
      cbn [length map list_sum fold_right]; unfold list_sum in *;
        [lia|replace t with l by lia; lia|lia].
  Qed.

  (** A level can do with one set only after some fifty spare ones before it. *)
  Lemma two_sets_a_level levels :
    (forall l, (l <= m -> elements l <= slots (before l levels))%nat) ->
    forall l, (l <= m)%nat -> exists spare,
      length (before l levels) = (2 * l + spare)%nat /\
      (100 * slots (before l levels) <= 100 * elements l + (2 * spare + 2) * third l)%nat.
  Proof.
    intros Henough. induction l as [|l IH]; intros Hl.
    - exists O. rewrite (no_member (before 0 levels)) by now intros t [_ ?]%filter_In.
      split; [easy|apply Nat.le_0_l].
    - destruct IH as (spare & Hcount & Hslots); [lia|]. specialize (Henough _ Hl).
      destruct (one_level_more l levels) as (sets & -> & E). rewrite E, elements_S in *.
      pose proof (third_positive l). rewrite third_S.
      assert (298 <= 2 * spare + 200 * sets)%nat by nia.
      assert (exists left, spare + sets = left + 2)%nat as [left ?]
        by (exists (spare + sets - 2)%nat; lia).
      exists left. split; [lia|nia].
  Qed.

  Lemma prefix_of_a_level l t S : (t <= last)%nat -> OfLevel l S ->
    (prefix t S <= if elements l <=? t then 2 * third l else 0)%nat.
  Proof.
    intros Ht [Hfew Hin]. destruct (Nat.leb_spec (elements l) t).
    - eapply Nat.le_trans, Hfew. clear - Ht. induction S as [|i S]; [easy|].
      rewrite !prefix_cons. destruct (Nat.leb_spec i t), (Nat.leb_spec i last); lia.
    - destruct (le_lt_dec (prefix t S) 0) as [|(i & ?%Hin & ?)%prefix_positive]; lia.
  Qed.

  Lemma levels_of_the_sets bought : (forall o, In o bought -> levelled (contents o) (price o)) ->
    exists levels, length levels == sum price bought /\ forall l t,
      (t < elements l <= elements m ->
       prefix t (concat (map contents bought)) <= slots (before l levels))%nat.
  Proof.
    induction bought as [|o bought IH]; intros H; [exists []; split; [easy|intros; apply le_n]|].
    destruct IH as (levels & Hcount & Hslots); [auto with datatypes|].
    destruct (H o (in_eq _ _)) as (Hone & _ & own & Hown). exists (own :: levels). split.
    - cbn. rewrite nat_S, Hone. lra.
    - intros l t Ht. specialize (Hslots l t Ht). apply (prefix_of_a_level _ t) in Hown; [|lia].
      unfold before, slots, list_sum in *. cbn [map concat filter]. rewrite prefix_app.
      destruct (Nat.leb_spec (elements own) t), (Nat.ltb_spec own l) as [|?%elements_monotone];
        cbn [map fold_right]; lia.
  Qed.

  Theorem covers_need_two_sets_a_level c : Cover levelled (seq 0 n) c -> 2 * m <= c.
  Proof.
    intros (bought & (levels & Hcount & Hslots)%levels_of_the_sets & Hcovers & Hc).
    destruct (two_sets_a_level levels) with (l := m) as (spare & Hspare & _); [|easy|].
    - intros l Hl%elements_monotone. destruct (elements l) as [|t] eqn:E; [lia|].
      eapply Nat.le_trans, (Hslots l t); [|lia].
      apply (Nat.le_trans _ (prefix t (seq 0 n))); [rewrite prefix_of_all; lia|].
      apply (dominated_count total_is_an_order), (dominates_submultiset total_is_an_order).
      intros i. rewrite <- flat_map_concat_map. unfold copies. rewrite sum_flat_map. apply Hcovers.
    - pose proof (filter_shorter _ levels : length (before m levels) <= _)%nat.
      assert (2 * m <= length levels)%nat as Hmany%nat_le by lia.
      rewrite nat_mul in Hmany. change (Q_of_nat 2) with 2 in Hmany. lra.
  Qed.
End Levels.

Theorem gap_of_the_levels : Lemma_5.
Proof.
  intros m n Hm Hn%(Nat.le_trans _ _ _ (few_elements m)).
  assert (exists last, elements m = S last) as [last Hlast].
  { apply elements_monotone in Hm. rewrite elements_S in Hm. pose proof (third_positive 0).
    exists (elements m - 1)%nat. lia. }
  exists (levelled n last). split; [now apply (levelled_is_a_set_system m)|].
  split; [now intros S w []|]. split; [|now apply covers_need_two_sets_a_level].
  pose proof (half_of_each_pair m n last Hlast Hn m (le_n m)) as Hlp.
  destruct (Nat.eqb_spec m 0); [lia|].
  now rewrite <- seq_app, Nat.add_comm, Nat.sub_add in Hlp.
Qed.
