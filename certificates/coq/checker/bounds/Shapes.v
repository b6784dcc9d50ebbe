(** The one model in which all packing kinds are bounded from below.

    Pieces are types. A bin has a shape: a price, the types that it admits, and linear limits. *)

From Checker Require Export Search.

(** [rank] orders the shapes, and [class] groups them for counting. *)
Record shape := Shape {
  spot : place; stated_price : Z; admits : Z -> bool; limits : list limit; rank : Z; class : Z }.

Definition price (s : shape) : Z := Z.max 0 (stated_price s).

Record model := Model { shapes : list shape; supply : place -> option Z }.

Definition holds (s : shape) (pieces : list Z) : Prop :=
  (forall t, In t pieces -> admits s t = true) /\ obeys (limits s) pieces.

Notation packed := (shape * list Z)%type.

Definition at_place (p q : place) : Z := Z.b2z (same_place p q).

Lemma same_place_eq p q : same_place p q = true <-> p = q.
Proof. destruct p, q; simpl; rewrite ?Z.eqb_eq; split; congruence. Qed.

Lemma at_place_nonneg p q : 0 <= at_place p q.
Proof. unfold at_place. now destruct (same_place p q). Qed.

(** * Searching one shape *)

Definition candidates (s : shape) (value : Z -> Z) (d : multiset) (need : Z) : list multiset :=
  reaching (limits s) value (only (admits s) d) need.

Definition worth_at_most (s : shape) (value : Z -> Z) (d : multiset) (most : Z) : bool :=
  at_most (limits s) value (only (admits s) d) most.

Lemma candidates_complete s value d need pieces :
  holds s pieces -> within d pieces -> need <= sum value pieces ->
  exists m, In m (candidates s value d need) /\ denotes m pieces.
Proof. intros [] ? ?. apply reaching_is_complete; auto using within_only. Qed.

Lemma worth_at_most_sound s value d most pieces :
  worth_at_most s value d most = true -> holds s pieces -> within d pieces ->
    sum value pieces <= most.
Proof. intros H [] ?. eapply at_most_sound; eauto using within_only. Qed.

(** * Covers *)

Section Covers.
  Variable M : model.

  Definition over_pieces (f : Z -> Z) (bins : list packed) : Z := sum (fun b => sum f (snd b)) bins.
  Definition over_shapes (f : shape -> Z) (bins : list packed) : Z := sum (fun b => f (fst b)) bins.

  Record packing (budget : Z) (bins : list packed) : Prop := {
    all_held : forall b, In b bins -> In (fst b) (shapes M) /\ holds (fst b) (snd b);
    affordable : over_shapes price bins <= budget;
    supplied : forall p n, supply M p = Some n ->
      over_shapes (fun s => at_place p (spot s)) bins <= n }.

  (** Some packing within the budget covers the demands [d]. A proof refutes this. *)
  Definition attainable (d : multiset) (budget : Z) : Prop :=
    exists bins, packing budget bins /\ forall t, copies t d <= over_pieces (one_if t) bins.

  Definition exactly (d : multiset) (bins : list packed) : Prop :=
    forall f, over_pieces f bins = weigh f d.

  Lemma exactly_within d bins b : exactly d bins -> In b bins -> within d (snd b).
  Proof.
    intros E H t. rewrite <- E. apply Z.max_le_iff. right.
    apply (term_le_sum (fun b => count t (snd b))); auto using count_nonneg.
  Qed.

  Lemma without_bin budget bins b : packing budget bins -> In b bins ->
    exists rest, packing (budget - price (fst b)) rest /\
      forall f, over_pieces f bins = sum f (snd b) + over_pieces f rest.
  Proof.
    intros [H A S] (rest & Sub & E)%take_out. exists rest. unfold over_shapes in *.
    split; [split|intros; apply E]; unfold over_shapes; auto.
    - rewrite E in A. lia.
    - intros p n L%S. rewrite E in L. pose proof (at_place_nonneg p (spot (fst b))). lia.
  Qed.

  (** Wherever the piece [h] lies, the pieces [lost] could lie in its stead. *)
  Definition hosts (h : Z) (lost : list Z) : Prop :=
    forall s others, In s (shapes M) -> holds s (h :: others) -> holds s (lost ++ others).

  Lemma hosts_nothing h : hosts h [].
  Proof.
    intros s others _ [A O]. split; [auto using in_cons|].
    intros l L%O. simpl in *. pose proof (weight_nonneg l h). lia.
  Qed.

  Lemma replace_piece budget bins h lost :
    packing budget bins -> hosts h lost -> 0 < over_pieces (one_if h) bins ->
    exists after, packing budget after /\
      forall f, over_pieces f after = over_pieces f bins - f h + sum f lost.
  Proof.
    intros [H A S] Host ([s pieces] & B & Has%count_positive)%sum_positive.
    destruct (H _ B) as (Known & Ad & Ob). simpl in *.
    apply take_out in Has as (others & Part & E). apply take_out in B as (rest & Sub & R).
    exists ((s, lost ++ others) :: rest). unfold over_pieces, over_shapes in *. split; [split|].
    - intros b [<-|]; auto. split; auto. apply Host; auto. split.
      + intros t [<-|]; auto. apply Ad, count_positive. rewrite E, one_if_same.
        pose proof (count_nonneg h others). lia.
      + intros l L%Ob. now rewrite E in L.
    - now rewrite R in A.
    - intros p n L%S. now rewrite R in L.
    - intros f. rewrite R. simpl. rewrite sum_app, E. lia.
  Qed.

  (** A cover can be trimmed to an exact one without empty bins. *)
  Lemma trimmed d budget : nonneg d = true -> attainable d budget ->
    exists bins, packing budget bins /\ exactly d bins /\ forall b, In b bins -> snd b <> [].
  Proof.
    intros D (bins & P & C).
    destruct (fewer_is_part (expand d) (flat_map snd bins)) as [extra Perm].
    { intros t. rewrite sum_expand, sum_flat_map; auto. apply C. }
    assert (E : forall f, over_pieces f bins = weigh f d + sum f extra).
    { intros f. apply (sum_perm f) in Perm. now rewrite sum_app, sum_expand, sum_flat_map in Perm. }
    clear C Perm. revert bins P E. induction extra as [|h extra IH]; intros bins P E.
    - exists (filter (fun b => negb (is_nil (snd b))) bins). destruct P as [H A S].
      split; [split|split].
      + intros b []%filter_In. auto.
      + eapply Z.le_trans; [apply sum_filter_le|exact A]. unfold price. lia.
      + intros p n L%S. eapply Z.le_trans; [apply sum_filter_le|exact L].
        auto using at_place_nonneg.
      + intros f. specialize (E f). simpl in E. rewrite Z.add_0_r in E. rewrite <- E.
        unfold over_pieces. rewrite sum_filter. apply sum_ext. now intros [s []].
      + now intros [s []] []%filter_In.
    - destruct (replace_piece _ _ h [] P (hosts_nothing h)) as (after & P' & E').
      + rewrite E. simpl. rewrite one_if_same. pose proof (count_nonneg h extra).
        pose proof (weigh_nonneg _ d D (one_if_nonneg h)). lia.
      + apply (IH after P'). intros f. rewrite E', E. simpl. lia.
  Qed.
End Covers.

(** If no term of a sum falls short, none exceeds by more than the whole sum does. *)
Lemma reduced_cost_within_slack {B} (bins : list B) (paid value : B -> Z) slack b :
  (forall x, In x bins -> value x <= paid x) -> sum paid bins - sum value bins <= slack ->
  In b bins -> paid b - slack <= value b.
Proof.
  intros H S I%(term_le_sum (fun x => paid x - value x)); [rewrite sum_sub in I; lia|].
  intros x ?%H. lia.
Qed.

(** * Paying for the stock

    [tolls] are amounts for each bin in certain places. Within the stock, they sum to at most
    this. *)
Fixpoint most_tolls (stock : place -> option Z) (tolls : list (place * Z)) : option Z :=
  match tolls with
  | [] => Some 0
  | (p, toll) :: rest =>
      match stock p, most_tolls stock rest with
      | Some n, Some more => if toll <? 0 then None else Some (toll * n + more)
      | _, _ => None
      end
  end.

Definition toll_at (tolls : list (place * Z)) (q : place) : Z :=
  weigh (fun p => at_place p q) tolls.

Lemma most_tolls_sound {B} stock (bins : list B) where_ tolls :
  (forall p n, stock p = Some n -> sum (fun b => at_place p (where_ b)) bins <= n) ->
  forall most, most_tolls stock tolls = Some most ->
    sum (fun b => toll_at tolls (where_ b)) bins <= most.
Proof.
  intros S. unfold toll_at. induction tolls as [|[p toll] rest IH]; simpl; intros most.
  { intros [= <-]. now rewrite sum_zero. }
  destruct (stock p) as [n|] eqn:N; [|easy]. destruct (most_tolls stock rest) as [more|]; [|easy].
  destruct (Z.ltb_spec toll 0); [easy|]. intros [= <-]. rewrite sum_add. apply Z.add_le_mono; auto.
  rewrite (sum_ext _ (fun b => toll * at_place p (where_ b))), sum_scale by lia. apply S in N. nia.
Qed.
