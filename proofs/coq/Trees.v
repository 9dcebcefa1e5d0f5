(** * The lattices at one prime p that are as good as Z^2

    A lattice of index p^k and a division by p^e change the discriminant by a power of p^(nk - 2e).
    If 2e >= nk, the first step towards the lattice already lets one divide by p^(n/2). So a walk
    that takes only such steps meets every such lattice. *)

From SL2Red Require Export Derivatives Divisors Roots.
Local Open Scope Z_scope.

(** ** Multiple roots *)

(** The partial derivatives of order k. *)
Fixpoint partials (k : nat) (F : list Z) : list (list Z) :=
  match k with O => [F] | S k => match partials k F with [] => [] | P :: rest => dx P :: map dy (P :: rest) end end.

(** Takes infinity to a. *)
Definition towards (a : Z) : mat Z := Mat a (-1) 1 0.

(** Modulo p, a is a root of F of multiplicity m or more. *)
Definition has_root (p : Z) (m : nat) (F : list Z) (a : Z) : Prop :=
  forall j, (j < m)%nat -> (p | coef (act F (towards a)) j).

Lemma has_root_derivatives p m F a : has_root p (S m) F a -> has_root p m (dx F) a /\ has_root p m (dy F) a.
Proof.
  intro Root; enough (Both : forall j, (j < m)%nat ->
    (p | coef (act (dx F) (towards a)) j) /\ (p | coef (act (dy F) (towards a)) j)) by (split; intros j J;
      now apply Both).
  intros j J; destruct (chain_rule F a (-1) 1 0 j) as [X Y]; fold (towards a) in
    X, Y; rewrite coef_dx in X; rewrite coef_dy in Y.
  destruct (Root j) as [u U], (Root (S j)) as [v V]; try lia; rewrite U in X; rewrite V in Y; in_integers.
  assert (First : (p | coef (act (dx F) (towards a)) j)) by (exists (- number (S j) * v); lia); split; [easy|].
  destruct First as [w W]; rewrite W in X; exists (number (length (act F (towards a)) - S j) * u - a * w); lia.
Qed.

Lemma partials_vanish p k F a : has_root p (S k) F a ->
  forall f, In f (map (@rev Z) (partials k F)) -> (p | polynomial f a).
Proof.
  assert (All : forall m, has_root p (k + m) F a -> forall P, In P (partials k F) -> has_root p m P a).
  { induction k as [|k IH]; intros m Root P; [now intros [<-|[]]|]; rewrite Nat.add_succ_comm in Root.
    specialize (IH _ Root); cbn [partials]; destruct (partials k F) as [|first rest]; [easy|].
    intros [<-|(Q & <- & I)%in_map_iff]; apply has_root_derivatives, IH; auto with datatypes. }
  rewrite <- Nat.add_1_r; intros Root f (P & <- & I)%in_map_iff; specialize (All _ Root P I O Nat.lt_0_1).
  unfold towards in All; rewrite coef_first, eval_act in All; rewrite polynomial_eval, eval_rev; in_integers.
  now rewrite Z.mul_1_r, Z.add_0_r in All.
Qed.

(** ** Steps *)

Definition step (index a : Z) : mat Z := Mat index a 0 1.

Lemma divides_step c F index a : 0 < c ->
  divides c (act F (step index a)) <-> forall j, (c | pow index j * coef (act F (towards a)) j).
Proof.
  intro C; assert (Coefficients : forall j,
    coef (act (act F (towards a)) (diagonal 1 index)) j = pow index j * coef (act F (towards a)) j).
  { generalize (act F (towards a)); intros G j; destruct (Nat.lt_ge_cases j (length G)).
    - rewrite (coef_diagonal _ _ _ (length G - S j)), (power_integers 1), (power_integers index), pow_one by lia;
        in_integers; ring.
    - unfold coef; now rewrite !nth_overflow, Z.mul_0_r by now rewrite ?length_act. }
  setoid_rewrite <- Coefficients; fold (divides c (act (act F (towards a)) (diagonal 1 index))).
  split; [intros D%(divides_act _ _ (Mat 0 (-1) 1 0) C) | intros D%(divides_act _ _ (Mat 0 1 (-1) 0) C)];
    rewrite !act_mul in *; refine (eq_ind _ (fun M => divides c (act F M)) D _ _); unfold step, towards; entries;
      f_equal; ring.
Qed.

Lemma pow_pow x i j : pow (pow x i) j = pow x (j * i).
Proof. induction j as [|j IH]; cbn [pow Nat.mul]; now rewrite ?pow_add, ?IH. Qed.

Lemma divide_powers p e i e' i' x : 0 < p -> (e' <= i' \/ e' + i <= e + i')%nat ->
  (pow p e | pow p i * x) -> (pow p e' | pow p i' * x).
Proof.
  intros P [(k & -> & _)%Nat.le_exists_sub|(k & E & _)%Nat.le_exists_sub] [y D];
    [exists (pow p k * x); rewrite pow_add; ring|].
  exists (y * pow p k); apply (Z.mul_reg_l _ _ (pow p i)); [pose proof (pow_pos p i P); lia|].
  apply (f_equal (pow p)) in E; rewrite !pow_add in E; rewrite Z.mul_shuffle3, D; ring_simplify.
  transitivity (y * (pow p e * pow p i')); [|rewrite E]; ring.
Qed.

Lemma step_has_root p m F a : 0 < p -> divides (pow p m) (act F (step p a)) -> has_root p m F a.
Proof.
  intros P D j J; rewrite divides_step in D by now apply pow_pos.
  pose proof (divide_powers p m j 1 0 _ P ltac:(lia) (D j)) as E; cbn [pow] in E; now rewrite Z.mul_1_r, Z.mul_1_l in E.
Qed.

(** Half the degree, rounded up. *)
Definition half_of (n : nat) : nat := Nat.div2 (S n).

Lemma half_of_spec n : (n <= 2 * half_of n <= S n)%nat.
Proof. pose proof (Nat.div2_odd (S n)); unfold half_of; destruct (Nat.odd _); cbn [Nat.b2n] in *; lia. Qed.

(** Convexity along the tree. *)
Theorem first_step p n k e F a : 0 < p -> (n * S k <= 2 * e)%nat ->
  divides (pow p e) (act F (step (pow p (S k)) a)) -> divides (pow p (half_of n)) (act F (step p (a mod p))).
Proof.
  intros P Good D; pose proof (pow_pos p (half_of n) P) as C.
  replace (step p _) with (mul (step p a) (step 1 (- (a / p))))
    by (rewrite Z.mod_eq by lia; unfold step; entries; f_equal; ring).
  rewrite <- act_mul; apply (divides_act _ _ _ C); rewrite divides_step in * by now apply pow_pos.
  intro j; specialize (D j); rewrite pow_pow in D; revert D; apply (divide_powers _ _ _ _ _ _ P).
  pose proof (half_of_spec n) as Half; destruct (Nat.le_gt_cases (half_of n) j) as [|Low]; [now left | right].
  clear - Good Half Low; assert (2 * j * k <= n * k)%nat by (apply Nat.mul_le_mono_r; lia); lia.
Qed.

Lemma act_reverse (F : list Z) : act F (Mat 0 1 1 0) = rev F.
Proof. exact (act_swap F). Qed.

(** The lattices of index p^k that do not lie in p Z^2. *)
Definition cyclic (p : Z) (k : nat) (L : mat Z) : Prop :=
  exists a, 0 <= a < pow p k /\ (L = step (pow p k) a \/ k <> O /\ a mod p = 0 /\
    L = mul (Mat 0 1 1 0) (step (pow p k) a)).

Lemma cyclic_index p k L : cyclic p k L -> Z.abs (mdet L) = pow p k.
Proof. intros (a & A & [->|(_ & _ & ->)]); unfold step; entries; lia. Qed.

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
    exists (mul (Mat 0 1 1 0) (step (pow p k) t)), (Mat u v a b); split; [|unfold step; entries; f_equal; ring].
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
  Variables (p : Z) (n : nat) (allowed : nat -> list Z -> bool).
  Let half := half_of n.

  (** No lattice lowers the discriminant at p, and those that keep it are in the list. *)
  Definition settled (F : list Z) (ties : list (mat Z)) : Prop :=
    forall k L e H, cyclic p k L -> act F L = multiple (pow p e) H -> allowed e H = true ->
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
    | (S k, G) => common_roots p (map (@rev Z) (partials k G))
    | _ => None
    end.

  (** The pair (k, a) stands for the lattice of [step (p^k) a]. In odd degree no single step is level. *)
  Definition branch (next : nat -> list Z -> option (list (nat * Z))) (e : nat) (G : list Z) (a : Z) :=
    let G := act G (step p a) in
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

  (** The direction of infinity is that of 0 for the reversed form. *)
  Definition level_lattices (F : list Z) : option (list (mat Z)) :=
    let fuel := Z.to_nat (2 * Z.log2 (cost Size F) + 64) in
    let lattice '(k, a) := step (pow p k) a in
    match walk fuel O F, branch (walk fuel) O (rev F) 0 with
    | Some these, Some those => Some (map lattice these ++ map (fun x => mul (Mat 0 1 1 0) (lattice x)) those)
    | _, _ => None
    end.

  Hypothesis Prime : prime p.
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

  Lemma directions_sound G all a : 0 <= a < p -> divides (pow p half) (act G (step p a)) -> directions G = Some all ->
    In a all.
  Proof.
    unfold directions; intros A D; destruct (_ <=? _); [intros [= <-]; apply in_range; lia|].
    destruct (if divides_ok p G then _ else _) as [[|k] G'] eqn:E; [discriminate|].
    apply (common_roots_sound p a Prime A), partials_vanish, (step_has_root _ _ _ _ P).
    destruct (divides_ok p G) eqn:Content; injection E as E <-; [|now rewrite <- E].
    apply (divides_iff _ _ P), (multiple_quotient _ _ P) in Content; rewrite Content, act_multiple in D.
    replace half with (S (S k)) in D by lia; intro j; specialize (D j); rewrite coef_multiple in D.
    apply (Z.mul_divide_cancel_l _ _ p); [lia | exact D].
  Qed.

  (** What a walk from G, which is F.M / p^e0, must find among the lattices [step (p^k) a]. *)
  Let finds e0 G (ties : list (nat * Z)) k a := forall e H, 0 <= a < pow p k ->
    act G (step (pow p k) a) = multiple (pow p e) H -> allowed (e + e0) H = true ->
    (n * k <= 2 * e)%nat -> (n * k = 2 * e)%nat /\ In (k, a) ties.

  Lemma branch_sound next e0 G ties k a : (forall e G ties k a, next e G = Some ties -> finds e G ties k a) ->
    branch next e0 G (a mod p) = Some ties -> finds e0 G ties (S k) a.
  Proof.
    unfold branch; intros Next Found e H A E Allowed Good; pose proof (pow_pos p half P) as C.
    assert (D : divides (pow p half) (act G (step p (a mod p))))
      by (apply (first_step p n k e _ _ P Good); rewrite E; apply divides_multiple).
    rewrite (proj2 (divides_iff _ _ C) D) in Found; cbn [negb] in Found.
    destruct (Nat.eqb_spec (2 * half) n) as [Even|]; [|discriminate].
    destruct (next _ _) as [below|] eqn:Below; [injection Found as <- | discriminate].
    pose proof (Z.div_mod a p ltac:(clear - P; lia)) as Digits.
    destruct (Next _ _ _ k (a / p) Below (e - half)%nat H) as [Level Listed].
    - split; [apply Z.div_pos | apply Z.div_lt_upper_bound]; easy.
    - apply (multiple_cancel _ _ _ C); rewrite <- act_multiple, <- (multiple_quotient _ _ C D), act_mul,
        multiple_multiple, <- pow_add.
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
    destruct (gather _ _) as [below|] eqn:Below; [intros [= <-] e H A E Allowed Good | discriminate];
      destruct k as [|k].
    - assert (a = 0) as -> by (cbn [pow] in A; lia); change (step _ 0) with (diagonal (one : Z) one) in E.
      rewrite act_identity in E; subst G; destruct e as [|e];
        [|now rewrite (nothing_lower_sound _ _ _ _ Lower) in Allowed].
      cbn [pow Nat.add] in *; rewrite multiple_one, Allowed; split; [lia | now left].
    - destruct (gather_sound _ (a mod p) _ _ Below) as (these & Branch & Among).
      { apply (directions_sound G); [now apply Z.mod_pos_bound | | easy].
        apply (first_step p n k e _ _ P Good); rewrite E; apply divides_multiple. }
      destruct (branch_sound _ _ _ _ k a IH Branch e H A E Allowed Good); auto using in_or_app.
  Qed.

  Theorem level_lattices_sound F ties : level_lattices F = Some ties -> settled F ties.
  Proof.
    unfold level_lattices; set (fuel := Z.to_nat _); clearbody fuel.
    destruct (walk _ _ _) as [these|] eqn:These; [destruct (branch _ _ _ _) as [those|] eqn:Those|]; try discriminate.
    intros [= <-] k L e H (a & A & [->|(K & Zero & ->)]) E Allowed Good; rewrite <- (Nat.add_0_r e) in Allowed.
    - destruct (walk_sound _ _ _ _ k a These e H A E Allowed Good) as [Level Listed].
      split; [easy | apply in_or_app; left; apply in_map_iff; now exists (k, a)].
    - rewrite <- act_mul, act_reverse in E; rewrite <- Zero in Those; destruct k as [|k]; [easy|].
      destruct (branch_sound _ _ _ _ k a (walk_sound fuel) Those e H A E Allowed Good) as [Level Listed].
      split; [easy | apply in_or_app; right; apply in_map_iff; now exists (S k, a)].
  Qed.

  (** Where F has no root of multiplicity n/2 or more, there is no step to take. *)
  Theorem settled_without_roots F : (forall a, ~ has_root p half F a) -> ~ has_root p half (rev F) 0 ->
    settled F [step 1 0].
  Proof.
    intros Finite Infinite k L e H (a & A & Shape) E _ Good.
    assert (D : divides (pow p e) (act F L)) by (rewrite E; apply divides_multiple).
    destruct k as [|k], Shape as [->|(K & Zero & ->)]; try easy.
    - assert (a = 0) as -> by (cbn [pow] in A; lia); destruct e as [|e]; [split; [lia | now left]|].
      destruct (Finite 0); intros j _; apply (divides_act _ _ _ P); intro i.
      change (step _ 0) with (diagonal (one : Z) one) in D; rewrite act_identity in D.
      apply (Z.divide_trans _ _ _ (Z.divide_factor_l _ _) (D i)).
    - destruct (Finite (a mod p)); now apply (step_has_root _ _ _ _ P), (first_step p n k e).
    - destruct Infinite; rewrite <- act_mul, act_reverse in D; rewrite <- Zero.
      now apply (step_has_root _ _ _ _ P), (first_step p n k e).
  Qed.
End Walk.
