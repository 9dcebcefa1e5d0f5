(** * Powers, and sums over the pairs (i, j) with i + j = n *)

From Coq Require Export Bool Lia.
From SL2Red Require Export Statement.
Local Open Scope Z_scope.

(* Leave no cache files in the folder where coqc runs. *)
Global Unset Lia Cache.
Global Unset Nia Cache.
Global Unset Nra Cache.

Fixpoint pow (x : Z) (n : nat) : Z := match n with O => 1 | S k => x * pow x k end.

Lemma pow_add x i j : pow x (i + j) = pow x i * pow x j.
Proof. induction i as [|i IH]; cbn [pow Nat.add]; [|rewrite IH]; ring. Qed.

Lemma pow_mul x y n : pow (x * y) n = pow x n * pow y n.
Proof. induction n as [|n IH]; cbn [pow]; [|rewrite IH]; ring. Qed.

Lemma pow_one n : pow 1 n = 1.
Proof. induction n as [|n IH]; cbn [pow]; [|rewrite IH]; reflexivity. Qed.

Lemma pow_pos x n : 0 < x -> 0 < pow x n.
Proof. intro; induction n; cbn [pow]; [reflexivity | now apply Z.mul_pos_pos]. Qed.

Lemma pow_le x y n : 0 <= x <= y -> 0 <= pow x n <= pow y n.
Proof.
  intro; induction n; cbn [pow]; [easy|].
  split; [apply Z.mul_nonneg_nonneg | apply Z.mul_le_mono_nonneg]; tauto.
Qed.

Lemma pow_abs x n : Z.abs (pow x n) = pow (Z.abs x) n.
Proof. induction n as [|n IH]; cbn [pow]; [|rewrite Z.abs_mul, IH]; reflexivity. Qed.

Definition table := nat -> nat -> Z.

Fixpoint sum (n : nat) (f : table) : Z :=
  match n with
  | O => f O O
  | S k => f (S k) O + sum k (fun i j => f i (S j))
  end.

Lemma sum_last n : forall f, sum (S n) f = sum n (fun i j => f (S i) j) + f O (S n).
Proof.
  induction n as [|n IH]; intro f; [reflexivity|].
  change (sum (S (S n)) f) with (f (S (S n)) O + sum (S n) (fun i j => f i (S j))).
  rewrite IH; cbn [sum]; ring.
Qed.

Lemma sum_le n : forall f g, (forall i j, (i + j = n)%nat -> f i j <= g i j) -> sum n f <= sum n g.
Proof.
  induction n as [|n IH]; intros f g H; cbn [sum]; [now apply H|].
  apply Z.add_le_mono; [apply H | apply IH; intros; apply H]; lia.
Qed.

Lemma sum_ext n f g : (forall i j, (i + j = n)%nat -> f i j = g i j) -> sum n f = sum n g.
Proof. intro H; apply Z.le_antisymm; apply sum_le; intros; now rewrite H. Qed.

Lemma sum_add n : forall f g, sum n f + sum n g = sum n (fun i j => f i j + g i j).
Proof. induction n as [|n IH]; intros; cbn [sum]; [|rewrite <- IH]; ring. Qed.

Lemma sum_mul c n : forall f, c * sum n f = sum n (fun i j => c * f i j).
Proof. induction n as [|n IH]; intros; cbn [sum]; [|rewrite <- IH]; ring. Qed.

Lemma sum_nonneg n : forall f, (forall i j, 0 <= f i j) -> 0 <= sum n f.
Proof. induction n; intros; cbn [sum]; auto using Z.add_nonneg_nonneg. Qed.

Lemma sum_ge_last n f : (forall i j, 0 <= f i j) -> f O n <= sum n f.
Proof.
  intro H; destruct n; [reflexivity|]; rewrite sum_last.
  pose proof (sum_nonneg n (fun i j => f (S i) j) (fun i j => H (S i) j)); lia.
Qed.

(** Euler's identity, term by term. *)
Lemma sum_euler n f :
  sum n (fun i j => Z.of_nat (S i) * f (S i) j) + sum n (fun i j => Z.of_nat (S j) * f i (S j))
  = Z.of_nat (S n) * sum (S n) f.
Proof.
  transitivity (sum (S n) (fun i j => Z.of_nat i * f i j) + sum (S n) (fun i j => Z.of_nat j * f i j)).
  - rewrite sum_last; cbn [sum]; change (Z.of_nat 0) with 0; ring.
  - rewrite sum_add, sum_mul; apply sum_ext; intros i j <-; rewrite Nat2Z.inj_add; ring.
Qed.

(** A polynomial that vanishes at every positive integer is zero: y divides its constant term. *)
Lemma sum_vanishes n : forall f,
  (forall y, 0 < y -> sum n (fun i j => pow y j * f i j) = 0) ->
  forall i j, (i + j = n)%nat -> f i j = 0.
Proof.
  induction n as [|n IH]; intros f H i j E.
  - apply Nat.eq_add_0 in E as [-> ->]; rewrite <- (H 1 eq_refl); cbn [sum pow]; ring.
  - assert (Horner : forall y, 0 < y -> f (S n) O + y * sum n (fun i j => pow y j * f i (S j)) = 0).
    { intros y Hy; rewrite <- (H y Hy), sum_mul; cbn [sum pow]; f_equal; [|apply sum_ext; intros]; ring. }
    assert (First : f (S n) O = 0).
    { specialize (Horner (Z.abs (f (S n) O) + 1)); set (s := sum _ _) in Horner; clearbody s; clear - Horner.
      assert (s = 0) as ->; [nia | lia]. }
    destruct j; [now rewrite Nat.add_0_r in E; subst|].
    apply (IH (fun i j => f i (S j))); [|lia].
    intros y Hy; specialize (Horner y Hy); rewrite First in Horner; apply Z.mul_eq_0 in Horner; lia.
Qed.

(** The form of degree n in which x^i y^j has the coefficient [f i j]. *)
Definition monomials n (f : table) x y := sum n (fun i j => pow x i * pow y j * f i j).

Lemma monomials_unique n f g :
  (forall x y, monomials n f x y = monomials n g x y) -> forall i j, (i + j = n)%nat -> f i j = g i j.
Proof.
  intros H i j E; apply Zminus_eq, (sum_vanishes n (fun i j => f i j - g i j)); [|exact E].
  intros y _; transitivity (monomials n f 1 y + -1 * monomials n g 1 y); [|rewrite H; ring].
  unfold monomials; rewrite sum_mul, sum_add; apply sum_ext; intros; rewrite pow_one; ring.
Qed.
