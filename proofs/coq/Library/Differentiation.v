(** The formal derivative of a polynomial is the real derivative of its value. *)

From Coq Require Import QArith Reals Qreals List.
From Coquelicot Require Import Hierarchy Derive.
From VerifiedPoly Require Import Partials Polynomial.
Import ListNotations.
Local Open Scope R_scope.

Fixpoint lower (i : nat) (m : monomial) : monomial :=
  match m, i with
  | [], _ => []
  | e :: m, O => pred e :: m
  | e :: m, S i => e :: lower i m
  end.

Fixpoint diff (i : nat) (p : poly) : poly :=
  match p with
  | [] => []
  | (m, c) :: p =>
      match nth i m O with
      | O => diff i p
      | e => (lower i m, (inject_Z (Z.of_nat e) * c)%Q) :: diff i p
      end
  end.

Definition diff_n (i n : nat) : poly -> poly := Nat.iter n (diff i).

Lemma eval_diff_cons i m c p x :
  eval (diff i ((m, c) :: p)) x
  = Q2R c * (INR (nth i m O) * mono (lower i m) x) + eval (diff i p) x.
Proof.
  cbn [diff]. destruct (nth i m O); [simpl; ring|].
  cbn [eval]. rewrite Q2R_mult, Q2R_Z, <- INR_IZR_INZ. ring.
Qed.

Lemma is_derive_to (f : R -> R) (t a b : R) : is_derive f t a -> a = b -> is_derive f t b.
Proof. now intros H <-. Qed.

Lemma mono_derive m : forall i x (t : R),
  is_derive (fun t : R => mono m (update i t x)) t
    (INR (nth i m O) * mono (lower i m) (update i t x)).
Proof.
  induction m as [|e m IH]; intros i x t.
  - apply is_derive_to with 0; [exact (is_derive_const 1 t)|]. destruct i; simpl; ring.
  - destruct i; simpl.
    + apply is_derive_ext with (fun t => mono m (tl x) * t ^ e); [intros; apply Rmult_comm|].
      eapply is_derive_to; [apply is_derive_scal, is_derive_Reals, derivable_pt_lim_pow|ring].
    + eapply is_derive_to; [apply is_derive_scal, IH|ring].
Qed.

Theorem diff_is_derive p i x (t : R) :
  is_derive (fun t : R => eval p (update i t x)) t (eval (diff i p) (update i t x)).
Proof.
  induction p as [|[m c] p IH]; [exact (is_derive_const 0 t)|].
  rewrite eval_diff_cons.
  exact (is_derive_plus _ _ _ _ _ (is_derive_scal _ _ _ _ (mono_derive m i x t)) IH).
Qed.

Lemma eval_update_same p i x : eval p (update i (coord i x) x) = eval p x.
Proof.
  induction p as [|[m c] p IH]; simpl; [reflexivity|]. rewrite IH. do 2 f_equal. clear.
  revert i x. induction m; intros [|i] x; simpl; now rewrite ?IHm.
Qed.

(** The first generators are held at the values [s] of the symbols, and the factor [k] makes room
    for a denominator in the symbols. *)
Section Scaled.
  Variables (s : point) (k : R).

  Definition is_scaled (f : point -> R) (p : poly) : Prop := forall x, f x = k * eval p (s ++ x).

  Lemma scaled_is_derive p i x (t : R) :
    is_derive (fun t : R => k * eval p (s ++ update i t x)) t
      (k * eval (diff (length s + i) p) (s ++ update i t x)).
  Proof.
    apply is_derive_scal. rewrite <- update_app_r.
    eapply is_derive_ext; [|apply diff_is_derive]. intros u. simpl. now rewrite update_app_r.
  Qed.

  Lemma scaled_Derive_n f p i x : is_scaled f p -> forall n t,
    Derive_n (fun t => f (update i t x)) n t
    = k * eval (diff_n (length s + i) n p) (s ++ update i t x).
  Proof.
    intros H. induction n; intros t; [apply H|].
    simpl. rewrite (Derive_ext _ _ _ IHn). apply is_derive_unique, scaled_is_derive.
  Qed.

  Lemma scaled_partial f p i n :
    is_scaled f p -> is_scaled (partial i n f) (diff_n (length s + i) n p).
  Proof.
    intros H x. unfold partial.
    now rewrite (scaled_Derive_n _ _ _ _ H), <- update_app_r, <- (coord_app_r s), eval_update_same.
  Qed.

  Lemma scaled_partials_exist f p : is_scaled f p -> partials_exist f.
  Proof.
    intros H steps.
    assert (exists q, is_scaled (partials steps f) q) as [q Hq].
    { induction steps as [|[i n] steps [q Hq]]; [now exists p|].
      eexists. apply scaled_partial, Hq. }
    intros i [|n] x; [exact I|]. eexists. eapply is_derive_ext.
    - intros t. symmetry. apply scaled_Derive_n, Hq.
    - apply scaled_is_derive.
  Qed.
End Scaled.

Lemma eval_is_scaled p : is_scaled [] 1 (eval p) p.
Proof. intros x. simpl. ring. Qed.

Theorem partial_eval i n p x : partial i n (eval p) x = eval (diff_n i n p) x.
Proof. rewrite (scaled_partial _ _ _ _ i n (eval_is_scaled p)). simpl. ring. Qed.

Theorem eval_partials_exist p : partials_exist (eval p).
Proof. exact (scaled_partials_exist _ _ _ _ (eval_is_scaled p)). Qed.
