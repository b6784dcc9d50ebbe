(** Pareto fronts: for each amount of room, a bound on the value that fits into it. *)

From Checker Require Export Tables.

(** Points (weight, value), by rising weight. No lemma depends on that order. *)
Definition front := list (Z * Z).

Fixpoint top (F : front) (room : Z) : Z :=
  match F with
  | (w, v) :: rest => if w <=? room then Z.max v (top rest room) else 0
  | [] => 0
  end.

Lemma top_nonneg F room : 0 <= top F room.
Proof. induction F as [|[w v]]; simpl; [|destruct (w <=? room)]; lia. Qed.

(** The union of two fronts, without the points that are no better than [best]. *)
Fixpoint merge (F : front) : front -> Z -> front :=
  fix with_ G best :=
    match F, G with
    | [], _ => G
    | _, [] => F
    | ((w, v) as p) :: F', ((w', v') as p') :: G' =>
        if (w <? w') || (w <=? w') && (v' <=? v)
        then if v <=? best then merge F' G best else p :: merge F' G v
        else if v' <=? best then with_ G' best else p' :: with_ G' v'
    end.

Lemma merge_bounds_both F G best room :
  Z.max (top F room) (top G room) <= Z.max best (top (merge F G best) room).
Proof.
  revert G best; induction F as [|[w v] F IH]; intros G.
  { intros. pose proof (top_nonneg G room). destruct G; simpl in *; lia. }
  induction G as [|[w' v'] G IHG]; intros best.
  { pose proof (top_nonneg ((w, v) :: F) room). simpl in *. lia. }
  pose proof (top_nonneg (merge ((w, v) :: F) ((w', v') :: G) best) room) as N.
  cbn [merge] in *. destruct (_ || _) eqn:E.
  - pose proof (IH ((w', v') :: G) best). pose proof (IH ((w', v') :: G) v). clear IH IHG.
    destruct (Z.leb_spec v best); cbn [top] in *;
      destruct (Z.leb_spec w room), (Z.leb_spec w' room); lia.
  - pose proof (IHG best). pose proof (IHG v'). clear IH IHG.
    destruct (Z.leb_spec v' best); cbn [top] in *;
      destruct (Z.leb_spec w room), (Z.leb_spec w' room); lia.
Qed.

(** Each point with a piece of weight [a] and value [b] added, as far as [most] allows. *)
Fixpoint moved (most a b : Z) (F : front) : front :=
  match F with
  | (w, v) :: rest => let w := w + a in if w <=? most then (w, v + b) :: moved most a b rest else []
  | [] => []
  end.

Definition shift (most a b : Z) (F : front) : front := moved most a b ((0, 0) :: F).

Lemma shift_adds most a b F room :
  a <= room <= most -> b + top F (room - a) <= top (shift most a b F) room.
Proof.
  intros H. assert (b + top F (room - a) <= Z.max b (top (moved most a b F) room)).
  { induction F as [|[w v] F IH]; simpl; [lia|]. destruct (Z.leb_spec w (room - a)); [|lia].
    destruct (Z.leb_spec (w + a) most); [|lia]. simpl. destruct (Z.leb_spec (w + a) room); lia. }
  unfold shift. simpl. destruct (Z.leb_spec (0 + a) most); [|lia].
  simpl. destruct (Z.leb_spec (0 + a) room); lia.
Qed.

(** * Two dimensions: a front for each amount of room in the second *)

Section Grid.
  Variables (width height : Z).

  Definition grid := list front.
  Definition grid_top (T : grid) (x y : Z) : Z := top (entry_or [] T y) x.

  Definition add_one (a b v : Z) (T : grid) : grid :=
    map (fun y => let F := entry_or [] T y in
                  if y <? b then F else merge F (shift width a v (entry_or [] T (y - b))) 0)
        (range (height + 1)).

  (** Up to [n] copies, in bundles of about n/2, n/4, ..., 1. *)
  Fixpoint add_copies (n : positive) (a b v : Z) (T : grid) : grid :=
    let bundle k := add_one (k * a) (k * b) (k * v) in
    match n with
    | xH => bundle 1 T
    | xO h => bundle (Zpos h) (add_copies h a b v T)
    | xI h => bundle (Zpos h + 1) (add_copies h a b v T)
    end.

  Lemma add_one_bounds a b v T x y : x <= width -> 0 <= y <= height ->
    grid_top T x y <= grid_top (add_one a b v T) x y /\
    (a <= x -> b <= y -> v + grid_top T (x - a) (y - b) <= grid_top (add_one a b v T) x y).
  Proof.
    intros X Y. unfold grid_top, add_one.
    rewrite (entry_or_map _ _ _ y y) by (apply entry_range_self; lia).
    destruct (Z.ltb_spec y b); [lia|]. set (F := entry_or [] T y). set (G := entry_or [] T (y - b)).
    pose proof (merge_bounds_both F (shift width a v G) 0 x).
    pose proof (top_nonneg (merge F (shift width a v G) 0) x).
    pose proof (shift_adds width a v G x). lia.
  Qed.

  Lemma add_copies_bounds a b v T n : 0 <= a -> 0 <= b -> forall k x y,
    0 <= k <= Zpos n -> k * a <= x <= width -> k * b <= y <= height ->
    k * v + grid_top T (x - k * a) (y - k * b) <= grid_top (add_copies n a b v T) x y.
  Proof.
    intros A B.
    set (serves := fun n U => forall k x y,
      0 <= k <= n -> k * a <= x <= width -> k * b <= y <= height ->
      k * v + grid_top T (x - k * a) (y - k * b) <= grid_top U x y).
    assert (Step : forall m h n U, serves m U -> 0 <= h <= m + 1 -> n <= m + h ->
              serves n (add_one (h * a) (h * b) (h * v) U)).
    { intros m h n' U S H N k x y K X Y.
      destruct (add_one_bounds (h * a) (h * b) (h * v) U x y) as [Skip Take]; [lia|nia|].
      destruct (Z_le_dec k m). { specialize (S k x y). lia. }
      assert (0 <= h * a <= k * a /\ 0 <= h * b <= k * b) by (clear - A B H n0; nia).
      specialize (S (k - h) (x - h * a) (y - h * b)).
      replace (x - h * a - (k - h) * a) with (x - k * a) in S by lia.
      replace (y - h * b - (k - h) * b) with (y - k * b) in S by lia. lia. }
    change (serves (Zpos n) (add_copies n a b v T)).
    induction n; cbn [add_copies]; [apply (Step (Zpos n))|apply (Step (Zpos n))|apply (Step 0)];
      auto; try lia.
    intros k x y K _ _. replace k with 0 by lia. rewrite !Z.mul_0_l, !Z.sub_0_r. lia.
  Qed.
End Grid.

(** * Jumping into a long front *)

(** Every eighth tail of a front, with the best value before it, under its first weight. *)
Fixpoint tails (F : front) (best : Z) (wait : nat) : list (Z * (Z * front)) :=
  match F with
  | [] => []
  | (w, v) :: rest =>
      match wait with
      | O => (w, (best, F)) :: tails rest (Z.max best v) 7
      | S wait => tails rest (Z.max best v) wait
      end
  end.

Definition indexed := search_tree (Z * front).
Definition index_front (F : front) : indexed := tree_of (0, F) (tails F 0 0).
Definition quick_top (t : indexed) (room : Z) : Z :=
  let (best, tail) := nearest t room in Z.max best (top tail room).

Lemma quick_top_bounds F room : top F room <= quick_top (index_front F) room.
Proof.
  unfold quick_top, index_front. apply nearest_is_an_entry; [lia|].
  assert (H : top F room <= Z.max 0 (top F room)) by lia. revert H.
  generalize (top F room) at 1 3, 0, 0%nat.
  induction F as [|[w v] F IH]; intros z best wait H; [constructor|].
  assert (z <= Z.max (Z.max best v) (top F room)).
  { pose proof (top_nonneg F room). simpl in H. destruct (w <=? room); lia. }
  destruct wait; cbn [tails]; auto.
Qed.
