(** Knapsacks with several limits, and upper bounds on what they hold. *)

From Checker Require Export Multisets Fronts.

Record limit := Limit { stated_weight : Z -> Z; room : Z }.

Definition weight (l : limit) (t : Z) : Z := Z.max 0 (stated_weight l t).

Definition obeys (limits : list limit) (pieces : list Z) : Prop :=
  forall l, In l limits -> sum (weight l) pieces <= room l.

Lemma weight_nonneg l t : 0 <= weight l t.
Proof. unfold weight. lia. Qed.

Lemma load_nonneg l pieces : 0 <= sum (weight l) pieces.
Proof. apply sum_nonneg. auto using weight_nonneg. Qed.

(** No type occurs more often than [caps] allows. *)
Definition within (caps : multiset) (pieces : list Z) : Prop :=
  forall t, count t pieces <= Z.max 0 (copies t caps).

Lemma within_in caps pieces t : within caps pieces -> In t pieces -> In t (map fst caps).
Proof. intros W H%count_positive. apply copies_positive. specialize (W t). lia. Qed.

Lemma within_nil pieces : within [] pieces -> pieces = [].
Proof. destruct pieces as [|t]; auto. intros W. destruct (within_in _ _ t W). now left. Qed.

Lemma within_cons t cap caps pieces : within ((t, cap) :: caps) pieces ->
  exists n rest, 0 <= n <= Z.max 0 cap /\ within caps rest /\
    forall f, sum f pieces = n * f t + sum f rest.
Proof.
  intros W. pose proof (count_nonneg t pieces). set (n := Z.min (count t pieces) (Z.max 0 cap)).
  destruct (take_copies t n pieces) as [rest E]; [lia|]. exists n, rest.
  repeat split; auto; try lia.
  intros x. specialize (W x). specialize (E (one_if x)). simpl in W.
  destruct (one_if_cases x t) as [[-> O]|[_ O]]; rewrite O in *; lia.
Qed.

Lemma within_only test caps pieces :
  within caps pieces -> (forall t, In t pieces -> test t = true) -> within (only test caps) pieces.
Proof.
  intros W H t. rewrite copies_only. destruct (test t) eqn:E; auto.
  specialize (H t). rewrite count_positive, E in H. lia.
Qed.

(** * A table over two of the limits

    Weights and room are divided by a grain and rounded down, which only admits more. *)

Record axis := Axis { along : limit; coarseness : Z }.

Definition coarse (a : axis) (x : Z) : Z := if coarseness a <=? 1 then x else x / coarseness a.

Lemma coarse_monotone a x y : x <= y -> coarse a x <= coarse a y.
Proof. unfold coarse. destruct (Z.leb_spec (coarseness a) 1); auto. apply Z.div_le_mono. lia. Qed.

Lemma coarse_nonneg a x : 0 <= x -> 0 <= coarse a x.
Proof.
  unfold coarse. destruct (Z.leb_spec (coarseness a) 1); auto. intros. apply Z.div_pos; lia.
Qed.

Definition coarse_weight (a : axis) (t : Z) : Z := coarse a (weight (along a) t).
Definition extent (a : axis) : Z := coarse a (room (along a)).

Lemma coarse_load a pieces :
  sum (coarse_weight a) pieces <= coarse a (sum (weight (along a)) pieces).
Proof.
  unfold coarse_weight, coarse. destruct (Z.leb_spec (coarseness a) 1); [reflexivity|].
  apply Z.div_le_lower_bound; [lia|]. rewrite <- sum_scale.
  apply sum_le. intros. apply Z.mul_div_le. lia.
Qed.

Section Table.
  Variables (X Y : axis) (value : Z -> Z).

  Definition add_type (e : Z * Z) (T : grid) : grid :=
    let (t, cap) := e in
    match cap with
    | Zpos n => add_copies (extent X) (extent Y) n (coarse_weight X t) (coarse_weight Y t)
        (value t) T
    | _ => T
    end.

  Definition table_for (caps : multiset) : grid := fold_right add_type [] caps.

  Lemma table_bounds_coarse caps : forall pieces x y, within caps pieces ->
    sum (coarse_weight X) pieces <= x <= extent X ->
    sum (coarse_weight Y) pieces <= y <= extent Y ->
    sum value pieces <= grid_top (table_for caps) x y.
  Proof.
    assert (N : forall a t, 0 <= coarse_weight a t) by (intros; apply coarse_nonneg, weight_nonneg).
    induction caps as [|[t cap] caps IH]; intros pieces x y W.
    { rewrite (within_nil _ W). intros. apply top_nonneg. }
    destruct (within_cons _ _ _ _ W) as (n & rest & Hn & W' & E). rewrite !E. intros Hx Hy.
    pose proof (sum_nonneg _ rest (fun t _ => N X t)).
    pose proof (sum_nonneg _ rest (fun t _ => N Y t)).
    assert (0 <= n * coarse_weight X t /\ 0 <= n * coarse_weight Y t)
      by (split; apply Z.mul_nonneg_nonneg; auto; lia).
    cbn [table_for fold_right add_type]. fold (table_for caps). destruct cap as [|p|p].
    2: { eapply Z.le_trans; [|apply add_copies_bounds with (k := n); auto; lia].
         apply Z.add_le_mono_l, IH; auto; lia. }
    all: replace n with 0 in * by lia; apply IH with (x := x) (y := y) in W'; lia.
  Qed.

  Lemma table_bounds caps pieces x y : within caps pieces ->
    sum (weight (along X)) pieces <= x <= room (along X) ->
    sum (weight (along Y)) pieces <= y <= room (along Y) ->
    sum value pieces <= grid_top (table_for caps) (coarse X x) (coarse Y y).
  Proof.
    intros W [] []. apply table_bounds_coarse; auto; split; try now apply coarse_monotone.
    all: eapply Z.le_trans; [apply coarse_load|now apply coarse_monotone].
  Qed.
End Table.

(** The first two limits, with grains that keep a table within about [cells] entries. *)
Definition no_limit := Limit (fun _ => 0) 0.

Definition second_axis (limits : list limit) : axis :=
  let l := hd no_limit (tl limits) in Axis l (room l / 64 + 1).

Definition first_axis (cells : Z) (limits : list limit) (caps : multiset) : axis :=
  let l := hd no_limit limits in
  let share := cells / ((len caps + 32) * (extent (second_axis limits) + 1)) in
  Axis l (room l / (share + 64) + 1).

Lemma obeys_first limits pieces :
  obeys limits pieces -> sum (weight (hd no_limit limits)) pieces <= room (hd no_limit limits).
Proof.
  destruct limits; intros H; [|apply H; now left].
  change (sum (fun _ : Z => 0) pieces <= 0). now rewrite sum_zero.
Qed.

Lemma obeys_tail limits pieces : obeys limits pieces -> obeys (tl limits) pieces.
Proof. destruct limits; auto. intros H l' ?. apply H. now right. Qed.

Definition table_rules_out (limits : list limit) value caps (most : Z) : bool :=
  let X := first_axis 536870912 limits caps in
  let Y := second_axis limits in
  grid_top (table_for X Y value caps) (extent X) (extent Y) <=? most.

Lemma table_rules_out_sound limits value caps most pieces :
  table_rules_out limits value caps most = true ->
  obeys limits pieces -> within caps pieces -> sum value pieces <= most.
Proof.
  intros H%Z.leb_le O W. eapply Z.le_trans; [|exact H].
  apply table_bounds; auto; split; try reflexivity; apply obeys_first; auto using obeys_tail.
Qed.

(** * Even room filled at the best value per weight falls short *)

Definition density_rules_out value (caps : multiset) (most : Z) (l : limit) : bool :=
  (0 <=? most) &&
  forallb (fun e => let t := fst e in
     if weight l t =? 0 then value t <=? 0 else value t * room l <? (most + 1) * weight l t) caps.

Lemma density_rules_out_sound value caps most l pieces :
  density_rules_out value caps most l = true ->
  sum (weight l) pieces <= room l -> within caps pieces -> sum value pieces <= most.
Proof.
  intros [M%Z.leb_le H]%andb_prop R W. pose proof (load_nonneg l pieces) as L.
  assert (K : sum (weight l) pieces = 0 /\ sum value pieces <= 0 \/
              0 < sum (weight l) pieces /\
                  sum value pieces * room l < (most + 1) * sum (weight l) pieces).
  { assert (P : 0 <= room l) by lia. pose proof (fun t => within_in _ _ t W) as I. clear W R L.
    induction pieces as [|t pieces IH]; simpl; [lia|].
    specialize (IH (fun x h => I x (or_intror h))).
    destruct (proj1 (in_map_iff _ _ _) (I t (or_introl eq_refl))) as (e & <- & E).
    apply (forallb_In _ _ _ H) in E. cbv zeta in E. pose proof (weight_nonneg l (fst e)).
    clear H I. destruct (Z.eqb_spec (weight l (fst e)) 0); nia. }
  clear H W. nia.
Qed.
