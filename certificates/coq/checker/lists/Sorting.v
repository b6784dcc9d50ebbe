(** Merge sort. Soundness never needs the order, only that nothing is lost. *)

From Checker Require Import Sums.

Section Sort.
  Context {A : Type} (before : A -> A -> bool).

  Fixpoint interleave (l : list A) : list A -> list A :=
    fix with_ m :=
      match l, m with
      | [], _ => m
      | _, [] => l
      | x :: l', y :: m' => if before x y then x :: interleave l' m else y :: with_ m'
      end.

  Fixpoint push (run : list A) (stack : list (list A)) : list (list A) :=
    match stack with
    | [] => [run]
    | [] :: rest => run :: rest
    | other :: rest => [] :: push (interleave other run) rest
    end.

  Definition sort (l : list A) : list A :=
    fold_right interleave [] (fold_left (fun stack x => push [x] stack) l []).

  Lemma interleave_perm l m : Permutation (interleave l m) (l ++ m).
  Proof.
    revert m; induction l as [|x l IH]; [now intros []|].
    induction m as [|y m IHm]; [now rewrite app_nil_r|]. cbn [interleave] in *.
    destruct (before x y); [simpl; auto|]. rewrite IHm. apply Permutation_middle.
  Qed.

  Lemma push_perm stack run : Permutation (concat (push run stack)) (run ++ concat stack).
  Proof.
    revert run; induction stack as [|[|x other] rest IH]; intros run; try reflexivity.
    cbn [push concat]. rewrite app_nil_l, IH, interleave_perm, app_assoc.
    apply Permutation_app_tail, Permutation_app_comm.
  Qed.

  Lemma sort_perm l : Permutation (sort l) l.
  Proof.
    assert (F : forall stack, Permutation (fold_right interleave [] stack) (concat stack)).
    { induction stack; simpl; auto. rewrite interleave_perm. now apply Permutation_app_head. }
    unfold sort. rewrite F. rewrite <- (app_nil_r l) at 2. change (l ++ []) with (l ++ concat []).
    generalize (@nil (list A)). induction l as [|x l IH]; intros stack; [reflexivity|].
    cbn [fold_left]. rewrite IH, push_perm. symmetry. apply Permutation_middle.
  Qed.
End Sort.
