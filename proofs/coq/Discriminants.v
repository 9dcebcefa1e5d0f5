(** * The resultant and the discriminant of the statements: their values, and the law under a change *)

From SL2Red Require Export StatementDiscriminants Changes Resultants.
Local Open Scope Q_scope.

Lemma scaled_tails D Ks Rs : Forall2 (scaled D) Ks Rs -> Forall2 (scaled D) (map (@tl Z) Ks) (map (@tl Q) Rs).
Proof. induction 1 as [|K R Ks Rs []]; cbn [map tl]; repeat constructor; trivial. Qed.

Lemma scaled_laplace D (w : Q) Ks Rs : Forall2 (scaled D) Ks Rs -> forall (f : list (list Z) -> Z) g,
  (forall Ls Ss, Forall2 (scaled D) Ls Ss -> S (length Ss) = length Rs -> f Ls == w * g Ss) ->
  laplace f Ks == D * w *
    fold_right (fun i later => hd 0 (nth i Rs []) * g (map (@tl Q) (firstn i Rs ++ skipn (S i) Rs)) - later) 0
      (seq 0 (length Rs)).
Proof.
  assert (Shift : forall (t : nat -> Q -> Q) l, fold_right t 0 (map S l) = fold_right (fun i => t (S i)) 0 l)
    by (induction l; cbn [map fold_right]; congruence).
  induction 1 as [|K R Ks Rs Row Rest IH]; intros f g Minor; [symmetry; apply Qmult_0_r|].
  cbn [laplace length seq fold_right]; rewrite <- seq_shift, Shift; unfold Z.sub.
  rewrite inject_Z_plus, inject_Z_opp, inject_Z_mult, (IH _ (fun Ss => g (tl R :: Ss))),
    (Minor _ _ (scaled_tails _ _ _ Rest)).
  - assert (Head : inject_Z (coef K 0) == D * hd 0 R) by (destruct Row; [symmetry; apply Qmult_0_r | easy]).
    rewrite Head; cbn [nth firstn skipn app map]; ring.
  - now rewrite map_length.
  - intros Ls Ss Scaled L; apply Minor; [|cbn [length]; now rewrite L]; constructor;
      [now destruct Row; [constructor|] | easy].
Qed.

Lemma scaled_determinant D n : forall Ks Rs, Forall2 (scaled D) Ks Rs -> length Rs = n ->
  rows_det n Ks == pow D n * determinant n Rs.
Proof.
  induction n as [|n IH]; intros Ks Rs Scaled L; [now destruct Scaled|]; cbn [rows_det pow].
  rewrite (scaled_laplace D (pow D n) _ _ Scaled _ (determinant n)), L, inject_Z_mult; [easy|].
  intros; apply IH; [easy | lia].
Qed.

Theorem scaled_resultant D m KF F KG G : scaled D KF F -> scaled D KG G -> length F = S m ->
  sylvester m KF KG == pow (D * D) m * resultant F G.
Proof.
  assert (Rows : forall K F, scaled D K F ->
    Forall2 (scaled D) (shifts m K) (map (fun k => repeat 0 k ++ F) (seq 0 m))).
  { clear; intros K F; change F with (repeat 0 0 ++ F) at 1; revert K; generalize O.
    induction m as [|m IH]; intros k K Scaled; constructor; [easy|]; apply IH; constructor;
      [symmetry; apply Qmult_0_r | easy]. }
  intros SF SG L; unfold resultant; rewrite L, pow_mul, <- pow_add; apply scaled_determinant; [auto using Forall2_app|].
  now rewrite app_length, !map_length, seq_length.
Qed.

Lemma scaled_nth D K F : scaled D K F -> forall j, inject_Z (coef K j) == D * nth j F 0.
Proof. induction 1 as [|? ? ? ? Head _ IH]; intros [|j]; [symmetry; apply Qmult_0_r.. | exact Head | exact (IH j)]. Qed.

Lemma scaled_table (D : Z) (t : nat -> Q) K : forall k, (forall j, inject_Z (coef K j) == D * t (k + j)%nat) ->
  scaled D K (map t (seq k (length K))).
Proof.
  induction K as [|a K IH]; intros k E; constructor; [rewrite (E O); now rewrite Nat.add_0_r|].
  apply IH; intro j; rewrite Nat.add_succ_comm; apply (E (S j)).
Qed.

Definition normaliser (m : nat) : Q := let n := Z.of_nat (S m) in (-1) ^ (n * (n - 1) / 2) / n ^ (n - 2).

Theorem scaled_discriminant D m K F : scaled D K F -> length F = S (S m) ->
  pow (D * D) m * discriminant F == normaliser m * sylvester m (dx K) (dy K).
Proof.
  intros Scaled L; unfold discriminant; rewrite L; cbn [pred]; fold (normaliser m).
  set (X := map _ _); set (Y := map _ _); pose proof (scaled_length _ _ _ Scaled) as Length; rewrite L in Length.
  rewrite (scaled_resultant D m (dx K) X (dy K) Y); [ring | | | now subst X; rewrite map_length, seq_length]; subst X Y.
  - replace (seq 0 (S m)) with (seq 0 (length (dx K))) by now rewrite length_dx, Length.
    apply scaled_table; intro j; rewrite coef_dx, Length; unfold number; in_integers; cbn [Nat.add Nat.sub].
    rewrite inject_Z_mult, (scaled_nth _ _ _ Scaled); ring.
  - replace (seq 0 (S m)) with (seq 0 (length (dy K))) by now rewrite length_dy, Length.
    apply scaled_table; intro j; rewrite coef_dy; unfold number; in_integers; cbn [Nat.add].
    rewrite inject_Z_mult, (scaled_nth _ _ _ Scaled); ring.
Qed.

(** scale^2 det^n, for a form of degree n. *)
Definition ratio (n : nat) (A : change) : Q := scale_of A * scale_of A * det_of A ^ Z.of_nat n.

Lemma cleared_ratio n (k : Q) (u v DF DG e : Z) A :
  e == k * k * det_of A -> u * (DF * k ^ Z.of_nat n) == v * (DG * scale_of A) ->
  (u * u * pow e n * (DF * DF))%Z == ratio n A * (v * v * (DG * DG))%Z.
Proof.
  intros Det Scale; rewrite !inject_Z_mult, inject_pow, Det, !Qmult_power; unfold ratio.
  transitivity (u * (DF * k ^ Z.of_nat n) * (u * (DF * k ^ Z.of_nat n)) * det_of A ^ Z.of_nat n); [|rewrite Scale];
    ring.
Qed.

(** In degree n = m + 1, a change multiplies the discriminant by scale^(2n - 2) det^(n (n - 1)). *)
Theorem discriminant_law m F A G : length F = S (S m) -> is_model F A G ->
  discriminant G == ratio (S m) A ^ Z.of_nat m * discriminant F.
Proof.
  intros L Model; pose proof (numerators_scaled F) as SF; pose proof (numerators_scaled G) as SG.
  pose proof (denominator_pos G) as HG.
  destruct (cleared_change _ _ _ _ _ _ _ A L (denominator_pos F) HG SF SG Model)
    as (k & u & v & P & Same & _ & (_ & V & _ & Regular) & _ & Det & Scale).
  apply (derivatives_law m) in Same; [|now rewrite (scaled_length _ _ _ SF) | easy].
  apply (scaled_discriminant _ m) in SF, SG; rewrite ?(model_length _ _ _ Model); trivial.
  pose proof (cleared_ratio _ _ _ _ _ _ _ _ Det Scale) as Ratio.
  apply (cancel (pow (v * v * (denominator G * denominator G)) m)); [apply pow_pos; auto using Z.mul_pos_pos|].
  transitivity (pow (v * v) m * (pow (denominator G * denominator G) m * discriminant G));
    [rewrite pow_mul, inject_Z_mult; ring|].
  transitivity (pow (u * u * pow (mdet P) (S m) * (denominator F * denominator F)) m * discriminant F).
  - rewrite (pow_mul (u * u * _)), inject_Z_mult, <- Qmult_assoc, SF, SG.
    apply inject_Z_injective in Same; rewrite !(inject_Z_mult (pow _ m)) in Same.
    rewrite !(Qmult_comm (normaliser m)), !Qmult_assoc; now rewrite Same.
  - rewrite !inject_pow, Ratio, Qmult_power; ring.
Qed.

(** ** Values *)

Definition sylvester_value (m : nat) (F G : list Z) : option Z := bareiss (m + m) 1 (shifts m F ++ shifts m G).

Lemma sylvester_sound m F G r : sylvester_value m F G = Some r -> sylvester m F G = r.
Proof.
  intros E%bareiss_sound; [rewrite pow_one in E; unfold sylvester; lia | now rewrite app_length, !length_shifts].
Qed.

Definition discriminant_ok (F : form) (d : Q) : bool :=
  let K := numerators F in
  match length F with
  | S (S m) => match sylvester_value m (dx K) (dy K) with
               | Some r => Qeq_bool (normaliser m * r) (pow (denominator F * denominator F) m * d)
               | None => false
               end
  | _ => false
  end.

Theorem discriminant_sound F d : discriminant_ok F d = true -> discriminant F == d.
Proof.
  unfold discriminant_ok; destruct (length F) as [|[|m]] eqn:L; try discriminate.
  destruct (sylvester_value _ _ _) eqn:Value;
    [apply sylvester_sound in Value as <-; intros E%Qeq_bool_eq | discriminate].
  rewrite <- (scaled_discriminant _ _ _ _ (numerators_scaled F) L) in E.
  apply cancel in E; auto using pow_pos, Z.mul_pos_pos, denominator_pos.
Qed.

(** The law spares the determinant of a form with long coefficients, if it has a short model. *)
Theorem discriminant_by_model F A G e d : discriminant G == e ->
  model_ok F A G && match length F with S (S m) => Qeq_bool (Qred (ratio (S m) A) ^ Z.of_nat m * d) e | _ =>
    false end = true ->
  discriminant F == d.
Proof.
  intros E [Model%model_sound Ok]%andb_prop; destruct (length F) as [|[|m]] eqn:L; try discriminate;
    apply Qeq_bool_eq in Ok.
  rewrite <- E, (discriminant_law m F A G L Model), Qred_correct in Ok; symmetry; apply Qmult_inj_l in Ok; [easy|].
  destruct A, Model as (S & D & _); apply Qpower_not_0; repeat apply nonzero_product; trivial; now apply Qpower_not_0.
Qed.
