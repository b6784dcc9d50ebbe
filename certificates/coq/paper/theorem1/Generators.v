(** The paper's pseudo sizes, and with them Theorem 1 for any generators. *)

From Paper Require Export Cells.

Lemma largest_nonneg values : 0 <= largest values.
Proof. induction values; cbn; [easy|]. now apply Q.max_le_iff; right. Qed.

Lemma largest_above v values : In v values -> v <= largest values.
Proof. induction values; [easy|]. intros [->|?]; apply Q.max_le_iff; [left; lra|auto]. Qed.

Lemma largest_at_most b values : 0 <= b -> (forall v, In v values -> v <= b) -> largest values <= b.
Proof. induction values; cbn; [easy|]. intros. apply Q.max_lub; auto. Qed.

Lemma least_below v values : In v (1 :: values) -> fold_right Qmin 1 values <= v.
Proof.
  induction values; cbn in *; [now intros [<-|[]]|].
  intros [?|[->|?]]; apply Q.min_le_iff; auto using Qle_refl.
Qed.

Lemma least_attained values : exists v, In v (1 :: values) /\ fold_right Qmin 1 values == v.
Proof.
  induction values as [|a values (v & Hv & IH)]; [exists 1; split; [now left|easy]|]. cbn in *.
  destruct (Q.min_dec a (fold_right Qmin 1 values)) as [E|E]; [exists a|exists v];
    (split; [tauto|now rewrite E]).
Qed.

Section Generators.
  Variables (replaces : order) (generators : list offer).
  Hypothesis Horder : Preorder replaces.
  Hypothesis Hprice : forall G, In G generators -> 0 <= price G.

  Notation W := (largest_price generators).
  Notation s := (pseudo_size replaces generators).
  Notation room := (room replaces).

  Lemma generated_respects w : Respects replaces (fun p => generated replaces generators p w).
  Proof.
    split; intros *; [intros ?| |intros ?]; intros (G & ? & HG & ?); exists G; repeat split;
      try easy;
      destruct (domination_respects Horder (contents G)); eauto.
  Qed.

  Lemma price_at_most_W G : In G generators -> price G <= W.
  Proof. intros. now apply largest_above, in_map. Qed.

  (** G's price for each of k slots, as a share of W. If W is 0, so is the price, and 0 / 0 = 0. *)
  Lemma share_of_a_slot G (k : nat) : In G generators -> (0 < k)%nat ->
    let share := price G / (W * k) in 0 <= share /\ share * k <= 1 /\ price G == share * k * W.
  Proof.
    intros HG ?%nat_positive share. pose proof (Hprice G HG). pose proof (price_at_most_W G HG).
    destruct (Qlt_le_dec 0 W).
    - assert (price G == share * k * W) by (unfold share; field; lra).
      assert (0 <= share * k <= 1) by nra. nra.
    - assert (price G == 0) as E by lra.
      assert (share == 0) as -> by (unfold share, Qdiv; rewrite E; ring). lra.
  Qed.

  Lemma size_at_most_share i G :
    In G generators -> (0 < room i G)%nat -> s i <= price G / (W * room i G).
  Proof.
    intros ? ?%Nat.ltb_lt. apply least_below. right. apply in_map_iff. exists G.
    now rewrite filter_In.
  Qed.

  Lemma size_attained i :
    s i == 1 \/ exists G, In G generators /\ (0 < room i G)%nat /\ s i == price G / (W * room i G).
  Proof.
    unfold pseudo_size. set (shares := map _ _).
    destruct (least_attained shares)
      as (v & [<-|(G & <- & [? ?%Nat.ltb_lt]%filter_In)%in_map_iff] & E); eauto.
  Qed.

  Lemma size_between_0_and_1 i : 0 <= s i <= 1.
  Proof.
    split; [|apply least_below; now left].
    destruct (size_attained i) as [->|(G & ? & ? & ->)]; [easy|now apply share_of_a_slot].
  Qed.

  Lemma own_pattern i G : dominates replaces (contents G) (repeat i (room i G)).
  Proof.
    unfold Statements.room. induction (contents G) as [|slot slots IH]; [easy|]. cbn.
    destruct (replaces i slot) eqn:?; [now exists slot, slots|now apply (dominates_app [slot] [])].
  Qed.

  Lemma room_for_dominated i G p :
    dominates replaces (contents G) p -> (forall j, In j p -> replaces i j) ->
    (length p <= room i G)%nat.
  Proof.
    intros H%(dominated_count Horder i) Habove. eapply Nat.le_trans, H. clear H.
    induction p as [|j p IH]; [easy|]. cbn. rewrite (Habove j (in_eq _ _)). apply le_n_S.
    auto with datatypes.
  Qed.

  (** Property (i). *)
  Lemma sizes_monotone j i : replaces j i -> s j <= s i.
  Proof.
    intros Hji. destruct (size_attained i) as [->|(G & HG & Hroom & ->)];
      [apply size_between_0_and_1|].
    assert (room i G <= room j G)%nat as Hmore.
    { rewrite <- (repeat_length i (room i G)). apply room_for_dominated; [apply own_pattern|].
      now intros ? ->%repeat_spec. }
    eapply Qle_trans; [apply (size_at_most_share j G); [easy|lia]|].
    pose proof (Hprice G HG). pose proof (price_at_most_W G HG). destruct (Qlt_le_dec 0 W).
    - destruct (share_of_a_slot G (room i G)) as (? & _ & ?); [easy..|].
      apply nat_le in Hmore. apply nat_positive in Hroom. apply Qle_shift_div_r; [nra|].
      assert (0 <= price G / (W * room i G) * W) by nra. nra.
    - setoid_replace (price G) with 0 by lra. unfold Qdiv. lra.
  Qed.

  Lemma patterns_are_small p w :
    generated replaces generators p w -> sum s p <= largest_size replaces generators.
  Proof.
    intros (G & HG & Hp & _). apply (Qle_trans _ (sum s (contents G))).
    - revert Hp. apply dominated_sum; [apply size_between_0_and_1|apply sizes_monotone].
    - apply largest_above, in_map_iff. eauto.
  Qed.

  Lemma patterns_are_cheap pieces c : FractionalCover (generated replaces generators) pieces c ->
    @CheapPatterns (generated replaces generators) pieces s W.
  Proof.
    intros Hlp i u Hi Hu _.
    assert (exists G, In G generators /\ (0 < room i G)%nat /\ price G / (W * room i G) <= s i)
      as (G & HG & Hroom & Hshare).
    { destruct (size_attained i) as [E|(G & ? & ? & E)]; [|exists G; repeat split; try easy; lra].
      destruct (demanded_in_a_pattern _ _ i Hlp Hi) as (p & w & (G & HG & Hp & _) & [r F]%pick).
      rewrite F in Hp. destruct Hp as (slot & others & ? & ? & _).
      assert (0 < room i G)%nat as Hroom.
      { apply (room_for_dominated i G [i]); [now exists slot, others|]. intros ? [<-|[]].
        apply Horder. }
      exists G. repeat split; try easy. destruct (share_of_a_slot G _ HG Hroom) as (? & ? & _).
      apply nat_positive in Hroom. nra. }
    exists (room i G), (price G). split; [easy|]. split; [exists G; auto using own_pattern|].
    split; [now apply price_at_most_W|]. destruct (share_of_a_slot G _ HG Hroom) as (? & _ & E).
    assert (0 <= room i G * W)
      by (apply Qmult_le_0_compat; [apply nat_nonneg|apply largest_nonneg]). nra.
  Qed.
End Generators.

Theorem generators_gap : Theorem_1_for_generators.
Proof.
  intros replaces generators pieces chains Horder Hprice Hchains c Hlp.
  apply (gap_at_most_B (replaces := replaces)); try easy; try apply largest_nonneg.
  - now apply generated_respects.
  - intros p w (G & ? & _ & ->). auto.
  - now apply size_between_0_and_1.
  - now apply patterns_are_small.
  - now apply patterns_are_cheap with c.
Qed.
