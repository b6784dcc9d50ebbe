(** Deciding whether a multiset is a pattern, and what it costs, without writing it out. *)

From Checker Require Export Generators.
Open Scope Z_scope.

(** * Domination, shown by a flow and refuted by Hall's condition *)

(** [amount] slots of item [from] each take a piece of the item at the end of [path]. *)
Record flow := Flow { from : Z; path : list Z; amount : Z }.

Fixpoint descends (order : list (Z * Z)) (i : Z) (path : list Z) : bool :=
  match path with
  | [] => true
  | j :: rest => existsb (fun e => (fst e =? i) && (snd e =? j)) order && descends order j rest
  end.

Definition path_end (i : Z) (path : list Z) : Z := fold_left (fun _ j => j) path i.

Lemma descends_takes order path :
  forall i, descends order i path = true -> takes order i (path_end i path).
Proof.
  induction path as [|j rest IH]; intros i; [intros; apply rt_refl|].
  intros [([a b] & E & [<-%Z.eqb_eq <-%Z.eqb_eq]%andb_prop)%existsb_exists T%IH]%andb_prop.
  eapply rt_trans; [apply rt_step, E|exact T].
Qed.

Definition flows_into (order : list (Z * Z)) (slots m : multiset) (flows : list flow) : bool :=
  nonneg slots && forallb (fun f => (0 <=? amount f) && descends order (from f) (path f)) flows &&
  same_multiset m (map (fun f => (path_end (from f) (path f), amount f)) flows) &&
  nonneg (minus slots (map (fun f => (from f, amount f)) flows)).

Lemma flows_dominate order slots m flows :
  nonneg m = true -> flows_into order slots m flows = true ->
    dominates order (expand slots) (expand m).
Proof.
  intros N [[[S Each]%andb_prop Same]%andb_prop Spare]%andb_prop.
  set (filled := map (fun f => ((from f, path_end (from f) (path f)), amount f)) flows).
  assert (F : nonneg filled = true).
  { apply forallb_forall. now intros e (f & <- & []%(forallb_In _ _ _ Each)%andb_prop)%in_map_iff. }
  exists (expand filled), (expand (minus slots (map (fun f => (from f, amount f)) flows))).
  repeat split.
  - apply same_counts_perm. intros t. rewrite sum_app, sum_map, !sum_expand, weigh_minus by easy.
    unfold filled. rewrite !weigh_sum, !sum_map. simpl. lia.
  - apply same_counts_perm. intros t.
    rewrite sum_map, !sum_expand, (same_multiset_weigh _ _ _ Same) by easy.
    unfold filled. now rewrite !weigh_sum, !sum_map.
  - intros slot piece
      (n & (f & [= <- <- _] & [_ D]%(forallb_In _ _ _ Each)%andb_prop)%in_map_iff & _)%in_expand.
    now apply descends_takes.
Qed.

(** Under none of the [tests] are the pieces worth more than the slots. *)
Definition passes_tests (order : list (Z * Z)) (slots m : multiset) (tests : list (Z -> Z)) :
  bool :=
  negb (existsb (fun v => (weigh (not_below_zero v) slots <? weigh (not_below_zero v) m)
                          && nonneg slots && monotone order v) tests).

Lemma dominated_passes_tests order slots m tests :
  nonneg m = true -> dominates order (expand slots) (expand m) ->
    passes_tests order slots m tests = true.
Proof.
  intros N D. apply negb_true_iff, not_true_is_false.
  intros (v & _ & [[More S]%andb_prop M]%andb_prop)%existsb_exists.
  apply (slots_are_worth_more _ _ _ _ M) in D. rewrite !sum_expand in D by easy. lia.
Qed.

(** * An instance, with its lists indexed *)

Record indexed_instance := Indexed {
  plain : instance; item_table : table item; generator_table : table generator }.

Definition indexed_of (I : instance) : indexed_instance :=
  Indexed I (table_of (items I)) (table_of match kind I with Generators _ g => g | _ => [] end).

Section Decide.
  Variable X : indexed_instance.
  Let I := plain X.

  Definition look_up (i : Z) : item := match fetch (item_table X) i with Some it => it | None =>
    no_item end.
  Definition pieces_in (m : multiset) : Z := weigh (fun _ => 1) m.
  Definition load_of (m : multiset) : Q := qweigh (fun i => size (look_up i)) m.
  Definition all_types (test : Z -> bool) (m : multiset) : bool :=
    forallb (fun e => test (fst e)) m.

  Definition cuts (C : Q) (m : multiset) : bool :=
    load_of m + (inject_Z (pieces_in m) - 1) * kerf I <=q C - trim I.

  Variable dominated : list (Z * Z) -> multiset -> bool.

  Definition fits_test (at_ : place) (m : multiset) : bool :=
    match kind I, at_ with
    | BinPacking C _, Bin k | ConcaveCost C _, Bin k | Rejection C _, Bin k
        | TrainDelivery C, Bin k =>
        (k =? 0) && cuts C m
    | Cardinality C most _, Bin k => (k =? 0) && (cuts C m && (pieces_in m <=? most))
    | OpenEnd C, Bin k => let load :=
        load_of m in (k =? 0) && all_types (fun i => load - size (look_up i) <=q C) m
    | VariableSized bins, Bin k =>
        match entry bins k with
        | Some b => cuts (bin_capacity b) m &&
            (same_material (bin_material b) None ||
             all_types (fun i => same_material (material (look_up i)) (bin_material b)) m)
        | None => false
        end
    | VectorPacking capacities, Bin k =>
        (k =? 0) &&
        forallb (fun e => qweigh (fun i => entry_or 0%Q (sizes (look_up i)) (fst e)) m <=q snd e)
          (numbered capacities)
    | Generators order _, Bin k =>
        match fetch (generator_table X) k with Some g => dominated order (slots g) | None =>
          false end
    | Rejection _ _, Rejected => pieces_in m =? 1
    | _, Rejected => false
    end.

  Definition one_known_material (m : multiset) : bool :=
    let first := material (look_up (fst (hd (0, 0) m))) in
    all_types (fun i => match fetch (item_table X) i with
                        | Some it => same_material (material it) first | None => false end) m.

  Definition pattern_test (at_ : place) (m : multiset) : bool :=
    fits_test at_ m && one_known_material m.

  Definition cost_of (at_ : place) (m : multiset) : Q :=
    match kind I, at_ with
    | _, Rejected => qweigh (fun i => reject_cost (look_up i)) m
    | ConcaveCost _ costs, _ => entry_or 0%Q (0%Q :: costs) (Z.min (pieces_in m) (len costs))
    | VariableSized bins, Bin k => entry_or 0%Q (map bin_cost bins) k
    | Rejection _ c, _ => c
    | TrainDelivery _, _ => fold_right Qmax 0%Q (map (fun i => position (look_up i)) (map fst m))
    | Generators _ _, Bin k => match fetch (generator_table X) k with Some g => generator_cost g
        | None => 0%Q end
    | _, _ => 1%Q
    end.
End Decide.

Section Correct.
  Variables (I : instance) (m : multiset).
  Hypothesis Positive : positive_counts m = true.
  Let X := indexed_of I.
  Let Nonneg := positive_nonneg m Positive.

  Lemma look_up_item i : look_up X i = item_at I i.
  Proof. unfold look_up. cbn [X indexed_of item_table]. now rewrite fetch_table_of. Qed.

  Lemma pieces_in_len : pieces_in m = len (expand m).
  Proof. now rewrite len_sum, sum_expand. Qed.

  Lemma qweigh_total (f : item -> Q) :
    (qweigh (fun i => f (look_up X i)) m == total (fun i => f (item_at I i)) (expand m))%Q.
  Proof. symmetry. apply total_expand; auto. intros. now rewrite look_up_item. Qed.

  Lemma all_types_spec test : all_types test m = true <-> forall i, In i (expand m) ->
    test i = true.
  Proof.
    unfold all_types. rewrite forallb_forall.
    setoid_rewrite (fun i => in_expand_positive i m Positive).
    split; [now intros H i (e & <- & ?%H)%in_map_iff|auto using in_map].
  Qed.

  Lemma cuts_spec C : cuts X C m = true <-> cut_from I C (expand m).
  Proof. unfold cuts, load_of. now rewrite Qle_bool_iff, qweigh_total, pieces_in_len. Qed.

  Lemma fits_test_spec dominated at_ :
    (forall order generators k g, kind I = Generators order generators -> at_ = Bin k ->
        entry generators k = Some g ->
       dominated order (slots g) = true <-> dominates order (expand (slots g)) (expand m)) ->
    fits_test X dominated at_ m = true <-> fits I at_ (expand m).
  Proof.
    unfold fits_test, fits. cbn [X indexed_of plain generator_table]. fold X. intros D.
    destruct (kind I) as [| | | |bins| | | |order generators], at_ as [k|];
      rewrite ?andb_true_iff, ?Z.eqb_eq, ?Z.leb_le, ?cuts_spec, ?pieces_in_len; try easy.
    - apply and_iff_compat_l. rewrite all_types_spec. unfold load_of, load.
      split; intros H i E%H; now rewrite ?Qle_bool_iff, ?qweigh_total, ?look_up_item in *.
    - destruct (entry bins k) as [b|]; [|split; [easy|now intros (? & ? & _)]].
      rewrite andb_true_iff, orb_true_iff, cuts_spec, all_types_spec.
      setoid_rewrite same_material_eq. setoid_rewrite look_up_item.
      split; [eauto|now intros (? & [= <-] & ?)].
    - apply and_iff_compat_l. rewrite forallb_forall. split.
      + intros H axis C E%in_numbered%H%Qle_bool_iff.
        now rewrite (qweigh_total (fun it => entry_or 0%Q (sizes it) axis)) in E.
      + intros H [axis C] E%in_numbered%H. apply Qle_bool_iff.
        now rewrite (qweigh_total (fun it => entry_or 0%Q (sizes it) axis)).
    - rewrite fetch_table_of.
      destruct (entry generators k) as [g|] eqn:E; [|split; [easy|now intros (? & ? & _)]].
      rewrite (D _ _ _ _ eq_refl eq_refl E). split; [eauto|now intros (? & [= <-] & ?)].
  Qed.

  Lemma one_known_material_spec : one_known_material X m = true <->
    (forall i, In i (expand m) -> entry (items I) i <> None) /\
    (forall i j, In i (expand m) -> In j (expand m) ->
        material (item_at I i) = material (item_at I j)).
  Proof.
    unfold one_known_material. rewrite all_types_spec, look_up_item. cbn [X indexed_of item_table].
    setoid_rewrite fetch_table_of. set (first := fst (hd (0, 0) m)). split.
    - intros H. assert (E :
          forall i, In i (expand m) -> material (item_at I i) = material (item_at I first)).
      { intros i E%H. destruct (entry (items I) i) eqn:At; [|easy].
        rewrite (item_at_entry _ _ _ At). now apply same_material_eq. }
      split; [intros i ?%H; now destruct (entry _ i)|intros i j ->%E ->%E; easy].
    - intros [Known Same] i H. specialize (Known i H). destruct (entry (items I) i) eqn:At; [|easy].
      apply same_material_eq. rewrite <- (item_at_entry _ _ _ At). apply Same; auto.
      rewrite in_expand_positive in * by easy. unfold first. clear - H. destruct m; [easy|now left].
  Qed.

  Lemma cost_of_spec at_ : (cost_of X at_ m == cost I (at_, expand m))%Q.
  Proof.
    unfold cost_of, cost. cbn [X indexed_of plain generator_table fst snd]. fold X.
    destruct (kind I), at_; rewrite ?pieces_in_len; try reflexivity; try apply qweigh_total.
    - apply Qle_antisym; apply largest_le;
      (split; [exact (proj1 (proj1 (largest_le _ _) (Qle_refl _)))|]);
        intros x (i & <- & H)%in_map_iff; apply (proj1 (largest_le _ _) (Qle_refl _)), in_map_iff;
        exists i; now rewrite look_up_item, in_expand_positive in *.
    - unfold entry_or. rewrite fetch_table_of, entry_map. now destruct (entry _ _).
  Qed.

  (** With a test of domination that errs to one side only, so does the test of patterns. *)
  Lemma generators_or_not :
    (exists order generators, kind I = Generators order generators) \/
    forall dominated at_, fits_test X dominated at_ m = true <-> fits I at_ (expand m).
  Proof.
    destruct (kind I) eqn:K; eauto; right; intros; apply fits_test_spec; congruence.
  Qed.

  Theorem shown_pattern flows at_ :
    pattern_test X (fun order slots => flows_into order slots m flows) at_ m = true ->
      is_pattern I (at_, expand m).
  Proof.
    intros [F []%one_known_material_spec]%andb_prop. do 2 (split; auto).
    destruct generators_or_not as [(order & generators & K)|E]; [|now apply E in F].
    unfold fits_test, fits in *. cbn [X indexed_of plain generator_table fst snd] in *.
    rewrite K in *.
    destruct at_ as [k|]; [|easy]. rewrite fetch_table_of in F.
    destruct (entry generators k); [eauto using flows_dominate|easy].
  Qed.

  Theorem pattern_passes tests at_ :
    is_pattern I (at_, expand m) ->
      pattern_test X (fun order slots => passes_tests order slots m tests) at_ m = true.
  Proof.
    intros (? & ? & F). apply andb_true_intro. split; [|now apply one_known_material_spec].
    destruct generators_or_not as [(order & generators & K)|E]; [|now apply E].
    unfold fits_test, fits in *. cbn [X indexed_of plain generator_table fst snd] in *.
    rewrite K in *.
    destruct at_ as [k|]; [|easy]. destruct F as (g & E & D). rewrite fetch_table_of, E.
    now apply dominated_passes_tests.
  Qed.
End Correct.

(** * The places of an instance *)

Definition places (I : instance) : list place :=
  Rejected :: map Bin (range match kind I with VariableSized l => len l | Generators _ l => len l
      | _ => 1 end).

Lemma fits_in_places I at_ pieces : fits I at_ pieces -> In at_ (places I).
Proof.
  unfold fits, places. destruct at_ as [k|]; [|now left]. intros F. right. apply in_map, in_range.
  destruct (kind I); try lia; now destruct F as (? & ?%entry_range & _).
Qed.

Lemma stock_in_places I at_ n : stock I at_ = Some n -> In at_ (places I).
Proof.
  unfold stock, places. destruct at_ as [k|]; [|now left]. intros S. right. apply in_map, in_range.
  destruct (kind I); try easy. 1, 2: destruct (Z.eqb_spec k 0); [lia|easy].
  unfold entry_or in S. rewrite entry_map in S. destruct (entry _ k) eqn:E; [|easy].
  now apply entry_range in E.
Qed.
