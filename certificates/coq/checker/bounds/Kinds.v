(** Each packing kind as a list of outlines: linear limits that, between them, admit every
    pattern. *)

From Checker Require Export Demands.
Open Scope Q_scope.

Notation gauge := ((item -> Q) * Q)%type.

Record outline := Outline {
  outline_place : place; outline_cost : Q; accepts : item -> bool; measures : list gauge }.

Section Outlines.
  (** [levels] lists the sizes, rejection costs or positions that a kind has an outline for. *)
  Variables (I : instance) (of_material : option string) (levels : list Q).

  Definition length_limit (C : Q) : gauge := (fun it => size it + kerf I, C - trim I + kerf I).
  Definition count_limit (n : Z) : gauge := (fun _ => 1, inject_Z n).
  Definition any (_ : item) := true.

  Definition outlines : list outline :=
    match kind I with
    | BinPacking C _ => [Outline (Bin 0) 1 any [length_limit C]]
    | Cardinality C most _ => [Outline (Bin 0) 1 any [length_limit C; count_limit most]]
    | OpenEnd C => (* the smallest piece has size s, and a smaller one counts as s *)
        map (fun s => Outline (Bin 0) 1 any [(fun it => Qmax (size it) s, C + s)]) levels
    | ConcaveCost C costs =>
        map (fun '(n, c) => Outline (Bin 0) c any
                              (length_limit C :: if (n <? len costs)%Z then [count_limit n]
                                  else []))
            (numbered (0 :: costs))
    | VariableSized bins =>
        map (fun '(k, b) =>
               let usable :=
                 (same_material (bin_material b) None || same_material (bin_material b) of_material)
                             && match bin_stock b with Some n => (0 <? n)%Z | None => true end in
               Outline (Bin k) (bin_cost b) (fun _ => usable) [length_limit (bin_capacity b)])
            (numbered bins)
    | Rejection C c =>
        Outline (Bin 0) c any [length_limit C] ::
        map (fun c => Outline Rejected c (fun it => reject_cost it <=q c) [count_limit 1]) levels
    | TrainDelivery C =>
        map (fun c => Outline (Bin 0) c (fun it => position it <=q c) [length_limit C]) levels
    | VectorPacking capacities =>
        [Outline (Bin 0) 1 any
           (map (fun '(axis, C) =>
               (fun it => entry_or 0 (sizes it) axis, C)) (numbered capacities))]
    | Generators _ _ => []
    end.

  Definition has_level (it : item) : bool :=
    match kind I with
    | OpenEnd _ => existsb (Qeq_bool (size it)) levels
    | Rejection _ _ => existsb (Qeq_bool (reject_cost it)) levels
    | TrainDelivery _ => existsb (Qeq_bool (position it)) levels
    | Generators _ _ => false
    | _ => true
    end.

  Definition measures_up (pieces : list Z) (m : gauge) : Prop :=
    total (fun i => fst m (item_at I i)) pieces <= snd m.

  Definition conforms (b : bin) (o : outline) : Prop :=
    outline_place o = fst b /\ outline_cost o <= cost I b /\
    (forall i, In i (snd b) -> accepts o (item_at I i) = true) /\
    Forall (measures_up (snd b)) (measures o).

  Lemma cut_from_measures_up C pieces : cut_from I C pieces -> measures_up pieces (length_limit C).
  Proof. unfold cut_from, load, measures_up. simpl. rewrite total_add, total_const. lra. Qed.

  Lemma count_measures_up n pieces : (len pieces <= n)%Z -> measures_up pieces (count_limit n).
  Proof. unfold measures_up. simpl. rewrite total_const, Zle_Qle. lra. Qed.

  Lemma pattern_has_outline b :
    fits I (fst b) (snd b) -> snd b <> [] -> (forall n, stock I (fst b) = Some n -> (0 < n)%Z) ->
    (forall i, In i (snd b) -> material (item_at I i) = of_material /\
        has_level (item_at I i) = true) ->
    exists o, In o outlines /\ conforms b o.
  Proof.
    destruct b as [at_ pieces]. unfold fits, outlines, conforms, cost, has_level, stock.
    cbn [fst snd].
    pose proof cut_from_measures_up as Cut. pose proof count_measures_up as Count.
    pose proof Qle_refl.
    intros F Full Stock Own. assert (exists i, In i pieces) as [first First].
    { destruct pieces; [easy|eexists; now left]. }
    destruct (kind I) as [C ?|C most ?|C|C costs|bins|C c|C|capacities|? ?], at_ as [k|]; try easy.
    - destruct F as [-> F]. eexists. split; [now left|]. simpl. auto 7.
    - destruct F as (-> & F & N). eexists. split; [now left|]. simpl. auto 8.
    - destruct F as [-> F].
      destruct (largest_exists (fun i => - size (item_at I i)) pieces Full) as (j & J & Least).
      destruct (Own j J) as [_ (s & S & E%Qeq_bool_iff)%existsb_exists].
      eexists. split; [apply in_map, S|]. simpl. repeat split; auto. repeat constructor.
      specialize (F j J). apply Qle_trans with (load I pieces); [|simpl; lra].
      apply total_le. intros i ?%Least. apply Q.max_lub; lra.
    - destruct F as [-> F]. set (n := Z.min (len pieces) (len costs)).
      destruct (entry_exists (0 :: costs) n) as [c E]. { unfold n, len. cbn [length]. lia. }
      unfold entry_or. rewrite E. eexists.
      split; [exact (in_map _ _ _ (proj2 (in_numbered _ _ _) E))|].
      cbn -[Z.ltb]. repeat split; auto.
      destruct (Z.ltb_spec n (len costs)); repeat constructor; auto.
      apply Count. lia.
    - destruct F as (b & E & F & Material). rewrite (entry_or_map _ _ _ _ _ E) in Stock.
      rewrite (entry_or_map _ _ _ _ _ E).
      eexists. split; [exact (in_map _ _ _ (proj2 (in_numbered _ _ _) E))|]. simpl.
      repeat split; auto. intros i In_.
      apply andb_true_intro. split; [|destruct (bin_stock b); auto; now apply Z.ltb_lt, Stock].
      rewrite orb_true_iff, !same_material_eq. destruct Material as [|Same]; auto.
      right. rewrite <- (Same i In_). now apply Own.
    - destruct F as [-> F]. eexists. split; [now left|]. simpl. auto 7.
    - destruct (Own _ First) as [_ (r & R & E%Qeq_bool_iff)%existsb_exists].
      assert (pieces = [first]) as ->.
      { destruct pieces as [|x [|]];
        [easy|now destruct First as [->|]|unfold len in F; simpl in F; lia]. }
      eexists. split; [right; apply in_map, R|]. simpl.
      repeat split; [lra| |repeat constructor; now apply Count].
      intros i [<-|[]]. apply Qle_bool_iff. lra.
    - destruct F as [-> F].
      destruct (largest_exists (fun i => position (item_at I i)) pieces Full) as (j & J & Most).
      destruct (Own j J) as [_ (c & S & E%Qeq_bool_iff)%existsb_exists].
      eexists. split; [apply in_map, S|]. simpl. repeat split; auto.
      + rewrite <- E. apply (proj1 (largest_le _ _) (Qle_refl _)). apply in_map_iff. eauto.
      + intros i ?%Most. apply Qle_bool_iff. lra.
    - destruct F as [-> F]. eexists. split; [now left|]. simpl. repeat split; auto.
      apply Forall_map, Forall_forall. now intros [axis C] ?%in_numbered%F.
    - now destruct (Own _ First).
  Qed.
End Outlines.
