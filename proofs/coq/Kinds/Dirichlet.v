(** Kind [dirichlet]: Δu = f everywhere, and u = g wherever q = 0.

    An export first proves Δu = f and u − g = q·h with the checker of kind [exact]. *)

From VerifiedPoly Require Export Exact.
Local Open Scope R_scope.

Lemma equal_on_zeros (u g q h : R) : u - g = q * h -> q = 0 -> u = g.
Proof. intros H ->. apply Rminus_diag_uniq. now rewrite H, Rmult_0_l. Qed.

(** Proves the goal from one conjunct of [H]. Formulas are compared as they are written, because
    a failed comparison up to unfolding can take very long. *)
Ltac from_conjunct H :=
  lazymatch type of H with
  | _ /\ _ => first [from_conjunct (proj1 H) | from_conjunct (proj2 H)]
  | ?claim =>
      match goal with
      | |- ?goal => constr_eq goal claim; exact H
      | zero : ?q = 0 |- ?u = ?g =>
          lazymatch claim with ?a - ?b = ?c * ?h =>
            constr_eq a u; constr_eq b g; constr_eq c q; exact (equal_on_zeros u g q h H zero)
          end
      end
  end.

Ltac from_conjuncts H :=
  lazymatch goal with
  | |- _ /\ _ => split; from_conjuncts H
  | |- forall _ : R, _ => let x := fresh in intros x; from_conjuncts (H x)
  | |- _ -> _ => intro; from_conjuncts H
  | _ => first [from_conjunct H | fail 1 "The checker rejects the certificate"]
  end.

Ltac from_factored H := split; [from_conjuncts (proj1 H) | from_conjuncts (proj2 H)].
