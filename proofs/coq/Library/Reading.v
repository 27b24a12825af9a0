(** Tools for tactics that read a certificate off the goal. Nothing here is trusted. *)

From Coq Require Import Reals List.
From Ltac2 Require Import Ltac2.
Import Constr.Unsafe.

Ltac2 refuse (why : string) := Control.zero (Tactic_failure (Some (Message.of_string why))).
Ltac2 malformed () := refuse "The goal does not have the form of an exported statement".

Ltac2 node (head : constr) (arguments : constr list) := make (App head (Array.of_list arguments)).

Ltac2 split_application (t : constr) :=
  match kind t with App head arguments => (head, Array.to_list arguments) | _ => (t, []) end.

Ltac2 rec to_nat (n : int) := if Int.equal n 0 then 'O else node 'S [to_nat (Int.sub n 1)].

Ltac2 to_list (type : constr) (items : constr list) :=
  List.fold_right (fun a l => node '(@cons) [type; a; l]) (node '(@nil) [type]) items.

Ltac2 rec lookup (key : constr) (table : (constr * 'a) list) :=
  match table with
  | [] => malformed ()
  | entry :: rest => let (k, v) := entry in if Constr.equal key k then v else lookup key rest
  end.

(** A scope lists the expression for each bound variable, innermost first. *)
Ltac2 rec bind (leaf : constr) (n : int) (scope : constr list) :=
  if Int.equal n 0 then scope
  else node leaf [to_nat (Int.sub n 1)] :: bind leaf (Int.sub n 1) scope.

(** The number of leading binders of type [R], and what follows them. *)
Ltac2 rec strip_reals (t : constr) :=
  let under binder body :=
    if Constr.equal (Constr.Binder.type binder) 'R
    then let (n, rest) := strip_reals body in (Int.add n 1, rest)
    else (0, t) in
  match kind t with
  | Prod binder body => under binder body
  | Lambda binder body => under binder body
  | _ => (0, t)
  end.

Ltac2 arguments_of (head : constr) (t : constr) :=
  let (found, ts) := split_application t in if Constr.equal found head then ts else malformed ().

Ltac2 rec conjuncts (t : constr) :=
  let (head, ts) := split_application t in
  if Constr.equal head 'and then List.hd ts :: conjuncts (List.nth ts 1) else [t].

Ltac2 sides (equation : constr) := List.tl (arguments_of '(@eq) equation).

(** A proof of [b = true] that the kernel checks with its virtual machine. Ltac2 has no name for
    that kind of cast, so it is taken from a sample. *)
Ltac2 true_by_vm (b : constr) :=
  match kind '(@eq_refl bool true <: true = true) with
  | Cast proof by_vm _ => make (Cast proof by_vm (node '(@eq bool) [b; 'true]))
  | _ => Control.throw Assertion_failure
  end.

(** The members of a list that is written out. *)
Ltac2 rec members (t : constr) :=
  let (head, ts) := split_application t in
  if Constr.equal head '(@cons) then List.nth ts 1 :: members (List.nth ts 2) else [].
