(** The algebra behind Theorem 1, in any abelian group: a right inverse [Sq] of [Bq] gives one of
    [Bq + Rq] by a series, wherever that series stops. *)

From Coq Require Import Setoid Morphisms.

Record abelian_group {V} (equal : relation V) (zero : V) (plus : V -> V -> V) (minus : V -> V) := {
  equal_equivalence : Equivalence equal;
  plus_proper : Proper (equal ==> equal ==> equal) plus;
  plus_associative : forall a b c, equal (plus (plus a b) c) (plus a (plus b c));
  plus_commutative : forall a b, equal (plus a b) (plus b a);
  plus_zero : forall a, equal (plus a zero) a;
  plus_minus : forall a, equal (plus a (minus a)) zero
}.

Section Neumann.
  Context {V : Type} (equal : relation V) (zero : V) (plus : V -> V -> V) (minus : V -> V).
  Hypothesis G : abelian_group equal zero plus minus.
  Local Infix "==" := equal (at level 70).
  Local Infix "+" := plus.

  Variables Bq Rq Sq : V -> V.

  Definition step (g : V) : V := minus (Rq (Sq g)).

  (** [(- Rq Sq)^n f] *)
  Fixpoint steps (n : nat) (f : V) : V := match n with O => f | S n => steps n (step f) end.

  (** The sum of [(- Rq Sq)^j f] over [j < n]. *)
  Fixpoint series (n : nat) (f : V) : V :=
    match n with O => zero | S n => f + series n (step f) end.

  (** Only the composite with [Sq] has to be additive; it is if [Rq] and [Sq] are. *)
  Theorem series_inverts :
    (forall g, Bq (Sq g) == g) ->
    Rq (Sq zero) == zero ->
    (forall a b, Rq (Sq (a + b)) == Rq (Sq a) + Rq (Sq b)) ->
    forall n f, steps n f == zero -> let u := Sq (series n f) in Bq u + Rq u == f.
  Proof.
    intros inverse at_zero additive n f H.
    destruct G as [? ? assoc comm neutral cancel]. cbv zeta. rewrite inverse.
    revert f H. induction n as [|n IH]; intros f H; simpl in *.
    - now rewrite at_zero, neutral.
    - rewrite additive, (comm (Rq (Sq f))), assoc, <- (assoc (series n _)), (IH _ H).
      unfold step. now rewrite (comm (minus _)), cancel, neutral.
  Qed.

  (** If [Sq] is also a left inverse, then [Bq u] is a fixed point of a nilpotent map. *)
  Theorem kernel_trivial :
    Proper (equal ==> equal) Rq -> Proper (equal ==> equal) Sq -> Sq zero == zero ->
    (forall v, Sq (Bq v) == v) ->
    (forall g, exists n, steps n g == zero) ->
    forall u, Bq u + Rq u == zero -> u == zero.
  Proof.
    intros HR HS at_zero inverse nilpotent u H. destruct G as [? ? assoc comm neutral cancel].
    assert (fixed : forall g, g == Bq u -> step g == Bq u).
    { intros g E. assert (Z : Bq u + Rq (Sq g) == zero) by now rewrite E, inverse.
      unfold step. now rewrite <- (neutral (minus _)), <- Z, comm, assoc, cancel, neutral. }
    assert (always : forall n g, g == Bq u -> steps n g == Bq u) by (induction n; simpl; auto).
    destruct (nilpotent (Bq u)) as [n E]. rewrite always in E by reflexivity.
    now rewrite <- (inverse u), E.
  Qed.
End Neumann.
