(** * Polynomials over Z, with the constant term first *)

From SL2Red Require Export Forms.
Local Open Scope Z_scope.

Fixpoint polynomial (p : list Z) (x : Z) : Z := match p with [] => 0 | a :: rest => a + x * polynomial rest x end.

Lemma polynomial_eval p x : polynomial p x = eval p 1 x.
Proof.
  induction p as [|a p IH]; cbn [polynomial eval]; [easy|]; rewrite IH, power_integers, pow_one; in_integers; ring.
Qed.

Lemma polynomial_add_multiple k x p : forall q, polynomial (add_multiple k p q) x = k * polynomial p x + polynomial q x.
Proof.
  induction p as [|a p IH]; intros [|b q]; cbn [add_multiple polynomial]; rewrite ?IH; cbn [polynomial]; in_integers;
    ring.
Qed.

Lemma polynomial_divides d P Q : (forall x, polynomial P x = d * polynomial Q x) -> forall j, coef P j = d * coef Q j.
Proof.
  intros E j; set (Z := add_multiple (- d) Q P); assert (Zero : Z = multiple 0 Z).
  { apply eval_unique_affine; [now rewrite length_multiple|]; intros x _; rewrite eval_multiple; in_integers.
    unfold Z; rewrite <- polynomial_eval, polynomial_add_multiple, E; ring. }
  apply (f_equal (fun P => coef P j)) in Zero; unfold Z in Zero; rewrite coef_multiple, coef_add_multiple in Zero;
    in_integers; lia.
Qed.

Lemma polynomial_multiple d P x : polynomial (multiple d P) x = d * polynomial P x.
Proof. rewrite !polynomial_eval; exact (eval_multiple d P 1 x). Qed.

Lemma polynomial_rev K x : polynomial (rev K) x = eval K x 1.
Proof. rewrite polynomial_eval; apply eval_rev. Qed.

Fixpoint convolution (p q : list Z) : list Z :=
  match p with [] => [] | a :: rest => add_multiple a q (0 :: convolution rest q) end.

Lemma polynomial_convolution x p q : polynomial (convolution p q) x = polynomial p x * polynomial q x.
Proof.
  induction p as [|a p IH]; cbn [convolution]; rewrite ?polynomial_add_multiple; cbn [polynomial]; rewrite ?IH; ring.
Qed.

Definition same_polynomial (p q : list Z) : bool := forallb (Z.eqb 0) (add_multiple (-1) p q).

Lemma same_polynomial_sound p q x : same_polynomial p q = true -> polynomial p x = polynomial q x.
Proof.
  unfold same_polynomial; intro Zero; enough (E : polynomial (add_multiple (-1) p q) x = 0)
    by (rewrite polynomial_add_multiple in E; lia).
  induction (add_multiple (-1) p q) as [|a d IH]; [easy|]; apply andb_prop in Zero as [<-%Z.eqb_eq Rest].
  cbn [polynomial]; rewrite IH by easy; ring.
Qed.
