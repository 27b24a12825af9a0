(** The maximum principle and the comparison principle for a u_xx + b u_yy, with a, b > 0. *)

From Coq Require Import Reals Lra Psatz Classical.
From Coquelicot Require Import Rcomplements Hierarchy Derive.
From VerifiedPoly Require Import Plane.
Local Open Scope R_scope.

Lemma second_derivative_test (g g' : R -> R) g'' x (r : posreal) :
  (forall t, Rabs (t - x) < r -> is_derive g t (g' t) /\ g t <= g x) ->
  is_derive g' x g'' -> g'' <= 0.
Proof.
  intros Near Second%is_derive_Reals. apply Rnot_lt_le. intros Convex.
  destruct (Second g'' Convex) as (d & Slope).
  assert (exists h, 0 < h /\ h < r /\ h < d) as (h & H0 & Hr & Hd).
  { exists (Rmin r d / 2).
    generalize (Rmin_l r d) (Rmin_r r d) (Rmin_pos r d (cond_pos r) (cond_pos d)). lra. }
  assert (Rises : forall t, t <> x -> x - h <= t <= x + h -> 0 < (g' t - g' x) * (t - x)).
  { intros t T B. assert (Q : 0 < (g' t - g' x) / (t - x)).
    { specialize (Slope (t - x) ltac:(lra) ltac:(split_Rabs; lra)).
      replace (x + (t - x)) with t in Slope by ring. split_Rabs; lra. }
    replace (_ * _) with ((g' t - g' x) / (t - x) * (t - x)²) by (unfold Rsqr; field; lra).
    apply Rmult_lt_0_compat; [assumption|apply Rsqr_pos_lt; lra]. }
  assert (Close : forall t, x - h <= t <= x + h -> derivable_pt_lim g t (g' t) /\ g t <= g x).
  { intros t T. rewrite <- is_derive_Reals. apply Near. split_Rabs; lra. }
  destruct (MVT_cor2 g g' x (x + h)) as (p & Ep & P); [lra|intros; apply Close; lra|].
  destruct (MVT_cor2 g g' (x - h) x) as (q & Eq & Q); [lra|intros; apply Close; lra|].
  assert (g' x < g' p) by (generalize (Rises p ltac:(lra) ltac:(lra)); nra).
  assert (g' q < g' x) by (generalize (Rises q ltac:(lra) ltac:(lra)); nra).
  destruct (Close (x + h)), (Close (x - h)); nra.
Qed.

Lemma derive_combination (f g : R -> R) k x f' g' :
  is_derive f x f' -> is_derive g x g' -> is_derive (fun t => k * f t + g t) x (k * f' + g').
Proof.
  intros F G. apply (is_derive_plus (fun t => k * f t) g); [now apply is_derive_scal|easy].
Qed.

Record region (domain inside : R -> R -> Prop) : Prop := {
  domain_compact : is_compact domain;
  inside_open : is_open inside;
  inside_domain : forall x y, inside x y -> domain x y }.

Section Principle.
  Variables (domain inside : R -> R -> Prop) (a b : R).

  (** u is continuous on the domain, and a u_xx + b u_yy = f inside. *)
  Definition maps_to (u f : R -> R -> R) : Prop :=
    continuous_on_set domain u /\
    exists ux uxx uy uyy : R -> R -> R, forall x y, inside x y ->
      is_derive (fun x => u x y) x (ux x y) /\ is_derive (fun x => ux x y) x (uxx x y) /\
      is_derive (fun y => u x y) y (uy x y) /\ is_derive (fun y => uy x y) y (uyy x y) /\
      a * uxx x y + b * uyy x y = f x y.

  Lemma maps_to_combination k u f v g : maps_to u f -> maps_to v g ->
    maps_to (fun x y => k * u x y + v x y) (fun x y => k * f x y + g x y).
  Proof.
    intros (Cu & u1 & u2 & u3 & u4 & U) (Cv & v1 & v2 & v3 & v4 & V).
    split; [now apply continuous_combination|].
    exists (fun x y => k * u1 x y + v1 x y), (fun x y => k * u2 x y + v2 x y),
      (fun x y => k * u3 x y + v3 x y), (fun x y => k * u4 x y + v4 x y).
    intros x y I. destruct (U x y I) as (? & ? & ? & ? & <-), (V x y I) as (? & ? & ? & ? & <-).
    do 4 (split; [now apply derive_combination|]). ring.
  Qed.

  Lemma maps_to_intro u f : continuous_on_set domain u ->
    (forall x y, inside x y -> has_second_partials u x y) ->
    (forall x y, inside x y ->
       a * Derive_n (fun x => u x y) 2 x + b * Derive_n (fun y => u x y) 2 y = f x y) ->
    maps_to u f.
  Proof.
    intros C S E. split; [assumption|].
    exists (fun x y => Derive (fun x => u x y) x), (fun x y => Derive_n (fun x => u x y) 2 x),
      (fun x y => Derive (fun y => u x y) y), (fun x y => Derive_n (fun y => u x y) 2 y).
    intros x y I. destruct (S x y I) as (? & ? & ? & ?).
    do 4 (split; [now apply Derive_correct|]). now apply E.
  Qed.

  Hypotheses (shape : region domain inside) (a_pos : 0 < a) (b_pos : 0 < b).

  Theorem maximum_principle u f : maps_to u f ->
    (forall x y, inside x y -> 0 < f x y) ->
    (forall x y, domain x y -> ~ inside x y -> u x y <= 0) ->
    forall x y, domain x y -> u x y <= 0.
  Proof.
    intros (C & ux & uxx & uy & uyy & U) F Edge x y D. destruct shape as [Compact Open Sub].
    destruct (maximum_exists domain u x y Compact C D) as (p & q & Dp & Max).
    apply Rle_trans with (u p q); [now apply Max|]. apply Edge; [assumption|]. intros I.
    destruct (Open p q I) as (r & Near).
    assert (Z : forall t, Rabs (t - t) < r) by (intros; generalize (cond_pos r); split_Rabs; lra).
    assert (uxx p q <= 0).
    { apply (second_derivative_test (fun x => u x q) (fun x => ux x q) _ p r); [|now apply U].
      intros t T. split; [apply U|apply Max]; auto. }
    assert (uyy p q <= 0).
    { apply (second_derivative_test (fun y => u p y) (fun y => uy p y) _ q r); [|now apply U].
      intros t T. split; [apply U|apply Max]; auto. }
    destruct (U p q I) as (_ & _ & _ & _ & E). generalize (F p q I). nra.
  Qed.

  (** A function is small if it is small on the boundary and its image is, as measured by a
      barrier w. *)
  Theorem comparison_principle v r w m misfit margin peak :
    maps_to v r -> maps_to w m -> 0 <= misfit -> 0 < margin ->
    (forall x y, domain x y -> 1 <= w x y <= peak) ->
    (forall x y, inside x y -> margin <= - m x y) ->
    (forall x y, inside x y -> - (misfit * margin) <= r x y <= misfit * margin) ->
    (forall x y, domain x y -> ~ inside x y -> - misfit <= v x y <= misfit) ->
    forall x y, domain x y -> Rabs (v x y) <= misfit * peak.
  Proof.
    intros V W E0 D0 Range Push Residual Edge x y D.
    assert (Strict : forall k, misfit < k -> - k * peak <= v x y <= k * peak).
    { intros k K.
      assert (Below : forall v r, maps_to v r ->
        (forall x y, inside x y -> - (misfit * margin) <= r x y) ->
        (forall x y, domain x y -> ~ inside x y -> v x y <= misfit) -> v x y <= k * peak).
      { intros v' r' V' R' E'. assert (- k * w x y + v' x y <= 0); [|generalize (Range x y D); nra].
        apply (maximum_principle _ _ (maps_to_combination (- k) _ _ _ _ W V')); [| |assumption].
        - intros p q I. generalize (Push p q I) (R' p q I). nra.
        - intros p q Dp N. generalize (Range p q Dp) (E' p q Dp N). nra. }
      split; [|apply (Below v r V); intros; [apply Residual|apply Edge]; assumption].
      assert (-2 * v x y + v x y <= k * peak); [|lra].
      apply (Below _ _ (maps_to_combination (-2) _ _ _ _ V V)).
      - intros p q I. generalize (Residual p q I). lra.
      - intros p q Dp N. generalize (Edge p q Dp N). lra. }
    assert (P : 0 < peak) by (generalize (Range x y D); lra).
    apply le_epsilon. intros eps Eps. pose proof (Rdiv_lt_0_compat _ _ Eps P).
    replace (_ + eps) with ((misfit + eps / peak) * peak) by (field; lra).
    specialize (Strict (misfit + eps / peak) ltac:(lra)). apply Rabs_le. lra.
  Qed.
End Principle.
