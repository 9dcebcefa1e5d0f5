(** * What the theorems about the best model of a curve mean *)

From SL2Red Require Export StatementCurves StatementModels.

(** [form_of_curve], for f and h with rational coefficients. *)
Definition form_of_rational_curve (g : nat) (f h : list Q) (F : form) : Prop :=
  length F = (2 * g + 3)%nat /\
  forall x : Z, value F x 1 == 4 * value (rev f) x 1 + value (rev h) x 1 * value (rev h) x 1.

(** F is 4f + h^2 for some f and h over Z. *)
Definition integral_curve (g : nat) (F : form) : Prop := exists f h, form_of_curve g f h F.

(** Such a change is an isomorphism of curves. Any other gives a quadratic twist. *)
Definition square_scale '(Change scale _ _ _ _) : Prop := exists r, scale == r * r.
