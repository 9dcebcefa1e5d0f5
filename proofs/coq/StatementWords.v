(** * What the theorems about words over Z mean *)

From SL2Red Require Export StatementOrbits.

Definition times '(Matrix a b c d) '(Matrix a' b' c' d') : matrix :=
  Matrix (a * a' + b * c') (a * b' + b * d') (c * a' + d * c') (c * b' + d * d').

Definition product (word : list matrix) : matrix := fold_right times (Matrix 1 0 0 1) word.

(** The k-th powers of the generators. S has order 4, and J has order 2. *)
Definition T_to (k : Z) := Matrix 1 k 0 1.
Definition S_to (k : Z) := product (repeat (Matrix 0 (-1) 1 0) (Z.to_nat (k mod 4))).
Definition J_to (k : Z) := product (repeat (Matrix (-1) 0 0 1) (Z.to_nat (k mod 2))).
