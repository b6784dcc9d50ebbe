(** What any cover of the user's items provides. *)

From Checker Require Export Claim Tables Rationals.
Open Scope Z_scope.

Lemma how_many_count i l : how_many (Z.eqb i) l = count i l.
Proof. apply how_many_sum. Qed.

Lemma item_at_entry I i it : entry (items I) i = Some it -> item_at I i = it.
Proof. unfold item_at, entry_or. now intros ->. Qed.

Lemma cover_once I plan : is_cover I plan <-> covers_times I 1 plan.
Proof.
  split; intros [P D S]; split; auto; intros ? ? H;
    [apply D in H|apply S in H|apply D in H|apply S in H]; lia.
Qed.

Definition same_material (a b : option string) : bool :=
  match a, b with Some s, Some t => String.eqb s t | None, None => true | _, _ => false end.

Lemma same_material_eq a b : same_material a b = true <-> a = b.
Proof. destruct a, b; simpl; rewrite ?String.eqb_eq; split; congruence. Qed.

(** Pieces that meet each of some distinct demands are worth at least as much as those. *)
Lemma demands_are_worth_less (f : Z -> Z) n (wanted : list (Z * item)) pieces :
  NoDup (map fst wanted) -> (forall i, 0 <= f i) ->
  (forall i it, In (i, it) wanted -> n * demand it <= count i pieces) ->
  n * sum (fun e => f (fst e) * demand (snd e)) wanted <= sum f pieces.
Proof.
  intros N F D.
  transitivity (sum (fun e => sum (fun x => f (fst e) * one_if (fst e) x) pieces) wanted).
  { rewrite <- sum_scale. apply sum_le. intros [i it] ?%D. rewrite sum_scale. specialize (F i).
    simpl. nia. }
  rewrite sum_swap. apply sum_le. intros x _. clear D.
  induction wanted as [|[i it] rest IH]; simpl in *; auto. apply NoDup_cons_iff in N as [New N%IH].
  destruct (one_if_cases i x) as [[-> ->]|[_ ->]]; [|lia].
  rewrite (sum_ext _ (fun _ => 0)), sum_zero; [lia|]. intros e E.
  destruct (one_if_cases (fst e) x) as [[<- _]|[_ ->]]; [now apply (in_map fst) in E|lia].
Qed.

Lemma NoDup_keys_filter {A B} (test : A * B -> bool) l :
  NoDup (map fst l) -> NoDup (map fst (filter test l)).
Proof.
  induction l as [|e l IH]; simpl; auto. intros [New N%IH]%NoDup_cons_iff.
  destruct (test e); auto. constructor; auto.
  intros (x & E & []%filter_In)%in_map_iff. apply New. rewrite <- E. now apply in_map.
Qed.

(** * No bin has a negative cost *)

Definition stated_costs (I : instance) : list Q :=
  map reject_cost (items I) ++
  match kind I with
  | ConcaveCost _ costs => 0%Q :: costs
  | VariableSized bins => map bin_cost bins
  | Rejection _ c => [c]
  | Generators _ generators => map generator_cost generators
  | _ => []
  end.

Definition costs_nonneg (I : instance) : bool := forallb (Qle_bool 0) (stated_costs I).

Lemma cost_nonneg I b : costs_nonneg I = true -> (0 <= cost I b)%Q.
Proof.
  unfold costs_nonneg, stated_costs, cost. rewrite forallb_app. intros [R C]%andb_prop.
  assert (E : forall l i, forallb (Qle_bool 0) l = true -> (0 <= entry_or 0 l i)%Q).
  { intros l i H. unfold entry_or. destruct (entry l i) eqn:E; [|lra].
    now apply entry_In, (forallb_In _ _ _ H), Qle_bool_iff in E. }
  assert (0 <= total (fun i => reject_cost (item_at I i)) (snd b))%Q.
  { apply total_nonneg. intros i _. specialize (E _ i R). unfold item_at, entry_or in *.
    rewrite entry_map in E. now destruct (entry (items I) i). }
  destruct (kind I), (fst b); auto; try lra.
  - exact (E _ 0 C).
  - exact (proj1 (proj1 (largest_le _ _) (Qle_refl _))).
Qed.
