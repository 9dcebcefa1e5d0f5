//! What `--explain` says of points.

crate::verify::audit::sentences! {
    moved(matrix) = "The matrix {matrix} has determinant 1 and takes the input to the point.";
    within_walls() = "The point is within the vertical walls, and under no hemisphere.";
    first_in_order() = "No other point of the orbit in the domain has a smaller (Re t, Im t).";
    candidates(vectors, count) =
        "The cosh of the distance from j to a point of the orbit is half the sum of the values of a \
         Hermitian form on the columns of its matrix. The {vectors} short unimodular vectors of that \
         form give all the {count} matrices, up to sign, that can be within the bound.";
    cosets(count, order) =
        "Each of those is one of the {count} listed matrices times one of {order} that fix the point.";
}
