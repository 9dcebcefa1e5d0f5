(** * The least size and the least height of an orbit, in the terms of the statements *)

From Coq Require Export Qround.
From SL2Red Require Export Checker Rational.
Local Open Scope Q_scope.

Lemma scaled_size D K F : scaled D K F -> cost Size K == D * D * size F.
Proof.
  induction 1 as [|k a K F Head _ IH]; cbn [cost join size]; in_integers; [change (0 == D * D * 0); ring|].
  rewrite Z.square_spec, inject_Z_plus, inject_Z_mult, Head, IH; ring.
Qed.

Lemma height_nonneg F : 0 <= height F.
Proof. destruct F; [easy | apply (Qle_trans _ _ _ (Qabs_nonneg _) (Q.le_max_l _ _))]. Qed.

Lemma scaled_height D K F : scaled D K F -> cost Height K <= D * D * (height F * height F).
Proof.
  assert (Monotone : forall a b, - b <= a <= b -> D * D * (a * a) <= D * D * (b * b)).
  { intros a b H; assert (0 <= D * D) by nra; assert (a * a <= b * b) by nra; nra. }
  induction 1 as [|k a K F Head _ IH]; cbn [cost join height]; in_integers; [change (0 <= D * D * (0 * 0)); lra|].
  apply Z.max_case.
  - rewrite Z.square_spec, inject_Z_mult, Head.
    eapply Qle_trans; [|apply (Monotone a), Qabs_Qle_condition, Q.le_max_l]; lra.
  - apply (Qle_trans _ _ _ IH), Monotone.
    pose proof (height_nonneg F); pose proof (Q.le_max_r (Qabs a) (height F)); lra.
Qed.

Definition measured (by_ : measure) : form -> Q := match by_ with Size => size | Height => height end.

(** The cost of D F that makes F measure m. For the height, m is not squared. *)
Definition least_cost (by_ : measure) (D : Z) (m : Q) : Z :=
  Qceiling (D * D * match by_ with Size => m | Height => m * m end).

Lemma least_cost_sound by_ D K G m : (0 < D)%Z -> scaled D K G ->
  (least_cost by_ D m <= cost by_ K)%Z -> m <= measured by_ G.
Proof.
  intros Positive Scaled Bound; rewrite Zle_Qle in Bound; apply (Qle_trans _ _ _ (Qle_ceiling _)) in Bound.
  assert (Square : 0 < D * D) by (rewrite <- inject_Z_mult, <- (Zlt_Qlt 0); now apply Z.mul_pos_pos).
  destruct by_; cbn [measured].
  - rewrite (scaled_size _ _ _ Scaled) in Bound; now apply Qmult_le_l in Bound.
  - apply (fun H => Qle_trans _ _ _ H (scaled_height _ _ _ Scaled)), Qmult_le_l in Bound; [|easy].
    pose proof (height_nonneg G) as H; clear - H Bound; nra.
Qed.

(** The cover is about F.start with its denominators cleared. *)
Definition minimum_ok (by_ : measure) (F : form) (m : Q) (start : matrix) (outer : Z) (tree : cover) : bool :=
  orbit_ok by_ (numerators F) (least_cost by_ (denominator F) m) (lift start) outer tree.

Theorem minimum_sound_GL2 by_ F m start outer tree : minimum_ok by_ F m start outer tree = true ->
  forall M G, in_GL2 M -> transforms F M G -> m <= measured by_ G.
Proof.
  intros Ok M G HM Scaled%transforms_scaled; apply (least_cost_sound _ _ _ _ _ (denominator_pos F) Scaled).
  apply (orbit_sound _ _ _ _ _ _ Ok); rewrite det_lift; now destruct HM as [-> | ->].
Qed.

Corollary minimum_sound by_ F m start outer tree : minimum_ok by_ F m start outer tree = true ->
  forall M G, in_SL2 M -> transforms F M G -> m <= measured by_ G.
Proof. intros Ok M G HM; apply (minimum_sound_GL2 _ _ _ _ _ _ Ok); now left. Qed.
