(** The rule split: some bin holds a piece of a given type, and may as well be one of the cases. *)

From Checker Require Export Shapes.

(** A pattern, and what is taken off the budget for it. *)
Notation case := (multiset * Z)%type.

Section Split.
  Variables (M : model) (d : multiset).

  (** The bin [q] can be traded for [p]: what it loses takes the place of a piece that it gains. *)
  Definition trades (q : list Z) (p : multiset) : Prop :=
    (forall t, count t q <= copies t p) \/
    exists h lost, count h q < copies h d /\ hosts M h lost /\
      forall t, count t q + one_if t h <= copies t p + count t lost.

  Lemma after_trade budget bins b p paid :
    packing M budget bins -> exactly d bins -> In b bins -> trades (snd b) p ->
    paid <= price (fst b) ->
    attainable M (minus d p) (budget - paid).
  Proof.
    intros P E B T Paid. destruct (without_bin _ _ _ _ P B) as (rest & [H A S] & R).
    assert (P' : packing M (budget - paid) rest) by (split; auto; lia).
    destruct T as [T|(h & lost & Spare & Host & T)].
    - exists rest. split; auto. intros t. rewrite weigh_minus, <- E, R. specialize (T t). lia.
    - destruct (replace_piece _ _ _ _ _ P' Host) as (after & ? & After).
      { rewrite <- E, R in Spare. lia. }
      exists after. split; auto. intros t. rewrite weigh_minus, <- E, R, After. specialize (T t).
      lia.
  Qed.

  (** * Superseding *)

  Definition can_host (h : Z) (lost : multiset) : bool :=
    forallb (fun s => negb (admits s h) ||
               forallb (fun l => weigh (weight l) lost <=? weight l h) (limits s) &&
               forallb (fun e => admits s (fst e)) lost) (shapes M).

  Lemma can_host_sound h lost :
    nonneg lost = true -> can_host h lost = true -> hosts M h (expand lost).
  Proof.
    intros N H s others S%(forallb_In _ _ _ H) [A O]. rewrite (A h) in S by now left.
    apply andb_prop in S as [Light Allowed]. split.
    - intros t [(n & T & _)%in_expand|]%in_app_or;
        [apply (forallb_In _ _ _ Allowed T)|auto using in_cons].
    - intros l L. pose proof (forallb_In _ _ _ Light L). apply O in L.
      rewrite sum_app, sum_expand; simpl in *; auto. lia.
  Qed.

  Definition supersedes (p q : multiset) : bool :=
    let change := minus q p in
    let lost := filter (fun e => 0 <? snd e) change in
    is_nil lost ||
    existsb (fun e => (snd e <? 0) && can_host (fst e) lost &&
        (copies (fst e) q <? copies (fst e) d)) change.

  Lemma supersedes_trades p m q : supersedes p m = true -> denotes m q -> trades q p.
  Proof.
    unfold supersedes. set (change := minus m p). set (lost := filter _ change). intros H D.
    set (gain := fun t (e : Z * Z) => if 0 <? snd e then 0 else - (one_if t (fst e) * snd e)).
    assert (G : forall t e, 0 <= gain t e).
    { intros t e. unfold gain. pose proof (one_if_nonneg t (fst e)).
      destruct (Z.ltb_spec 0 (snd e)); nia. }
    assert (E : forall t, count t q - copies t p = copies t lost - sum (gain t) change).
    { intros t. rewrite D, <- weigh_minus, !weigh_sum. unfold lost. rewrite sum_filter, <- sum_sub.
      apply sum_ext. intros e _. unfold gain. destruct (0 <? snd e); lia. }
    assert (N : nonneg lost = true) by (apply forallb_forall; intros e []%filter_In; lia).
    apply orb_prop in H as [H|([h n] & I & H)%existsb_exists].
    - left. intros t. specialize (E t). destruct lost; [|easy]. simpl in E.
      pose proof (sum_nonneg (gain t) change (fun e _ => G t e)). lia.
    - right. exists h, (expand lost). simpl in H. split_checks. rewrite D.
      split; [lia|]. split; [now apply can_host_sound|]. intros t. rewrite sum_expand by easy.
      apply (term_le_sum (gain t)) in I; auto. unfold gain at 1 in I. simpl in I.
      specialize (E t). pose proof (one_if_nonneg t h). destruct (Z.ltb_spec 0 n); nia.
  Qed.

  (** * Cases that fill the bin

      If [base] and [h] fill the only shape, whatever else joins [base] fits in the place of [h].
      Such bins need not be listed. *)

  Definition fills (s : shape) (base : list Z) (c : case) : bool :=
    match minus (fst c) (map (fun t => (t, 1)) base) with
    | [(h, n)] =>
        (n =? 1) && (snd c <=? price s) && (count h base <? copies h d) &&
        forallb (fun l => room l - sum (weight l) base <=? weight l h) (limits s)
    | _ => false
    end.

  Definition all_have_weight (s : shape) : bool :=
    forallb (fun e => existsb (fun l => 0 <? weight l (fst e)) (limits s)) d.

  Lemma fills_trades s base c q :
    shapes M = [s] -> all_have_weight s = true -> fills s base c = true ->
    holds s q -> within d q -> (forall t, count t base <= count t q) ->
    trades q (fst c) /\ snd c <= price s.
  Proof.
    unfold fills. intros One Heavy F [A O] W [lost Perm]%fewer_is_part.
    pose proof (fun f => weigh_minus f (fst c) (map (fun t => (t, 1)) base)) as C.
    destruct (minus _ _) as [|[h n] []]; try easy.
    apply andb_prop in F as [F Full]. split; [|lia]. assert (n = 1) by lia. subst n.
    assert (P : forall f, weigh f (fst c) = f h + sum f base).
    { intros f. specialize (C f). rewrite (weigh_sum f (map _ _)), sum_map in C. simpl in C.
      rewrite (sum_ext _ f) in C; intros; lia. }
    assert (E : forall f, sum f q = sum f base + sum f lost).
    { intros f. now rewrite (sum_perm _ _ _ Perm), sum_app. }
    assert (Light : forall l, In l (limits s) -> sum (weight l) lost <= weight l h).
    { intros l L. pose proof (forallb_In _ _ _ Full L). apply O in L. rewrite E in L. simpl in *.
      lia. }
    assert (Part : incl lost q) by (intros t ?; rewrite Perm; auto using in_or_app).
    destruct (in_dec Z.eq_dec h lost) as [(more & Sub & L)%take_out|Absent].
    - (* Beside h itself there is no room, so q is the case. *)
      left. intros t. rewrite E, P, L. destruct more as [|x more]; [simpl; lia|]. exfalso.
      destruct (proj1 (in_map_iff _ _ _) (within_in _ _ x W (Part _ (Sub _ (in_eq _ _)))))
        as (e & <- & I).
      apply (forallb_In _ _ _ Heavy), existsb_exists in I as (l & I%Light & ?).
      rewrite L in I. simpl in I. pose proof (load_nonneg l more). lia.
    - right. exists h, lost. rewrite count_positive in Absent. split; [rewrite E; lia|]. split.
      + intros s' others S [A' O']. rewrite One in S. destruct S as [<-|[]]. split.
        * intros t []%in_app_or; auto using in_cons.
        * intros l L. rewrite sum_app. specialize (Light l L). specialize (O' l L). simpl in O'.
          lia.
      + intros t. rewrite E, P. lia.
  Qed.

  Variables (item : Z) (cases : list case).

  (** Whether a case is sure to supersede each bin that holds a piece of a type beside [item]. *)
  Definition settled : Z -> bool :=
    match shapes M with
    | [s] =>
        if negb (all_have_weight s) then fun _ => false
        else if existsb (fills s [item]) cases then fun _ => true
        else let partners :=
          flat_map (fun c => filter (fun a => fills s [item; a] c) (map fst (fst c))) cases in
             fun t => existsb (Z.eqb t) partners
    | _ => fun _ => false
    end.

  Lemma settled_trades s q t :
    settled t = true -> In s (shapes M) -> holds s q -> within d q ->
    (forall x, count x [item; t] <= count x q) ->
    exists c, In c cases /\ trades q (fst c) /\ snd c <= price s.
  Proof.
    unfold settled. destruct (shapes M) as [|s' []] eqn:One; try easy. intros H [->|[]] Held W Has.
    destruct (all_have_weight s) eqn:Heavy; [cbn [negb] in H|easy].
    destruct (existsb (fills s [item]) cases) eqn:E.
    - apply existsb_exists in E as (c & ? & F). exists c. split; auto. eapply fills_trades; eauto.
      intros x. specialize (Has x). pose proof (one_if_nonneg x t). simpl in *. lia.
    - apply existsb_exists in H as (a & (c & ? & [_ F]%filter_In)%in_flat_map & <-%Z.eqb_eq).
      exists c. split; auto. eapply fills_trades; eauto.
  Qed.

  (** * The cases leave nothing out *)

  (** What is left of a shape beside one piece of [item]. *)
  Definition beside (s : shape) : shape :=
    Shape (spot s) (stated_price s) (admits s)
      (map (fun l => Limit (stated_weight l) (room l - weight l item)) (limits s)) (rank s)
        (class s).

  Definition covered_by_a_case (s : shape) (q : multiset) : bool :=
    existsb (fun c => (snd c <=? price s) && supersedes (fst c) q) cases.

  Definition cases_suffice (budget scale : Z) (value : Z -> Z) : bool :=
    let slack := scale * budget - weigh value d in
    let is_settled := settled in
    let others := only (fun t => negb (is_settled t)) (minus d [(item, 1)]) in
    (0 <=? scale) && (0 <? copies item d) && nonneg d &&
    forallb (fun s =>
      worth_at_most s value d (scale * price s) &&
      (negb (admits s item) ||
       forallb (fun m => covered_by_a_case s ((item, 1) :: m))
         (candidates (beside s) value others (scale * price s - slack - value item)))) (shapes M).

  Theorem split_sound budget scale value :
    cases_suffice budget scale value = true -> attainable M d budget ->
    exists c, In c cases /\ attainable M (minus d (fst c)) (budget - snd c).
  Proof.
    intros [[H D]%andb_prop Each]%andb_prop (bins & P & E & _)%trimmed; auto.
    assert (0 < over_pieces (one_if item) bins) as ([s q] & B & Has)%sum_positive
      by (rewrite E; lia).
    enough (exists c, In c cases /\ trades q (fst c) /\ snd c <= price s) as (c & ? & ? & ?).
    { exists c. eauto using after_trade. }
    destruct (all_held _ _ _ P _ B) as [S Held]. pose proof (exactly_within _ _ _ E B) as W.
    simpl in *.
    assert (Rich : scale * price s - (scale * budget - weigh value d) <= sum value q).
    { apply (reduced_cost_within_slack bins (fun b => scale * price (fst b)) (fun b =>
          sum value (snd b)) _ (s, q)); auto.
      - intros b I. destruct (all_held _ _ _ P _ I) as [[F _]%(forallb_In _ _ _ Each)%andb_prop ?].
        eapply worth_at_most_sound; eauto using exactly_within.
      - rewrite sum_scale, <- E. pose proof (affordable _ _ _ P) as A.
        unfold over_pieces, over_shapes in *. clear - A H. nia. }
    apply count_positive in Has. destruct (take_out _ _ Has) as (rest & Sub & R).
    destruct (existsb settled rest) eqn:Settled.
    { apply existsb_exists in Settled as (t & (more & _ & R')%take_out & T).
      apply (settled_trades s q t); auto. intros x. rewrite R, R'. simpl.
      pose proof (count_nonneg x more). lia. }
    apply (forallb_In _ _ _ Each), andb_prop in S as [_ S]. destruct Held as [A O].
    rewrite (A _ Has) in S. cbn [negb orb] in S.
    edestruct (candidates_complete (beside s) value) with (pieces := rest) as (m & I & Dm).
    4: apply (forallb_In _ _ _ S), existsb_exists in I as (c & ? & [? Sup]%andb_prop).
    - split; simpl; auto. intros l' (l & <- & L%O)%in_map_iff. rewrite R in L.
      change (sum (weight l) rest <= room l - weight l item). lia.
    - apply within_only.
      + intros t. specialize (W t). rewrite R in W. rewrite weigh_minus. simpl.
        pose proof (one_if_nonneg t item). lia.
      + intros t T. destruct (settled t) eqn:?; auto.
        rewrite (proj2 (existsb_exists _ _)) in Settled; eauto.
    - rewrite R in Rich. lia.
    - exists c. split; auto. split; [|lia]. apply (supersedes_trades _ _ _ Sup).
      intros f. rewrite R, Dm. simpl. lia.
  Qed.
End Split.
