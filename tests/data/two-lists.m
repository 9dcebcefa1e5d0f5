/*
 The layout of older downloads: y^2+h(x)y=f(x) as [[f],[h]], and the labels apart.
*/
P<x> := PolynomialRing(Integers());
labels := [\
"a.1",
"b.2",
"c.3"];

data := [*\
[[0,0,0,0,1,1],[1,1,0,1]],\
[[0,1,1],[1,0,0,1]],\
[[0,-1,-9,-13,-4,1],[]]*]
;
