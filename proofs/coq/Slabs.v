(** * The finitely many matrices in the top slab of a column *)

From SL2Red Require Export Columns.
Local Open Scope Z_scope.

(** t is in the box, and h/2 < u <= h. *)
Definition in_slab (r p q : Z) (M : matrix) : Prop := in_box r p q M /\ q <= 2 * (r * depth M) < 2 * q.

Definition in_slab_b (r p q : Z) (M : matrix) : bool :=
  let N := depth M in (Z.abs (q * offset M - p * N) <=? r * N) && (q <=? 2 * (r * N)) && (r * N <? q).

(** The Gram matrix of the columns of M for (qx - py)^2 + (ry)^2, a form of determinant (qr)^2. *)
Definition gram (r p q : Z) '(Matrix a b c d) : Z * Z * Z :=
  let '(x1, y1, x2, y2) := (q * a - p * c, r * c, q * b - p * d, r * d) in
  (x1 * x1 + y1 * y1, x1 * x2 + y1 * y2, x2 * x2 + y2 * y2).

Definition at_vector '((A, B, C) : Z * Z * Z) (x y : Z) : Z := x * x * A + 2 * x * y * B + y * y * C.

Lemma slab_is_short r p q M : 0 < r -> det M = 1 -> in_slab r p q M ->
  at_vector (gram r p q M) 1 0 + at_vector (gram r p q M) 0 1 <= 3 * (q * r).
Proof.
  intros Hr D [Box Slab]; pose proof (depth_pos M D) as HN.
  apply (Z.mul_le_mono_pos_l _ _ _ HN); unfold in_box in Box.
  replace (depth M * (_ + _)) with
    (q * q * (det M * det M) + Z.square (q * offset M - p * depth M) + Z.square (r * depth M))
    by (rewrite !Z.square_spec; destruct M; cbn [gram at_vector det depth offset]; ring).
  replace (depth M * _) with (3 * q * (r * depth M)) by ring.
  rewrite D, !Z.square_spec; revert Box Slab; generalize (q * offset M - p * depth M), (r * depth M); clear.
  intros s N Box Slab; pose proof (square_le s N ltac:(lia)).
  pose proof (Z.mul_nonneg_nonneg (q - N) (2 * N - q)); lia.
Qed.

Lemma gram_mul r p q M a b c d :
  at_vector (gram r p q (mul M (Matrix a b c d))) 1 0 = at_vector (gram r p q M) a c /\
  at_vector (gram r p q (mul M (Matrix a b c d))) 0 1 = at_vector (gram r p q M) b d.
Proof. destruct M; cbn [gram mul at_vector]; split; ring. Qed.

Lemma gram_definite r p q M A B C : det M = 1 -> gram r p q M = (A, B, C) ->
  0 <= A /\ 0 <= C /\ A * C = B * B + q * r * (q * r).
Proof.
  intros D E; replace (q * r) with (q * r * det M) by (rewrite D; ring); destruct M; injection E as <- <- <-.
  repeat split; auto using Z.add_nonneg_nonneg, Z.square_nonneg; cbn [det]; ring.
Qed.

(** Completing the square bounds each coordinate of a short vector. *)
Lemma short_coordinate A B C D x y : 0 < D -> 0 <= A -> A * C = B * B + D * D ->
  0 <= at_vector (A, B, C) x y /\ (at_vector (A, B, C) x y <= 3 * D -> D * (y * y) <= 3 * A).
Proof.
  intros HD HA Det; set (V := at_vector _ x y).
  assert (Square : A * V = (A * x + B * y) * (A * x + B * y) + (A * C - B * B) * (y * y))
    by (subst V; cbn [at_vector]; ring).
  replace (A * C - B * B) with (D * D) in Square by (rewrite Det; ring).
  pose proof (Z.square_nonneg (A * x + B * y)) as S; revert S Square; generalize ((A * x + B * y) * (A * x + B * y)).
  pose proof (Z.square_nonneg y) as Y; revert Y; generalize (y * y); clearbody V.
  assert (Positive : 0 < A) by (clear - HD HA Det; destruct (Z.eq_dec A 0) as [->|]; nia).
  clear Det HA; intros y2 Y s S Square; split.
  - apply (Z.mul_nonneg_cancel_l _ _ Positive); rewrite Square.
    auto using Z.add_nonneg_nonneg, Z.mul_nonneg_nonneg, Z.square_nonneg.
  - intro Short; apply (Z.mul_le_mono_pos_l _ _ _ Positive) in Short; apply (Z.mul_le_mono_pos_l _ _ _ HD); lia.
Qed.

(** The matrices of determinant 1 with |a|, |b| <= 3 and |c|, |d| <= 1. *)
Definition neighbours : list matrix :=
  let wide := [-3; -2; -1; 0; 1; 2; 3] in
  let narrow := [-1; 0; 1] in
  filter (fun M => det M =? 1)
    (map (fun '((a, b), (c, d)) => Matrix a b c d) (list_prod (list_prod wide wide) (list_prod narrow narrow))).

Lemma neighbours_complete a b c d : det (Matrix a b c d) = 1 ->
  a * a < 16 -> b * b < 16 -> c * c < 4 -> d * d < 4 -> In (Matrix a b c d) neighbours.
Proof.
  assert (Root : forall x k, 0 < k -> x * x < k * k -> - k < x < k) by (intros; nia).
  assert (Wide : forall x, x * x < 16 -> In x [-3; -2; -1; 0; 1; 2; 3])
    by (intros x H%(Root x 4 eq_refl); cbn [In]; lia).
  assert (Narrow : forall x, x * x < 4 -> In x [-1; 0; 1]) by (intros x H%(Root x 2 eq_refl); cbn [In]; lia).
  intros; apply filter_In; split; [|now apply Z.eqb_eq].
  apply in_map_iff; exists ((a, b), (c, d)); auto 6 using in_prod.
Qed.

(** A guess at the move that reduces a Gram matrix. Nothing is proved of it, or needs to be. *)
Fixpoint guess_move (fuel : nat) (A B C : Z) : matrix :=
  match fuel with
  | O => identity
  | S fuel =>
      let k := (2 * B + A) / (2 * A) in
      let B' := B - k * A in
      let C' := C - k * (B + B') in
      if A <=? C' then Matrix 1 (- k) 0 1 else mul (Matrix (- k) (-1) 1 0) (guess_move fuel C' (- B') A)
  end.

(** A frame is a matrix M of determinant 1 with the form G.M, which is small when M is near the slab. *)
Definition is_frame (G : list Z) '((M, GM) : matrix * list Z) : Prop := det M = 1 /\ GM = act G M.

Definition recentre (r p q : Z) '((M, GM) : matrix * list Z) : matrix * list Z :=
  let '(A, B, C) := gram r p q M in
  let move := guess_move 16 A B C in
  if det move =? 1 then (mul M move, act GM move) else (M, GM).

Lemma recentre_frame G r p q frame : is_frame G frame -> is_frame G (recentre r p q frame).
Proof.
  destruct frame as [M GM]; intros [D ->]; cbn [recentre]; destruct (gram r p q M) as [[A B] C].
  destruct (Z.eqb_spec (det (guess_move 16 A B C)) 1) as [E|]; [|easy].
  split; [now rewrite det_mul, D, E | apply act_mul].
Qed.

(** Either the slab is empty because the frame has a very short column, or the frame is so near the
    slab that its neighbours exhaust it. *)
Definition slab_ok (by_ : measure) (m r p q : Z) '((M, GM) : matrix * list Z) : bool :=
  let '(A, B, C) as Q := gram r p q M in
  let D := q * r in
  if 3 * A <? D then true else
  (3 * A <? 4 * D) && (3 * C <? 16 * D) &&
  forallb (fun '(Matrix a b c d as move) =>
             if at_vector Q a c + at_vector Q b d <=? 3 * D then
               if in_slab_b r p q (mul M move) then m <=? cost by_ (act GM move) else true
             else true)
          neighbours.

Theorem slab_sound by_ G m r p q frame M : 0 < r -> 0 < q -> is_frame G frame ->
  slab_ok by_ m r p q frame = true -> det M = 1 -> in_slab r p q M -> m <= cost by_ (act G M).
Proof.
  destruct frame as [F GF]; intros Hr Hq [DF ->] Ok DM Slab.
  pose proof (slab_is_short r p q M Hr DM Slab) as Short.
  destruct (divide_left F M (or_introl DF)) as ([a b c d] & -> & Det); rewrite DF, DM in Det.
  destruct (gram_mul r p q F a b c d) as [E1 E2]; rewrite E1, E2 in Short; clear E1 E2.
  unfold slab_ok in Ok; destruct (gram r p q F) as [[A B] C] eqn:Gram.
  destruct (gram_definite _ _ _ _ _ _ _ DF Gram) as (HA & HC & Disc).
  pose proof (Z.mul_pos_pos _ _ Hq Hr) as HD; set (D := q * r) in *; clearbody D.
  assert (Bounds : forall x y x' y', at_vector (A, B, C) x y + at_vector (A, B, C) x' y' <= 3 * D ->
                                     D * (x * x) <= 3 * C /\ D * (y * y) <= 3 * A).
  { clear - HA HC HD Disc; intros x y x' y' Sum; destruct (short_coordinate A B C D x' y' HD HA Disc) as [Other _].
    split; [apply (short_coordinate C B A D y x) | apply (short_coordinate A B C D x y)];
      trivial; cbn [at_vector] in *; lia. }
  destruct (Bounds a c b d Short) as [Ba Bc]; destruct (Bounds b d a c) as [Bb Bd]; [now rewrite Z.add_comm|].
  assert (Below : forall x K k, D * x <= K -> K < k * D -> x < k) by (clear - HD; intros; nia).
  destruct (Z.ltb_spec (3 * A) D) as [Empty|_].
  - rewrite <- (Z.mul_1_l D) in Empty; apply (Below _ _ 1) in Bc, Bd; trivial.
    assert (c = 0 /\ d = 0) as [-> ->] by (clear - Bc Bd; nia); cbn [det] in Det; clear - Det; lia.
  - apply andb_prop in Ok as [[NearA%Z.ltb_lt NearC%Z.ltb_lt]%andb_prop All].
    rewrite forallb_forall in All; specialize (All (Matrix a b c d)); cbv beta iota in All.
    apply Z.leb_le in Short; rewrite Short, act_mul in All; replace (in_slab_b _ _ _ _) with true in All.
    + apply Z.leb_le, All, neighbours_complete; eauto.
    + destruct Slab as (Box & Low & High); unfold in_slab_b; symmetry.
      rewrite !andb_true_iff, !Z.leb_le, Z.ltb_lt; repeat split; trivial; clear - High; lia.
Qed.
