(** The soundness theorem in the form that unfolds to an exported statement, which has named
    variables and ordinary functions in the place of lists. *)

From Coq Require Import Reals List.
From VerifiedPoly Require Import Partials Certificate Checker.
Import ListNotations.
Local Open Scope R_scope.

Fixpoint for_all (d : nat) (P : point -> Prop) : Prop :=
  match d with O => P [] | S d => forall t : R, for_all d (fun x => P (t :: x)) end.

Fixpoint each {A} (P : A -> Prop) (l : list A) : Prop :=
  match l with [] => True | [a] => P a | a :: l => P a /\ each P l end.

Fixpoint given {A} (P : A -> Prop) (l : list A) (goal : Prop) : Prop :=
  match l with [] => goal | a :: l => P a -> given P l goal end.

Lemma for_all_intro d : forall P : point -> Prop, (forall x, length x = d -> P x) -> for_all d P.
Proof. induction d; simpl; intros P H; [auto|]. intros t. apply IHd. intros x <-. now apply H. Qed.

Lemma each_intro {A} (P : A -> Prop) l : Forall P l -> each P l.
Proof. induction 1 as [|a [|b l]]; simpl in *; auto. Qed.

Lemma given_intro {A} (P : A -> Prop) l (goal : Prop) : (Forall P l -> goal) -> given P l goal.
Proof. induction l; simpl; auto. Qed.

(** A function of [m] symbols and then [d] coordinates. *)
Definition field (m d : nat) : Type := curried (curried R d) m.

Section Statement.
  Variables (c : certificate) (m d : nat) (us : list (field m d)).

  Definition functions (s : point) : list (point -> R) :=
    map (fun u : field m d => at_point d (at_point m u s)) us.

  Definition statement : Prop :=
    for_all m (fun s =>
      given (fun e => value [] s e [] <> 0) (denominators c)
        (each (fun u : field m d => has_all_partials d (at_point m u s)) us /\
         for_all d (fun x =>
           each (fun e => value (functions s) s (fst e) x = value (functions s) s (snd e) x)
             (equations c)))).

  Definition fields_at (s x : point) : list R := map (fun f => f x) (functions s).
  Definition solution_at (s x : point) : list R := map (fun e => value [] s e x) (solution c).

  Lemma fields_are_solution s : fields_at = solution_at -> is_solution c s (functions s).
  Proof.
    intros E. assert (H : forall x, fields_at s x = solution_at s x) by now rewrite E.
    unfold fields_at, solution_at, is_solution in *. clear E. revert H. generalize (solution c).
    induction (functions s) as [|f fs IH]; intros [|e es] H; try discriminate (H []); constructor.
    - intros x. now injection (H x).
    - apply IH. intros x. now injection (H x).
  Qed.

  Theorem statement_sound :
    symbol_count c = m -> fields_at = solution_at -> check c = true -> statement.
  Proof.
    intros Hm E H. apply for_all_intro. intros s L. apply given_intro. intros Hd.
    destruct (check_sound c s (functions s) H) as [Hex Heq].
    - split; [congruence|exact Hd].
    - apply fields_are_solution, E.
    - split.
      + apply each_intro. unfold functions in Hex. now rewrite Forall_map in Hex.
      + apply for_all_intro. intros x _. apply each_intro, Heq.
  Qed.
End Statement.

(** Unfolding these first keeps the kernel from unfolding numerals and derivatives. *)
Strategy expand [statement for_all each given functions fields_at solution_at value partial].
