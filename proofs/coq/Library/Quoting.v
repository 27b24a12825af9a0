(** Reads a formula off a statement. Nothing here is trusted: at [Qed] the kernel compares the
    statement with the formula's meaning.

    Terms are built without type checking, which would take quadratic time on a long sum. *)

From Coq Require Import Reals.
From Coquelicot Require Import Derive.
From VerifiedPoly Require Import Dense.
From Ltac2 Require Import Ltac2.
Import Constr.Unsafe.

Ltac2 unreadable () :=
  Control.throw (Tactic_failure (Some (Message.of_string
    "The goal does not have the form of an exported statement"))).

Ltac2 apply_to (head : constr) (arguments : constr list) :=
  make (App head (Array.of_list arguments)).

Ltac2 parts (t : constr) :=
  match kind t with App head arguments => (head, Array.to_list arguments) | _ => (t, []) end.

Ltac2 rec numeral (n : int) :=
  if Int.equal n 0 then 'O else apply_to 'S [numeral (Int.sub n 1)].

Ltac2 rec find (key : constr) (table : (constr * 'a) list) :=
  match table with
  | [] => unreadable ()
  | entry :: rest => let (k, v) := entry in if Constr.equal key k then v else find key rest
  end.

Ltac2 operand (head : constr) (t : constr) :=
  let (found, ts) := parts t in if Constr.equal found head then List.hd ts else unreadable ().

(** The formula for [fun x_0 x_1 ... => t]. A derivative by x_k is read as the variable x_k. *)
Ltac2 quote (f : constr) :=
  let (izr, zpos, integer, fraction, power) := ('IZR, 'Zpos, 'Int, 'Frac, 'Pow) in
  let operation c := fun read ts => apply_to c (List.map read ts) in
  let table :=
    [(izr, fun _ ts => apply_to integer ts);
     ('Rmult, operation 'Mul);
     ('pow, fun read ts => apply_to power (read (List.hd ts) :: List.tl ts));
     ('Rdiv, fun _ ts =>
        apply_to fraction [operand izr (List.hd ts); operand zpos (operand izr (List.nth ts 1))]);
     ('Rplus, operation 'Add);
     ('Rminus, operation 'Sub);
     ('Ropp, operation 'Neg);
     ('Derive_n, fun read ts => read (List.nth ts 2))] in
  let rec read scope t :=
    match kind t with
    | Lambda _ body => read (apply_to 'Var [numeral (List.length scope)] :: scope) body
    | Rel k => List.nth scope (Int.sub k 1)
    | _ => let (head, ts) := parts t in find head table (read scope) ts
    end in
  read [] f.

Set Default Proof Mode "Classic".

Ltac give_formula :=
  ltac2:(f |- Std.exact_no_check (quote (Option.get (Ltac1.to_constr f)))).

Ltac formula_of f := constr:(ltac:(give_formula f) : formula).

(** Proves the goal by [sound : test = true -> _], if the test passes. With [abstract] the kernel
    runs the test at once, and not again at [Qed]. *)
Ltac conclude test sound :=
  let passed := fresh in
  assert (passed : test = true);
  [first [abstract (vm_cast_no_check (@eq_refl bool true))
         |fail 1 "The checker rejects the certificate"]
  |exact_no_check (sound passed)].
