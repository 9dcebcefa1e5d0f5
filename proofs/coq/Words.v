(** * What the theorems about words and quadratic forms mean *)

From SL2Red Require Export Statement.

(** ** Words over Z *)

Definition times '(Matrix a b c d) '(Matrix a' b' c' d') : matrix :=
  Matrix (a * a' + b * c') (a * b' + b * d') (c * a' + d * c') (c * b' + d * d').

Definition product (word : list matrix) : matrix := fold_right times (Matrix 1 0 0 1) word.

(** The k-th powers of the generators. S has order 4, and J has order 2. *)
Definition T_to (k : Z) := Matrix 1 k 0 1.
Definition S_to (k : Z) := product (repeat (Matrix 0 (-1) 1 0) (Z.to_nat (k mod 4))).
Definition J_to (k : Z) := product (repeat (Matrix (-1) 0 0 1) (Z.to_nat (k mod 2))).

(** ** Words over the order Z[w] of discriminant D < 0, where w = (D mod 2 + sqrt D) / 2 *)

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

(** ** Quadratic forms *)

Definition discriminant (F : form) : Q := match F with [a; b; c] => b * b - 4 * a * c | _ => 0 end.

(** A reduced positive definite form. A negative definite form is reduced if its negative is. *)
Definition gauss_reduced (F : form) : Prop :=
  match F with [a; b; c] => - a < b <= a /\ a <= c /\ (a == c -> 0 <= b) | _ => False end.

Definition negative (F : form) : form := map Qopp F.
Definition same_form : form -> form -> Prop := Forall2 Qeq.

Definition independent '((x, y) : Z * Z) '((x', y') : Z * Z) : Prop := (x * y' <> y * x')%Z.

(** u1, u2 and u3 are pairwise independent, and among any k such vectors one has |F| >= |F(uk)|. *)
Definition least_vectors (F : form) (u1 u2 u3 : Z * Z) : Prop :=
  let f '(x, y) := Qabs (value F x y) in
  independent u1 u2 /\ independent u1 u3 /\ independent u2 u3 /\
  (forall u, u <> (0, 0)%Z -> f u1 <= f u) /\
  (forall u v, independent u v -> f u2 <= f u \/ f u2 <= f v) /\
  (forall u v w, independent u v -> independent u w -> independent v w ->
                 f u3 <= f u \/ f u3 <= f v \/ f u3 <= f w).
