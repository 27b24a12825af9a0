(** Polynomials as differential operators: their action on real functions, the same action
    computed on polynomials, and the degree that it takes away. *)

From Coq Require Import QArith Reals List Lra Lia.
From VerifiedPoly Require Import Partials Polynomial Differentiation.
Import ListNotations.
Local Open Scope R_scope.

(** The derivative of [f] whose orders in the coordinates from [i] on are [m]. *)
Fixpoint derive_by (i : nat) (m : monomial) (f : point -> R) : point -> R :=
  match m with [] => f | e :: m => partial i e (derive_by (S i) m f) end.

(** [B(∂) f], with real derivatives. *)
Fixpoint act (B : poly) (f : point -> R) (x : point) : R :=
  match B with [] => 0 | (m, c) :: B => Q2R c * derive_by 0 m f x + act B f x end.

Fixpoint diff_by (i : nat) (m : monomial) (p : poly) : poly :=
  match m with [] => p | e :: m => diff_n i e (diff_by (S i) m p) end.

Fixpoint apply (B p : poly) : poly :=
  match B with [] => [] | (m, c) :: B => scale c (diff_by 0 m p) ++ apply B p end.

Lemma diff_by_ok m p : forall i x, eval (diff_by i m p) x = derive_by i m (eval p) x.
Proof.
  induction m; intros i x; simpl; [reflexivity|]. rewrite <- partial_eval. now apply partial_ext.
Qed.

Theorem apply_ok B p x : eval (apply B p) x = act B (eval p) x.
Proof.
  induction B as [|[m c] B IH]; simpl; [reflexivity|]. now rewrite app_ok, scale_ok, diff_by_ok, IH.
Qed.

Lemma derive_by_ext m f g :
  (forall x, f x = g x) -> forall i x, derive_by i m f x = derive_by i m g x.
Proof. intros H. induction m; intros i x; simpl; [apply H|now apply partial_ext]. Qed.

Lemma act_ext B f g x : (forall x, f x = g x) -> act B f x = act B g x.
Proof.
  intros H. induction B as [|[m c] B IH]; simpl; [reflexivity|].
  now rewrite IH, (derive_by_ext _ _ _ H).
Qed.

Lemma act_app A B f x : act (A ++ B) f x = act A f x + act B f x.
Proof. induction A as [|[m c] A IH]; simpl; rewrite ?IH; ring. Qed.

(** * Linearity *)

Lemma diff_app i p q : diff i (p ++ q) = diff i p ++ diff i q.
Proof. induction p as [|[m c] p IH]; simpl; [|destruct (nth i m O); rewrite IH]; reflexivity. Qed.

Lemma diff_by_app m p q : forall i, diff_by i m (p ++ q) = diff_by i m p ++ diff_by i m q.
Proof.
  induction m as [|e m IH]; intros i; simpl; [reflexivity|]. rewrite IH.
  induction e; simpl; [reflexivity|]. now rewrite IHe, diff_app.
Qed.

Lemma act_additive B p q x : act B (eval (p ++ q)) x = act B (eval p) x + act B (eval q) x.
Proof.
  induction B as [|[m c] B IH]; simpl; [ring|].
  rewrite IH, <- !diff_by_ok, diff_by_app, app_ok. ring.
Qed.

Lemma act_zero B f x : (forall x, f x = 0) -> act B f x = 0.
Proof.
  intros H. rewrite (act_ext B f (eval []) x H).
  pose proof (act_additive B [] [] x) as E. cbn [app] in E. lra.
Qed.

(** * Degrees *)

Definition degree (m : monomial) : nat := list_sum m.

(** Every term has total degree less than [n]. So [degree_below 0 p] means [p = []]. *)
Definition degree_below (n : nat) : poly -> Prop := Forall (fun t : term => degree (fst t) < n)%nat.

(** Every term of the operator has [r] derivatives or more. *)
Definition order_at_least (r : nat) : poly -> Prop :=
  Forall (fun t : term => r <= degree (fst t))%nat.

Lemma below_weaken n k p : degree_below n p -> (n <= k)%nat -> degree_below k p.
Proof. intros H L. eapply Forall_impl; [|exact H]. simpl. lia. Qed.

Lemma below_zero p : degree_below 0 p -> p = [].
Proof. destruct 1; [reflexivity|lia]. Qed.

Lemma below_some p : exists n, degree_below n p.
Proof.
  induction p as [|t p [n H]]; [exists O; constructor|]. exists (S (degree (fst t) + n)).
  constructor; [lia|]. apply (below_weaken _ _ _ H). lia.
Qed.

Lemma below_app n p q : degree_below n p -> degree_below n q -> degree_below n (p ++ q).
Proof. intros. now apply Forall_app. Qed.

Lemma below_scale n c p : degree_below n p -> degree_below n (scale c p).
Proof. intros H. now apply Forall_map. Qed.

Lemma degree_lower m : forall i, nth i m O <> O -> degree m = S (degree (lower i m)).
Proof.
  unfold degree. induction m as [|e m IH]; intros [|i] H; simpl in *; try lia.
  rewrite (IH i H). lia.
Qed.

Lemma below_diff n i p : degree_below n p -> degree_below (n - 1) (diff i p).
Proof.
  induction 1 as [|[m c] p H _ IH]; simpl in *; [constructor|].
  destruct (nth i m O) eqn:E; [exact IH|]. constructor; [|exact IH].
  rewrite (degree_lower m i) in H by lia. simpl. lia.
Qed.

Lemma below_diff_by n m p :
  degree_below n p -> forall i, degree_below (n - degree m) (diff_by i m p).
Proof.
  intros H. unfold degree. induction m as [|e m IH]; intros i; simpl; [now rewrite Nat.sub_0_r|].
  induction e; [apply IH|]. apply (below_weaken _ _ _ (below_diff _ i _ IHe)). lia.
Qed.

Theorem below_apply n r B p :
  order_at_least r B -> degree_below n p -> degree_below (n - r) (apply B p).
Proof.
  intros HB H. induction HB as [|[m c] B Hm _ IH]; simpl in *; [constructor|].
  apply below_app; [|exact IH]. apply below_scale, (below_weaken _ _ _ (below_diff_by _ m _ H O)).
  lia.
Qed.
