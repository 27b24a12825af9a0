(** Sparse polynomials with rational coefficients, and their values at real points.

    The operations keep terms sorted so that like terms meet. No proof relies on the order: a
    polynomial out of order could only make the checker refuse a true claim. *)

From Coq Require Import QArith Reals Qreals List Lra Lia.
From VerifiedPoly Require Import Partials.
Import ListNotations.
Local Open Scope R_scope.

(** * Coefficients *)

(** [Qplus] multiplies the denominators and [Qred] is slow. The denominators of a solution share
    most of their factors, which makes this gcd quick and both cofactors small. *)
Definition Qadd (a b : Q) : Q :=
  let '(_, (u, v)) := Pos.ggcd (Qden a) (Qden b) in
  (Zpos v * Qnum a + Zpos u * Qnum b) # (v * Qden a).

Lemma Q2R_add a b : Q2R (Qadd a b) = Q2R a + Q2R b.
Proof.
  rewrite <- Q2R_plus. apply Qeq_eqR. unfold Qadd, Qeq, Qplus.
  pose proof (Pos.ggcd_correct_divisors (Qden a) (Qden b)) as H.
  destruct (Pos.ggcd _ _) as [g [u v]], H as [-> ->].
  cbn [Qnum Qden]. rewrite !Pos2Z.inj_mul. ring.
Qed.

Lemma Q2R_Z z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. field. Qed.

Lemma Q2R_nonzero c : ~ c == 0 -> Q2R c <> 0.
Proof. intros H E. apply H, eqR_Qeq. rewrite E. symmetry. apply (Q2R_Z 0). Qed.

(** * Monomials: lists of exponents, with zeros implied at the end *)

Definition monomial := list nat.

Fixpoint mono (m : monomial) (x : point) : R :=
  match m with [] => 1 | e :: m => hd 0 x ^ e * mono m (tl x) end.

Fixpoint mono_mul (a b : monomial) : monomial :=
  match a, b with
  | [], _ => b
  | _, [] => a
  | e :: a, f :: b => (e + f)%nat :: mono_mul a b
  end.

Definition mono_unit (i : nat) : monomial := repeat O i ++ [1%nat].

Fixpoint mono_compare (a b : monomial) : comparison :=
  match a, b with
  | [], _ => if forallb (Nat.eqb 0) b then Eq else Lt
  | _, [] => if forallb (Nat.eqb 0) a then Eq else Gt
  | e :: a, f :: b => match Nat.compare e f with Eq => mono_compare a b | c => c end
  end.

Lemma mono_mul_ok a : forall b x, mono (mono_mul a b) x = mono a x * mono b x.
Proof. induction a; intros [|f b] x; simpl; rewrite ?IHa, ?pow_add; ring. Qed.

Lemma mono_unit_ok i : forall x, mono (mono_unit i) x = coord i x.
Proof. unfold mono_unit. induction i; intros x; simpl; rewrite ?IHi; ring. Qed.

Lemma mono_zeros m : forallb (Nat.eqb 0) m = true -> forall x, mono m x = 1.
Proof.
  induction m as [|[|e] m IH]; intros H x; [reflexivity| |discriminate].
  simpl. rewrite (IH H). ring.
Qed.

Lemma mono_compare_ok a : forall b x, mono_compare a b = Eq -> mono a x = mono b x.
Proof.
  induction a as [|e a IH]; intros b x; [|destruct b as [|f b]]; cbn [mono_compare].
  - destruct (forallb _ _) eqn:E; [|discriminate]. now rewrite (mono_zeros _ E).
  - destruct (forallb _ _) eqn:E; [|discriminate]. now rewrite (mono_zeros _ E).
  - destruct (Nat.compare_spec e f) as [->| |]; try discriminate.
    intros H. simpl. now rewrite (IH _ _ H).
Qed.

(** * Polynomials *)

Definition term := (monomial * Q)%type.
Definition poly := list term.

Fixpoint eval (p : poly) (x : point) : R :=
  match p with [] => 0 | (m, c) :: p => Q2R c * mono m x + eval p x end.

Definition constant (c : Q) : poly := [([], c)].
Definition generator (i : nat) : poly := [(mono_unit i, 1%Q)].

Fixpoint add (p : poly) : poly -> poly :=
  match p with
  | [] => fun q => q
  | (a, c) :: p' =>
      fix merge (q : poly) : poly :=
        match q with
        | [] => p
        | (b, d) :: q' =>
            match mono_compare a b with
            | Eq => (a, Qadd c d) :: add p' q'
            | Lt => (a, c) :: add p' q
            | Gt => (b, d) :: merge q'
            end
        end
  end.

Definition scale (c : Q) : poly -> poly := map (fun t : term => (fst t, (c * snd t)%Q)).
Definition shift (m : monomial) : poly -> poly := map (fun t : term => (mono_mul m (fst t), snd t)).
Definition opp : poly -> poly := scale (inject_Z (-1)).

Fixpoint mul (p q : poly) : poly :=
  match p with [] => [] | (m, c) :: p => add (scale c (shift m q)) (mul p q) end.

Fixpoint power (p : poly) (n : nat) : poly :=
  match n with O => constant 1 | S n => mul p (power p n) end.

Definition is_zero (p : poly) : bool := forallb (fun t : term => Qeq_bool (snd t) 0) p.

(** Only the first [n] generators occur in [p]. *)
Definition within (n : nat) (p : poly) : bool := forallb (fun t : term => length (fst t) <=? n) p.

Lemma constant_ok c x : eval (constant c) x = Q2R c.
Proof. simpl. ring. Qed.

Lemma generator_ok i x : eval (generator i) x = coord i x.
Proof. simpl. rewrite mono_unit_ok. lra. Qed.

Lemma app_ok p q x : eval (p ++ q) x = eval p x + eval q x.
Proof. induction p as [|[m c] p IH]; simpl; rewrite ?IH; ring. Qed.

Lemma add_ok p x : forall q, eval (add p q) x = eval p x + eval q x.
Proof.
  induction p as [|[a c] p IHp]; [intros; simpl; ring|].
  induction q as [|[b d] q IHq]; simpl in *; [ring|].
  destruct (mono_compare a b) eqn:E; simpl.
  - rewrite IHp, Q2R_add, (mono_compare_ok _ _ x E). ring.
  - rewrite IHp. simpl. ring.
  - rewrite IHq. ring.
Qed.

Lemma scale_ok c p x : eval (scale c p) x = Q2R c * eval p x.
Proof. induction p as [|[m d] p IH]; simpl; rewrite ?IH, ?Q2R_mult; ring. Qed.

Lemma shift_ok m p x : eval (shift m p) x = mono m x * eval p x.
Proof. induction p as [|[a d] p IH]; simpl; rewrite ?IH, ?mono_mul_ok; ring. Qed.

Lemma opp_ok p x : eval (opp p) x = - eval p x.
Proof. unfold opp. rewrite scale_ok, Q2R_Z. ring. Qed.

Lemma mul_ok p q x : eval (mul p q) x = eval p x * eval q x.
Proof. induction p as [|[m c] p IH]; simpl; rewrite ?add_ok, ?scale_ok, ?shift_ok, ?IH; ring. Qed.

Lemma power_ok p n x : eval (power p n) x = eval p x ^ n.
Proof. induction n; [simpl; lra|]. cbn [power pow]. now rewrite mul_ok, IHn. Qed.

Lemma is_zero_ok p x : is_zero p = true -> eval p x = 0.
Proof.
  induction p as [|[m c] p IH]; simpl; [reflexivity|].
  intros [Hc Hp]%andb_prop. apply Qeq_bool_eq, Qeq_eqR in Hc. rewrite Hc, (IH Hp). lra.
Qed.

Lemma within_ok s x p : within (length s) p = true -> eval p (s ++ x) = eval p s.
Proof.
  induction p as [|[m c] p IH]; simpl; [reflexivity|].
  intros [Hm%Nat.leb_le Hp]%andb_prop. rewrite (IH Hp). do 2 f_equal. clear - Hm.
  revert s Hm. induction m; intros [|t s] Hm; simpl in *; try reflexivity; [lia|].
  rewrite IHm by lia. reflexivity.
Qed.
