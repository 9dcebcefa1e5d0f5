(** * A list that holds every common root of some polynomials modulo a prime

    Whatever is added to a polynomial is a multiple of one that vanishes at the root. So nothing is
    proved of the quotients and inverses, or needs to be. *)

From SL2Red Require Export Primes Polynomials.
Local Open Scope Z_scope.

Section Roots.
  Variable p : Z.

  (** Reduces the coefficients, and drops the leading zeros. *)
  Fixpoint normal (f : list Z) : list Z :=
    match f with [] => [] | a :: rest => match a mod p, normal rest with 0, [] => [] | a, rest => a :: rest end end.

  Definition inverse (a : Z) : Z :=
    (fix go fuel r u r' u' :=
       match fuel, r' with
       | S fuel, Zpos _ => let (k, rest) := Z.div_eucl r r' in go fuel r' u' rest (u - k * u')
       | _, _ => u mod p
       end) (Z.to_nat (2 * Z.log2 p + 2)) p 0 (a mod p) 1.

  Definition monic (f : list Z) : list Z := normal (convolution [inverse (last f 0)] f).

  Definition guess_quotient (f g : list Z) : list Z :=
    let tail := tl (rev g) in
    (fix divide steps f found :=
       match steps, f with
       | S steps, a :: f => let a := a mod p in divide steps (add_multiple (- a) tail f) (a :: found)
       | _, _ => found
       end) (S (length f) - length g)%nat (rev f) [].

  Definition remainder (f g : list Z) : list Z := normal (add_multiple (-1) (convolution (guess_quotient f g) g) f).

  (** Euclid's algorithm, where f is monic or zero. *)
  Fixpoint euclid (fuel : nat) (f g : list Z) : list Z :=
    match fuel, monic g with S fuel, (_ :: _) as g => euclid fuel g (remainder f g) | _, _ => f end.

  Definition common_divisor (f g : list Z) : list Z := euclid (S (length g)) f (normal g).

  Fixpoint power_modulo (g f : list Z) (e : positive) : list Z :=
    let square f := remainder (convolution f f) g in
    match e with
    | xH => f
    | xO e => square (power_modulo g f e)
    | xI e => remainder (convolution f (square (power_modulo g f e))) g
    end.

  (** Cantor and Zassenhaus: at a root t other than -a, (t + a)^((p - 1) / 2) is 1 or -1. *)
  Fixpoint roots (fuel : nat) (half : positive) (a : Z) (g : list Z) : option (list Z) :=
    match g, fuel with
    | [1], _ => Some []
    | [c; 1], _ => Some [(- c) mod p]
    | _ :: _, S fuel =>
        let symbol := power_modulo g [a; 1] half in
        let among sign := roots fuel half (a + 1) (common_divisor g (add_multiple sign [1] symbol)) in
        match among (-1), among 1 with Some these, Some those => Some ((- a) mod p :: these ++ those) | _, _ => None end
    | _, _ => None
    end.

  Definition common_roots (fs : list (list Z)) : option (list Z) :=
    match p with
    | Zpos (xI half) => option_map (nodup Z.eq_dec) (roots 256 half 0 (fold_left common_divisor fs []))
    | _ => None
    end.

  Variable t : Z.
  Let vanishes f := congruent p (polynomial f t) 0.

  Lemma normal_value f : congruent p (polynomial (normal f) t) (polynomial f t).
  Proof.
    induction f as [|a f IH]; [easy|]; cbn [normal polynomial].
    transitivity (a mod p + t * polynomial (normal f) t); [|now rewrite IH, congruent_mod].
    destruct (a mod p), (normal f); try reflexivity; now rewrite Z.mul_0_r.
  Qed.

  Lemma remainder_value f g : vanishes g -> congruent p (polynomial (remainder f g) t) (polynomial f t).
  Proof.
    unfold vanishes, remainder; intro G; rewrite normal_value, polynomial_add_multiple, polynomial_convolution, G.
    apply congruent_equal; ring.
  Qed.

  Lemma common_divisor_vanishes f g : vanishes f -> vanishes g -> vanishes (common_divisor f g).
  Proof.
    intros F G; unfold vanishes in G; rewrite <- normal_value in G; unfold common_divisor.
    generalize (S (length g)); intro fuel; revert f F G; generalize (normal g); clear g.
    induction fuel as [|fuel IH]; intros g f F G; [easy|].
    assert (Monic : vanishes (monic g)) by (unfold vanishes, monic;
      now rewrite normal_value, polynomial_convolution, G, Z.mul_0_r).
    cbn [euclid]; destruct (monic g); [easy|]; apply IH; [easy | now rewrite remainder_value].
  Qed.

  Lemma power_modulo_value g f e : vanishes g ->
    congruent p (polynomial (power_modulo g f e) t) (polynomial f t ^ Zpos e).
  Proof.
    intro G; induction e as [e IH|e IH|]; cbn [power_modulo]; [| |now rewrite Z.pow_1_r];
      repeat rewrite (remainder_value _ _ G), polynomial_convolution; rewrite IH.
    - rewrite Pos2Z.inj_xI, Z.pow_add_r, Z.pow_twice_r by easy; apply congruent_equal; ring.
    - now rewrite Pos2Z.inj_xO, Z.pow_twice_r.
  Qed.

  Hypotheses (Prime : prime p) (Residue : 0 <= t < p).

  Lemma linear_root c : (p | c + t) -> (- c) mod p = t.
  Proof.
    intros [k E]; apply (congruent_residues p); [|apply Z.mod_pos_bound; lia | easy].
    rewrite congruent_mod; exists (- k); lia.
  Qed.

  Lemma roots_sound half fuel : p = Zpos (xI half) -> forall a g found,
    vanishes g -> roots fuel half a g = Some found -> In t found.
  Proof.
    intro Odd; assert (Base : forall g found, vanishes g ->
      g = [1] \/ (exists c, g = [c; 1] /\ found = [(- c) mod p]) -> In t found).
    { intros g found G [->|(c & -> & ->)]; apply -> congruent_zero in G; cbn [polynomial] in G; rewrite Z.mul_0_r in G.
      - now apply prime_not_unit in G.
      - left; apply linear_root; now rewrite Z.mul_1_r in G. }
    induction fuel as [|fuel IH]; intros a g found G Found.
    { apply (Base g _ G); destruct g as [|[|[| |]|] [|[|[| |]|] [|]]]; try discriminate; injection Found as <-; eauto. }
    set (among sign := roots fuel half (a + 1) (common_divisor g (add_multiple sign [1] (power_modulo g [a; 1] half)))).
    assert (Cases : (g = [1] \/ exists c, g = [c; 1] /\ found = [(- c) mod p]) \/
      match among (-1), among 1 with Some these, Some those => Some ((- a) mod p :: these ++ those) | _, _ =>
        None end = Some found).
    { clear - Found; destruct g as [|[|[| |]|] [|[|[| |]|] [|]]];
        first [right; exact Found | discriminate Found | left; injection Found as <-; eauto]. }
    destruct Cases as [|Split]; [now apply (Base g)|]; clear Found Base.
    assert (Among : forall sign l, (p | sign + (a + t) ^ Zpos half) -> among sign = Some l -> In t l).
    { intros sign l D%congruent_zero; apply IH, common_divisor_vanishes; [easy|]; unfold vanishes.
      rewrite polynomial_add_multiple, (power_modulo_value _ _ _ G); cbn [polynomial].
      now rewrite !Z.mul_0_r, !Z.mul_1_r. }
    destruct (among (-1)) eqn:These, (among 1) eqn:Those; try discriminate; injection Split as <-.
    destruct (Zdivide_dec p (a + t)) as [D|D%(fermat p _ Prime)];
      [left; now apply linear_root | right; apply in_or_app].
    replace (p - 1) with (2 * Zpos half) in D by (clear - Odd; lia); rewrite Z.pow_twice_r in D; unfold congruent in D.
    replace (_ - 1) with ((-1 + (a + t) ^ Zpos half) * (1 + (a + t) ^ Zpos half)) in D by ring.
    apply (prime_mult _ Prime) in D as [D|D]; eauto.
  Qed.

  Theorem common_roots_sound fs found :
    (forall f, In f fs -> (p | polynomial f t)) -> common_roots fs = Some found -> In t found.
  Proof.
    intros All; assert (G : vanishes (fold_left common_divisor fs [])).
    { assert (G : vanishes []) by (unfold vanishes; reflexivity); revert G; generalize (@nil Z).
      induction fs as [|f fs IH]; intros g G; [easy|]; apply IH; [auto with datatypes|].
      apply common_divisor_vanishes, congruent_zero; auto with datatypes. }
    unfold common_roots; generalize 256%nat; intro fuel; pose proof (fun half => roots_sound half fuel) as Sound.
    destruct p as [|[half| |]|] eqn:Odd in |- *; try discriminate.
    destruct (roots _ _ _ _) eqn:Found; [intros [= <-] | discriminate]; apply nodup_In; eauto.
  Qed.
End Roots.
