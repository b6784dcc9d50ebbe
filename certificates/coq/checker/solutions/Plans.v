(** Plans given by counts: that one is a cover, and what it costs. *)

From Checker Require Export Patterns Shapes.
Open Scope Z_scope.

(** A pattern in a place. [flows] fill a generator's slots. *)
Record filling := Filling { filled_place : place; filled_with : multiset; flows : list flow }.

Definition bin_of (f : filling) : bin := (filled_place f, expand (filled_with f)).
Definition plan_of (counts : list (filling * Z)) : list bin := map bin_of (expand counts).

(** All the pieces of some patterns that are each used so many times. *)
Definition all_pieces {A} (pattern : A -> multiset) (counts : list (A * Z)) : multiset :=
  flat_map (fun e => scaled (snd e) (pattern (fst e))) counts.

Lemma count_all_pieces {A} (pattern : A -> multiset) counts i :
  nonneg counts = true -> (forall e, In e counts -> positive_counts (pattern (fst e)) = true) ->
  how_many (Z.eqb i) (flat_map (fun x => expand (pattern x)) (expand counts)) =
    copies i (all_pieces pattern counts).
Proof.
  intros N P. rewrite how_many_count, sum_flat_map, sum_expand by easy. clear N.
  induction counts as [|[x n] rest IH]; simpl; auto.
  rewrite weigh_app, weigh_scaled, IH, sum_expand
    by (auto using in_cons; apply positive_nonneg, (P (x, n)), in_eq).
  unfold all_pieces. lia.
Qed.

Definition demands_of (I : instance) : multiset :=
  map (fun e => (fst e, demand (snd e))) (numbered (items I)).

Lemma copies_demands I i it : entry (items I) i = Some it -> copies i (demands_of I) = demand it.
Proof.
  intros H%in_numbered. unfold demands_of. pose proof (numbered_NoDup (items I)) as N.
  rewrite weigh_sum, sum_map. apply in_split in H as (a & b & E). rewrite E in *.
  rewrite map_app in N. apply NoDup_remove_2 in N. rewrite <- map_app in N.
  rewrite <- (sum_perm _ _ _ (Permutation_middle a b _)). simpl.
  rewrite one_if_same, (sum_ext _ (fun _ => 0)), sum_zero; [lia|]. intros e In_%(in_map fst).
  destruct (one_if_cases i (fst e)) as [[-> _]|[_ ->]]; easy.
Qed.

Section Plans.
  Variable X : indexed_instance.
  Let I := plain X.

  Definition is_shown (f : filling) : bool :=
    let m := filled_with f in
    positive_counts m &&
      pattern_test X (fun order slots => flows_into order slots m (flows f)) (filled_place f) m.

  Definition covers (n : Z) (counts : list (filling * Z)) : bool :=
    nonneg counts && forallb (fun e => is_shown (fst e)) counts &&
    nonneg (minus (all_pieces filled_with counts) (scaled n (demands_of I))) &&
    forallb (fun p => match stock I p with
                      | Some limit =>
                          weigh (fun f => at_place p (filled_place f)) counts <=? n * limit
                      | None => true end) (places I).

  Definition cost_of_plan (counts : list (filling * Z)) : Q :=
    qweigh (fun f => cost_of X (filled_place f) (filled_with f)) counts.

  Definition within_demands (f : filling) : bool :=
    match kind I with
    | Generators _ _ => true
    | _ => let m :=
        filled_with f in forallb (fun e => copies (fst e) m <=? demand (look_up X (fst e))) m
    end.

  Definition shows_fractional_cover (n : Z) (counts : list (filling * Z)) (c : Q) : bool :=
    (0 <? n) && covers n counts && forallb (fun e => within_demands (fst e)) counts &&
    (cost_of_plan counts =q inject_Z n * c).
End Plans.

Lemma is_shown_sound I f : is_shown (indexed_of I) f = true -> is_pattern I (bin_of f).
Proof. intros [P H]%andb_prop. eapply shown_pattern; eauto. Qed.

Theorem covers_sound I n counts : covers (indexed_of I) n counts = true ->
  covers_times I n (plan_of counts) /\
    (plan_cost I (plan_of counts) == cost_of_plan (indexed_of I) counts)%Q.
Proof.
  intros [[[N Shown]%andb_prop Met]%andb_prop Stock]%andb_prop.
  cbn [plain indexed_of] in Met, Stock.
  assert (P : forall e, In e counts -> positive_counts (filled_with (fst e)) = true).
  { now intros e []%(forallb_In _ _ _ Shown)%andb_prop. }
  unfold plan_of. split; [split|].
  - intros b (f & <- & (k & H%(forallb_In _ _ _ Shown) & _)%in_expand)%in_map_iff.
    now apply is_shown_sound.
  - intros i it E. rewrite flat_map_concat_map, map_map, <- flat_map_concat_map. cbn [bin_of snd].
    rewrite count_all_pieces by easy.
    apply (weigh_nonneg (one_if i)) in Met; auto using one_if_nonneg.
    rewrite weigh_minus, weigh_scaled, (copies_demands _ _ _ E) in Met. lia.
  - intros p limit S. pose proof (forallb_In _ _ _ Stock (stock_in_places _ _ _ S)) as H.
    cbv beta in H.
    rewrite S in H. rewrite how_many_sum, !sum_map, sum_expand by easy. now apply Z.leb_le.
  - clear - N P. unfold plan_cost, cost_of_plan. erewrite <- total_expand; [|easy|reflexivity].
    assert (H : Forall (fun f => positive_counts (filled_with f) = true) (expand counts)).
    { apply Forall_forall. now intros f (k & ?%P & _)%in_expand. }
    induction H as [|f ? F _ IH]; [reflexivity|]. cbn [map total fold_right].
    now rewrite (cost_of_spec _ _ F), IH.
Qed.

Theorem fractional_cover_sound I n counts c :
  shows_fractional_cover (indexed_of I) n counts c = true -> fractional_cover_costs I c.
Proof.
  intros [[[N%Z.ltb_lt C]%andb_prop Caps]%andb_prop Cost%Qeq_bool_iff]%andb_prop.
  destruct (covers_sound _ _ _ C) as [Covers E]. exists n, (plan_of counts). do 2 (split; auto).
  split; [|lra].
  intros b (f & <- & (k & H & _)%in_expand)%in_map_iff.
  apply andb_prop in C as [[[_ Shown]%andb_prop _]%andb_prop _].
  apply (forallb_In _ _ _ Shown) in H as P. apply andb_prop in P as [P _].
  apply (forallb_In _ _ _ Caps) in H.
  unfold capped, within_demands in *. cbn [plain indexed_of bin_of fst snd] in *.
  destruct (kind I); auto; intros i (j & L%(forallb_In _ _ _ H)%Z.leb_le & _)%in_expand;
    rewrite how_many_count, sum_expand, <- look_up_item; auto using positive_nonneg.
Qed.
