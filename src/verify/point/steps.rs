//! What `--explain` says of points.

crate::verify::audit::sentences! {
    moved(matrix) = "The matrix {matrix} has determinant 1 and takes the input to the point.";
    within_walls() = "The point is within the vertical walls, and under no hemisphere.";
    first_in_order() = "No other point of the orbit in the domain has a smaller (Re t, Im t).";
}
