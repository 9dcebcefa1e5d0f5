(** * Integers that divide a form over Z, or a matrix *)

From SL2Red Require Export Primes Forms.
Local Open Scope Z_scope.

Definition divides (c : Z) (F : list Z) : Prop := forall j, (c | coef F j).
Definition divides_ok (c : Z) : list Z -> bool := forallb (fun a => a mod c =? 0).
Definition quotient (c : Z) : list Z -> list Z := map (fun a => a / c).

Lemma length_quotient c F : length (quotient c F) = length F.
Proof. apply map_length. Qed.

Lemma divides_cons c a F : divides c (a :: F) <-> (c | a) /\ divides c F.
Proof. split; [intro D; exact (conj (D O) (fun j => D (S j))) | intros [A D] [|j]; [apply A | apply D]]. Qed.

Lemma divides_iff c F : 0 < c -> divides_ok c F = true <-> divides c F.
Proof.
  intro C; induction F as [|a F IH]; [split; [intros _ j; rewrite coef_nil; apply Z.divide_0_r | easy]|].
  cbn [divides_ok forallb]; now rewrite divides_cons, andb_true_iff, <- IH, Z.eqb_eq, Z.mod_divide by lia.
Qed.

Lemma multiple_quotient c F : 0 < c -> divides c F -> F = multiple c (quotient c F).
Proof.
  intro C; induction F as [|a F IH]; [easy|]; intros [A D]%divides_cons.
  apply (f_equal2 cons); [now apply Zdivide_Zdiv_eq | auto].
Qed.

Lemma divides_multiple c F : divides c (multiple c F).
Proof. intro j; rewrite coef_multiple; apply Z.divide_factor_l. Qed.

Lemma divides_act c F M : 0 < c -> divides c F -> divides c (act F M).
Proof. intros C D; rewrite (multiple_quotient c F C D), act_multiple; apply divides_multiple. Qed.

Lemma multiple_multiple (a b : Z) F : multiple a (multiple b F) = multiple (a * b) F.
Proof. unfold multiple; rewrite map_map; apply map_ext; intro; apply Z.mul_assoc. Qed.

Lemma multiple_one (F : list Z) : multiple 1 F = F.
Proof. rewrite <- (map_id F) at 2; apply map_ext, Z.mul_1_l. Qed.

Lemma multiple_cancel c (F G : list Z) : 0 < c -> multiple c F = multiple c G -> F = G.
Proof.
  intros C E%(f_equal (quotient c)); unfold quotient, multiple in E; rewrite !map_map in E.
  now rewrite !(map_ext (fun a => rmul c a / c) (fun a => a)), !map_id in E
    by (intro; in_integers; rewrite Z.mul_comm; apply Z.div_mul; lia).
Qed.

(** Computes with matrices over Z by their entries. *)
Ltac entries := cbn [mul mdet adjugate diagonal] in *; in_integers.

Definition content '(Mat a b c d) : Z := Z.gcd (Z.gcd a b) (Z.gcd c d).

Lemma divide_content k a b c d : (k | content (Mat a b c d)) <-> (k | a) /\ (k | b) /\ (k | c) /\ (k | d).
Proof. cbn [content]; rewrite !Z.gcd_divide_iff; tauto. Qed.

Lemma content_mul k A B : (k | content A) -> (k | content (mul A B)).
Proof.
  destruct A, B; entries; rewrite !divide_content; intros (? & ? & ? & ?).
  repeat split; auto using Z.divide_add_r, Z.divide_mul_r.
Qed.

(** The lattice of M lies in that of L if adj(L) M is a multiple of det L. *)
Lemma sublattice L M : mdet L <> 0 -> (mdet L | content (mul (adjugate L) M)) -> exists B, M = mul L B.
Proof.
  destruct L as [a b c d], M as [p q r s]; entries; intros D ([p' P] & [q' Q] & [r' R] & [s' S])%divide_content.
  exists (Mat p' q' r' s'); entries; f_equal; apply (Z.mul_reg_r _ _ _ D);
    rewrite Z.mul_add_distr_r, !(Z.mul_shuffle0 _ _ (a * d - b * c)), <- ?P, <- ?Q, <- ?R, <- ?S; ring.
Qed.
