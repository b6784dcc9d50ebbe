(* Standard input holds one line of hints, and then the certificate as it was written.
   Trusted: this file hands the certificate's JSON to the verified code, and prints its verdict. *)

exception Not_json

let unquoted literal =
  match Yojson.Safe.from_string literal with `String text -> text | _ -> raise Not_json

(* Yojson.Raw keeps each number as it was written, so that no float is involved. *)
let rec tree : Yojson.Raw.t -> Verified.json = function
  | `Null -> Null
  | `Bool b -> Boolean b
  | `Intlit digits -> Integer (Z.of_string digits)
  | `Floatlit text -> Decimal text
  | `Stringlit literal -> Text (unquoted literal)
  | `List entries -> Array (List.map tree entries)
  | `Assoc members -> Object (List.map (fun (key, value) -> (key, tree value)) members)
  | _ -> raise Not_json

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 400 };
  set_binary_mode_in stdin true;
  print_endline
    (try
       let hints = Hints.read (Yojson.Safe.from_string (input_line stdin)) in
       match Verified.check (tree (Yojson.Raw.from_channel stdin)) hints with
       | Accepted -> "accepted"
       | Unreadable -> "refused: form"
       | Refused what -> "refused: " ^ what
     with
     | Failure _ | Invalid_argument _ | Exact.Overflow -> "refused: hints"
     | Not_json | Yojson.Json_error _ -> "undecided: its JSON parser cannot read the file"
     | Stack_overflow | Out_of_memory -> "undecided: it ran out of memory")
