(** * The main theorems rest on no axiom

    `make check` requires each of these commands to print "Closed under the global context". *)

From SL2Red Require Export Minimum.
From SL2Red Require Export Gauss.

Print Assumptions check_sound.
Print Assumptions minimum_sound.
Print Assumptions minimum_sound_GL2.
Print Assumptions transforms_sound.
Print Assumptions transforms_exists.
Print Assumptions curve_sound.
Print Assumptions reduced_sound.
Print Assumptions gauss_sound.
Print Assumptions vectors_sound.
