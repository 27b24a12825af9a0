(** Kind [bound], for a polynomial on a box. A coefficient that is known only within a ball is one
    more variable, whose side of the box is that ball. *)

From Coq Require Export Reals List.
From Coq Require Import Lia Lra Psatz.
From VerifiedPoly Require Export Dense Witness.
From VerifiedPoly Require Import Horner Chebyshev Quoting.
Export ListNotations.
Local Open Scope R_scope.

Fixpoint on_box (sides : list (formula * formula)) (claim : list R -> Prop) : Prop :=
  match sides with
  | [] => claim []
  | (low, high) :: rest =>
      forall t : R, meaning low [] <= t <= meaning high [] -> on_box rest (fun x => claim (t :: x))
  end.

(** The box's coordinates, as polynomials on the cube. *)
Fixpoint coordinates (k : nat) (sides : list (formula * formula)) : list dense :=
  match sides with
  | [] => []
  | (low, high) :: rest =>
      let centre := put [] (Mul (Frac 1 2) (Add low high)) in
      (centre + (put [] high - centre) * generator k)%dense :: coordinates (S k) rest
  end.

Lemma on_box_from_cube sides : forall k (claim : list R -> Prop) s, in_cube s ->
  (forall z, in_cube z -> (forall j, (j < k)%nat -> z j = s j) ->
     claim (map (fun p => worth p z) (coordinates k sides))) ->
  on_box sides claim.
Proof.
  induction sides as [|(low, high) rest IH]; intros k claim s S C; [now apply (C s)|].
  intros t T. set (a := meaning low []) in *. set (b := meaning high []) in *.
  assert (exists r, -1 <= r <= 1 /\ t = (a + b) / 2 + (b - a) / 2 * r) as (r & Rr & E).
  { destruct (Req_dec a b); [exists 0; lra|]. exists ((2 * t - a - b) / (b - a)).
    assert ((2 * t - a - b) / (b - a) * (b - a) = 2 * t - a - b) by (field; lra). nra. }
  apply (IH (Datatypes.S k) _ (set s k r)); [now apply in_cube_set|]. intros z Z Same.
  assert (K : z k = r) by (rewrite Same by lia; unfold set; now rewrite Nat.eqb_refl).
  specialize (C z Z). cbn [coordinates map] in C. autorewrite with worth in C.
  cbn [map meaning] in C. fold a b in C. rewrite K in C.
  replace t with (1 / 2 * (a + b) + (b - 1 / 2 * (a + b)) * r) by lra. apply C.
  intros j J. rewrite Same by lia. unfold set. destruct (Nat.eqb_spec j k); [lia|reflexivity].
Qed.

Definition check_bound sides (lower p upper : formula) (w : witness * witness) : bool :=
  encloses w (whole 0) (put [] lower) (put (coordinates 0 sides) p) (put [] upper).

Theorem check_bound_sound sides lower p upper w :
  check_bound sides lower p upper w = true ->
  on_box sides (fun x => meaning lower [] <= meaning p x <= meaning upper []).
Proof.
  intros T. apply (on_box_from_cube sides 0 _ (fun _ => 0)); [intros j; lra|]. intros z Z _.
  apply (encloses_ok _ _ _ _ _ z) in T; [|assumption|rewrite whole_ok; lra].
  now rewrite !put_ok in T.
Qed.

Ltac head_of t := lazymatch t with ?f _ => head_of f | _ => t end.

(** Passes the sides and the last inequalities of a statement to [next]. *)
Ltac read_box statement next :=
  lazymatch statement with
  | forall t : R, ?low <= t <= ?high -> @?rest t =>
      let low := formula_of low in
      let high := formula_of high in
      let rest := eval cbv beta in (rest 0) in
      read_box rest ltac:(fun sides => next ((low, high) :: sides))
  | _ => next (@nil (formula * formula)) statement
  end.

Ltac prove_bound w :=
  lazymatch goal with |- ?statement =>
    read_box statement ltac:(fun sides last =>
      lazymatch last with ?lower <= ?applied <= ?upper =>
        let p := head_of applied in
        let p := eval red in p in
        let p := formula_of p in
        let lower := formula_of lower in
        let upper := formula_of upper in
        conclude (check_bound sides lower p upper w) (check_bound_sound sides lower p upper w)
      end)
  end.
