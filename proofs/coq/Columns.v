(** * Lower bounds for the cost, outside the root box and on the column above a box

    The matrix M = [[a, b], [c, d]] takes i to the point t + u i, where u = 1 / [depth] M and
    t = [offset] M / [depth] M. *)

From SL2Red Require Export Bombieri.
Local Open Scope Z_scope.

Definition depth '(Matrix a b c d) : Z := c * c + d * d.
Definition offset '(Matrix a b c d) : Z := a * c + b * d.

Lemma depth_pos M : det M = 1 -> 0 < depth M.
Proof. destruct M as [a b c d]; cbn [det depth]; intro; assert (c <> 0 \/ d <> 0) as [|] by nia; nia. Qed.

(** Its coefficient of x^k y^(n-k) is g_k(t) / u^(n-k), where g = G(x, 1) and g_k = g^(k) / k!. *)
Definition upright (G : list Z) (M : matrix) : list Z := act G (Matrix 1 (offset M) 0 (depth M)).

Lemma upright_rotation G a b c d : det (Matrix a b c d) = 1 ->
  upright G (Matrix a b c d) = act (act G (Matrix a b c d)) (Matrix d c (- c) d).
Proof. cbn [det]; intro D; unfold upright; rewrite act_mul; cbn [mul offset depth]; do 2 f_equal; lia. Qed.

Lemma upright_le_cost by_ n G M : length G = S n -> det M = 1 ->
  bombieri n (upright G M) <= pow (depth M) n * (kappa by_ n * cost by_ (act G M)).
Proof.
  intros L D; pose proof (pow_pos _ n (depth_pos M D)); destruct M.
  rewrite upright_rotation, bombieri_rotation by now rewrite ?length_act.
  apply Z.mul_le_mono_pos_l, bombieri_le_cost; now rewrite ?length_act.
Qed.

(** ** Outside: Cauchy's bound for |g(t)| where |t| >= T *)

Fixpoint cauchy (T : Z) (G : list Z) : Z :=
  match G with
  | [] => 0
  | 0 :: rest => cauchy T rest
  | lead :: rest => fold_left (fun bound a => T * bound - Z.abs a) rest (Z.abs lead)
  end.

Lemma horner_bound T s N : 0 <= T -> 0 < N -> T * N <= Z.abs s -> forall G V K bound,
  0 < K -> K * bound <= Z.abs V ->
  K * pow N (length G) * fold_left (fun bound a => T * bound - Z.abs a) G bound
  <= Z.abs (V * pow s (length G) + K * N * eval G s N).
Proof.
  intros HT HN Hs; induction G as [|a G IH]; intros V K bound HK HV; cbn [fold_left length pow eval].
  - now rewrite !Z.mul_1_r, Z.mul_0_r, Z.add_0_r.
  - assert (KN : 0 < K * N) by now apply Z.mul_pos_pos.
    rewrite Z.mul_assoc; etransitivity; [apply (IH (V * s + K * N * a)); [easy|] | apply Z.eq_le_incl; f_equal; ring].
    assert (T * N * (K * bound) <= Z.abs (V * s)).
    { rewrite Z.abs_mul, (Z.mul_comm (Z.abs V)); transitivity (T * N * Z.abs V).
      - apply Z.mul_le_mono_nonneg_l; [apply Z.mul_nonneg_nonneg, Z.lt_le_incl|]; easy.
      - apply Z.mul_le_mono_nonneg_r; [apply Z.abs_nonneg | easy]. }
    pose proof (Z.abs_mul (K * N) a) as A; rewrite (Z.abs_eq (K * N)) in A by now apply Z.lt_le_incl.
    clear - H A; lia.
Qed.

Lemma cauchy_bound T s N G : 0 <= T -> 0 < N -> T * N <= Z.abs s ->
  pow N (length G) * cauchy T G <= N * Z.abs (eval G s N).
Proof.
  intros HT HN Hs; induction G as [|a G IH]; cbn [length pow eval]; [cbn [cauchy]; lia|].
  rewrite <- Z.mul_assoc; apply Z.mul_le_mono_pos_l; [easy|].
  assert (H := horner_bound T s N HT HN Hs G a 1 (Z.abs a) eq_refl); rewrite !Z.mul_1_l in H.
  destruct a; [|now apply H..].
  now rewrite Z.mul_0_l, Z.add_0_l, Z.abs_mul, (Z.abs_eq N) by now apply Z.lt_le_incl.
Qed.

Definition outside_ok (by_ : measure) (n : nat) (G : list Z) (m T : Z) : bool :=
  let bound := cauchy T G in (0 <=? bound) && (kappa by_ n * m <=? factorial n * (bound * bound)).

Lemma coef_last n F : length F = S n -> coef F n = eval F 0 1.
Proof.
  revert F; induction n as [|n IH]; intros [|a F] [= L]; cbn [eval coef nth]; rewrite L; cbn [pow].
  - destruct F; [cbn [eval]; ring | discriminate].
  - rewrite <- IH by easy; unfold coef; ring.
Qed.

Theorem outside_sound by_ n G m T M : length G = S n -> 0 <= T -> outside_ok by_ n G m T = true ->
  det M = 1 -> T * depth M <= Z.abs (offset M) -> m <= cost by_ (act G M).
Proof.
  intros L HT [B%Z.leb_le K%Z.leb_le]%andb_prop D Far.
  pose proof (depth_pos M D) as HN; pose proof (pow_pos _ n HN) as HP.
  pose proof (cauchy_bound _ _ _ G HT HN Far) as C; rewrite L in C; cbn [pow] in C.
  rewrite <- Z.mul_assoc in C; apply Z.mul_le_mono_pos_l in C; [|easy].
  apply (Z.mul_le_mono_pos_l _ _ _ (kappa_pos by_ n)), (Z.le_trans _ _ _ K), (Z.mul_le_mono_pos_l _ _ _ HP).
  rewrite <- upright_le_cost by easy; unfold bombieri.
  rewrite <- sum_ge_last by (intros; apply Z.mul_nonneg_nonneg, Z.square_nonneg; apply Z.lt_le_incl, weight_pos).
  unfold upright, weight; rewrite coef_last, eval_act by now rewrite length_act.
  cbn [factorial]; rewrite !Z.mul_0_r, !Z.mul_1_r, !Z.add_0_l, Z.mul_1_l, Z.mul_shuffle3.
  apply Z.mul_le_mono_pos_l; [apply factorial_pos|].
  rewrite <- (Z.abs_square (eval _ _ _)), Z.mul_assoc; apply Z.mul_le_mono_nonneg; try easy; clear - B HP C; nia.
Qed.

(** ** Taylor coefficients on an interval *)

Lemma linear_power_bound s N n : Z.abs s <= N -> forall j,
  Z.abs (coef (linear_power 1 s n) j) <= pow N j * coef (linear_power 1 1 n) j.
Proof.
  intro H; induction n as [|n IH]; intro j; cbn [linear_power].
  - destruct j as [|[|j]]; cbn [coef nth]; now rewrite ?Z.mul_0_r.
  - rewrite !coef_times_linear, !Z.mul_1_l; destruct j as [|j]; [rewrite !Z.add_0_r; apply IH|].
    rewrite Z.abs_triangle, Z.mul_add_distr_l, Z.abs_mul, Z.mul_1_l; apply Z.add_le_mono; [apply IH|].
    cbn [pow]; rewrite <- Z.mul_assoc; apply Z.mul_le_mono_nonneg; auto using Z.abs_nonneg.
Qed.

Lemma linear_power_first s n : coef (linear_power 1 s n) O = 1.
Proof. induction n as [|n IH]; cbn [linear_power]; [|rewrite coef_times_linear, IH]; reflexivity. Qed.

Definition majorant (P : list Z) : list Z := act (map Z.abs P) (Matrix 1 1 0 1).

Lemma taylor_bound s N P : 0 < N -> Z.abs s <= N -> forall j,
  pow N j * (2 * Z.abs (coef P j) - coef (majorant P) j) <= Z.abs (coef (act P (Matrix 1 s 0 N)) j).
Proof.
  intros HN Hs; unfold majorant; induction P as [|f P IH]; intro j; cbn [map].
  - cbn [act substitute snd]; rewrite coef_nil; now rewrite Z.mul_0_r.
  - rewrite !act_cons, !coef_add_multiple, !coef_times_linear, map_length, !Z.mul_0_l, !Z.add_0_l.
    destruct j as [|j]; [rewrite !linear_power_first; cbn [coef nth pow]; clear; lia|].
    change (coef (f :: P) (S j)) with (coef P j).
    pose proof (Z.mul_le_mono_nonneg_l _ _ _ (Z.abs_nonneg f) (linear_power_bound s N (length P) Hs (S j))) as A.
    pose proof (proj1 (Z.mul_le_mono_pos_l _ _ _ HN) (IH j)) as B.
    rewrite <- Z.abs_mul in A; rewrite <- (Z.abs_eq N) in B at 3 by now apply Z.lt_le_incl.
    rewrite <- Z.abs_mul in B; cbn [pow] in *; revert A B; generalize (Z.abs f), (Z.abs (coef P j)); clear; lia.
Qed.

(** ** Columns *)

(** The box of the t with |t - p/q| <= r/q. Its side is h = 2r/q. *)
Definition in_box (r p q : Z) (M : matrix) : Prop := Z.abs (q * offset M - p * depth M) <= r * depth M.

(** Given P = G(rx + py, qy), entry j is (rq)^n times a lower bound for |g_(n-j)| on the box. *)
Definition lower_bounds (n : nat) (r q : Z) (P : list Z) : list Z :=
  let A := majorant P in
  map (fun j => pow r j * (pow q (n - j) * Z.max 0 (2 * Z.abs (coef P j) - coef A j))) (seq 0 (S n)).

(** (rq)^(2n) times a lower bound for [bombieri] where u <= 1/N. *)
Definition column (n : nat) (lower : list Z) (N : Z) : Z :=
  sum n (fun i j => if (i <=? j)%nat then weight i j * (pow N (j - i) * Z.square (coef lower j)) else 0).

Section Column.
  Variables (by_ : measure) (n : nat) (G : list Z) (r p q : Z) (M : matrix).
  Hypotheses (L : length G = S n) (Hr : 0 < r) (Hq : 0 < q) (D : det M = 1) (Box : in_box r p q M).
  Let lower := lower_bounds n r q (act G (Matrix r p 0 q)).
  Let E := pow (r * q) n.

  Lemma lower_bounds_sound i j : (i + j = n)%nat ->
    0 <= coef lower j /\ pow (depth M) j * coef lower j <= E * Z.abs (coef (upright G M) j).
  Proof.
    intro IJ; pose proof (depth_pos M D) as HN.
    pose proof (pow_pos r j Hr) as Rj; pose proof (pow_pos q i Hq) as Qi.
    unfold lower, lower_bounds; set (f := fun j => _ * _).
    replace (coef (map f _) j) with (f j)
      by (unfold coef; rewrite (nth_indep _ 0 (f O)), map_nth, seq_nth; rewrite ?map_length, ?seq_length; trivial; lia).
    subst f; cbv beta; replace (n - j)%nat with i by lia; split.
    { repeat apply Z.mul_nonneg_nonneg; auto using Z.lt_le_incl, Z.le_max_l. }
    pose proof (taylor_bound _ _ (act G (Matrix r p 0 q)) (Z.mul_pos_pos _ _ Hr HN) Box j) as T.
    set (low := 2 * _ - _) in *; clearbody low.
    replace (act (act G _) _) with (act (upright G M) (Matrix r 0 0 (r * q))) in T
      by (unfold upright; rewrite !act_mul; cbn [mul]; do 2 f_equal; ring).
    rewrite (coef_diagonal _ _ _ i j) in T by (unfold upright; now rewrite length_act, IJ).
    rewrite !Z.abs_mul, !pow_abs, Z.abs_mul, (Z.abs_eq r), (Z.abs_eq q) in T by now apply Z.lt_le_incl.
    apply Z.max_case.
    - rewrite !Z.mul_0_r; apply Z.mul_nonneg_nonneg, Z.abs_nonneg.
      now apply Z.lt_le_incl, pow_pos, Z.mul_pos_pos.
    - apply (Z.mul_le_mono_pos_l _ _ _ Qi) in T; unfold E; rewrite <- IJ, pow_add; rewrite !pow_mul in *.
      revert T; generalize (Z.abs (coef (upright G M) j)); clear; lia.
  Qed.

  Theorem column_sound N : 0 <= N <= depth M -> column n lower N <= E * E * (kappa by_ n * cost by_ (act G M)).
  Proof.
    intro Deep; pose proof (depth_pos M D) as HN.
    apply (Z.mul_le_mono_pos_l _ _ _ (pow_pos _ n HN)); rewrite Z.mul_shuffle3.
    etransitivity; [|apply Z.mul_le_mono_nonneg_l, upright_le_cost; auto using Z.square_nonneg].
    unfold column, bombieri; rewrite !sum_mul; apply sum_le; intros i j IJ.
    pose proof (weight_pos i j) as W; destruct (lower_bounds_sound i j IJ) as [Low Bound].
    set (a := coef (upright G M) j) in *; set (l := coef lower j) in *; clearbody a l.
    destruct (Nat.leb_spec i j) as [Half|_].
    - rewrite !(Z.mul_shuffle3 _ (weight i j)); apply Z.mul_le_mono_pos_l; [easy|].
      transitivity (pow (depth M) n * (pow (depth M) (j - i) * Z.square l)).
      + apply Z.mul_le_mono_pos_l; [now apply pow_pos|]; rewrite Z.square_spec.
        apply Z.mul_le_mono_nonneg_r; [apply Z.square_nonneg | now apply pow_le].
      + rewrite Z.mul_assoc, <- pow_add; replace (n + (j - i))%nat with (j + j)%nat by (clear - IJ Half; lia).
        rewrite pow_add, Z.square_spec, <- (Z.abs_square a), Z.mul_shuffle1, (Z.mul_shuffle1 E).
        apply Z.square_le_mono_nonneg; [apply Z.mul_nonneg_nonneg|]; auto using Z.lt_le_incl, pow_pos.
    - rewrite Z.mul_0_r; auto using Z.mul_nonneg_nonneg, Z.square_nonneg, Z.lt_le_incl.
  Qed.

  (** At u = 1 the g_k(t) are the coefficients themselves, up to order and sign. *)
  Theorem top_sound : depth M = 1 -> cost by_ lower <= E * E * cost by_ (act G M).
  Proof.
    intro Top; transitivity (E * E * cost by_ (upright G M)).
    - assert (Length : length lower = S n) by (unfold lower, lower_bounds; now rewrite map_length, seq_length).
      apply cost_le; rewrite Length; [unfold upright; now rewrite length_act|]; intros j Hj.
      destruct (lower_bounds_sound (n - j) j) as [Low Bound]; [clear - Hj; lia|].
      rewrite Top, pow_one, Z.mul_1_l in Bound; rewrite Z.abs_mul, (Z.abs_eq _ Low), (Z.abs_eq E); [easy|].
      now apply Z.lt_le_incl, pow_pos, Z.mul_pos_pos.
    - apply Z.mul_le_mono_nonneg_l; [apply Z.square_nonneg|].
      revert D Top; case M; intros; rewrite upright_rotation by easy; now apply cost_rotation.
  Qed.
End Column.
