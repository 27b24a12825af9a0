(** Partial derivatives of real functions of several variables, from Coquelicot's [Derive_n]. *)

From Coq Require Import Reals List.
From Coquelicot Require Import Derive.
Import ListNotations.
Local Open Scope R_scope.

(** Coordinates beyond the end of the list are 0, so no lemma needs a hypothesis on lengths. *)
Definition point := list R.

Fixpoint coord (i : nat) (x : point) : R :=
  match i with O => hd 0 x | S i => coord i (tl x) end.

Fixpoint update (i : nat) (t : R) (x : point) : point :=
  match i with O => t :: tl x | S i => hd 0 x :: update i t (tl x) end.

(** The [n]-th derivative of [f] by coordinate [i]. *)
Definition partial (i n : nat) (f : point -> R) (x : point) : R :=
  Derive_n (fun t => f (update i t x)) n (coord i x).

Fixpoint partials (steps : list (nat * nat)) (f : point -> R) : point -> R :=
  match steps with [] => f | (i, n) :: rest => partial i n (partials rest f) end.

(** [Derive_n] returns a number even where there is no derivative, so existence is a claim of its
    own: every iterated partial derivative, in any order of the coordinates, exists everywhere. *)
Definition partials_exist (f : point -> R) : Prop :=
  forall steps i n x, ex_derive_n (fun t => partials steps f (update i t x)) n (coord i x).

(** [curried A d] is [R -> ... -> R -> A] with [d] arguments. *)
Fixpoint curried (A : Type) (d : nat) : Type :=
  match d with O => A | S d => R -> curried A d end.

Fixpoint at_point {A : Type} (d : nat) : curried A d -> point -> A :=
  match d with
  | O => fun f _ => f
  | S d => fun f x => at_point d (f (hd 0 x)) (tl x)
  end.

Definition has_all_partials (d : nat) (f : curried R d) : Prop := partials_exist (at_point d f).

Lemma partial_ext i n f g : (forall x, f x = g x) -> forall x, partial i n f x = partial i n g x.
Proof. intros H x. apply Derive_n_ext. intros t. apply H. Qed.

Lemma coord_app_l s x i : (i < length s)%nat -> coord i (s ++ x) = coord i s.
Proof.
  revert i. induction s as [|a s IH]; intros i H; [inversion H|].
  destruct i; [reflexivity|]. apply IH, Nat.succ_lt_mono, H.
Qed.

Lemma coord_app_r s x i : coord (length s + i) (s ++ x) = coord i x.
Proof. induction s; simpl; auto. Qed.

Lemma update_app_r s x i t : update (length s + i) t (s ++ x) = s ++ update i t x.
Proof. induction s; simpl; congruence. Qed.
