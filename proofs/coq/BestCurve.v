(** * The best model of a curve over Q, and of its twists *)

From SL2Red Require Export StatementCurveModels BestModel Curves Squares.
Local Open Scope Z_scope.

Definition curve_allowed (p : Z) (e : nat) (H : list Z) : bool := Nat.even e && (if p =? 2 then square_ok H else true).

Definition twist_allowed (p : Z) (_ : nat) (H : list Z) : bool :=
  if p =? 2 then square_ok H || square_ok (multiple (-1) H) else true.

Lemma odd_number x : ~ (2 | x) -> exists k, x = 2 * k + 1.
Proof. destruct (Z.Even_or_Odd x) as [[k ->]|]; [intros []; apply Z.divide_factor_l | easy]. Qed.

Lemma twist_localises m : localises (m + m) (fun _ _ K => square_mod_4 K) twist_allowed.
Proof.
  intros p e s c d K B H Prime S C D L Square%(square_act m K B L) Same; unfold twist_allowed.
  destruct (Z.eqb_spec p 2) as [->|]; [apply orb_true_iff | easy].
  destruct (odd_number (s * pow d (m + m) * c)) as [k Odd]; [auto using prime_not_product, prime_not_power|].
  destruct (Z.Even_or_Odd k) as [[j ->]|[j ->]]; [left | right]; apply square_ok_complete.
  - apply (square_rescale _ _ _ _ Square Same); exists j; lia.
  - apply (square_rescale _ _ (- (s * pow d (m + m))) c Square); [|exists (- j - 1); lia].
    rewrite Same, multiple_multiple; f_equal; ring.
Qed.

Lemma curve_localises m :
  localises (m + m) (fun s c K => square_mod_4 K /\ exists u v, s = u * u /\ c = v * v) curve_allowed.
Proof.
  intros p e s c d K B H Prime S C D L (Square%(square_act m K B L) & u & v & -> & V) Same.
  pose proof (pow_pos p e (prime_pos p Prime)) as Power; destruct (exactly_exists p v Prime) as [i Vi].
  { intros ->; apply C; replace c with 0 by (clear - V Power; nia); apply Z.divide_0_r. }
  assert (e = i + i)%nat as -> by (apply (exactly_unique p (v * v) Prime); [now exists c | now apply exactly_mul]).
  apply andb_true_iff; split; [apply Nat.even_spec; exists i; lia|]; destruct Vi as (w & -> & W).
  assert (c = w * w) as -> by (apply (Z.mul_reg_l _ _ (pow p (i + i)));
    [clear - Power; lia | rewrite V, pow_add; ring]).
  destruct (Z.eqb_spec p 2) as [->|]; [apply square_ok_complete, (square_rescale _ _ _ _ Square Same) | easy].
  destruct (odd_number (u * pow d m * w)) as [k Odd];
    [auto 6 using prime_not_product, prime_not_power, Z.divide_mul_l|].
  exists (k * k + k); transitivity (u * pow d m * w * (u * pow d m * w) - 1); [rewrite pow_add | rewrite Odd]; ring.
Qed.

Lemma square_in_lowest_terms (r : Q) (s c : Z) : 0 < c -> Z.gcd s c = 1 -> (r * r * c == s)%Q ->
  exists u v, s = u * u /\ c = v * v.
Proof.
  intros C Lowest Ratio; destruct (lowest_terms r) as (u & v & V & Coprime%Zgcd_1_rel_prime & Root); exists u, v.
  assert (Cross : u * u * c = s * (v * v)) by (apply inject_Z_injective; rewrite !inject_Z_mult, <- Root, <- Ratio;
    ring).
  assert (c = v * v) as ->; [|split; [clear - Cross C; nia | easy]].
  apply Z.divide_antisym_nonneg; [clear - C; nia.. | |].
  - apply (Z.gauss _ s); [exists (u * u); now rewrite Cross | now rewrite Z.gcd_comm].
  - apply (Gauss _ (u * u)); [now exists s|].
    apply rel_prime_mult; apply rel_prime_sym, rel_prime_mult; easy.
Qed.

Local Open Scope Q_scope.

Lemma integral_curve_square g G K : scaled 1 K G -> integral_curve g G -> length G = S (S g + S g) /\ square_mod_4 K.
Proof.
  intros Scaled (f & h & L & E); split; [lia|]; exists f, h; intro x; apply inject_Z_injective.
  rewrite (scaled_value _ _ _ _ _ Scaled), E, Z.pow_2_r; apply Qmult_1_l.
Qed.

Lemma model_degree F B G m : is_model F B G -> length G = S m -> pred (length F) = m.
Proof. destruct B; intros (_ & _ & <- & _) ->; reflexivity. Qed.

Theorem best_twist_sound g by_ F scale M R m E : best_ok twist_allowed by_ F scale M R m E = true ->
  is_model F (change_by scale M) R /\ integral R /\
  forall B G, is_model F B G -> integral G -> integral_curve g G -> no_better by_ F scale M m B G.
Proof.
  intro Ok; apply (best_is_model _ _ _ _ _ _ _ _ _ Ok); intros B G Model [K Scaled]%integral_scaled Curve.
  destruct (integral_curve_square _ _ _ Scaled Curve) as [Degree%(model_degree _ _ _ _ Model) Square].
  apply (best_sound _ _ _ _ _ _ _ (fun _ _ K => square_mod_4 K) E) with (2 := Ok) (K := K); trivial.
  rewrite Degree; apply twist_localises.
Qed.

Definition square_root_of (q : Q) : Q := Z.sqrt (Qnum q) # Pos.sqrt (Qden q).

Theorem best_curve_sound g by_ F scale M R m E :
  Qeq_bool scale (square_root_of scale * square_root_of scale) && best_ok curve_allowed by_ F scale M R m E = true ->
  is_model F (change_by scale M) R /\ integral R /\ square_scale (change_by scale M) /\
  forall B G, is_model F B G -> integral G -> integral_curve g G -> square_scale B -> no_better by_ F scale M m B G.
Proof.
  generalize (square_root_of scale); intros root [Root%Qeq_bool_eq Ok]%andb_prop.
  apply (best_is_model _ _ _ _ _ _ _ _ _ Ok); split; [destruct M; now exists root|].
  intros B G Model [K Scaled]%integral_scaled Curve Scale.
  destruct (integral_curve_square _ _ _ Scaled Curve) as [Degree%(model_degree _ _ _ _ Model) Square].
  apply (best_sound _ _ _ _ _ _ _ (fun s c K => square_mod_4 K /\ exists u v, (s = u * u /\ c = v * v)%Z) E)
    with (2 := Ok) (K := K); trivial; rewrite Degree; [apply curve_localises|].
  intros z s c Z C Lowest Ratio; split; [easy|]; destruct B as [l ? ? ? ?], Scale as [r Scale]; cbn [scale_of] in Ratio.
  assert (Nonzero : ~ root == 0).
  { destruct (best_is_model _ _ _ _ _ _ _ _ True Ok I) as [Own _]; destruct M, Own as [Own _]; contradict Own;
      now rewrite Root, Own. }
  pose proof (Qpower_not_0 z (Z.of_nat (S g)) Z) as Power;
    rewrite Nat2Z.inj_add, Qpower_plus, Root, Scale in Ratio by easy.
  revert Power Ratio; generalize (z ^ Z.of_nat (S g)); intros w Power Ratio.
  apply (square_in_lowest_terms (r / (root * w)) s c C Lowest).
  transitivity (r * r * c / (root * root * (w * w))); [|rewrite Ratio]; now field.
Qed.

Definition rational_curve_ok (g : nat) (f h : list Q) (F : form) : bool :=
  let '(a, b, c) := (denominator F, denominator (rev f), denominator (rev h)) in
  let H := rev (numerators (rev h)) in
  (length F =? 2 * g + 3)%nat &&
  same_polynomial (multiple (b * (c * c))%Z (rev (numerators F)))
    (multiple a (add_multiple (4 * (c * c))%Z (rev (numerators (rev f))) (multiple b (convolution H H)))).

Theorem rational_curve_sound g f h F : rational_curve_ok g f h F = true -> form_of_rational_curve g f h F.
Proof.
  intros [L%Nat.eqb_eq Same]%andb_prop; split; [easy|]; intro x; apply (same_polynomial_sound _ _ x) in Same.
  rewrite !polynomial_multiple, polynomial_add_multiple, polynomial_multiple, polynomial_convolution,
    !polynomial_rev in Same.
  apply inject_Z_injective in Same; repeat rewrite ?inject_Z_mult, ?inject_Z_plus in Same.
  rewrite !(scaled_value _ _ _ _ _ (numerators_scaled _)) in Same; change (inject_Z 4) with 4 in Same.
  apply (cancel (denominator F * (denominator (rev f) * (denominator (rev h) * denominator (rev h)))));
    [auto using Z.mul_pos_pos, denominator_pos | rewrite !inject_Z_mult; lra].
Qed.

(** Opens a claim, and proves that its two forms are those of its two curves. *)
Ltac by_equations := intros; refine (conj (rational_curve_sound _ _ _ _ _) _); [by_computation | by_curves].
