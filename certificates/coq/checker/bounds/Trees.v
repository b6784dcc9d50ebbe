(** Proof trees for the packing kinds, and what lets them stop at a budget. *)

From Checker Require Export Split Classes.

Inductive tree :=
| Count (s : steps listing)
| Cases (scale : Z) (value : Z -> Z) (item : Z) (below : list (case * tree)).

Fixpoint tree_refutes (M : model) (K : classes) (d : multiset) (budget : Z) (t : tree) : bool :=
  match t with
  | Count s => count_refutes M K d budget s
  | Cases scale value item below =>
      cases_suffice M d item (map fst below) budget scale value &&
      forallb (fun '(p, paid, t) => tree_refutes M K (minus d p) (budget - paid) t) below
  end.

Theorem tree_sound M K t : forall d budget, tree_refutes M K d budget t = true ->
  ~ attainable M d budget.
Proof.
  revert t. fix IH 1. intros [s|scale value item below] d budget; [apply count_sound|].
  intros [H Each]%andb_prop (c & C & A)%(split_sound _ _ _ _ _ _ _ H). clear H.
  induction below as [|[[p paid] t] below Later]; [easy|]. apply andb_prop in Each as [First Each].
  destruct C as [<-|C]; [exact (IH t _ _ First A)|exact (Later Each C)].
Qed.

(** * Totals: no sum of prices lies strictly between [refuted] and [bound]

    That is a knapsack too, in which a price is its own weight and value. *)

Definition no_total_between (prices : list Z) (refuted bound : Z) : bool :=
  (bound <=? refuted + 1) ||
  table_rules_out [Limit (fun c => c) (bound - 1)] (fun c => c)
    (map (fun e =>
        (fst e, bound / Z.max 1 (fst e))) (normal (map (fun c => (c, 1)) prices))) refuted.

Lemma no_total_between_sound prices refuted bound paid :
  no_total_between prices refuted bound = true -> (forall c, In c paid -> In c prices /\ 0 <= c) ->
  refuted < sum (fun c => c) paid -> bound <= sum (fun c => c) paid.
Proof.
  intros [H|H]%orb_prop P R; [lia|]. apply Z.nlt_ge. intros Below.
  set (dear := filter (Z.ltb 0) paid).
  assert (E : sum (fun c => c) dear = sum (fun c => c) paid).
  { unfold dear. rewrite sum_filter. apply sum_ext. intros c ?%P. destruct (Z.ltb_spec 0 c); lia. }
  assert (D : forall c, In c dear -> In c prices /\ 0 < c)
    by (intros c [[]%P ?]%filter_In; split; auto; lia).
  apply table_rules_out_sound with (pieces := dear) in H; [lia| |].
  - intros l [<-|[]]. rewrite (sum_ext _ (fun c => c)); [simpl; lia|].
    intros c ?%D. unfold weight. simpl. lia.
  - intros c. destruct (in_dec Z.eq_dec c dear) as [[Known Pos]%D|N];
      [|rewrite count_positive in N; lia].
    assert (0 <= sum (fun c => c) paid) by (apply sum_nonneg; intros x ?%P; lia).
    assert (In c (map fst (normal (map (fun c => (c, 1)) prices)))) as (e & <- & I)%in_map_iff.
    { apply copies_positive. rewrite weigh_normal, weigh_sum, sum_map.
      rewrite (sum_ext _ (one_if c)) by (simpl; lia). now apply count_positive. }
    apply Z.max_le_iff. right. rewrite weigh_sum, sum_map.
    eapply Z.le_trans; [|apply term_le_sum; [|exact I]]; simpl.
    + rewrite one_if_same, Z.mul_1_l, Z.max_r by lia. apply Z.div_le_lower_bound; auto.
      rewrite <- sum_scale. transitivity (sum (fun c => c) dear); [|lia]. apply sum_le.
      intros x ?%D. destruct (one_if_cases (fst e) x) as [[? ->]|[_ ->]]; lia.
    + intros y _. apply Z.mul_nonneg_nonneg; [apply one_if_nonneg|apply Z.div_pos; lia].
Qed.

(** * If there is a cover at all, there is one within this budget

    It has at most one bin for each piece, and a bin dearer than [usual] pays a toll. *)

Definition dearest (M : model) (d : multiset) (usual : Z) (tolls : list (place * Z)) : option Z :=
  if nonneg d && (0 <=? usual) &&
  forallb (fun s => price s <=? usual + toll_at tolls (spot s)) (shapes M)
  then option_map (Z.add (usual * weigh (fun _ => 1) d)) (most_tolls (supply M) tolls) else None.

Lemma dearest_sound M d usual tolls most budget :
  dearest M d usual tolls = Some most -> attainable M d budget -> attainable M d most.
Proof.
  unfold dearest. destruct (_ && _) eqn:H; [|easy]. apply andb_prop in H as [[D U]%andb_prop Each].
  destruct (most_tolls _ _) as [paid|] eqn:T; intros [= <-].
  intros (bins & [H _ S] & E & Full)%trimmed; auto.
  exists bins. split; [split; auto|intros; now rewrite E].
  apply (most_tolls_sound _ bins (fun b => spot (fst b)) _ S) in T.
  eapply Z.le_trans; [|apply Z.add_le_mono_l, T]. rewrite <- E. unfold over_pieces.
  rewrite <- sum_scale, <- sum_add. apply sum_le. intros b B. specialize (Full b B).
  destruct (H b B) as [P%(forallb_In _ _ _ Each) _].
  assert (1 <= sum (fun _ => 1) (snd b)); [|nia].
  rewrite <- len_sum. unfold len. destruct (snd b); [easy|simpl; lia].
Qed.
