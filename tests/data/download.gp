\\ Three curves, laid out as in a GP download.

columns = ["label", "cond", "torsion_subgroup", "eqn"];
data = {[
["a.1", 169, "[19]", [[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]],
["b.2", 249, "[2,2,2]", [[0, 1, 1], [1, 0, 0, 1]]],
["c.3", 784, "[]", [[0, -1, -9, -13, -4, 1], []]]
]};

curve_of(row) =
{
    out = Map(["label",row[1];"eqn",row[4]]);
    return(apply(Polrev, mapget(out, "eqn")));
}
make_data() =
{
    return([curve_of(row) | row <- data]);
}
