(** * What is proved of "Set Covering with Ordered Replacement"

    This file has every definition and statement, and no proof. Theorems.v proves each statement,
    and Examples.v shows that the hypotheses can be met.

    Item types are natural numbers. A multiset of pieces is a list, whose order never matters.
    Costs and sizes are rational. *)

From Coq Require Export List Permutation QArith Qminmax Qround.
Export ListNotations.

Coercion is_true : bool >-> Sortclass.
Coercion Q_of_nat (n : nat) : Q := inject_Z (Z.of_nat n).

Fixpoint sum {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0 | a :: rest => f a + sum f rest end.
Definition copies (i : nat) (p : list nat) : Q := sum (fun j => if j =? i then 1 else 0) p.
Fixpoint distinct (p : list nat) : list nat :=
  match p with [] => [] | i :: rest => i :: filter (fun j => negb (j =? i)) (distinct rest) end.
(** ⌊log₂ n⌋ + 1 *)
Definition bits (n : nat) : nat := if n =? 0 then 0 else Nat.log2 n + 1.

(** ** Orders. [replaces j i] is the paper's j ≼ i. Antisymmetry is never needed. *)

Definition order := nat -> nat -> bool.

Record Preorder (replaces : order) : Prop := {
  replaces_itself : forall i, replaces i i;
  replaces_transitively : forall k j i, replaces k j -> replaces j i -> replaces k i }.

(** Each piece's type lies in one of the chains. *)
Record Chains (replaces : order) (pieces : list nat) (chains : list (list nat)) : Prop := {
  in_a_chain : forall i, In i pieces -> exists chain, In chain chains /\ In i chain;
  comparable : forall chain i j,
    In chain chains -> In i chain -> In j chain -> replaces i j \/ replaces j i }.

(** Each piece gets a slot of its own, whose type it can replace. *)
Fixpoint dominates (replaces : order) (slots pieces : list nat) : Prop :=
  match pieces with
  | [] => True
  | j :: rest => exists i others,
      Permutation slots (i :: others) /\ replaces j i /\ dominates replaces others rest
  end.

(** ** Covers. [fits p w] says that the pattern p can be had for the price w. *)

Definition system := list nat -> Q -> Prop.
Record offer := Offer { contents : list nat; price : Q }.

(** OPT ≤ cost *)
Definition Cover (fits : system) (pieces : list nat) (cost : Q) : Prop :=
  exists bought : list offer,
    (forall o, In o bought -> fits (contents o) (price o)) /\
    (forall i, copies i pieces <= sum (fun o => copies i (contents o)) bought) /\
    sum price bought <= cost.

(** Σ x_o · f(o) *)
Definition weighted {A} (f : A -> Q) (x : list (Q * A)) : Q := sum (fun e => fst e * f (snd e)) x.

(** OPT_f ≤ cost *)
Definition FractionalCover (fits : system) (pieces : list nat) (cost : Q) : Prop :=
  exists x : list (Q * offer),
    (forall amount o, In (amount, o) x -> 0 <= amount /\ fits (contents o) (price o)) /\
    (forall i, copies i pieces <= weighted (fun o => copies i (contents o)) x) /\
    weighted price x <= cost.

(** OPT ≤ OPT_f + gap *)
Definition GapAtMost (fits : system) (pieces : list nat) (gap : Q) : Prop :=
  forall cost, FractionalCover fits pieces cost -> Cover fits pieces (cost + gap).

(** ** Theorem 1, in the paper's terms

    A family of sets of at most k of the elements 0, …, n − 1, with costs in [0, 1], that respects
    the order. For a family F with costs c, let [fits S w] be "S ∈ F and c(S) ≤ w ≤ 1". *)

Record SetSystem (replaces : order) (n k : nat) (fits : system) : Prop := {
  is_a_set : forall S w, fits S w -> NoDup S /\ incl S (seq 0 n) /\ (length S <= k)%nat;
  cost_in_range : forall S w, fits S w -> 0 <= w <= 1;
  set_reordered : forall S S' w, Permutation S S' -> fits S w -> fits S' w;
  element_dropped : forall i S w, fits (i :: S) w -> fits S w;
  element_replaced : forall j i S w,
    (j < n)%nat -> ~ In j S -> replaces j i -> fits (i :: S) w -> fits (j :: S) w }.

(** gap(n, d, k) = O(d² log k log² n), with its constants. *)
Definition Theorem_1 : Prop := forall replaces n k fits chains,
  Preorder replaces -> SetSystem replaces n k fits -> Chains replaces (seq 0 n) chains ->
  let d := length chains in
  GapAtMost fits (seq 0 n) (d + 2 + d * bits n * bits n * (16 * d * bits k + 5)).

(** ** Theorem 1 with the bound B of docs/explanation/bound.md, for any demands *)

Section Bound.
  Variables (pieces : list nat) (chains : list (list nat)) (s : nat -> Q) (alpha W : Q).

  Definition tiny (i : nat) : bool := negb (Qle_bool 1 (s i * length pieces)).
  (** The l with 2^−(l+1) < s i ≤ 2^−l. *)
  Definition level (i : nat) : nat := Nat.log2 (Z.to_nat (Qfloor (/ s i))).
  Definition levels (chain : list nat) : list nat :=
    distinct (map level (filter (fun i => negb (tiny i)) chain)).

  Definition B : Q :=
    let T := if existsb tiny pieces then (length chains + 2) * W else 0 in
    let R := bits (length (distinct pieces)) in
    let K := sum (fun chain => length (levels chain)) chains in
    T + R * K * (16 * alpha + 5) * W.
End Bound.

(** *** The kind [generators]: the patterns are all that some generator dominates. *)

Section Generators.
  Variables (replaces : order) (generators : list offer).

  Definition generated : system := fun p w =>
    exists G, In G generators /\ dominates replaces (contents G) p /\ w = price G.

  Definition largest (values : list Q) : Q := fold_right Qmax 0 values.
  Definition largest_price : Q := largest (map price generators).
  Definition room (i : nat) (G : offer) : nat := length (filter (replaces i) (contents G)).
  Definition pseudo_size (i : nat) : Q :=
    fold_right Qmin 1 (map (fun G => price G / (largest_price * room i G))
                           (filter (fun G => 0 <? room i G) generators)).
  Definition largest_size : Q := largest (map (fun G => sum pseudo_size (contents G)) generators).

  Definition B_generators pieces chains := B pieces chains pseudo_size largest_size largest_price.
End Generators.

Definition Theorem_1_for_generators : Prop := forall replaces generators pieces chains,
  Preorder replaces -> (forall G, In G generators -> 0 <= price G) ->
  Chains replaces pieces chains ->
  GapAtMost (generated replaces generators) pieces (B_generators replaces generators pieces chains).

(** *** Packings, which bring sizes of their own (Lemma 2) *)

Record Respects (replaces : order) (P : list nat -> Prop) : Prop := {
  reordered : forall p q, Permutation p q -> P p -> P q;
  dropped : forall i p, P (i :: p) -> P p;
  replaced : forall j i p, replaces j i -> P (i :: p) -> P (j :: p) }.

Record Packing (replaces : order) (fits : system) pieces (s : nat -> Q) (alpha W : Q) : Prop := {
  respects_order : forall w, Respects replaces (fun p => fits p w);
  not_negative : 0 <= alpha /\ 0 <= W /\ forall p w, fits p w -> 0 <= w;
  size_in_range : forall i, 0 <= s i <= 1;
  pattern_size : forall p w, fits p w -> sum s p <= alpha;
  small_enough_fits : forall i (k : nat),
    In i pieces -> (1 <= k <= length pieces)%nat -> k * s i <= 1 ->
    exists w, w <= W /\ fits (repeat i k) w }.

Definition Theorem_1_for_packings : Prop := forall replaces fits pieces chains s alpha W,
  Preorder replaces -> Packing replaces fits pieces s alpha W -> Chains replaces pieces chains ->
  GapAtMost fits pieces (B pieces chains s alpha W).

(** In bin packing, a piece's type is its size. *)
Definition bins (capacity : nat) : system := fun p w => (list_sum p <= capacity)%nat /\ w = 1.
Definition share (capacity size : nat) : Q := Qmin (size / capacity) 1.
Definition B_bins capacity pieces := B pieces [distinct pieces] (share capacity) 1 1.

Definition Theorem_1_for_bin_packing : Prop := forall capacity pieces,
  (0 < capacity)%nat -> GapAtMost (bins capacity) pieces (B_bins capacity pieces).

(** ** Proposition 7, on the order 0 ≽ 1 ≽ 2 ≽ …

    The paper has [pieces = seq 0 n]. Its part (i) is the case [generators = sets]. *)

Definition total : order := fun j i => i <=? j.
Definition prefix (t : nat) (p : list nat) : nat := length (filter (total t) p).
Definition PrefixCondition (generators : list (list nat)) (pieces : list nat) : Prop :=
  forall t, (prefix t pieces <= prefix t (concat generators))%nat.

Definition Proposition_7_i : Prop := forall generators sets pieces,
  Forall2 (dominates total) generators sets ->
  (forall i, copies i pieces <= copies i (concat sets)) ->
  PrefixCondition generators pieces.

Definition Proposition_7_ii : Prop := forall generators pieces,
  PrefixCondition generators pieces ->
  exists sets, Forall2 (dominates total) generators sets /\ Permutation (concat sets) pieces.

(** ** Lemma 5: on one chain, with unit costs, the gap reaches m/2 = Ω(log n) *)

Definition Lemma_5 : Prop := forall m n : nat, (1 <= m)%nat -> (4 * 100 ^ m <= n)%nat ->
  exists fits, SetSystem total n n fits /\ (forall S w, fits S w -> w = 1) /\
    FractionalCover fits (seq 0 n) (3 / 2 * m) /\
    forall cost, Cover fits (seq 0 n) cost -> 2 * m <= cost.
