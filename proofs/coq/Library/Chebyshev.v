(** A test that a polynomial is nonnegative on the cube, by its Chebyshev coefficients.

    With y = 2 cos t, the functions 1, 2 cos t, 2 cos 2t, ... are a basis in which integer
    polynomials in y have integer coefficients. *)

From Coq Require Import Reals ZArith List Lia Lra Psatz.
From VerifiedPoly Require Import Horner.
Import ListNotations.
Local Open Scope R_scope.

Definition in_cube (x : nat -> R) : Prop := forall j, -1 <= x j <= 1.

Lemma in_cube_set x k t : in_cube x -> -1 <= t <= 1 -> in_cube (set x k t).
Proof. intros X T j. unfold set. destruct (j =? k)%nat; auto. Qed.

Fixpoint add_lists (l m : list poly) : list poly :=
  match l, m with a :: l, b :: m => add a b :: add_lists l m | [], _ => m | _, [] => l end.

Fixpoint series (p : poly) : poly * list poly :=
  match p with
  | Const _ => (p, [])
  | Node p q =>
      if is_zero q then (p, [])
      else let (c, l) := series q in
           (add p (scale 2 (hd (Const 0) l)), add_lists (c :: l) (tl l))
  end.

Section Series.
  Variables (y : nat -> R) (i : nat) (t : R).

  Fixpoint waves (l : list poly) (angle : R) : R :=
    match l with [] => 0 | c :: l => eval c y (S i) * (2 * cos angle) + waves l (angle + t) end.

  Lemma waves_add l : forall m a, waves (add_lists l m) a = waves l a + waves m a.
  Proof. induction l; intros [|b m] s; simpl; rewrite ?add_ok, ?IHl; ring. Qed.

  Lemma waves_step l : forall a, 2 * cos t * waves l (a + t) = waves l (a + t + t) + waves l a.
  Proof.
    induction l as [|c l IH]; intros a; simpl; [ring|]. specialize (IH (a + t)).
    replace (cos a) with (cos (a + t - t)) by (f_equal; ring).
    rewrite (cos_plus (a + t)), cos_minus. lra.
  Qed.

  Lemma series_ok p : y i = 2 * cos t ->
    eval p y i = eval (fst (series p)) y (S i) + waves (snd (series p)) t.
  Proof.
    intros Y. induction p as [c|p _ q IH]; [simpl; ring|]. cbn [series eval].
    destruct (is_zero q) eqn:Z; [rewrite (is_zero_ok q Z); simpl; ring|].
    rewrite IH, Y. destruct (series q) as (c, l). cbn [fst snd].
    rewrite add_ok, scale_ok, waves_add. generalize (waves_step l 0).
    destruct l; simpl; rewrite ?Rplus_0_l, ?cos_0; lra.
  Qed.
End Series.

(** A centre and a radius for the values where each variable is in [-k, k]. *)
Fixpoint rough (k : Z) (p : poly) : Z * Z :=
  match p with
  | Const c => (c, 0%Z)
  | Node p q => let (c, r) := rough k p in let (d, s) := rough k q in (c, r + k * (Z.abs d + s))%Z
  end.

Fixpoint weight (f : poly -> Z * Z) (l : list poly) : Z :=
  match l with [] => 0 | p :: l => let (d, s) := f p in 2 * (Z.abs d + s) + weight f l end.

(** The same for k = 2, from the Chebyshev coefficients in the first [d] variables. *)
Fixpoint spread (d : nat) (p : poly) : Z * Z :=
  match d with
  | O => rough 2 p
  | S d => let (q, l) := series p in let (c, r) := spread d q in (c, r + weight (spread d) l)%Z
  end.

Definition near (v : R) (ball : Z * Z) := - IZR (snd ball) <= v - IZR (fst ball) <= IZR (snd ball).

Lemma near_times k v d s t : near v (d, s) -> - IZR k <= t <= IZR k ->
  - IZR (k * (Z.abs d + s)) <= t * v <= IZR (k * (Z.abs d + s)).
Proof.
  unfold near. rewrite mult_IZR, plus_IZR, abs_IZR. simpl. intros V K.
  assert (- (Rabs (IZR d) + IZR s) <= v <= Rabs (IZR d) + IZR s) by (split_Rabs; lra). nra.
Qed.

Lemma rough_ok k y : (forall j, - IZR k <= y j <= IZR k) ->
  forall p i, near (eval p y i) (rough k p).
Proof.
  intros Y. induction p as [c|p IHp q IHq]; intros i; [unfold near; simpl; lra|]. cbn [rough eval].
  specialize (IHp (S i)). specialize (IHq i). destruct (rough k p), (rough k q).
  apply (near_times k _ _ _ (y i)) in IHq; [|apply Y].
  unfold near in *. cbn [fst snd] in *. rewrite plus_IZR. lra.
Qed.

Lemma spread_ok y d : (forall j, -2 <= y j <= 2) -> forall p i, near (eval p y i) (spread d p).
Proof.
  intros Y. induction d as [|d IH]; intros p; cbn [spread].
  - now apply rough_ok.
  - intros i. set (t := acos (y i / 2)).
    rewrite (series_ok y i t) by (unfold t; specialize (Y i); rewrite cos_acos; lra).
    destruct (series p) as (q, l). cbn [fst snd].
    assert (W : forall a,
      - IZR (weight (spread d) l) <= waves y i t l a <= IZR (weight (spread d) l)).
    { induction l as [|c l IHl]; intros a; cbn [weight waves]; [lra|].
      specialize (IH c (S i)). destruct (spread d c). specialize (IHl (a + t)).
      apply (near_times 2 _ _ _ (2 * cos a)) in IH; [|generalize (COS_bound a); lra].
      rewrite plus_IZR. lra. }
    specialize (IH q (S i)). specialize (W t). destruct (spread d q).
    unfold near in *. cbn [fst snd] in *. rewrite plus_IZR. lra.
Qed.

Definition chebyshev (d : nat) (p : poly) : bool :=
  let (c, r) := spread d (stretch (fun _ => true) 0 (degree (fun _ => true) 0 p) p) in (r <=? c)%Z.

Theorem chebyshev_ok d p x : chebyshev d p = true -> in_cube x -> 0 <= eval p x 0.
Proof.
  unfold chebyshev. intros C X. set (n := degree _ 0 p) in C.
  assert (Y : forall j, -2 <= 2 * x j <= 2) by (intros j; specialize (X j); lra).
  generalize (spread_ok _ d Y (stretch (fun _ => true) 0 n p) 0).
  rewrite (stretch_ok (fun _ => true) p x) by apply le_n.
  destruct (spread _ _). apply Z.leb_le, IZR_le in C.
  assert (0 < 2 ^ n) by (apply pow_lt; lra). unfold near. simpl. nra.
Qed.
