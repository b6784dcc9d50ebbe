(** The checker as OCaml. Trusted: each line here replaces a Coq definition by OCaml's or
    Zarith's. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlZBigInt ExtrOcamlNativeString.
From Checker Require Import Check.

(* Zarith's own operations have a fast path for small numbers, which its Big_int wrappers hide. *)
Extract Inlined Constant Z.add => "Exact.add".
Extract Inlined Constant Z.sub => "Exact.sub".
Extract Inlined Constant Z.mul => "Exact.mul".
Extract Inlined Constant Z.eqb => "Exact.equal".
Extract Inlined Constant Z.leb => "Exact.leq".
Extract Inlined Constant Z.ltb => "Exact.lt".
Extract Inlined Constant Z.max => "Exact.max".

Extraction "verified.ml" check.
