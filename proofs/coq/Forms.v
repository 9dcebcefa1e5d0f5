(** * Integral forms, the action of matrices on them, and their two costs *)

From SL2Red Require Export Rings.

Inductive mat (R : Type) := Mat (a b c d : R).
Arguments Mat {R}.

Section Action.
  Context {R} `{Laws R}.
  Add Ring laws : ring_laws.
  Local Open Scope ring_scope.
  Implicit Types (F G : list R) (M A B : mat R).

  Fixpoint eval F (x y : R) : R :=
    match F with [] => zero | a :: rest => a * power x (length rest) + y * eval rest x y end.

  (** The coefficient of x^(n-j) y^j. *)
  Definition coef F (j : nat) : R := nth j F zero.

  Lemma coef_nil j : coef [] j = zero.
  Proof. now destruct j. Qed.

  Lemma eval_unique_affine F : forall G, length F = length G ->
    (forall y, (0 < y)%Z -> eval F one (inj y) = eval G one (inj y)) -> F = G.
  Proof.
    induction F as [|f F IH]; intros [|g G] L E; try easy; injection L as L; cbn [eval] in E; rewrite !power_one in E.
    assert (f = g) as ->.
    { apply equal_by_multiples; intros y Y; exists (eval G one (inj y) - eval F one (inj y)).
      transitivity (f * one - g); [|rewrite (solve_for _ _ _ (E y Y))]; ring. }
    f_equal; apply (IH G L); intros y Y; apply (inj_cancel y _ _ Y).
    transitivity (g * one + inj y * eval F one (inj y) - g); [|rewrite (E y Y)]; ring.
  Qed.

  Lemma eval_unique F G : length F = length G -> (forall x y, eval F x y = eval G x y) -> F = G.
  Proof. auto using eval_unique_affine. Qed.

  Lemma eval_rev F x y : eval (rev F) x y = eval F y x.
  Proof.
    assert (Snoc : forall G a, eval (G ++ [a]) x y = x * eval G x y + a * power y (length G)).
    { induction G as [|g G IH]; intro; cbn [app eval length power]; [ring|].
      rewrite IH, app_length, Nat.add_1_r; cbn [power]; ring. }
    induction F as [|a F IH]; cbn [rev eval]; [|rewrite Snoc, IH, rev_length]; ring.
  Qed.

  Lemma eval_scalar k F x y : eval F (k * x) (k * y) = power k (pred (length F)) * eval F x y.
  Proof.
    assert (Power : forall n, power (k * x) n = power k n * power x n)
      by (induction n as [|n IH]; cbn [power]; rewrite ?IH; ring).
    induction F as [|a F IH]; cbn [eval length pred]; [ring|].
    rewrite IH, Power; destruct F; cbn [eval length pred power]; ring.
  Qed.

  Definition multiple (k : R) : list R -> list R := map (rmul k).

  Lemma length_multiple k F : length (multiple k F) = length F.
  Proof. apply map_length. Qed.

  Lemma eval_multiple k F x y : eval (multiple k F) x y = k * eval F x y.
  Proof. unfold multiple; induction F as [|f F IH]; cbn [map eval]; rewrite ?IH, ?map_length; ring. Qed.

  Lemma coef_multiple k F : forall j, coef (multiple k F) j = k * coef F j.
  Proof. unfold coef, multiple; induction F as [|f F IH]; intros [|j]; cbn [map nth]; trivial; ring. Qed.

  (** (ax + by) F + carry x^(deg F + 1). *)
  Fixpoint times_linear (a b carry : R) F : list R :=
    match F with [] => [carry] | f :: rest => a * f + carry :: times_linear a b (b * f) rest end.

  (** k F + G, with the lists aligned at their heads. *)
  Fixpoint add_multiple (k : R) F G : list R :=
    match F, G with
    | [], _ => G
    | f :: F', [] => f * k :: add_multiple k F' []
    | f :: F', g :: G' => f * k + g :: add_multiple k F' G'
    end.

  Lemma length_times_linear a b F : forall k, length (times_linear a b k F) = S (length F).
  Proof. induction F; intro; cbn [times_linear length]; auto. Qed.

  Lemma eval_times_linear a b x y F : forall k,
    eval (times_linear a b k F) x y = k * power x (length F) + (a * x + b * y) * eval F x y.
  Proof.
    induction F as [|f F IH]; intro; cbn [times_linear eval length]; rewrite ?IH, ?length_times_linear; cbn [power];
      ring.
  Qed.

  Lemma coef_times_linear a b F : forall k j,
    coef (times_linear a b k F) j = a * coef F j + match j with O => k | S i => b * coef F i end.
  Proof.
    induction F as [|f F IH]; intros k [|j]; cbn [times_linear coef nth]; try ring.
    - destruct j; ring.
    - apply (eq_trans (IH _ j)); now destruct j.
  Qed.

  Lemma add_multiple_spec k F : forall G, length F = length G ->
    length (add_multiple k F G) = length G /\
    forall x y, eval (add_multiple k F G) x y = k * eval F x y + eval G x y.
  Proof.
    induction F as [|f F IH]; intros [|g G] L; try discriminate L; try injection L as L; cbn [add_multiple length eval].
    - split; [reflexivity | intros; ring].
    - destruct (IH G L) as [-> E]; split; [reflexivity | intros; rewrite E, L; ring].
  Qed.

  Lemma coef_add_multiple k F : forall G j, coef (add_multiple k F G) j = k * coef F j + coef G j.
  Proof.
    unfold coef; induction F as [|f F IH]; intros [|g G] [|j]; cbn [add_multiple nth]; rewrite ?IH; try ring.
    destruct j; reflexivity.
  Qed.

  (** A linear relation among the values of forms holds among their coefficients. *)
  Lemma coef_by_values k p q F F1 F2 : length F1 = length F -> length F2 = length F ->
    (forall x y, k * eval F x y = p * eval F1 x y + q * eval F2 x y) ->
    forall j, k * coef F j = p * coef F1 j + q * coef F2 j.
  Proof.
    intros L1 L2 E j; rewrite <- (coef_multiple k), <- (coef_multiple q), <- coef_add_multiple; f_equal.
    destruct (add_multiple_spec p F1 (multiple q F2)) as [L Sum]; [now rewrite length_multiple, L2|].
    apply eval_unique; [now rewrite L, !length_multiple | intros; now rewrite Sum, !eval_multiple].
  Qed.

  Fixpoint linear_power (a b : R) (n : nat) : list R :=
    match n with O => [one] | S k => times_linear a b zero (linear_power a b k) end.

  Lemma linear_power_spec a b n :
    length (linear_power a b n) = S n /\ forall x y, eval (linear_power a b n) x y = power (a * x + b * y) n.
  Proof.
    induction n as [|n [L E]]; cbn [linear_power power].
    - split; [reflexivity | intros; cbn [eval length power]; ring].
    - rewrite length_times_linear, L; split; [reflexivity | intros; rewrite eval_times_linear, E; ring].
  Qed.

  Lemma linear_power_first a b n : coef (linear_power a b n) O = power a n.
  Proof. induction n as [|n IH]; cbn [linear_power power]; [easy | rewrite coef_times_linear, IH; ring]. Qed.

  (** Horner's rule for F(ax + by, cx + dy), with the next power of ax + by carried along. *)
  Fixpoint substitute (a b c d : R) F : list R * list R :=
    match F with
    | [] => ([one], [])
    | f :: rest =>
        let (P, G) := substitute a b c d rest in (times_linear a b zero P, add_multiple f P (times_linear c d zero G))
    end.

  Definition act F '(Mat a b c d) : list R := snd (substitute a b c d F).

  Lemma act_cons f F a b c d :
    act (f :: F) (Mat a b c d)
    = add_multiple f (linear_power a b (length F)) (times_linear c d zero (act F (Mat a b c d))).
  Proof.
    assert (Power : fst (substitute a b c d F) = linear_power a b (length F)).
    { induction F as [|g F IH]; cbn [substitute length linear_power]; [easy|].
      rewrite <- IH; now destruct (substitute a b c d F). }
    rewrite <- Power; cbn [act substitute]; now destruct (substitute a b c d F).
  Qed.

  Lemma act_spec a b c d F :
    length (act F (Mat a b c d)) = length F /\
    forall x y, eval (act F (Mat a b c d)) x y = eval F (a * x + b * y) (c * x + d * y).
  Proof.
    induction F as [|f F [L E]]; [easy|]; rewrite act_cons.
    destruct (linear_power_spec a b (length F)) as [LP EP].
    edestruct add_multiple_spec as [-> Sum]; [now rewrite length_times_linear, L|].
    rewrite length_times_linear, L; split; [reflexivity|].
    intros; rewrite Sum, EP, eval_times_linear, E; cbn [eval]; ring.
  Qed.

  Lemma length_act F M : length (act F M) = length F.
  Proof. destruct M; apply act_spec. Qed.

  Lemma eval_act F a b c d x y : eval (act F (Mat a b c d)) x y = eval F (a * x + b * y) (c * x + d * y).
  Proof. apply act_spec. Qed.

  Definition mdet '(Mat a b c d) : R := a * d - b * c.
  Definition adjugate '(Mat a b c d) : mat R := Mat d (- b) (- c) a.
  Definition diagonal (p q : R) : mat R := Mat p zero zero q.

  Definition mul '(Mat a b c d) '(Mat a' b' c' d') : mat R :=
    Mat (a' * a + c' * b) (b' * a + d' * b) (a' * c + c' * d) (b' * c + d' * d).

  Lemma det_mul A B : mdet (mul A B) = mdet A * mdet B.
  Proof. destruct A, B; cbn [mdet mul]; ring. Qed.

  Lemma det_adjugate A : mdet (adjugate A) = mdet A.
  Proof. destruct A; cbn [mdet adjugate]; ring. Qed.

  Lemma mul_assoc A B M : mul (mul A B) M = mul A (mul B M).
  Proof. destruct A, B, M; cbn [mul]; f_equal; ring. Qed.

  Lemma mul_adjugate A : mul A (adjugate A) = diagonal (mdet A) (mdet A).
  Proof. destruct A; unfold diagonal; cbn [mul adjugate mdet]; f_equal; ring. Qed.

  (** Every matrix is a right multiple of a given one of determinant 1. *)
  Lemma divide_left A M : mdet A = one -> exists B, M = mul A B /\ mdet B = mdet M.
  Proof.
    intro D; exists (mul (adjugate A) M); rewrite <- mul_assoc, mul_adjugate, det_mul, det_adjugate, D.
    split; [destruct M; cbn [mul diagonal]; f_equal|]; ring.
  Qed.

  Lemma act_mul F A B : act (act F A) B = act F (mul A B).
  Proof.
    apply eval_unique; [now rewrite !length_act|].
    destruct A, B; intros; cbn [mul]; rewrite !eval_act; f_equal; ring.
  Qed.

  Lemma act_identity F : act F (diagonal one one) = F.
  Proof. apply eval_unique; [apply length_act | intros; unfold diagonal; rewrite eval_act; f_equal; ring]. Qed.

  Lemma act_swap F : act F (Mat zero one one zero) = rev F.
  Proof.
    apply eval_unique; [now rewrite length_act, rev_length | intros; rewrite eval_act, eval_rev; f_equal; ring].
  Qed.

  Lemma act_multiple k F M : act (multiple k F) M = multiple k (act F M).
  Proof.
    apply eval_unique; [now rewrite length_act, !length_multiple, length_act|].
    destruct M; intros; now rewrite eval_act, !eval_multiple, eval_act.
  Qed.

  Lemma coef_diagonal p q F : forall i j, length F = S (i + j) ->
    coef (act F (diagonal p q)) j = power p i * power q j * coef F j.
  Proof.
    assert (Monomial : forall n j, coef (linear_power p zero n) (S j) = zero).
    { induction n as [|n IH]; intro j; [apply coef_nil | cbn [linear_power]; rewrite coef_times_linear, IH; ring]. }
    unfold diagonal; induction F as [|f F IH]; intros i j [= L]; rewrite act_cons, coef_add_multiple, coef_times_linear.
    destruct j as [|j]; [rewrite linear_power_first, L, Nat.add_0_r | rewrite Monomial, (IH i j) by lia];
      unfold coef; cbn [nth power]; ring.
  Qed.

  Lemma coef_first F : coef F O = eval F one zero.
  Proof. destruct F; cbn [coef nth eval]; rewrite ?power_one; ring. Qed.

  Lemma coef_last n F : length F = S n -> coef F n = eval F zero one.
  Proof.
    intro L; rewrite <- eval_rev, <- coef_first; unfold coef; rewrite rev_nth, L by lia; f_equal; lia.
  Qed.
End Action.

(** ** Costs: the size, or the square of the height *)

Local Open Scope Z_scope.

Inductive measure := Size | Height.

Definition join (by_ : measure) : Z -> Z -> Z := match by_ with Size => Z.add | Height => Z.max end.

Section Costs.
  Context {R} `{Laws R}.

  Fixpoint cost (by_ : measure) (F : list R) : Z :=
    match F with [] => 0 | a :: rest => join by_ (norm a) (cost by_ rest) end.

  Lemma coef_le_cost by_ F : forall j, norm (coef F j) <= cost by_ F.
  Proof.
    induction F as [|a F IH]; intro j; [now rewrite coef_nil, norm_of_zero|].
    pose proof (norm_nonneg a); pose proof (norm_nonneg (coef F (pred j))); specialize (IH (pred j)).
    unfold coef in *; destruct by_, j; cbn [cost join nth pred] in *; lia.
  Qed.

  Lemma cost_multiple by_ k F : cost by_ (multiple k F) = norm k * cost by_ F.
  Proof.
    unfold multiple; induction F as [|a F IH]; cbn [map cost]; [ring|]; rewrite IH, norm_mul.
    destruct by_; cbn [join]; [ring | apply Z.mul_max_distr_nonneg_l, norm_nonneg].
  Qed.

  Lemma cost_rev by_ F : cost by_ (rev F) = cost by_ F.
  Proof.
    assert (Snoc : forall G a, cost by_ (G ++ [a]) = cost by_ (a :: G)).
    { induction G as [|g G IH]; intro; [easy|]; cbn [app cost]; rewrite IH; destruct by_; cbn [cost join]; lia. }
    induction F as [|a F IH]; [easy|]; cbn [rev]; rewrite Snoc; cbn [cost]; now rewrite IH.
  Qed.
End Costs.

Lemma cost_le {R R'} `{Ring R} `{Ring R'} by_ (F : list R) : forall G : list R', length F = length G ->
  (forall j, (j < length F)%nat -> norm (coef F j) <= norm (coef G j)) -> cost by_ F <= cost by_ G.
Proof.
  induction F as [|f F IH]; intros [|g G] L Each; try easy; injection L as L; cbn [cost].
  specialize (IH G L (fun j Hj => Each (S j) (proj1 (Nat.succ_lt_mono _ _) Hj))).
  specialize (Each O (Nat.lt_0_succ _)); cbn [coef nth] in Each; destruct by_; cbn [join]; lia.
Qed.

Section Symmetries.
  Context {R} `{Laws R}.
  Add Ring laws : ring_laws.

  Lemma cost_units by_ F (p q : R) : norm p = 1 -> norm q = 1 -> cost by_ (act F (diagonal p q)) <= cost by_ F.
  Proof.
    intros P Q; apply cost_le; rewrite length_act; [reflexivity|].
    intros j Hj; rewrite (coef_diagonal p q F (length F - S j) j) by lia.
    now rewrite !norm_mul, !norm_power, P, Q, !pow_one, Z.mul_1_l.
  Qed.

  (** A multiple of a unitary matrix. *)
  Definition rotation (c d : R) : mat R := Mat d (bar c) (- c)%r (bar d).

  (** A unitary matrix over the ring only permutes the coefficients and multiplies them by units. *)
  Lemma cost_rotation by_ F c d : norm c + norm d = 1 -> cost by_ (act F (rotation c d)) <= cost by_ F.
  Proof.
    intro One; pose proof (norm_nonneg c); pose proof (norm_nonneg d); unfold rotation.
    assert (norm c = 0 /\ norm d = 1 \/ norm d = 0 /\ norm c = 1) as [[->%norm_zero D] | [->%norm_zero C]] by lia;
      rewrite bar_zero.
    - replace (- zero)%r with zero by ring; apply cost_units; now rewrite ?norm_bar.
    - replace (Mat _ _ _ _) with (mul (Mat zero one one zero) (diagonal (- c)%r (bar c)))
        by (cbn [mul diagonal]; f_equal; ring).
      rewrite <- act_mul, act_swap, <- (cost_rev by_ F); apply cost_units; now rewrite ?norm_bar, ?norm_opp.
  Qed.
End Symmetries.
