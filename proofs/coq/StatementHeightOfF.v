From SL2Red Require Export StatementCurves.

(** An integral equation whose h has the coefficients 0 and 1. *)
Definition reduced_equation (g : nat) (f h : list Q) (F : form) : Prop :=
  equation g f h F /\ integral f /\ Forall (fun a => a == 0 \/ a == 1) h.
