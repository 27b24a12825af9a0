(** Sums of terms c·exp(a)·cos(b), where a, b and c are quotients and the first generator is π.

    A sine is a cosine with another phase, so everything stays real. Like terms are found by
    comparing them. No proof needs them to be found: a miss could only refuse a true claim. *)

From Coq Require Import QArith Qround Reals Qreals List Bool Lra Lia.
From VerifiedPoly Require Import Partials Polynomial Differentiation Quotient Formula Fraction.
Import ListNotations.
Local Open Scope R_scope.

Record ripple := Ripple { amplitude : quotient; growth : quotient; phase : quotient }.
Definition wave := list ripple.

(** A constant that is the exponential of a polynomial, or the square root of one. *)
Inductive relation := Exponential (i : nat) (p : poly) | Root (i : nat) (p : poly).

Definition pi_times (c : Q) : quotient := qmul (number c) (whole (generator 0)).

(** [m] with its exponent at [i] reduced to 0 or 1. *)
Fixpoint parity (i : nat) (m : monomial) : monomial :=
  match m, i with
  | [], _ => []
  | e :: m, O => (e mod 2)%nat :: m
  | e :: m, S i => e :: parity i m
  end.

(** [p] with [square] in the place of the square of generator [i]. *)
Fixpoint unsquare (i : nat) (square p : poly) : poly :=
  match p with
  | [] => []
  | (m, c) :: p => add (mul [(parity i m, c)] (power square (nth i m O / 2))) (unsquare i square p)
  end.

Definition reduce (p : poly) (r : relation) : poly :=
  match r with Root i square => unsquare i square p | _ => p end.

Section Arithmetic.
  Variable ds : list poly.

  (** How many whole times the single term [unit] is in [a]. Any answer would be sound. *)
  Definition multiple (unit : poly) (a : quotient) : Z :=
    match tidy (widen ds (exponents a) unit) with
    | [(m, c)] =>
        let like (t : term) := match mono_compare m (fst t) with Eq => true | _ => false end in
        match find like (numerator a) with Some t => Qfloor (snd t / c) | None => 0 end
    | _ => 0
    end%Z.

  Definition turn (t : ripple) : ripple :=
    let n := multiple (generator 0) (phase t) in
    Ripple (if Z.even n then amplitude t else qopp (amplitude t)) (growth t)
           (fsub ds (phase t) (pi_times (inject_Z n))).

  Definition mirror (t : ripple) : ripple := Ripple (amplitude t) (growth t) (qopp (phase t)).

  Definition join (t u : ripple) (w : wave) : wave :=
    let c := fadd ds (amplitude t) (amplitude u) in
    if is_zero (numerator c) then w else Ripple c (growth u) (phase u) :: w.

  (** [t] and [t'] are two ways to write one term. *)
  Fixpoint merge (t t' : ripple) (w : wave) : wave :=
    match w with
    | [] => [t]
    | u :: w =>
        if fequal ds (growth t) (growth u) then
          if fequal ds (phase t) (phase u) then join t u w
          else if fequal ds (phase t') (phase u) then join t' u w
          else u :: merge t t' w
        else u :: merge t t' w
    end.

  Definition insert (t : ripple) (w : wave) : wave :=
    let t := turn t in
    if is_zero (numerator (amplitude t)) || fequal ds (phase t) (pi_times (1 # 2)) then w
    else merge t (turn (mirror t)) w.

  Definition wadd (v w : wave) : wave := fold_right insert v w.

  Definition wscale (c : quotient) : wave -> wave :=
    map (fun t => Ripple (qmul c (amplitude t)) (growth t) (phase t)).

  Definition product (t u : ripple) : wave :=
    let c := qmul (amplitude t) (amplitude u) in
    let a := fadd ds (growth t) (growth u) in
    let sum := fadd ds (phase t) (phase u) in
    if is_zero (numerator (phase t)) || is_zero (numerator (phase u)) then [Ripple c a sum]
    else wscale (number (1 # 2)) [Ripple c a sum; Ripple c a (fsub ds (phase t) (phase u))].

  Definition wmul (v w : wave) : wave := wadd [] (flat_map (fun t => flat_map (product t) w) v).

  Definition flat (c : quotient) : wave := [Ripple c (number 0) (number 0)].

  Definition wapply (f : function) (a : quotient) : option wave :=
    let real c a := Ripple (number c) a (number 0) in
    match f with
    | Exp => Some [real 1%Q a]
    | Cos => Some [Ripple (number 1) (number 0) a]
    | Sin => Some [Ripple (number 1) (number 0) (fsub ds (pi_times (1 # 2)) a)]
    | Cosh => Some [real (1 # 2) a; real (1 # 2) (qopp a)]
    | Sinh => Some [real (1 # 2) a; real (-1 # 2) (qopp a)]
    | _ => None
    end.

  Definition wsubst (i : nat) (r : quotient) : wave -> wave :=
    let put := fsubst ds i r in
    map (fun t => Ripple (put (amplitude t)) (put (growth t)) (put (phase t))).

  (** Moves whole powers of a constant exp(p) out of the exponential, if p is one positive term. *)
  Definition extract (t : ripple) (r : relation) : ripple :=
    match r with
    | Exponential i p =>
        let n := match p with [(_, Zpos _ # _)] => multiple p (growth t) | _ => 0%Z end in
        let base := whole (generator i) in
        let moved c p :=
          Ripple (qmul (qpower c (Z.abs_nat n)) (amplitude t))
                 (fsub ds (growth t) (qmul (number (inject_Z (Z.of_nat (Z.abs_nat n)))) p))
                 (phase t) in
        if (0 <=? n)%Z then moved base (whole p)
        else match finv ds base with Some c => moved c (qopp (whole p)) | None => t end
    | _ => t
    end.

  Definition vanishes (relations : list relation) (w : wave) : bool :=
    forallb (fun t => is_zero (fold_left reduce (rev relations) (numerator (amplitude t))))
      (wadd [] (map (fold_left extract relations) w)).
End Arithmetic.

Lemma cos_turns b n : cos (b - IZR n * PI) = if Z.even n then cos b else - cos b.
Proof.
  induction n using Z.peano_ind.
  - simpl. f_equal. ring.
  - rewrite Z.even_succ, <- Z.negb_even, succ_IZR.
    replace (b - IZR n * PI) with (b - (IZR n + 1) * PI + PI) in IHn by ring.
    rewrite neg_cos in IHn. destruct (Z.even n); simpl; lra.
  - rewrite Z.even_pred, <- Z.negb_even, <- Z.sub_1_r, minus_IZR.
    replace (b - (IZR n - 1) * PI) with (b - IZR n * PI + PI) by ring.
    rewrite neg_cos. destruct (Z.even n); simpl; lra.
Qed.

Lemma exp_times n a : exp (INR n * a) = exp a ^ n.
Proof.
  induction n; [simpl; now rewrite Rmult_0_l, exp_0|].
  rewrite S_INR, Rmult_plus_distr_r, exp_plus, IHn, Rmult_1_l. apply Rmult_comm.
Qed.

Lemma parity_ok m : forall i v,
  mono (parity i m) v * (coord i v ^ 2) ^ (nth i m O / 2) = mono m v.
Proof.
  induction m as [|e m IH]; intros [|i] v; cbn [parity mono nth coord]; try (simpl; ring).
  - rewrite (Nat.div_mod e 2) at 3 by lia. rewrite pow_add, pow_mult. ring.
  - rewrite <- (IH i). ring.
Qed.

Definition related (v : point) (r : relation) : Prop :=
  match r with
  | Exponential i p => coord i v = exp (eval p v)
  | Root i p => coord i v ^ 2 = eval p v
  end.

Lemma reduce_ok v rs : Forall (related v) rs -> forall p, eval (fold_left reduce rs p) v = eval p v.
Proof.
  induction 1 as [|[i q|i q] rs H _ IH]; intros p; simpl; rewrite ?IH; trivial.
  induction p as [|[m c] p IHp]; [reflexivity|]. cbn [unsquare].
  rewrite add_ok, mul_ok, power_ok, IHp, <- H. cbn [eval]. rewrite <- (parity_ok m i). ring.
Qed.

Section Meaning.
  Variables (v : point) (ds : list poly).
  Hypotheses (Hds : nonzero v ds) (Hpi : coord 0 v = PI).
  Local Notation val := (worth v ds).

  Definition height (t : ripple) : R :=
    val (amplitude t) * exp (val (growth t)) * cos (val (phase t)).

  Fixpoint total (w : wave) : R := match w with [] => 0 | t :: w => height t + total w end.

  Lemma worth_pi c : val (pi_times c) = Q2R c * PI.
  Proof. unfold pi_times. now rewrite worth_mul, worth_number, worth_whole, generator_ok, Hpi. Qed.

  Local Ltac values :=
    cbn [total]; unfold height; cbn [amplitude growth phase];
    repeat first
      [ rewrite worth_pi | rewrite worth_number | rewrite worth_opp
      | rewrite (worth_sub _ _ Hds) | rewrite (worth_add _ _ Hds) | rewrite (worth_mul _ _ Hds)
      | rewrite (worth_power _ _ Hds) ];
    rewrite ?RMicromega.Q2R_0, ?exp_0, ?cos_0.

  Lemma turn_ok t : height (turn ds t) = height t.
  Proof.
    unfold turn. generalize (multiple ds (generator 0) (phase t)). intros n. values.
    rewrite Q2R_Z, cos_turns. destruct (Z.even n); values; ring.
  Qed.

  Lemma mirror_ok t : height (mirror t) = height t.
  Proof. unfold mirror. values. now rewrite cos_neg. Qed.

  Lemma join_ok t u w : val (growth t) = val (growth u) -> val (phase t) = val (phase u) ->
    total (join ds t u w) = height t + (height u + total w).
  Proof.
    intros A B. unfold join. destruct (is_zero _) eqn:E; values; rewrite A, B; [|ring].
    apply (worth_zero v ds) in E. rewrite (worth_add _ _ Hds) in E.
    replace (val (amplitude t)) with (- val (amplitude u)) by lra. ring.
  Qed.

  Lemma merge_ok t t' w : height t' = height t -> growth t' = growth t ->
    total (merge ds t t' w) = height t + total w.
  Proof.
    intros H G. induction w as [|u w IH]; [reflexivity|]. cbn [merge].
    destruct (fequal ds (growth t) _) eqn:A; [|simpl; lra].
    destruct (fequal ds (phase t) _) eqn:B; [apply join_ok; now apply worth_equal|].
    destruct (fequal ds (phase t') _) eqn:C; [|simpl; lra].
    rewrite <- H. apply join_ok; rewrite ?G; now apply worth_equal.
  Qed.

  Lemma insert_ok t w : total (insert ds t w) = height t + total w.
  Proof.
    unfold insert. rewrite <- (turn_ok t). generalize (turn ds t). intros u.
    destruct (_ || _) eqn:E; [|apply merge_ok; now rewrite ?turn_ok, ?mirror_ok].
    unfold height. apply orb_prop in E as [E|E]; [rewrite (worth_zero v ds _ E); ring|].
    rewrite (worth_equal v _ Hds _ _ E), worth_pi.
    replace (_ * PI) with (PI / 2) by lra. rewrite cos_PI2. ring.
  Qed.

  Lemma wadd_ok a b : total (wadd ds a b) = total a + total b.
  Proof. induction b; simpl; rewrite ?insert_ok, ?IHb; ring. Qed.

  Lemma wscale_ok c w : total (wscale c w) = val c * total w.
  Proof. induction w; simpl; [ring|]. rewrite IHw. values. ring. Qed.

  Lemma product_ok t u : total (product ds t u) = height t * height u.
  Proof.
    unfold product. destruct (_ || _) eqn:E; rewrite ?wscale_ok; values; rewrite exp_plus, cos_plus.
    - apply orb_prop in E as [E|E]; rewrite (worth_zero v ds _ E), sin_0; ring.
    - rewrite cos_minus. lra.
  Qed.

  Lemma total_app a b : total (a ++ b) = total a + total b.
  Proof. induction a; simpl; lra. Qed.

  Lemma wmul_ok a b : total (wmul ds a b) = total a * total b.
  Proof.
    unfold wmul. rewrite wadd_ok. cbn [total]. rewrite Rplus_0_l.
    induction a as [|t a IH]; simpl; [ring|]. rewrite total_app, IH, Rmult_plus_distr_r. f_equal.
    clear IH. induction b; simpl; [ring|]. rewrite total_app, product_ok, IHb. ring.
  Qed.

  Lemma flat_ok c : total (flat c) = val c.
  Proof. unfold flat. values. ring. Qed.

  Lemma wapply_ok f a w : wapply ds f a = Some w -> total w = real_function f (val a).
  Proof.
    destruct f; intros [= <-]; values; cbn [real_function]; unfold sinh, cosh; try lra.
    replace (_ * PI) with (PI / 2) by lra. rewrite cos_shift. lra.
  Qed.

  Lemma wsubst_ok i r w : coord i v = val r -> total (wsubst ds i r w) = total w.
  Proof.
    intros H. induction w; simpl; [reflexivity|]. rewrite IHw. values. now rewrite !worth_subst.
  Qed.

  Lemma extract_ok t r : related v r -> height (extract ds t r) = height t.
  Proof.
    destruct r as [i p|]; [|reflexivity]. intros H. cbn [extract related] in *.
    set (n := Z.abs_nat _).
    assert (M : forall a, exp (val (growth t)) = exp a ^ n * exp (val (growth t) - INR n * a)).
    { intros a. rewrite <- exp_times, <- exp_plus. f_equal. ring. }
    destruct (0 <=? _)%Z; [|destruct (finv _ _) eqn:E; [|reflexivity]]; values;
      rewrite ?(worth_inv v _ _ _ E), !worth_whole, generator_ok, H, Q2R_Z, <- INR_IZR_INZ.
    - rewrite (M (eval p v)). ring.
    - rewrite (M (- eval p v)), exp_Ropp. ring.
  Qed.

  Theorem vanishes_ok rs w : Forall (related v) rs -> vanishes ds rs w = true -> total w = 0.
  Proof.
    intros H. unfold vanishes.
    replace (total w) with (total (wadd ds [] (map (fold_left (extract ds) rs) w))).
    - induction (wadd _ _ _) as [|t u IH]; simpl; [reflexivity|]. intros [Z Hu]%andb_prop.
      apply (is_zero_ok _ v) in Z. rewrite reduce_ok in Z by now apply Forall_rev.
      rewrite (IH Hu). unfold height, worth at 1, Rdiv. rewrite Z. ring.
    - rewrite wadd_ok. cbn [total]. rewrite Rplus_0_l.
      induction w as [|t w IH]; simpl; [reflexivity|]. f_equal; [clear IH|exact IH].
      revert t. induction H; intros t; simpl; [reflexivity|]. now rewrite IHForall, extract_ok.
  Qed.
End Meaning.
