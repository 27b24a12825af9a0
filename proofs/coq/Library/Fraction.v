(** Quotients at a single point, where none of the denominators [ds] vanishes. *)

From Coq Require Import QArith Reals Qreals List Lra Lia.
From VerifiedPoly Require Import Partials Polynomial Differentiation Quotient Formula.
Import ListNotations.
Local Open Scope R_scope.

Definition tidy : poly -> poly := filter (fun t : term => negb (Qeq_bool (snd t) 0)).

Lemma tidy_ok p v : eval (tidy p) v = eval p v.
Proof.
  induction p as [|[m c] p IH]; simpl; [reflexivity|].
  destruct (Qeq_bool c 0) eqn:E; simpl; rewrite IH; [|reflexivity].
  rewrite (Qeq_eqR _ _ (Qeq_bool_eq _ _ E)). lra.
Qed.

(** [p] times the product of the powers [m] of [ds]. A missing denominator is 1. *)
Fixpoint widen (ds : list poly) (m : monomial) (p : poly) : poly :=
  match m with
  | [] => p
  | e :: m => Nat.iter e (mul (hd (constant 1) ds)) (widen (tl ds) m p)
  end.

Definition number (c : Q) : quotient := whole (tidy (constant c)).

Fixpoint erase (i : nat) (m : monomial) : monomial :=
  match m, i with
  | [], _ => []
  | _ :: m, O => O :: m
  | e :: m, S i => e :: erase i m
  end.

Lemma erase_ok m : forall i v, mono (erase i m) v * coord i v ^ nth i m O = mono m v.
Proof. induction m as [|e m IH]; intros [|i] v; simpl; rewrite <- ?(IH i); ring. Qed.

Section Arithmetic.
  Variable ds : list poly.

  Definition fadd (a b : quotient) : quotient :=
    let for_a := excess (exponents b) (exponents a) in
    let for_b := excess (exponents a) (exponents b) in
    if is_zero (numerator a) then b else if is_zero (numerator b) then a else
    Over (tidy (add (widen ds for_a (numerator a)) (widen ds for_b (numerator b))))
         (mono_mul (exponents a) for_a).

  Definition fsub (a b : quotient) : quotient := fadd a (qopp b).
  Definition fequal (a b : quotient) : bool := is_zero (numerator (fsub a b)).

  (** Only a nonzero number or one of the denominators has an inverse. *)
  Definition finv (a : quotient) : option quotient :=
    let listed p := do i <- position p ds; Some (Over (constant 1) (mono_unit i)) in
    match a with
    | Over [([], c)] [] => if Qeq_bool c 0 then None else Some (number (/ c))
    | Over p [] => listed p
    | _ => None
    end.

  (** [a] with [r] in the place of generator [i]. *)
  Definition fsubst (i : nat) (r a : quotient) : quotient :=
    let at_r (t : term) :=
      qmul (Over [(erase i (fst t), snd t)] (exponents a)) (qpower r (nth i (fst t) O)) in
    fold_right (fun t => fadd (at_r t)) (number 0) (numerator a).

  (** The generators of the result are the symbols and then the coordinates. *)
  Fixpoint fraction (symbols : nat) (e : formula) : option quotient :=
    let go := fraction symbols in
    match e with
    | Integer z => Some (number (inject_Z z))
    | Symbol i => if i <? symbols then Some (whole (generator i)) else None
    | Coordinate i => Some (whole (generator (symbols + i)))
    | Minus a => do p <- go a; Some (qopp p)
    | Sum a b => do p <- go a; do q <- go b; Some (fadd p q)
    | Difference a b => do p <- go a; do q <- go b; Some (fsub p q)
    | Product a b => do p <- go a; do q <- go b; Some (qmul p q)
    | Ratio a b => do p <- go a; do q <- go b; do r <- finv q; Some (qmul p r)
    | Power a n => do p <- go a; Some (qpower p n)
    | _ => None
    end.
End Arithmetic.

Section Weight.
  Variable v : point.

  Definition nonzero : list poly -> Prop := Forall (fun d => eval d v <> 0).

  Fixpoint weight (ds : list poly) (m : monomial) : R :=
    match m with [] => 1 | e :: m => eval (hd (constant 1) ds) v ^ e * weight (tl ds) m end.

  Lemma weight_nonzero m : forall ds, nonzero ds -> weight ds m <> 0.
  Proof.
    induction m; intros ds H; cbn [weight]; [lra|].
    apply Rmult_integral_contrapositive_currified; [apply pow_nonzero|apply IHm];
      destruct H; simpl; trivial; [lra|constructor].
  Qed.

  Lemma weight_mul a : forall b ds, weight ds (mono_mul a b) = weight ds a * weight ds b.
  Proof. induction a; intros [|f b] ds; cbn [weight mono_mul]; rewrite ?IHa, ?pow_add; ring. Qed.

  Lemma weight_excess a : forall b ds,
    weight ds (mono_mul a (excess b a)) = weight ds (mono_mul b (excess a b)).
  Proof.
    induction a as [|e a IH]; intros [|f b] ds; try reflexivity.
    cbn [weight mono_mul excess]. rewrite IH. do 2 f_equal. lia.
  Qed.

  Lemma widen_ok p m : forall ds, eval (widen ds m p) v = weight ds m * eval p v.
  Proof.
    induction m as [|e m IH]; intros ds; cbn [widen weight]; [ring|].
    generalize (hd (constant 1) ds). intros d.
    induction e; simpl; [rewrite IH|rewrite mul_ok, IHe]; ring.
  Qed.

  Lemma weight_position p : forall ds i,
    position p ds = Some i -> weight ds (mono_unit i) = eval p v.
  Proof.
    unfold mono_unit. induction ds as [|d ds IH]; intros i; simpl; [discriminate|].
    destruct (is_zero _) eqn:E.
    - intros [= <-]. apply (is_zero_ok _ v) in E. rewrite add_ok, opp_ok in E. simpl. lra.
    - destruct (position p ds) as [j|]; intros [= <-]. simpl. rewrite (IH j eq_refl). ring.
  Qed.
End Weight.

Section Meaning.
  Variables (v : point) (ds : list poly).
  Hypothesis Hds : nonzero v ds.

  Definition worth (a : quotient) : R := eval (numerator a) v / weight v ds (exponents a).

  Lemma worth_whole p : worth (whole p) = eval p v.
  Proof. unfold worth. simpl. field. Qed.

  Lemma worth_number c : worth (number c) = Q2R c.
  Proof. unfold number. now rewrite worth_whole, tidy_ok, constant_ok. Qed.

  Lemma worth_opp a : worth (qopp a) = - worth a.
  Proof. unfold worth, Rdiv. simpl. rewrite opp_ok. ring. Qed.

  Lemma worth_zero a : is_zero (numerator a) = true -> worth a = 0.
  Proof. intros H. unfold worth, Rdiv. rewrite (is_zero_ok _ _ H). ring. Qed.

  Lemma worth_add a b : worth (fadd ds a b) = worth a + worth b.
  Proof.
    unfold fadd. destruct (is_zero (numerator a)) eqn:A; [rewrite (worth_zero _ A); ring|].
    destruct (is_zero (numerator b)) eqn:B; [rewrite (worth_zero _ B); ring|].
    unfold worth. simpl. rewrite tidy_ok, add_ok, !widen_ok, Rdiv_plus_distr.
    f_equal; [|rewrite weight_excess]; rewrite weight_mul; field; auto using weight_nonzero.
  Qed.

  Lemma worth_sub a b : worth (fsub ds a b) = worth a - worth b.
  Proof. unfold fsub. now rewrite worth_add, worth_opp. Qed.

  Lemma worth_mul a b : worth (qmul a b) = worth a * worth b.
  Proof. unfold worth. simpl. rewrite mul_ok, weight_mul. field. auto using weight_nonzero. Qed.

  Lemma worth_power a n : worth (qpower a n) = worth a ^ n.
  Proof.
    induction n; cbn [qpower]; [rewrite worth_whole; simpl; lra|now rewrite worth_mul, IHn].
  Qed.

  Lemma worth_equal a b : fequal ds a b = true -> worth a = worth b.
  Proof. intros H%worth_zero. rewrite worth_sub in H. lra. Qed.

  Lemma worth_subst i r a : coord i v = worth r -> worth (fsubst ds i r a) = worth a.
  Proof.
    intros H. destruct a as [p k]. unfold fsubst. cbn [numerator exponents].
    induction p as [|[m c] p IH]; cbn [fold_right]; [now rewrite !worth_zero|].
    rewrite worth_add, worth_mul, worth_power, IH, <- H. unfold worth, Rdiv. simpl.
    rewrite <- (erase_ok m i). ring.
  Qed.

  Lemma worth_inv a b : finv ds a = Some b -> worth b = / worth a.
  Proof.
    assert (L : forall p,
      (do i <- position p ds; Some (Over (constant 1) (mono_unit i))) = Some b ->
      worth b = / worth (whole p)).
    { intros p H. results. rewrite worth_whole. unfold worth. cbn [numerator exponents].
      erewrite constant_ok, weight_position by eassumption. lra. }
    destruct a as [[|[[|e m] c] [|t p]] [|k l]]; try discriminate; try exact (L _).
    simpl. destruct (Qeq_bool c 0) eqn:E; intros [= <-].
    change (Over _ _) with (whole (constant c)).
    rewrite worth_number, worth_whole, constant_ok. apply Q2R_inv, Qeq_bool_neq, E.
  Qed.
End Meaning.

Lemma fraction_ok us s x ds : nonzero (s ++ x) ds ->
  forall e a, fraction ds (length s) e = Some a -> worth (s ++ x) ds a = value us s e x.
Proof.
  intros Hds. induction e; intros r H; cbn [fraction value] in *; results;
    rewrite ?worth_opp, ?worth_sub, ?worth_add, ?worth_mul, ?worth_power by assumption;
    try now rewrite ?(IHe _ eq_refl), ?(IHe1 _ eq_refl), ?(IHe2 _ eq_refl).
  - now rewrite worth_number, Q2R_Z.
  - destruct (Nat.ltb_spec i (length s)); results.
    now rewrite worth_whole, generator_ok, coord_app_l.
  - now rewrite worth_whole, generator_ok, coord_app_r.
  - rewrite <- (IHe1 _ eq_refl), <- (IHe2 _ eq_refl). unfold Rdiv. f_equal. now apply worth_inv.
Qed.

(** [e] as a polynomial, in a list that is empty if it is none. *)
Definition as_polynomial (symbols : nat) (e : formula) : list poly :=
  match fraction [] symbols e with Some (Over p []) => [p] | _ => [] end.

Lemma as_polynomial_ok s x e :
  Forall (fun p => eval p (s ++ x) = value [] s e x) (as_polynomial (length s) e).
Proof.
  unfold as_polynomial. destruct (fraction _ _ e) as [[p [|]]|] eqn:E; repeat constructor.
  rewrite <- (fraction_ok [] s x [] (Forall_nil _) _ _ E). symmetry. apply worth_whole.
Qed.
