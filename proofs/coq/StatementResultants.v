(** * Sylvester's resultant of two forms of one degree d *)

From SL2Red Require Export Statement.

(** By the alternating sum down the first column. A short row ends in zeros. *)
Fixpoint determinant (n : nat) (rows : list (list Q)) : Q :=
  match n with O => 1 | S m =>
    let minor i := determinant m (map (@tl Q) (firstn i rows ++ skipn (S i) rows)) in
    fold_right (fun i later => hd 0 (nth i rows []) * minor i - later) 0 (seq 0 n) end.
Definition resultant (F G : form) : Q :=
  let d := pred (length F) in let rows F := map (fun k => repeat 0 k ++ F) (seq 0 d) in
  determinant (d + d) (rows F ++ rows G).
