(** Kind [identities]: fields with exp, sin and cos satisfy equations, everywhere or on surfaces.

    The checker turns the two sides into waves, uses the equations of the surfaces, and tests that
    the difference vanishes. The tactic [check_identities] reads its input off the goal. *)

From Coq Require Export Reals.
From Coq Require Import List Bool Lra Lia.
From Coquelicot Require Import Derive.
From VerifiedPoly Require Export Partials.
From VerifiedPoly Require Import Polynomial Quotient Checker Statement Reading.
From VerifiedPoly Require Import Formula Fraction Wave WaveCalculus Constants.
Export ListNotations.
Local Open Scope R_scope.

(** * Certificates *)

Inductive assumption := Nonzero (e : formula) | AssumedPositive (e : formula).

(** An equation has a cofactor for each surface of its identity. *)
Inductive claim := Equal (a b : formula) (cofactors : list formula) | Positive (e : formula).

Record identity := {
  arity : nat;
  surfaces : list (formula * formula);
  claims : list claim
}.

(** The symbols are π, then a constant for each definition, and then the free ones. *)
Record certificate := {
  definitions : list formula;
  assumptions : list assumption;
  divisors : list formula;  (** The denominators that have no free symbol. *)
  fields : list formula;
  identities : list identity
}.

Definition assumed (s : point) (a : assumption) : Prop :=
  match a with Nonzero e => value [] s e [] <> 0 | AssumedPositive e => 0 < value [] s e [] end.

Definition lies_on (us : list (point -> R)) (s x : point) (surface : formula * formula) : Prop :=
  value us s (fst surface) x = value us s (snd surface) x.

Definition claim_holds (us : list (point -> R)) (s x : point) (c : claim) : Prop :=
  match c with
  | Equal a b _ => value us s a x = value us s b x
  | Positive e => 0 < value us s e x
  end.

(** * The checker *)

Fixpoint combination (surfaces : list (formula * formula)) (cofactors : list formula) : formula :=
  match surfaces, cofactors with
  | (a, b) :: surfaces, h :: cofactors =>
      Sum (Product h (Difference a b)) (combination surfaces cofactors)
  | _, _ => Integer 0
  end.

Definition subject (a : assumption) := match a with Nonzero e | AssumedPositive e => e end.

Section Check.
  Variables (c : certificate) (symbols : nat).

  Definition denominators : list poly :=
    filter (within symbols)
      (flat_map (as_polynomial symbols) (map subject (assumptions c) ++ divisors c)).

  Definition restrict (ds : list poly) (w : wave) (surface : formula * formula) : wave :=
    match fst surface, fraction ds symbols (snd surface) with
    | Coordinate k, Some r => wsubst ds (symbols + k) r w
    | _, _ => w
    end.

  Definition check_claim ds ws (on : list (formula * formula)) (k : claim) : bool :=
    match k with
    | Equal a b cofactors =>
        match wave_of ds symbols ws (Difference (Difference a b) (combination on cofactors)) with
        | Some w => vanishes ds (relations symbols 1 (definitions c)) (fold_left (restrict ds) on w)
        | None => false
        end
    | Positive e => signs (definitions c) [] [e]
    end.

  Definition check : bool :=
    let ds := denominators in
    match traverse (wave_of ds symbols []) (fields c) with
    | Some ws =>
        signs (definitions c) (divisors c) (radicands (definitions c)) &&
        forallb (fun i => forallb (check_claim ds ws (surfaces i)) (claims i)) (identities c)
    | None => false
    end.
End Check.

Lemma restrict_ok us s x ds on : nonzero (s ++ x) ds -> Forall (lies_on us s x) on ->
  forall w, total (s ++ x) ds (fold_left (restrict (length s) ds) on w) = total (s ++ x) ds w.
Proof.
  intros N. induction 1 as [|[a r] on H _ IH]; intros w; [reflexivity|].
  cbn [fold_left]. rewrite IH. unfold restrict. cbn [fst snd]. destruct a; trivial.
  destruct (fraction _ _ r) eqn:E; trivial. apply (wsubst_ok _ _ N).
  now rewrite coord_app_r, (fraction_ok us _ _ _ N _ _ E).
Qed.

Lemma combination_ok us s x on :
  Forall (lies_on us s x) on -> forall cofactors, value us s (combination on cofactors) x = 0.
Proof.
  induction 1 as [|[a b] on H _ IH]; intros [|h hs]; try reflexivity.
  unfold lies_on in H. simpl in *. rewrite IH, H. ring.
Qed.

Lemma denominators_ok c s :
  Forall (assumed s) (assumptions c) -> Forall (fun e => value [] s e [] <> 0) (divisors c) ->
  Forall (admissible s) (denominators c (length s)).
Proof.
  rewrite !Forall_forall. intros A D p [[e [E Hp]]%in_flat_map W]%filter_In. split; [exact W|].
  apply (proj1 (Forall_forall _ _) (as_polynomial_ok s [] e)) in Hp. rewrite app_nil_r in Hp.
  rewrite Hp. apply in_app_or in E as [[a [<- E%A]]%in_map_iff|E]; [|auto].
  destruct a; simpl in *; lra.
Qed.

Theorem check_sound c rest us (s := PI :: rest) :
  check c (length s) = true ->
  (forall x, defines s x 1 (definitions c)) -> Forall (assumed s) (assumptions c) ->
  Forall2 (fun u e => forall x, u x = value [] s e x) us (fields c) ->
  Forall partials_exist us /\
  Forall (fun i => forall x, Forall (lies_on us s x) (surfaces i) ->
                             Forall (claim_holds us s x) (claims i)) (identities c).
Proof.
  unfold check. intros H D A U. destruct (traverse _ _) as [ws|] eqn:T; [|discriminate].
  apply andb_prop in H as [Signs H].
  pose proof (fun x => signs_ok s x [] _ _ _ eq_refl (D x) Signs) as S.
  pose proof (denominators_ok c s A (proj1 (S []))) as Hds.
  set (ds := denominators c (length s)) in *. clearbody ds.
  assert (W : Forall2 (denotes rest ds) us ws).
  { clear - U T Hds. revert ws T. induction U as [|u e us es E _ IH]; intros ws T;
      cbn [traverse] in T; results; constructor; auto.
    intros x. rewrite E. now apply (wave_of_ok _ _ Hds [] []). }
  split; [clear - W Hds; induction W; eauto using wave_partials_exist|].
  rewrite forallb_forall in H. apply Forall_forall. intros i Hi%H x On.
  rewrite forallb_forall in Hi. apply Forall_forall.
  intros [a b hs|e] K%Hi; unfold check_claim in K.
  2: exact (Forall_inv (proj2 (signs_ok s x us _ _ _ eq_refl (D x) K))).
  destruct (wave_of _ _ ws _) as [w|] eqn:E; [|discriminate].
  pose proof (admissible_nonzero _ _ Hds x) as N.
  apply (vanishes_ok _ _ N eq_refl _ _ (relations_ok s x _ _ (D x) (proj2 (S x)))) in K.
  rewrite (restrict_ok _ _ _ _ _ N On) in K. pose proof (wave_of_ok _ _ Hds _ _ W _ _ E x) as V.
  fold s in V. cbn [value claim_holds] in *. rewrite (combination_ok _ _ _ _ On) in V. lra.
Qed.

(** * The same, in the shape of an export *)

Section Statement.
  Variables (c : certificate) (constants : list R) (m d : nat) (us : list (field m d)).

  Definition all_symbols (free : point) : point := PI :: constants ++ free.

  Definition statement : Prop :=
    for_all m (fun free =>
      let s := all_symbols free in
      given (assumed s) (assumptions c)
        (each (fun u : field m d => has_all_partials d (at_point m u free)) us /\
         each (fun i => for_all (arity i) (fun x =>
                 given (lies_on (functions m d us free) s x) (surfaces i)
                   (each (claim_holds (functions m d us free) s x) (claims i))))
              (identities c))).

  Definition as_stated (free x : point) := (constants, fields_at m d us free x).
  Definition as_read (free x : point) :=
    let values := map (fun e => value [] (all_symbols free) e x) in
    (values (definitions c), values (fields c)).

  Lemma defines_next s x after ds : forall before,
    s = before ++ map (fun e => value [] s e x) ds ++ after -> defines s x (length before) ds.
  Proof.
    induction ds as [|e ds IH]; intros before E; [exact I|]. split; [|split].
    - rewrite E, app_length. simpl. lia.
    - rewrite E at 1. now rewrite <- (Nat.add_0_r (length before)), coord_app_r.
    - specialize (IH (before ++ [value [] s e x])).
      rewrite app_length, Nat.add_1_r, <- app_assoc in IH. exact (IH E).
  Qed.

  Theorem statement_sound :
    as_stated = as_read -> check c (S (length constants + m)) = true -> statement.
  Proof.
    intros E H. apply for_all_intro. intros free L. apply given_intro. intros A.
    assert (Ex : forall x, as_stated free x = as_read free x) by now rewrite E.
    destruct (check_sound c (constants ++ free) (functions m d us free)) as [Hex Heq].
    - simpl. now rewrite app_length, L.
    - intros x. apply (defines_next _ x free _ [PI]). simpl. do 2 f_equal.
      exact (f_equal fst (Ex x)).
    - exact A.
    - generalize (fun x => f_equal snd (Ex x)). simpl. unfold fields_at. generalize (fields c).
      induction (functions m d us free) as [|f fs IH]; intros [|e es] F;
        try discriminate (F []); constructor.
      + intros x. now injection (F x).
      + apply IH. intros x. now injection (F x).
    - split; apply each_intro.
      + unfold functions in Hex. now rewrite Forall_map in Hex.
      + eapply Forall_impl; [|exact Heq]. intros i Hi. apply for_all_intro. intros x _.
        apply given_intro. intros On. now apply each_intro, Hi.
  Qed.
End Statement.

(** Unfolding these first keeps the kernel from unfolding numerals and real functions. *)
Strategy expand
  [statement as_stated as_read all_symbols assumed lies_on claim_holds value real_function coord].

(** * The tactic, which is not trusted *)

(** What the goal does not say: which names are constants, the denominators without a free symbol,
    and a cofactor for each pair of an equation and a surface that is not solved for a variable. *)
Record witness := Witness { _ : list R; _ : list R; _ : list R }.

From Ltac2 Require Import Ltac2.
Import Constr.Unsafe.

(** [leaves] are the free symbols and the coordinates, which each of [us] must be applied to. *)
Ltac2 reader (constants : constr list) (us : constr list) (leaves : constr list) :=
  let operation c := fun read scope ts => node c (List.map (read scope) ts) in
  let (integer, power, partial) := ('Integer, 'Power, 'Partial) in
  let derivative read scope ts :=
    let variable := read scope (List.nth ts 2) in
    let (_, index) := split_application variable in
    match kind (List.hd ts) with
    | Lambda _ body => node partial [List.hd index; List.nth ts 1; read (variable :: scope) body]
    | _ => malformed ()
    end in
  let use j := fun read scope ts =>
    if Constr.equal (to_list 'formula (List.map (read scope) ts)) (to_list 'formula leaves)
    then node 'Unknown [to_nat j] else malformed () in
  let table := List.concat
    [[('IZR, fun _ _ ts => node integer ts);
      ('Rmult, operation 'Product);
      ('pow, fun read scope ts => node power (read scope (List.hd ts) :: List.tl ts));
      ('Rdiv, operation 'Ratio);
      ('Rplus, operation 'Sum);
      ('Rminus, operation 'Difference);
      ('Ropp, operation 'Minus);
      ('Derive_n, derivative);
      ('sqrt, operation '(Apply Sqrt));
      ('exp, operation '(Apply Exp));
      ('ln, operation '(Apply Ln));
      ('sin, operation '(Apply Sin));
      ('cos, operation '(Apply Cos));
      ('tan, operation '(Apply Tan));
      ('atan, operation '(Apply Atan));
      ('sinh, operation '(Apply Sinh));
      ('cosh, operation '(Apply Cosh));
      ('tanh, operation '(Apply Tanh))];
     List.mapi (fun j k => (k, fun _ _ _ => node 'Symbol [to_nat j])) ('PI :: constants);
     List.mapi (fun j u => (u, use j)) us] in
  let rec read scope t :=
    match kind t with
    | Rel k => List.nth scope (Int.sub k 1)
    | _ => let (head, ts) := split_application t in lookup head table read scope ts
    end in
  read.

(** What [read] makes of each leading hypothesis, and the scope and the goal after them. *)
Ltac2 rec hypotheses read (scope : constr list) (t : constr) :=
  match kind t with
  | Prod binder body =>
      let (others, inner, rest) := hypotheses read ('tt :: scope) body in
      (read scope (Constr.Binder.type binder) :: others, inner, rest)
  | _ => ([], scope, t)
  end.

Ltac2 rec in_order f l := match l with [] => [] | a :: l => let b := f a in b :: in_order f l end.

Ltac2 is_applied (head : constr) (t : constr) :=
  let (found, _) := split_application t in Constr.equal found head.

(** The other side of a comparison with 0. *)
Ltac2 beside_zero (zero : constr) (t : constr) := if Constr.equal zero '0 then t else malformed ().

Ltac2 check_identities (hints : constr) :=
  let (_, hints) := strip_reals hints in
  let hint k := members (List.nth (arguments_of 'Witness hints) k) in
  let constants := hint 0 in
  let (m, goal) := strip_reals (Control.goal ()) in
  let free := List.firstn m (bind 'Symbol (Int.add (Int.add 1 (List.length constants)) m) []) in
  let plain := reader constants [] [] in
  let positive read t :=
    let ts := arguments_of 'Rlt t in read (beside_zero (List.hd ts) (List.nth ts 1)) in
  let read_assumption scope t :=
    if is_applied 'not t then
      let ts := sides (List.hd (arguments_of 'not t)) in
      node 'Nonzero [plain scope (beside_zero (List.nth ts 1) (List.hd ts))]
    else node 'AssumedPositive [positive (plain scope) t] in
  let (assumptions, scope, goal) := hypotheses read_assumption free goal in
  let parts := arguments_of 'and goal in
  let smooth := List.map (arguments_of 'has_all_partials) (conjuncts (List.hd parts)) in
  let us := List.map (fun ts => let (u, _) := split_application (List.nth ts 1) in u) smooth in
  let body u := strip_reals (Std.eval_red u) in
  let d := let (n, _) := body (List.hd us) in Int.sub n m in
  let leaves := bind 'Coordinate d free in
  let read := reader constants us (List.rev leaves) in
  let read_body u := let (_, t) := body u in plain leaves t in
  let unused := { contents := hint 2 } in
  let cofactor surface :=
    if is_applied 'Coordinate (List.hd surface) then '(Integer 0)
    else match unused.(contents) with
         | h :: rest => unused.(contents) := rest; plain leaves h
         | [] => '(Integer 0)
         end in
  let read_identity t :=
    let (n, t) := strip_reals t in
    let read_surface scope t := List.map (plain scope) (sides t) in
    let (on, scope, t) := hypotheses read_surface (bind 'Coordinate n scope) t in
    let read_claim t :=
      if is_applied 'Rlt t then node 'Positive [positive (read scope) t]
      else node 'Equal (List.append (List.map (read scope) (sides t))
                                    [to_list 'formula (in_order cofactor on)]) in
    node 'Build_identity
      [to_nat n; to_list '(prod formula formula) (List.map (node '(@pair formula formula)) on);
       to_list 'claim (in_order read_claim (conjuncts t))] in
  let c := node 'Build_certificate
    [to_list 'formula (List.map read_body constants); to_list 'assumption assumptions;
     to_list 'formula (List.map (plain leaves) (hint 1)); to_list 'formula (List.map read_body us);
     to_list 'identity (in_order read_identity (conjuncts (List.nth parts 1)))] in
  let symbols := to_nat (Int.add (Int.add 1 (List.length constants)) m) in
  if Constr.equal (Std.eval_vm None (node 'check [c; symbols])) 'true then
    let (m, d) := (to_nat m, to_nat d) in
    let shape := [to_list 'R constants; m; d; to_list (node 'field [m; d]) us] in
    let bound := make (Rel 1) in
    let same := node '(@eq_refl (point -> point -> list R * list R)) [node 'as_stated shape] in
    let accepted := true_by_vm (node 'check [bound; symbols]) in
    let proof := node 'statement_sound (bound :: List.append shape [same; accepted]) in
    Std.exact_no_check (make (LetIn (Constr.Binder.make None 'certificate) c proof))
  else refuse "The checker rejects the certificate".

Ltac check_identities :=
  ltac2:(hints |- check_identities (Option.get (Ltac1.to_constr hints))).
