//! What the integration tests share: the binary, outside data and peers, random orbits, forgeries.

pub mod certificates;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;
use serde_json::Value;
use sl2red::{Certificate, Element, Form, Limits, Matrix, Rejection, Ring};

/// A finished process.
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Standard output as one JSON value a line.
    pub fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

/// The results, without what says how they were written.
pub fn results(run: &Run) -> Vec<Value> {
    let mut results = run.json();
    for fields in results.iter_mut().filter_map(Value::as_object_mut) {
        fields.retain(|name, _| name != "label" && name != "renamed");
    }
    results
}

/// Runs a command on the given standard input, or gives `None` if it cannot be started.
pub fn run(command: &mut Command, input: &[u8]) -> Option<Run> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().ok()?;
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Some(Run { code: output.status.code().unwrap_or(-1), stdout, stderr })
}

pub fn sl2red(arguments: &[&str]) -> Run {
    sl2red_reading(arguments, "")
}

pub fn sl2red_reading(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(Command::new(env!("CARGO_BIN_EXE_sl2red")).args(arguments), input.as_ref()).unwrap()
}

/// The output of a PARI/GP script. A test that calls this is marked as ignored.
pub fn gp(script: &str) -> String {
    let run = run(Command::new("gp").args(["-q", "-f", "-s", "200M"]), script.as_bytes());
    let run = run.expect("gp is missing: `make pari` installs it");
    assert!(run.stderr.is_empty(), "gp: {}", run.stderr);
    run.stdout
}

/// A file of reference values from `../shared/cases`. A test that calls this is marked as ignored.
pub fn reference_cases(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/cases").join(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Z for 0, and otherwise the order of this discriminant.
pub fn ring(discriminant: i64) -> Ring {
    if discriminant == 0 { Ring::INTEGERS } else { Ring::order(discriminant).unwrap() }
}

pub fn random_element(rng: &mut Rng, ring: Ring, bound: i64) -> Element {
    Element::new(
        rng.i64(-bound..=bound),
        ring.discriminant().map_or(0, |_| rng.i64(-bound..=bound)),
    )
}

/// A form with random coefficients, which now and then is unstable.
pub fn random_form(rng: &mut Rng, ring: Ring, degree: usize, bound: i64) -> Form {
    loop {
        let coefficients = (0..=degree).map(|_| random_element(rng, ring, bound)).collect();
        if let Ok(form) = Form::integral(ring, coefficients) {
            return form;
        }
    }
}

/// A product of small matrices of determinant 1. They are found by trial, so over a ring that has
/// non-elementary matrices some of them are.
pub fn random_matrix(rng: &mut Rng, ring: Ring, factors: usize) -> Matrix {
    let small = |rng: &mut Rng| loop {
        let [a, b, c] = [(); 3].map(|()| random_element(rng, ring, 4));
        let norm = ring.norm(&a);
        let d = ring.mul(&(ring.mul(&b, &c) + &1.into()), &ring.conjugate(&a));
        if norm != 0 && d.a.is_divisible(&norm) && d.b.is_divisible(&norm) {
            return Matrix { a, b, c, d: Element::new(d.a / &norm, d.b / &norm) };
        }
    };
    (0..factors).fold(Matrix::identity(), |product, _| product.mul(&small(rng), ring))
}

/// Asserts that the certificate, written out and read back, proves the whole of its claim.
#[track_caller]
pub fn assert_verifies(certificate: &Certificate) {
    let text = certificate.to_string();
    match sl2red::explain(&text.parse().unwrap(), &Limits::default()) {
        Ok(verified) => {
            assert!(verified.unproved().is_empty(), "{:?}\n{text}", verified.unproved())
        }
        Err(rejection) => panic!("{rejection}\n{text}"),
    }
}

/// Asserts that the certificate is invalid once `damage` is done to its JSON, and gives the reason.
#[track_caller]
pub fn assert_forgery_fails(certificate: &Certificate, damage: impl FnOnce(&mut Value)) -> String {
    let mut json = serde_json::to_value(certificate).unwrap();
    damage(&mut json);
    match sl2red::verify(&json.to_string().parse().unwrap(), &Limits::default()) {
        Err(Rejection::Invalid(reason)) => reason,
        other => panic!("{other:?} for the forgery\n{json}"),
    }
}

/// Asserts that the verifier reads all of the claim: it fails if any field is removed or added,
/// or if any flag, count or integer in it is changed. Fields named in `spared` are left alone.
#[track_caller]
pub fn assert_claim_is_checked(certificate: &Certificate, spared: &[&str]) {
    fn leaves(value: &Value, path: String, found: &mut Vec<(String, Value)>) {
        match value {
            Value::Array(list) => {
                list.iter().enumerate().for_each(|(k, x)| leaves(x, format!("{path}/{k}"), found))
            }
            Value::Object(map) => {
                map.iter().for_each(|(k, x)| leaves(x, format!("{path}/{k}"), found))
            }
            Value::Bool(flag) => found.push((path, (!flag).into())),
            Value::Number(count) => found.push((path, (count.as_u64().unwrap() + 1).into())),
            Value::String(text) => {
                let number = text.parse::<sl2red::rug::Rational>();
                found.extend(number.map(|x| (path, (x + 1u8).to_string().into())));
            }
            Value::Null => {}
        }
    }
    assert_verifies(certificate);
    assert_forgery_fails(certificate, |json| json["claim"]["unheard_of"] = true.into());
    let claim: serde_json::Map<String, Value> = serde_json::from_str(certificate.claim()).unwrap();
    for (name, value) in claim.iter().filter(|(name, _)| !spared.contains(&name.as_str())) {
        assert_forgery_fails(certificate, |json| {
            drop(json["claim"].as_object_mut().unwrap().remove(name))
        });
        let mut changes = Vec::new();
        leaves(value, format!("/claim/{name}"), &mut changes);
        for (path, changed) in changes {
            assert_forgery_fails(certificate, |json| *json.pointer_mut(&path).unwrap() = changed);
        }
    }
}
