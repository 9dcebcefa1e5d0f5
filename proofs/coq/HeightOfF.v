(** * The least height of f, among the equations whose h has the coefficients 0 and 1 *)

From SL2Red Require Export StatementHeightOfF BestModel Orbits.
Local Open Scope Z_scope.

Definition bits (h : list Z) : Prop := forall j, 0 <= coef h j <= 1.

Definition h_of (K : list Z) : list Z := map (fun a => a mod 2) (evens (rev K)).
Definition four_f (K : list Z) : list Z := add_multiple (-1) (convolution (h_of K) (h_of K)) (rev K).

Lemma coef_h_of K j : coef (h_of K) j = coef (evens (rev K)) j mod 2.
Proof. exact (map_nth (fun a => a mod 2) _ 0 j). Qed.

Lemma same_coefficients p : forall q, (forall j, coef p j = coef q j) -> forall x, polynomial p x = polynomial q x.
Proof.
  assert (Nil : forall q x, (forall j, coef q j = 0) -> polynomial q x = 0).
  { induction q as [|b q IH]; intros x E; [easy|]; cbn [polynomial]; rewrite (IH x (fun j => E (S j))), (E O : b = 0);
      ring. }
  induction p as [|a p IH]; intros [|b q] E x; trivial.
  - symmetry; apply Nil; intro; now rewrite <- E, coef_nil.
  - apply Nil; intro; now rewrite E, coef_nil.
  - cbn [polynomial]; now rewrite (IH q (fun j => E (S j))), (E O : a = b).
Qed.

(** Such an equation is fixed by its form. *)
Lemma the_equation K f h : bits h -> (forall x, eval K x 1 = 4 * polynomial f x + polynomial h x * polynomial h x) ->
  forall j, coef (four_f K) j = 4 * coef f j.
Proof.
  intros Bits E; apply polynomial_divides; intro x; unfold four_f.
  rewrite polynomial_add_multiple, polynomial_convolution, polynomial_rev, E, (same_coefficients (h_of K) h); [ring|].
  intro j; destruct (parity K f h E j) as [k Even]; rewrite coef_add_multiple in Even; in_integers.
  rewrite coef_h_of; symmetry; apply (Z.mod_unique _ _ k); specialize (Bits j); lia.
Qed.

Lemma bits_product q p : bits p -> bits q -> forall j, 0 <= coef (convolution p q) j <= Z.of_nat (length p).
Proof.
  induction p as [|a p IH]; intros P Q j; [now destruct j|]; cbn [convolution length]; rewrite coef_add_multiple.
  specialize (IH (fun j => P (S j)) Q (pred j)); specialize (P O); specialize (Q j); in_integers.
  destruct j; unfold coef in *; cbn [nth pred] in *; in_integers; nia.
Qed.

(** Some coefficient of f is at least c in absolute value. *)
Definition reaches (c : Z) (K : list Z) : Prop := forall f h, bits h ->
  (forall x, eval K x 1 = 4 * polynomial f x + polynomial h x * polynomial h x) -> exists j, c <= Z.abs (coef f j).

Definition reaches_ok (c : Z) (K : list Z) : bool :=
  existsb (fun a => 4 * c <=? Z.abs a) (four_f K) || negb (square_ok K).

Lemma reaches_sound c K : reaches_ok c K = true -> reaches c K.
Proof.
  intros [(a & (j & _ & <-)%(In_nth _ _ 0) & Large%Z.leb_le)%existsb_exists|Square]%orb_prop f h Bits E.
  - exists j; pose proof (the_equation K f h Bits E j) as Four; unfold coef in *; in_integers; lia.
  - rewrite square_ok_complete in Square; [easy | now exists f, h].
Qed.

Lemma height_attained m (K : list Z) : 0 < m -> m * m <= cost Height K -> exists a, In a K /\ m <= Z.abs a.
Proof.
  intro M; induction K as [|a K IH]; cbn [cost join]; [nia|]; in_integers; rewrite Z.square_spec.
  intros [Here|(b & ? & ?)%IH]%Z.max_le; [exists a; split; [now left | nia] | exists b; auto with datatypes].
Qed.

Definition margin (c : Z) (K : list Z) : Z := 4 * Z.abs c + Z.of_nat (length K) + 1.

Lemma reaches_by_height c K : margin c K * margin c K <= cost Height K -> reaches c K.
Proof.
  intros (a & (j & _ & <-)%in_rev%(In_nth _ _ 0) & Large)%height_attained f h Bits E; [exists j | unfold margin; lia].
  assert (Own : bits (h_of K))
    by (intro i; rewrite coef_h_of; pose proof (Z.mod_pos_bound (coef (evens (rev K)) i) 2); lia).
  assert (Short : (length (h_of K) <= length K)%nat).
  { unfold h_of; rewrite map_length, <- (rev_length K); generalize (rev K); clear; fix IH 1.
    intros [|a [|b P]]; cbn [evens length]; trivial; specialize (IH P); lia. }
  pose proof (the_equation K f h Bits E j) as Four; pose proof (bits_product _ _ Own Own j) as Square.
  unfold four_f in Four; rewrite coef_add_multiple in Four; unfold margin, coef in *; in_integers; lia.
Qed.

(** With twists, the negatives of the forms count too. *)
Definition f_search (twists : bool) (c : Z) (K : list Z) : bool :=
  cost_search Height K (margin c K * margin c K)
    (fun M => let G := act K M in reaches_ok c G && (if twists then reaches_ok c (multiple (-1) G) else true)).

Lemma f_search_sound twists c K B s : both_ways (f_search twists c) K = true -> Z.abs (mdet B) = 1 ->
  s = 1 \/ s = -1 /\ twists = true -> reaches c (multiple s (act K B)).
Proof.
  intros Ok Unit Sign; revert Ok Unit; apply (both_ways_sound _ (fun G => reaches c (multiple s G))); clear K B.
  intros K M Ok D; destruct (cost_search_sound _ _ _ _ M Ok D) as [High|[Plus Minus]%andb_prop].
  - apply reaches_by_height; unfold margin; rewrite length_multiple, length_act, cost_multiple.
    replace (norm s) with 1 by (now destruct Sign as [->|[-> _]]); now rewrite Z.mul_1_l.
  - apply reaches_sound; destruct Sign as [->|[-> ->]]; now rewrite ?multiple_one.
Qed.

Local Open Scope Q_scope.

Lemma reaches_height m g f h K G : scaled 1 K G -> reaches (Qceiling m) K -> reduced_equation g f h G -> m <= height f.
Proof.
  intros SG Reaches (E & [Kf Sf]%integral_scaled & Bits).
  assert (exists Kh, scaled 1 Kh h /\ bits Kh) as (Kh & Sh & Own).
  { clear - Bits; induction Bits as [|a h Bit _ (Kh & Sh & Own)];
      [exists []; split; [constructor | intro; now rewrite coef_nil]|].
    destruct Bit as [Bit|Bit]; [exists (0 :: Kh)%Z | exists (1 :: Kh)%Z];
      (split; [constructor; [now rewrite Bit | easy] | intros [|j]; [easy | apply Own]]). }
  destruct (Reaches Kf Kh Own) as [j Large]; [intro; rewrite (equation_polynomials _ _ _ _ _ _ _ _ SG Sf Sh E); ring|].
  rewrite Zle_Qle in Large; apply (Qle_trans _ _ _ (Qle_ceiling m)), (Qle_trans _ _ _ Large).
  change (inject_Z (Z.abs ?x)) with (Qabs (inject_Z x)); rewrite (scaled_nth _ _ _ Sf), Qmult_1_l; clear; revert j.
  induction f as [|a f IH]; intros [|j]; cbn [nth height]; try apply Qle_refl; [apply Q.le_max_l|].
  apply (Qle_trans _ _ _ (IH j)), Q.le_max_r.
Qed.

Theorem reduced_equation_sound g f h F :
  equation_ok g f h F && integral_ok f && forallb (fun a => Qeq_bool a 0 || Qeq_bool a 1) h = true ->
    reduced_equation g f h F.
Proof.
  intros [[E%equation_sound I%integral_sound]%andb_prop Bits]%andb_prop; repeat split; try apply E; trivial.
  rewrite forallb_forall in Bits; apply Forall_forall; intros a [B|B]%Bits%orb_prop; apply Qeq_bool_eq in B; auto.
Qed.

Theorem least_f_sound g m kind F R E : settles kind F R E ->
  forallb (fun lattice => both_ways (f_search (match kind with OfCurves _ => false | _ => true end) (Qceiling m))
                            (model_of (action_on R) (numerators R) lattice)) (lattices_of E) = true ->
  forall G f h, minimal_for kind F G -> reduced_equation g f h G -> m <= height f.
Proof.
  rewrite forallb_forall; intros [_ Listed] Ok G f h
    (s & c & K & SG & (Sign & L & B & Search%Ok & Unit & ->) & Admissible)%Listed.
  apply (reaches_height _ _ _ _ _ _ SG), (f_search_sound _ _ _ _ _ Search Unit).
  assert (s = 1 \/ s = -1)%Z as [|] by nia; [now left | right; split; [easy|]].
  destruct kind; trivial; destruct Admissible as (_ & u & _ & ? & _); nia.
Qed.

Theorem orbit_f_sound g m F A R :
  orbit_ok_by F A R && (denominator R =? 1)%Z && both_ways (f_search false (Qceiling m)) (numerators R) = true ->
  forall M G f h, in_GL2 M -> transforms F M G -> reduced_equation g f h G -> m <= height f.
Proof.
  intros [[Own%in_orbit_sound One%Z.eqb_eq]%andb_prop Ok]%andb_prop M G f h D T.
  destruct (orbit_scaled R G) as (B & Unit & Scaled); [apply (orbit_trans _ _ _ (orbit_sym _ _ Own)); now exists M|].
  rewrite One in Scaled; apply (reaches_height _ _ _ _ _ _ Scaled); rewrite <- (multiple_one (act _ _)).
  apply (f_search_sound _ _ _ _ _ Ok Unit); now left.
Qed.
