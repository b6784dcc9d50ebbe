(** Sums of integers over lists. *)

From Coq Require Export Lia.
From Checker Require Export Problem.
Open Scope Z_scope.

(** Takes apart the hypotheses of the form [a && b = true]. *)
Ltac split_checks :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H; destruct H end.

Fixpoint sum {A} (f : A -> Z) (l : list A) : Z :=
  match l with [] => 0 | x :: rest => f x + sum f rest end.

Arguments Z.add : simpl never.
Arguments Z.sub : simpl never.
Arguments Z.mul : simpl never.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Z) (l : list A).

  Lemma sum_app f l m : sum f (l ++ m) = sum f l + sum f m.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
  Proof. rewrite <- Forall_forall. induction 1; simpl; lia. Qed.

  Lemma sum_ext f g l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
  Proof. rewrite <- Forall_forall. induction 1; simpl; lia. Qed.

  Lemma sum_add f g l : sum (fun x => f x + g x) l = sum f l + sum g l.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_sub f g l : sum (fun x => f x - g x) l = sum f l - sum g l.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_scale c f l : sum (fun x => c * f x) l = c * sum f l.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_opp f l : sum (fun x => - f x) l = - sum f l.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_zero l : sum (fun _ => 0) l = 0.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_nonneg f l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
  Proof. rewrite <- Forall_forall. induction 1; simpl; lia. Qed.

  Lemma term_le_sum f l x : (forall y, In y l -> 0 <= f y) -> In x l -> f x <= sum f l.
  Proof.
    intros H (a & b & ->)%in_split. rewrite sum_app; simpl.
    assert (0 <= sum f a /\ 0 <= sum f b); [|lia].
    split; apply sum_nonneg; auto using in_or_app, in_cons.
  Qed.

  Lemma sum_positive f l : 0 < sum f l -> exists x, In x l /\ 0 < f x.
  Proof.
    induction l as [|x l IH]; simpl; [lia|]. intros H.
    destruct (Z_lt_dec 0 (f x)); [eauto|]. destruct IH as (y & ? & ?); [lia|eauto].
  Qed.

  Lemma sum_perm f l m : Permutation l m -> sum f l = sum f m.
  Proof. induction 1; simpl; lia. Qed.

  Lemma sum_filter f test l : sum f (filter test l) = sum (fun x => if test x then f x else 0) l.
  Proof. induction l as [|x l]; simpl; [|destruct (test x)]; simpl; lia. Qed.

  Lemma sum_filter_le f test l : (forall x, 0 <= f x) -> sum f (filter test l) <= sum f l.
  Proof. intros H. rewrite sum_filter. apply sum_le. intros x _. destruct (test x); auto; lia. Qed.

  Lemma sum_repeat f x n : sum f (repeat x n) = f x * Z.of_nat n.
  Proof. induction n; cbn [sum repeat]; lia. Qed.

  Lemma len_sum l : len l = sum (fun _ => 1) l.
  Proof. unfold len. induction l; cbn [sum length]; lia. Qed.

  Lemma how_many_sum test l : how_many test l = sum (fun x => Z.b2z (test x)) l.
  Proof. unfold how_many. now rewrite len_sum, sum_filter. Qed.

  Lemma take_out (x : A) l :
    In x l -> exists rest, incl rest l /\ forall f, sum f l = f x + sum f rest.
  Proof.
    intros (a & b & ->)%in_split. exists (a ++ b). split.
    - intros y. rewrite !in_app_iff. simpl. tauto.
    - intros f. rewrite !sum_app. simpl. lia.
  Qed.
End Sums.

Lemma sum_map {A B} f (g : A -> B) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_flat_map {A B} f (g : A -> list B) l :
  sum f (flat_map g l) = sum (fun x => sum f (g x)) l.
Proof. induction l; simpl; rewrite ?sum_app; lia. Qed.

Lemma sum_swap {A B} (f : A -> B -> Z) l m :
  sum (fun x => sum (f x) m) l = sum (fun y => sum (fun x => f x y) l) m.
Proof. induction l; simpl; [now rewrite sum_zero|]. rewrite sum_add. lia. Qed.

(** * Two lists in step *)

Section InStep.
  Context {A B : Type} (R : A -> B -> Prop).

  Lemma choose_each l : (forall x, In x l -> exists y, R x y) -> exists m, Forall2 R l m.
  Proof.
    rewrite <- Forall_forall.
    induction 1 as [|x l [y ?] _ [m ?]]; [exists []|exists (y :: m)]; auto.
  Qed.

  Lemma partner_left l m y : Forall2 R l m -> In y m -> exists x, In x l /\ R x y.
  Proof. induction 1; simpl; [tauto|]. intros [->|(z & ? & ?)%IHForall2]; eauto. Qed.

  Lemma partner_right l m x : Forall2 R l m -> In x l -> exists y, In y m /\ R x y.
  Proof. induction 1; simpl; [tauto|]. intros [->|(z & ? & ?)%IHForall2]; eauto. Qed.

  Lemma paired_le f g l m : Forall2 R l m -> (forall x y, R x y -> g y <= f x) ->
    sum g m <= sum f l.
  Proof. intros H E. induction H as [|x y ? ? ?%E]; simpl; lia. Qed.

  Lemma paired_eq f g l m : Forall2 R l m -> (forall x y, R x y -> g y = f x) -> sum g m = sum f l.
  Proof. intros H E. induction H as [|x y ? ? ?%E]; simpl; lia. Qed.
End InStep.

Arguments partner_left {A B R l m y}.
Arguments partner_right {A B R l m x}.
Arguments paired_le {A B R f g l m}.
Arguments paired_eq {A B R f g l m}.

Fixpoint all2 {A B} (test : A -> B -> bool) (l : list A) (m : list B) : bool :=
  match l, m with
  | [], [] => true
  | x :: l, y :: m => test x y && all2 test l m
  | _, _ => false
  end.

Lemma all2_Forall2 {A B} (test : A -> B -> bool) l m :
  all2 test l m = true -> Forall2 (fun x y => test x y = true) l m.
Proof. revert m; induction l; intros []; simpl; intros; split_checks; auto; discriminate. Qed.

Lemma forallb_In {A} (test : A -> bool) l x : forallb test l = true -> In x l -> test x = true.
Proof. rewrite forallb_forall. auto. Qed.

Definition is_nil {A} (l : list A) : bool := match l with [] => true | _ => false end.
