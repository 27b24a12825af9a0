(** Formulas with elementary functions and derivatives, and their real values. *)

From Coq Require Import Reals List Bool.
From VerifiedPoly Require Import Partials.
Import ListNotations.
Local Open Scope R_scope.

Inductive function := Sqrt | Exp | Ln | Sin | Cos | Tan | Atan | Sinh | Cosh | Tanh.

Definition real_function (f : function) : R -> R :=
  match f with
  | Sqrt => sqrt | Exp => exp | Ln => ln | Sin => sin | Cos => cos | Tan => tan | Atan => atan
  | Sinh => sinh | Cosh => cosh | Tanh => tanh
  end.

Inductive formula :=
| Integer (z : Z)
| Symbol (i : nat)
| Coordinate (i : nat)
| Unknown (j : nat)
| Minus (a : formula)
| Sum (a b : formula)
| Difference (a b : formula)
| Product (a b : formula)
| Ratio (a b : formula)
| Power (a : formula) (n : nat)
| Apply (f : function) (a : formula)
| Partial (i n : nat) (a : formula).

Section Value.
  Variables (unknowns : list (point -> R)) (s : point).

  (** The value of [e] at the point [x], where the symbols have the values [s]. *)
  Fixpoint value (e : formula) (x : point) : R :=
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
    | Apply f a => real_function f (value a x)
    | Partial i n a => partial i n (value a) x
    end.
End Value.

Notation "'do' a <- e ; rest" := (match e with Some a => rest | None => None end)
  (at level 200, a name, right associativity, only parsing).

Ltac results :=
  repeat match goal with
  | H : Some _ = Some _ |- _ => injection H as <-
  | H : None = Some _ |- _ => discriminate H
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : match ?e with Some _ => _ | None => None end = Some _ |- _ =>
      destruct e eqn:?; [|discriminate H]
  end.
