(** The instance and the claim that a certificate's JSON states. Its evidence is not read here. *)

From Checker Require Export Json Claim.
Open Scope string_scope.
Open Scope list_scope.
Open Scope Z_scope.

(** * Instances *)

Definition read_bin_type (j : json) : option bin_type :=
  read o <- object_with ["capacity"; "cost"; "stock"; "material"; "name"] j;
  read capacity <- needed "capacity" above_zero o;
  read cost <- or_else capacity "cost" amount_of o;
  read stock <- optional "stock" natural o;
  read material <- optional "material" text_of o;
  Some (BinType capacity cost stock material).

Definition read_generator (j : json) : option generator :=
  read o <- object_with ["items"; "cost"] j;
  read slots <- needed "items" multiset_of o;
  read cost <- or_else 1%Q "cost" amount_of o;
  Some (Generator slots cost).

Definition read_pair (j : json) : option (Z * Z) :=
  match list_of natural j with Some [larger; smaller] => Some (larger, smaller) | _ => None end.

(** The kind, and the keys that it allows on the instance. *)
Definition read_kind (o : list (string * json)) : option (problem_kind * list string) :=
  read name <- needed "kind" text_of o;
  read stock <- optional "stock" natural o;
  let named := String.eqb name in
  if named "variable_sized" then
    read bins <- needed "bins" (filled_list_of read_bin_type) o;
    Some (VariableSized bins, ["bins"; "kerf"; "trim"])
  else if named "vector_packing" then
    read capacities <- needed "capacity" (filled_list_of above_zero) o;
    Some (VectorPacking capacities, ["capacity"])
  else if named "generators" then
    read order <- or_else [] "order" (list_of read_pair) o;
    read generators <- needed "generators" (list_of read_generator) o;
    Some (Generators order generators, ["order"; "generators"])
  else
    read C <- needed "capacity" above_zero o;
    let bar := ["capacity"; "kerf"; "trim"] in
    if named "bin_packing" then Some (BinPacking C stock, "stock" :: bar)
    else if named "cardinality" then
      read most <- needed "max_items" natural o;
      Some (Cardinality C most stock, "max_items" :: "stock" :: bar)
    else if named "open_end" then Some (OpenEnd C, ["capacity"])
    else if named "concave_cost" then
      read costs <- needed "costs" (filled_list_of amount_of) o;
      Some (ConcaveCost C costs, "costs" :: bar)
    else if named "rejection" then
      read cost <- or_else 1%Q "bin_cost" amount_of o; Some (Rejection C cost, "bin_cost" :: bar)
    else require named "train_delivery"; Some (TrainDelivery C, bar).

(** The keys that an item must have, and those that it may have besides. *)
Definition item_keys (k : problem_kind) : list string * list string :=
  match k with
  | Generators _ _ => ([], [])
  | OpenEnd _ | VectorPacking _ => (["size"], [])
  | Rejection _ _ => (["size"; "reject_cost"], ["material"])
  | TrainDelivery _ => (["size"; "position"], ["material"])
  | _ => (["size"], ["material"])
  end.

Definition read_item (k : problem_kind) (j : json) : option item :=
  let (must, may) := item_keys k in
  read o <- object_with (must ++ "demand" :: "name" :: may) j;
  require forallb (fun key => has key o) must;
  read demand <- or_else 1 "demand" natural o;
  read reject_cost <- or_else 0%Q "reject_cost" amount_of o;
  read position <- or_else 0%Q "position" amount_of o;
  read material <- optional "material" text_of o;
  match k with
  | VectorPacking capacities =>
      read sizes <- needed "size" (list_of amount_of) o; require len sizes =? len capacities;
      Some (Item demand 0 sizes reject_cost position material)
  | _ =>
      read size <- or_else 0%Q "size" amount_of o;
      Some (Item demand size [] reject_cost position material)
  end.

(** The item numbers that the kind's own keys name. *)
Definition items_named (k : problem_kind) : list Z :=
  match k with
  | Generators order generators =>
      map fst order ++ map snd order ++ flat_map (fun g => map fst (slots g)) generators
  | _ => []
  end.

Definition read_instance (j : json) : option instance :=
  match j with
  | Object o =>
      read (k, keys) <- read_kind o;
      require keys_among ("kind" :: "items" :: "unit" :: keys) o;
      read kerf <- or_else 0%Q "kerf" amount_of o;
      read trim <- or_else 0%Q "trim" amount_of o;
      read items <- needed "items" (list_of (read_item k)) o;
      let n := len items in
      require forallb (fun i => (0 <=? i) && (i <? n)) (items_named k);
      Some (Instance k kerf trim items)
  | _ => None
  end.

(** * Solutions *)

Definition read_use (j : json) : option use :=
  if match j with Object o => has "items" o | _ => false end then
    read o <- object_with ["items"; "count"; "bin"] j;
    read contents <- needed "items" multiset_of o;
    read times <- or_else 1 "count" natural o;
    read bin_number <- optional "bin" whole o;
    Some (Use contents times (option_map Bin bin_number))
  else read contents <- multiset_of j; Some (Use contents 1 None).

Definition read_solution (j : json) : option solution :=
  match j with
  | Array _ => read uses <- list_of read_use j; Some (Solution uses None false)
  | _ =>
      read o <- object_with ["patterns"; "rejected"; "cost"; "unknown"] j;
      read uses <- needed "patterns" (list_of read_use) o;
      read rejected <- or_else [] "rejected" multiset_of o;
      read cost <- optional "cost" signed o;
      read unknown <- or_else [] "unknown" (list_of text_of) o;
      Some (Solution (uses ++ map (fun e => Use [(fst e, 1)] (snd e) (Some Rejected)) rejected)
                     cost (0 <? len unknown))
  end.

Definition read_audit (j : json) : option audit :=
  read o <- object_with ["solution"; "allow_surplus"] j;
  read solution <- needed "solution" read_solution o;
  read surplus <- needed "allow_surplus" truth_of o;
  Some (Audit solution surplus).

(** * Claims *)

Definition read_figures (rated : quality) (o : list (string * json)) : option figures :=
  read cost <- needed "cost" amount_of o;
  read lower <- needed "lower_bound" amount_of o;
  read lp <- needed "lp_bound" amount_of o;
  read value <- optional "lp_value" amount_of o;
  read best <- optional "best_cost" amount_of o;
  read factor <- optional "factor" amount_of o;
  read run <- optional "run_bound" amount_of o;
  read promise <-
    match run, factor with
    | Some run, _ =>
        read bound <- needed "theorem_bound" amount_of o;
        Some (Additive match factor with Some r => r | None => 1%Q end run bound)
    | None, Some r => Some (Factor r)
    | None, None => Some NoGuarantee
    end;
  Some (Figures rated cost lower lp value best promise).

Definition read_claim (certificate : list (string * json)) : option claim :=
  let keys := ["status"; "cost"; "lower_bound"; "lp_bound"; "lp_value"; "best_cost";
               "theorem_bound"; "run_bound"; "factor"] in
  read o <- needed "claim" (object_with keys) certificate;
  read status <- needed "status" text_of o;
  read audit <- optional "audit" read_audit certificate;
  let named := String.eqb status in
  if named "infeasible" then require len o =? 1; Some Infeasible
  else if named "invalid" then require len o =? 1; option_map Invalid audit
  else
    read rated <- if named "optimal" then Some Optimal
                  else if named "suboptimal" then Some Suboptimal
                  else require named "feasible"; Some Feasible;
    read cover <- needed "cover" read_solution certificate;
    read figures <- read_figures rated o;
    Some (Covered cover audit figures).

Definition read_certificate (j : json) : option (instance * claim) :=
  read o <- object_with ["format"; "version"; "claim"; "instance"; "cover"; "audit"; "unfit_item";
                         "shortage"; "parts"; "dual"; "worths"; "proof"; "fractional"; "order";
                         "rounding"] j;
  read format <- needed "format" text_of o;
  read version <- needed "version" natural o;
  require String.eqb format "setcover-verify-certificate" && (1 <=? version) && (version <=? 2);
  read problem <- needed "instance" read_instance o;
  read c <- read_claim o;
  Some (problem, c).
