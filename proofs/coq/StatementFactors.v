From SL2Red Require Export StatementModels.

(** A change multiplies the absolute value of an invariant of degree k by the (k/2)-th power of this. It
    compares the models of a form whose discriminant is 0. *)
Definition invariant_factor (F : form) '(Change scale a b c d) : Q :=
  scale * scale * Qabs (a * d - b * c) ^ Z.of_nat (length F - 1).
