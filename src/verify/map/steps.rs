//! What `--explain` says of maps.

crate::verify::audit::sentences! {
    base(matrix, input, base, resultant) =
        "The matrix {matrix} conjugates {input} to the base {base}, of absolute resultant {resultant}.";
    path(modulus, models) =
        "Steps of index {modulus} reach {models} model(s) with the same resultant, the base \
         included. A step from one of them toward any other listed hole, or toward infinity, raises \
         the resultant.";
    other_primes(rest, order) =
        "The other primes of the resultant are those of {rest}. Euclid's algorithm modulo that \
         number shows that the base has no hole of order {order} at any of them, so there every step \
         raises the resultant. The resultant is convex along the tree of each prime, so a local \
         minimum is the minimum.";
    moves(first, start, second, model) =
        "The matrix {first} conjugates the base to {start}, which has the same resultant, and \
         {second} takes that to {model}.";
    cost(start) =
        "The cost of a matrix is H^2 + s for the conjugate of {start}, where H is the height and s \
         the second largest absolute value of a coefficient. The norms of yF - xG and of F_x + G_y \
         bound it from below.";
    first_in_order(model) = "Of the models of that cost, {model} is the first in the fixed order.";
    bad_primes() = "The resultant is made of the bad primes, and each of them divides it.";
    periodic(period) = "Iterating the two maps gives their forms of period {period}.";
}
