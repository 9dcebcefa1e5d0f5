(** * The checker for covers, and its soundness in every degree and over every ring *)

From SL2Red Require Export Columns Slabs.
Local Open Scope Z_scope.

Local Unset Elimination Schemes.
(** The letters d, l and s of a certificate's tree. A box has a child at each of its [corners]. *)
Inductive cover := Drop | Last | Split (children : list cover).
Local Set Elimination Schemes.

(** Whether each of the cases is matched by a member of the list that passes the test. *)
Definition each {A B} (test : A -> B -> bool) : list A -> list B -> bool :=
  fix each members cases :=
    match members, cases with
    | _, [] => true
    | [], _ => false
    | member :: members, case :: cases => if test member case then each members cases else false
    end.

Section Cover.
  Context {R} `{Laws R} {boxes : Boxes R} {box_laws : BoxLaws R}.
  Add Ring laws : ring_laws.

  (** Given the gauges as a box sees them, [column_ok r q _ N] settles the matrices above it with u <= 1/N.
      [outer_ok T] settles those with |t| >= T, and [test] one that is listed. *)
  Variables (gauges : list (list R)) (outer_ok : Z -> bool) (column_ok : Z -> Z -> list (list R) -> Z -> bool)
    (test : mat R -> bool).

  Definition zoomed (Ps : list (list R)) (r : Z) (p : R) (q : Z) := map (fun P => act P (zoom r p q)) Ps.

  (** A box with h > 1 has no slab. Any basis would do; the one that suited the parent saves time. *)
  Definition after_slab (r : Z) (p : R) (q : Z) (basis : list vector) (rest : list vector -> bool) : bool :=
    if q <=? side * r then rest basis else
    let basis := reduce 64 (pairing r p q) basis in if slab_ok test r p q basis then rest basis else false.

  (** P has G(rx + py, qy) for each gauge G, which on the unit box is a multiple of g on this one. *)
  Fixpoint cover_ok (tree : cover) (r : Z) (p : R) (q : Z) (P : list (list R)) (basis : list vector) : bool :=
    match tree with
    | Drop => column_ok r q P (q / (2 * side * r))
    | Last => after_slab r p q basis (fun _ => column_ok r q P (q / (side * r)))
    | Split children => after_slab r p q basis (fun basis =>
        each (fun child c =>
          if Z.even r then
            let r := r / 2 in let p := (p + inj r * c)%r in cover_ok child r p q (zoomed gauges r p q) basis
          else cover_ok child r (p + p + inj r * c)%r (2 * q) (zoomed P 1 c 2) basis) children corners)
    end.

  (** The root box holds the disc |t| <= 2^outer. *)
  Definition covered (outer : Z) (tree : cover) : bool :=
    let T := 2 ^ outer in (0 <? T) && outer_ok T &&
      cover_ok tree T zero side (zoomed gauges T zero side) standard_basis.

  (** Where a certificate has no cover for these bounds, one is grown. Nothing rests on how. *)
  Fixpoint grow (fuel : nat) (r : Z) (p : R) (q : Z) : cover :=
    let settled := column_ok r q (zoomed gauges r p q) in
    match fuel with
    | O => Drop
    | S fuel =>
        if settled (q / (2 * side * r)) then Drop else if settled (q / (side * r)) then Last else
        Split (map (fun c => if Z.even r then grow fuel (r / 2) (p + inj (r / 2) * c)%r q
                             else grow fuel r (p + p + inj r * c)%r (2 * q)) corners)
    end.

  Variables (goal : mat R -> Prop) (M : mat R).
  Hypotheses (D : mdet M = one)
    (Outside : forall T, 0 < T -> outer_ok T = true -> at_least (offset M) (T * depth M) -> goal M)
    (Column : forall r p q N, 0 < r -> 0 < q -> in_box r p q M = true ->
       column_ok r q (zoomed gauges r p q) N = true -> N <= depth M -> goal M)
    (Slab : forall r p q basis, (forall v, in_span basis v) -> slab_ok test r p q basis = true ->
       in_slab r p q M = true -> goal M).

  Lemma column_ok_sound r p q k : 0 < r -> 0 < q -> 0 < k -> column_ok r q (zoomed gauges r p q) (q / k) = true ->
    in_box r p q M = true -> q <= k * depth M -> goal M.
  Proof. intros Hr Hq Hk Ok Box Deep%Z.div_le_upper_bound; eauto. Qed.

  Lemma after_slab_sound r p q basis rest : 0 < q -> (forall v, in_span basis v) ->
    after_slab r p q basis rest = true ->
    in_box r p q M = true -> q <= 2 * side * r * depth M ->
    (forall basis, (forall v, in_span basis v) -> rest basis = true -> q <= side * r * depth M -> goal M) ->
    goal M.
  Proof.
    unfold after_slab; intros Hq Spans Ok Box Deep Rest; pose proof (depth_pos M D) as HN.
    destruct (Z.leb_spec q (side * r)) as [Wide|_]; [apply (Rest _ Spans Ok); clear - Hq HN Wide; nia|].
    assert (Still := fun v => reduce_spans (pairing r p q) v 64 _ (Spans v)).
    generalize dependent (reduce 64 (pairing r p q) basis); intros reduced Ok Still.
    destruct (slab_ok _ _ _ _ _) eqn:Listed; [|discriminate].
    destruct (Z.le_gt_cases q (side * r * depth M)) as [Deeper|Top]; [now apply (Rest _ Still)|].
    apply (Slab r p q reduced); trivial.
    unfold in_slab; now rewrite (proj2 (Z.leb_le _ _)), (proj2 (Z.ltb_lt _ _)) by (clear - Deep Top; lia).
  Qed.

  Lemma in_child r p q : in_box (2 * r) p q M = true ->
    exists c, In c corners /\ in_box r (p + inj r * c)%r q M = true.
  Proof.
    unfold in_box; rewrite <- Z.mul_assoc; intros (c & Corner & Box)%inside_child; exists c; split; [easy|].
    rewrite <- Box, inj_mul; f_equal; ring.
  Qed.

  Lemma cover_sound : forall tree r p q basis, 0 < r -> 0 < q -> (forall v, in_span basis v) ->
    cover_ok tree r p q (zoomed gauges r p q) basis = true ->
    in_box r p q M = true -> q <= 2 * side * r * depth M -> goal M.
  Proof.
    pose proof side_pos as HS; fix IH 1; intros [| |children] r p q basis Hr Hq Spans Ok Box Deep; cbn [cover_ok] in Ok.
    - clear IH; apply (column_ok_sound r p q (2 * side * r)); trivial; now repeat apply Z.mul_pos_pos.
    - clear IH; apply (after_slab_sound r p q basis _ Hq Spans Ok Box Deep); intros.
      apply (column_ok_sound r p q (side * r)); auto using Z.mul_pos_pos.
    - apply (after_slab_sound r p q basis _ Hq Spans Ok Box Deep); clear basis Spans Ok Deep;
        intros basis Spans Ok Deep.
      assert (exists c, In c corners /\
        if Z.even r then in_box (r / 2) (p + inj (r / 2) * c)%r q M = true /\ r = 2 * (r / 2)
        else in_box r (p + p + inj r * c)%r (2 * q) M = true) as (c & Corner & Child).
      { clear IH Ok; destruct (Z.even r) eqn:Even.
        - apply Z.even_spec in Even as [half ->]; rewrite (Z.mul_comm 2), Z.div_mul by easy.
          apply in_child in Box as (c & Corner & Box); exists c; now rewrite (Z.mul_comm 2).
        - apply in_child; apply inside_double in Box; rewrite <- Box; unfold in_box; f_equal;
            [rewrite inj_mul, inj_two|]; ring. }
      revert Corner Ok; generalize corners; induction children as [|child children Others]; intros [|c' cs]; try easy.
      cbn [each]; intros [->|Corner]; destruct (if Z.even r then _ else _) eqn:Ok in |- *; try discriminate;
        [intros _; clear Others | now apply Others].
      destruct (Z.even r).
      + destruct Child as [Child Half]; apply (IH child _ _ _ basis) with (4 := Ok); trivial;
          [clear - Hr Half; lia | rewrite Half in Deep; clear - Deep; lia].
      + replace (zoomed _ 1 c 2) with (zoomed gauges r (p + p + inj r * c)%r (2 * q)) in Ok
          by (unfold zoomed, zoom; rewrite map_map; apply map_ext; intro; rewrite act_mul; cbn [mul]; do 2 f_equal;
            expand; ring).
        apply (IH child _ _ _ basis) with (4 := Ok); trivial; clear - Hq Deep; lia.
  Qed.

  Theorem covered_sound outer tree : covered outer tree = true -> goal M.
  Proof.
    unfold covered; generalize (2 ^ outer); intros T [[HT%Z.ltb_lt Far]%andb_prop Cover]%andb_prop.
    pose proof (Z.mul_pos_pos _ _ HT (depth_pos M D)) as HN; pose proof side_pos as HS.
    destruct (Z.le_ge_cases (T * depth M * (T * depth M)) (norm (offset M))) as [|Near]; [now apply (Outside T)|].
    apply (cover_sound tree T zero side standard_basis); auto using standard_basis_spans.
    - apply inside_disc; [now apply Z.lt_le_incl|]; replace (_ - _)%r with (inj side * offset M)%r by ring.
      rewrite norm_mul, norm_inj, (Z.mul_shuffle1 side (T * _)); apply Z.mul_le_mono_nonneg_l, Near;
        apply Z.square_nonneg.
    - clear - HS HN; nia.
  Qed.
End Cover.

Section Check.
  Context {R} `{Laws R} {boxes : Boxes R} {box_laws : BoxLaws R}.
  Add Ring laws : ring_laws.

  Definition cost_outside (by_ : measure) (n : nat) (G : list R) (m : Z) : Z -> bool :=
    outside_ok n G (kappa by_ n * m).

  Definition cost_column (by_ : measure) (n : nat) (m r q : Z) (Ps : list (list R)) (N : Z) : bool :=
    let lower := lower_bounds n r q (hd [] Ps) in
    let below := gauge_ok n (kappa by_ n * m) r q lower in
    if N <=? 1 then below 2 && (Z.square (pow (r * q) n) * m <=? cost by_ lower) else below N.

  Section Cost.
    Variables (by_ : measure) (n : nat) (G : list R) (m : Z) (M : mat R).
    Hypotheses (L : length G = S n) (D : mdet M = one).

    Lemma by_gauge : kappa by_ n * m <= bombieri n (act G M) -> m <= cost by_ (act G M).
    Proof.
      intro B; apply (Z.mul_le_mono_pos_l _ _ _ (kappa_pos by_ n)), (Z.le_trans _ _ _ B), bombieri_le_cost.
      now rewrite length_act.
    Qed.

    Lemma cost_outside_sound T : 0 < T -> cost_outside by_ n G m T = true -> at_least (offset M) (T * depth M) ->
      m <= cost by_ (act G M).
    Proof. intros; now apply by_gauge, (outside_sound n G _ T). Qed.

    Lemma cost_column_sound r p q N : 0 < r -> 0 < q -> in_box r p q M = true ->
      cost_column by_ n m r q (zoomed [G] r p q) N = true -> N <= depth M -> m <= cost by_ (act G M).
    Proof.
      unfold cost_column; cbn [zoomed map hd]; intros Hr Hq Box Ok Deep; pose proof (depth_pos M D) as HN.
      pose proof (fun N Ok Deep => by_gauge (gauge_sound n G _ r p q N M L Hr Hq D Box Ok Deep)) as Below.
      destruct (Z.leb_spec N 1) as [_|Shallow]; [|apply (Below _ Ok); clear - Shallow Deep; lia].
      apply andb_prop in Ok as [Rest First%Z.leb_le]; destruct (Z.eq_dec (depth M) 1) as [One|Other].
      - pose proof (pow_pos _ n (Z.mul_pos_pos _ _ Hr Hq)) as E; rewrite Z.square_spec in First.
        now apply (Z.mul_le_mono_pos_l _ _ _ (Z.mul_pos_pos _ _ E E)), (Z.le_trans _ _ _ First), top_sound.
      - apply (Below _ Rest); clear - HN Other; lia.
    Qed.
  End Cost.

  (** The last coefficient is cheap, and often decides. *)
  Definition cost_test (by_ : measure) (G : list R) (m : Z) '(Mat a b c d as M) : bool :=
    if m <=? norm (eval G b d) then true else m <=? cost by_ (act G M).

  Lemma cost_test_sound by_ n G m M : length G = S n -> cost_test by_ G m M = true -> m <= cost by_ (act G M).
  Proof.
    destruct M as [a b c d]; intro L; cbn [cost_test].
    destruct (Z.leb_spec m (norm (eval G b d))) as [Last|_]; [intros _ | apply Z.leb_le].
    rewrite Last, <- (coef_le_cost _ _ n), coef_last, eval_act by now rewrite length_act.
    apply Z.eq_le_incl; do 2 f_equal; ring.
  Qed.

  Definition check (by_ : measure) (G : list R) (m outer : Z) (tree : cover) : bool :=
    match length G with
    | O => false
    | S n => covered [G] (cost_outside by_ n G m) (cost_column by_ n m) (cost_test by_ G m) outer tree
    end.

  Theorem check_sound by_ G m outer tree :
    check by_ G m outer tree = true -> forall M, mdet M = one -> m <= cost by_ (act G M).
  Proof.
    unfold check; destruct (length G) as [|n] eqn:L; [discriminate|]; intros Ok M D; revert Ok.
    apply (covered_sound _ _ _ _ (fun M => m <= cost by_ (act G M)) M D);
      [now apply cost_outside_sound | now apply cost_column_sound|].
    intros r p q basis Spans Ok; apply (slab_sound _ r p q (fun M => m <= cost by_ (act G M)) basis) with (4 := Ok);
      trivial; [intro; now apply (cost_test_sound by_ n) | intros [a b c d]].
    replace (turn _) with (mul (Mat a b c d) (rotation (- one)%r zero))
      by (cbn [turn mul rotation]; expand; f_equal; ring).
    intros ->; rewrite <- act_mul; apply cost_rotation; now rewrite norm_opp, norm_one, norm_of_zero.
  Qed.

  (** A matrix whose determinant is a unit is one of SL2 times a diagonal one. *)
  Corollary check_sound_GL2 by_ G m outer tree :
    check by_ G m outer tree = true -> forall M, norm (mdet M) = 1 -> m <= cost by_ (act G M).
  Proof.
    intros Ok M D; rewrite <- (cost_units by_ _ one (bar (mdet M))), act_mul by now rewrite ?norm_one, ?norm_bar.
    apply (check_sound _ _ _ _ _ Ok); rewrite det_mul; cbn [mdet diagonal].
    transitivity (inj (norm (mdet M))); [rewrite inj_norm; ring | now rewrite D, inj_one].
  Qed.

  (** The bound holds on the whole orbit, whichever member of it the cover is about. *)
  Definition orbit_ok (by_ : measure) (F : list R) (m : Z) (start : mat R) (outer : Z) (tree : cover) : bool :=
    (norm (mdet start) =? 1) && check by_ (act F start) m outer tree.

  Corollary orbit_sound by_ F m start outer tree :
    orbit_ok by_ F m start outer tree = true -> forall M, norm (mdet M) = 1 -> m <= cost by_ (act F M).
  Proof.
    intros [Start%Z.eqb_eq Ok]%andb_prop M D; rewrite <- (cost_units by_ _ (mdet start) (mdet start)), act_mul by easy.
    replace (mul M _) with (mul start (mul (adjugate start) M))
      by (destruct start, M; cbn [mul adjugate diagonal mdet]; f_equal; ring).
    rewrite <- act_mul; apply (check_sound_GL2 _ _ _ _ _ Ok); now rewrite det_mul, det_adjugate, norm_mul, Start, D.
  Qed.
End Check.
