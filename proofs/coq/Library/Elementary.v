(** An [Sq] for each elementary part that has a term [c ∂x^q], where [x] is the first coordinate:
    the Laplacian, its square and advection, for example.

    It is the same series again. Its steps keep the total degree, but they lower the degree in the
    coordinates other than [x]. *)

From Coq Require Import QArith Reals List Lra Lia.
From VerifiedPoly Require Import Partials Polynomial Differentiation Neumann Operator RightInverse.
From VerifiedPoly Require Import Solvability.
Import ListNotations.
Local Open Scope R_scope.

(** [degree_below], with the first coordinate left out. *)
Definition across_below (n : nat) : poly -> Prop :=
  Forall (fun t : term => degree (tl (fst t)) < n)%nat.

Lemma across_weaken n k p : across_below n p -> (n <= k)%nat -> across_below k p.
Proof. intros H L. eapply Forall_impl; [|exact H]. simpl. lia. Qed.

Lemma across_diff n i p : across_below n p -> across_below (n - min i 1) (diff i p).
Proof.
  induction 1 as [|[m c] p H _ IH]; simpl in *; [constructor|].
  destruct (nth i m O) eqn:E; [exact IH|]. constructor; [|exact IH].
  destruct m as [|e m], i as [|i]; simpl in *; try lia. rewrite (degree_lower m i) in H; lia.
Qed.

Lemma across_diff_by n m p :
  across_below n p -> across_below (n - degree (tl m)) (diff_by 0 m p).
Proof.
  intros H. assert (later : forall m i, across_below (n - degree m) (diff_by (S i) m p)).
  { clear m. unfold degree. induction m as [|e m IH]; intros i; simpl; [now rewrite Nat.sub_0_r|].
    induction e; [apply IH|]. apply (across_weaken _ _ _ (across_diff _ (S i) _ IHe)). lia. }
  destruct m as [|e m]; [exact (later [] O)|].
  induction e; [apply later|]. apply (across_weaken _ _ _ (across_diff _ O _ IHe)). simpl. lia.
Qed.

Section Pivot.
  Variables (q : nat) (c : Q) (rest : poly).

  (** The other terms have order [q] or more, and are not derivatives by [x] alone. *)
  Hypotheses (Hc : ~ c == 0) (Horder : order_at_least q rest)
    (Hacross : Forall (fun t : term => 1 <= degree (tl (fst t)))%nat rest).

  Let S0 := invert_term [q] c.

  (** One series for each term of [g], which makes the result additive by construction. *)
  Definition invert_elementary : poly -> poly :=
    flat_map (fun t : term => solve rest S0 (S (degree (tl (fst t)))) [t]).

  Lemma pivot_inverse : right_inverse [([q], c)] q S0.
  Proof. rewrite <- (Nat.add_0_r q) at 2. exact (invert_term_ok [q] c Hc). Qed.

  Lemma across_step n g : across_below n g -> across_below (n - 1) (step opp (apply rest) S0 g).
  Proof.
    intros H. assert (H0 : across_below n (S0 g)).
    { unfold S0, invert_term. simpl. clear - H. induction q; now apply Forall_map. }
    apply Forall_map. elim Hacross; [constructor|]. intros [m d] B Hm _ IH.
    apply Forall_app. split; [|exact IH].
    apply Forall_map, (across_weaken _ _ _ (across_diff_by _ m _ H0)). simpl in Hm. lia.
  Qed.

  Lemma across_nilpotent n : forall g, across_below n g -> steps opp (apply rest) S0 n g = [].
  Proof.
    induction n; intros g H; [destruct H; [reflexivity|lia]|].
    apply IHn, (across_weaken _ _ _ (across_step _ _ H)). lia.
  Qed.

  Theorem invert_elementary_ok : right_inverse (([q], c) :: rest) q invert_elementary.
  Proof.
    unfold invert_elementary. split.
    - intros g x. induction g as [|t g IH]; [now apply act_zero|].
      cbn [flat_map]. rewrite act_additive, IH, (app_ok [t] g). f_equal.
      apply (finite_series_solves _ _ _ _ pivot_inverse), across_nilpotent. repeat constructor.
    - intros g h x. now rewrite flat_map_app, app_ok.
    - induction 1 as [|t g H _ IH]; [constructor|]. apply below_app; [|exact IH].
      apply (raises _ _ _ pivot_inverse), (below_series _ _ _ _ _ pivot_inverse Horder (le_n _)).
      now constructor.
  Qed.
End Pivot.

(** Δ²u + Δu = f has a polynomial solution in the plane, for every polynomial [f]. *)
Example plate f :
  let laplacian := [([2], 1%Q); ([0; 2], 1%Q)]%nat in
  exists u, forall x, act (laplacian ++ mul laplacian laplacian) (eval u) x = eval f x.
Proof.
  eapply solution_exists; [apply (invert_elementary_ok 2 1)|]; [easy|repeat constructor..].
Qed.
