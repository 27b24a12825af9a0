(** The tactic [run_checker] reads a certificate off the goal and runs the checker on it, so each
    coefficient is written once. Nothing here is trusted: at [Qed] the kernel compares the goal
    with the certificate's [statement], and runs the checker again.

    Terms are built without type checking, which would take quadratic time on a long sum. *)

From Coq Require Export Reals.
From Coq Require Import List.
From Coquelicot Require Import Derive.
From VerifiedPoly Require Export Partials.
From VerifiedPoly Require Import Certificate Checker Statement.
From Ltac2 Require Import Ltac2.
Import Constr.Unsafe.

Ltac2 refuse (why : string) := Control.zero (Tactic_failure (Some (Message.of_string why))).
Ltac2 malformed () := refuse "The goal does not have the form of an exported statement".

Ltac2 node (head : constr) (arguments : constr list) := make (App head (Array.of_list arguments)).

Ltac2 split_application (t : constr) :=
  match kind t with App head arguments => (head, Array.to_list arguments) | _ => (t, []) end.

Ltac2 rec to_nat (n : int) := if Int.equal n 0 then 'O else node 'S [to_nat (Int.sub n 1)].

Ltac2 to_list (type : constr) (items : constr list) :=
  List.fold_right (fun a l => node '(@cons) [type; a; l]) (node '(@nil) [type]) items.

Ltac2 rec lookup (key : constr) (table : (constr * 'a) list) :=
  match table with
  | [] => malformed ()
  | entry :: rest => let (k, v) := entry in if Constr.equal key k then v else lookup key rest
  end.

(** A scope lists the expression for each bound variable, innermost first. *)
Ltac2 rec bind (leaf : constr) (n : int) (scope : constr list) :=
  if Int.equal n 0 then scope
  else node leaf [to_nat (Int.sub n 1)] :: bind leaf (Int.sub n 1) scope.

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

(** The number of leading binders of type [R], and what follows them. *)
Ltac2 rec strip_reals (t : constr) :=
  let under binder body :=
    if Constr.equal (Constr.Binder.type binder) 'R
    then let (n, rest) := strip_reals body in (Int.add n 1, rest)
    else (0, t) in
  match kind t with
  | Prod binder body => under binder body
  | Lambda binder body => under binder body
  | _ => (0, t)
  end.

Ltac2 arguments_of (head : constr) (t : constr) :=
  let (found, ts) := split_application t in if Constr.equal found head then ts else malformed ().

Ltac2 rec conjuncts (t : constr) :=
  let (head, ts) := split_application t in
  if Constr.equal head 'and then List.hd ts :: conjuncts (List.nth ts 1) else [t].

Ltac2 sides (equation : constr) := List.tl (arguments_of '(@eq) equation).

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

(** A proof of [b = true] that the kernel checks with its virtual machine. Ltac2 has no name for
    that kind of cast, so it is taken from a sample. *)
Ltac2 true_by_vm (b : constr) :=
  match kind '(@eq_refl bool true <: true = true) with
  | Cast proof by_vm _ => make (Cast proof by_vm (node '(@eq bool) [b; 'true]))
  | _ => Control.throw Assertion_failure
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
