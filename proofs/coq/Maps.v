(** * The least resultant and the least height of a map over Q, in the terms of StatementMaps.v *)

From SL2Red Require Export StatementMaps MapHeight BestModel.
Local Open Scope Q_scope.

Theorem conjugate_sym f g : conjugate f g -> conjugate g f.
Proof.
  destruct f as [F G], g as [F' G']; intros [[s a b c d] (S & D & L1 & L2 & L3 & V)].
  exists (inverse_change (Change s a b c d)); split; [now apply nonzero_inverse|].
  split; [rewrite (det_inverse (Change s a b c d) D); now apply nonzero_inverse|]; repeat (split; [congruence|]);
    intros x y.
  set (u := d / _ * x + _); set (v := - c / _ * x + _); destruct (V u v) as [V1 V2].
  assert (X : a * u + b * v == x /\ c * u + d * v == y) by (unfold u, v; split; now field); destruct X as [X Y].
  rewrite X, Y in V1, V2; rewrite <- (Qdiv_mult_l (value_at F x y) s S), <- (Qdiv_mult_l (value_at G x y) s S),
    !(Qmult_comm _ s), <- V1, <- V2; split; now field.
Qed.

Theorem conjugate_trans f g h : conjugate f g -> conjugate g h -> conjugate f h.
Proof.
  destruct f as [F G], g as [F' G'], h as [F'' G''].
  intros [[s a b c d] (S & D & L1 & L2 & L3 & V)] [[s' a' b' c' d'] (S' & D' & L1' & L2' & L3' & V')].
  exists (compose (Change s a b c d) (Change s' a' b' c' d')); split; [now apply nonzero_product|].
  split; [rewrite (det_compose (Change s a b c d) (Change s' a' b' c' d')); now apply nonzero_product|].
  repeat (split; [congruence|]); intros x y; destruct (V' x y) as [V1' V2'], (V (a' * x + b' * y) (c' * x + d' * y))
    as [V1 V2].
  setoid_replace ((a * a' + b * c') * x + (a * b' + b * d') * y) with (a * (a' * x + b' * y) + b * (c' * x + d' * y))
    by ring.
  setoid_replace ((c * a' + d * c') * x + (c * b' + d * d') * y) with (c * (a' * x + b' * y) + d * (c' * x + d' * y))
    by ring.
  rewrite (Qmult_comm s s'), <- !Qmult_assoc, <- V1, <- V2, !Qmult_plus_distr_r, !(Qmult_assoc s'), !(Qmult_comm s'),
    <- !Qmult_assoc, <- V1', <- V2'; split; ring.
Qed.

(** The list K has the coefficients of an integral map of degree d. *)
Definition holds (d : nat) (K : list Z) '((F, G) : form * form) : Prop :=
  is_map d K /\ scaled 1 (upper d K) F /\ scaled 1 (lower d K) G.

Definition degree_of (f : form * form) : nat := pred (length (fst f)).
Definition list_of '((F, G) : form * form) : list Z := numerators F ++ numerators G.

Definition holds_ok '((F, G) as f : form * form) : bool :=
  let d := degree_of f in let K := list_of f in
  (length K =? S d + S d)%nat && scaled_ok 1 (upper d K) F && scaled_ok 1 (lower d K) G.

Lemma holds_sound f : holds_ok f = true -> holds (degree_of f) (list_of f) f.
Proof. destruct f; now intros [[L%Nat.eqb_eq F%scaled_ok_sound]%andb_prop G%scaled_ok_sound]%andb_prop. Qed.

Lemma holds_lengths d K F G : holds d K (F, G) -> length F = S d /\ length G = S d.
Proof. intros ([LF LG]%halves & SF & SG); now rewrite <- (scaled_length _ _ _ SF), <- (scaled_length _ _ _ SG). Qed.

Theorem integral_map_sound f : holds_ok f = true -> integral_map f.
Proof. destruct f; intros (_ & F & G)%holds_sound; split; apply integral_scaled; eauto. Qed.

Lemma conjugate_holds d K f A g : holds d K f -> is_conjugate f A g -> integral_map g -> exists K', holds d K' g.
Proof.
  destruct f as [F G], A, g as [F' G'];
    intros [LF _]%holds_lengths (_ & _ & L1 & _ & L3 & _) [[U SU]%integral_scaled [V SV]%integral_scaled].
  exists (U ++ V); pose proof (scaled_length _ _ _ SU); pose proof (scaled_length _ _ _ SV); unfold holds, is_map.
  destruct (halves_of d U V) as [-> ->]; [congruence|]; rewrite app_length; repeat split; trivial; congruence.
Qed.

Lemma holds_resultant d K f : holds d K f -> map_resultant f == Z.abs (sylvester d (upper d K) (lower d K)).
Proof.
  destruct f as [F G]; intros Holds; destruct (holds_lengths _ _ _ _ Holds) as [L _], Holds as (_ & SF & SG).
  change (inject_Z (Z.abs ?x)) with (Qabs (inject_Z x));
    now rewrite (scaled_resultant 1 d _ _ _ _ SF SG L), pow_one, Qmult_1_l.
Qed.

Lemma holds_height d K f m : holds d K f -> (least_cost Height 1 m <= cost Height K)%Z -> m <= map_height f.
Proof.
  destruct f; intros (_ & SF & SG); apply (least_cost_sound Height 1); [easy|].
  rewrite <- (firstn_skipn (S d) K); now apply Forall2_app.
Qed.

Definition resultant_ok (f : form * form) (r : Q) : bool :=
  let d := degree_of f in let K := list_of f in
  holds_ok f && match sylvester_value d (upper d K) (lower d K) with Some e => Qeq_bool (Z.abs e) r | None => false end.

Theorem resultant_sound f r : resultant_ok f r = true -> map_resultant f == r.
Proof.
  intros [Holds%holds_sound Ok]%andb_prop; rewrite (holds_resultant _ _ _ Holds).
  destruct (sylvester_value _ _ _) eqn:Value; [apply sylvester_sound in Value as ->; now apply Qeq_bool_eq | easy].
Qed.

(** Conjugation by the matrix P = k M, in values. *)
Lemma conjugate_values n K F G (k a b c d : Q) (p q r s x y : Z) : holds n K (F, G) ->
  p == k * a -> q == k * b -> r == k * c -> s == k * d -> let K' := conjugated n K (Mat p q r s) in
  let F' := k * k ^ Z.of_nat n * value_at F (a * x + b * y) (c * x + d * y) in
  let G' := k * k ^ Z.of_nat n * value_at G (a * x + b * y) (c * x + d * y) in
  inject_Z (eval (upper n K') x y) == d * F' - b * G' /\ inject_Z (eval (lower n K') x y) == a * G' - c * F'.
Proof.
  intros Holds P Q R S; destruct (holds_lengths _ _ _ _ Holds) as [LF LG], Holds as (Map & SF & SG); cbv zeta.
  rewrite upper_value, lower_value, <- !eval_moved by easy; unfold Z.sub.
  rewrite !inject_Z_plus, !inject_Z_opp, !inject_Z_mult, (moved_value _ _ _ n k a b c d _ _ _ _ _ _ SF),
    (moved_value _ _ _ n k a b c d _ _ _ _ _ _ SG), P, Q, R, S by easy; change (inject_Z 1) with 1; split; ring.
Qed.

(** A conjugate is (u/v) times that by an integer matrix k M. *)
Lemma conjugate_scaled n K f K' g l a b c d (k : Q) (p q r s u v : Z) : holds n K f -> holds n K' g ->
  is_conjugate f (Change l a b c d) g -> p == k * a -> q == k * b -> r == k * c -> s == k * d ->
  u * (k * k ^ Z.of_nat n * (a * d - b * c)) == v * l -> multiple v K' = multiple u (conjugated n K (Mat p q r s)).
Proof.
  destruct f as [F G], g as [F' G']; intros Holds (Map' & SF & SG) (_ & Det & _ & _ & _ & V) P Q R S Ratio.
  apply (map_unique n); [now apply multiple_map | apply multiple_map, conjugated_map, Holds|]; intros x y.
  rewrite !(proj1 (halves_of_multiple _ _ _)), !(proj2 (halves_of_multiple _ _ _)), !eval_multiple; in_integers.
  destruct (conjugate_values n K F G k a b c d p q r s x y Holds P Q R S) as [U L], (V x y) as [V1 V2].
  split; apply inject_Z_injective, (Qmult_inj_l _ _ _ Det);
    rewrite !inject_Z_mult, ?U, ?L, ?(scaled_value_at _ _ _ _ _ SF),
    ?(scaled_value_at _ _ _ _ _ SG); change (inject_Z 1) with 1; revert V1 V2;
    generalize (value_at F (a * x + b * y) (c * x + d * y)), (value_at G (a * x + b * y) (c * x + d * y));
      intros X Y V1 V2.
  - transitivity (v * (d * (l * X) - b * (l * Y))); [rewrite <- V1, <- V2; ring|].
    transitivity (v * l * (d * X - b * Y)); [|rewrite <- Ratio]; ring.
  - transitivity (v * (a * (l * Y) - c * (l * X))); [rewrite <- V1, <- V2; ring|].
    transitivity (v * l * (a * Y - c * X)); [|rewrite <- Ratio]; ring.
Qed.

(** M (F', G') = scale (F.M, G.M) is a statement about two models of forms. *)
Definition blend_over_Q (p q : Q) (F G : form) : form := map (fun '(f, g) => p * f + q * g) (combine F G).

Lemma blend_value p q x y F : forall G, length G = length F ->
  length (blend_over_Q p q F G) = length F /\ value_at (blend_over_Q p q F G) x y
    == p * value_at F x y + q * value_at G x y.
Proof.
  unfold blend_over_Q; induction F as [|f F IH]; intros [|g G] L; try discriminate L; cbn [combine map length value_at];
    [split; [easy | ring] | injection L as L].
  destruct (IH G L) as [-> ->]; rewrite L; split; [easy | ring].
Qed.

Definition conjugate_ok '((F, G) : form * form) '(Change _ a b c d as A) '((F', G') : form * form) : bool :=
  (length F' =? length F)%nat && (length G =? length F)%nat && (length G' =? length F)%nat &&
  model_ok F A (blend_over_Q a b F' G') && model_ok G A (blend_over_Q c d F' G').

Theorem is_conjugate_sound f A g : conjugate_ok f A g = true -> is_conjugate f A g.
Proof.
  destruct f as [F G], A as [s a b c d], g as [F' G']; cbn [conjugate_ok]; rewrite !andb_true_iff, !Nat.eqb_eq.
  intros [[[[L1 L2] L3] (S & D & _ & V1)%model_sound] (_ & _ & _ & V2)%model_sound]; repeat (split; [easy|]);
    intros x y.
  rewrite <- V1, <- V2; split; symmetry; apply blend_value; congruence.
Qed.

Corollary conjugate_sound f A g : conjugate_ok f A g = true -> conjugate f g.
Proof. intros C%is_conjugate_sound; now exists A. Qed.

(** ** Under GL2(Q) *)

Lemma resultant_law n K K' u v P : is_map n K -> mdet P <> 0%Z -> multiple v K' = multiple u (conjugated n K P) ->
  (pow (v * v) n * sylvester n (upper n K') (lower n K')
    = pow (u * u * pow (mdet P) (S n)) n * sylvester n (upper n K) (lower n K))%Z.
Proof.
  destruct P as [a b c d]; intros Map Regular Same; destruct (halves n K Map) as [LF LG].
  rewrite <- sylvester_multiple, <- (proj1 (halves_of_multiple n v K')), <- (proj2 (halves_of_multiple n v K')), Same,
    (proj1 (halves_of_multiple _ _ _)), (proj2 (halves_of_multiple _ _ _)), sylvester_multiple.
  destruct (conjugated_halves n K a b c d Map) as (_ & -> & ->).
  rewrite (sylvester_pair d (- b) (- c) a n _ _ _ _ (coef_blend _ _ _ _) (coef_blend _ _ _ _)), sylvester_act by easy.
  rewrite <- pow_pow, !Z.mul_assoc, <- !pow_mul; do 2 f_equal; cbn [pow]; entries; ring.
Qed.

Lemma compare_powers n (x y R R' : Z) : (0 < x -> x <= y -> 0 < R -> pow x (S n) * R' = pow y (S n) * R ->
  R <= R' /\ (R' <= R -> x = y))%Z.
Proof.
  intros X Y Positive; cbn [pow]; pose proof (pow_pos x n X) as P; pose proof (pow_le x y n ltac:(lia)) as [_ Q].
  assert (Powers : (x * pow x n <= y * pow y n /\ (x < y -> x * pow x n < y * pow y n))%Z) by nia.
  revert Powers; generalize (Z.mul_pos_pos _ _ X P), (y * pow y n)%Z; generalize (x * pow x n)%Z; intros; nia.
Qed.

Definition minimal_map (f : form * form) : form * form -> Prop :=
  minimal map_resultant (fun g => conjugate f g /\ integral_map g).

Definition heights_ok (d : nat) (K : list Z) (m : Q) : bool := map_search (pred d) K (least_cost Height 1 m).

Definition best_map_ok (f : form * form) (A : change) (R : form * form) (r m : Q) (E : evidence) : bool :=
  let d := degree_of R in let K := list_of R in
  conjugate_ok f A R && holds_ok R && negb (Qeq_bool r 0) && negb (d =? 0)%nat &&
  models_ok (conjugation d) (fun _ _ _ => true) K E &&
  forallb (fun lattice => let K := model_of (conjugation d) K lattice in heights_ok d K m &&
    heights_ok d (conjugated d K mirror) m)
    (lattices_of E).

Theorem best_map_sound f A R r m E : map_resultant R == r -> best_map_ok f A R r m E = true ->
  minimal_map f R /\ forall g, minimal_map f g -> m <= map_height g.
Proof.
  unfold best_map_ok; rewrite !andb_true_iff, !negb_true_iff, Nat.eqb_neq, forallb_forall.
  intros Value [[[[[Related%conjugate_sound Whole] Regular%Qeq_bool_neq] Degree] Ok] Heights];
    rewrite <- Value in Regular.
  pose proof (holds_sound _ Whole) as Holds; apply integral_map_sound in Whole.
  destruct (degree_of R) as [|n]; [easy|]; set (K := list_of R) in *; clearbody K; set (d := S n) in *.
  assert (Map : is_map d K) by (destruct R; apply Holds); pose proof (conjugation_lawful d) as Laws.
  enough (Each : forall g, conjugate f g /\ integral_map g -> Qabs (map_resultant R) <= Qabs (map_resultant g) /\
    (Qabs (map_resultant g) <= Qabs (map_resultant R) -> m <= map_height g)).
  { split; [split; [easy | intros; now apply Each] | intros g [Model Least]; apply Each; auto]. }
  intros g [[[l a b c e] Conjugate]%(conjugate_trans _ _ _ (conjugate_sym _ _ Related)) Integral].
  destruct (conjugate_holds _ _ _ _ _ Holds Conjugate Integral) as [K' Holds'].
  assert (Unit : ~ l == 0 /\ ~ a * e - b * c == 0) by (destruct R, g; split; apply Conjugate);
    destruct Unit as [Scale Det].
  destruct (primitive_multiple a b c e Det) as (k & p & q & r' & s & Unit & Primitive & Ep & Eq & Er & Es).
  pose proof (Qpower_not_0 k (Z.of_nat d) Unit) as Power.
  destruct (lowest_terms (l / (k * k ^ Z.of_nat d * (a * e - b * c)))) as (u & v & Positive & Lowest & Ratio).
  assert (Same : u * (k * k ^ Z.of_nat d * (a * e - b * c)) == v * l) by (rewrite <- Ratio; now field).
  pose proof (conjugate_scaled _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ Holds Holds' Conjugate Ep Eq Er Es Same) as Move.
  assert (U : u <> 0%Z).
  { intros ->; rewrite Qmult_0_l in Same; symmetry in Same; revert Same; apply nonzero_product;
      [apply nonzero_integer; lia | easy]. }
  assert (Index : mdet (Mat p q r' s) <> 0%Z).
  { intro Zero; apply (nonzero_product _ _ (nonzero_product _ _ Unit Unit) Det).
    transitivity (inject_Z (mdet (Mat p q r' s))); [rewrite inject_det, Ep, Eq, Er, Es; ring | now rewrite Zero]. }
  destruct (models_sound (conjugation d) (fun _ _ _ => True) (fun _ _ _ =>
    true) K K' u v _ Laws ltac:(easy) Map Move I Primitive E
    Ok U Positive Lowest Index) as [Least Level]; cbn [conjugation grade] in Least, Level.
  apply resultant_law, (f_equal Z.abs) in Move; trivial.
  rewrite !Z.abs_mul, <- !(pow_of_nat _ d), !Z.abs_pow, !Z.abs_mul, <- pow_of_nat, Z.abs_pow, !pow_of_nat,
    !Z.abs_square in Move.
  rewrite (holds_resultant _ _ _ Holds) in Regular;
    rewrite (holds_resultant _ _ _ Holds), (holds_resultant _ _ _ Holds').
  change (Qabs (inject_Z ?x)) with (inject_Z (Z.abs x)); rewrite !Z.abs_involutive, <- !Zle_Qle.
  assert (Nonzero : (0 < Z.abs (sylvester d (upper d K) (lower d K)))%Z)
    by (apply Z.le_neq; split; [apply Z.abs_nonneg | intro Zero; apply Regular; now rewrite <- Zero]).
  destruct (compare_powers n _ _ _ _ (Z.mul_pos_pos _ _ Positive Positive) Least Nonzero Move) as [Smallest Equal].
  split; [easy | intros (Sign & lattice & B & [Plain Mirror]%Heights%andb_prop & Unimodular & ->)%Equal%Level].
  apply (holds_height _ _ _ _ Holds'); rewrite cost_multiple; in_integers; rewrite Z.square_spec, Sign, Z.mul_1_l.
  assert (Lattice : is_map d (model_of (conjugation d) K lattice))
    by (unfold model_of, is_map; rewrite length_quotient; now apply conjugated_map).
  apply mirrored in Unimodular as [One|(C & One & ->)]; [|rewrite <- (move_mul _ Laws) by easy];
    apply (map_search_sound n); trivial; now apply (conjugated_map d).
Qed.

(** ** Under SL2(Z) *)

Theorem map_orbit_sound f a b c d m :
  holds_ok f && negb (degree_of f =? 0)%nat && (a * d - b * c =? 1)%Z &&
  heights_ok (degree_of f) (conjugated (degree_of f) (list_of f) (Mat a b c d)) m = true ->
  forall (p q r s : Z) g, (p * s - q * r = 1)%Z -> is_conjugate f (Change 1 p q r s) g -> integral_map g ->
    m <= map_height g.
Proof.
  rewrite !andb_true_iff, negb_true_iff, Nat.eqb_neq, Z.eqb_eq;
    intros [[[Holds%holds_sound Degree] Det] Ok] p q r s g One Conjugate Integral.
  destruct (conjugate_holds _ _ _ _ _ Holds Conjugate Integral) as [K' Holds']; destruct (degree_of f) as [|n]; [easy|].
  assert (Map : is_map (S n) (list_of f)) by (destruct f; apply Holds); apply (holds_height _ _ _ _ Holds').
  rewrite <- (multiple_one K'), (conjugate_scaled _ _ _ _ _ _ _ _ _ _ 1 p q r s 1 1 Holds Holds' Conjugate),
    multiple_one;
    [| now rewrite Qmult_1_l..| rewrite <- inject_det, Qpower_1; entries; now rewrite One].
  destruct (divide_left (Mat a b c d) (Mat p q r s)) as (B & Factor & DB); [entries; easy | rewrite Factor].
  rewrite <- (move_mul _ (conjugation_lawful (S n)) _ _ _ Map : conjugated _ _ _ = conjugated _ _ _).
  apply (map_search_sound n); [now apply conjugated_map | rewrite DB; entries; easy | exact Ok].
Qed.
