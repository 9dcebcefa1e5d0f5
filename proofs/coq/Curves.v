(** * That a form is 4f + h^2 *)

From SL2Red Require Export Changes Squares.
Local Open Scope Q_scope.

Definition equation_ok (g : nat) (f h : list Q) (F : form) : bool :=
  let '(a, b, c) := (denominator F, denominator (rev f), denominator (rev h)) in
  let H := rev (numerators (rev h)) in
  (length F =? 2 * g + 3)%nat &&
  same_polynomial (multiple (b * (c * c))%Z (rev (numerators F)))
    (multiple a (add_multiple (4 * (c * c))%Z (rev (numerators (rev f))) (multiple b (convolution H H)))).

Theorem equation_sound g f h F : equation_ok g f h F = true -> equation g f h F.
Proof.
  intros [L%Nat.eqb_eq Same]%andb_prop; split; [easy|]; intro x; apply (same_polynomial_sound _ _ x) in Same.
  rewrite !polynomial_multiple, polynomial_add_multiple, polynomial_multiple, polynomial_convolution,
    !polynomial_rev in Same.
  apply inject_Z_injective in Same; repeat rewrite ?inject_Z_mult, ?inject_Z_plus in Same.
  rewrite !(scaled_value_at _ _ _ _ _ (numerators_scaled _)) in Same;
  change (inject_Z 4) with 4 in Same; change (inject_Z 1) with 1 in Same.
  apply (cancel (denominator F * (denominator (rev f) * (denominator (rev h) * denominator (rev h)))));
    [auto using Z.mul_pos_pos, denominator_pos | rewrite !inject_Z_mult; lra].
Qed.

Lemma scaled_rev D K F : scaled D K F -> scaled D (rev K) (rev F).
Proof. induction 1; [constructor | apply Forall2_app; auto]. Qed.

Lemma equation_polynomials D K F Kf f Kh h g : scaled D K F -> scaled 1 Kf f -> scaled 1 Kh h -> equation g f h F ->
  forall x, eval K x 1%Z = (D * (4 * polynomial Kf x + polynomial Kh x * polynomial Kh x))%Z.
Proof.
  intros SF Sf%scaled_rev Sh%scaled_rev [_ E] x; apply inject_Z_injective.
  rewrite <- (rev_involutive Kf), <- (rev_involutive Kh), !polynomial_rev, inject_Z_mult, inject_Z_plus, !inject_Z_mult,
    (scaled_value_at _ _ _ _ _ SF), (scaled_value_at _ _ _ _ _ Sf), (scaled_value_at _ _ _ _ _ Sh).
  change (inject_Z 4) with 4; change (inject_Z 1) with 1; rewrite E; ring.
Qed.

Lemma integral_curve_integral g G : integral_curve g G -> integral G.
Proof.
  intros (f & h & [Kf Sf]%integral_scaled & [Kh Sh]%integral_scaled & E); pose proof (denominator_pos G) as D.
  pose proof (equation_polynomials _ _ _ _ _ _ _ _ (numerators_scaled G) Sf Sh E) as Values.
  assert (Divides : divides (denominator G) (rev (numerators G))).
  { intro j; rewrite (polynomial_divides (denominator G) _ (add_multiple 4%Z Kf (convolution Kh Kh)));
      [apply Z.divide_factor_l|].
    intro; now rewrite polynomial_rev, polynomial_add_multiple, polynomial_convolution. }
  rewrite <- (rev_involutive G); apply Forall_rev; clear Values.
  induction (scaled_rev _ _ _ (numerators_scaled G)) as [|k a K F Head _ IH]; constructor;
    apply divides_cons in Divides as [[q ->] Rest]; [exists q | auto].
  apply (cancel _ _ _ D); rewrite <- Head, inject_Z_mult; ring.
Qed.

Lemma integral_curve_square g G : integral_curve g G ->
  length G = S (S g + S g) /\ exists K, scaled 1 K G /\ square_mod_4 K.
Proof.
  intro Curve; destruct (proj1 (integral_scaled G) (integral_curve_integral g G Curve)) as [K SG].
  destruct Curve as (f & h & [Kf Sf]%integral_scaled & [Kh Sh]%integral_scaled & E); split; [destruct E; lia|].
  exists K; split; [easy|]; exists Kf, Kh; intro; rewrite (equation_polynomials _ _ _ _ _ _ _ _ SG Sf Sh E); ring.
Qed.
