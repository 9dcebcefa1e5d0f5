(** * The discriminant, from the resultant of the two partial derivatives *)

From SL2Red Require Export StatementResultants.

Definition discriminant (F : form) : Q :=
  let degree := pred (length F) in let n := Z.of_nat degree in
  let F_x := map (fun k => Z.of_nat (degree - k) * nth k F 0) (seq 0 degree) in
  let F_y := map (fun k => Z.of_nat (S k) * nth (S k) F 0) (seq 0 degree) in
  (-1) ^ (n * (n - 1) / 2) / n ^ (n - 2) * resultant F_x F_y.
