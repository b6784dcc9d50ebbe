(** Theorem 1 for problems with sizes of their own, and for bin packing as one of them. *)

From Paper Require Export Cells.

Theorem packings_gap : Theorem_1_for_packings.
Proof.
  intros replaces fits pieces chains s alpha W Horder [Hfits (? & ? & ?) Hs Hsize Hsmall] Hchains.
  apply (gap_at_most_B (replaces := replaces)); try easy.
  intros i u Hi Hu Hpieces. pose proof (nat_nonneg (length pieces)). assert (0 < u) by nra.
  destruct (quotient_bounds 1 u) as [k Hk]; [easy..|].
  assert (1 <= k)%nat as Hone by (apply nat_lt; rewrite nat_0; nra).
  pose proof (nat_positive _ Hone).
  destruct (Hsmall i k) as (w & ? & ?); [easy|split; [easy|apply nat_le; nra]|nra|].
  exists k, w. repeat split; try easy. assert (1 <= 2 * k * u) by nra. nra.
Qed.

Lemma sizes_are_ordered : Preorder Nat.leb.
Proof. split; unfold is_true; intros *; rewrite !Nat.leb_le; lia. Qed.

Lemma bins_are_a_packing capacity pieces c : (0 < capacity)%nat ->
  FractionalCover (bins capacity) pieces c ->
  Packing Nat.leb (bins capacity) pieces (share capacity) 1 1.
Proof.
  intros Hcapacity%nat_positive Hlp.
  assert (forall i : nat, i / capacity * capacity == i) as Hshare by (intros; field; lra).
  assert (forall p, sum Q_of_nat p == list_sum p) as Hload.
  { induction p as [|i p IH]; [easy|]. cbn. now rewrite nat_add, IH. }
  split.
  - intros w. unfold bins, is_true. split.
    + now intros p q ->%Permutation_list_sum.
    + cbn. intros i p [? ?]. split; [unfold list_sum; lia|easy].
    + cbn. intros j i p ?%Nat.leb_le [? ?]. split; [lia|easy].
  - repeat split; try easy. now intros p w [_ ->].
  - intros i. split; [|apply Q.le_min_r]. apply Q.min_glb; [|easy].
    specialize (Hshare i). pose proof (nat_nonneg i). nra.
  - intros p w [Hp%nat_le _]. rewrite <- Hload in Hp.
    assert (capacity * sum (share capacity) p <= sum Q_of_nat p); [|nra].
    rewrite <- sum_scaled. apply sum_le. intros i _. specialize (Hshare i).
    pose proof (Q.le_min_l (i / capacity) 1). unfold share. nra.
  - intros i k Hi _ Hk. exists 1. repeat split; [easy|].
    destruct (demanded_in_a_pattern _ _ i Hlp Hi) as (p & w & [Hp%nat_le _] & Hin).
    apply (term_le_sum Q_of_nat) in Hin; [|apply nat_nonneg]. rewrite Hload in Hin.
    specialize (Hshare i). unfold share in Hk. rewrite Q.min_l in Hk by nra.
    rewrite nat_le, <- Hload, sum_repeat, <- Hshare. nra.
Qed.

Theorem bin_packing_gap : Theorem_1_for_bin_packing.
Proof.
  intros capacity pieces Hcapacity c Hlp.
  apply (packings_gap Nat.leb);
    [apply sizes_are_ordered|now apply (bins_are_a_packing _ _ c)| |easy].
  split.
  - intros i ?. exists (distinct pieces). split; [now left|now apply in_distinct].
  - intros _ i j _ _ _. unfold is_true. rewrite !Nat.leb_le. lia.
Qed.
