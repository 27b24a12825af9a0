(** Witnesses that p >= 0 on the part of the cube where e <= 0, and their checker. They cover the
    format's range witnesses for boxes and ellipses. For a box, e is 0. *)

From Coq Require Import Reals ZArith List Bool Lia Lra Psatz.
From VerifiedPoly Require Import Horner Dense Chebyshev.
From VerifiedPoly Require Export Bernstein.
Import ListNotations.
Local Open Scope R_scope.

(** Splits each hypothesis of the form [_ && _ = true]. *)
Ltac split_tests :=
  repeat match goal with T : _ && _ = true |- _ => apply andb_prop in T; destruct T end.

(** p + multiplier e, less a weighted sum of squares, is a constant >= 0. *)
Record squares := Squares { multiplier : formula; weighted : list (formula * formula) }.

Fixpoint less_squares (l : list (formula * formula)) (p : dense) : bool :=
  match l with
  | [] => nonnegative p
  | (c, q) :: l => nonnegative (free c) && less_squares l (p - free c * power (free q) 2)
  end.

Definition by_squares (w : squares) (e p : dense) : bool :=
  nonnegative (free (multiplier w)) && less_squares (weighted w) (p + free (multiplier w) * e).

Lemma by_squares_ok w e p x : by_squares w e p = true -> worth e x <= 0 -> 0 <= worth p x.
Proof.
  assert (L : forall l q, less_squares l q = true -> 0 <= worth q x).
  { induction l as [|(c, r) l IH]; intros q T; cbn [less_squares] in T.
    - now apply nonnegative_ok.
    - apply andb_prop in T as (C & T). apply (nonnegative_ok _ x) in C. apply IH in T.
      autorewrite with worth in T. generalize (pow2_ge_0 (worth (free r) x)). nra. }
  intros (C & T)%andb_prop E. apply (nonnegative_ok _ x) in C. apply L in T.
  autorewrite with worth in T. nra.
Qed.

(** Maps the cube onto its lower ([side] = -1) or upper ([side] = 1) half along x_k. *)
Definition half (k : nat) (side : Z) (p : dense) : dense :=
  let chosen j := (j =? k)%nat in
  let n := degree chosen 0 (top p) in
  Dense (affine side 1 k (stretch chosen 0 n (top p))) (two_to n * bottom p).

Lemma half_ok k side p x : worth (half k side p) (set x k (2 * x k - IZR side)) = worth p x.
Proof.
  unfold worth, half. cbn [top bottom].
  set (y j := if (j =? k)%nat then 2 * x j else x j).
  rewrite (eval_ext _ _ (set y k (2 * x k - IZR side)))
    by (intros j _; unfold set, y; now destruct (j =? k)%nat).
  rewrite affine_ok by (reflexivity || (unfold y; rewrite Nat.eqb_refl; ring)).
  unfold y. rewrite (stretch_ok (fun j => (j =? k)%nat)) by apply le_n.
  rewrite Pos2Z.inj_mul, mult_IZR, two_to_ok. field.
  split; [apply positive_nonzero|apply pow_nonzero; lra].
Qed.

(** p = f(a, b^2, b), with (a, b) in the unit disc, so that b^2 = (1 - a^2) t^2 for a t in
    [-1, 1]. *)
Definition on_disc (a b : dense) (f : formula) (w : squares) (e p : dense) : bool :=
  let (s, t) := (generator 0, generator 1) in
  by_squares w e (whole 1 - a * a - b * b)
  && same p (put [a; b * b; b]%dense f)
  && chebyshev 3 (top (put [s; (whole 1 - s * s) * (t * t); generator 2]%dense f)).

Lemma disc_from_square a b : 0 <= 1 - a * a - b * b ->
  exists t, -1 <= t <= 1 /\ (1 - a * a) * (t * t) = b * b.
Proof.
  intros D. destruct (Req_dec (1 - a * a) 0) as [Z|Z]; [exists 0; nra|].
  assert (A : 0 < 1 - a * a) by nra. exists (sqrt (b * b / (1 - a * a))).
  assert (E : (1 - a * a) * (sqrt (b * b / (1 - a * a)) * sqrt (b * b / (1 - a * a))) = b * b).
  { rewrite sqrt_sqrt; [now field|]. apply Rmult_le_pos; [nra|left; now apply Rinv_0_lt_compat]. }
  split; [|assumption]. set (t := sqrt _) in *. assert (t * t <= 1) by nra. nra.
Qed.

Lemma on_disc_ok a b f w e p x : on_disc a b f w e p = true -> worth e x <= 0 -> 0 <= worth p x.
Proof.
  intros ((D & S)%andb_prop & C)%andb_prop E. apply (by_squares_ok _ _ _ x) in D; [|assumption].
  autorewrite with worth in D. destruct (disc_from_square _ _ D) as (t & T & B).
  set (y j := match j with 0 => worth a x | 1 => t | _ => worth b x end%nat).
  apply (chebyshev_ok _ _ y), worth_nonneg in C; [|intros [|[|j]]; simpl; nra].
  rewrite (same_ok _ _ x S). rewrite put_ok in *. cbn [map] in *. autorewrite with worth in *.
  simpl in C. now rewrite <- B.
Qed.

Inductive witness :=
| Chebyshev (variables : nat)
| Cells (degrees : list nat) (cells : subdivision)
(** The Bernstein coefficients of p + a e are >= 0; or those of e are > 0. *)
| Multiplier (degrees : list nat) (a : formula)
| Outside (degrees : list nat)
| Halve (k : nat) (lower upper : witness)
(** Both q and p - q are >= 0. *)
| Part (q : formula) (own rest : witness)
| Disc (a b f : formula) (w : squares).

Fixpoint shows (w : witness) (e p : dense) : bool :=
  match w with
  | Chebyshev d => chebyshev d (top p)
  | Cells degrees cells => bernstein degrees cells (top p)
  | Multiplier degrees a => nonnegative (free a) && bernstein degrees Cell (top (p + free a * e))
  | Outside degrees =>
      (* The factor is above every product of binomial coefficients. *)
      bernstein degrees Cell (add (Const (-1)) (scale (Zpos (two_to (list_sum degrees))) (top e)))
  | Halve k lower upper =>
      shows lower (half k (-1) e) (half k (-1) p) && shows upper (half k 1 e) (half k 1 p)
  | Part q own rest => shows own e (free q) && shows rest e (p - free q)
  | Disc a b f w => on_disc (free a) (free b) f w e p
  end.

Theorem shows_ok w e p x : shows w e p = true -> in_cube x -> worth e x <= 0 -> 0 <= worth p x.
Proof.
  revert e p x. induction w as [d|ns cells|ns a|ns|k l IHl u IHu|q o IHo r IHr|a b f w];
    intros e p x T X E; cbn [shows] in T.
  - now apply worth_nonneg, (chebyshev_ok d).
  - now apply worth_nonneg, (bernstein_ok ns cells).
  - apply andb_prop in T as (A & B). apply (nonnegative_ok _ x) in A.
    apply (bernstein_ok _ _ _ x), worth_nonneg in B; [|assumption].
    autorewrite with worth in B. nra.
  - apply (bernstein_ok _ _ _ x) in T; [|assumption]. rewrite add_ok, scale_ok in T. simpl in T.
    pose proof (positive_pos (two_to (list_sum ns))).
    assert (0 < worth e x); [apply Rdiv_lt_0_compat; [nra|apply positive_pos]|lra].
  - apply andb_prop in T as (L & U). pose proof (X k). destruct (Rle_dec (x k) 0).
    + rewrite <- (half_ok k (-1)) in *. apply (IHl _ _ _ L); [apply in_cube_set|]; auto; lra.
    + rewrite <- (half_ok k 1) in *. apply (IHu _ _ _ U); [apply in_cube_set|]; auto; lra.
  - apply andb_prop in T as (O & R). generalize (IHo _ _ _ O X E) (IHr _ _ _ R X E).
    rewrite difference_ok. lra.
  - now apply (on_disc_ok _ _ _ _ _ _ x T).
Qed.

(** One witness for each of lower <= p and p <= upper. *)
Definition encloses (w : witness * witness) (e lower p upper : dense) : bool :=
  shows (fst w) e (p - lower) && shows (snd w) e (upper - p).

Lemma encloses_ok w e lower p upper x : encloses w e lower p upper = true ->
  in_cube x -> worth e x <= 0 -> worth lower x <= worth p x <= worth upper x.
Proof.
  intros (L & U)%andb_prop X E. generalize (shows_ok _ _ _ x L X E) (shows_ok _ _ _ x U X E).
  rewrite !difference_ok. lra.
Qed.
