(** * That a form is 4f + h^2 *)

From SL2Red Require Export StatementCurves Polynomials Rational.
Local Open Scope Q_scope.

Definition curve_ok (g : nat) (f h : list Z) (F : form) : bool :=
  (length F =? 2 * g + 3)%nat && (denominator F =? 1)%Z
  && same_polynomial (rev (numerators F)) (add_multiple 4%Z f (convolution h h)).

Theorem curve_sound g f h F : curve_ok g f h F = true -> form_of_curve g f h F.
Proof.
  intros [[L%Nat.eqb_eq D%Z.eqb_eq]%andb_prop Same]%andb_prop; split; [easy|]; intro x.
  apply (same_polynomial_sound _ _ x) in Same.
  rewrite polynomial_add_multiple, polynomial_convolution, (polynomial_eval (rev _)), eval_rev in Same.
  apply (cancel _ _ _ (denominator_pos F)); rewrite <- (scaled_value _ _ _ _ _ (numerators_scaled F)), D, Same,
    Z.pow_2_r.
  symmetry; apply Qmult_1_l.
Qed.

(** Opens a claim and proves its leading conjuncts, for as long as they are about the forms of curves. *)
Ltac by_curves :=
  intros; repeat lazymatch goal with
  | |- form_of_curve _ _ _ _ /\ _ => refine (conj (curve_sound _ _ _ _ _) _); [by_computation|]
  end.
