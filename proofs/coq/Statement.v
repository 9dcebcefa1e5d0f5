(** * Forms over the rationals Q of Coq's standard library, whose equality is [==] *)

From Coq Require Export List ZArith QArith Qabs Qminmax.
Export ListNotations.
Coercion inject_Z : Z >-> Q.

(** The form a0 x^n + a1 x^(n-1) y + ... + an y^n is the list [a0; a1; ...; an]. *)
Definition form := list Q.
Fixpoint size (F : form) : Q := match F with [] => 0 | a :: rest => a * a + size rest end.
Fixpoint height (F : form) : Q := match F with [] => 0 | a :: rest => Qmax (Qabs a) (height rest) end.
