(** * Polynomials *)

From SL2Red Require Export Statement.

(** The polynomial p0 + p1 x + ... is the list [p0; p1; ...]. *)
Fixpoint polynomial (p : list Z) (x : Z) : Z :=
  match p with [] => 0 | a :: rest => a + x * polynomial rest x end%Z.
