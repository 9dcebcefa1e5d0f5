//! Forged certificates about maps are rejected.

use crate::common::{assert_claim_is_checked, assert_forgery_fails};
use serde_json::{Value, json};
use sl2red::map::{Map, Options, reduce};
use sl2red::{Certificate, Limits};

fn certificate<const N: usize>(
    f: [i128; N],
    g: [i128; N],
    choose: fn(&mut Options),
) -> Certificate {
    let mut options = Options::default();
    choose(&mut options);
    reduce(&Map::from_integers(f, g).unwrap(), &options, &Limits::default()).unwrap().certificate()
}

fn four_orbits() -> Certificate {
    certificate([1, 0, 0, -36], [0, 0, 1, 0], |_| {})
}

fn list<'a>(json: &'a mut Value, path: &str) -> &'a mut Vec<Value> {
    json.pointer_mut(path).unwrap().as_array_mut().unwrap()
}

#[track_caller]
fn assert_fails_as(certificate: &Certificate, reason: &str, damage: impl FnOnce(&mut Value)) {
    let found = assert_forgery_fails(certificate, damage);
    assert!(found.contains(reason), "{found}");
}

#[test]
fn every_field_of_the_claim_is_checked() {
    assert_claim_is_checked(&four_orbits(), &[]);
    assert_claim_is_checked(
        &certificate([50, 795, 2120], [265, 0, 106], |x| x.minimise = false),
        &[],
    );
}

#[test]
fn every_number_that_is_asked_for_is_checked() {
    let full = certificate([2, 0, 0, -72], [0, 0, 1, 0], |x| {
        (x.all_models, x.bad_primes, x.period) = (true, true, Some(2))
    });
    assert_claim_is_checked(&full, &["models", "bad_reduction", "periodic"]);
    let changes = [
        ("/claim/models/1/height", json!("1")),
        ("/claim/models/1/F/0", json!("77")),
        ("/claim/models/1/matrix/0/1", json!("5")),
        ("/claim/bad_reduction/primes", json!(["2"])),
        ("/claim/bad_reduction/primes", json!(["6"])),
        ("/claim/bad_reduction/primes", json!(["2", "3", "5"])),
        ("/claim/periodic/period", json!(1)),
        ("/claim/periodic/period", json!(4_000_000_000u32)),
        ("/claim/periodic/period_form/3", json!("77")),
        ("/claim/periodic/dynatomic_form/0", json!("77")),
        ("/claim/periodic/input_period_form/0", json!("77")),
        ("/claim/periodic/input_dynatomic_form/2", json!("77")),
    ];
    for (path, value) in changes {
        assert_forgery_fails(&full, |json| *json.pointer_mut(path).unwrap() = value);
    }
    assert_fails_as(&full, "wrong length", |json| drop(list(json, "/claim/models").pop()));
    assert_fails_as(&full, "its place", |json| list(json, "/claim/models").swap(0, 1));
}

#[test]
fn a_model_that_is_not_minimal_cannot_pass_as_one() {
    // (z² + 49)/z, with an honest search of its SL2(Z)-class.
    let unminimised = certificate([1, 0, 49], [0, 1, 0], |x| x.minimise = false);
    let with_paths = |paths: Value| {
        move |json: &mut Value| {
            json["claim"]["group"] = json!("GL2(Q)");
            json["claim"]["resultant_proved"] = json!(true);
            json["evidence"]["paths"] = paths;
        }
    };
    assert_fails_as(&unminimised, "has no path", with_paths(json!([])));
    assert_fails_as(
        &unminimised,
        "not minimal",
        with_paths(json!([{"modulus": "7", "holes": [["0"], []]}])),
    );
    assert_fails_as(
        &unminimised,
        "wrong length",
        with_paths(json!([{"modulus": "7", "holes": [[]]}])),
    );
    assert_fails_as(
        &unminimised,
        "not a hole",
        with_paths(json!([{"modulus": "7", "holes": [["1"]]}])),
    );
    assert_fails_as(
        &unminimised,
        "not proved to be prime",
        with_paths(json!([{"modulus": "49", "holes": [["0"]]}])),
    );
}

#[test]
fn no_orbit_can_be_left_out_or_counted_twice() {
    let honest = four_orbits();
    assert_fails_as(&honest, "`proved`", |json| {
        list(json, "/evidence/orbits").pop();
        json["claim"]["orbits"] = json!(3);
    });
    assert_fails_as(&honest, "same lattice", |json| {
        let orbits = list(json, "/evidence/orbits");
        orbits[3] = orbits[0].clone();
    });
    assert_fails_as(&honest, "same lattice", |json| {
        json["evidence"]["orbits"][0]["moves"][0] = json!([["1", "0"], ["0", "1"]]);
        json["evidence"]["orbits"][1]["moves"][0] = json!([["10", "5"], ["5", "0"]]);
        json["evidence"]["orbits"][0].as_object_mut().unwrap().remove("cover");
    });
    assert_fails_as(&honest, "another resultant", |json| {
        json["evidence"]["orbits"][3]["moves"][0] = json!([["5", "0"], ["0", "1"]]);
    });
    assert_fails_as(&honest, "ends before", |json| {
        drop(list(json, "/evidence/paths/0/holes").pop())
    });
    assert_fails_as(&honest, "goes on", |json| {
        list(json, "/evidence/paths/0/holes").push(json!([]))
    });
    assert_fails_as(&honest, "has no path", |json| drop(list(json, "/evidence/paths").pop()));
    assert_fails_as(&honest, "shares a prime", |json| {
        let paths = list(json, "/evidence/paths");
        paths.push(paths[0].clone());
    });
}

#[test]
fn a_model_that_is_not_the_first_of_its_orbit_fails() {
    let honest = certificate([50, 795, 2120], [265, 0, 106], |_| {});
    let stop_at =
        |onward: Value| move |json: &mut Value| json["evidence"]["orbits"][0]["moves"][1] = onward;
    assert_forgery_fails(&honest, stop_at(json!([["1", "7"], ["0", "1"]])));
    assert_fails_as(&honest, "comes first", |json| {
        list(json, "/evidence/orbits/0/moves/1")
            .iter_mut()
            .for_each(|row| row.as_array_mut().unwrap().reverse());
    });
    assert_fails_as(&honest, "box 1 ", |json| {
        json["evidence"]["orbits"][0]["cover"]["tree"] = json!("d")
    });
}

#[test]
fn a_large_prime_needs_a_sound_proof() {
    let honest = certificate([1, 0, -((1 << 89) - 1)], [0, 1, 0], |_| {});
    assert_claim_is_checked(&honest, &[]);
    assert_fails_as(&honest, "not proved to be prime", |json| {
        list(json, "/evidence/primes").clear()
    });
    assert_fails_as(&honest, "too little", |json| {
        drop(list(json, "/evidence/primes/0/witnesses").pop())
    });
    assert_fails_as(&honest, "wrong witness", |json| {
        json["evidence"]["primes"][0]["witnesses"][0][1] = json!(1)
    });
    assert_fails_as(&honest, "unproved prime", |json| {
        json["evidence"]["primes"][0]["witnesses"][0][0] = json!("6")
    });
    assert_fails_as(&honest, "not divide", |json| {
        json["evidence"]["primes"][0]["witnesses"][0][0] = json!("7")
    });
}

#[test]
fn no_number_in_a_certificate_makes_the_verifier_panic() {
    fn places(value: &Value, path: String, found: &mut Vec<String>) {
        match value {
            Value::Array(list) => {
                list.iter().enumerate().for_each(|(k, x)| places(x, format!("{path}/{k}"), found))
            }
            Value::Object(map) => {
                map.iter().for_each(|(k, x)| places(x, format!("{path}/{k}"), found))
            }
            _ => {}
        }
        found.push(path);
    }
    let prime = (1 << 61) - 1;
    let honest = certificate([1, 0, 0, prime * prime], [0, 0, 1, 0], |x| {
        (x.bad_primes, x.period) = (true, Some(1))
    });
    let honest = serde_json::to_value(honest).unwrap();
    let mut paths = Vec::new();
    places(&honest, String::new(), &mut paths);
    let mut rejected = 0;
    for path in paths.iter().filter(|path| path.matches('/').count() > 1) {
        for value in [json!("0"), json!("-1"), json!([])] {
            let mut forged = honest.clone();
            *forged.pointer_mut(path).unwrap() = value;
            let outcome = sl2red::verify(&forged.to_string().parse().unwrap(), &Limits::default());
            rejected += usize::from(outcome.is_err());
        }
    }
    assert!(rejected > 2 * paths.len());
}
