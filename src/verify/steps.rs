//! What `--explain` says of least forms, curves and equivalence.

crate::verify::audit::sentences! {
    moves(first, input, start, second, form, ring) =
        "The matrix {first} takes the form {input} to {start}, and {second} takes that to {form}. \
         Both are invertible over {ring}.";
    cost(total, start, cleared) =
        "The cost of a matrix is {total} of the squared absolute values of the coefficients of the \
         image of {start}{cleared}.";
    height_of_f(floor) =
        "An f that is no higher than the claimed one has a 4f + h^2 that costs at most {floor}. So a lower \
         cost counts as that, and the matrices that have it are compared by their f.";
    singular_cusp(matrix) =
        "The first column of M = {matrix} generates an ideal that is not principal. From here on, the point \
         of a matrix is that of M^-1 times it. The two least lengths in that ideal show that it has u <= 1.";
    outer_bound(least, outer) =
        "Each matrix has a point t + uj of hyperbolic space, which determines the Bombieri norm of \
         its image and so bounds the cost from below. By a Cauchy bound the cost exceeds {least} \
         wherever |t| >= 2^{outer}.";
    cover(least, leaves, boxes, listed) =
        "The remaining t are covered without a gap by {leaves} boxes, the leaves of a tree of \
         {boxes}. Above each leaf, a Taylor expansion at its centre shows that the cost exceeds \
         {least} below a certain height. The points at greater heights, listed as short vectors of \
         a lattice, belong to {listed} matrices, and none of those costs less than {least}.";
    first_in_order(form, ways) =
        "Of the forms of that cost, {form} is the first in the fixed order. The number of matrices \
         that lead to it is {ways}.";
    models(genus, up_to) =
        "The two forms are 4f + h^2 for two integral models of a smooth curve of genus {genus}, and \
         the stated change of variables is an isomorphism between them that keeps the discriminant{up_to}.";
    equivalent(matrix, first, second) = "The matrix {matrix} takes {first} to {second}.";
    first_forms_differ() = "An orbit has one first form, and those of the two orbits differ.";
    invariants_differ() =
        "The forms differ in their degree, or in the highest multiplicity of a root.";
    fibre(x, points, prime, matrices) =
        "An isomorphism keeps the function J^2/H^3 of the covariants, and is fixed by the image of the point \
         x = {x}. The roots of one polynomial modulo a prime above {prime} leave some points of the field \
         for that image. Their number is {points}, and that of the matrices with an allowed scale is {matrices}.";
    automorphisms() =
        "The listed automorphisms are as many as the matrices that lead to the first form of the \
         orbit, so they are all.";
}
