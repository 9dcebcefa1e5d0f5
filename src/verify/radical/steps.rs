//! What `--explain` says of forms with square roots.

crate::verify::audit::sentences! {
    moved(matrix, ring, input, form) =
        "The matrix {matrix} has determinant 1 over {ring}, and takes {input} to {form}.";
    norm(form) =
        "The distances between the roots of G = {form} bound the norm of every matrix under which \
         G costs no more than the result.";
    rounded(exponent, threshold) =
        "Under those matrices the stated integral form stays so near to 2^{exponent} G that it costs \
         at most {threshold}. In the next steps, a smaller cost counts as that number.";
    compared(count) =
        "That leaves {count} matrices. The cost of G under each is compared with that of the \
         result, in exact arithmetic.";
}
