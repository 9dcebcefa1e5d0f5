(** * Forms that lie in different orbits under GL2(Z) *)

From SL2Red Require Export Minimum Search Discriminants.
Local Open Scope Q_scope.

Definition both_ways (test : list Z -> bool) (K : list Z) : bool := test K && test (act K mirror).

Lemma both_ways_sound test (P : list Z -> Prop) K B : (forall K M, test K = true -> mdet M = 1%Z -> P (act K M)) ->
  both_ways test K = true -> Z.abs (mdet B) = 1%Z -> P (act K B).
Proof. intros Sound [? ?]%andb_prop [D|(C & D & ->)]%mirrored; rewrite <- ?act_mul; auto. Qed.

Lemma transforms_trans F A G B H : transforms F A G -> transforms G B H -> in_GL2 A -> in_GL2 B ->
  exists M, in_GL2 M /\ transforms F M H.
Proof.
  destruct A as [a b c d], B as [p q r s]; intros [L V] [L' V'] DA DB.
  exists (Matrix (a * p + b * r) (a * q + b * s) (c * p + d * r) (c * q + d * s)); split.
  - unfold in_GL2 in *; replace (det (Matrix (_ + _) _ _ _)) with (det (Matrix a b c d) * det (Matrix p q r s))%Z
      by (cbn [det]; ring).
    destruct DA as [-> | ->], DB as [-> | ->]; auto.
  - split; [congruence|]; intros x y; rewrite V', V.
    match goal with |- ?u == ?v => replace u with v; [easy|] end; f_equal; ring.
Qed.

Lemma transforms_sym F A G : in_GL2 A -> transforms F A G -> exists M, in_GL2 M /\ transforms G M F.
Proof.
  destruct A as [a b c d]; intros DA [L V]; set (e := (a * d - b * c)%Z).
  assert (Unit : (e * e = 1)%Z) by (destruct DA as [D|D]; cbn [det] in D; fold e in D; now rewrite D).
  exists (Matrix (e * d) (- e * b) (- e * c) (e * a)); split.
  - unfold in_GL2 in *; replace (det (Matrix (e * d) _ _ _)) with (e * e * det (Matrix a b c d))%Z by (cbn [det]; ring).
    now rewrite Unit, Z.mul_1_l.
  - split; [easy|]; intros x y; rewrite V.
    replace (a * _ + _)%Z with (e * e * x)%Z by (unfold e; ring); replace (c * _ + _)%Z with (e * e * y)%Z
      by (unfold e; ring).
    now rewrite Unit, !Z.mul_1_l.
Qed.

Definition in_orbit (F G : form) : Prop := exists M, in_GL2 M /\ transforms F M G.

Lemma orbit_sym F G : in_orbit F G -> in_orbit G F.
Proof. intros (M & D & T); exact (transforms_sym _ _ _ D T). Qed.

Lemma orbit_trans F G H : in_orbit F G -> in_orbit G H -> in_orbit F H.
Proof. intros (A & DA & TA) (B & DB & TB); exact (transforms_trans _ _ _ _ _ TA TB DA DB). Qed.

Definition orbit_ok_by (F : form) (A : matrix) (R : form) : bool :=
  (Z.abs (det A) =? 1)%Z && scaled_ok (denominator F) (act (numerators F) (lift A)) R.

Lemma in_orbit_sound F A R : orbit_ok_by F A R = true -> in_orbit F R.
Proof. intros [D%in_GL2_sound T%transforms_sound]%andb_prop; now exists A. Qed.

Lemma orbit_scaled R G : in_orbit R G ->
  exists B, Z.abs (mdet B) = 1%Z /\ scaled (denominator R) (act (numerators R) B) G.
Proof.
  intros (M & D & T%transforms_scaled); exists (lift M); rewrite det_lift; split; [now destruct D as [-> | ->] | easy].
Qed.

(** The orbit of F has a form R that is smaller than the least, R', of the orbit of F'. *)
Theorem orbits_by_size F A R F' A' R' :
  orbit_ok_by F A R && orbit_ok_by F' A' R' && negb (Qle_bool (size R') (size R)) &&
  both_ways (fun K => cost_search Size K (least_cost Size (denominator R') (size R')) (fun _ => false)) (numerators R')
    = true ->
  ~ in_orbit F F' /\ ~ in_orbit F' F.
Proof.
  intros [[[O%in_orbit_sound O'%in_orbit_sound]%andb_prop Less%less_sound]%andb_prop Ok]%andb_prop.
  enough (~ in_orbit F' F) by auto using orbit_sym; intro Same; apply (Qlt_not_le _ _ Less).
  destruct (orbit_scaled R' R) as (B & Unit & Scaled); [eauto using orbit_trans, orbit_sym|].
  apply (least_cost_sound Size _ _ _ _ (denominator_pos R') Scaled); revert Ok Unit.
  apply (both_ways_sound _ (fun K => _ <= cost Size K)%Z); intros K M Ok D;
    now destruct (cost_search_sound _ _ _ _ M Ok D).
Qed.

Lemma orbit_model F G : in_orbit F G -> exists A, is_model F A G /\ scale_of A = 1 /\ (det_of A == 1 \/ det_of A == -1).
Proof.
  intros ([a b c d] & D & T); exists (Change 1 a b c d); unfold in_GL2 in D; cbn [det det_of] in *.
  split; [apply transforms_model; [lia | easy] | split; [easy|]].
  rewrite <- inject_det; entries; destruct D as [-> | ->]; [now left | now right].
Qed.

Lemma orbits_by_models F G : ~ equivalent F G -> ~ in_orbit F G.
Proof. intros Apart (A & Model & _)%orbit_model; apply Apart; now exists A. Qed.

Theorem orbits_by_discriminant F d G e : discriminant F == d -> discriminant G == e ->
  (2 <=? length F)%nat && negb (Qeq_bool d e) = true -> ~ in_orbit F G.
Proof.
  intros D E [Degree%Nat.leb_le Differ%negb_true_iff%Qeq_bool_neq]%andb_prop (A & Model & Scale & Det)%orbit_model.
  destruct (length F) as [|[|m]] eqn:L; try lia; apply Differ; rewrite <- D, <- E, (discriminant_law m F A G L Model).
  unfold ratio; rewrite Scale, !Qmult_1_l, <- Qpower_mult.
  assert (exists k, Z.of_nat (S m) * Z.of_nat m = 2 * k)%Z as [k ->].
  { rewrite Nat2Z.inj_succ; destruct (Z.Even_or_Odd (Z.of_nat m)) as [[k ->]|[k ->]];
      [exists ((2 * k + 1) * k)%Z | exists ((k + 1) * (2 * k + 1))%Z]; unfold Z.succ; ring. }
  assert (Square : det_of A ^ 2 == 1) by now destruct Det as [-> | ->].
  now rewrite Qpower_mult, Square, Qpower_1, Qmult_1_l.
Qed.

Lemma apart_general F G : ~ in_orbit F G -> forall M, in_GL2 M -> ~ transforms F M G.
Proof. intros Apart M D T; apply Apart; now exists M. Qed.

Lemma apart_special F G : ~ in_orbit F G -> forall M, in_SL2 M -> ~ transforms F M G.
Proof. intros Apart M D; apply (apart_general _ _ Apart); now left. Qed.
