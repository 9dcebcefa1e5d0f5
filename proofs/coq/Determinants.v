(** * Determinants over Z: the one alternating multilinear function of the rows, and Bareiss's algorithm *)

From SL2Red Require Export Divisors Polynomials.
Local Open Scope Z_scope.

(** The alternating sum down the first column. *)
Fixpoint laplace (minor : list (list Z) -> Z) (rows : list (list Z)) : Z :=
  match rows with
  | [] => 0
  | r :: rest => coef r 0 * minor (map (@tl Z) rest) - laplace (fun others => minor (tl r :: others)) rest
  end.

Fixpoint rows_det (n : nat) (rows : list (list Z)) : Z :=
  match n with O => match rows with [] => 1 | _ => 0 end | S m => laplace (rows_det m) rows end.

Lemma coef_tl (r : list Z) j : coef (tl r) j = coef r (S j).
Proof. destruct r; [now destruct j | easy]. Qed.

Lemma laplace_linear k rows : forall f g h, (forall l, S (length l) = length rows -> f l = k * g l + h l) ->
  laplace f rows = k * laplace g rows + laplace h rows.
Proof.
  induction rows as [|r rest IH]; intros f g h E; cbn [laplace]; [ring|].
  rewrite E, (IH _ (fun l => g (tl r :: l)) (fun l => h (tl r :: l))); [ring | |].
  - intros l L; apply E; cbn [length]; now rewrite L.
  - now rewrite map_length.
Qed.

Lemma laplace_multiple k rows f g : (forall l, S (length l) = length rows -> f l = k * g l) ->
  laplace f rows = k * laplace g rows.
Proof. intro E; rewrite (laplace_linear (k - 1) rows f g g); [ring | intros; rewrite E by easy; ring]. Qed.

Lemma laplace_zero rows f : (forall l, S (length l) = length rows -> f l = 0) -> laplace f rows = 0.
Proof. exact (laplace_multiple 0 rows f f). Qed.

Lemma laplace_zero_column rows : Forall (fun r => coef r 0 = 0) rows -> forall f, laplace f rows = 0.
Proof. induction 1 as [|r rest E _ IH]; intro; cbn [laplace]; now rewrite ?E, ?IH. Qed.

Lemma det_oblong n : forall rows, length rows <> n -> rows_det n rows = 0.
Proof. induction n as [|n IH]; intros rows L; [now destruct rows | apply laplace_zero; intros; apply IH; lia]. Qed.

Record alternating (f : list (list Z) -> Z) : Prop := {
  in_one_row pre post k u v w : (forall j, coef w j = k * coef u j + coef v j) ->
    f (pre ++ w :: post) = k * f (pre ++ u :: post) + f (pre ++ v :: post);
  exchange pre u v post : f (pre ++ u :: v :: post) = - f (pre ++ v :: u :: post);
}.

Lemma alternating_after pre f : alternating f -> alternating (fun l => f (pre ++ l)).
Proof. intros [Linear Swap]; split; intros; rewrite !app_assoc; auto. Qed.

Lemma below r f : alternating f -> alternating (fun l => f (r :: l)).
Proof. exact (alternating_after [r] f). Qed.

Lemma alternating_before post f : alternating f -> alternating (fun l => f (l ++ post)).
Proof. intros [Linear Swap]; split; intros; rewrite <- !app_assoc; cbn [app]; auto. Qed.

Lemma alternating_laplace f : alternating f -> alternating (laplace f).
Proof.
  intro A; split; intro pre; revert f A; induction pre as [|r pre IH]; intros f A; cbn [app laplace map].
  - intros post k u v w E; assert (Tails : forall j, coef (tl w) j = k * coef (tl u) j + coef (tl v) j)
      by (intro; now rewrite !coef_tl).
    rewrite E, (laplace_linear k post _ (fun l => f (tl u :: l)) (fun l => f (tl v :: l))); [ring|].
    intros l _; now apply (in_one_row f A []).
  - intros post k u v w E; rewrite (IH _ (below (tl r) f A) post k u v w E), !map_app; cbn [map app].
    rewrite (in_one_row f A _ _ k (tl u) (tl v)) by (intro; now rewrite !coef_tl); ring.
  - intros u v post; rewrite (laplace_multiple (-1) post _ (fun l => f (tl v :: tl u :: l))); [ring|].
    intros l _; apply (exchange f A []).
  - intros u v post; rewrite (IH _ (below (tl r) f A)), !map_app; cbn [map app].
    rewrite (exchange f A); ring.
Qed.

Lemma alternating_det n : alternating (rows_det n).
Proof. induction n; [split; intros [|]; intros; cbn [app rows_det]; ring | now apply alternating_laplace]. Qed.

Section Alternating.
  Variable f : list (list Z) -> Z.
  Hypothesis A : alternating f.

  Lemma first_two u v l : f (u :: v :: l) = - f (v :: u :: l).
  Proof. apply (exchange f A []). Qed.

  Lemma equal_rows u l : f (u :: u :: l) = 0.
  Proof. pose proof (first_two u u l); lia. Qed.

  Lemma zero_row l : f ([] :: l) = 0.
  Proof.
    pose proof (in_one_row f A [] l (-1) [] [] []) as E; cbn [app] in E; rewrite E; [ring|].
    intro; now rewrite coef_nil.
  Qed.

  Lemma first_row p q u v w l : (forall j, coef w j = p * coef u j + q * coef v j) ->
    f (w :: l) = p * f (u :: l) + q * f (v :: l).
  Proof.
    intro E; pose proof (in_one_row f A [] l) as Linear; cbn [app] in Linear.
    rewrite (Linear p u (multiple q v) w), (Linear q v [] (multiple q v)), zero_row; [ring | |];
      intro; rewrite coef_multiple, ?coef_nil, ?E; in_integers; ring.
  Qed.
End Alternating.

Lemma to_front v V U : forall f, alternating f -> f (U ++ v :: V) = pow (-1) (length U) * f (v :: U ++ V).
Proof.
  induction U as [|u U IH]; intros f A; cbn [app length pow]; [ring|].
  rewrite (IH _ (below u f A)); rewrite (first_two f A); ring.
Qed.

Lemma same_rows U V : Forall2 (fun u v => forall x, polynomial u x = polynomial v x) U V ->
  forall f, alternating f -> f U = f V.
Proof.
  induction 1 as [|u v U V E _ IH]; intros f A; [easy|].
  rewrite (IH _ (below u f A)).
  rewrite (first_row f A 1 0 v v u); [ring|]; intro j; rewrite (polynomial_divides 1 u v);
    [ring | intro; rewrite E; ring].
Qed.

Lemma add_later_row f r s rest : alternating f -> In s rest -> f (add_multiple 1 s r :: rest) = f (r :: rest).
Proof.
  intros A (U & V & ->)%in_split; rewrite (first_row f A 1 1 s r)
    by (intro; rewrite coef_add_multiple; in_integers; ring).
  rewrite (to_front s V U _ (below s f A)); rewrite (equal_rows f A); ring.
Qed.

(** ** Products *)

(** The row u times the matrix B. *)
Fixpoint mix (B : list (list Z)) (u : list Z) : list Z :=
  match B with [] => [] | b :: rest => add_multiple (coef u 0) b (mix rest (tl u)) end.

Lemma along_first b B U : forall f, alternating f ->
  f (map (mix (b :: B)) U) = laplace (fun l => f (b :: map (mix B) l)) U + f (map (mix B) (map (@tl Z) U)).
Proof.
  induction U as [|u U IH]; intros f A; [easy|]; cbn [map laplace]; set (z := mix B (tl u)).
  rewrite (first_row f A (coef u 0) 1 b z) by (intro; cbn [mix]; rewrite coef_add_multiple; fold z; in_integers; ring).
  rewrite (IH _ (below b f A)), (IH _ (below z f A)).
  rewrite laplace_zero by (intros; now apply equal_rows).
  rewrite (laplace_multiple (-1) U _ (fun l => f (b :: z :: map (mix B) l))); [ring | intros; now apply first_two].
Qed.

Theorem det_product B : forall f U, alternating f -> (length B <= length U)%nat ->
  f (map (mix B) U) = rows_det (length B) U * f B.
Proof.
  induction B as [|b B IH]; intros f U A L; cbn [length rows_det] in *.
  { destruct U; cbn [map mix]; [ring | now apply zero_row]. }
  rewrite (along_first b B U f A), (IH f), det_oblong, (laplace_multiple (f (b :: B)) U _ (rows_det (length B)));
    rewrite ?map_length; trivial; [ring | | lia..].
  intros l E; rewrite Z.mul_comm; apply (IH _ l (below b f A)); lia.
Qed.

(** ** Elimination. That its divisions are exact is checked, and not proved *)

Definition eliminated (r s : list Z) : list Z := add_multiple (- coef s 0) (tl r) (multiple (coef r 0) (tl s)).

Lemma eliminate k r rest : forall new f, alternating f -> map (multiple k) new = map (eliminated r) rest ->
  pow k (length rest) * f (r :: map (cons 0) new) = pow (coef r 0) (length rest) * f (r :: rest).
Proof.
  induction rest as [|s rest IH]; intros [|t new] f A [=]; [easy|]; cbn [length pow map].
  assert (Row : k * f ((0 :: t) :: r :: rest) = coef r 0 * f (s :: r :: rest)).
  { transitivity (f (multiple k (0 :: t) :: r :: rest)).
    - rewrite (first_row f A k 0 (0 :: t) [] (multiple _ _)); [|intro; rewrite coef_multiple; in_integers]; ring.
    - rewrite (first_row f A (coef r 0) (- coef s 0) s r), (equal_rows f A); [ring|].
      intros [|j]; [change (k * 0 = coef r 0 * coef s 0 + - coef s 0 * coef r 0); ring|].
      change (coef (multiple k (0 :: t)) (S j)) with (coef (multiple k t) j).
      replace (multiple k t) with (eliminated r s); unfold eliminated.
      rewrite coef_add_multiple, coef_multiple, !coef_tl; in_integers; ring. }
  specialize (IH new _ (below (0 :: t) f A) ltac:(assumption)); cbv beta in IH.
  rewrite !(first_two f A r); apply (f_equal (Z.mul k)) in IH;
    apply (f_equal (Z.mul (pow (coef r 0) (length rest)))) in Row.
  lia.
Qed.

Fixpoint bareiss (n : nat) (previous : Z) (rows : list (list Z)) : option Z :=
  match n, rows with
  | S n, first :: rest =>
      let r := match coef first 0, find (fun s => negb (coef s 0 =? 0)) rest with
               | 0, Some s => add_multiple 1 s first | _, _ => first end in
      if coef r 0 =? 0 then if forallb (fun s => coef s 0 =? 0) rest then Some 0 else None else
      let large := map (eliminated r) rest in let new := map (quotient previous) large in
      if list_eq_dec (list_eq_dec Z.eq_dec) (map (multiple previous) new) large then bareiss n (coef r 0) new else None
  | _, _ => Some previous
  end.

Theorem bareiss_sound n : forall previous rows d, length rows = n -> bareiss n previous rows = Some d ->
  d * pow previous n = previous * rows_det n rows.
Proof.
  induction n as [|n IH]; intros previous [|first rest] d [=]; [now intros [= <-]|]; cbn [bareiss].
  set (r := match coef first 0 with 0 => _ | _ => _ end).
  replace (rows_det (S n) (first :: rest)) with (rows_det (S n) (r :: rest)).
  2: { subst r; destruct (find _ _) eqn:Found, (coef first 0); trivial.
       apply add_later_row; [apply alternating_det | apply (find_some _ _ Found)]. }
  clearbody r; destruct (Z.eqb_spec (coef r 0) 0) as [Zero|Pivot].
  { destruct (forallb _ _) eqn:All; [intros [= <-] | easy]; cbn [rows_det]; rewrite laplace_zero_column; [ring|].
    constructor; [easy|]; apply Forall_forall; intros; rewrite forallb_forall in All; now apply Z.eqb_eq, All. }
  set (new := map (quotient _) _); destruct (list_eq_dec _ _ _) as [Exact|]; [|easy].
  intros Rest%IH; [|now subst new; rewrite !map_length].
  apply (eliminate _ _ _ _ _ (alternating_det (S n))) in Exact; replace (length rest) with n in Exact.
  cbn [rows_det laplace] in Exact |- *;
    rewrite (laplace_zero_column (map _ _)), map_map, map_id, Z.sub_0_r, <- Rest in Exact
    by (apply Forall_forall; now intros s (t & <- & _)%in_map_iff).
  apply (Z.mul_reg_l _ _ (pow (coef r 0) n)); [now apply pow_nonzero|].
  rewrite (Z.mul_shuffle3 _ previous), <- Exact; cbn [pow]; ring.
Qed.
