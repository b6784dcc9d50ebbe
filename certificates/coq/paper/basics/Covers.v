(** Replacing demanded pieces by smaller ones raises neither the optimum nor the LP. *)

From Paper Require Export Domination.

Section Weighted.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (x : list (Q * A)).

  Lemma weighted_app f x x' : weighted f (x ++ x') == weighted f x + weighted f x'.
  Proof. apply sum_app. Qed.

  Lemma weighted_nonneg f x :
    (forall amount a, In (amount, a) x -> 0 <= amount /\ 0 <= f a) -> 0 <= weighted f x.
  Proof. intros H. apply sum_nonneg. intros [amount a] ?%H. cbn. nra. Qed.
End Weighted.

Section Covers.
  Context {fits : system}.

  Lemma cover_dearer p c c' : Cover fits p c -> c <= c' -> Cover fits p c'.
  Proof. intros (l & ? & ? & ?) ?. exists l. repeat split; auto. lra. Qed.

  Lemma cover_nothing c : 0 <= c -> Cover fits [] c.
  Proof. now exists []. Qed.

  Lemma cover_pattern p w : fits p w -> Cover fits p w.
  Proof. exists [Offer p w]. cbn. repeat split; [now intros o [<-|[]]|intros|]; lra. Qed.

  Lemma cover_app p q c c' : Cover fits p c -> Cover fits q c' -> Cover fits (p ++ q) (c + c').
  Proof.
    intros (l & ? & Hl & ?) (l' & ? & Hl' & ?). exists (l ++ l'). repeat split.
    - intros o [?|?]%in_app_or; auto.
    - intros i. rewrite copies_app, sum_app. now apply Qplus_le_compat.
    - rewrite sum_app. lra.
  Qed.

  Lemma cover_fewer p q c :
    (forall i, copies i q <= copies i p) -> Cover fits p c -> Cover fits q c.
  Proof. intros H (l & ? & ? & ?). exists l. eauto 6 using Qle_trans. Qed.

  Lemma fractional_fewer p q c :
    (forall i, copies i q <= copies i p) -> FractionalCover fits p c -> FractionalCover fits q c.
  Proof. intros H (l & ? & ? & ?). exists l. eauto 6 using Qle_trans. Qed.

  Global Instance cover_reordered : Proper (@Permutation nat ==> eq ==> iff) (Cover fits).
  Proof. intros p q E c _ <-. split; apply cover_fewer; intros i; rewrite E; lra. Qed.

  Lemma fractional_cost_nonneg p c :
    (forall q w, fits q w -> 0 <= w) -> FractionalCover fits p c -> 0 <= c.
  Proof.
    intros H0 (x & Hx & _ & Hc). eapply Qle_trans, Hc.
    apply weighted_nonneg. intros amount o [? ?]%Hx. eauto.
  Qed.

  Lemma demanded_in_a_pattern p c i :
    FractionalCover fits p c -> In i p -> exists q w, fits q w /\ In i q.
  Proof.
    intros (x & Hx & Hp & _) Hi%copies_present.
    assert (0 < weighted (fun o => copies i (contents o)) x) as H by (specialize (Hp i); lra).
    apply positive_term in H as ([amount o] & [? ?]%Hx & Hterm). cbn in Hterm.
    exists (contents o), (price o). split; [easy|]. apply present_if_copies. nra.
  Qed.

  Context {replaces : order} (Horder : Preorder replaces).
  Hypothesis Hfits : forall w, Respects replaces (fun p => fits p w).

  Lemma pattern_dominated p q w : dominates replaces p q -> fits p w -> fits q w.
  Proof. apply (respects_domination (Hfits w)). Qed.

  Lemma fewer_without j p i : copies i p <= copies i (j :: p).
  Proof. rewrite copies_cons. destruct (j =? i); lra. Qed.

  (** Some bought pattern holds i; put j in its place. *)
  Lemma cover_replaced j i p c : replaces j i -> Cover fits (i :: p) c -> Cover fits (j :: p) c.
  Proof.
    intros Hji (l & Hl & Hp & Hc).
    assert (0 < sum (fun o => copies i (contents o)) l) as H.
    { pose proof (Hp i). pose proof (copies_present i _ (in_eq i p)). lra. }
    apply positive_term in H as (o & Ho & [q F]%present_if_copies%pick).
    destruct (pick _ _ Ho) as [rest E]. exists (Offer (j :: q) (price o) :: rest). repeat split.
    - intros o' [<-|?]; [|apply Hl; rewrite E; now right].
      cbn. apply (replaced _ _ (Hfits _) j i _ Hji), (reordered _ _ (Hfits _) _ _ F), Hl, Ho.
    - intros t. specialize (Hp t). rewrite E in Hp. cbn in *. rewrite F in Hp.
      rewrite !copies_cons in *. lra.
    - now rewrite E in Hc.
  Qed.

  (** Mapping a cover back. *)
  Theorem cover_dominated p q c : dominates replaces p q -> Cover fits p c -> Cover fits q c.
  Proof.
    apply (respects_domination (P := fun p => Cover fits p c)). split.
    - now intros ? ? ->.
    - intros ? ?. apply cover_fewer, fewer_without.
    - intros ? ? ?. apply cover_replaced.
  Qed.

  Definition substitute (j i : nat) : list nat -> list nat :=
    map (fun t => if t =? i then j else t).

  Lemma substitute_dominated j i p : replaces j i -> dominates replaces p (substitute j i p).
  Proof.
    intros Hji. induction p as [|t p IH]; [easy|]. exists t, p. repeat split; [easy| |easy].
    destruct (Nat.eqb_spec t i) as [->|]; [easy|apply Horder].
  Qed.

  Lemma copies_substituted j i p t : copies t (substitute j i p) ==
    copies t p + ((if j =? t then 1 else 0) - (if i =? t then 1 else 0)) * copies i p.
  Proof.
    induction p as [|a p IH]; cbn; [rewrite !copies_nil; ring|].
    rewrite !copies_cons. fold (substitute j i p). rewrite IH.
    destruct (Nat.eqb_spec a i) as [->|]; ring.
  Qed.

  (** If x supplies σ copies of i, then in the share 1/σ of each pattern, put j for every i. *)
  Lemma fractional_replaced j i p c :
    replaces j i -> FractionalCover fits (i :: p) c -> FractionalCover fits (j :: p) c.
  Proof.
    intros Hji (x & Hx & Hp & Hc). set (supply := weighted (fun o => copies i (contents o)) x).
    assert (1 <= supply) by (eapply Qle_trans, Hp; apply copies_present; now left).
    assert (exists part, part * supply == 1) as [part Hpart] by (exists (/ supply); field; lra).
    assert (0 <= part <= 1) by nra.
    set (changed o := Offer (substitute j i (contents o)) (price o)).
    exists (flat_map (fun e => [((1 - part) * fst e, snd e); (part * fst e, changed (snd e))]) x).
    split; [|split].
    - intros amount o ([a o'] & [? ?]%Hx & [[= <- <-]|[[= <- <-]|[]]])%in_flat_map;
        (split; [nra|]); [easy|].
      eapply pattern_dominated; [now apply substitute_dominated|easy].
    - intros t. unfold weighted. rewrite sum_flat_map.
      set (shift := (if j =? t then 1 else 0) - (if i =? t then 1 else 0)).
      rewrite (sum_eq _ (fun e => fst e * copies t (contents (snd e))
                                  + shift * (part * (fst e * copies i (contents (snd e))))))
        by (intros; cbn; rewrite copies_substituted; unfold shift; ring).
      rewrite sum_plus, !sum_scaled. specialize (Hp t). unfold supply, weighted in *.
      rewrite Hpart. rewrite copies_cons in *. unfold shift. lra.
    - eapply Qle_trans, Hc. unfold weighted. rewrite sum_flat_map. apply sum_le. intros. cbn. lra.
  Qed.

  (** Why grouping does not raise the LP. *)
  Theorem fractional_dominated p q c :
    dominates replaces p q -> FractionalCover fits p c -> FractionalCover fits q c.
  Proof.
    apply (respects_domination (P := fun p => FractionalCover fits p c)). split.
    - intros ? ? E. apply fractional_fewer. intros i. rewrite E. lra.
    - intros ? ?. apply fractional_fewer, fewer_without.
    - intros ? ? ?. apply fractional_replaced.
  Qed.
End Covers.
