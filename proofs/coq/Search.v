(** * Covers over Z that Coq finds by itself, for a property of matrices that need have no symmetry *)

From SL2Red Require Export Checker Divisors.
Local Open Scope Z_scope.

Section Search.
  Variables (gauges : list (list Z)) (outer_ok : Z -> bool) (column_ok : Z -> Z -> list (list Z) -> Z -> bool)
    (good : mat Z -> bool).

  Definition all_turns (M : mat Z) : bool := forallb good [M; turn M; turn (turn M); turn (turn (turn M))].

  Fixpoint first_outer (fuel : nat) (outer : Z) : Z :=
    match fuel with S fuel => if outer_ok (2 ^ outer) then outer else first_outer fuel (outer + 1) | O => outer end.

  (** No box need be more than some multiple of this many levels down. *)
  Definition search (bits : Z) : bool :=
    let fuel := Z.to_nat (8 * bits + 64) in let outer := first_outer fuel 0 in
    covered gauges outer_ok column_ok all_turns outer (grow gauges column_ok fuel (2 ^ outer) 0 1).

  Theorem search_sound (goal : mat Z -> Prop) bits M : mdet M = 1 -> (good M = true -> goal M) ->
    (forall T, 0 < T -> outer_ok T = true -> at_least (offset M) (T * depth M) -> goal M) ->
    (forall r p q N, 0 < r -> 0 < q -> in_box r p q M = true ->
       column_ok r q (zoomed gauges r p q) N = true -> N <= depth M -> goal M) ->
    search bits = true -> goal M.
  Proof.
    intros D Good Outside Column; apply (covered_sound _ _ _ _ goal M D Outside Column).
    intros r p q basis Spans Ok Slab; apply Good.
    apply (slab_sound all_turns r p q (fun M => all_turns M = true) basis M) in Slab; trivial.
    - now apply andb_prop in Slab.
    - intros [a b c d]; unfold all_turns; cbn [turn forallb]; in_integers; rewrite !Z.opp_involutive, !andb_true_iff;
        tauto.
  Qed.
End Search.

Definition mirror : mat Z := diagonal 1 (-1).

Lemma mirrored (B : mat Z) : Z.abs (mdet B) = 1 -> mdet B = 1 \/ exists C, mdet C = 1 /\ B = mul mirror C.
Proof.
  intro Unit; destruct (Z.eq_dec (mdet B) 1); [now left | right]; exists (mul mirror B).
  destruct B; unfold mirror; entries; split; [lia | f_equal; ring].
Qed.

(** That each matrix of SL2(Z) that makes G cost less than m is good. *)
Definition cost_search (by_ : measure) (G : list Z) (m : Z) (good : mat Z -> bool) : bool :=
  match length G with
  | O => false
  | S n => search [G] (cost_outside by_ n G m) (cost_column by_ n m) (fun M => if cost_test by_ G m M then true else
    good M)
             (Z.log2 (m + cost Size G))
  end.

Theorem cost_search_sound by_ G m good M : cost_search by_ G m good = true -> mdet M = 1 ->
  m <= cost by_ (act G M) \/ good M = true.
Proof.
  unfold cost_search; destruct (length G) as [|n] eqn:L; [discriminate|]; intros Ok D; revert Ok.
  apply (search_sound _ _ _ _ (fun M => m <= cost by_ (act G M) \/ good M = true) _ M D).
  - destruct (cost_test _ _ _ _) eqn:Test; [left; now apply (cost_test_sound by_ n) | now right].
  - left; now apply (cost_outside_sound by_ n G m M L D T).
  - left; now apply (cost_column_sound by_ n G m M L D r p q N).
Qed.
