(** Kind [comparison], for Poisson's equation with polynomial data on a rectangle or an ellipse.
    Every solution is near the approximation. That a solution exists is not proved. *)

From Coq Require Export Reals List.
From Coq Require Import Bool Lra Psatz.
From Coquelicot Require Import Hierarchy Continuity Derive.
From VerifiedPoly Require Export Dense Witness Plane.
From VerifiedPoly Require Import Horner Chebyshev Quoting MaximumPrinciple Scaled.
Export ListNotations.
Local Open Scope R_scope.

Notation number f := (meaning f []).
Notation constant f := (put [] f).

(** ** What a statement says *)

Inductive shape :=
| Rectangle (x0 x1 y0 y1 : formula) (at_x0 at_x1 at_y0 at_y1 : formula)
| Ellipse (quadric on_edge : formula).

Record value := Value { point_x : formula; point_y : formula; lower : formula; upper : formula }.

(** [operator] is a formula in u_xx and u_yy, [polynomial] in the scaled coordinates, and [source],
    the quadric and the boundary values in x and y. The others are numbers. *)
Record problem := Problem {
  form : shape;
  operator : formula;
  source : formula;
  polynomial : formula;
  cx : formula; hx : formula; cy : formula; hy : formula;
  error : formula;
  values : list value }.

Definition domain_of (s : shape) (x y : R) : Prop :=
  match s with
  | Rectangle x0 x1 y0 y1 _ _ _ _ => number x0 <= x <= number x1 /\ number y0 <= y <= number y1
  | Ellipse e _ => meaning e [x; y] <= 0
  end.

Definition inside_of (s : shape) (x y : R) : Prop :=
  match s with
  | Rectangle x0 x1 y0 y1 _ _ _ _ => number x0 < x < number x1 /\ number y0 < y < number y1
  | Ellipse e _ => meaning e [x; y] < 0
  end.

Definition boundary_conditions (s : shape) (u : R -> R -> R) : Prop :=
  match s with
  | Rectangle x0 x1 y0 y1 g0 g1 g2 g3 =>
      (forall x y, domain_of s x y -> x = number x0 -> u x y = meaning g0 [x; y]) /\
      (forall x y, domain_of s x y -> x = number x1 -> u x y = meaning g1 [x; y]) /\
      (forall x y, domain_of s x y -> y = number y0 -> u x y = meaning g2 [x; y]) /\
      (forall x y, domain_of s x y -> y = number y1 -> u x y = meaning g3 [x; y])
  | Ellipse e g => forall x y, meaning e [x; y] = 0 -> u x y = meaning g [x; y]
  end.

Definition is_solution (c : problem) (u : R -> R -> R) : Prop :=
  continuous_on_set (domain_of (form c)) u /\
  (forall x y, inside_of (form c) x y -> has_second_partials u x y) /\
  (forall x y, inside_of (form c) x y ->
     meaning (operator c) [Derive_n (fun x => u x y) 2 x; Derive_n (fun y => u x y) 2 y]
     = meaning (source c) [x; y]) /\
  boundary_conditions (form c) u.

Definition approximation_of (c : problem) (x y : R) : R :=
  meaning (polynomial c)
    [(x - number (cx c)) / number (hx c); (y - number (cy c)) / number (hy c)].

Fixpoint and_values (first : Prop) (l : list value) (u : R -> R -> R) : Prop :=
  match l with
  | [] => first
  | Value x y low high :: l =>
      first /\ and_values (number low <= u (number x) (number y) <= number high) l u
  end.

Definition claim (c : problem) : Prop :=
  forall u, is_solution c u ->
  and_values
    (forall x y, domain_of (form c) x y ->
       Rabs (u x y - approximation_of c x y) <= number (error c))
    (values c) u.

(** ** The checker *)

(** For an ellipse, [along_x] and [along_y] show that it lies in the scaled square. *)
Inductive edge_evidence :=
| Sides (w0 w1 w2 w3 : witness * witness)
| Cofactor (h : formula) (along_x along_y : squares).

(** [flip] says that the operator's coefficients are negative. The other names are the format's. *)
Record evidence := Evidence {
  flip : bool;
  misfit : formula; margin : formula; peak : formula;
  barrier : formula;
  barrier_range : witness * witness;
  slope_range : witness;
  residual_range : witness * witness;
  edge : edge_evidence }.

Definition sign (w : evidence) : formula := Int (if flip w then -1 else 1).

Lemma worth_constant f x : worth (constant f) x = number f.
Proof. apply put_ok. Qed.

Definition at_most (p q : dense) := nonnegative (q - p).

Lemma at_most_ok p q x : at_most p q = true -> worth p x <= worth q x.
Proof. intros T%(nonnegative_ok _ x). rewrite difference_ok in T. lra. Qed.

Lemma shape_is_region s :
  (exists a b c d, forall x y, domain_of s x y -> a <= x <= b /\ c <= y <= d) ->
  region (domain_of s) (inside_of s).
Proof.
  intros Bounded.
  assert (Below : forall f g x y, meaning f [x; y] < meaning g [x; y] ->
            locally_2d (fun x y => meaning f [x; y] < meaning g [x; y]) x y).
  { intros f g x y L. destruct (negative_is_open _ (meaning_continuous (Sub f g)) x y) as (d & N).
    - simpl. lra.
    - exists d. intros p q P Q. generalize (N p q P Q). simpl. lra. }
  assert (Gap : forall d (P : R -> R -> Prop) x y, 0 < d ->
            (forall p q, - d < p - x < d -> - d < q - y < d -> P p q) -> locally_2d P x y).
  { intros d P x y D N. exists (mkposreal d D). simpl. intros. apply N; split_Rabs; lra. }
  split; [split; [|assumption]| |]; clear Bounded;
    destruct s as [x0 x1 y0 y1|e]; intros x y; unfold domain_of, inside_of; try lra; intros H.
  - destruct (Rlt_dec x (number x0)); [apply (Gap (number x0 - x)); intros; lra|].
    destruct (Rlt_dec (number x1) x); [apply (Gap (x - number x1)); intros; lra|].
    destruct (Rlt_dec y (number y0)); [apply (Gap (number y0 - y)); intros; lra|].
    apply (Gap (y - number y1)); intros; lra.
  - destruct (Below (Int 0) e x y) as (d & N); [simpl; lra|].
    exists d. intros p q P Q. apply Rlt_not_le, (N p q P Q).
  - repeat apply locally_2d_and;
      [apply (Gap (x - number x0))|apply (Gap (number x1 - x))
      |apply (Gap (y - number y0))|apply (Gap (number y1 - y))]; intros; lra.
  - now apply (Below e (Int 0)).
Qed.

Section Checker.
  Variables (c : problem) (w : evidence).

  Notation s := (generator 0).
  Notation t := (generator 1).
  Notation at_xy := (scaled (number (cx c)) (number (hx c)) (number (cy c)) (number (hy c))).

  (** A formula in x and y, where the scaled coordinates are p and q. *)
  Definition in_scaled (p q : dense) : formula -> dense :=
    put [constant (cx c) + constant (hx c) * p; constant (cy c) + constant (hy c) * q]%dense.

  Definition constraint : dense :=
    match form c with Ellipse e _ => in_scaled s t e | _ => whole 0 end.

  Definition gap (p q : dense) (g : formula) : dense := put [p; q] (polynomial c) - in_scaled p q g.

  Definition by_xx : dense := constant (sign w) * put [whole 1; whole 0] (operator c).
  Definition by_yy : dense := constant (sign w) * put [whole 0; whole 1] (operator c).

  Definition image (p : dense) : dense :=
    let (kx, ky) := (inverse (constant (hx c)), inverse (constant (hy c))) in
    by_xx * kx * kx * derivative 0 (derivative 0 p)
    + by_yy * ky * ky * derivative 1 (derivative 1 p).

  Definition within (v : witness * witness) (e p bound : dense) : bool :=
    encloses v e (negated bound) p bound.

  Definition check_widths : bool := above_zero (constant (hx c)) && above_zero (constant (hy c)).

  Definition check_operator : bool :=
    above_zero by_xx && above_zero by_yy
    && same (constant (sign w) * put [s; t] (operator c)) (by_xx * s + by_yy * t).

  Definition check_box : bool :=
    match form c, edge w with
    | Rectangle x0 x1 y0 y1 _ _ _ _, _ =>
        same (constant x0) (constant (Sub (cx c) (hx c)))
        && same (constant x1) (constant (Add (cx c) (hx c)))
        && same (constant y0) (constant (Sub (cy c) (hy c)))
        && same (constant y1) (constant (Add (cy c) (hy c)))
    | Ellipse _ _, Cofactor _ along_x along_y =>
        by_squares along_x constraint (whole 1 - s * s)
        && by_squares along_y constraint (whole 1 - t * t)
    | _, _ => false
    end.

  Definition check_edge : bool :=
    let small v p := within v (whole 0) p (constant (misfit w)) in
    match form c, edge w with
    | Rectangle _ _ _ _ g0 g1 g2 g3, Sides w0 w1 w2 w3 =>
        small w0 (gap (whole (-1)) t g0) && small w1 (gap (whole 1) t g1)
        && small w2 (gap s (whole (-1)) g2) && small w3 (gap s (whole 1) g3)
    | Ellipse _ g, Cofactor h _ _ =>
        small (Chebyshev 2, Chebyshev 2) (gap s t g - constraint * free h)%dense
    | _, _ => false
    end.

  Definition check_numbers : bool :=
    nonnegative (constant (misfit w)) && above_zero (constant (margin w))
    && at_most (constant (misfit w) * constant (peak w)) (constant (error c)).

  Definition check_barrier : bool :=
    encloses (barrier_range w) constraint (whole 1) (free (barrier w)) (constant (peak w))
    && shows (slope_range w) constraint (negated (image (free (barrier w))) - constant (margin w)).

  Definition check_residual : bool :=
    within (residual_range w) constraint
      (constant (sign w) * image (put [s; t] (polynomial c)) - in_scaled s t (source c))
      (constant (misfit w) * constant (margin w)).

  Definition contains (x y : dense) : bool :=
    match form c with
    | Rectangle x0 x1 y0 y1 _ _ _ _ =>
        at_most (constant x0) x && at_most x (constant x1)
        && at_most (constant y0) y && at_most y (constant y1)
    | Ellipse e _ => at_most (put [x; y] e) (whole 0)
    end.

  Definition check_value (v : value) : bool :=
    let (x, y) := (constant (point_x v), constant (point_y v)) in
    let centre := put [(x - constant (cx c)) * inverse (constant (hx c));
                       (y - constant (cy c)) * inverse (constant (hy c))]%dense (polynomial c) in
    contains x y && at_most (constant (lower v)) (centre - constant (error c))
    && at_most (centre + constant (error c)) (constant (upper v)).

  Definition check_comparison : bool :=
    check_widths && check_operator && check_box && check_edge && check_numbers && check_barrier
    && check_residual && forallb check_value (values c).

  (** ** Soundness *)

  Ltac evaluate := repeat (progress (autorewrite with worth in *; cbn [map] in * )).
  Let origin (j : nat) := 0.

  Section Widths.
    Hypothesis widths : check_widths = true.

    Lemma widths_pos : 0 < number (hx c) /\ 0 < number (hy c).
    Proof.
      destruct (andb_prop _ _ widths). rewrite <- !(worth_constant _ origin).
      auto using above_zero_ok.
    Qed.

    Lemma inverse_widths z :
      worth (inverse (constant (hx c))) z = / number (hx c) /\
      worth (inverse (constant (hy c))) z = / number (hy c).
    Proof. destruct (andb_prop _ _ widths). now rewrite !inverse_ok, !worth_constant. Qed.

    Lemma unscale x y :
      number (cx c) + number (hx c) * at_xy x y 0%nat = x /\
      number (cy c) + number (hy c) * at_xy x y 1%nat = y.
    Proof. destruct widths_pos. simpl. split; field; lra. Qed.

    Lemma in_scaled_ok p q f x y :
      worth p (at_xy x y) = at_xy x y 0%nat -> worth q (at_xy x y) = at_xy x y 1%nat ->
      worth (in_scaled p q f) (at_xy x y) = meaning f [x; y].
    Proof.
      intros P Q. unfold in_scaled. evaluate. rewrite P, Q. now destruct (unscale x y) as (-> & ->).
    Qed.

    Lemma gap_ok p q g x y :
      worth p (at_xy x y) = at_xy x y 0%nat -> worth q (at_xy x y) = at_xy x y 1%nat ->
      worth (gap p q g) (at_xy x y) = approximation_of c x y - meaning g [x; y].
    Proof.
      intros P Q. unfold gap. rewrite difference_ok, in_scaled_ok, put_ok by assumption.
      cbn [map]. now rewrite P, Q.
    Qed.

    Lemma constraint_ok x y : domain_of (form c) x y -> worth constraint (at_xy x y) <= 0.
    Proof.
      unfold constraint. destruct (form c); [rewrite whole_ok; lra|].
      now rewrite in_scaled_ok by apply generator_ok.
    Qed.

    Lemma image_ok p (u : R -> R -> R) : (forall x y, u x y = worth p (at_xy x y)) ->
      maps_to (domain_of (form c)) (inside_of (form c)) (worth by_xx origin) (worth by_yy origin)
        u (fun x y => worth (image p) (at_xy x y)).
    Proof.
      intros U. apply (polynomial_maps_to _ _ _ _ _ _ _ _ p _ _ U). intros x y.
      unfold image, by_xx, by_yy. evaluate. now destruct (inverse_widths (at_xy x y)) as (-> & ->).
    Qed.

    Lemma value_ok u v : check_value v = true ->
      (forall x y, domain_of (form c) x y ->
         Rabs (u x y - approximation_of c x y) <= number (error c)) ->
      number (lower v) <= u (number (point_x v)) (number (point_y v)) <= number (upper v).
    Proof.
      intros ((In & L%(at_most_ok _ _ origin))%andb_prop & U%(at_most_ok _ _ origin))%andb_prop.
      intros Near.
      assert (D : domain_of (form c) (number (point_x v)) (number (point_y v))).
      { clear L U Near. unfold contains in In. destruct (form c); split_tests;
          repeat match goal with T : _ = true |- _ => apply (at_most_ok _ _ origin) in T end;
          evaluate; simpl; tauto. }
      apply Near in D. clear In Near. evaluate. destruct (inverse_widths origin) as (X & Y).
      rewrite X, Y in *. unfold approximation_of, Rdiv in D. split_Rabs; lra.
    Qed.

    Hypothesis box : check_box = true.

    Lemma domain_in_cube x y : domain_of (form c) x y -> in_cube (at_xy x y).
    Proof.
      intros D. pose proof (constraint_ok x y D) as E.
      assert (-1 <= at_xy x y 0%nat <= 1 /\ -1 <= at_xy x y 1%nat <= 1) as (? & ?);
        [|intros [|[|j]]; auto; simpl; lra].
      destruct (unscale x y), widths_pos. generalize box. unfold check_box.
      destruct (form c); [|destruct (edge w); [easy|]]; intros T; split_tests.
      - repeat match goal with T : same _ _ = true |- _ => apply (same_ok _ _ origin) in T end.
        evaluate. cbn [meaning domain_of] in *. split; nra.
      - repeat match goal with T : by_squares _ _ _ = true |- _ =>
          apply (by_squares_ok _ _ _ (at_xy x y)) in T; [|assumption] end.
        evaluate. split; nra.
    Qed.

    Lemma domain_is_region : region (domain_of (form c)) (inside_of (form c)).
    Proof.
      apply shape_is_region.
      exists (number (cx c) - number (hx c)), (number (cx c) + number (hx c)),
        (number (cy c) - number (hy c)), (number (cy c) + number (hy c)).
      intros x y D%domain_in_cube. destruct (unscale x y), widths_pos, (D 0%nat), (D 1%nat).
      split; nra.
    Qed.

    Lemma edge_ok u x y : check_edge = true -> boundary_conditions (form c) u ->
      domain_of (form c) x y -> ~ inside_of (form c) x y ->
      - number (misfit w) <= approximation_of c x y - u x y <= number (misfit w).
    Proof.
      intros T B D N.
      assert (Small : forall v p, within v (whole 0) p (constant (misfit w)) = true ->
                - number (misfit w) <= worth p (at_xy x y) <= number (misfit w)).
      { intros v p W. apply (encloses_ok _ _ _ _ _ (at_xy x y)) in W;
          [now evaluate|now apply domain_in_cube|rewrite whole_ok; lra]. }
      destruct (unscale x y), widths_pos. generalize box. revert T.
      unfold check_box, check_edge, constraint.
      destruct (form c) as [x0 x1 y0 y1 g0 g1 g2 g3|e g], (edge w); try easy; intros T Box.
      - apply andb_prop in T as (((T0 & T1)%andb_prop & T2)%andb_prop & T3). split_tests.
        repeat match goal with T : same _ _ = true |- _ =>
          apply (same_ok _ _ origin) in T; rewrite !worth_constant in T; cbn [meaning] in T end.
        destruct B as (B0 & B1 & B2 & B3).
        assert (x = number x0 \/ x = number x1 \/ y = number y0 \/ y = number y1) as [E|[E|[E|E]]]
          by (simpl in D, N; lra);
          [rewrite B0; [apply Small in T0 as G|..]|rewrite B1; [apply Small in T1 as G|..]
          |rewrite B2; [apply Small in T2 as G|..]|rewrite B3; [apply Small in T3 as G|..]];
          try assumption;
          (rewrite gap_ok in G; [assumption|..]; rewrite ?generator_ok, ?whole_ok; nra).
      - assert (E : meaning e [x; y] = 0) by (simpl in D, N; lra). apply Small in T.
        rewrite difference_ok, product_ok, gap_ok, in_scaled_ok, E in T by apply generator_ok.
        rewrite (B x y E). lra.
    Qed.
  End Widths.

  Lemma solution_maps_to u : check_operator = true -> is_solution c u ->
    maps_to (domain_of (form c)) (inside_of (form c)) (worth by_xx origin) (worth by_yy origin)
      u (fun x y => number (sign w) * meaning (source c) [x; y]).
  Proof.
    intros (_ & T)%andb_prop (C & S & E & _). apply maps_to_intro; try assumption.
    intros x y I. rewrite <- (E x y I).
    generalize (Derive_n (fun x => u x y) 2 x) (Derive_n (fun y => u x y) 2 y). intros p q.
    apply (same_ok _ _ (fun j => nth j [p; q] 0)) in T. unfold by_xx, by_yy in *. evaluate. easy.
  Qed.

  Theorem check_comparison_sound : check_comparison = true -> claim c.
  Proof.
    intros (((((((Widths & Operator)%andb_prop & Box)%andb_prop & Edge)%andb_prop
      & Numbers)%andb_prop & Barrier)%andb_prop & Residual)%andb_prop & Values)%andb_prop u U.
    assert (Near : forall x y, domain_of (form c) x y ->
              Rabs (u x y - approximation_of c x y) <= number (error c)).
    { pose proof (domain_is_region Widths Box) as Region.
      pose proof (domain_in_cube Widths Box) as Cube. pose proof (constraint_ok Widths) as Holds.
      pose proof (solution_maps_to u Operator U) as Mu.
      pose proof (image_ok Widths (free (barrier w)) _ (fun _ _ => eq_refl)) as Mw.
      unshelve epose proof
        (image_ok Widths (put [s; t] (polynomial c)) (approximation_of c) _) as Mp;
        [intros; rewrite put_ok; cbn [map]; now rewrite !generator_ok|].
      apply andb_prop in Operator as ((A & B)%andb_prop & _).
      apply andb_prop in Barrier as (Range & Slope).
      apply andb_prop in Numbers as ((Misfit & Margin)%andb_prop & Error).
      apply (above_zero_ok _ origin) in A, B, Margin. apply (nonnegative_ok _ origin) in Misfit.
      apply (at_most_ok _ _ origin) in Error. rewrite ?product_ok, ?worth_constant in *.
      intros x y D. eapply Rle_trans; [|exact Error].
      replace (u x y - _) with (-1 * approximation_of c x y + u x y) by ring.
      apply (comparison_principle _ _ _ _ Region A B _ _ _ _ _ _ _
               (maps_to_combination _ _ _ _ (-1) _ _ _ _ Mp Mu) Mw Misfit Margin);
        [intros p q I..|assumption]; try apply (inside_domain _ _ Region) in I.
      - generalize (encloses_ok _ _ _ _ _ _ Range (Cube p q I) (Holds p q I)).
        now rewrite whole_ok, worth_constant.
      - generalize (shows_ok _ _ _ _ Slope (Cube p q I) (Holds p q I)).
        rewrite difference_ok, negated_ok, worth_constant. lra.
      - generalize (encloses_ok _ _ _ _ _ _ Residual (Cube p q I) (Holds p q I)).
        rewrite difference_ok, negated_ok, !product_ok, !worth_constant.
        rewrite (in_scaled_ok Widths) by apply generator_ok. unfold sign.
        destruct (flip w); cbn [meaning]; lra.
      - intros N. generalize (edge_ok Widths Box u p q Edge (proj2 (proj2 (proj2 U))) I N). lra. }
    assert (All : forall first : Prop, first -> and_values first (values c) u); [|now apply All].
    induction (values c) as [|v l IH]; intros first F; [assumption|].
    apply andb_prop in Values as (V & Values). apply (value_ok Widths u) in V; [|assumption].
    destruct v. split; auto.
  Qed.
End Checker.

(** ** Reading the problem off a statement *)

(** Reads the shape off the boundary conditions. *)
Ltac read_shape conditions :=
  lazymatch conditions with
  | (forall x y, _ -> x = ?x0 -> _ = @?g0 x y) /\ (forall p q, _ -> p = ?x1 -> _ = @?g1 p q) /\
    (forall r s, _ -> s = ?y0 -> _ = @?g2 r s) /\ (forall t v, _ -> v = ?y1 -> _ = @?g3 t v) =>
      let x0 := formula_of x0 in let x1 := formula_of x1 in
      let y0 := formula_of y0 in let y1 := formula_of y1 in
      let g0 := formula_of g0 in let g1 := formula_of g1 in
      let g2 := formula_of g2 in let g3 := formula_of g3 in
      constr:(Rectangle x0 x1 y0 y1 g0 g1 g2 g3)
  | forall x y, @?e x y = 0 -> _ = @?g x y =>
      let e := formula_of e in let g := formula_of g in constr:(Ellipse e g)
  end.

Ltac read_values claims :=
  lazymatch claims with
  | (?low <= _ ?x ?y <= ?high) /\ ?rest =>
      let first := read_values (low <= Rplus x y <= high) in
      let rest := read_values rest in
      constr:(first ++ rest)
  | ?low <= _ ?x ?y <= ?high =>
      let x := formula_of x in let y := formula_of y in
      let low := formula_of low in let high := formula_of high in
      constr:([Value x y low high])
  end.

Ltac read_problem solves near values :=
  let conditions := eval red in solves in
  let conditions := eval cbv beta in (conditions Rplus) in
  lazymatch conditions with _ /\ _ /\ (forall x y, _ -> @?left x y = @?f x y) /\ ?boundary =>
  lazymatch near with forall x y, _ -> Rabs (_ - ?approximation x y) <= ?error =>
  lazymatch eval red in approximation with
    fun x y => ?p ((x - ?cx) / ?hx) ((y - ?cy) / ?hy) =>
    let form := read_shape boundary in
    let p := eval red in p in
    let left := formula_of left in let f := formula_of f in let p := formula_of p in
    let cx := formula_of cx in let hx := formula_of hx in
    let cy := formula_of cy in let hy := formula_of hy in
    let error := formula_of error in
    constr:(Problem form left f p cx hx cy hy error values)
  end end end.

(** Any function of two variables, here [Rplus], can stand for u while the statement is read. *)
Ltac prove_comparison w :=
  lazymatch goal with |- forall u, ?solves u -> @?claims u =>
    let c :=
      lazymatch eval cbv beta in (claims Rplus) with
      | ?near /\ ?rest => let values := read_values rest in read_problem solves near values
      | ?near => read_problem solves near (@nil value)
      end in
    conclude (check_comparison c w) (check_comparison_sound c w)
  end.
