(** Integer programs with listed columns: the rules branch, cut and leaf.

    A solution is a list of bins, each of which names its variable. *)

From Checker Require Export Multisets.

Record variable := Var { number : Z; charge : Z; content : multiset }.

(** A variable with its coefficients, by row number. *)
Notation column := (variable * multiset)%type.

Record program := Program { columns : list column; sides : multiset }.

(** Weights for the demands, the classes and the rows. Any functions will do. *)
Record combination := Combination {
  scale : Z; values : Z -> Z; worths : Z -> Z; stated_multiplier : Z -> Z }.

Definition multiplier (c : combination) (row : Z) : Z := Z.max 0 (stated_multiplier c row).

Inductive steps (T : Type) :=
| Branch (row : Z) (chosen : Z -> Z) (most : Z) (low high : steps T)
| Cut (row : Z) (c : combination) (next : steps T)
| Leaf (c : combination)
| Other (rule : T).
Arguments Branch {T}.
Arguments Cut {T}.
Arguments Leaf {T}.
Arguments Other {T}.

Definition add_row (row : Z) (a : column -> Z) (side : Z) (P : program) : program :=
  Program (map (fun c => let k :=
      a c in if k =? 0 then c else (fst c, (row, k) :: snd c)) (columns P))
          ((row, side) :: sides P).

Definition ceiling (a b : Z) : Z := - (- a / b).

Lemma ceiling_spec a b : 0 < b -> a <= b * ceiling a b < a + b.
Proof.
  intros B. unfold ceiling. pose proof (Z.div_mod (- a) b). pose proof (Z.mod_pos_bound (- a) b).
  lia.
Qed.

(** What the demands add to a combination: weights for the variables' contents, and a side. *)
Notation inequality := ((Z -> Z) * Z)%type.

Definition coefficient (f : Z -> Z) (c : combination) (col : column) : Z :=
  weigh f (content (fst col)) + weigh (multiplier c) (snd col).

Section Refute.
  Context {T : Type} (demands_give : combination -> option inequality)
          (other : program -> T -> bool) (budget : Z).

  Fixpoint refutes (P : program) (s : steps T) : bool :=
    match s with
    | Branch row chosen most low high =>
        refutes (add_row row (fun col => - chosen (number (fst col))) (- most) P) low &&
        refutes (add_row row (fun col => chosen (number (fst col))) (most + 1) P) high
    | Cut row c next =>
        match demands_give c with
        | Some (f, side) =>
            (0 <? scale c) &&
            refutes (add_row row (fun col => ceiling (coefficient f c col) (scale c))
                       (ceiling (side + weigh (multiplier c) (sides P)) (scale c)) P) next
        | None => false
        end
    | Leaf c =>
        match demands_give c with
        | Some (f, side) =>
            (0 <=? scale c) && (scale c * budget <? side + weigh (multiplier c) (sides P)) &&
            forallb (fun col => coefficient f c col <=? scale c * charge (fst col)) (columns P)
        | None => false
        end
    | Other rule => other P rule
    end.

  Context {B : Type} (bins : list B) (var : B -> variable).

  (** The bins meet all the rows, when each has the coefficients [entries]. *)
  Definition solved_by (P : program) (entries : B -> multiset) : Prop :=
    (forall b, In b bins -> In (var b, entries b) (columns P)) /\
    forall mu, (forall row, 0 <= mu row) ->
      weigh mu (sides P) <= sum (fun b => weigh mu (entries b)) bins.

  Lemma add_row_solved row a side P entries :
    solved_by P entries -> side <= sum (fun b => a (var b, entries b)) bins ->
    exists more, solved_by (add_row row a side P) more.
  Proof.
    intros [C R] S.
    exists (fun b => let k :=
        a (var b, entries b) in if k =? 0 then entries b else (row, k) :: entries b).
    split; simpl.
    - intros b H%C. apply in_map_iff. eexists. split; [|exact H]. simpl. now destruct (_ =? 0).
    - intros mu M. rewrite
        (sum_ext _ (fun b => mu row * a (var b, entries b) + weigh mu (entries b))).
      + rewrite sum_add, sum_scale. specialize (R mu M). specialize (M row). nia.
      + intros b _. destruct (Z.eqb_spec (a (var b, entries b)) 0) as [->|]; simpl; lia.
  Qed.

  Lemma no_rows_solved vars :
    (forall b, In b bins -> In (var b) vars) ->
    solved_by (Program (map (fun v => (v, [])) vars) []) (fun _ => []).
  Proof.
    split; simpl; intros; [now apply (in_map (fun v => (v, []))); auto|now rewrite sum_zero].
  Qed.

  Lemma combination_holds f side c P entries :
    solved_by P entries -> side <= sum (fun b => weigh f (content (var b))) bins ->
    side + weigh (multiplier c) (sides P) <= sum (fun b => coefficient f c (var b, entries b)) bins.
  Proof.
    intros [_ R] S. unfold coefficient. rewrite sum_add. apply Z.add_le_mono; auto.
    apply R. unfold multiplier. lia.
  Qed.

  Hypothesis demands_hold : forall c f side,
    demands_give c = Some (f, side) -> side <= sum (fun b => weigh f (content (var b))) bins.
  Hypothesis other_sound : forall P rule entries, other P rule = true -> ~ solved_by P entries.
  Hypothesis affordable : sum (fun b => charge (var b)) bins <= budget.

  Theorem refutes_sound s : forall P entries, refutes P s = true -> ~ solved_by P entries.
  Proof.
    induction s as [row chosen most low IHl high IHh|row c next IH|c|rule];
      intros P entries H S; simpl in H.
    - apply andb_prop in H as [L H].
      destruct (Z_le_dec (sum (fun b => chosen (number (var b))) bins) most).
      + edestruct add_row_solved as [more M]; [exact S| |exact (IHl _ more L M)].
        simpl. rewrite sum_opp. lia.
      + edestruct add_row_solved as [more M]; [exact S| |exact (IHh _ more H M)]. simpl. lia.
    - destruct (demands_give c) as [[f side]|] eqn:D; [|easy].
      apply andb_prop in H as [Pos%Z.ltb_lt H].
      edestruct add_row_solved as [more M]; [exact S| |exact (IH _ more H M)].
      pose proof (combination_holds f side c _ _ S (demands_hold _ _ _ D)) as C.
      pose proof (ceiling_spec (side + weigh (multiplier c) (sides P)) _ Pos) as U.
      pose proof (sum_le _ _ bins (fun b _ =>
          proj1 (ceiling_spec (coefficient f c (var b, entries b)) _ Pos))) as V.
      rewrite sum_scale in V. cbv beta. clear - Pos C U V. nia.
    - destruct (demands_give c) as [[f side]|] eqn:D; [|easy]. apply andb_prop in H as [H Each].
      pose proof (combination_holds f side c _ _ S (demands_hold _ _ _ D)) as C.
      assert (V : sum (fun b => coefficient f c (var b, entries b)) bins
                  <= sum (fun b => scale c * charge (var b)) bins).
      { apply sum_le. now intros b ?%S%(forallb_In _ _ _ Each)%Z.leb_le. }
      rewrite sum_scale in V. clear - H C V affordable. nia.
    - eapply other_sound; eauto.
  Qed.
End Refute.
