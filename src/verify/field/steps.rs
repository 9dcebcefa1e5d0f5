//! What `--explain` says of number fields.

crate::verify::audit::sentences! {
    maximal(real, discriminant) =
        "The polynomial is irreducible with {real} real roots, and the stated basis spans its ring \
         of integers, of discriminant {discriminant}.";
    classes(count, bound, classes) =
        "A cover of the logarithms shows that the units are fundamental, and sorts all {count} \
         ideals of norm at most {bound}, Minkowski's bound, into the {classes} stated classes.";
    cycles(count, bound, classes) =
        "The period of a continued fraction shows that the unit is fundamental, and the cycles of \
         the {classes} stated classes give all {count} ideals of norm at most {bound}, Minkowski's bound.";
    units(roots) =
        "The short vectors of the ring include {roots} roots of unity, and a cover of the logarithms \
         shows that with the stated units they generate all units.";
}
