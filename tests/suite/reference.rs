//! Least values that another implementation computed.

use crate::common::{assert_verifies, reference_cases};
use serde_json::Value;
use sl2red::syntax::parse_form;
use sl2red::{Curve, Limits, Measure, reduce, reduce_curve};

#[test]
#[ignore = "needs ../shared/cases"]
fn least_forms() {
    let limits = Limits::default();
    for line in reference_cases("forms.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let field = |name: &str| case[name].as_str().unwrap();
        let form = parse_form(field("form"), field("ring").parse().ok(), None, &limits).unwrap();
        let [by_size, by_height] =
            [Measure::Size, Measure::Height].map(|by| reduce(&form, by, &limits).unwrap());
        assert_eq!(by_size.form().size().to_string(), field("size"), "{line}");
        assert_eq!(
            by_height.form().height_squared().to_string(),
            field("height_squared"),
            "{line}"
        );
        assert_verifies(&by_size.certificate());
        assert_verifies(&by_height.certificate());
    }
}

#[test]
#[ignore = "needs ../shared/cases"]
fn least_curves() {
    let (curves, minima) = (reference_cases("curves.txt"), reference_cases("curve-minima.tsv"));
    let curves: Vec<&str> = curves.lines().collect();
    for (count, row) in minima.lines().skip(1).enumerate() {
        let [line, size, height] =
            row.split('\t').map(|cell| cell.parse::<u128>().unwrap()).collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        let curve: Curve = curves[line as usize - 1].split_once(':').unwrap().1.parse().unwrap();
        let [by_size, by_height] = [Measure::Size, Measure::Height]
            .map(|by| reduce_curve(curve.clone(), by, &Limits::default()).unwrap());
        assert_eq!(by_size.curve().form().size(), size, "{row}");
        assert_eq!(by_height.curve().form().height_squared(), height * height, "{row}");
        if count % 25 == 0 {
            assert_verifies(&by_size.certificate());
            assert_verifies(&by_height.certificate());
        }
    }
}
