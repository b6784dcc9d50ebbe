(* Reads what setcover_verify/verified/ writes. The theorem holds for any hints, so a slip here can
   only make the checker refuse. A function among them must be pure: it looks up a fixed table. *)

open Verified

let bad () = failwith "malformed hints"
let whole = function `Int n -> Exact.of_int n | `Intlit s -> Exact.of_string s | _ -> bad ()
let list read = function `List entries -> List.map read entries | _ -> bad ()
let pair first second = function `List [ a; b ] -> (first a, second b) | _ -> bad ()
let option read = function `Null -> None | j -> Some (read j)
let text = function `String s -> s | _ -> bad ()
let multiset = list (pair whole whole)
let place = function `Null -> Rejected | j -> Bin (whole j)
let tolls = list (pair place whole)

let rational j =
  let qnum, qden = pair whole whole j in
  if Exact.sign qden > 0 then { qnum; qden } else bad ()

let look_up default table i =
  let i = if Exact.fits_int i then Exact.to_int i else -1 in
  if 0 <= i && i < Array.length table then table.(i) else default

(* A function by its values at 0, 1, 2, ..., or by (argument, value) pairs. Elsewhere it is 0. *)
let dense j = look_up Exact.zero (Array.of_list (list whole j))

let of_pairs pairs =
  let pairs = List.map (fun (i, x) -> (Exact.to_int i, x)) pairs in
  let length = List.fold_left (fun n (i, _) -> Stdlib.max n (i + 1)) 0 pairs in
  let table = Array.make length Exact.zero in
  List.iter (fun (i, x) -> table.(i) <- x) pairs;
  look_up Exact.zero table

let sparse j = of_pairs (multiset j)
let indicator j = of_pairs (list (fun i -> (whole i, Exact.one)) j)

let member j =
  let f = indicator j in
  fun i -> Exact.sign (f i) > 0

(* Proofs come as lists of steps in preorder. *)

let combination = function
  | `List [ s; v; z; rows ] ->
      { scale = whole s; values = dense v; worths = dense z; stated_multiplier = sparse rows }
  | _ -> bad ()

let next queue = match !queue with `List step :: rest -> queue := rest; step | _ -> bad ()

let rec steps other queue =
  match next queue with
  | [ `String "branch"; row; chosen; most ] ->
      let low = steps other queue in
      Branch (whole row, indicator chosen, whole most, low, steps other queue)
  | [ `String "cut"; row; c ] -> Cut (whole row, combination c, steps other queue)
  | [ `String "leaf"; c ] -> Leaf (combination c)
  | step -> Other (other step queue)

let over_columns queue = steps (fun _ _ -> bad ()) queue

let listing step queue =
  match step with
  | [ `String "list"; c; slack; keep ] ->
      { priced_by = combination c; slack = whole slack; kept = member keep;
        over_patterns = over_columns queue }
  | _ -> bad ()

let rec tree queue =
  match next queue with
  | [ `String "counts" ] -> Count (steps listing queue)
  | [ `String "split"; s; v; item; cases ] ->
      let add below case = (case, tree queue) :: below in
      let below = List.fold_left add [] (list (pair multiset whole) cases) in
      Cases (whole s, dense v, whole item, List.rev below)
  | _ -> bad ()

let proof read j = read (ref (list Fun.id j))

(* Bounds *)

let limit j =
  let stated_weight, room = pair dense whole j in
  { stated_weight; room }

let shape = function
  | `List [ spot; price; admitted; limits; rank; k ] ->
      { spot = place spot; stated_price = whole price;
        admits = Option.value (option member admitted) ~default:(fun _ -> true);
        limits = list limit limits; rank = whole rank; class0 = whole k }
  | _ -> bad ()

let part = function
  | `List [ material; levels; type_of; unit; factors; shapes; costs; stocked ] ->
      let stocked = list (pair whole place) stocked in
      let factors = Array.of_list (list (fun j -> Array.of_list (list rational j)) factors) in
      { part_material = option text material; levels = list rational levels;
        type_of = sparse type_of;
        cost_unit = rational unit; part_shapes = list shape shapes;
        magnification = (fun rank -> look_up (inject_Z Exact.one) (look_up [||] factors rank));
        limited = (fun p -> List.exists (fun (_, q) -> same_place p q) stocked);
        part_classes = { class_count = len (list whole costs); class_cost = dense costs; stocked } }
  | _ -> bad ()

let bounding read = function
  | `List [ s; v; paid; refuted; refutation; bound ] ->
      { root = { dual_scale = whole s; dual_values = dense v; tolls = tolls paid };
        refuted = whole refuted; refutation = read refutation; bound = whole bound }
  | _ -> bad ()

let bounds = function
  | `List [ `String "parts"; parts ] ->
      ByParts (list (pair part (bounding (option (proof tree)))) parts)
  | `List [ `String "slots"; unit; units; b ] ->
      BySlots ({ price_unit = rational unit; units = dense units }, bounding (proof over_columns) b)
  | _ -> bad ()

(* Solutions *)

let flows =
  list (function
    | `List [ i; path; n ] -> { from = whole i; path = list whole path; amount = whole n }
    | _ -> bad ())

let share = function
  | `List [ p; f; n ] -> { share_place = place p; share_flows = flows f; share_count = whole n }
  | _ -> bad ()

let filling = function
  | `List [ p; m; f ] -> { filled_place = place p; filled_with = multiset m; flows = flows f }
  | _ -> bad ()

let least j =
  let least_paid, tests = pair whole (list indicator) j in
  { least_paid; tests }

let floor = function
  | `List [ s; paid; leasts ] ->
      { cost_scale = inject_Z (whole s); stock_tolls = tolls paid; leasts = list least leasts }
  | _ -> bad ()

let charge j =
  let shares, at_least = pair (list (list share)) floor j in
  { shares; at_least }

let read : Yojson.Safe.t -> hints = function
  | `List (`String name :: rest) -> (
      match (name, rest) with
      | "covered", [ cover; audit; b; fractional ] ->
          ForCovered (charge cover, option charge audit, bounds b,
              pair whole (list (pair filling whole)) fractional)
      | "short", [ p; usual; dearer; t ] ->
          ForInfeasible (PartIsShort (part p, whole usual, tolls dearer, proof tree t))
      | "no slot", [ s ] -> ForInfeasible (NoSlot (proof over_columns s))
      | "unknown", [] -> ForInvalid NamesUnknown
      | "no pattern", [ n; tests ] -> ForInvalid (NoPattern (whole n, list indicator tests))
      | "missing", [ i ] -> ForInvalid (Missing (whole i))
      | "surplus", [ i ] -> ForInvalid (Surplus (whole i))
      | "beyond stock", [ f ] -> ForInvalid (BeyondStock (floor f))
      | "wrong cost", [ c ] -> ForInvalid (WrongCost (charge c))
      | _ -> bad ())
  | _ -> bad ()
