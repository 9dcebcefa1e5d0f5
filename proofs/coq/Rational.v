(** * From the rational forms of the statements to integral ones, and the exact claims about them *)

From Coq Require Export Lqa.
From SL2Red Require Export StatementOrbits Forms.
Local Open Scope Q_scope.

Definition lift '(Matrix a b c d) : mat Z := Mat a b c d.

Lemma det_lift M : mdet (lift M) = det M.
Proof. now destruct M. Qed.

(** K = D F. *)
Definition scaled (D : Z) : list Z -> form -> Prop := Forall2 (fun (k : Z) (a : Q) => k == D * a).

Definition denominator (F : form) : Z := fold_right (fun a => Z.lcm (Zpos (Qden a))) 1%Z F.

Definition numerators (F : form) : list Z :=
  let D := denominator F in map (fun a => D / Zpos (Qden a) * Qnum a)%Z F.

Lemma denominator_pos F : (0 < denominator F)%Z.
Proof.
  induction F as [|a F IH]; [reflexivity|]; apply Z.le_neq; split; [apply Z.lcm_nonneg|].
  intros [|Zero]%eq_sym%Z.lcm_eq_0; [easy|]; change (denominator F = 0%Z) in Zero; now rewrite Zero in IH.
Qed.

Lemma numerators_scaled F : scaled (denominator F) (numerators F) F.
Proof.
  unfold numerators; generalize (Z.divide_refl (denominator F)); generalize (denominator F) at 2 3 4; intro D.
  induction F as [|a F IH]; intro Multiple; constructor.
  - destruct (Z.divide_trans _ _ _ (Z.divide_lcm_l _ _) Multiple) as [k ->].
    rewrite Z.div_mul by easy; unfold Qeq; cbn [Qnum Qden Qmult inject_Z Pos.mul]; ring.
  - apply IH, (Z.divide_trans _ _ _ (Z.divide_lcm_r _ _) Multiple).
Qed.

Lemma scaled_length D K F : scaled D K F -> length K = length F.
Proof. induction 1; cbn [length]; auto. Qed.

Lemma pow_of_nat x n : (x ^ Z.of_nat n)%Z = pow x n.
Proof. induction n as [|n IH]; [easy|]; rewrite Nat2Z.inj_succ, Z.pow_succ_r, IH; [easy | apply Zle_0_nat]. Qed.

Lemma scaled_value D K F x y : scaled D K F -> inject_Z (eval K x y) == D * value F x y.
Proof.
  induction 1 as [|k a K F Head Rest IH]; cbn [eval value]; in_integers; [change (0 == D * 0); ring|].
  rewrite pow_of_nat, power_integers, (scaled_length _ _ _ Rest), inject_Z_plus, !inject_Z_mult, Head, IH; ring.
Qed.

Lemma cancel (D : Z) (a b : Q) : (0 < D)%Z -> D * a == D * b -> a == b.
Proof. intro H; apply Qmult_inj_l; intro Zero; apply (inject_Z_injective D 0) in Zero; now subst. Qed.

Lemma scaled_by_values (D : Z) (K : list Z) G : length K = length G ->
  (forall x y, inject_Z (eval K x y) == D * value G x y) -> scaled D K G.
Proof.
  intros L Values; pose proof (numerators_scaled G) as S; pose proof (denominator_pos G) as HE.
  set (E := denominator G) in *; set (J := numerators G) in *; clearbody E J.
  assert (Same : multiple E K = multiple D J).
  { apply eval_unique; [now rewrite !length_multiple, (scaled_length _ _ _ S)|]; intros; apply inject_Z_injective.
    rewrite !eval_multiple; in_integers; rewrite !inject_Z_mult, Values, (scaled_value _ _ _ _ _ S); ring. }
  clear L Values; revert K Same; induction S as [|j a J G Head _ IH]; intros [|k K] Same; try easy; constructor.
  - injection Same as Same _; apply (cancel E _ _ HE); rewrite <- inject_Z_mult, Same, inject_Z_mult, Head; ring.
  - apply IH; now injection Same.
Qed.

Theorem transforms_scaled F M G : transforms F M G <-> scaled (denominator F) (act (numerators F) (lift M)) G.
Proof.
  pose proof (numerators_scaled F) as S; destruct M as [a b c d]; cbn [lift]; split.
  - intros [L Values]; apply scaled_by_values; [now rewrite length_act, (scaled_length _ _ _ S)|].
    intros; now rewrite eval_act, Values, (scaled_value _ _ _ _ _ S).
  - intro T; split; [now rewrite <- (scaled_length _ _ _ T), length_act, (scaled_length _ _ _ S)|].
    intros; apply (cancel _ _ _ (denominator_pos F)).
    now rewrite <- (scaled_value _ _ _ _ _ T), eval_act, (scaled_value _ _ _ _ _ S).
Qed.

(** No statement about all G with [transforms F M G] is vacuous. *)
Theorem transforms_exists F M : exists G, transforms F M G.
Proof.
  exists (map (fun k : Z => k / denominator F) (act (numerators F) (lift M))); apply transforms_scaled.
  induction (act (numerators F) (lift M)); constructor; [|easy]; symmetry; apply Qmult_div_r.
  apply Qnot_eq_sym, Qlt_not_eq; rewrite <- (Zlt_Qlt 0); apply denominator_pos.
Qed.

Fixpoint scaled_ok (D : Z) (K : list Z) (F : form) : bool :=
  match K, F with
  | [], [] => true
  | k :: K, a :: F => Qeq_bool k (D * a) && scaled_ok D K F
  | _, _ => false
  end.

Lemma scaled_ok_sound D K : forall F, scaled_ok D K F = true -> scaled D K F.
Proof.
  induction K as [|k K IH]; intros [|a F] Ok; try discriminate; constructor; apply andb_prop in Ok as [Head Rest].
  - now apply Qeq_bool_eq.
  - now apply IH.
Qed.

Theorem transforms_sound F M G : scaled_ok (denominator F) (act (numerators F) (lift M)) G = true -> transforms F M G.
Proof. intro; now apply transforms_scaled, scaled_ok_sound. Qed.

(** ** Tactics for exported theorems *)

Lemma in_GL2_sound M : (Z.abs (det M) =? 1)%Z = true -> in_GL2 M.
Proof. intros H%Z.eqb_eq; unfold in_GL2; lia. Qed.

Lemma less_sound (a b : Q) : negb (Qle_bool b a) = true -> a < b.
Proof. intro E; apply Qnot_le_lt; intros L%Qle_bool_iff; now rewrite L in E. Qed.

Ltac exact_fact :=
  lazymatch goal with
  | |- in_SL2 _ => refine (proj1 (Z.eqb_eq _ _) _)
  | |- in_GL2 _ => refine (in_GL2_sound _ _)
  | |- transforms _ _ _ => refine (transforms_sound _ _ _ _)
  | |- _ == _ => refine (Qeq_bool_eq _ _ _)
  | |- _ < _ => refine (less_sound _ _ _)
  end; by_computation.

(** Opens a claim and proves its leading conjuncts, for as long as they are exact facts. *)
Ltac exact_facts := intros; repeat lazymatch goal with |- _ /\ _ => refine (conj _ _); [exact_fact|] end.

(** Proves the first conjunct, or the last, by a lemma. If that asks for a computation, the kernel does it. *)
Ltac by_lemma L := lazymatch type of L with _ = true -> _ => refine (L _); by_computation | _ => exact L end.
Ltac next tactic := lazymatch goal with |- _ /\ _ => refine (conj _ _); [tactic|] | _ => tactic end.
Ltac fact L := next ltac:(idtac; by_lemma L).
Ltac computed := next ltac:(idtac; exact_fact).

(** What a lemma shows, once the kernel has done its computation. *)
Ltac know L :=
  lazymatch type of L with _ = true -> ?P => let H := fresh in assert (H : P) by by_lemma L; revert H end.
