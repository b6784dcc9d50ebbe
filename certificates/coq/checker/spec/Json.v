(** JSON trees, and the numbers and multisets that they spell. A reader gives [None] if it fails. *)

From Coq Require Import Ascii.
From Checker Require Export Problem.
Open Scope Z_scope.

(** A [Decimal] is a JSON number with a point or an exponent, as it was written. *)
Inductive json :=
| Null | Boolean (b : bool) | Integer (n : Z) | Decimal (text : string) | Text (text : string)
| Array (entries : list json) | Object (members : list (string * json)).

Notation "'read' x <- a ; b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200).
Notation "'require' c ; b" :=
  (if c then b else None) (at level 200, c at level 100, b at level 200).

(** * Numbers *)

(** Appends the leading digits of [text] to [value]. Also gives their count and the rest. *)
Fixpoint digits (text : list ascii) (value count : Z) : Z * Z * list ascii :=
  match text with
  | c :: rest =>
      let d := Z.of_N (N_of_ascii c) - 48 in
      if (0 <=? d) && (d <=? 9) then digits rest (10 * value + d) (count + 1)
      else (value, count, text)
  | [] => (value, count, [])
  end.

Definition after (c : ascii) (text : list ascii) : option (list ascii) :=
  match text with first :: rest => require Ascii.eqb first c; Some rest | [] => None end.

Definition sign (text : list ascii) : Z * list ascii :=
  match after "-" text, after "+" text with
  | Some rest, _ => (-1, rest)
  | _, Some rest => (1, rest)
  | _, _ => (1, text)
  end.

Definition only_digits (text : list ascii) : option Z :=
  match digits text 0 0 with (value, count, []) => require 0 <? count; Some value | _ => None end.

Definition exponent (text : list ascii) : option Z :=
  match text, after "e" text, after "E" text with
  | [], _, _ => Some 0
  | _, Some rest, _ | _, _, Some rest =>
      let (s, rest) := sign rest in read e <- only_digits rest; require e <=? 4000; Some (s * e)
  | _, _, _ => None
  end.

(** An optional sign, then p/q, or digits with an optional point and exponent. *)
Definition numeral (text : string) : option Q :=
  let (s, text) := sign (list_ascii_of_string text) in
  let '(value, before, text) := digits text 0 0 in
  match after "/" text with
  | Some rest =>
      read q <- only_digits rest; require (0 <? before) && (0 <? q);
      Some (Qred (s * value # Z.to_pos q))
  | None =>
      let '(value, decimals, text) :=
        match after "." text with Some rest => digits rest value 0 | None => (value, 0, text) end in
      read e <- exponent text; require 0 <? before + decimals;
      Some (Qred (inject_Z (s * value) * (10 # 1) ^ (e - decimals))%Q)
  end.

Definition signed (j : json) : option Q :=
  match j with Integer n => Some (inject_Z n) | Decimal text | Text text => numeral text | _ =>
    None end.

Definition amount_of (j : json) : option Q := read q <- signed j; require 0 <=? Qnum q; Some q.
Definition above_zero (j : json) : option Q := read q <- signed j; require 0 <? Qnum q; Some q.
Definition whole (j : json) : option Z :=
  read q <- signed j; require Zpos (Qden q) =? 1; Some (Qnum q).
Definition natural (j : json) : option Z := read n <- whole j; require 0 <=? n; Some n.

Definition text_of (j : json) : option string :=
  match j with Text text => Some text | _ => None end.

Definition truth_of (j : json) : option bool := match j with Boolean b => Some b | _ => None end.

(** * Lists and objects *)

Fixpoint read_all {A B} (reader : A -> option B) (l : list A) : option (list B) :=
  match l with [] => Some [] | x :: rest => read y <- reader x; read ys <- read_all reader rest;
    Some (y :: ys) end.

Definition list_of {A} (reader : json -> option A) (j : json) : option (list A) :=
  match j with Array entries => read_all reader entries | _ => None end.

Definition filled_list_of {A} (reader : json -> option A) (j : json) : option (list A) :=
  match j with Array [] => None | _ => list_of reader j end.

Definition has (key : string) (members : list (string * json)) : bool :=
  existsb (fun m => String.eqb (fst m) key) members.

Fixpoint keys_among (known : list string) (members : list (string * json)) : bool :=
  match members with
  | [] => true
  | (key, _) :: rest => existsb (String.eqb key) known && negb (has key rest) &&
      keys_among known rest
  end.

(** An object with no unknown key, and no key twice. *)
Definition object_with (known : list string) (j : json) : option (list (string * json)) :=
  match j with Object members => require keys_among known members; Some members | _ => None end.

Definition optional {A} (key : string) (reader : json -> option A) (members : list (string * json))
    : option (option A) :=
  match find (fun m => String.eqb (fst m) key) members with
  | Some (_, j) => read x <- reader j; Some (Some x)
  | None => Some None
  end.

Definition needed {A} key (reader : json -> option A) members : option A :=
  read found <- optional key reader members; found.

Definition or_else {A} (default : A) key (reader : json -> option A) members : option A :=
  read found <- optional key reader members; Some match found with Some x => x | None =>
    default end.

(** A list with repeats, or an object of counts. An item with the count 0 is absent. *)
Definition multiset_of (j : json) : option (list (Z * Z)) :=
  match j with
  | Object members =>
      read counts <- read_all (fun m => read i <- whole (Text (fst m)); read n <- natural (snd m);
          Some (i, n)) members;
      Some (filter (fun e => 0 <? snd e) counts)
  | _ => list_of (fun x => read i <- whole x; Some (i, 1)) j
  end.
