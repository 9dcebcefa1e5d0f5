(** * The forms 4f + h^2: a test for them, and that substitutions keep them *)

From SL2Red Require Export Divisors Polynomials.
Local Open Scope Z_scope.

Definition square_mod_4 (K : list Z) : Prop :=
  exists f h, forall x, eval K x 1 = 4 * polynomial f x + polynomial h x * polynomial h x.

(** The polynomial of the coefficients of x^0, x^2, x^4, ... Modulo 2 it is the h of any 4f + h^2. *)
Fixpoint evens (P : list Z) : list Z := match P with a :: _ :: rest => a :: evens rest | _ => P end.

Definition square_ok (K : list Z) : bool :=
  let h := evens (rev K) in divides_ok 4 (add_multiple (-1) (convolution h h) (rev K)).

Lemma coef_evens j : forall P, coef (evens P) j = coef P (j + j).
Proof.
  induction j as [|j IH]; intros [|a [|b P]]; rewrite ?Nat.add_succ_r; trivial; [now destruct j | apply IH].
Qed.

Lemma length_evens m : forall P, length P = S (m + m) -> length (evens P) = S m.
Proof. induction m as [|m IH]; intros [|a [|b P]]; cbn [length evens]; intro; rewrite ?IH; lia. Qed.

(** h(x)^2 is h(x^2) modulo 2. *)
Lemma frobenius h : exists P r, (forall j, coef P (j + j) = coef h j) /\
  forall x, polynomial h x * polynomial h x = polynomial P x + 2 * polynomial r x.
Proof.
  induction h as [|a h (P & r & Even & E)]; [exists [], []; split; [intro; now rewrite !coef_nil | easy]|].
  assert (exists k, a * a = a + 2 * k) as [k K]
    by (destruct (Z.Even_or_Odd a) as [[b ->]|[b ->]]; [exists (2 * b * b - b) | exists (2 * b * b + b)]; ring).
  exists (a :: 0 :: P), (k :: add_multiple a h (0 :: r)); split.
  - intros [|j]; [easy | rewrite Nat.add_succ_r; apply Even].
  - intro x; cbn [polynomial]; rewrite polynomial_add_multiple; cbn [polynomial].
    specialize (E x); apply (f_equal (Z.mul (x * x))) in E; lia.
Qed.

Lemma parity K f h : (forall x, eval K x 1 = 4 * polynomial f x + polynomial h x * polynomial h x) ->
  divides 2 (add_multiple (-1) h (evens (rev K))).
Proof.
  intros E j; destruct (frobenius h) as (P & r & Even & Square); exists (coef (add_multiple 2 f r) (j + j)).
  rewrite Z.mul_comm, <- (polynomial_divides 2 (add_multiple (-1) P (rev K))).
  - now rewrite !coef_add_multiple, coef_evens, Even.
  - intro x; rewrite !polynomial_add_multiple, polynomial_rev, E, Square; ring.
Qed.

Lemma square_root K : square_mod_4 K -> let h := evens (rev K) in
  exists f, forall x, eval K x 1 = 4 * polynomial f x + polynomial h x * polynomial h x.
Proof.
  intros (f & h & E) root; pose proof (parity K f h E) as Parity; fold root in Parity.
  apply multiple_quotient in Parity; [|easy]; generalize dependent (quotient 2 (add_multiple (-1) h root));
    intros q Parity.
  exists (add_multiple (-1) (convolution q (add_multiple 1 h q)) f); intro x.
  apply (f_equal (fun P => polynomial P x)) in Parity; rewrite polynomial_add_multiple, polynomial_multiple in Parity.
  replace (polynomial root x) with (polynomial h x + 2 * polynomial q x) by lia.
  rewrite E, polynomial_add_multiple, polynomial_convolution, polynomial_add_multiple; ring.
Qed.

Theorem square_ok_complete K : square_mod_4 K -> square_ok K = true.
Proof.
  intros [f E]%square_root; apply divides_iff; [easy|]; intro j; rewrite (polynomial_divides 4 _ f);
    [apply Z.divide_factor_l|].
  intro x; rewrite polynomial_add_multiple, polynomial_convolution, polynomial_rev, E; ring.
Qed.

Lemma product_exists (B : list Z) A : forall a, exists C, length C = (length A + length B)%nat /\
  forall x y, eval C x y = eval (a :: A) x y * eval B x y.
Proof.
  assert (Monomial : forall k, exists C, length C = (k + length B)%nat /\ forall x y,
    eval C x y = power x k * eval B x y).
  { induction k as [|k (C & L & E)]; [exists B | exists (times_linear 1 0 0 C)]; split; trivial; intros;
      rewrite ?length_times_linear, ?eval_times_linear, ?L, ?E; trivial; cbn [power]; in_integers; ring. }
  induction A as [|b A IH]; intro a.
  - exists (multiple a B); split; [apply length_multiple | intros; rewrite eval_multiple; cbn [eval length power];
      in_integers; ring].
  - destruct (IH b) as (C & L & E), (Monomial (length (b :: A))) as (C' & L' & E').
    destruct (add_multiple_spec a C' (0 :: C)) as [Length Sum]; [cbn [length] in *; lia|].
    exists (add_multiple a C' (0 :: C)); split; [rewrite Length; cbn [length]; lia|].
    intros; rewrite Sum, E'; cbn [eval]; rewrite E; cbn [eval]; in_integers; ring.
Qed.

Theorem square_act m K M : length K = S (m + m) -> square_mod_4 K -> square_mod_4 (act K M).
Proof.
  intros L [f E]%square_root; pose proof (length_evens m (rev K) ltac:(now rewrite rev_length)) as Half.
  setoid_rewrite <- (rev_involutive (evens (rev K))) in E; rewrite <- rev_length in Half.
  generalize dependent (rev (evens (rev K))); intros H E Half; setoid_rewrite (polynomial_rev H) in E.
  assert (exists C, length C = length K /\ forall x y, eval C x y = eval H x y * eval H x y) as (C & LC & EC).
  { destruct H as [|a A]; [easy|]; destruct (product_exists (a :: A) A a) as (C & LC & EC); exists C;
      cbn [length] in *; split; [lia | easy]. }
  destruct (add_multiple_spec (-1) C K LC) as [_ Sum]; set (D := rev (add_multiple (-1) C K)).
  assert (Divides : divides 4 D).
  { intro j; rewrite (polynomial_divides 4 _ f); [apply Z.divide_factor_l|].
    intro x; unfold D; rewrite polynomial_rev, Sum, EC, E; in_integers; ring. }
  apply multiple_quotient in Divides; [|easy]; generalize dependent (quotient 4 D); intros Q Divides.
  exists (rev (act (rev Q) M)), (rev (act H M)); intro x; destruct M as [a b c d];
    rewrite !polynomial_rev, !eval_act, eval_rev.
  generalize (radd (rmul a x) (rmul b 1)), (radd (rmul c x) (rmul d 1)); intros u v.
  apply (f_equal (fun P => eval P v u)) in Divides; unfold D in Divides;
    rewrite eval_rev, Sum, EC, eval_multiple in Divides; in_integers; lia.
Qed.

(** Where u c is 1 modulo 4, c K = u H makes H congruent to c^2 K. *)
Lemma square_rescale K H u c : square_mod_4 K -> multiple c K = multiple u H -> (4 | u * c - 1) -> square_mod_4 H.
Proof.
  intros (f & h & E) Same [t T]; exists (add_multiple (c * c) f (multiple (- t) (rev H))), (multiple c h); intro x.
  apply (f_equal (fun P => c * eval P x 1)) in Same; rewrite !eval_multiple, E in Same; in_integers.
  rewrite polynomial_add_multiple, !polynomial_multiple, polynomial_rev; apply (f_equal (Z.mul (eval H x 1))) in T; lia.
Qed.
