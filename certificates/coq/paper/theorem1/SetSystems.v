(** Theorem 1 in the paper's terms, where no set repeats an element.

    Take the sets of a fractional cover as generators, round, and strike out the repeats. *)

From Paper Require Export Logarithms.

Section SetSystems.
  Variables (replaces : order) (n k : nat) (fits : system).
  Hypothesis Horder : Preorder replaces.
  Hypothesis Hsystem : SetSystem replaces n k fits.

  (** Domination between sets needs only moves that never repeat an element. *)
  Lemma dominated_set_fits w q : forall p r,
    dominates replaces p q -> NoDup (q ++ r) -> incl q (seq 0 n) -> fits (p ++ r) w ->
    fits (q ++ r) w.
  Proof.
    destruct Hsystem as [_ _ Hperm Hdrop Hreplace]. induction q as [|j q IH]; intros p r.
    - intros _ _ _. induction p; cbn in *; eauto.
    - intros Hdominates Hset [Hj%in_seq Hq]%incl_cons_inv Hp.
      enough (exists p', dominates replaces p' q /\ fits (j :: p' ++ r) w) as (p' & ? & Hp').
      { apply (Hperm (q ++ j :: r)); [symmetry; apply Permutation_middle|].
        apply (IH p'); [easy|now rewrite <- Permutation_middle|easy|].
        revert Hp'. apply Hperm, Permutation_middle. }
      destruct (in_dec Nat.eq_dec j p) as [[p' E]%pick|Hnew].
      + exists p'. rewrite E in Hdominates. split; [now apply (dominates_cancel Horder j)|].
        revert Hp. apply Hperm. now rewrite E.
      + destruct Hdominates as (i & p' & E & Hji & ?). exists p'. split; [easy|].
        apply (Hreplace j i); [lia| |easy|revert Hp; apply Hperm; now rewrite E].
        rewrite E in Hnew. apply NoDup_cons_iff in Hset as [Hset _]. rewrite in_app_iff in *.
        cbn in Hnew. tauto.
  Qed.

  Definition as_set (p : list nat) : list nat := filter (fun i => existsb (Nat.eqb i) p) (seq 0 n).

  Lemma in_as_set i p : In i (as_set p) <-> In i (seq 0 n) /\ In i p.
  Proof.
    unfold as_set. rewrite filter_In, existsb_exists. setoid_rewrite Nat.eqb_eq.
    split; [now intros (? & j & ? & ->)|intros []; eauto].
  Qed.

  Lemma as_set_fits S p w : fits S w -> dominates replaces S p -> fits (as_set p) w.
  Proof.
    intros HS Hp. assert (NoDup (as_set p)) as Hset by apply NoDup_filter, seq_NoDup.
    rewrite <- (app_nil_r (as_set p)).
    apply (dominated_set_fits _ _ S); rewrite ?app_nil_r; try easy.
    - apply (dominates_transitively Horder _ _ _ Hp), (dominates_submultiset Horder). intros i.
      destruct (in_dec Nat.eq_dec i (as_set p)) as [[_ ?%copies_present]%in_as_set|Hi].
      + pose proof (copies_in_set i _ Hset). lra.
      + rewrite (copies_absent _ _ Hi). apply copies_nonneg.
    - now intros i ?%in_as_set.
  Qed.

  Lemma cover_by_sets generators c : (forall G, In G generators -> fits (contents G) (price G)) ->
    Cover (generated replaces generators) (seq 0 n) c -> Cover fits (seq 0 n) c.
  Proof.
    intros Hgenerators (l & Hl & Hcovers & Hc).
    exists (map (fun o => Offer (as_set (contents o)) (price o)) l). repeat split.
    - intros ? (o & <- & (G & ? & ? & ->)%Hl)%in_map_iff.
      apply (as_set_fits (contents G)); cbn; auto.
    - intros i. rewrite sum_map. cbn. destruct (in_dec Nat.eq_dec i (seq 0 n)) as [Hi|Hi].
      + destruct (positive_term (fun o => copies i (contents o)) l)
          as (o & Ho & ?%present_if_copies).
        { specialize (Hcovers i). apply copies_present in Hi. lra. }
        eapply Qle_trans; [apply copies_in_set, seq_NoDup|].
        eapply Qle_trans, (term_le_sum _ _ o), Ho; [|intros; apply copies_nonneg].
        now apply copies_present, in_as_set.
      + rewrite (copies_absent _ _ Hi). apply sum_nonneg. intros. apply copies_nonneg.
    - now rewrite sum_map.
  Qed.
End SetSystems.

Theorem set_systems_gap : Theorem_1.
Proof.
  intros replaces n k fits chains Horder Hsystem Hchains d c (x & Hx & Hcovers).
  assert (forall G, In G (map snd x) -> fits (contents G) (price G)) as Hsets.
  { now intros G ([amount o] & <- & ?%Hx)%in_map_iff. }
  apply (cover_by_sets replaces n k fits Horder Hsystem _ _ Hsets). eapply cover_dearer.
  - apply (generators_gap replaces _ _ chains Horder) with (cost := c); [|easy|].
    + now intros G ?%Hsets%(cost_in_range _ _ _ _ Hsystem).
    + exists x. split; [|easy]. intros amount o Ho. split; [now apply Hx in Ho|].
      exists o. split; [now apply (in_map snd) in Ho|]. split; [now apply dominates_itself|easy].
  - apply Qplus_le_r. rewrite <- (seq_length n 0) at 2 3. apply B_is_polylogarithmic; try easy.
    + now intros G ?%Hsets%(cost_in_range _ _ _ _ Hsystem).
    + now intros G ?%Hsets%(is_a_set _ _ _ _ Hsystem).
    + now intros G ?%Hsets%(is_a_set _ _ _ _ Hsystem).
Qed.
