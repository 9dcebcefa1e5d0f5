(** * What the theorems about words over the order Z[w] of discriminant D < 0 mean

    Here w = (D mod 2 + sqrt D) / 2. *)

From SL2Red Require Export Statement.

Module Order.
  Local Open Scope Z_scope.

  (** The pair (a, b) is a + b w. *)
  Definition element : Type := Z * Z.
  Definition add '((a, b) : element) '((c, d) : element) : element := (a + c, b + d).
  Definition mul (D : Z) '((a, b) : element) '((c, d) : element) : element :=
    (a * c + (D - D mod 2) / 4 * (b * d), a * d + b * c + D mod 2 * (b * d)).

  Inductive matrix := Matrix (a b c d : element).

  Definition times (D : Z) '(Matrix a b c d) '(Matrix a' b' c' d') : matrix :=
    let dot p q r s := add (mul D p q) (mul D r s) in
    Matrix (dot a a' b c') (dot a b' b d') (dot c a' d c') (dot c b' d d').

  Definition diagonal (a d : element) := Matrix a (0, 0) (0, 0) d.
  Definition product (D : Z) (word : list matrix) := fold_right (times D) (diagonal (1, 0) (1, 0)) word.

  (** The k-th powers of the generators. The order of each of S, U and J divides 12. U is used only
      where w is a unit, for D = -3 and -4; it is diagonal, with the entries w and its conjugate. *)
  Definition cyclic (D : Z) (M : matrix) (k : Z) := product D (repeat M (Z.to_nat (k mod 12))).
  Definition T_to (k : Z) := Matrix (1, 0) (k, 0) (0, 0) (1, 0).
  Definition Tw_to (k : Z) := Matrix (1, 0) (0, k) (0, 0) (1, 0).
  Definition S_to (D : Z) := cyclic D (Matrix (0, 0) (-1, 0) (1, 0) (0, 0)).
  Definition U_to (D : Z) := cyclic D (diagonal (0, 1) (D mod 2, -1)).
  Definition J_to (D : Z) := cyclic D (diagonal (if -4 <=? D then (0, 1) else (-1, 0)) (1, 0)).
End Order.
