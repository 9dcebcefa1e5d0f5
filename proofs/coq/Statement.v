(** * What the theorems mean

    An exported theorem's statement depends only on the files named Statement, and on the
    integers Z, the rationals Q and the lists of Coq's standard library. Equality in Q is [==]. *)

From Coq Require Export List ZArith QArith Qabs Qminmax.
Export ListNotations.
Coercion inject_Z : Z >-> Q.

(** The form a0 x^n + a1 x^(n-1) y + ... + an y^n is the list [a0; a1; ...; an]. *)
Definition form := list Q.

Fixpoint value (F : form) (x y : Z) : Q :=
  match F with
  | [] => 0
  | a :: rest => a * (x ^ Z.of_nat (length rest))%Z + y * value rest x y
  end.

(** The sum of the squares of the coefficients. *)
Fixpoint size (F : form) : Q :=
  match F with [] => 0 | a :: rest => a * a + size rest end.

(** The largest absolute value of a coefficient. *)
Fixpoint height (F : form) : Q :=
  match F with [] => 0 | a :: rest => Qmax (Qabs a) (height rest) end.

(** The integer matrix with rows (a, b) and (c, d). *)
Inductive matrix := Matrix (a b c d : Z).

Definition det '(Matrix a b c d) : Z := (a * d - b * c)%Z.
Definition in_SL2 (M : matrix) : Prop := det M = 1%Z.
Definition in_GL2 (M : matrix) : Prop := det M = 1%Z \/ det M = (-1)%Z.

(** G has the degree of F, and G(x, y) = F(ax + by, cx + dy). *)
Definition transforms (F : form) '(Matrix a b c d) (G : form) : Prop :=
  length G = length F /\
  forall x y : Z, value G x y == value F (a * x + b * y) (c * x + d * y).
