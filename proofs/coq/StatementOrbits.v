(** * Orbits under SL2(Z) and GL2(Z) *)

From SL2Red Require Export Statement.

Fixpoint value (F : form) (x y : Z) : Q :=
  match F with [] => 0 | a :: rest => a * (x ^ Z.of_nat (length rest))%Z + y * value rest x y end.

(** The integer matrix with rows (a, b) and (c, d). *)
Inductive matrix := Matrix (a b c d : Z).

Definition det '(Matrix a b c d) : Z := (a * d - b * c)%Z.
Definition in_SL2 (M : matrix) : Prop := det M = 1%Z.
Definition in_GL2 (M : matrix) : Prop := det M = 1%Z \/ det M = (-1)%Z.

(** G has the degree of F, and G(x, y) = F(ax + by, cx + dy). *)
Definition transforms (F : form) '(Matrix a b c d) (G : form) : Prop :=
  length G = length F /\
  forall x y : Z, value G x y == value F (a * x + b * y) (c * x + d * y).
