(** * Valuations, Fermat's little theorem, and proofs of primality *)

From Coq Require Export Znumtheory Zpow_facts Morphisms Permutation.
From SL2Red Require Export Sums.
Local Open Scope Z_scope.

Lemma prime_pos p : prime p -> 0 < p.
Proof. intros [P _]; lia. Qed.

Lemma prime_not_unit p : prime p -> ~ (p | 1).
Proof. intros [P _] D%Z.divide_1_r; lia. Qed.

Lemma prime_not_product p a b : prime p -> ~ (p | a) -> ~ (p | b) -> ~ (p | a * b).
Proof. now intros P A B [|]%(prime_mult _ P). Qed.

Lemma prime_not_power p a n : prime p -> ~ (p | a) -> ~ (p | pow a n).
Proof. intros P A; induction n; [now apply prime_not_unit | now apply prime_not_product]. Qed.

Lemma prime_power_coprime p a e : prime p -> ~ (p | a) -> rel_prime (pow p e) a.
Proof.
  intros P A; induction e; [apply rel_prime_1|].
  apply rel_prime_sym, rel_prime_mult; apply rel_prime_sym; auto using prime_rel_prime.
Qed.

Lemma prime_divisor n : 1 < n -> exists p, prime p /\ (p | n).
Proof.
  induction n as [n IH] using (well_founded_ind (Z.lt_wf 0)); intro N.
  destruct (prime_dec n) as [P|(d & Between & D)%not_prime_divide]; [now exists n | | easy].
  destruct (IH d) as (p & P & Divides); [lia.. | eauto using Z.divide_trans].
Qed.

Lemma prime_by_divisors n : 1 < n -> (forall p, prime p -> (p | n) -> n < p * p) -> prime n.
Proof.
  intros N Large; destruct (prime_dec n) as [|(a & A & b & ->)%not_prime_divide]; trivial.
  assert (Factor : forall d, 1 < d -> (d | b * a) -> b * a < d * d).
  { intros d D Divides; destruct (prime_divisor d D) as (p & P & E);
      specialize (Large p P (Z.divide_trans _ _ _ E Divides)).
    apply prime_pos in P; apply Z.divide_pos_le in E; nia. }
  assert (B : 1 < b) by nia; pose proof (Factor a (proj1 A) (Z.divide_factor_r _ _)).
  pose proof (Factor b B (Z.divide_factor_l _ _)); nia.
Qed.

(** ** Valuations *)

Definition exactly (p : Z) (e : nat) (x : Z) : Prop := exists rest, x = pow p e * rest /\ ~ (p | rest).

Lemma exactly_exists p x : prime p -> x <> 0 -> exists e, exactly p e x.
Proof.
  intros [P _]; remember (Z.abs x) as n eqn:N; revert x N; induction n as [n IH] using (well_founded_ind (Z.lt_wf 0)).
  intros x -> X; destruct (Zdivide_dec p x) as [[y ->]|Coprime]; [|exists O, x; now rewrite Z.mul_1_l].
  destruct (IH (Z.abs y)) with (x := y) as (e & rest & -> & Rest); [nia | easy | lia |].
  exists (S e), rest; split; [cbn [pow]; ring | easy].
Qed.

Lemma exactly_zero p x : ~ (p | x) -> exactly p O x.
Proof. exists x; now rewrite Z.mul_1_l. Qed.

Lemma exactly_mul p i j x y : prime p -> exactly p i x -> exactly p j y -> exactly p (i + j) (x * y).
Proof.
  intros P (a & -> & A) (b & -> & B); exists (a * b); split; [rewrite pow_add; ring | now apply prime_not_product].
Qed.

Lemma exactly_pow p i x n : prime p -> exactly p i x -> exactly p (n * i) (pow x n).
Proof. intros P X; induction n; [now apply exactly_zero, prime_not_unit | now apply exactly_mul]. Qed.

Lemma exactly_unique p x : prime p -> forall i j, exactly p i x -> exactly p j x -> i = j.
Proof.
  intros P%prime_pos i j (a & -> & A) (b & E & B); revert j E; induction i as [|i IH]; intros [|j]; cbn [pow]; intro E;
    trivial.
  - destruct A; exists (pow p j * b); lia.
  - destruct B; exists (pow p i * a); lia.
  - f_equal; apply IH, (Z.mul_reg_l _ _ p); lia.
Qed.

Lemma divide_by_primes a b : 0 < a -> b <> 0 ->
  (forall p, prime p -> exists i j, exactly p i a /\ exactly p j b /\ (i <= j)%nat) -> (a | b).
Proof.
  intros A B Local; destruct (Z.gcd_divide_l a b) as [a' Ea], (Z.gcd_divide_r a b) as [b' Eb].
  pose proof (Z.gcd_nonneg a b) as G; assert (a' = 1 \/ 1 < a') as [->|(p & P & D)%prime_divisor] by nia.
  { rewrite Ea, Z.mul_1_l; apply Z.gcd_divide_r. }
  assert (Coprime : Z.gcd a' b' = 1).
  { apply (Z.mul_reg_r _ _ (Z.gcd a b)); [lia|]; now rewrite <- Z.gcd_mul_mono_r_nonneg, <- Ea, <- Eb, Z.mul_1_l. }
  assert (Vb : exactly p O b') by (apply exactly_zero; intro; apply (prime_not_unit p P); rewrite <- Coprime;
    now apply Z.gcd_greatest).
  destruct (exactly_exists p a' P) as [k Va]; [lia|]; destruct (exactly_exists p (Z.gcd a b) P) as [g Vg]; [lia|].
  destruct (Local p P) as (i & j & I & J & Order); rewrite Ea in I; rewrite Eb in J.
  apply (exactly_unique _ _ P _ _ (exactly_mul _ _ _ _ _ P Va Vg)) in I.
  apply (exactly_unique _ _ P _ _ (exactly_mul _ _ _ _ _ P Vb Vg)) in J.
  assert (k = O) as -> by (clear - I J Order; lia); destruct Va as (rest & -> & []); now rewrite Z.mul_1_l in D.
Qed.

(** Divides n by q for as long as that is exact. *)
Definition strip (n q : Z) : Z :=
  (fix go fuel n := match fuel with O => n | S fuel => if n mod q =? 0 then go fuel (n / q) else n end)
    (Z.to_nat (Z.log2 (Z.abs n))) n.

Lemma strip_sound t n q : prime q -> ~ (q | t) -> (t | n) -> (t | strip n q).
Proof.
  intros Q T; unfold strip; generalize (Z.to_nat (Z.log2 (Z.abs n))); intro fuel; revert n.
  induction fuel as [|fuel IH]; intros n D; [easy|]; destruct (Z.eqb_spec (n mod q) 0) as [E|]; [|easy].
  apply IH, (Gauss _ q); [|now apply rel_prime_sym, prime_rel_prime].
  apply prime_pos in Q; apply Z.div_exact in E as <-; [easy | lia].
Qed.

(** ** Congruences *)

Definition congruent (p a b : Z) : Prop := (p | a - b).

#[export] Instance congruent_equivalence p : Equivalence (congruent p).
Proof. split; [intro; exists 0 | intros ? ? [k ?]; exists (- k) | intros ? ? ? [k ?] [l ?]; exists (k + l)]; lia. Qed.

#[export] Instance congruent_add p : Proper (congruent p ==> congruent p ==> congruent p) Z.add.
Proof. intros ? ? [k ?] ? ? [l ?]; exists (k + l); lia. Qed.

#[export] Instance congruent_mul p : Proper (congruent p ==> congruent p ==> congruent p) Z.mul.
Proof.
  intros a b [k A] c d [l C]; exists (k * c + b * l); transitivity ((a - b) * c + b * (c - d)); [|rewrite A, C]; ring.
Qed.

Lemma congruent_equal p a b : a = b -> congruent p a b.
Proof. now intros ->. Qed.

Lemma congruent_zero p a : congruent p a 0 <-> (p | a).
Proof. unfold congruent; now rewrite Z.sub_0_r. Qed.

Lemma congruent_mod p a : congruent p (a mod p) a.
Proof. exists (- (a / p)); pose proof (Z_div_mod_eq_full a p); lia. Qed.

Lemma congruent_residues p a b : congruent p a b -> 0 <= a < p -> 0 <= b < p -> a = b.
Proof. intros [k E] A B; assert (k = 0) as ->; nia. Qed.

Theorem fermat p a : prime p -> ~ (p | a) -> congruent p (a ^ (p - 1)) 1.
Proof.
  intros P A; pose proof (prime_pos p P) as Positive; set (units := range 1 (p - 1)); set (times i := (a * i) mod p).
  assert (Unit : forall i, In i units -> ~ (p | i)) by (intros i I%in_range D%Z.divide_pos_le; lia).
  assert (Shuffle : Permutation (map times units) units).
  { apply NoDup_Permutation_bis; [|now rewrite map_length|].
    - assert (Distinct : NoDup units).
      { unfold units, range; generalize (Z.to_nat (p - 1 - 1 + 1)); clear; intro n; generalize 1.
        induction n; intro; constructor; trivial; rewrite in_count_from; lia. }
      generalize (fun i => proj1 (in_range 1 (p - 1) i)); fold units; clear Unit.
      induction Distinct as [|i l New _ IH]; intro Range; constructor; [|auto with datatypes].
      intros (j & E & J)%in_map_iff; apply New; replace i with j; [easy|].
      pose proof (Range i (or_introl eq_refl)); pose proof (Range j (or_intror J)); apply (congruent_residues p);
        [|lia..].
      apply (congruent_equal p) in E; unfold times in E; rewrite !congruent_mod in E.
      unfold congruent in E; rewrite <- Z.mul_sub_distr_l in E; now apply (prime_mult _ P) in E as [|].
    - intros ? (i & <- & I%Unit)%in_map_iff; apply in_range; pose proof (Z.mod_pos_bound (a * i) p Positive).
      enough (times i <> 0) by (unfold times in *; lia); intros D%Z.mod_divide;
        [now apply (prime_not_product p a i) | lia]. }
  set (all := fold_right Z.mul 1).
  assert (Same : all (map times units) = all units)
    by (clear Unit; induction Shuffle; cbn [all fold_right]; fold all; lia).
  assert (Product : congruent p (all (map times units)) (a ^ Z.of_nat (length units) * all units) /\ ~ (p | all units)).
  { clear Shuffle Same; induction units as [|i l IH]; [split; [easy | now apply prime_not_unit]|].
    destruct IH as [E N]; [auto with datatypes|]; cbn [map all fold_right length]; fold all.
    split; [|apply prime_not_product; auto with datatypes].
    unfold times at 1; rewrite congruent_mod, E, Nat2Z.inj_succ, Z.pow_succ_r by lia; apply congruent_equal; ring. }
  replace (Z.of_nat (length units)) with (p - 1) in Product.
  - destruct Product as [E N]; rewrite Same in E; symmetry in E; unfold congruent in *.
    replace (_ - _) with ((a ^ (p - 1) - 1) * all units) in E by ring; now apply (prime_mult _ P) in E as [|].
  - assert (Length : forall n low, length (count_from low n) = n)
      by (induction n; intro; cbn [count_from length]; auto).
    unfold units, range; rewrite Length; lia.
Qed.

(** ** Pocklington's theorem *)

Lemma one_at_multiples p a e k : 0 <= e -> 0 <= k -> congruent p (a ^ e) 1 -> congruent p (a ^ (e * k)) 1.
Proof.
  intros E K One; rewrite Z.pow_mul_r by easy; revert k K; apply natlike_ind; [easy|].
  intros k K IH; now rewrite Z.pow_succ_r, IH, One.
Qed.

Lemma one_at_gcd p a y : forall x, 0 <= y -> 0 <= x ->
  congruent p (a ^ y) 1 -> congruent p (a ^ x) 1 -> congruent p (a ^ Z.gcd y x) 1.
Proof.
  induction y as [y IH] using (well_founded_ind (Z.lt_wf 0)); intros x Y X Ay Ax.
  destruct (Z.eq_dec y 0) as [->|Nonzero]; [now rewrite Z.gcd_0_l, Z.abs_eq|].
  pose proof (Z.mod_pos_bound x y ltac:(lia)) as Rest; pose proof (Z.div_pos x y X ltac:(lia)) as Quotient.
  rewrite <- Z.gcd_mod by easy; apply IH; try easy.
  rewrite (Z.div_mod x y), Z.pow_add_r, (one_at_multiples p a y), Z.mul_1_l in Ax; auto using Z.mul_nonneg_nonneg; easy.
Qed.

(** Whether n is in the list, or is small and has no divisor. *)
Definition known_prime (proved : list Z) (n : Z) : bool :=
  if existsb (Z.eqb n) proved then true
  else if (1 <? n) && (n <? 2 ^ 20) then forallb (fun d => negb (n mod d =? 0)) (range 2 (Z.sqrt n)) else false.

Lemma known_prime_sound proved n : Forall prime proved -> known_prime proved n = true -> prime n.
Proof.
  unfold known_prime; intro All; destruct (existsb _ _) eqn:Listed.
  { apply existsb_exists in Listed as (? & I & <-%Z.eqb_eq); intros _; now apply (proj1 (Forall_forall _ _) All). }
  destruct (Z.ltb_spec 1 n) as [N|]; [destruct (n <? _)|]; try discriminate; cbn [andb]; rewrite forallb_forall;
    intro Trial.
  apply (prime_by_divisors n N); intros p [P _] D; apply Z.nle_gt; intros Small%Z.sqrt_le_square; [|lia..].
  specialize (Trial p); now rewrite (Zdivide_mod _ _ D), in_range in Trial; discriminate Trial; lia.
Qed.

(** Each witness is a prime q with a base a whose order modulo every prime of n takes all the q of n - 1. *)
Definition pocklington_ok (proved : list Z) (n : Z) (witnesses : list (Z * Z)) : bool :=
  let rest := fold_left strip (map fst witnesses) (n - 1) in
  (1 <? n) && (0 <? rest) && (n <? Z.square ((n - 1) / rest + 1)) &&
  forallb (fun '(q, a) =>
    let root := Zpow_mod a ((n - 1) / q) n in
    known_prime proved q && ((n - 1) mod q =? 0) && (Zpow_mod root q n =? 1) && (Z.gcd (root - 1) n =? 1)) witnesses.

Theorem pocklington proved n witnesses : Forall prime proved -> pocklington_ok proved n witnesses = true -> prime n.
Proof.
  unfold pocklington_ok; set (rest := fold_left _ _ _); rewrite Z.square_spec.
  intros Proved [[[N%Z.ltb_lt Rest%Z.ltb_lt]%andb_prop Enough%Z.ltb_lt]%andb_prop All]%andb_prop.
  apply (prime_by_divisors n N); intros r R Divides; pose proof (prime_ge_2 r R) as Two.
  pose proof (Z.gcd_nonneg (r - 1) (n - 1)) as G; destruct (Z.gcd_divide_r (r - 1) (n - 1)) as [t T].
  assert (Below : Z.gcd (r - 1) (n - 1) <= r - 1) by (apply Z.divide_pos_le; [lia | apply Z.gcd_divide_l]).
  (* No q divides t = (n - 1) / gcd(r - 1, n - 1). *)
  assert (Coprime : forall q, In q (map fst witnesses) -> prime q /\ ~ (q | t)).
  { intros ? ([q a] & <- & I)%in_map_iff; cbn [fst]; rewrite forallb_forall in All; apply All in I; clear All Enough.
    apply andb_prop in I as [[[Q%(known_prime_sound _ _ Proved) _]%andb_prop One%Z.eqb_eq]%andb_prop Gcd%Z.eqb_eq].
    split; [easy|]; apply prime_pos in Q; intros [k ->].
    replace ((n - 1) / q) with (Z.gcd (r - 1) (n - 1) * k) in * by (apply Z.div_unique_exact; clear - T Q; lia).
    assert (K : 0 <= k) by (clear - T Q G N; nia).
    rewrite !Zpow_mod_correct in * by (clear - N; lia);
      rewrite <- Zpower_mod, <- Z.pow_mul_r in One by (clear - N G K Q; nia).
    replace (_ * k * q) with (n - 1) in One by (clear - T; lia).
    assert (Reduce : forall x, congruent r (x mod n) x) by (intro; apply (Z.divide_trans _ _ _ Divides), congruent_mod).
    apply (congruent_equal r) in One; rewrite Reduce in One.
    apply (prime_not_unit r R); rewrite <- Gcd; apply Z.gcd_greatest; [|easy];
      fold (congruent r (a ^ (Z.gcd (r - 1) (n - 1) * k) mod n) 1).
    rewrite Reduce; apply one_at_multiples, one_at_gcd; trivial; [clear - Two N; lia.. | apply (fermat r a R)].
    intros A%congruent_zero; apply (prime_not_unit r R), congruent_zero.
    rewrite <- One, <- (Z.succ_pred (n - 1)), Z.pow_succ_r by (clear - N; lia); now rewrite A at 1. }
  assert (Small : t <= rest).
  { apply (Z.divide_pos_le _ _ Rest); subst rest; assert (D : (t | n - 1)) by (rewrite T; apply Z.divide_factor_l).
    revert D Coprime; generalize (n - 1); clear; induction (map fst witnesses) as [|q l IH]; intros x D Coprime;
      [easy|].
    apply IH; [apply strip_sound; trivial; apply Coprime | intros; apply Coprime]; auto with datatypes. }
  assert (0 <= (n - 1) / rest <= r - 1) by (split; [apply Z.div_pos | apply Z.div_le_upper_bound];
    clear - N Rest T G Below Small; nia).
  clear - H Enough; nia.
Qed.

(** The primes that a list of proofs proves. A proof may use those before it. *)
Definition proved_primes (proofs : list (Z * list (Z * Z))) : list Z :=
  fold_left (fun proved '(n, witnesses) => if pocklington_ok proved n witnesses then n :: proved else proved) proofs [].

Theorem primes_sound proofs n : known_prime (proved_primes proofs) n = true -> prime n.
Proof.
  apply known_prime_sound; unfold proved_primes; generalize (Forall_nil prime); generalize (@nil Z).
  induction proofs as [|[p witnesses] proofs IH]; intros proved All; [easy|]; apply IH.
  destruct (pocklington_ok _ _ _) eqn:Ok; eauto using pocklington.
Qed.
