(** What Theorem 1 asks of [Sq], and an [Sq] for each elementary part with a single term. *)

From Coq Require Import QArith Reals Qreals List Lra Lia.
From VerifiedPoly Require Import Partials Polynomial Differentiation Operator.
Import ListNotations.
Local Open Scope R_scope.

(** [Sq] is an additive right inverse of [Bq] that adds at most [q] to the degree. *)
Record right_inverse (Bq : poly) (q : nat) (Sq : poly -> poly) : Prop := {
  inverts : forall g x, act Bq (eval (Sq g)) x = eval g x;
  additive : forall g h x, eval (Sq (g ++ h)) x = eval (Sq g) x + eval (Sq h) x;
  raises : forall n g, degree_below n g -> degree_below (n + q) (Sq g)
}.

Fixpoint raise (i : nat) (m : monomial) : monomial :=
  match i with O => S (hd O m) :: tl m | S i => hd O m :: raise i (tl m) end.

Definition integrate (i : nat) : poly -> poly :=
  map (fun t : term =>
    let m := raise i (fst t) in (m, (snd t * (1 # Pos.of_nat (nth i m O)))%Q)).

Fixpoint integrate_by (i : nat) (m : monomial) (p : poly) : poly :=
  match m with [] => p | e :: m => integrate_by (S i) m (Nat.iter e (integrate i) p) end.

(** The right inverse of [c ∂^m]. For [m = []] it divides by [c]. *)
Definition invert_term (m : monomial) (c : Q) (g : poly) : poly := integrate_by 0 m (scale (/ c) g).

Lemma raise_positive i : forall m, nth i (raise i m) O <> O.
Proof. induction i; simpl; auto. Qed.

Lemma lower_raise i : forall m x, mono (lower i (raise i m)) x = mono m x.
Proof. induction i; intros [|e m] x; simpl; rewrite ?IHi; simpl; ring. Qed.

Lemma degree_raise i : forall m, degree (raise i m) = S (degree m).
Proof. unfold degree. induction i; intros [|e m]; simpl; rewrite ?IHi; simpl; lia. Qed.

Lemma diff_integrate i p x : eval (diff i (integrate i p)) x = eval p x.
Proof.
  induction p as [|[m c] p IH]; [reflexivity|]. cbn [integrate map fst snd].
  rewrite eval_diff_cons, lower_raise, Q2R_mult. fold (integrate i). rewrite IH.
  pose proof (raise_positive i m) as H. unfold Q2R at 2. cbn [Qnum Qden eval].
  rewrite <- (positive_nat_Z (Pos.of_nat _)), (Nat2Pos.id _ H), <- INR_IZR_INZ.
  field. now apply not_0_INR.
Qed.

Lemma diff_n_ext i n p q :
  (forall x, eval p x = eval q x) -> forall x, eval (diff_n i n p) x = eval (diff_n i n q) x.
Proof. intros H x. rewrite <- !partial_eval. now apply partial_ext. Qed.

Lemma diff_n_integrate i n p :
  forall x, eval (diff_n i n (Nat.iter n (integrate i) p)) x = eval p x.
Proof.
  induction n; intros x; [reflexivity|]. rewrite <- IHn.
  assert (E : forall q, diff_n i (S n) q = diff_n i n (diff i q)).
  { clear. intros q. induction n; simpl in *; congruence. }
  rewrite E. apply diff_n_ext, diff_integrate.
Qed.

Lemma diff_by_integrate m : forall i p x, eval (diff_by i m (integrate_by i m p)) x = eval p x.
Proof.
  induction m as [|e m IH]; intros i p x; simpl; [reflexivity|].
  rewrite (diff_n_ext _ _ _ _ (IH _ _)). apply diff_n_integrate.
Qed.

Lemma integrate_by_app m :
  forall i p q, integrate_by i m (p ++ q) = integrate_by i m p ++ integrate_by i m q.
Proof.
  induction m as [|e m IH]; intros i p q; simpl; [reflexivity|]. rewrite <- IH. f_equal.
  induction e; simpl; [reflexivity|]. rewrite IHe. apply map_app.
Qed.

Lemma below_integrate_by m :
  forall i n p, degree_below n p -> degree_below (n + degree m) (integrate_by i m p).
Proof.
  induction m as [|e m IH]; intros i n p H; [simpl; now rewrite Nat.add_0_r|].
  change (degree (e :: m)) with (e + degree m)%nat. rewrite Nat.add_assoc. apply IH.
  induction e; [now rewrite Nat.add_0_r|]. apply Forall_map. eapply Forall_impl; [|exact IHe].
  intros t. simpl. rewrite degree_raise. lia.
Qed.

Theorem invert_term_ok m c : ~ c == 0 -> right_inverse [(m, c)] (degree m) (invert_term m c).
Proof.
  intros Hc. unfold invert_term. split.
  - intros g x. simpl. rewrite <- diff_by_ok, diff_by_integrate, scale_ok, (Q2R_inv _ Hc).
    field. now apply Q2R_nonzero.
  - intros g h x. unfold scale. now rewrite map_app, integrate_by_app, app_ok.
  - intros n g H. now apply below_integrate_by, below_scale.
Qed.
