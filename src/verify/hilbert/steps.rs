//! What `--explain` says of Hilbert modular groups.

crate::verify::audit::sentences! {
    moved() =
        "The form is the input times the matrix, so its covariant points are those of the input \
         moved by the inverse.";
    near_cusp() =
        "The distance to the stated cusp is below 1, so every other cusp is at a distance above 1.";
    short_vectors(count) =
        "By Hermite's inequality any cusp that is as close has a short vector. Each of the {count} \
         short vectors lies over a stated cusp or a farther one.";
    one_cusp() =
        "A matrix that fixes the point permutes its closest cusps. There is only one, so the matrix \
         is 1 or -1.";
    no_conjugates() =
        "A trace that is no integer shows that the real parts, or the squares of the imaginary \
         parts, are not the conjugates of an element of the field. So only 1 and -1 fix the point.";
    roots_of_unity(count) =
        "The integral matrices that commute with the point form a lattice, on which the trace of \
         the determinant is positive definite. Up to sign, {count} of them have determinant 1.";
    cells() =
        "At that cusp the unit coordinates are in [-1, 1) and the translation coordinates in \
         [-1/2, 1/2), but for any near walls.";
}
