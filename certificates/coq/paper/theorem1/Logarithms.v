(** B in terms of n, d and k alone: α ≤ d·H_k, and each chain has at most log₂ n + 1 cells. *)

From Paper Require Export Generators.

Fixpoint harmonic (k : nat) : Q := match k with O => 0 | S l => harmonic l + / k end.

Lemma harmonic_growth a b : harmonic a <= harmonic (b + a) <= harmonic a + b * / S a.
Proof.
  induction b as [|b IH]; cbn; [rewrite nat_0; lra|]. rewrite (nat_S b).
  assert (1 <= S a) by (apply nat_positive; lia). assert (S a <= S (b + a)) by (apply nat_le; lia).
  assert (S a * / S a == 1) by (field; lra). assert (S (b + a) * / S (b + a) == 1) by (field; lra).
  assert (0 <= / S (b + a)) by nra. assert (/ S (b + a) <= / S a) by nra. lra.
Qed.

Lemma harmonic_monotone a b : (a <= b)%nat -> harmonic a <= harmonic b.
Proof. intros <-%Nat.sub_add. apply harmonic_growth. Qed.

Lemma harmonic_at_most_bits k : harmonic k <= bits k.
Proof.
  enough (forall j k, (k < 2 ^ j)%nat -> harmonic k <= j) by auto using below_two_to_bits.
  clear k. induction j as [|j IH]; intros k Hk; [cbn in Hk; now replace k with O by lia|].
  rewrite Nat.pow_succ_r' in Hk. destruct (2 ^ j)%nat as [|a]; [lia|].
  pose proof (harmonic_monotone k (S a + a) ltac:(lia)). pose proof (harmonic_growth a (S a)).
  specialize (IH a ltac:(lia)). assert (1 <= S a) by (apply nat_positive; lia).
  assert (S a * / S a == 1) by (field; lra). rewrite (nat_S j). lra.
Qed.

Lemma bits_monotone a b : (a <= b)%nat -> (bits a <= bits b)%nat.
Proof.
  intros H. pose proof (Nat.log2_le_mono _ _ H). unfold bits.
  destruct (Nat.eqb_spec a 0), (Nat.eqb_spec b 0); lia.
Qed.

Lemma few_levels pieces s chain : (length (levels pieces s chain) <= bits (length pieces))%nat.
Proof.
  rewrite <- (seq_length (bits _) 0). apply NoDup_incl_length; [apply distinct_is_a_set|].
  intros l (i & <- & [_ H%Bool.negb_true_iff%tiny_iff]%filter_In)%in_distinct%in_map_iff.
  pose proof (nat_nonneg (length pieces)). assert (0 < s i) by nra.
  assert (s i * / s i == 1) by (field; lra). destruct (floor_bounds (/ s i)); [nra|].
  assert (floor (/ s i) <= length pieces)%nat as Hle%Nat.log2_le_mono by (apply nat_le; nra).
  apply in_seq. unfold bits, level. fold (floor (/ s i)).
  destruct (Nat.eqb_spec (length pieces) 0) as [E|]; [rewrite E, nat_0 in H; lra|lia].
Qed.

Section Logarithms.
  Variables (replaces : order) (generators : list offer) (k : nat).
  Hypothesis Horder : Preorder replaces.
  Hypothesis Hprice : forall G, In G generators -> 0 <= price G <= 1.
  Hypothesis Hslots : forall G, In G generators -> (length (contents G) <= k)%nat.

  Notation s := (pseudo_size replaces generators).
  Let Hnonneg G (H : In G generators) := proj1 (Hprice G H).

  (** The j-th largest piece of a chain has pseudo size at most 1/j. *)
  Lemma chain_is_harmonic G q : In G generators -> dominates replaces (contents G) q ->
    StronglySorted replaces q -> sum s q <= harmonic (length q).
  Proof.
    intros HG Hq Hsorted. induction Hsorted as [|i q _ IH Habove]; [easy|].
    specialize (IH (dropped _ _ (domination_respects Horder _) _ _ Hq)).
    assert (S (length q) <= room replaces i G)%nat as Hroom.
    { apply (room_for_dominated _ Horder i G (i :: q) Hq). rewrite Forall_forall in Habove.
      intros j [<-|?]; [apply Horder|auto]. }
    enough (s i <= / S (length q)) by (cbn; lra).
    eapply Qle_trans; [apply (size_at_most_share _ _ i G HG); lia|].
    destruct (share_of_a_slot _ Hnonneg G (room replaces i G) HG) as (? & ? & _); [lia|].
    apply nat_le in Hroom. assert (1 <= S (length q)) by (apply nat_positive; lia).
    rewrite <- (Qmult_1_l (/ _)). apply Qle_shift_div_l; nra.
  Qed.

  Lemma chains_are_harmonic G chains : In G generators ->
    (forall chain i j, In chain chains -> In i chain -> In j chain ->
    replaces i j \/ replaces j i) ->
    forall q, dominates replaces (contents G) q -> (forall i, In i q -> Exists (In i) chains) ->
    sum s q <= length chains * harmonic k.
  Proof.
    intros HG. induction chains as [|chain chains IH]; intros Hchains q Hq Hin.
    - rewrite (no_member q) by now intros i ?%Hin%Exists_nil. cbn. rewrite nat_0. lra.
    - destruct (split_by (fun i => In i chain) (fun i => Exists (In i) chains) q)
        as (q1 & q2 & E & H1 & H2).
      { now intros i ?%Hin%Exists_cons. }
      destruct (chain_sorted replaces q1) as (sorted & F & Hsorted); [apply Horder| |].
      { intros i j [? _]%H1 [? _]%H1. apply (Hchains chain); auto with datatypes. }
      rewrite F in E. rewrite E in Hq.
      assert (dominates replaces (contents G) sorted) as Hfirst.
      { apply (dominates_transitively Horder _ _ _ Hq). rewrite Permutation_app_comm.
        now apply dominates_part. }
      rewrite E, sum_app. cbn. rewrite nat_S, Qmult_plus_distr_l, Qmult_1_l, Qplus_comm.
      apply Qplus_le_compat.
      + apply IH; [eauto with datatypes| |apply H2].
        apply (dominates_transitively Horder _ _ _ Hq). now apply dominates_part.
      + eapply Qle_trans; [now apply (chain_is_harmonic G)|]. apply harmonic_monotone.
        apply (dominated_sum (fun _ => 1)) in Hfirst; [|easy..]. rewrite !sum_constant in Hfirst.
        eapply Nat.le_trans, Hslots, HG. apply nat_le. lra.
  Qed.

  Variables (pieces : list nat) (chains : list (list nat)).
  Hypothesis Hchains : Chains replaces pieces chains.
  Hypothesis Hdemanded : forall G, In G generators -> incl (contents G) pieces.

  Theorem alpha_is_harmonic : largest_size replaces generators <= length chains * harmonic k.
  Proof.
    apply largest_at_most.
    - apply Qmult_le_0_compat; [apply nat_nonneg|apply (harmonic_monotone 0); lia].
    - intros v (G & <- & HG)%in_map_iff.
      apply (chains_are_harmonic G); [easy|apply Hchains|now apply dominates_itself|].
      intros i ?%(Hdemanded G HG). now apply Exists_exists, Hchains.
  Qed.

  Theorem B_is_polylogarithmic :
    let d := length chains in let n := length pieces in
    B_generators replaces generators pieces chains <=
      d + 2 + d * bits n * bits n * (16 * d * bits k + 5).
  Proof.
    intros d n. unfold B_generators, B. fold d. pose proof (nat_nonneg d).
    set (W := largest_price _). set (alpha := largest_size _ _). set (K := sum _ chains).
    set (R := bits (length (distinct pieces))).
    assert (0 <= W <= 1).
    { split; [apply largest_nonneg|apply largest_at_most; [easy|]].
      now intros v (G & <- & ?%Hprice)%in_map_iff. }
    assert (0 <= alpha <= d * bits k).
    { split; [apply largest_nonneg|]. pose proof alpha_is_harmonic as Halpha.
      fold alpha d in Halpha.
      pose proof (harmonic_at_most_bits k). nra. }
    assert (0 <= K <= d * bits n).
    { split; [apply sum_nonneg; intros; apply nat_nonneg|]. apply sum_at_most. intros.
      apply nat_le, few_levels. }
    assert (0 <= R <= bits n).
    { split; [apply nat_nonneg|].
      apply nat_le, bits_monotone, NoDup_incl_length; [apply distinct_is_a_set|].
      intros i. apply in_distinct. }
    apply Qplus_le_compat; [destruct (existsb _ _); nra|].
    assert (0 <= R * K <= d * bits n * bits n) by nra.
    assert (0 <= (16 * alpha + 5) * W <= 16 * d * bits k + 5) by nra.
    rewrite <- (Qmult_assoc (R * K)). now apply Qmult_le_compat_nonneg.
  Qed.
End Logarithms.
