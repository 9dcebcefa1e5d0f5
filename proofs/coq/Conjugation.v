(** * Maps [F : G] of degree d over Z, as the lists F ++ G, and their conjugates adj(M) (F.M, G.M) *)

From SL2Red Require Export Actions.
Local Open Scope Z_scope.

Definition blend (p q : Z) (F G : list Z) : list Z := add_multiple p F (multiple q G).

Lemma coef_blend p q F G j : coef (blend p q F G) j = p * coef F j + q * coef G j.
Proof. unfold blend; now rewrite coef_add_multiple, coef_multiple. Qed.

Lemma blend_spec p q F G : length F = length G ->
  length (blend p q F G) = length G /\ forall x y, eval (blend p q F G) x y = p * eval F x y + q * eval G x y.
Proof.
  intro L; destruct (add_multiple_spec p F (multiple q G)) as [Length Sum]; [now rewrite length_multiple|].
  unfold blend; rewrite Length, length_multiple; split; [easy | intros; now rewrite Sum, eval_multiple].
Qed.

Lemma eval_moved (F : list Z) a b c d x y : eval (act F (Mat a b c d)) x y = eval F (a * x + b * y) (c * x + d * y).
Proof. exact (eval_act F a b c d x y). Qed.

Section Conjugation.
  Variable d : nat.
  Implicit Types K : list Z.

  Definition upper K := firstn (S d) K.
  Definition lower K := skipn (S d) K.
  Definition is_map K : Prop := length K = (S d + S d)%nat.

  Definition conjugated K '(Mat a b c e as M) : list Z :=
    let F := act (upper K) M in let G := act (lower K) M in blend e (- b) F G ++ blend (- c) a F G.

  Lemma halves K : is_map K -> length (upper K) = S d /\ length (lower K) = S d.
  Proof. unfold is_map, upper, lower; rewrite firstn_length, skipn_length; lia. Qed.

  Lemma halves_of F G : length F = S d -> upper (F ++ G) = F /\ lower (F ++ G) = G.
  Proof.
    unfold upper, lower; intros <-; rewrite firstn_app, skipn_app, Nat.sub_diag, firstn_all, skipn_all.
    split; [apply app_nil_r | easy].
  Qed.

  Lemma halves_of_multiple k K : upper (multiple k K) = multiple k (upper K) /\ lower (multiple k K)
    = multiple k (lower K).
  Proof. split; [apply firstn_map | apply skipn_map]. Qed.

  Lemma map_unique K K' : is_map K -> is_map K' ->
    (forall x y, eval (upper K) x y = eval (upper K') x y /\ eval (lower K) x y = eval (lower K') x y) -> K = K'.
  Proof.
    intros [? ?]%halves [? ?]%halves E; rewrite <- (firstn_skipn (S d) K), <- (firstn_skipn (S d) K').
    fold (upper K) (upper K') (lower K) (lower K'); f_equal; (apply eval_unique; [congruence | apply E]).
  Qed.

  Lemma conjugated_halves K a b c e : is_map K -> let M := Mat a b c e in is_map (conjugated K M) /\
    upper (conjugated K M) = blend e (- b) (act (upper K) M) (act (lower K) M) /\
    lower (conjugated K M) = blend (- c) a (act (upper K) M) (act (lower K) M).
  Proof.
    intros [LF LG]%halves M.
    assert (Length : forall p q, length (blend p q (act (upper K) M) (act (lower K) M)) = S d).
    { intros; rewrite <- LG, <- (length_act (lower K) M); apply blend_spec; now rewrite !length_act, LF. }
    split; [unfold is_map; cbn [conjugated M]; fold M; now rewrite app_length, !Length | apply halves_of, Length].
  Qed.

  Lemma conjugated_map K M : is_map K -> is_map (conjugated K M).
  Proof. destruct M; apply conjugated_halves. Qed.

  Lemma multiple_map k K : is_map K -> is_map (multiple k K).
  Proof. unfold is_map; now rewrite length_multiple. Qed.

  Lemma conjugated_values K a b c e x y : is_map K ->
    let F := eval (upper K) (a * x + b * y) (c * x + e * y) in let G :=
      eval (lower K) (a * x + b * y) (c * x + e * y) in
    eval (upper (conjugated K (Mat a b c e))) x y = e * F - b * G /\ eval (lower (conjugated K (Mat a b c e))) x y
      = a * G - c * F.
  Proof.
    intro Map; destruct (conjugated_halves K a b c e Map) as (_ & -> & ->), (halves K Map) as [LF LG]; cbv zeta.
    assert (L : length (act (upper K) (Mat a b c e)) = length (act (lower K) (Mat a b c e)))
      by now rewrite !length_act, LF.
    rewrite !(proj2 (blend_spec _ _ _ _ L)), !eval_act; in_integers; split; ring.
  Qed.

  Lemma upper_value K a b c e x y : is_map K -> eval (upper (conjugated K (Mat a b c e))) x y
    = e * eval (upper K) (a * x + b * y) (c * x + e * y) - b * eval (lower K) (a * x + b * y) (c * x + e * y).
  Proof. apply conjugated_values. Qed.

  Lemma lower_value K a b c e x y : is_map K -> eval (lower (conjugated K (Mat a b c e))) x y
    = a * eval (lower K) (a * x + b * y) (c * x + e * y) - c * eval (upper K) (a * x + b * y) (c * x + e * y).
  Proof. apply conjugated_values. Qed.

  (** ** The covariants yF - xG and F_x + G_y *)

  Definition fixed_points K : list Z := blend 1 (-1) (0 :: upper K) (times_linear 1 0 0 (lower K)).
  Definition divergence K : list Z := blend 1 1 (dx (upper K)) (dy (lower K)).

  Lemma fixed_points_spec K : is_map K -> length (fixed_points K) = S (S d) /\
    forall x y, eval (fixed_points K) x y = y * eval (upper K) x y - x * eval (lower K) x y.
  Proof.
    intros [LF LG]%halves; destruct (blend_spec 1 (-1) (0 :: upper K) (times_linear 1 0 0 (lower K))) as [L Sum];
      unfold fixed_points; rewrite ?L, length_times_linear, LG; [cbn [length]; now rewrite LF|].
    split; [easy|]; intros; rewrite Sum, eval_times_linear; cbn [eval]; in_integers; ring.
  Qed.

  Lemma coef_fixed_points K j :
    coef (fixed_points K) j = match j with O => 0 | S i => coef (upper K) i end - coef (lower K) j.
  Proof.
    unfold fixed_points; rewrite coef_blend, coef_times_linear; destruct j; unfold coef; cbn [nth]; in_integers; ring.
  Qed.

  Lemma fixed_points_covariant K M : is_map K -> act (fixed_points K) M = fixed_points (conjugated K M).
  Proof.
    intro Map; destruct (fixed_points_spec K Map) as [L V], (fixed_points_spec _ (conjugated_map K M Map))
      as [L' V'], M.
    apply eval_unique; [now rewrite length_act, L, L'|]; intros.
    rewrite eval_act, V, V', upper_value, lower_value by easy; in_integers; ring.
  Qed.

  Lemma divergence_spec K : is_map K -> length (divergence K) = d /\
    forall x y, eval (divergence K) x y = 1 * eval (dx (upper K)) x y + 1 * eval (dy (lower K)) x y.
  Proof.
    intros [LF LG]%halves; destruct (blend_spec 1 1 (dx (upper K)) (dy (lower K))) as [L Sum];
      [now rewrite length_dx, length_dy, LF, LG|].
    unfold divergence; now rewrite L, length_dy, LG.
  Qed.

  Lemma divergence_covariant K M j : is_map K -> mdet M = 1 ->
    coef (act (divergence K) M) j = coef (divergence (conjugated K M)) j.
  Proof.
    destruct M as [a b c e]; intros Map Det; destruct (halves K Map) as [LF LG], (divergence_spec K Map) as [L V].
    assert (Sum : (1 * coef (act (divergence K) (Mat a b c e)) j
      = 1 * coef (act (dx (upper K)) (Mat a b c e)) j + 1 * coef (act (dy (lower K)) (Mat a b c e)) j)%r).
    { apply coef_by_values; [now rewrite !length_act, ?length_dx, ?length_dy, L, ?LF, ?LG..|].
      intros; rewrite !eval_act, V; in_integers; ring. }
    destruct (chain_rule (upper K) a b c e j) as [FX FY], (chain_rule (lower K) a b c e j) as [GX GY].
    rewrite coef_dx, length_act in FX, GX; rewrite LF in FX; rewrite LG in GX; rewrite coef_dy in FY, GY.
    unfold divergence at 2; rewrite coef_blend, coef_dx, coef_dy, (proj1 (halves _ (conjugated_map K _ Map))).
    destruct (conjugated_halves K a b c e Map) as (_ & -> & ->); rewrite !coef_blend; entries.
    apply (f_equal (Z.mul e)) in FX; apply (f_equal (Z.mul b)) in GX; apply (f_equal (Z.mul c)) in FY;
      apply (f_equal (Z.mul a)) in GY.
    apply (f_equal (Z.mul (coef (act (dx (upper K)) (Mat a b c e)) j + coef (act (dy (lower K)) (Mat a b c e)) j))) in
      Det.
    clear - Sum FX FY GX GY Det; lia.
  Qed.

  (** ** The action *)

  Lemma coef_halves K j : is_map K -> coef K j = if (j <=? d)%nat then coef (upper K) j else coef (lower K) (j - S d).
  Proof.
    intros [L _]%halves; rewrite <- (firstn_skipn (S d) K) at 1; fold (upper K) (lower K); unfold coef.
    destruct (Nat.leb_spec j d); [apply app_nth1 | rewrite app_nth2, L; trivial]; lia.
  Qed.

  Lemma divides_halves c K : 0 < c -> divides c K -> divides c (upper K) /\ divides c (lower K).
  Proof.
    intros C ->%(multiple_quotient _ _ C); destruct (halves_of_multiple c (quotient c K)) as [-> ->];
      split; apply divides_multiple.
  Qed.

  (** A step that gives the content p^(m + 1) is a root of yF - xG of that multiplicity, and of G of one less. *)
  Definition hole_tests (m : nat) K : list (list Z) :=
    form_tests m (fixed_points K) ++ match m with O => [] | S m => form_tests m (lower K) end.

  Definition conjugation : action :=
    Action (S d + S d) (S d) conjugated (fun j => if j <=? d then d - j else S (d - (j - S d)))%nat hole_tests.

  Theorem conjugation_lawful : lawful conjugation.
  Proof.
    split; cbn [conjugation width grade move exponent tests]; intro K; fold (is_map K).
    - apply conjugated_map.
    - intros [a b c e] [a' b' c' e'] Map; apply map_unique; auto using conjugated_map; intros x y; cbn [mul].
      rewrite !upper_value, !lower_value, !upper_value by auto using conjugated_map; in_integers.
      replace ((a' * a + c' * b) * x + _) with (a * (a' * x + b' * y) + b * (c' * x + e' * y)) by ring.
      replace ((a' * c + c' * e) * x + _) with (c * (a' * x + b' * y) + e * (c' * x + e' * y)) by ring; split; ring.
    - intros k [a b c e] Map; apply map_unique; auto using conjugated_map, multiple_map; intros x y.
      rewrite upper_value, lower_value, !(proj1 (halves_of_multiple _ _)), !(proj2 (halves_of_multiple _ _)),
        !eval_multiple, upper_value, lower_value by auto using multiple_map; in_integers; split; ring.
    - intros k Map; apply map_unique; auto using conjugated_map, multiple_map; intros x y;
        destruct (halves K Map) as [LF LG].
      unfold diagonal; rewrite upper_value, lower_value, (proj1 (halves_of_multiple _ _)),
        (proj2 (halves_of_multiple _ _)) by easy.
      rewrite <- !eval_moved; fold (diagonal k k).
      rewrite !(act_scalar d), !eval_multiple by easy; cbn [pow]; in_integers; split; ring.
    - intros q j Map; destruct (halves K Map) as [LF LG]; rewrite (coef_halves K), coef_halves
        by auto using conjugated_map.
      unfold diagonal; destruct (conjugated_halves K q zero zero 1 Map) as (_ & -> & ->); fold (diagonal q 1).
      rewrite !coef_blend, !(coef_stretched d) by easy; destruct (j <=? d)%nat; cbn [pow]; in_integers; ring.
    - intros p m a Map P [Upper Lower]%divides_halves f [I|I]%in_app_or; [| |now apply pow_pos..].
      + revert f I; apply (form_tests_vanish _ _ _ _ P); rewrite fixed_points_covariant by easy; intro j.
        rewrite coef_fixed_points; apply Z.divide_sub_r; [destruct j; [apply Z.divide_0_r | apply Upper] | apply Lower].
      + destruct m as [|m]; [easy|]; revert f I; apply (form_tests_vanish _ _ _ _ P); intro j; specialize (Lower j).
        unfold step in *; rewrite (proj2 (proj2 (conjugated_halves K p a 0 1 Map))), coef_blend in Lower.
        apply (Z.mul_divide_cancel_l _ _ p); [lia | exact Lower].
  Qed.
End Conjugation.
