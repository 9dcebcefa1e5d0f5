(** * Forms that an invariant tells apart over Q

    The Hessian H of a form and its Jacobian J with the form give a function J^2/H^3 on the projective
    line, which commutes with every change. Modulo a prime, one form's may miss a value of the other's.
    And in degree n, the discriminant is fixed up to (n - 1)-th powers. *)

From SL2Red Require Export Families Discriminants.
Local Open Scope Z_scope.

Section Seminvariants.
  Variable n : nat.
  Let N := Z.of_nat n.

  (** H and J at infinity, up to constants. *)
  Definition hessian (K : list Z) : Z := 2 * N * coef K 0 * coef K 2 - (N - 1) * coef K 1 * coef K 1.
  Definition jacobian (K : list Z) : Z :=
    3 * N * coef K 0 * (N * coef K 0 * coef K 3 - (N - 2) * coef K 1 * coef K 2)
    + (N - 1) * (N - 2) * coef K 1 * coef K 1 * coef K 1.

  Definition cross (G K : list Z) : Z :=
    pow (jacobian G) 2 * pow (hessian K) 3 - pow (hessian G) 3 * pow (jacobian K) 2.

  Lemma cross_weighted G K K' (x y : Z) : hessian K' * (x * x) = y * y * hessian K ->
    jacobian K' * (x * x * x) = y * y * y * jacobian K -> pow x 6 * cross G K' = pow y 6 * cross G K.
  Proof.
    intros H J; transitivity (pow (jacobian G) 2 * pow (hessian K' * (x * x)) 3 - pow (hessian G) 3 * pow
      (jacobian K' * (x * x * x)) 2);
      [|rewrite H, J]; unfold cross; cbn [pow]; ring.
  Qed.

  Lemma cross_multiple G k K : cross G (multiple k K) = pow k 6 * cross G K.
  Proof.
    rewrite <- (cross_weighted G K (multiple k K) 1 k), pow_one, Z.mul_1_l; [easy|..];
      unfold hessian, jacobian; rewrite !coef_multiple; in_integers; ring.
  Qed.
End Seminvariants.

Lemma sheared b d (K : list Z) : let N := Z.of_nat (length K) - 1 in let c := coef (act K (Mat 1 b 0 d)) in
  c 0%nat = coef K 0 /\ c 1%nat = N * coef K 0 * b + coef K 1 * d /\
  2 * c 2%nat = N * (N - 1) * coef K 0 * b * b + 2 * (N - 1) * coef K 1 * b * d + 2 * coef K 2 * d * d /\
  6 * c 3%nat = N * (N - 1) * (N - 2) * coef K 0 * b * b * b + 3 * (N - 1) * (N - 2) * coef K 1 * b * b * d
                + 6 * (N - 2) * coef K 2 * b * d * d + 6 * coef K 3 * d * d * d.
Proof.
  assert (Binomials : forall n, let N := Z.of_nat n in let c := coef (linear_power 1 b n) in
    c 0%nat = 1 /\ c 1%nat = N * b /\ 2 * c 2%nat = N * (N - 1) * b * b /\ 6 * c 3%nat
      = N * (N - 1) * (N - 2) * b * b * b).
  { cbv zeta; induction n as [|n (C0 & C1 & C2 & C3)]; [easy|]; cbn [linear_power];
      rewrite !coef_times_linear, Nat2Z.inj_succ.
    in_integers; rewrite C0, C1; apply (f_equal (Z.mul b)) in C2 as Next; lia. }
  cbv zeta; induction K as [|a K (C0 & C1 & C2 & C3)]; [cbn [act substitute snd]; rewrite !coef_nil; in_integers; lia|].
  destruct (Binomials (length K)) as (B0 & B1 & B2 & B3);
    rewrite act_cons, !coef_add_multiple, !coef_times_linear, B0, B1, C0, C1.
  cbn [length]; rewrite Nat2Z.inj_succ; change (coef (a :: K) (S ?j)) with (coef K j); change (coef (a :: K) 0) with a;
    in_integers.
  apply (f_equal (Z.mul a)) in B2, B3; apply (f_equal (Z.mul d)) in C2; clear - B2 B3 C2; lia.
Qed.

Lemma cross_triangular n G K a b d : length K = S n ->
  pow a 6 * cross n G (act K (Mat a b 0 d)) = pow (pow a n * d) 6 * cross n G K.
Proof.
  intro L; replace (Mat a b 0 d) with (mul (Mat 1 b 0 d) (diagonal a 1)) by (entries; f_equal; ring);
    rewrite <- act_mul.
  pose proof (sheared b d K) as Shear; cbv zeta in Shear; replace (_ - 1) with (Z.of_nat n) in Shear by lia.
  rewrite <- (length_act K (Mat 1 b 0 d)) in L; revert L Shear; generalize (act K (Mat 1 b 0 d));
    intros W L (C0 & C1 & C2 & C3).
  assert (Stretch : forall j, pow a j * coef (act W (diagonal a 1)) j = pow a n * coef W j).
  { intro j; rewrite (coef_stretched n), Z.mul_assoc, <- pow_add by easy; destruct (Nat.le_gt_cases j n);
      [do 2 f_equal; lia|].
    unfold coef; now rewrite nth_overflow, !Z.mul_0_r by lia. }
  revert Stretch; generalize (act W (diagonal a 1)), (pow a n); intros V A Stretch; apply cross_weighted.
  - transitivity (2 * Z.of_nat n * (pow a 0 * coef V 0) * (pow a 2 * coef V 2) - (Z.of_nat n - 1) * pow
      (pow a 1 * coef V 1) 2);
      [unfold hessian; cbn [pow]; ring | rewrite !Stretch].
    transitivity (A * A * (Z.of_nat n * coef W 0 * (2 * coef W 2) - (Z.of_nat n - 1) * coef W 1 * coef W 1));
      [cbn [pow] | rewrite C0, C1, C2; unfold hessian]; ring.
  - set (N := Z.of_nat n) in *; apply (Z.mul_reg_l _ _ 2); [easy|].
    transitivity (6 * N * (pow a 0 * coef V 0) * (N * (pow a 0 * coef V 0) * (pow a 3 * coef V 3)
                    - (N - 2) * (pow a 1 * coef V 1) * (pow a 2 * coef V 2)) + 2 * (N - 1) * (N - 2) * pow
                        (pow a 1 * coef V 1) 3);
      [unfold jacobian; fold N; cbn [pow]; ring | rewrite !Stretch].
    transitivity (A * A * A * (N * coef W 0 * (N * coef W 0 * (6 * coef W 3) - 3 * (N - 2) * coef W 1 * (2 * coef W 2))
                               + 2 * (N - 1) * (N - 2) * pow (coef W 1) 3));
      [|rewrite C0, C1, C2, C3; unfold jacobian; fold N]; cbn [pow]; ring.
Qed.

(** ** Modulo a prime *)

Definition alike (p : Z) (K K' : list Z) : Prop := forall j, congruent p (coef K j) (coef K' j).

#[export] Instance congruent_sub p : Proper (congruent p ==> congruent p ==> congruent p) Z.sub.
Proof. intros ? ? [k ?] ? ? [l ?]; exists (k - l); lia. Qed.

Lemma alike_cross p n G G' K K' : alike p G G' -> alike p K K' -> congruent p (cross n G K) (cross n G' K').
Proof.
  intros EG EK; assert (Both : forall W W', alike p W W' ->
    congruent p (hessian n W) (hessian n W') /\ congruent p (jacobian n W) (jacobian n W')).
  { intros W W' E; unfold hessian, jacobian; split;
      repeat first [apply E | apply congruent_sub | apply congruent_add | apply congruent_mul | reflexivity]. }
  destruct (Both _ _ EG), (Both _ _ EK); unfold cross; cbn [pow].
  repeat first [assumption | apply congruent_sub | apply congruent_mul | reflexivity].
Qed.

Lemma alike_act p a b c d a' b' c' d' K : congruent p a a' -> congruent p b b' -> congruent p c c' ->
  congruent p d d' ->
  alike p (act K (Mat a b c d)) (act K (Mat a' b' c' d')).
Proof.
  intros A B C D; assert (Powers : forall n, alike p (linear_power a b n) (linear_power a' b' n)).
  { induction n as [|n IH]; intro j; [easy|]; cbn [linear_power]; rewrite !coef_times_linear; in_integers.
    destruct j; apply congruent_add; try apply congruent_mul; now try apply IH. }
  induction K as [|f K IH]; intro j; [easy|]; rewrite !act_cons, !coef_add_multiple, !coef_times_linear; in_integers.
  destruct j; repeat apply congruent_add; try apply congruent_mul; now first [apply IH | apply Powers | idtac].
Qed.

Definition residues (p : Z) : list Z -> list Z := map (fun a => a mod p).

Lemma alike_residues p K : alike p (residues p K) K.
Proof.
  intro j; unfold coef, residues; in_integers; rewrite <- (Zmod_0_l p) at 1.
  rewrite (map_nth (fun a => a mod p)); apply congruent_mod.
Qed.

(** These take infinity to each point of the projective line modulo p. *)
Definition points (p : Z) : list (mat Z) := step 1 0 :: map towards (range 0 (p - 1)).

Lemma point_below p n G K a c : prime p -> length K = S n -> Z.gcd a c = 1 ->
  (forall b d, cross n G (act K (Mat a b c d)) = 0) -> exists T, In T (points p) /\ (p | cross n G (act K T)).
Proof.
  intros Prime L Coprime Zero; pose proof (prime_pos p Prime) as P.
  assert (exists T e b d, In T (points p) /\ ~ (p | e) /\ alike p (act K (mul T (Mat e 0 0 1))) (act K (Mat a b c d)))
    as (T & e & b & d & Listed & Unit & Alike).
  { destruct (Zdivide_dec p c) as [C|C].
    - exists (step 1 0), a, 0, 1; repeat split;
        [now left | intro; apply (prime_not_unit p Prime); rewrite <- Coprime; now apply Z.gcd_greatest|].
      unfold step; entries; apply alike_act; try (apply congruent_equal; ring); symmetry;
        now rewrite Z.mul_0_r, congruent_zero.
    - destruct (rel_prime_bezout _ _ (prime_rel_prime p Prime c C)) as [u v E].
      exists (towards ((a * v) mod p)), c, (-1), 0; repeat split; trivial.
      + right; apply in_map, in_range; pose proof (Z.mod_pos_bound (a * v) p P); lia.
      + unfold towards; entries; apply alike_act; try (apply congruent_equal; ring).
        rewrite congruent_mod; exists (- a * u); apply (f_equal (Z.mul a)) in E; lia. }
  exists T; split; [easy|]; apply (alike_cross p n G G) in Alike; [|now intro]; rewrite Zero, <- act_mul in Alike.
  apply -> congruent_zero in Alike; apply (Z.divide_mul_r _ (pow e 6)) in Alike.
  rewrite cross_triangular, Z.mul_1_r in Alike by now rewrite length_act.
  apply (prime_mult _ Prime) in Alike as [Power|]; [|easy].
  now destruct (prime_not_power p _ 6 Prime (prime_not_power p e n Prime Unit)).
Qed.

(** The value of G's function at x is none of F's, modulo p. *)
Definition apart_ok (F G : form) (p x : Z) : bool :=
  let n := pred (length F) in let K := numerators F in let at_x := residues p (act (numerators G) (towards x)) in
  negb (length G =? length F)%nat ||
  (length F =? S n)%nat && known_prime [] p &&
    forallb (fun T => negb (cross n at_x (residues p (act K T)) mod p =? 0)) (points p).

Theorem apart_sound kind F G p x : apart_ok F G p x = true -> ~ related kind F G.
Proof.
  unfold apart_ok; intros Ok (A & Model & _)%related_iff; rewrite (model_length _ _ _ Model), Nat.eqb_refl in Ok.
  set (n := pred _) in Ok; apply andb_prop in Ok
    as [[L%Nat.eqb_eq Prime%(known_prime_sound _ _ (Forall_nil _))]%andb_prop All].
  destruct (cleared_change n _ _ _ _ _ _ A L (denominator_pos F) (denominator_pos G) (numerators_scaled F)
    (numerators_scaled G) Model)
    as (_ & u & v & P & Same & _ & (U & _ & _ & Regular) & _).
  rewrite <- (scaled_length _ _ _ (numerators_scaled F)) in L; set (K := numerators F) in *;
    set (W := act (numerators G) (towards x)) in *.
  assert (Zero : cross n W (act K (mul P (towards x))) = 0).
  { apply (Z.mul_reg_l _ _ _ (pow_nonzero u 6 U));
      rewrite <- cross_multiple, <- act_mul, <- act_multiple, <- Same, act_multiple, cross_multiple.
    fold W; unfold cross; ring. }
  replace (mdet P) with (mdet (mul P (towards x))) in Regular by (rewrite det_mul; unfold towards; entries; ring).
  destruct (mul P (towards x)) as [a b c d]; entries.
  destruct (Z.gcd_divide_l a c) as [a' Ea], (Z.gcd_divide_r a c) as [c' Ec]; pose proof (Z.gcd_nonneg a c) as Sign.
  assert (Coprime : Z.gcd a' c' = 1).
  { apply (Z.mul_reg_r _ _ (Z.gcd a c)); [intros Null; rewrite Null in Ea, Ec; apply Regular; rewrite Ea, Ec; ring|].
    now rewrite <- Z.gcd_mul_mono_r_nonneg, <- Ea, <- Ec, Z.mul_1_l. }
  revert Ea Ec; generalize (Z.gcd a c); clear Sign; intros g -> ->.
  destruct (point_below p n W K a' c' Prime L Coprime) as (T & Listed & Divides).
  { intros b' d'; set (e := a' * d - b * c').
    assert (Whole : e * g <> 0) by (unfold e; clear - Regular; lia); destruct (proj2 (Z.neq_mul_0 e g) Whole) as [E _].
    apply (Z.mul_reg_l _ _ (pow e 6 * pow (pow (e * g) n) 6)); [apply -> Z.neq_mul_0; auto using pow_nonzero|].
    rewrite <- Z.mul_assoc, <- cross_multiple, <- (act_scalar n), act_mul by now rewrite length_act.
    replace (mul _ _) with (mul (Mat (a' * g) b (c' * g) d) (Mat e (d * b' - b * d') 0 (g * (a' * d' - c' * b'))))
      by (unfold e; entries; f_equal; ring).
    rewrite <- act_mul, cross_triangular, Zero by (now rewrite length_act); ring. }
  rewrite forallb_forall in All; apply All, negb_true_iff, Z.eqb_neq in Listed;
    apply Listed, Zdivide_mod, congruent_zero.
  rewrite (alike_cross p n _ _ _ _ (alike_residues p _) (alike_residues p _)); now apply congruent_zero.
Qed.

(** ** The class of the discriminant *)

Lemma between_powers (r : Q) m w N : 0 <= w -> pow w (S m) < Z.abs N < pow (w + 1) (S m) ->
  ~ (r ^ Z.of_nat (S m) == N)%Q.
Proof.
  intros W Between Power; destruct (lowest_terms r) as (u & v & V & Coprime%Zgcd_1_rel_prime & Root).
  assert (Cleared : pow u (S m) = N * pow v (S m))
    by (apply inject_Z_injective; now rewrite inject_Z_mult, !inject_pow, <- Root, Qmult_power, Power).
  assert (Unit : (v | 1)).
  { apply (rel_prime_Zpower_r (Z.of_nat (S m)) v u (Nat2Z.is_nonneg _) (rel_prime_sym _ _ Coprime)); [easy|].
    rewrite pow_of_nat, Cleared; cbn [pow]; exists (N * pow v m); ring. }
  apply Z.divide_1_r_nonneg in Unit as ->; [|lia]; rewrite pow_one, Z.mul_1_r in Cleared.
  rewrite <- Cleared, <- (pow_of_nat u), Z.abs_pow, pow_of_nat in Between.
  pose proof (pow_le (Z.abs u) w (S m)); pose proof (pow_le (w + 1) (Z.abs u) (S m)); lia.
Qed.

(** The discriminants have the ratio a/b, and a b^(n - 2) lies strictly between two consecutive powers. *)
Theorem apart_by_class kind F d G e (a b w : Z) : (discriminant F == d)%Q -> (discriminant G == e)%Q ->
  match length F with
  | S (S (S m)) => let N := Z.abs (a * pow b m) in
      negb (Qeq_bool d 0) && Qeq_bool (e * b) (a * d) && (0 <=? w) && (pow w (S m) <? N) && (N <? pow (w + 1) (S m))
  | _ => false
  end = true -> ~ related kind F G.
Proof.
  intros D E; destruct (length F) as [|[|[|m]]] eqn:L; try discriminate; cbv zeta.
  rewrite !andb_true_iff, negb_true_iff, Z.leb_le, !Z.ltb_lt.
  intros [[[[Regular%Qeq_bool_neq Ratio%Qeq_bool_eq] W] Low] High] (A & Model & _)%related_iff.
  apply (between_powers (ratio (S (S m)) A * b) m w _ W (conj Low High)), (Qmult_inj_r _ _ _ Regular).
  rewrite <- E, (discriminant_law _ F A G L Model), D in Ratio.
  rewrite Qmult_power, <- (inject_pow b); cbn [pow]; rewrite !inject_Z_mult.
  transitivity (a * d * pow b m)%Q; [rewrite <- Ratio|]; ring.
Qed.
