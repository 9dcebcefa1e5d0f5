//! The facts about a ring.

use crate::common::*;
use sl2red::matrix::{RingFacts, describe, reduction_elements};
use sl2red::rug::Rational;
use sl2red::{Element, Limits};

fn facts(discriminant: i64) -> RingFacts {
    describe(ring(discriminant), 15, &Limits::default()).unwrap()
}

fn discriminants(down_to: i64) -> impl Iterator<Item = i64> {
    (down_to..0).rev().filter(|d| d.rem_euclid(4) < 2)
}

#[test]
#[ignore = "needs gp"]
fn class_numbers_and_conductors_agree_with_pari() {
    let large = [-1_000_003, -4 * 3i64.pow(14), -(1 << 30), -999_999_999, -10_000_000_019];
    let all: Vec<i64> = discriminants(-2000).chain(large).collect();
    let line = |d| format!("print(qfbclassno({d},1),\" \",sqrtint({d}/coredisc({d})))\n");
    let output = gp(&all.iter().map(line).collect::<String>());
    assert_eq!(output.lines().count(), all.len());
    for (&d, expected) in all.iter().zip(output.lines()) {
        let facts = facts(d);
        assert_eq!(format!("{} {}", facts.class_number(), facts.conductor()), expected, "{d}");
    }
}

#[test]
#[ignore = "needs gp"]
fn reduced_forms_agree_with_pari() {
    let script = "forms(d) = my(s = List()); for(a = 1, -d, for(b = 0, 2*a - 1, my(c = (b^2 - d)/(4*a)); \
        if(type(c) == \"t_INT\" && gcd([a, b, c]) == 1, listput(s, Vec(qfbred(Qfb(a, b, c)))[1..3])))); Set(s);\n\
        forstep(d = -3, -160, -1, if(d % 4 < 2, print(forms(d))))";
    let output = gp(script);
    assert_eq!(output.lines().count(), discriminants(-160).count());
    for (d, expected) in discriminants(-160).zip(output.lines()) {
        let mut forms = facts(d).reduced_forms().to_vec();
        forms.sort_unstable();
        assert_eq!(format!("{forms:?}"), expected);
    }
}

#[test]
fn five_orders_are_euclidean_and_nine_principal() {
    let those = |test: fn(&RingFacts) -> bool| {
        discriminants(-400).filter(|&d| test(&facts(d))).collect::<Vec<_>>()
    };
    assert_eq!(those(|facts| facts.failing_division().is_none()), [-3, -4, -7, -8, -11]);
    assert_eq!(those(RingFacts::is_principal), [-3, -4, -7, -8, -11, -19, -43, -67, -163]);
    assert!(facts(0).is_principal() && facts(0).failing_division().is_none());
}

#[test]
fn a_grid_of_rows_shows_the_greatest_count_and_the_area() {
    for d in discriminants(-24).chain([-148]) {
        let count = |k: i64| {
            let row = [Element::new(k % 36, k / 36), 36.into()];
            reduction_elements(ring(d), &row).unwrap().len()
        };
        let counts: Vec<_> = (0..36 * 36).map(count).collect();
        assert_eq!(counts.iter().max(), Some(&facts(d).max_reduction_elements()), "{d}");
        let share = counts.iter().filter(|&&n| n == 0).count() as f64 / counts.len() as f64;
        assert!((share - facts(d).zone_area().to_f64()).abs() < 0.02, "{d}: {share}");
    }
}

#[test]
fn the_zones_of_cohn_and_tuler() {
    for (d, millionths) in [(-19, 122_153), (-148, 685_468)] {
        let area = facts(d).zone_area().clone();
        assert!((area.lower() - Rational::from((millionths, 1_000_000))).abs() < 5e-7);
        assert!(area.width() < 3e-15);
    }
}

#[test]
fn the_command_reports_and_refuses() {
    let result = sl2red(&["ring", "Z[sqrt(-5)]", "--json"]).json().remove(0);
    assert_eq!(result["class_number"], 2);
    assert_eq!(result["failing_division"], serde_json::json!([["1", "1"], ["2", "0"]]));
    assert_eq!(sl2red(&["ring", "-5"]).code, 2);
    let run = sl2red(&["ring", "-1000000000000000000"]);
    assert!(run.code == 3 && run.stderr.contains("--max-effort"));
}
