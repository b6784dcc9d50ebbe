(** What a stated solution is charged, and the reasons for which it may be invalid.

    Choosing places within the stock is a transportation problem. The translator gives a choice
    and a dual solution, which between them fix the least cost. *)

From Checker Require Export Plans.
Open Scope Z_scope.

(** What a use must pay in any place, tolls included. [tests] rule out cheaper generators. *)
Record least := Least { least_paid : Z; tests : list (Z -> Z) }.

(** Costs count [cost_scale] times. With a scale of 0, this shows that there is no choice at all. *)
Record floor_proof := Floor { cost_scale : Q; stock_tolls : list (place * Z); leasts : list least }.

Record share := Share { share_place : place; share_flows : list flow; share_count : Z }.
Record charge_proof := Charge { shares : list (list share); at_least : floor_proof }.

Inductive fault :=
| NamesUnknown
| NoPattern (position : Z) (tests : list (Z -> Z))
| Missing (i : Z)
| Surplus (i : Z)
| BeyondStock (proof : floor_proof)
| WrongCost (proof : charge_proof).

Section Charges.
  Variables (X : indexed_instance) (S : solution).
  Let I := plain X.

  Definition counted_uses : list (use * Z) := map (fun u => (u, times u)) (uses S).
  Definition well_formed : bool :=
    nonneg counted_uses && forallb (fun u => positive_counts (contents u)) (uses S).
  Definition provided : multiset := all_pieces contents counted_uses.

  Definition choices (offered : list place) (u : use) : list place :=
    match stated_place u with Some p => [p] | None => offered end.

  Definition offered : list place := filter (on_offer I) (places I).

  Definition might_fit (tests : list (Z -> Z)) (u : use) (p : place) : bool :=
    pattern_test X (fun order slots => passes_tests order slots (contents u) tests) p (contents u).

  (** A bound on [cost_scale] times the cost of any way to carry out the solution. *)
  Definition floor_of (F : floor_proof) : option Z :=
    let open := offered in
    if all2 (fun u l => forallb (fun p =>
         (inject_Z (least_paid l - toll_at (stock_tolls F) p) <=q
             cost_scale F * cost_of X p (contents u))
         || negb (might_fit (tests l) u p)) (choices open u)) (uses S) (leasts F)
    then option_map
      (Z.sub (sum (fun e => least_paid (snd e) * times (fst e)) (combine (uses S) (leasts F))))
                    (most_tolls (stock I) (stock_tolls F))
    else None.

  Definition allowed (u : use) (p : place) : bool :=
    match stated_place u with Some q => same_place p q | None => on_offer I p end.

  Definition shares_out (u : use) (parts : list share) : bool :=
    negb (is_nil parts) && (sum share_count parts =? times u) &&
      forallb (fun s => allowed u (share_place s)) parts.

  Definition fillings_of (u : use) (parts : list share) : list (filling * Z) :=
    map (fun s => (Filling (share_place s) (contents u) (share_flows s), share_count s)) parts.

  Definition fillings (all : list use) (parts : list (list share)) : list (filling * Z) :=
    flat_map (fun e => fillings_of (fst e) (snd e)) (combine all parts).

  Definition charge_of (C : charge_proof) : option Q :=
    let counts := fillings (uses S) (shares C) in
    let c := cost_of_plan X counts in
    let scale := cost_scale (at_least C) in
    match floor_of (at_least C) with
    | Some floor =>
        if well_formed && all2 shares_out (uses S) (shares C) && covers X 1 counts &&
           (0 <q scale) && (scale * c <=q inject_Z floor)
        then Some c else None
    | None => None
    end.

  Definition passing_cost (allow_surplus : bool) (C : charge_proof) : option Q :=
    match charge_of C with
    | Some c =>
        if negb (names_unknown S) && match stated_cost S with Some stated => stated =q c | None =>
          true end &&
           (allow_surplus || nonneg (minus (demands_of I) provided))
        then Some c else None
    | None => None
    end.

  Definition has_fault (allow_surplus : bool) (f : fault) : bool :=
    well_formed &&
    match f with
    | NamesUnknown => names_unknown S
    | NoPattern n tests =>
        match entry (uses S) n with
        | Some u => negb (existsb (might_fit tests u) (choices offered u))
        | None => false
        end
    | Missing i => match entry (items I) i with Some it => copies i provided <? demand it | None =>
        false end
    | Surplus i =>
        negb allow_surplus && match entry (items I) i with Some it => demand it <? copies i provided
          | None => false end
    | BeyondStock F => (cost_scale F =q 0) && match floor_of F with Some floor => 0 <? floor
        | None => false end
    | WrongCost C =>
        match charge_of C, stated_cost S with Some c, Some stated => negb (stated =q c) | _, _ =>
          false end
    end.
End Charges.

Section Sound.
  Variables (I : instance) (S : solution).
  Let X := indexed_of I.

  Lemma provided_counts i : well_formed S = true ->
    how_many (Z.eqb i) (flat_map (fun u => expand (contents u)) (one_by_one S)) =
      copies i (provided S).
  Proof.
    intros [N P]%andb_prop. apply count_all_pieces; auto.
    now intros e (u & <- & ?%(forallb_In _ _ _ P))%in_map_iff.
  Qed.

  Lemma among_choices u b tests : positive_counts (contents u) = true -> may_be I u b ->
    is_pattern I b ->
    In (fst b) (choices (offered X) u) /\ might_fit X tests u (fst b) = true.
  Proof.
    destruct b as [p pieces]. intros P [E Place] Pattern. simpl in E. subst.
    split; [|now apply pattern_passes].
    unfold choices. destruct (stated_place u); [now left|].
    apply filter_In. split; auto. eapply fits_in_places, Pattern.
  Qed.

  Lemma floor_sound F floor plan : well_formed S = true -> floor_of X S F = Some floor ->
    carries_out I S plan -> (inject_Z floor <= cost_scale F * plan_cost I plan)%Q.
  Proof.
    unfold floor_of. destruct (all2 _ _ _) eqn:Each; [apply all2_Forall2 in Each|easy].
    destruct (most_tolls _ _) as [paid|] eqn:T;
      intros [N P]%andb_prop [= <-] [May [Patterns _ Stock]].
    apply (most_tolls_sound _ plan fst) in T.
    2: { intros p n H%Stock. now rewrite how_many_sum, sum_map in H. }
    set (toll := fun b : bin => toll_at (stock_tolls F) (fst b)) in *.
    set (due := sum _ (combine _ _)).
    enough (inject_Z due <= cost_scale F * plan_cost I plan + inject_Z (sum toll plan))%Q.
    { rewrite Zle_Qle in T. unfold Z.sub. rewrite inject_Z_plus, inject_Z_opp. lra. }
    clear T Stock. subst due. unfold one_by_one, counted_uses, plan_cost in *.
    revert plan May Patterns N P.
    induction Each as [|u l us ls Here _ IH]; intros plan May Patterns N P.
    { inversion May. simpl. lra. }
    apply Forall2_app_inv_l in May as (first & later & First & Later & ->).
    apply andb_prop in N as [Times N]. apply andb_prop in P as [Positive P]. cbn [fst snd] in *.
    specialize (IH later Later (fun b h => Patterns b (in_or_app _ _ _ (or_intror h))) N P).
    cbn [combine sum fst snd]. rewrite total_app, sum_app, !inject_Z_plus.
    enough (inject_Z (least_paid l * times u) <=
        cost_scale F * total (cost I) first + inject_Z (sum toll first))%Q by lra.
    replace (least_paid l * times u) with (sum (fun _ => least_paid l) first).
    2: { rewrite (paired_eq (f := (fun _ => least_paid l)) First), sum_repeat, Z2Nat.id
           by (auto; lia). easy. }
    rewrite !total_of_sum, <- total_scale, <- total_add. apply total_le. intros b B.
    destruct (partner_left First B) as (u' & ->%repeat_spec & May).
    destruct (among_choices u b (tests l)) as [C%(forallb_In _ _ _ Here) Fit]; auto using in_or_app.
    cbv beta in C. rewrite Fit, orb_false_r in C. apply Qle_bool_iff in C.
    unfold X in C. rewrite (cost_of_spec I _ Positive), <- (proj1 May), <- surjective_pairing in C.
    unfold Z.sub in C. rewrite inject_Z_plus, inject_Z_opp in C. unfold toll. lra.
  Qed.

  Lemma allowed_may_be u s :
    allowed X u (share_place s) = true -> may_be I u (share_place s, expand (contents u)).
  Proof. unfold allowed, may_be. destruct (stated_place u); now rewrite ?same_place_eq. Qed.

  Lemma shares_carry_out all parts :
    all2 (shares_out X) all parts = true -> nonneg (fillings all parts) = true ->
    Forall2 (may_be I) (expand (map (fun u => (u, times u)) all)) (plan_of (fillings all parts)).
  Proof.
    intros H%all2_Forall2.
    induction H as [|u mine all parts [[_ Sum%Z.eqb_eq]%andb_prop Allowed]%andb_prop _ IH];
      [constructor|].
    unfold fillings, plan_of, nonneg, expand in *. cbn [combine map flat_map fst snd].
    rewrite forallb_app, flat_map_app, map_app. intros [N Later]%andb_prop. apply Forall2_app; auto.
    rewrite <- Sum. clear - Allowed N. induction mine as [|s mine IH]; [constructor|].
    apply andb_prop in Allowed as [A%allowed_may_be Allowed]. apply andb_prop in N as [Count N].
    assert (0 <= sum share_count mine).
    { apply sum_nonneg. intros x In_. apply Z.leb_le. apply (forallb_In _ _ _ N (in_map _ _ _ In_)).
      }
    cbn [sum fillings_of map flat_map fst snd] in *.
    rewrite Z2Nat.inj_add, repeat_app, map_app by lia.
    apply Forall2_app; auto. clear - A. induction (Z.to_nat _); simpl; auto.
  Qed.

  Theorem charge_sound C c : charge_of X S C = Some c -> well_formed S = true /\ charged I S c.
  Proof.
    unfold charge_of. destruct (floor_of _ _ _) as [floor|] eqn:F; [|easy].
    destruct (_ && _) eqn:H; intros [= <-].
    apply andb_prop in H
      as [[[[W Shares]%andb_prop Covers]%andb_prop Pos%Qlt_bool_iff]%andb_prop Tight%Qle_bool_iff].
    destruct (covers_sound _ _ _ Covers) as [Cover%cover_once Cost].
    apply andb_prop in Covers as [[[N Shown]%andb_prop _]%andb_prop _]. repeat split; auto.
    - clear - Shares Shown. apply all2_Forall2 in Shares.
      induction Shares as [|u mine ? ? H _ IH]; [easy|].
      unfold fillings in Shown. cbn [combine flat_map] in Shown. rewrite forallb_app in Shown.
      apply andb_prop in Shown as [First Later]. intros x [<-|]; auto.
      destruct mine as [|s]; [easy|].
      apply andb_prop in H as [_ [A%allowed_may_be _]%andb_prop].
      apply andb_prop in First as [?%is_shown_sound _]. eauto.
    - eexists. split; [split|exact Cost]; auto. now apply shares_carry_out.
    - intros plan L%(floor_sound _ _ _ W F). clear - L Pos Tight. nra.
  Qed.

  Theorem passing_sound surplus C c : passing_cost X S surplus C = Some c -> passes I S surplus c.
  Proof.
    unfold passing_cost. destruct (charge_of _ _ _) eqn:E; [apply charge_sound in E as [W E]|easy].
    destruct (_ && _) eqn:H; intros [= <-].
    apply andb_prop in H as [[?%negb_true_iff Stated]%andb_prop Exact].
    do 2 (split; auto). split.
    - intros stated Is. rewrite Is in Stated. now apply Qeq_bool_iff.
    - intros -> i it At. apply (weigh_nonneg (one_if i)) in Exact; auto using one_if_nonneg.
      change (plain X) with I in Exact. rewrite weigh_minus, (copies_demands _ _ _ At) in Exact.
      rewrite provided_counts; auto. lia.
  Qed.

  Theorem fault_sound surplus f c : has_fault X S surplus f = true -> ~ passes I S surplus c.
  Proof.
    intros [W H]%andb_prop ((Patterns & (plan & Plan & Cost) & Least) & Known & Stated & Exact).
    destruct f as [|n tests|i|i|F|C]; cbn [X indexed_of plain] in H; fold X in H.
    - congruence.
    - destruct (entry _ n) as [u|] eqn:E; [apply entry_In in E|easy].
      destruct (Patterns u E) as (b & ? & ?).
      rewrite (proj2 (existsb_exists _ _)) in H; [easy|]. exists (fst b). apply among_choices; auto.
      apply andb_prop in W as [_ P]. apply (forallb_In _ _ _ P E).
    - destruct (entry _ i) eqn:E; [|easy]. destruct Plan as [May Cover].
      apply (demands_met _ _ Cover) in E.
      rewrite <- provided_counts in H by easy. rewrite how_many_count in E, H.
      rewrite sum_flat_map in E. rewrite sum_flat_map in H.
      rewrite (paired_eq (f := (fun u => count i (expand (contents u)))) May) in E; [lia|].
      now intros u b [-> _].
    - destruct surplus; [easy|]. destruct (entry _ i) eqn:E; [|easy]. apply Exact in E; auto.
      rewrite provided_counts in E by easy. lia.
    - destruct (floor_of _ _ _) as [floor|] eqn:E; apply andb_prop in H as [Zero%Qeq_bool_iff H];
        [|easy].
      apply (floor_sound _ _ plan) in E; auto. apply Z.ltb_lt in H. rewrite Zlt_Qlt in H.
      rewrite Zero in E. change (inject_Z 0) with 0%Q in H. lra.
    - destruct (charge_of _ _ _) as [c'|] eqn:E; [|easy].
      destruct (stated_cost S) as [stated|]; [|easy].
      apply charge_sound in E as (_ & _ & (plan' & Plan'%Least & Cost') & Least').
      apply Least' in Plan. specialize (Stated _ eq_refl).
      rewrite (proj2 (Qeq_bool_iff _ _)) in H; [easy|lra].
  Qed.
End Sound.
