(** * Models over Q *)

From SL2Red Require Export Statement.

Fixpoint value_at (F : form) (x y : Q) : Q :=
  match F with [] => 0 | a :: rest => a * x ^ Z.of_nat (length rest) + y * value_at rest x y end.
Definition integral (F : list Q) : Prop := Forall (fun a => exists k : Z, a == k) F.

(** G(x, y) = scale F(ax + by, cx + dy), for an invertible change. *)
Inductive change := Change (scale a b c d : Q).
Definition is_model (F : form) '(Change scale a b c d) (G : form) : Prop :=
  ~ scale == 0 /\ ~ a * d - b * c == 0 /\ length G = length F /\
  forall x y : Q, value_at G x y == scale * value_at F (a * x + b * y) (c * x + d * y).
Definition equivalent (F G : form) : Prop := exists M, is_model F M G.

(** F is one of the models, and none of them has a smaller invariant. *)
Definition minimal {A} (invariant : A -> Q) (models : A -> Prop) (F : A) : Prop :=
  models F /\ forall G, models G -> Qabs (invariant F) <= Qabs (invariant G).
