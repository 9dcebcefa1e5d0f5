(** * The three families of models over Q, and what each allows at a prime *)

From SL2Red Require Export Curves Models.
Local Open Scope Z_scope.

Definition curve_allowed (p : Z) (e : nat) (H : list Z) : bool := Nat.even e && (if p =? 2 then square_ok H else true).

Definition twist_allowed (p : Z) (_ : nat) (H : list Z) : bool :=
  if p =? 2 then square_ok H || square_ok (multiple (-1) H) else true.

Lemma odd_number x : ~ (2 | x) -> exists k, x = 2 * k + 1.
Proof. destruct (Z.Even_or_Odd x) as [[k ->]|]; [intros []; apply Z.divide_factor_l | easy]. Qed.

Lemma twist_localises m : localises (substitution (m + m)) (fun _ _ K => square_mod_4 K) twist_allowed.
Proof.
  intros p e s c d K B H Prime S C D L Square%(square_act m K B L) Same; unfold twist_allowed.
  cbn [substitution grade move] in Same.
  destruct (Z.eqb_spec p 2) as [->|]; [apply orb_true_iff | easy].
  destruct (odd_number (s * pow d (m + m) * c)) as [k Odd]; [auto using prime_not_product, prime_not_power|].
  destruct (Z.Even_or_Odd k) as [[j ->]|[j ->]]; [left | right]; apply square_ok_complete.
  - apply (square_rescale _ _ _ _ Square Same); exists j; lia.
  - apply (square_rescale _ _ (- (s * pow d (m + m))) c Square); [|exists (- j - 1); lia].
    rewrite Same, multiple_multiple; f_equal; ring.
Qed.

Lemma curve_localises m :
  localises (substitution (m + m)) (fun s c K => square_mod_4 K /\ exists u v, s = u * u /\ c = v * v) curve_allowed.
Proof.
  intros p e s c d K B H Prime S C D L (Square%(square_act m K B L) & u & v & -> & V) Same.
  cbn [substitution grade move] in Same.
  pose proof (pow_pos p e (prime_pos p Prime)) as Power; destruct (exactly_exists p v Prime) as [i Vi].
  { intros ->; apply C; replace c with 0 by (clear - V Power; nia); apply Z.divide_0_r. }
  assert (e = i + i)%nat as -> by (apply (exactly_unique p (v * v) Prime); [now exists c | now apply exactly_mul]).
  apply andb_true_iff; split; [apply Nat.even_spec; exists i; lia|]; destruct Vi as (w & -> & W).
  assert (c = w * w) as -> by (apply (Z.mul_reg_l _ _ (pow p (i + i)));
    [clear - Power; lia | rewrite V, pow_add; ring]).
  destruct (Z.eqb_spec p 2) as [->|]; [apply square_ok_complete, (square_rescale _ _ _ _ Square Same) | easy].
  destruct (odd_number (u * pow d m * w)) as [k Odd];
    [auto 6 using prime_not_product, prime_not_power, Z.divide_mul_l|].
  exists (k * k + k); transitivity (u * pow d m * w * (u * pow d m * w) - 1); [rewrite pow_add | rewrite Odd]; ring.
Qed.

Lemma square_in_lowest_terms (r : Q) (s c : Z) : 0 < c -> Z.gcd s c = 1 -> (r * r * c == s)%Q ->
  exists u v, s = u * u /\ c = v * v.
Proof.
  intros C Lowest Ratio; destruct (lowest_terms r) as (u & v & V & Coprime%Zgcd_1_rel_prime & Root); exists u, v.
  assert (Cross : u * u * c = s * (v * v)) by (apply inject_Z_injective; rewrite !inject_Z_mult, <- Root, <- Ratio;
    ring).
  assert (c = v * v) as ->; [|split; [clear - Cross C; nia | easy]].
  apply Z.divide_antisym_nonneg; [clear - C; nia.. | |].
  - apply (Z.gauss _ s); [exists (u * u); now rewrite Cross | now rewrite Z.gcd_comm].
  - apply (Gauss _ (u * u)); [now exists s|].
    apply rel_prime_mult; apply rel_prime_sym, rel_prime_mult; easy.
Qed.

Inductive family := OfForms | OfCurves (g : nat) | OfTwists (g : nat).

Definition related (kind : family) : form -> form -> Prop := match kind with OfCurves _ => isomorphic | _ =>
  equivalent end.
Definition allows (kind : family) (A : change) : Prop := match kind with OfCurves _ => square_scale A | _ => True end.
Definition is_integral (kind : family) : form -> Prop :=
  match kind with OfForms => integral | OfCurves g | OfTwists g => integral_curve g end.

Lemma related_iff kind F G : related kind F G <-> exists A, is_model F A G /\ allows kind A.
Proof. destruct kind; try reflexivity; (split; intros [A M]; exists A; [easy | apply M]). Qed.

Lemma related_sym kind F G : related kind F G -> related kind G F.
Proof.
  rewrite !related_iff; intros (A & M & S); exists (inverse_change A); split; [now apply model_inverse|].
  destruct kind; trivial; now apply square_inverse.
Qed.

Lemma related_trans kind F G H : related kind F G -> related kind G H -> related kind F H.
Proof.
  rewrite !related_iff; intros (A & M & S) (B & N & T); exists (compose A B); split; [now apply model_compose with G|].
  destruct kind; trivial; now apply square_compose.
Qed.

Definition related_ok (kind : family) (F : form) (A : change) (G : form) : bool :=
  model_ok F A G && match kind with OfCurves _ => square_ok_of A | _ => true end.

Theorem related_sound kind F A G : related_ok kind F A G = true -> related kind F G.
Proof.
  intros [M%model_sound S]%andb_prop; apply related_iff; exists A; split; [easy|].
  destruct kind; try exact I; now apply square_sound.
Qed.

(** For a curve, f and h are an equation of F. *)
Definition whole_ok (kind : family) (f h : list Q) (F : form) : bool :=
  match kind with
  | OfForms => integral_ok F
  | OfCurves g | OfTwists g => integral_ok f && integral_ok h && equation_ok g f h F
  end.

Theorem whole_sound kind f h F : whole_ok kind f h F = true -> is_integral kind F.
Proof.
  destruct kind; [apply integral_sound|..];
    intros [[Hf%integral_sound Hh%integral_sound]%andb_prop E%equation_sound]%andb_prop; now exists f, h.
Qed.

Definition admissible (kind : family) (s c : Z) (K : list Z) : Prop :=
  match kind with
  | OfForms => True
  | OfCurves _ => square_mod_4 K /\ exists u v, s = u * u /\ c = v * v
  | OfTwists _ => square_mod_4 K
  end.

Definition allowed (kind : family) : Z -> nat -> list Z -> bool :=
  match kind with OfForms => fun _ _ _ => true | OfCurves _ => curve_allowed | OfTwists _ => twist_allowed end.

(** An integral model of the degree n is admissible, where its scale is (s/c) k^n. *)
Theorem integral_admissible kind n A G : is_integral kind G -> length G = S n -> allows kind A ->
  localises (substitution n) (admissible kind) (allowed kind) /\ exists K, scaled 1 K G /\
    forall (k : Q) (s c : Z), (~ k == 0)%Q -> 0 < c -> Z.gcd s c = 1 -> (s * k ^ Z.of_nat n == c * scale_of A)%Q ->
      admissible kind s c K.
Proof.
  destruct kind as [|g|g]; [intros [K Scaled]%integral_scaled _ _; split; [easy | now exists K]|..];
    intros (L & K & Scaled & Square)%integral_curve_square Length Scale; replace n with (S g + S g)%nat by lia.
  2: split; [apply twist_localises | now exists K].
  split; [apply curve_localises|]; exists K; split; [easy|]; intros k s c Unit C Lowest Ratio; split; [easy|].
  destruct A as [l ? ? ? ?], Scale as [r Scale]; cbn [scale_of] in Ratio.
  pose proof (Qpower_not_0 k (Z.of_nat (S g)) Unit) as Power; rewrite Nat2Z.inj_add, Qpower_plus, Scale in Ratio
    by easy.
  revert Power Ratio; generalize (k ^ Z.of_nat (S g))%Q; intros w Power Ratio.
  apply (square_in_lowest_terms (r / w) s c C Lowest).
  transitivity (c * (r * r) / (w * w))%Q; [|rewrite <- Ratio]; now field.
Qed.
