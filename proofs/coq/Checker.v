(** * The checker for covers, and its soundness in every degree *)

From SL2Red Require Export Slabs.
Local Open Scope Z_scope.

(** The letters d, l and s of a certificate's tree. *)
Inductive cover := Drop | Last | Split (left right : cover).

Section Cover.
  Variables (by_ : measure) (n : nat) (m : Z).

  (** No matrix above the box with u <= 1/N costs less than m. *)
  Definition column_ok (r q : Z) (P : list Z) (N : Z) : bool :=
    let lower := lower_bounds n r q P in
    let scale := Z.square (pow (r * q) n) in
    let below N := scale * (kappa by_ n * m) <=? column n lower N in
    if N <=? 1 then below 2 && (scale * m <=? cost by_ lower) else below N.

  (** P is G(rx + py, qy), so P(., 1) on [-1, 1] is a multiple of g on the box. *)
  Fixpoint cover_ok (tree : cover) (r p q : Z) (P : list Z) (frame : matrix * list Z) : bool :=
    let after_slab (rest : matrix * list Z -> bool) :=
      if q <=? r then rest frame else
      let frame := recentre r p q frame in slab_ok by_ m r p q frame && rest frame in
    match tree with
    | Drop => column_ok r q P (q / (2 * r))
    | Last => after_slab (fun _ => column_ok r q P (q / r))
    | Split low high =>
        after_slab (fun frame => cover_ok low r (2 * p - r) (2 * q) (act P (Matrix 1 (-1) 0 2)) frame
                              && cover_ok high r (2 * p + r) (2 * q) (act P (Matrix 1 1 0 2)) frame)
    end.

  Variables (G : list Z) (r : Z).
  Hypotheses (L : length G = S n) (Hr : 0 < r).

  Lemma column_ok_sound p q k M : 0 < q -> 0 < k -> column_ok r q (act G (Matrix r p 0 q)) (q / k) = true ->
    det M = 1 -> in_box r p q M -> q <= k * depth M -> m <= cost by_ (act G M).
  Proof.
    intros Hq Hk Ok D Box Deep%Z.div_le_upper_bound; [|easy].
    pose proof (depth_pos M D) as HN; unfold column_ok in Ok; rewrite Z.square_spec in Ok.
    pose proof (pow_pos _ n (Z.mul_pos_pos _ _ Hr Hq)) as E; apply (Z.mul_pos_pos _ _ E) in E as Scale.
    pose proof (column_sound by_ n G r p q M L Hr Hq D Box) as Column.
    pose proof (top_sound by_ n G r p q M L Hr Hq D Box) as Top; cbv zeta in *.
    set (lower := lower_bounds _ _ _ _) in *; set (scale := pow _ n * pow _ n) in *.
    assert (Below : forall N, (scale * (kappa by_ n * m) <=? column n lower N) = true -> 0 <= N <= depth M ->
                              m <= cost by_ (act G M)).
    { intros N H%Z.leb_le HD; apply (Z.mul_le_mono_pos_l _ _ _ (kappa_pos by_ n)), (Z.mul_le_mono_pos_l _ _ _ Scale).
      now apply (Z.le_trans _ _ _ H), Column. }
    destruct (Z.leb_spec (q / k) 1) as [_|Shallow]; [|apply (Below _ Ok); clear - Shallow Deep; lia].
    apply andb_prop in Ok as [Rest First%Z.leb_le]; destruct (Z.eq_dec (depth M) 1) as [One|Other].
    - now apply (Z.mul_le_mono_pos_l _ _ _ Scale), (Z.le_trans _ _ _ First), Top.
    - apply (Below _ Rest); clear - HN Other; lia.
  Qed.

  Lemma after_slab_sound p q frame (rest : matrix * list Z -> bool) M : 0 < q -> is_frame G frame ->
    (if q <=? r then rest frame else
     let frame := recentre r p q frame in slab_ok by_ m r p q frame && rest frame) = true ->
    det M = 1 -> in_box r p q M -> q <= 2 * r * depth M ->
    (forall frame, is_frame G frame -> rest frame = true -> q <= r * depth M -> m <= cost by_ (act G M)) ->
    m <= cost by_ (act G M).
  Proof.
    intros Hq Frame Ok D Box Deep Rest; pose proof (depth_pos M D) as HN; destruct (Z.leb_spec q r) as [Wide|_].
    - apply (Rest _ Frame Ok); clear - Hr HN Wide; nia.
    - apply andb_prop in Ok as [Slab Ok]; apply (recentre_frame G r p q) in Frame.
      destruct (Z.le_gt_cases q (r * depth M)) as [Deeper|Top]; [now apply (Rest _ Frame)|].
      apply (slab_sound _ _ _ _ _ _ _ _ Hr Hq Frame Slab D); split; [easy | clear - Deep Top; lia].
  Qed.

  Lemma cover_sound M tree : det M = 1 -> forall p q frame, 0 < q -> is_frame G frame ->
    cover_ok tree r p q (act G (Matrix r p 0 q)) frame = true ->
    in_box r p q M -> q <= 2 * r * depth M -> m <= cost by_ (act G M).
  Proof.
    intro D; induction tree as [| |low Low high High]; intros p q frame Hq Frame Ok Box Deep; cbn [cover_ok] in Ok.
    - apply (column_ok_sound p q (2 * r)); trivial; now apply Z.mul_pos_pos.
    - apply (after_slab_sound p q frame (fun _ => _) M Hq Frame Ok D Box Deep); intros.
      now apply (column_ok_sound p q r).
    - apply (after_slab_sound p q frame (fun f => cover_ok low _ _ _ _ f && cover_ok high _ _ _ _ f)
               M Hq Frame Ok D Box Deep).
      clear frame Frame Ok; intros frame Frame [OkLow OkHigh]%andb_prop Deeper; rewrite act_mul in OkLow, OkHigh.
      replace (mul _ _) with (Matrix r (2 * p - r) 0 (2 * q)) in OkLow by (cbn [mul]; f_equal; ring).
      replace (mul _ _) with (Matrix r (2 * p + r) 0 (2 * q)) in OkHigh by (cbn [mul]; f_equal; ring).
      destruct (Z.le_ge_cases (q * offset M) (p * depth M)) as [Side|Side];
        [eapply Low with (3 := OkLow) | eapply High with (3 := OkHigh)];
        trivial; unfold in_box in *; clear - Hq Box Deeper Side; lia.
  Qed.
End Cover.

(** The root box is |t| <= 2^outer. *)
Definition check (by_ : measure) (G : list Z) (m outer : Z) (tree : cover) : bool :=
  let T := 2 ^ outer in
  match length G with
  | O => false
  | S n => (0 <? T) && outside_ok by_ n G m T && cover_ok by_ n m tree T 0 1 (act G (Matrix T 0 0 1)) (identity, G)
  end.

Theorem check_sound by_ G m outer tree :
  check by_ G m outer tree = true -> forall M, det M = 1 -> m <= cost by_ (act G M).
Proof.
  unfold check; generalize (2 ^ outer); intro T; destruct (length G) as [|n] eqn:L; [discriminate|].
  intros [[HT%Z.ltb_lt Outside]%andb_prop Cover]%andb_prop M D; pose proof (depth_pos M D) as HN.
  destruct (Z.le_ge_cases (T * depth M) (Z.abs (offset M))) as [Far|Near].
  - apply (outside_sound by_ n G m T); auto using Z.lt_le_incl.
  - apply (cover_sound by_ n m G T L HT M tree D 0 1 (identity, G)); trivial.
    + reflexivity.
    + split; [reflexivity | now rewrite act_identity].
    + unfold in_box; clear - Near; lia.
    + clear - HT HN; nia.
Qed.

(** The bound holds on the whole GL2(Z)-orbit, whichever member of it the cover is about. *)
Corollary check_sound_orbit by_ F start m outer tree : in_GL2 start ->
  check by_ (act F start) m outer tree = true -> forall M, in_GL2 M -> m <= cost by_ (act F M).
Proof.
  intros Start Ok M HM; destruct (divide_left start M Start) as (B & -> & D); rewrite <- act_mul.
  assert (det B = 1 \/ det B = -1) as [DB|DB] by (rewrite D; destruct Start as [-> | ->], HM as [-> | ->]; auto).
  - now apply (check_sound _ _ _ _ _ Ok).
  - rewrite <- (cost_signs by_ _ 1 (-1)), act_mul by reflexivity.
    apply (check_sound _ _ _ _ _ Ok); now rewrite det_mul, DB.
Qed.
