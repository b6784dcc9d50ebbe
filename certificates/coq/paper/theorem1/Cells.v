(** From pseudo sizes to the bound B: cover the tiny types, and sort the others into cells. *)

From Paper Require Export Rounds.

Lemma tiny_iff pieces s i : tiny pieces s i = false <-> 1 <= s i * length pieces.
Proof. unfold tiny. now rewrite Bool.negb_false_iff, Qle_bool_iff. Qed.

Lemma level_bounds s i :
  0 < s i <= 1 -> s i * (2 ^ level s i)%nat <= 1 < 2 * s i * (2 ^ level s i)%nat.
Proof.
  intros Hs. unfold level. fold (floor (/ s i)). assert (s i * / s i == 1) by (field; lra).
  destruct (floor_bounds (/ s i)); [nra|]. set (k := floor (/ s i)) in *.
  destruct (Nat.log2_spec k) as [Hlow%nat_le Hhigh%nat_le]; [apply nat_lt; rewrite nat_0; nra|].
  rewrite Nat.pow_succ_r', nat_mul, (nat_S k) in Hhigh. change (Q_of_nat 2) with 2 in Hhigh. nra.
Qed.

Section Cells.
  Context {replaces : order} {fits : system}.
  Variables (pieces : list nat) (chains : list (list nat)) (s : nat -> Q) (alpha W : Q).
  Hypothesis Horder : Preorder replaces.
  Hypothesis Hfits : forall w, Respects replaces (fun p => fits p w).
  Hypothesis Hchains : Chains replaces pieces chains.
  Hypothesis Hprice : forall p w, fits p w -> 0 <= w.
  Hypothesis Hs : forall i, 0 <= s i <= 1.
  Hypothesis Halpha : 0 <= alpha.
  Hypothesis HW : 0 <= W.
  Hypothesis Hsize : forall p w, fits p w -> sum s p <= alpha.

  (** All that the paper's property (ii) needs: a type of pseudo size at most u has a pattern of its
      own that costs at most 2u·W a piece. *)
  Definition CheapPatterns : Prop := forall i u,
    In i pieces -> s i <= u <= 1 -> 1 <= u * length pieces ->
    exists (k : nat) w, (1 <= k)%nat /\ fits (repeat i k) w /\ w <= W /\ w <= 2 * k * u * W.
  Hypothesis Hcheap : CheapPatterns.

  (** Lemma 3: the pattern of the largest piece takes the next k pieces. *)
  Lemma chain_covered u chain q : In chain chains -> u <= 1 <= u * length pieces ->
    (forall i, In i q -> In i chain /\ In i pieces /\ s i <= u) ->
    Cover fits q ((2 * length q * u + 1) * W).
  Proof.
    intros Hchain Hu Hq.
    assert (0 <= u * W) by (pose proof (nat_nonneg (length pieces)); apply Qmult_le_0_compat; nra).
    destruct (chain_descending q Horder) as (sorted & E & Hsorted).
    { intros i j ?%Hq ?%Hq. now apply (comparable _ _ _ Hchains chain). }
    rewrite (Permutation_length E). apply (cover_reordered _ _ E _ _ eq_refl).
    setoid_rewrite E in Hq.
    clear q E. induction sorted as [q IH] using (induction_ltof1 _ (@length _)).
    pose proof (nat_nonneg (length q)).
    destruct q as [|i rest] eqn:E; [apply cover_nothing; nra|].
    destruct (Hcheap i u) as (k & w & Hk & Hpattern & ? & ?);
      [apply Hq; now left|split; [apply Hq; now left|easy]|easy|].
    assert (forall p, incl p (i :: rest) -> (length p <= k)%nat -> Cover fits p w) as Hnext.
    { intros p Hp ?. apply cover_pattern. revert Hpattern.
      apply (pattern_dominated Hfits), dominates_all.
      - now rewrite repeat_length.
      - intros ? j ->%repeat_spec ?%Hp. now apply (first_is_largest i rest). }
    rewrite <- E in *. clear E. destruct (le_lt_dec (length q) k).
    - apply (cover_dearer _ w); [now apply Hnext|nra].
    - destruct (split_at k q) as (next & later & -> & <-); [lia|]. eapply cover_dearer.
      + apply cover_app; [apply Hnext; auto with datatypes|]. apply IH.
        * unfold ltof. rewrite app_length. lia.
        * auto with datatypes.
        * now apply sorted_app in Hsorted.
      + rewrite app_length, nat_add. lra.
  Qed.

  Lemma chains_covered u some : incl some chains -> u <= 1 <= u * length pieces -> forall q,
    (forall i, In i q -> Exists (In i) some /\ In i pieces /\ s i <= u) ->
    Cover fits q ((2 * length q * u + length some) * W).
  Proof.
    intros Hsome Hu. induction some as [|chain some IH]; intros q Hq.
    - rewrite (no_member q) by now intros i [?%Exists_nil _]%Hq.
      apply cover_nothing. cbn. rewrite nat_0. lra.
    - apply incl_cons_inv in Hsome as [Hchain Hsome].
      destruct (split_by (fun i => In i chain) (fun i => Exists (In i) some) q)
        as (q1 & q2 & E & H1 & H2).
      { now intros i [?%Exists_cons _]%Hq. }
      apply (cover_reordered _ _ E _ _ eq_refl). eapply cover_dearer.
      + apply cover_app; [apply (chain_covered u chain)|apply IH]; try easy.
        * now intros i [? ?%Hq]%H1.
        * now intros i [? ?%Hq]%H2.
      + rewrite (Permutation_length E), app_length, nat_add. cbn. rewrite nat_S. lra.
  Qed.

  Lemma tiny_covered q : (length q <= length pieces)%nat ->
    (forall i, In i q -> tiny pieces s i = true /\ In i pieces) ->
    Cover fits q (if existsb (tiny pieces s) pieces then (length chains + 2) * W else 0).
  Proof.
    intros Hlength%nat_le Hq. destruct (existsb _ _) eqn:Hany.
    - assert (1 <= length pieces) by (apply nat_positive; destruct pieces; cbn; [easy|lia]).
      assert (exists u, u * length pieces == 1) as [u Hu] by (exists (/ length pieces); field; lra).
      assert (0 < u <= 1) by nra.
      eapply cover_dearer; [apply (chains_covered u chains)|apply Qmult_le_compat_r; nra];
        [easy|lra|].
      intros i [Htiny Hi]%Hq. split; [now apply Exists_exists, Hchains|]. split; [easy|].
      destruct (Qlt_le_dec u (s i)); [|easy].
      enough (tiny pieces s i = false) by congruence. apply tiny_iff. nra.
    - rewrite (no_member q); [now apply cover_nothing|]. intros i [? ?]%Hq.
      enough (existsb (tiny pieces s) pieces = true) by congruence. apply existsb_exists. eauto.
  Qed.

  Definition cell chain l i : Prop :=
    In i chain /\ In i pieces /\ tiny pieces s i = false /\ level s i = l.
  Definition cells : list (nat -> Prop) :=
    flat_map (fun chain => map (cell chain) (levels pieces s chain)) chains.

  Lemma not_tiny_positive i : tiny pieces s i = false -> 0 < s i <= 1.
  Proof. intros ?%tiny_iff. pose proof (nat_nonneg (length pieces)). specialize (Hs i). nra. Qed.

  Lemma cell_is_one chain l : In chain chains -> exists u, @Cell replaces fits s W (cell chain l) u.
  Proof.
    intros Hchain.
    assert (1 <= (2 ^ l)%nat) by (apply nat_positive, Nat.neq_0_lt_0, Nat.pow_nonzero; lia).
    assert (exists u, u * (2 ^ l)%nat == 1) as [u Hu] by (exists (/ (2 ^ l)%nat); field; lra).
    assert (0 < u <= 1) by nra.
    assert (forall i, cell chain l i -> s i <= u <= 2 * s i) as Hbetween.
    { intros i (_ & _ & ?%not_tiny_positive%level_bounds & <-). nra. }
    exists u. split; [easy| |apply Hbetween|].
    - intros i j [? _] [? _]. now apply (comparable _ _ _ Hchains chain).
    - intros [|i q] Hq; [apply cover_nothing; cbn; rewrite nat_0; lra|].
      apply (chain_covered u chain); [easy| |].
      + pose proof (Hq i (in_eq _ _)) as Hi. pose proof (Hbetween i Hi).
        destruct Hi as (_ & _ & ?%tiny_iff & _). pose proof (nat_nonneg (length pieces)). nra.
      + intros j Hj%Hq. pose proof (Hbetween j Hj). now destruct Hj as (? & ? & _).
  Qed.

  Lemma not_tiny_in_cells q :
    (forall i, In i q -> tiny pieces s i = false /\ In i pieces) -> InCells cells q.
  Proof.
    intros Hq i [Htiny Hi]%Hq. destruct (in_a_chain _ _ _ Hchains i Hi) as (chain & ? & ?).
    apply Exists_exists. exists (cell chain (level s i)). split; [|easy].
    apply in_flat_map. exists chain. split; [easy|]. apply in_map, in_distinct, in_map, filter_In.
    now rewrite Htiny.
  Qed.

  Lemma number_of_cells : length cells == sum (fun chain => length (levels pieces s chain)) chains.
  Proof.
    unfold cells. generalize chains. intros l. induction l as [|chain l IH]; [easy|].
    cbn. now rewrite app_length, map_length, nat_add, IH.
  Qed.

  Lemma not_tiny_rounded q : (forall i, In i q -> tiny pieces s i = false /\ In i pieces) ->
    GapAtMost fits q (bits (length (distinct pieces)) * (length cells * ((16 * alpha + 5) * W))).
  Proof.
    intros Hq c Hlp. destruct q as [|i q].
    - apply cover_nothing. apply fractional_cost_nonneg in Hlp; [|easy].
      apply (Qplus_le_compat 0 _ 0); [easy|]. repeat apply Qmult_le_0_compat; auto using nat_nonneg.
      lra.
    - assert (0 < alpha).
      { destruct (demanded_in_a_pattern _ _ i Hlp) as (p & w & ?%Hsize & Hi); [now left|].
        apply (term_le_sum s) in Hi; [|apply Hs].
        destruct (Hq i) as [?%not_tiny_positive _]; [now left|lra]. }
      apply (all_rounds s alpha W cells Hfits) with (types := distinct pieces); try easy.
      + apply Hs.
      + intros holds (chain & ? & (l & <- & _)%in_map_iff)%in_flat_map. now apply cell_is_one.
      + intros j ?%Hq. now apply in_distinct.
      + apply below_two_to_bits.
      + now apply not_tiny_in_cells.
  Qed.

  Theorem gap_at_most_B : GapAtMost fits pieces (B pieces chains s alpha W).
  Proof.
    intros c Hlp.
    destruct (split_by (fun i => tiny pieces s i = true) (fun i => tiny pieces s i = false) pieces)
      as (small & large & E & Hsmall & Hlarge); [intros i _; destruct (tiny _ _ i); auto|].
    apply (cover_reordered _ _ E _ _ eq_refl). eapply cover_dearer; [apply cover_app|].
    - apply tiny_covered; [|easy]. rewrite (Permutation_length E), app_length. lia.
    - apply (not_tiny_rounded _ Hlarge c). revert Hlp. apply (fractional_dominated Horder Hfits).
      rewrite E. now apply dominates_part.
    - unfold B. rewrite number_of_cells. lra.
  Qed.
End Cells.
