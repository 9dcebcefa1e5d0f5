(** * The least size and height over an order, in the terms of StatementOrders.v *)

From Coq Require Export Lqa Qround.
From SL2Red Require Export StatementOrders Orders Checker.
Local Open Scope Q_scope.

Section OverOrder.
  Variable D : Z.
  Let t := (D mod 2)%Z.
  Let e := ((D - D mod 2) / 4)%Z.
  Let s := (2 ^ (Z.log2 (- D) / 2))%Z.
  Let ring := quadratic_order t e.
  Let boxes := rectangles t e s.
  Local Existing Instances ring boxes.

  Definition order_ok : bool := ((0 <? s) && (s * s <=? - (t * t + 4 * e)))%Z.
  Hypothesis Valid : order_ok = true.

  Local Instance laws : Laws (Z * Z).
  Proof. apply andb_prop in Valid as [A%Z.ltb_lt B%Z.leb_le]; apply order_laws; clearbody s t e; nia. Qed.

  Local Instance box_laws : BoxLaws (Z * Z).
  Proof. apply andb_prop in Valid as [A%Z.ltb_lt B%Z.leb_le]; now apply rectangles_laws. Qed.

  Add Ring laws : (@ring_laws _ ring laws).

  (** z = k a. *)
  Definition cleared (k : Z) (z : Z * Z) (a : Imaginary.number) : Prop := fst z == k * fst a /\ snd z == k * snd a.

  (** Writes all in rational coordinates. *)
  Ltac coordinates :=
    repeat match goal with x : Z * Z |- _ => destruct x | x : Imaginary.element |- _ => destruct x
                         | x : Imaginary.number |- _ => destruct x end;
    unfold cleared, Imaginary.equal, Imaginary.embed;
    cbn [ring quadratic_order zero one radd rmul inj norm pair_norm Imaginary.add Imaginary.mul Imaginary.norm fst
      snd]; fold e t;
    rewrite ?Z.square_spec; unfold Z.sub; repeat rewrite ?inject_Z_plus, ?inject_Z_mult, ?inject_Z_opp;
    change (inject_Z 0) with 0; change (inject_Z 1) with 1.

  Lemma cleared_embed z : cleared 1 z (Imaginary.embed z).
  Proof. coordinates; split; ring. Qed.

  Lemma cleared_add k z z' a a' : cleared k z a -> cleared k z' a' -> cleared k (z + z')%r (Imaginary.add a a').
  Proof. coordinates; intros [-> ->] [-> ->]; split; ring. Qed.

  Lemma cleared_mul k z z' a a' : cleared 1 z a -> cleared k z' a' -> cleared k (z * z')%r (Imaginary.mul D a a').
  Proof. coordinates; intros [-> ->] [-> ->]; split; ring. Qed.

  Lemma cleared_norm k z a : cleared k z a -> norm z == k * k * Imaginary.norm D a.
  Proof. coordinates; intros [-> ->]; ring. Qed.

  Lemma cleared_scale k l z a : cleared k z a -> cleared (l * k) (inj l * z)%r a.
  Proof. coordinates; intros [-> ->]; split; ring. Qed.

  Lemma cleared_equal k z z' a a' : (0 < k)%Z -> cleared k z a -> cleared k z' a' -> (Imaginary.equal a a' <-> z = z').
  Proof.
    rewrite Zlt_Qlt; coordinates; intros K [A B] [A' B']; split.
    - intros [X Y]; f_equal; apply inject_Z_injective; now rewrite ?A, ?B, ?A', ?B', ?X, ?Y.
    - intros [= <- <-]; split; apply (Qmult_inj_l _ _ k); lra.
  Qed.

  Lemma cleared_length k K F : Forall2 (cleared k) K F -> length K = length F.
  Proof. induction 1; cbn [length]; auto. Qed.

  Lemma cleared_value k K F x y x' y' : Forall2 (cleared k) K F -> cleared 1 x x' -> cleared 1 y y' ->
    cleared k (eval K x y) (Imaginary.value D F x' y').
  Proof.
    intros All X Y; induction All as [|z a K F Head Rest IH]; cbn [eval Imaginary.value].
    { clear X Y; coordinates; split; ring. }
    apply cleared_add; [rewrite (cleared_length _ _ _ Rest) | now apply cleared_mul].
    induction (length F) as [|n IHn]; cbn [power]; [now replace (z * one)%r with z by ring|].
    replace (z * _)%r with (x * (z * power x n))%r by ring; now apply cleared_mul.
  Qed.

  Lemma cleared_multiple k l K F : Forall2 (cleared k) K F -> Forall2 (cleared (l * k)) (multiple (inj l) K) F.
  Proof. induction 1; constructor; auto using cleared_scale. Qed.

  Lemma cleared_exists F : exists k K, (0 < k)%Z /\ Forall2 (cleared k) K F.
  Proof.
    induction F as [|[[a p] [b q]] F (k & K & Positive & All)]; [now exists 1%Z, []|].
    exists (Zpos (p * q) * k)%Z, ((a * Zpos q * k, b * Zpos p * k)%Z :: multiple (inj (Zpos (p * q))) K).
    split; [now apply Z.mul_pos_pos | constructor; [|now apply cleared_multiple]].
    split; unfold Qeq; cbn [fst snd Qnum Qden Qmult inject_Z]; rewrite !Pos2Z.inj_mul; ring.
  Qed.

  Definition lift_order '(Imaginary.Matrix a b c d) : mat (Z * Z) := Mat a b c d.

  Lemma in_SL2_order M : Imaginary.in_SL2 D M <-> mdet (lift_order M) = one.
  Proof.
    destruct M as [a b c d]; cbn [Imaginary.in_SL2 lift_order mdet].
    assert (One : cleared 1 one (1, 0)) by easy.
    rewrite (cleared_equal 1 (a * d)%r (one + b * c)%r) by auto using Z.lt_0_1, cleared_add, cleared_mul, cleared_embed.
    change Imaginary.element with (Z * Z)%type in *; split; [intros -> | intros <-]; ring.
  Qed.

  (** With k F and l G integral, G = F.M says that k (l G) = l (k F).M. *)
  Lemma transforms_order k l K J F M G : (0 < k)%Z -> (0 < l)%Z -> Forall2 (cleared k) K F -> Forall2 (cleared l) J G ->
    Imaginary.transforms D F M G <-> multiple (inj k) J = multiple (inj l) (act K (lift_order M)).
  Proof.
    intros Hk Hl KF JG; destruct M as [a b c d]; cbn [Imaginary.transforms lift_order].
    rewrite <- (cleared_length _ _ _ KF), <- (cleared_length _ _ _ JG), <- act_multiple.
    apply (cleared_multiple _ l) in KF; apply (cleared_multiple _ k) in JG; rewrite Z.mul_comm in JG.
    assert (Values := fun x y => cleared_equal _ _ _ _ _ (Z.mul_pos_pos _ _ Hl Hk)
      (cleared_value _ _ _ _ _ _ _ JG (cleared_embed x) (cleared_embed y))
      (cleared_value _ _ _ _ _ _ _ KF
         (cleared_add _ _ _ _ _ (cleared_mul _ _ _ _ _ (cleared_embed a) (cleared_embed x))
                                (cleared_mul _ _ _ _ _ (cleared_embed b) (cleared_embed y)))
         (cleared_add _ _ _ _ _ (cleared_mul _ _ _ _ _ (cleared_embed c) (cleared_embed x))
                                (cleared_mul _ _ _ _ _ (cleared_embed d) (cleared_embed y))))).
    split.
    - intros [L E]; apply eval_unique; [now rewrite length_act, !length_multiple|].
      intros; rewrite eval_act; apply Values, E.
    - intro E; split; [|intros; apply Values; rewrite E; apply eval_act].
      apply (f_equal (@length _)) in E; now rewrite length_act, !length_multiple in E.
  Qed.

  Definition order_cost (by_ : measure) : list Imaginary.number -> Q :=
    match by_ with Size => Imaginary.size D | Height => Imaginary.height_squared D end.

  Lemma cleared_cost by_ k K F : Forall2 (cleared k) K F -> cost by_ K <= k * k * order_cost by_ F.
  Proof.
    assert (Sign : 0 <= k * k) by nra.
    induction 1 as [|z a K F Head%cleared_norm _ IH]; destruct by_;
      cbn [cost join order_cost Imaginary.size Imaginary.height_squared] in *; try (change (inject_Z 0) with 0; lra).
    - rewrite inject_Z_plus; lra.
    - pose proof (Q.le_max_l (Imaginary.norm D a) (Imaginary.height_squared D F)).
      pose proof (Q.le_max_r (Imaginary.norm D a) (Imaginary.height_squared D F)); apply Z.max_case; nra.
  Qed.

  (** A guess at k F, for a common denominator k. *)
  Definition common_denominator (F : list Imaginary.number) : Z :=
    fold_right (fun '(a, b) k => Z.lcm (Zpos (Qden a)) (Z.lcm (Zpos (Qden b)) k)) 1%Z F.

  Definition with_numerators (F : list Imaginary.number) (test : Z -> list (Z * Z) -> bool) : bool :=
    let k := common_denominator F in
    let whole (a : Q) := Qeq_bool (Qfloor (k * a)) (k * a) in
    (0 <? k)%Z && forallb (fun '(a, b) => whole a && whole b) F
    && test k (map (fun '(a, b) => (Qfloor (k * a), Qfloor (k * b))) F).

  Lemma with_numerators_sound F test : with_numerators F test = true ->
    exists k K, (0 < k)%Z /\ Forall2 (cleared k) K F /\ test k K = true.
  Proof.
    unfold with_numerators; generalize (common_denominator F); intros k [[K%Z.ltb_lt Whole]%andb_prop Test]%andb_prop.
    do 2 eexists; split; [exact K | split; [clear Test | exact Test]].
    induction F as [|[a b] F IH]; constructor; apply andb_prop in Whole as [[A B]%andb_prop Rest]; auto.
    split; now apply Qeq_bool_eq.
  Qed.

  Definition order_transforms_ok F M G : bool :=
    (norm (mdet (lift_order M) - one) =? 0)%Z &&
    with_numerators F (fun k K => with_numerators G (fun l J =>
      let difference := add_multiple (inj (- k)) J (multiple (inj l) (act K (lift_order M))) in
      (length J =? length K)%nat && (cost Size difference =? 0)%Z)).

  Theorem order_transforms_sound F M G :
    order_transforms_ok F M G = true -> Imaginary.in_SL2 D M /\ Imaginary.transforms D F M G.
  Proof.
    intros [Det%Z.eqb_eq (k & K & Hk & KF & Rest)%with_numerators_sound]%andb_prop.
    apply with_numerators_sound in Rest as (l & J & Hl & JG & Ok).
    apply andb_prop in Ok as [L%Nat.eqb_eq Zero%Z.eqb_eq]; split; [now apply in_SL2_order, equal_by_norm|].
    apply (transforms_order _ _ _ _ _ _ _ Hk Hl KF JG), (nth_ext _ _ zero zero);
      [now rewrite !length_multiple, length_act|].
    intros j _; symmetry; apply equal_by_norm, Z.le_antisymm;
      [rewrite <- Zero, <- (coef_le_cost _ _ j) | apply norm_nonneg].
    fold (coef (multiple (inj k) J) j); rewrite coef_add_multiple, (coef_multiple (inj k)), inj_opp.
    apply Z.eq_le_incl; f_equal; unfold coef; ring.
  Qed.

  (** No statement about all G with [transforms D F M G] is vacuous. *)
  Theorem order_transforms_exists F M : exists G, Imaginary.transforms D F M G.
  Proof.
    destruct (cleared_exists F) as (k & K & Hk & KF).
    exists (map (fun z : Z * Z => (fst z / k, snd z / k)) (act K (lift_order M))).
    apply (transforms_order k k K (act K (lift_order M))); trivial; rewrite Zlt_Qlt in Hk; change (0 < k) in Hk.
    induction (act K (lift_order M)); constructor; [|easy]; split; symmetry; apply Qmult_div_r; lra.
  Qed.

  Definition order_minimum_ok (by_ : measure) F (m : Q) start (outer : Z) (tree : cover) : bool :=
    with_numerators F (fun k K => orbit_ok by_ K (Qceiling (k * k * m)) (lift_order start) outer tree).

  Theorem order_minimum_sound by_ F m start outer tree : order_minimum_ok by_ F m start outer tree = true ->
    forall M G, Imaginary.in_SL2 D M -> Imaginary.transforms D F M G -> m <= order_cost by_ G.
  Proof.
    intros (k & K & Hk & KF & Ok)%with_numerators_sound M G Det%in_SL2_order T.
    destruct (cleared_exists G) as (l & J & Hl & JG); apply (transforms_order _ _ _ _ _ _ _ Hk Hl KF JG) in T.
    apply (f_equal (fun K => inject_Z (cost by_ K))) in T; rewrite !cost_multiple, !norm_inj, !inject_Z_mult in T.
    pose proof (orbit_sound _ _ _ _ _ _ Ok (lift_order M) ltac:(now rewrite Det, norm_one)) as Bound.
    rewrite Zle_Qle in Bound; apply (Qle_trans _ _ _ (Qle_ceiling _)) in Bound; apply (cleared_cost by_) in JG.
    apply Z.mul_pos_pos with (1 := Hk) in Hk as Kk; apply Z.mul_pos_pos with (1 := Hl) in Hl as Ll.
    rewrite Zlt_Qlt, inject_Z_mult in Kk, Ll; apply (Qmult_le_l _ _ _ Kk), (Qmult_le_l _ _ _ Ll).
    apply (Qmult_le_l _ _ _ Kk) in JG; apply (Qmult_le_l _ _ _ Ll) in Bound; rewrite T in JG; clear - JG Bound; lra.
  Qed.
End OverOrder.

Ltac by_order_cover by_ start outer tree :=
  intros; lazymatch goal with |- Imaginary.in_SL2 ?D ?A /\ Imaginary.transforms _ ?F _ ?G /\ _ =>
    let Valid := fresh in let Ok := fresh in
    assert (Valid : order_ok D = true) by by_computation;
    assert (Ok : order_transforms_ok D F A G = true) by by_computation;
    let Moved := constr:(order_transforms_sound D Valid F A G Ok) in
    refine (conj (proj1 Moved) (conj (proj2 Moved) _));
    repeat lazymatch goal with |- _ /\ _ => refine (conj (Qeq_bool_eq _ _ _) _); [by_computation|] end;
    lazymatch goal with
    | |- forall M G, _ -> _ -> ?m <= _ => refine (order_minimum_sound D Valid by_ F m start outer tree _)
    end; by_computation
  end.
