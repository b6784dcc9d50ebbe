(** Kind generators: values that do not rise down the order, and the rule slots. *)

From Checker Require Export Demands Programs.
Open Scope Z_scope.

Definition not_below_zero (v : Z -> Z) (t : Z) : Z := Z.max 0 (v t).

Definition monotone (order : list (Z * Z)) (v : Z -> Z) : bool :=
  forallb (fun e => not_below_zero v (snd e) <=? not_below_zero v (fst e)) order.

Lemma slots_are_worth_more order v slots pieces :
  monotone order v = true -> dominates order slots pieces ->
  sum (not_below_zero v) pieces <= sum (not_below_zero v) slots.
Proof.
  intros M (filled & spare & S & P & T).
  rewrite (sum_perm _ _ _ S), (sum_perm _ _ _ P), sum_app, !sum_map.
  assert (0 <= sum (not_below_zero v) spare) by (apply sum_nonneg; unfold not_below_zero; lia).
  apply Z.le_trans with (sum (fun e => not_below_zero v (fst e)) filled); [|lia].
  apply sum_le. intros [slot piece] H'%T. simpl.
  induction H' as [x y Step%(forallb_In _ _ _ M)| |]; simpl in *; lia.
Qed.

(** Each generator's cost as a whole number of units, rounded down. *)
Record pricing := Pricing { price_unit : Q; units : Z -> Z }.

Section Generators.
  Variables (I : instance) (order : list (Z * Z)) (generators : list generator) (G : pricing).

  Definition generator_variables : list variable :=
    map (fun e => Var (fst e) (units G (fst e)) (slots (snd e))) (numbered generators).

  Definition prices_hold : bool :=
    (0 <q price_unit G) &&
    forallb (fun e => nonneg (slots (snd e)) && (0 <=? units G (fst e)) &&
                      (price_unit G * inject_Z (units G (fst e)) <=q generator_cost (snd e)))
            (numbered generators).

  Definition demanded_worth (v : Z -> Z) : Z :=
    sum (fun e => not_below_zero v (fst e) * demand (snd e)) (numbered (items I)).

  Definition by_slots (c : combination) : option inequality :=
    if monotone order (values c) then Some (not_below_zero (values c), demanded_worth (values c))
      else None.

  Definition slots_refute (budget : Z) (s : steps Empty_set) : bool :=
    refutes by_slots (fun _ _ =>
        false) budget (Program (map (fun v => (v, [])) generator_variables) []) s.

  Hypothesis Kind : kind I = Generators order generators.
  Hypothesis Priced : prices_hold = true.

  Lemma plan_has_variables n plan : covers_times I n plan ->
    exists chosen, (forall x, In x chosen -> In x generator_variables /\ 0 <= charge x) /\
      (price_unit G * inject_Z (sum charge chosen) <= plan_cost I plan)%Q /\
      forall v, monotone order v = true ->
        n * demanded_worth v <= sum (fun x => weigh (not_below_zero v) (content x)) chosen.
  Proof.
    intros [Patterns Demands _]. apply andb_prop in Priced as [_ Each].
    destruct (choose_each (fun b x =>
      (In x generator_variables /\ 0 <= charge x) /\
      (price_unit G * inject_Z (charge x) <= cost I b)%Q /\
      nonneg (content x) = true /\ dominates order (expand (content x)) (snd b)) plan)
        as [chosen F].
    { intros [at_ pieces] (_ & _ & Fits)%Patterns. unfold fits, cost in *. rewrite Kind in *.
      simpl in *.
      destruct at_ as [k|]; [|easy]. destruct Fits as (g & E & D).
      rewrite (entry_or_map _ _ _ _ _ E). apply in_numbered in E.
      pose proof (forallb_In _ _ _ Each E) as H. simpl in H. clear Each. rational_checks.
      exists (Var k (units G k) (slots g)). simpl. repeat split; auto; [|lia].
      apply in_map_iff. now exists (k, g). }
    exists chosen. split; [|split].
    - intros x (b & _ & H)%(partner_left F). apply H.
    - rewrite total_of_sum, <- total_scale. apply (paired_total_le F). tauto.
    - intros v M. transitivity (sum (not_below_zero v) (flat_map snd plan)).
      + apply demands_are_worth_less; [apply numbered_NoDup|unfold not_below_zero; lia|].
        intros i it H%in_numbered%Demands. now rewrite <- how_many_count.
      + rewrite sum_flat_map. apply Z.opp_le_mono. rewrite <- !sum_opp. apply (paired_le F).
        intros b x (_ & _ & N & D%(slots_are_worth_more _ _ _ _ M)). rewrite sum_expand in D; auto.
        lia.
  Qed.

  Theorem slots_sound budget s plan : slots_refute budget s = true -> is_cover I plan ->
    exists paid, (forall c, In c paid -> In c (map charge generator_variables) /\ 0 <= c) /\
      (price_unit G * inject_Z (sum (fun c => c) paid) <= plan_cost I plan)%Q /\
        budget < sum (fun c => c) paid.
  Proof.
    intros H (chosen & Known & Cost & Worth)%cover_once%plan_has_variables.
    exists (map charge chosen). rewrite sum_map. split; [|split; auto].
    - intros c (x & <- & []%Known)%in_map_iff. auto using in_map.
    - apply Z.nle_gt. intros Cheap.
      refine (refutes_sound by_slots _ budget chosen (fun x => x) _ _ Cheap _ _ _ H _); [|easy|].
      + unfold by_slots. intros c f side. destruct (monotone _ _) eqn:M; intros [= <- <-].
        apply Worth in M. lia.
      + apply no_rows_solved, Known.
  Qed.
End Generators.
