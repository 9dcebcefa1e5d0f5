(** * The partial derivatives of a form, and the chain rule *)

From SL2Red Require Export Forms.

Section Derivatives.
  Context {R} `{Laws R}.
  Add Ring laws : ring_laws.
  Local Open Scope ring_scope.
  Implicit Types F : list R.

  Definition number (n : nat) : R := inj (Z.of_nat n).

  Lemma number_zero : number O = zero.
  Proof. apply inj_zero. Qed.

  Lemma number_succ n : number (S n) = number n + one.
  Proof. unfold number; rewrite Nat2Z.inj_succ, <- inj_one; apply inj_add. Qed.

  Fixpoint dx F : list R := match F with a :: (_ :: _) as rest => number (length rest) * a :: dx rest | _ => [] end.

  (** Multiplies the entries by k, k + 1, ... *)
  Fixpoint ramp (k : nat) F : list R := match F with [] => [] | a :: rest => number k * a :: ramp (S k) rest end.

  Definition dy F : list R := ramp 1 (tl F).

  Lemma dx_cons a b F : dx (a :: b :: F) = number (S (length F)) * a :: dx (b :: F).
  Proof. reflexivity. Qed.

  Lemma length_dx F : length (dx F) = pred (length F).
  Proof. induction F as [|a [|b F] IH]; trivial; rewrite dx_cons; cbn [length]; now rewrite IH. Qed.

  Lemma length_ramp F : forall k, length (ramp k F) = length F.
  Proof. induction F; intro; cbn [ramp length]; auto. Qed.

  Lemma length_dy F : length (dy F) = pred (length F).
  Proof. unfold dy; rewrite length_ramp; now destruct F. Qed.

  Lemma coef_dx F : forall j, coef (dx F) j = number (length F - S j) * coef F j.
  Proof.
    induction F as [|a [|b F] IH]; intro j; [cbn [dx length Nat.sub]; rewrite coef_nil, number_zero; ring..|].
    rewrite dx_cons; destruct j; [reflexivity | apply IH].
  Qed.

  Lemma coef_dy F j : coef (dy F) j = number (S j) * coef F (S j).
  Proof.
    assert (Ramp : forall G k j, coef (ramp k G) j = number (k + j) * coef G j).
    { induction G as [|a G IH]; intros k i; [cbn [ramp]; rewrite coef_nil; ring|].
      destruct i; [now rewrite Nat.add_0_r | rewrite <- Nat.add_succ_comm; apply IH]. }
    unfold dy; rewrite Ramp; destruct F; [cbn [tl]; now rewrite !coef_nil | reflexivity].
  Qed.

  Lemma eval_dx a F x y :
    eval (dx (a :: F)) x y = number (length F) * a * power x (pred (length F)) + y * eval (dx F) x y.
  Proof.
    destruct F; [cbn [dx eval length]; rewrite number_zero; ring|].
    rewrite dx_cons; cbn [eval]; now rewrite length_dx.
  Qed.

  Lemma eval_dy a F x y : eval (dy (a :: F)) x y = eval F x y + y * eval (dy F) x y.
  Proof.
    assert (Ramp : forall G k, eval (ramp (S k) G) x y = eval G x y + eval (ramp k G) x y).
    { induction G as [|g G IH]; intro k; cbn [ramp eval]; [|rewrite (IH (S k)), !length_ramp, number_succ]; ring. }
    unfold dy; cbn [tl]; rewrite Ramp; destruct F; cbn [ramp tl eval]; rewrite ?number_zero; ring.
  Qed.

  (** Taylor's formula to the first order. *)
  Lemma tangent x y u v e F : exists k,
    eval F (x + e * u) (y + e * v) = eval F x y + e * (u * eval (dx F) x y + v * eval (dy F) x y) + e * e * k.
  Proof.
    assert (Power : forall n, exists k, power (x + e * u) n = power x n + e * u * number n * power x (pred n)
      + e * e * k).
    { induction n as [|n [k IH]]; [exists zero; rewrite number_zero; cbn [power]; ring|].
      exists (number n * u * u * power x (pred n) + (x + e * u) * k); cbn [power pred]; rewrite IH, number_succ.
      destruct n; rewrite ?number_zero; cbn [power pred]; ring. }
    induction F as [|a F [k IH]]; [exists zero; cbn [dx dy tl ramp eval]; ring|]; destruct (Power (length F)) as [l P].
    exists (a * l + v * (u * eval (dx F) x y + v * eval (dy F) x y) + (y + e * v) * k).
    rewrite eval_dx, eval_dy; cbn [eval]; rewrite IH, P; ring.
  Qed.

  (** The derivative of F.M along (u, v) is that of F along M (u, v). *)
  Lemma chain_rule_values F a b c d u v x y : let M := Mat a b c d in
    u * eval (dx (act F M)) x y + v * eval (dy (act F M)) x y
    = (a * u + b * v) * eval (act (dx F) M) x y + (c * u + d * v) * eval (act (dy F) M) x y.
  Proof.
    intro M; apply equal_by_multiples; intros e E.
    destruct (tangent x y u v (inj e) (act F M)) as [k K].
    destruct (tangent (a * x + b * y) (c * x + d * y) (a * u + b * v) (c * u + d * v) (inj e) F) as [l L].
    exists (l - k); apply (inj_cancel e _ _ E); subst M; rewrite !eval_act in *.
    replace (a * x + b * y + _) with (a * (x + inj e * u) + b * (y + inj e * v)) in L by ring.
    replace (c * x + d * y + _) with (c * (x + inj e * u) + d * (y + inj e * v)) in L by ring.
    rewrite K in L; revert L; generalize (eval F (a * x + b * y) (c * x + d * y)); intros z L.
    match type of L with ?left = _ => match goal with |- _ * (_ - ?slope) = _ =>
      transitivity (left - z - inj e * inj e * k - inj e * slope); [|rewrite L]; ring end end.
  Qed.

  Theorem chain_rule F a b c d j : let M := Mat a b c d in
    coef (dx (act F M)) j = a * coef (act (dx F) M) j + c * coef (act (dy F) M) j /\
    coef (dy (act F M)) j = b * coef (act (dx F) M) j + d * coef (act (dy F) M) j.
  Proof.
    intro M; split; rewrite <- (Rmul_1_l ring_laws (coef _ j)) at 1; apply coef_by_values;
      try (now rewrite length_act, ?length_dx, ?length_dy, length_act); intros x y.
    - pose proof (chain_rule_values F a b c d one zero x y) as E; cbv zeta in E; fold M in E.
      refine (eq_trans _ (eq_trans E _)); ring.
    - pose proof (chain_rule_values F a b c d zero one x y) as E; cbv zeta in E; fold M in E.
      refine (eq_trans _ (eq_trans E _)); ring.
  Qed.
End Derivatives.
