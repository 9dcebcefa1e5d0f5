//! The parsers: every spelling, every refusal and its place, and the limits.

use fastrand::Rng;
use sl2red::hyperbolic::Point;
use sl2red::map::Map;
use sl2red::rug::Integer;
use sl2red::syntax::{parse_curve, parse_form, parse_matrix, parse_point, parse_ring};
use sl2red::{Curve, Element, Error, ErrorKind, Form, Limits, Matrix, Ring};

fn form(text: &str) -> Form {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn form_over(discriminant: i64, text: &str) -> sl2red::Result<Form> {
    parse_form(text, Some(crate::common::ring(discriminant)), None, &Limits::default())
}

#[track_caller]
fn assert_refusal(text: &str, error: Error, column: Option<usize>, cause: &str) {
    assert!(error.message().contains(cause), "{text}: {error}");
    assert_eq!((error.kind(), error.column()), (ErrorKind::Input, column), "{text}: {error}");
}

#[test]
fn every_spelling_of_a_form_gives_the_same_form() {
    let expected = Form::from_integers([-2, 2, 3, 127]).unwrap();
    for text in [
        "-2x^3+2x^2y+3xy^2+127y^3",
        "[-2,2,3,127]",
        " [ -2, +2, 6/2, 1.27e2 ] ",
        "(-2, 2, 3, 127)",
        "[-2, 2, 3, 127]~",
        "-2*x**3 + 2*x**2*y + 3*x*y**2 + 127*y**3",
        "127*Z^3 + 3*X*Z^2 + 2*X^2*Z - 2*X^3",
        "-2s^3+2s^2t+3st^2+127t^3",
        "F(t, s) = -2t^3+2t^2s+3ts^2+127s^3",
        "-2x_0^3+2x_{0}^2x₁+3x0x1^2+127x_1^3",
        "-2*t^3 + 2*t^2 + 3*t + 127",
        "−2·x³ + 2x²y\u{a0}+\u{202f}3xy² + 127y³",
        "−2𝑥³ + 2𝑥²𝑦 + 3𝑥𝑦² + 127𝑦³",
        "$-2 \\, x^{3} + 2 x^{2} y + 3 \\cdot x y^{2} + \\frac{254}{2} y^{3}$.",
        "\\[ F = -2x^2\\left(x-y\\right) + 3xy^2+127y^3 \\]",
        "F := -2*$.1^3 + 2*$.1^2*$.2 + 3*$.1*$.2^2 + 127*$.2^3;",
        "%12 = -2*x^3 + 2*y*x^2 + 3*y^2*x + 127*y^3",
        "sage: form1 = -2*x^3 + 2*x^2*y +\n    3*x*y^2 + 12\\\n7*y^3",
        "Pol([-2,2,3,127])",
        "Polynomial([127,3,2,-2])",
        "x(3y^2 - -2x(y + -x)) + (2^7-1)y^3",
        "-2.0*x^3 + 2.000 E0*x^2*y + 300e-2*x*y^2 + 127.*y^3",
    ] {
        assert_eq!(form(text), expected, "{text}");
    }
}

#[test]
fn operators_bind_as_usual() {
    for (text, same) in [
        ("-x^2+y^2", "[-1,0,1]"),
        ("2^3^2x+2^-1y", "[512,1/2]"),
        ("1/2x^2-x*y/4/2+.1y^2", "[1/2,-1/8,1/10]"),
        ("(x-y)(x+y)^2", "[1,1,-1,-1]"),
        ("y^3", "[0,0,0,1]"),
        ("y^3+2", "[1,0,0,2]"),
        ("x^3+x^4-x^4+y^3", "[1,0,0,1]"),
    ] {
        assert_eq!(form(text), form(same), "{text}");
    }
}

#[test]
fn square_roots_imply_the_maximal_order() {
    for (text, discriminant, same) in [
        ("x^3+(1+2i)y^3", -4, "[1,0,0,1+2w]"),
        ("x^3+1/(1+I)", -4, "[1,0,0,(1-w)/2]"),
        ("x^3+sqrt(-20)", -20, "[1,0,0,2w]"),
        ("x^3+(1+√-19)/2", -19, "[1,0,0,w]"),
        ("x^3+1/2*I*sqrt(3)+1/2", -3, "[1,0,0,w]"),
        ("x^3+\\sqrt{-2}^3+sqrt(9)", -8, "[1,0,0,3-2w]"),
        ("Mod(1,y^2+5)*x^3+Mod(3*y+1,y^2+5)", -20, "[1,0,0,1+3w]"),
        ("x^3+Mod(t,t^2+t+1)*y^3", -3, "[1,0,0,w-1]"),
    ] {
        assert_eq!(form(text), form_over(discriminant, same).unwrap(), "{text}");
    }
    assert_eq!(form_over(-16, "x+i*y"), form_over(-16, "[1,w/2]"));
    assert_refusal("", form_over(0, "x^3+i").unwrap_err(), Some(5), "the ring is Z");
    assert_refusal("", form_over(-19, "x^3+i").unwrap_err(), Some(5), "Q(sqrt(-19))");
}

#[test]
fn a_refused_form_has_its_cause_and_column() {
    for (text, column, cause) in [
        ("", None, "nothing to read"),
        ("x-x", None, "zero"),
        ("[0,0,0,0]", None, "zero"),
        ("[]", Some(1), "empty"),
        ("x^3+x*y+y^3", Some(5), "not homogeneous"),
        ("x³+y³+z³", Some(7), "two variables"),
        ("x^3+w*y^3", Some(5), "the option `ring`"),
        ("x^3+", Some(5), "the item ends"),
        ("(x+y^3", Some(1), "not closed"),
        ("x+y)^3", Some(4), "closes no bracket"),
        ("[1,2 3,4]", Some(6), "an operator or a comma"),
        ("[1,2,,4]", Some(6), "found `,`"),
        ("1,x,3,4", Some(2), "brackets"),
        ("[1,x,3]", Some(4), "no value"),
        ("x^3+1/0", Some(7), "division by zero"),
        ("x^3+1/x", Some(7), "not give a polynomial"),
        ("x^3/2y", Some(6), "unclear"),
        ("x^1.5+y", Some(3), "integer"),
        ("sin(x)+1", Some(1), "`sin`"),
        ("xx^3+yy^3", Some(1), "`xx`"),
        ("x^3+sqrt(2)", Some(5), "no imaginary quadratic field"),
        ("i*x^3+sqrt(-2)", Some(7), "does not lie in"),
        ("Mod(3,7)*x^3+1", Some(7), "modulus"),
        ("x^3 @ y^3", Some(5), "'@'"),
        ("y = x^3+1", Some(1), "sl2red curve"),
    ] {
        assert_refusal(text, text.parse::<Form>().unwrap_err(), column, cause);
    }
    let error = parse_form("[1,2,3,4]", None, Some(4), &Limits::default()).unwrap_err();
    assert_refusal("", error, None, "degree 3");
}

#[test]
fn every_spelling_of_a_curve_gives_the_same_curve() {
    let expected = Curve::from_integers([0, 1, 1], [1, 0, 0, 1]).unwrap();
    for text in [
        "[[0,1,1],[1,0,0,1]]",
        "[ [ 0, 1, 1, 0 ], [ 1, 0, 0, 2-1 ] ];",
        "y^2+(x^3+1)*y=x^2+x",
        "x^2 + x == y^2 + x^3y + y",
        "C : y² + (x³ + 1)y − x² − x = 0",
        "s^2+(t^3+1)s=t^2+t",
        "$y^2 + (x^3 + z^3)y = x^2z^4 + xz^5$",
        "%3 = [x^2 + x, x^3 + 1]",
        "C := HyperellipticCurve(R![0, 1, 1], R![1, 0, 0, 1]);",
        "HyperellipticCurve(R([0, 1, 1]), R([1, 0, 0, 1]))",
        "Hyperelliptic Curve defined by y^2 + (x^3 + 1)*y = x^2 + x over Rational Field",
    ] {
        assert_eq!(text.parse(), Ok(expected.clone()), "{text}");
    }
    for text in ["x^5+1", "f = x^5+1", "[x^5+1, 0]", "[[1,0,0,0,0,1],[]]", "y^2=x^5+1"] {
        assert_eq!(text.parse(), Curve::from_integers([1, 0, 0, 0, 0, 1], [0]), "{text}");
    }
    for (text, column, cause) in [
        ("[1,0,1,4,-6]", Some(1), "unclear"),
        ("y = x^5+1", Some(1), "shape"),
        ("2y^2 = x^5+1", Some(1), "shape"),
        ("xy^2 = x^5+1", Some(1), "shape"),
        ("y^2 = x^5*z+z^5", Some(1), "weighted homogeneous"),
        ("y^2 - x^5 - 1", Some(7), "needs its `=`"),
        ("[x^5+1, x/2]", Some(9), "integers"),
    ] {
        assert_refusal(text, text.parse::<Curve>().unwrap_err(), column, cause);
    }
}

#[test]
fn rings_and_matrices_are_read() {
    for (text, discriminant) in [
        ("Z", 0),
        ("ℤ", 0),
        ("−19", -19),
        ("Z[i]", -4),
        ("Z[3*I]", -36),
        ("Z[sqrt(-3)]", -12),
        ("$\\mathbb{Z}[\\sqrt{-5}]$", -20),
        ("Z[(1+sqrt(-19))/2]", -19),
        ("Z[(1+sqrt(-27))/2]", -27),
    ] {
        assert_eq!(parse_ring(text), Ok(crate::common::ring(discriminant)), "{text}");
    }
    for (text, column, cause) in [
        ("-5", None, "discriminant -20"),
        ("5", None, "negative"),
        ("Q", None, "a ring is"),
        ("Z[sqrt(2)]", Some(3), "imaginary"),
        ("Z[(1+sqrt(-5))/2]", Some(3), "algebraic integer"),
    ] {
        assert_refusal(text, parse_ring(text).unwrap_err(), column, cause);
    }
    let read = |text| parse_matrix(text, None, &Limits::default());
    for text in [
        "[[4,-5],[1,-1]]",
        "[4,-5;1,-1]",
        "Matrix(2, 2, [4,-5,1,-1])",
        "matrix([[4,-5],[1,-1]])",
        "\\begin{pmatrix} 4 & -5 \\\\ 1 & -1 \\end{pmatrix}",
    ] {
        assert_eq!(read(text), Ok((Matrix::from([[4, -5], [1, -1]]), Ring::INTEGERS)), "{text}");
    }
    let (matrix, ring) = read("[1,i;0,1]").unwrap();
    assert_eq!((matrix.b, ring), (Element::new(0, 1), crate::common::ring(-4)));
    assert_refusal("", read("[1,1/2;0,1]").unwrap_err(), Some(4), "not in the ring");
    assert_refusal("", read("[1,2,3;4,5,6]").unwrap_err(), Some(1), "2x2");
}

#[test]
fn every_spelling_of_a_map_gives_the_same_map() {
    let expected = Map::from_integers([2, 0, 1, 1], [0, 2, 0, 0]).unwrap();
    for text in [
        "[2x^3+x*y^2+y^3 : 2x^2y]",
        "(X^3 + X*Z^2/2 + Z^3/2 : X^2*Z)",
        "DynamicalSystem([2*x^3+x*y^2+y^3, 2*x^2*y])",
        "[[2,0,1,1] : [0,2,0,0]]",
        "f(z) = (2z^3+z+1)/(2z^2)",
        "z |--> z + 1/(2z) + z^-2/2",
        "t \\mapsto \\frac{t^2 + \\frac{t+1}{2t}}{t}",
    ] {
        assert_eq!(text.parse(), Ok(expected.clone()), "{text}");
    }
    for (text, column, cause) in [
        ("(z^3-z)/(z-1)", None, "common"),
        ("[x^3 : y^2]", None, "degree"),
        ("[x^2+y : y^2]", Some(6), "not homogeneous"),
        ("(z^2-7)/2z", Some(10), "unclear"),
        ("z^2+1/(z-z)", Some(8), "division by zero"),
    ] {
        assert_refusal(text, text.parse::<Map>().unwrap_err(), column, cause);
    }
}

#[test]
fn points_are_read_exactly() {
    let read =
        |text, d: Option<i64>| parse_point(text, d.map(crate::common::ring), &Limits::default());
    for (text, given, implied, [x, y, u_squared]) in [
        ("0.3+0.1*i", None, 0, [(3, 10), (0, 1), (1, 100)]),
        ("(1+sqrt(-3))/2", Some(0), 0, [(1, 2), (0, 1), (3, 4)]),
        ("0.3+2j", None, 0, [(3, 10), (0, 1), (4, 1)]),
        ("(1+2i+j)/4", None, -4, [(1, 4), (1, 2), (1, 16)]),
        ("w/3 + sqrt(5)/2*j", Some(-19), -19, [(0, 1), (1, 3), (5, 4)]),
        ("[[2,w],[1-w,3]]", Some(-19), -19, [(-1, 2), (1, 2), (1, 4)]),
    ] {
        let expected =
            Point::new(crate::common::ring(implied), [x.into(), y.into()], u_squared.into());
        assert_eq!(read(text, given), expected, "{text}");
    }
    for (text, given, column, cause) in [
        ("0.3-0.1*i", None, 1, "positive"),
        ("0.3+0.1*i", Some(-19), 1, "needs its height"),
        ("1+i*j", None, 3, "height"),
        ("1+j^2+j", None, 3, "height"),
        ("[[2,i],[i,3]]", None, 9, "not Hermitian"),
        ("[[1,2],[2,1]]", None, 1, "not positive definite"),
    ] {
        assert_refusal(text, read(text, given).unwrap_err(), Some(column), cause);
    }
}

#[test]
fn what_is_printed_is_read_back() {
    let mut rng = Rng::with_seed(1);
    for round in 0..600 {
        let discriminant = [0, -3, -4, -20, -163][round % 5];
        let (ring, degree) = (crate::common::ring(discriminant), rng.usize(1..13));
        let numerators =
            crate::common::random_form(&mut rng, ring, degree, [1, 3, i64::MAX][round % 3]);
        let denominator = Integer::from(rng.u8(1..4));
        let form = Form::new(ring, numerators.numerators().to_vec(), denominator).unwrap();
        assert_eq!(form_over(discriminant, &form.to_string()), Ok(form));
        let mut list = |length| (0..length).map(|_| rng.i64(-2..3)).collect::<Vec<_>>();
        if let Ok(curve) = Curve::from_integers(list(degree), list(degree / 2)) {
            assert_eq!(curve.to_string().parse(), Ok(curve));
        }
    }
}

#[test]
#[ignore = "needs gp"]
fn expansion_agrees_with_pari() {
    fn random(rng: &mut Rng, depth: usize) -> String {
        let mut part = || random(rng, depth.saturating_sub(1));
        if depth == 0 {
            return ["x", "x", "I", "2", "3/7", "10"][rng.usize(..6)].to_owned();
        }
        let (a, b) = (part(), part());
        let forms = [
            format!("{a}+{b}"),
            format!("{a}-({b})"),
            format!("{a}*{b}"),
            format!("(-({a})^2*({b}))"),
            format!("({a})/(2+I)^2"),
        ];
        forms[rng.usize(..5)].clone()
    }
    let mut rng = Rng::with_seed(2);
    let texts: Vec<String> = (0..200).map(|_| format!("x^90+{}", random(&mut rng, 4))).collect();
    let script: String = texts.iter().map(|text| format!("print(Vec({text}))\n")).collect();
    let lists = crate::common::gp(&script);
    assert_eq!(lists.lines().count(), texts.len());
    for (text, list) in texts.iter().zip(lists.lines()) {
        assert_eq!(form_over(-4, text).unwrap(), form_over(-4, list).unwrap(), "{text}");
    }
}

#[test]
fn each_limit_is_named_when_it_is_reached() {
    let fractions: Vec<String> = (1..400).map(|k| format!("1/(10^9999+{k})")).collect();
    for (text, option) in [
        ("(x+y)^99999".to_owned(), "Limits::degree"),
        ("x^300*y^300".to_owned(), "Limits::degree"),
        (format!("[{}1]", "1,".repeat(501)), "Limits::degree"),
        ("9^9^9".to_owned(), "Limits::exponent"),
        ("1e999999999".to_owned(), "Limits::digits"),
        ("1e-99999999999999999999".to_owned(), "Limits::digits"),
        ("((9^99999)^99999)^99999".to_owned(), "Limits::digits"),
        ("9^99999*".repeat(10_000) + "x", "Limits::digits"),
        (format!("[{},1]", "7".repeat(100_001)), "Limits::digits"),
        (format!("[{}]", fractions.join(",")), "Limits::digits"),
        ("9^99999-9^99999+".repeat(10_000) + "x", "Limits::effort"),
        ("(10^190*x+10^190*y)^500".to_owned(), "Limits::effort"),
        ("(".repeat(100_000), "Limits::nesting"),
        ("2^".repeat(100_000) + "2", "Limits::nesting"),
        ("√".repeat(100_000) + "2", "Limits::nesting"),
        ("1+".repeat(1_000_000), "Limits::line_length"),
    ] {
        let error = text.parse::<Form>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{text:.40}: {error}");
        assert!(error.message().contains(option), "{text:.40}: {error}");
    }
    let h = format!("[[1],[{}1]]", "0,".repeat(400));
    assert_eq!(parse_curve(&h, &Limits::default()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn limits_can_be_raised() {
    let mut limits = Limits::default();
    (limits.nesting, limits.degree) = (5000, 2000);
    let deep = format!("{}x{}", "1+(".repeat(4000), ")".repeat(4000));
    assert_eq!(parse_form(&deep, None, None, &limits), Ok(form("x+4000")));
    assert_eq!(parse_form("x^2000+1", None, None, &limits).unwrap().degree(), 2000);
    assert_eq!(form("(x+y)^500").numerators()[2], Element::from(500 * 499 / 2));
}

#[test]
fn what_the_systems_print_can_be_pasted() {
    let limits = Limits::default();
    for text in [
        "[ 2 -3]\n[ 5  8]",
        r"\left(\begin{array}{rr} 2 & -3 \\ 5 & 8 \end{array}\right)",
        "matrix(ZZ,[[2,-3],[5,8]])",
        "Matrix(Integers(),2,2,[2,-3,5,8])",
    ] {
        assert_eq!(
            sl2red::syntax::parse_matrix(text, None, &limits).unwrap().0,
            [[2, -3], [5, 8]].into(),
            "{text}"
        );
    }
    for text in ["Qfb(5, 13, 10)", "<5,13,10>", "BinaryQF([5, 13, 10])"] {
        assert_eq!(text.parse::<Form>(), "[5,13,10]".parse(), "{text}");
    }
    for text in [
        "R<x> := PolynomialRing(Rationals()); C := HyperellipticCurve(R![0, 1, 1], R![1, 0, 0, 1]);",
        "R.<x> = PolynomialRing(QQ); C = HyperellipticCurve(R([0, 1, 1]), R([1, 0, 0, 1]));",
    ] {
        assert_eq!(text.parse::<Curve>(), "[[0,1,1],[1,0,0,1]]".parse(), "{text}");
    }
}

#[test]
fn a_variable_e_is_not_taken_for_a_power_of_ten() {
    assert!("e^2+3e+1".parse::<Form>().unwrap_err().message().contains("power of ten"));
    assert_eq!("e^2+3*e+1".parse::<Form>(), "x^2+3x+1".parse());
    assert_eq!("x^2+3e+1".parse::<Form>(), "x^2+30".parse());
}
