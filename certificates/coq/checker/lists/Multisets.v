(** Multisets as (element, copies) pairs, so that a huge demand is never written out.
    Two stand for the same pieces if every weighting gives them the same sum. *)

From Checker Require Export Sums Sorting.

Notation multiset := (list (Z * Z)).

Fixpoint weigh {A} (f : A -> Z) (m : list (A * Z)) : Z :=
  match m with [] => 0 | (x, n) :: rest => f x * n + weigh f rest end.

Definition one_if (t x : Z) : Z := Z.b2z (t =? x).
Notation count t := (sum (one_if t)).
Notation copies t := (weigh (one_if t)).

Definition denotes (m : multiset) (pieces : list Z) : Prop := forall f, sum f pieces = weigh f m.
Definition nonneg {A} (m : list (A * Z)) : bool := forallb (fun e => 0 <=? snd e) m.
Definition positive_counts (m : multiset) : bool := forallb (fun e => 0 <? snd e) m.
Definition scaled (c : Z) (m : multiset) : multiset := map (fun e => (fst e, c * snd e)) m.
Definition only (test : Z -> bool) (m : multiset) : multiset := filter (fun e => test (fst e)) m.

Lemma one_if_cases t x : t = x /\ one_if t x = 1 \/ t <> x /\ one_if t x = 0.
Proof. unfold one_if. destruct (Z.eqb_spec t x); auto. Qed.

Lemma one_if_nonneg t x : 0 <= one_if t x.
Proof. pose proof (one_if_cases t x). lia. Qed.

Lemma one_if_same t : one_if t t = 1.
Proof. pose proof (one_if_cases t t). lia. Qed.

Lemma weigh_sum {A} (f : A -> Z) m : weigh f m = sum (fun e => f (fst e) * snd e) m.
Proof. induction m as [|[]]; simpl; lia. Qed.

Lemma weigh_app {A} (f : A -> Z) m n : weigh f (m ++ n) = weigh f m + weigh f n.
Proof. rewrite !weigh_sum. apply sum_app. Qed.

Lemma weigh_scaled f c m : weigh f (scaled c m) = c * weigh f m.
Proof. induction m as [|[]]; simpl; lia. Qed.

Lemma weigh_only f test m : weigh f (only test m) = weigh (fun t => if test t then f t else 0) m.
Proof. induction m as [|[t n] m]; simpl; [|destruct (test t)]; simpl; lia. Qed.

Lemma copies_only t test m : copies t (only test m) = if test t then copies t m else 0.
Proof.
  induction m as [|[x n] m IH]; simpl; [now destruct (test t)|].
  destruct (one_if_cases t x) as [[<- E]|[_ E]];
    [|destruct (test x)]; destruct (test t); simpl; lia.
Qed.

Lemma weigh_sort {A} (f : A -> Z) before m : weigh f (sort before m) = weigh f m.
Proof. rewrite !weigh_sum. apply sum_perm, sort_perm. Qed.

Lemma weigh_nonneg {A} (f : A -> Z) m : nonneg m = true -> (forall t, 0 <= f t) -> 0 <= weigh f m.
Proof.
  intros H F. rewrite weigh_sum. apply sum_nonneg. intros e E%(forallb_In _ _ _ H).
  specialize (F (fst e)). nia.
Qed.

Lemma sum_expand {A} (f : A -> Z) m : nonneg m = true -> sum f (expand m) = weigh f m.
Proof.
  induction m as [|[x n] m IH]; simpl; intros; split_checks; auto.
  rewrite sum_app, sum_repeat, IH, Z2Nat.id; auto; lia.
Qed.

Lemma positive_nonneg m : positive_counts m = true -> nonneg m = true.
Proof. intros H. apply forallb_forall. intros e ?%(forallb_In _ _ _ H). lia. Qed.

Lemma in_expand {A} (x : A) m : In x (expand m) <-> exists n, In (x, n) m /\ 0 < n.
Proof.
  unfold expand. rewrite in_flat_map. split.
  - intros ([y n] & H & R). simpl in R. rewrite (repeat_spec _ _ _ R). exists n. split; auto.
    destruct (Z.to_nat n) eqn:E; [destruct R|lia].
  - intros (n & H & P). exists (x, n). split; auto. simpl.
    destruct (Z.to_nat n) eqn:E; [lia|now left].
Qed.

Lemma in_expand_positive x m : positive_counts m = true -> In x (expand m) <-> In x (map fst m).
Proof.
  intros P. rewrite in_expand, in_map_iff. split.
  - intros (n & ? & _). now exists (x, n).
  - intros ([y n] & <- & H). exists n. split; auto. apply (forallb_In _ _ _ P) in H. simpl in H.
    lia.
Qed.

(** * Counting pieces *)

Lemma count_nonneg t l : 0 <= count t l.
Proof. apply sum_nonneg. auto using one_if_nonneg. Qed.

Lemma count_positive t l : In t l <-> 0 < count t l.
Proof.
  split.
  - intros H%(term_le_sum (one_if t)); auto using one_if_nonneg. rewrite one_if_same in H. lia.
  - intros (x & H & P)%sum_positive. destruct (one_if_cases t x) as [[-> _]|]; auto; lia.
Qed.

Lemma copies_positive t m : 0 < copies t m -> In t (map fst m).
Proof.
  rewrite weigh_sum. intros (e & H & P)%sum_positive.
  destruct (one_if_cases t (fst e)) as [[-> _]|[_ E]]; [now apply in_map|rewrite E in P; lia].
Qed.

Lemma denotes_in m l t : denotes m l -> In t l -> In t (map fst m).
Proof. intros D H%count_positive. apply copies_positive. now rewrite <- D. Qed.

Lemma fewer_is_part l m :
  (forall t, count t l <= count t m) -> exists rest, Permutation m (l ++ rest).
Proof.
  revert m; induction l as [|x l IH]; intros m H; [now exists m|].
  assert (In x m) as (a & b & ->)%in_split.
  { apply count_positive. eapply Z.lt_le_trans; [|apply H]. apply count_positive. now left. }
  destruct (IH (a ++ b)) as [rest P].
  { intros t. specialize (H t). rewrite sum_app in *. simpl in H. lia. }
  exists rest. rewrite <- Permutation_middle. simpl. auto.
Qed.

Lemma same_counts_perm l m : (forall t, count t l = count t m) -> Permutation l m.
Proof.
  intros H. destruct (fewer_is_part m l) as [[|x rest] P].
  - intros t. rewrite H. lia.
  - now rewrite app_nil_r in P.
  - specialize (H x). rewrite (sum_perm _ _ _ P), sum_app in H. simpl in H.
    rewrite one_if_same in H. pose proof (count_nonneg x rest). lia.
Qed.

Lemma take_copies t n l :
  0 <= n <= count t l -> exists rest, forall f, sum f l = n * f t + sum f rest.
Proof.
  intros H. destruct (fewer_is_part (repeat t (Z.to_nat n)) l) as [rest P].
  - intros x. rewrite sum_repeat. pose proof (count_nonneg x l).
    destruct (one_if_cases x t) as [[-> ->]|[_ ->]]; lia.
  - exists rest. intros f. rewrite (sum_perm _ _ _ P), sum_app, sum_repeat, Z2Nat.id; lia.
Qed.

(** * Normal forms: sorted, each element once, and no count of 0 *)

Fixpoint gather (t n : Z) (m : multiset) : multiset :=
  match m with
  | [] => if n =? 0 then [] else [(t, n)]
  | (x, k) :: rest =>
      if t =? x then gather t (n + k) rest
      else if n =? 0 then gather x k rest else (t, n) :: gather x k rest
  end.

Definition normal (m : multiset) : multiset := gather 0 0 (sort (fun a b => fst a <=? fst b) m).
Definition minus (m n : multiset) : multiset := normal (m ++ scaled (-1) n).

Lemma weigh_normal f m : weigh f (normal m) = weigh f m.
Proof.
  assert (G : forall m t n, weigh f (gather t n m) = f t * n + weigh f m).
  { induction m0 as [|[x k] rest IH]; intros t n; simpl;
      [|destruct (Z.eqb_spec t x)]; destruct (Z.eqb_spec n 0); subst; simpl; rewrite ?IH; lia. }
  unfold normal. rewrite G, weigh_sort. lia.
Qed.

Lemma weigh_minus f m n : weigh f (minus m n) = weigh f m - weigh f n.
Proof. unfold minus. rewrite weigh_normal, weigh_app, weigh_scaled. lia. Qed.

Definition same_multiset (m n : multiset) : bool := is_nil (minus m n).

Lemma same_multiset_weigh m n f : same_multiset m n = true -> weigh f m = weigh f n.
Proof.
  unfold same_multiset. pose proof (weigh_minus f m n).
  destruct (minus m n); [simpl in *; lia|discriminate].
Qed.
