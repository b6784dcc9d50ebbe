(** Finite sums, and natural numbers as rationals. *)

From Coq Require Export Lia Lqa Morphisms.
From Paper Require Export Statements.

Arguments Q_of_nat : simpl never.

Lemma nat_0 : Q_of_nat 0 == 0.
Proof. reflexivity. Qed.

Lemma nat_add (a b : nat) : (a + b)%nat == a + b.
Proof. unfold Q_of_nat. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma nat_mul (a b : nat) : (a * b)%nat == a * b.
Proof. unfold Q_of_nat. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma nat_S (a : nat) : S a == a + 1.
Proof. now rewrite <- Nat.add_1_r, nat_add. Qed.

Lemma nat_le (a b : nat) : (a <= b)%nat <-> a <= b.
Proof. unfold Q_of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma nat_lt (a b : nat) : (a < b)%nat <-> a < b.
Proof. unfold Q_of_nat. rewrite <- Zlt_Qlt. lia. Qed.

Lemma nat_nonneg (a : nat) : 0 <= a.
Proof. apply (nat_le 0). lia. Qed.

Lemma nat_positive (a : nat) : (1 <= a)%nat -> 1 <= a.
Proof. apply (nat_le 1). Qed.

Definition floor (x : Q) : nat := Z.to_nat (Qfloor x).

Lemma floor_bounds x : 0 <= x -> floor x <= x < floor x + 1.
Proof.
  intros H. apply Qfloor_resp_le in H. unfold floor, Q_of_nat. rewrite Z2Nat.id by exact H.
  split; [apply Qfloor_le|]. rewrite <- (inject_Z_plus _ 1). apply Qlt_floor.
Qed.

(** How often u goes into x. *)
Lemma quotient_bounds x u : 0 <= x -> 0 < u -> exists k : nat, k * u <= x < (k + 1) * u.
Proof.
  intros Hx Hu. exists (floor (x / u)).
  assert (x / u * u == x) by (field; lra). pose proof (floor_bounds (x / u)). nra.
Qed.

Lemma below_two_to_bits n : (n < 2 ^ bits n)%nat.
Proof.
  unfold bits. destruct (Nat.eqb_spec n 0) as [->|]; [cbn; lia|].
  rewrite Nat.add_1_r. apply Nat.log2_spec. lia.
Qed.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma sum_app f l l' : sum f (l ++ l') == sum f l + sum f l'.
  Proof. induction l; cbn; lra. Qed.

  Global Instance sum_reordered f : Proper (@Permutation A ==> Qeq) (sum f).
  Proof. induction 1; cbn; lra. Qed.

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof. induction l; cbn; intros; [lra|]. apply Qplus_le_compat; auto. Qed.

  Lemma sum_eq f g l : (forall a, In a l -> f a == g a) -> sum f l == sum g l.
  Proof. intros H. apply Qle_antisym; apply sum_le; intros a Ha; rewrite (H a Ha); lra. Qed.

  Lemma sum_plus f g l : sum (fun a => f a + g a) l == sum f l + sum g l.
  Proof. induction l; cbn; lra. Qed.

  Lemma sum_scaled c f l : sum (fun a => c * f a) l == c * sum f l.
  Proof. induction l as [|a l IH]; cbn; [|rewrite IH]; ring. Qed.

  Lemma sum_constant c l : sum (fun _ => c) l == length l * c.
  Proof. induction l as [|a l IH]; cbn; [rewrite nat_0|rewrite nat_S, IH]; ring. Qed.

  Lemma sum_at_most c f l : (forall a, In a l -> f a <= c) -> sum f l <= length l * c.
  Proof. rewrite <- sum_constant. apply sum_le. Qed.

  Lemma sum_at_least c f l : (forall a, In a l -> c <= f a) -> length l * c <= sum f l.
  Proof. rewrite <- sum_constant. apply sum_le. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros H. apply sum_at_least in H. lra. Qed.

  Lemma sum_repeat f a k : sum f (repeat a k) == k * f a.
  Proof. induction k as [|k IH]; cbn; [rewrite nat_0|rewrite nat_S, IH]; ring. Qed.

  Lemma positive_term f l : 0 < sum f l -> exists a, In a l /\ 0 < f a.
  Proof.
    induction l as [|a l IH]; cbn; intros H; [lra|].
    destruct (Qlt_le_dec 0 (f a)); [eauto|]. destruct IH as (b & ? & ?); [lra|eauto].
  Qed.

  Lemma pick a l : In a l -> exists rest, Permutation l (a :: rest).
  Proof.
    intros (l1 & l2 & ->)%in_split. exists (l1 ++ l2). symmetry. apply Permutation_middle.
  Qed.

  Lemma term_le_sum f l a : (forall b, 0 <= f b) -> In a l -> f a <= sum f l.
  Proof.
    intros H [rest ->]%pick. cbn. assert (0 <= sum f rest) by now apply sum_nonneg. lra.
  Qed.

  Lemma split_by (P R : A -> Prop) l : (forall a, In a l -> P a \/ R a) ->
    exists l1 l2, Permutation l (l1 ++ l2) /\ (forall a, In a l1 -> P a /\ In a l) /\
      (forall a, In a l2 -> R a /\ In a l).
  Proof.
    induction l as [|a l IH]; intros H; [now exists [], []|].
    destruct IH as (l1 & l2 & E & H1 & H2); [auto with datatypes|].
    destruct (H a (in_eq _ _)); [exists (a :: l1), l2|exists l1, (a :: l2)].
    - split; [now constructor|]. clear H. split; [intros b [<-|?%H1]|intros b ?%H2]; cbn; tauto.
    - split; [now apply Permutation_cons_app|].
      split; [intros b ?%H1|intros b [<-|?%H2]]; cbn; tauto.
  Qed.

  Lemma split_at k l : (k <= length l)%nat -> exists l1 l2, l = l1 ++ l2 /\ length l1 = k.
  Proof.
    exists (firstn k l), (skipn k l). now rewrite firstn_skipn, firstn_length_le.
  Qed.

  Lemma no_member l : (forall a, ~ In a l) -> l = [].
  Proof. destruct l as [|a l]; [easy|]. intros H. destruct (H a). now left. Qed.
End Sums.

Lemma sum_map {A C} (f : C -> Q) (g : A -> C) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma sum_flat_map {A C} (f : C -> Q) (g : A -> list C) l :
  sum f (flat_map g l) == sum (fun a => sum f (g a)) l.
Proof. induction l; cbn; rewrite ?sum_app; lra. Qed.

Lemma sum_swapped {A C} (f : A -> C -> Q) l l' :
  sum (fun a => sum (f a) l') l == sum (fun c => sum (fun a => f a c) l) l'.
Proof. induction l; cbn; [rewrite sum_constant|rewrite sum_plus]; lra. Qed.

(** ** Counting copies *)

Lemma copies_nil i : copies i [] = 0.
Proof. reflexivity. Qed.

Lemma copies_cons i j p : copies i (j :: p) = (if j =? i then 1 else 0) + copies i p.
Proof. reflexivity. Qed.

Lemma copies_app i p q : copies i (p ++ q) == copies i p + copies i q.
Proof. apply sum_app. Qed.

Global Instance copies_reordered i : Proper (@Permutation nat ==> Qeq) (copies i).
Proof. apply sum_reordered. Qed.

Lemma copies_nonneg i p : 0 <= copies i p.
Proof. apply sum_nonneg. intros j _. destruct (j =? i); lra. Qed.

Lemma copies_present i p : In i p -> 1 <= copies i p.
Proof.
  intros [rest ->]%pick. rewrite copies_cons, Nat.eqb_refl. pose proof (copies_nonneg i rest). lra.
Qed.

Lemma present_if_copies i p : 0 < copies i p -> In i p.
Proof. intros (j & ? & H)%positive_term. destruct (Nat.eqb_spec j i); [congruence|lra]. Qed.

Lemma copies_absent i p : ~ In i p -> copies i p == 0.
Proof.
  intros H. pose proof (copies_nonneg i p).
  destruct (Qlt_le_dec 0 (copies i p)) as [?%present_if_copies|]; [easy|lra].
Qed.

Lemma copies_in_set i p : NoDup p -> copies i p <= 1.
Proof.
  induction 1 as [|j p Hj]; [rewrite copies_nil; lra|]. rewrite copies_cons.
  destruct (Nat.eqb_spec j i) as [->|]; [rewrite (copies_absent _ _ Hj)|]; lra.
Qed.

Lemma in_distinct i p : In i (distinct p) <-> In i p.
Proof.
  induction p as [|j p IH]; [easy|]. cbn. rewrite filter_In, IH.
  destruct (Nat.eqb_spec i j); cbn; intuition congruence.
Qed.

Lemma distinct_is_a_set p : NoDup (distinct p).
Proof.
  induction p; constructor; [|now apply NoDup_filter]. now rewrite filter_In, Nat.eqb_refl.
Qed.

Lemma sum_by_type s types p : NoDup types -> incl p types ->
  sum s p == sum (fun i => s i * copies i p) types.
Proof.
  intros Hset Hp. rewrite (sum_eq _ (fun i => sum (fun j => s i * if j =? i then 1 else 0) p) types)
    by (intros; now rewrite sum_scaled).
  rewrite sum_swapped. apply sum_eq. intros j Hj.
  rewrite (sum_eq _ (fun i => s j * if i =? j then 1 else 0)).
  - rewrite sum_scaled. fold (copies j types).
    pose proof (copies_in_set j _ Hset). pose proof (copies_present _ _ (Hp j Hj)).
    setoid_replace (copies j types) with 1 by lra. ring.
  - intros i _. rewrite (Nat.eqb_sym i j). destruct (Nat.eqb_spec j i) as [->|]; ring.
Qed.

Arguments copies : simpl never.
