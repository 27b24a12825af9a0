(** Polynomials in the scaled coordinates s = (x - cx) / hx and t = (y - cy) / hy, as functions of x
    and y: they are continuous, and their formal derivatives are the real ones. *)

From Coq Require Import Reals ZArith List Lra.
From Coquelicot Require Import Rcomplements Hierarchy Continuity Derive AutoDerive.
From VerifiedPoly Require Import Horner Dense Plane MaximumPrinciple.
Local Open Scope R_scope.

Definition derivative (k : nat) (p : dense) := Dense (diff k 0 (top p)) (bottom p).

Lemma derivative_ok (path : R -> nat -> R) k speed t p :
  (forall j, is_derive (fun t => path t j) t (if (j =? k)%nat then speed else 0)) ->
  is_derive (fun t => worth p (path t)) t (speed * worth (derivative k p) (path t)).
Proof.
  intros P. assert (E : forall q i,
    derivable_pt_lim (fun t => eval q (path t) i) t (speed * eval (diff k i q) (path t) i)).
  { induction q as [c|q IHq r IHr]; intros i; cbn [eval diff].
    - rewrite Rmult_0_r. apply derivable_pt_lim_const.
    - evar_last; [apply derivable_pt_lim_plus; [apply IHq|]|].
      + apply (derivable_pt_lim_mult (fun t => path t i)); [apply is_derive_Reals, P|apply IHr].
      + rewrite add_ok, node_ok. destruct (i =? k)%nat; simpl; ring. }
  unfold worth, Rdiv. rewrite <- Rmult_assoc. apply is_derive_Reals.
  apply (derivable_pt_lim_scal_right (fun t => eval (top p) (path t) 0)), E.
Qed.

Lemma meaning_continuous f x y : continuity_2d_pt (fun x y => meaning f (x :: y :: nil)) x y.
Proof.
  induction f as [| |[|[|k]]| | | | |f IH n]; simpl.
  all: try (induction n; simpl).
  all: auto using continuity_2d_pt_const, continuity_2d_pt_id1, continuity_2d_pt_id2,
    continuity_2d_pt_opp, continuity_2d_pt_plus, continuity_2d_pt_minus, continuity_2d_pt_mult.
Qed.

Section Scaled.
  Variables cx hx cy hy : R.

  Definition scaled (x y : R) (j : nat) : R :=
    match j with O => (x - cx) / hx | 1%nat => (y - cy) / hy | _ => 0 end.

  Lemma worth_continuous p x y : continuity_2d_pt (fun x y => worth p (scaled x y)) x y.
  Proof.
    apply continuity_2d_pt_mult; [|apply continuity_2d_pt_const]. generalize O.
    induction (top p); intros i; simpl; [apply continuity_2d_pt_const|].
    apply continuity_2d_pt_plus, continuity_2d_pt_mult; auto.
    destruct i as [|[|i]]; simpl; unfold Rdiv;
      auto using continuity_2d_pt_const, continuity_2d_pt_id1, continuity_2d_pt_id2,
        continuity_2d_pt_minus, continuity_2d_pt_mult.
  Qed.

  Lemma derivative_x p x y :
    is_derive (fun x => worth p (scaled x y)) x (/ hx * worth (derivative 0 p) (scaled x y)).
  Proof.
    apply (derivative_ok (fun x => scaled x y)). intros [|[|j]]; simpl; auto_derive; auto; ring.
  Qed.

  Lemma derivative_y p x y :
    is_derive (fun y => worth p (scaled x y)) y (/ hy * worth (derivative 1 p) (scaled x y)).
  Proof.
    apply (derivative_ok (fun y => scaled x y)). intros [|[|j]]; simpl; auto_derive; auto; ring.
  Qed.

  Lemma polynomial_maps_to domain inside a b p (u f : R -> R -> R) :
    (forall x y, u x y = worth p (scaled x y)) ->
    (forall x y, f x y =
       a * / hx * / hx * worth (derivative 0 (derivative 0 p)) (scaled x y) +
       b * / hy * / hy * worth (derivative 1 (derivative 1 p)) (scaled x y)) ->
    maps_to domain inside a b u f.
  Proof.
    intros U F. split.
    - apply continuous_restriction. intros x y.
      apply (continuity_2d_pt_ext (fun x y => worth p (scaled x y))); auto using worth_continuous.
    - do 4 eexists. intros x y _. split; [|split; [|split; [|split]]].
      + eapply is_derive_ext; [intros; symmetry; apply U|apply derivative_x].
      + apply is_derive_scal, derivative_x.
      + eapply is_derive_ext; [intros; symmetry; apply U|apply derivative_y].
      + apply is_derive_scal, derivative_y.
      + rewrite F. simpl. ring.
  Qed.
End Scaled.
