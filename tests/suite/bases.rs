//! A base that an item declares is used as if an option gave it, or the item is refused with the cause.

use crate::common::{sl2red, sl2red_reading};
use serde_json::Value;
use sl2red::syntax::{
    parse_curve, parse_curve_over, parse_field, parse_field_form, parse_form, parse_hilbert_point,
    parse_map, parse_matrix, parse_point, parse_radical_form,
};
use sl2red::{Limits, Ring};

/// The result, without what says how it was written.
fn result(arguments: &[&str]) -> Value {
    let mut result = sl2red(&[arguments, &["--json"]].concat()).json().pop().unwrap_or_default();
    if let Some(fields) = result.as_object_mut() {
        fields.retain(|name, _| !name.starts_with("renamed"));
    }
    result
}

/// Each paste, as the last argument of `command`, gives the result of `plain`.
#[track_caller]
fn assert_same(plain: &[&str], command: &[&str], pastes: &[&str]) {
    let expected = result(plain);
    assert!(expected.is_object() && expected["error"].is_null(), "{expected}");
    let mut wrong = String::new();
    for paste in pastes {
        let arguments = [command, &[paste]].concat();
        if result(&arguments) != expected {
            let run = sl2red(&arguments);
            wrong += &format!("{paste}\n{:.300}{}\n", run.stdout, run.stderr);
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[track_caller]
fn assert_refused(cases: &[(&[&str], &str)]) {
    let mut wrong = String::new();
    for (arguments, cause) in cases {
        let run = sl2red(arguments);
        if run.code != 2 || !run.stderr.contains(cause) {
            wrong += &format!("{arguments:?}\n{:.300}{}\n", run.stdout, run.stderr);
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_real_field_in_magma_and_in_rows() {
    assert_same(
        &["curve", "--field", "3", "x^3+a*x+2"],
        &["curve"],
        &[
            "K<b> := QuadraticField(3); R<x> := PolynomialRing(K); HyperellipticCurve(x^3+b*x+2)",
            "K<b> := QuadraticField(12); y^2 = x^3+bx+2",
            "P<x> := PolynomialRing(Rationals());\nK<b> := NumberField(x^2-3);\nR<t> := PolynomialRing(K);\nHyperellipticCurve(t^3+b*t+2);",
            "Q := Rationals(); K := ext<Q | Polynomial([-3,0,1])>; R := PolynomialRing(K); R.1^3+K.1*R.1+2",
            "R<x> := PolynomialRing(Rationals()); K<a> := NumberField(R![-3,0,1]); EllipticCurve([K![0,1],K![2,0]])",
            "_<x> := PolynomialRing(Integers(QuadraticField(3))); x^3+Sqrt(3)*x+2",
            "F := GF(7); K<a> := QuadraticField(5); K<a> := QuadraticField(3); HyperellipticCurve(Polynomial([K | 2,a,0,1]))",
            "Hyperelliptic Curve defined by y^2 = x^3 + b*x + 2 over Number Field with defining polynomial $.1^2 - 3 over the Rational Field",
            "[[[2,0],[0,1],[0,0],[1,0]],[]]:[-3,0,1]",
            "HyperellipticCurve([2,[0,1],0,1], 0):3",
            "y^2 = x^3+t*x+2 : t^2-3",
            "x^3+K.1*x+2 : Q(sqrt(3))",
            "f := x^3+a*x+2; f:[-3,0,1]",
            r"y^2 = x^3+\sqrt{3}x+2 \text{ over } \mathbb{Q}(\sqrt{3})",
        ],
    );
}

#[test]
fn a_real_field_in_sage_pari_and_oscar() {
    assert_same(
        &["curve", "--field", "3", "x^3+a*x+2"],
        &["curve"],
        &[
            "x = polygen(QQ)\nK.<r> = NumberField(x^2-3)\nR.<x> = K[]\nC = HyperellipticCurve(x^3+r*x+2)",
            "x = var('x')\nK.<r> = NumberField(x^2-3)\nHyperellipticCurve(x^3+r*x+2)",
            "K = QuadraticField(3, 'r'); r = K.gen(); x = polygen(K); x^3+r*x+2",
            "R.<x> = PolynomialRing(QQ); K.<a> = NumberField(R([-3,0,1])); EllipticCurve([K([0,1]),K([2,0])])",
            "K.<a> = QQ.extension(x^2-3); EllipticCurve(K, [a, 2])",
            "K.<a> = NumberField(QQ['t']([-3, 0, 1]), embedding=1.7); S = K['x']; S([2,a,0,1])",
            "Elliptic Curve defined by y^2 = x^3 + s*x + 2 over Number Field in s with defining polynomial x^2 - 3 with s = 1.732050807568878?",
            "d = 3; R.<t> = QQ[]; K.<b> = R.quotient(t^2-d); u = K['u'].0; h = 0; HyperellipticCurve(u^3+b*u+2, h=h)",
            "K = bnfinit(y^2-3, 1); x^3+y*x+2",
            "T = t^2-3; nf = nfinit(T); b = Mod(t, T); x^3+b*x+2",
            "K = nfinit(Polrev([-3,0,1])); E = ellinit([Polrev([0,1]),Polrev([2,0])], K);",
            "a = Mod('a, Polrev([-3,0,1], 'a))\nx^3+a*x+2",
            "x^3+Mod(y,y^2-3)*x+2",
            "using Oscar\nK, b = quadratic_field(3)\nR, x = polynomial_ring(K, \"x\")\nhyperelliptic_curve(x^3+b*x+4//2)",
            "Qx, x = QQ[\"x\"]; K, b = number_field(x^2-3, :b); R, t = K[:t]; hyperelliptic_curve(t^3+b*t+2)",
        ],
    );
}

#[test]
fn a_field_is_the_base_of_rational_coefficients() {
    for (option, field) in
        [(["--field", "3"], "QuadraticField(3)"), (["--ring", "-4"], "NumberField(t^2+1)")]
    {
        let pastes = [
            format!("K<b> := {field}; x^3+2"),
            format!("K = {field}; R.<x> = K[]; HyperellipticCurve(x^3+2)"),
            format!("x^3+2 : {field}"),
        ];
        let plain = [&["curve", "x^3+2"], &option[..]].concat();
        assert_same(&plain, &["curve"], &pastes.each_ref().map(String::as_str));
    }
}

#[test]
fn an_imaginary_generator_is_converted() {
    let pastes = [
        "K<w> := ext<Rationals() | x^2+11>; x^3+w*y^3",
        "K.<b> = NumberField(t^2+t+3); x^3+(2*b+1)*y^3",
        "K.<b> = QuadraticField(-44); x^3+b/2*y^3",
        "K.<b> = NumberField(t^2-t+3, embedding=CC(0.5,-1.6)); x^3+(1-2*b)*y^3",
        "K<b> := QuadraticField(-11); O := MaximalOrder(K); R<w,z> := PolynomialRing(O,2); w^3+b*z^3",
        "K<w> := QuadraticField(-11); u^3+wv^3",
        "w = quadgen(-11); x^3+(2*w-1)*y^3",
        "[[1,0],[0,0],[0,0],[0,1]]:[11,0,1]",
        "[1,0,0,θ]:[11,0,1]",
    ];
    let plain = ["reduce", "--ring", "-11", "[1,0,0,2w-1]"];
    assert_same(&plain, &["reduce"], &pastes);
    assert_same(&plain, &plain[..3], &pastes);
}

#[test]
fn an_order_is_used() {
    assert_same(
        &["reduce", "--ring", "-12", "[1,0,0,w]"],
        &["reduce"],
        &[
            "O.<r> = ZZ[sqrt(-3)]; x^3+r*y^3",
            "K<a> := NumberField(t^2+3); O := EquationOrder(K); R<x,y> := PolynomialRing(O, 2); x^3+a*y^3",
            "K.<z> = CyclotomicField(3); O = K.order(2*z); R.<x,y> = O[]; x^3+(2*z+1)*y^3",
        ],
    );
}

#[test]
fn q_is_q_and_statements_are_carried_out() {
    assert_same(
        &["curve", "[2*x^5+2, x]"],
        &["curve"],
        &[
            "[[2,0,0,0,0,2],[0,1]]:[0,1]",
            "[[[2],[0],[0],[0],[0],[2]],[[0],[1]]]:[-1,1]",
            "[2*x^5+2, x] : Rationals()",
            "[2*x^5+2, x] : Rational Field",
            "K<a> := NumberField(x-2); [a*x^5+2, x]",
            "K<a> := QuadraticField(5); R<x> := PolynomialRing(Rationals()); [2*x^5+2, x]",
            "R<x> := PolynomialRing(Rationals()); F := GF(7); v := [1,2]; HyperellipticCurve(2*x^5+2, x)",
            "R.<x> = QQ[]\nf = x^5 +\n 1\nf = 2*f\nh = [0, 1]\nHyperellipticCurve(f, h)",
            "f := x^5+1; f *:= 2; models[3] := HyperellipticCurve(f, [0,1]);",
            "r`Model := HyperellipticCurve(2*x^5+2, x)",
            "hyperelliptic_curve(4//2*x^5+2, x)",
            r"y^2+xy = {4 \over 2}x^5+2",
            "[y^2+x*y*z^2-2*x^5*z-2*z^6]",
            "X[2]^2+X[1]*X[2]*X[3]^2-2*X[1]^5*X[3]-2*X[3]^6",
            "[x2^2+x0*x2*x1^2-2*x0^5*x1-2*x1^6]",
        ],
    );
}

#[test]
fn every_command_uses_the_base() {
    for (option, field, command) in [
        (["--field", "2"], "2", &["reduce", "[1,0,3,a]"][..]),
        (["--field", "2"], "2", &["reduce", "--minimise", "[1,0,0,4]"]),
        (["--field", "2"], "2", &["isomorphic", "x^3+1", "2x^3+2"]),
        (["--field", "2"], "2", &["equivalent", "[1,0,0,1]", "[1,0,0,7+5a]"]),
        (["--field", "2"], "2", &["check", "[1,0,0,2]", "--claim", "[2,0,0,1]"]),
        (["--field", "2"], "2", &["hilbert", "[0.3+i, 0.5*i]"]),
        (["--field", "2"], "2", &["curve", "--by", "covariant", "x^5+1"]),
        (["--field", "2"], "2", &["covariant", "x^3+2"]),
        (["--ring", "-4"], "-1", &["check", "y^2=x^5+1"]),
        (["--ring", "-4"], "-1", &["isomorphic", "x^3+2", "-x^3-2"]),
        (["--ring", "-4"], "-1", &["equivalent", "[1,0,0,2]", "[1,0,0,-2]"]),
        (["--ring", "-4"], "-1", &["covariant", "--no-bounds", "[1,0,0,2]"]),
        (["--ring", "-4"], "-1", &["matrix", "[[2,1],[1,1]]"]),
        (["--ring", "-4"], "-1", &["point", "0.3+0.1*j"]),
    ] {
        let (item, start) = command.split_last().unwrap();
        assert_same(
            &[command, &option].concat(),
            start,
            &[&format!("K := QuadraticField({field}); {item}")],
        );
    }
    let plain = ["reduce", "--field", "5", "[1,0,0,(1+a)/2]"];
    assert_same(&plain, &plain[..3], &["K<a> := NumberField(x^2-x-1); [1,0,0,a]"]);
}

#[test]
fn what_cannot_be_a_base_is_refused() {
    assert_refused(&[
        (&["curve", "x^5+1:[-4,0,1]"], "reducible"),
        (&["curve", "K<a> := QuadraticField(2); L<b> := ext<K | x^2-3>; x^5+1"], "tower"),
        (
            &["curve", "K.<a> = QuadraticField(2); R.<t> = K[]; L.<b> = NumberField(t^2-3); x^5+b"],
            "tower",
        ),
        (&["curve", "K.<a,b> = NumberField([x^2-2, x^2-3]); x^5+1"], "tower"),
        (
            &[
                "curve",
                "x^5+1 : Number Field in b with defining polynomial x^2 - 3 over its base field",
            ],
            "tower",
        ),
        (&["curve", "K := pAdicField(5); R<x> := PolynomialRing(K); x^5+1"], "p-adic"),
        (&["curve", "HyperellipticCurve(x^5+1).change_ring(GF(7))"], "finite"),
        (
            &["reduce", "F<t> := FunctionField(Rationals()); R<x> := PolynomialRing(F); x^3+t^3"],
            "function field",
        ),
        (&["curve", "K := SplittingField(x^3-2); R<x> := PolynomialRing(K); x^5+1"], "not known"),
        (&["curve", "K<a> := SplittingField(x^3-2); x^5+1"], "not known"),
        (&["curve", "R<x> := PolynomialRing(K); x^5+1"], "does not say"),
        (&["curve", "x^5+K!1"], "does not say"),
        (&["reduce", "Qfb(1,1,-3,0.0)"], "wrong arguments"),
        (&["isomorphic", "R.<x> = CC[]; x^5+1", "x^5+2"], "not a number field"),
        (&["curve", "x^5+1 : Z[sqrt(5)]"], "not maximal"),
        (&["curve", "R.<x> = QQ[]; K.<a> = NumberField(x^2-3); x^5+1"], "unclear"),
        (&["curve", "K<b> := QuadraticField(3); x^5+a*x+1"], "second"),
        (&["curve", "[[[1,0],[0,1],[0,0],[1,0]],[]]"], "needs a field"),
        (&["reduce", "[[1,0,0],[0,1],[0,0],[1,0]]:3"], "3 coordinates"),
        (&["curve", "f = x^5+1; f(x+1)"], "not evaluated"),
        (&["curve", "c := [1,0,0,0,0,1]; c[2] := 5; HyperellipticCurve(c)"], "write the value"),
        (&["curve", "y^2 = x^5+1 over Q(t)"], "not known"),
        (&["curve", "y^2 = x^5+1 over QQ[t]"], "polynomial ring"),
        (
            &["curve", "--ring", "-4", "K := SplittingField(x^4+1); HyperellipticCurve(x^5+K.1)"],
            "not known",
        ),
        (&["reduce", "HyperellipticCurve(x^5+1)"], "sl2red curve"),
    ]);
}

#[test]
fn a_contradiction_is_refused() {
    assert_refused(&[
        (&["curve", "--field", "5", "x^5+1:3"], "but the field is"),
        (&["curve", "--field", "5", "x^5+1:-1"], "but the field is"),
        (&["curve", "--ring", "-4", "x^5+1:-3"], "but the ring is"),
        (&["reduce", "--ring", "Z", "x^3+2:-1"], "but the ring is"),
        (&["reduce", "--ring", "Z", "x^3+2:3"], "but the ring is"),
        (&["reduce", "--ring", "-3", "x^3+2:Z[sqrt(-3)]"], "but the ring is"),
        (&["curve", "K<a> := QuadraticField(2); x^5+a:3"], "both declared"),
        (&["isomorphic", "x^5+1:2", "x^5+1:3"], "both declared"),
        (&["equivalent", "x^3+1:-1", "x^3+1:-3"], "both declared"),
        (&["equivalent", "[1,0,0,a]:-3", "[[1,0],[0,0],[0,0],[0,1]]"], "unclear"),
        (&["check", "x^3+1:2", "--claim", "x^3+1:3"], "both declared"),
        (&["map", "z^2+1:-1"], "must be Q"),
        (&["matrix", "K := QuadraticField(3); [[1,0],[0,1]]"], "imaginary quadratic"),
        (&["point", "0.3+i:3"], "imaginary quadratic"),
        (&["hilbert", "i:-1"], "totally real"),
        (&["hilbert", "K := QuadraticField(3); [i,i]", "--field", "5"], "but the field is"),
        (&["curve", "--minimise", "x^5+1:Z[sqrt(-3)]"], "not maximal"),
    ]);
}

#[test]
fn the_library_drops_no_field() {
    let limits = &Limits::default();
    let over = |item: &str| format!("K<a> := QuadraticField(3); {item}");
    for error in [
        parse_curve(&over("x^5+1"), limits).unwrap_err(),
        parse_form(&over("x^3+2"), None, None, limits).unwrap_err(),
        parse_radical_form(&over("x^3+2"), None, None, limits).unwrap_err(),
        parse_map(&over("z^2+2"), limits).unwrap_err(),
        parse_matrix(&over("[1,0;0,1]"), None, limits).unwrap_err(),
        parse_point(&over("1+i"), None, limits).unwrap_err(),
        parse_hilbert_point(&over("[i,i]"), limits).unwrap_err(),
        parse_field_form(&over("x^3+2"), &parse_field("5", limits).unwrap(), None, limits)
            .unwrap_err(),
    ] {
        assert!(error.message().contains("is over the field of x^2 - 3"), "{error}");
    }
    assert!(parse_curve("R<x> := PolynomialRing(K); x^5+1", limits).is_err());
    let form = parse_form("K<a> := QuadraticField(-3); x^3+2", None, None, limits).unwrap();
    assert_eq!(Ok(form.ring()), Ring::order(-3));
}

#[test]
fn the_library_reads_a_field_in_any_spelling() {
    let read = |text: &str| parse_curve_over(text, None, &Limits::default());
    let order = Ring::order(-12).unwrap().into();
    let over_order = parse_curve_over("x^3+w", Some(&order), &Limits::default());
    for text in [
        "x^3+sqrt(-3) : Z[sqrt(-3)]",
        "C : y^2 = x^3+a : EquationOrder(t^2+3)",
        "x^3+b : Order of conductor 2 generated by b in Number Field in b with defining polynomial x^2 + 3",
    ] {
        assert_eq!(read(text), over_order, "{text}");
    }
    for text in [
        "x^3+2 : CyclotomicField(4)",
        "R.<x> = QQ[]; HyperellipticCurve(x^3+2).change_ring(QQ[I])",
        "K := QuadraticField(-4); C := HyperellipticCurve(x^3+2); BaseChange(C, K)",
        "f, h = x^3+2, 0; HyperellipticCurve(f(x), h) : [1,0,1]",
    ] {
        assert_eq!(read(text).unwrap(), read("x^3+2+0*i").unwrap(), "{text}");
    }
    for (error, cause) in [
        (read("x^5+1:[1,0,-3]").unwrap_err(), "constant term first"),
        (read("c := [1,0,0,1]; c[2] := 5; HyperellipticCurve(c)").unwrap_err(), "not carried out"),
        (parse_map("x^2+1 : x", &Limits::default()).unwrap_err(), "brackets"),
    ] {
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn our_json_is_read_back() {
    for (option, generator) in [(["--field", "a^3-a^2-2a+1"], "a"), (["--ring", "-7"], "w")] {
        let run = |command: &[&str], item: &str| result(&[command, &[item], &option].concat());
        let curve = run(&["curve"], &format!("[x^3+{generator}*x+2, x]"));
        assert_eq!(run(&["curve"], &format!("[{},{}]", curve["input_f"], curve["input_h"])), curve);
        let reduce = ["reduce", "--by", "covariant"];
        let form = run(&reduce, &format!("[1,0,3,{generator}]"));
        assert!(form["input"].is_array(), "{form}");
        assert_eq!(run(&reduce, &form["input"].to_string()), form);
    }
}

#[test]
fn a_batch_holds_many_fields() {
    let rows = ["2", "-1", "2", "4", "QQ", "4"].map(|d| {
        format!(
            "R.<x> = PolynomialRing({}); x^3+2\n",
            match d {
                "QQ" => d.to_owned(),
                _ => format!("QuadraticField({d})"),
            }
        )
    });
    let results = sl2red_reading(&["curve", "--input", "-", "--json"], rows.concat()).json();
    assert_eq!(results[0]["field"]["discriminant"], "8");
    assert_eq!((&results[1]["ring"], &results[4]["ring"]), (&"-4".into(), &"Z".into()));
    assert_eq!(results[0], results[2]);
    assert!(results[3]["error"].is_string() && results[3]["error"] == results[5]["error"]);
}

#[test]
fn minimise_is_advised_only_where_it_works() {
    let is_advised =
        |ring| sl2red(&["curve", "x^3+2", "--ring", ring]).stderr.contains("--minimise");
    assert_eq!(["-4", "-20", "-12"].map(is_advised), [true, true, false]);
}

#[test]
fn a_model_is_read_back_from_its_display() {
    use sl2red::field::Number;
    use sl2red::model::{Base, Model};

    let mut rng = fastrand::Rng::with_seed(22);
    let orders = [-3, -4, -12, -16, -19, -20, -27].map(|d| (Ring::order(d).unwrap().into(), 2));
    let fields = [("2", 2), ("x^2-x-1", 2), ("x^3-3x-1", 3)]
        .map(|(text, rank)| (parse_field(text, &Limits::default()).unwrap().into(), rank));
    let mut count = 0;
    for (base, rank) in [(Base::default(), 1)].into_iter().chain(orders).chain(fields) {
        let mut list = |length| {
            let mut number = || (rng.i32(-1..3) * rng.i32(0..2), rng.i32(1..4));
            Vec::from_iter((0..length).map(|_| Number::new((0..rank).map(|_| number()))))
        };
        let generator = Number::new((0..rank).map(|k| i32::from(k == 1)));
        let mut models = vec![Model::form(base.clone(), &[generator])];
        for length in 1..7 {
            models.push(Model::form(base.clone(), &list(length)));
            models.push(Model::curve(base.clone(), &list(length + 2), &list(length % 5)));
        }
        for model in models.into_iter().flatten() {
            assert_eq!(model.to_string().parse().as_ref(), Ok(&model), "{model}");
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}
