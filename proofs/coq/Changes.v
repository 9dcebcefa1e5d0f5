(** * Changes of variables over Q: they form a group, and each is a multiple of an integral one *)

From Coq Require Export Qpower.
From SL2Red Require Export StatementCurves Rational Divisors.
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

Lemma nonzero_product (x y : Q) : ~ x == 0 -> ~ y == 0 -> ~ x * y == 0.
Proof. now intros X Y [|]%Qmult_integral. Qed.

Lemma nonzero_integer (k : Z) : k <> 0%Z -> ~ k == 0.
Proof. now intros K E%(inject_Z_injective k 0). Qed.

Lemma inject_det a b c d : inject_Z (mdet (Mat a b c d)) == a * d - b * c.
Proof. entries; unfold Z.sub; now rewrite inject_Z_plus, inject_Z_opp, !inject_Z_mult. Qed.

#[export] Instance value_at_proper F : Proper (Qeq ==> Qeq ==> Qeq) (value_at F).
Proof. intros x x' X y y' Y; rewrite (value_at_scalar 1 F x' y' x y), Qpower_1; rewrite ?X, ?Y; ring. Qed.

Lemma scaled_value_at D K F (x y : Z) : scaled D K F -> inject_Z (eval K x y) == D * value_at F x y.
Proof. rewrite value_at_integers; apply scaled_value. Qed.

(** Every rational point is a multiple of an integral one. *)
Lemma integral_point (x y : Q) : exists k (u v : Z), x == k * u /\ y == k * v.
Proof.
  destruct x as [a b], y as [c d]; exists (/ (Zpos b * Zpos d)), (a * Zpos d)%Z, (c * Zpos b)%Z.
  rewrite !Qmake_Qdiv, !inject_Z_mult; split; now field.
Qed.

(** F(ax + by, cx + dy) at a rational point, where the matrix is k times an integral one. *)
Lemma moved_value D K F n (k a b c d : Q) (p q r s x y : Z) : scaled D K F -> length F = S n ->
  p == k * a -> q == k * b -> r == k * c -> s == k * d ->
  inject_Z (eval (act K (Mat p q r s)) x y) == D * k ^ Z.of_nat n * value_at F (a * x + b * y) (c * x + d * y).
Proof.
  intros Scaled L P Q R S; rewrite eval_act, (scaled_value_at _ _ _ _ _ Scaled); in_integers.
  rewrite (value_at_scalar k F (a * x + b * y) (c * x + d * y)), L, Nat.sub_1_r
    by (rewrite inject_Z_plus, !inject_Z_mult, ?P, ?Q, ?R, ?S; ring); cbn [pred]; ring.
Qed.

Definition scale_of '(Change scale _ _ _ _) : Q := scale.
Definition det_of '(Change _ a b c d) : Q := a * d - b * c.

Definition inverse_change '(Change s a b c d) : change :=
  let e := a * d - b * c in Change (/ s) (d / e) (- b / e) (- c / e) (a / e).

Definition compose '(Change s a b c d) '(Change s' a' b' c' d') : change :=
  Change (s * s') (a * a' + b * c') (a * b' + b * d') (c * a' + d * c') (c * b' + d * d').

Lemma det_compose A B : det_of (compose A B) == det_of A * det_of B.
Proof. destruct A, B; cbn [det_of compose]; ring. Qed.

Lemma det_inverse A : ~ det_of A == 0 -> det_of (inverse_change A) == / det_of A.
Proof. destruct A; cbn [det_of inverse_change]; intro; now field. Qed.

Lemma nonzero_inverse (x : Q) : ~ x == 0 -> ~ / x == 0.
Proof. intros X Zero; apply Qmult_inv_r in X; now rewrite Zero, Qmult_0_r in X. Qed.

Theorem model_inverse F A G : is_model F A G -> is_model G (inverse_change A) F.
Proof.
  destruct A as [s a b c d]; intros (S & D & L & V); repeat split; auto using nonzero_inverse.
  - rewrite (det_inverse (Change s a b c d) D); now apply nonzero_inverse.
  - intros x y; rewrite V, Qmult_assoc, (Qmult_comm (/ s)), Qmult_inv_r, Qmult_1_l by easy.
    apply value_at_proper; now field.
Qed.

Theorem model_compose F A G B H : is_model F A G -> is_model G B H -> is_model F (compose A B) H.
Proof.
  destruct A as [s a b c d], B as [s' a' b' c' d']; intros (S & D & L & V) (S' & D' & L' & V').
  repeat split; [now apply nonzero_product | | congruence|].
  - rewrite (det_compose (Change s a b c d) (Change s' a' b' c' d')); now apply nonzero_product.
  - intros x y; rewrite V', V, Qmult_assoc; apply Qmult_comp; [|apply value_at_proper]; ring.
Qed.

Lemma square_inverse A : square_scale A -> square_scale (inverse_change A).
Proof. destruct A; intros [r E]; exists (/ r); now rewrite E, Qinv_mult_distr. Qed.

Lemma square_compose A B : square_scale A -> square_scale B -> square_scale (compose A B).
Proof. destruct A, B; intros [r E] [r' E']; exists (r * r'); rewrite E, E'; ring. Qed.

Lemma model_length F A G : is_model F A G -> length G = length F.
Proof. destruct A; now intros (_ & _ & L & _). Qed.

(** A change between forms with cleared denominators is (u/v) times a primitive matrix P = k M. *)
Theorem cleared_change n DF KF F DG KG G A : length F = S n -> (0 < DF)%Z -> (0 < DG)%Z ->
  scaled DF KF F -> scaled DG KG G -> is_model F A G ->
  exists (k : Q) (u v : Z) P, multiple v KG = multiple u (act KF P) /\ content P = 1%Z /\
    (u <> 0 /\ 0 < v /\ Z.gcd u v = 1 /\ mdet P <> 0)%Z /\
    ~ k == 0 /\ inject_Z (mdet P) == k * k * det_of A /\ u * (DF * k ^ Z.of_nat n) == v * (DG * scale_of A).
Proof.
  destruct A as [l a b c d]; intros L HF HG SF SG (Scale & Det & Length & V); cbn [det_of scale_of].
  destruct (primitive_multiple a b c d Det) as (k & p & q & r & s & K & Primitive & Ep & Eq & Er & Es).
  pose proof (Qpower_not_0 k (Z.of_nat n) K) as Power; pose proof (nonzero_integer DF ltac:(lia)) as F0.
  destruct (lowest_terms (DG * l / (DF * k ^ Z.of_nat n))) as (u & v & Positive & Lowest & Ratio).
  assert (Same : u * (DF * k ^ Z.of_nat n) == v * (DG * l)) by (rewrite <- Ratio; now field).
  assert (Index : inject_Z (mdet (Mat p q r s)) == k * k * (a * d - b * c))
    by (rewrite inject_det, Ep, Eq, Er, Es; ring).
  exists k, u, v, (Mat p q r s); repeat split; trivial.
  - apply eval_unique; [now rewrite !length_multiple, length_act, (scaled_length _ _ _ SF), (scaled_length _ _ _ SG)|].
    intros x y; rewrite !eval_multiple; in_integers; apply inject_Z_injective.
    rewrite !inject_Z_mult, (moved_value _ _ _ n k a b c d _ _ _ _ _ _ SF), (scaled_value_at _ _ _ _ _ SG), V by easy.
    now rewrite (Qmult_assoc u), Same, !Qmult_assoc.
  - intros ->; rewrite Qmult_0_l in Same; symmetry in Same; revert Same.
    repeat apply nonzero_product; trivial; apply nonzero_integer; lia.
  - intro Zero; rewrite Zero in Index; symmetry in Index; revert Index; now repeat apply nonzero_product.
Qed.

(** ** That a given change takes one form to another *)

(** G = w K. *)
Fixpoint times_ok (w : Q) (K : list Z) (G : form) : bool :=
  match K, G with [], [] => true | k :: K, g :: G => Qeq_bool g (w * k) && times_ok w K G | _, _ => false end.

Lemma times_sound w K : forall G, times_ok w K G = true ->
  length G = length K /\ forall x y : Z, value_at G x y == w * inject_Z (eval K x y).
Proof.
  induction K as [|k K IH]; intros [|g G]; try discriminate; [split; [easy | intros; symmetry; apply Qmult_0_r]|].
  intros [E%Qeq_bool_eq [L V]%IH]%andb_prop; cbn [length value_at eval]; rewrite L; split; [easy|]; intros; in_integers.
  rewrite V, E, power_integers, inject_Z_plus, !inject_Z_mult, inject_pow; ring.
Qed.

Lemma by_integral_points F s a b c d G : length G = length F ->
  (forall x y : Z, value_at G x y == s * value_at F (a * x + b * y) (c * x + d * y)) ->
  forall x y : Q, value_at G x y == s * value_at F (a * x + b * y) (c * x + d * y).
Proof.
  intros L V x y; destruct (integral_point x y) as (k & u & v & X & Y).
  rewrite (value_at_scalar k G u v x y X Y), V, L,
    (value_at_scalar k F (a * u + b * v) (c * u + d * v) (a * x + b * y));
    rewrite ?X, ?Y; ring.
Qed.

Definition model_ok (F : form) '(Change scale a b c d) (G : form) : bool :=
  match length F, numerators [a; b; c; d] with
  | S n, [p; q; r; s] => negb (Qeq_bool scale 0) && negb (Qeq_bool (a * d - b * c) 0) &&
      times_ok (scale / (denominator F * denominator [a; b; c; d] ^ Z.of_nat n)) (act (numerators F) (Mat p q r s)) G
  | _, _ => false
  end.

Theorem model_sound F A G : model_ok F A G = true -> is_model F A G.
Proof.
  destruct A as [scale a b c d]; cbn [model_ok]; pose proof (numerators_scaled [a; b; c; d]) as Entries.
  pose proof (denominator_pos [a; b; c; d]) as K; pose proof (denominator_pos F) as D; pose proof (numerators_scaled F)
    as SF.
  revert Entries K; generalize (denominator [a; b; c; d]), (numerators [a; b; c; d]); intros k P Entries K.
  destruct (length F) as [|n] eqn:L, P as [|p [|q [|r [|s [|]]]]]; try discriminate.
  inversion_clear Entries as [|? ? ? ? Ep S1]; inversion_clear S1 as [|? ? ? ? Eq S2].
  inversion_clear S2 as [|? ? ? ? Er S3]; inversion_clear S3 as [|? ? ? ? Es _].
  intros [[Scale%negb_true_iff%Qeq_bool_neq Det%negb_true_iff%Qeq_bool_neq]%andb_prop [Length V]%times_sound]%andb_prop.
  rewrite length_act, (scaled_length _ _ _ SF) in Length; repeat split; trivial; apply by_integral_points; [easy|].
  intros; rewrite V, (moved_value _ _ _ n k a b c d _ _ _ _ _ _ SF) by easy; field.
  split; [apply Qpower_not_0|]; apply nonzero_integer; lia.
Qed.

Definition square_ok_of '(Change scale _ _ _ _) : bool :=
  let root := Z.sqrt (Qnum scale) # Pos.sqrt (Qden scale) in Qeq_bool scale (root * root).

Lemma square_sound A : square_ok_of A = true -> square_scale A.
Proof. destruct A; intros E%Qeq_bool_eq; eexists; exact E. Qed.

Definition integral_ok : list Q -> bool := forallb (fun a => Qnum a mod Zpos (Qden a) =? 0)%Z.

Lemma integral_iff F : integral_ok F = true <-> integral F.
Proof.
  unfold integral_ok, integral; rewrite forallb_forall, Forall_forall.
  enough (Each : forall a, (Qnum a mod Zpos (Qden a) =? 0)%Z = true <-> exists k : Z, a == k)
    by now setoid_rewrite Each.
  intro a; rewrite Z.eqb_eq, Z.mod_divide by easy; unfold Z.divide, Qeq; cbn [Qnum Qden inject_Z].
  now setoid_rewrite Z.mul_1_r.
Qed.

Lemma integral_sound F : integral_ok F = true -> integral F.
Proof. apply integral_iff. Qed.

Lemma transforms_model F a b c d G : (a * d - b * c <> 0)%Z -> transforms F (Matrix a b c d) G ->
  is_model F (Change 1 a b c d) G.
Proof.
  intros Det [L V]; repeat split; trivial; [easy | rewrite <- inject_det; now apply nonzero_integer|].
  apply by_integral_points; [easy|]; intros; rewrite <- !inject_Z_mult, <- !inject_Z_plus, !value_at_integers, V; ring.
Qed.
