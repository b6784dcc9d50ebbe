(** Lower bounds on a whole instance, and proofs that it has no cover. *)

From Checker Require Export Parts Generators.
Open Scope Z_scope.

(** The values [dual_values / dual_scale], in units of cost. A place's toll pays for its stock. *)
Record dual := Dual { dual_scale : Z; dual_values : Z -> Z; tolls : list (place * Z) }.

(** Something [refutes] a budget, and the next total is [bound]. All are in units of cost. *)
Record bounding (T : Type) := Bounding { root : dual; refuted : Z; refutation : T; bound : Z }.
Arguments root {T}.
Arguments refuted {T}.
Arguments refutation {T}.
Arguments bound {T}.

Inductive bound_proof :=
| ByParts (parts : list (part * bounding (option tree)))
| BySlots (G : pricing) (b : bounding (steps Empty_set)).

Inductive shortage_proof :=
| PartIsShort (P : part) (usual : Z) (dearer : list (place * Z)) (t : tree)
| NoSlot (s : steps Empty_set).

Definition per_scale (unit : Q) (worth : Z) (y : dual) : Q :=
  (unit * inject_Z (Z.max 0 worth) / inject_Z (dual_scale y))%Q.

Lemma per_scale_le unit worth y n paid : (0 < unit)%Q -> 0 < dual_scale y -> 0 <= paid ->
  n * worth <= dual_scale y * paid ->
    (inject_Z n * per_scale unit worth y <= unit * inject_Z paid)%Q.
Proof.
  intros U S P H. assert (L : n * Z.max 0 worth <= dual_scale y * paid) by nia.
  rewrite Zle_Qle, !inject_Z_mult in L. rewrite Zlt_Qlt in S. unfold per_scale, Qdiv.
  rewrite Qmult_assoc.
  apply Qle_shift_div_r; auto. nra.
Qed.

(** * Weak duality over shapes *)

Section Duality.
  Variables (M : model) (d : multiset) (y : dual).
  Let v := not_below_zero (dual_values y).

  (** The dual's worth, less the tolls, if no bin is worth more than its price and toll. *)
  Definition dual_worth : option Z :=
    if (0 <? dual_scale y) &&
       forallb (fun s => worth_at_most s v d (dual_scale y * price s + toll_at (tolls y) (spot s)))
         (shapes M)
    then option_map (Z.sub (weigh v d)) (most_tolls (supply M) (tolls y)) else None.

  Lemma most_tolls_times n stock tolls most : most_tolls stock tolls = Some most ->
    most_tolls (fun p => option_map (Z.mul n) (stock p)) tolls = Some (n * most).
  Proof.
    revert most; induction tolls as [|[p toll] rest IH]; simpl; intros most;
      [intros [= <-]; f_equal; lia|].
    destruct (stock p); [|easy]. destruct (most_tolls stock rest); [|easy]. rewrite (IH _ eq_refl).
    simpl.
    destruct (toll <? 0); intros [= <-]. f_equal. lia.
  Qed.

  Lemma weak_duality worth n bins : dual_worth = Some worth ->
    (forall b, In b bins -> In (fst b) (shapes M) /\ holds (fst b) (snd b) /\ within d (snd b)) ->
    (forall p u, supply M p = Some u -> over_shapes (fun s => at_place p (spot s)) bins <= n * u) ->
    n * weigh v d <= over_pieces v bins ->
    0 < dual_scale y /\ n * worth <= dual_scale y * over_shapes price bins.
  Proof.
    unfold dual_worth. destruct (_ && _) eqn:H; [|easy]. apply andb_prop in H as [Pos Each].
    destruct (most_tolls _ _) as [paid|] eqn:T; intros [= <-] Held Stock Covered. split; [lia|].
    apply (most_tolls_times n), (most_tolls_sound _ bins (fun b => spot (fst b))) in T.
    2: { intros p u. destruct (supply M p) eqn:S; intros [= <-]. now apply Stock. }
    assert (L : over_pieces v bins <= sum (fun b =>
        dual_scale y * price (fst b) + toll_at (tolls y) (spot (fst b))) bins).
    { apply sum_le. intros b (S%(forallb_In _ _ _ Each) & ? & ?)%Held.
      eapply worth_at_most_sound; eauto. }
    rewrite sum_add, sum_scale in L. unfold over_shapes in *. lia.
  Qed.

  Lemma dual_refutes worth budget :
    dual_worth = Some worth -> nonneg d = true -> dual_scale y * budget < worth ->
      ~ attainable M d budget.
  Proof.
    intros W D H (bins & [Held Cheap Stock] & E & _)%trimmed; auto.
    apply (weak_duality _ 1 bins) in W; [nia| | |rewrite E; lia].
    - intros b B. destruct (Held b B). eauto using exactly_within.
    - intros p u ?%Stock. lia.
  Qed.
End Duality.

Section Bounds.
  Variable I : instance.

  (** What bounds the cost [c] of fractional covers, and of covers. *)
  Definition bounds_below (c : list bin -> Q) (lp whole : Q) : Prop :=
    (forall n plan, 0 < n -> covers_times I n plan -> (forall b, In b plan -> capped I b) ->
       (inject_Z n * lp <= c plan)%Q) /\
    (forall plan, is_cover I plan -> (whole <= c plan)%Q).

  Definition part_bounds (P : part) (b : bounding (option tree)) : option (Q * Q) :=
    let M := part_model I P in
    let d := part_demands I P in
    match dual_worth M d (root b) with
    | Some worth =>
        if is_relaxation I P &&
           no_total_between (map price (part_shapes P)) (refuted b) (bound b) &&
           match refutation b with
           | Some t => part_refutes I P (refuted b) t
           | None => (refuted b <? 0) || nonneg d && (dual_scale (root b) * refuted b <? worth)
           end
        then Some (per_scale (cost_unit P) worth (root b), (cost_unit P * inject_Z (bound b))%Q)
        else None
    | None => None
    end.

  Lemma part_bounds_sound P b lp whole : (forall it, In it (items I) -> 0 <= demand it) ->
    part_bounds P b = Some (lp, whole) -> bounds_below (part_cost I P) lp whole.
  Proof.
    unfold part_bounds. destruct (dual_worth _ _ _) as [worth|] eqn:W; [|easy].
    destruct (_ && _) eqn:H; intros Nonneg [= <- <-].
    apply andb_prop in H as [[R Totals]%andb_prop Refuted].
    pose proof (unit_positive _ _ R) as U. split.
    - intros n plan N C Capped.
      destruct (plan_has_packing I P R n plan N C) as (bins & F & S & D & Cost).
      apply (weak_duality _ _ _ _ n bins) in W as [? ?]; auto.
      + eapply Qle_trans; [apply per_scale_le|exact Cost]; auto. apply sum_nonneg. unfold price.
        lia.
      + intros p (x & [X ?]%filter_In & E & _ & _ & ? & ?)%(partner_left F). do 2 (split; auto).
        rewrite E. apply capped_is_within; auto. now apply C.
      + apply D. unfold not_below_zero. lia.
    - intros plan (paid & Known & Cost & Attained)%(cover_is_attainable _ _ R).
      assert (N : forall c, In c paid -> 0 <= c)
        by (intros c (s & <- & _)%Known%in_map_iff; unfold price; lia).
      eapply Qle_trans; [|exact Cost]. apply Qmult_le_l; auto. rewrite <- Zle_Qle.
      apply (no_total_between_sound _ _ _ _ Totals); auto. apply Z.nle_gt. intros Cheap.
      destruct (refutation b); [exact (part_refutes_sound _ _ _ _ Refuted (Attained _ Cheap))|].
      apply orb_prop in Refuted as [?|[D ?%Z.ltb_lt]%andb_prop].
      + pose proof (sum_nonneg _ _ N). simpl in *. lia.
      + eapply dual_refutes; eauto.
  Qed.

  Fixpoint summed_bounds (parts : list (part * bounding (option tree))) : option (Q * Q) :=
    match parts with
    | [] => Some (0, 0)%Q
    | (P, b) :: rest =>
        match part_bounds P b, summed_bounds rest with
        | Some (lp, whole), Some (lp', whole') => Some (add lp lp', add whole whole')
        | _, _ => None
        end
    end.

  Lemma summed_bounds_sound parts :
    (forall it, In it (items I) -> 0 <= demand it) -> forall lp whole,
    summed_bounds parts = Some (lp, whole) ->
    bounds_below (fun plan => total (fun P => part_cost I P plan) (map fst parts)) lp whole.
  Proof.
    intros N. induction parts as [|[P b] rest IH]; simpl; intros lp whole.
    { intros [= <- <-]. split; intros; lra. }
    destruct (part_bounds P b) as [[]|] eqn:E; [|easy].
    destruct (summed_bounds rest) as [[]|]; intros [= <- <-].
    apply part_bounds_sound in E as [L W]; auto. destruct (IH _ _ eq_refl) as [L' W']. split.
    - intros n plan Pos C K. specialize (L n plan Pos C K). specialize (L' n plan Pos C K).
      rewrite add_plus. lra.
    - intros plan C. specialize (W plan C). specialize (W' plan C). rewrite add_plus. lra.
  Qed.

  Definition slot_bounds order generators (G : pricing) (b : bounding (steps Empty_set)) :
    option (Q * Q) :=
    let y := root b in
    let variables := generator_variables generators G in
    if prices_hold generators G && monotone order (dual_values y) && (0 <? dual_scale y) &&
       forallb (fun x => weigh (not_below_zero (dual_values y)) (content x) <=?
           dual_scale y * charge x) variables &&
       no_total_between (map charge variables) (refuted b) (bound b) &&
       slots_refute I order generators G (refuted b) (refutation b)
    then Some (per_scale (price_unit G) (demanded_worth I (dual_values y)) y,
        (price_unit G * inject_Z (bound b))%Q)
    else None.

  Lemma slot_bounds_sound order generators G b lp whole : kind I = Generators order generators ->
    slot_bounds order generators G b = Some (lp, whole) -> bounds_below (plan_cost I) lp whole.
  Proof.
    unfold slot_bounds. destruct (_ && _) eqn:H; intros K [= <- <-].
    apply andb_prop in H
      as [[[[[Priced M]%andb_prop S%Z.ltb_lt]%andb_prop Each]%andb_prop Totals]%andb_prop Refuted].
    assert (0 < price_unit G)%Q by (apply andb_prop in Priced as [?%Qlt_bool_iff _]; auto). split.
    - intros n plan _ (chosen & Known & Cost & Worth)%(plan_has_variables _ _ _ _ K Priced) _.
      eapply Qle_trans; [apply per_scale_le|exact Cost]; auto; [apply sum_nonneg, Known|].
      eapply Z.le_trans; [apply Worth, M|]. rewrite <- sum_scale. apply sum_le.
      now intros x [?%(forallb_In _ _ _ Each)%Z.leb_le _]%Known.
    - intros plan (paid & Known & Cost & Dear)%(slots_sound _ _ _ _ K Priced _ _ _ Refuted).
      eapply Qle_trans; [|exact Cost]. apply Qmult_le_l; auto. rewrite <- Zle_Qle.
      eapply no_total_between_sound; eauto.
  Qed.

  (** The bounds on fractional covers and on covers that a proof gives. *)
  Definition proved_bounds (proof : bound_proof) : option (Q * Q) :=
    match proof, kind I with
    | ByParts parts, _ =>
        if costs_nonneg I && distinct_materials (map fst parts) &&
           forallb (fun it => 0 <=? demand it) (items I)
        then summed_bounds parts else None
    | BySlots G b, Generators order generators => slot_bounds order generators G b
    | _, _ => None
    end.

  Theorem proved_bounds_sound proof lp whole :
    proved_bounds proof = Some (lp, whole) -> bounds_below (plan_cost I) lp whole.
  Proof.
    destruct proof as [parts|G b]; simpl;
      [|destruct (kind I) eqn:K; try easy; now apply slot_bounds_sound].
    destruct (_ && _) eqn:H; [|easy]. apply andb_prop in H as [[C D]%andb_prop N].
    intros [L W]%summed_bounds_sound; [|now intros it ?%(forallb_In _ _ _ N)%Z.leb_le].
    split; intros; (eapply Qle_trans; [|apply (parts_add_up _ _ _ C D)]); auto.
  Qed.

  Definition shows_shortage (proof : shortage_proof) : bool :=
    match proof, kind I with
    | PartIsShort P usual dearer t, _ =>
        is_relaxation I P &&
        match dearest (part_model I P) (part_demands I P) usual dearer with
        | Some most => part_refutes I P most t
        | None => false
        end
    | NoSlot s, Generators order generators =>
        let free := Pricing 1 (fun _ => 0) in
        prices_hold generators free && slots_refute I order generators free 0 s
    | _, _ => false
    end.

  Theorem shortage_sound proof plan : shows_shortage proof = true -> ~ is_cover I plan.
  Proof.
    destruct proof as [P usual dearer t|s]; simpl.
    - intros [R H]%andb_prop (paid & _ & _ & Attained)%(cover_is_attainable _ _ R).
      destruct (dearest _ _ _ _) eqn:D; [|easy].
      eapply (part_refutes_sound _ _ _ _ H), (dearest_sound _ _ _ _ _ _ D), Attained, Z.le_refl.
    - destruct (kind I) eqn:K; try easy. intros [Priced H]%andb_prop C.
      destruct (slots_sound _ _ _ _ K Priced _ _ _ H C)
        as (paid & Known & _ & (c & [In_ _]%Known & Pos)%sum_positive).
      apply in_map_iff in In_ as (x & <- & (e & <- & _)%in_map_iff). now simpl in Pos.
  Qed.
End Bounds.
