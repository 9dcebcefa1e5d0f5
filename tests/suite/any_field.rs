//! Fields of any signature: how they are read and printed, and the covariants at their places.

use serde_json::{Value, json};
use sl2red::model::{self, Base, Model};
use sl2red::rug::Rational;
use sl2red::syntax::parse_change;
use sl2red::{Enclosure, Limits, Outcome};

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp, reference_cases, results,
    sl2red, sl2red_reading,
};

fn read(text: &str) -> Model {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn result(arguments: &[&str]) -> Value {
    let run = sl2red(&[arguments, &["--json"]].concat());
    assert_eq!(run.code, 0, "{arguments:?}: {}", run.stderr);
    run.json().remove(0)
}

#[test]
fn a_field_with_a_complex_place_is_read_in_every_spelling() {
    let printed = "y^2 = x^5 + a^2*x + 2 : a^3 - 2";
    assert_eq!(read(printed).base().signature(), (1, 1));
    for text in [
        printed,
        "[[[2],[0,0,1],[],[0],[0,0,0],[1,0,0]],[]]:[-2,0,0,1]",
        "K<b> := NumberField(x^3-2); R<x> := PolynomialRing(K); HyperellipticCurve(x^5+2/b*x+b^3)",
        "K.<c> = NumberField(t^3-2); y^2 = x^5 + c^2*x + 2",
        "K = nfinit(t^3-2); [x^5 + t^2*x + 2, 0]",
        "y^2 = x^5 + Mod(t^2, t^3-2)*x + 2",
    ] {
        assert_eq!(read(text).to_string(), printed, "{text}");
    }
    for text in ["(1/2*a^2 + 1)*x^3 - a*y^3 : 2*a^3 + a + 1", "x^4 + a^3*x*y^3 : a^4 + 1"] {
        assert_eq!(read(text).to_string(), text);
    }
}

#[test]
fn cyclotomic_fields_have_their_polynomials() {
    for (n, polynomial) in [
        (5, "a^4 + a^3 + a^2 + a + 1"),
        (8, "a^4 + 1"),
        (9, "a^6 + a^3 + 1"),
        (10, "a^4 - a^3 + a^2 - a + 1"),
        (12, "a^4 - a^2 + 1"),
    ] {
        let form = read(&format!("x^3 + zeta{n}^{}*y^3 : CyclotomicField({n})", n + 1));
        assert_eq!(form.to_string(), format!("x^3 + a*y^3 : {polynomial}"));
        assert_eq!(read(&format!("K = nfinit(polcyclo({n}, t)); x^3 + t*y^3")), form);
    }
}

#[test]
fn an_imaginary_quadratic_field_is_its_maximal_order_with_the_given_generator() {
    for (field, ring, a, w) in [
        ("-5", "-20", "w", "a"),
        ("-12", "-3", "(4w-2)", "1/4*a + 1/2"),
        ("a^2+a+10", "-39", "(w-1)", "a + 1"),
        ("3a^2+a+5", "-59", "((w-1)/3)", "3*a + 1"),
        ("NumberField(x^2+2, 'a', embedding=-1.4*I)", "-8", "(-w)", "-a"),
    ] {
        let expected = result(&["reduce", &format!("[1,0,{a},30+2*{a}]"), "--ring", ring]);
        for form in ["x^3 + a*x*y^2 + (30+2a)*y^3", "[[1],[],[0,1],[30,2]]", "[1,0,K.1,30+2θ]"] {
            let mut found = result(&["reduce", form, "--field", field]);
            assert_eq!(found.as_object_mut().unwrap().remove("renamed").unwrap(), json!({"w": w}));
            assert_eq!(found, expected, "{form} over {field}");
        }
    }
    let row = result(&["curve", "[[[0,1],0,0,0,0,1],[]]:[10,1,1]"]);
    assert_eq!(row, result(&["curve", "[x^5+a, 0]", "--field", "a^2+a+10"]));
    let other = result(&["reduce", "x^3+b*y^3 : b^2+4", "--field", "-1"]);
    assert_eq!(other["renamed"], json!({"i": "1/2*b"}));
    let claim = ["--claim", "(x+a*y)^3+5y^3", "--matrix", "[1,a;0,1]", "--by", "orbit"];
    result(&[&["check", "x^3+5y^3", "--field", "-12"], &claim[..]].concat());
}

#[test]
fn what_a_field_does_not_have_is_refused() {
    for (arguments, cause) in [
        (&["reduce", "x^3+a*y^3", "--field", "a^3-2", "--by", "covariant"][..], "no fundamental"),
        (&["reduce", "x^3+a*y^3 : a^3-2", "--by", "covariant"], "no fundamental"),
        (&["curve", "x^5+a : a^3-2", "--by", "covariant"], "no fundamental"),
        (&["check", "x^3+a*y^3 : a^3-2", "--by", "covariant"], "no fundamental"),
        (&["reduce", "x^3+a*y^3 : a^3-2", "--by", "height"], "no height"),
        (&["curve", "x^5+a : a^3-2", "--by", "height", "--minimise"], "no height"),
        (&["check", "x^3+a*y^3 : a^3-2", "--by", "height"], "no height"),
        (&["covariant", "x^3+a*y^3 : a^3-2", "--within", "3"], "--within"),
        (&["covariant", "x^3+a*y^3 : a^3-2", "--plot", "never.svg"], "nothing to draw"),
        (&["reduce", "x^3+a*y^3 : a^3-2", "--plot", "never.svg"], "no search to draw"),
        (&["hilbert", "[i,i] : a^3-2"], "not totally real"),
        (&["reduce", "x^3+i*y^3 : a^4+1"], "written in the generator"),
        (&["reduce", "x^3+w*y^3", "--field", "w^2+w+1"], "another name"),
        (&["reduce", "x^3+y^3 : a^4+4"], "reducible"),
        (
            &["reduce", "K.<a> = NumberField(x^3-16); R.<x,y> = K.order(a)[]; x^3+y^3"],
            "not maximal",
        ),
        (&["reduce", "x^3+y^3 : CyclotomicField(0)"], "positive integer"),
        (&["reduce", "x^3+y^3 : CyclotomicField(105)"], "degree 48"),
        (&["reduce", "x^3+y^3 : CyclotomicField(10^20)"], "above 30"),
    ] {
        let run = sl2red(arguments);
        assert!(run.code >= 2 && run.stderr.contains(cause), "{arguments:?}: {}", run.stderr);
    }
}

#[test]
fn a_change_is_read_back_with_its_field() {
    let (limits, form) = (Limits::default(), read("x^3 + 5*y^3 : a^3 - 2"));
    let json = json!({
        "field": {"polynomial": ["-2", "0", "0", "1"]},
        "degree": 3,
        "matrix": [[["1"], ["0", "1"]], [["0"], ["1"]]],
    });
    let change = parse_change(&json.to_string(), None, &limits).unwrap();
    assert_eq!(change.apply(&form).unwrap(), read("(x + a*y)^3 + 5*y^3 : a^3 - 2"));
    assert_eq!(parse_change(&change.to_json(), Some(form.base()), &limits).unwrap(), change);
    assert!(parse_change(&change.to_json(), Some(&Base::default()), &limits).is_err());
}

#[test]
#[ignore = "needs the reference values in ../shared/cases"]
fn every_row_of_the_published_table_is_read() {
    let table = reference_cases("outside/label_to_curve_notQQ.txt");
    // There is no height over most fields, which is said only once a row has been read.
    let run = sl2red_reading(&["curve", "--input", "-", "--by", "height", "--json"], &table);
    let rows = results(&run);
    assert_eq!(rows.len(), table.lines().count());
    for row in rows {
        assert!(row["error"].as_str().is_none_or(|error| error.contains("no height")), "{row}");
    }
}

#[test]
fn every_format_prints_a_field_with_a_complex_place() {
    let arguments = ["reduce", "(x+5a*y)^3 + a*y^3", "--field", "a^3-2"];
    let json = result(&arguments);
    assert_eq!(json["field"]["signature"], json!([1, 1]));
    assert_eq!((&json["field"]["roots_of_unity"], json["field"].get("classes")), (&json!(2), None));
    // At each of the three embeddings the size is 1 + ∛4.
    let [lower, upper] = [0, 1].map(|k| json["size"][k].as_str().unwrap());
    assert!([lower, upper].iter().all(|end| end.starts_with("17.32172945527")), "{json}");
    let exact = format!("[{}/10^", lower.replace('.', ""));
    for (format, parts) in [
        ("text", ["Q(a), a^3 - 2 = 0", "x^3 + a*y^3\n", &format!("[{lower}, {upper}]")]),
        ("latex", [r"\mathbf{Q}(a),\ a^{3} - 2 = 0", "$x^{3} + a y^{3}$", &format!("[{lower},")]),
        ("gp", ["a = Mod('a, Polrev([-2, 0, 0, 1], 'a));", "form = x^3 + a*y^3;", &exact]),
        ("sage", ["K.<a> = NumberField(QQ['t']([-2, 0, 0, 1]))", "form = x^3 + a*y^3\n", &exact]),
        (
            "magma",
            ["NumberField(Polynomial(Rationals(), [-2, 0, 0, 1]));", "signature := [1, 1]", &exact],
        ),
    ] {
        let printed = sl2red(&[&arguments[..], &["--format", format]].concat()).stdout;
        assert!(parts.iter().all(|part| printed.contains(part)), "{printed}");
    }
}

/// A curve's twists by t and by 1 have the same least form, and differ just if t is no square.
#[test]
fn squares_are_recognised_at_places_of_both_kinds() {
    for (field, t, is_square) in [
        ("a^3-2", "(a^2-a-3)^2", true),
        ("a^3-2", "a-1", false),
        ("a^3-2", "(a-1)^40", true),
        ("a^4+1", "-1", true),
        ("a^4+1", "a", false),
    ] {
        let [first, second] = ["1", t].map(|t| format!("y^2 = ({t})*(x^6+x+a)"));
        let run = sl2red(&["isomorphic", &first, &second, "--field", field]);
        assert_eq!(run.code, i32::from(!is_square), "{t} over {field}: {}", run.stderr);
    }
}

/// Here 2 − a has norm 6, and is a uniformiser at the primes above both 2 and 3.
#[test]
fn primes_that_share_a_uniformiser_have_a_path_each() {
    let curve = read("y^2 = 9*((3x+a)^5 + (3x+a) + 1) : a^3 - 2");
    let best = model::minimise(&curve, &model::Options::default(), &Limits::default()).unwrap();
    assert_verifies(&best.certificate());
}

fn is_near(enclosure: &Enclosure, x: f64) -> bool {
    (enclosure.to_f64() - x).abs() < 1e-9
}

/// The form (x − a·y)³ + 8y³ has z = z₀ = a + 2j, at every place.
#[test]
fn the_covariant_at_a_place_is_that_at_its_root() {
    for (field, signature) in [
        ("a^3-2", (1, 1)),
        ("a^4+5a^2+5", (0, 2)),
        ("3a^4-a-1", (2, 1)),
        ("a^5-a-1", (1, 2)),
        ("a^2-3", (2, 0)),
    ] {
        let form = read(&format!("(x-a*y)^3/7 + 8/7*y^3 : {field}"));
        let found = model::covariants(&form, 12, &Limits::default()).unwrap();
        assert_verifies(&found.certificate().unwrap());
        assert_eq!(found.roots().len(), signature.0 + signature.1);
        for (k, [re, im]) in found.roots().iter().enumerate() {
            assert_eq!(im.lower() > 0, k >= signature.0);
            for z in [&found.z()[k], &found.z0().unwrap()[k]] {
                assert!(is_near(&z.re, re.to_f64()) && is_near(&z.im, im.to_f64()), "{field}");
                assert!(z.u.contains(&2.into()));
            }
            assert!(found.theta()[k].contains(&Rational::from((64, 49))), "{field}");
        }
    }
}

#[test]
fn close_roots_are_told_apart_whatever_the_digits() {
    let form = read("y*(x - a*y)^2*(x^3 + y^3) : 10^60*a^3 - 2");
    let found = model::covariants(&form, 1, &Limits::default()).unwrap();
    assert_verifies(&found.certificate().unwrap());
    assert!(found.z0().is_none() && found.roots()[1][1].lower() > 0);
}

#[test]
fn forged_covariants_fail() {
    let form = read("(1+a)*x^4 + 3*x*y^3 - a^2*y^4 : a^5 - a - 1");
    let certificate =
        model::covariants(&form, 8, &Limits::default()).unwrap().certificate().unwrap();
    assert_claim_is_checked(&certificate, &["field", "z", "z0"]);
    let fails = |damage: &dyn Fn(&mut Value)| assert_forgery_fails(&certificate, damage);
    let swap = |list: &mut Value| list.as_array_mut().unwrap().swap(1, 2);
    for list in ["roots", "z", "z0", "theta"] {
        fails(&|json| swap(&mut json["claim"][list]));
        fails(&|json| drop(json["claim"][list].as_array_mut().unwrap().pop()));
    }
    fails(&|json| swap(&mut json["evidence"]["covariants"]["balls"]));
    fails(&|json| json["evidence"]["field"]["complex_roots"].as_array_mut().unwrap().swap(0, 1));
    for coordinate in ["re", "im", "u"] {
        fails(&|json| json["claim"]["z"][2][coordinate] = json!(["5", "6"]));
        fails(&|json| json["claim"]["z0"][2][coordinate] = json!(["5", "6"]));
    }
    // Each of these rectangles holds its root, and another as well.
    let wide = json!(["-9", "9"]);
    for (place, im) in [(0, &wide), (1, &wide), (1, &json!(["0.01", "9"]))] {
        let reason = fails(&|json| json["claim"]["roots"][place] = json!({"re": wide, "im": im}));
        assert!(reason.contains("one root"), "{reason}");
    }
    // A point of space is not passed off as one of the plane.
    fails(&|json| json["claim"]["z"][1]["im"] = json!(["0", "0"]));
    fails(&|json| {
        let z = &mut json["claim"]["z"][1];
        *z = json!({"re": z["re"], "im": z["u"]});
    });
}

#[test]
#[ignore = "needs gp"]
fn gp_confirms_what_is_printed_for_it() {
    let printed = |arguments: &[&str]| sl2red(&[arguments, &["--format", "gp"]].concat()).stdout;
    let script = printed(&["covariant", "(1+a)*x^3+x*y^2+a^2*y^3", "--field", "a^5-a-1"])
        + "{for(k = 1, 3, r = roots[k]; r = mapget(r, \"re\")[1] + I*mapget(r, \"im\")[1];
           P = subst(subst(lift(input_), 'a, r*1.), y, 1); R = polroots(P); p = z[k];
           t = mapget(p, \"re\")[1] + I*mapget(p, \"im\")[1]; u = mapget(p, \"u\")[1];
           print(abs(norm(pollead(P))*prod(j = 1, 3, (norm(R[j] - t) + u^2)/u) - theta_[k][1]) < 1e-9))}\n"
        + &printed(&["reduce", "(x+7a*y)^3+(2+a^2)*y^3", "--field", "a^3-a+1"])
        + "v = matrix_*[x, y]~; print(scale*substvec(input_, [x, y], v~) == form)\n"
        + "print(nfinit(mapget(field, \"polynomial\")).sign == mapget(field, \"signature\"))\n";
    assert_eq!(gp(&script), "1\n".repeat(5));
}
