(** * The smallest of all the integral models, whatever their discriminants

    A model (s/c) K.P has the level s^2 |det P|^n / c^2. From some level Y on, its Bombieri norm is too large.
    The primes lower a level by at most a factor X in all, so below Y none raises it by Y X or more. *)

From SL2Red Require Export BestModel Orbits RealOrbit.
Local Open Scope Z_scope.

Lemma power_divides p i j y : prime p -> exactly p j y -> (pow p i | y) -> (i <= j)%nat.
Proof.
  intros Prime (rest & -> & Rest) D; destruct (Nat.le_gt_cases i j) as [|More]; [easy | destruct Rest].
  apply (divide_powers p i j 1 0 _ (prime_pos p Prime)) in D; [|lia]; cbn [pow] in D;
    now rewrite Z.mul_1_r, Z.mul_1_l in D.
Qed.

Lemma exactly_divides p e y : exactly p e y -> (pow p e | y).
Proof. intros (rest & -> & _); apply Z.divide_factor_l. Qed.

Lemma divides_before n c K M : length K = S n -> 0 < c -> rel_prime c (pow (mdet M) n) -> divides c (act K M) ->
  divides c K.
Proof.
  intros L C Coprime D%(divides_act _ _ (adjugate M) C) j; specialize (D j).
  rewrite act_mul, mul_adjugate, (act_scalar n), coef_multiple in D by easy; exact (Gauss _ _ _ D Coprime).
Qed.

Lemma divides_content c K : divides c K -> (c | common_factor K).
Proof. intro D; apply divides_common_factor; intros a (j & _ & <-)%(In_nth _ _ 0); apply D. Qed.

(** The part of a primitive matrix at p. *)
Lemma local_part n p k e K M : prime p -> length K = S n -> content M = 1 -> exactly p k (Z.abs (mdet M)) ->
  divides (pow p e) (act K M) ->
  exists T B, cyclic p k T /\ M = mul T B /\ content B = 1 /\ ~ (p | mdet B) /\ divides (pow p e) (act K T).
Proof.
  intros Prime L Primitive Exact D; pose proof (prime_pos p Prime) as P; pose proof (pow_pos p k P) as Index.
  destruct (cyclic_factor p k M Prime Primitive) as (T & B & Cyclic & ->); [now apply Z.divide_abs_r, exactly_divides|].
  assert (Unit : ~ (p | mdet B)).
  { destruct Exact as (d & Det & Rest); rewrite det_mul in Det; in_integers;
      rewrite Z.abs_mul, (cyclic_index _ _ _ Cyclic) in Det.
    apply Z.mul_reg_l in Det as <-; [now rewrite <- Z.divide_abs_r | clear - Index; lia]. }
  exists T, B; repeat split; trivial.
  - apply Z.divide_1_r_nonneg; [destruct B; apply Z.gcd_nonneg|]; rewrite <- Primitive;
      generalize (Z.divide_refl (content B)).
    generalize (content B) at 1 3; destruct T, B; entries; intro; rewrite !divide_content; intros (? & ? & ? & ?).
    repeat split; auto using Z.divide_add_r, Z.divide_mul_l.
  - rewrite <- act_mul in D; revert D; apply (divides_before n); rewrite ?length_act;
      auto using pow_pos, prime_power_coprime, prime_not_power.
Qed.

(** ** The lattices, one prime after another *)

Section Lattices.
  Variables (n : nat) (top : Z) (budget : Z -> nat) (leaf : list Z -> Z -> bool).

  (** The primes of the index N have together raised the level by [top] or more. *)
  Definition too_high (K : list Z) (N : Z) : bool := let h :=
    Z.gcd (common_factor K) (pow N n) in top * (h * h) <=? pow N n.

  Lemma not_too_high c t K N M : length K = S n -> 0 < N -> 0 < t < top -> rel_prime N (mdet M) ->
    divides c (act K M) ->
    (pow N n | t * c * c) -> too_high K N = false.
  Proof.
    intros L Index Small Coprime D; apply (pow_pos _ n) in Index; unfold too_high; set (W := pow N n) in *.
    assert (Positive : forall y, 0 < Z.gcd y W)
      by (intro; apply Z.le_neq; split;
        [apply Z.gcd_nonneg | intros Zero%eq_sym%Z.gcd_eq_0_r; clear - Zero Index; lia]).
    set (h := Z.gcd _ W); assert (Part : (Z.gcd c W | h)).
    { apply Z.gcd_greatest, Z.gcd_divide_r; apply divides_content, (divides_before n _ _ M); trivial.
      - apply (rel_prime_div W), Z.gcd_divide_r; unfold W; rewrite <- !pow_of_nat; now apply rel_prime_Zpower;
          try apply Nat2Z.is_nonneg.
      - intro j; exact (Z.divide_trans _ _ _ (Z.gcd_divide_l _ _) (D j)). }
    assert (Replace : forall y, (W | y * c) -> (W | y * h)).
    { intros y Y; apply (Z.divide_trans _ (y * Z.gcd c W)); [|now apply Z.mul_divide_mono_l].
      destruct (Z.gcd_bezout c W _ eq_refl) as (u & v & <-); destruct Y as [k Y]; exists (u * k + y * v).
      apply (f_equal (Z.mul u)) in Y; clear - Y; lia. }
    intros Multiple%Replace; rewrite Z.mul_shuffle0 in Multiple; pose proof (Positive _ : 0 < h) as Sign.
    apply Replace, Z.divide_pos_le in Multiple; [apply Z.leb_gt; clear - Multiple Small Sign | clear - Small Sign]; nia.
  Qed.

  Fixpoint lattices_ok (primes K : list Z) (N : Z) : bool :=
    if too_high K N then true else
    match primes with
    | [] => leaf K N
    | p :: rest => match vertices (substitution n) p (budget p) K with
                   | Some found => forallb (fun '(k, T) => lattices_ok rest (act K T) (N * pow p k)) found
                   | None => false
                   end
    end.

  Theorem lattices_sound c t primes : Forall prime primes -> 0 < t < top -> forall K N M, length K = S n ->
    0 < N -> rel_prime N (mdet M) -> (pow (N * Z.abs (mdet M)) n | t * c * c) -> content M = 1 -> mdet M <> 0 ->
    divides c (act K M) -> (forall q, prime q -> (q | mdet M) -> In q primes) ->
    (forall p k, prime p -> (pow p k | mdet M) -> exists e, (pow p e | c) /\ (n * k <= 2 * e + budget p)%nat) ->
    lattices_ok primes K N = true ->
    exists K' B, leaf K' (N * Z.abs (mdet M)) = true /\ Z.abs (mdet B) = 1 /\ act K M = act K' B.
  Proof.
    intros Primes Small; induction Primes as [|p primes Prime _ IH];
      intros K N M L Index Coprime Level Primitive Regular D Listed Within; cbn [lattices_ok];
      rewrite (not_too_high c t K N M)
        by (trivial; refine (Z.divide_trans _ _ _ _ Level); rewrite pow_mul; apply Z.divide_factor_l).
    { assert (Z.abs (mdet M) = 1 \/ 1 < Z.abs (mdet M))
        as [Unit|(q & Q & Factor%(proj1 (Z.divide_abs_r _ _)))%prime_divisor] by lia;
        [exists K, M; now rewrite Unit, Z.mul_1_r | now destruct (Listed q)]. }
    destruct (vertices _ _ _ _) as [found|] eqn:Found; [rewrite forallb_forall; intro All | discriminate].
    destruct (exactly_exists p (Z.abs (mdet M)) Prime) as [k Exact]; [clear - Regular; lia|].
    destruct (Within p k Prime) as (e & Divisor & Good); [now apply Z.divide_abs_r, exactly_divides|].
    destruct (local_part n p k e K M Prime L Primitive Exact (fun j => Z.divide_trans _ _ _ Divisor (D j)))
      as (T & B & Cyclic & -> & Rest & Unit & Local).
    specialize (All _ (vertices_sound _ p (substitution_lawful n) Prime _ K found k T e L Found Cyclic Local Good)).
    rewrite det_mul, <- act_mul in *; in_integers;
      rewrite Z.abs_mul, (cyclic_index _ _ _ Cyclic), Z.mul_assoc in Level |- *.
    apply IH; rewrite ?length_act; auto using Z.divide_mul_r, Z.mul_pos_pos, pow_pos, prime_pos;
      [|clear - Regular; nia|].
    { apply rel_prime_sym, rel_prime_mult; [|now apply rel_prime_sym, prime_power_coprime].
      exact (rel_prime_div _ _ _ (rel_prime_sym _ _ Coprime) (Z.divide_factor_r _ _)). }
    intros q Q Factor; destruct (Listed q) as [<-|]; auto using Z.divide_mul_r; easy.
  Qed.
End Lattices.

(** ** The models of one lattice *)

Definition may_be_model (kind : family) (s g : Z) (K : list Z) : bool :=
  match kind with
  | OfForms => true
  | OfCurves _ => (Z.square (Z.sqrt (s * g)) =? s * g) && square_ok (multiple s K)
  | OfTwists _ => square_ok (multiple s K)
  end.

(** Each multiple of the lattice's primitive form that has a level below Y. *)
Definition multiples_ok (kind : family) (by_ : measure) (n : nat) (m Y : Z) (K : list Z) (N : Z) : bool :=
  let g := common_factor K in let H := quotient g K in
  (0 <? g) && divides_ok g K &&
  forallb (fun s => if may_be_model kind s g H || may_be_model kind (- s) g H
                    then both_ways (fun K => cost_search by_ K m (fun _ => false)) (multiple s H) else true)
    (range 1 (Z.sqrt (Y * (g * g) / pow N n))).

Lemma multiples_sound kind by_ n m Y K N B s c G : multiples_ok kind by_ n m Y K N = true -> Z.abs (mdet B) = 1 ->
  multiple c G = multiple s (act K B) -> divides c (act K B) -> admissible kind s c G ->
  (kind <> OfForms -> exists h, length G = S (h + h)) -> s <> 0 -> 0 < c -> 0 < N -> s * s * pow N n <= Y * (c * c) ->
    m <= cost by_ G.
Proof.
  unfold multiples_ok; set (g := common_factor K); rewrite !andb_true_iff, Z.ltb_lt, forallb_forall.
  intros [[Positive Content%(divides_iff _ _ Positive)%(multiple_quotient _ _ Positive)] All] Unit Model D Admissible
    Even S C Index Level.
  assert (exists I, forall F : list Z, act (act F B) I = F) as [I Inverse].
  { exists (mul (adjugate B) (diagonal (mdet B) (mdet B))); intro; rewrite act_mul, <- mul_assoc, mul_adjugate; entries.
    rewrite <- (act_identity F) at 2; unfold diagonal; in_integers; do 2 f_equal; clear - Unit; nia. }
  apply (divides_act _ _ I C) in D; rewrite Inverse in D.
  destruct (divides_content c K D) as [r R]; fold g in R.
  set (H := quotient g K) in *; clearbody H g; assert (Cofactor : 0 < r) by (clear - R Positive C; nia).
  assert (G = act (multiple (s * r) H) B) as ->.
  { apply (multiple_cancel _ _ _ C); rewrite Model, Content, !act_multiple, !multiple_multiple, R; f_equal; ring. }
  assert (May : may_be_model kind (s * r) g H = true).
  { assert (Square : kind <> OfForms -> square_mod_4 (act (multiple (s * r) H) B) -> square_ok (multiple (s * r) H)
      = true).
    { intros [h L]%Even Q%(square_act h _ I L); rewrite Inverse in Q; now apply square_ok_complete. }
    destruct kind; [easy | | now apply Square]; destruct Admissible as (Q & u & v & -> & ->); cbn [may_be_model].
    rewrite Square by easy; replace (_ * g) with (Z.abs (u * v * r) * Z.abs (u * v * r))
      by (rewrite Z.abs_square, R; ring).
    now rewrite Z.sqrt_square, Z.square_spec, Z.eqb_refl by apply Z.abs_nonneg. }
  assert (Range : In (Z.abs (s * r)) (range 1 (Z.sqrt (Y * (g * g) / pow N n)))).
  { pose proof (pow_pos N n Index) as Power; assert (Small : Z.abs (s * r) * Z.abs (s * r) <= Y * (g * g) / pow N n).
    { apply (Z.div_le_lower_bound _ _ _ Power); rewrite Z.abs_square, R.
      apply (Z.mul_le_mono_nonneg_r _ _ _ (Z.square_nonneg r)) in Level; clear - Level; lia. }
    apply in_range; split; [clear - S Cofactor; nia | apply Z.sqrt_le_square; trivial using Z.abs_nonneg].
    exact (Z.le_trans _ _ _ (Z.square_nonneg _) Small). }
  apply All in Range; replace (_ || _) with true in Range
    by (apply Z.abs_case; [now intros ? ? -> | now rewrite May | now rewrite Z.opp_involutive, May, orb_true_r]).
  replace (cost _ _) with (cost by_ (act (multiple (Z.abs (s * r)) H) B))
    by (rewrite !act_multiple, !cost_multiple; in_integers; now rewrite !Z.square_spec, Z.abs_square).
  revert Range Unit; apply (both_ways_sound _ (fun K => m <= cost by_ K)).
  intros F M Ok Det; now destruct (cost_search_sound _ _ _ _ M Ok Det).
Qed.

(** ** The primes *)

Fixpoint first_from (test : nat -> bool) (fuel k : nat) : nat :=
  match fuel with S fuel => if test k then k else first_from test fuel (S k) | O => k end.

Section Smallest.
  Variables (kind : family) (by_ : measure) (n : nat) (K : list Z) (m Y : Z) (E : evidence).
  Let A := substitution n.

  (** No lattice lowers the level by more than p^x. *)
  Definition drop_ok (p : Z) : nat -> bool :=
    match vertices A p 0 K with
    | Some found => fun x => forallb (fun '(k, T) =>
      negb (divides_ok (pow p (half_of (S (n * k + x)))) (act K T))) found
    | None => fun _ => false
    end.

  Definition drop (p : Z) : nat := first_from (drop_ok p) 4096 0.
  Definition drops : Z := fold_right (fun p X => pow p (drop p) * X) 1 (primes_of E).
  Definition budget (top p : Z) : nat := first_from (fun b => top <=? pow p (S b)) 4096 0.

  (** In even degree, a step that raises the level does so by p^2 or more. The largest primes go first. *)
  Definition in_play (top : Z) : list Z :=
    let top := if Nat.even n then Z.sqrt top else top in
    filter (Z.ltb top) (primes_of E) ++
    rev (filter (fun q => forallb (fun d => negb (q mod d =? 0)) (range 2 (Z.sqrt q))) (range 2 top)).

  Definition smallest_ok : bool :=
    let top := Y * drops in let primes := in_play top in let proved := proved_primes (proofs_of E) in
    negb (n =? 0)%nat && (0 <? Y) && forallb (fun p => known_prime proved p && drop_ok p (drop p)) (primes_of E) &&
    no_prime_missed A K (primes_of E) (multipliers_of E) &&
    forallb (fun p => known_prime proved p && (top <=? pow p (S (budget top p)))) primes &&
    real_orbit_ok n (kappa by_ n * m) Y K && lattices_ok n top (budget top) (multiples_ok kind by_ n m Y) primes K 1.

  Lemma in_play_complete top q : prime q -> In q (primes_of E) \/ (if Nat.even n then q * q else q) <= top ->
    In q (in_play top).
  Proof.
    intros Prime Cause; pose proof (prime_ge_2 q Prime) as Two; unfold in_play;
      set (last := if Nat.even n then Z.sqrt top else top).
    apply in_or_app; destruct (Z.ltb_spec last q) as [Large|Small].
    - left; apply filter_In; rewrite Z.ltb_lt; split; [destruct Cause as [|Below]|]; trivial; exfalso.
      subst last; destruct (Nat.even n); [apply Z.sqrt_le_square in Below|]; nia.
    - right; apply -> in_rev; apply filter_In; split; [now apply in_range|]; apply forallb_forall; intros d D%in_range.
      apply negb_true_iff, Z.eqb_neq; intros Factor%Z.mod_divide; [|lia].
      pose proof (Z.sqrt_lt_lin q); apply (prime_divisors q Prime) in Factor; lia.
  Qed.

  Theorem smallest_sound G s c M : smallest_ok = true -> length K = S n -> multiple c G = multiple s (act K M) ->
    content M = 1 ->
    admissible kind s c G -> (kind <> OfForms -> exists h, length G = S (h + h)) ->
    s <> 0 -> 0 < c -> Z.gcd s c = 1 -> mdet M <> 0 -> m <= cost by_ G.
  Proof.
    unfold smallest_ok; set (top := Y * drops);
      rewrite !andb_true_iff, negb_true_iff, Nat.eqb_neq, Z.ltb_lt, !forallb_forall.
    intros [[[[[[Degree Positive] Drops] Others] Budgets] Real] Lattices] L Model Primitive Admissible Even S C Lowest
      Regular.
    set (N := Z.abs (mdet M)); assert (Index : 0 < N) by (clear - Regular; lia); pose proof (pow_pos N n Index)
      as Power.
    destruct (Z.le_gt_cases (Y * (c * c)) (s * s * pow N n)) as [High|Low].
    { apply (real_orbit_sound _ _ _ _ M L Regular Positive) in Real; fold N in Real.
      pose proof (bombieri_le_cost by_ n (act K M) ltac:(now rewrite length_act)) as Gauge; pose proof (kappa_pos by_ n)
        as Kappa.
      assert (Least : m * pow N n <= Y * cost by_ (act K M))
        by (apply (Z.mul_le_mono_pos_l _ _ _ Kappa); clear - Real Gauge Positive; nia).
      apply (f_equal (cost by_)) in Model; rewrite !cost_multiple in Model; in_integers;
        rewrite !Z.square_spec in Model.
      apply (Z.mul_le_mono_nonneg_r _ _ _ (Z.le_trans _ _ _ (norm_nonneg _) (coef_le_cost by_ G O))) in High.
      apply (Z.mul_le_mono_nonneg_l _ _ _ (Z.square_nonneg s)) in Least; apply (f_equal (Z.mul Y)) in Model.
      apply (Z.mul_le_mono_pos_l _ _ (s * s * pow N n)); [clear - S Power; nia | clear - High Least Model; lia]. }
    assert (D : divides c (act K M)).
    { intro j; apply (Z.gauss _ s); [|now rewrite Z.gcd_comm].
      pose proof (divides_multiple c G j) as D; now rewrite Model, coef_multiple in D. }
    assert (Primes : Forall prime (primes_of E))
      by (apply Forall_forall; intros p [Known _]%Drops%andb_prop; apply (primes_sound _ _ Known)).
    assert (X : 0 < drops /\ forall p, In p (primes_of E) -> (pow p (drop p) | drops)).
    { unfold drops; clear - Primes; induction Primes as [|q l Q%prime_pos _ [Sign Each]]; [easy|]; cbn [fold_right].
      split; [auto using Z.mul_pos_pos, pow_pos | intros p [->|]; auto using Z.divide_factor_l, Z.divide_mul_r]. }
    (* What a prime can lower. *)
    assert (Local : forall p k e, prime p -> exactly p k N -> (pow p e | c) -> (n * k <= 2 * e)%nat ->
      In p (primes_of E) /\ (2 * e <= n * k + drop p)%nat \/ k = O /\ e = O).
    { intros p k e Prime Exact Divisor Good; pose proof (prime_pos p Prime) as P.
      destruct (local_part n p k e K M Prime L Primitive Exact (fun j => Z.divide_trans _ _ _ Divisor (D j)))
        as (T & _ & Cyclic & _ & _ & _ & Content).
      destruct (in_dec Z.eq_dec p (primes_of E)) as [Listed|Missing]; [left; split; [easy|] | right].
      - apply Drops, andb_prop in Listed as [_ Ok]; unfold drop_ok at 1 in Ok; destruct (vertices A p 0 K) eqn:Found;
          [|easy].
        rewrite forallb_forall in Ok; rewrite <- (Nat.add_0_r (2 * e)) in Good.
        specialize (Ok _ (vertices_sound A p (substitution_lawful n) Prime _ K _ k T e L Found Cyclic Content Good)).
        pose proof (half_of_spec (Datatypes.S (n * k + drop p))) as Half; cbv beta iota in Ok;
          set (h := half_of _) in *.
        destruct (Nat.le_gt_cases h e) as [(j & -> & _)%Nat.le_exists_sub|Less]; [|clear - Half Less; lia].
        rewrite (proj2 (divides_iff _ _ (pow_pos p h P))) in Ok; [easy|]; intro i; rewrite pow_add in Content.
        exact (Z.divide_trans _ _ _ (Z.divide_factor_r _ _) (Content i)).
      - destruct (no_prime_missed_sound A (fun _ _ =>
          true) K _ _ p (substitution_lawful n) L Degree Primes Others Prime Missing
          k T e _ Cyclic (multiple_quotient _ _ (pow_pos p e P) Content) eq_refl Good) as [Level [<-|[]]].
        assert (k = O) as ->; [|cbn [grade A substitution] in Level; clear - Level; lia].
        apply Nat.le_0_r, (power_divides p k O 1 Prime (exactly_zero _ _ (prime_not_unit p Prime))).
        now rewrite <- (cyclic_index _ _ _ Cyclic). }
    destruct X as [Sign Factors]; destruct (divide_by_primes (c * c) (pow N n * drops)) as [t T];
      [clear - C Power Sign; nia.. | |].
    { intros p Prime; destruct (exactly_exists p N Prime) as [k Vk], (exactly_exists p c Prime) as [e Ve],
        (exactly_exists p drops Prime) as [x Vx]; try (clear - Index C Sign; lia).
      exists (e + e)%nat, (n * k + x)%nat; repeat split; auto using exactly_pow, exactly_mul.
      destruct (Nat.le_gt_cases (n * k) (2 * e)) as [Good|Less]; [|clear - Less; lia].
      destruct (Local p k e Prime Vk (exactly_divides _ _ _ Ve) Good)
        as [[Listed%Factors%(power_divides _ _ x _ Prime Vx) Most]|[_ Zero]];
        [clear - Listed Most | clear - Zero]; lia. }
    assert (Small : 0 < t < top).
    { assert (One : 1 <= s * s) by (clear - S; nia); apply (Z.mul_le_mono_pos_r _ _ _ Power) in One.
      assert (Level : pow N n < Y * (c * c)) by (clear - Low One; lia); apply (Z.mul_lt_mono_pos_r _ _ _ Sign) in Level.
      pose proof (Z.mul_pos_pos _ _ C C) as Square; pose proof (Z.mul_pos_pos _ _ Power Sign) as Product;
        rewrite T in Level, Product.
      unfold top; revert Level Product Square; generalize (c * c); clear; intros; nia. }
    (* What a prime can raise. *)
    assert (Raise : forall p k e b, prime p -> (pow p k | N) -> exactly p e c -> top <= pow p (Datatypes.S b) ->
      (n * k <= 2 * e + b)%nat).
    { intros p k e b Prime [r R] Ve Above; destruct (exactly_exists p t Prime) as [j Vj]; [clear - Small; lia|].
      assert (Sum : (n * k <= j + (e + e))%nat).
      { apply (power_divides p _ _ (t * (c * c)) Prime); [auto using exactly_mul|].
        rewrite <- T, R, pow_mul, pow_pow; auto using Z.divide_mul_l, Z.divide_factor_r. }
      apply exactly_divides, Z.divide_pos_le in Vj; [|easy].
      assert (Less : pow p j < pow p (Datatypes.S b)) by (clear - Vj Small Above; lia).
      rewrite <- !pow_of_nat in Less; apply Z.pow_lt_mono_r_iff in Less; [clear - Sum Less; lia | apply Prime | easy]. }
    assert (Play : forall q, prime q -> (q | mdet M) -> In q (in_play top)).
    { intros q Prime Factor%Z.divide_abs_r; apply (in_play_complete _ _ Prime); fold N in Factor.
      destruct (exactly_exists q N Prime) as [k Vk], (exactly_exists q c Prime) as [e Ve]; try (clear - Index C; lia).
      pose proof (power_divides q 1 k N Prime Vk) as One; cbn [pow] in One; rewrite Z.mul_1_r in One;
        specialize (One Factor).
      destruct (Z.le_ge_cases (if Nat.even n then q * q else q) top) as [|Above]; [now right | left].
      destruct (Local q k e Prime Vk (exactly_divides _ _ _ Ve)) as [[]|[-> _]]; try easy.
      pose proof (fun b => Raise q k e b Prime (exactly_divides _ _ _ Vk) Ve) as Most; destruct (Nat.even n) eqn:Parity.
      - apply Nat.even_spec in Parity as [h Parity]; specialize (Most 1%nat); cbn [pow] in Most;
          clear - Parity Most Above; lia.
      - specialize (Most O); cbn [pow] in Most; clear - Most Above; lia. }
    apply (lattices_sound n _ _ _ c t _) with (M := M) in Lattices as (K' & B & Leaf & Unit & Same);
      trivial using Z.lt_0_1, rel_prime_1.
    - rewrite Same in Model, D; rewrite Z.mul_1_l in Leaf; apply (multiples_sound _ _ _ _ _ _ _ B s c G Leaf); trivial.
      now apply Z.lt_le_incl.
    - apply Forall_forall; intros p [Known _]%Budgets%andb_prop; apply (primes_sound _ _ Known).
    - rewrite Z.mul_1_l, <- Z.mul_assoc, <- T; apply Z.divide_factor_l.
    - intros p [|k] Prime Divisor; [exists O; split; [apply Z.divide_1_l | clear; lia]|].
      destruct (exactly_exists p c Prime) as [e Ve]; [clear - C; lia|]; exists e; split; [now apply exactly_divides|].
      apply (Raise p); trivial; [now apply Z.divide_abs_r|].
      now apply (Z.divide_trans _ _ _ (Z.divide_factor_l _ _)), (Play p Prime), Budgets, andb_prop in Divisor
        as [_ ?%Z.leb_le].
  Qed.
End Smallest.

Theorem model_among kind F A R f h : related_ok kind F A R && whole_ok kind f h R = true ->
  related kind F R /\ is_integral kind R.
Proof. now intros [?%related_sound ?%whole_sound]%andb_prop. Qed.

Theorem least_of_all_sound by_ m Y kind F R E : related kind F R /\ is_integral kind R ->
  (let n := pred (length R) in scaled_ok 1 (numerators R) R && (length R =? S n)%nat &&
   smallest_ok kind by_ n (numerators R) (least_cost by_ 1 m) Y E) = true ->
  forall G, related kind F G /\ is_integral kind G -> (m <= measured by_ G)%Q.
Proof.
  cbv zeta; generalize (pred (length R));
    intros n [Related _] [[SR%scaled_ok_sound L%Nat.eqb_eq]%andb_prop Ok]%andb_prop G
    [(A & Model & Allows)%(related_trans _ _ _ _ (related_sym _ _ _ Related))%related_iff Integral].
  destruct (integral_admissible kind n A G Integral) as (_ & K & SG & Admissible);
    [now rewrite (model_length _ _ _ Model) | easy|].
  destruct (cleared_change n 1 _ R 1 K G A L eq_refl eq_refl SR SG Model)
    as (k & s & c & P & Move & Primitive & (S & C & Lowest & Regular) & Unit & _ & Scale).
  change (inject_Z 1) with 1%Q in Scale; rewrite !Qmult_1_l in Scale.
  apply (least_cost_sound by_ 1 K G m eq_refl SG), (smallest_sound _ _ _ _ _ _ _ K s c P Ok); eauto.
  - now rewrite (scaled_length _ _ _ SR).
  - rewrite (scaled_length _ _ _ SG); destruct kind as [|g|g]; [easy|..]; exists (Datatypes.S g);
      now apply integral_curve_square.
Qed.
