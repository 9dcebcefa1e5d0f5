(** * The main theorems rest on no axiom

    `make check` requires the last command to print "Closed under the global context". *)

From SL2Red Require Export Minimum Curves OrderMinimum BestCurve Gauss.

Definition main_theorems := (
  minimum_sound, minimum_sound_GL2, transforms_sound, transforms_exists, curve_sound,
  order_minimum_sound, order_transforms_sound, order_transforms_exists,
  primes_sound, best_form_sound, best_curve_sound, best_twist_sound, rational_curve_sound,
  reduced_sound, gauss_sound, vectors_sound).

Print Assumptions main_theorems.
