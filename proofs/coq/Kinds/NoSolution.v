(** Kind [no-solution]: no polynomials with real coefficients satisfy B u = f.

    The checker applies the multiplier w to the equations. If the unknowns cancel and what is left
    is not zero, some derivative of it is not zero at the origin, which is a contradiction. *)

From Coq Require Export Reals.
From Coq Require Import QArith Qreals List Bool Lra Lia.
From Coquelicot Require Import Hierarchy Derive.
From VerifiedPoly Require Import Exact.
From VerifiedPoly Require Export Partials RealPolynomial.
From VerifiedPoly Require Import Polynomial Differentiation Quotient Certificate Checker Statement.
Export ListNotations.
Local Open Scope R_scope.

Local Notation "'do' a <- e ; rest" := (match e with Some a => rest | None => None end)
  (at level 200, a name, right associativity).

(** * The checker *)

(** A term of a multiplier. *)
Record step := Term { factor : Z; orders : list nat }.
Definition multipliers := list (list (list step)).

(** A row of operators is one polynomial: the monomial [j :: m] is the derivative of unknown [j]
    whose orders are [m]. An equation is a row and its right side. *)
Definition equation := (poly * poly)%type.

Definition derive_row (i : nat) : poly -> poly :=
  map (fun t : term => (hd O (fst t) :: mono_mul (mono_unit i) (tl (fst t)), snd t)).

Definition rational (e : expr) : option Q :=
  match e with
  | Integer z => Some (inject_Z z)
  | Ratio (Integer p) (Integer (Zpos q)) => Some (p # q)
  | _ => None
  end.

Fixpoint row (e : expr) : option poly :=
  match e with
  | Integer Z0 => Some []
  | Unknown j => Some [([j], 1%Q)]
  | Minus a => do p <- row a; Some (opp p)
  | Sum a b => do p <- row a; do q <- row b; Some (add p q)
  | Difference a b => do p <- row a; do q <- row b; Some (add p (opp q))
  | Product a b => do c <- rational a; do p <- row b; Some (scale c p)
  | Partial i n a => do p <- row a; Some (Nat.iter n (derive_row i) p)
  | _ => None
  end.

Definition read_equation (e : expr * expr) : option equation :=
  do B <- row (fst e);
  match expand 0 [] [] (snd e) with Some (Over f []) => Some (B, f) | _ => None end.

Section Check.
  Variable d : nat.

  (** Orders for coordinates beyond the dimension are ignored. *)
  Fixpoint differentiate (i : nat) (m : monomial) (e : equation) : equation :=
    match m with
    | n :: m =>
        if i <? d
        then Nat.iter n (fun e => (derive_row i (fst e), diff i (snd e))) (differentiate (S i) m e)
        else e
    | [] => e
    end.

  Definition add_term (e : equation) (t : step) (sum : equation) : equation :=
    let (c, e) := (inject_Z (factor t), differentiate 0 (orders t) e) in
    (add (scale c (fst e)) (fst sum), add (scale c (snd e)) (snd sum)).

  Fixpoint multiply (w : list (list step)) (es : list equation) : equation :=
    match w, es with
    | terms :: w, e :: es => fold_right (add_term e) (multiply w es) terms
    | _, _ => ([], [])
    end.

  Fixpoint at_origin (p : poly) : Q :=
    match p with
    | [] => 0
    | (m, c) :: p => if forallb (Nat.eqb 0) m then Qadd c (at_origin p) else at_origin p
    end.

  Definition absurd (e : equation) : bool :=
    match find (fun t : term => negb (Qeq_bool (snd t) 0)) (snd e) with
    | Some (m, _) =>
        let e := differentiate 0 m e in is_zero (fst e) && negb (Qeq_bool (at_origin (snd e)) 0)
    | None => false
    end.

  (** One of the multipliers must do: a complex one has a real and an imaginary part. *)
  Definition check (es : list (expr * expr)) (ws : multipliers) : bool :=
    match traverse read_equation es with
    | Some es => existsb (fun w => absurd (multiply w es)) ws
    | None => false
    end.
End Check.

(** * Soundness *)

Lemma rational_ok us e c x : rational e = Some c -> value us [] e x = Q2R c.
Proof.
  destruct e; try discriminate; [intros [= <-]; now rewrite Q2R_Z|].
  destruct e1, e2; try discriminate. destruct z0; now intros [= <-].
Qed.

Lemma mono_origin m : forall d, mono m (repeat 0 d) = if forallb (Nat.eqb 0) m then 1 else 0.
Proof.
  induction m as [|e m IH]; intros d; [reflexivity|]. cbn [mono].
  replace (hd 0 (repeat 0 d)) with 0 by now destruct d.
  replace (tl (repeat 0 d)) with (repeat 0 (pred d)) by now destruct d.
  rewrite IH. destruct e; simpl; ring.
Qed.

Lemma at_origin_ok d p : eval p (repeat 0 d) = Q2R (at_origin p).
Proof.
  induction p as [|[m c] p IH]; cbn [eval at_origin]; [lra|].
  rewrite mono_origin, IH. destruct (forallb _ m); rewrite ?Q2R_add; ring.
Qed.

Lemma update_inside t x : forall i, (i < length x)%nat ->
  length (update i t x) = length x /\ update i (coord i x) x = x.
Proof.
  induction x as [|a x IH]; intros [|i] H; simpl in *; try lia; [easy|].
  destruct (IH i) as [-> ->]; [lia|easy].
Qed.

Section Soundness.
  Variables (d : nat) (polynomials : list (list (R * monomial))).

  Definition derivative (m : monomial) : point -> R := jet (nth (hd O m) polynomials []) (tl m).

  Fixpoint left_side (B : poly) (x : point) : R :=
    match B with [] => 0 | (m, c) :: B => Q2R c * derivative m x + left_side B x end.

  Lemma derivative_compare a b x : mono_compare a b = Eq -> derivative a x = derivative b x.
  Proof.
    unfold derivative. destruct a as [|i a], b as [|j b]; cbn [mono_compare hd tl]; trivial.
    - destruct j; [|discriminate]. apply (jet_compare _ [] b).
    - destruct i; [|discriminate]. intros H. apply jet_compare. now destruct a.
    - destruct (Nat.compare_spec i j) as [->| |]; try discriminate. apply jet_compare.
  Qed.

  Lemma left_add p x : forall q, left_side (add p q) x = left_side p x + left_side q x.
  Proof.
    induction p as [|[a c] p IHp]; [intros; simpl; ring|].
    induction q as [|[b e] q IHq]; simpl in *; [ring|].
    destruct (mono_compare a b) eqn:E; simpl.
    - rewrite IHp, Q2R_add, (derivative_compare _ _ x E). ring.
    - rewrite IHp. simpl. ring.
    - rewrite IHq. ring.
  Qed.

  Lemma left_scale c p x : left_side (scale c p) x = Q2R c * left_side p x.
  Proof. induction p as [|[m e] p IH]; simpl; rewrite ?IH, ?Q2R_mult; ring. Qed.

  Lemma left_zero p x : is_zero p = true -> left_side p x = 0.
  Proof.
    induction p as [|[m c] p IH]; simpl; [reflexivity|].
    intros [Hc Hp]%andb_prop. apply Qeq_bool_eq, Qeq_eqR in Hc. rewrite Hc, (IH Hp). lra.
  Qed.

  Lemma left_is_derive B i x (t : R) :
    is_derive (fun t : R => left_side B (update i t x)) t
      (left_side (derive_row i B) (update i t x)).
  Proof.
    induction B as [|[m c] B IH]; [exact (is_derive_const 0 t)|].
    exact (is_derive_plus _ _ _ _ _ (is_derive_scal _ _ _ _ (jet_is_derive _ _ i x t)) IH).
  Qed.

  Lemma left_update_same B i x : left_side B (update i (coord i x) x) = left_side B x.
  Proof.
    induction B as [|[m c] B IH]; simpl; [reflexivity|]. rewrite IH. do 2 f_equal.
    unfold derivative. induction (nth _ _ _) as [|[a b] terms J]; cbn [jet]; [reflexivity|].
    now rewrite J, eval_update_same.
  Qed.

  Lemma row_ok us :
    Forall2 (fun u terms => forall x, u x = sum_of_terms terms x) us polynomials ->
    forall e B, row e = Some B -> forall x, value us [] e x = left_side B x.
  Proof.
    intros U. induction e; intros B H x; cbn [row value] in *; try discriminate;
      repeat match type of H with
      | match ?r with Some _ => _ | None => None end = _ => destruct r eqn:?; [|discriminate]
      end; try injection H as <-; unfold opp; rewrite ?left_add, ?left_scale, ?Q2R_Z;
      rewrite ?(IHe _ eq_refl), ?(IHe1 _ eq_refl), ?(IHe2 _ eq_refl); try ring.
    - destruct z; now inversion H.
    - cbn [left_side]. unfold derivative. cbn [hd tl]. rewrite jet_start.
      enough (E : nth j us (fun _ => 0) x = sum_of_terms (nth j polynomials []) x) by lra.
      revert j. induction U; intros [|j]; simpl; auto.
    - now erewrite rational_ok by eassumption.
    - unfold partial. rewrite <- (left_update_same _ i). generalize (coord i x).
      induction n; intros t; [now apply IHe|]. simpl. rewrite (Derive_ext _ _ _ IHn).
      apply is_derive_unique, left_is_derive.
  Qed.

  Definition holds (e : equation) : Prop :=
    forall x, length x = d -> left_side (fst e) x = eval (snd e) x.

  Lemma derive_holds i e : (i < d)%nat -> holds e -> holds (derive_row i (fst e), diff i (snd e)).
  Proof.
    intros L H x E. rewrite <- E in L. rewrite <- (proj2 (update_inside 0 x i L)). cbn [fst snd].
    rewrite <- (is_derive_unique _ _ _ (left_is_derive _ i x _)).
    rewrite <- (is_derive_unique _ _ _ (diff_is_derive _ i x _)).
    apply Derive_ext. intros t. apply H. now rewrite (proj1 (update_inside t x i L)).
  Qed.

  Lemma differentiate_holds e m : holds e -> forall i, holds (differentiate d i m e).
  Proof.
    intros H. induction m as [|n m IH]; intros i; [exact H|]. cbn [differentiate].
    destruct (Nat.ltb_spec i d); [|exact H]. induction n; [apply IH|now apply derive_holds].
  Qed.

  Lemma multiply_holds es : Forall holds es -> forall w, holds (multiply d w es).
  Proof.
    induction 1 as [|e es H _ IH]; intros [|terms w]; try now intros x _.
    cbn [multiply]. induction terms as [|t terms S]; [apply IH|]. intros x L.
    cbn [fold_right]. unfold add_term at 1 3. cbn [fst snd].
    now rewrite left_add, left_scale, add_ok, scale_ok, (S x L), (differentiate_holds _ _ H _ x L).
  Qed.

  Lemma absurd_ok e : absurd d e = true -> ~ holds e.
  Proof.
    unfold absurd. destruct (find _ _) as [[m c]|]; [|discriminate].
    intros [Z N%negb_true_iff%Qeq_bool_neq%Q2R_nonzero]%andb_prop H. apply N.
    rewrite <- (at_origin_ok d), <- (differentiate_holds _ _ H _ _ (repeat_length _ _)).
    now apply left_zero.
  Qed.
End Soundness.

Theorem check_sound d es ws us :
  check d es ws = true ->
  Forall (fun u => exists terms, forall x, u x = sum_of_terms terms x) us ->
  ~ forall x, length x = d -> Forall (fun e => value us [] (fst e) x = value [] [] (snd e) x) es.
Proof.
  intros C P H.
  assert (exists ps, Forall2 (fun u p => forall x, u x = sum_of_terms p x) us ps) as [ps U].
  { clear - P. induction P as [|u us [p E] _ [ps F]]; [exists []|exists (p :: ps)]; auto. }
  unfold check in C. destruct (traverse _ es) as [rows|] eqn:T; [|discriminate].
  apply existsb_exists in C as [w [_ C]]. apply (absurd_ok d ps _ C), multiply_holds. clear C.
  revert rows T. induction es as [|e es IH]; intros rows T; simpl in T; [now injection T as <-|].
  destruct (read_equation e) as [r|] eqn:E; [|discriminate].
  destruct (traverse _ es); [injection T as <-|discriminate]. constructor.
  - unfold read_equation in E. destruct (row (fst e)) as [B|] eqn:HB; [|discriminate].
    destruct (expand _ _ _ _) as [[f [|]]|] eqn:F; try discriminate. injection E as <-.
    intros x L. cbn [fst snd]. rewrite <- (row_ok _ _ U _ _ HB), (Forall_inv (H x L)).
    apply (expand_ok [] [] []) in F; [|constructor..]. exact (whole_value _ _ _ _ F x).
  - apply IH; [|reflexivity]. intros x L. exact (Forall_inv_tail (H x L)).
Qed.

(** * The same, in the shape of an export *)

Lemma for_all_elim x : forall P : point -> Prop, for_all (length x) P -> P x.
Proof. induction x as [|t x IH]; intros P H; [exact H|exact (IH _ (H t))]. Qed.

Lemma each_elim {A} (P : A -> Prop) l : each P l -> Forall P l.
Proof. induction l as [|a [|b l] IH]; simpl in *; intuition. Qed.

Definition statement (d : nat) (es : list (expr * expr)) (us : list (curried R d)) : Prop :=
  given (is_polynomial d) us
    (~ for_all d (fun x =>
         each (fun e => value (map (at_point d) us) [] (fst e) x = value [] [] (snd e) x) es)).

Theorem statement_sound d es ws us : check d es ws = true -> statement d es us.
Proof.
  intros C. apply given_intro. intros P H.
  apply (check_sound _ _ _ (map (at_point d) us) C); [now apply Forall_map|].
  intros x <-. exact (each_elim _ _ (for_all_elim x _ H)).
Qed.

Strategy expand [statement].

(** * The tactic, which is not trusted *)

From Ltac2 Require Import Ltac2.
Import Constr.Unsafe.

(** The functions that are assumed to be polynomials, and the goal after those hypotheses. *)
Ltac2 rec unknowns (t : constr) :=
  match kind t with
  | Prod binder body =>
      let (others, rest) := unknowns body in
      (List.nth (arguments_of 'is_polynomial (Constr.Binder.type binder)) 1 :: others, rest)
  | _ => ([], t)
  end.

Ltac2 check_no_solution (ws : constr) :=
  let (us, goal) := unknowns (Control.goal ()) in
  let (d, goal) := strip_reals (List.hd (arguments_of 'not goal)) in
  let leaves := bind 'Coordinate d [] in
  let read := reader us (List.rev leaves) leaves in
  let read_equation e := node '(@pair expr expr) (List.map read (sides e)) in
  let es := to_list '(prod expr expr) (List.map read_equation (conjuncts goal)) in
  let d := to_nat d in
  let checked := node 'check [d; es; ws] in
  if Constr.equal (Std.eval_vm None checked) 'true then
    let us := to_list (node 'curried ['R; d]) us in
    Std.exact_no_check (node 'statement_sound [d; es; ws; us; true_by_vm checked])
  else refuse "The checker rejects the certificate".

Ltac check_no_solution ws :=
  repeat lazymatch goal with |- forall _ : R -> _, _ => intro end;
  let run := ltac2:(w |- check_no_solution (Option.get (Ltac1.to_constr w))) in
  run ws.
