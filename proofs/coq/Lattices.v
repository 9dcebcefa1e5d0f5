(** * The short vectors of R^2, as a lattice over Z *)

From SL2Red Require Export Boxes.
Local Open Scope Z_scope.

(** A Gram matrix is the list of its rows, each from the diagonal on. *)
Definition gram_matrix := list (list Z).

Fixpoint inner (row xs : list Z) : Z := match row, xs with b :: row, x :: xs => x * b + inner row xs | _, _ => 0 end.

(** a G - b b^T: what is left of a times the form, once a square is completed. *)
Fixpoint complement (a : Z) (b : list Z) (G : gram_matrix) : gram_matrix :=
  match b, G with
  | first :: rest, row :: G => add_multiple (- first) b (multiple a row) :: complement a rest G
  | _, _ => []
  end.

(** Fincke and Pohst: the coordinates at which the form is at most the bound, each with its value. *)
Fixpoint enumerate (rank : nat) (G : gram_matrix) (bound : Z) : option (list (list Z * Z)) :=
  match rank, G with
  | O, _ => Some [([], 0)]
  | S rank, (Zpos _ as a :: b) :: G =>
      let extend '(xs, rest) :=
        let (s, root) := (inner b xs, Z.sqrt (a * bound - rest)) in
        map (fun x => (x :: xs, (Z.square (x * a + s) + rest) / a)) (range (- ((root + s) / a)) ((root - s) / a)) in
      option_map (flat_map extend) (enumerate rank (complement a b G) (a * bound))
  | _, _ => None
  end.

Section Lattices.
  Context {R} `{Laws R}.
  Add Ring laws : ring_laws.

  Definition vector : Type := R * R.
  Implicit Types (e u v : vector) (basis : list vector) (B : vector -> vector -> Z).

  (** x e + v. *)
  Definition shift (x : Z) e v : vector := (inj x * fst e + fst v, inj x * snd e + snd v)%r.

  Fixpoint point basis (xs : list Z) : vector :=
    match basis, xs with e :: basis, x :: xs => shift x e (point basis xs) | _, _ => (zero, zero) end.

  Definition in_span basis v : Prop := exists xs, length xs = length basis /\ v = point basis xs.

  Fixpoint gram B basis : gram_matrix := match basis with [] => [] | e :: rest => map (B e) basis :: gram B rest end.

  Definition bilinear B : Prop := (forall u v, B u v = B v u) /\ forall u x e v, B u (shift x e v) = x * B u e + B u v.

  Lemma inner_point B e : bilinear B -> forall basis xs, inner (map (B e) basis) xs = B e (point basis xs).
  Proof.
    intros [_ Linear]; assert (Zero : 0 = B e (zero, zero)).
    { specialize (Linear e 1 (zero, zero) (zero, zero)).
      replace (shift _ _ _) with (zero, zero) in Linear by (unfold shift; cbn [fst snd]; f_equal; ring); lia. }
    induction basis as [|f basis IH]; intros [|x xs]; cbn [map inner point]; now rewrite ?Linear, ?IH.
  Qed.

  Lemma complement_gram B a e basis :
    complement a (map (B e) basis) (gram B basis) = gram (fun u v => a * B u v - B e u * B e v) basis.
  Proof.
    induction basis as [|f basis IH]; [easy|]; cbn [gram]; rewrite <- IH.
    apply (f_equal (fun row => row :: _)); change (B e f :: _) with (map (B e) (f :: basis)); unfold multiple.
    induction (f :: basis) as [|v l IHl]; [easy|]; cbn [map add_multiple]; rewrite IHl; in_integers; f_equal; ring.
  Qed.

  Theorem enumerate_sound basis : forall B bound found xs, bilinear B -> length xs = length basis ->
    enumerate (length basis) (gram B basis) bound = Some found ->
    let value := B (point basis xs) (point basis xs) in value <= bound -> In (xs, value) found.
  Proof.
    induction basis as [|e basis IH]; intros B bound found [|x xs] Bilinear L; try discriminate L.
    { intros [= <-] value _; subst value; rewrite <- inner_point by easy; now left. }
    injection L as L; cbn [length gram map enumerate point]; destruct (B e e) as [|a'|] eqn:Pivot; try discriminate.
    assert (A : 0 < Zpos a') by easy; generalize dependent (Zpos a'); intros a Pivot A.
    rewrite complement_gram; set (B' := fun u v => _ - _); set (v := point basis xs).
    destruct (enumerate _ _ _) as [below|] eqn:Below; [intros [= <-] Short | discriminate].
    set (value := B (shift x e v) _) in *; pose proof Bilinear as [Symmetric Linear].
    assert (Square : a * value = (x * a + B e v) * (x * a + B e v) + B' v v).
    { subst value B'; cbv beta; rewrite Linear, !(Symmetric (shift _ _ _)), !Linear, (Symmetric v e), Pivot; ring. }
    apply (Z.mul_le_mono_pos_l _ _ _ A) in Short; pose proof (Z.square_nonneg (x * a + B e v)) as Sign.
    apply in_flat_map; exists (xs, B' v v); split.
    - apply (IH B' (a * bound) below xs); trivial; [|fold v; clear - Square Short Sign; lia].
      subst B'; split; intros; [rewrite (Symmetric u) | rewrite !Linear]; ring.
    - rewrite inner_point by easy; fold v; apply in_map_iff; exists x; split.
      + now rewrite Z.square_spec, <- Square, Z.mul_comm, Z.div_mul by (clear - A; lia).
      + assert (Root : Z.abs (x * a + B e v) <= Z.sqrt (a * bound - B' v v))
          by (apply Z.sqrt_le_square; rewrite ?Z.abs_square; clear - Square Short Sign; lia).
        apply in_range; split; [apply Z.opp_le_mono; rewrite Z.opp_involutive|];
          apply Z.div_le_lower_bound; clear - A Root; lia.
  Qed.

  (** ** Reduction, of which only this is proved: the basis still spans *)

  Fixpoint shear e (ks : list Z) basis : list vector :=
    match ks, basis with k :: ks, v :: basis => shift (- k) e v :: shear e ks basis | _, _ => basis end.

  (** Shortens the later vectors by the earlier, as far as the first exchange that Lovasz's condition asks for. *)
  Fixpoint improve (rank : nat) (G : gram_matrix) basis : bool * list vector :=
    match rank, G, basis with
    | S rank, (a :: b) :: G, e :: rest =>
        let ks := map (fun x => (2 * x + a) / (2 * a)) b in
        let k := hd 0 ks in
        match shear e ks rest with
        | (f :: others) as rest =>
            if 4 * (hd 0 (hd [] G) + k * (k * a - 2 * hd 0 b)) <? 3 * a then (true, f :: e :: others)
            else let (again, rest) := improve rank (complement a b G) rest in (again, e :: rest)
        | [] => (false, basis)
        end
    | _, _, _ => (false, basis)
    end.

  Fixpoint reduce (fuel : nat) B basis : list vector :=
    match fuel with
    | O => basis
    | S fuel => let (again, basis) := improve (length basis) (gram B basis) basis in
                if again then reduce fuel B basis else basis
    end.

  Lemma in_span_cons e basis v : in_span (e :: basis) v <-> exists x u, in_span basis u /\ v = shift x e u.
  Proof.
    split.
    - intros ([|x xs] & [= L] & ->); exists x, (point basis xs); split; [now exists xs | easy].
    - intros (x & u & (xs & L & ->) & ->); exists (x :: xs); split; [cbn [length]; now rewrite L | easy].
  Qed.

  Lemma shear_spans e basis : forall ks v, in_span (e :: basis) v -> in_span (e :: shear e ks basis) v.
  Proof.
    induction basis as [|f basis IH]; intros [|k ks] v; trivial; cbn [shear].
    intros (x & ? & (y & u & U & ->)%in_span_cons & ->)%in_span_cons.
    assert (in_span (e :: shear e ks basis) (shift x e u)) as (z & u' & U' & [= E1 E2])%in_span_cons
      by (apply IH, in_span_cons; eauto).
    apply in_span_cons; exists (z + y * k), (shift y (shift (- k) e f) u'); split; [apply in_span_cons; eauto|].
    rewrite (Radd_comm ring_laws) in E1, E2; apply solve_for in E1, E2.
    unfold shift; cbn [fst snd]; rewrite E1, E2, inj_add, inj_mul, inj_opp; f_equal; ring.
  Qed.

  Lemma improve_spans rank : forall G basis v, in_span basis v -> in_span (snd (improve rank G basis)) v.
  Proof.
    induction rank as [|rank IH]; intros [|[|a b] G] [|e rest] v V; trivial; cbn [improve].
    set (ks := map _ b); pose proof (shear_spans e rest ks v V) as (x & u & U & ->)%in_span_cons.
    destruct (shear e ks rest) as [|f others]; [easy|]; destruct (_ <? _).
    - apply in_span_cons in U as (y & u' & U & ->); apply in_span_cons; exists y, (shift x e u').
      split; [apply in_span_cons; eauto | unfold shift; cbn [fst snd]; f_equal; ring].
    - apply (IH (complement a b G)) in U; destruct (improve _ _ _); apply in_span_cons; eauto.
  Qed.

  Lemma reduce_spans B v fuel : forall basis, in_span basis v -> in_span (reduce fuel B basis) v.
  Proof.
    induction fuel as [|fuel IH]; intros basis V; [easy|]; cbn [reduce].
    apply (improve_spans (length basis) (gram B basis)) in V; destruct (improve _ _ _) as [[|] ?]; auto.
  Qed.

  Context {boxes : Boxes R} {box_laws : BoxLaws R}.

  Definition standard_basis : list vector := map (fun x : R => (x, zero)) generators ++ map (@pair R R zero) generators.

  Lemma standard_basis_spans v : in_span standard_basis v.
  Proof.
    destruct v as [x y], (generators_span x) as (xs & L & ->); unfold standard_basis.
    assert (Second : in_span (map (@pair R R zero) generators) (zero, y)).
    { destruct (generators_span y) as (ys & M & ->); exists ys; split; [now rewrite map_length|]; clear M L; revert ys.
      induction generators as [|e l IH]; intros [|k ys]; trivial; cbn [map point combination].
      rewrite <- IH; unfold shift; cbn [fst snd]; f_equal; ring. }
    revert Second; generalize (map (@pair R R zero) generators); intros rest Second; revert xs L.
    induction generators as [|e l IH]; intros [|k xs] L; try easy; injection L as L.
    apply in_span_cons; exists k, (combination l xs, y); split; [now apply IH|].
    unfold shift; cbn [fst snd combination]; f_equal; ring.
  Qed.
End Lattices.
