(** Polynomials with any real coefficients, and all of their derivatives. *)

From Coq Require Import QArith Reals List Lra Lia.
From Coquelicot Require Import Hierarchy Derive.
From VerifiedPoly Require Import Partials Polynomial Differentiation Operator.
Import ListNotations.
Local Open Scope R_scope.

(** The sum of the terms c·x^m, each given by its coefficient and its list of exponents. *)
Fixpoint sum_of_terms (terms : list (R * monomial)) (x : point) : R :=
  match terms with [] => 0 | (c, m) :: rest => c * mono m x + sum_of_terms rest x end.

Definition is_polynomial (d : nat) (f : curried R d) : Prop :=
  exists terms, forall x, at_point d f x = sum_of_terms terms x.

(** * Derivatives commute *)

Lemma lower_commutes m : forall i j, lower i (lower j m) = lower j (lower i m).
Proof. induction m; intros [|i] [|j]; simpl; congruence. Qed.

Lemma nth_lower m : forall i j, i <> j -> nth i (lower j m) O = nth i m O.
Proof. induction m; intros [|i] [|j] H; simpl; auto. contradiction. Qed.

Lemma diff_commutes i j p : diff i (diff j p) = diff j (diff i p).
Proof.
  destruct (Nat.eq_dec i j) as [->|N]; [reflexivity|].
  induction p as [|[m c] p IH]; [reflexivity|]. cbn [diff].
  destruct (nth i m O) eqn:A, (nth j m O) eqn:B; cbn [diff];
    rewrite ?nth_lower, ?A, ?B by auto; try exact IH.
  rewrite IH, lower_commutes. do 2 f_equal. unfold Qmult. cbn [Qnum Qden inject_Z]. f_equal. ring.
Qed.

Lemma diff_n_commutes i j n p : diff i (diff_n j n p) = diff_n j n (diff i p).
Proof. induction n; simpl; [reflexivity|]. now rewrite diff_commutes, IHn. Qed.

Lemma diff_by_next p i : forall k m,
  diff_by k (mono_mul (mono_unit i) m) p = diff (k + i) (diff_by k m p).
Proof.
  unfold mono_unit. induction i; intros k m.
  - rewrite Nat.add_0_r. now destruct m.
  - rewrite <- Nat.add_succ_comm. destruct m as [|e m]; simpl.
    + specialize (IHi (S k) []). now destruct (repeat O i ++ _).
    + now rewrite IHi, diff_n_commutes.
Qed.

Lemma diff_by_zeros p m : forallb (Nat.eqb 0) m = true -> forall k, diff_by k m p = p.
Proof. induction m as [|[|e] m IH]; simpl; auto. discriminate. Qed.

Lemma diff_by_compare p a : forall b k, mono_compare a b = Eq -> diff_by k a p = diff_by k b p.
Proof.
  induction a as [|e a IH]; intros b k; [|destruct b as [|f b]]; cbn [mono_compare].
  - destruct (forallb _ _) eqn:E; [|discriminate]. now rewrite (diff_by_zeros _ _ E).
  - destruct (forallb _ _) eqn:E; [|discriminate]. now rewrite (diff_by_zeros _ _ E).
  - destruct (Nat.compare_spec e f) as [->| |]; try discriminate.
    intros H. simpl. now rewrite (IH _ _ H).
Qed.

(** * The derivative of a polynomial whose orders are [m] *)

Fixpoint jet (terms : list (R * monomial)) (m : monomial) (x : point) : R :=
  match terms with
  | [] => 0
  | (c, a) :: rest => c * eval (diff_by 0 m [(a, 1%Q)]) x + jet rest m x
  end.

Lemma jet_start terms x : jet terms [] x = sum_of_terms terms x.
Proof. induction terms as [|[c a] terms IH]; simpl; [|rewrite IH]; lra. Qed.

Lemma jet_compare terms a b x : mono_compare a b = Eq -> jet terms a x = jet terms b x.
Proof.
  intros H. induction terms as [|[c m] terms IH]; simpl; [reflexivity|].
  now rewrite IH, (diff_by_compare _ _ _ _ H).
Qed.

Theorem jet_is_derive terms m i x (t : R) :
  is_derive (fun t : R => jet terms m (update i t x)) t
    (jet terms (mono_mul (mono_unit i) m) (update i t x)).
Proof.
  induction terms as [|[c a] terms IH]; [exact (is_derive_const 0 t)|].
  cbn [jet]. rewrite diff_by_next.
  exact (is_derive_plus _ _ _ _ _ (is_derive_scal _ _ _ _ (diff_is_derive _ i x t)) IH).
Qed.
