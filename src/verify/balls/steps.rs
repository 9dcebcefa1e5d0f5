//! What `--explain` says of least forms over a field.

crate::verify::audit::sentences! {
    pieces(balls) =
        "The size of a form is at least the product of its Bombieri norms at the places. The points that this \
         allows lie in {balls} balls, or in the horoballs of cusps. No matrix of GL2(O_K) from the short \
         vectors of those balls gives a size below the stated one.";
    cells(counts) =
        "The size of a form is at least the product of its Bombieri norms, which is bounded from \
         below on the cells of each half-plane; they number {counts}.";
    balls(balls, matrices) =
        "The cells that these bounds allow lie in {balls} balls. Their short vectors make \
         {matrices} matrices of GL2(O_K), and none gives a smaller form.";
    triangular(matrices) =
        "Any matrix with no zero in its bottom row gives a larger form. The bounds allow {matrices} \
         triangular ones, and none gives a smaller form.";
    first(by, count) =
        "Of the forms of least {by} and their multiples by units, none comes before the stated one. Up to \
         scalars, the number of matrices that lead to it is {count}.";
}
