(** * From the primes to Q: the integral models that have as small an invariant as a given one *)

From SL2Red Require Export Trees Checker Rational.
Local Open Scope Z_scope.

(** What shows a form or a map to be the best of its models. *)
Record evidence := Evidence {
  proofs_of : list (Z * list (Z * Z));  (* proofs by Pocklington's theorem *)
  primes_of : list Z;
  multipliers_of : list (list Z);  (* with which the tests add up to a constant *)
  lattices_of : list (matrix * Z * cover);  (* each with the outer bound and the tree of its cover *)
}.

Fixpoint combine_polynomials (us fs : list (list Z)) : list Z :=
  match us, fs with u :: us, f :: fs => add_multiple 1 (convolution f u) (combine_polynomials us fs) | _, _ => [] end.

Definition common_factor : list Z -> Z := fold_right Z.gcd 0.

Lemma divides_common_factor p l : (forall x, In x l -> (p | x)) -> (p | common_factor l).
Proof. induction l; intro; [apply Z.divide_0_r | apply Z.gcd_greatest; auto with datatypes]. Qed.

(** A step at p makes p divide that constant, or at infinity the constant terms of the tests. *)
Definition no_prime_missed (A : action) (F primes : list Z) (multipliers : list (list Z)) : bool :=
  let tests := tests A (pred (half_of (grade A))) in
  let sum := combine_polynomials multipliers (tests F) in
  let leading := common_factor (map (fun f => polynomial f 0) (tests (move A F swap))) in
  same_polynomial sum [hd 0 sum] && (Z.abs (fold_left strip primes (hd 0 sum * leading * common_factor F)) =? 1).

Lemma no_prime_missed_sound A allowed F primes multipliers p : lawful A -> length F = width A -> grade A <> O ->
  Forall prime primes -> no_prime_missed A F primes multipliers = true -> prime p -> ~ In p primes ->
  settled A p allowed F [step 1 0].
Proof.
  unfold no_prime_missed; set (sum := combine_polynomials _ _); set (leading := common_factor (map _ _)).
  intros Laws L N Primes [Constant Unit%Z.eqb_eq]%andb_prop Prime Missing; pose proof (prime_pos p Prime) as P.
  assert (Coprime : ~ (p | hd 0 sum * leading * common_factor F)).
  { intro D; apply (prime_not_unit p Prime); rewrite <- Unit; apply Z.divide_abs_r; clear Unit Constant.
    revert D; generalize (hd 0 sum * leading * common_factor F); induction Primes as [|q l Q _ IH]; intros x D; [easy|].
    apply IH, strip_sound; auto with datatypes; intros ->%(prime_div_prime _ _ Q Prime); auto with datatypes. }
  assert (Half : half_of (grade A) = S (pred (half_of (grade A)))) by (pose proof (half_of_spec (grade A)); lia).
  apply (settled_without_steps _ _ _ Laws Prime _ L); [intro D | intros a D | intro D]; apply Coprime.
  - apply Z.divide_mul_r, divides_common_factor; intros x (j & _ & <-)%(In_nth _ _ 0); apply D.
  - do 2 apply Z.divide_mul_l; apply (same_polynomial_sound _ _ a) in Constant; cbn [polynomial] in Constant.
    rewrite Z.mul_0_r, Z.add_0_r in Constant; rewrite <- Constant; subst sum; rewrite Half in D.
    generalize (tests_vanish A Laws _ _ _ _ L P D); generalize (tests A (pred (half_of (grade A))) F); clear.
    induction multipliers as [|u us IH]; intros [|f fs] All; try apply Z.divide_0_r; cbn [combine_polynomials].
    rewrite polynomial_add_multiple, polynomial_convolution, Z.mul_1_l.
    apply Z.divide_add_r; [apply Z.divide_mul_l | apply IH]; auto with datatypes.
  - apply Z.divide_mul_l, Z.divide_mul_r, divides_common_factor; intros x (f & <- & I)%in_map_iff; rewrite Half in D.
    apply (tests_vanish A Laws _ _ _ _ (move_length A Laws _ _ L) P D _ I).
Qed.

(** Whether each choice of one lattice at each prime is met by a lattice of the list, of index D times theirs. *)
Fixpoint no_lattice_missed (choices : list (option (list (mat Z)))) (D : Z) (lattices : list (mat Z)) : bool :=
  match choices with
  | [] => existsb (fun L => Z.abs (mdet L) =? D) lattices
  | None :: _ => false
  | Some ties :: choices =>
      forallb (fun T =>
        let d := Z.abs (mdet T) in
        (Z.gcd d D =? 1) &&
        no_lattice_missed choices (d * D) (filter (fun L => content (mul (adjugate L) T) mod d =? 0) lattices)) ties
  end.

Lemma no_lattice_missed_sound (ties : Z -> option (list (mat Z))) M : mdet M <> 0 -> forall primes D lattices,
  (forall p these, In p primes -> ties p = Some these -> exists T B, In T these /\ M = mul T B /\ ~ (p | mdet B)) ->
  0 < D -> (forall L, In L lattices -> (D | content (mul (adjugate L) M))) ->
  (forall q, prime q -> (q * D | mdet M) -> In q primes) ->
  no_lattice_missed (map ties primes) D lattices = true ->
  exists L B, In L lattices /\ M = mul L B /\ Z.abs (mdet B) = 1.
Proof.
  intro Regular; induction primes as [|p primes IH]; intros D lattices Local Positive Inside Rest;
    cbn [map no_lattice_missed].
  - intros (L & Listed & <-%Z.eqb_eq)%existsb_exists.
    destruct (sublattice L M) as [B ->]; [lia | now apply Z.divide_abs_l, Inside|]; exists L, B; repeat split; trivial.
    rewrite det_mul in *; in_integers.
    assert (Z.abs (mdet B) = 1 \/ 1 < Z.abs (mdet B)) as [|(q & Q & [k E])%prime_divisor] by nia; [easy|].
    destruct (Rest q Q); apply Z.divide_abs_r; rewrite Z.abs_mul, E; exists k; ring.
  - destruct (ties p) as [these|] eqn:Ties; [rewrite forallb_forall; intro All | discriminate].
    destruct (Local p these (or_introl eq_refl) Ties) as (T & B & Listed%All & Factor & Exact).
    apply andb_prop in Listed as [Coprime%Z.eqb_eq Ok]; set (d := Z.abs (mdet T)) in *.
    assert (Det : Z.abs (mdet M) = d * Z.abs (mdet B)) by (rewrite Factor, det_mul; apply Z.abs_mul).
    assert (Index : 0 < d) by (clear - Det Regular; subst d; nia).
    apply IH in Ok as (L & B' & [Listed _]%filter_In & Found);
      [eauto | eauto with datatypes | now apply Z.mul_pos_pos | |].
    + intros L [[k E]%Inside Here%Z.eqb_eq]%filter_In; apply Z.mod_divide, (content_mul _ _ B) in Here;
        [|clear - Index; lia].
      rewrite mul_assoc, <- Factor, E, Z.mul_comm in Here; rewrite E.
      now apply Z.mul_divide_mono_r, (Z.gauss _ D).
    + intros q Q [k E]; destruct (Rest q Q) as [<-|]; [exists (k * d); rewrite E; ring | destruct Exact | easy].
      apply Z.divide_abs_r, (Z.mul_divide_cancel_l _ _ d); [clear - Index; lia|].
      rewrite <- Det; apply Z.divide_abs_r; exists (k * D); rewrite E; ring.
Qed.

Section Models.
  (** A model is (s/c) F.M = K with [admissible s c K]. What that asks at p, [allowed p] may test. *)
  Variables (A : action) (admissible : Z -> Z -> list Z -> Prop) (allowed : Z -> nat -> list Z -> bool).
  Let n := grade A.

  Definition localises : Prop := forall p e s c d K B H, prime p -> ~ (p | s) -> ~ (p | c) -> ~ (p | d) ->
    length K = width A -> admissible s (pow p e * c) K -> multiple c (move A K B) = multiple (s * pow d n) H ->
      allowed p e H = true.

  Definition basis_of (lattice : matrix * Z * cover) : mat Z := let '(Matrix a b c d, _, _) := lattice in Mat a b c d.

  (** The model of a level lattice L is F.L / |det L|^(n/2). *)
  Definition divisor_of (L : mat Z) : Z := Z.sqrt (pow (Z.abs (mdet L)) n).
  Definition model_of (F : list Z) lattice : list Z := let L :=
    basis_of lattice in quotient (divisor_of L) (move A F L).

  Definition models_ok (F : list Z) (E : evidence) : bool :=
    let proved := proved_primes (proofs_of E) in
    negb (n =? 0)%nat && (length F =? width A)%nat && forallb (known_prime proved) (primes_of E) &&
    no_prime_missed A F (primes_of E) (multipliers_of E) &&
    (let choices := map (fun p => level_lattices A p (allowed p) F) (primes_of E) in
     forallb (fun ties : option _ => if ties then true else false) choices &&
       no_lattice_missed choices 1 (map basis_of (lattices_of E))) &&
    forallb (fun lattice => let L := basis_of lattice in divides_ok (divisor_of L) (move A F L)) (lattices_of E).

  (** Up to the sign s, K is in the orbit of the model of a listed lattice. *)
  Definition is_listed (F : list Z) (E : evidence) (s : Z) (K : list Z) : Prop :=
    s * s = 1 /\ exists lattice B, In lattice (lattices_of E) /\ Z.abs (mdet B) = 1 /\
      K = multiple s (move A (model_of F lattice) B).

  Variables (F K : list Z) (s c : Z) (M : mat Z).
  Hypotheses (Laws : lawful A) (Localises : localises) (Length : length F = width A)
    (Model : multiple c K = multiple s (move A F M))
    (Admissible : admissible s c K) (Primitive : content M = 1).

  Let Width : length K = width A.
  Proof. rewrite <- (length_multiple c), Model, length_multiple; now apply move_length. Qed.

  Lemma at_prime p ties k e : prime p -> ~ (p | s) -> settled A p (allowed p) F ties ->
    exactly p k (Z.abs (mdet M)) -> exactly p e c -> (n * k <= 2 * e)%nat ->
    (n * k = 2 * e)%nat /\ exists T B, In T ties /\ M = mul T B /\ ~ (p | mdet B).
  Proof.
    intros Prime Unit Settled (d & Det & Rest) (c' & Scale & Rest') Good.
    pose proof (pow_pos p k (prime_pos p Prime)) as Index; pose proof (pow_pos p e (prime_pos p Prime)) as Power.
    destruct (cyclic_factor p k M Prime Primitive) as (L & B & Cyclic & Factor).
    { apply Z.divide_abs_r; rewrite Det; apply Z.divide_factor_l. }
    assert (Exact : ~ (p | mdet B)).
    { rewrite Factor, det_mul in Det; in_integers; rewrite Z.abs_mul, (cyclic_index _ _ _ Cyclic) in Det.
      apply Z.mul_reg_l in Det as <-; [now rewrite <- Z.divide_abs_r | clear - Index; lia]. }
    assert (Back : multiple (pow p e) (multiple c' (move A K (adjugate B)))
      = multiple (s * pow (mdet B) n) (move A F L)).
    { rewrite multiple_multiple, <- Scale, <- (move_multiple A Laws), Model, Factor, (move_multiple A Laws),
        <- (move_mul A Laws F), (move_mul A Laws _ B), mul_adjugate, (move_scalar A Laws)
          by auto using move_length, Width.
      apply multiple_multiple. }
    assert (Divides : divides (pow p e) (move A F L)).
    { intro j; apply (Gauss _ (s * pow (mdet B) n));
        [|auto using prime_power_coprime, prime_not_product, prime_not_power].
      pose proof (divides_multiple (pow p e) (multiple c' (move A K (adjugate B))) j) as D;
        now rewrite Back, coef_multiple in D. }
    apply (multiple_quotient _ _ Power) in Divides; destruct (Settled k L e _ Cyclic Divides) as [Level Listed];
      [| exact Good | split; [exact Level | now exists L, B]].
    apply (Localises p e s c' (mdet B) K (adjugate B)); trivial; [now rewrite <- Scale|].
    apply (multiple_cancel _ _ _ Power); rewrite Back; rewrite Divides at 1; now rewrite !multiple_multiple, Z.mul_comm.
  Qed.

  Theorem models_sound E : models_ok F E = true -> s <> 0 -> 0 < c -> Z.gcd s c = 1 -> mdet M <> 0 ->
    let N := pow (Z.abs (mdet M)) n in c * c <= s * s * N /\ (c * c = s * s * N -> is_listed F E s K).
  Proof.
    unfold models_ok; rewrite !andb_true_iff, negb_true_iff, Nat.eqb_neq, !forallb_forall.
    intros [[[[[Degree _] Known] Others] [Walks Lattices]] Exact] S C Lowest Regular; set (N := pow _ n).
    assert (Primes : forall p, In p (primes_of E) -> prime p) by (intros p I; apply (primes_sound _ _ (Known p I)));
      clear Known.
    pose proof (fun p => no_prime_missed_sound A (allowed p) _ _ _ p Laws Length Degree
                             (proj2 (Forall_forall _ _) Primes) Others) as Unlisted.
    assert (Index : 0 < Z.abs (mdet M)) by (clear - Regular; lia); pose proof (pow_pos _ n Index) as Positive;
      fold N in Positive.
    assert (Valuations : forall p, prime p -> exists k e,
      exactly p k (Z.abs (mdet M)) /\ exactly p e c /\ exactly p (n * k) N /\ exactly p (e + e) (c * c)).
    { intros p P; destruct (exactly_exists p (Z.abs (mdet M)) P) as [k Vk], (exactly_exists p c P) as [e Ve];
        try (clear - Index C; lia).
      exists k, e; unfold N; auto using exactly_pow, exactly_mul. }
    (* At each prime, the discriminant does not fall. *)
    destruct (divide_by_primes (c * c) N) as [t T]; [clear - C Positive; nia.. | |].
    { intros p P; destruct (Valuations p P) as (k & e & Vk & Ve & ? & ?); exists (e + e)%nat, (n * k)%nat;
        repeat split; trivial.
      destruct (Zdivide_dec p s) as [D|Unit].
      { rewrite (exactly_unique p c P e O Ve); [apply Nat.le_0_l|]; apply exactly_zero; intro.
        apply (prime_not_unit p P); rewrite <- Lowest; now apply Z.gcd_greatest. }
      assert (exists ties, settled A p (allowed p) F ties) as [ties Settled].
      { destruct (in_dec Z.eq_dec p (primes_of E)) as [I|]; [|eauto]; specialize (Walks _ (in_map _ _ _ I));
          cbv beta in Walks.
        destruct (level_lattices _ _ _ _) eqn:Walk in Walks; [eauto using level_lattices_sound | discriminate]. }
      pose proof (fun G => proj1 (at_prime p ties k e P Unit Settled Vk Ve G)) as Level; clear - Level; lia. }
    assert (Factors : 0 < c * c /\ 0 < s * s /\ 0 < t) by (clear - C S Positive T; nia).
    assert (Compare : c * c <= s * s * N /\ (c * c = s * s * N -> s * s = 1 /\ t = 1)).
    { rewrite T; revert Factors; generalize (c * c), (s * s); clear; intros x y Factors.
      assert (1 <= y * t) by nia; split; [nia | intro; assert (y * t = 1); nia]. }
    split; [apply Compare | intros [Sign ->]%Compare]; clear Compare Factors.
    rewrite Z.mul_1_l in T.
    (* If it stays the same, the lattice is level at each prime. *)
    assert (Local : forall p ties, prime p -> settled A p (allowed p) F ties ->
      exists T B, In T ties /\ M = mul T B /\ ~ (p | mdet B)).
    { intros p ties P Settled; destruct (Valuations p P) as (k & e & Vk & Ve & VN & Vc); apply (at_prime p ties k e);
        trivial.
      - intro D; apply (prime_not_unit p P); rewrite <- Sign; now apply Z.divide_mul_l.
      - rewrite T in VN; rewrite (exactly_unique _ _ P _ _ VN Vc); clear; lia. }
    apply (no_lattice_missed_sound _ M Regular) in Lattices
      as (L & B & (lattice & <- & Listed)%in_map_iff & Factor & Unit);
      [| auto using level_lattices_sound | easy | intros; apply Z.divide_1_l |].
    - split; [easy|]; exists lattice, B; repeat split; trivial; apply Exact in Listed; unfold model_of.
      replace (divisor_of _) with c in *.
      + apply (divides_iff _ _ C), (multiple_quotient _ _ C) in Listed; apply (multiple_cancel _ _ _ C).
        rewrite Model, Factor, <- (move_mul A Laws) by easy; rewrite Listed at 1.
        rewrite (move_multiple A Laws), !multiple_multiple by (rewrite length_quotient; now apply move_length).
        now rewrite Z.mul_comm.
      + unfold N in T; rewrite Factor, det_mul in T; in_integers; rewrite Z.abs_mul, Unit, Z.mul_1_r in T.
        unfold divisor_of; rewrite T, Z.sqrt_square; [easy | now apply Z.lt_le_incl].
    - intros q Q D; destruct (in_dec Z.eq_dec q (primes_of E)) as [|Missing]; [easy|].
      destruct (Local q _ Q (Unlisted q Q Missing)) as (? & B & [<-|[]] & Factor & []).
      rewrite Factor, det_mul, Z.mul_1_r in D; now rewrite <- Z.mul_1_l.
  Qed.
End Models.
