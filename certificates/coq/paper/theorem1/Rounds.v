(** Each round halves the number of types, and loses only the discarded groups. *)

From Paper Require Export Residual Grouping.

Section Rounds.
  Context {replaces : order} {fits :
    system} (s : nat -> Q) (alpha W : Q) (cells : list (nat -> Prop)).
  Hypothesis Hfits : forall w, Respects replaces (fun p => fits p w).
  Hypothesis Horder : Preorder replaces.
  Hypothesis Hprice : forall p w, fits p w -> 0 <= w.
  Hypothesis Hs : forall i, 0 <= s i.
  Hypothesis Halpha : 0 < alpha.
  Hypothesis HW : 0 <= W.
  Hypothesis Hsize : forall p w, fits p w -> sum s p <= alpha.
  Hypothesis Hcells : forall holds, In holds cells -> exists u, @Cell replaces fits s W holds u.

  Let loss := length cells * ((16 * alpha + 5) * W).

  Lemma one_round pieces types c :
    incl pieces types -> InCells cells pieces -> FractionalCover fits pieces c ->
    exists next next_types paid,
      incl next next_types /\ InCells cells next /\ FractionalCover fits next (c - paid) /\
      (2 * length next_types <= length types)%nat /\
      forall more, Cover fits next more -> Cover fits pieces (paid + loss + more).
  Proof.
    intros Htypes Hin Hlp.
    destruct (small_residual s alpha Hs Halpha Hsize _ _ _ Htypes Hlp)
      as (residual & paid & Hresidual & Hlp' & Hsmall & Hback).
    destruct (cells_grouped Horder fits s alpha W Halpha HW cells Hcells residual)
      as (rounded & tops & discarded & Hdown & Hup & ? & ? & Hfew & Hdiscarded);
        [intros i ?; auto|].
    exists rounded, tops, paid. split; [easy|]. split; [intros i ?; auto|]. split; [|split].
    - exact (fractional_dominated Horder Hfits _ _ _ Hdown Hlp').
    - apply Nat.lt_succ_r, nat_lt. rewrite nat_mul. change (Q_of_nat 2) with 2. nra.
    - intros more Hmore. eapply cover_dearer.
      + apply Hback, (cover_dominated Hfits _ _ _ Hup), cover_app; eassumption.
      + rewrite sum_constant. unfold loss. lra.
  Qed.

  Theorem all_rounds (rounds : nat) : forall pieces types,
    incl pieces types -> (length types < 2 ^ rounds)%nat -> InCells cells pieces ->
    GapAtMost fits pieces (rounds * loss).
  Proof.
    induction rounds as [|rounds IH]; intros pieces types Htypes Hfew Hin c Hlp.
    - destruct types; [|cbn in Hfew; lia]. rewrite (incl_l_nil Htypes). apply cover_nothing.
      apply fractional_cost_nonneg in Hlp; [|easy]. rewrite nat_0. lra.
    - destruct (one_round _ _ _ Htypes Hin Hlp)
        as (next & next_types & paid & ? & ? & ? & ? & Hback).
      eapply cover_dearer; [apply Hback, (IH next next_types); eauto; cbn in Hfew; lia|].
      rewrite nat_S. lra.
  Qed.
End Rounds.
