(** * From the primes to Q: no integral model of an integral form is better than it *)

From SL2Red Require Export Trees Checker.
Local Open Scope Z_scope.

(** What shows a form to be the best of its models. *)
Record evidence := Evidence {
  proofs_of : list (Z * list (Z * Z));  (* proofs by Pocklington's theorem *)
  primes_of : list Z;
  multipliers_of : list (list Z);  (* with which the partial derivatives add up to a constant *)
  lattices_of : list (matrix * Z * cover);  (* each with the outer bound and the tree of its cover *)
}.

Fixpoint combine_polynomials (us fs : list (list Z)) : list Z :=
  match us, fs with u :: us, f :: fs => add_multiple 1 (convolution f u) (combine_polynomials us fs) | _, _ => [] end.

(** A root of multiplicity n/2 or more modulo p makes p divide that constant, or the first coefficients. *)
Definition no_prime_missed (n : nat) (F primes : list Z) (multipliers : list (list Z)) : bool :=
  let sum := combine_polynomials multipliers (map (@rev Z) (partials (pred (half_of n)) F)) in
  let leading := fold_right Z.gcd 0 (map (coef (act (rev F) (towards 0))) (seq 0 (half_of n))) in
  same_polynomial sum [hd 0 sum] && (Z.abs (fold_left strip primes (hd 0 sum * leading)) =? 1).

Lemma no_prime_missed_sound n allowed F primes multipliers p : n <> O -> Forall prime primes ->
  no_prime_missed n F primes multipliers = true -> prime p -> ~ In p primes -> settled p n allowed F [step 1 0].
Proof.
  unfold no_prime_missed; set (sum := combine_polynomials _ _); set (leading := fold_right _ _ _).
  intros N Primes [Constant Unit%Z.eqb_eq]%andb_prop Prime Missing.
  assert (Coprime : ~ (p | hd 0 sum * leading)).
  { intro D; apply (prime_not_unit p Prime); rewrite <- Unit; apply Z.divide_abs_r; clear Unit Constant.
    revert D; generalize (hd 0 sum * leading); induction Primes as [|q l Q _ IH]; intros x D; [easy|].
    apply IH, strip_sound; auto with datatypes; intros ->%(prime_div_prime _ _ Q Prime); auto with datatypes. }
  apply (settled_without_roots _ _ _ Prime); [intros a Root | intro Root]; apply Coprime.
  - apply Z.divide_mul_l; apply (same_polynomial_sound _ _ a) in Constant; cbn [polynomial] in Constant.
    rewrite Z.mul_0_r, Z.add_0_r in Constant; rewrite <- Constant; subst sum; clear - Root N.
    rewrite <- (Nat.succ_pred (half_of n)) in Root by (pose proof (half_of_spec n); lia).
    generalize (partials_vanish _ _ _ _ Root); generalize (map (@rev Z) (partials (pred (half_of n)) F)).
    induction multipliers as [|u us IH]; intros [|f fs] All; try apply Z.divide_0_r; cbn [combine_polynomials].
    rewrite polynomial_add_multiple, polynomial_convolution, Z.mul_1_l.
    apply Z.divide_add_r; [apply Z.divide_mul_l | apply IH]; auto with datatypes.
  - apply Z.divide_mul_r; subst leading; generalize (fun j => proj1 (in_seq (half_of n) O j)); clear - Root.
    induction (seq 0 (half_of n)) as [|j l IH]; intro Range; [apply Z.divide_0_r|].
    apply Z.gcd_greatest; [apply Root, Range | apply IH]; auto with datatypes.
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
  Variables (n : nat) (admissible : Z -> Z -> list Z -> Prop) (allowed : Z -> nat -> list Z -> bool).

  Definition localises : Prop := forall p e s c d K B H, prime p -> ~ (p | s) -> ~ (p | c) -> ~ (p | d) ->
    length K = S n -> admissible s (pow p e * c) K -> multiple c (act K B) = multiple (s * pow d n) H ->
      allowed p e H = true.

  Definition basis_of (lattice : matrix * Z * cover) : mat Z := let '(Matrix a b c d, _, _) := lattice in Mat a b c d.

  (** The model of a lattice L is F.L / |det L|^(n/2), and a cover does not mind the scale. *)
  Definition models_ok (by_ : measure) (F : list Z) (m : Z) (E : evidence) : bool :=
    let proved := proved_primes (proofs_of E) in
    negb (n =? 0)%nat && (length F =? S n)%nat && forallb (known_prime proved) (primes_of E) &&
    no_prime_missed n F (primes_of E) (multipliers_of E) &&
    (let choices := map (fun p => level_lattices p n (allowed p) F) (primes_of E) in
     forallb (fun ties : option _ => if ties then true else false) choices &&
       no_lattice_missed choices 1 (map basis_of (lattices_of E))) &&
    forallb (fun '((_, outer, tree) as lattice) =>
      let L := basis_of lattice in check by_ (act F L) (pow (Z.abs (mdet L)) n * m) outer tree) (lattices_of E).

  Variables (F K : list Z) (s c : Z) (M : mat Z).
  Hypotheses (Localises : localises) (Length : length F = S n) (Model : multiple c K = multiple s (act F M))
    (Admissible : admissible s c K) (Primitive : content M = 1).

  Lemma at_prime p ties k e : prime p -> ~ (p | s) -> settled p n (allowed p) F ties ->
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
    assert (Back : multiple (pow p e) (multiple c' (act K (adjugate B))) = multiple (s * pow (mdet B) n) (act F L)).
    { now rewrite multiple_multiple, <- Scale, <- act_multiple, Model, Factor, <- act_mul, act_multiple,
        (act_adjugate n),
        multiple_multiple by now rewrite length_act. }
    assert (Divides : divides (pow p e) (act F L)).
    { intro j; apply (Gauss _ (s * pow (mdet B) n));
        [|auto using prime_power_coprime, prime_not_product, prime_not_power].
      pose proof (divides_multiple (pow p e) (multiple c' (act K (adjugate B))) j) as D;
        now rewrite Back, coef_multiple in D. }
    apply (multiple_quotient _ _ Power) in Divides; destruct (Settled k L e _ Cyclic Divides) as [Level Listed];
      [| exact Good | split; [exact Level | now exists L, B]].
    apply (Localises p e s c' (mdet B) K (adjugate B)); trivial; [|now rewrite <- Scale|].
    - now rewrite <- (length_multiple c), Model, length_multiple, length_act.
    - apply (multiple_cancel _ _ _ Power); rewrite Back; rewrite Divides at 1;
        now rewrite !multiple_multiple, Z.mul_comm.
  Qed.

  Theorem models_sound by_ m E : models_ok by_ F m E = true -> s <> 0 -> 0 < c -> Z.gcd s c = 1 -> mdet M <> 0 ->
    let N := pow (Z.abs (mdet M)) n in c * c <= s * s * N /\ (c * c = s * s * N -> m <= cost by_ K).
  Proof.
    unfold models_ok; rewrite !andb_true_iff, negb_true_iff, Nat.eqb_neq, !forallb_forall.
    intros [[[[[Degree _] Known] Others] [Walks Lattices]] Covers] S C Lowest Regular; set (N := pow _ n).
    assert (Primes : forall p, In p (primes_of E) -> prime p) by (intros p I; apply (primes_sound _ _ (Known p I)));
      clear Known.
    pose proof (fun p => no_prime_missed_sound n (allowed p) _ _ _ p Degree (proj2 (Forall_forall _ _) Primes) Others)
      as Unlisted.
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
      assert (exists ties, settled p n (allowed p) F ties) as [ties Settled].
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
    assert (Local : forall p ties, prime p -> settled p n (allowed p) F ties ->
      exists T B, In T ties /\ M = mul T B /\ ~ (p | mdet B)).
    { intros p ties P Settled; destruct (Valuations p P) as (k & e & Vk & Ve & VN & Vc); apply (at_prime p ties k e);
        trivial.
      - intro D; apply (prime_not_unit p P); rewrite <- Sign; now apply Z.divide_mul_l.
      - rewrite T in VN; rewrite (exactly_unique _ _ P _ _ VN Vc); clear; lia. }
    apply (no_lattice_missed_sound _ M Regular) in Lattices
      as (L & B & ([[basis outer] tree] & <- & Cover%Covers)%in_map_iff & Factor & Unit);
      [| auto using level_lattices_sound | easy | intros; apply Z.divide_1_l |].
    - set (L := basis_of _) in *; apply (Z.mul_le_mono_pos_l _ _ _ Positive).
      replace (N * cost by_ K) with (cost by_ (act F M)).
      + unfold N; rewrite Factor, <- act_mul, det_mul; in_integers; rewrite Z.abs_mul, Unit, Z.mul_1_r.
        apply (check_sound_GL2 _ _ _ _ _ Cover); in_integers; now rewrite Z.square_spec, <- Z.abs_square, Unit.
      + pose proof (f_equal (cost by_) Model) as Costs; rewrite !cost_multiple in Costs; in_integers.
        now rewrite !Z.square_spec, Sign, Z.mul_1_l, <- T in Costs.
    - intros q Q D; destruct (in_dec Z.eq_dec q (primes_of E)) as [|Missing]; [easy|].
      destruct (Local q _ Q (Unlisted q Q Missing)) as (? & B & [<-|[]] & Factor & []).
      rewrite Factor, det_mul, Z.mul_1_r in D; now rewrite <- Z.mul_1_l.
  Qed.
End Models.
