//! No field of a claim has slack. The sweeps damage every kept certificate, so they cover each kind
//! that has a sample.

use crate::common::certificates::{places, samples};
use serde_json::{Value, json};
use sl2red::{Limits, Rejection, Verified};

fn sample(kind: &str, wanted: impl Fn(&Value) -> bool) -> Value {
    samples().into_iter().find(|x| x["kind"] == kind && wanted(&x["claim"])).expect(kind)
}

fn verify(certificate: &Value) -> Result<Verified, Rejection> {
    sl2red::verify(&certificate.to_string().parse().unwrap(), &Limits::default())
}

#[track_caller]
fn assert_invalid(certificate: &Value, reason: &str) {
    match verify(certificate) {
        Err(Rejection::Invalid(given)) if given.contains(reason) => {}
        other => panic!("{other:?} for the forgery\n{certificate}"),
    }
}

/// Asserts that no change that `damage` offers for any place of any claim is accepted. Each field of
/// each kind is tried in the shortest sample in which `damage` has something to offer for it.
fn sweep(damage: impl Fn(&str, &Value) -> Vec<Value>) {
    let (mut tried, mut accepted) = (std::collections::BTreeSet::new(), Vec::new());
    for sample in samples() {
        for path in places(&sample["claim"], "/claim") {
            let changes = damage(&path, sample.pointer(&path).unwrap());
            let field = format!("{} {}", sample["kind"], path.replace(char::is_numeric, ""));
            if changes.is_empty() || !tried.insert(field) {
                continue;
            }
            for change in changes {
                let mut forgery = sample.clone();
                *forgery.pointer_mut(&path).unwrap() = change.clone();
                if !matches!(verify(&forgery), Err(Rejection::Invalid(_))) {
                    accepted.push(format!("{} {path} = {change}", sample["kind"]));
                }
            }
        }
    }
    assert!(!tried.is_empty() && accepted.is_empty(), "{}", accepted.join("\n"));
}

#[test]
fn a_number_or_a_word_has_one_spelling() {
    sweep(|_, value| {
        let Some(text) = value.as_str() else { return vec![] };
        let (sign, size) = text.strip_prefix('-').map_or(("", text), |size| ("-", size));
        let fraction =
            if text.contains('/') { text.replace('/', "0/") + "0" } else { format!("{text}/1") };
        vec![json!(format!("{sign}0{size}")), json!(format!("+{text}")), json!(fraction)]
    });
}

#[test]
fn an_enclosure_must_hold_its_number() {
    sweep(|_, value| {
        let end = |k: usize| value.get(k)?.as_str()?.parse::<f64>().ok();
        let (Some(low), Some(high)) = (end(0), end(1)) else { return vec![] };
        let apart =
            |x: f64, side: f64| json!(vec![format!("{:e}", x + side * (1e-3 + x.abs() / 1e3)); 2]);
        let is_enclosure = value.to_string().contains('.');
        if is_enclosure { vec![apart(low, -1.0), apart(high, 1.0)] } else { vec![] }
    });
}

#[test]
fn a_flag_a_count_and_the_length_of_a_list_are_checked() {
    sweep(|path, value| match value {
        Value::Bool(flag) => vec![json!(!flag)],
        // The digits are those that were asked for. More are claimed only if no enclosure is `wide`.
        Value::Number(_) if path.ends_with("/digits") => vec![json!(1000)],
        Value::Number(count) => vec![json!(count.as_u64().unwrap() + 1)],
        // These answer questions that were asked, so any list of them is true.
        Value::Array(_) if path.ends_with("/cusp_distances") => vec![],
        Value::Array(list) => {
            let longer = |x: &Value| json!([&list[..], std::slice::from_ref(x)].concat());
            let shorter = list.split_last().map(|(_, rest)| json!(rest));
            [Some(longer(&json!("0"))), list.last().map(longer), shorter]
                .into_iter()
                .flatten()
                .collect()
        }
        _ => vec![],
    });
}

#[test]
fn an_object_has_exactly_its_fields() {
    sweep(|path, value| {
        let Some(object) = value.as_object() else { return vec![] };
        let mut more = value.clone();
        more["unheard_of"] = json!(true);
        // A term of a coordinate is in an untagged enum, where serde also takes its fields in order.
        let is_term =
            path.starts_with("/claim/input/") && (path.contains("/re/") || path.contains("/im/"));
        if is_term { vec![more] } else { vec![more, json!(object.values().collect::<Vec<_>>())] }
    });
}

#[test]
fn a_printed_value_is_a_decimal_with_its_last_place() {
    let judged = |claimed: &str| {
        let [input, claimed] = ["[-2,2,3,127]", claimed].map(|form| form.parse().unwrap());
        let (claim, limits) = (sl2red::check::Claim::forms(input, claimed), Limits::default());
        let judgement = claim.unwrap().with_theta("2050.14", &limits).unwrap().judge(&limits);
        serde_json::to_value(judgement.unwrap().certificate()).unwrap()
    };
    for honest in [judged("[-2,2,3,127]"), judged("[1,0,0,2]")] {
        assert!(verify(&honest).is_ok());
        for printed in [["7", "10000"], ["102507/50", "1/50"], ["102507/50", "1/10"], ["0", "-1"]] {
            let mut forgery = honest.clone();
            forgery["claim"]["printed"]["theta"] = json!(printed);
            assert_invalid(&forgery, "last place");
        }
    }
    // In another orbit nothing else is judged, least of all a value that was not printed.
    let mut forgery = judged("[1,0,0,2]");
    forgery["claim"]["parts"]["z"] = json!("undecided");
    assert_invalid(&forgery, "the parts that are judged");
    let mut forgery = judged("[-2,2,3,127]");
    forgery["claim"]["parts"]["resultant"] = json!("undecided");
    forgery["claim"]["verdict"] = json!("undecided");
    assert_invalid(&forgery, "the parts that are judged");
}

#[test]
fn a_pair_with_a_common_factor_is_not_a_map() {
    let identity = json!([["1", "0"], ["0", "1"]]);
    let prime = i32::MAX.to_string();
    for (pair, is_map) in [
        (json!([["1", "0", "0"], ["0", "1", "0"]]), false),
        (json!([["0", "1", "0"], ["0", "0", "1"]]), false),
        (json!([["1", "0", prime], ["0", "1", "0"]]), true),
    ] {
        let conjugacy = json!({"version": 1, "kind": "map-conjugacy", "evidence": {}, "claim":
            {"group": "GL2(Q)", "first": pair, "second": pair, "conjugate": true, "matrix": identity}});
        let check = json!({"version": 1, "kind": "map-check", "evidence": {"grounds": {}}, "claim":
            {"group": "GL2(Q)", "input": pair, "claim": pair, "matrix": identity, "verdict": "proved",
             "parts": {"orbit": "proved", "matrix": "proved"}}});
        for certificate in [conjugacy, check] {
            match is_map {
                true => assert!(verify(&certificate).is_ok()),
                false => assert_invalid(&certificate, "common factor"),
            }
        }
    }
}

#[test]
fn a_word_has_j_only_for_its_determinant() {
    for (kind, reason) in [("quadratic-reduction", "S and T"), ("matrix", "J may only")] {
        let mut forgery = sample(kind, |claim| claim["word"].is_array());
        forgery["claim"]["word"].as_array_mut().unwrap().insert(0, json!(["J", "12"]));
        assert_invalid(&forgery, reason);
    }
}

#[test]
fn bad_primes_are_in_order() {
    let mut forgery =
        sample("map-minimum", |claim| claim["bad_reduction"]["primes"][1].is_string());
    forgery["claim"]["bad_reduction"]["primes"].as_array_mut().unwrap().swap(0, 1);
    assert_invalid(&forgery, "out of order");
}

#[test]
fn a_verdict_gives_the_value_of_a_tolerance_however_it_is_spelt() {
    let zeros = "0".repeat(70);
    let mut near_tie = sample("radical-form-minimum", |claim| claim["gap"].is_array());
    near_tie["claim"]["gap"][1] = json!(format!("0.{zeros}14e72"));
    let verified = verify(&near_tie).unwrap();
    assert!(verified.statement().contains("within 14 of") && verified.unproved().len() == 1);

    let mut near_wall = sample("curve-covariant", |claim| claim["distance"].is_array());
    near_wall["claim"]["distance"][1] = json!(format!("0.{zeros}9e64"));
    assert!(verify(&near_wall).unwrap().statement().contains("within 9e-7 of"));
    near_wall["claim"]["distance"][1] = json!(format!("0.{zeros}9e65"));
    assert_invalid(&near_wall, "at most 1e-6");
}

#[test]
fn a_verdict_in_genus_1_or_on_twists_says_what_is_compared() {
    let statement = |arguments: &[&str]| {
        let written = crate::common::sl2red(&[arguments, &["--certificate", "-"]].concat()).stdout;
        verify(&written.parse().unwrap()).unwrap().statement().to_owned()
    };
    let (curve, other) = ("y^2+y=x^3+x^2", "y^2+(x^2+1)*y=-x^2+x");
    for command in [
        &["curve", "--minimise", curve][..],
        &["isomorphic", curve, other],
        &["isomorphic", curve, curve],
        &["check", "--minimise", curve, "--claim", curve],
    ] {
        let (plain, twisted) = (statement(command), statement(&[command, &["--twist"]].concat()));
        for text in [&plain, &twisted] {
            assert!(text.contains("quartic models") && !text.contains("the curve"), "{text}");
        }
        assert!(twisted.contains("y^2 = t*F") && !plain.contains("twist"), "{twisted}");
    }
}
