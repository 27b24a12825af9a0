(** Theorem 1 for polynomials with rational coefficients and real derivatives. The series stops
    because each of its steps lowers the degree. *)

From Coq Require Import QArith Reals Qreals List Lra Lia.
From VerifiedPoly Require Import Partials Polynomial Neumann Operator RightInverse.
Import ListNotations.
Local Open Scope R_scope.

Definition same (p q : poly) : Prop := forall x, eval p x = eval q x.

Lemma polynomials_group : abelian_group same [] (@app term) opp.
Proof.
  split; [split; congruence|..]; unfold same; repeat intro; rewrite ?app_ok, ?opp_ok; simpl;
    try ring. congruence.
Qed.

(** [Sq] applied to the sum of [(- Rq Sq)^j f] over [j < k]. *)
Definition solve (Rq : poly) (Sq : poly -> poly) (k : nat) (f : poly) : poly :=
  Sq (series [] (@app term) opp (apply Rq) Sq k f).

Section Series.
  Variables (Bq Rq : poly) (q r : nat) (Sq : poly -> poly).
  Hypotheses (HS : right_inverse Bq q Sq) (HR : order_at_least r Rq) (Hqr : (q <= r)%nat).

  Lemma step_lowers n g : degree_below n g -> degree_below (n - (r - q)) (step opp (apply Rq) Sq g).
  Proof.
    intros H. apply below_scale.
    apply (below_weaken _ _ _ (below_apply _ _ _ _ HR (raises _ _ _ HS _ _ H))). lia.
  Qed.

  Theorem nilpotent k : forall n f,
    degree_below n f -> (n <= k * (r - q))%nat -> steps opp (apply Rq) Sq k f = [].
  Proof.
    induction k; intros n f H L; simpl in *.
    - apply below_zero, (below_weaken _ _ _ H L).
    - apply (IHk _ _ (step_lowers _ _ H)), Nat.le_sub_le_add_l, L.
  Qed.

  Lemma below_series n k :
    forall f, degree_below n f -> degree_below n (series [] (@app term) opp (apply Rq) Sq k f).
  Proof.
    induction k; intros f H; [constructor|]. apply (below_app _ _ _ H), IHk.
    apply (below_weaken _ _ _ (step_lowers _ _ H)). lia.
  Qed.

  Lemma finite_series_solves k f :
    steps opp (apply Rq) Sq k f = [] ->
    forall x, act (Bq ++ Rq) (eval (solve Rq Sq k f)) x = eval f x.
  Proof.
    intros H x. rewrite act_app, <- !apply_ok, <- app_ok.
    apply (series_inverts same _ _ _ polynomials_group (apply Bq) (apply Rq) Sq).
    - intros g y. rewrite apply_ok. apply HS.
    - intros y. rewrite apply_ok. apply act_zero. intros z.
      pose proof (additive _ _ _ HS [] [] z) as E. cbn [app] in E. lra.
    - intros g h y. rewrite app_ok, !apply_ok, <- act_additive. apply act_ext. intros z.
      rewrite app_ok. apply HS.
    - now rewrite H.
  Qed.

  (** If [f] has degree at most [N] and [q < r], then ⌈(N + 1) / (r - q)⌉ terms give a solution of
      degree at most [N + q]. *)
  Theorem series_solves N k f :
    degree_below (N + 1) f -> (N + 1 <= k * (r - q))%nat ->
    let u := solve Rq Sq k f in
    degree_below (N + 1 + q) u /\ forall x, act (Bq ++ Rq) (eval u) x = eval f x.
  Proof.
    intros H L. split; [apply (raises _ _ _ HS), below_series, H|].
    apply finite_series_solves, (nilpotent _ _ _ H L).
  Qed.
End Series.

Theorem solution_exists Bq Rq q Sq f :
  right_inverse Bq q Sq -> order_at_least (S q) Rq ->
  exists u, forall x, act (Bq ++ Rq) (eval u) x = eval f x.
Proof.
  intros HS HR. destruct (below_some f) as [N H]. eexists.
  apply (series_solves Bq Rq _ _ _ HS HR (Nat.le_succ_diag_r _) N (N + 1) f).
  - apply (below_weaken _ _ _ H). lia.
  - nia.
Qed.

Section Uniqueness.
  Variables (c : Q) (Rq : poly).
  Hypotheses (Hc : ~ c == 0) (HR : order_at_least 1 Rq).

  Lemma only_zero u : (forall x, act (constant c ++ Rq) (eval u) x = 0) -> forall x, eval u x = 0.
  Proof.
    intros H.
    apply (kernel_trivial same _ _ _ polynomials_group (apply (constant c)) (apply Rq)
             (invert_term [] c)).
    - intros p p' E x. rewrite !apply_ok. now apply act_ext.
    - intros p p' E x. unfold invert_term. simpl. now rewrite !scale_ok, E.
    - intros x. reflexivity.
    - intros v x. unfold invert_term. cbn [integrate_by].
      rewrite scale_ok, apply_ok, (Q2R_inv _ Hc). simpl. field. now apply Q2R_nonzero.
    - intros g. destruct (below_some g) as [n Hg]. exists n.
      rewrite (nilpotent _ _ _ _ _ (invert_term_ok [] c Hc) HR Nat.le_0_1 n n g Hg);
        [easy|simpl; lia].
    - intros x. rewrite app_ok, !apply_ok, <- act_app. apply H.
  Qed.

  Theorem solution_unique u v :
    (forall x, act (constant c ++ Rq) (eval u) x = act (constant c ++ Rq) (eval v) x) ->
    forall x, eval u x = eval v x.
  Proof.
    intros H x. enough (E : eval (u ++ opp v) x = 0) by (rewrite app_ok, opp_ok in E; lra).
    apply only_zero. intros y. rewrite act_additive, H, <- act_additive.
    apply act_zero. intros z. rewrite app_ok, opp_ok. ring.
  Qed.
End Uniqueness.

(** The series can be run. For Δu + 4u = x² it gives x²/4 - 1/8. *)
Example helmholtz :
  let u := solve [([2], 1%Q); ([0; 2], 1%Q)]%nat (invert_term [] 4) 2 [([2%nat], 1%Q)] in
  map (fun t : term => (fst t, Qred (snd t))) u = [([2], 1 # 4); ([0], -1 # 8)]%nat.
Proof. reflexivity. Qed.
