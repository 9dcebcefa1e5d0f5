(** * The best model of a form, a curve or its twists over Q, in the terms of the statements *)

From SL2Red Require Export StatementFactors StatementCurveDiscriminants Families Discriminants Minimum Classes.
Local Open Scope Q_scope.

Definition action_on (R : form) : action := substitution (pred (length R)).

Definition level_ok (kind : family) (R : form) (E : evidence) : bool :=
  scaled_ok 1 (numerators R) R && models_ok (action_on R) (allowed kind) (numerators R) E.

(** G lies in the orbit of one of the lattices that are listed for R. *)
Definition listed (kind : family) (R : form) (E : evidence) (G : form) : Prop :=
  exists s c K, scaled 1 K G /\ is_listed (action_on R) (numerators R) E s K /\ admissible kind s c K.

(** Compares c^2 with s^2 |e|^n, where a change has the ratio r = s^2 e^n / c^2. *)
Lemma level_by_ratio (r : Q) (s c e : Z) n (P : Prop) : (0 < c)%Z -> (s * s * pow e n)%Z == r * (c * c)%Z ->
  (c * c <= s * s * pow (Z.abs e) n /\ (c * c = s * s * pow (Z.abs e) n -> P))%Z -> 1 <= Qabs r /\ (Qabs r == 1 -> P).
Proof.
  intros C Ratio [Least Level]; apply (Z.mul_pos_pos _ _ C) in C.
  assert (Absolute : (s * s * pow (Z.abs e) n)%Z == Qabs r * (c * c)%Z).
  { rewrite <- (Z.abs_eq (c * c)), <- (Z.abs_square s), <- !pow_of_nat, <- Z.abs_pow, <- !Z.abs_mul, pow_of_nat by lia.
    change (inject_Z (Z.abs ?x)) with (Qabs (inject_Z x)); now rewrite Ratio, Qabs_Qmult. }
  rewrite Zle_Qle, Absolute in Least; rewrite Zlt_Qlt in C; split.
  - apply (Qmult_le_r _ _ _ C); now rewrite Qmult_1_l.
  - intro One; apply Level, inject_Z_injective; now rewrite Absolute, One, Qmult_1_l.
Qed.

Theorem level_sound kind R E A G : level_ok kind R E = true -> is_model R A G -> allows kind A -> is_integral kind G ->
  let r := Qabs (ratio (pred (length R)) A) in 1 <= r /\ (r == 1 -> listed kind R E G).
Proof.
  intros [SR%scaled_ok_sound Ok]%andb_prop Model Allows Integral; unfold listed, action_on in *; set (n := pred _) in *.
  assert (LK : length (numerators R) = S n)
    by (unfold models_ok in Ok; rewrite !andb_true_iff, Nat.eqb_eq in Ok; apply Ok).
  assert (LR : length R = S n) by now rewrite <- (scaled_length _ _ _ SR).
  destruct (integral_admissible kind n A G Integral) as (Localises & K & SG & Admissible);
    [now rewrite (model_length _ _ _ Model) | easy|].
  destruct (cleared_change n 1 _ R 1 K G A LR eq_refl eq_refl SR SG Model)
    as (k & s & c & P & Move & Primitive & (S & C & Lowest & Regular) & Unit & Det & Scale).
  pose proof (cleared_ratio _ _ _ _ _ _ _ _ Det Scale) as Ratio; rewrite !Z.mul_1_r in Ratio.
  change (inject_Z 1) with 1 in Scale; rewrite !Qmult_1_l in Scale; specialize (Admissible k s c Unit C Lowest Scale).
  apply (level_by_ratio _ s c (mdet P) n _ C Ratio).
  destruct (models_sound (substitution n) _ _ _ K s c P (substitution_lawful n) Localises LK Move Admissible Primitive E
    Ok)
    as [Least Level]; trivial; split; [easy | eauto 7].
Qed.

(** ** The least discriminant *)

Definition minimal_for (kind : family) (F : form) : form -> Prop :=
  minimal discriminant (fun G => related kind F G /\ is_integral kind G).

Definition settles (kind : family) (F R : form) (E : evidence) : Prop :=
  minimal_for kind F R /\ forall G, minimal_for kind F G -> listed kind R E G.

Lemma power_above_one (r : Q) m : 1 <= r -> r <= r ^ Z.of_nat (S m).
Proof.
  intro R; induction m as [|m IH]; [apply Qle_refl|].
  rewrite Nat2Z.inj_succ; unfold Z.succ; rewrite Qpower_plus' by lia; change (r ^ 1) with r; nra.
Qed.

Lemma Qabs_power (r : Q) m : Qabs (r ^ Z.of_nat m) == Qabs r ^ Z.of_nat m.
Proof.
  induction m as [|m IH]; [easy|]; rewrite Nat2Z.inj_succ; unfold Z.succ.
  now rewrite !Qpower_plus', Qabs_Qmult, IH by lia.
Qed.

(** Where an invariant that is not 0 is multiplied by a power of r. *)
Lemma by_law (r d d' : Q) m (P : Prop) : ~ d == 0 -> d' == r ^ Z.of_nat (S m) * d ->
  1 <= Qabs r /\ (Qabs r == 1 -> P) ->
  Qabs d <= Qabs d' /\ (Qabs d' <= Qabs d -> P).
Proof.
  intros D -> [Least Level]; rewrite Qabs_Qmult, Qabs_power; pose proof (power_above_one _ m Least) as Power.
  assert (Positive : 0 < Qabs d) by (apply Qabs_case; lra).
  revert Power; generalize (Qabs r ^ Z.of_nat (S m)); intros; split; [|intro; apply Level]; nra.
Qed.

Definition best_ok (kind : family) (F : form) (A : change) (R : form) (f h : list Q) (d : Q) (E : evidence) : bool :=
  related_ok kind F A R && whole_ok kind f h R && negb (Qeq_bool d 0) && (3 <=? length R)%nat && level_ok kind R E.

Theorem best_sound kind F A R f h d E : discriminant R == d -> best_ok kind F A R f h d E = true -> settles kind F R E.
Proof.
  unfold best_ok; rewrite !andb_true_iff, negb_true_iff, Nat.leb_le.
  intros D [[[[Related%related_sound Whole%whole_sound] Smooth%Qeq_bool_neq] Degree] Ok]; rewrite <- D in Smooth.
  assert (Each : forall G, related kind F G /\ is_integral kind G ->
    Qabs (discriminant R) <= Qabs (discriminant G) /\
      (Qabs (discriminant G) <= Qabs (discriminant R) -> listed kind R E G)).
  { intros G [(B & Model & Allows)%(related_trans _ _ _ _ (related_sym _ _ _ Related))%related_iff Integral].
    pose proof (level_sound kind R E B G Ok Model Allows Integral) as Level.
    destruct (length R) as [|[|[|m]]] eqn:L; try (clear - Degree; lia).
    exact (by_law _ _ _ m _ Smooth (discriminant_law _ R B G L Model) Level). }
  split; [split; [easy | intros; now apply Each] | intros G [Model Least]; apply Each; auto].
Qed.

Theorem minimal_claim kind F R E f h d e : settles kind F R E -> discriminant F == d -> discriminant R == e ->
  whole_ok kind f h F && Qeq_bool (Qabs d) (Qabs e) = true -> minimal_for kind F F.
Proof.
  intros [M _] D D' [W%whole_sound Same%Qeq_bool_eq]%andb_prop.
  apply (minimal_itself _ _ _ (related_sym kind) (related_trans kind) F R M W); now rewrite D, D'.
Qed.

Lemma curve_discriminant_sound g F d e : discriminant F == d -> Qeq_bool (d / 2 ^ (4 * g + 4)) e = true ->
  curve_discriminant g F == e.
Proof. unfold curve_discriminant; intros ->; apply Qeq_bool_eq. Qed.

Lemma smooth_sound F d : discriminant F == d -> negb (Qeq_bool d 0) = true -> smooth F.
Proof. unfold smooth; now intros -> E%negb_true_iff%Qeq_bool_neq. Qed.

Lemma not_integral F : negb (integral_ok F) = true -> ~ integral F.
Proof. intros E I%integral_iff; now rewrite I in E. Qed.

(** ** The least size and the least height *)

Definition costs_ok (by_ : measure) (R : form) (m : Q) (E : evidence) : bool :=
  forallb (fun '((_, outer, tree) as lattice) =>
    check by_ (model_of (action_on R) (numerators R) lattice) (least_cost by_ 1 m) outer tree) (lattices_of E).

Lemma listed_cost by_ kind R m E G : costs_ok by_ R m E = true -> listed kind R E G -> m <= measured by_ G.
Proof.
  unfold costs_ok; rewrite forallb_forall;
    intros Ok (s & c & K & SG & (Sign & [[L outer] tree] & B & Cover%Ok & Unit & ->) & _).
  apply (least_cost_sound by_ 1 _ G m eq_refl SG); rewrite cost_multiple; in_integers;
    rewrite Z.square_spec, Sign, Z.mul_1_l.
  apply (check_sound_GL2 _ _ _ _ _ Cover); in_integers; now rewrite Z.square_spec, <- Z.abs_square, Unit.
Qed.

Theorem least_sound by_ m kind F R E : settles kind F R E -> costs_ok by_ R m E = true ->
  forall G, minimal_for kind F G -> m <= measured by_ G.
Proof. intros [_ Listed] Ok G M; apply (listed_cost by_ kind R m E); auto. Qed.

(** ** Forms whose discriminant is 0 *)

Lemma factor_ratio F A : invariant_factor F A == Qabs (ratio (pred (length F)) A).
Proof.
  destruct A as [s a b c d]; unfold ratio; cbn [invariant_factor scale_of det_of].
  now rewrite Qabs_Qmult, Qabs_power, Nat.sub_1_r, (Qabs_pos (s * s)) by nra.
Qed.

Theorem factor_sound by_ m F A R E : model_ok F A R && level_ok OfForms R E && costs_ok by_ R m E = true ->
  forall B G, is_model F B G -> integral G ->
    invariant_factor F A <= invariant_factor F B /\
      (invariant_factor F B == invariant_factor F A -> m <= measured by_ G).
Proof.
  intros [[Own%model_sound Ok]%andb_prop Costs]%andb_prop B G Model Integral; rewrite !factor_ratio.
  pose proof (level_sound OfForms R E _ G Ok (model_compose _ _ _ _ _ (model_inverse _ _ _ Own) Model) I Integral)
    as Level.
  rewrite (model_length _ _ _ Own) in Level; set (n := pred (length F)) in *.
  assert (Unit : ~ scale_of A == 0 /\ ~ det_of A == 0) by (destruct A; split; apply Own); destruct Unit as [S D].
  destruct (by_law (ratio n (compose (inverse_change A) B)) (ratio n A) (ratio n B) 0 (listed OfForms R E G))
    as [Least Same]; [| | exact Level|].
  - repeat apply nonzero_product; trivial; now apply Qpower_not_0.
  - change (?x ^ Z.of_nat 1) with x; unfold ratio; rewrite det_compose, det_inverse, Qmult_power, Qinv_power by easy.
    apply (Qpower_not_0 _ (Z.of_nat n)) in D; revert D; generalize (det_of A ^ Z.of_nat n), (det_of B ^ Z.of_nat n).
    destruct A, B; cbn [scale_of compose inverse_change] in *; intros; now field.
  - split; [easy | intro Equal; apply (listed_cost by_ OfForms R m E G Costs), Same; rewrite Equal; apply Qle_refl].
Qed.

(** ** Classes that their best models tell apart *)

Definition apart_by_discriminant kind :=
  apart_by_invariant (related kind) (is_integral kind) discriminant (related_sym kind) (related_trans kind).
Definition apart_by_size kind :=
  apart_by_cost (related kind) (is_integral kind) discriminant (related_sym kind) (related_trans kind) size.
