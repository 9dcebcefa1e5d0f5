(** * The lattices at one prime p that are about as good as Z^2

    A lattice of index p^k and a division by p^e change the discriminant, or the resultant, by a power of
    p^(nk - 2e). If nk <= 2e + b, the first step towards the lattice already lets one divide by p^((n - b)/2).
    So a walk that takes only such steps meets every such lattice. *)

From SL2Red Require Export Actions Roots.
Local Open Scope Z_scope.

(** Half the degree, rounded up. *)
Definition half_of (n : nat) : nat := Nat.div2 (S n).

Lemma half_of_spec n : (n <= 2 * half_of n <= S n)%nat.
Proof. pose proof (Nat.div2_odd (S n)); unfold half_of; destruct (Nat.odd _); cbn [Nat.b2n] in *; lia. Qed.

(** Convexity along the tree. *)
Theorem first_step A p k e b F a : lawful A -> length F = width A -> 0 < p -> (grade A * S k <= 2 * e + b)%nat ->
  divides (pow p e) (move A F (step (pow p (S k)) a)) ->
    divides (pow p (half_of (grade A - b))) (move A F (step p (a mod p))).
Proof.
  set (n := grade A); intros Laws L P Good D; pose proof (pow_pos p (half_of (n - b)) P) as C.
  assert (Weighted : forall q j, coef (move A F (step q a)) j = pow q (exponent A j) * coef (move A F (step 1 a)) j).
  { intros; rewrite <- (move_diagonal A Laws), (move_mul A Laws) by auto using move_length.
    unfold step; entries; do 3 f_equal; ring. }
  replace (step p _) with (mul (step p a) (step 1 (- (a / p))))
    by (rewrite Z.mod_eq by lia; unfold step; entries; f_equal; ring).
  rewrite <- (move_mul A Laws) by easy; apply divides_move; auto using move_length.
  intro i; specialize (D i); rewrite Weighted in D |- *; rewrite pow_pow in D; revert D.
  generalize (exponent A i); intro j; apply (divide_powers _ _ _ _ _ _ P).
  pose proof (half_of_spec (n - b)) as Half; destruct (Nat.le_gt_cases (half_of (n - b)) j) as [|Low];
    [now left | right].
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
  Variables (A : action) (p : Z).
  Let n := grade A.

  (** Holds the direction of every step that lets one divide by p^h. *)
  Definition directions (h : nat) (G : list Z) : option (list Z) :=
    match h, p <=? Z.of_nat n + 16 with S k, false => common_roots p (tests A k G) | _, _ => Some (range 0 (p - 1)) end.

  (** The pair (k, a) stands for the lattice of [step (p^k) a]. *)
  Definition branch (next : nat -> list Z -> option (list (nat * Z))) (b : nat) (G : list Z) (a : Z) :=
    let h := half_of (n - b) in let G := move A G (step p a) in
    if divides_ok (pow p h) G
    then option_map (map (fun '(k, c) => (S k, a + p * c))) (next (b + 2 * h - n)%nat (quotient (pow p h) G))
    else Some [].

  Fixpoint walk (fuel b : nat) (G : list Z) : option (list (nat * Z)) :=
    match fuel with
    | O => None
    | S fuel =>
        if divides_ok p G then walk fuel (2 + b) (quotient p G) else
        match directions (half_of (n - b)) G with
        | Some all => option_map (cons (O, 0)) (gather (branch (walk fuel) b G) all)
        | None => None
        end
    end.

  (** Each lattice with its k. The direction of infinity is that of 0 for x and y exchanged. *)
  Definition vertices (b : nat) (F : list Z) : option (list (nat * mat Z)) :=
    let fuel := (4 * b + Z.to_nat (4 * Z.log2 (cost Size F) + 64))%nat in
    match walk fuel b F, branch (walk fuel) b (move A F swap) 0 with
    | Some these, Some those => Some (map (fun '(k, a) => (k, step (pow p k) a)) these ++
                                      map (fun '(k, a) => (k, mul swap (step (pow p k) a))) those)
    | _, _ => None
    end.

  Hypotheses (Laws : lawful A) (Prime : prime p).
  Let P := prime_pos p Prime.

  Lemma divided_move h e G M : length G = width A -> divides (pow p h) G -> divides (pow p e) (move A G M) ->
    divides (pow p (e - h)) (move A (quotient (pow p h) G) M).
  Proof.
    intros L Content%(multiple_quotient _ _ (pow_pos p h P)) D j; specialize (D j).
    rewrite Content, (move_multiple A Laws), coef_multiple in D by now rewrite length_quotient.
    apply (divide_powers p e h (e - h) 0 _ P) in D; [now rewrite Z.mul_1_l in D | lia].
  Qed.

  Let finds b G (ties : list (nat * Z)) k a := length G = width A -> forall e, 0 <= a < pow p k ->
    divides (pow p e) (move A G (step (pow p k) a)) -> (n * k <= 2 * e + b)%nat -> In (k, a) ties.

  Lemma branch_sound next b G ties k a : (forall b G ties k a, next b G = Some ties -> finds b G ties k a) ->
    branch next b G (a mod p) = Some ties -> finds b G ties (S k) a.
  Proof.
    unfold branch; intros Next Found L e Residue E Good; pose proof (first_step A p k e b G a Laws L P Good E) as D.
    fold n in D; pose proof (half_of_spec (n - b)) as Half; set (h := half_of _) in *.
    rewrite (proj2 (divides_iff _ _ (pow_pos p h P)) D) in Found.
    destruct (next _ _) as [below|] eqn:Below; [injection Found as <- | discriminate].
    pose proof (Z.div_mod a p ltac:(clear - P; lia)) as Digits.
    apply in_map_iff; exists (k, a / p); split; [now rewrite Z.add_comm, <- Digits|].
    apply (Next _ _ _ _ _ Below) with (e := (e - h)%nat); [| | |clear - Good Half; lia].
    - rewrite length_quotient; now apply move_length.
    - split; [apply Z.div_pos | apply Z.div_lt_upper_bound]; easy.
    - apply divided_move; [now apply move_length | easy | rewrite (move_mul A Laws) by easy].
      replace (mul _ _) with (step (pow p (S k)) a); [easy|]; unfold step; entries; cbn [pow]; f_equal; clear - Digits;
        lia.
  Qed.

  Lemma walk_sound fuel : forall b G ties k a, walk fuel b G = Some ties -> finds b G ties k a.
  Proof.
    induction fuel as [|fuel IH]; intros b G ties k a; [discriminate|]; cbn [walk].
    destruct (divides_ok p G) eqn:Content.
    { intros Found L e Residue E Good; apply (IH _ _ _ _ _ Found) with (e := (e - 1)%nat); rewrite ?length_quotient;
        trivial;
        [|clear - Good; lia].
      rewrite <- (Z.mul_1_r p) at 2; apply (divided_move 1); trivial; cbn [pow]; rewrite Z.mul_1_r;
        now apply divides_iff. }
    destruct (directions _ G) as [all|] eqn:Directions; [|discriminate].
    destruct (gather _ _) as [below|] eqn:Below; [intros [= <-] L e Residue E Good | discriminate].
    destruct k as [|k]; [left; f_equal; cbn [pow] in Residue; lia | right].
    destruct (gather_sound _ (a mod p) _ _ Below) as (these & Branch & Among);
      [|exact (Among _ (branch_sound _ _ _ _ k a IH Branch L e Residue E Good))].
    pose proof (first_step A p k e b G a Laws L P Good E) as D; pose proof (Z.mod_pos_bound a p P) as Range;
      fold n in D.
    unfold directions in Directions; destruct (half_of (n - b)); [|destruct (p <=? Z.of_nat n + 16)];
      try (injection Directions as <-; apply in_range; clear - Range; lia).
    exact (common_roots_sound p _ Prime Range _ _ (tests_vanish A Laws _ _ _ _ L P D) Directions).
  Qed.

  Theorem vertices_sound b F found k L e : length F = width A -> vertices b F = Some found -> cyclic p k L ->
    divides (pow p e) (move A F L) -> (n * k <= 2 * e + b)%nat -> In (k, L) found.
  Proof.
    unfold vertices; intro Length; generalize (4 * b + Z.to_nat (4 * Z.log2 (cost Size F) + 64))%nat; intro fuel.
    destruct (walk _ _ _) as [these|] eqn:These; [destruct (branch _ _ _ _) as [those|] eqn:Those|]; try discriminate.
    intros [= <-] (a & Residue & [->|(K & Zero & ->)]) E Good; apply in_or_app; [left | right];
      apply in_map_iff; exists (k, a); (split; [easy|]).
    - exact (walk_sound _ _ _ _ k a These Length e Residue E Good).
    - rewrite <- (move_mul A Laws) in E by easy; rewrite <- Zero in Those; destruct k as [|k]; [easy|].
      exact (branch_sound _ _ _ _ k a (walk_sound fuel) Those (move_length A Laws _ _ Length) e Residue E Good).
  Qed.
End Walk.

(** ** The lattices of least level *)

Section Level.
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

  Definition at_vertex (F : list Z) '((k, L) : nat * mat Z) : option (list (mat Z)) :=
    let e := half_of (n * k) in let G := move A F L in let H := quotient (pow p e) G in
    if negb (divides_ok (pow p e) G) then Some [] else if negb (nothing_lower 8 e H) then None else
    if negb (allowed e H) then Some [] else if (n * k =? 2 * e)%nat then Some [L] else None.

  Definition level_lattices (F : list Z) : option (list (mat Z)) :=
    match vertices A p 0 F with Some found => gather (at_vertex F) found | None => None end.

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

  Theorem level_lattices_sound F ties : length F = width A -> level_lattices F = Some ties -> settled F ties.
  Proof.
    unfold level_lattices; intro Length; destruct (vertices _ _ _ _) as [found|] eqn:Found; [|discriminate].
    intros Ties k L e H Cyclic E Allowed Good; destruct (gather_sound _ (k, L) _ _ Ties) as (these & Here & Among).
    { apply (vertices_sound A p Laws Prime 0 F found k L e); trivial;
        [rewrite E; apply divides_multiple | fold n; lia]. }
    cbn [at_vertex] in Here; pose proof (half_of_spec (n * k)) as Half; set (h := half_of (n * k)) in *; clearbody h.
    assert (exists j, e = j + h)%nat as [j ->] by (exists (e - h)%nat; lia); pose proof (pow_pos p h P) as C.
    rewrite E, pow_add, Z.mul_comm, <- multiple_multiple, (proj2 (divides_iff _ _ C) (divides_multiple _ _)),
      <- (multiple_cancel _ _ _ C (multiple_quotient _ _ C (divides_multiple _ (multiple (pow p j) H)))) in Here.
    destruct (nothing_lower _ _ _) eqn:Lower; [|discriminate].
    destruct j; [|now rewrite (nothing_lower_sound _ _ _ _ Lower) in Allowed]; cbn [pow Nat.add] in *.
    rewrite multiple_one, Allowed in Here; destruct (Nat.eqb_spec (n * k) (2 * h));
      [injection Here as <- | discriminate].
    auto with datatypes.
  Qed.

  Theorem settled_without_steps F : length F = width A -> ~ divides p F ->
    (forall a, ~ divides (pow p half) (move A F (step p a))) ->
    ~ divides (pow p half) (move A (move A F swap) (step p 0)) -> settled F [step 1 0].
  Proof.
    intros Length Primitive Finite Infinite k L e H (a & Residue & Shape) E _ Good.
    assert (D : divides (pow p e) (move A F L)) by (rewrite E; apply divides_multiple).
    pose proof (fun F L => first_step A p (pred k) e 0 F a Laws L P) as Step; rewrite Nat.sub_0_r, Nat.add_0_r in Step.
    destruct k as [|k], Shape as [->|(K & Zero & ->)]; try easy.
    - assert (a = 0) as -> by (cbn [pow] in Residue; lia); destruct e as [|e]; [split; [lia | now left]|].
      destruct Primitive; intro j; change (step _ 0) with (step 1 0) in D; rewrite move_identity in D by easy.
      apply (Z.divide_trans _ _ _ (Z.divide_factor_l _ _) (D j)).
    - destruct (Finite (a mod p)); apply (Step F); trivial.
    - destruct Infinite; rewrite <- (move_mul A Laws) in D by easy; rewrite <- Zero.
      apply Step; auto using move_length.
  Qed.
End Level.
