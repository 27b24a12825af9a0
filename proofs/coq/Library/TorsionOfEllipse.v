(** The hypotheses of an exported [comparison] theorem can be met. These are the ones for
    -u_xx - u_yy = 1 in x^2 + 4 y^2 < 1, with u = 0 on the boundary. *)

From Coq Require Import Reals Lra.
From Coquelicot Require Import Hierarchy Continuity Derive AutoDerive.
From VerifiedPoly Require Import Plane.
Local Open Scope R_scope.

Definition torsion (x y : R) := (1 - x * x - 4 * (y * y)) / 10.

Lemma second_derivative (f : R -> R) k t : (forall t, is_derive f t (k * t)) ->
  ex_derive_n f 1 t /\ ex_derive_n f 2 t /\ Derive_n f 2 t = k.
Proof.
  intros F. assert (S : is_derive (Derive f) t k).
  { apply (is_derive_ext (fun t => k * t)); [intros; symmetry; apply is_derive_unique, F|].
    auto_derive; [easy|ring]. }
  split; [eexists; apply F|split; [eexists; apply S|apply is_derive_unique, S]].
Qed.

Theorem torsion_solves :
  continuous_on_set (fun x y => x^2 + 4 * y^2 - 1 <= 0) torsion /\
  (forall x y, x^2 + 4 * y^2 - 1 < 0 -> has_second_partials torsion x y) /\
  (forall x y, x^2 + 4 * y^2 - 1 < 0 ->
     - Derive_n (fun x => torsion x y) 2 x - Derive_n (fun y => torsion x y) 2 y = 1) /\
  (forall x y, x^2 + 4 * y^2 - 1 = 0 -> torsion x y = 0).
Proof.
  assert (X : forall y t, is_derive (fun x => torsion x y) t (-1/5 * t))
    by (intros; unfold torsion; auto_derive; [easy|field]).
  assert (Y : forall x t, is_derive (fun y => torsion x y) t (-4/5 * t))
    by (intros; unfold torsion; auto_derive; [easy|field]).
  split; [|split; [|split]].
  - apply continuous_restriction. intros x y. unfold torsion, Rdiv.
    auto 8 using continuity_2d_pt_const, continuity_2d_pt_id1, continuity_2d_pt_id2,
      continuity_2d_pt_minus, continuity_2d_pt_mult.
  - intros x y _. generalize (second_derivative _ _ x (X y)) (second_derivative _ _ y (Y x)).
    unfold has_second_partials. tauto.
  - intros x y _.
    destruct (second_derivative (fun x : R => torsion x y) _ x (X y)) as (_ & _ & ->).
    destruct (second_derivative (fun y : R => torsion x y) _ y (Y x)) as (_ & _ & ->). lra.
  - intros x y E. unfold torsion. lra.
Qed.
