# Three curves, laid out as in a SageMath download.

columns = ["label", "cond", "torsion_subgroup", "eqn"]
data = [
["a.1", 169, [19], [[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]],
["b.2", 249, [2, 2, 2], [[0, 1, 1], [1, 0, 0, 1]]],
["c.3", 784, [], [[0, -1, -9, -13, -4, 1], []]]
]

def make_data():
    R.<x> = QQ[]
    rows = [dict(zip(columns, row)) for row in data]
    return [HyperellipticCurve(R(row["eqn"][0]), R(row["eqn"][1])) for row in rows]
