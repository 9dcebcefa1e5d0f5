(** * The imaginary quadratic orders, with their boxes *)

From SL2Red Require Export Boxes.
Local Open Scope Z_scope.

Section Orders.
  (** The pair (a, b) is a + b w, where w^2 = t w + e. *)
  Variables t e : Z.
  Let D := t * t + 4 * e.

  Definition pair_norm '((a, b) : Z * Z) : Z := Z.square a + t * a * b - e * Z.square b.

  Definition quadratic_order : Ring (Z * Z) := {|
    zero := (0, 0); one := (1, 0);
    radd '(a, b) '(c, d) := (a + c, b + d);
    rmul '(a, b) '(c, d) := let s := b * d in (a * c + e * s, a * d + b * c + t * s);
    rsub '(a, b) '(c, d) := (a - c, b - d);
    ropp '(a, b) := (- a, - b);
    inj a := (a, 0);
    bar '(a, b) := (a + t * b, - b);
    norm := pair_norm;
    trace '(a, b) := 2 * a + t * b;
    modulus x := let (root, rest) := Z.sqrtrem (pair_norm x) in (root, if rest =? 0 then root else root + 1);
  |}.

  (** The unit box has the corners +-s +- sqrt D, for an s with s^2 <= |D|. *)
  Definition rectangles (s : Z) : Boxes (Z * Z) := {|
    inside '(a, b) k := (Z.abs (2 * a + t * b) <=? 2 * s * k) && (Z.abs b <=? 2 * k);
    corners := [(t - s, -2); (t + s, -2); (- t - s, 2); (s - t, 2)];
    side := s;
    corner_norm := s * s - D;
    radius := Z.sqrt_up (s * s - D);
    generators := [(1, 0); (0, 1)];
  |}.

  Lemma four_norms a b : 4 * pair_norm (a, b) = (2 * a + t * b) * (2 * a + t * b) + - D * (b * b).
  Proof. unfold pair_norm, D; rewrite !Z.square_spec; ring. Qed.

  Lemma order_laws : D < 0 -> @Laws _ quadratic_order.
  Proof.
    intro Negative; assert (Bound : forall a b, Z.square (2 * a + t * b) + b * b <= 4 * pair_norm (a, b)).
    { intros; rewrite four_norms, Z.square_spec; apply Z.add_le_mono_l; clearbody D; nia. }
    split; [split|..]; cbn [quadratic_order zero one radd rmul rsub ropp inj bar norm trace modulus];
      try (intros; repeat match goal with x : Z * Z |- _ => destruct x end;
           unfold pair_norm; rewrite ?Z.square_spec; f_equal; ring); [congruence | ..];
      intros [a b]; specialize (Bound a b); rewrite Z.square_spec in Bound;
      pose proof (Z.square_nonneg (2 * a + t * b)) as Real; pose proof (Z.square_nonneg b) as Imaginary.
    - clear - Bound Imaginary; lia.
    - intro Zero; assert (b * b = 0) as [->| ->]%Z.mul_eq_0 by (clear - Bound Zero Real Imaginary; lia);
        f_equal; clear - Bound Zero; nia.
    - assert (Sign : 0 <= pair_norm (a, b)) by (clear - Bound Real Imaginary; lia).
      apply Z.sqrtrem_spec in Sign; destruct (Z.sqrtrem _) as [root rest], Sign as [-> Sign].
      clear - Sign; destruct (Z.eqb_spec rest 0); lia.
  Qed.

  Lemma rectangles_laws s : 0 < s -> s * s <= - D -> @BoxLaws _ quadratic_order (rectangles s).
  Proof.
    intros Positive Wide; pose proof (Z.square_nonneg s) as S.
    split; cbn [quadratic_order rectangles zero radd rmul rsub inj norm inside corners side corner_norm radius
      generators].
    - easy.
    - split; [apply Z.sqrt_up_nonneg | split; [lia | apply Z.sqrt_up_spec; clearbody D; nia]].
    - intros [a b] k K N; pose proof (four_norms a b) as E; revert E N; generalize (2 * a + t * b), (pair_norm (a, b)).
      intros x N E Disc; apply (Z.mul_le_mono_nonneg_r _ _ _ (Z.square_nonneg b)) in Wide.
      pose proof (Z.square_nonneg x); pose proof (Z.square_nonneg (s * b)); clearbody D.
      rewrite andb_true_iff, !Z.leb_le; split; [|apply (Z.mul_le_mono_pos_l _ _ _ Positive)];
        (apply Z.square_le_simpl_nonneg; [nia|]); rewrite ?(Z.mul_shuffle1 s (Z.abs b)), Z.abs_square; lia.
    - intros [a b] k [X%Z.leb_le Y%Z.leb_le]%andb_prop; pose proof (four_norms a b) as E.
      pose proof (square_le (2 * a + t * b) (2 * s * k) ltac:(lia)) as X2;
        pose proof (square_le b (2 * k) ltac:(lia)) as Y2.
      apply (Z.mul_le_mono_nonneg_l _ _ (- D)) in Y2; clearbody D; lia.
    - intros [a b] k; rewrite !andb_true_iff, !Z.leb_le; lia.
    - intros [a b] k [X%Z.leb_le Y%Z.leb_le]%andb_prop.
      destruct (Z.le_ge_cases b 0), (Z.le_ge_cases (2 * a + t * b) 0);
        [exists (t - s, -2) | exists (t + s, -2) | exists (- t - s, 2) | exists (s - t, 2)];
        (split; [cbn [In]; auto 6 | rewrite andb_true_iff, !Z.leb_le; lia]).
    - intros [a b]; exists [a; b]; split; [easy|]; cbn [combination quadratic_order zero radd rmul inj]; f_equal; ring.
  Qed.
End Orders.
