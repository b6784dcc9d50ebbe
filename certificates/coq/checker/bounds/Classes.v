(** Counting bins by class, and listing the patterns that such a count leaves possible.
    The rules dual and list are the cases in which the count has no rows. *)

From Checker Require Export Shapes Programs.

(** [stocked] has, for some classes, the one place whose stock limits them. *)
Record classes := Classes { class_count : Z; class_cost : Z -> Z; stocked : list (Z * place) }.

Record listing := Listing {
  priced_by : combination; slack : Z; kept : Z -> bool; over_patterns : steps Empty_set }.

(** The order of the columns in a certificate: by pattern, then by class. *)
Fixpoint pattern_before (p q : multiset) (tie : bool) : bool :=
  match p, q with
  | [], [] => tie
  | [], _ => true
  | _, [] => false
  | (s, m) :: p, (t, n) :: q =>
      if s =? t then if m =? n then pattern_before p q tie else m <? n else s <? t
  end.

Definition column_before (a b : column) : bool :=
  pattern_before (content (fst a)) (content (fst b)) (number (fst a) <=? number (fst b)).

Fixpoint renumber (n : Z) (cols : list column) : list column :=
  match cols with
  | [] => []
  | (v, entries) :: rest => (Var n (charge v) (content v), entries) :: renumber (n + 1) rest
  end.

Lemma renumber_keeps cols v entries : In (v, entries) cols ->
  forall n, exists k, In (Var k (charge v) (content v), entries) (renumber n cols).
Proof.
  induction cols as [|[v' e'] rest IH]; [easy|]. intros [[= -> ->]|H] n; simpl; eauto.
  destruct (IH H (n + 1)). eauto.
Qed.

Section Classes.
  Variables (M : model) (K : classes) (d : multiset) (budget : Z).

  (** * Each bin in the first shape that will do *)

  Definition may_move (from to : shape) : bool :=
    (0 <=? rank to) && (rank to <? rank from) && (price to <=? price from) &&
    match supply M (spot to) with None => true | Some _ => false end.

  Definition would_hold (s : shape) (m : multiset) : bool :=
    forallb (fun l => weigh (weight l) m <=? room l) (limits s) &&
      forallb (fun e => admits s (fst e)) m.

  Definition misplaced (s : shape) (m : multiset) : bool :=
    is_nil m || existsb (fun to => may_move s to && would_hold to m) (shapes M).

  Definition holds_list (s : shape) (pieces : list Z) : bool :=
    forallb (admits s) pieces && forallb (fun l => sum (weight l) pieces <=? room l) (limits s).

  Lemma holds_list_spec s pieces : holds_list s pieces = true <-> holds s pieces.
  Proof.
    unfold holds_list, holds, obeys. rewrite andb_true_iff, !forallb_forall.
    now setoid_rewrite Z.leb_le.
  Qed.

  Definition in_its_place (b : packed) : Prop :=
    forall m, denotes m (snd b) -> misplaced (fst b) m = false.

  Lemma find_its_place pieces s : pieces <> [] -> In s (shapes M) -> holds s pieces ->
    exists to, In to (shapes M) /\ holds to pieces /\ in_its_place (to, pieces) /\
      price to <= price s /\ (to = s \/ supply M (spot to) = None).
  Proof.
    intros Full. induction s
      as [s IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ (fun s => Z.to_nat (rank s)))).
    intros S H. destruct
      (existsb (fun to => may_move s to && holds_list to pieces) (shapes M)) eqn:E.
    - apply existsb_exists in E as (next & N & [[? Free]%andb_prop Held%holds_list_spec]%andb_prop).
      destruct (IH next) as (to & ? & ? & ? & ? & Same); auto. { unfold Wf_nat.ltof. lia. }
      exists to. repeat (split; auto; try lia). right. destruct Same as [->|]; auto.
      now destruct (supply M (spot next)).
    - exists s. repeat (split; auto; try lia). intros m D. apply not_true_is_false.
      intros [Empty|(to & T & [Move [O A]%andb_prop]%andb_prop)%existsb_exists]%orb_prop.
      + destruct m, pieces as [|t]; try easy. apply (denotes_in _ _ t D). now left.
      + rewrite (proj2 (existsb_exists _ _)) in E; [easy|]. exists to. simpl in *. rewrite Move.
        split; auto. apply holds_list_spec. split.
        * intros t (e & <- & I)%(denotes_in _ _ _ D)%in_map_iff. apply (forallb_In _ _ _ A I).
        * intros l L%(forallb_In _ _ _ O). rewrite D. lia.
  Qed.

  Lemma tidy_cover : nonneg d = true -> attainable M d budget ->
    exists bins, packing M budget bins /\ exactly d bins /\ forall b, In b bins -> in_its_place b.
  Proof.
    intros D (bins & [H A S] & E & Full)%trimmed; auto.
    destruct (choose_each (fun b b' : packed =>
      snd b' = snd b /\ (In (fst b') (shapes M) /\ holds (fst b') (snd b')) /\ in_its_place b' /\
      price (fst b') <= price (fst b) /\ (fst b' = fst b \/ supply M (spot (fst b')) = None)) bins)
        as [moved F].
    { intros b B. destruct (H b B). destruct (find_its_place (snd b) (fst b)) as (to & ?); auto.
      exists (to, snd b). simpl. tauto. }
    exists moved. split; [split|split].
    - intros b' (b & ?)%(partner_left F). tauto.
    - eapply Z.le_trans; [|exact A]. apply (paired_le F). simpl. tauto.
    - intros p n L. eapply Z.le_trans; [|exact (S p n L)]. apply (paired_le F).
      intros b b' (_ & _ & _ & _ & [->|Free]); [reflexivity|]. unfold at_place at 1.
      destruct (same_place p _) eqn:Same;
        [apply same_place_eq in Same; congruence|apply at_place_nonneg].
    - intros f. rewrite <- E. apply (paired_eq F). now intros b b' [-> _].
    - intros b' (b & ?)%(partner_left F). tauto.
  Qed.

  (** * The program over the classes *)

  Definition class_variable (k : Z) : variable := Var k (class_cost K k) [(k, 1)].

  Definition classes_fit : bool :=
    forallb (fun s => (0 <=? class s) && (class s <? class_count K) &&
        (class_cost K (class s) <=? price s))
            (shapes M).

  (** The row that limits class k has the number k. *)
  Definition add_stock_row (limited : Z * place) (P : program) : program :=
    let (k, p) := limited in
    match supply M p with
    | Some n => if forallb (fun s => negb (k =? class s) || same_place p (spot s)) (shapes M)
                then add_row k (fun col => - one_if k (number (fst col))) (- n) P else P
    | None => P
    end.

  Definition class_program : program :=
    fold_right add_stock_row
      (Program (map (fun v => (v, [])) (map class_variable (range (class_count K)))) [])
        (stocked K).

  Definition are_worths (c : combination) : bool :=
    forallb (fun s => let most := worths c (class s) in
       worth_at_most s (values c) d most ||
       forallb (misplaced s) (candidates s (values c) d (most + 1))) (shapes M).

  Definition by_worths (c : combination) : option inequality :=
    if are_worths c then Some (worths c, weigh (values c) d) else None.

  (** * The program over the patterns *)

  Definition by_values (c : combination) : option inequality := Some (values c, weigh (values c) d).

  Definition patterns_of_class (L : listing) (col : column) : list column :=
    let c := priced_by L in
    let k := number (fst col) in
    let need := scale c * charge (fst col) - weigh (multiplier c) (snd col) - slack L in
    let entries := only (kept L) (snd col) in
    flat_map (fun s =>
      if class s =? k then
        map (fun m => (Var k (charge (fst col)) (normal m), entries))
            (filter (fun m => negb (misplaced s m)) (candidates s (values c) d need))
      else []) (shapes M).

  Definition pattern_program (L : listing) (P : program) : program :=
    Program (renumber 0 (sort column_before (flat_map (patterns_of_class L) (columns P))))
            (only (kept L) (sides P)).

  Definition listing_refutes (P : program) (L : listing) : bool :=
    let c := priced_by L in
    (0 <=? scale c) &&
    (scale c * budget - (weigh (values c) d + weigh (multiplier c) (sides P)) <=? slack L) &&
    forallb (fun col => coefficient (worths c) c col <=? scale c * charge (fst col)) (columns P) &&
    are_worths c &&
    refutes by_values (fun _ _ => false) budget (pattern_program L P) (over_patterns L).

  Definition count_refutes (s : steps listing) : bool :=
    nonneg d && classes_fit && refutes by_worths listing_refutes budget class_program s.

  Section Cover.
    Variable bins : list packed.
    Hypothesis Packed : packing M budget bins.
    Hypothesis Exact : exactly d bins.
    Hypothesis Tidy : forall b, In b bins -> in_its_place b.
    Hypothesis Fit : classes_fit = true.

    Let var (b : packed) := class_variable (class (fst b)).

    Lemma classes_affordable : sum (fun b => charge (var b)) bins <= budget.
    Proof.
      eapply Z.le_trans; [apply sum_le|exact (Shapes.affordable _ _ _ Packed)].
      intros b [S%(forallb_In _ _ _ Fit) _]%(all_held _ _ _ Packed). simpl. lia.
    Qed.

    Lemma class_program_solved : exists entries, solved_by bins var class_program entries.
    Proof.
      unfold class_program.
      induction (stocked K) as [|[k p] rest [entries IH]]; cbn [fold_right add_stock_row].
      - eexists. apply no_rows_solved.
        intros b [S%(forallb_In _ _ _ Fit) _]%(all_held _ _ _ Packed).
        apply (in_map class_variable), in_range. lia.
      - destruct (supply M p) as [n|] eqn:N; eauto. destruct (forallb _ _) eqn:Own; eauto.
        eapply add_row_solved; eauto. rewrite sum_opp, <- Z.opp_le_mono.
        eapply Z.le_trans; [apply sum_le|exact (supplied _ _ _ Packed _ _ N)].
        intros b [S%(forallb_In _ _ _ Own) _]%(all_held _ _ _ Packed). simpl.
        unfold one_if, at_place.
        now destruct (k =? _), (same_place _ _).
    Qed.

    Lemma worths_bound c b :
      are_worths c = true -> In b bins -> sum (values c) (snd b) <= worths c (class (fst b)).
    Proof.
      intros H B. pose proof (exactly_within _ _ _ Exact B) as W.
      destruct (all_held _ _ _ Packed _ B) as [[S|S]%(forallb_In _ _ _ H)%orb_prop Held].
      - eapply worth_at_most_sound; eauto.
      - apply Z.nlt_ge. intros More.
        edestruct (candidates_complete (fst b) (values c) d) as (m & I & D); eauto.
        2: apply (forallb_In _ _ _ S) in I; now rewrite (Tidy b B m D) in I. lia.
    Qed.

    Lemma listing_sound P L entries : listing_refutes P L = true -> ~ solved_by bins var P entries.
    Proof.
      unfold listing_refutes. set (c := priced_by L).
      intros [[[H Costs]%andb_prop Worths]%andb_prop Refuted]%andb_prop [Cols Rows].
      destruct (choose_each (fun b (col : column) =>
        In col (columns (pattern_program L P)) /\ charge (fst col) = charge (var b) /\
        denotes (content (fst col)) (snd b) /\ snd col = only (kept L) (entries b)) bins)
          as [cols F].
      { intros b B. destruct (all_held _ _ _ Packed _ B) as [S Held].
        destruct (candidates_complete (fst b) (values c) d
          (scale c * charge (var b) - weigh (multiplier c) (entries b) - slack L) (snd b))
          as (m & I & D); eauto using exactly_within.
        - apply (reduced_cost_within_slack bins
            (fun b => scale c * charge (var b) - weigh (multiplier c) (entries b))
            (fun b => sum (values c) (snd b))); auto.
          + intros x X. pose proof (worths_bound c x Worths X).
            apply Cols, (forallb_In _ _ _ Costs) in X. unfold coefficient in X. simpl in *. lia.
          + rewrite sum_sub, sum_scale. pose proof (Exact (values c)) as E. unfold over_pieces in E.
            pose proof classes_affordable as A.
            pose proof (Rows (multiplier c) (fun _ => Z.le_max_l _ _)) as R.
            clear - H E A R. nia.
        - edestruct (renumber_keeps
              (sort column_before (flat_map (patterns_of_class L) (columns P)))
                       (Var (class (fst b)) (charge (var b)) (normal m))) as [k Col].
          2: { eexists. split; [exact Col|]. repeat split. intros f. simpl.
               now rewrite weigh_normal. }
          rewrite sort_perm. apply in_flat_map. exists (var b, entries b). split; auto.
          apply in_flat_map. exists (fst b). split; auto. simpl. rewrite Z.eqb_refl.
          apply in_map_iff. exists m. split; auto. apply filter_In. now rewrite (Tidy b B m D). }
      refine (refutes_sound by_values _ budget cols fst _ _ _ _ _ snd Refuted _); [|easy| |split].
      - intros c' f side [= <- <-]. rewrite <- Exact. apply Z.eq_le_incl. symmetry.
        apply (paired_eq F). intros b col (_ & _ & D & _). now rewrite D.
      - eapply Z.le_trans; [|apply classes_affordable]. apply (paired_le F). lia.
      - intros [v e] (b & ?)%(partner_left F). tauto.
      - intros mu Mu. cbn [pattern_program sides]. rewrite weigh_only.
        rewrite (paired_eq (f :=
            fun b => weigh (fun row => if kept L row then mu row else 0) (entries b)) F);
          [apply Rows|].
        + intros row. now destruct (kept L row).
        + intros b col (_ & _ & _ & ->). apply weigh_only.
    Qed.
  End Cover.

  Theorem count_sound s : count_refutes s = true -> ~ attainable M d budget.
  Proof.
    intros [[D Fit]%andb_prop H]%andb_prop (bins & P & E & T)%tidy_cover; auto.
    destruct (class_program_solved bins P Fit) as [entries S].
    revert H S. apply refutes_sound.
    - unfold by_worths. intros c f side. destruct (are_worths c) eqn:W; intros [= <- <-].
      rewrite <- E. apply sum_le. intros b B. pose proof (worths_bound bins P E T c b W B). simpl.
      lia.
    - intros. eapply listing_sound; eauto.
    - now apply classes_affordable.
  Qed.
End Classes.
