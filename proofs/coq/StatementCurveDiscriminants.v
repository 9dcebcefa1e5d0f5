From SL2Red Require Export StatementDiscriminants.

Definition curve_discriminant (g : Z) (F : form) : Q := discriminant F / 2 ^ (4 * g + 4).
Definition smooth (F : form) : Prop := ~ discriminant F == 0.
