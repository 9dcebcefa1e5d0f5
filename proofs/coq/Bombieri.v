(** * The Bombieri norm: a lower bound for both costs that rotations only rescale *)

From SL2Red Require Export Forms.
Local Open Scope Z_scope.

Fixpoint factorial (n : nat) : Z := match n with O => 1 | S k => Z.of_nat (S k) * factorial k end.

Definition weight : table := fun i j => factorial i * factorial j.

(** n! times the Bombieri norm, which is the sum of the a_j^2 / C(n, j). *)
Definition bombieri (n : nat) (F : list Z) : Z := sum n (fun i j => weight i j * (coef F j * coef F j)).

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

Definition binomial : table := fun i j => factorial (i + j) / weight i j.

Lemma weight_binomial i j : weight i j * binomial i j = factorial (i + j).
Proof.
  unfold binomial; destruct (weight_divides i j) as [p ->].
  rewrite Z.div_mul; [ring | apply not_eq_sym, Z.lt_neq, weight_pos].
Qed.

(** ** Symmetric tensors

    A table is read as the partial derivatives of a form: [f i j] is taken i times in x and j times
    in y. A matrix then acts one index at a time. *)

Definition dx (f : table) : table := fun i j => f (S i) j.
Definition dy (f : table) : table := fun i j => f i (S j).

(** Differentiates n times along (p, q), and hands the result to [next]. *)
Fixpoint along (p q : Z) (n : nat) (next : table -> Z) (f : table) : Z :=
  match n with O => next f | S k => p * along p q k next (dx f) + q * along p q k next (dy f) end.

Definition origin (f : table) : Z := f O O.

Lemma along_linear x y p q r s n : forall e f g h,
  (forall i j, (i + j = n)%nat -> p * e i j + q * f i j = r * g i j + s * h i j) ->
  p * along x y n origin e + q * along x y n origin f = r * along x y n origin g + s * along x y n origin h.
Proof.
  induction n as [|n IH]; intros e f g h H; cbn [along]; [now apply H|].
  assert (X := IH (dx e) (dx f) (dx g) (dx h) ltac:(intros; apply H; lia)).
  assert (Y := IH (dy e) (dy f) (dy g) (dy h) ltac:(intros; apply H; lia)).
  apply (f_equal (Z.mul x)) in X; apply (f_equal (Z.mul y)) in Y; lia.
Qed.

Lemma along_combination x y r s n f g h :
  (forall i j, (i + j = n)%nat -> f i j = r * g i j + s * h i j) ->
  along x y n origin f = r * along x y n origin g + s * along x y n origin h.
Proof.
  intro H; rewrite <- (along_linear x y 1 0 r s n f f g h); [|intros; rewrite <- H by easy]; ring.
Qed.

Lemma along_ext x y n f g :
  (forall i j, (i + j = n)%nat -> f i j = g i j) -> along x y n origin f = along x y n origin g.
Proof. intro H; rewrite (along_combination x y 1 0 n f g g); [|intros; rewrite H by easy]; ring. Qed.

Lemma along_weighted x y n : forall f,
  along x y n origin (fun i j => weight i j * f i j) = factorial n * monomials n f x y.
Proof.
  unfold monomials; induction n as [|n IH]; intro f; cbn [along].
  - unfold origin, weight; cbn [factorial sum pow]; ring.
  - rewrite (along_ext _ _ _ (dx _) (fun i j => weight i j * (Z.of_nat (S i) * f (S i) j))),
      (along_ext _ _ _ (dy _) (fun i j => weight i j * (Z.of_nat (S j) * f i (S j)))), !IH
      by (intros; unfold dx, dy, weight; cbn [factorial]; ring).
    cbn [factorial]; rewrite (Z.mul_comm (Z.of_nat _)), <- Z.mul_assoc, <- sum_euler.
    rewrite !sum_mul, !sum_add, sum_mul; apply sum_ext; intros; cbn [pow]; ring.
Qed.

(** The binomial theorem. *)
Lemma along_monomials x y n f : along x y n origin f = monomials n (fun i j => binomial i j * f i j) x y.
Proof.
  apply (Z.mul_reg_l _ _ (factorial n)); [apply not_eq_sym, Z.lt_neq, factorial_pos|].
  rewrite <- along_weighted, (along_combination x y (factorial n) 0 n (fun _ _ => _ * _) f f); [ring|].
  intros i j <-; rewrite <- weight_binomial; ring.
Qed.

Definition turned (a b c d : Z) (f : table) : table := fun i j => along a c i (along b d j origin) f.

Lemma turned_dy a b c d j i : forall f,
  dy (turned a b c d f) i j = b * turned a b c d (dx f) i j + d * turned a b c d (dy f) i j.
Proof.
  unfold dy at 1, turned; induction i as [|i IH]; intro f; [reflexivity|].
  set (next := along b d (S j) origin) in *; cbn [along]; rewrite !IH.
  change (dx (dy f)) with (dy (dx f)); ring.
Qed.

Lemma along_turned a b c d x y n : forall f,
  along x y n origin (turned a b c d f) = along (a * x + b * y) (c * x + d * y) n origin f.
Proof.
  induction n as [|n IH]; intro f; [reflexivity|]; cbn [along].
  rewrite (along_combination x y a c n (dx _) (turned a b c d (dx f)) (turned a b c d (dy f))) by reflexivity.
  rewrite (along_combination x y b d n (dy _) (turned a b c d (dx f)) (turned a b c d (dy f)))
    by (intros; apply turned_dy).
  rewrite !IH; ring.
Qed.

(** The sum of the squares of all 2^n entries of the tensor. *)
Definition norm (n : nat) (f : table) : Z := along 1 1 n origin (fun i j => f i j * f i j).

Lemma norm_turned c d n : forall f, norm n (turned d c (- c) d f) = pow (c * c + d * d) n * norm n f.
Proof.
  induction n as [|n IH]; intro f; [symmetry; apply Z.mul_1_l|].
  set (T := turned d c (- c) d) in *; set (N := c * c + d * d) in *.
  transitivity (N * norm n (T (dx f)) + N * norm n (T (dy f))).
  - apply along_linear; intros i j _.
    change (1 * (dx (T f) i j * dx (T f) i j) + 1 * (dy (T f) i j * dy (T f) i j)
            = N * (T (dx f) i j * T (dx f) i j) + N * (T (dy f) i j * T (dy f) i j)).
    change (dx (T f) i j) with (d * T (dx f) i j + - c * T (dy f) i j).
    subst T N; rewrite turned_dy; ring.
  - change (norm (S n) f) with (1 * norm n (dx f) + 1 * norm n (dy f)); rewrite !IH; cbn [pow]; ring.
Qed.

Definition derivatives (F : list Z) : table := fun i j => weight i j * coef F j.

Lemma norm_derivatives n F : norm n (derivatives F) = factorial n * bombieri n F.
Proof.
  unfold norm, bombieri; rewrite along_monomials, sum_mul; apply sum_ext; intros i j <-.
  rewrite !pow_one, <- weight_binomial; unfold derivatives; ring.
Qed.

Lemma derivatives_act n F a b c d : length F = S n -> forall i j, (i + j = n)%nat ->
  derivatives (act F (Matrix a b c d)) i j = turned a b c d (derivatives F) i j.
Proof.
  intros L i j E; apply (Z.mul_reg_l _ _ (binomial i j)).
  { pose proof (weight_binomial i j); pose proof (factorial_pos (i + j)); intros Zero; rewrite Zero in *; lia. }
  revert i j E; apply monomials_unique; intros x y; rewrite <- !along_monomials, along_turned.
  unfold derivatives; rewrite !along_weighted, <- !eval_monomials, eval_act; now rewrite ?length_act.
Qed.

Theorem bombieri_rotation n F c d : length F = S n ->
  bombieri n (act F (Matrix d c (- c) d)) = pow (c * c + d * d) n * bombieri n F.
Proof.
  intro L; apply (Z.mul_reg_l _ _ (factorial n)); [apply not_eq_sym, Z.lt_neq, factorial_pos|].
  rewrite Z.mul_shuffle3, <- !norm_derivatives, <- norm_turned.
  apply along_ext; intros; now rewrite (derivatives_act n).
Qed.

(** ** Comparison with the costs *)

Definition kappa (by_ : measure) (n : nat) : Z := match by_ with Size => factorial n | Height => sum n weight end.

Lemma kappa_pos by_ n : 0 < kappa by_ n.
Proof.
  destruct by_; [apply factorial_pos|].
  apply (Z.lt_le_trans _ _ _ (weight_pos O n)), sum_ge_last; intros; apply Z.lt_le_incl, weight_pos.
Qed.

Lemma size_sum n : forall F, length F = S n -> cost Size F = sum n (fun _ j => coef F j * coef F j).
Proof.
  induction n as [|n IH]; intros [|a F] [= L]; cbn [cost join sum]; rewrite Z.square_spec.
  - destruct F; [apply Z.add_0_r | discriminate].
  - now rewrite IH.
Qed.

Lemma coef_le_height F : forall j, coef F j * coef F j <= cost Height F.
Proof.
  induction F as [|a F IH]; intros [|j]; try easy; cbn [cost join coef nth]; rewrite Z.square_spec.
  - apply Z.le_max_l.
  - apply (Z.le_trans _ _ _ (IH j)), Z.le_max_r.
Qed.

Theorem bombieri_le_cost by_ n F : length F = S n -> bombieri n F <= kappa by_ n * cost by_ F.
Proof.
  intro L; destruct by_; cbn [kappa].
  - rewrite (size_sum n F L), sum_mul; apply sum_le; intros i j <-.
    apply Z.mul_le_mono_nonneg_r, Z.divide_pos_le; auto using Z.square_nonneg, factorial_pos, weight_divides.
  - rewrite Z.mul_comm, sum_mul; apply sum_le; intros i j _; rewrite (Z.mul_comm (cost _ _)).
    apply Z.mul_le_mono_pos_l; [apply weight_pos | apply coef_le_height].
Qed.
