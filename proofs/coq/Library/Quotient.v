(** Polynomials divided by a product of given denominators, which involve only the symbols.

    A quotient records how often each denominator divides it. Sums then have a small common
    denominator without any polynomial gcd. *)

From Coq Require Import QArith Reals List Lra Lia.
From VerifiedPoly Require Import Partials Polynomial Differentiation.
Import ListNotations.
Local Open Scope R_scope.

Record quotient := Over { numerator : poly; exponents : monomial }.

(** What [b] lacks of [a], exponent by exponent. *)
Fixpoint excess (a b : monomial) : monomial :=
  match a, b with
  | e :: a, f :: b => (e - f)%nat :: excess a b
  | _, _ => a
  end.

(** [p] times the product of the powers [m] of [ds]. *)
Fixpoint inflate (ds : list poly) (m : monomial) (p : poly) : poly :=
  match m with [] => p | e :: m => mul (power (hd [] ds) e) (inflate (tl ds) m p) end.

Definition whole (p : poly) : quotient := Over p [].

Definition qadd (ds : list poly) (a b : quotient) : quotient :=
  let for_a := excess (exponents b) (exponents a) in
  let for_b := excess (exponents a) (exponents b) in
  Over (add (inflate ds for_a (numerator a)) (inflate ds for_b (numerator b)))
       (mono_mul (exponents a) for_a).

Definition qopp (a : quotient) : quotient := Over (opp (numerator a)) (exponents a).

Definition qmul (a b : quotient) : quotient :=
  Over (mul (numerator a) (numerator b)) (mono_mul (exponents a) (exponents b)).

Fixpoint qpower (a : quotient) (n : nat) : quotient :=
  match n with O => whole (constant 1) | S n => qmul a (qpower a n) end.

Definition qdiff (i n : nat) (a : quotient) : quotient :=
  Over (diff_n i n (numerator a)) (exponents a).

Fixpoint position (p : poly) (ds : list poly) : option nat :=
  match ds with
  | [] => None
  | d :: ds => if is_zero (add p (opp d)) then Some O else option_map S (position p ds)
  end.

(** Only a nonzero number or one of the denominators has an inverse. *)
Definition qinv (ds : list poly) (a : quotient) : option quotient :=
  match a with
  | Over [([], c)] [] => if Qeq_bool c 0 then None else Some (whole (constant (/ c)))
  | Over p [] => option_map (fun i => Over (constant 1) (mono_unit i)) (position p ds)
  | _ => None
  end.

Lemma excess_ok a : forall b x, mono a x * mono (excess b a) x = mono b x * mono (excess a b) x.
Proof.
  induction a as [|e a IH]; intros [|f b] x; simpl; try ring.
  transitivity (hd 0 x ^ (e + (f - e)) * (mono a (tl x) * mono (excess b a) (tl x))).
  - rewrite pow_add. ring.
  - rewrite IH. replace (e + (f - e))%nat with (f + (e - f))%nat by lia. rewrite pow_add. ring.
Qed.

Lemma inflate_ok p x m : forall ds,
  eval (inflate ds m p) x = mono m (map (fun d => eval d x) ds) * eval p x.
Proof.
  induction m; intros ds; simpl; [ring|].
  rewrite mul_ok, power_ok, IHm. destruct ds; simpl; ring.
Qed.

Lemma position_ok p x : forall ds i, position p ds = Some i ->
  In (eval p x) (map (fun d => eval d x) ds) /\ coord i (map (fun d => eval d x) ds) = eval p x.
Proof.
  induction ds as [|d ds IH]; intros i; simpl; [discriminate|].
  destruct (is_zero _) eqn:E.
  - intros [= <-]. apply (is_zero_ok _ x) in E. rewrite add_ok, opp_ok in E.
    simpl. split; [left|]; lra.
  - destruct (position p ds) as [j|]; intros [= <-]. destruct (IH j eq_refl). auto.
Qed.

Section Meaning.
  Variables (s : point) (ds : list poly).

  Definition admissible (d : poly) : Prop := within (length s) d = true /\ eval d s <> 0.
  Hypothesis ds_admissible : Forall admissible ds.

  Let divisor (m : monomial) : R := mono m (map (fun d => eval d s) ds).

  Definition represents (f : point -> R) (a : quotient) : Prop :=
    divisor (exponents a) <> 0 /\ is_scaled s (/ divisor (exponents a)) f (numerator a).

  Lemma denominators_constant x : map (fun d => eval d (s ++ x)) ds = map (fun d => eval d s) ds.
  Proof.
    apply map_ext_Forall. eapply Forall_impl; [|exact ds_admissible].
    intros d [H _]. now apply within_ok.
  Qed.

  Lemma excess_nonzero a b : divisor a <> 0 -> divisor (excess a b) <> 0.
  Proof.
    unfold divisor. generalize (map (fun d => eval d s) ds). revert b.
    induction a as [|e a IH]; intros [|f b] x H; simpl in *; try exact H.
    apply Rmult_neq_0_reg in H as [He Ha]. apply Rmult_integral_contrapositive_currified; [|auto].
    intros E. apply He. replace e with (e - f + (e - (e - f)))%nat by lia. rewrite pow_add, E. ring.
  Qed.

  Lemma whole_ok f p : (forall x, f x = eval p (s ++ x)) -> represents f (whole p).
  Proof. intros H. split; [|intros x; rewrite H]; unfold divisor; simpl; lra. Qed.

  Lemma whole_value f p : represents f (whole p) -> forall x, f x = eval p (s ++ x).
  Proof. intros [_ H] x. rewrite H. unfold divisor. simpl. lra. Qed.

  Lemma qadd_ok f g a b :
    represents f a -> represents g b -> represents (fun x => f x + g x) (qadd ds a b).
  Proof.
    intros [Na Ha] [Nb Hb].
    pose proof (excess_nonzero _ (exponents a) Nb). pose proof (excess_nonzero _ (exponents b) Na).
    unfold represents, is_scaled, divisor in *. simpl. rewrite mono_mul_ok.
    split; [now apply Rmult_integral_contrapositive_currified|]. intros x.
    rewrite Ha, Hb, add_ok, !inflate_ok, denominators_constant, Rmult_plus_distr_l.
    f_equal; [|rewrite excess_ok]; now field.
  Qed.

  Lemma qopp_ok f a : represents f a -> represents (fun x => - f x) (qopp a).
  Proof. intros [N H]. split; [exact N|]. intros x. simpl. rewrite H, opp_ok. ring. Qed.

  Lemma qmul_ok f g a b :
    represents f a -> represents g b -> represents (fun x => f x * g x) (qmul a b).
  Proof.
    intros [Na Ha] [Nb Hb]. unfold represents, is_scaled, divisor in *. simpl. rewrite mono_mul_ok.
    split; [now apply Rmult_integral_contrapositive_currified|]. intros x.
    rewrite Ha, Hb, mul_ok. now field.
  Qed.

  Lemma qpower_ok f a n : represents f a -> represents (fun x => f x ^ n) (qpower a n).
  Proof.
    intros H. induction n; simpl; [|now apply qmul_ok]. apply whole_ok. intros x. simpl. lra.
  Qed.

  Lemma qdiff_ok f a i n : represents f a -> represents (partial i n f) (qdiff (length s + i) n a).
  Proof. intros [N H]. split; [exact N|]. now apply scaled_partial. Qed.

  Lemma denominator_inverse_ok f p b :
    represents f (whole p) ->
    option_map (fun i => Over (constant 1) (mono_unit i)) (position p ds) = Some b ->
    represents (fun x => / f x) b.
  Proof.
    intros H. destruct (position p ds) as [i|] eqn:E; intros [= <-].
    unfold represents, divisor. simpl. rewrite mono_unit_ok. split.
    - destruct (position_ok p s _ _ E) as [[d [<- Hd]]%in_map_iff ->].
      now apply (proj1 (Forall_forall _ _) ds_admissible).
    - intros x. rewrite <- (denominators_constant x), (proj2 (position_ok p _ _ _ E)).
      rewrite (whole_value _ _ H), constant_ok. lra.
  Qed.

  Lemma qinv_ok f a b : represents f a -> qinv ds a = Some b -> represents (fun x => / f x) b.
  Proof.
    intros H. destruct a as [[|[[|e m] c] [|t p]] [|k l]]; try discriminate;
      try exact (denominator_inverse_ok _ _ _ H).
    simpl. destruct (Qeq_bool c 0) eqn:E; intros [= <-]. apply whole_ok. intros x.
    rewrite (whole_value f (constant c) H), !constant_ok.
    symmetry. apply Qreals.Q2R_inv, Qeq_bool_neq, E.
  Qed.

  Lemma represents_zero f a : represents f a -> is_zero (numerator a) = true -> forall x, f x = 0.
  Proof. intros [_ H] E x. rewrite H, (is_zero_ok _ _ E). ring. Qed.

  Lemma represents_partials_exist f a : represents f a -> partials_exist f.
  Proof. intros [_ H]. exact (scaled_partials_exist _ _ _ _ H). Qed.
End Meaning.
