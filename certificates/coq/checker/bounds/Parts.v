(** From the user's items to shapes, one material at a time.

    The translator says which items are one type and gives the shapes in whole numbers. The checker
    confirms that each shape admits all that its outline does, at no higher cost. *)

From Checker Require Export Kinds Trees.
Open Scope Z_scope.

(** [magnification] turns a measure into whole numbers, by the shape's rank and the measure's
    number. *)
Record part := Part {
  part_material : option string; levels : list Q; type_of : Z -> Z;
  cost_unit : Q; magnification : Z -> Z -> Q; part_shapes : list shape; limited : place -> bool;
  part_classes : classes }.

Section Part.
  Variables (I : instance) (P : part).

  Definition own_items : list (Z * item) :=
    filter (fun e => same_material (material (snd e)) (part_material P)) (numbered (items I)).

  Definition part_demands : multiset :=
    normal (map (fun e => (type_of P (fst e), demand (snd e))) own_items).

  Definition part_model : model := Model (part_shapes P) (stock I).

  (** A proof tree heeds only the stocks that it counts. *)
  Definition tree_model : model :=
    Model (part_shapes P) (fun p => if limited P p then stock I p else None).

  Definition part_refutes (budget : Z) (t : tree) : bool :=
    tree_refutes tree_model (part_classes P) part_demands budget t.

  Lemma part_refutes_sound budget t :
    part_refutes budget t = true -> ~ attainable part_model part_demands budget.
  Proof.
    intros H (bins & [Held Cheap Stock] & D). apply (tree_sound _ _ _ _ _ H).
    exists bins. split; [split|]; auto. simpl. intros p n.
    destruct (limited P p); [apply Stock|easy].
  Qed.

  Definition limit_relaxes (own : list (Z * item)) (s : shape) (numbered_measure : Z * gauge) (l :
      limit) : bool :=
    let '(axis, (f, most)) := numbered_measure in
    let times := magnification P (rank s) axis in
    (0 <=q times) && (times * most <q inject_Z (room l + 1)) &&
    forallb (fun e => inject_Z (weight l (type_of P (fst e))) <=q times * f (snd e)) own.

  Definition shape_relaxes (own : list (Z * item)) (o : outline) (s : shape) : bool :=
    same_place (spot s) (outline_place o) &&
    (cost_unit P * inject_Z (price s) <=q outline_cost o) &&
    forallb (fun e => negb (accepts o (snd e)) || admits s (type_of P (fst e))) own &&
    all2 (limit_relaxes own s) (numbered (measures o)) (limits s).

  Definition is_relaxation : bool :=
    let own := own_items in
    (0 <q cost_unit P) && forallb (fun e => has_level I (levels P) (snd e)) own &&
    all2 (shape_relaxes own) (outlines I (part_material P) (levels P)) (part_shapes P).

  Definition in_part (b : bin) : bool :=
    match snd b with i :: _ => same_material (material (item_at I i)) (part_material P) | [] =>
      false end.

  Definition part_cost (plan : list bin) : Q := total (cost I) (filter in_part plan).

  Lemma pieces_are_own b i : is_pattern I b -> in_part b = true -> In i (snd b) ->
    In (i, item_at I i) own_items.
  Proof.
    unfold in_part. intros (Known & Same & _) H In_. apply filter_In. split.
    - apply in_numbered. specialize (Known i In_). unfold item_at, entry_or.
      now destruct (entry _ i).
    - destruct (snd b) as [|j]; [easy|]. simpl. now rewrite (Same i j In_ (in_eq _ _)).
  Qed.

  Lemma weigh_part_demands f :
    weigh f part_demands = sum (fun e => f (type_of P (fst e)) * demand (snd e)) own_items.
  Proof. unfold part_demands. now rewrite weigh_normal, weigh_sum, sum_map. Qed.

  Definition stands_for (b : bin) (p : packed) : Prop :=
    snd p = map (type_of P) (snd b) /\ spot (fst p) = fst b /\
    (cost_unit P * inject_Z (price (fst p)) <= cost I b)%Q /\
    In (fst p) (part_shapes P) /\ holds (fst p) (snd p).

  Hypothesis Relaxed : is_relaxation = true.

  Lemma unit_positive : (0 < cost_unit P)%Q.
  Proof. unfold is_relaxation in Relaxed. now rational_checks. Qed.

  Lemma bin_has_shape b :
    is_pattern I b -> in_part b = true -> (forall n, stock I (fst b) = Some n -> 0 < n) ->
    exists p, stands_for b p.
  Proof.
    intros Pattern Mine Stock. pose proof (fun i => pieces_are_own b i Pattern Mine) as Own.
    apply andb_prop in Relaxed as [[_ Levels]%andb_prop Shapes%all2_Forall2].
    destruct (pattern_has_outline I (part_material P) (levels P) b)
      as (o & O & Place & Cost & Accepted & Measured); auto.
    { apply Pattern. } { unfold in_part in Mine. now destruct (snd b). }
    { intros i H%Own. split; [|apply (forallb_In _ _ _ Levels H)].
      now apply filter_In in H as [_ H%same_material_eq]. }
    destruct (partner_right Shapes O) as (s & S & R).
    apply andb_prop in R as [[R Admits]%andb_prop Limits%all2_Forall2].
    apply andb_prop in R as [Spot%same_place_eq Price%Qle_bool_iff].
    exists (s, map (type_of P) (snd b)). repeat split; simpl; auto; [congruence|lra| |].
    - intros t (i & <- & H)%in_map_iff. pose proof (forallb_In _ _ _ Admits (Own i H)) as A.
      simpl in A. now rewrite Accepted in A.
    - intros l ([axis [f most]] & M & [L Each]%andb_prop)%(partner_left Limits).
      apply in_numbered, entry_In in M.
      rewrite Forall_forall in Measured. apply Measured in M. unfold measures_up in M. simpl in M.
      apply Z.lt_succ_r. rewrite Zlt_Qlt, sum_map, total_of_sum, <- Z.add_1_r.
      eapply Qle_lt_trans;
        [apply total_le with (g := fun i => (magnification P (rank s) axis * f (item_at I i))%Q)|].
      + now intros i ?%Own%(forallb_In _ _ _ Each)%Qle_bool_iff.
      + rewrite total_scale. clear - L M. rational_checks. nra.
  Qed.

  Lemma plan_has_packing n plan : 0 < n -> covers_times I n plan ->
    exists bins, Forall2 stands_for (filter in_part plan) bins /\
      (forall p u, supply part_model p = Some u ->
          over_shapes (fun s => at_place p (spot s)) bins <= n * u) /\
      (forall f, (forall t, 0 <= f t) -> n * weigh f part_demands <= over_pieces f bins) /\
      (cost_unit P * inject_Z (over_shapes price bins) <= part_cost plan)%Q.
  Proof.
    intros N [Patterns Demands Stock].
    assert (S : forall p u, stock I p = Some u ->
        sum (fun b : bin => at_place p (fst b)) plan <= n * u).
    { intros p u H%Stock. now rewrite how_many_sum, sum_map in H. }
    destruct (choose_each stands_for (filter in_part plan)) as [bins F].
    { intros b [B Mine]%filter_In. apply bin_has_shape; auto. intros u U%S.
      apply (term_le_sum (fun x : bin => at_place (fst b) (fst x))) in
        B; auto using at_place_nonneg.
      unfold at_place at 1 in B. rewrite (proj2 (same_place_eq _ _) eq_refl) in B. simpl in B. nia.
      }
    exists bins. repeat split; auto.
    - simpl. intros p u. intros U%S. eapply Z.le_trans; [|exact U].
      eapply Z.le_trans; [|apply (sum_filter_le _ in_part); auto using at_place_nonneg].
      apply (paired_le F). now intros b x (_ & -> & _).
    - intros f Pos. rewrite weigh_part_demands. unfold over_pieces.
      rewrite (paired_eq (f := (fun b => sum (fun i => f (type_of P i)) (snd b))) F)
        by (intros b x [-> _]; apply sum_map).
      rewrite <- sum_flat_map. apply (demands_are_worth_less (fun i => f (type_of P i))); auto.
      { apply NoDup_keys_filter, numbered_NoDup. }
      intros i it [E%in_numbered Mine]%filter_In. eapply Z.le_trans; [apply (Demands _ _ E)|].
      rewrite how_many_count, !sum_flat_map, sum_filter. apply sum_le.
      intros b (_ & Same & _)%Patterns.
      destruct (in_part b) eqn:Other; [reflexivity|]. apply Z.nlt_ge. intros Has%count_positive.
      unfold in_part in Other. destruct (snd b) as [|j]; [easy|].
      rewrite (Same j i (in_eq _ _) Has), (item_at_entry _ _ _ E) in Other. simpl in Mine.
      congruence.
    - unfold over_shapes. rewrite total_of_sum, <- total_scale. apply (paired_total_le F).
      intros b x H. apply H.
  Qed.

  (** A cover gives a packing, whose prices are those of some shapes. *)
  Lemma cover_is_attainable plan : is_cover I plan ->
    exists paid, incl paid (map price (part_shapes P)) /\
      (cost_unit P * inject_Z (sum (fun c => c) paid) <= part_cost plan)%Q /\
      forall budget, sum (fun c => c) paid <= budget -> attainable part_model part_demands budget.
  Proof.
    intros (bins & F & S & D & C)%cover_once%plan_has_packing; [|lia].
    exists (map (fun b => price (fst b)) bins). rewrite sum_map. repeat split; auto.
    - intros c (p & <- & (b & _ & H)%(partner_left F))%in_map_iff. apply in_map, H.
    - intros budget B. exists bins. split; [split; auto|].
      + intros p (b & _ & H)%(partner_left F). apply H.
      + intros p u ?%S. lia.
      + intros t. specialize (D _ (one_if_nonneg t)). lia.
  Qed.

  Lemma capped_is_within b :
    (forall it, In it (items I) -> 0 <= demand it) -> is_pattern I b -> in_part b = true ->
    capped I b ->
    within part_demands (map (type_of P) (snd b)).
  Proof.
    intros Nonneg Pattern Mine Capped t.
    pose proof (fun i => pieces_are_own b i Pattern Mine) as Own.
    assert (C : forall i, In i (snd b) -> count i (snd b) <= demand (item_at I i)).
    { intros i H. rewrite <- how_many_count. apply andb_prop in Relaxed as [[_ L]%andb_prop _].
      pose proof (forallb_In _ _ _ L (Own i H)) as Packs. unfold has_level, capped in *.
      destruct (kind I); auto; discriminate. }
    apply Z.max_le_iff. right. rewrite weigh_part_demands, sum_map.
    set (f := fun i => one_if t (type_of P i)).
    transitivity (sum (fun x => sum (fun e => f (fst e) * one_if (fst e) x) own_items) (snd b)).
    - apply sum_le. intros i H%Own. eapply Z.le_trans; [|apply term_le_sum; [|exact H]]; simpl.
      + rewrite one_if_same. lia.
      + intros. apply Z.mul_nonneg_nonneg; apply one_if_nonneg.
    - rewrite sum_swap. apply sum_le. intros [i it] [E%in_numbered _]%filter_In. rewrite sum_scale.
      apply Z.mul_le_mono_nonneg_l; [apply one_if_nonneg|]. simpl. specialize (C i).
      rewrite count_positive, (item_at_entry _ _ _ E) in C. apply entry_In, Nonneg in E. lia.
  Qed.
End Part.

(** * Materials share no bin, so their bounds add up *)

Fixpoint distinct_materials (parts : list part) : bool :=
  match parts with
  | [] => true
  | P :: rest =>
      negb (existsb (fun R => same_material (part_material R) (part_material P)) rest) &&
      distinct_materials rest
  end.

Lemma parts_add_up I parts plan : costs_nonneg I = true -> distinct_materials parts = true ->
  (total (fun P => part_cost I P plan) parts <= plan_cost I plan)%Q.
Proof.
  intros C D. pose proof (fun b => cost_nonneg I b C) as N.
  apply Qle_trans with
    (total (fun b => if existsb (fun P => in_part I P b) parts then cost I b else 0%Q) plan).
  2: { apply total_le. intros b _. destruct (existsb _ _); auto. lra. }
  induction parts as [|P rest IH]; [apply total_nonneg; simpl; intros; lra|].
  apply andb_prop in D as [New D%IH]. eapply Qle_trans; [apply Qplus_le_r, D|].
  unfold part_cost. rewrite total_filter, <- total_add. apply total_le. intros b _. simpl.
  destruct (in_part I P b) eqn:Mine; simpl; [|lra].
  destruct (existsb (fun P => in_part I P b) rest) eqn:Other; [|lra].
  apply existsb_exists in Other as (R & ? & Theirs).
  rewrite (proj2 (existsb_exists _ _)) in New; [easy|].
  exists R. split; auto. unfold in_part in *. destruct (snd b); [easy|].
  rewrite same_material_eq in *. congruence.
Qed.
