(** On one chain, prefix counts decide domination. *)

From Paper Require Export Domination.

Lemma total_iff j i : total j i <-> (i <= j)%nat.
Proof. apply Nat.leb_le. Qed.

Lemma total_is_an_order : Preorder total.
Proof. split; intros *; rewrite !total_iff; lia. Qed.

Lemma prefix_cons t i p : prefix t (i :: p) = ((if i <=? t then 1 else 0) + prefix t p)%nat.
Proof. unfold prefix, total. cbn. now destruct (i <=? t). Qed.

Lemma prefix_app t p q : prefix t (p ++ q) = (prefix t p + prefix t q)%nat.
Proof. unfold prefix. now rewrite filter_app, app_length. Qed.

Global Instance prefix_reordered t : Proper (@Permutation nat ==> eq) (prefix t).
Proof. induction 1; rewrite ?prefix_cons; lia. Qed.

Lemma prefix_positive t p : (0 < prefix t p)%nat -> exists i, In i p /\ (i <= t)%nat.
Proof.
  unfold prefix. destruct (filter _ p) as [|i ?] eqn:E; [easy|]. intros _. exists i.
  rewrite <- total_iff. apply (filter_In (total t)). rewrite E. now left.
Qed.

(** The largest piece may take any slot that holds it. *)
Lemma prefixes_suffice pieces : forall slots,
  (forall t, prefix t pieces <= prefix t slots)%nat -> dominates total slots pieces.
Proof.
  destruct (chain_descending pieces total_is_an_order) as (sorted & E & Hsorted).
  { intros i j _ _. rewrite !total_iff. lia. }
  intros slots H. rewrite E. setoid_rewrite E in H. clear E. revert slots H.
  induction Hsorted as [|j rest _ IH Hbelow]; [easy|]. intros slots H.
  destruct (prefix_positive j slots) as (i & [others E]%pick & Hij).
  { specialize (H j). rewrite prefix_cons, Nat.leb_refl in H. lia. }
  exists i, others. repeat split; [easy|now apply total_iff|]. apply IH. intros t.
  destruct (le_lt_dec (prefix t rest) 0) as [|(piece & Hpiece & ?)%prefix_positive]; [lia|].
  rewrite Forall_forall in Hbelow. apply Hbelow, total_iff in Hpiece.
  specialize (H t). rewrite E, !prefix_cons in H. destruct (Nat.leb_spec j t), (i <=? t); lia.
Qed.

Theorem covers_meet_the_prefix_condition : Proposition_7_i.
Proof.
  intros generators sets pieces Hsets Hcovers t. apply (dominated_count total_is_an_order).
  apply (dominates_transitively total_is_an_order _ (concat sets)).
  - clear Hcovers. induction Hsets; [easy|]. now apply dominates_app.
  - now apply (dominates_submultiset total_is_an_order).
Qed.

Theorem the_prefix_condition_gives_a_cover : Proposition_7_ii.
Proof.
  intros generators pieces H%prefixes_suffice. revert pieces H.
  induction generators as [|G generators IH]; intros pieces H.
  - destruct pieces; [now exists []|]. now destruct H as (? & ? & ?%Permutation_nil & _).
  - apply dominates_split in H as (own & others & E & ? & (sets & ? & F)%IH).
    exists (own :: sets). split; [now constructor|]. cbn. now rewrite E, F.
Qed.
