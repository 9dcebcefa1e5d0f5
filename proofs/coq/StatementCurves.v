(** * What the theorems about curves mean *)

From SL2Red Require Export StatementPolynomials.

(** F is the form of degree 2g + 2 of the curve y^2 + h(x) y = f(x): F(x, 1) = 4 f(x) + h(x)^2. *)
Definition form_of_curve (g : nat) (f h : list Z) (F : form) : Prop :=
  length F = (2 * g + 3)%nat /\
  forall x : Z, value F x 1 == (4 * polynomial f x + polynomial h x ^ 2)%Z.
