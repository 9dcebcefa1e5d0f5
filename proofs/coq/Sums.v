(** * Powers, ranges, and sums over the pairs (i, j) with i + j = n *)

From Coq Require Export Bool Lia.
From SL2Red Require Export Statement.
Local Open Scope Z_scope.

(* Leave no cache files in the folder where coqc runs. *)
Global Unset Lia Cache.
Global Unset Nia Cache.
Global Unset Nra Cache.

(** Leaves a computation to the kernel, which does it once, at [Qed]. *)
Ltac by_computation := vm_cast_no_check (eq_refl true).

Fixpoint pow (x : Z) (n : nat) : Z := match n with O => 1 | S k => x * pow x k end.

Lemma pow_add x i j : pow x (i + j) = pow x i * pow x j.
Proof. induction i as [|i IH]; cbn [pow Nat.add]; [|rewrite IH]; ring. Qed.

Lemma pow_mul x y n : pow (x * y) n = pow x n * pow y n.
Proof. induction n as [|n IH]; cbn [pow]; [|rewrite IH]; ring. Qed.

Lemma pow_one n : pow 1 n = 1.
Proof. induction n as [|n IH]; cbn [pow]; [|rewrite IH]; reflexivity. Qed.

Lemma pow_pow x i j : pow (pow x i) j = pow x (j * i).
Proof. induction j as [|j IH]; cbn [pow Nat.mul]; now rewrite ?pow_add, ?IH. Qed.

Lemma pow_nonzero x n : x <> 0 -> pow x n <> 0.
Proof. intro; induction n; cbn [pow]; nia. Qed.

Lemma pow_pos x n : 0 < x -> 0 < pow x n.
Proof. intro; induction n; cbn [pow]; [reflexivity | now apply Z.mul_pos_pos]. Qed.

Lemma pow_le x y n : 0 <= x <= y -> 0 <= pow x n <= pow y n.
Proof.
  intro; induction n; cbn [pow]; [easy|].
  split; [apply Z.mul_nonneg_nonneg | apply Z.mul_le_mono_nonneg]; tauto.
Qed.

Fixpoint count_from (low : Z) (n : nat) : list Z := match n with O => [] | S n => low :: count_from (low + 1) n end.

Definition range (low high : Z) : list Z := count_from low (Z.to_nat (high - low + 1)).

Lemma in_count_from x n : forall low, In x (count_from low n) <-> low <= x < low + Z.of_nat n.
Proof. induction n as [|n IH]; intro; cbn [count_from In]; rewrite ?IH; lia. Qed.

Lemma in_range low high x : In x (range low high) <-> low <= x <= high.
Proof. unfold range; rewrite in_count_from; lia. Qed.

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
