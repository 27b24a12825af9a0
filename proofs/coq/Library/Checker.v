(** The executable checker, and the proof that it accepts only true claims. *)

From Coq Require Import QArith Reals List Lra.
From VerifiedPoly Require Import Partials Polynomial Quotient Certificate.
Import ListNotations.
Local Open Scope R_scope.

Local Notation "'do' a <- e ; rest" := (match e with Some a => rest | None => None end)
  (at level 200, a name, right associativity).

Fixpoint traverse {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with
  | [] => Some []
  | a :: l => do b <- f a; do bs <- traverse f l; Some (b :: bs)
  end.

Section Expand.
  Variables (symbols : nat) (ds : list poly) (us : list quotient).

  (** The generators of the result are the symbols and then the coordinates. *)
  Fixpoint expand (e : expr) : option quotient :=
    match e with
    | Integer z => Some (whole (constant (inject_Z z)))
    | Symbol i => if i <? symbols then Some (whole (generator i)) else None
    | Coordinate i => Some (whole (generator (symbols + i)))
    | Unknown j => nth_error us j
    | Minus a => do p <- expand a; Some (qopp p)
    | Sum a b => do p <- expand a; do q <- expand b; Some (qadd ds p q)
    | Difference a b => do p <- expand a; do q <- expand b; Some (qadd ds p (qopp q))
    | Product a b => do p <- expand a; do q <- expand b; Some (qmul p q)
    | Ratio a b => do p <- expand a; do q <- expand b; do r <- qinv ds q; Some (qmul p r)
    | Power a n => do p <- expand a; Some (qpower p n)
    | Partial i n a => do p <- expand a; Some (qdiff (symbols + i) n p)
    end.

  Definition check_equation (e : expr * expr) : bool :=
    match expand (Difference (fst e) (snd e)) with
    | Some residual => is_zero (numerator residual)
    | None => false
    end.
End Expand.

Definition expand_denominator (symbols : nat) (e : expr) : option poly :=
  match expand symbols [] [] e with
  | Some (Over p []) => if within symbols p then Some p else None
  | _ => None
  end.

Definition check (c : certificate) : bool :=
  let symbols := symbol_count c in
  match traverse (expand_denominator symbols) (denominators c) with
  | Some ds =>
      match traverse (expand symbols ds []) (solution c) with
      | Some us => forallb (check_equation symbols ds us) (equations c)
      | None => false
      end
  | None => false
  end.

Local Ltac results :=
  repeat match goal with
  | H : Some _ = Some _ |- _ => injection H as <-
  | H : match ?e with Some _ => _ | None => None end = Some _ |- _ =>
      destruct e eqn:?; [|discriminate H]
  end.

Lemma expand_ok s ds fs us :
  Forall (admissible s) ds -> Forall2 (represents s ds) fs us ->
  forall e a, expand (length s) ds us e = Some a -> represents s ds (value fs s e) a.
Proof.
  intros Hds Hus. induction e; intros r H; cbn [expand value] in *; results.
  - apply whole_ok. intros x. now rewrite constant_ok, Q2R_Z.
  - destruct (Nat.ltb_spec i (length s)); [results|discriminate].
    apply whole_ok. intros x. now rewrite generator_ok, coord_app_l.
  - apply whole_ok. intros x. now rewrite generator_ok, coord_app_r.
  - revert j H. induction Hus; intros [|j] E; try discriminate; simpl in *; results; auto.
  - apply qopp_ok; auto.
  - apply qadd_ok; auto.
  - apply (qadd_ok _ _ Hds _ (fun x => - value fs s e2 x)); [|apply qopp_ok]; auto.
  - apply qmul_ok; auto.
  - apply (qmul_ok _ _ _ (fun x => / value fs s e2 x)); [|eapply qinv_ok]; eauto.
  - apply qpower_ok; auto.
  - apply qdiff_ok; auto.
Qed.

Lemma denominators_ok s es :
  Forall (fun e => value [] s e [] <> 0) es ->
  forall ds, traverse (expand_denominator (length s)) es = Some ds -> Forall (admissible s) ds.
Proof.
  induction 1 as [|e es He _ IH]; intros ds H; simpl in H; [now results|].
  destruct (expand_denominator _ e) as [d|] eqn:Hd; [results|discriminate].
  constructor; [|auto]. unfold expand_denominator in Hd.
  destruct (expand _ _ _ e) as [[p [|]]|] eqn:E; try discriminate.
  destruct (within _ p) eqn:W; [results|discriminate]. split; [exact W|].
  apply (expand_ok s [] []) in E; [|constructor..].
  now rewrite (whole_value _ _ _ _ E), app_nil_r in He.
Qed.

Lemma solution_ok s ds fs es :
  Forall (admissible s) ds -> Forall2 (fun f e => forall x, f x = value [] s e x) fs es ->
  forall us, traverse (expand (length s) ds []) es = Some us -> Forall2 (represents s ds) fs us.
Proof.
  intros Hds. induction 1 as [|f e fs es Hf _ IH]; intros us H; simpl in H; [now results|].
  destruct (expand _ _ _ e) as [u|] eqn:E; [results|discriminate]. constructor; [|auto].
  destruct (expand_ok s ds [] [] Hds (Forall2_nil _) _ _ E) as [N Hu].
  split; [exact N|]. intros x. rewrite Hf. apply Hu.
Qed.

Theorem check_sound c s fs :
  check c = true -> defined_at c s -> is_solution c s fs ->
  Forall partials_exist fs /\ forall x, equations_hold c s fs x.
Proof.
  unfold check. intros H [L Hd] Hf. rewrite <- L in H.
  destruct (traverse _ (denominators c)) as [ds|] eqn:Hds; [|discriminate].
  destruct (traverse _ (solution c)) as [us|] eqn:Hus; [|discriminate].
  apply (denominators_ok _ _ Hd) in Hds. apply (solution_ok _ _ _ _ Hds Hf) in Hus. split.
  - clear - Hus. induction Hus; constructor; eauto using represents_partials_exist.
  - intros x. apply Forall_forall. intros e He.
    apply (proj1 (forallb_forall _ _) H) in He. unfold check_equation in He.
    destruct (expand _ _ _ _) as [r|] eqn:E; [|discriminate].
    apply Rminus_diag_uniq. exact (represents_zero _ _ _ _ (expand_ok _ _ _ _ Hds Hus _ _ E) He x).
Qed.
