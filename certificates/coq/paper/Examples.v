(** The hypotheses can be met, the conclusions can fail, and B is the kernel's number. *)

From Paper Require Import Theorems Covers Proposition7.

Set Warnings "-abstract-large-number".
Open Scope nat_scope.

(** Pieces from (type, demand) pairs, and an order from all its (larger, smaller) pairs. *)
Definition demanded : list (nat * nat) -> list nat := flat_map (fun e => repeat (fst e) (snd e)).
Definition listed (pairs : list (nat * nat)) : order :=
  fun j i => (j =? i) || existsb (fun e => (fst e =? i) && (snd e =? j)) pairs.

(** ** B. tests/rounding/test_coq_bound.py gets the same equations from the kernel. *)

Example cutting_stock :
  B_bins 6000 (demanded [(2640, 143); (2150, 97); (1730, 211); (1180, 164); (835, 126)]) == 126.
Proof. now vm_compute. Qed.

Example tiny_types :
  B_bins 1000 (demanded [(600, 2); (1, 3); (0, 1)]) == 45.
Proof. now vm_compute. Qed.

Example edges_of_cells :
  B_bins 16 (demanded [(16, 2); (9, 1); (8, 1); (5, 1); (4, 1); (2, 1); (1, 9)]) == 315.
Proof. now vm_compute. Qed.

Example two_chains :
  B_generators (listed [(0, 1); (0, 2); (0, 3); (2, 3)])
    [Offer [0; 1] 5; Offer [1; 2; 2] (7/2); Offer [3; 3; 3; 3; 3; 3] 4]
    (demanded [(0, 3); (1, 2); (2, 4); (3, 5)]) [[0; 1]; [2; 3]] == 1740.
Proof. now vm_compute. Qed.

Example a_cheap_and_an_undemanded_type :
  B_generators (listed [(0, 1); (0, 2); (1, 2)])
    [Offer [0; 1; 1] 9; Offer [2; 2] 1]
    (demanded [(0, 2); (1, 0); (2, 1)]) [[0; 2]] == 597.
Proof. now vm_compute. Qed.

Example no_costs :
  B_generators (listed []) [Offer [0; 1] 0] (demanded [(0, 1); (1, 2)]) [[0]; [1]] == 0.
Proof. now vm_compute. Qed.

(** ** Generators on a partial order

    Type 0 lies above the incomparable types 1 and 2. One generator has two slots for type 0. *)

Definition fork : order := listed [(0, 1); (0, 2)].
Definition two_slots : list offer := [Offer [0; 0] 1].

Example fork_is_an_order : Preorder fork.
Proof.
  unfold fork, listed. split; [intros i; now rewrite Nat.eqb_refl|].
  intros [|[|[|k]]] [|[|[|j]]] [|[|[|i]]]; cbn; try easy.
  unfold is_true. rewrite !Bool.orb_false_r, !Nat.eqb_eq. congruence.
Qed.

Example fork_has_two_chains : Chains fork [0; 1; 2] [[0; 1]; [2]].
Proof.
  split.
  - intros i [<-|[<-|[<-|[]]]]; [exists [0; 1]|exists [0; 1]|exists [2]]; cbn; tauto.
  - intros chain i j [<-|[<-|[]]]; cbn; intuition subst; auto.
Qed.

Example fork_is_not_one_chain : ~ Chains fork [0; 1; 2] [[0; 1; 2]].
Proof. intros [_ H]. now destruct (H [0; 1; 2] 1 2); cbn; auto. Qed.

Example three_halves_cover : FractionalCover (generated fork two_slots) [0; 1; 2] (3 / 2).
Proof.
  exists [(1 # 2, Offer [0; 0] 1); (1 # 2, Offer [1; 1] 1); (1 # 2, Offer [2; 2] 1)].
  split; [|split; [now intros [|[|[|i]]]|easy]].
  intros amount o Ho. split; [now destruct Ho as [[= <-]|[[= <-]|[[= <-]|[]]]]|].
  exists (Offer [0; 0] 1). split; [now left|].
  destruct Ho as [[= _ <-]|[[= _ <-]|[[= _ <-]|[]]]]; (split; [|easy]);
    exists 0, [0]; do 2 (split; [easy|]); now exists 0, [].
Qed.

(** R = 2, K = 2 and α = 1, so B = 84. *)
Example the_theorem_applies : Cover (generated fork two_slots) [0; 1; 2] (3 / 2 + 84).
Proof.
  eapply cover_dearer.
  - apply (theorem_1_for_generators _ _ _ _ fork_is_an_order) with (2 := fork_has_two_chains),
      three_halves_cover. now intros G [<-|[]].
  - now vm_compute.
Qed.

(** ** Set systems

    Lemma 5's systems meet the hypotheses of Theorem 1 on one chain, for every m. Their gap is at
    least m/2, so no bound below that holds. [bins_are_a_packing] meets those of [Packing]. *)

Example both_bounds (m n : nat) : 1 <= m -> 4 * 100 ^ m <= n -> exists fits,
  GapAtMost fits (seq 0 n) (3 + bits n * bits n * (16 * bits n + 5)) /\
  forall gap, GapAtMost fits (seq 0 n) gap -> (m <= 2 * gap)%Q.
Proof.
  intros Hm Hn. destruct (lemma_5 m n Hm Hn) as (fits & Hsystem & _ & Hlp & Hcovers).
  exists fits. split.
  - intros c Hc. eapply cover_dearer.
    + apply (theorem_1 total n n fits [seq 0 n] total_is_an_order Hsystem), Hc.
      split; [intros i ?; exists (seq 0 n); cbn; auto|]. intros _ i j _ _ _. rewrite !total_iff.
      lia.
    + change (Q_of_nat (length [seq 0 n])) with 1%Q. lra.
  - intros gap Hgap. apply Hgap, Hcovers in Hlp. change (3 / 2)%Q with (3 # 2) in Hlp. lra.
Qed.

(** A family that has {0} but not {1} does not respect 0 ≽ 1. *)
Example not_every_family : ~ SetSystem total 2 1 (fun S w => incl S [0] /\ w = 1%Q).
Proof.
  intros [_ _ _ _ H]. destruct (H 1 0 [] 1%Q) as [Hone _]; auto; [easy|].
  now destruct (Hone 1 (in_eq _ _)).
Qed.

(** ** Proposition 7 *)

Example prefixes_met : PrefixCondition [[0; 1]; [0]] [0; 1; 2].
Proof. intros [|[|t]]; cbn; lia. Qed.

Example prefixes_missed : ~ PrefixCondition [[0; 2]; [2]] [0; 1; 2].
Proof. intros H. specialize (H 1). cbn in H. lia. Qed.
