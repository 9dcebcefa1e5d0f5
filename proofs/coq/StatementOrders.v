(** * What the theorems about forms over the order Z[w] of discriminant D < 0 mean

    Here w = (D mod 2 + sqrt D) / 2, so that w^2 = (D mod 2) w + (D - D mod 2) / 4. *)

From SL2Red Require Export Statement.

Module Imaginary.
  (** The pair (a, b) is a + b w: a number of the field, or an element of the order. *)
  Definition number : Type := Q * Q.
  Definition element : Type := Z * Z.
  Coercion embed (x : element) : number := (inject_Z (fst x), inject_Z (snd x)).

  Definition equal (x y : number) : Prop := fst x == fst y /\ snd x == snd y.
  Definition add '((a, b) : number) '((c, d) : number) : number := (a + c, b + d).
  Definition mul (D : Z) '((a, b) : number) '((c, d) : number) : number :=
    (a * c + ((D - D mod 2) / 4)%Z * (b * d), a * d + b * c + (D mod 2)%Z * (b * d)).

  (** The square of the absolute value. *)
  Definition norm (D : Z) '((a, b) : number) : Q := a * a + (D mod 2)%Z * (a * b) - ((D - D mod 2) / 4)%Z * (b * b).

  (** The form a0 x^n + a1 x^(n-1) y + ... + an y^n is the list [a0; a1; ...; an]. *)
  Fixpoint value (D : Z) (F : list number) (x y : number) : number :=
    match F with
    | [] => (0, 0)
    | a :: rest => add (Nat.iter (length rest) (mul D x) a) (mul D y (value D rest x y))
    end.

  Fixpoint size (D : Z) (F : list number) : Q := match F with [] => 0 | a :: rest => norm D a + size D rest end.

  Fixpoint height_squared (D : Z) (F : list number) : Q :=
    match F with [] => 0 | a :: rest => Qmax (norm D a) (height_squared D rest) end.

  Inductive matrix := Matrix (a b c d : element).

  Definition in_SL2 (D : Z) '(Matrix a b c d) : Prop := equal (mul D a d) (add (1, 0) (mul D b c)).

  (** G has the degree of F, and G(x, y) = F(ax + by, cx + dy). *)
  Definition transforms (D : Z) (F : list number) '(Matrix a b c d) (G : list number) : Prop :=
    length G = length F /\
    forall x y : element,
      equal (value D G x y) (value D F (add (mul D a x) (mul D b y)) (add (mul D c x) (mul D d y))).
End Imaginary.
