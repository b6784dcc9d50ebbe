(** Sums of rational numbers over lists and multisets. *)

From Coq Require Export Lqa.
From Checker Require Export Multisets.
Open Scope Q_scope.

Notation "a <=q b" := (Qle_bool a b) (at level 70).
Notation "a =q b" := (Qeq_bool a b) (at level 70).
Notation "a <q b" := (negb (Qle_bool b a)) (at level 70).

Lemma Qlt_bool_iff a b : (a <q b) = true <-> a < b.
Proof. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. lra. Qed.

(** Turns checks on rationals into facts. *)
Ltac rational_checks :=
  split_checks;
  repeat match goal with
  | H : (_ <q _) = true |- _ => apply Qlt_bool_iff in H
  | H : (_ <=q _) = true |- _ => apply Qle_bool_iff in H
  | H : (_ =q _) = true |- _ => apply Qeq_bool_iff in H
  end.

Section Totals.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma total_app f l m : total f (l ++ m) == total f l + total f m.
  Proof. induction l; simpl; lra. Qed.

  Lemma total_le f g l : (forall x, In x l -> f x <= g x) -> total f l <= total g l.
  Proof. rewrite <- Forall_forall. induction 1; simpl; lra. Qed.

  Lemma total_add f g l : total (fun x => f x + g x) l == total f l + total g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma total_scale c f l : total (fun x => c * f x) l == c * total f l.
  Proof. induction l; simpl; lra. Qed.

  Lemma total_nonneg f l : (forall x, In x l -> 0 <= f x) -> 0 <= total f l.
  Proof. rewrite <- Forall_forall. induction 1; simpl; lra. Qed.

  Lemma total_filter f test l :
    total f (filter test l) == total (fun x => if test x then f x else 0) l.
  Proof. induction l as [|x l]; simpl; [|destruct (test x)]; simpl; lra. Qed.

  Lemma total_of_sum (f : A -> Z) l : inject_Z (sum f l) == total (fun x => inject_Z (f x)) l.
  Proof. induction l; simpl; [reflexivity|]. rewrite inject_Z_plus. lra. Qed.

  Lemma total_const c l : total (fun _ => c) l == inject_Z (len l) * c.
  Proof.
    rewrite len_sum, total_of_sum. induction l; simpl; change (inject_Z 1) with 1 in *; lra.
  Qed.

  (** Denominators do not pile up. *)
  Definition add (a b : Q) : Q :=
    if (Zpos (Qden a) =? Zpos (Qden b))%Z then (Qnum a + Qnum b) # Qden a else Qred (a + b).

  Lemma add_plus a b : add a b == a + b.
  Proof.
    unfold add. destruct (Z.eqb_spec (Zpos (Qden a)) (Zpos (Qden b))) as [[= E]|];
      [|apply Qred_correct].
    destruct a, b. simpl in E. subst. symmetry. apply Qinv_plus_distr.
  Qed.

  Fixpoint qweigh f (m : list (A * Z)) : Q :=
    match m with [] => 0 | (x, n) :: rest => add (inject_Z n * f x) (qweigh f rest) end.

  Lemma total_expand f g m :
    nonneg m = true -> (forall x, f x == g x) -> total f (expand m) == qweigh g m.
  Proof.
    intros N E. induction m as [|[x n] m IH]; [reflexivity|]. apply andb_prop in N as [P N].
    cbn [qweigh expand flat_map fst snd] in *. rewrite add_plus, total_app, (IH N), <- E.
    apply Qplus_inj_r. rewrite <- (Z2Nat.id n) at 2 by lia. clear.
    induction (Z.to_nat n) as [|k IH]; [simpl; change (inject_Z 0) with 0; lra|].
    rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. simpl. change (inject_Z 1) with 1. lra.
  Qed.

  (** Some element has the largest value. *)
  Lemma largest_exists f l : l <> [] -> exists x, In x l /\ forall y, In y l -> f y <= f x.
  Proof.
    induction l as [|x [|z l] IH]; [easy| |]; intros _.
    - exists x. split; [now left|]. intros y [<-|[]]. lra.
    - destruct IH as (w & W & Most); [easy|].
      destruct (Qlt_le_dec (f w) (f x)); [exists x|exists w].
      all: split; auto using in_eq, in_cons; intros y [<-|?%Most]; lra.
  Qed.
End Totals.

Lemma paired_total_le {A B} {R : A -> B -> Prop} {f g l m} :
  Forall2 R l m -> (forall x y, R x y -> g y <= f x) -> total g m <= total f l.
Proof. intros H E. induction H as [|x y ? ? ?%E]; simpl; lra. Qed.

Lemma largest_le (l : list Q) c : fold_right Qmax 0 l <= c <-> 0 <= c /\ forall x, In x l -> x <= c.
Proof.
  rewrite <- Forall_forall. induction l; simpl; [intuition|].
  rewrite Q.max_lub_iff, Forall_cons_iff. tauto.
Qed.
