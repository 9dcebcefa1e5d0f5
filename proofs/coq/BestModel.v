(** * The best model of a form over Q, in the terms of StatementModels.v *)

From Coq Require Export Qpower.
From SL2Red Require Export StatementModels Minimum Models.
Local Open Scope Q_scope.

Lemma inject_pow (x : Z) n : pow x n == x ^ Z.of_nat n.
Proof. rewrite <- pow_of_nat; apply Zpower_Qpower, Zle_0_nat. Qed.

Lemma value_at_integers F (x y : Z) : value_at F x y == value F x y.
Proof. induction F as [|a F IH]; cbn [value_at value]; [easy | now rewrite IH, pow_of_nat, inject_pow]. Qed.

Lemma value_at_scalar k F x y x' y' : x' == k * x -> y' == k * y ->
  value_at F x' y' == k ^ Z.of_nat (length F - 1) * value_at F x y.
Proof.
  intros X Y; induction F as [|a F IH]; cbn [value_at length Nat.sub]; [ring|].
  rewrite IH, X, Qmult_power, Nat.sub_0_r; rewrite Y at 1; destruct F as [|b F]; [cbn [value_at]; ring|].
  cbn [length Nat.sub]; rewrite Nat.sub_0_r, Nat2Z.inj_succ; unfold Z.succ; rewrite (Qpower_plus' k) by lia.
  change (k ^ 1) with k; ring.
Qed.

Lemma lowest_terms (q : Q) : exists s c : Z, (0 < c)%Z /\ Z.gcd s c = 1%Z /\ q * c == s.
Proof.
  destruct q as [a b], (Z.gcd_divide_l a (Zpos b)) as [s S], (Z.gcd_divide_r a (Zpos b)) as [c C].
  pose proof (Z.gcd_nonneg a (Zpos b)) as G; exists s, c; split; [nia | split].
  - apply (Z.mul_reg_r _ _ (Z.gcd a (Zpos b))); [lia|]; now rewrite <- Z.gcd_mul_mono_r_nonneg, <- S, <- C, Z.mul_1_l.
  - unfold Qeq; cbn [Qnum Qden Qmult inject_Z]; rewrite Pos.mul_1_r; revert S C; generalize (Z.gcd a (Zpos b));
      intros g -> ->; ring.
Qed.

Lemma primitive_multiple (a b c d : Q) : ~ a * d - b * c == 0 -> exists (k : Q) (p q r s : Z),
  ~ k == 0 /\ content (Mat p q r s) = 1%Z /\ p == k * a /\ q == k * b /\ r == k * c /\ s == k * d.
Proof.
  intro Regular; pose proof (numerators_scaled [a; b; c; d]) as Scaled;
    pose proof (denominator_pos [a; b; c; d]) as Positive.
  revert Scaled Positive; generalize (denominator [a; b; c; d]), (numerators [a; b; c; d]); intros D K Scaled Positive.
  inversion_clear Scaled as [|p ? ? ? A S1]; inversion_clear S1 as [|q ? ? ? B S2].
  inversion_clear S2 as [|r ? ? ? C S3]; inversion_clear S3 as [|s ? ? ? E _]; rewrite Zlt_Qlt in Positive;
    change (0 < D) in Positive.
  remember (content (Mat p q r s)) as g eqn:Content; assert (Sign : (0 <= g)%Z) by (subst g; apply Z.gcd_nonneg).
  destruct (proj1 (divide_content g p q r s)) as ([p' ->] & [q' ->] & [r' ->] & [s' ->]); [now rewrite <- Content|].
  cbn [content] in Content; rewrite !Z.gcd_mul_mono_r_nonneg in Content by easy; rewrite inject_Z_mult in A, B, C, E.
  assert (G : ~ g == 0).
  { intro Zero; rewrite Zero in A, B; apply Regular; assert (a == 0) as -> by (clear - A Positive; nra).
    assert (b == 0) as -> by (clear - B Positive; nra); ring. }
  assert (Solve : forall (z : Z) x, z * g == D * x -> z == D / g * x)
    by (intros z x Z; transitivity (z * g / g); [|rewrite Z]; now field).
  exists (D / g), p', q', r', s'; repeat split; auto.
  - intro Zero; pose proof (Qmult_div_r D g G) as Product; rewrite Zero in Product; clear - Product Positive; lra.
  - apply (Z.mul_reg_r _ _ g); [intro Zero; apply G; now rewrite Zero | now rewrite Z.mul_1_l].
Qed.

Lemma integral_scaled G : integral G <-> exists K, scaled 1 K G.
Proof.
  split; [induction 1 as [|a G [k A] _ [K IH]]; [exists [] | exists (k :: K)] | intros [K S];
    induction S as [|k a K G A]];
    constructor; trivial; [|exists k]; rewrite A; change (inject_Z 1) with 1; ring.
Qed.

Definition change_by (scale : Q) '(Matrix a b c d) : change := Change scale a b c d.
Definition scale_of '(Change scale _ _ _ _) : Q := scale.

Definition model_ok (F : form) (scale : Q) (M : matrix) (R : form) : bool :=
  negb (Qeq_bool scale 0) && negb (det M =? 0)%Z && scaled_ok 1 (numerators R) R &&
  scaled_ok (Zpos (Qden scale) * denominator F) (multiple (Qnum scale) (act (numerators F) (lift M))) R.

Theorem model_sound F scale M R : model_ok F scale M R = true ->
  is_model F (change_by scale M) R /\ scaled 1 (numerators R) R.
Proof.
  unfold model_ok; rewrite !andb_true_iff, !negb_true_iff, Z.eqb_neq.
  intros [[[Scale%Qeq_bool_neq Det] Integral%scaled_ok_sound] Model%scaled_ok_sound]; split; [|easy].
  destruct M as [a b c d]; pose proof (numerators_scaled F) as Scaled; repeat split; [easy | | |].
  - contradict Det; apply inject_Z_injective; cbn [det]; unfold Z.sub;
      now rewrite inject_Z_plus, inject_Z_opp, !inject_Z_mult.
  - now rewrite <- (scaled_length _ _ _ Model), length_multiple, length_act, (scaled_length _ _ _ Scaled).
  - intros x y; rewrite (value_at_scalar 1 F (a * x + b * y)%Z (c * x + d * y)%Z), Qpower_1, !value_at_integers
      by (rewrite inject_Z_plus, !inject_Z_mult; ring).
    apply (cancel (Zpos (Qden scale) * denominator F)); [now apply Z.mul_pos_pos, denominator_pos|].
    rewrite <- (scaled_value _ _ _ _ _ Model); cbn [lift]; rewrite eval_multiple, eval_act; in_integers.
    rewrite !inject_Z_mult, (scaled_value _ _ _ _ _ Scaled); destruct scale as [u v]; rewrite (Qmake_Qdiv u v) at 3.
    cbn [Qnum Qden]; now field.
Qed.

(** One model of F is (s/c) R.P for any other R, with P a primitive integer matrix. *)
Lemma between_models F A R KR B G K n : length F = S n ->
  is_model F A R -> scaled 1 KR R -> is_model F B G -> scaled 1 K G ->
  exists (z : Q) (s c : Z) P, multiple c K = multiple s (act KR P) /\ content P = 1%Z /\
    (s <> 0 /\ 0 < c /\ Z.gcd s c = 1 /\ mdet P <> 0)%Z /\
    ~ z == 0 /\ scale_of B * c == s * (scale_of A * z ^ Z.of_nat n) /\
    (c * c)%Z * discriminant_factor F B == (s * s * pow (Z.abs (mdet P)) n)%Z * discriminant_factor F A.
Proof.
  destruct A as [m a b c d], B as [l a' b' c' d']; intros Length (M & DA & LR & VR) SR (L & DB & LG & VG) SG.
  assert (Degree : (length F - 1 = n)%nat) by lia; cbn [scale_of discriminant_factor]; rewrite Degree.
  assert (Nonzero : forall x y : Q, ~ x == 0 -> ~ y == 0 -> ~ x * y == 0) by now intros x y X Y [|]%Qmult_integral.
  destruct (primitive_multiple (d * a' - b * c') (d * b' - b * d') (a * c' - c * a') (a * d' - c * b'))
    as (k & p & q & r & t & Hk & Primitive & Ep & Eq & Er & Et).
  { intro Zero; apply (Nonzero _ _ DA DB); rewrite <- Zero; ring. }
  set (z := k * (a * d - b * c)); pose proof (Nonzero _ _ Hk DA : ~ z == 0) as Hz.
  pose proof (Qpower_not_0 z (Z.of_nat n) Hz) as Power.
  destruct (lowest_terms (l / (m * z ^ Z.of_nat n))) as (s & e & Positive & Lowest & Ratio).
  assert (Scale : l * e == s * (m * z ^ Z.of_nat n)) by (rewrite <- Ratio; now field).
  assert (Det : inject_Z (mdet (Mat p q r t)) * (a * d - b * c) == z * z * (a' * d' - b' * c')).
  { entries; unfold Z.sub; rewrite inject_Z_plus, inject_Z_opp, !inject_Z_mult, Ep, Eq, Er, Et; unfold z; ring. }
  exists z, s, e, (Mat p q r t); repeat split; trivial.
  - apply eval_unique; [now rewrite !length_multiple, length_act, (scaled_length _ _ _ SR), (scaled_length _ _ _ SG),
      LR|].
    intros x y; rewrite !eval_multiple, eval_act; in_integers; apply inject_Z_injective.
    rewrite !inject_Z_mult, (scaled_value _ _ _ _ _ SR), (scaled_value _ _ _ _ _ SG), <- !value_at_integers, VR, VG.
    symmetry; rewrite (value_at_scalar z F (a' * x + b' * y) (c' * x + d' * y)), Degree
      by (rewrite !inject_Z_plus, !inject_Z_mult, Ep, Eq, Er, Et; unfold z; ring).
    change (inject_Z 1) with 1; generalize (value_at F (a' * x + b' * y) (c' * x + d' * y)); intro v.
    transitivity (l * e * v); [rewrite Scale|]; ring.
  - intros ->; apply (Nonzero l e L); [intros Zero%(inject_Z_injective e 0); lia | rewrite Scale; apply Qmult_0_l].
  - intro Zero; apply (Nonzero _ _ (Nonzero _ _ Hz Hz) DB); rewrite <- Det, Zero; apply Qmult_0_l.
  - assert (Powers : (inject_Z (Z.abs (mdet (Mat p q r t))) * Qabs (a * d - b * c)) ^ Z.of_nat n
                     == (z * z * Qabs (a' * d' - b' * c')) ^ Z.of_nat n).
    { change (inject_Z (Z.abs ?x)) with (Qabs (inject_Z x)).
      now rewrite <- Qabs_Qmult, Det, Qabs_Qmult, (Qabs_pos (z * z)) by (clearbody z; clear; nra). }
    clearbody z; rewrite !Qmult_power in Powers; rewrite !inject_Z_mult, inject_pow.
    transitivity (l * e * (l * e) * Qabs (a' * d' - b' * c') ^ Z.of_nat n); [ring | rewrite Scale].
    transitivity (s * s * (m * m) * (z ^ Z.of_nat n * z ^ Z.of_nat n * Qabs (a' * d' - b' * c') ^ Z.of_nat n));
      [|rewrite <- Powers]; ring.
Qed.

Section Best.
  Variables (allowed : Z -> nat -> list Z -> bool) (by_ : measure) (F : form) (scale : Q) (M : matrix) (R : form)
    (m : Q).
  Let A := change_by scale M.
  Let n := pred (length F).

  Definition best_ok (E : evidence) : bool :=
    model_ok F scale M R && models_ok n allowed by_ (numerators R) (least_cost by_ 1 m) E.

  (** What is to be shown of a model G. *)
  Definition no_better (B : change) (G : form) : Prop :=
    discriminant_factor F A <= discriminant_factor F B /\
    (discriminant_factor F B == discriminant_factor F A -> m <= measured by_ G).

  Theorem best_sound admissible E : localises n admissible allowed -> best_ok E = true ->
    forall B G K, is_model F B G -> scaled 1 K G ->
    (forall z (s c : Z), ~ z == 0 -> (0 < c)%Z -> Z.gcd s c = 1%Z ->
       scale_of B * c == s * (scale * z ^ Z.of_nat n) -> admissible s c K) ->
    no_better B G.
  Proof.
    intros Localises [[Model SR]%model_sound Ok]%andb_prop B G K Other SG Admissible; fold A in Model.
    assert (LR : length (numerators R) = S n)
      by (unfold models_ok in Ok; rewrite !andb_true_iff, Nat.eqb_eq in Ok; apply Ok).
    assert (LF : length F = S n) by (rewrite <- LR, (scaled_length _ _ _ SR); destruct A; symmetry; apply Model).
    destruct (between_models F A R _ B G K n LF Model SR Other SG)
      as (z & s & c & P & Move & Primitive & (S & C & Lowest & Det) & Z & Scale & Factor).
    replace (scale_of A) with scale in Scale by (unfold A; now destruct M).
    destruct (models_sound n admissible allowed _ K s c P Localises LR Move (Admissible z s c Z C Lowest Scale)
      Primitive _ _ _ Ok S C Lowest Det)
      as [Least Level].
    assert (Positive : 0 < discriminant_factor F A).
    { destruct A as [l a b c' d], Model as (L & D & _); apply Qmult_lt_0_compat; [clear - L; nra|].
      apply Qpower_0_lt; revert D; generalize (a * d - b * c'); clear; intro; apply Qabs_case; lra. }
    apply (Z.mul_pos_pos _ _ C) in C; rewrite Zlt_Qlt in C; change (inject_Z 0) with 0 in C; rewrite Zle_Qle in Least;
      split.
    - apply (Qmult_le_l _ _ _ C); rewrite Factor; now apply Qmult_le_r.
    - intro Same; apply (least_cost_sound by_ 1 K G m eq_refl SG), Level, inject_Z_injective.
      rewrite Same in Factor; apply Qmult_inj_r in Factor; [easy | now apply Qnot_eq_sym, Qlt_not_eq].
  Qed.

  Lemma best_is_model E (P : Prop) : best_ok E = true -> P -> is_model F A R /\ integral R /\ P.
  Proof. intros [[Model Scaled]%model_sound _]%andb_prop; rewrite integral_scaled; eauto. Qed.
End Best.

Theorem best_form_sound by_ F scale M R m E : best_ok (fun _ _ _ => true) by_ F scale M R m E = true ->
  is_model F (change_by scale M) R /\ integral R /\
  forall B G, is_model F B G -> integral G -> no_better by_ F scale M m B G.
Proof.
  intro Ok; apply (best_is_model _ _ _ _ _ _ _ _ _ Ok); intros B G Model [K Scaled]%integral_scaled.
  now apply (best_sound _ _ _ _ _ _ _ (fun _ _ _ => True) E) with (2 := Ok) (K := K).
Qed.

(** Applies a theorem about the best model to the terms of the claim. *)
Ltac by_best theorem by_ scale gamma least E :=
  exact_facts;
  lazymatch goal with |- is_model ?F _ ?R /\ _ => refine (theorem by_ F scale gamma R least E _) end; by_computation.
