(** * The Bombieri norm: a lower bound for both costs that rotations only rescale *)

From SL2Red Require Export Derivatives.
Local Open Scope Z_scope.

Fixpoint factorial (n : nat) : Z := match n with O => 1 | S k => Z.of_nat (S k) * factorial k end.

Definition weight : table := fun i j => factorial i * factorial j.

Lemma factorial_pos n : 0 < factorial n.
Proof. induction n; [reflexivity | now apply Z.mul_pos_pos]. Qed.

Lemma weight_pos i j : 0 < weight i j.
Proof. apply Z.mul_pos_pos; apply factorial_pos. Qed.

Lemma weight_divides i : forall j, (weight i j | factorial (i + j)).
Proof.
  unfold weight; induction i as [|i IHi]; [exists 1; cbn [factorial Nat.add]; ring|].
  induction j as [|j [p P]]; [exists 1; rewrite Nat.add_0_r; cbn [factorial]; ring|].
  destruct (IHi (S j)) as [q Q]; exists (p + q).
  transitivity (Z.of_nat (S j) * factorial (S i + j) + Z.of_nat (S i) * factorial (i + S j)).
  - change (factorial (S i + S j)) with (Z.of_nat (S i + S j) * factorial (i + S j)).
    rewrite (Nat.add_succ_comm i j), Nat2Z.inj_add; ring.
  - rewrite P, Q; cbn [factorial]; ring.
Qed.

Definition kappa (by_ : measure) (n : nat) : Z := match by_ with Size => factorial n | Height => sum n weight end.

Lemma kappa_pos by_ n : 0 < kappa by_ n.
Proof.
  destruct by_; [apply factorial_pos|].
  apply (Z.lt_le_trans _ _ _ (weight_pos O n)), sum_ge_last; intros; apply Z.lt_le_incl, weight_pos.
Qed.

Section Bombieri.
  Context {R} `{Laws R}.
  Add Ring laws : ring_laws.
  Implicit Types F : list R.

  (** n! times the Bombieri norm, which is the sum of the |a_j|^2 / C(n, j). *)
  Definition bombieri (n : nat) F : Z := sum n (fun i j => weight i j * norm (coef F j)).

  Lemma bombieri_derivatives n F : length F = S (S n) ->
    Z.of_nat (S n) * bombieri (S n) F = bombieri n (dx F) + bombieri n (dy F).
  Proof.
    intro L; unfold bombieri; rewrite <- sum_euler; f_equal; apply sum_ext; intros i j E.
    - rewrite coef_dx; replace (length F - S j)%nat with (S i) by lia.
      unfold number, weight; rewrite norm_mul, norm_inj; cbn [factorial]; ring.
    - rewrite coef_dy; unfold number, weight; rewrite norm_mul, norm_inj; cbn [factorial]; ring.
  Qed.

  (** A rotation acts on the pair of the derivatives as it does on a vector. *)
  Theorem bombieri_rotation c d n : forall F, length F = S n ->
    bombieri n (act F (rotation c d)) = pow (norm c + norm d) n * bombieri n F.
  Proof.
    induction n as [|n IH]; intros F L.
    - destruct F as [|f [|]]; try discriminate L; cbn [pow]; rewrite Z.mul_1_l; f_equal.
      cbn [rotation act substitute snd add_multiple times_linear]; f_equal; ring.
    - apply (Z.mul_reg_l _ _ (Z.of_nat (S n))); [easy|]; cbn [pow].
      rewrite Z.mul_shuffle3, !bombieri_derivatives by now rewrite ?length_act.
      rewrite <- Z.mul_assoc, (Z.mul_add_distr_l (pow _ _)), <- !IH by now rewrite ?length_dx, ?length_dy, L.
      unfold bombieri; rewrite !sum_add, sum_mul; apply sum_ext; intros i j _; unfold rotation.
      destruct (chain_rule F d (bar c) (- c)%r (bar d) j) as [-> ->].
      generalize (coef (act (dx F) (Mat d (bar c) (- c)%r (bar d))) j),
        (coef (act (dy F) (Mat d (bar c) (- c)%r (bar d))) j), (weight i j); intros; in_ring; ring.
  Qed.

  Lemma size_sum n : forall F, length F = S n -> cost Size F = sum n (fun _ j => norm (coef F j)).
  Proof.
    induction n as [|n IH]; intros [|a F] [= L]; cbn [cost join sum]; [|now rewrite IH].
    destruct F; [apply Z.add_0_r | discriminate].
  Qed.

  Theorem bombieri_le_cost by_ n F : length F = S n -> bombieri n F <= kappa by_ n * cost by_ F.
  Proof.
    intro L; destruct by_; cbn [kappa].
    - rewrite (size_sum n F L), sum_mul; apply sum_le; intros i j <-.
      apply Z.mul_le_mono_nonneg_r, Z.divide_pos_le; auto using norm_nonneg, factorial_pos, weight_divides.
    - rewrite Z.mul_comm, sum_mul; apply sum_le; intros i j _; rewrite (Z.mul_comm (cost _ _)).
      apply Z.mul_le_mono_pos_l; [apply weight_pos | apply coef_le_cost].
  Qed.
End Bombieri.
