//! What released commands print: the text, the JSON and the exit code, the kind of the certificate, and the
//! verifier's verdict on it. An entry of `tests/released` changes only to correct what is wrong, or
//! where a search that stops now proves more.

use serde::Deserialize;
use serde_json::Value;

use crate::common::{sl2red, sl2red_reading};

#[derive(Deserialize)]
struct Entry {
    arguments: Vec<String>,
    exit: i32,
    text: String,
    json: Option<String>,
    kind: Option<String>,
    verdict: Option<String>,
}

/// The fields that have been added since, which a program that reads the others does not notice.
const ADDED: [&str; 2] = ["discriminant_norm", "minimal_ideal_norm"];

/// Some JSON or a script, without those.
fn as_released(output: &str) -> String {
    let lines =
        output.split_inclusive('\n').filter(|line| !ADDED.iter().any(|x| line.starts_with(x)));
    let mut output: String = lines.collect();
    for start in ADDED.map(|name| format!(",\"{name}\":\"")) {
        while let Some((before, rest)) = output.split_once(&start) {
            output = [before, rest.split_once('"').unwrap().1].concat();
        }
    }
    output
}

fn assert_as_released(entries: &str) {
    for entry in entries.lines().map(|line| serde_json::from_str::<Entry>(line).unwrap()) {
        let arguments: Vec<&str> = entry.arguments.iter().map(String::as_str).collect();
        let run = sl2red(&arguments);
        assert_eq!((as_released(&run.stdout), run.code), (entry.text, entry.exit), "{arguments:?}");
        let Some(json) = entry.json else { continue };
        let certified = entry.kind.iter().flat_map(|_| ["--certificate", "-"]);
        let run =
            sl2red(&Vec::from_iter(arguments.iter().copied().chain(["--json"]).chain(certified)));
        // Beside a certificate, the result goes to standard error.
        let result = if entry.kind.is_some() { &run.stderr } else { &run.stdout };
        assert_eq!(
            (as_released(result).trim_end(), run.code),
            (&*json, entry.exit),
            "{arguments:?}"
        );
        if let Some((kind, verdict)) = entry.kind.zip(entry.verdict) {
            let certificate: Value = serde_json::from_str(&run.stdout).unwrap();
            assert_eq!(certificate["kind"], kind, "{arguments:?}");
            assert_eq!(
                sl2red_reading(&["verify", "-"], &run.stdout).stdout,
                verdict,
                "{arguments:?}"
            );
        }
    }
}

#[test]
fn over_the_integers() {
    assert_as_released(include_str!("../released/integers.jsonl"));
}

#[test]
fn over_imaginary_quadratic_orders() {
    assert_as_released(include_str!("../released/orders.jsonl"));
}

#[test]
fn over_totally_real_fields() {
    assert_as_released(include_str!("../released/fields.jsonl"));
}

#[test]
fn with_square_roots() {
    assert_as_released(include_str!("../released/square-roots.jsonl"));
}

#[test]
fn of_maps() {
    assert_as_released(include_str!("../released/maps.jsonl"));
}

#[test]
fn of_points_and_matrices() {
    assert_as_released(include_str!("../released/points.jsonl"));
}
