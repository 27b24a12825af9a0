(** Dense polynomials with integer coefficients, in Horner's form. Changing their basis takes only
    additions and doublings, so that Coq's own binary integers are fast enough. *)

From Coq Require Import Reals ZArith Lia Lra.
Local Open Scope R_scope.

(** At level [i], [Node p q] is p + x_i q, where p is at level [i + 1] and q at level [i]. *)
Inductive poly := Const (c : Z) | Node (p q : poly).

Fixpoint eval (p : poly) (x : nat -> R) (i : nat) : R :=
  match p with Const c => IZR c | Node p q => eval p x (S i) + x i * eval q x i end.

Lemma eval_ext p x y : forall i, (forall j, (i <= j)%nat -> x j = y j) -> eval p x i = eval p y i.
Proof.
  induction p as [c|p IHp q IHq]; intros i E; simpl; [reflexivity|].
  rewrite IHp, IHq, E; auto. intros; apply E; lia.
Qed.

Definition is_zero (p : poly) : bool := match p with Const Z0 => true | _ => false end.

Lemma is_zero_ok p : is_zero p = true -> p = Const 0.
Proof. destruct p as [[]|]; easy. Qed.

(** Keeps zeros from piling up at the high end. *)
Definition node (p q : poly) : poly :=
  match p with Const _ => if is_zero q then p else Node p q | _ => Node p q end.

Lemma node_ok p q x i : eval (node p q) x i = eval p x (S i) + x i * eval q x i.
Proof.
  destruct p; simpl; [|reflexivity]. destruct (is_zero q) eqn:E; [|reflexivity].
  rewrite (is_zero_ok q E). simpl. ring.
Qed.

Fixpoint add_const (c : Z) (p : poly) : poly :=
  match p with Const d => Const (c + d) | Node p q => Node (add_const c p) q end.

Lemma add_const_ok c p x : forall i, eval (add_const c p) x i = IZR c + eval p x i.
Proof. induction p; intros; simpl; [apply plus_IZR|rewrite IHp1; ring]. Qed.

Fixpoint add (p r : poly) : poly :=
  match p, r with
  | Const c, _ => add_const c r
  | _, Const c => add_const c p
  | Node p q, Node r s => node (add p r) (add q s)
  end.

Lemma add_ok p x : forall r i, eval (add p r) x i = eval p x i + eval r x i.
Proof.
  induction p; intros r i; [apply add_const_ok|]. destruct r; cbn [add].
  - rewrite add_const_ok. simpl. ring.
  - rewrite node_ok, IHp1, IHp2. simpl. ring.
Qed.

Fixpoint times (c : Z) (p : poly) : poly :=
  match p with Const d => Const (c * d) | Node p q => Node (times c p) (times c q) end.

Definition scale (c : Z) (p : poly) : poly :=
  match c with 0%Z => Const 0 | 1%Z => p | _ => times c p end.

Lemma times_ok c p x : forall i, eval (times c p) x i = IZR c * eval p x i.
Proof. induction p; intros; simpl; [apply mult_IZR|rewrite IHp1, IHp2; ring]. Qed.

Lemma scale_ok c p x i : eval (scale c p) x i = IZR c * eval p x i.
Proof. destruct c as [|[]|]; try apply times_ok; simpl; ring. Qed.

(** Applies [f] to the coefficient of each power of the first variable. *)
Fixpoint each (f : poly -> poly) (r : poly) : poly :=
  match r with Const _ => node (f r) (Const 0) | Node r s => node (f r) (each f s) end.

Fixpoint mul (p r : poly) : poly :=
  match p with
  | Const c => scale c r
  | Node p q =>
      let high := node (Const 0) (mul q r) in
      if is_zero p then high else add (each (mul p) r) high
  end.

Lemma mul_ok p x : forall r i, eval (mul p r) x i = eval p x i * eval r x i.
Proof.
  induction p as [c|p IHp q IHq]; intros r i; [apply scale_ok|]. cbn [mul].
  assert (E : eval (each (mul p) r) x i = eval p x (S i) * eval r x i).
  { induction r; cbn [each]; rewrite node_ok, IHp, ?IHr2; simpl; ring. }
  destruct (is_zero p) eqn:Z.
  - rewrite node_ok, IHq, (is_zero_ok p Z). simpl. ring.
  - rewrite add_ok, node_ok, E, IHq. simpl. ring.
Qed.

Fixpoint variable (k : nat) : poly :=
  match k with O => Node (Const 0) (Const 1) | S k => Node (variable k) (Const 0) end.

Lemma variable_ok k x : forall i, eval (variable k) x i = x (i + k)%nat.
Proof.
  induction k; intros i; simpl; [rewrite Nat.add_0_r|rewrite IHk, Nat.add_succ_comm]; ring.
Qed.

Definition set (x : nat -> R) (k : nat) (t : R) (j : nat) : R := if (j =? k)%nat then t else x j.

(** Puts a + b x_k for x_k. *)
Fixpoint affine (a b : Z) (k : nat) (p : poly) : poly :=
  match p, k with
  | Const _, _ => p
  | Node p q, O => let r := affine a b O q in add (scale a r) (node p (scale b r))
  | Node p q, S j => node (affine a b j p) (affine a b k q)
  end.

Lemma affine_ok a b p x t : forall k i m, m = (i + k)%nat -> x m = IZR a + IZR b * t ->
  eval (affine a b k p) (set x m t) i = eval p x i.
Proof.
  induction p as [c|p IHp q IHq]; intros k i m M E; [reflexivity|]. destruct k; cbn [affine].
  - rewrite add_ok, node_ok, !scale_ok, IHq by assumption. replace i with m by lia.
    rewrite (eval_ext p _ x); unfold set; simpl.
    + rewrite Nat.eqb_refl, E. ring.
    + intros j J. destruct (Nat.eqb_spec j m); [lia|reflexivity].
  - rewrite node_ok, IHp, IHq by (assumption || lia). unfold set.
    destruct (Nat.eqb_spec i m); [lia|reflexivity].
Qed.

(** The total degree in the [chosen] variables. *)
Fixpoint degree (chosen : nat -> bool) (i : nat) (p : poly) : nat :=
  match p with
  | Const _ => O
  | Node p q =>
      if is_zero q then degree chosen (S i) p
      else Nat.max (degree chosen (S i) p) ((if chosen i then 1 else 0) + degree chosen i q)
  end.

Fixpoint two_to (n : nat) : positive := match n with O => xH | S n => xO (two_to n) end.

Lemma two_to_ok n : IZR (Zpos (two_to n)) = 2 ^ n.
Proof. induction n; [reflexivity|]. cbn [two_to]. now rewrite Pos2Z.inj_xO, mult_IZR, IHn. Qed.

(** 2^n p, with x / 2 for each [chosen] variable x. *)
Fixpoint stretch (chosen : nat -> bool) (i n : nat) (p : poly) : poly :=
  match p with
  | Const Z0 => p
  | Const c => Const (Zpos (two_to n) * c)
  | Node p q =>
      Node (stretch chosen (S i) n p) (stretch chosen i (if chosen i then pred n else n) q)
  end.

Lemma stretch_ok chosen p x : forall i n, (degree chosen i p <= n)%nat ->
  eval (stretch chosen i n p) (fun j => if chosen j then 2 * x j else x j) i = 2 ^ n * eval p x i.
Proof.
  induction p as [c|p IHp q IHq]; intros i n D.
  - rewrite <- two_to_ok. destruct c; cbn [stretch eval]; [ring|apply mult_IZR..].
  - simpl in *. destruct (is_zero q) eqn:Z.
    + rewrite IHp, (is_zero_ok q Z) by assumption. simpl. ring.
    + rewrite IHp, IHq by (destruct (chosen i); lia).
      destruct (chosen i); [destruct n; [lia|simpl]|]; ring.
Qed.

(** The derivative by x_k. *)
Fixpoint diff (k i : nat) (p : poly) : poly :=
  match p with
  | Const _ => Const 0
  | Node p q => add (node (diff k (S i) p) (diff k i q)) (if (i =? k)%nat then q else Const 0)
  end.
