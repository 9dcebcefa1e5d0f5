(** * What the trees need of an action of integer matrices on lists of coefficients, and that of forms *)

From SL2Red Require Export Derivatives Divisors Polynomials.
Local Open Scope Z_scope.

(** ** Multiple roots *)

(** The partial derivatives of order k. *)
Fixpoint partials (k : nat) (F : list Z) : list (list Z) :=
  match k with O => [F] | S k => match partials k F with [] => [] | P :: rest => dx P :: map dy (P :: rest) end end.

(** Takes infinity to a. *)
Definition towards (a : Z) : mat Z := Mat a (-1) 1 0.

(** Modulo p, a is a root of F of multiplicity m or more. *)
Definition has_root (p : Z) (m : nat) (F : list Z) (a : Z) : Prop :=
  forall j, (j < m)%nat -> (p | coef (act F (towards a)) j).

Lemma has_root_derivatives p m F a : has_root p (S m) F a -> has_root p m (dx F) a /\ has_root p m (dy F) a.
Proof.
  intro Root; enough (Both : forall j, (j < m)%nat ->
    (p | coef (act (dx F) (towards a)) j) /\ (p | coef (act (dy F) (towards a)) j)) by (split; intros j J;
      now apply Both).
  intros j J; destruct (chain_rule F a (-1) 1 0 j) as [X Y]; fold (towards a) in
    X, Y; rewrite coef_dx in X; rewrite coef_dy in Y.
  destruct (Root j) as [u U], (Root (S j)) as [v V]; try lia; rewrite U in X; rewrite V in Y; in_integers.
  assert (First : (p | coef (act (dx F) (towards a)) j)) by (exists (- number (S j) * v); lia); split; [easy|].
  destruct First as [w W]; rewrite W in X; exists (number (length (act F (towards a)) - S j) * u - a * w); lia.
Qed.

Lemma partials_vanish p k F a : has_root p (S k) F a ->
  forall f, In f (map (@rev Z) (partials k F)) -> (p | polynomial f a).
Proof.
  assert (All : forall m, has_root p (k + m) F a -> forall P, In P (partials k F) -> has_root p m P a).
  { induction k as [|k IH]; intros m Root P; [now intros [<-|[]]|]; rewrite Nat.add_succ_comm in Root.
    specialize (IH _ Root); cbn [partials]; destruct (partials k F) as [|first rest]; [easy|].
    intros [<-|(Q & <- & I)%in_map_iff]; apply has_root_derivatives, IH; auto with datatypes. }
  rewrite <- Nat.add_1_r; intros Root f (P & <- & I)%in_map_iff; specialize (All _ Root P I O Nat.lt_0_1).
  unfold towards in All; rewrite coef_first, eval_act in All; rewrite polynomial_eval, eval_rev; in_integers.
  now rewrite Z.mul_1_r, Z.add_0_r in All.
Qed.

(** ** Steps *)

Definition step (index a : Z) : mat Z := Mat index a 0 1.

Lemma divides_step c F index a : 0 < c ->
  divides c (act F (step index a)) <-> forall j, (c | pow index j * coef (act F (towards a)) j).
Proof.
  intro C; assert (Coefficients : forall j,
    coef (act (act F (towards a)) (diagonal 1 index)) j = pow index j * coef (act F (towards a)) j).
  { generalize (act F (towards a)); intros G j; destruct (Nat.lt_ge_cases j (length G)).
    - rewrite (coef_diagonal _ _ _ (length G - S j)), (power_integers 1), (power_integers index), pow_one by lia;
        in_integers; ring.
    - unfold coef; now rewrite !nth_overflow, Z.mul_0_r by now rewrite ?length_act. }
  setoid_rewrite <- Coefficients; fold (divides c (act (act F (towards a)) (diagonal 1 index))).
  split; [intros D%(divides_act _ _ (Mat 0 (-1) 1 0) C) | intros D%(divides_act _ _ (Mat 0 1 (-1) 0) C)];
    rewrite !act_mul in *; refine (eq_ind _ (fun M => divides c (act F M)) D _ _); unfold step, towards; entries;
      f_equal; ring.
Qed.

Lemma divide_powers p e i e' i' x : 0 < p -> (e' <= i' \/ e' + i <= e + i')%nat ->
  (pow p e | pow p i * x) -> (pow p e' | pow p i' * x).
Proof.
  intros P [(k & -> & _)%Nat.le_exists_sub|(k & E & _)%Nat.le_exists_sub] [y D];
    [exists (pow p k * x); rewrite pow_add; ring|].
  exists (y * pow p k); apply (Z.mul_reg_l _ _ (pow p i)); [pose proof (pow_pos p i P); lia|].
  apply (f_equal (pow p)) in E; rewrite !pow_add in E; rewrite Z.mul_shuffle3, D; ring_simplify.
  transitivity (y * (pow p e * pow p i')); [|rewrite E]; ring.
Qed.

Lemma step_has_root p m F a : 0 < p -> divides (pow p m) (act F (step p a)) -> has_root p m F a.
Proof.
  intros P D j J; rewrite divides_step in D by now apply pow_pos.
  pose proof (divide_powers p m j 1 0 _ P ltac:(lia) (D j)) as E; cbn [pow] in E; now rewrite Z.mul_1_r, Z.mul_1_l in E.
Qed.

Lemma coef_stretched n q (F : list Z) j : length F = S n -> coef (act F (diagonal q 1)) j = pow q (n - j) * coef F j.
Proof.
  intro L; destruct (Nat.le_gt_cases j n).
  - rewrite (coef_diagonal _ _ _ (n - j)), (power_integers 1), (power_integers q), pow_one by lia; in_integers; ring.
  - unfold coef; now rewrite !nth_overflow, Z.mul_0_r by (rewrite ?length_act; lia).
Qed.

(** ** Actions *)

Record action := Action {
  width : nat;
  grade : nat;  (* a scalar matrix k multiplies by this power of k *)
  move : list Z -> mat Z -> list Z;
  exponent : nat -> nat;  (* diag(q, 1) multiplies a coefficient by this power of q *)
  tests : nat -> list Z -> list (list Z);  (* polynomials that vanish at the steps that give a content *)
}.

Record lawful (A : action) : Prop := {
  move_length K M : length K = width A -> length (move A K M) = width A;
  move_mul K M B : length K = width A -> move A (move A K M) B = move A K (mul M B);
  move_multiple K k M : length K = width A -> move A (multiple k K) M = multiple k (move A K M);
  move_scalar K k : length K = width A -> move A K (diagonal k k) = multiple (pow k (grade A)) K;
  move_diagonal K q j : length K = width A -> coef (move A K (diagonal q 1)) j = pow q (exponent A j) * coef K j;
  tests_vanish K p m a : length K = width A -> 0 < p -> divides (pow p (S m)) (move A K (step p a)) ->
    forall f, In f (tests A m K) -> (p | polynomial f a);
}.

Lemma move_identity A K : lawful A -> length K = width A -> move A K (step 1 0) = K.
Proof. intros Laws L; now rewrite (move_scalar A Laws K 1 L : move A K (step 1 0) = _), pow_one, multiple_one. Qed.

Lemma divides_move A c K M : lawful A -> length K = width A -> 0 < c -> divides c K -> divides c (move A K M).
Proof.
  intros Laws L C D; rewrite (multiple_quotient c K C D), (move_multiple A Laws); [apply divides_multiple|].
  now rewrite length_quotient.
Qed.

Definition form_tests (m : nat) (F : list Z) : list (list Z) := map (@rev Z) (partials m F).

Lemma form_tests_vanish F p m a : 0 < p -> divides (pow p (S m)) (act F (step p a)) ->
  forall f, In f (form_tests m F) -> (p | polynomial f a).
Proof. intros P D; now apply partials_vanish, step_has_root. Qed.

Lemma act_scalar n (F : list Z) k : length F = S n -> act F (diagonal k k) = multiple (pow k n) F.
Proof.
  intro L; apply eval_unique; [now rewrite length_act, length_multiple|].
  intros; unfold diagonal; rewrite eval_act, eval_multiple, <- power_integers.
  change n with (pred (S n)); rewrite <- L, <- eval_scalar; f_equal; in_integers; ring.
Qed.

Definition substitution (n : nat) : action := Action (S n) n act (Nat.sub n) form_tests.

Lemma substitution_lawful n : lawful (substitution n).
Proof.
  split; cbn [substitution width grade move exponent tests]; intros K;
    [intro; now rewrite length_act | intros; apply act_mul | intros k M _; exact (act_multiple k K M)
    | intro; apply act_scalar | intros q j; apply coef_stretched | intros p m a _; apply form_tests_vanish].
Qed.
