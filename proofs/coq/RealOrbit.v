(** * A lower bound for the Bombieri norm of a form under all matrices, by a cover of the upper half-plane

    A matrix of any determinant takes i to t + u i, with t = [offset] / [depth] and u = |det| / [depth]. *)

From SL2Red Require Export Checker Actions.
Local Open Scope Z_scope.

Section Cells.
  (** The bound is least / Y. *)
  Variables (n : nat) (least Y : Z).

  (** (q high)^n times a lower bound for u^(i - j), where low <= q u <= high. *)
  Definition between (q low high : Z) : table := fun i j =>
    if (j <=? i)%nat then pow low (i - j) * pow q (j + j) * pow high (i + j) else pow q (j + j) * pow high (i + i).

  Lemma between_sound q low high x D i j : 0 < q -> 0 < x -> 0 < D -> 0 <= low * D <= q * x -> q * x <= high * D ->
    between q low high i j * pow (x * D) (i + j) <= pow (q * high) (i + j) * (pow x (i + i) * pow D (j + j)).
  Proof.
    intros Q X HD Low High; assert (H : 0 < high) by nia; unfold between.
    assert (Sign : forall y k, 0 < y -> 0 <= pow y k) by (intros; now apply Z.lt_le_incl, pow_pos).
    destruct (Nat.leb_spec j i) as [(k & -> & _)%Nat.le_exists_sub|(k & -> & _)%Nat.lt_le_incl%Nat.le_exists_sub].
    - rewrite Nat.add_sub; pose proof (proj2 (pow_le _ _ k Low)) as B.
      apply (Z.mul_le_mono_nonneg_r _ _ (pow (q * x * D) (j + j) * pow high (k + j + j) * pow x k)) in B;
        [|auto 8 using Z.mul_nonneg_nonneg, Z.mul_pos_pos].
      refine (Z.le_trans _ _ _ _ (Z.le_trans _ _ _ B _)); apply Z.eq_le_incl; rewrite !pow_mul, !pow_add; ring.
    - pose proof (proj2 (pow_le (q * x) (high * D) k ltac:(nia))) as B.
      apply (Z.mul_le_mono_nonneg_r _ _ (pow (q * x * D * high) (i + i) * pow (q * D) k)) in B;
        [|auto 8 using Z.mul_nonneg_nonneg, Z.mul_pos_pos].
      refine (Z.le_trans _ _ _ _ (Z.le_trans _ _ _ B _)); apply Z.eq_le_incl; rewrite !pow_mul, !pow_add; ring.
  Qed.

  Definition cell_ok (lower : list Z) (q l : Z) : bool :=
    Z.square (pow (1 * q) n) * pow (q * (l + 1)) n * least
    <=? Y * sum n (fun i j => weight i j * (between q (l - 1) (l + 1) i j * Z.square (coef lower j))).

  (** The cells have |q t - p| <= 1, and |q u - l| <= 1 for some l of the list.
      Where the bound is false the list doubles at each step, so a long one ends the search. *)
  Fixpoint cells_ok (K : list Z) (fuel : nat) (p q : Z) (ls : list Z) : bool :=
    let lower := lower_bounds n 1 q (act K (zoom 1 p q)) in
    match flat_map (fun l => if cell_ok lower q l then [] else [2 * l - 1; 2 * l + 1]) ls, fuel with
    | [], _ => true
    | ls, S fuel =>
        if (1024 <? length ls)%nat then false else
        if cells_ok K fuel (2 * p - 1) (2 * q) ls then cells_ok K fuel (2 * p + 1) (2 * q) ls else false
    | _, O => false
    end.

  Variables (K : list Z) (M : mat Z).
  Hypotheses (L : length K = S n) (Regular : mdet M <> 0) (Positive : 0 < Y).
  Let x := Z.abs (mdet M).

  Lemma regular_depth : 0 < depth M.
  Proof.
    clear x; destruct M as [a b c d]; cbn [depth mdet] in *; in_integers; rewrite !Z.square_spec.
    destruct (Z.eq_dec c 0) as [->|C]; [assert (d <> 0) by (intros ->; lia)|]; clear Regular; nia.
  Qed.

  Lemma upright_sum :
    pow (depth M) n * bombieri n (act K M)
      = sum n (fun i j => weight i j * (pow x (i + i) * norm (coef (upright K M) j))).
  Proof.
    transitivity (bombieri n (act (upright K M) (diagonal (mdet M) 1))).
    - clear x; destruct M as [a b c d]; cbn [depth]; rewrite <- bombieri_rotation by now rewrite length_act.
      unfold upright, rotation, diagonal; rewrite !act_mul; cbn [offset depth]; entries; rewrite !Z.square_spec;
        do 3 f_equal; ring.
    - apply sum_ext; intros i j <-; rewrite (coef_stretched (i + j)), Nat.add_sub
        by (unfold upright; now rewrite length_act).
      in_integers; unfold x; rewrite !Z.square_spec, pow_add, <- pow_mul, Z.abs_square, pow_mul; ring.
  Qed.

  Lemma cell_sound p q l : 0 < q -> 1 <= l -> Z.abs (q * offset M - p * depth M) <= depth M ->
    Z.abs (q * x - l * depth M) <= depth M -> cell_ok (lower_bounds n 1 q (act K (zoom 1 p q))) q l = true ->
    least * pow x n <= Y * bombieri n (act K M).
  Proof.
    intros Q One Box Height Ok%Z.leb_le; pose proof regular_depth as D;
      assert (X : 0 < x) by (unfold x; clear - Regular; lia).
    assert (Inside : in_box 1 p q M = true) by (apply Z.leb_le; in_integers; now rewrite Z.mul_1_l).
    pose proof (fun i j => lower_bounds_sound n K 1 p q M L Z.lt_0_1 Inside i j D) as Lower;
      rewrite Z.square_spec in Ok.
    set (lower := lower_bounds _ _ _ _) in *; set (E := pow (1 * q) n) in *; set (H := pow (q * (l + 1)) n) in *.
    assert (Scales : 0 < E /\ 0 < H) by (split; apply pow_pos; clear - Q One; nia); destruct Scales as [HE HH].
    apply (Z.mul_le_mono_nonneg_r _ _ (pow (x * depth M) n)) in Ok;
      [|apply Z.lt_le_incl, pow_pos; now apply Z.mul_pos_pos].
    apply (Z.mul_le_mono_pos_l _ _ (E * E * H * pow (depth M) n)); [auto using Z.mul_pos_pos, pow_pos|].
    refine (Z.le_trans _ _ _ _ (Z.le_trans _ _ _ Ok _)); [rewrite pow_mul; apply Z.eq_le_incl; ring|]; clear Ok.
    replace (_ * (Y * bombieri _ _)) with (Y * (E * E * H * (pow (depth M) n * bombieri n (act K M)))) by ring.
    rewrite upright_sum, <- (Z.mul_assoc Y); apply Z.mul_le_mono_nonneg_l; [now apply Z.lt_le_incl|].
    rewrite Z.mul_comm, !sum_mul; apply sum_le; intros i j IJ; specialize (Lower i j IJ).
    pose proof (between_sound q (l - 1) (l + 1) x (depth M) i j Q X D) as B; rewrite IJ in B; fold H in B.
    specialize (B ltac:(clear - Height One D; nia) ltac:(clear - Height; lia)).
    rewrite !(Z.mul_shuffle3 _ (weight i j)); apply Z.mul_le_mono_nonneg_l; [apply Z.lt_le_incl, weight_pos|].
    apply (Z.mul_le_mono_nonneg_r _ _ (Z.square (coef lower j))) in B; [|rewrite Z.square_spec; apply Z.square_nonneg].
    apply (Z.mul_le_mono_pos_l _ _ _ (Z.mul_pos_pos _ _ HH (pow_pos x (i + i) X))) in Lower; clear - B Lower; lia.
  Qed.

  Lemma cells_sound fuel : forall p q l ls, 0 < q -> 1 <= l -> In l ls -> Z.abs (q * offset M - p * depth M)
    <= depth M ->
    Z.abs (q * x - l * depth M) <= depth M -> cells_ok K fuel p q ls = true ->
      least * pow x n <= Y * bombieri n (act K M).
  Proof.
    induction fuel as [|fuel IH]; intros p q l ls Q One Listed Box Height; cbn [cells_ok]; set (rest := flat_map _ ls);
      (destruct (cell_ok (lower_bounds n 1 q (act K (zoom 1 p q))) q l) eqn:Ok;
        [intros _; now apply (cell_sound p q l)|]);
      (assert (Both : In (2 * l - 1) rest /\ In (2 * l + 1) rest)
         by (split; apply in_flat_map; exists l; rewrite Ok; auto with datatypes));
      destruct Both as [Lower Upper], rest as [|first others]; try easy; clear Ok Listed.
    destruct (_ <? _)%nat; [discriminate|].
    destruct (cells_ok K fuel (2 * p - 1) _ _) eqn:Left; [intro Right | discriminate].
    assert (exists l', In l' (first :: others) /\ 1 <= l' /\ Z.abs (2 * q * x - l' * depth M) <= depth M)
      as (l' & ? & ? & ?).
    { destruct (Z.le_ge_cases (q * x) (l * depth M)) as [Side|Side]; [exists (2 * l - 1) | exists (2 * l + 1)];
        (split; [easy | clear - Side One Height; lia]). }
    destruct (Z.le_ge_cases (q * offset M) (p * depth M)) as [Side|Side];
      [apply (IH _ _ l') with (6 := Left) | apply (IH _ _ l') with (6 := Right)]; trivial; clear - Q Side Box; lia.
  Qed.
End Cells.

(** One of K and its reverse sees the point within the unit circle. *)
Definition real_orbit_ok (n : nat) (least Y : Z) (K : list Z) : bool :=
  let ok K := cells_ok n least Y K (Z.to_nat (Z.log2 (cost Size K) + 32)) 0 1 [1] in ok K && ok (act K (Mat 0 1 1 0)).

Theorem real_orbit_sound n least Y K M : length K = S n -> mdet M <> 0 -> 0 < Y -> real_orbit_ok n least Y K = true ->
  least * pow (Z.abs (mdet M)) n <= Y * bombieri n (act K M).
Proof.
  assert (Within : forall K fuel a b c d, length K = S n -> 0 < Y -> a * d - b * c <> 0 ->
    a * a + b * b <= c * c + d * d ->
    cells_ok n least Y K fuel 0 1 [1] = true -> least * pow (Z.abs (a * d - b * c)) n
      <= Y * bombieri n (act K (Mat a b c d))).
  { clear; intros K fuel a b c d L Positive Regular Short.
    pose proof (Z.square_nonneg (a + c)); pose proof (Z.square_nonneg (a - c)); pose proof (Z.square_nonneg (b + d));
      pose proof (Z.square_nonneg (b - d)); pose proof (Z.square_nonneg (a + d)); pose proof (Z.square_nonneg (a - d));
      pose proof (Z.square_nonneg (b + c)); pose proof (Z.square_nonneg (b - c)).
    apply (cells_sound n least Y K (Mat a b c d) L Regular Positive fuel 0 1 1); try easy; [now left | |];
      cbn [offset depth]; entries; rewrite !Z.square_spec; lia. }
  destruct M as [a b c d]; entries; intros L Regular Positive [Plain Swapped]%andb_prop.
  destruct (Z.le_ge_cases (a * a + b * b) (c * c + d * d)); [eauto|].
  replace (Mat a b c d) with (mul (Mat 0 1 1 0) (Mat c d a b)) by (entries; f_equal; ring).
  replace (Z.abs _) with (Z.abs (c * b - d * a)) by (clear; lia); rewrite <- act_mul.
  apply Within with (5 := Swapped); rewrite ?length_act; trivial; clear - Regular; lia.
Qed.
