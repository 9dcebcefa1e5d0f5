(** * Lower bounds for the cost, outside the root box and on the column above a box *)

From SL2Red Require Export Bombieri Boxes.
Local Open Scope Z_scope.

Section Columns.
  Context {R} `{Laws R} {boxes : Boxes R} {box_laws : BoxLaws R}.
  Add Ring laws : ring_laws.
  Implicit Types (G P : list R) (M : mat R).

  (** Its coefficient of x^k y^(n-k) is g_k(t) / u^(n-k), where g = G(x, 1) and g_k = g^(k) / k!. *)
  Definition upright G M : list R := act G (Mat one (offset M) zero (inj (depth M))).

  Lemma upright_rotation G a b c d : mdet (Mat a b c d) = one ->
    upright G (Mat a b c d) = act (act G (Mat a b c d)) (rotation c d).
  Proof.
    cbn [mdet]; intro D; unfold upright; rewrite act_mul, <- D; cbn [mul rotation offset depth].
    do 2 f_equal; expand; ring.
  Qed.

  Lemma upright_norm n G M : length G = S n -> mdet M = one ->
    bombieri n (upright G M) = pow (depth M) n * bombieri n (act G M).
  Proof. intros L D; destruct M; now rewrite upright_rotation, bombieri_rotation by now rewrite ?length_act. Qed.

  (** ** Outside: Cauchy's bound for |g(t)| where |t| >= T *)

  Definition horner (T : Z) : list R -> Z -> Z := fold_left (fun bound a => T * bound - snd (modulus a)).

  Fixpoint cauchy (T : Z) G : Z :=
    match G with
    | [] => 0
    | lead :: rest => if norm lead =? 0 then cauchy T rest else horner T rest (fst (modulus lead))
    end.

  Lemma horner_bound T s N : 0 < T -> 0 < N -> at_least s (T * N) -> forall G V K bound,
    0 < K -> at_least V (K * bound) ->
    at_least (V * power s (length G) + inj (K * N) * eval G s (inj N))%r (K * pow N (length G) * horner T G bound).
  Proof.
    intros HT HN Hs; induction G as [|a G IH]; intros V K bound HK HV; cbn [horner fold_left length pow power eval].
    - rewrite Z.mul_1_r; now replace (_ + _)%r with V by ring.
    - assert (KN : 0 < K * N) by now apply Z.mul_pos_pos.
      replace (_ + _)%r with ((inj (K * N) * a + s * V) * power s (length G) + inj (K * N * N) * eval G s (inj N))%r
        by (expand; ring).
      rewrite Z.mul_assoc; apply IH; [easy|].
      replace (K * N * (_ - _)) with (T * N * (K * bound) - K * N * snd (modulus a)) by ring.
      apply at_least_add; auto using at_least_mul, at_most_mul, at_most_inj, at_most_modulus, Z.mul_pos_pos,
        Z.lt_le_incl.
  Qed.

  Lemma cauchy_bound T s N G : 0 < T -> 0 < N -> at_least s (T * N) ->
    at_least (eval G s (inj N)) (pow N (pred (length G)) * cauchy T G).
  Proof.
    intros HT HN Hs; induction G as [|a G IH]; cbn [length pred eval cauchy]; [intro; apply norm_nonneg|].
    destruct (Z.eqb_spec (norm a) 0) as [->%norm_zero|_].
    - destruct G as [|g G]; [intro; apply norm_nonneg|].
      replace (_ + _)%r with (inj N * eval (g :: G) s (inj N))%r by ring.
      cbn [length pow]; rewrite <- Z.mul_assoc; now apply at_least_mul; [|apply at_least_inj|].
    - pose proof (horner_bound T s N HT HN Hs G a 1 (fst (modulus a)) eq_refl) as B; rewrite !Z.mul_1_l in B.
      apply B, at_least_modulus.
  Qed.

  Definition outside_ok (n : nat) G (least T : Z) : bool :=
    let bound := cauchy T G in (0 <=? bound) && (least <=? factorial n * (bound * bound)).

  Theorem outside_sound n G least T M : length G = S n -> 0 < T -> outside_ok n G least T = true ->
    mdet M = one -> at_least (offset M) (T * depth M) -> least <= bombieri n (act G M).
  Proof.
    intros L HT [B%Z.leb_le K%Z.leb_le]%andb_prop D Far.
    pose proof (depth_pos M D) as HN; pose proof (pow_pos _ n HN) as HP.
    pose proof (cauchy_bound _ _ _ G HT HN Far) as C; rewrite L in C; cbn [pred] in C.
    apply (Z.le_trans _ _ _ K), (Z.mul_le_mono_pos_l _ _ _ HP).
    rewrite <- upright_norm by easy; unfold bombieri.
    rewrite <- sum_ge_last by (intros; apply Z.mul_nonneg_nonneg, norm_nonneg; apply Z.lt_le_incl, weight_pos).
    unfold upright, weight; rewrite coef_last, eval_act by now rewrite length_act.
    replace (eval G _ _) with (eval G (offset M) (inj (depth M))) by (f_equal; ring).
    cbn [factorial]; rewrite Z.mul_1_l, Z.mul_shuffle3; apply Z.mul_le_mono_pos_l; [apply factorial_pos|].
    etransitivity; [|apply C; auto using Z.mul_nonneg_nonneg, Z.lt_le_incl].
    rewrite Z.mul_assoc; apply Z.mul_le_mono_nonneg_l; clear - B HP; nia.
  Qed.

  (** ** Taylor coefficients on a disc *)

  Lemma linear_power_bound s rho N n : at_most s (rho * N) -> forall j,
    at_most (coef (linear_power one s n) j) (pow N j * coef (linear_power 1 rho n) j).
  Proof.
    intro Hs; induction n as [|n IH]; intros [|j].
    1, 3: rewrite (@linear_power_first Z _ _), linear_power_first, (power_integers 1), pow_one, power_one, <- inj_one;
      now apply at_most_inj.
    - change (at_most (coef [] j) (pow N (S j) * coef [] j)); rewrite !coef_nil, Z.mul_0_r, <- inj_zero.
      now apply at_most_inj.
    - cbn [linear_power]; rewrite !coef_times_linear, (Rmul_1_l ring_laws); in_integers.
      rewrite Z.mul_1_l, Z.mul_add_distr_l; apply at_most_add; [apply IH|].
      replace (_ * (_ * _)) with (rho * N * (pow N j * coef (linear_power 1 rho n) j)) by (cbn [pow]; ring).
      now apply at_most_mul.
  Qed.

  Definition majorant (moduli : list (Z * Z)) : list Z := act (map snd moduli) (Mat 1 radius 0 1).

  (** The bound below for one coefficient, less the bounds above for what the others add to it. *)
  Definition least_coefficient (moduli : list (Z * Z)) (above : list Z) (j : nat) : Z :=
    let (l, u) := nth j moduli (0, 0) in l + u - coef above j.

  Lemma taylor_bound s N P : 0 < N -> at_most s (radius * N) -> forall j,
    at_least (coef (act P (Mat one s zero (inj N))) j)
             (pow N j * least_coefficient (map modulus P) (majorant (map modulus P)) j).
  Proof.
    intros HN Hs; unfold majorant, least_coefficient; induction P as [|f P IH]; intro j; cbn [map].
    { destruct j; rewrite Z.mul_0_r; intro; apply norm_nonneg. }
    rewrite !act_cons, !coef_add_multiple, !coef_times_linear, !map_length; in_integers; destruct j as [|j]; cbn [nth].
    - rewrite (@linear_power_first Z _ _), linear_power_first, (power_integers 1), pow_one, power_one;
        replace (_ + _)%r with f by ring.
      pose proof (at_least_modulus f) as B; destruct (modulus f) as [l u]; cbn [pow snd].
      now replace (1 * _) with l by ring.
    - specialize (IH j); destruct (nth j (map modulus P) (0, 0)) as [l u].
      pose proof (at_least_add _ _ _ _ (at_least_mul _ _ _ _ HN (at_least_inj N) IH)
                    (at_most_mul _ _ _ _ (at_most_modulus f) (linear_power_bound s _ _ (length P) Hs (S j)))) as B.
      refine (eq_ind _ (fun x => x) B _ _); cbn [pow]; f_equal; ring.
  Qed.

  (** ** Columns *)

  (** Given P = G(rx + py, qy), entry j is (rq)^n times a lower bound for |g_(n-j)| on the box. *)
  Definition lower_bounds (n : nat) (r q : Z) P : list Z :=
    let moduli := map modulus P in
    let above := majorant moduli in
    map (fun j => pow r j * (pow q (n - j) * Z.max 0 (least_coefficient moduli above j))) (seq 0 (S n)).

  (** (rq)^(2n) times a lower bound for [bombieri] where u <= 1/N. *)
  Definition column (n : nat) (lower : list Z) (N : Z) : Z :=
    sum n (fun i j => if (i <=? j)%nat then weight i j * (pow N (j - i) * Z.square (coef lower j)) else 0).

  Definition zoom (r : Z) (p : R) (q : Z) : mat R := Mat (inj r) p zero (inj q).

  Variables (by_ : measure) (n : nat) (G : list R) (r : Z) (p : R) (q : Z) (M : mat R).
  Hypotheses (L : length G = S n) (Hr : 0 < r) (D : mdet M = one) (Box : in_box r p q M = true).
  Let lower := lower_bounds n r q (act G (zoom r p q)).
  Let E := pow (r * q) n.

  Lemma lower_bounds_sound i j : 0 < depth M -> (i + j = n)%nat ->
    pow (depth M) (j + j) * Z.square (coef lower j) <= E * E * norm (coef (upright G M) j).
  Proof.
    clear D; intros HN IJ; pose proof (Z.mul_pos_pos _ _ Hr HN) as RN.
    unfold lower, lower_bounds; set (f := fun j => _ * _).
    replace (coef (map f _) j) with (f j)
      by (unfold coef; rewrite (nth_indep _ zero (f O)), map_nth, seq_nth; rewrite ?map_length, ?seq_length; trivial;
        lia).
    subst f; cbv beta; replace (n - j)%nat with i by lia; rewrite Z.square_spec.
    assert (Near : at_most (inj q * offset M - p * inj (depth M))%r (radius * (r * depth M))).
    { destruct radius_spec as (A & _ & B); split; [auto using Z.mul_nonneg_nonneg, Z.lt_le_incl|].
      rewrite (inside_norm _ _ Box), (Z.mul_shuffle1 radius); apply Z.mul_le_mono_nonneg_r, B; apply Z.square_nonneg. }
    pose proof (taylor_bound _ _ (act G (zoom r p q)) RN Near j) as T.
    set (low := least_coefficient _ _ _) in *; clearbody low.
    replace (act (act G _) _) with (act (upright G M) (diagonal (inj r) (inj (r * q)))) in T
      by (unfold upright; rewrite !act_mul; cbn [mul zoom diagonal]; do 2 f_equal; expand; ring).
    rewrite (coef_diagonal _ _ _ i j) in T by (unfold upright; now rewrite length_act, IJ).
    apply Z.max_case_strong; intro Sign.
    - rewrite !Z.mul_0_r; apply Z.mul_nonneg_nonneg, norm_nonneg; apply Z.square_nonneg.
    - specialize (T (Z.mul_nonneg_nonneg _ _ (Z.lt_le_incl _ _ (pow_pos _ j RN)) Sign)).
      apply (Z.mul_le_mono_nonneg_l _ _ _ (Z.square_nonneg (pow q i))) in T.
      rewrite !norm_mul, !norm_power, !norm_inj, !pow_mul in T; unfold E; rewrite <- IJ, !pow_add, !pow_mul.
      refine (Z.le_trans _ _ _ _ (Z.le_trans _ _ _ T _)); apply Z.eq_le_incl; ring.
  Qed.

  Theorem column_sound N : 0 <= N <= depth M -> column n lower N <= E * E * bombieri n (act G M).
  Proof.
    intro Deep; pose proof (depth_pos M D) as HN.
    apply (Z.mul_le_mono_pos_l _ _ _ (pow_pos _ n HN)); rewrite Z.mul_shuffle3, <- upright_norm by easy.
    unfold column, bombieri; rewrite !sum_mul; apply sum_le; intros i j IJ.
    pose proof (weight_pos i j) as W; destruct (Nat.leb_spec i j) as [Half|_].
    - rewrite !(Z.mul_shuffle3 _ (weight i j)); apply Z.mul_le_mono_pos_l; [easy|].
      rewrite <- (lower_bounds_sound i j HN IJ), Z.mul_assoc, Z.square_spec.
      apply Z.mul_le_mono_nonneg_r; [apply Z.square_nonneg|].
      replace (j + j)%nat with (n + (j - i))%nat by (clear - IJ Half; lia); rewrite pow_add.
      apply Z.mul_le_mono_pos_l; [now apply pow_pos | now apply pow_le].
    - rewrite Z.mul_0_r; auto using Z.mul_nonneg_nonneg, Z.square_nonneg, Z.lt_le_incl, norm_nonneg.
  Qed.

  (** At u = 1 the g_k(t) are the coefficients themselves, up to order and units. *)
  Theorem top_sound : depth M = 1 -> cost by_ lower <= E * E * cost by_ (act G M).
  Proof.
    intro Top; transitivity (E * E * cost by_ (upright G M)).
    - assert (Length : length lower = S n) by (unfold lower, lower_bounds; now rewrite map_length, seq_length).
      rewrite <- norm_inj, <- cost_multiple; apply cost_le; rewrite Length.
      + unfold upright; now rewrite length_multiple, length_act.
      + intros j Hj; rewrite coef_multiple, norm_mul, norm_inj, <- (lower_bounds_sound (n - j) j)
          by (clear - Hj Top; lia).
        now rewrite Top, pow_one, Z.mul_1_l.
    - apply Z.mul_le_mono_nonneg_l; [apply Z.square_nonneg|].
      revert D Top; case M; intros; rewrite upright_rotation by easy; now apply cost_rotation.
  Qed.

  Theorem top_value : depth M = 1 -> Z.square (coef lower n) <= E * E * norm (eval G (offset M) one).
  Proof.
    intro Top; pose proof (lower_bounds_sound O n (depth_pos M D) eq_refl) as B; unfold upright in B.
    rewrite (coef_last n (act _ _)), eval_act, Top, pow_one, Z.mul_1_l, inj_one in B by now rewrite length_act.
    apply (Z.le_trans _ _ _ B), Z.eq_le_incl; do 3 f_equal; ring.
  Qed.
End Columns.

Section Gauges.
  Context {R} `{Laws R} {boxes : Boxes R} {box_laws : BoxLaws R}.

  (** Above the box, the Bombieri norm is at least [least] wherever u <= 1/N. *)
  Definition gauge_ok (n : nat) (least r q : Z) (lower : list Z) (N : Z) : bool :=
    Z.square (pow (r * q) n) * least <=? column n lower N.

  Lemma gauge_sound n (G : list R) least r p q N M : length G = S n -> 0 < r -> 0 < q -> mdet M = one ->
    in_box r p q M = true -> gauge_ok n least r q (lower_bounds n r q (act G (zoom r p q))) N = true ->
    0 <= N <= depth M -> least <= bombieri n (act G M).
  Proof.
    intros L Hr Hq D Box Ok%Z.leb_le Deep; rewrite Z.square_spec in Ok.
    pose proof (pow_pos _ n (Z.mul_pos_pos _ _ Hr Hq)) as E.
    now apply (Z.mul_le_mono_pos_l _ _ _ (Z.mul_pos_pos _ _ E E)), (Z.le_trans _ _ _ Ok), column_sound.
  Qed.
End Gauges.
