(** * Integral forms, the action of matrices on them, and their two costs *)

From SL2Red Require Export Sums.
Local Open Scope Z_scope.

Fixpoint eval (F : list Z) (x y : Z) : Z :=
  match F with [] => 0 | a :: rest => a * pow x (length rest) + y * eval rest x y end.

(** The coefficient of x^(n-j) y^j. *)
Definition coef (F : list Z) (j : nat) : Z := nth j F 0.

Lemma coef_nil j : coef [] j = 0.
Proof. now destruct j. Qed.

Lemma coef_map f F j : f 0 = 0 -> coef (map f F) j = f (coef F j).
Proof. intro H; unfold coef; rewrite <- H at 1; apply map_nth. Qed.

Lemma eval_monomials x y n : forall F, length F = S n -> eval F x y = monomials n (fun _ j => coef F j) x y.
Proof.
  unfold monomials; induction n as [|n IH]; intros [|a F] [= L]; cbn [eval sum]; rewrite L.
  - destruct F; [cbn [eval pow coef nth]; ring | discriminate].
  - rewrite (IH F L), sum_mul; f_equal; [|apply sum_ext; intros]; cbn [pow coef nth]; unfold coef; ring.
Qed.

Lemma eval_unique F G : length F = length G -> (forall x y, eval F x y = eval G x y) -> F = G.
Proof.
  intros L H; apply (nth_ext _ _ 0 0 L); intros j Hj; destruct (length F) as [|n] eqn:LF; [easy|].
  apply (monomials_unique n (fun _ j => coef F j) (fun _ j => coef G j)) with (i := (n - j)%nat); [|lia].
  intros; now rewrite <- !eval_monomials.
Qed.

Lemma eval_rev F x y : eval (rev F) x y = eval F y x.
Proof.
  assert (Snoc : forall G a, eval (G ++ [a]) x y = x * eval G x y + a * pow y (length G)).
  { induction G as [|g G IH]; intro; cbn [app eval length pow]; [ring|].
    rewrite IH, app_length, pow_add; cbn [length pow]; ring. }
  induction F as [|a F IH]; cbn [rev eval]; [|rewrite Snoc, IH, rev_length]; ring.
Qed.

(** (ax + by) F + carry x^(deg F + 1). *)
Fixpoint times_linear (a b carry : Z) (F : list Z) : list Z :=
  match F with [] => [carry] | f :: rest => a * f + carry :: times_linear a b (b * f) rest end.

(** k F + G, with the lists aligned at their heads. *)
Fixpoint add_multiple (k : Z) (F G : list Z) : list Z :=
  match F, G with
  | [], _ => G
  | f :: F', [] => f * k :: add_multiple k F' []
  | f :: F', g :: G' => f * k + g :: add_multiple k F' G'
  end.

Lemma length_times_linear a b F : forall k, length (times_linear a b k F) = S (length F).
Proof. induction F; intro; cbn [times_linear length]; auto. Qed.

Lemma eval_times_linear a b x y F : forall k,
  eval (times_linear a b k F) x y = k * pow x (length F) + (a * x + b * y) * eval F x y.
Proof.
  induction F as [|f F IH]; intro; cbn [times_linear eval length]; [|rewrite IH, length_times_linear; cbn [pow]]; ring.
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
  induction F as [|f F IH]; intros [|g G] L; try discriminate L; [|injection L as L]; cbn [add_multiple length eval].
  - split; [reflexivity | intros; ring].
  - destruct (IH G L) as [-> E]; split; [reflexivity | intros; rewrite E, L; ring].
Qed.

Lemma coef_add_multiple k F : forall G j, coef (add_multiple k F G) j = k * coef F j + coef G j.
Proof.
  unfold coef; induction F as [|f F IH]; intros [|g G] [|j]; cbn [add_multiple nth]; rewrite ?IH; try ring.
  destruct j; reflexivity.
Qed.

Fixpoint linear_power (a b : Z) (n : nat) : list Z :=
  match n with O => [1] | S k => times_linear a b 0 (linear_power a b k) end.

Lemma linear_power_spec a b n :
  length (linear_power a b n) = S n /\ forall x y, eval (linear_power a b n) x y = pow (a * x + b * y) n.
Proof.
  induction n as [|n [L E]]; cbn [linear_power pow].
  - split; [reflexivity | intros; cbn [eval length pow]; ring].
  - rewrite length_times_linear, L; split; [reflexivity | intros; rewrite eval_times_linear, E; ring].
Qed.

(** Horner's rule for F(ax + by, cx + dy), with the next power of ax + by carried along. *)
Fixpoint substitute (a b c d : Z) (F : list Z) : list Z * list Z :=
  match F with
  | [] => ([1], [])
  | f :: rest =>
      let (power, G) := substitute a b c d rest in
      (times_linear a b 0 power, add_multiple f power (times_linear c d 0 G))
  end.

Definition act (F : list Z) '(Matrix a b c d) : list Z := snd (substitute a b c d F).

Lemma act_cons f F a b c d :
  act (f :: F) (Matrix a b c d)
  = add_multiple f (linear_power a b (length F)) (times_linear c d 0 (act F (Matrix a b c d))).
Proof.
  assert (Power : fst (substitute a b c d F) = linear_power a b (length F)).
  { induction F as [|g F IH]; cbn [substitute length linear_power]; [easy|].
    rewrite <- IH; now destruct (substitute a b c d F). }
  rewrite <- Power; cbn [act substitute]; now destruct (substitute a b c d F).
Qed.

Lemma act_spec a b c d F :
  length (act F (Matrix a b c d)) = length F /\
  forall x y, eval (act F (Matrix a b c d)) x y = eval F (a * x + b * y) (c * x + d * y).
Proof.
  induction F as [|f F [L E]]; [easy|]; rewrite act_cons.
  destruct (linear_power_spec a b (length F)) as [LP EP].
  edestruct add_multiple_spec as [-> Sum]; [now rewrite length_times_linear, L|].
  rewrite length_times_linear, L; split; [reflexivity|].
  intros; rewrite Sum, EP, eval_times_linear, E; cbn [eval]; ring.
Qed.

Lemma length_act F M : length (act F M) = length F.
Proof. destruct M; apply act_spec. Qed.

Lemma eval_act F a b c d x y : eval (act F (Matrix a b c d)) x y = eval F (a * x + b * y) (c * x + d * y).
Proof. apply act_spec. Qed.

Definition mul '(Matrix a b c d) '(Matrix a' b' c' d') : matrix :=
  Matrix (a' * a + c' * b) (b' * a + d' * b) (a' * c + c' * d) (b' * c + d' * d).

Definition identity := Matrix 1 0 0 1.

Lemma det_mul A B : det (mul A B) = det A * det B.
Proof. destruct A, B; cbn [det mul]; ring. Qed.

Lemma mul_assoc A B C : mul (mul A B) C = mul A (mul B C).
Proof. destruct A, B, C; cbn [mul]; f_equal; ring. Qed.

(** Every matrix is a right multiple of a given one of determinant 1 or -1. *)
Lemma divide_left A M : in_GL2 A -> exists B, M = mul A B /\ det B = det A * det M.
Proof.
  destruct A as [a b c d]; intro H; set (e := det (Matrix a b c d)).
  assert (Unit : e * e = 1) by (subst e; now destruct H as [-> | ->]).
  exists (mul (Matrix (e * d) (- e * b) (- e * c) (e * a)) M); split.
  - rewrite <- mul_assoc; replace (mul (Matrix a b c d) _) with (Matrix (e * e) 0 0 (e * e)).
    + rewrite Unit; destruct M; cbn [mul]; f_equal; ring.
    + subst e; cbn [mul det]; f_equal; ring.
  - rewrite det_mul; f_equal; transitivity (e * e * e); [subst e; cbn [det] | rewrite Unit]; ring.
Qed.

Lemma act_mul F A B : act (act F A) B = act F (mul A B).
Proof.
  apply eval_unique; [now rewrite !length_act|].
  destruct A, B; intros; cbn [mul]; rewrite !eval_act; f_equal; ring.
Qed.

Lemma act_identity F : act F identity = F.
Proof. apply eval_unique; [apply length_act | intros; unfold identity; rewrite eval_act; f_equal; ring]. Qed.

Lemma coef_diagonal F p q i j : length F = S (i + j) ->
  coef (act F (Matrix p 0 0 q)) j = pow p i * pow q j * coef F j.
Proof.
  intro L.
  apply (monomials_unique (i + j) (fun _ j => coef (act F (Matrix p 0 0 q)) j)
           (fun i j => pow p i * pow q j * coef F j)); [|reflexivity].
  intros; rewrite <- eval_monomials, eval_act, (eval_monomials _ _ _ F L) by now rewrite length_act.
  apply sum_ext; intros; rewrite !Z.mul_0_l, Z.add_0_r, Z.add_0_l, !pow_mul; ring.
Qed.

(** ** Costs: the size, or the square of the height *)

Inductive measure := Size | Height.

Definition join (by_ : measure) : Z -> Z -> Z := match by_ with Size => Z.add | Height => Z.max end.

Fixpoint cost (by_ : measure) (F : list Z) : Z :=
  match F with [] => 0 | a :: rest => join by_ (Z.square a) (cost by_ rest) end.

Lemma cost_nonneg by_ F : 0 <= cost by_ F.
Proof.
  induction F as [|a F IH]; cbn [cost]; [easy|]; rewrite Z.square_spec.
  pose proof (Z.square_nonneg a); destruct by_; cbn [join]; lia.
Qed.

Lemma square_le a b : Z.abs a <= Z.abs b -> a * a <= b * b.
Proof. intro; rewrite <- (Z.abs_square a), <- (Z.abs_square b); apply Z.square_le_mono_nonneg; lia. Qed.

Lemma cost_le by_ e F : forall G, length F = length G ->
  (forall j, (j < length F)%nat -> Z.abs (coef F j) <= Z.abs (e * coef G j)) ->
  cost by_ F <= e * e * cost by_ G.
Proof.
  induction F as [|f F IH]; intros [|g G] L H; try discriminate L; cbn [cost]; [lia | injection L as L].
  specialize (IH G L (fun j Hj => H (S j) (proj1 (Nat.succ_lt_mono _ _) Hj))).
  pose proof (square_le _ _ (H O (Nat.lt_0_succ _))) as First; cbn [coef nth] in First.
  rewrite !Z.square_spec; destruct by_; cbn [join]; [lia|].
  rewrite <- Z.mul_max_distr_nonneg_l by apply Z.square_nonneg; apply Z.max_le_compat; lia.
Qed.

Lemma cost_rev by_ F : cost by_ (rev F) = cost by_ F.
Proof.
  assert (Snoc : forall G a, cost by_ (G ++ [a]) = cost by_ (a :: G)).
  { induction G as [|g G IH]; intro; [easy|]; cbn [app cost]; rewrite IH; destruct by_; cbn [cost join]; lia. }
  induction F as [|a F IH]; [easy|]; cbn [rev]; rewrite Snoc; cbn [cost]; now rewrite IH.
Qed.

Lemma cost_signs by_ F p q : Z.abs p = 1 -> Z.abs q = 1 -> cost by_ (act F (Matrix p 0 0 q)) <= cost by_ F.
Proof.
  intros P Q; rewrite <- (Z.mul_1_l (cost by_ F)); apply (cost_le by_ 1); rewrite length_act; [reflexivity|].
  intros j Hj; rewrite (coef_diagonal F p q (length F - S j) j) by lia.
  now rewrite !Z.abs_mul, !pow_abs, P, Q, !pow_one.
Qed.

(** The rotations of order dividing 4 only permute the coefficients and change their signs. *)
Lemma cost_rotation by_ F c d : c * c + d * d = 1 -> cost by_ (act F (Matrix d c (- c) d)) <= cost by_ F.
Proof.
  intro H; assert (c = 0 /\ Z.abs d = 1 \/ d = 0 /\ Z.abs c = 1) as [[-> D] | [-> C]].
  { assert (-1 <= c <= 1) by nia; assert (-1 <= d <= 1) by nia.
    assert (c = 0 \/ c = 1 \/ c = -1) as [-> | [-> | ->]] by lia; nia. }
  - now apply cost_signs.
  - rewrite <- (cost_rev by_ F); replace (act F _) with (act (rev F) (Matrix (- c) 0 0 c)).
    + apply cost_signs; now rewrite ?Z.abs_opp.
    + apply eval_unique; [now rewrite !length_act, rev_length|].
      intros; rewrite !eval_act, eval_rev; f_equal; ring.
Qed.
