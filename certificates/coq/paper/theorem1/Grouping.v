(** Cut each cell into groups, discard the first and the last, and round the others up. *)

From Paper Require Export Covers.

Section Grouping.
  Context {replaces : order} (Horder : Preorder replaces).
  Notation dominates := (dominates replaces).

  (** Each group, rounded up to its first piece, takes the places of the group before it. *)
  Lemma groups_shift g : (1 <= g)%nat -> forall rest first,
    length first = g -> Descending replaces (first ++ rest) ->
    exists rounded tops last,
      dominates (first ++ rest) rounded /\ dominates (last ++ rounded) rest /\
      incl rounded tops /\ incl tops rest /\ incl last rest /\
      (length tops * g <= length rest)%nat /\ (length last <= g)%nat.
  Proof.
    intros Hg rest. induction rest as [rest IH] using (induction_ltof1 _ (@length _)).
    intros first Hfirst [Hsorted Habove]%sorted_app. destruct (le_lt_dec (length rest) g).
    - exists [], [], rest. rewrite app_nil_r.
      repeat split; try easy; [now apply dominates_itself|cbn; lia].
    - destruct (split_at g rest) as (group & later & -> & Hgroup); [lia|].
      destruct (IH later) with (first := group)
        as (rounded & tops & last & ? & ? & ? & ? & ? & ? & ?);
        [unfold ltof; rewrite app_length; lia|easy..|].
      destruct group as [|top others] eqn:E; [cbn in Hgroup; lia|]. rewrite <- E in *.
      assert (In top (group ++ later)) by (rewrite E; now left).
      exists (repeat top g ++ rounded), (top :: tops), last. repeat split; auto with datatypes.
      + apply dominates_app; [|easy]. apply dominates_all; [rewrite repeat_length; lia|].
        intros i j ? ->%repeat_spec. auto.
      + rewrite Permutation_app_swap_app. apply dominates_app; [|easy].
        apply dominates_all; [rewrite repeat_length; lia|]. intros i j ->%repeat_spec Hj.
        rewrite E in Hsorted, Hj. eapply first_is_largest; [easy|apply Hsorted|].
        now apply (in_or_app (top :: others)); left.
      + intros i [->%repeat_spec|?]%in_app_or; auto with datatypes.
      + rewrite app_length. cbn. lia.
  Qed.

  Lemma chain_grouped g q : (1 <= g)%nat ->
    (forall i j, In i q -> In j q -> replaces i j \/ replaces j i) ->
    exists rounded tops discarded,
      dominates q rounded /\ dominates (discarded ++ rounded) q /\
      incl rounded tops /\ incl tops q /\ incl discarded q /\
      (length tops * g <= length q)%nat /\ (length discarded <= 2 * g)%nat.
  Proof.
    intros Hg (sorted & E & Hsorted)%chain_descending; [|easy]. destruct (le_lt_dec (length q) g).
    - exists [], [], q. rewrite app_nil_r.
      repeat split; try easy; [now apply dominates_itself|cbn; lia|lia].
    - destruct (split_at g sorted) as (first & rest & -> & Hfirst); [rewrite <- E; lia|].
      destruct (groups_shift g Hg rest first)
        as (rounded & tops & last & ? & ? & ? & ? & ? & ? & ?);
        [easy..|].
      exists rounded, tops, (first ++ last). unfold incl in *. setoid_rewrite E.
      rewrite <- app_assoc, !app_length. repeat split; auto with datatypes; try lia.
      + auto using dominates_app, dominates_itself.
      + intros i [?|?]%in_app_or; auto with datatypes.
  Qed.

  Variables (fits : system) (s : nat -> Q) (alpha W : Q).
  Hypothesis Halpha : 0 < alpha.
  Hypothesis HW : 0 <= W.

  (** Comparable types with pseudo sizes of at least u/2, each piece of which costs at most 2u·W. *)
  Record Cell (holds : nat -> Prop) (u : Q) : Prop := {
    unit_in_range : 0 < u <= 1;
    cell_is_a_chain : forall i j, holds i -> holds j -> replaces i j \/ replaces j i;
    above_half : forall i, holds i -> u <= 2 * s i;
    cell_covered :
      forall q, (forall i, In i q -> holds i) -> Cover fits q ((2 * length q * u + 1) * W) }.

  Definition InCells (cells : list (nat -> Prop)) (q : list nat) : Prop :=
    forall i, In i q -> Exists (fun holds => holds i) cells.

  (** q gives way to [rounded], which has few types and no larger LP, at the price [loss]. *)
  Definition Grouped (q : list nat) (loss : Q) : Prop := exists rounded tops discarded,
    dominates q rounded /\ dominates (discarded ++ rounded) q /\
    incl rounded tops /\ incl tops q /\
    2 * alpha * length tops <= sum s q /\ Cover fits discarded loss.

  Lemma cell_grouped holds u q :
    Cell holds u -> (forall i, In i q -> holds i) -> Grouped q ((16 * alpha + 5) * W).
  Proof.
    intros [Hu Hchain Hhalf Hcover] Hq.
    destruct (quotient_bounds (4 * alpha) u) as [k Hk]; [lra..|].
    destruct (chain_grouped (S k) q)
      as (rounded & tops & discarded & ? & ? & ? & ? & ? & Hfew & Hsmall);
      [lia|auto|].
    exists rounded, tops, discarded. repeat (split; [easy|]).
    rewrite nat_le, nat_mul, (nat_S k) in Hfew, Hsmall. change (Q_of_nat 2) with 2 in Hsmall. split.
    - assert (length q * (u * (1 # 2)) <= sum s q)
        by (apply sum_at_least; intros i ?%Hq%Hhalf; lra).
      pose proof (nat_nonneg (length tops)).
      assert (length tops * (4 * alpha) <= length tops * ((k + 1) * u)) by nra. nra.
    - eapply cover_dearer; [apply Hcover; auto|]. apply Qmult_le_compat_r; [nra|easy].
  Qed.

  Lemma grouped_app q q1 q2 loss1 loss2 : Permutation q (q1 ++ q2) ->
    Grouped q1 loss1 -> Grouped q2 loss2 -> Grouped q (loss1 + loss2).
  Proof.
    intros E (r1 & t1 & d1 & ? & ? & ? & ? & ? & ?) (r2 & t2 & d2 & ? & ? & ? & ? & ? & ?).
    exists (r1 ++ r2), (t1 ++ t2), (d1 ++ d2). repeat split.
    - rewrite E. now apply dominates_app.
    - rewrite E, <- app_assoc, (Permutation_app_swap_app d2), app_assoc. now apply dominates_app.
    - now apply incl_app_app.
    - intros i. rewrite E. now apply incl_app_app.
    - rewrite E, app_length, nat_add, sum_app. lra.
    - now apply cover_app.
  Qed.

  Theorem cells_grouped cells : (forall holds, In holds cells -> exists u, Cell holds u) ->
    forall q, InCells cells q -> Grouped q (sum (fun _ => (16 * alpha + 5) * W) cells).
  Proof.
    induction cells as [|holds cells IH]; intros Hcells q Hq.
    - rewrite (no_member q) by now intros i ?%Hq%Exists_nil. exists [], [], [].
      repeat split; try easy; [cbn; rewrite nat_0; lra|now apply cover_nothing].
    - destruct (split_by holds (fun i => Exists (fun c => c i) cells) q) as (q1 & q2 & E & H1 & H2).
      { now intros i ?%Hq%Exists_cons. }
      destruct (Hcells holds) as [u Hcell]; [now left|]. apply (grouped_app _ _ _ _ _ E).
      + apply (cell_grouped _ _ _ Hcell), H1.
      + apply IH; [auto with datatypes|]. intros i. apply H2.
  Qed.
End Grouping.
