(** * The curve y^2 + h(x) y = f(x) of genus g; f and h have their constant terms first *)

From SL2Red Require Export StatementModels.

(** F has the degree 2g + 2, and F(x, 1) = 4 f(x) + h(x)^2. *)
Definition equation (g : nat) (f h : list Q) (F : form) : Prop :=
  length F = (2 * g + 3)%nat /\
  forall x : Z, value_at F x 1 == 4 * value_at (rev f) x 1 + value_at (rev h) x 1 * value_at (rev h) x 1.
Definition integral_curve (g : nat) (F : form) : Prop := exists f h, integral f /\ integral h /\ equation g f h F.

(** A change whose scale is not a square gives a quadratic twist. *)
Definition square_scale '(Change scale _ _ _ _) : Prop := exists r, scale == r * r.
Definition isomorphic (F G : form) : Prop := exists M, is_model F M G /\ square_scale M.
