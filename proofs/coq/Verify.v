(** The name under which exports of kind [exact] ask for their checker. *)

From VerifiedPoly Require Export Exact.
