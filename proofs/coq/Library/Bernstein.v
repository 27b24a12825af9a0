(** A test that a polynomial is nonnegative on the cube, by its Bernstein coefficients on the cells
    of a subdivision. The binomial factors stay in the coefficients, which keeps them integers. *)

From Coq Require Import Reals ZArith List Bool Lia Lra.
From VerifiedPoly Require Import Horner Chebyshev.
Import ListNotations.
Local Open Scope R_scope.

(** ** One variable *)

(** [c_0; ...; c_n] stands for the sum of f(c_j) a^j b^(n - j). *)
Fixpoint blend (f : poly -> R) (a b : R) (l : list poly) : R :=
  match l with [] => 0 | c :: l => f c * b ^ length l + a * blend f a b l end.

Lemma blend_map f g (h : poly -> poly) k a b l :
  (forall c, In c l -> f (h c) = k * g c) -> blend f a b (map h l) = k * blend g a b l.
Proof. induction l; intros E; simpl in *; rewrite ?map_length, ?E, ?IHl; auto; ring. Qed.

Lemma blend_rev f a b l : blend f a b (rev l) = blend f b a l.
Proof.
  assert (S : forall m c, blend f a b (m ++ [c]) = b * blend f a b m + f c * a ^ length m).
  { induction m; intros c; simpl; rewrite ?IHm, ?app_length, ?pow_add; simpl; ring. }
  induction l; simpl; rewrite ?S, ?IHl, ?rev_length; ring.
Qed.

Lemma blend_scale f k a b l : k * blend f (k * a) (k * b) l = k ^ length l * blend f a b l.
Proof.
  induction l; simpl; [ring|]. rewrite Rpow_mult_distr, (Rmult_assoc k a), (Rmult_comm a).
  rewrite <- (Rmult_assoc k (blend _ _ _ _)), IHl. ring.
Qed.

Definition linear (f : poly -> R) : Prop :=
  (forall p q, f (add p q) = f p + f q) /\ (forall k p, f (times k p) = IZR k * f p).

(** Multiplies by k a + b, and adds c b^(n + 1). *)
Fixpoint raise (k : Z) (c : poly) (l : list poly) : list poly :=
  match l with [] => [c] | d :: l => add c d :: raise k (times k d) l end.

Lemma raise_length k l : forall c, length (raise k c l) = S (length l).
Proof. induction l; simpl; congruence. Qed.

Lemma raise_ok f a b k l : linear f -> forall c,
  blend f a b (raise k c l) = f c * b ^ length l + (IZR k * a + b) * blend f a b l.
Proof.
  intros (A & T). induction l; intros c; simpl; rewrite ?IHl, ?A, ?T, ?raise_length; simpl; ring.
Qed.

(** Puts k a + b for a. *)
Definition shear (k : Z) : list poly -> list poly := fold_right (raise k) [].

Lemma shear_length k l : length (shear k l) = length l.
Proof. induction l; simpl; now rewrite ?raise_length, ?IHl. Qed.

Lemma shear_ok f a b k l : linear f -> blend f a b (shear k l) = blend f (IZR k * a + b) b l.
Proof. intros L. induction l; simpl; now rewrite ?raise_ok, ?shear_length, ?IHl. Qed.

(** The coefficients on a half of [0, 1], where a = t and b = 1 - t. *)
Definition halved (upper : bool) (l : list poly) : list poly :=
  if upper then shear 2 l else rev (shear 2 (rev l)).

Definition in_half (upper : bool) (t : R) : R := if upper then 2 * t - 1 else 2 * t.

Lemma halved_length upper l : length (halved upper l) = length l.
Proof. destruct upper; simpl; now rewrite ?rev_length, shear_length, ?rev_length. Qed.

Lemma halved_ok f upper t l : linear f ->
  2 * blend f (in_half upper t) (1 - in_half upper t) (halved upper l)
  = 2 ^ length l * blend f t (1 - t) l.
Proof.
  intros L. rewrite <- blend_scale.
  destruct upper; simpl; rewrite ?blend_rev, shear_ok, ?blend_rev by assumption;
    do 2 f_equal; ring.
Qed.

(** ** Several variables

    A *net* has the shape of a polynomial, with a Bernstein coefficient in the place of each
    coefficient. Its degrees are kept apart, and may leave out some last variables. *)

Definition low (p : poly) := match p with Const _ => p | Node p _ => p end.
Definition high (p : poly) := match p with Const _ => Const 0 | Node _ q => q end.

Fixpoint row (n : nat) (p : poly) : list poly :=
  match n with O => [] | S n => low p :: row n (high p) end.

Definition of_row : list poly -> poly := fold_right Node (Const 0).

Lemma row_length n : forall p, length (row n p) = n.
Proof. induction n; simpl; congruence. Qed.

Lemma row_of_row l : forall n, length l = n -> row n (of_row l) = l.
Proof. induction l; intros n <-; simpl; now rewrite ?IHl. Qed.

Lemma low_high_add p q :
  low (add p q) = add (low p) (low q) /\ high (add p q) = add (high p) (high q).
Proof.
  assert (Z : forall r, add_const 0 r = r) by (induction r; simpl; congruence).
  assert (C : forall r c, add r (Const c) = add_const c r)
    by (intros [] ?; simpl; now rewrite 1?Z.add_comm).
  destruct p as [c|p r], q as [d|q s]; simpl; rewrite ?C, ?Z; auto.
  unfold node. destruct (add p q); auto. destruct (is_zero (add r s)) eqn:E; auto.
  now rewrite (is_zero_ok _ E).
Qed.

Lemma row_linear f a b n : linear f -> linear (fun p => blend f a b (row n p)).
Proof.
  intros (A & T). split; induction n; intros p q; simpl; rewrite ?row_length; try ring.
  - destruct (low_high_add p q) as (-> & ->). rewrite A, IHn. ring.
  - replace (low (times p q)) with (times p (low q)) by now destruct q.
    replace (high (times p q)) with (times p (high q))
      by (destruct q; simpl; now rewrite ?Z.mul_0_r).
    rewrite T, IHn. ring.
Qed.

(** The value of a net at [t], in the unit cube, with [x] for the variables that are left out. *)
Fixpoint net_value (x t : nat -> R) (degrees : list nat) (i : nat) (net : poly) : R :=
  match degrees with
  | [] => eval net x i
  | n :: rest => blend (net_value x t rest (S i)) (t i) (1 - t i) (row (S n) net)
  end.

Lemma net_linear x t degrees : forall i, linear (net_value x t degrees i).
Proof.
  induction degrees as [|n rest IH]; intros i; [|apply (row_linear _ _ _ (S n)), IH].
  split; intros; [apply add_ok|apply times_ok].
Qed.

Lemma blend_ext f g a b l : (forall c, f c = g c) -> blend f a b l = blend g a b l.
Proof. intros E. induction l; simpl; congruence. Qed.

Lemma set_same t k r : set t k r k = r.
Proof. unfold set. now rewrite Nat.eqb_refl. Qed.

Lemma set_other t k r j : j <> k -> set t k r j = t j.
Proof. unfold set. now destruct (Nat.eqb_spec j k). Qed.

Lemma net_value_set x t k r degrees : forall i net, (k < i)%nat ->
  net_value x (set t k r) degrees i net = net_value x t degrees i net.
Proof.
  induction degrees; intros i net K; cbn [net_value]; [reflexivity|].
  rewrite set_other by lia. apply blend_ext. auto.
Qed.

Fixpoint half_net (upper : bool) (degrees : list nat) (k : nat) (net : poly) : poly :=
  match degrees, k with
  | [], _ => net
  | n :: _, O => of_row (halved upper (row (S n) net))
  | n :: rest, S k => of_row (map (half_net upper rest k) (row (S n) net))
  end.

Lemma half_net_ok x t upper m degrees : forall k i net, m = (i + k)%nat ->
  net_value x (set t m (in_half upper (t m))) degrees i (half_net upper degrees k net)
  = 2 ^ nth k degrees O * net_value x t degrees i net.
Proof.
  induction degrees as [|n rest IH]; intros [|k] i net M; cbn [half_net net_value nth];
    try (simpl; ring); rewrite row_of_row by now rewrite ?halved_length, ?map_length, row_length.
  - replace m with i by lia. rewrite set_same.
    rewrite (blend_ext _ (net_value x t rest (S i))) by (intros; apply net_value_set; lia).
    generalize (halved_ok _ upper (t i) (row (S n) net) (net_linear x t rest (S i))).
    rewrite row_length. cbn [pow]. lra.
  - rewrite set_other by lia. apply blend_map. intros c _. apply IH. lia.
Qed.

(** Unlike [forallb], it stops at the first failure in the virtual machine too. *)
Fixpoint every (f : poly -> bool) (l : list poly) : bool :=
  match l with [] => true | c :: l => if f c then every f l else false end.

(** The variables that are left out are bounded term by term. That loses nothing for the
    coefficients of a ball, in which the polynomial is affine. *)
Fixpoint signs (degrees : list nat) (net : poly) : bool :=
  match degrees with
  | [] => match net with Const c => (0 <=? c)%Z | _ => let (c, r) := rough 1 net in (r <=? c)%Z end
  | n :: rest => every (signs rest) (row (S n) net)
  end.

Lemma signs_ok x t degrees : in_cube x -> (forall j, 0 <= t j <= 1) ->
  forall i net, signs degrees net = true -> 0 <= net_value x t degrees i net.
Proof.
  intros X T. induction degrees as [|n rest IH]; intros i net B; cbn [signs net_value] in *.
  - generalize (rough_ok 1 x X net i). destruct net; [intros _; now apply IZR_le, Z.leb_le|].
    destruct (rough _ _). apply Z.leb_le, IZR_le in B. unfold near. cbn [fst snd]. lra.
  - induction (row _ _) as [|c l IHl]; simpl in *; [lra|]. specialize (T i).
    destruct (signs rest c) eqn:C; [|easy].
    apply Rplus_le_le_0_compat; apply Rmult_le_pos; auto; [apply pow_le|]; lra.
Qed.

(** [Cut k] halves the side of x_k. *)
Inductive subdivision := Cell | Cut (k : nat) (lower upper : subdivision).

(** A certificate has one subdivision for two bounds, and each needs only a part of it. *)
Fixpoint on_cells (degrees : list nat) (cells : subdivision) (net : poly) : bool :=
  if signs degrees net then true
  else match cells with
       | Cell => false
       | Cut k lower upper =>
           if on_cells degrees lower (half_net false degrees k net)
           then on_cells degrees upper (half_net true degrees k net)
           else false
       end.

Lemma on_cells_ok x degrees cells : in_cube x -> forall net t, (forall j, 0 <= t j <= 1) ->
  on_cells degrees cells net = true -> 0 <= net_value x t degrees 0 net.
Proof.
  intros X. induction cells as [|k l IHl u IHu]; intros net t T B; simpl in B;
    (destruct (signs degrees net) eqn:S; [now apply signs_ok|]); [easy|].
  destruct (on_cells degrees l _) eqn:L; [|easy].
  apply Rmult_le_reg_l with (2 ^ nth k degrees O); [apply pow_lt; lra|]. rewrite Rmult_0_r.
  destruct (Rle_dec (t k) (1 / 2));
    [rewrite <- (half_net_ok x t false k)|rewrite <- (half_net_ok x t true k)]; try reflexivity;
    [apply IHl|apply IHu]; try assumption;
    intros j; unfold set, in_half; destruct (j =? k)%nat; generalize (T j) (T k); lra.
Qed.

(** ** The net of a polynomial on [-1, 1]^d *)

(** The first [n] coefficients are all that there are. *)
Fixpoint ends (n : nat) (p : poly) : bool :=
  match n with O => is_zero p | S n => ends n (high p) end.

Lemma row_ok x i n : forall p, ends n p = true ->
  blend (fun c => eval c x (S i)) (x i) 1 (row n p) = eval p x i.
Proof.
  induction n; intros p E; simpl in *; [now rewrite (is_zero_ok p E)|].
  rewrite IHn, pow1 by assumption. destruct p; simpl; ring.
Qed.

(** x = 2 t - 1, and then 1 = t + (1 - t). *)
Definition controls (n : nat) (p : poly) := rev (shear 1 (rev (row (S n) (affine (-1) 2 0 p)))).

Fixpoint fits (degrees : list nat) (p : poly) : bool :=
  match degrees with
  | [] => true
  | n :: rest => ends (S n) (affine (-1) 2 0 p) && forallb (fits rest) (controls n p)
  end.

Fixpoint net_of (degrees : list nat) (p : poly) : poly :=
  match degrees with [] => p | n :: rest => of_row (map (net_of rest) (controls n p)) end.

Lemma net_of_ok x degrees : forall i p, fits degrees p = true ->
  net_value x (fun j => (1 + x j) / 2) degrees i (net_of degrees p) = eval p x i.
Proof.
  induction degrees as [|n rest IH]; intros i p F; cbn [fits net_of net_value] in *; [reflexivity|].
  apply andb_prop in F as (E & F). rewrite forallb_forall in F. set (t := (1 + x i) / 2).
  rewrite row_of_row
    by (unfold controls; now rewrite map_length, rev_length, shear_length, rev_length, row_length).
  rewrite (blend_map _ (fun c => eval c (set x i t) (S i)) _ 1).
  - unfold controls. rewrite blend_rev, shear_ok, blend_rev by apply (net_linear _ x [] (S i)).
    rewrite <- (affine_ok (-1) 2 p x t 0 i i) by (lia || (unfold t; lra)).
    rewrite <- (row_ok _ _ _ _ E), set_same, Rmult_1_l. f_equal. ring.
  - intros c C. rewrite IH, Rmult_1_l by auto. apply eval_ext. intros. now rewrite set_other by lia.
Qed.

Definition bernstein (degrees : list nat) (cells : subdivision) (p : poly) : bool :=
  fits degrees p && on_cells degrees cells (net_of degrees p).

Theorem bernstein_ok degrees cells p x :
  bernstein degrees cells p = true -> in_cube x -> 0 <= eval p x 0.
Proof.
  intros (F & B)%andb_prop X. rewrite <- (net_of_ok x degrees) by assumption.
  apply (on_cells_ok _ _ cells); try assumption. intros j. generalize (X j). lra.
Qed.
