//! At the default limits the verifier checks what the engine proves, and no certificate makes it work
//! without bound.

use std::collections::BTreeSet;

use crate::common::certificates::{places, samples};
use crate::common::{sl2red, sl2red_reading};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::{Certificate, Limits, Rejection};

/// Checks the certificates of a command that proves its result, and gives their kinds and those of
/// the certificates within them.
fn kinds_checked(arguments: &[&str], limits: &Limits) -> Vec<String> {
    let run = sl2red(&[arguments, &["--certificate", "-"]].concat());
    assert!(run.code <= 1 && !run.stdout.is_empty(), "{arguments:?}: {}", run.stderr);
    let check = |line: &str| {
        let certificate: Certificate = line.parse().unwrap();
        match sl2red::verify(&certificate, limits) {
            Ok(verified) => assert!(verified.unproved().is_empty(), "{arguments:?}"),
            Err(rejection) => panic!("{arguments:?}: {rejection}"),
        }
        let kinds = line.split(r#""kind":""#).skip(1);
        kinds.map(|rest| rest.split('"').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    run.stdout.lines().flat_map(check).collect()
}

/// Commands for every kind, with their arguments between bars. Each item is large in one of the ways
/// that cost the verifier most: degree, digits, or the discriminant of a ring or field.
fn commands(rng: &mut Rng) -> Vec<String> {
    let mut number =
        |digits| format!("1{}", (0..digits).map(|_| rng.digit(10)).collect::<String>());
    let (big, small) = (number(60), number(3));
    let (n, d) = (rng.usize(20..30), 4 * rng.u32(200..400) + 3);
    let [a, b] = [(); 2].map(|()| rng.u8(2..9));
    let (high, deep) = (format!("x^{n}+{a}x^3y^{}+{b}y^{n}", n - 3), format!("x^3+{big}y^3"));
    let map = format!("[x^9+{small}y^9 : {a}x^2y^7+y^9]");
    vec![
        format!("reduce|{high}"),
        format!("reduce|{deep}|--by|height"),
        format!("reduce|(7x-(3+2w)y)^3*{a}+(x+y)*y^2+5y^3|--ring|-{d}"),
        format!("reduce|{high}|--by|covariant"),
        format!("curve|y^2=x^{n}+{a}x+{b}"),
        format!("curve|y^2=x^6+{big}x+{b}|--by|covariant"),
        format!("equivalent|{deep}|x^3+{small}y^3"),
        format!("covariant|x^5+{a}x^2y^3+{b}y^5|--digits|40"),
        format!("check|{high}|--claim|{high}|--by|size"),
        format!("reduce|[{big},{small},-{a}]"),
        format!("equivalent|[1,0,-{small}0001]|[{small}0001,0,-1]"),
        format!("point|0.{big}+0.{small}*w+0.001*j|--ring|-{d}"),
        format!("matrix|[[1,{big}],[{a},{a}*{big}+1]]"),
        format!("matrix|[{big}+w,{small}-{a}*w]|--ring|-{d}"),
        format!("reduce|[1,sqrt(2),{a},{small}]"),
        format!("reduce|[1,sqrt(2),{a},{small}]|--by|covariant"),
        format!("covariant|[1,sqrt(2),{a},{small}]|--no-bounds"),
        format!("covariant|[1,sqrt(2),{a},{small}]|--within|{a}|--no-bounds"),
        format!("map|{map}"),
        format!("check|--map|{map}|--claim|[x^9+y^9 : x^2y^7]"),
        format!("check|[-2,2,3,{small}]|--by|covariant"),
        format!("point|0.3+0.{small}*i|--within|{a}"),
        format!("covariant|[-2,2,3,{small}]|--within|{a}|--no-bounds"),
        format!("reduce|[1,0,{a},0,{b}+a]|--field|5"),
        format!("equivalent|[1,0,0,1]|[1,0,0,{a}+a]|--field|2"),
        format!("check|[1,0,0,{b}]|--claim|[1,0,0,{b}]|--by|size|--field|2"),
        format!("reduce|--minimise|{a}^{n}*x^5+{small}x*y^4+{b}y^5"),
        format!("curve|--minimise|y^2={a}^{n}*x^6+{small}x+{b}"),
        format!("equivalent|--rational|{a}^{n}*x^3+y^3|x^3+{small}y^3"),
        format!("isomorphic|y^2={a}^{n}*x^6+x+1|y^2=x^6+x+{b}"),
        format!("isomorphic|y^2=x^{n}+{big}a|y^2=(x+a)^{n}+{big}a|--all|--field|a^3-{big}"),
        format!("automorphisms|y^2=x^8+{big}x^4+1|--field|a^4+1"),
        format!("check|--minimise|y^2=x^6+{small}|--claim|y^2={small}x^6+1"),
        format!("hilbert|--field|{small}00{a}1"),
        format!("hilbert|--field|x^3-{a}0x-1|[0.{small}+0.01*i,0.3+0.02*i,0.{big}+0.01*i]"),
        format!("reduce|x^6+a*x*y^5-{small}y^6|--field|x^2-{d}|--by|covariant"),
        format!("curve|y^2=x^6+a*x+{small}|--field|2|--by|covariant"),
        format!("covariant|x^7+a*x*y^6-{big}y^7|--field|2"),
        format!("equivalent|y^2=x^{n}+{a}x+{b}|y^2=x^{n}-{a}x+{b}"),
        format!("check|y^2=x^6+w*x+{small}|--ring|-7|--by|size,covariant"),
    ]
}

/// A tenth of the budget must do here, to leave room for the larger items within the limits.
#[test]
fn the_verifier_checks_every_kind_that_the_engine_proves() {
    let mut limits = Limits::default();
    limits.verifier_work /= 10;
    let mut kinds = BTreeSet::new();
    for command in commands(&mut Rng::with_seed(1)) {
        kinds.extend(kinds_checked(&command.split('|').collect::<Vec<_>>(), &limits));
    }
    for sample in samples() {
        let kind = sample["kind"].as_str().unwrap();
        assert!(kinds.contains(kind), "no command here writes the kind {kind}");
    }
}

#[test]
#[ignore = "takes minutes unless it is optimised"]
fn the_verifier_checks_the_largest_searches() {
    for arguments in [
        &["hilbert", "--field", "999999937"][..],
        &["hilbert", "--field", "x^4-85x^2+36"],
        &["hilbert", "--field", "x^4+5x^3-27x^2-127x-36"],
        &["hilbert", "--field", "x^5-2x^4-17x^3+27x^2+44x-24"],
        &["reduce", "x^300+2y^300"],
    ] {
        kinds_checked(arguments, &Limits::default());
    }
}

/// Each number of each kept certificate is made huge in turn. The test is that the verifier answers,
/// with no panic, and within a budget of a million operations for each thousand bytes.
#[test]
fn no_number_in_a_certificate_makes_the_work_unbounded() {
    let mut limits = Limits::default();
    (limits.verifier_work, limits.effort) = (1000, 1000);
    let (mut tried, mut stopped) = (BTreeSet::new(), 0);
    for sample in samples() {
        for path in places(&sample, "") {
            let huge = match sample.pointer(&path).unwrap() {
                Value::Number(_) => vec![json!(u32::MAX), json!(1 << 20)],
                Value::String(_) if path.ends_with("tree") => vec![json!("s".repeat(3000))],
                Value::String(text) if text.contains('.') => vec![json!("1e-2000000000")],
                Value::String(text) if text.contains('p') => vec![json!("1p2000000000")],
                Value::String(_) => vec![json!("7".repeat(400))],
                _ => continue,
            };
            if !tried.insert(format!("{} {}", sample["kind"], path.replace(char::is_numeric, ""))) {
                continue;
            }
            for value in huge {
                let mut hostile = sample.clone();
                *hostile.pointer_mut(&path).unwrap() = value;
                let Ok(certificate) = hostile.to_string().parse() else { continue };
                let outcome = sl2red::verify(&certificate, &limits);
                stopped += usize::from(matches!(outcome, Err(Rejection::Limit(_))));
            }
        }
    }
    assert!(stopped > 20, "only {stopped} certificates met a limit");
}

#[test]
fn too_little_work_is_not_checked_and_says_so_in_json() {
    let curve = "y^2=x^13+(8+8w)*x^7+3x^3+32w";
    let written =
        sl2red(&["curve", "--minimise", "--ring", "-4", curve, "--certificate", "-"]).stdout;
    for work in ["1", "10", "30", "100"] {
        let run = sl2red_reading(&["verify", "-", "--json", "--max-verifier-work", work], &written);
        assert_eq!((run.code, &run.json()[0]["not_checked"]), (3, &json!(true)), "{}", run.stderr);
    }
}

/// The first two have regulators of 283 and 1,936, so their units are long. The basis of the
/// last has far larger coefficients than conjugates.
#[test]
fn the_verifier_finds_the_precision_for_large_units() {
    for field in ["12919", "871921", "x^2-10^40*x+25*10^78-7"] {
        for command in ["reduce|x^3+2y^3", "hilbert|[0.3+0.001*i,0.7+0.5*i]"] {
            let arguments: Vec<_> = command.split('|').chain(["--field", field]).collect();
            kinds_checked(&arguments, &Limits::default());
        }
    }
}

#[test]
fn the_verifier_finds_the_precision_for_extreme_roots() {
    let mut rng = Rng::with_seed(2);
    kinds_checked(&["reduce", "[1,0,0,sqrt(2)*10^300]"], &Limits::default());
    for shape in ["[1,0,0,_]", "[_,0,1,1]", "[1,0,0,1/(_)]", "[0,1,0,_]", "[1,_,0,1,5]"] {
        let form = shape.replace(
            '_',
            &format!("sqrt({})*10^{}", rng.choice([2, 3, 7]).unwrap(), rng.u8(90..130)),
        );
        for by in ["size", "covariant"] {
            kinds_checked(&["reduce", &form, "--by", by], &Limits::default());
        }
    }
}
