(** * Discrete subrings of the complex numbers, and Z as the first of them

    No square root is taken: an absolute value is only ever compared with an integer. *)

From SL2Red Require Export Sums.
Local Open Scope Z_scope.

Class Ring (R : Type) := {
  zero : R; one : R; radd : R -> R -> R; rmul : R -> R -> R; rsub : R -> R -> R; ropp : R -> R;
  inj : Z -> R;
  bar : R -> R;  (* the complex conjugate *)
  norm : R -> Z;
  trace : R -> Z;
  modulus : R -> Z * Z;  (* integers below and above the absolute value *)
}.

Declare Scope ring_scope.
Delimit Scope ring_scope with r.
Arguments radd {R Ring} (_ _)%r.
Arguments rmul {R Ring} (_ _)%r.
Arguments rsub {R Ring} (_ _)%r.
Arguments ropp {R Ring} _%r.
Infix "+" := radd : ring_scope.
Infix "*" := rmul : ring_scope.
Infix "-" := rsub : ring_scope.
Notation "- x" := (ropp x) : ring_scope.
Arguments bar {R Ring} _%r.
Arguments norm {R Ring} _%r.
Arguments trace {R Ring} _%r.

Class Laws (R : Type) {ring : Ring R} : Prop := {
  ring_laws : ring_theory zero one radd rmul rsub ropp (@eq R);
  inj_one : inj 1 = one;
  inj_add a b : inj (a + b) = (inj a + inj b)%r;
  inj_mul a b : inj (a * b) = (inj a * inj b)%r;
  inj_injective a b : inj a = inj b -> a = b;
  bar_add x y : bar (x + y) = (bar x + bar y)%r;
  bar_mul x y : bar (x * y) = (bar x * bar y)%r;
  bar_bar x : bar (bar x) = x;
  bar_inj a : bar (inj a) = inj a;
  inj_norm x : inj (norm x) = (x * bar x)%r;
  inj_trace x : inj (trace x) = (x + bar x)%r;
  trace_bound x : trace x * trace x <= 4 * norm x;
  norm_zero x : norm x = 0 -> x = zero;
  modulus_spec x : let (l, u) := modulus x in 0 <= u /\ l * l <= norm x <= u * u;
}.

Section Morphisms.
  Context {R} `{Laws R}.
  Add Ring laws : ring_laws.

  Lemma solve_for (x y z : R) : (x + y)%r = z -> x = (z - y)%r.
  Proof. intros <-; ring. Qed.

  Lemma inj_sub a b : inj (a - b) = (inj a - inj b)%r.
  Proof. apply solve_for; rewrite <- inj_add; f_equal; ring. Qed.

  Lemma inj_zero : inj 0 = zero.
  Proof. change 0 with (1 - 1); rewrite inj_sub; ring. Qed.

  Lemma inj_opp a : inj (- a) = (- inj a)%r.
  Proof. change (- a) with (0 - a); rewrite inj_sub, inj_zero; ring. Qed.

  Lemma inj_two : inj 2 = (one + one)%r.
  Proof. change 2 with (1 + 1); now rewrite inj_add, inj_one. Qed.

  Lemma bar_sub x y : bar (x - y) = (bar x - bar y)%r.
  Proof. apply solve_for; rewrite <- bar_add; f_equal; ring. Qed.

  Lemma bar_zero : bar zero = zero.
  Proof. rewrite <- inj_zero; apply bar_inj. Qed.

  Lemma bar_one : bar one = one.
  Proof. rewrite <- inj_one; apply bar_inj. Qed.

  Lemma bar_opp x : bar (- x) = (- bar x)%r.
  Proof. replace (- x)%r with (zero - x)%r by ring; rewrite bar_sub, bar_zero; ring. Qed.
End Morphisms.

(** Pushes [inj] and [bar] inward, for [ring] to finish. *)
Ltac expand :=
  repeat lazymatch goal with
  | |- context [inj (?a + ?b)] => rewrite (inj_add a b)
  | |- context [inj (?a - ?b)] => rewrite (inj_sub a b)
  | |- context [inj (?a * ?b)] => rewrite (inj_mul a b)
  | |- context [inj (- ?a)] => rewrite (inj_opp a)
  | |- context [inj (norm ?x)] => rewrite (inj_norm x)
  | |- context [inj (trace ?x)] => rewrite (inj_trace x)
  | |- context [inj 0] => rewrite inj_zero
  | |- context [inj 1] => rewrite inj_one
  | |- context [inj 2] => rewrite inj_two
  | |- context [bar (?x + ?y)] => rewrite (bar_add x y)
  | |- context [bar (?x - ?y)] => rewrite (bar_sub x y)
  | |- context [bar (?x * ?y)] => rewrite (bar_mul x y)
  | |- context [bar (- ?x)] => rewrite (bar_opp x)
  | |- context [bar (bar ?x)] => rewrite (bar_bar x)
  | |- context [bar (inj ?a)] => rewrite (bar_inj a)
  | |- context [bar zero] => rewrite bar_zero
  | |- context [bar one] => rewrite bar_one
  end.

(** Turns an identity between norms and traces into one in the ring. *)
Ltac in_ring := apply inj_injective; expand.

Lemma square_le a b : Z.abs a <= Z.abs b -> a * a <= b * b.
Proof. intro; rewrite <- (Z.abs_square a), <- (Z.abs_square b); apply Z.square_le_mono_nonneg; lia. Qed.

Section Norms.
  Context {R} `{Laws R}.
  Add Ring laws : ring_laws.

  Fixpoint power (x : R) (n : nat) : R := match n with O => one | S k => (x * power x k)%r end.

  Lemma power_one n : power one n = one.
  Proof. induction n as [|n IH]; cbn [power]; [|rewrite IH]; ring. Qed.

  Lemma norm_nonneg x : 0 <= norm x.
  Proof. pose proof (trace_bound x); pose proof (Z.square_nonneg (trace x)); lia. Qed.

  Lemma norm_mul x y : norm (x * y) = norm x * norm y.
  Proof. in_ring; ring. Qed.

  Lemma norm_inj a : norm (inj a) = a * a.
  Proof. in_ring; ring. Qed.

  Lemma norm_bar x : norm (bar x) = norm x.
  Proof. in_ring; ring. Qed.

  Lemma norm_opp x : norm (- x) = norm x.
  Proof. in_ring; ring. Qed.

  Lemma norm_of_zero : norm zero = 0.
  Proof. now rewrite <- inj_zero, norm_inj. Qed.

  Lemma norm_one : norm one = 1.
  Proof. now rewrite <- inj_one, norm_inj. Qed.

  Lemma norm_power x n : norm (power x n) = pow (norm x) n.
  Proof. induction n as [|n IH]; cbn [power pow]; [apply norm_one | now rewrite norm_mul, IH]. Qed.

  Lemma equal_by_norm x y : norm (x - y) = 0 -> x = y.
  Proof. intros E%norm_zero; transitivity (x - y + y)%r; [|rewrite E]; ring. Qed.

  (** Only zero is a multiple of every positive integer. *)
  Lemma equal_by_multiples x y : (forall k, 0 < k -> exists z, (x - y = inj k * z)%r) -> x = y.
  Proof.
    intro Multiple; apply equal_by_norm; pose proof (norm_nonneg (x - y)%r) as N.
    destruct (Multiple (norm (x - y) + 1)) as [z E]; [lia|].
    apply (f_equal norm) in E; rewrite norm_mul, norm_inj in E; revert N E; generalize (norm (x - y)), (norm z).
    clear; intros a b N E; assert (b <= 0 \/ 1 <= b) as [|] by lia; nia.
  Qed.

  Lemma inj_cancel k x y : 0 < k -> (inj k * x = inj k * y)%r -> x = y.
  Proof.
    intros K E; apply equal_by_norm, (Z.mul_reg_l _ _ (k * k)); [nia|].
    rewrite <- norm_inj, <- norm_mul, Z.mul_0_r, <- norm_of_zero; f_equal; ring [E].
  Qed.

  (** |x| <= a, and |x| >= a. *)
  Definition at_most (x : R) (a : Z) : Prop := 0 <= a /\ norm x <= a * a.
  Definition at_least (x : R) (a : Z) : Prop := 0 <= a -> a * a <= norm x.

  Lemma at_most_modulus x : at_most x (snd (modulus x)).
  Proof. pose proof (modulus_spec x) as S; now destruct (modulus x). Qed.

  Lemma at_least_modulus x : at_least x (fst (modulus x)).
  Proof. pose proof (modulus_spec x) as S; now destruct (modulus x). Qed.

  Lemma at_least_inj a : at_least (inj a) a.
  Proof. intro; now rewrite norm_inj. Qed.

  Lemma at_most_inj a : 0 <= a -> at_most (inj a) a.
  Proof. split; now rewrite ?norm_inj. Qed.

  Lemma at_most_mul x y a b : at_most x a -> at_most y b -> at_most (x * y)%r (a * b).
  Proof.
    intros [A X] [B Y]; split; [now apply Z.mul_nonneg_nonneg|].
    rewrite norm_mul, Z.mul_shuffle1; apply Z.mul_le_mono_nonneg; auto using norm_nonneg.
  Qed.

  Lemma at_least_mul x y a b : 0 < a -> at_least x a -> at_least y b -> at_least (x * y)%r (a * b).
  Proof.
    intros A X Y B%Z.mul_nonneg_cancel_l; [|easy].
    rewrite norm_mul, Z.mul_shuffle1; apply Z.mul_le_mono_nonneg; auto using Z.square_nonneg, Z.lt_le_incl.
  Qed.

  (** |a y - b x|^2 >= 0 bounds the cross term of |x + y|^2. *)
  Lemma weighted_triangle x y a b : a * b * norm (x + y) <= (a + b) * (b * norm x + a * norm y).
  Proof.
    pose proof (norm_nonneg (inj a * y - inj b * x)%r) as N.
    replace (norm _) with ((a + b) * (b * norm x + a * norm y) - a * b * norm (x + y)) in N by (in_ring; ring); lia.
  Qed.

  Lemma at_most_zero x : at_most x 0 -> x = zero.
  Proof. intros [_ N]; apply norm_zero, Z.le_antisymm; [easy | apply norm_nonneg]. Qed.

  Lemma at_most_add x y a b : at_most x a -> at_most y b -> at_most (x + y)%r (a + b).
  Proof.
    intros X Y; destruct (Z.eq_dec a 0) as [->|A]; [now rewrite (at_most_zero x X), (Radd_0_l ring_laws)|].
    destruct (Z.eq_dec b 0) as [->|B].
    { now rewrite (at_most_zero y Y), Z.add_0_r, (Radd_comm ring_laws), (Radd_0_l ring_laws). }
    destruct X as [A' X], Y as [B' Y]; split; [lia|]; apply (Z.mul_le_mono_pos_l _ _ (a * b)); [nia|].
    rewrite weighted_triangle, Z.mul_shuffle3; apply Z.mul_le_mono_nonneg_l; [lia | nia].
  Qed.

  Lemma at_least_add x y a b : at_least x a -> at_most y b -> at_least (y + x)%r (a - b).
  Proof.
    intros X Y C; destruct (Z.eq_dec b 0) as [->|B].
    { rewrite (at_most_zero y Y), (Radd_0_l ring_laws), Z.sub_0_r in *; auto. }
    destruct Y as [B' Y]; specialize (X ltac:(lia)); pose proof (norm_nonneg (y + x)%r) as N.
    pose proof (weighted_triangle (y + x)%r (- y)%r (a - b) b) as T.
    replace (y + x + - y)%r with x in T by ring; rewrite norm_opp, Z.sub_add in T.
    assert (S : (a - b) * b * a <= b * norm (y + x) + (a - b) * norm y).
    { apply (Z.mul_le_mono_pos_l _ _ a); [lia|]; rewrite <- T, Z.mul_shuffle3.
      apply Z.mul_le_mono_nonneg_l; [now apply Z.mul_nonneg_nonneg | easy]. }
    apply (Z.mul_le_mono_nonneg_l _ _ _ C) in Y; apply (Z.mul_le_mono_pos_l _ _ b); clear - B B' S Y; lia.
  Qed.
End Norms.

#[export] Instance integers : Ring Z := {|
  zero := 0; one := 1; radd := Z.add; rmul := Z.mul; rsub := Z.sub; ropp := Z.opp;
  inj a := a; bar a := a; norm := Z.square; trace a := 2 * a; modulus a := (Z.abs a, Z.abs a);
|}.

(** Shows the operations of Z under their own names. *)
Ltac in_integers := cbn [zero one radd rmul rsub ropp inj bar norm trace modulus integers] in *.

#[export] Instance integers_laws : Laws Z.
Proof. split; [exact InitialRing.Zth|..]; in_integers; intros; rewrite ?Z.square_spec, ?Z.abs_square in *; lia. Qed.

Lemma power_integers x n : power x n = pow x n.
Proof. induction n as [|n IH]; cbn [power pow]; now rewrite ?IH. Qed.
