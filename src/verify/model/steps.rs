//! What `--explain` says of models.

crate::verify::audit::sentences! {
    change() =
        "The form is the scale times the input times the matrix, and the stated sizes and discriminants \
         are those of the two.";
    curves(genus) =
        "The two forms are 4f + h^2 for two models of a smooth curve of genus {genus}, the new one \
         integral, and the stated change of variables takes one to the other.";
    path(prime, vertices, minimal) =
        "On the tree of the prime {prime}, {vertices} vertex or vertices could give a model whose \
         discriminant has no higher valuation; the bound that shows this is convex, and rises beyond \
         them. None gives a lower valuation, and {minimal} give the same.";
    other_primes(multiplicity) =
        "The discriminant and some resultants of polars have no common prime but those that are named. \
         So at any other prime the form is primitive and has no root of multiplicity {multiplicity}, \
         and every other vertex gives a larger discriminant.";
    excess(primes, excess) =
        "Walks at {primes} prime(s) give every level that can matter. That of the model has {excess} times the \
         norm of the least, and the classes of the ideals show that no level of smaller norm has an equation.";
    smallest(excess, bound) =
        "The level of the model is {excess} times the least. By a lower bound for the Bombieri norm over the \
         real numbers, a model with over {bound} times the least level costs more. The walks give every lattice \
         up to there.";
    orbit() = "No model of the orbit, times any unit that is allowed, comes before the claimed one.";
    lattices(count) =
        "The {count} search(es) start from distinct lattices, each with a model of a level \
         in question, and the paths give no others. No model in their orbits comes before the \
         claimed one.";
}
