//! What `--explain` says of rows and matrices.

crate::verify::audit::sentences! {
    elements(count) = "Just {count} elements q have |b*q - a| < |b|.";
    remainder(count, a, b) = "{count} reductions lead to the row [{a}, {b}], which is non-reducible.";
    word(letters) = "The {letters} letters multiply out to the matrix.";
    obstruction(ring) =
        "In {ring} every element but 0, 1 and -1 has absolute value at least 2, so the first row \
         [a, b] of an elementary matrix is reducible unless b = 0.";
}
