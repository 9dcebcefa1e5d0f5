//! Closest cusps and reduced points under Hilbert modular groups.

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp, reference_cases, sl2red,
    sl2red_reading,
};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::field::{Field, IdealClass, Number};
use sl2red::hilbert::{Cusp, Point, Position, Reduction, Wall, reduce};
use sl2red::rug::ops::Pow;
use sl2red::rug::{Integer, Rational};
use sl2red::{Enclosure, Limits};

/// Polynomials with the highest power first, of class numbers 1, 2, 4, 1, 1, 5 and 1.
const FIELDS: [&[i32]; 7] = [
    &[1, 0, -5],
    &[1, 0, -10],
    &[1, 0, -82],
    &[1, 0, -97],
    &[1, -1, -2, 1],
    &[1, 0, -36, -1],
    &[1, -1, -3, 1, 1],
];

fn field(descending: &[i32]) -> Field {
    let polynomial: Vec<Integer> = descending.iter().rev().map(|&c| c.into()).collect();
    Field::new(&polynomial, &Limits::default()).unwrap()
}

fn ten_to(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
}

fn decimal(text: &str) -> Rational {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    format!("{whole}{fraction}").parse::<Rational>().unwrap() * ten_to(-(fraction.len() as i32))
}

/// The reduction of a point given in hundredths, once its certificate is verified.
fn reduced(field: &Field, hundredths: &[(i32, i32)]) -> Reduction {
    proved(field, &Point::new(hundredths.iter().map(|&(x, y)| ((x, 100), (y, 100)))).unwrap())
}

fn proved(field: &Field, point: &Point) -> Reduction {
    let reduction = reduce(field, point, 30, &Limits::default()).unwrap();
    assert_verifies(&reduction.certificate());
    reduction
}

fn random_point(rng: &mut Rng, n: usize) -> Point {
    let mut coordinate = || ((rng.i32(-4000..4000), 1009), (rng.i32(20..1000), 997));
    Point::new((0..n).map(|_| coordinate())).unwrap()
}

/// A point close to the cusp of a class other than the first.
fn near_cusp(rng: &mut Rng, field: &Field, class: &IdealClass) -> Point {
    let [rho, sigma] = class
        .normaliser()
        .each_ref()
        .map(|row| field.embeddings(&row[0], 9, &Limits::default()).unwrap());
    let mut small = || rng.i32(100..1000) * ten_to(-6);
    Point::new(rho.iter().zip(sigma).map(|(p, q)| (p.lower() / q.lower() + small(), small())))
        .unwrap()
}

fn names(cusps: &[Cusp]) -> Vec<String> {
    cusps.iter().map(Cusp::to_string).collect()
}

fn is_identity(matrix: &[[Number; 2]; 2]) -> bool {
    matrix.each_ref().map(|row| row.each_ref().map(Number::to_string)) == [["1", "0"], ["0", "1"]]
}

#[test]
fn strombergs_examples() {
    for polynomial in [FIELDS[0], FIELDS[1], FIELDS[4], FIELDS[5]] {
        let field = field(polynomial);
        let centre = reduced(&field, &vec![(0, 100); field.degree()]);
        let closest = centre.placement().closest();
        assert_eq!(closest.cusp().to_string(), "(1 : 0)");
        assert_eq!(names(closest.ties()), ["(0 : 1)"]);
        assert!(closest.distance().contains(&1.into()) && is_identity(centre.matrix()));
        assert_eq!(centre.placement().position(), Position::Boundary);
    }
    for polynomial in &FIELDS[..2] {
        let low = reduced(&field(polynomial), &[(0, 50), (0, 50)]);
        let closest = low.placement().closest();
        assert_eq!(closest.cusp().to_string(), "(0 : 1)");
        assert!(closest.distance().contains(&(1, 2).into()) && closest.ties().is_empty());
    }
    // The paper's cusp (√10 : √10 + 2) is (5 − √10 : 3), and is equivalent to (2 : √10).
    let example = reduced(&field(FIELDS[1]), &[(258, 50), (50, 50)]);
    let closest = example.placement().closest();
    assert_eq!(
        (closest.cusp().to_string(), example.placement().class()),
        ("(-a + 5 : 3)".into(), 1)
    );
    assert!((closest.distance().to_f64() - 1.597_314_643_184_2).abs() < 1e-13);
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_cases_are_met_and_verify() {
    let text = reference_cases("hilbert.jsonl");
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cusps.jsonl");
    let path = path.to_str().unwrap();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let agrees = |ours: &Value, theirs: &Value| {
        (0..2).all(|end| {
            (decimal(&text(&ours[end])) / decimal(&text(theirs)) - 1u8).abs() < ten_to(-19)
        })
    };
    for batch in cases.chunk_by(|x, y| x["field"] == y["field"]) {
        let points: String = batch.iter().map(|case| text(&case["point"]) + "\n").collect();
        let polynomial = text(&batch[0]["field"]);
        let arguments =
            ["hilbert", "--field", &polynomial, "--input", "-", "--json", "--certificate", path];
        let results = sl2red_reading(&arguments, points).json();
        assert_eq!(results.len(), batch.len());
        for (result, case) in results.iter().zip(batch) {
            let field = &result["field"];
            assert!(
                ["discriminant", "class_number"].iter().all(|name| field[name] == case[name]),
                "{case}"
            );
            assert!(agrees(&field["regulator"], &case["regulator"]), "{case}");
            assert!(agrees(&result["distance"], &case["distance"]), "{case}");
        }
        assert_eq!(sl2red(&["verify", path]).code, 0, "{polynomial}");
    }
}

#[test]
#[ignore = "needs gp"]
fn pari_confirms_the_matrix_and_finds_no_closer_cusp_in_a_box() {
    let (mut rng, mut script) = (Rng::with_seed(6), String::new());
    script += "at(K, x) = [subst(lift(nfbasistoalg(K, x)), a, r) | r <- K.roots];\n\
        far(K, z, p, s) = my(P = at(K, p), S = at(K, s)); \
        prod(i = 1, #z, abs(P[i] - S[i]*z[i]) / sqrt(imag(z[i]))) / idealnorm(K, idealadd(K, p, s));\n";
    for polynomial in &FIELDS[..6] {
        let (field, n) = (field(polynomial), polynomial.len() - 1);
        let side = if n == 2 { 3 } else { 1 };
        script += &format!("K = nfinit(Pol({polynomial:?}, a));\n");
        for _ in 0..4 {
            let point = random_point(&mut rng, n);
            let reduction = proved(&field, &point);
            let (placement, [[a, b], [c, d]]) = (reduction.placement(), reduction.matrix());
            let [rho, sigma] = placement.closest().cusp().coordinates();
            let z = point.coordinates().iter().map(|(x, y)| format!("{x} + {y}*I"));
            let w =
                placement.point().iter().map(|w| format!("{} + {}*I", w.re.lower(), w.im.lower()));
            let [z, w] = [z.collect::<Vec<_>>(), w.collect()].map(|list| list.join(", "));
            script += &format!(
                "z = [{z}]; w = [{w}]; D = {}; M = [at(K, x) | x <- [{a}, {b}, {c}, {d}]]; m = oo;\n\
                 forvec(v = vector(2*{n}, k, [-{side}, {side}]), if(v, m = min(m, far(K, w, v[1..{n}]~, v[{n}+1..2*{n}]~))));\n\
                 e = vector({n}, i, w[i] - (M[1][i]*z[i] + M[2][i]) / (M[3][i]*z[i] + M[4][i]));\n\
                 print(norml2(e) < 1e-50, abs(far(K, z, {rho}, {sigma}) - D) < 1e-25, m > D - 1e-20);\n",
                placement.closest().distance().lower()
            );
        }
    }
    assert_eq!(gp(&script), "111\n".repeat(24));
}

/// The image under a random product of z ↦ −1/(z + α), to about 80 digits.
fn moved(rng: &mut Rng, field: &Field, point: &Point) -> Point {
    let mut z: Vec<(Rational, Rational)> = point.coordinates().to_vec();
    for _ in 0..rng.usize(1..6) {
        let alpha = Number::new((0..field.degree()).map(|_| rng.i32(-3..4)));
        for ((x, y), alpha) in
            z.iter_mut().zip(field.embeddings(&alpha, 100, &Limits::default()).unwrap())
        {
            *x += alpha.lower();
            let scale = ten_to(100) / (x.clone().square() + y.clone().square());
            [*x, *y] =
                [-x.clone(), y.clone()].map(|t: Rational| (t * &scale).round() * ten_to(-100));
        }
    }
    Point::new(z).unwrap()
}

#[test]
fn the_result_depends_only_on_the_orbit_and_a_reduced_point_stays() {
    let (mut rng, limits) = (Rng::with_seed(5), Limits::default());
    let meet = |x: &Enclosure, y: &Enclosure| x.lower() <= y.upper() && y.lower() <= x.upper();
    for polynomial in FIELDS {
        let field = field(polynomial);
        for trial in 0..20 {
            let class = field.classes().get(trial).filter(|_| trial > 0);
            let point = match class {
                Some(class) => near_cusp(&mut rng, &field, class),
                None => random_point(&mut rng, field.degree()),
            };
            let first = reduce(&field, &point, 30, &limits).unwrap();
            let second = reduce(&field, &moved(&mut rng, &field, &point), 30, &limits).unwrap();
            let (one, other) = (first.placement(), second.placement());
            assert!(meet(one.closest().distance(), other.closest().distance()), "{point:?}");
            assert_eq!((one.position(), one.class()), (Position::Interior, other.class()));
            assert!(
                one.point()
                    .iter()
                    .zip(other.point())
                    .all(|(z, w)| meet(&z.re, &w.re) && meet(&z.im, &w.im))
            );
            let again =
                Point::new(one.point().iter().map(|z| (z.re.lower(), z.im.lower()))).unwrap();
            assert!(
                is_identity(reduce(&field, &again, 30, &limits).unwrap().matrix()),
                "{point:?}"
            );
            assert!(class.is_none() || one.class() == trial);
            if trial <= field.class_number() {
                assert_verifies(&second.certificate());
            }
        }
    }
}

#[test]
fn ties_and_walls_are_decided_exactly() {
    let (five, cubic) = (field(FIELDS[0]), field(FIELDS[4]));
    // The half-open cell has X = −½ and not ½.
    for x in [50, -50] {
        let wall = reduced(&cubic, &[(x, 200), (x, 300), (x, 250)]);
        assert_eq!(wall.placement().walls(), [Wall::Translation(0)]);
        assert_eq!(is_identity(wall.matrix()), x < 0);
    }
    // |z₁|·|z₂|·|z₃| = 1.
    let tie = reduced(&cubic, &[(0, 80), (0, 125), (28, 96)]);
    assert_eq!(names(tie.placement().closest().ties()), ["(0 : 1)"]);
    // |z| = |z − 1|, and ∞ is farther.
    let finite = reduced(&five, &[(50, 50), (50, 50)]);
    let closest = finite.placement().closest();
    assert_eq!(closest.cusp().to_string(), "(0 : 1)");
    assert_eq!(names(closest.ties()), ["(1 : 1)"]);

    // A point just off a wall is on one side of it.
    for (sign, stays) in [(1i32, false), (-1, true)] {
        let x = Rational::from((1, 2)) + ten_to(-300) * sign;
        let near = proved(&five, &Point::new([(x.clone(), 2), (x, 3)]).unwrap());
        assert_eq!(
            (near.placement().position(), is_identity(near.matrix())),
            (Position::Interior, stays)
        );
        let y = Rational::from(1) - ten_to(-300) * sign;
        let near = proved(&five, &Point::new([(0, y), (0, 1.into())]).unwrap());
        assert_eq!(
            (near.placement().position(), is_identity(near.matrix())),
            (Position::Interior, stays)
        );
    }
}

#[test]
fn a_unit_wall_is_decided_exactly() {
    let three = field(&[1, 0, -3]);
    let point = |y: Rational| Point::new([((1, 4), y), ((3, 4), (1, 12).into())]).unwrap();
    let wall = proved(&three, &point((1, 12).into()));
    assert!(wall.placement().walls().contains(&Wall::Unit(0)));
    assert!(wall.placement().unit_coordinates()[0].contains(&(-1).into()));
    let near = proved(&three, &point(ten_to(-70) + Rational::from((1, 12))));
    assert!(
        !near.placement().walls().contains(&Wall::Unit(0))
            && near.placement().near_walls().is_empty()
    );
}

#[test]
fn a_tie_beyond_proof_is_reported_with_its_gap() {
    // Too little precision is allowed for Liouville's bound.
    let mut limits = Limits::default();
    limits.precision = 1024;
    let point = Point::new([((0, 1), (4, 5)), ((0, 1), (5, 4)), ((7, 25), (24, 25))]).unwrap();
    let reduction = reduce(&field(FIELDS[4]), &point, 20, &limits).unwrap();
    let closest = reduction.placement().closest();
    assert_eq!((names(closest.near_ties()), closest.gap_digits()), (vec!["(0 : 1)".into()], 60));
    assert_eq!(reduction.placement().position(), Position::NearBoundary);
    assert_claim_is_checked(&reduction.certificate(), &["field"]);
    assert_forgery_fails(&reduction.certificate(), |json| json["claim"]["gap"] = "0.1".into());
}

#[test]
fn extreme_points_need_no_help() {
    let mut rng = Rng::with_seed(9);
    for polynomial in [FIELDS[1], FIELDS[4]] {
        let field = field(polynomial);
        for (first, rest) in [(-100, -100), (100, 100), (120, -120), (-3, -200)] {
            let mut x =
                || (0..120).fold(Integer::new(), |x, _| x * 10 + rng.u8(..10)) * ten_to(-110);
            let heights = [first].into_iter().chain(vec![rest; field.degree() - 1]);
            proved(&field, &Point::new(heights.map(|e| (x(), ten_to(e)))).unwrap());
        }
    }
}

#[test]
fn over_the_rationals_it_is_the_modular_group() {
    let corner = reduced(&field(&[1, 0]), &[(310, 20)]);
    // 3.1 + 0.2i ↦ 0.1 + 0.2i ↦ −2 + 4i ↦ 4i.
    let z = &corner.placement().point()[0];
    assert!(z.re.contains(&0.into()) && z.im.contains(&4.into()));
}

#[test]
fn forged_claims_fail() {
    let ten = field(FIELDS[1]);
    let [centre, example] =
        [[(0, 100); 2], [(258, 50), (50, 50)]].map(|z| reduced(&ten, &z).certificate());
    assert_claim_is_checked(&example, &["field"]);
    assert_claim_is_checked(&centre, &["field"]);
    let fails = |certificate, reason: &str, damage: &dyn Fn(&mut Value)| {
        let found = assert_forgery_fails(certificate, damage);
        assert!(found.contains(reason), "{found}");
    };
    fails(&centre, "one representative", &|json| json["claim"]["field"]["class_number"] = 1.into());
    fails(&centre, "farther", &|json| {
        json["claim"]["ties"] = json!([]);
        json["claim"]["position"] = "interior".into();
    });
    fails(&centre, "tie is not proved", &|json| json["claim"]["ties"][0][0][0] = "1".into());
    fails(&centre, "not proved to be -1/2", &|json| json["claim"]["walls"] = json!(["X1"]));
    fails(&centre, "not -1", &|json| json["claim"]["walls"] = json!(["Y1"]));
    fails(&centre, "unknown", &|json| json["claim"]["walls"] = json!(["Y2"]));
    fails(&example, "the distance", &|json| json["claim"]["distance"] = json!(["1.59", "1.597"]));
    fails(&example, "the point", &|json| json["claim"]["point"][1]["im"] = json!(["0.1", "0.2"]));
    fails(&example, "no search", &|json| json["evidence"]["lattice"] = json!([]));
    fails(&example, "not a basis", &|json| {
        json["evidence"]["lattice"][0] = json["evidence"]["lattice"][1].clone();
    });

    // Each of these points is left where it is, with enclosures too wide to be false.
    let unmoved = |input: Value| {
        move |json: &mut Value| {
            let wide = json!(["-100", "100"]);
            let claim = &mut json["claim"];
            claim["input"] = input.clone();
            claim["point"] = json!([{"re": wide, "im": wide}, {"re": wide, "im": wide}]);
            claim["translation_coordinates"] = json!([wide, wide]);
            claim["unit_coordinates"] = json!([wide]);
            claim["distance"] = wide;
            claim["ties"] = json!([]);
            claim["position"] = "interior".into();
        }
    };
    let point = |[x, y, s, t]: [&str; 4]| json!([{"re": x, "im": y}, {"re": s, "im": t}]);
    // The cusp that is closer than ∞ to the first is in the other class.
    fails(&centre, "farther", &unmoved(point(["129/50", "1/2", "1/2", "1/2"])));
    fails(&centre, "X1", &unmoved(point(["3/5", "2", "3/5", "2"])));
    fails(&centre, "X1", &unmoved(point(["1/2", "2", "1/2", "2"])));
    fails(&centre, "Y1", &unmoved(point(["0", "1/2", "0", "20"])));
    fails(&centre, "not positive", &unmoved(point(["0", "-2", "0", "-2"])));
}

#[test]
fn bad_points_are_refused_and_the_batch_goes_on() {
    let arguments = ["hilbert", "--field", "5", "--input", "-", "--json"];
    let run = sl2red_reading(&arguments, "[i]\n[i, -i]\nz: [2*i, 2*i]\n");
    let results = run.json();
    assert_eq!((run.code, results.len()), (2, 3));
    assert!(results[0]["error"].as_str().unwrap().contains("degree 2"));
    assert!(results[1]["error"].as_str().unwrap().contains("positive"));
    assert_eq!((&results[2]["label"], &results[2]["position"]), (&json!("z"), &json!("interior")));
    assert_eq!(sl2red(&["hilbert", "[i, i]", "--field", "5", "--digits", "0"]).code, 2);
    assert!(Point::new([(0, 1), (0, 0)]).is_err());
}
