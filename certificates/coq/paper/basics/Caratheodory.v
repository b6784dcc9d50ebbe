(** Carathéodory's theorem for cones: m linear equations need only m columns. *)

From Paper Require Export Sums.

Lemma zero_or_pivot {A} (f : A -> Q) l :
  (forall a, In a l -> f a == 0) \/ exists a, In a l /\ ~ f a == 0.
Proof.
  induction l as [|a l [IH|(b & ? & ?)]]; [now left| |right; exists b; auto with datatypes].
  destruct (Qeq_dec (f a) 0); [left; intros b [<-|?]; auto|right; exists a; auto with datatypes].
Qed.

(** Gaussian elimination. *)
Lemma more_columns_than_rows_are_dependent {A} m : forall (rows : list (A -> Q)) (columns : list A),
  length rows = m -> (m < length columns)%nat ->
  exists y, Permutation (map snd y) columns /\ (exists e, In e y /\ 0 < fst e) /\
    forall f, In f rows -> weighted f y == 0.
Proof.
  induction m as [|m IH]; intros [|f rows] columns [= ] Hmore.
  - exists (map (pair 1) columns). rewrite map_map, map_id. repeat split; [easy| |easy].
    destruct columns as [|a ?]; [easy|]. exists (1, a). split; [now left|easy].
  - destruct (zero_or_pivot f columns) as [Hzero|(a & [rest E]%pick & Ha)].
    + destruct (IH rows columns) as (y & E & ? & ?); [easy|lia|]. exists y. repeat split; [easy..|].
      intros g [<-|?]; [|auto]. unfold weighted.
      rewrite (sum_eq _ (fun _ => 0)), sum_constant; [ring|].
      intros e He. rewrite Hzero; [ring|]. rewrite <- E. now apply in_map.
    + set (eliminated (g : A -> Q) b := g b + - (g a / f a) * f b).
      destruct (IH (map eliminated rows) rest) as (y & F & (e & ? & ?) & Hy);
        [now rewrite map_length|rewrite E in Hmore; cbn in Hmore; lia|].
      exists ((- weighted f y / f a, a) :: y). repeat split.
      * cbn. now rewrite E, F.
      * exists e. auto with datatypes.
      * intros g [<-|Hg]; unfold weighted in *; cbn; [now field|].
        rewrite <- (Hy _ (in_map _ _ _ Hg)). unfold eliminated. symmetry.
        rewrite (sum_eq _ (fun e => fst e * g (snd e) + - (g a / f a) * (fst e * f (snd e))))
          by (intros; ring).
        rewrite sum_plus, sum_scaled. now field.
Qed.

(** The simplex method's ratio test: go along −y until some entry of x is 0. *)
Lemma ratio_test {A} (x y : A -> Q) l :
  (forall a, In a l -> 0 <= x a) ->
  (forall a, In a l -> y a <= 0) \/
  exists step b, 0 <= step /\ In b l /\ x b == step * y b /\ forall a, In a l -> step * y a <= x a.
Proof.
  induction l as [|a l IH]; intros Hx; [now left|]. pose proof (Hx a (in_eq _ _)) as Ha.
  assert (forall b, In b l -> 0 <= x b) as Hl by auto with datatypes. specialize (IH Hl).
  destruct (Qlt_le_dec 0 (y a)) as [Hy|Hy].
  - assert (exists own, x a == own * y a) as [own Hown] by (exists (x a / y a); field; lra).
    assert (0 <= own) by nra. right. destruct IH as [IH|(step & b & ? & ? & ? & IH)].
    + exists own, a. repeat split; auto with datatypes. intros c [<-|Hc]; [lra|].
      specialize (IH c Hc). specialize (Hl c Hc). nra.
    + destruct (Qlt_le_dec own step); [exists own, a|exists step, b];
        repeat split; auto with datatypes; intros c [<-|Hc]; auto; try nra.
      specialize (IH c Hc). specialize (Hl c Hc). destruct (Qlt_le_dec 0 (y c)); nra.
  - destruct IH as [IH|(step & b & ? & ? & ? & IH)]; [left; intros c [<-|?]; auto|right].
    exists step, b. repeat split; auto with datatypes. intros c [<-|?]; [nra|auto].
Qed.

Section Support.
  Context {A : Type} (rows : list (A -> Q)) (P : A -> Prop).

  Definition Conic (x : list (Q * A)) := forall amount a, In (amount, a) x -> 0 <= amount /\ P a.

  Lemma one_column_fewer x : Conic x -> (length rows < length x)%nat ->
    exists x', Conic x' /\ (length x' < length x)%nat /\
      forall f, In f rows -> weighted f x' == weighted f x.
  Proof.
    intros Hx Hmore.
    destruct (more_columns_than_rows_are_dependent (length rows)
      (map (fun f e => f (snd e)) rows) x)
      as (y & E & (e & He & ?) & Hy); [apply map_length|easy|].
    assert (forall e, In e y -> 0 <= fst (snd e) /\ P (snd (snd e))) as Hconic.
    { intros [? [amount a]] Hin%(in_map snd). rewrite E in Hin. now apply Hx. }
    destruct (ratio_test (fun e => fst (snd e)) fst y) as [Hno|(step & b & _ & Hb & Hzero & Hstep)];
      [apply Hconic|specialize (Hno e He); lra|].
    apply pick in Hb as [rest F].
    set (moved (e : Q * (Q * A)) := (fst (snd e) - step * fst e, snd (snd e))).
    exists (map moved rest). split; [|split].
    - intros amount a (c & [= <- <-] & Hc)%in_map_iff.
      assert (In c y) as Hin by (rewrite F; now right).
      split; [specialize (Hstep c Hin); lra|now apply Hconic].
    - rewrite <- E, !map_length, F. cbn. lia.
    - intros f Hf. specialize (Hy _ (in_map _ _ _ Hf)). unfold weighted in *.
      transitivity (sum (fun e => fst (moved e) * f (snd (moved e))) y).
      + rewrite sum_map, F. cbn. rewrite Hzero. ring.
      + rewrite <- E, sum_map.
        rewrite (sum_eq _ (fun e => fst (snd e) * f (snd (snd e))
                                    + - step * (fst e * f (snd (snd e))))) by (intros; cbn; ring).
        rewrite sum_plus, sum_scaled, Hy. ring.
  Qed.

  Theorem few_columns_suffice x : Conic x ->
    exists x', Conic x' /\ (length x' <= length rows)%nat /\
      forall f, In f rows -> weighted f x' == weighted f x.
  Proof.
    induction x as [x IH] using (induction_ltof1 _ (@length _)). intros Hx.
    destruct (le_lt_dec (length x) (length rows)) as [|Hmore]; [now exists x|].
    destruct (one_column_fewer x Hx Hmore) as (x1 & H1 & Hfewer & Hsame).
    destruct (IH x1 Hfewer H1) as (x2 & ? & ? & Hsame').
    exists x2. split; [easy|]. split; [easy|]. intros f Hf. now rewrite Hsame', Hsame.
  Qed.
End Support.
