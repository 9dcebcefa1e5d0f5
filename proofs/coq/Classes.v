(** * Minimal models in a class, whether of forms, curves or maps *)

From SL2Red Require Export StatementModels Rational.
Local Open Scope Q_scope.

Lemma minimal_same {A} (invariant : A -> Q) models F G :
  minimal invariant models F -> minimal invariant models G -> Qabs (invariant F) == Qabs (invariant G).
Proof. intros [MF LF] [MG LG]; apply Qle_antisym; auto. Qed.

Lemma smaller_sound (x y a b : Q) : x == a -> y == b -> negb (Qle_bool (Qabs b) (Qabs a)) = true -> Qabs x < Qabs y.
Proof. intros -> ->; apply less_sound. Qed.

Section Classes.
  Context {A} (related : A -> A -> Prop) (whole : A -> Prop) (invariant : A -> Q).
  Hypotheses (Sym : forall F G, related F G -> related G F) (Trans : forall F G H, related F G -> related G H ->
    related F H).
  Let minimal_for F := minimal invariant (fun G => related F G /\ whole G).

  Lemma minimal_related F F' R : related F F' -> minimal_for F R -> minimal_for F' R.
  Proof. intros E [[M W] Least]; split; [eauto | intros G [N V]; eauto]. Qed.

  Theorem minimal_itself F R : minimal_for F R -> whole F -> Qabs (invariant F) == Qabs (invariant R) ->
    minimal_for F F.
  Proof. intros [[M _] Least] W E; split; [eauto | intros; rewrite E; auto]. Qed.

  Theorem apart_by_invariant F R F' R' : minimal_for F R -> minimal_for F' R' ->
    Qabs (invariant R) < Qabs (invariant R') -> ~ related F F' /\ ~ related F' F.
  Proof.
    intros M M' Less; enough (~ related F F') by auto; intro E.
    rewrite (minimal_same _ _ _ _ (minimal_related _ _ _ E M) M') in Less; now apply Qlt_irrefl in Less.
  Qed.

  Theorem apart_by_cost (cost : A -> Q) F R F' m : minimal_for F R -> (forall G, minimal_for F' G -> m <= cost G) ->
    cost R < m -> ~ related F F' /\ ~ related F' F.
  Proof.
    intros M Least Less; enough (~ related F F') by auto; intro E.
    apply (Qlt_not_le _ _ Less), Least, (minimal_related _ _ _ E M).
  Qed.
End Classes.
