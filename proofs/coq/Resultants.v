(** * The resultant of two forms over Z of one degree, under a change of the pair and of the variables *)

From SL2Red Require Export Determinants Derivatives.
Local Open Scope Z_scope.

(** The multiples of F by the monomials of degree m - 1. *)
Fixpoint shifts (m : nat) (F : list Z) : list (list Z) := match m with O => [] | S m => F :: shifts m (0 :: F) end.

Definition sylvester (m : nat) (F G : list Z) : Z := rows_det (m + m) (shifts m F ++ shifts m G).

Lemma length_shifts m : forall F, length (shifts m F) = m.
Proof. induction m; intro; cbn [shifts length]; auto. Qed.

Lemma tails_of_shifts m : forall F, map (@tl Z) (shifts m (0 :: F)) = shifts m F.
Proof. induction m as [|m IH]; intro; cbn [shifts map tl]; now rewrite ?IH. Qed.

Lemma zero_shifts m F f : laplace f (shifts m (0 :: F)) = 0.
Proof. apply laplace_zero_column; revert F; induction m; constructor; auto. Qed.

Lemma shifts_pair p q r s m : forall f F G F' G', alternating f ->
  (forall j, coef F' j = p * coef F j + q * coef G j) -> (forall j, coef G' j = r * coef F j + s * coef G j) ->
  f (shifts m F' ++ shifts m G') = pow (p * s - q * r) m * f (shifts m F ++ shifts m G).
Proof.
  induction m as [|m IH]; intros f F G F' G' A EF EG; cbn [shifts app pow]; [ring|].
  rewrite (to_front G' _ _ _ (below F' f A)),
    (to_front G _ _ _ (below F f A)), !length_shifts.
  rewrite (IH _ (0 :: F) (0 :: G) (0 :: F') (0 :: G') (below G' _ (below F' f A))
             ltac:(intros [|j]; [cbn [coef nth]; ring | apply EF]) ltac:(intros [|j];
               [cbn [coef nth]; ring | apply EG])).
  rewrite (first_row f A p q F G F' _ EF), !(first_two f A _ G'), !(first_row f A r s F G G' _ EG), !(equal_rows f A),
    (first_two f A G F); ring.
Qed.

Theorem sylvester_pair p q r s m F G F' G' :
  (forall j, coef F' j = p * coef F j + q * coef G j) -> (forall j, coef G' j = r * coef F j + s * coef G j) ->
  sylvester m F' G' = pow (p * s - q * r) m * sylvester m F G.
Proof. apply shifts_pair, alternating_det. Qed.

Lemma sylvester_multiple k m F G : sylvester m (multiple k F) (multiple k G) = pow (k * k) m * sylvester m F G.
Proof.
  rewrite (sylvester_pair k 0 0 k m F G), Z.sub_0_r; [easy | |]; intro; rewrite coef_multiple; in_integers; ring.
Qed.

Lemma polynomial_mix x m : forall F u, (length u <= m)%nat -> polynomial (mix (shifts m F) u) x
  = polynomial u x * polynomial F x.
Proof.
  induction m as [|m IH]; intros F u L; [now destruct u|]; cbn [shifts mix].
  rewrite polynomial_add_multiple, IH by (destruct u; cbn [tl length] in *; lia).
  destruct u; cbn [coef nth tl polynomial]; in_integers; ring.
Qed.

Section Substitution.
  Variables a b c d : Z.

  Fixpoint triangle (m : nat) : nat := match m with O => O | S m => m + triangle m end.

  (** The multiples of W by the monomials of degree m - 1 in ax + by and cx + dy. *)
  Fixpoint monomials (m : nat) (W : list Z) : list (list Z) :=
    match m with O => [] | S m => convolution (linear_power a b m) W :: monomials m (convolution [c; d] W) end.

  Lemma length_monomials m : forall W, length (monomials m W) = m.
  Proof. induction m; intro; cbn [monomials length]; auto. Qed.

  Lemma polynomial_linear_power m x : polynomial (linear_power a b m) x = pow (a + b * x) m.
  Proof. rewrite polynomial_eval, (proj2 (linear_power_spec a b m)), power_integers; in_integers; f_equal; ring. Qed.

  (** The resultant of a form with cx + dy is its value at (d, -c). *)
  Lemma with_linear m : forall U, length U = S m -> rows_det (S m) (U :: shifts m [c; d]) = eval U d (- c).
  Proof.
    assert (Diagonal : forall m, rows_det (S m) ([d] :: shifts m [c; d]) = pow d (S m)).
    { clear m; induction m as [|m IH]; [cbn; ring|]; cbn [shifts].
      change (rows_det (S (S m))) with (laplace (rows_det (S m))); cbn [laplace map tl coef nth].
      rewrite tails_of_shifts, IH, (zero_row _ (alternating_det _)), zero_shifts; cbn [pow]; ring. }
    induction m as [|m IH]; intros [|u U] [= L]; [destruct U; [cbn; ring | easy]|]; cbn [shifts].
    change (rows_det (S (S m))) with (laplace (rows_det (S m))); cbn [laplace map tl coef nth eval].
    rewrite tails_of_shifts, zero_shifts, Diagonal, (IH U L), L; change (power d (S m)) with (pow d (S m)); in_integers;
      ring.
  Qed.

  Lemma monomials_det m : forall f W, alternating f ->
    f (monomials m W) = pow (a * d - b * c) (triangle m) * f (shifts m W).
  Proof.
    induction m as [|m IH]; intros f W A; cbn [monomials triangle]; [cbn [pow shifts]; ring|].
    set (U := linear_power a b m); destruct (linear_power_spec a b m) as [L Value]; fold U in L, Value.
    rewrite (IH _ _ (below (convolution U W) f A)).
    rewrite (same_rows _ (map (mix (shifts (S m) W)) (U :: shifts m [c; d]))) with (f := f); trivial.
    - rewrite det_product; rewrite ?length_shifts; [|easy | cbn [length]; now rewrite length_shifts].
      rewrite (with_linear m U L), Value, pow_add; change (power ?x m) with (pow x m); in_integers.
      replace (a * d + b * - c) with (a * d - b * c); ring.
    - constructor; [intro; now rewrite polynomial_mix, polynomial_convolution by lia|].
      assert (Later : forall k V V', (length V + k <= S (S m))%nat ->
        (forall x, polynomial V' x = polynomial V x * polynomial W x) ->
        Forall2 (fun u v => forall x, polynomial u x
          = polynomial v x) (shifts k V') (map (mix (shifts (S m) W)) (shifts k V))).
      { induction k as [|k Later]; intros V V' Room E; constructor; [intro; now rewrite polynomial_mix by lia|].
        apply Later; [cbn [length]; lia | intro; cbn [polynomial]; rewrite E; ring]. }
      apply Later; [easy | intro; apply polynomial_convolution].
  Qed.

  Lemma polynomial_substituted x F : forall k W,
    polynomial (mix (monomials (length F + k) W) F) x
      = pow (a + b * x) k * eval F (a + b * x) (c + d * x) * polynomial W x.
  Proof.
    induction F as [|u F IH]; intros k W; cbn [length Nat.add eval].
    - in_integers; rewrite Z.mul_0_r; revert W; induction k as [|k IH]; intro; [easy|].
      cbn [monomials mix tl]; now rewrite polynomial_add_multiple, IH.
    - cbn [monomials mix tl coef nth]; rewrite polynomial_add_multiple, IH, !polynomial_convolution,
        polynomial_linear_power, pow_add; change (power ?x ?n) with (pow x n); cbn [polynomial]; in_integers; ring.
  Qed.

  Lemma substituted_shifts N k : forall F F', S N = (length F + k)%nat ->
    (forall x, polynomial F' x = eval F (a + b * x) (c + d * x)) ->
    Forall2 (fun u v => forall x, polynomial u x
      = polynomial v x) (monomials k F') (map (mix (monomials N [1])) (shifts k F)).
  Proof.
    induction k as [|k IH]; intros F F' L E; constructor.
    - intro x; replace N with (length F + k)%nat by lia.
      rewrite polynomial_substituted, polynomial_convolution, polynomial_linear_power, E; cbn [polynomial]; ring.
    - apply IH; [cbn [length]; lia|]; intro; rewrite polynomial_convolution, E; cbn [polynomial eval]; in_integers;
        ring.
  Qed.

  Lemma det_identity m : rows_det m (shifts m [1]) = 1.
  Proof.
    induction m as [|m IH]; [easy|]; cbn [shifts rows_det laplace]; now rewrite tails_of_shifts, IH, zero_shifts.
  Qed.

  Theorem sylvester_act m F G : length F = S m -> length G = S m -> a * d - b * c <> 0 ->
    sylvester m (act F (Mat a b c d)) (act G (Mat a b c d)) = pow (a * d - b * c) (m * m) * sylvester m F G.
  Proof.
    intros LF LG Regular; set (M := Mat a b c d); pose proof (alternating_det (m + m)) as A.
    assert (Rows : rows_det (m + m) (monomials m (act F M) ++ monomials m (act G M))
                   = rows_det (m + m) (map (mix (monomials (m + m) [1])) (shifts m F ++ shifts m G))).
    { apply same_rows; [rewrite map_app | easy]; apply Forall2_app; (apply substituted_shifts; [lia|]);
        intro; unfold M; rewrite polynomial_eval, eval_act; in_integers; f_equal; ring. }
    rewrite det_product, length_monomials, (monomials_det _ _ _ A), det_identity in Rows
      by (trivial; now rewrite length_monomials, app_length, !length_shifts).
    rewrite (monomials_det m _ _ (alternating_before _ _ A)), (monomials_det m _ _ (alternating_after _ _ A)) in Rows.
    assert (Sum : forall k, triangle (m + k) = (triangle m + triangle k + m * k)%nat)
      by (clear; intro; induction m as [|m IH]; cbn [triangle Nat.add]; lia).
    rewrite Sum, !pow_add in Rows; pose proof (pow_nonzero _ (triangle m) Regular) as Unit.
    apply (Z.mul_reg_l _ _ _ Unit), (Z.mul_reg_l _ _ _ Unit); unfold sylvester; rewrite Rows; ring.
  Qed.
End Substitution.

(** The resultant of the partial derivatives of a form of degree m + 1, where v K' = u K.M. *)
Theorem derivatives_law m u v K K' M : length K = S (S m) -> mdet M <> 0 -> multiple v K' = multiple u (act K M) ->
  pow (v * v) m * sylvester m (dx K') (dy K') = pow (u * u * pow (mdet M) (S m)) m * sylvester m (dx K) (dy K).
Proof.
  destruct M as [a b c d]; intros L Regular Same; rewrite <- sylvester_multiple.
  assert (Length : length K' = length (act K (Mat a b c d)))
    by now rewrite <- (length_multiple v), Same, length_multiple.
  assert (Each : forall j, v * coef K' j = u * coef (act K (Mat a b c d)) j)
    by (intro j; apply (f_equal (fun F => coef F j)) in Same; now rewrite !coef_multiple in Same).
  rewrite (sylvester_pair (u * a) (u * c) (u * b) (u * d) m (act (dx K) (Mat a b c d)) (act (dy K) (Mat a b c d))).
  - rewrite sylvester_act, <- pow_pow, Z.mul_assoc, <- pow_mul by now rewrite ?length_dx, ?length_dy, ?L.
    do 2 f_equal; cbn [pow]; entries; ring.
  - intro j; destruct (chain_rule K a b c d j) as [E _]; rewrite coef_multiple, coef_dx, Length in *; in_integers.
    rewrite Z.mul_shuffle3, Each, Z.mul_shuffle3, E; ring.
  - intro j; destruct (chain_rule K a b c d j) as [_ E]; rewrite coef_multiple, coef_dy in *; in_integers.
    rewrite Z.mul_shuffle3, Each, Z.mul_shuffle3, E; ring.
Qed.
