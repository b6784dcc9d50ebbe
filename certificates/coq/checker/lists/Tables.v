(** Look-up in logarithmic time. All that is proved of a tree is that it returns one of its
    entries; a table then confirms the key. *)

From Checker Require Export Sums.

Inductive search_tree (A : Type) :=
  Tip (x : A) | Fork (low : search_tree A) (key : Z) (high : search_tree A).
Arguments Tip {A}.
Arguments Fork {A}.

Section Trees.
  Context {A : Type}.

  (** With rising keys: the last entry whose key is at most [i], or else the first. *)
  Fixpoint nearest (t : search_tree A) (i : Z) : A :=
    match t with
    | Tip x => x
    | Fork low key high => if i <? key then nearest low i else nearest high i
    end.

  Fixpoint pair_up (l : list (Z * search_tree A)) : list (Z * search_tree A) :=
    match l with
    | (j, low) :: (k, high) :: rest => (j, Fork low k high) :: pair_up rest
    | _ => l
    end.

  Fixpoint join (fuel : nat) (default : A) (l : list (Z * search_tree A)) : search_tree A :=
    match fuel, l with
    | _, [(_, t)] => t
    | S fuel, _ :: _ => join fuel default (pair_up l)
    | _, _ => Tip default
    end.

  Definition tree_of (default : A) (l : list (Z * A)) : search_tree A :=
    join 64 default (map (fun e => (fst e, Tip (snd e))) l).

  Lemma nearest_is_an_entry (P : A -> Prop) default l i :
    P default -> Forall (fun e => P (snd e)) l -> P (nearest (tree_of default l) i).
  Proof.
    intros D H. set (good := fun e : Z * search_tree A => P (nearest (snd e) i)).
    assert (U : forall l, Forall good l -> Forall good (pair_up l)).
    { fix IH 1. intros [|[j low] [|[k high] rest]] G; [exact G|exact G|]. simpl.
      apply Forall_cons_iff in G as [L [R G]%Forall_cons_iff]. constructor; [|exact (IH rest G)].
      unfold good in *; simpl in *. now destruct (i <? k). }
    assert (J : forall fuel l, Forall good l -> P (nearest (join fuel default l) i)).
    { induction fuel as [|fuel IH]; intros [|[j t] [|e rest]] G; cbn [join nearest]; auto;
        now apply Forall_inv in G. }
    apply J, Forall_map, H.
  Qed.

  Fixpoint numbered_from (i : Z) (l : list A) : list (Z * A) :=
    match l with [] => [] | x :: rest => (i, x) :: numbered_from (i + 1) rest end.

  Definition numbered := numbered_from 0.

  Lemma entry_range (l : list A) i x : entry l i = Some x -> 0 <= i < len l.
  Proof.
    unfold len. revert i; induction l as [|y l IH]; cbn [entry length]; intros i; [discriminate|].
    destruct (Z.eqb_spec i 0); [|intros ?%IH]; lia.
  Qed.

  Lemma entry_exists (l : list A) i : 0 <= i < len l -> exists x, entry l i = Some x.
  Proof.
    unfold len. revert i; induction l as [|y l IH]; cbn [entry length]; intros i H; [lia|].
    destruct (Z.eqb_spec i 0); [eauto|apply IH; lia].
  Qed.

  Lemma entry_In (l : list A) i x : entry l i = Some x -> In x l.
  Proof.
    revert i; induction l; simpl; intros i; [discriminate|].
    destruct (i =? 0); [intros [= ->]|]; eauto.
  Qed.

  Lemma in_numbered_from l j i x : In (i, x) (numbered_from j l) <-> entry l (i - j) = Some x.
  Proof.
    revert j; induction l as [|y l IH]; intros j; simpl; [easy|].
    rewrite IH, Z.sub_add_distr. destruct (Z.eqb_spec (i - j) 0); split; auto.
    - intros [[= _ ->]|?%entry_range]; [easy|lia].
    - intros [= ->]. left. f_equal. lia.
    - intros [[= ? _]|]; [lia|easy].
  Qed.

  Lemma in_numbered l i x : In (i, x) (numbered l) <-> entry l i = Some x.
  Proof. unfold numbered. now rewrite in_numbered_from, Z.sub_0_r. Qed.

  Lemma numbered_NoDup l : NoDup (map fst (numbered l)).
  Proof.
    unfold numbered. generalize 0. induction l; intros j; simpl; constructor; auto.
    intros ([i x] & E & H%in_numbered_from%entry_range)%in_map_iff. simpl in E. lia.
  Qed.
End Trees.

Lemma entry_map {A B} (f : A -> B) l i : entry (map f l) i = option_map f (entry l i).
Proof. revert i; induction l; simpl; intros i; [|destruct (i =? 0)]; auto. Qed.

Lemma entry_or_map {A B} (f : A -> B) d l i x : entry l i = Some x -> entry_or d (map f l) i = f x.
Proof. unfold entry_or. now rewrite entry_map; intros ->. Qed.

(** * A list with an index *)

Record table (A : Type) := Table { rows : list A; index : search_tree (option (Z * A)) }.
Arguments rows {A}.
Arguments index {A}.

Definition table_of {A} (l : list A) : table A :=
  Table A l (tree_of None (map (fun e => (fst e, Some e)) (numbered l))).

Definition fetch {A} (t : table A) (i : Z) : option A :=
  match nearest (index t) i with
  | Some (k, x) => if k =? i then Some x else entry (rows t) i
  | None => entry (rows t) i
  end.

Lemma fetch_table_of {A} (l : list A) i : fetch (table_of l) i = entry l i.
Proof.
  unfold fetch, table_of. cbn [index rows]. apply nearest_is_an_entry; auto.
  apply Forall_map, Forall_forall. intros [k x] H%in_numbered. simpl.
  destruct (Z.eqb_spec k i); congruence.
Qed.

(** * The numbers from 0 to n - 1 *)

Definition range (n : Z) : list Z := map fst (numbered (repeat tt (Z.to_nat n))).

Lemma entry_range_self n i : 0 <= i < n -> entry (range n) i = Some i.
Proof.
  assert (H : forall k j i, 0 <= i < Z.of_nat k ->
            entry (map fst (numbered_from j (repeat tt k))) i = Some (j + i)).
  { induction k as [|k IH]; intros j x ?; [lia|]. simpl.
    destruct (Z.eqb_spec x 0); [|rewrite IH by lia]; f_equal; lia. }
  intros. apply H. lia.
Qed.

Lemma in_range n i : 0 <= i < n -> In i (range n).
Proof. eauto using entry_In, entry_range_self. Qed.
