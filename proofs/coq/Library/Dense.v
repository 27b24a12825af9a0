(** Polynomials as a statement writes them, and their normal form: a dense polynomial with integer
    coefficients, over one denominator. *)

From Coq Require Import Reals ZArith List Lia Lra.
From VerifiedPoly Require Import Horner.
Import ListNotations.
Local Open Scope R_scope.

Record dense := Dense { top : poly; bottom : positive }.

Definition worth (p : dense) (x : nat -> R) : R := eval (top p) x 0 / IZR (Zpos (bottom p)).

Lemma positive_pos d : 0 < IZR (Zpos d).
Proof. now apply IZR_lt. Qed.

Lemma positive_nonzero d : IZR (Zpos d) <> 0.
Proof. apply Rgt_not_eq, positive_pos. Qed.

Lemma worth_nonneg p x : 0 <= eval (top p) x 0 -> 0 <= worth p x.
Proof. intros. apply Rmult_le_pos; [assumption|left; apply Rinv_0_lt_compat, positive_pos]. Qed.

Definition whole (c : Z) := Dense (Const c) 1.
Definition generator (k : nat) := Dense (variable k) 1.
Definition negated (p : dense) := Dense (scale (-1) (top p)) (bottom p).
Definition product (p q : dense) := Dense (mul (top p) (top q)) (bottom p * bottom q).

Definition total (p q : dense) :=
  let '(_, (a, b)) := Pos.ggcd (bottom p) (bottom q) in
  Dense (add (scale (Zpos b) (top p)) (scale (Zpos a) (top q))) (b * bottom p).

Definition difference (p q : dense) := total p (negated q).

Fixpoint power (p : dense) (n : nat) :=
  match n with O => whole 1 | S n => product p (power p n) end.

Declare Scope dense_scope.
Delimit Scope dense_scope with dense.
Bind Scope dense_scope with dense.
Infix "+" := total : dense_scope.
Infix "-" := difference : dense_scope.
Infix "*" := product : dense_scope.

Lemma whole_ok c x : worth (whole c) x = IZR c.
Proof. unfold worth. simpl. field. Qed.

Lemma generator_ok k x : worth (generator k) x = x k.
Proof. unfold worth. simpl. rewrite variable_ok. simpl. field. Qed.

Lemma negated_ok p x : worth (negated p) x = - worth p x.
Proof. unfold worth. cbn [negated top bottom]. rewrite scale_ok. lra. Qed.

Lemma product_ok p q x : worth (p * q) x = worth p x * worth q x.
Proof.
  unfold worth. simpl. rewrite mul_ok, Pos2Z.inj_mul, mult_IZR. field.
  split; apply positive_nonzero.
Qed.

Lemma total_ok p q x : worth (p + q) x = worth p x + worth q x.
Proof.
  unfold worth, total. generalize (Pos.ggcd_correct_divisors (bottom p) (bottom q)).
  destruct (Pos.ggcd _ _) as (g, (a, b)). intros (-> & ->). cbn [top bottom].
  rewrite add_ok, !scale_ok, !Pos2Z.inj_mul, !mult_IZR. field.
  repeat split; apply positive_nonzero.
Qed.

Lemma difference_ok p q x : worth (p - q) x = worth p x - worth q x.
Proof. unfold difference. now rewrite total_ok, negated_ok. Qed.

Lemma power_ok p n x : worth (power p n) x = worth p x ^ n.
Proof. induction n; simpl; [apply whole_ok|now rewrite product_ok, IHn]. Qed.

#[export] Hint Rewrite whole_ok generator_ok negated_ok product_ok total_ok difference_ok power_ok
  : worth.

(** Tests that pass only for constants. *)
Definition nonnegative (p : dense) := match top p with Const c => (0 <=? c)%Z | _ => false end.
Definition above_zero (p : dense) := match top p with Const (Zpos _) => true | _ => false end.
Definition same (p q : dense) := is_zero (top (p - q)).

Definition inverse (p : dense) :=
  match top p with Const (Zpos c) => Dense (Const (Zpos (bottom p))) c | _ => p end.

Lemma nonnegative_ok p x : nonnegative p = true -> 0 <= worth p x.
Proof.
  unfold nonnegative. intros N. apply worth_nonneg. destruct (top p); [|easy].
  now apply IZR_le, Z.leb_le.
Qed.

Lemma above_zero_ok p x : above_zero p = true -> 0 < worth p x.
Proof.
  destruct p as [[[]|] d]; try easy. intros _. apply Rdiv_lt_0_compat; apply positive_pos.
Qed.

Lemma inverse_ok p x : above_zero p = true -> worth (inverse p) x = / worth p x.
Proof.
  destruct p as [[[]|] d]; try easy. intros _. unfold worth. simpl. field.
  split; apply positive_nonzero.
Qed.

Lemma same_ok p q x : same p q = true -> worth p x = worth q x.
Proof.
  intros S. apply Rminus_diag_uniq. rewrite <- difference_ok. unfold worth.
  rewrite (is_zero_ok _ S). simpl. lra.
Qed.

Inductive formula :=
| Int (n : Z)
| Frac (n : Z) (d : positive)
| Var (k : nat)
| Neg (a : formula)
| Add (a b : formula)
| Sub (a b : formula)
| Mul (a b : formula)
| Pow (a : formula) (n : nat).

Fixpoint meaning (f : formula) (x : list R) : R :=
  match f with
  | Int n => IZR n
  | Frac n d => IZR n / IZR (Zpos d)
  | Var k => nth k x 0
  | Neg a => - meaning a x
  | Add a b => meaning a x + meaning b x
  | Sub a b => meaning a x - meaning b x
  | Mul a b => meaning a x * meaning b x
  | Pow a n => meaning a x ^ n
  end.

(** The kernel compares a statement with a [meaning], and should leave its numerals folded. *)
#[global] Strategy expand [meaning].

Fixpoint expand (image : nat -> dense) (f : formula) : dense :=
  match f with
  | Int n => whole n
  | Frac n d => Dense (Const n) d
  | Var k => image k
  | Neg a => negated (expand image a)
  | Add a b => expand image a + expand image b
  | Sub a b => expand image a - expand image b
  | Mul a b => expand image a * expand image b
  | Pow a n => power (expand image a) n
  end.

(** A formula with polynomials put for its variables. *)
Definition put (images : list dense) : formula -> dense := expand (fun k => nth k images (whole 0)).

Lemma put_ok images f x : worth (put images f) x = meaning f (map (fun p => worth p x) images).
Proof.
  unfold put. induction f; cbn [expand meaning]; autorewrite with worth; try congruence.
  - reflexivity.
  - rewrite <- (whole_ok 0 x). symmetry. apply (map_nth (fun p => worth p x)).
Qed.

#[export] Hint Rewrite put_ok : worth.

(** A witness holds polynomials as formulas. Their meaning plays no part in a proof. *)
Definition free : formula -> dense := expand generator.

Fixpoint horner (k : nat) (coefficients : list formula) : formula :=
  match coefficients with [] => Int 0 | c :: rest => Add c (Mul (Var k) (horner k rest)) end.
