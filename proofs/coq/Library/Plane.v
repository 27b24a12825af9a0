(** Functions on a set in the plane. The first two definitions occur in exported statements. *)

From Coq Require Import Reals List Lra Classical.
From Coquelicot Require Import Hierarchy Compactness Continuity Derive.
Local Open Scope R_scope.

(** The restriction of [u] to [D] is continuous. *)
Definition continuous_on_set (D : R -> R -> Prop) (u : R -> R -> R) : Prop :=
  forall x y, D x y -> forall eps, 0 < eps -> exists delta, 0 < delta /\
  forall x' y', D x' y' -> Rabs (x' - x) < delta -> Rabs (y' - y) < delta ->
  Rabs (u x' y' - u x y) < eps.

(** u_x, u_xx, u_y and u_yy exist at (x, y). They need not be continuous. *)
Definition has_second_partials (u : R -> R -> R) (x y : R) : Prop :=
  ex_derive_n (fun x => u x y) 1 x /\ ex_derive_n (fun x => u x y) 2 x /\
  ex_derive_n (fun y => u x y) 1 y /\ ex_derive_n (fun y => u x y) 2 y.

Definition is_open (D : R -> R -> Prop) := forall x y, D x y -> locally_2d D x y.

(** Closed and bounded. *)
Definition is_compact (D : R -> R -> Prop) :=
  is_open (fun x y => ~ D x y) /\
  exists a b c d, forall x y, D x y -> a <= x <= b /\ c <= y <= d.

Lemma continuous_restriction D u :
  (forall x y, continuity_2d_pt u x y) -> continuous_on_set D u.
Proof.
  intros C x y _ eps E. destruct (C x y (mkposreal eps E)) as (d & N).
  exists d. split; [apply cond_pos|]. intros. now apply N.
Qed.

Lemma continuous_combination D u v k : continuous_on_set D u -> continuous_on_set D v ->
  continuous_on_set D (fun x y => k * u x y + v x y).
Proof.
  intros U V x y Dxy eps E. pose proof (Rabs_pos k) as K. set (e := eps / (Rabs k + 1)).
  assert (P : 0 < e) by (apply Rdiv_lt_0_compat; lra).
  assert (S : (Rabs k + 1) * e = eps) by (unfold e; field; lra).
  destruct (U x y Dxy e P) as (c & C & Nu), (V x y Dxy e P) as (d & Dp & Nv).
  exists (Rmin c d). split; [now apply Rmin_pos|]. intros x' y' D' X Y.
  pose proof (Rmin_l c d). pose proof (Rmin_r c d).
  specialize (Nu x' y' D' ltac:(lra) ltac:(lra)). specialize (Nv x' y' D' ltac:(lra) ltac:(lra)).
  replace (_ - _) with (k * (u x' y' - u x y) + (v x' y' - v x y)) by ring.
  eapply Rle_lt_trans; [apply Rabs_triang|]. rewrite Rabs_mult. nra.
Qed.

Lemma negative_is_open f : (forall x y, continuity_2d_pt f x y) -> is_open (fun x y => f x y < 0).
Proof.
  intros C x y N. assert (E : 0 < - f x y) by lra. destruct (C x y (mkposreal _ E)) as (d & Near).
  exists d. intros x' y' X Y. specialize (Near x' y' X Y). simpl in Near. split_Rabs; lra.
Qed.

(** Picks a radius without the axiom of choice: half the supremum of those that will do. *)
Lemma some_radius (good : R -> Prop) :
  (forall c d, c <= d -> good d -> good c) -> (exists d, 0 < d /\ good d) -> {d : posreal | good d}.
Proof.
  intros Down Ex. destruct (completeness (fun d => d <= 1 /\ good d)) as (m & Upper & Least).
  - exists 1. now intros d (? & _).
  - destruct Ex as (d & P & G). exists 0. split; [|apply (Down 0 d)]; auto; lra.
  - assert (M : 0 < m / 2).
    { destruct Ex as (d & P & G). generalize (Rmin_pos 1 d Rlt_0_1 P).
      generalize (Upper _ (conj (Rmin_l 1 d) (Down _ _ (Rmin_r 1 d) G))). lra. }
    exists (mkposreal _ M). simpl. apply NNPP. intros Bad. assert (m <= m / 2); [|lra].
    apply Least. intros d (_ & G). apply Rnot_lt_le. intros L. apply Bad, (Down _ d); auto; lra.
Qed.

(** If there were no maximum, finitely many squares would cover D, on each of which u is below one
    of its values. The largest of those values would be below itself. *)
Theorem maximum_exists D u x0 y0 : is_compact D -> continuous_on_set D u -> D x0 y0 ->
  exists p q, D p q /\ forall x y, D x y -> u x y <= u p q.
Proof.
  intros (Closed & a & b & c & d & Box) U D0. apply NNPP. intros None.
  set (good (t : Tn 2 R) r := exists p q, D p q /\
         forall x y, D x y -> close_n 2 r (x, (y, tt)) t -> u x y < u p q).
  assert (radius : forall t, {r : posreal | good t r}).
  { intros (s & t & []). apply some_radius.
    - intros r r' L (p & q & Dp & B). exists p, q. split; [assumption|].
      intros x y Dx N. apply B; [assumption|]. simpl in *. intuition lra.
    - destruct (classic (D s t)) as [In|Out].
      + assert (exists p q, D p q /\ 0 < u p q - u s t) as (p & q & Dp & Gap).
        { apply NNPP. intros No. apply None. exists s, t. split; [assumption|].
          intros x y Dx. apply Rnot_lt_le. intros L. apply No. exists x, y. split; auto; lra. }
        destruct (U s t In _ Gap) as (r & P & N). exists r. split; [assumption|].
        exists p, q. split; [assumption|]. intros x y Dx (X & Y & _).
        generalize (N x y Dx X Y) (Rle_abs (u x y - u s t)). lra.
      + destruct (Closed s t Out) as (r & N). exists r. split; [apply cond_pos|].
        exists x0, y0. split; [assumption|]. intros x y Dx (X & Y & _). now elim (N x y). }
  apply (compactness_list 2 (a, (c, tt)) (b, (d, tt)) (fun t => proj1_sig (radius t))).
  intros (l & Cover).
  assert (exists p q, D p q /\ forall t x y, In t l -> D x y ->
            close_n 2 (proj1_sig (radius t)) (x, (y, tt)) t -> u x y < u p q) as (p & q & Dp & B).
  { clear Cover. induction l as [|t l (p & q & Dp & B)]; [now exists x0, y0|].
    destruct (proj2_sig (radius t)) as (p' & q' & Dp' & B').
    destruct (Rle_dec (u p q) (u p' q')); [exists p', q'|exists p, q]; (split; [assumption|]);
      (intros s x y [<-|I] Dx N; [specialize (B' x y Dx N)|specialize (B s x y I Dx N)]; lra). }
  destruct (Cover (p, (q, tt))) as (t & I & _ & N); [generalize (Box p q Dp); simpl; tauto|].
  generalize (B t p q I Dp N). lra.
Qed.
