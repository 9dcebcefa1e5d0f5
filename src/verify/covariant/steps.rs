//! What `--explain` says of covariants.

crate::verify::audit::sentences! {
    moved(matrix, ring, input, form) =
        "The matrix {matrix} is invertible over {ring}, and takes {input} to F = {form}.";
    factors() =
        "The product of the stated factors, with their multiplicities, is a multiple of F(x, 1).";
    discs(count) =
        "Each of the {count} stated discs holds one root, by Gershgorin's theorem, and these are \
         all the finite roots.";
    ball(radius) =
        "At the stated centre the gradient of log R(F, .) is so small beside its Hessian that z(F) \
         exists, and is within the hyperbolic distance {radius}.";
    values() =
        "The stated enclosure of z holds that ball, and convexity bounds theta by the value of R at \
         its centre.";
    z0() =
        "The formula for z0, evaluated on the discs, gives a box within the stated enclosure.";
    minima(boxes) =
        "Each minimum in the bounds is at most its value at a stated point, and covers with {boxes} \
         boxes in all bound the minima from below.";
    outside() = "The whole ball is beyond one of the walls of the fundamental domain.";
    walls(count, met) =
        "Near the ball the domain is defined by {count} walls. The ball is strictly on the right \
         side of all but {met}.";
    symmetry(matrix, source, count) =
        "The matrix {matrix} takes {source} to a multiple of F, so it fixes z(F). That puts z(F) on \
         {count} of those walls.";
    axis(period, p, q) =
        "A rotation of order {period} about the vertical line over ({p})/{q} takes F to a multiple \
         of itself, so z(F) is on that line.";
    rational_point(t, a, c, count) =
        "At the point with tau = ({t})/{a} and |tau|^2 + u^2 = {c}/{a}, each cleared entry of the \
         gradient is an algebraic integer with at most {count} conjugates, whose product is below 1. \
         So the gradient is zero, and that point is z(F).";
}
