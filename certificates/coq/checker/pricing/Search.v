(** Listing all the patterns whose value reaches a target: depth first, pruned by tables. *)

From Checker Require Export Knapsack.

(** * Trying each number of copies, by bisection *)

Section Bisect.
  Context {A : Type} (viable : Z -> bool) (visit : Z -> list A -> list A).

  (** [viable n = false] rules out [n] and all above it. *)
  Fixpoint bisect (steps : list Z) (low : Z) (found : list A) : list A :=
    match steps with
    | [] => visit low found
    | step :: finer =>
        let high := low + step in
        bisect finer low (if viable high then bisect finer high found else found)
    end.

  (** Steps that reach each number from 0 to [n]. *)
  Fixpoint steps_to (n : positive) : list Z :=
    match n with xH => [1] | xO h | xI h => let finer := steps_to h in 2 * hd 0 finer :: finer end.

  Fixpoint reaches (steps : list Z) (n : Z) : Prop :=
    match steps with
    | [] => n = 0
    | step :: finer => reaches finer n \/ 0 <= step <= n /\ reaches finer (n - step)
    end.

  Lemma steps_to_reaches n k : 0 <= k <= Zpos n -> reaches (steps_to n) k.
  Proof.
    assert (H : Zpos n < 2 * hd 0 (steps_to n) /\
                forall k, 0 <= k < 2 * hd 0 (steps_to n) -> reaches (steps_to n) k).
    { clear k. induction n as [h [B IH]|h [B IH]|]; simpl; (split; [lia|]); intros k K; [| |lia].
      all: destruct (Z_lt_dec k (2 * hd 0 (steps_to h))); [left|right; split]; try apply IH; lia. }
    intros. apply H. lia.
  Qed.

  Hypothesis visit_keeps : forall n found, incl found (visit n found).

  Lemma bisect_keeps steps : forall low found, incl found (bisect steps low found).
  Proof.
    induction steps as [|step finer IH]; intros low found; simpl; auto.
    destruct (viable _); eauto using incl_tran.
  Qed.

  Lemma bisect_visits n x : (forall found, In x (visit n found)) ->
    forall steps low found, reaches steps (n - low) ->
    (forall k, low <= k <= n -> viable k = true) -> In x (bisect steps low found).
  Proof.
    intros V. induction steps as [|step finer IH]; intros low found R P; simpl in *.
    - now replace low with n by lia.
    - destruct R as [R|[S R]]; auto. rewrite P by lia. apply bisect_keeps, IH.
      + now rewrite Z.sub_add_distr.
      + intros. apply P. lia.
  Qed.
End Bisect.

(** * The search *)

(** One type, with the table for it and all later types. *)
Record layer := Layer {
  label : Z; cap : Z; worth : Z; weights : list Z; strides : list Z; bounds : list indexed }.

Fixpoint less (n : Z) (rooms weights : list Z) : list Z :=
  match rooms, weights with
  | r :: rooms, w :: weights => r - n * w :: less n rooms weights
  | _, _ => []
  end.

Section Search.
  Variables (limits : list limit) (X Y : axis) (value : Z -> Z).

  Fixpoint layers_for (caps : multiset) : grid * list layer :=
    match caps with
    | [] => ([], [])
    | (t, n) :: caps =>
        let (T, layers) := layers_for caps in
        let T := add_type X Y value (t, n) T in
        (T, Layer t n (value t) (map (fun l => weight l t) limits)
              (match n with Zpos p => steps_to p | _ => [] end) (map index_front T) :: layers)
    end.

  Definition promising (l : layer) (rooms : list Z) (need : Z) : bool :=
    need <=? quick_top (entry_or (Tip (0, [])) (bounds l) (coarse Y (hd 0 (tl rooms))))
                       (coarse X (hd 0 rooms)).

  Fixpoint walk (layers : list layer) (rooms : list Z) (need : Z) (taken : multiset)
      (found : list multiset) : list multiset :=
    match layers with
    | [] => if need <=? 0 then taken :: found else found
    | l :: later =>
        if promising l rooms need then
          bisect
            (fun n => (n <=? Z.max 0 (cap l)) &&
               let left := less n rooms (weights l) in
               forallb (Z.leb 0) left && promising l left (need - n * worth l))
            (fun n found =>
               if n =? 0 then walk later rooms need taken found
               else walk later (less n rooms (weights l)) (need - n * worth l)
                   ((label l, n) :: taken) found)
            (strides l) 0 found
        else found
    end.

  Lemma walk_keeps layers :
    forall rooms need taken found, incl found (walk layers rooms need taken found).
  Proof.
    induction layers as [|l later IH]; intros; simpl.
    - destruct (need <=? 0); auto using incl_refl, incl_tl.
    - destruct (promising _ _ _); [|apply incl_refl].
      apply bisect_keeps. intros n ?. destruct (n =? 0); auto.
  Qed.

  Lemma layers_table caps : fst (layers_for caps) = table_for X Y value caps.
  Proof.
    induction caps as [|[t n] caps IH]; auto. cbn [layers_for].
    destruct (layers_for caps). simpl in IH. now subst.
  Qed.

  (** The room that [used] leaves. *)
  Definition left_by (used : multiset) : list Z :=
    map (fun l => room l - weigh (weight l) used) limits.

  Definition fits_beside (used : multiset) (pieces : list Z) : Prop :=
    forall l, In l limits -> 0 <= weigh (weight l) used /\
      sum (weight l) pieces <= room l - weigh (weight l) used.

  Lemma less_left_by n t used :
    less n (left_by used) (map (fun l => weight l t) limits) = left_by ((t, n) :: used).
  Proof. unfold left_by. induction limits; simpl; f_equal; auto. lia. Qed.

  Hypothesis first : along X = hd no_limit limits.
  Hypothesis second : along Y = hd no_limit (tl limits).

  Lemma promising_if_reachable l caps used pieces need :
    bounds l = map index_front (table_for X Y value caps) ->
    within caps pieces -> fits_beside used pieces -> need <= sum value pieces ->
    promising l (left_by used) need = true.
  Proof.
    intros B W F N. apply Z.leb_le. eapply Z.le_trans; [exact N|].
    assert (Z0 : sum (weight no_limit) pieces = 0) by apply (sum_zero pieces).
    eapply Z.le_trans;
      [apply (table_bounds X Y value caps pieces (hd 0 (left_by used))
          (hd 0 (tl (left_by used))) W)|].
    - rewrite first. unfold left_by, fits_beside in *. destruct limits as [|a ?]; simpl; [lia|].
      destruct (F a); simpl; auto. lia.
    - rewrite second. unfold left_by, fits_beside in *.
      destruct limits as [|a [|b ?]]; simpl; try lia.
      destruct (F b); simpl; auto. lia.
    - unfold grid_top, entry_or. rewrite B, entry_map.
      destruct (entry _ _); [apply quick_top_bounds|reflexivity].
  Qed.

  Lemma walk_complete caps : forall pieces taken need,
    within caps pieces -> fits_beside taken pieces -> need <= sum value pieces ->
    exists m, (forall f, weigh f m = weigh f taken + sum f pieces) /\
      forall found, In m (walk (snd (layers_for caps)) (left_by taken) need taken found).
  Proof.
    induction caps as [|[t c] caps IH]; intros pieces taken need W F N.
    { rewrite (within_nil _ W) in *. exists taken. simpl in *. split; [lia|].
      destruct (Z.leb_spec need 0); [now left|lia]. }
    destruct (within_cons _ _ _ _ W) as (n & rest & Hn & W' & E).
    (* After k of its n copies of t, the rest of the pattern is still to be found. *)
    assert (After : forall k p, 0 <= k -> (forall f, sum f pieces = k * f t + sum f p) ->
              fits_beside ((t, k) :: taken) p).
    { intros k p K P l L%F. rewrite P in L. simpl.
      pose proof (Z.mul_nonneg_nonneg _ _ (weight_nonneg l t) K). lia. }
    assert (exists m, (forall f, weigh f m = weigh f taken + sum f pieces) /\ forall found,
      In m (if n =? 0 then walk (snd (layers_for caps)) (left_by taken) need taken found
            else walk (snd (layers_for caps)) (left_by ((t, n) :: taken)) (need - n * value t)
                   ((t, n) :: taken) found)) as (m & M & Found).
    { rewrite E in N. destruct (Z.eqb_spec n 0) as [->|].
      - destruct (IH rest taken need) as (m & M & ?); auto; try lia.
        + intros l L%F. rewrite E in L. lia.
        + exists m. split; auto. intros f. rewrite M, E. lia.
      - destruct (IH rest ((t, n) :: taken) (need - n * value t)) as (m & M & ?); auto; try lia.
        + apply After; auto; lia.
        + exists m. split; auto. intros f. rewrite M, E. simpl. lia. }
    exists m. split; auto. intros found. cbn [layers_for].
    pose proof (layers_table caps) as T. destruct (layers_for caps) as [T' later]. simpl in T.
    subst T'.
    cbn [snd walk cap worth weights label strides] in *.
    rewrite (promising_if_reachable _ ((t, c) :: caps) taken pieces); auto.
    apply bisect_visits with (n := n).
    - intros k ?. destruct (k =? 0); apply walk_keeps.
    - now rewrite less_left_by.
    - destruct c; [|apply steps_to_reaches|]; simpl; lia.
    - intros k K. rewrite less_left_by. destruct (take_copies t k pieces) as [p P].
      { rewrite E, one_if_same. pose proof (count_nonneg t rest). lia. }
      pose proof (After k p (proj1 K) P) as F'. repeat (apply andb_true_intro; split); [lia| |].
      + apply forallb_forall. intros r (l & <- & L%F')%in_map_iff. pose proof (load_nonneg l p).
        lia.
      + apply (promising_if_reachable _ ((t, c) :: caps) _ p); auto; [|rewrite P in N; lia].
        intros x. specialize (W x). rewrite P in W. pose proof (one_if_nonneg x t). nia.
  Qed.
End Search.

Definition heaviest_first (limits : list limit) (caps : multiset) : multiset :=
  let w := weight (hd no_limit limits) in sort (fun a b => w (fst b) <=? w (fst a)) caps.

Definition reaching (limits : list limit) (value : Z -> Z) (caps : multiset) (need : Z) :
  list multiset :=
  if existsb (fun l => (room l <? 0) || density_rules_out value caps (need - 1) l) limits
  then [] else
  let X := first_axis 8388608 limits caps in
  let Y := second_axis limits in
  walk X Y (snd (layers_for limits X Y value (heaviest_first limits caps)))
    (left_by limits []) need [] [].

Theorem reaching_is_complete limits value caps need pieces :
  obeys limits pieces -> within caps pieces -> need <= sum value pieces ->
  exists m, In m (reaching limits value caps need) /\ denotes m pieces.
Proof.
  intros O W N. unfold reaching. destruct (existsb _ _) eqn:E.
  { apply existsb_exists in E as (l & L%O & [E|E]%orb_prop).
    - pose proof (load_nonneg l pieces). lia.
    - apply density_rules_out_sound with (pieces := pieces) in E; auto. lia. }
  destruct (walk_complete limits (first_axis 8388608 limits caps) (second_axis limits) value
              eq_refl eq_refl (heaviest_first limits caps) pieces [] need) as (m & M & F); auto.
  - intros t. unfold heaviest_first. now rewrite weigh_sort.
  - intros l L%O. simpl. lia.
  - exists m. split; auto. intros f. now rewrite M.
Qed.

(** * No pattern is worth more than [most] *)

Definition at_most (limits : list limit) (value : Z -> Z) (caps : multiset) (most : Z) : bool :=
  let caps := only (fun t => 0 <? value t) caps in
  existsb (density_rules_out value caps most) limits
  || table_rules_out limits value caps most
  || is_nil (reaching limits value caps (most + 1)).

Theorem at_most_sound limits value caps most pieces :
  at_most limits value caps most = true ->
  obeys limits pieces -> within caps pieces -> sum value pieces <= most.
Proof.
  unfold at_most. set (test := fun t => 0 <? value t). intros H O W.
  transitivity (sum value (filter test pieces)).
  { rewrite sum_filter. apply sum_le. intros t _. unfold test.
    destruct (Z.ltb_spec 0 (value t)); lia. }
  assert (O' : obeys limits (filter test pieces)).
  { intros l L%O. pose proof (sum_filter_le _ test pieces (weight_nonneg l)). lia. }
  assert (W' : within (only test caps) (filter test pieces)).
  { apply within_only; [|now intros t []%filter_In].
    intros t. specialize (W t). pose proof (sum_filter_le _ test pieces (one_if_nonneg t)). lia. }
  apply orb_prop in H as [[(l & L & H)%existsb_exists|H]%orb_prop|H].
  - eapply density_rules_out_sound; eauto.
  - eapply table_rules_out_sound; eauto.
  - apply Z.nlt_ge. intros G.
    destruct (reaching_is_complete _ value _ (most + 1) _ O' W') as (m & M & _); [lia|].
    now destruct (reaching _ _ _ _).
Qed.
