(** * What the theorems about the best model over Q mean *)

From SL2Red Require Export Statement.

(** [value], at a rational point. *)
Fixpoint value_at (F : form) (x y : Q) : Q :=
  match F with [] => 0 | a :: rest => a * x ^ Z.of_nat (length rest) + y * value_at rest x y end.

(** A rational scale, and the rational matrix with rows (a, b) and (c, d). *)
Inductive change := Change (scale a b c d : Q).

(** G has the degree of F, and G(x, y) = scale F(ax + by, cx + dy) for an invertible change. *)
Definition is_model (F : form) '(Change scale a b c d) (G : form) : Prop :=
  ~ scale == 0 /\ ~ a * d - b * c == 0 /\ length G = length F /\
  forall x y : Z, value_at G x y == scale * value_at F (a * x + b * y) (c * x + d * y).

(** The square of |scale det^(n/2)|, where F has the degree n. The change multiplies the absolute
    value of the discriminant of F by the (n - 1)-th power of this. *)
Definition discriminant_factor (F : form) '(Change scale a b c d) : Q :=
  scale * scale * Qabs (a * d - b * c) ^ Z.of_nat (length F - 1).

Definition integral (F : form) : Prop := Forall (fun a => exists k : Z, a == k) F.
