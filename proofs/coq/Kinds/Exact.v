(** The tactic [run_checker] reads a certificate off the goal and runs the checker on it, so each
    coefficient is written once. Nothing here is trusted: at [Qed] the kernel compares the goal
    with the certificate's [statement], and runs the checker again.

    Terms are built without type checking, which would take quadratic time on a long sum. *)

From Coq Require Export Reals.
From Coq Require Import List.
From Coquelicot Require Import Derive.
From VerifiedPoly Require Export Partials Reading.
From VerifiedPoly Require Import Certificate Checker Statement.
From Ltac2 Require Import Ltac2.
Import Constr.Unsafe.

(** [leaves] are the symbols and coordinates, which each of the [fields] must be applied to. *)
Ltac2 reader (fields : constr list) (leaves : constr list) :=
  let operation c := fun read scope ts => node c (List.map (read scope) ts) in
  let (integer, power, partial, unknown) := ('Integer, 'Power, 'Partial, 'Unknown) in
  let derivative read scope ts :=
    let (_, index) := split_application (read scope (List.nth ts 2)) in
    match kind (List.hd ts) with
    | Lambda _ body =>
        node partial [List.hd index; List.nth ts 1; read (read scope (List.nth ts 2) :: scope) body]
    | _ => malformed ()
    end in
  let use j := fun read scope ts =>
    let found := List.map (read scope) ts in
    if Constr.equal (to_list 'expr found) (to_list 'expr leaves) then node unknown [to_nat j]
    else malformed () in
  let table := List.append
    [('IZR, fun _ _ ts => node integer ts);
     ('Rmult, operation 'Product);
     ('pow, fun read scope ts => node power (read scope (List.hd ts) :: List.tl ts));
     ('Rdiv, operation 'Ratio);
     ('Rplus, operation 'Sum);
     ('Rminus, operation 'Difference);
     ('Ropp, operation 'Minus);
     ('Derive_n, derivative)]
    (List.mapi (fun j u => (u, use j)) fields) in
  let rec read scope t :=
    match kind t with
    | Rel k => List.nth scope (Int.sub k 1)
    | _ => let (head, ts) := split_application t in lookup head table read scope ts
    end in
  read.

(** The denominators in the leading hypotheses [_ <> 0], and the goal and scope after them. *)
Ltac2 rec strip_hypotheses (scope : constr list) (t : constr) :=
  match kind t with
  | Prod binder body =>
      let ts := sides (List.hd (arguments_of 'not (Constr.Binder.type binder))) in
      (* The hypothesis takes a place in the scope, though no formula refers to it. *)
      let (others, inner, rest) := strip_hypotheses ('tt :: scope) body in
      if Constr.equal (List.nth ts 1) '(0%R)
      then (reader [] [] scope (List.hd ts) :: others, inner, rest)
      else malformed ()
  | _ => ([], scope, t)
  end.

Ltac2 run_checker () :=
  let (m, goal) := strip_reals (Control.goal ()) in
  let symbols := bind 'Symbol m [] in
  let (denominators, scope, goal) := strip_hypotheses symbols goal in
  let parts := arguments_of 'and goal in
  let field_of claim :=
    let (u, _) := split_application (List.nth (arguments_of 'has_all_partials claim) 1) in u in
  let fields := List.map field_of (conjuncts (List.hd parts)) in
  let (d, goal) := strip_reals (List.nth parts 1) in
  let leaves := bind 'Coordinate d symbols in
  let read := reader fields (List.rev leaves) in
  let read_field u := let (_, body) := strip_reals (Std.eval_red u) in read leaves body in
  let read_equation e :=
    node '(@pair expr expr) (List.map (read (bind 'Coordinate d scope)) (sides e)) in
  let c := node 'Build_certificate
    [to_nat m; to_list 'expr denominators; to_list 'expr (List.map read_field fields);
     to_list '(prod expr expr) (List.map read_equation (conjuncts goal))] in
  if Constr.equal (Std.eval_vm None (node 'check [c])) 'true then
    let (m, d) := (to_nat m, to_nat d) in
    let us := to_list (node 'field [m; d]) fields in
    (* The certificate is bound once, as [Rel 1], so that the kernel types it once. *)
    let bound := make (Rel 1) in
    let accepted := true_by_vm (node 'check [bound]) in
    let proof := node 'statement_sound
      [bound; m; d; us; node '(@eq_refl nat) [m];
       node '(@eq_refl (point -> point -> list R)) [node 'fields_at [m; d; us]]; accepted] in
    Std.exact_no_check (make (LetIn (Constr.Binder.make None 'certificate) c proof))
  else refuse "The checker rejects the certificate".

Ltac run_checker := ltac2:(run_checker ()).
