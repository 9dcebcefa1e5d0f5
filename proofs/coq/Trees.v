(** * The lattices at one prime p that are as good as Z^2

    A lattice of index p^k and a division by p^e change the discriminant, or the resultant, by a power of p^(nk - 2e).
    If 2e >= nk, the first step towards the lattice already lets one divide by p^(n/2). So a walk
    that takes only such steps meets every such lattice. *)

From SL2Red Require Export Actions Roots.
Local Open Scope Z_scope.

(** Half the degree, rounded up. *)
Definition half_of (n : nat) : nat := Nat.div2 (S n).

Lemma half_of_spec n : (n <= 2 * half_of n <= S n)%nat.
Proof. pose proof (Nat.div2_odd (S n)); unfold half_of; destruct (Nat.odd _); cbn [Nat.b2n] in *; lia. Qed.

(** Convexity along the tree. *)
Theorem first_step A p k e F a : lawful A -> length F = width A -> 0 < p -> (grade A * S k <= 2 * e)%nat ->
  divides (pow p e) (move A F (step (pow p (S k)) a)) -> divides (pow p (half_of (grade A))) (move A F (step p (a mod p))).
Proof.
  set (n := grade A); intros Laws L P Good D; pose proof (pow_pos p (half_of n) P) as C.
  assert (Weighted : forall q j, coef (move A F (step q a)) j = pow q (exponent A j) * coef (move A F (step 1 a)) j).
  { intros; rewrite <- (move_diagonal A Laws), (move_mul A Laws) by auto using move_length.
    unfold step; entries; do 3 f_equal; ring. }
  replace (step p _) with (mul (step p a) (step 1 (- (a / p))))
    by (rewrite Z.mod_eq by lia; unfold step; entries; f_equal; ring).
  rewrite <- (move_mul A Laws) by easy; apply divides_move; auto using move_length.
  intro i; specialize (D i); rewrite Weighted in D |- *; rewrite pow_pow in D; revert D.
  generalize (exponent A i); intro j; apply (divide_powers _ _ _ _ _ _ P).
  pose proof (half_of_spec n) as Half; destruct (Nat.le_gt_cases (half_of n) j) as [|Low]; [now left | right].
  clear - Good Half Low; assert (2 * j * k <= n * k)%nat by (apply Nat.mul_le_mono_r; lia); lia.
Qed.

Definition swap : mat Z := Mat 0 1 1 0.

(** The lattices of index p^k that do not lie in p Z^2. *)
Definition cyclic (p : Z) (k : nat) (L : mat Z) : Prop :=
  exists a, 0 <= a < pow p k /\ (L = step (pow p k) a \/ k <> O /\ a mod p = 0 /\
    L = mul swap (step (pow p k) a)).

Lemma cyclic_index p k L : cyclic p k L -> Z.abs (mdet L) = pow p k.
Proof. intros (a & A & [->|(_ & _ & ->)]); unfold step, swap; entries; lia. Qed.

Theorem cyclic_factor p k M : prime p -> content M = 1 -> (pow p k | mdet M) -> exists L B, cyclic p k L /\ M = mul L B.
Proof.
  intros Prime Primitive; pose proof (prime_pos p Prime) as P; pose proof (pow_pos p k P) as Index.
  assert (Slope : forall a b c d, ~ (p | c) -> (pow p k | a * d - b * c) ->
    exists t u v, 0 <= t < pow p k /\ a = u * pow p k + c * t /\ b = v * pow p k + d * t).
  { intros a b c d C [z D]; destruct (rel_prime_bezout _ _ (prime_power_coprime p c k Prime C)) as [x y E].
    revert Index D E; generalize (pow p k); intros N Index D E; pose proof (Z.mod_eq (a * y) N ltac:(lia)) as T.
    exists ((a * y) mod N), (a * x + c * (a * y / N)), (b * x - y * z + d * (a * y / N)); split;
      [now apply Z.mod_pos_bound|].
    rewrite T; apply (f_equal (Z.mul a)) in E as Ea; apply (f_equal (Z.mul b)) in E; apply (f_equal (Z.mul y)) in D.
    clear - Ea E D; lia. }
  assert (Row : forall a b c d, ~ ((p | c) /\ (p | d)) -> (pow p k | a * d - b * c) ->
    exists t u v, 0 <= t < pow p k /\ a = u * pow p k + c * t /\ b = v * pow p k + d * t).
  { intros a b c d Unit D; destruct (Zdivide_dec p c); [|now apply Slope].
    destruct (Slope b a d c) as (t & v & u & ?); [tauto | | exists t, u, v; tauto].
    apply Z.divide_opp_r in D; now replace (b * c - a * d) with (- (a * d - b * c)) by ring. }
  clear Slope; destruct M as [a b c d]; entries; intro D.
  destruct (Nat.eq_dec k O) as [->|K].
  { exists (step 1 0), (Mat a b c d); split; [exists 0; now split; [|left] | unfold step; entries; f_equal; ring]. }
  assert (~ ((p | c) /\ (p | d)) \/ (p | c) /\ (p | d)) as [Unit|[Pc Pd]]
    by (destruct (Zdivide_dec p c), (Zdivide_dec p d); tauto).
  - destruct (Row a b c d Unit D) as (t & u & v & T & -> & ->); exists (step (pow p k) t), (Mat u v c d).
    split; [exists t; auto | unfold step; entries; f_equal; ring].
  - assert (Unit : ~ ((p | a) /\ (p | b))) by (intro; apply (prime_not_unit p Prime); rewrite <- Primitive;
      apply divide_content; tauto).
    destruct (Row c d a b Unit) as (t & u & v & T & -> & ->).
    { apply Z.divide_opp_r in D; now replace (c * b - d * a) with (- (a * d - b * c)) by ring. }
    exists (mul swap (step (pow p k) t)), (Mat u v a b); split; [|unfold step, swap; entries; f_equal; ring].
    exists t; split; [easy | right; repeat split; trivial]; apply Zdivide_mod.
    assert (Power : (p | pow p k)) by (destruct k; [easy | apply Z.divide_factor_l]).
    apply Z.divide_add_cancel_r, (prime_mult _ Prime) in Pc, Pd; auto using Z.divide_mul_r; tauto.
Qed.

(** ** The walk *)

Definition gather {A B} (f : A -> option (list B)) : list A -> option (list B) :=
  fold_right (fun x rest => match f x, rest with Some these, Some those => Some (these ++ those)
    | _, _ => None end) (Some []).

Lemma gather_sound {A B} (f : A -> option (list B)) x l : forall all,
  gather f l = Some all -> In x l -> exists these, f x = Some these /\ incl these all.
Proof.
  induction l as [|y l IH]; [easy|]; cbn [gather fold_right]; fold (gather f l).
  destruct (f y) eqn:E, (gather f l); try discriminate; intros ? [= <-] [<-|(these & ? & ?)%(IH _ eq_refl)];
    eauto using incl_appl, incl_appr, incl_refl.
Qed.

Section Walk.
  (** [allowed e H] is false only if no model is p^(-e) times a form that is p^e H at p. *)
  Variables (A : action) (p : Z) (allowed : nat -> list Z -> bool).
  Let n := grade A.
  Let half := half_of n.

  (** No lattice lowers the discriminant at p, and those that keep it are in the list. *)
  Definition settled (F : list Z) (ties : list (mat Z)) : Prop :=
    forall k L e H, cyclic p k L -> move A F L = multiple (pow p e) H -> allowed e H = true ->
      (n * k <= 2 * e)%nat -> (n * k = 2 * e)%nat /\ In L ties.

  Fixpoint nothing_lower (fuel e : nat) (G : list Z) : bool :=
    if divides_ok p G then
      match fuel with
      | O => false
      | S fuel => let G := quotient p G in negb (allowed (S e) G) && nothing_lower fuel (S e) G
      end
    else true.

  (** Holds the direction of every step that lets one divide by p^half. *)
  Definition directions (G : list Z) : option (list Z) :=
    if p <=? Z.of_nat n + 16 then Some (range 0 (p - 1)) else
    match (if divides_ok p G then (pred half, quotient p G) else (half, G)) with
    | (S k, G) => common_roots p (tests A k G)
    | _ => None
    end.

  (** The pair (k, a) stands for the lattice of [step (p^k) a]. In odd degree no single step is level. *)
  Definition branch (next : nat -> list Z -> option (list (nat * Z))) (e : nat) (G : list Z) (a : Z) :=
    let G := move A G (step p a) in
    if negb (divides_ok (pow p half) G) then Some [] else
    if (2 * half =? n)%nat then option_map (map (fun '(k, b) =>
      (S k, a + p * b))) (next (half + e)%nat (quotient (pow p half) G))
    else None.

  Fixpoint walk (fuel e : nat) (G : list Z) : option (list (nat * Z)) :=
    match fuel, nothing_lower 8 e G, directions G with
    | S fuel, true, Some all => option_map (app (if allowed e G then [(O,
      0)] else [])) (gather (branch (walk fuel) e G) all)
    | _, _, _ => None
    end.

  (** The direction of infinity is that of 0 for x and y exchanged. *)
  Definition level_lattices (F : list Z) : option (list (mat Z)) :=
    let fuel := Z.to_nat (2 * Z.log2 (cost Size F) + 64) in
    let lattice '(k, a) := step (pow p k) a in
    match walk fuel O F, branch (walk fuel) O (move A F swap) 0 with
    | Some these, Some those => Some (map lattice these ++ map (fun x => mul swap (lattice x)) those)
    | _, _ => None
    end.

  Hypotheses (Laws : lawful A) (Prime : prime p).
  Let P := prime_pos p Prime.

  Lemma nothing_lower_sound H fuel : forall j e, nothing_lower fuel e (multiple (pow p (S j)) H) = true ->
    allowed (S j + e) H = false.
  Proof.
    induction fuel as [|fuel IH]; intros j e; cbn [pow nothing_lower];
      rewrite <- multiple_multiple, (proj2 (divides_iff _ _ P) (divides_multiple _ _)); [easy|].
    rewrite <- (multiple_cancel p _ _ P (multiple_quotient _ _ P (divides_multiple p (multiple (pow p j) H)))).
    intros [Here%negb_true_iff Lower]%andb_prop; destruct j; [cbn [pow] in Here; now rewrite multiple_one in Here|].
    rewrite Nat.add_succ_comm; now apply IH.
  Qed.

  Lemma directions_sound G all a : length G = width A -> 0 <= a < p -> divides (pow p half) (move A G (step p a)) ->
    directions G = Some all -> In a all.
  Proof.
    unfold directions; intros L Residue D; destruct (_ <=? _); [intros [= <-]; apply in_range; lia|].
    destruct (if divides_ok p G then _ else _) as [[|k] G'] eqn:E; [discriminate|].
    apply (common_roots_sound p a Prime Residue).
    destruct (divides_ok p G) eqn:Content; injection E as E <-; apply (tests_vanish A Laws);
      rewrite ?length_quotient; trivial; [|now rewrite <- E].
    apply (divides_iff _ _ P), (multiple_quotient _ _ P) in Content.
    rewrite Content, (move_multiple A Laws) in D by now rewrite length_quotient.
    replace half with (S (S k)) in D by lia; intro j; specialize (D j); rewrite coef_multiple in D.
    apply (Z.mul_divide_cancel_l _ _ p); [lia | exact D].
  Qed.

  (** What a walk from G, which is F.M / p^e0, must find among the lattices [step (p^k) a]. *)
  Let finds e0 G (ties : list (nat * Z)) k a := length G = width A -> forall e H, 0 <= a < pow p k ->
    move A G (step (pow p k) a) = multiple (pow p e) H -> allowed (e + e0) H = true ->
    (n * k <= 2 * e)%nat -> (n * k = 2 * e)%nat /\ In (k, a) ties.

  Lemma branch_sound next e0 G ties k a : (forall e G ties k a, next e G = Some ties -> finds e G ties k a) ->
    branch next e0 G (a mod p) = Some ties -> finds e0 G ties (S k) a.
  Proof.
    unfold branch; intros Next Found L e H Residue E Allowed Good; pose proof (pow_pos p half P) as C.
    assert (D : divides (pow p half) (move A G (step p (a mod p))))
      by (apply (first_step A p k e _ _ Laws L P Good); rewrite E; apply divides_multiple).
    rewrite (proj2 (divides_iff _ _ C) D) in Found; cbn [negb] in Found.
    destruct (Nat.eqb_spec (2 * half) n) as [Even|]; [|discriminate].
    destruct (next _ _) as [below|] eqn:Below; [injection Found as <- | discriminate].
    pose proof (Z.div_mod a p ltac:(clear - P; lia)) as Digits.
    assert (Length : length (quotient (pow p half) (move A G (step p (a mod p)))) = width A)
      by (rewrite length_quotient; now apply move_length).
    destruct (Next _ _ _ k (a / p) Below Length (e - half)%nat H) as [Level Listed].
    - split; [apply Z.div_pos | apply Z.div_lt_upper_bound]; easy.
    - apply (multiple_cancel _ _ _ C); rewrite <- (move_multiple A Laws), <- (multiple_quotient _ _ C D), (move_mul A Laws),
        multiple_multiple, <- pow_add by easy.
      replace (half + (e - half))%nat with e by (clear - Even Good; lia); rewrite <- E; f_equal.
      unfold step; entries; cbn [pow]; f_equal; clear - Digits; lia.
    - now replace (e - half + (half + e0))%nat with (e + e0)%nat by (clear - Even Good; lia).
    - clear - Even Good; lia.
    - split; [clear - Even Good Level; lia|]; apply in_map_iff; exists (k, a / p); split;
        [f_equal; clear - Digits; lia | easy].
  Qed.

  Lemma walk_sound fuel : forall e0 G ties k a, walk fuel e0 G = Some ties -> finds e0 G ties k a.
  Proof.
    induction fuel as [|fuel IH]; intros e0 G ties k a; [discriminate|]; cbn [walk].
    destruct (nothing_lower _ _ _) eqn:Lower, (directions G) as [all|] eqn:Directions; try discriminate.
    destruct (gather _ _) as [below|] eqn:Below; [intros [= <-] L e H Residue E Allowed Good | discriminate];
      destruct k as [|k].
    - assert (a = 0) as -> by (cbn [pow] in Residue; lia); change (step _ 0) with (step 1 0) in E.
      rewrite (move_identity A G Laws L) in E; subst G; destruct e as [|e];
        [|now rewrite (nothing_lower_sound _ _ _ _ Lower) in Allowed].
      cbn [pow Nat.add] in *; rewrite multiple_one, Allowed; split; [lia | now left].
    - destruct (gather_sound _ (a mod p) _ _ Below) as (these & Branch & Among).
      { apply (directions_sound G); [easy | now apply Z.mod_pos_bound | | easy].
        apply (first_step A p k e _ _ Laws L P Good); rewrite E; apply divides_multiple. }
      destruct (branch_sound _ _ _ _ k a IH Branch L e H Residue E Allowed Good); auto using in_or_app.
  Qed.

  Theorem level_lattices_sound F ties : length F = width A -> level_lattices F = Some ties -> settled F ties.
  Proof.
    unfold level_lattices; intro Length; set (fuel := Z.to_nat _); clearbody fuel.
    destruct (walk _ _ _) as [these|] eqn:These; [destruct (branch _ _ _ _) as [those|] eqn:Those|]; try discriminate.
    intros [= <-] k L e H (a & Residue & [->|(K & Zero & ->)]) E Allowed Good; rewrite <- (Nat.add_0_r e) in Allowed.
    - destruct (walk_sound _ _ _ _ k a These Length e H Residue E Allowed Good) as [Level Listed].
      split; [easy | apply in_or_app; left; apply in_map_iff; now exists (k, a)].
    - rewrite <- (move_mul A Laws) in E by easy; rewrite <- Zero in Those; destruct k as [|k]; [easy|].
      destruct (branch_sound _ _ _ _ k a (walk_sound fuel) Those (move_length A Laws _ _ Length) e H Residue E Allowed Good)
        as [Level Listed].
      split; [easy | apply in_or_app; right; apply in_map_iff; now exists (S k, a)].
  Qed.

  Theorem settled_without_steps F : length F = width A -> ~ divides p F ->
    (forall a, ~ divides (pow p half) (move A F (step p a))) ->
    ~ divides (pow p half) (move A (move A F swap) (step p 0)) -> settled F [step 1 0].
  Proof.
    intros Length Primitive Finite Infinite k L e H (a & Residue & Shape) E _ Good.
    assert (D : divides (pow p e) (move A F L)) by (rewrite E; apply divides_multiple).
    destruct k as [|k], Shape as [->|(K & Zero & ->)]; try easy.
    - assert (a = 0) as -> by (cbn [pow] in Residue; lia); destruct e as [|e]; [split; [lia | now left]|].
      destruct Primitive; intro j; change (step _ 0) with (step 1 0) in D; rewrite move_identity in D by easy.
      apply (Z.divide_trans _ _ _ (Z.divide_factor_l _ _) (D j)).
    - destruct (Finite (a mod p)); now apply (first_step A p k e).
    - destruct Infinite; rewrite <- (move_mul A Laws) in D by easy; rewrite <- Zero.
      apply (first_step A p k e); auto using move_length.
  Qed.
End Walk.
