(** * Maps of the projective line *)

From SL2Red Require Export StatementModels StatementResultants.

(** The pair (F, G) is a model of the map [F : G]. *)
Definition integral_map '((F, G) : form * form) : Prop := integral F /\ integral G.
Definition map_resultant '((F, G) : form * form) : Q := Qabs (resultant F G).
Definition map_height '((F, G) : form * form) : Q := height (F ++ G).

(** M o [F' : G'] = [F : G] o M, for the matrix M with rows (a, b) and (c, d). *)
Definition is_conjugate '((F, G) : form * form) '(Change scale a b c d) '((F', G') : form * form) : Prop :=
  ~ scale == 0 /\ ~ a * d - b * c == 0 /\ length F' = length F /\ length G = length F /\ length G' = length F /\
  forall x y : Q,
    a * value_at F' x y + b * value_at G' x y == scale * value_at F (a * x + b * y) (c * x + d * y) /\
    c * value_at F' x y + d * value_at G' x y == scale * value_at G (a * x + b * y) (c * x + d * y).
Definition conjugate (f g : form * form) : Prop := exists M, is_conjugate f M g.
