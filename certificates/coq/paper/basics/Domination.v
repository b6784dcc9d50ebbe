(** Domination is what any number of replacements and removals can do. *)

From Coq Require Export Sorted.
From Paper Require Export Sums.

Lemma two_heads {A} (a b : A) p q : Permutation (a :: p) (b :: q) ->
  (a = b /\ Permutation p q) \/ exists r, Permutation p (b :: r) /\ Permutation q (a :: r).
Proof.
  intros E. assert (In b (a :: p)) as [->|[r Hr]%pick] by (rewrite E; now left).
  - left. eauto using Permutation_cons_inv.
  - right. exists r. split; [easy|]. rewrite Hr, perm_swap in E.
    symmetry. eapply Permutation_cons_inv, E.
Qed.

Section Domination.
  Context {replaces : order} (Horder : Preorder replaces).
  Notation dominates := (dominates replaces).

  Lemma slots_reordered p p' q : Permutation p p' -> dominates p q -> dominates p' q.
  Proof. destruct q; [easy|]. intros E (i & r & ?). exists i, r. now rewrite <- E. Qed.

  Lemma pieces_reordered q q' : Permutation q q' -> forall p, dominates p q -> dominates p q'.
  Proof.
    induction 1 as [|j q q' _ IH|j k q|]; intros p; auto.
    - intros (i & r & ? & ? & ?). exists i, r. auto.
    - intros (a & r & E & ? & b & r' & E' & ? & ?). exists b, (a :: r').
      split; [rewrite E, E'; constructor|]. split; [easy|]. now exists a, r'.
  Qed.

  Global Instance dominates_reordered :
    Proper (@Permutation nat ==> @Permutation nat ==> iff) dominates.
  Proof.
    intros p p' E q q' F. split; eauto using slots_reordered, pieces_reordered, Permutation_sym.
  Qed.

  Lemma dominates_itself p : dominates p p.
  Proof. induction p as [|i p]; [easy|]. exists i, p. auto using (replaces_itself _ Horder). Qed.

  Lemma dominates_app p q p' q' : dominates p q -> dominates p' q' -> dominates (p ++ p') (q ++ q').
  Proof.
    intros H H'. revert p H. induction q as [|j q IH]; intros p H.
    - clear H. revert p' H'. induction q' as [|j q' IH]; [easy|]. intros p' (i & r & E & ? & ?).
      exists i, (p ++ r). split; [now rewrite E, Permutation_middle|]. split; [easy|now apply IH].
    - destruct H as (i & r & E & ? & ?). exists i, (r ++ p'). split; [now rewrite E|auto].
  Qed.

  Lemma dominates_part p q : dominates (p ++ q) q.
  Proof. apply (dominates_app p []); [easy|apply dominates_itself]. Qed.

  Lemma dominates_all p q : (length q <= length p)%nat ->
    (forall i j, In i p -> In j q -> replaces j i) -> dominates p q.
  Proof.
    revert p. induction q as [|j q IH]; intros [|i p]; cbn; try easy. intros Hl H.
    exists i, p. repeat split; auto. apply IH; [lia|auto].
  Qed.

  Lemma dominates_submultiset p q : (forall i, copies i q <= copies i p) -> dominates p q.
  Proof.
    revert p. induction q as [|j q IH]; [easy|]. intros p H.
    assert (In j p) as [r E]%pick.
    { apply present_if_copies. pose proof (H j). pose proof (copies_present j _ (in_eq j q)). lra. }
    exists j, r. repeat split; [easy|apply Horder|]. apply IH. intros i.
    specialize (H i). rewrite E, !copies_cons in H. lra.
  Qed.

  Lemma respects_domination {P} : Respects replaces P -> forall p q, dominates p q -> P p -> P q.
  Proof.
    intros [Hperm Hdrop Hreplace].
    enough (forall q p r, dominates p q -> P (p ++ r) -> P (q ++ r)) as H.
    { intros p q. specialize (H q p []). now rewrite !app_nil_r in H. }
    induction q as [|j q IH]; intros p r.
    - intros _. induction p; cbn in *; eauto.
    - intros (i & p' & E & Hji & Hrest) HP.
      apply (Hperm (q ++ j :: r)); [symmetry; apply Permutation_middle|]. apply (IH p'); [easy|].
      apply (Hperm (j :: p' ++ r)); [apply Permutation_middle|]. apply (Hreplace j i _ Hji).
      revert HP. apply Hperm. now rewrite E.
  Qed.

  Lemma domination_respects p : Respects replaces (dominates p).
  Proof.
    split.
    - intros q q' E. now rewrite E.
    - intros j q (i & r & -> & _ & H). now apply (dominates_app [i] []).
    - intros k j q Hkj (i & r & ? & ? & ?). exists i, r.
      eauto using (replaces_transitively _ Horder).
  Qed.

  Lemma dominates_transitively p q r : dominates p q -> dominates q r -> dominates p r.
  Proof. intros. eapply (respects_domination (domination_respects p)); eauto. Qed.

  Lemma dominates_split p p' q : dominates (p ++ p') q ->
    exists q1 q2, Permutation q (q1 ++ q2) /\ dominates p q1 /\ dominates p' q2.
  Proof.
    revert p p'. induction q as [|j q IH]; intros p p'; [now exists [], []|].
    intros (i & r & E & Hji & H).
    assert (In i (p ++ p')) as [[u F]%pick|[u F]%pick]%in_app_or by (rewrite E; now left);
      rewrite F, <- ?Permutation_middle in E; apply Permutation_cons_inv in E; rewrite <- E in H;
      destruct (IH _ _ H) as (q1 & q2 & G & ? & ?).
    - exists (j :: q1), q2. repeat split; [now constructor|now exists i, u|easy].
    - exists q1, (j :: q2). repeat split; [now apply Permutation_cons_app|easy|now exists i, u].
  Qed.

  (** A piece may as well take a slot of its own type. *)
  Lemma dominates_cancel j p q : dominates (j :: p) (j :: q) -> dominates p q.
  Proof.
    intros (i & r & [[_ E]|(u & E & F)]%two_heads & Hji & H); [now rewrite E|].
    rewrite E. rewrite F in H. apply (dominates_transitively _ (j :: u)); [|easy].
    exists i, u. auto using dominates_itself.
  Qed.

  Lemma dominated_sum s p q : (forall i, 0 <= s i) -> (forall j i, replaces j i -> s j <= s i) ->
    dominates p q -> sum s q <= sum s p.
  Proof.
    intros H0 Hs. revert p. induction q as [|j q IH]; intros p.
    - intros _. now apply sum_nonneg.
    - intros (i & r & -> & ?%Hs & ?%IH). cbn. lra.
  Qed.

  (** The necessary half of Hall's condition, for the types at or above t. *)
  Lemma dominated_count t p q : dominates p q ->
    (length (filter (replaces t) q) <= length (filter (replaces t) p))%nat.
  Proof.
    assert (forall l,
      length (filter (replaces t) l) == sum (fun i => if replaces t i then 1 else 0) l)
      as Hcount.
    { induction l as [|i l IH]; [easy|]. cbn. destruct (replaces t i); cbn; rewrite ?nat_S; lra. }
    rewrite nat_le, !Hcount. apply dominated_sum; [intros i; destruct (replaces t i); lra|].
    intros j i Hji. destruct (replaces t j) eqn:Htj; [|destruct (replaces t i); lra].
    rewrite (replaces_transitively _ Horder t j i Htj Hji). lra.
  Qed.
End Domination.

(** ** Sorting a chain *)

Lemma chain_has_first (R : nat -> nat -> Prop) q :
  (forall a b c, R a b -> R b c -> R a c) -> (forall a b, In a q -> In b q -> R a b \/ R b a) ->
  q <> [] -> exists a, In a q /\ forall b, In b q -> R a b.
Proof.
  intros Htrans. induction q as [|a q IH]; [easy|]. intros H _.
  assert (R a a) by (destruct (H a a); auto with datatypes).
  destruct q as [|c q]; [exists a; split; [now left|now intros b [<-|[]]]|].
  destruct IH as (m & Hm & Hfirst); [intros; apply H; now right|easy|].
  destruct (H a m); [now left|now right|exists a|exists m];
    (split; [auto with datatypes|intros b [<-|?]; eauto]).
Qed.

Lemma chain_sorted (R : nat -> nat -> Prop) q :
  (forall a b c, R a b -> R b c -> R a c) -> (forall a b, In a q -> In b q -> R a b \/ R b a) ->
  exists sorted, Permutation q sorted /\ StronglySorted R sorted.
Proof.
  intros Htrans. remember (length q) as n eqn:Hn. revert q Hn.
  induction n as [|n IH]; intros q Hn H.
  - destruct q; [|easy]. exists []. split; constructor.
  - destruct (chain_has_first R q) as (a & [r E]%pick & Hfirst); [easy..|now intros ->|].
    destruct (IH r) as (sorted & F & ?).
    + rewrite E in Hn. now injection Hn.
    + intros. apply H; rewrite E; now right.
    + exists (a :: sorted). split; [now rewrite E, F|]. constructor; [easy|].
      apply Forall_forall. intros b Hb. apply Hfirst. rewrite E, F. now right.
Qed.

Lemma sorted_app (R : nat -> nat -> Prop) p q : StronglySorted R (p ++ q) ->
  StronglySorted R q /\ forall a b, In a p -> In b q -> R a b.
Proof.
  induction p as [|a p IH]; [easy|]. intros [[? ?]%IH Ha]%StronglySorted_inv. split; [easy|].
  rewrite Forall_forall in Ha. intros c b [<-|?] ?; [apply Ha, (in_or_app p)|]; auto.
Qed.

Definition Descending (replaces : order) := StronglySorted (fun i j => replaces j i).

Lemma chain_descending {replaces} q : Preorder replaces ->
  (forall i j, In i q -> In j q -> replaces i j \/ replaces j i) ->
  exists sorted, Permutation q sorted /\ Descending replaces sorted.
Proof. intros [_ Htrans] H. apply chain_sorted; eauto. Qed.

Lemma first_is_largest {replaces} i q j :
  Preorder replaces -> Descending replaces (i :: q) -> In j (i :: q) -> replaces j i.
Proof.
  intros Horder [_ H]%StronglySorted_inv [<-|Hj]; [apply Horder|]. rewrite Forall_forall in H. auto.
Qed.
