(** Buy the whole part of an LP solution with few patterns. What is left is small. *)

From Paper Require Export Covers Caratheodory.

Lemma difference bought : forall pieces, exists residual, incl residual pieces /\ forall i,
  copies i pieces <= copies i bought + copies i residual /\
  (copies i residual == 0 \/ copies i bought + copies i residual == copies i pieces).
Proof.
  induction bought as [|j bought IH]; intros pieces.
  - exists pieces. split; [easy|]. intros i. rewrite copies_nil. lra.
  - destruct (IH pieces) as (r & Hr & H). destruct (in_dec Nat.eq_dec j r) as [[r' E]%pick|Hj].
    + exists r'. split; [intros i ?; apply Hr; rewrite E; now right|].
      intros i. specialize (H i). rewrite E in H. rewrite copies_cons in *.
      pose proof (copies_nonneg i r'). destruct (j =? i); lra.
    + exists r. split; [easy|]. intros i. specialize (H i). rewrite copies_cons.
      apply copies_absent in Hj. destruct (Nat.eqb_spec j i) as [->|]; lra.
Qed.

(** Weak duality. *)
Lemma size_at_most_supplied s pieces x : (forall i, 0 <= s i) ->
  (forall i, copies i pieces <= weighted (fun o => copies i (contents o)) x) ->
  sum s pieces <= weighted (fun o => sum s (contents o)) x.
Proof.
  intros Hs H. set (types := distinct (pieces ++ flat_map (fun e => contents (snd e)) x)).
  rewrite (sum_by_type s types);
    [|apply distinct_is_a_set|intros i ?; apply in_distinct; auto with datatypes].
  unfold weighted in *.
  rewrite (sum_eq _ (fun e => sum (fun i => s i * (fst e * copies i (contents (snd e)))) types) x).
  - rewrite sum_swapped. apply sum_le. intros i _. rewrite sum_scaled.
    specialize (H i). specialize (Hs i). nra.
  - intros e He. rewrite (sum_by_type s types).
    + rewrite <- sum_scaled. apply sum_eq. intros. ring.
    + apply distinct_is_a_set.
    + intros i ?. apply in_distinct, in_or_app. right. apply in_flat_map. eauto.
Qed.

Section Residual.
  Context {fits : system}.
  Notation Solution := (Conic (fun o => fits (contents o) (price o))).
  Notation supply i := (weighted (fun o => copies i (contents o))).

  (** A vertex has m patterns. One more does no harm, and lets the cost be one of the equations. *)
  Lemma few_patterns_suffice pieces types c : incl pieces types -> FractionalCover fits pieces c ->
    exists x, Solution x /\ (length x <= S (length types))%nat /\
      (forall i, copies i pieces <= supply i x) /\ weighted price x <= c.
  Proof.
    intros Htypes (x & Hx & Hp & Hc).
    destruct (few_columns_suffice (price :: map (fun i o => copies i (contents o)) types)
                (fun o => fits (contents o) (price o)) x Hx) as (x' & Hx' & Hfew & Hsame).
    exists x'. cbn in Hfew. rewrite map_length in Hfew. do 2 (split; [easy|]). split.
    - intros i. destruct (in_dec Nat.eq_dec i pieces) as [Hi|Hi].
      + rewrite Hsame; [easy|]. right. apply in_map_iff. eauto.
      + rewrite (copies_absent _ _ Hi). apply weighted_nonneg. intros ? ? [? _]%Hx'.
        auto using copies_nonneg.
    - rewrite Hsame; [easy|now left].
  Qed.

  Definition whole_part (x : list (Q * offer)) : list offer :=
    flat_map (fun e => repeat (snd e) (floor (fst e))) x.
  Definition fractional_part (x : list (Q * offer)) : list (Q * offer) :=
    map (fun e => (fst e - floor (fst e), snd e)) x.

  Lemma parts_add_up f x : weighted f x == sum f (whole_part x) + weighted f (fractional_part x).
  Proof.
    unfold weighted, whole_part, fractional_part. rewrite sum_flat_map, sum_map, <- sum_plus.
    apply sum_eq. intros e _. rewrite sum_repeat. cbn. ring.
  Qed.

  Lemma fractions_below_one x amount o : Solution x -> In (amount, o) (fractional_part x) ->
    0 <= amount < 1 /\ fits (contents o) (price o).
  Proof.
    intros Hx ([a o'] & [= <- <-] & [?%floor_bounds ?]%Hx)%in_map_iff. split; [lra|easy].
  Qed.

  Lemma whole_part_covers x : Solution x ->
    Cover fits (flat_map contents (whole_part x)) (sum price (whole_part x)).
  Proof.
    intros Hx. exists (whole_part x). repeat split; [| |lra].
    - now intros o ([a o'] & [_ ?]%Hx & ->%repeat_spec)%in_flat_map.
    - intros i. unfold copies. rewrite sum_flat_map. lra.
  Qed.

  Variables (s : nat -> Q) (alpha : Q).
  Hypothesis Hs : forall i, 0 <= s i.
  Hypothesis Halpha : 0 < alpha.
  Hypothesis Hsize : forall p w, fits p w -> sum s p <= alpha.

  Lemma fractions_are_small x m : Solution x -> (length x <= S m)%nat ->
    weighted (fun o => sum s (contents o)) (fractional_part x) < S m * alpha.
  Proof.
    intros Hx Hm.
    assert (forall e, In e (fractional_part x) -> fst e * sum s (contents (snd e)) < alpha) as H.
    { intros [amount o] [? ?%Hsize]%fractions_below_one; [cbn; nra|easy]. }
    assert (length (fractional_part x) <= S m)%nat as Hl
      by (unfold fractional_part; now rewrite map_length).
    unfold weighted. pose proof (nat_nonneg m). rewrite nat_S.
    destruct (fractional_part x) as [|e rest]; cbn in *; [nra|].
    pose proof (H e (or_introl eq_refl)). apply le_S_n, nat_le in Hl.
    assert (sum (fun e => fst e * sum s (contents (snd e))) rest <= length rest * alpha)
      by (apply sum_at_most; auto using Qlt_le_weak).
    nra.
  Qed.

  (** Inequalities (3) and (4) of the paper. *)
  Theorem small_residual pieces types c : incl pieces types -> FractionalCover fits pieces c ->
    exists residual paid,
      incl residual pieces /\
      FractionalCover fits residual (c - paid) /\
      sum s residual < S (length types) * alpha /\
      forall more, Cover fits residual more -> Cover fits pieces (paid + more).
  Proof.
    intros Htypes Hlp.
    destruct (few_patterns_suffice _ _ _ Htypes Hlp) as (x & Hx & Hfew & Hp & Hc).
    destruct (difference (flat_map contents (whole_part x)) pieces) as (residual & Hincl & Hleft).
    assert (Solution (fractional_part x)) as Hfraction.
    { intros amount o ?%fractions_below_one; tauto. }
    assert (forall i, copies i residual <= supply i (fractional_part x)) as Hcovered.
    { intros i. destruct (Hleft i) as [_ [->|E]].
      - apply weighted_nonneg. intros ? ? [? _]%Hfraction. auto using copies_nonneg.
      - specialize (Hp i). rewrite parts_add_up in Hp. unfold copies in *.
        rewrite sum_flat_map in E. lra. }
    exists residual, (sum price (whole_part x)). split; [easy|]. split; [|split].
    - exists (fractional_part x). do 2 (split; [easy|]). rewrite parts_add_up in Hc. lra.
    - eapply Qle_lt_trans; [apply size_at_most_supplied|apply fractions_are_small]; eauto.
    - intros more Hmore. eapply cover_fewer, cover_app, Hmore; [|now apply whole_part_covers].
      intros i. rewrite copies_app. apply Hleft.
  Qed.
End Residual.
