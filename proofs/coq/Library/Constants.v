(** Constants such as exp(1) and √2: their signs, by interval arithmetic, and their relations.

    Symbol 0 is π, and the symbols from 1 on have the values of a list of definitions. The
    intervals are over Coq's own integers, which need no axioms about machine words. *)

From Coq Require Import Reals List Bool Lra Lia.
From Interval Require Import Xreal Interval Specific_stdz Specific_ops Float_full.
From VerifiedPoly Require Import Partials Polynomial Formula Fraction Wave.
Import ListNotations.
Local Open Scope R_scope.

Module F := SpecificFloat StdZRadix2.
Module I := FloatIntervalFull F.

Section Enclose.
  Variable bits : F.precision.

  Definition enclose_function (f : function) (a : I.type) : I.type :=
    let half combine :=
      I.div bits (combine bits (I.exp bits a) (I.exp bits (I.neg a))) (I.fromZ bits 2) in
    match f with
    | Sqrt => I.sqrt bits a
    | Exp => I.exp bits a
    | Ln => I.ln bits a
    | Sin => I.sin bits a
    | Cos => I.cos bits a
    | Tan => I.tan bits a
    | Atan => I.atan bits a
    | Sinh => half I.sub
    | Cosh => half I.add
    | Tanh => I.div bits (half I.sub) (half I.add)
    end.

  Fixpoint enclose (known : list I.type) (e : formula) : I.type :=
    let go := enclose known in
    match e with
    | Integer z => I.fromZ bits z
    | Symbol i => nth i known I.nai
    | Minus a => I.neg (go a)
    | Sum a b => I.add bits (go a) (go b)
    | Difference a b => I.sub bits (go a) (go b)
    | Product a b => I.mul bits (go a) (go b)
    | Ratio a b => I.div bits (go a) (go b)
    | Power a n => Nat.iter n (I.mul bits (go a)) (I.fromZ bits 1)
    | Apply f a => enclose_function f (go a)
    | _ => I.nai
    end.

  Definition define (known : list I.type) (d : formula) := known ++ [enclose known d].

  Definition signs_with (definitions nonzero positive : list formula) : bool :=
    let known := fold_left define definitions [I.pi bits] in
    let sign e := I.sign_strict (enclose known e) in
    forallb (fun e => match sign e with Xlt | Xgt => true | _ => false end) nonzero &&
    forallb (fun e => match sign e with Xgt => true | _ => false end) positive.
End Enclose.

Definition signs (definitions nonzero positive : list formula) : bool :=
  let attempt bits := signs_with (F.PtoP bits) definitions nonzero positive in
  if attempt 48%positive then true else attempt 320%positive.

(** What [relations] needs to be positive. *)
Definition radicands : list formula -> list formula :=
  flat_map (fun d => match d with Apply Sqrt a => [a] | _ => [] end).

Fixpoint relations (symbols k : nat) (definitions : list formula) : list relation :=
  match definitions with
  | [] => []
  | d :: rest =>
      match d with
      | Apply Exp a => map (Exponential k) (as_polynomial symbols a)
      | Apply Sqrt a => map (Root k) (as_polynomial symbols a)
      | _ => []
      end ++ relations symbols (S k) rest
  end.

Local Notation holds a r := (contains (I.convert a) (Xreal r)).

Lemma holds_anything r : holds I.nai r.
Proof. now rewrite I.nai_correct. Qed.

(** Where an operation is undefined its interval is everything, so it holds Coq's value too. *)
Lemma holds_partial (a : I.type) r y :
  contains (I.convert a) y -> y = Xnan \/ y = Xreal r -> holds a r.
Proof. intros H [-> | ->]; [now destruct (I.convert a)|exact H]. Qed.

Lemma holds_ratio bits a b r t : holds a r -> holds b t -> holds (I.div bits a b) (r / t).
Proof.
  intros A B. apply (holds_partial _ _ _ (I.div_correct bits _ _ _ _ A B)).
  simpl. unfold Xdiv'. destruct (Xreal.is_zero t); auto.
Qed.

Lemma enclose_function_ok bits f a r :
  holds a r -> holds (enclose_function bits f a) (real_function f r).
Proof.
  intros H. pose proof (I.exp_correct bits _ _ H) as up.
  pose proof (I.exp_correct bits _ _ (I.neg_correct _ _ H)) as down.
  pose proof (I.fromZ_correct bits 2) as two.
  pose proof (holds_ratio bits _ _ _ _ (I.sub_correct bits _ _ _ _ up down) two) as odd.
  pose proof (holds_ratio bits _ _ _ _ (I.add_correct bits _ _ _ _ up down) two) as even.
  destruct f; cbv beta iota zeta delta [enclose_function real_function].
  - exact (I.sqrt_correct bits _ _ H).
  - exact up.
  - apply (holds_partial _ _ _ (I.ln_correct bits _ _ H)).
    simpl. unfold Xln'. destruct (is_positive r); auto.
  - exact (I.sin_correct bits _ _ H).
  - exact (I.cos_correct bits _ _ H).
  - apply (holds_partial _ _ _ (I.tan_correct bits _ _ H)).
    simpl. unfold Xtan'. destruct (Xreal.is_zero _); auto.
  - exact (I.atan_correct bits _ _ H).
  - exact odd.
  - exact even.
  - exact (holds_ratio bits _ _ _ _ odd even).
Qed.

Section Meaning.
  Variables s x : point.
  Local Notation val e := (value [] s e x).

  (** The symbols from [k] on have the values of the [definitions]. *)
  Fixpoint defines (k : nat) (definitions : list formula) : Prop :=
    match definitions with
    | [] => True
    | d :: rest => (k < length s)%nat /\ coord k s = val d /\ defines (S k) rest
    end.

  Definition encloses (known : list I.type) := forall i, holds (nth i known I.nai) (coord i s).

  Lemma enclose_ok us bits known e :
    encloses known -> holds (enclose bits known e) (value us s e x).
  Proof.
    intros H. induction e; cbn [enclose value]; try apply holds_anything.
    - apply I.fromZ_correct.
    - apply H.
    - exact (I.neg_correct _ _ IHe).
    - exact (I.add_correct bits _ _ _ _ IHe1 IHe2).
    - exact (I.sub_correct bits _ _ _ _ IHe1 IHe2).
    - exact (I.mul_correct bits _ _ _ _ IHe1 IHe2).
    - now apply holds_ratio.
    - induction n; [apply I.fromZ_correct|exact (I.mul_correct bits _ _ _ _ IHe IHn)].
    - now apply enclose_function_ok.
  Qed.

  Lemma encloses_next known a :
    encloses known -> holds a (coord (length known) s) -> encloses (known ++ [a]).
  Proof.
    intros H A i. destruct (Nat.lt_trichotomy i (length known)) as [L|[->|L]].
    - rewrite app_nth1 by exact L. apply H.
    - now rewrite nth_middle.
    - rewrite nth_overflow; [apply holds_anything|]. rewrite app_length. simpl. lia.
  Qed.

  Lemma define_ok bits definitions : forall known,
    encloses known -> defines (length known) definitions ->
    encloses (fold_left (define bits) definitions known).
  Proof.
    induction definitions as [|d rest IH]; intros known H D; [exact H|].
    destruct D as [_ [E D]]. apply IH; unfold define.
    - apply encloses_next; [exact H|]. rewrite E. now apply enclose_ok.
    - now rewrite app_length, Nat.add_1_r.
  Qed.

  Theorem signs_ok us definitions nonzero positive :
    coord 0 s = PI -> defines 1 definitions -> signs definitions nonzero positive = true ->
    Forall (fun e => value us s e x <> 0) nonzero /\ Forall (fun e => 0 < value us s e x) positive.
  Proof.
    intros Hpi D H.
    assert (exists bits, signs_with bits definitions nonzero positive = true) as [bits E].
    { unfold signs in H. cbv zeta in H. destruct (signs_with (F.PtoP 48) _ _ _) eqn:E; eauto. }
    assert (K : encloses (fold_left (define bits) definitions [I.pi bits])).
    { apply define_ok; [|exact D]. apply (encloses_next []).
      - intros [|i]; apply holds_anything.
      - cbn [length]. rewrite Hpi. apply I.pi_correct. }
    clear H. apply andb_prop in E as [N P]. rewrite forallb_forall in N, P.
    split; apply Forall_forall; intros e He; [apply N in He|apply P in He];
      pose proof (enclose_ok us bits _ e K) as C;
      pose proof (I.sign_strict_correct (enclose bits (fold_left (define bits) definitions
                                                                 [I.pi bits]) e)) as S;
      destruct (I.sign_strict _); try discriminate; destruct (S _ C) as [_ L]; simpl in L; lra.
  Qed.

  Theorem relations_ok definitions : forall k,
    defines k definitions -> Forall (fun e => 0 < val e) (radicands definitions) ->
    Forall (related (s ++ x)) (relations (length s) k definitions).
  Proof.
    induction definitions as [|d rest IH]; intros k D P; [constructor|].
    destruct D as [L [E D]]. apply Forall_app in P as [P Q]. apply Forall_app. split; [|auto].
    destruct d; try constructor. destruct f; try constructor;
      apply Forall_map; (eapply Forall_impl; [|apply (as_polynomial_ok s x)]);
      intros p Hp; cbn [related]; rewrite coord_app_l, E, Hp by exact L; [|reflexivity].
    apply pow2_sqrt, Rlt_le, (Forall_inv P).
  Qed.
End Meaning.
