(** The specification can be met, and can fail. Most examples are those of
    docs/reference/kinds.md. *)

From Checker Require Import Check.
Open Scope Q_scope.

Definition piece (size : Q) (demand : Z) := Item demand size [] 0 0 None.
Definition plain_job (k : problem_kind) (sizes : list Q) :=
  Instance k 0 0 (map (fun s => piece s 1) sizes).

(** * Patterns and their costs, kind by kind

    Each is proved by running the test of Patterns.v, which agrees with the specification. *)

Definition goes (I : instance) (at_ : place) (pieces : list Z) (c : Q) : Prop :=
  is_pattern I (at_, pieces) /\ cost I (at_, pieces) == c.

Definition counted (pieces : list Z) : multiset := map (fun i => (i, 1%Z)) pieces.

Ltac it_goes_by flows :=
  match goal with |- goes ?I ?at_ ?pieces _ =>
    split; [exact (shown_pattern I (counted pieces) eq_refl flows at_ eq_refl)|reflexivity] end.

Ltac it_fails_by tests :=
  match goal with |- ~ is_pattern ?I (?at_, ?pieces) =>
    intros H; apply (pattern_passes I (counted pieces) eq_refl tests at_) in H; discriminate H end.

Ltac by_test := repeat match goal with |- _ /\ _ => split end;
  first [it_goes_by (@nil flow) | it_fails_by (@nil (Z -> Z))].

Example bin_packing : let I := plain_job (BinPacking 10 None) [6; 4; 1] in
  goes I (Bin 0) [0; 1]%Z 1 /\ ~ is_pattern I (Bin 0, [0; 1; 2]%Z) /\
  ~ is_pattern I (Bin 1, [0]%Z) /\ ~ is_pattern I (Bin 0, [3]%Z) /\
    ~ is_pattern I (Rejected, [0]%Z).
Proof. intros I. by_test. Qed.

Example cardinality : let I := plain_job (Cardinality 10 2 None) [3] in
  goes I (Bin 0) [0; 0]%Z 1 /\ ~ is_pattern I (Bin 0, [0; 0; 0]%Z).
Proof. intros I. by_test. Qed.

Example open_end : let I := plain_job (OpenEnd 10) [6; 4; 3] in
  goes I (Bin 0) [0; 1; 2]%Z 1 /\ ~ is_pattern I (Bin 0, [0; 0; 2]%Z).
Proof. intros I. by_test. Qed.

Example concave_cost : let I := plain_job (ConcaveCost 10 [2; 3]) [3] in
  goes I (Bin 0) [] 0 /\ goes I (Bin 0) [0]%Z 2 /\ goes I (Bin 0) [0; 0; 0]%Z 3 /\
  ~ is_pattern I (Bin 0, [0; 0; 0; 0]%Z).
Proof. intros I. by_test. Qed.

Example variable_sized :
  let I := plain_job (VariableSized [BinType 10 5 None None; BinType 6 4 None None]) [3] in
  goes I (Bin 1) [0; 0]%Z 4 /\ goes I (Bin 0) [0; 0; 0]%Z 5 /\ ~ is_pattern I (Bin 1, [0; 0; 0]%Z).
Proof. intros I. by_test. Qed.

Example rejection : let I :=
  Instance (Rejection 10 5) 0 0 [Item 1 99 [] 7 0 None; Item 1 1 [] 2 0 None] in
  goes I Rejected [0]%Z 7 /\ ~ is_pattern I (Bin 0, [0]%Z) /\
  goes I (Bin 0) [1]%Z 5 /\ ~ is_pattern I (Rejected, [0; 1]%Z).
Proof. intros I. by_test. Qed.

Example train_delivery : let I :=
  Instance (TrainDelivery 10) 0 0 [Item 1 4 [] 0 2 None; Item 1 6 [] 0 7 None] in
  goes I (Bin 0) [0; 1]%Z 7 /\ goes I (Bin 0) [0; 0]%Z 2 /\ ~ is_pattern I (Bin 0, [1; 1]%Z).
Proof. intros I. by_test. Qed.

Example vector_packing :
  let I := Instance (VectorPacking [10; 10]) 0 0 [Item 1 0 [6; 1] 0 0 None;
      Item 1 0 [4; 9] 0 0 None] in
  goes I (Bin 0) [0; 1]%Z 1 /\ ~ is_pattern I (Bin 0, [0; 0]%Z) /\ ~ is_pattern I (Bin 0, [1; 1]%Z).
Proof. intros I. by_test. Qed.

(** A slot for item 0 takes item 1, but not the other way round. *)
Example generators : let I :=
  plain_job (Generators [(0, 1)]%Z [Generator [(0, 1); (1, 1)]%Z 5]) [0; 0] in
  goes I (Bin 0) [1; 1]%Z 5 /\ ~ is_pattern I (Bin 0, [0; 0]%Z).
Proof.
  intros I. split; [it_goes_by [Flow 0 [1%Z] 1; Flow 1 [] 1]|it_fails_by [one_if 0]].
Qed.

(** Four rails need 5800 and three cuts of 3. The trim takes 20 more. *)
Example kerf_and_trim : let bar C := Instance (BinPacking C None) 3 20 [piece 1450 4] in
  goes (bar 5829) (Bin 0) [0; 0; 0; 0]%Z 1 /\ ~ is_pattern (bar 5828) (Bin 0, [0; 0; 0; 0]%Z).
Proof. intros bar. by_test. Qed.

Example materials :
  let wood name := Item 1 1 [] 0 0 (Some name) in
  let I := Instance
    (VariableSized [BinType 9 1 None (Some "oak"%string); BinType 9 2 None None]) 0 0
                    [wood "oak"%string; wood "ash"%string] in
  goes I (Bin 0) [0; 0]%Z 1 /\ ~ is_pattern I (Bin 0, [1]%Z) /\
  goes I (Bin 1) [1]%Z 2 /\ ~ is_pattern I (Bin 1, [0; 1]%Z).
Proof. intros wood I. by_test. Qed.

(** * Covers: three pieces of 4 in bins of 10 *)

Definition three_fours (stock : option Z) := Instance (BinPacking 10 stock) 0 0 [piece 4 3].
Definition two_bins : list bin := [(Bin 0, [0; 0]); (Bin 0, [0])]%Z.

Example a_cover :
  is_cover (three_fours (Some 2%Z)) two_bins /\ plan_cost (three_fours (Some 2%Z)) two_bins == 2.
Proof.
  split; [|reflexivity]. apply cover_once.
  now apply (covers_sound _ 1 [(Filling (Bin 0) [(0, 2)] [], 1);
      (Filling (Bin 0) [(0, 1)] [], 1)]%Z).
Qed.

Example a_piece_is_missing : ~ is_cover (three_fours None) (tl two_bins).
Proof. intros [_ Met _]. now apply (Met 0%Z _ eq_refl). Qed.

Example the_stock_runs_out : ~ is_cover (three_fours (Some 1%Z)) two_bins.
Proof. intros [_ _ Stock]. now apply (Stock (Bin 0) _ eq_refl). Qed.

(** * Claims: the first certificate of docs/reference/certificates.md *)

Open Scope string_scope.
Open Scope Z_scope.

Definition certificate (cost : string) : json :=
  Object [("format", Text "setcover-verify-certificate"); ("version", Integer 1);
          ("claim", Object [("status", Text "optimal"); ("cost", Text cost);
                            ("lower_bound", Text "2"); ("lp_bound", Text "3/2")]);
          ("instance", Object [("kind", Text "bin_packing"); ("capacity", Decimal "1e1");
                               ("items", Array [Object [("size", Integer 4);
                                   ("demand", Integer 3)]])]);
          ("cover", Array [Array [Integer 0; Integer 0]; Array [Integer 0]])].

Definition its_hints : hints :=
  let one_bin := [Share (Bin 0) [] 1] in
  let bin_shape := Shape (Bin 0) 1 (fun _ => true) [Limit (fun _ => 4) 10] 0 0 in
  let all := Part None [] (fun _ => 0) 1 (fun _ _ => 1%Q) [bin_shape] (fun _ =>
      false) (Classes 1 (fun _ => 1) []) in
  ForCovered (Charge [one_bin; one_bin] (Floor 1 [] [Least 1 []; Least 1 []])) None
             (ByParts [(all, Bounding _ (Dual 2 (fun _ => 1) []) 1 None 2)]) (1, []).

Example a_true_claim_is_accepted : check (certificate "2") its_hints = Accepted.
Proof. vm_compute. reflexivity. Qed.

Example it_is_read_as_meant :
  option_map fst (read_certificate (certificate "2")) = Some (three_fours None).
Proof. vm_compute. reflexivity. Qed.

Example a_false_claim_is_not : check (certificate "1") its_hints = Refused "figures".
Proof. vm_compute. reflexivity. Qed.

Example a_claim_can_be_false : ~ is_true_of (three_fours (Some 2)) Infeasible.
Proof. intros H. exact (H _ (proj1 a_cover)). Qed.

Example numerals :
  map numeral ["+5"; "007"; ".5"; "5."; "-1.5E2"; "25e-2"; "2/6"] = map Some [5; 7; 1 # 2; 5; -150;
      1 # 4; 1 # 3]%Q /\
  map numeral [" 5"; "1/0"; "1/-3"; "NaN"; "."; ""; "1e"; "1.5/2"] = repeat None 8.
Proof. now vm_compute. Qed.
