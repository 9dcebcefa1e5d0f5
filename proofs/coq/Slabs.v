(** * The finitely many matrices in the top slab of a column *)

From SL2Red Require Export Lattices.
Local Open Scope Z_scope.

Section Slabs.
  Context {R} `{Laws R} {boxes : Boxes R} {box_laws : BoxLaws R}.
  Add Ring laws : ring_laws.
  Variables (test : mat R -> bool) (r : Z) (p : R) (q : Z).
  Implicit Types (u v : @vector R) (M : mat R).

  (** t is in the box, and h/2 < u <= h. *)
  Definition in_slab M : bool :=
    let N := side * (r * depth M) in if (q <=? 2 * N) && (N <? q) then in_box r p q M else false.

  (** The Hermitian form Q = |qx - py|^2 + |hqy|^2 is the norm of this image. *)
  Definition image v : vector := (inj q * fst v - p * snd v, inj (2 * side * r) * snd v)%r.

  (** Its value at (v, v) is 2 Q(v). *)
  Definition pairing u v : Z :=
    let '(x, y) := image u in let '(x', y') := image v in trace (x * bar x' + y * bar y').

  Definition squared v : Z := norm (fst (image v)) + norm (snd (image v)).

  Lemma pairing_bilinear : bilinear pairing.
  Proof.
    split; intros; unfold pairing; [destruct (image u), (image v); in_ring; ring|].
    replace (image (shift x e v)) with (shift x (image e) (image v))
      by (unfold image, shift; cbn [fst snd]; f_equal; ring).
    destruct (image u), (image e), (image v); cbn [shift fst snd]; in_ring; ring.
  Qed.

  Lemma pairing_squared v : pairing v v = 2 * squared v.
  Proof. unfold pairing, squared; destruct (image v); cbn [fst snd]; in_ring; ring. Qed.

  Lemma squared_nonneg v : 0 <= squared v.
  Proof. apply Z.add_nonneg_nonneg; apply norm_nonneg. Qed.

  (** The bound for the sum of Q over the two columns of a matrix of the slab. *)
  Definition reach : Z := q * r * (5 * (side * side) + corner_norm) / side.

  Lemma slab_is_short a b c d : mdet (Mat a b c d) = one -> in_slab (Mat a b c d) = true ->
    squared (a, c) + squared (b, d) <= reach.
  Proof.
    set (M := Mat a b c d); intros D; pose proof (depth_pos M D) as HN; pose proof side_pos as HS.
    unfold in_slab; destruct (_ && _) eqn:Slab; [intros Box%inside_norm | discriminate].
    apply andb_prop in Slab as [Low%Z.leb_le High%Z.ltb_lt].
    apply (Z.div_le_lower_bound _ _ _ HS), (Z.mul_le_mono_pos_l _ _ _ HN); rewrite Z.mul_shuffle3.
    replace (depth M * (_ + _)) with
      (q * q * norm (mdet M) + norm (inj q * offset M - p * inj (depth M))
        + 2 * side * r * depth M * (2 * side * r * depth M))
      by (subst M; unfold squared, image; generalize (2 * side * r); intro; cbn [fst snd mdet depth offset]; in_ring;
        ring).
    rewrite D, norm_one; apply (Z.mul_le_mono_pos_l _ _ _ HS) in Box; destruct radius_spec as (_ & HC & _).
    assert (Sign : 0 <= r * depth M) by (clear - Low High HS; nia).
    assert (A : 0 <= corner_norm * (r * depth M) * (q - side * (r * depth M)))
      by (apply Z.mul_nonneg_nonneg; [now apply Z.mul_nonneg_nonneg | clear - High; lia]).
    assert (B : 0 <= side * ((q - side * (r * depth M)) * (4 * (side * (r * depth M)) - q)))
      by (repeat apply Z.mul_nonneg_nonneg; clear - Low High HS; lia).
    revert Box A B; generalize (norm (inj q * offset M - p * inj (depth M))), (depth M); clear; lia.
  Qed.

  Definition volume : Z := Z.square (q * (2 * side * r)).

  Lemma hadamard u v : volume * norm (fst u * snd v - fst v * snd u) <= squared u * squared v.
  Proof.
    unfold volume, squared; rewrite Z.square_spec, <- norm_inj, <- norm_mul, inj_mul.
    replace (_ * _ * _)%r with (fst (image u) * snd (image v) - fst (image v) * snd (image u))%r
      by (cbn [image fst snd]; ring).
    destruct (image u) as [x y], (image v) as [x' y']; cbn [fst snd]; apply Z.le_0_sub.
    replace (_ - _) with (norm (x * bar x' + y * bar y')) by (in_ring; ring); apply norm_nonneg.
  Qed.

  (** A vector is independent of one of the two columns, so a very short one leaves the slab empty. *)
  Definition too_short v : bool := let Q := squared v in (0 <? Q) && (Q * reach <? volume).

  Lemma too_short_sound v a b c d : too_short v = true -> mdet (Mat a b c d) = one ->
    squared (a, c) + squared (b, d) <= reach -> False.
  Proof.
    intros [Positive%Z.ltb_lt Short%Z.ltb_lt]%andb_prop D Sum.
    assert (Parallel : forall u, squared u <= reach -> (fst v * snd u = fst u * snd v)%r).
    { intros u U; apply equal_by_norm; pose proof (hadamard v u) as A; pose proof (squared_nonneg u) as B.
      pose proof (norm_nonneg (fst v * snd u - fst u * snd v)%r) as N; apply (Z.mul_le_mono_pos_l _ _ _ Positive) in U.
      assert (V : 0 < volume) by (clear - Positive B U Short; nia).
      revert A N; generalize (norm (fst v * snd u - fst u * snd v)); clear - U V Short; nia. }
    pose proof (squared_nonneg (a, c)) as A; pose proof (squared_nonneg (b, d)) as B.
    pose proof (Parallel (a, c) ltac:(clear - Sum B; lia)) as E1;
      pose proof (Parallel (b, d) ltac:(clear - Sum A; lia)) as E2.
    destruct v as [x y]; cbn [fst snd mdet] in *.
    assert (x = zero) as -> by (transitivity (a * (x * d) - b * (x * c))%r;
      [rewrite <- (Rmul_1_l ring_laws x), <- D at 1 | rewrite E1, E2]; ring).
    assert (y = zero) as -> by (transitivity (d * (a * y) - c * (b * y))%r;
      [rewrite <- (Rmul_1_l ring_laws y), <- D at 1 | rewrite <- E1, <- E2]; ring).
    replace (squared _) with 0 in Positive; [easy|].
    unfold squared, image; generalize (2 * side * r); intro; cbn [fst snd]; in_ring; ring.
  Qed.

  Definition matrix_ok M : bool := if norm (mdet M - one) =? 0 then if in_slab M then test M else true else true.

  (** Up to a rotation, the first column is the shorter and starts in the right half-plane. *)
  Definition slab_ok (basis : list vector) : bool :=
    if existsb too_short basis then true else
    let bound := 2 * reach in
    match enumerate (length basis) (gram pairing basis) bound with
    | None => false
    | Some found =>
        let short := map (fun '(xs, value) => (point basis xs, value)) found in
        forallb (fun '((a, c), first) =>
          let room := bound - first in
          if (room <? first) || (trace a <? 0) then true else
          forallb (fun '((b, d), second) =>
            if (second <? first) || (room <? second) then true else matrix_ok (Mat a b c d)) short) short
    end.

  Definition turn '(Mat a b c d) : mat R := Mat b (- a)%r d (- c)%r.

  Lemma quarter_turn M : mdet (turn M) = mdet M /\ in_slab (turn M) = in_slab M.
  Proof.
    split; [destruct M; cbn [mdet turn]; ring|]; unfold in_slab, in_box.
    replace (depth (turn M)) with (depth M) by (destruct M; cbn [depth turn]; rewrite norm_opp; ring).
    now replace (offset (turn M)) with (offset M) by (destruct M; cbn [offset turn]; rewrite bar_opp; ring).
  Qed.

  (** The test is put to one matrix of each point, so it must show something that quarter turns keep. *)
  Theorem slab_sound (goal : mat R -> Prop) basis M : (forall M, test M = true -> goal M) ->
    (forall M, goal (turn M) -> goal M) -> (forall v, in_span basis v) -> slab_ok basis = true ->
    mdet M = one -> in_slab M = true -> goal M.
  Proof.
    intros Test Kept Spans Ok; set (claim M := mdet M = one -> in_slab M = true -> goal M).
    assert (Turn : forall a b c d, claim (Mat b (- a)%r d (- c)%r) -> claim (Mat a b c d)).
    { intros a b c d; unfold claim; destruct (quarter_turn (Mat a b c d)) as [<- <-]; auto. }
    assert (Even : forall x y, squared (- x, - y)%r = squared (x, y))
      by (intros; unfold squared, image; generalize (2 * side * r); intro; cbn [fst snd]; in_ring; ring).
    enough (Normal : forall a b c d, squared (a, c) <= squared (b, d) -> 0 <= trace a -> claim (Mat a b c d)).
    { assert (Ordered : forall a b c d, squared (a, c) <= squared (b, d) -> claim (Mat a b c d)).
      { intros a b c d Order; destruct (Z.le_ge_cases 0 (trace a)) as [|Left]; [now apply Normal|].
        apply Turn, Turn, Normal; [now rewrite !Even|].
        replace (trace (- a)) with (- trace a) by (in_ring; ring); clear - Left; lia. }
      destruct M as [a b c d], (Z.le_ge_cases (squared (a, c)) (squared (b, d)));
        [now apply Ordered | apply Turn, Ordered; now rewrite Even]. }
    clear M Turn Even; intros a b c d Order Right D Slab; pose proof (slab_is_short a b c d D Slab) as Sum.
    unfold slab_ok in Ok; destruct (existsb _ _) eqn:Empty.
    { apply existsb_exists in Empty as (v & _ & Short); destruct (too_short_sound v a b c d Short D Sum). }
    destruct (enumerate _ _ _) as [found|] eqn:Found; [|discriminate]; set (short := map _ found) in Ok.
    assert (Listed : forall v, squared v <= reach -> In (v, 2 * squared v) short).
    { intros v V; destruct (Spans v) as (xs & L & ->); apply in_map_iff; eexists (xs, _); split; [reflexivity|].
      rewrite <- pairing_squared; apply (enumerate_sound _ _ _ _ _ pairing_bilinear L Found).
      rewrite pairing_squared; clear - V; lia. }
    pose proof (squared_nonneg (a, c)) as Sign; rewrite forallb_forall in Ok.
    specialize (Ok _ (Listed (a, c) ltac:(clear - Sum Sign Order; lia))); cbv beta iota in Ok.
    rewrite !(proj2 (Z.ltb_ge _ _)) in Ok by (clear - Sum Order Right; lia); cbn [orb] in Ok;
      rewrite forallb_forall in Ok.
    specialize (Ok _ (Listed (b, d) ltac:(clear - Sum Sign; lia))); cbv beta iota in Ok.
    rewrite !(proj2 (Z.ltb_ge _ _)) in Ok by (clear - Sum Order; lia); cbn [orb] in Ok; unfold matrix_ok in Ok.
    rewrite D, Slab in Ok; replace (one - one)%r with zero in Ok by ring; rewrite norm_of_zero in Ok; now apply Test.
  Qed.
End Slabs.
