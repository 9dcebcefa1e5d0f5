//! Totally real fields: their invariants against PARI and the literature, refusals, and forgeries.

use crate::common::{assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp, sl2red};
use serde_json::{Value, json};
use sl2red::field::{Field, Number};
use sl2red::rug::Integer;
use sl2red::{ErrorKind, Limits};

/// Fields of degree 3 to 5, each polynomial with its highest power first. In the first eleven, 2
/// divides the index of every element, so the ring of integers has no power basis.
#[rustfmt::skip]
const HIGHER: [&[i32]; 52] = [
    &[1, -1, -10, 8], &[1, -1, -14, -8], &[1, -1, -34, 72], &[1, -1, -30, 64], &[1, 0, -29, -44],
    &[1, 0, -29, -36], &[1, 0, -13, -4], &[1, -1, -7, 6, 4], &[1, -1, -9, 6, 4], &[1, -1, -9, 4, 4],
    &[1, -1, -6, 1, 1],
    &[1, -1, -6, -1], &[1, -1, -5, -1], &[1, -1, -17, 28], &[1, 0, -18, -25], &[1, -1, -13, 16],
    &[1, 0, -9, -3], &[1, -1, -24, -34], &[1, -1, -11, -3], &[1, -1, -14, 17], &[1, -1, -10, 13],
    &[1, -1, -10, -5], &[1, -1, -18, -17], &[1, 0, -26, -41], &[1, -1, -11, 12], &[1, 0, -20, -18],
    &[1, -1, -12, -1], &[1, 0, -42, -84], &[1, 0, -12, -10], &[7, -2, -15, 3],
    &[1, -1, -8, 3, 1], &[1, -1, -7, 8, 2], &[1, -1, -5, 3, 4], &[1, -1, -5, 2, 1], &[1, -2, -5, 4, 5],
    &[1, -2, -8, 0, 6], &[1, -1, -12, -6, 9], &[1, 0, -8, -2, 4], &[1, -1, -9, 9, 11],
    &[1, -2, -7, 6, 1], &[1, -2, -8, 9, -1], &[1, 0, -10, 0, 1], &[1, 0, -36, 0, 4], &[4, 0, -6, 0, 1],
    &[1, -1, -5, 2, 5, 1], &[1, -2, -4, 4, 3, -1], &[1, -2, -3, 5, 1, -1], &[1, -1, -6, 2, 5, 1],
    &[1, -1, -5, 5, 2, -1], &[1, -1, -5, 4, 4, -1], &[1, -2, -6, 9, 9, -4], &[1, -1, -6, 0, 4, 1],
];

fn try_field(descending: &[i32], limits: &Limits) -> sl2red::Result<Field> {
    Field::new(&descending.iter().rev().map(|&c| c.into()).collect::<Vec<Integer>>(), limits)
}

fn field(descending: &[i32]) -> Field {
    try_field(descending, &Limits::default()).unwrap()
}

/// Compares with `bnfinit`, and has every `step`-th certificate verified.
fn assert_agrees_with_pari(polynomials: &[Vec<i32>], step: usize) {
    let line = |f: &Vec<i32>| {
        format!(
            "K = bnfinit(polredbest(Pol({f:?})), 1); print([K.disc, K.no, round(K.reg * 10^22)]);\n"
        )
    };
    let pari = gp(&polynomials.iter().map(line).collect::<String>());
    let mut answers = pari.lines();
    for (place, polynomial) in polynomials.iter().enumerate() {
        let field = field(polynomial);
        if place % step == 0 {
            assert_verifies(&field.certificate());
        }
        let scale = Integer::from(Integer::u_pow_u(10, 22));
        let regulator = (field.regulator().lower() * scale).round();
        let ours = format!("[{}, {}, {regulator}]", field.discriminant(), field.class_number());
        assert_eq!(Some(&*ours), answers.next(), "{polynomial:?}");
    }
}

#[test]
#[ignore = "needs gp"]
fn quadratic_fields_below_1000_agree_with_pari() {
    let is_squarefree = |d: &i32| (2..32).all(|k| d % (k * k) != 0);
    let radicands = (2..1000).filter(is_squarefree).filter(|d| d % 4 == 1 || *d < 250);
    let polynomials: Vec<_> = radicands.map(|d| vec![1, 0, -d]).collect();
    assert_eq!(polynomials.len(), 302);
    assert_agrees_with_pari(&polynomials, 10);
}

#[test]
#[ignore = "needs gp"]
fn fields_of_degree_three_to_five_agree_with_pari() {
    assert_agrees_with_pari(&HIGHER.map(<[i32]>::to_vec), 5);
}

#[test]
#[ignore = "needs gp"]
fn fields_of_higher_degree_agree_with_pari() {
    // A quintic field of class number 2, and the real subfield of the 13th roots of unity.
    assert_agrees_with_pari(&[vec![1, 5, -3, -36, -18, 37], vec![1, -1, -5, 4, 6, -3, -1]], 1);
}

#[test]
fn the_fields_of_strombergs_examples() {
    let summary = |f: &[i32]| {
        let field = field(f);
        let units: Vec<String> = field.fundamental_units().iter().map(Number::to_string).collect();
        (field.discriminant().to_i32().unwrap(), field.class_number(), units.join(", "))
    };
    assert_eq!(summary(&[1, 0, -5]), (5, 1, "1/2*a + 1/2".into()));
    assert_eq!(summary(&[1, 0, -10]), (40, 2, "a + 3".into()));
    assert_eq!(summary(&[1, 0, -36, -1]), (20733, 5, "a, a + 6".into()));
    let cusp = field(&[1, 0, -10]).classes()[1].normaliser().clone().map(|row| row[0].to_string());
    assert_eq!(cusp, ["2", "a"]);

    let cubic = field(&[1, -1, -2, 1]);
    assert_eq!((cubic.discriminant().to_i32(), cubic.class_number()), (Some(49), 1));
    let conjugates = |x: [i32; 3]| {
        let list = cubic.embeddings(&Number::new(x), 12, &Limits::default()).unwrap();
        list.iter().map(|x| x.to_f64()).collect::<Vec<f64>>()
    };
    let rounded = conjugates([0, 1, 0]).into_iter().map(|x| (x * 1000.0).round());
    assert_eq!(rounded.collect::<Vec<_>>(), [-1247.0, 445.0, 1802.0]);
    // The paper's units 2 − a² and a² − 1 have our regulator.
    let [u, v] = [[2, 0, -1], [-1, 0, 1]]
        .map(|x| conjugates(x).iter().map(|x| x.abs().ln()).collect::<Vec<_>>());
    assert!(((u[0] * v[1] - u[1] * v[0]).abs() - cubic.regulator().to_f64()).abs() < 1e-10);
}

#[test]
fn large_units_large_indices_and_the_rationals() {
    // Fermat's challenge: 1766319049² − 61·226153980² = 1 comes from the sixth power of the unit.
    let fermat = field(&[1, 0, -61]);
    let unit = &fermat.fundamental_units()[0];
    let sixth = (0..5).fold(unit.clone(), |power, _| fermat.mul(&power, unit));
    assert_eq!(sixth, Number::new([1_766_319_049, 226_153_980]));

    let index = Integer::from(Integer::u_pow_u(6, 30)) * Integer::from(1u128 << 70).next_prime();
    let disguised = Field::quadratic(index.square() * 79, &Limits::default()).unwrap();
    assert_eq!((disguised.discriminant().to_i32(), disguised.class_number()), (Some(316), 3));
    for field in [disguised, field(&[1, 0, -9949]), field(&[3, -2]), field(&[-2, 0, 6])] {
        assert_verifies(&field.certificate());
    }
}

#[test]
#[ignore = "needs gp"]
fn ideals_have_the_norms_and_classes_that_pari_gives() {
    let (field, mut rng) = (field(&[1, 0, -36, -1]), fastrand::Rng::with_seed(4));
    let mut script = "K = bnfinit(a^3 - 36*a - 1, 1);\n".to_owned();
    let (mut expected, mut classes) = (String::new(), Vec::new());
    for _ in 0..40 {
        let integer = Number::new([(rng.i32(1..60) * 6, rng.i32(1..4))]);
        let element = Number::new([(); 3].map(|()| rng.i32(-30..30)));
        let (norm, class) = field.norm_and_class(&[integer.clone(), element.clone()]).unwrap();
        let [[rho, _], [sigma, _]] = field.classes()[class].normaliser();
        script += &format!(
            "A = idealadd(K, {integer}, {element}); J = idealdiv(K, A, idealadd(K, {rho}, {sigma}));\n\
             print(idealnorm(K, A), bnfisprincipal(K, J, 0));\n"
        );
        expected += &format!("{norm}[0]~\n");
        classes.push(class);
    }
    assert!((0..5).all(|class| classes.contains(&class)));
    assert_eq!(field.norm_and_class(&[Number::new([0])]), None);
    assert_eq!(gp(&script), expected);
}

#[test]
fn what_is_no_totally_real_field_is_refused() {
    for (polynomial, code, cause) in [
        ("x^2+1", 2, "complex roots"),
        ("-5", 2, "complex roots"),
        ("x^3-2", 2, "complex roots"),
        ("x^2-4", 2, "reducible"),
        ("1", 2, "reducible"),
        ("0", 2, "reducible"),
        ("(x^2-2)*(x^2-3)", 2, "reducible"),
        ("(x^2-2)*(x^2-8)", 2, "reducible"),
        ("(x^2-5)^2", 2, "reducible"),
        ("x^2-y", 2, "--field"),
        ("x^9-3", 3, "--max-field-degree"),
        ("10000000000037", 3, "--max-field-discriminant"),
        ("10^101+1", 3, "100 digits"),
    ] {
        let run = sl2red(&["hilbert", "--field", polynomial]);
        assert!(run.code == code && run.stderr.contains(cause), "{polynomial}: {}", run.stderr);
    }
    let mut limits = Limits::default();
    assert_eq!(try_field(&[0, 7], &limits).unwrap_err().kind(), ErrorKind::Input);
    limits.effort = 40;
    assert!(try_field(&[1, 0, -36, -1], &limits).unwrap_err().message().contains("Limits::effort"));
}

#[test]
fn every_field_of_the_claim_is_checked() {
    // Other translations may be a basis too, so the classes are forged one by one below.
    assert_claim_is_checked(&field(&[1, 0, -10]).certificate(), &["classes"]);
}

#[test]
fn forged_invariants_fail() {
    let fails = |f: &[i32], reason: &str, damage: &dyn Fn(&mut Value)| {
        let found = assert_forgery_fails(&field(f).certificate(), damage);
        assert!(found.contains(reason), "{found}");
    };
    let ten = [1, 0, -10];
    fails(&ten, "not fundamental", &|json| {
        json["claim"]["units"] = json!([["19", "6"]]);
        json["claim"]["regulator"] = json!(["3.6", "3.7"]);
    });
    fails(&ten, "the regulator", &|json| json["claim"]["regulator"] = json!(["1.81", "1.818"]));
    fails(&ten, "independent", &|json| json["claim"]["units"] = json!([["-1", "0"]]));
    fails(&ten, "class is missing", &|json| {
        json["claim"]["classes"].as_array_mut().unwrap().pop();
        json["claim"]["class_number"] = 1.into();
    });
    fails(&ten, "same class", &|json| {
        let classes = json["claim"]["classes"].as_array_mut().unwrap();
        classes.push(classes[1].clone());
        json["claim"]["class_number"] = 3.into();
    });
    // (3, 1 + a) is in the class of (2, a).
    fails(&ten, "least norm", &|json| {
        json["claim"]["classes"][1] = json!({
            "norm": "3",
            "normaliser": [[["3", "0"], ["4/3", "-1/3"]], [["1", "1"], ["-1/3", "1/3"]]],
            "translations": [["1", "0"], ["-1/9", "1/9"]],
        });
    });
    fails(&ten, "not primitive", &|json| json["claim"]["polynomial"] = json!(["-20", "0", "2"]));
    // Q(√79) has three classes, of the norms 1, 3 and 3.
    fails(&[1, 0, -79], "same class", &|json| {
        json["claim"]["classes"][2] = json["claim"]["classes"][1].clone()
    });
    // Above degree 2 it is the cover that finds these faults. This field has two classes.
    let cubic = [1, -1, -9, 10];
    fails(&cubic, "class is missing", &|json| {
        json["claim"]["classes"].as_array_mut().unwrap().pop();
        json["claim"]["class_number"] = 1.into();
    });
    fails(&cubic, "same class", &|json| {
        let classes = json["claim"]["classes"].as_array_mut().unwrap();
        classes.push(classes[1].clone());
        json["claim"]["class_number"] = 3.into();
    });
    fails(&cubic, "not fundamental", &|json| {
        let field = field(&cubic);
        let unit = &field.fundamental_units()[0];
        let square = field.mul(unit, unit);
        json["claim"]["units"][0] = square.coefficients().iter().map(ToString::to_string).collect();
        json["claim"]["regulator"] = json!(["1", "100"]);
    });
    fails(&ten, "norm of a class", &|json| json["claim"]["classes"][1]["norm"] = "1".into());
    fails(&ten, "determinant 1", &|json| {
        json["claim"]["classes"][1]["normaliser"][1][1][0] = "4".into()
    });
    fails(&ten, "inverse square", &|json| {
        json["claim"]["classes"][1]["translations"][0][0] = "1".into()
    });
    fails(&ten, "in order", &|json| json["evidence"]["roots"] = json!(["3.16", "3.17"]));
    fails(&ten, "uniformiser", &|json| json["evidence"]["uniformisers"] = json!([]));
    fails(&ten, "cut each unit", &|json| json["evidence"]["cuts"] = json!([0]));

    // Z[√5] is a ring, but no element shows it to be maximal at 2.
    for element in [["0", "0"], ["2", "0"], ["1", "1"], ["3", "1"], ["0", "1"]] {
        fails(&[1, 0, -5], "maximal at 2", &|json| {
            json["claim"]["basis"] = json!([["1", "0"], ["0", "1"]]);
            json["claim"]["discriminant"] = "20".into();
            json["evidence"]["uniformisers"] = json!([[2, element]]);
        });
    }
    // Z × Z is the maximal order of Q[a]/(a² − 1).
    fails(&[1, 0, -5], "reducible", &|json| {
        json["claim"]["polynomial"][0] = "-1".into();
        json["claim"]["discriminant"] = "1".into();
        json["evidence"]["roots"] = json!(["-1.01", "1.01"]);
    });
}
