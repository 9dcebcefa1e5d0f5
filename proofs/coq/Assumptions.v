(** * The main theorems rest on no axiom

    `make check` requires the last command to print "Closed under the global context". *)

From SL2Red Require Export OrderMinimum HeightOfF Invariants Smallest Maps Gauss.

Definition main_theorems := (
  minimum_sound, minimum_sound_GL2, transforms_sound, transforms_exists, equation_sound,
  order_minimum_sound, order_transforms_sound, order_transforms_exists,
  discriminant_law, discriminant_sound, primes_sound, best_sound, least_sound, factor_sound, least_f_sound,
    orbit_f_sound,
  apart_sound, apart_by_class, apart_by_discriminant, apart_by_size, orbits_by_size, orbits_by_discriminant,
  least_of_all_sound, best_map_sound, map_orbit_sound, reduced_sound, gauss_sound, vectors_sound).

Print Assumptions main_theorems.
