(** The checker, and the theorem that says what its acceptance means. *)

From Checker Require Export Reading.
From Checker Require Export Bounds Charges.
Open Scope Q_scope.

(** What the untrusted translator makes of a certificate's evidence. *)
Inductive hints :=
| ForInfeasible (proof : shortage_proof)
| ForInvalid (f : fault)
| ForCovered (cover : charge_proof) (audit : option charge_proof) (bounds : bound_proof)
             (fractional : Z * list (filling * Z)).

Inductive verdict := Accepted | Unreadable | Refused (what : string).

Definition figures_follow (lp whole best : Q) (f : figures) : bool :=
  let c := claimed_cost f in
  (lower_bound f <=q whole) && (lp_bound f <=q lower_bound f) && (lp_bound f <=q lp) &&
  match rated f with Optimal => c <=q whole | Suboptimal => best <q c | Feasible => true end &&
  match best_cost f with Some b => b =q Qmin best c | None => true end &&
  match promised f with
  | NoGuarantee => true
  | Factor r => (0 <=q r) && (c <=q r * lower_bound f)
  | Additive r run theorem => (0 <=q r) && (c <=q r * lp_bound f + run) && (run <=q theorem)
  end.

Definition lp_is_met (X : indexed_instance) (fractional : Z * list (filling * Z)) (f : figures) :
  bool :=
  match lp_value f with
  | Some c => (c =q lp_bound f) && shows_fractional_cover X (fst fractional) (snd fractional) c
  | None => true
  end.

Definition cost_in_question (X : indexed_instance) (best : Q) (a : option audit) (C :
    option charge_proof) :=
  match a, C with
  | Some a, Some C => passing_cost X (audited a) (allow_surplus a) C
  | Some _, None => None
  | None, _ => Some best
  end.

Definition check_claim (I : instance) (c : claim) (h : hints) : verdict :=
  let X := indexed_of I in
  match c, h with
  | Infeasible, ForInfeasible proof => if shows_shortage I proof then Accepted
      else Refused "infeasibility"
  | Invalid a, ForInvalid f => if has_fault X (audited a) (allow_surplus a) f then Accepted
      else Refused "fault"
  | Covered cover a f, ForCovered of_cover of_audit bounds fractional =>
      match passing_cost X cover false of_cover with None => Refused "cover" | Some best =>
      match cost_in_question X best a of_audit with None => Refused "audited solution" | Some c =>
      match proved_bounds I bounds with None => Refused "lower bound" | Some (lp, whole) =>
        if negb (lp_is_met X fractional f) then Refused "LP value"
        else if (c =q claimed_cost f) && figures_follow lp whole best f then Accepted
        else Refused "figures"
      end end end
  | _, _ => Refused "status"
  end.

Definition check (certificate : json) (h : hints) : verdict :=
  match read_certificate certificate with Some (problem, c) => check_claim problem c h | None =>
    Unreadable end.

Lemma figures_sound I lp whole best fractional f :
  bounds_below I (plan_cost I) lp whole -> lp_is_met (indexed_of I) fractional f = true ->
  figures_follow lp whole best f = true -> figures_hold I best f.
Proof.
  unfold lp_is_met, figures_follow. intros [Lp Whole] Met H. rational_checks. split.
  - intros plan ?%Whole. lra.
  - split; auto. intros c (n & plan & N & C & Capped & Cost). specialize (Lp n plan N C Capped).
    rewrite Zlt_Qlt in N. change (inject_Z 0) with 0 in N. nra.
  - intros c E. rewrite E in Met. rational_checks. eauto using fractional_cover_sound.
  - destruct (rated f); rational_checks; auto. intros plan ?%Whole. lra.
  - intros c E. rewrite E in *. now rational_checks.
  - destruct (promised f); rational_checks; auto.
Qed.

Lemma check_claim_sound I c h : check_claim I c h = Accepted -> is_true_of I c.
Proof.
  destruct c as [|a|cover a f], h as [proof|fault|of_cover of_audit bounds fractional];
    try discriminate; cbn [check_claim is_true_of].
  - destruct (shows_shortage _ _) eqn:H; [|easy]. eauto using shortage_sound.
  - destruct (has_fault _ _ _ _) eqn:H; [|easy]. eauto using fault_sound.
  - destruct (passing_cost _ _ _ _) as [best|] eqn:Cover; [apply passing_sound in Cover|easy].
    destruct (cost_in_question _ _ _ _) as [c|] eqn:Cost; [|easy].
    destruct (proved_bounds _ _) as [[lp whole]|] eqn:Bounds;
      [apply proved_bounds_sound in Bounds|easy].
    destruct (lp_is_met _ _ _) eqn:Met; [|easy]. destruct (_ && _) eqn:H; [intros _|easy].
    apply andb_prop in H as [Same%Qeq_bool_iff H]. exists best. split; auto.
    split; [eauto using figures_sound|].
    destruct a; [destruct of_audit; [eauto using passing_sound|easy]|now injection Cost as ->].
Qed.

(** Whatever the hints, an accepted certificate's own claim is true of its own instance. *)
Theorem accepted_claims_are_true (certificate : json) (h : hints) :
  check certificate h = Accepted ->
  exists I c, read_certificate certificate = Some (I, c) /\ is_true_of I c.
Proof.
  unfold check.
  destruct (read_certificate _) as [[problem c]|]; [eauto using check_claim_sound|easy].
Qed.

(** An additive rounding is within its bound of the LP, and so of the optimum. *)
Corollary rounding_is_within_its_bound I best f r run theorem :
  figures_hold I best f -> promised f = Additive r run theorem ->
  (forall c, fractional_cover_costs I c -> claimed_cost f <= r * c + theorem) /\
  (forall plan, is_cover I plan -> claimed_cost f <= r * plan_cost I plan + theorem).
Proof.
  intros [Lower [Below Lp] _ _ _ Promise] E. rewrite E in Promise.
  split; [intros c ?%Lp|intros plan ?%Lower]; nra.
Qed.

Corollary rounding_is_within_its_factor I best f r :
  figures_hold I best f -> promised f = Factor r ->
  forall plan, is_cover I plan -> claimed_cost f <= r * plan_cost I plan.
Proof. intros [Lower _ _ _ _ Promise] E plan ?%Lower. rewrite E in Promise. nra. Qed.
