(** The nine problems: what an instance, a pattern, a cover and its cost are.
    Everything is about the user's own items, and a bin lists its pieces one by one. *)

From Coq Require Export String ZArith QArith Qminmax Bool List Permutation Relations.
Export ListNotations.
Open Scope Q_scope.

(** * Notation for lists *)

(** Entry number [i], counted from 0. *)
Fixpoint entry {A} (l : list A) (i : Z) : option A :=
  match l with [] => None | x :: rest => if (i =? 0)%Z then Some x else entry rest (i - 1) end.

Definition entry_or {A} (default : A) (l : list A) (i : Z) : A :=
  match entry l i with Some x => x | None => default end.

Definition len {A} (l : list A) : Z := Z.of_nat (length l).
Definition how_many {A} (test : A -> bool) (l : list A) : Z := len (filter test l).
Definition total {A} (f : A -> Q) (l : list A) : Q := fold_right (fun x s => f x + s) 0 l.

(** [expand [(a, 2); (b, 1)] = [a; a; b]]. *)
Definition expand {A} (counts : list (A * Z)) : list A :=
  flat_map (fun e => repeat (fst e) (Z.to_nat (snd e))) counts.

(** * Instances *)

(** A kind ignores the fields that it has no use for. [sizes] is for vector packing. *)
Record item := Item {
  demand : Z; size : Q; sizes : list Q; reject_cost : Q; position : Q; material : option string }.

Record bin_type := BinType {
  bin_capacity : Q; bin_cost : Q; bin_stock : option Z; bin_material : option string }.

Record generator := Generator { slots : list (Z * Z); generator_cost : Q }.

Inductive problem_kind :=
| BinPacking (capacity : Q) (stock : option Z)
| Cardinality (capacity : Q) (max_items : Z) (stock : option Z)
| OpenEnd (capacity : Q)
| ConcaveCost (capacity : Q) (costs : list Q)
| VariableSized (bins : list bin_type)
| Rejection (capacity : Q) (cost_of_a_bin : Q)
| TrainDelivery (capacity : Q)
| VectorPacking (capacities : list Q)
| Generators (order : list (Z * Z)) (generators : list generator).

Record instance := Instance { kind : problem_kind; kerf : Q; trim : Q; items : list item }.

(** * Patterns *)

(** Where pieces go: into a bin of type [k] (or generator [k]), or nowhere, at a penalty. *)
Inductive place := Bin (k : Z) | Rejected.

(** A place, with the item number of each of its pieces. *)
Notation bin := (place * list Z)%type.

(** [order] holds pairs (larger, smaller). A slot takes its own item or any smaller one. *)
Definition takes (order : list (Z * Z)) : Z -> Z -> Prop :=
  clos_refl_trans Z (fun larger smaller => In (larger, smaller) order).

(** Each piece has a slot of its own. *)
Definition dominates (order : list (Z * Z)) (slots pieces : list Z) : Prop :=
  exists (filled : list (Z * Z)) (spare : list Z),
    Permutation slots (map fst filled ++ spare) /\ Permutation pieces (map snd filled) /\
    forall slot piece, In (slot, piece) filled -> takes order slot piece.

Definition no_item := Item 0 0 [] 0 0 None.

Section Instance.
  Variable I : instance.

  Definition item_at (i : Z) : item := entry_or no_item (items I) i.
  Definition load (pieces : list Z) : Q := total (fun i => size (item_at i)) pieces.

  (** The pieces can be cut from one bar, with a kerf between each two. *)
  Definition cut_from (capacity : Q) (pieces : list Z) : Prop :=
    load pieces + (inject_Z (len pieces) - 1) * kerf I <= capacity - trim I.

  Definition fits (at_ : place) (pieces : list Z) : Prop :=
    match kind I, at_ with
    | BinPacking C _, Bin k | ConcaveCost C _, Bin k | Rejection C _, Bin k
    | TrainDelivery C, Bin k => k = 0%Z /\ cut_from C pieces
    | Cardinality C most _, Bin k => k = 0%Z /\ cut_from C pieces /\ (len pieces <= most)%Z
    | OpenEnd C, Bin k => (* without the smallest piece, and so without any one *)
        k = 0%Z /\ forall i, In i pieces -> load pieces - size (item_at i) <= C
    | VariableSized bins, Bin k =>
        exists b, entry bins k = Some b /\ cut_from (bin_capacity b) pieces /\
          (bin_material b = None \/ forall i, In i pieces -> material (item_at i) = bin_material b)
    | VectorPacking capacities, Bin k =>
        k = 0%Z /\ forall axis C, entry capacities axis = Some C ->
          total (fun i => entry_or 0 (sizes (item_at i)) axis) pieces <= C
    | Generators order generators, Bin k =>
        exists g, entry generators k = Some g /\ dominates order (expand (slots g)) pieces
    | Rejection _ _, Rejected => len pieces = 1%Z
    | _, Rejected => False
    end.

  Definition is_pattern (b : bin) : Prop :=
    (forall i, In i (snd b) -> entry (items I) i <> None) /\
    (forall i j, In i (snd b) -> In j (snd b) -> material (item_at i) = material (item_at j)) /\
    fits (fst b) (snd b).

  Definition cost (b : bin) : Q :=
    let pieces := snd b in
    match kind I, fst b with
    | _, Rejected => total (fun i => reject_cost (item_at i)) pieces
    | ConcaveCost _ costs, _ => entry_or 0 (0 :: costs) (Z.min (len pieces) (len costs))
    | VariableSized bins, Bin k => entry_or 0 (map bin_cost bins) k
    | Rejection _ cost_of_a_bin, _ => cost_of_a_bin
    | TrainDelivery _, _ => fold_right Qmax 0 (map (fun i => position (item_at i)) pieces)
    | Generators _ generators, Bin k => entry_or 0 (map generator_cost generators) k
    | _, _ => 1
    end.

  (** * Covers *)

  (** [None] is unlimited. *)
  Definition stock (at_ : place) : option Z :=
    match kind I, at_ with
    | BinPacking _ limit, Bin k | Cardinality _ _ limit, Bin k => if (k =? 0)%Z then limit else None
    | VariableSized bins, Bin k => entry_or None (map bin_stock bins) k
    | _, _ => None
    end.

  Definition same_place (a b : place) : bool :=
    match a, b with Bin j, Bin k => (j =? k)%Z | Rejected, Rejected => true | _, _ => false end.

  (** A cover may exceed a demand. *)
  Record is_cover (plan : list bin) : Prop := {
    all_patterns : forall b, In b plan -> is_pattern b;
    demands_met : forall i it, entry (items I) i = Some it ->
      (demand it <= how_many (Z.eqb i) (flat_map snd plan))%Z;
    within_stock : forall at_ limit, stock at_ = Some limit ->
      (how_many (same_place at_) (map fst plan) <= limit)%Z }.

  Definition plan_cost (plan : list bin) : Q := total cost plan.
End Instance.
