
// Three curves, laid out as in a Magma download: https://example.org/?q=[1,2,3]
//    [Label, Class, Conductor, Torsion, $\textrm{End}^0$, Equation]

columns := ["label", "class", "cond", "torsion_subgroup", "geom_end_alg", "eqn"];
data := [
[*"a.1", "a", 169, "[19]", "M_2(Q)", [[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]*],
[*"b.2", "b", 249, "[2,2,2]", "Q x Q", [[0, 1, 1], [1, 0, 0, 1]]*],
[*"c.3", "c", 784, "[]", "Q", [*[0, -1, -9, -13, -4, 1], []*]*]
];
RecFormat := recformat<label,class,cond,torsion_subgroup,geom_end_alg,eqn,curve>;

function curve_of(row)
    R<x> := PolynomialRing(Rationals());
    return HyperellipticCurve(R!(row[6][1]), R!(row[6][2]));
end function;

function make_data()
    return [curve_of(row) : row in data];
end function;

// Equation (eqn) --
//    $$y^2+h(x)y=f(x)$$
