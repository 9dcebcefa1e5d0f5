(** * The least height of the conjugates of a map under SL2(Z), through its two covariants *)

From SL2Red Require Export Conjugation Search.
Local Open Scope Z_scope.

Definition weighted (n : nat) (w : table) : Z := sum n (fun i j => weight i j * w i j).

Lemma weighted_bound n w (F : list Z) C m : (forall i j, 0 <= w i j) ->
  (forall i j, (i + j = n)%nat -> Z.square (coef F j) <= w i j * C) -> weighted n w * (m - 1) + 1 <= bombieri n F ->
    m <= C.
Proof.
  intros Sign Each Large; assert (W : 0 <= weighted n w)
    by (apply sum_nonneg; intros; apply Z.mul_nonneg_nonneg; [apply Z.lt_le_incl, weight_pos | apply Sign]).
  enough (bombieri n F <= C * weighted n w) by nia; unfold weighted; rewrite sum_mul; apply sum_le; intros i j E%Each.
  pose proof (weight_pos i j); in_integers; nia.
Qed.

Section Height.
  (** The degree is d = n + 1, and m is the square of a height. *)
  Variables (n : nat) (K : list Z) (m : Z).
  Let d := S n.

  (** The inner coefficients of yF - xG are differences of two of the map's. *)
  Definition fixed_weight : table := fun i j => match i, j with S _, S _ => 4 | _, _ => 1 end.
  Definition divergence_weight : table := fun _ _ => Z.square (Z.of_nat (S d)).

  Let first := weighted (S d) fixed_weight * (m - 1) + 1.
  Let second := weighted n divergence_weight * (m - 1) + 1.
  Let gauges := [fixed_points d K; divergence d K; lower d K].

  Definition map_outside (T : Z) : bool :=
    outside_ok (S d) (fixed_points d K) first T || outside_ok n (divergence d K) second T.

  (** At u = 1 the values of yF - xG and of G at (t, 1) are coefficients of the conjugate. *)
  Definition map_column (r q : Z) (Ps : list (list Z)) (N : Z) : bool :=
    let bounds k i := lower_bounds k r q (nth i Ps []) in
    let fixed := bounds (S d) 0%nat in let other := bounds n 1%nat in
    let below N := gauge_ok (S d) first r q fixed N || gauge_ok n second r q other N in
    let top k lower := Z.square (pow (r * q) k) * m <=? Z.square (coef lower k) in
    if N <=? 1 then below 1 || below 2 && (top (S d) fixed || top d (bounds d 2%nat)) else below N.

  Definition map_search : bool :=
    search gauges map_outside map_column (fun M => m <=? cost Height (conjugated d K M)) (Z.log2 (m + cost Size K)).

  Variable M : mat Z.
  Hypotheses (Map : is_map d K) (D : mdet M = 1).
  Let K' := conjugated d K M.
  Let Map' : is_map d K' := conjugated_map d K M Map.

  Lemma half_coefficients j :
    Z.square (coef (upper d K') j) <= cost Height K' /\ Z.square (coef (lower d K') j) <= cost Height K'.
  Proof.
    destruct (halves d K' Map') as [LF LG]; split.
    - destruct (Nat.leb_spec j d) as [Low|High].
      + pose proof (coef_le_cost Height K' j) as B; now rewrite (coef_halves d K'), (proj2 (Nat.leb_le _ _) Low) in B.
      + unfold coef; rewrite nth_overflow by lia; exact (Z.le_trans _ _ _ (norm_nonneg _) (coef_le_cost Height K' O)).
    - pose proof (coef_le_cost Height K' (j + S d)) as B.
      now rewrite (coef_halves d K'), Nat.add_sub, (proj2 (Nat.leb_gt _ _)) in B by (trivial; lia).
  Qed.

  Lemma by_fixed_points : first <= bombieri (S d) (act (fixed_points d K) M) -> m <= cost Height K'.
  Proof.
    apply weighted_bound; [now intros [|] [|]|]; intros i j E; rewrite fixed_points_covariant, coef_fixed_points
      by easy.
    fold K'; pose proof (half_coefficients j) as [_ G]; destruct j as [|j].
    - rewrite Z.square_spec in *; destruct i; cbn [fixed_weight]; lia.
    - pose proof (half_coefficients j) as [F _]; rewrite Z.square_spec in *; destruct i; cbn [fixed_weight].
      + unfold coef at 2 4; rewrite nth_overflow by (rewrite (proj2 (halves d K' Map')); lia); in_integers; lia.
      + revert F G; generalize (coef (upper d K') j), (coef (lower d K') (S j)); clear; intros x y.
        pose proof (Z.square_nonneg (x + y)); lia.
  Qed.

  Lemma by_divergence : second <= bombieri n (act (divergence d K) M) -> m <= cost Height K'.
  Proof.
    apply weighted_bound; unfold divergence_weight; [intros; rewrite Z.square_spec; apply Z.square_nonneg|];
      intros i j E.
    rewrite divergence_covariant by easy; fold K'; unfold divergence.
    rewrite coef_blend, coef_dx, coef_dy, (proj1 (halves d K' Map')); unfold number; in_integers.
    pose proof (half_coefficients j) as [F _]; pose proof (half_coefficients (S j)) as [_ G];
      rewrite !Z.square_spec in *.
    replace (Z.of_nat (S d)) with (Z.of_nat (S d - S j) + Z.of_nat (S j)) by (unfold d; clear - E; lia).
    revert F G; generalize (Nat2Z.is_nonneg (S d - S j)), (Nat2Z.is_nonneg (S j)).
    generalize (coef (upper d K') j), (coef (lower d K') (S j)), (Z.of_nat (S d - S j)), (Z.of_nat (S j)),
      (cost Height K').
    clear; intros x y p q C P Q F G; assert (Cross : x * y <= C) by (pose proof (Z.square_nonneg (x - y)); lia).
    apply (Z.mul_le_mono_nonneg_l _ _ _ (Z.square_nonneg p)) in F;
      apply (Z.mul_le_mono_nonneg_l _ _ _ (Z.square_nonneg q)) in G.
    apply (Z.mul_le_mono_nonneg_l _ _ _ (Z.mul_nonneg_nonneg _ _ P Q)) in Cross; lia.
  Qed.

  Lemma top_coefficients : depth M = 1 ->
    Z.square (eval (fixed_points d K) (offset M) 1) <= cost Height K' /\ Z.square (eval (lower d K) (offset M) 1)
      <= cost Height K'.
  Proof.
    assert (Sign : forall (W : list Z) s x y, s * s = 1 -> Z.square (eval W (s * x) (s * y)) = Z.square (eval W x y)).
    { intros W s x y S; change (norm (eval W (s * x)%r (s * y)%r) = norm (eval W x y)).
      rewrite eval_scalar, norm_mul, norm_power; in_integers; now rewrite (Z.square_spec s), S, pow_one, Z.mul_1_l. }
    pose proof (half_coefficients O) as First; pose proof (half_coefficients d) as Last.
    destruct (halves d K' Map') as [LF LG], (fixed_points_spec d K Map) as [_ V].
    rewrite !coef_first in First; rewrite !(coef_last d) in Last by easy; revert First Last;
      generalize (cost Height K'); intro C.
    unfold K'; clear LF LG Map' K'; destruct M as [a b c e]; rewrite !upper_value, !lower_value by easy.
    cbn [depth offset mdet] in *; in_integers;
      rewrite !Z.mul_1_r, !Z.mul_0_r, !Z.add_0_r, !Z.add_0_l, !(Z.square_spec c), !(Z.square_spec e).
    intros First Last Top; assert (c = 0 /\ e * e = 1 \/ e = 0 /\ c * c = 1) as [[-> S]|[-> S]] by (clear - Top; nia).
    - rewrite <- (Sign (fixed_points d K) e _ _ S), <- (Sign (lower d K) e _ _ S), Z.mul_1_r, V.
      replace (e * (a * 0 + b * e)) with (b * (e * e)) by ring; rewrite S, Z.mul_1_r.
      assert (a = e) as -> by (apply (Z.mul_reg_r _ _ e); [now intros -> | clear - D S; lia]).
      destruct Last as [F G]; split; [easy|]; revert G; generalize (eval (lower d K) b e); intro;
        rewrite !Z.square_spec; clear - S; nia.
    - rewrite <- (Sign (fixed_points d K) c _ _ S), <- (Sign (lower d K) c _ _ S), Z.mul_1_r, V.
      replace (c * (a * c + b * 0)) with (a * (c * c)) by ring; rewrite S, Z.mul_1_r.
      assert (b = - c) as -> by (apply (Z.mul_reg_r _ _ c); [now intros -> | clear - D S; lia]).
      revert First; generalize (eval (lower d K) a c), (eval (upper d K) a c); intros ? ?; rewrite !Z.square_spec;
        clear - S; nia.
  Qed.

  Theorem map_search_sound : map_search = true -> m <= cost Height K'.
  Proof.
    destruct (fixed_points_spec d K Map) as [L1 _], (divergence_spec d K Map) as [L2 _], (halves d K Map) as [_ L3].
    apply (search_sound _ _ _ _ (fun M => m <= cost Height (conjugated d K M)) _ M D); [apply Z.leb_le | |].
    { intros T Positive [Ok|Ok]%orb_prop Far; [apply by_fixed_points | apply by_divergence];
        now apply outside_sound with T. }
    unfold map_column; cbn [gauges zoomed map nth]; intros r p q N Hr Hq Box Ok Deep; pose proof (depth_pos M D) as HN.
    pose (below N := gauge_ok (S d) first r q (lower_bounds (S d) r q (act (fixed_points d K) (zoom r p q))) N
                     || gauge_ok n second r q (lower_bounds n r q (act (divergence d K) (zoom r p q))) N).
    assert (Below : forall N, below N = true -> 0 <= N <= depth M -> m <= cost Height K').
    { intros N' [B|B]%orb_prop Range; [apply by_fixed_points | apply by_divergence];
        now apply gauge_sound with r p q N'. }
    assert (Top : forall k (W : list Z), length W = S k -> depth M = 1 ->
      (Z.square (pow (r * q) k) * m <=? Z.square (coef (lower_bounds k r q (act W (zoom r p q))) k)) = true ->
      m <= Z.square (eval W (offset M) 1)).
    { intros k W L One B%Z.leb_le; pose proof (pow_pos _ k (Z.mul_pos_pos _ _ Hr Hq)) as E;
        rewrite (Z.square_spec (pow _ _)) in B.
      apply (Z.mul_le_mono_pos_l _ _ _ (Z.mul_pos_pos _ _ E E)), (Z.le_trans _ _ _ B).
      exact (top_value k W r p q M L Hr D Box One). }
    destruct (Z.leb_spec N 1) as [_|Shallow]; [|apply (Below _ Ok); clear - Shallow Deep; lia].
    apply orb_prop in Ok as [All|[Rest First]%andb_prop]; [apply (Below _ All); clear - HN; lia|].
    destruct (Z.eq_dec (depth M) 1) as [One|Other]; [|apply (Below _ Rest); clear - HN Other; lia].
    destruct (top_coefficients One); apply orb_prop in First as [B|B]; apply Top in B; trivial; now rewrite B.
  Qed.
End Height.
