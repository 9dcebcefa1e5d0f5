(** * Words *)

(** Proves an equation between matrices by computing both sides. *)
Ltac by_product := intros; lazymatch goal with |- _ = ?M => vm_cast_no_check (eq_refl M) end.
