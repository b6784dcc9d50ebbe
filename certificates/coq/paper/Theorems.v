(** The statements of Statements.v hold. *)

From Paper Require Export Statements.
From Paper Require Import Packings SetSystems Proposition7 Lemma5.

Theorem theorem_1 : Theorem_1.
Proof. exact set_systems_gap. Qed.

Theorem theorem_1_for_generators : Theorem_1_for_generators.
Proof. exact generators_gap. Qed.

Theorem theorem_1_for_packings : Theorem_1_for_packings.
Proof. exact packings_gap. Qed.

Theorem theorem_1_for_bin_packing : Theorem_1_for_bin_packing.
Proof. exact bin_packing_gap. Qed.

Theorem proposition_7_i : Proposition_7_i.
Proof. exact covers_meet_the_prefix_condition. Qed.

Theorem proposition_7_ii : Proposition_7_ii.
Proof. exact the_prefix_condition_gives_a_cover. Qed.

Theorem lemma_5 : Lemma_5.
Proof. exact gap_of_the_levels. Qed.
