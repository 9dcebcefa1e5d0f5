//! What `--explain` says of quadratic forms.

crate::verify::audit::sentences! {
    moved(matrix, form) = "The matrix {matrix} has determinant 1 and takes the input to {form}.";
    reduced(signature, discriminant) =
        "It is {signature}, of discriminant {discriminant}, and meets the inequalities of a reduced form.";
    least_values() = "The least values on primitive vectors are a, c and a - |b| + c.";
    equivalent(matrix) = "The matrix {matrix} takes the first form to the second.";
    cycles_differ() = "No reduced form of the second is one of the first.";
    invariants_differ() = "The forms differ in discriminant or content.";
    automorphisms() = "The matrices listed generate the automorphisms of the first form.";
}
