(** Derivatives of waves, and the wave of a formula. *)

From Coq Require Import QArith Reals Qreals List Bool Lra.
From Coquelicot Require Import Hierarchy Derive ElemFct.
From VerifiedPoly Require Import Partials Polynomial Differentiation Quotient Formula Fraction Wave.
Import ListNotations.
Local Open Scope R_scope.

(** A shortcut only: such formulas need no waves until their end. *)
Fixpoint is_rational (e : formula) : bool :=
  match e with
  | Integer _ | Symbol _ | Coordinate _ => true
  | Minus a | Power a _ => is_rational a
  | Sum a b | Difference a b | Product a b | Ratio a b =>
      if is_rational b then is_rational a else false
  | _ => false
  end.

Section Operations.
  Variable ds : list poly.

  Definition slopes (i : nat) (t : ripple) : wave :=
    let (c, a, b) := t in
    [Ripple (qdiff i 1 c) a b; Ripple (qmul (qdiff i 1 a) c) a b;
     Ripple (qmul (qdiff i 1 b) c) a (fadd ds (pi_times (1 # 2)) b)].

  Definition wdiff (i n : nat) : wave -> wave :=
    Nat.iter n (fun w => wadd ds [] (flat_map (slopes i) w)).

  Fixpoint wave_of (symbols : nat) (fields : list wave) (e : formula) : option wave :=
    let go := wave_of symbols fields in
    if is_rational e then do q <- fraction ds symbols e; Some (flat q) else
    match e with
    | Unknown j => nth_error fields j
    | Minus a => do v <- go a; Some (wscale (number (-1)) v)
    | Sum a b => do v <- go a; do w <- go b; Some (wadd ds v w)
    | Difference a b => do v <- go a; do w <- go b; Some (wadd ds v (wscale (number (-1)) w))
    | Product a b => do v <- go a; do w <- go b; Some (wmul ds v w)
    | Ratio a b => do v <- go a; do q <- fraction ds symbols b; do r <- finv ds q; Some (wscale r v)
    | Power a n => do v <- go a; Some (Nat.iter n (wmul ds v) (flat (number 1)))
    | Apply f a => do q <- fraction ds symbols a; wapply ds f q
    | Partial i n a => do v <- go a; Some (wdiff (symbols + i) n v)
    | _ => None
    end.
End Operations.

Lemma weight_constant s x m : forall ds,
  Forall (admissible s) ds -> weight (s ++ x) ds m = weight s ds m.
Proof.
  induction m; intros ds H; [reflexivity|]. cbn [weight].
  destruct H as [|d ds [W _] H]; cbn [hd tl]; rewrite IHm by auto; [reflexivity|].
  now rewrite within_ok.
Qed.

Lemma admissible_nonzero s ds : Forall (admissible s) ds -> forall x, nonzero (s ++ x) ds.
Proof. intros H x. eapply Forall_impl; [|exact H]. intros d [W N]. now rewrite within_ok. Qed.

Section Meaning.
  Variables (rest : point) (ds : list poly).
  Let s := PI :: rest.
  Hypothesis Hds : Forall (admissible s) ds.

  Let N := admissible_nonzero s ds Hds.
  Let P x : coord 0 (s ++ x) = PI := eq_refl.

  Definition denotes (f : point -> R) (w : wave) : Prop := forall x, f x = total (s ++ x) ds w.

  Lemma worth_is_derive a i x (t : R) :
    is_derive (fun t : R => worth (s ++ update i t x) ds a) t
      (worth (s ++ update i t x) ds (qdiff (length s + i) 1 a)).
  Proof.
    eapply is_derive_to; [eapply is_derive_ext; [|apply (scaled_is_derive s)]|];
      intros; unfold worth; rewrite (weight_constant _ _ _ _ Hds); apply Rmult_comm.
  Qed.

  Lemma height_is_derive r i x (t : R) :
    is_derive (fun t : R => height (s ++ update i t x) ds r) t
      (total (s ++ update i t x) ds (slopes ds (length s + i) r)).
  Proof.
    destruct r as [c a b]. eapply is_derive_to.
    - apply Derive.is_derive_mult; [apply Derive.is_derive_mult|].
      + apply worth_is_derive.
      + exact (is_derive_comp exp _ _ _ _ (is_derive_exp _) (worth_is_derive a i x t)).
      + exact (is_derive_comp cos _ _ _ _ (is_derive_cos _) (worth_is_derive b i x t)).
    - cbn [slopes total]. unfold height. cbn [amplitude growth phase].
      rewrite !(worth_mul _ _ (N _)), (worth_add _ _ (N _)), (worth_pi _ _ (N _) (P _)).
      replace (Q2R _ * PI) with (PI / 2) by lra. rewrite sin_cos.
      change (@scal _ _) with Rmult. ring.
  Qed.

  Theorem total_is_derive w i x (t : R) :
    is_derive (fun t : R => total (s ++ update i t x) ds w) t
      (total (s ++ update i t x) ds (wdiff ds (length s + i) 1 w)).
  Proof.
    cbn [wdiff Nat.iter nat_rect]. rewrite (wadd_ok _ _ (N _) (P _)).
    cbn [total]. rewrite Rplus_0_l.
    induction w as [|r w IH]; [exact (is_derive_const 0 t)|]. cbn [flat_map]. rewrite total_app.
    exact (is_derive_plus _ _ _ _ _ (height_is_derive r i x t) IH).
  Qed.

  Lemma Derive_n_wave f w i x : denotes f w -> forall n t,
    Derive_n (fun t => f (update i t x)) n t
    = total (s ++ update i t x) ds (wdiff ds (length s + i) n w).
  Proof.
    intros H. induction n; intros t; [apply H|]. cbn [Derive_n]. rewrite (Derive_ext _ _ _ IHn).
    apply is_derive_unique, total_is_derive.
  Qed.

  Lemma partial_wave f w i n : denotes f w -> denotes (partial i n f) (wdiff ds (length s + i) n w).
  Proof.
    intros H x. unfold partial. rewrite (Derive_n_wave _ _ _ _ H).
    assert (E : forall a, worth (s ++ update i (coord i x) x) ds a = worth (s ++ x) ds a).
    { intros a. unfold worth. rewrite !(weight_constant _ _ _ _ Hds).
      now rewrite <- update_app_r, <- (coord_app_r s), eval_update_same. }
    induction (wdiff _ _ _ _) as [|r v IH]; cbn [total]; [reflexivity|].
    unfold height. now rewrite IH, !E.
  Qed.

  Theorem wave_partials_exist f w : denotes f w -> partials_exist f.
  Proof.
    intros H steps. assert (exists v, denotes (partials steps f) v) as [v Hv].
    { induction steps as [|[i n] steps [v Hv]]; [now exists w|]. eexists. apply partial_wave, Hv. }
    intros i [|n] x; [exact I|]. eexists. eapply is_derive_ext.
    - intros t. symmetry. apply Derive_n_wave, Hv.
    - apply total_is_derive.
  Qed.

  Lemma fraction_value us e q x :
    fraction ds (length s) e = Some q -> worth (s ++ x) ds q = value us s e x.
  Proof. apply fraction_ok, N. Qed.

  Theorem wave_of_ok us fields : Forall2 denotes us fields ->
    forall e w, wave_of ds (length s) fields e = Some w -> denotes (value us s e) w.
  Proof.
    intros U. induction e; intros w H x; cbn [wave_of] in H;
      (destruct (is_rational _) in H; results;
       [rewrite flat_ok; symmetry; now apply fraction_value|..]);
      cbn [value]; rewrite ?wmul_ok, ?wadd_ok, ?wscale_ok, ?worth_number by auto;
      rewrite <- ?(IHe _ eq_refl x), <- ?(IHe1 _ eq_refl x), <- ?(IHe2 _ eq_refl x); try lra.
    - revert j H. induction U; intros [|j] E; simpl in E; results; [apply H|exact (IHU _ E)].
    - erewrite worth_inv, (fraction_value us) by eassumption. apply Rmult_comm.
    - induction n; cbn [Nat.iter nat_rect pow]; [rewrite flat_ok, worth_number; lra|].
      rewrite wmul_ok, <- (IHe _ eq_refl x) by auto. now f_equal.
    - now erewrite (wapply_ok _ _ (N x) (P x) _ _ _ H), (fraction_value us) by eassumption.
    - now apply partial_wave, IHe.
  Qed.
End Meaning.
