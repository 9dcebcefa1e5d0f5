(** * What the theorems about quadratic forms mean *)

From SL2Red Require Export StatementOrbits.

Definition quadratic_discriminant (F : form) : Q := match F with [a; b; c] => b * b - 4 * a * c | _ => 0 end.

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
