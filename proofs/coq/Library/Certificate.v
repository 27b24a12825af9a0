(** Certificates of kind [exact], and what they claim about real functions.

    Polynomials and operators are kept as expression trees, not as lists of terms. The value of a
    tree then unfolds to the very formula that a reader sees, signs and brackets included. *)

From Coq Require Import Reals List.
From VerifiedPoly Require Import Partials.
Import ListNotations.
Local Open Scope R_scope.

Inductive expr :=
| Integer (z : Z)
| Symbol (i : nat)
| Coordinate (i : nat)
| Unknown (j : nat)
| Minus (a : expr)
| Sum (a b : expr)
| Difference (a b : expr)
| Product (a b : expr)
| Ratio (a b : expr)
| Power (a : expr) (n : nat)
| Partial (i n : nat) (a : expr).

Record certificate := {
  symbol_count : nat;
  denominators : list expr;
  solution : list expr;
  equations : list (expr * expr)  (** Row i of B u, and f_i. *)
}.

Section Value.
  Variables (unknowns : list (point -> R)) (s : point).

  (** The value of [e] at the point [x], where the symbols have the values [s]. *)
  Fixpoint value (e : expr) (x : point) : R :=
    match e with
    | Integer z => IZR z
    | Symbol i => coord i s
    | Coordinate i => coord i x
    | Unknown j => nth j unknowns (fun _ => 0) x
    | Minus a => - value a x
    | Sum a b => value a x + value b x
    | Difference a b => value a x - value b x
    | Product a b => value a x * value b x
    | Ratio a b => value a x / value b x
    | Power a n => value a x ^ n
    | Partial i n a => partial i n (value a) x
    end.
End Value.

(** No denominator vanishes at the symbols [s]. *)
Definition defined_at (c : certificate) (s : point) : Prop :=
  length s = symbol_count c /\ Forall (fun d => value [] s d [] <> 0) (denominators c).

(** The functions [us] are the certificate's solution. *)
Definition is_solution (c : certificate) (s : point) (us : list (point -> R)) : Prop :=
  Forall2 (fun u e => forall x, u x = value [] s e x) us (solution c).

Definition equations_hold (c : certificate) (s : point) (us : list (point -> R)) (x : point) :=
  Forall (fun e => value us s (fst e) x = value us s (snd e) x) (equations c).
