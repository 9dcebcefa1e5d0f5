(** * A reduced definite form is the only one of its orbit, is the least, and shows the least values *)

From SL2Red Require Export StatementWords StatementQuadratic Words Rational.
Local Open Scope Q_scope.

Lemma value_quadratic a b c (x y : Z) : value [a; b; c] x y == a * (x * x) + b * (x * y) + c * (y * y).
Proof.
  cbn [value length]; rewrite !pow_of_nat; cbn [pow]; rewrite !Z.mul_1_r, inject_Z_mult;
    change (inject_Z 1) with 1; ring.
Qed.

Lemma square_cases (x : Z) : 0 <= x * x /\ (x <> 0%Z -> 1 <= x * x).
Proof. rewrite <- inject_Z_mult, <- (Zle_Qle 0), <- (Zle_Qle 1); nia. Qed.

(** F = (a - |b|) x^2 + |b| (x^2 +- xy + y^2) + (c - |b|) y^2, and the middle factor is at least 1. *)
Lemma reduced_values a b c (x y : Z) : gauss_reduced [a; b; c] -> x <> 0%Z \/ y <> 0%Z ->
  let v := value [a; b; c] x y in
  a <= v /\ (y <> 0%Z -> c <= v) /\ (x <> 0%Z -> y <> 0%Z -> a - Qabs b + c <= v).
Proof.
  intros (B & C & _) Nonzero v.
  assert (Middle : forall y : Z, x <> 0%Z \/ y <> 0%Z -> 1 <= x * x + x * y + y * y).
  { clear; intros y H; rewrite <- !inject_Z_mult, <- !inject_Z_plus, <- (Zle_Qle 1).
    pose proof (Z.square_nonneg (x + y)); destruct H; nia. }
  assert (Plus := Middle y Nonzero); assert (Minus := Middle (- y)%Z ltac:(clear - Nonzero; lia)).
  rewrite inject_Z_opp in Minus.
  assert (Bound : (a - Qabs b) * (x * x) + Qabs b + (c - Qabs b) * (y * y) <= v).
  { subst v; rewrite value_quadratic; clear - Plus Minus; apply Qabs_case; intro; nra. }
  assert (Small : 0 <= Qabs b <= a) by (clear - B; apply Qabs_case; lra).
  destruct (square_cases x) as [X0 X1], (square_cases y) as [Y0 Y1]; clearbody v; clear Middle Plus Minus B.
  set (X := x * x) in *; set (Y := y * y) in *; set (e := Qabs b) in *; clearbody X Y e; repeat split.
  - destruct Nonzero as [H|H]; [specialize (X1 H) | specialize (Y1 H)]; nra.
  - intros H; specialize (Y1 H); nra.
  - intros H H'; specialize (X1 H); specialize (Y1 H'); nra.
Qed.

Lemma transforms_quadratic a b c (p q r s : Z) G : transforms [a; b; c] (Matrix p q r s) G ->
  exists a' b' c', G = [a'; b'; c'] /\ a' == value [a; b; c] p r /\ c' == value [a; b; c] q s /\
                   b' == 2 * a * p * q + b * (p * s + q * r) + 2 * c * r * s.
Proof.
  intros [L V]; destruct G as [|a' [|b' [|c' [|]]]]; try discriminate; exists a', b', c'; split; [easy|].
  generalize (V 1 0)%Z, (V 0 1)%Z, (V 1 1)%Z; rewrite !Z.mul_1_r, !Z.mul_0_r, !Z.add_0_r, !Z.add_0_l.
  rewrite !value_quadratic, !inject_Z_plus; change (inject_Z 0) with 0; change (inject_Z 1) with 1; lra.
Qed.

Lemma unit_determinant (p q r s : Z) : in_SL2 (Matrix p q r s) -> p * s - q * r == 1.
Proof.
  intro D; unfold Qminus; rewrite <- !inject_Z_mult, <- inject_Z_opp, <- inject_Z_plus;
    now apply (inject_Z_injective _ 1).
Qed.

Lemma transforms_discriminant a b c M G :
  in_SL2 M -> transforms [a; b; c] M G -> quadratic_discriminant G == quadratic_discriminant [a; b; c].
Proof.
  destruct M as [p q r s]; intros D%unit_determinant (a' & b' & c' & -> & A & C & B)%transforms_quadratic.
  transitivity (quadratic_discriminant [a; b; c] * ((p * s - q * r) * (p * s - q * r))); [|rewrite D; ring].
  cbn [quadratic_discriminant]; rewrite A, B, C, !value_quadratic; ring.
Qed.

(** Two forms in the orbit of F are in each other's orbit. *)
Lemma transforms_between F A R M G : in_SL2 A -> transforms F A R -> in_SL2 M -> transforms F M G ->
  exists B, lift M = mul (lift A) (lift B) /\ in_SL2 B /\ transforms R B G.
Proof.
  intros DA TR DM TG; unfold in_SL2 in *; rewrite <- det_lift in DA, DM.
  destruct (divide_left (lift A) (lift M) DA) as ([p q r s] & E & D); exists (Matrix p q r s).
  split; [easy | split; [now rewrite <- DM|]]; destruct A, M, TR as [LR VR], TG as [LG VG]; injection E as -> -> -> ->.
  split; [now rewrite LR|]; intros; rewrite VG, VR.
  match goal with |- value _ ?x ?y == value _ ?x' ?y' => now replace x with x' by ring; replace y with y' by ring end.
Qed.

Theorem reduced_least R M G : gauss_reduced R -> in_SL2 M -> transforms R M G ->
  size R <= size G /\ height R <= height G.
Proof.
  destruct R as [|a [|b [|c [|]]]]; try easy; intros R D T; pose proof (transforms_discriminant _ _ _ _ _ D T) as Disc.
  destruct M as [p q r s]; apply transforms_quadratic in T as (a' & b' & c' & -> & A & C & _); red in D; cbn [det] in D.
  destruct (reduced_values a b c p r R ltac:(clear - D; nia)) as (A1 & A2 & _).
  destruct (reduced_values a b c q s R ltac:(clear - D; nia)) as (C1 & C2 & _).
  assert (Outer : a <= a' /\ c <= c' \/ a <= c' /\ c <= a').
  { rewrite A, C; assert (s <> 0 \/ r <> 0)%Z as [|] by (clear - D; nia); auto. }
  destruct R as (B & AC & _); cbn [quadratic_discriminant size height] in *; clear - Outer Disc B AC; split.
  - assert (a * c <= a' * c' /\ a * a + c * c <= a' * a' + c' * c') by (clear Disc; destruct Outer; split; nra); lra.
  - apply (Qle_trans _ c).
    + repeat apply Q.max_lub; try apply Qabs_case; lra.
    + rewrite !Q.max_le_iff; pose proof (Qle_Qabs a'); pose proof (Qle_Qabs c'); lra.
Qed.

Theorem reduced_unique R M G : gauss_reduced R -> in_SL2 M -> transforms R M G -> gauss_reduced G -> same_form G R.
Proof.
  destruct R as [|a [|b [|c [|]]]]; try easy; intros R D T R';
    pose proof (transforms_discriminant _ _ _ _ _ D T) as Disc.
  destruct M as [p q r s]; pose proof (proj2 T s (- r)%Z) as Back; red in D; cbn [det] in D.
  replace (p * s + q * - r)%Z with 1%Z in Back by (clear - D; lia);
    replace (r * s + s * - r)%Z with 0%Z in Back by ring.
  apply transforms_quadratic in T as (a' & b' & c' & -> & A & _ & B); cbn [quadratic_discriminant] in Disc.
  assert (Same : a' == a /\ b' == b).
  { destruct (Z.eq_dec r 0) as [->|Hr].
    - (* A translation, which moves b by a multiple of 2a. *)
      assert (Unit : p * p == 1 /\ p * s == 1).
      { rewrite <- !inject_Z_mult, !(inject_Z_injective _ 1); clear - D; destruct (Z.eq_mul_1 p s); subst; lia. }
      assert (Steps : p * q <= -1 \/ p * q == 0 \/ 1 <= p * q).
      { rewrite <- inject_Z_mult, <- (Zle_Qle _ (-1)), <- (Zle_Qle 1), (inject_Z_injective _ 0); clear; lia. }
      destruct Unit as [PP PS], R as [I _], R' as [I' _]; rewrite value_quadratic, PP in A;
        rewrite PS, <- (Qmult_assoc _ p) in B.
      change (inject_Z 0) with 0 in *; set (k := p * q) in *; clearbody k; clear - A B I I' Steps.
      assert (a' == a /\ b' == b + 2 * a * k) as [E F] by lra; clear A B; split; [easy|]; destruct Steps as [|[|]]; nra.
    - (* Otherwise a' >= c and a >= c', so all four are equal. *)
      destruct (reduced_values a b c p r R (or_intror Hr)) as (_ & Above & _); specialize (Above Hr).
      assert (Hr' : (- r <> 0)%Z) by (clear - Hr; lia).
      destruct (reduced_values a' b' c' s (- r) R' (or_intror Hr')) as (_ & Below & _); specialize (Below Hr').
      rewrite <- A in Above; rewrite Back, value_quadratic in Below;
        change (inject_Z 0) with 0 in *; change (inject_Z 1) with 1 in *.
      destruct R as (_ & AC & Sign), R' as (_ & AC' & Sign'); clear - Above Below AC AC' Sign Sign' Disc.
      assert (c == a /\ a' == a /\ c' == a) as (E1 & E2 & E3) by lra; split; [easy|].
      assert (0 <= b /\ 0 <= b') as Signs by lra; rewrite E1, E2, E3 in Disc; clear - Signs Disc; nra. }
  destruct Same as [E F], R as [I _]; repeat constructor; trivial; rewrite E, F in Disc; clear - I Disc; nra.
Qed.

(** ** Both signs *)

Definition signed (flip : bool) (F : form) : form := if flip then negative F else F.

Lemma value_negative F x y : value (negative F) x y == - value F x y.
Proof. unfold negative; induction F as [|a F IH]; cbn [map value]; rewrite ?IH, ?map_length; ring. Qed.

Lemma transforms_signed flip F M G : transforms F M G -> transforms (signed flip F) M (signed flip G).
Proof.
  destruct flip, M; trivial; intros [L V]; split; cbn [signed]; [unfold negative; now rewrite !map_length|].
  intros; now rewrite !value_negative, V.
Qed.

Lemma measures_signed flip F : size (signed flip F) == size F /\ height (signed flip F) == height F.
Proof.
  destruct flip; [|easy]; cbn [signed]; unfold negative; induction F as [|a F [S H]]; [easy|]; cbn [map size height].
  rewrite S, H, Qabs_opp; split; [ring | easy].
Qed.

Lemma same_form_signed flip F : forall G, same_form (signed flip F) (signed flip G) -> same_form F G.
Proof.
  destruct flip; [|easy]; induction F as [|a F IH]; intros [|b G] H; inversion H; constructor; [lra | now apply IH].
Qed.

Definition reduced_ok (F : form) : bool :=
  match F with
  | [a; b; c] => negb (Qle_bool b (- a)) && Qle_bool b a && Qle_bool a c && (negb (Qeq_bool a c) || Qle_bool 0 b)
  | _ => false
  end.

Lemma reduced_sound F : reduced_ok F = true -> gauss_reduced F.
Proof.
  destruct F as [|a [|b [|c [|]]]]; try easy; cbn [reduced_ok gauss_reduced].
  rewrite !andb_true_iff, orb_true_iff, !negb_true_iff, <- !not_true_iff_false, !Qle_bool_iff, Qeq_bool_iff; lra.
Qed.

Section Reduction.
  Variables (flip : bool) (F R : form) (A : matrix).
  Hypotheses (DA : in_SL2 A) (TR : transforms F A R) (Reduced : gauss_reduced (signed flip R)).

  Theorem gauss_sound M G : in_SL2 M -> transforms F M G ->
    size R <= size G /\ height R <= height G /\ (gauss_reduced (signed flip G) -> same_form G R).
  Proof.
    intros DM TG; destruct (transforms_between F A R M G DA TR DM TG) as (B & _ & DB & T%(transforms_signed flip)).
    destruct (measures_signed flip R) as [<- <-], (measures_signed flip G) as [<- <-].
    apply and_assoc; split;
      [now apply (reduced_least _ B) | intro; now apply (same_form_signed flip), (reduced_unique _ B)].
  Qed.

  Let f '(x, y) := Qabs (value F x y).

  (** The coordinates of a vector in the basis of A's columns. *)
  Let coordinates '((x, y) : Z * Z) := let '(Matrix p q r s) := A in (s * x - q * y, p * y - r * x)%Z.

  Lemma coordinates_value u : value (signed flip R) (fst (coordinates u)) (snd (coordinates u)) <= f u.
  Proof.
    destruct u as [x y], A as [p q r s]; cbn [coordinates fst snd f]; rewrite (proj2 (transforms_signed flip _ _ _ TR)).
    replace (p * _ + _)%Z with (det (Matrix p q r s) * x)%Z by (cbn [det]; ring).
    replace (r * _ + _)%Z with (det (Matrix p q r s) * y)%Z by (cbn [det]; ring).
    rewrite DA, !Z.mul_1_l; destruct flip; cbn [signed]; [rewrite value_negative, <- Qabs_opp|]; apply Qle_Qabs.
  Qed.

  Lemma coordinates_independent u v : independent u v -> independent (coordinates u) (coordinates v).
  Proof.
    destruct u as [x y], v as [x' y'], A as [p q r s]; cbn [coordinates independent]; intros H E; apply H, Zminus_eq.
    rewrite <- (Z.mul_1_l (_ - _)), <- DA; cbn [det]; clear - E; lia.
  Qed.

  Definition independent_ok '((x, y) : Z * Z) '((x', y') : Z * Z) : bool := negb (x * y' =? y * x')%Z.

  Definition vectors_ok (u1 u2 u3 : Z * Z) : bool :=
    match signed flip R with
    | [a; b; c] => independent_ok u1 u2 && independent_ok u1 u3 && independent_ok u2 u3
                   && Qeq_bool (f u1) a && Qeq_bool (f u2) c && Qeq_bool (f u3) (a - Qabs b + c)
    | _ => false
    end.

  Theorem vectors_sound u1 u2 u3 : vectors_ok u1 u2 u3 = true -> least_vectors F u1 u2 u3.
  Proof.
    assert (Ok : forall u v, independent_ok u v = true -> independent u v).
    { intros [] [] H%negb_true_iff; now apply Z.eqb_neq. }
    pose proof coordinates_value as Value; pose proof coordinates_independent as Free.
    cbv beta delta [vectors_ok least_vectors]; fold f; cbv zeta.
    destruct (signed flip R) as [|a [|b [|c [|]]]]; try easy.
    rewrite !andb_true_iff, !Qeq_bool_iff; intros [[[[[I1 I2] I3] E1] E2] E3]; do 3 (split; [now apply Ok|]).
    assert (Bounds : forall u, let (x, y) := coordinates u in
      (x <> 0%Z \/ y <> 0%Z -> f u1 <= f u) /\ (y <> 0%Z -> f u2 <= f u) /\ (x <> 0%Z -> y <> 0%Z -> f u3 <= f u)).
    { intro u; specialize (Value u); destruct (coordinates u) as [x y]; rewrite E1, E2, E3.
      repeat split; intros; refine (Qle_trans _ _ _ _ Value); apply (reduced_values a b c x y Reduced); auto. }
    clearbody f coordinates; clear - Bounds Free; repeat split.
    - intros u H; assert (exists v, independent u v) as [v I%Free].
      { destruct u as [x y]; exists (- y, x)%Z; cbn [independent]; contradict H; clear - H; f_equal; nia. }
      specialize (Bounds u); destruct (coordinates u), (coordinates v); apply Bounds; clear - I;
        cbn [independent] in I; nia.
    - intros u v I%Free; generalize (Bounds u), (Bounds v);
        destruct (coordinates u) as [x y], (coordinates v) as [x' y'].
      intros (_ & U & _) (_ & V & _);
        assert (y <> 0 \/ y' <> 0)%Z as [|] by (clear - I; cbn [independent] in I; nia); auto.
    - intros u v w I%Free J%Free K%Free; generalize (Bounds u), (Bounds v), (Bounds w).
      destruct (coordinates u) as [x y], (coordinates v) as [x' y'], (coordinates w) as [x'' y'']; clear - I J K.
      assert (Axes : forall x y x' y', independent (x, y) (x', y') -> (x <> 0 \/ x' <> 0)%Z /\ (y <> 0 \/ y' <> 0)%Z)
        by (clear; cbn [independent]; nia).
      apply Axes in I, J, K; clear Axes; intros (_ & _ & U) (_ & _ & V) (_ & _ & W).
      destruct I as [[|] [|]], J as [[|] [|]], K as [[|] [|]]; auto.
  Qed.
End Reduction.

Ltac by_gauss flip :=
  intros; lazymatch goal with |- in_SL2 ?A /\ transforms ?F ?A ?R /\ _ =>
    let D := fresh in let T := fresh in let Reduced := fresh in
    assert (D : in_SL2 A) by exact_fact;
    assert (T : transforms F A R) by exact_fact;
    assert (Reduced : gauss_reduced (signed flip R)) by (refine (reduced_sound _ _); by_computation);
    exact_facts;
    refine (conj _ (conj Reduced (conj _ (gauss_sound flip F R A D T Reduced))));
    [by_product | refine (vectors_sound flip F R A D T Reduced _ _ _ _); by_computation]
  end.
