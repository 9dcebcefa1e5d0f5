(** * The shape of the boxes that cover the points of a ring's orbit

    The matrix M = [[a, b], [c, d]] takes j to the point t + u j, where u = 1 / [depth] M and
    t = [offset] M / [depth] M. *)

From SL2Red Require Export Forms.
Local Open Scope Z_scope.

(** The unit box is centred at 0. It holds the disc of radius [side], and lies in that of radius [radius]. *)
Class Boxes (R : Type) := {
  inside : R -> Z -> bool;  (* whether z / k is in the unit box *)
  corners : list R;
  side : Z;
  corner_norm : Z;
  radius : Z;
  generators : list R;  (* of the ring, over Z *)
}.

(** The sum of the x_i times the members of a list. *)
Fixpoint combination {R} `{Ring R} (basis : list R) (xs : list Z) : R :=
  match basis, xs with e :: basis, x :: xs => (inj x * e + combination basis xs)%r | _, _ => zero end.

Class BoxLaws (R : Type) {ring : Ring R} {boxes : Boxes R} : Prop := {
  side_pos : 0 < side;
  radius_spec : 0 <= radius /\ 0 <= corner_norm <= radius * radius;
  inside_disc z k : 0 <= k -> norm z <= side * k * (side * k) -> inside z k = true;
  inside_norm z k : inside z k = true -> norm z <= corner_norm * (k * k);
  inside_double z k : inside z k = true -> inside (z + z)%r (2 * k) = true;
  inside_child z k : inside z (2 * k) = true -> exists c, In c corners /\ inside (z - inj k * c)%r k = true;
  generators_span x : exists xs, length xs = length generators /\ x = combination generators xs;
}.

#[export] Instance intervals : Boxes Z :=
  {| inside z k := Z.abs z <=? k; corners := [-1; 1]; side := 1; corner_norm := 1; radius := 1; generators := [1] |}.

#[export] Instance intervals_laws : BoxLaws Z.
Proof.
  split; cbn [inside corners side corner_norm radius generators intervals]; in_integers; try easy.
  - intros z k; rewrite Z.leb_le, Z.square_spec; nia.
  - intros z k; rewrite Z.leb_le, Z.square_spec; nia.
  - intros z k; rewrite !Z.leb_le; lia.
  - intros z k I%Z.leb_le; destruct (Z.le_ge_cases z 0); [exists (-1) | exists 1]; rewrite Z.leb_le; cbn [In]; lia.
  - intro x; exists [x]; cbn [combination]; in_integers; split; [easy | ring].
Qed.

Section Points.
  Context {R} `{Laws R} `{Boxes R}.
  Add Ring laws : ring_laws.

  Definition depth '(Mat a b c d) : Z := norm c + norm d.
  Definition offset '(Mat a b c d) : R := (a * bar c + b * bar d)%r.

  Lemma depth_pos M : mdet M = one -> 0 < depth M.
  Proof.
    destruct M as [a b c d]; cbn [mdet depth]; intro D; pose proof (norm_nonneg c); pose proof (norm_nonneg d).
    assert (0 < norm c + norm d \/ norm c = 0 /\ norm d = 0) as [|[->%norm_zero ->%norm_zero]] by lia; [easy|].
    assert (0 = 1); [in_ring; rewrite <- D; ring | easy].
  Qed.

  (** t is (p + r v) / q for some v in the unit box. The side of this box is h = 2 r [side] / q. *)
  Definition in_box (r : Z) (p : R) (q : Z) (M : mat R) : bool :=
    inside (inj q * offset M - p * inj (depth M))%r (r * depth M).
End Points.
