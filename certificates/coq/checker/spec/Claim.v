(** What a solution is charged, and what a certificate's claim says about the problem. *)

From Checker Require Export Problem.

(** * Solutions as they are stated *)

(** A pattern, as (item, copies) pairs, that is used some [times]. Its place may be left open. *)
Record use := Use { contents : list (Z * Z); times : Z; stated_place : option place }.

Record solution := Solution { uses : list use; stated_cost : option Q; names_unknown : bool }.

Section Solution.
  Variables (I : instance) (S : solution).

  (** A bin type of which none is in stock is not on offer. *)
  Definition on_offer (at_ : place) : bool :=
    match kind I, stock I at_ with VariableSized _, Some n => negb (n =? 0)%Z | _, _ => true end.

  Definition may_be (u : use) (b : bin) : Prop :=
    snd b = expand (contents u) /\
    match stated_place u with Some at_ => fst b = at_ | None => on_offer (fst b) = true end.

  Definition one_by_one : list use := expand (map (fun u => (u, times u)) (uses S)).

  (** The plan is the solution, with a place chosen wherever that leaves it open. *)
  Definition carries_out (plan : list bin) : Prop :=
    Forall2 may_be one_by_one plan /\ is_cover I plan.

  (** The solution is a cover, and the cheapest way to carry it out costs [c]. *)
  Definition charged (c : Q) : Prop :=
    (forall u, In u (uses S) -> exists b, may_be u b /\ is_pattern I b) /\
    (exists plan, carries_out plan /\ plan_cost I plan == c) /\
    (forall plan, carries_out plan -> c <= plan_cost I plan).

  Definition no_surplus : Prop :=
    forall i it, entry (items I) i = Some it ->
      (how_many (Z.eqb i) (flat_map (fun u => expand (contents u)) one_by_one) <= demand it)%Z.

  Definition passes (allow_surplus : bool) (c : Q) : Prop :=
    charged c /\ names_unknown S = false /\
    (forall stated, stated_cost S = Some stated -> stated == c) /\
    (allow_surplus = false -> no_surplus).
End Solution.

(** * The linear program *)

Section Fractional.
  Variable I : instance.

  (** The plan covers the demands [n] times over, with [n] times the stock. *)
  Record covers_times (n : Z) (plan : list bin) : Prop := {
    only_patterns : forall b, In b plan -> is_pattern I b;
    demands_times : forall i it, entry (items I) i = Some it ->
      (n * demand it <= how_many (Z.eqb i) (flat_map snd plan))%Z;
    stock_times : forall at_ limit, stock I at_ = Some limit ->
      (how_many (same_place at_) (map fst plan) <= n * limit)%Z }.

  (** In a packing kind, the LP's patterns hold no item more often than it is demanded. *)
  Definition capped (b : bin) : Prop :=
    match kind I with
    | Generators _ _ => True
    | _ => forall i, In i (snd b) -> (how_many (Z.eqb i) (snd b) <= demand (item_at I i))%Z
    end.

  (** Some plan, with each bin counted 1/n times, is a cover of cost [c]. *)
  Definition fractional_cover_costs (c : Q) : Prop :=
    exists n plan, (0 < n)%Z /\ covers_times n plan /\ (forall b, In b plan -> capped b) /\
      plan_cost I plan == inject_Z n * c.
End Fractional.

(** * Claims *)

Inductive quality := Optimal | Suboptimal | Feasible.

Inductive guarantee :=
| NoGuarantee
| Factor (factor : Q)
| Additive (factor run_bound theorem_bound : Q).

Record figures := Figures {
  rated : quality; claimed_cost : Q; lower_bound : Q; lp_bound : Q;
  lp_value : option Q; best_cost : option Q; promised : guarantee }.

Record audit := Audit { audited : solution; allow_surplus : bool }.

Inductive claim :=
| Infeasible
| Invalid (a : audit)
| Covered (cover : solution) (a : option audit) (f : figures).

Definition no_cover_below (I : instance) (bound : Q) : Prop :=
  forall plan, is_cover I plan -> bound <= plan_cost I plan.

(** [best] is the cost of the certificate's own cover. *)
Record figures_hold (I : instance) (best : Q) (f : figures) : Prop := {
  lower_bound_holds : no_cover_below I (lower_bound f);
  lp_bound_holds :
    lp_bound f <= lower_bound f /\ forall c, fractional_cover_costs I c -> lp_bound f <= c;
  lp_value_holds : forall c, lp_value f = Some c -> c == lp_bound f /\ fractional_cover_costs I c;
  rating_holds :
    match rated f with
    | Optimal => no_cover_below I (claimed_cost f)
    | Suboptimal => best < claimed_cost f
    | Feasible => True
    end;
  best_cost_holds : forall c, best_cost f = Some c -> c == Qmin best (claimed_cost f);
  promise_holds :
    match promised f with
    | NoGuarantee => True
    | Factor r => 0 <= r /\ claimed_cost f <= r * lower_bound f
    | Additive r run theorem => 0 <= r /\ claimed_cost f <= r * lp_bound f + run /\ run <= theorem
    end }.

Definition is_true_of (I : instance) (c : claim) : Prop :=
  match c with
  | Infeasible => forall plan, ~ is_cover I plan
  | Invalid a => forall c, ~ passes I (audited a) (allow_surplus a) c
  | Covered cover a f =>
      exists best, passes I cover false best /\ figures_hold I best f /\
        match a with
        | Some a => exists c, passes I (audited a) (allow_surplus a) c /\ c == claimed_cost f
        | None => best == claimed_cost f
        end
  end.
