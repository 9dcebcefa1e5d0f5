//! The least form over a field with a complex place, and its cover by pieces.

use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::rug::{Float, Rational};
use sl2red::{Certificate, Limits, verify};

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, reference_cases, sl2red,
};

/// The result of a command, its exit code and its certificate.
pub fn certified(arguments: &[&str]) -> (Value, i32, Certificate) {
    let run = sl2red(&[arguments, &["--json", "--certificate", "-"]].concat());
    let result = run.stderr.lines().find_map(|line| serde_json::from_str(line).ok());
    let certificate =
        run.stdout.parse().unwrap_or_else(|_| panic!("{arguments:?}: {}", run.stderr));
    (result.unwrap(), run.code, certificate)
}

#[track_caller]
pub fn proved(arguments: &[&str]) -> (Value, Certificate) {
    let (result, code, certificate) = certified(arguments);
    assert_eq!(code, 0, "{arguments:?}");
    assert_verifies(&certificate);
    (result, certificate)
}

fn least(field: &str, form: &str) -> (Value, Certificate) {
    proved(&["reduce", "--field", field, form])
}

/// The natural logarithm of a number, or of an enclosure.
pub fn log(number: &Value) -> f64 {
    let text = number.as_str().or(number[0].as_str()).unwrap();
    match text.parse::<Rational>() {
        Ok(x) => Float::with_val(64, x).ln().to_f64(),
        Err(_) => Float::with_val(64, Float::parse(text).unwrap()).ln().to_f64(),
    }
}

pub fn random_element(rng: &mut Rng, degree: usize, bound: i32) -> String {
    let terms: Vec<_> =
        (0..degree).map(|k| format!("({})*a^{k}", rng.i32(-bound..=bound))).collect();
    format!("({})", terms.join("+"))
}

/// A form in x and y, times a unit and after three steps (x, y) ↦ (αx + εy, x).
fn disguised(rng: &mut Rng, form: &str, degree: usize, units: &[&str]) -> String {
    let (mut x, mut y) = ("X".to_owned(), "Y".to_owned());
    for _ in 0..3 {
        let (alpha, unit) = (random_element(rng, degree, 3), rng.choice(units).unwrap());
        (x, y) = (format!("({alpha}*{x}+({unit})*{y})"), x);
    }
    let moved = form.replace('x', &x).replace('y', &y).to_lowercase();
    format!("({})*({moved})", rng.choice(units).unwrap())
}

/// Fields of each signature, each with its degree and some units.
const FIELDS: [(&str, usize, &[&str]); 6] = [
    ("a^3-2", 3, &["-1", "a-1", "a^2+a+1"]),
    ("a^3-11", 3, &["1", "2*a^2-4*a-1"]),
    ("a^4-a-1", 4, &["a", "a-1", "-a^2"]),
    ("a^4+1", 4, &["a", "a^2", "a^2+a+1"]),
    ("a^4+a^3+a^2+a+1", 4, &["-a", "a+1"]),
    ("a^5-a^3-a^2+a+1", 5, &["a", "-a^2"]),
];

#[test]
fn a_disguise_never_changes_the_result() {
    let mut rng = Rng::with_seed(1);
    for (k, (field, degree, units)) in FIELDS.into_iter().enumerate() {
        for n in [4 + k % 3, 3].into_iter().take(if degree == 3 { 2 } else { 1 }) {
            let term = |k| format!("{}*x^{k}*y^{}", random_element(&mut rng, degree, 1), n - k);
            let form = (0..=n).map(term).collect::<Vec<_>>().join("+");
            let results = [form.clone(), disguised(&mut rng, &form, degree, units)];
            let [plain, other] = results.map(|form| least(field, &form).0);
            assert_eq!(plain["form"], other["form"], "{field}: {form}");
        }
    }
}

#[test]
fn ties_and_cusps_are_canonical_too() {
    let mut rng = Rng::with_seed(2);
    for (field, form) in [
        (0, "x*y*(x+y)"),
        (0, "x^3+1000*y^3"),
        (0, "x^4+10^6*a*y^4"),
        (0, "x^2*y^2*(x-a*y)"),
        (1, "x^4/2+a*y^4/3"),
        (3, "x*y*(x^4-y^4)"),
        (4, "x^5+y^5"),
    ] {
        let (field, degree, units) = FIELDS[field];
        let other = least(field, &disguised(&mut rng, form, degree, units)).0;
        assert_eq!(least(field, form).0["form"], other["form"], "{field}: {form}");
    }
}

type Complex = [f64; 2];

fn times([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}

fn plus([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a + c, b + d]
}

fn norm([a, b]: Complex) -> f64 {
    a * a + b * b
}

/// Σ|aₖ|² for F(ax + by, cx + dy).
pub fn squares(form: &[Complex], [a, b, c, d]: [Complex; 4]) -> f64 {
    let linear = |g: &[Complex], p, q| -> Vec<Complex> {
        let padded = [&[[0.0; 2]], g, &[[0.0; 2]]].concat();
        padded.windows(2).map(|x| plus(times(x[1], p), times(x[0], q))).collect()
    };
    let (mut moved, mut power) = (form[..1].to_vec(), vec![[1.0, 0.0]]);
    for &coefficient in &form[1..] {
        power = linear(&power, c, d);
        let terms = linear(&moved, a, b).into_iter().zip(&power);
        moved = terms.map(|(x, &y)| plus(x, times(y, coefficient))).collect();
    }
    moved.into_iter().map(norm).sum()
}

#[test]
fn brute_force_over_small_matrices_never_beats_a_result() {
    let (mut rng, root, half) = (Rng::with_seed(3), 2f64.cbrt(), 0.5f64.sqrt());
    let cubic = [([root, 0.0], 1), ([-root / 2.0, root * 0.75f64.sqrt()], 2)];
    for (field, degree, places) in
        [("a^3-2", 3, cubic), ("a^4+1", 4, [([half, half], 2), ([-half, half], 2)])]
    {
        let values = |x: &[f64]| {
            places.map(|(z, _)| {
                x.iter().rev().fold([0.0; 2], |sum, &c| plus(times(sum, z), [c, 0.0]))
            })
        };
        let product = |factor: &dyn Fn(usize) -> f64| {
            factor(0).powi(places[0].1) * factor(1).powi(places[1].1)
        };
        let digits =
            |k: u32| Vec::from_iter((0..degree).map(|i| f64::from(k / 3u32.pow(i) % 3) - 1.0));
        let short = (0..3u32.pow(degree))
            .map(digits)
            .filter(|x| x.iter().map(|x| x * x).sum::<f64>() < 3.0);
        let entries: Vec<[Complex; 2]> = short.map(|x| values(&x)).collect();
        let count = entries.len();
        let all =
            (0..count.pow(4)).map(|k| [0, 1, 2, 3].map(|i| entries[k / count.pow(i) % count]));
        let is_invertible = |[a, b, c, d]: &[[Complex; 2]; 4]| {
            let determinant =
                |i: usize| norm(plus(times(a[i], d[i]), times(b[i], c[i].map(|x| -x))));
            a[0][0] >= 0.0 && b[0][0] >= 0.0 && (product(&determinant) - 1.0).abs() < 1e-6
        };
        let matrices: Vec<_> = all.filter(is_invertible).collect();
        for n in [3, 4, 6] {
            let list: Vec<_> =
                (0..=n).map(|_| random_element(&mut rng, degree as usize, 4)).collect();
            let result = least(field, &format!("[{}]", list.join(","))).0;
            let best = |name: &str| {
                let number = |x: &Value| x.as_str().unwrap().parse().unwrap();
                let value =
                    |x: &Value| values(&Vec::from_iter(x.as_array().unwrap().iter().map(number)));
                let form: Vec<_> = result[name].as_array().unwrap().iter().map(value).collect();
                let forms = [0, 1].map(|i| Vec::from_iter(form.iter().map(|x| x[i])));
                let size = |matrix: &[[Complex; 2]; 4]| {
                    product(&|i| squares(&forms[i], matrix.map(|x| x[i])))
                };
                matrices.iter().map(size).fold(f64::INFINITY, f64::min).ln()
            };
            assert!((best("form") - log(&result["size"])).abs() < 1e-9, "{list:?}");
            assert!(best("input") > log(&result["size"]) - 1e-9, "{list:?}");
        }
    }
}

#[test]
fn what_earlier_searches_gave_up_on_is_proved() {
    proved(&["curve", "--field", "a^2-a-438", "y^2=(5*x-a)^6+(5*x-a)+1"]);
    proved(&["curve", "--field", "10", "y^2=5*(a*x-2)^6+x^6+1"]);
    proved(&["curve", "--minimise", "--field", "a^3-a^2-2*a+1", "y^2=x^3-x^2-2*x+1"]);
    assert_eq!(least("a^4-10*a^2+1", "x^5+100*y^5").0["size"], "10004000600040001");
}

/// In the second, rounded steps of the engine's reduction go round in a circle.
#[test]
fn a_deep_cusp_with_real_roots_takes_little_effort() {
    for (field, form) in [("a^3-4*a+1", "x^7+10^11*y^7"), ("94", "x^6-10^120*y^6")] {
        proved(&["reduce", "--field", field, form, "--max-effort", "250000"]);
    }
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_sizes_are_met() {
    for line in reference_cases("mixed-forms.jsonl").lines().step_by(3) {
        let case: Value = serde_json::from_str(line).unwrap();
        let [field, form] = ["field", "form"].map(|name| case[name].as_str().unwrap());
        let found = log(&least(field, form).0["size"]);
        assert!((found - case["log_size"].as_f64().unwrap()).abs() < 1e-8, "{line}");
    }
}

#[test]
fn automorphisms_count_the_roots_of_unity() {
    // The octahedron has 24 rotations, of which 8 have a unit determinant. The pentagon has 10.
    for (field, form, count) in
        [("a^4+1", "x*y*(x^4-y^4)", 8), (FIELDS[4].0, "x^5+y^5", 10), ("a^3-2", "x*y*(x+y)", 6)]
    {
        let other = disguised(&mut Rng::with_seed(4), form, 3, &["-1"]);
        let (result, certificate) = proved(&["equivalent", "--field", field, form, &other]);
        assert_eq!(result["automorphism_count"], count, "{form}");
        assert_forgery_fails(&certificate, |json| {
            json["claim"]["automorphisms"].as_array_mut().unwrap().pop();
            json["claim"]["automorphism_count"] = (count - 1).into();
        });
    }
}

#[test]
fn claims_are_judged() {
    for (claim, code) in [("[1,0,0,1]", 0), ("[1,3,3,2]", 1), ("[1,0,0,2]", 1)] {
        let (_, found, certificate) =
            certified(&["check", "--field", "a^3-2", "[1,0,0,(a-1)^3]", "--claim", claim]);
        assert_eq!(found, code, "{claim}");
        assert_verifies(&certificate);
    }
}

const HARD: [&str; 2] = ["a^3-a^2-28", "x^4+(7*a+1)*x*y^3+10^5*y^4"];

#[test]
fn a_search_that_stops_proves_a_lower_bound() {
    let form = "x^5+(7*a+1)*x*y^4+10^5*y^5";
    let (size, mut bounds) = (log(&least(HARD[0], form).0["size"]), Vec::new());
    for effort in (8..).map(|k| (1u64 << k).to_string()) {
        let (result, code, certificate) =
            certified(&["reduce", "--field", HARD[0], form, "--max-effort", &effort]);
        if code == 0 {
            break;
        }
        bounds.push(log(&result["size_lower"]));
        assert!(code == 3 && log(&result["size_lower"]) <= size && size <= log(&result["size"]));
        assert!(log(&result["size"]) <= log(&result["input_size"]));
        assert_eq!(verify(&certificate, &Limits::default()).unwrap().unproved().len(), 1);
        assert_forgery_fails(&certificate, |json| json["claim"]["minimal"] = true.into());
        assert_forgery_fails(&certificate, |json| {
            json["claim"]["size_lower"] = "18000000000000000000000000000".into()
        });
    }
    assert!(bounds.is_sorted() && bounds.last().unwrap() > &(size / 2.0), "{bounds:?}");
}

#[test]
fn every_field_of_the_claim_is_checked() {
    let certificate = least("a^3-2", "[1,3a,9,40+a]").1;
    assert_claim_is_checked(&certificate, &["field", "size", "input_size"]);
    for (path, value) in [
        ("/claim/size/1", json!("2")),
        ("/claim/input_size/0", json!("1e30")),
        ("/claim/field/signature", json!([3, 0])),
        ("/claim/field/roots_of_unity", json!(4)),
        ("/claim/field/discriminant", json!("108")),
        ("/claim/field/units", json!([])),
        ("/evidence/field/complex_roots", json!([])),
        ("/evidence/field/complex_roots/0", json!(["-0.63", "-1.09"])),
        ("/evidence/field/complex_roots/0", json!(["1.26", "0"])),
        ("/evidence/field/uniformisers", json!([])),
    ] {
        assert_forgery_fails(&certificate, |json| *json.pointer_mut(path).unwrap() = value);
    }
    let reason = assert_forgery_fails(&certificate, |json| {
        json["claim"]["field"]["units"][0] = json!(["1", "-2", "1"]);
        json["claim"]["field"]["regulator"] = json!(["2.69", "2.70"]);
    });
    assert!(reason.contains("not fundamental"), "{reason}");
}

#[test]
fn a_form_that_is_not_the_first_cannot_be_passed_off() {
    for (field, form, reason) in [
        ("a^3-2", "[1,100,100,0]", "smaller form"),
        ("a^3-2", "[1,0,0,3*(a-1)^3]", "smaller form"),
        (HARD[0], HARD[1], "smaller form"),
        ("a^3-2", "[3,0,0,1]", "not the first"),
        ("a^3-2", "[a-1,0,0,3a-3]", "not the first"),
        ("a^4+1", "[a,0,0,0,3a]", "not the first"),
        ("a^4+1", "[1,0,0,3a]", "not the first"),
    ] {
        let found = assert_forgery_fails(&least(field, form).1, |json| {
            let claim = &mut json["claim"];
            let zero = vec!["0"; claim["scale"].as_array().unwrap().len()];
            let one = [&["1"], &zero[1..]].concat();
            (claim["form"], claim["size"]) = (claim["input"].clone(), claim["input_size"].clone());
            (claim["matrix"], claim["scale"]) = (json!([[one, zero], [zero, one]]), json!(one));
        });
        // The cover was made for the least size, and may already fail for a larger one.
        assert!(
            found.contains(reason) || reason == "smaller form" && found.contains("region"),
            "{form}: {found}"
        );
    }
}

#[test]
fn a_damaged_cover_is_refused() {
    let certificate = least(HARD[0], HARD[1]).1;
    let json = serde_json::to_value(&certificate).unwrap();
    let cover = &json["evidence"]["cover"];
    let (steps, boxes) =
        (cover["steps"][0].as_str().unwrap(), cover["pieces"][1]["boxes"].as_str().unwrap());
    let (first, run) = (&cover["pieces"][1]["partitions"][0], "/pieces/1/partitions/0/runs");
    for (path, value, reason) in [
        ("/steps/0", json!("."), "dropped"),
        ("/steps/0", json!(steps.replace('l', ".")), "dropped"),
        ("/steps/0", json!(steps.rsplit_once(' ').unwrap().0), "too few steps"),
        ("/steps/0", json!(format!("{steps} .")), "too many steps"),
        ("/steps/0", json!("2<5 l l"), "does not split"),
        ("/steps/0", json!("1:9999 l"), "does not split"),
        ("/steps/0", json!("1:0 1:0"), "does not split"),
        ("/steps", json!([steps]), "each determinant"),
        ("/pieces", json!([cover["pieces"][0]]), "each place"),
        ("/pieces", json!(null), "no pieces"),
        ("/pieces/0/frame/0/1", json!("1"), "frame"),
        ("/pieces/1/frame", json!([["1", "0"], ["0", "1"], ["0", "1"], ["-1", "0"]]), "frame"),
        ("/pieces/1/bits", json!(8), ""),
        ("/pieces/1/boxes", json!(boxes[..boxes.len() - 1]), "too few letters"),
        ("/pieces/1/boxes", json!(format!("{boxes}.")), "too many letters"),
        ("/pieces/1/boxes", json!("x."), "unknown letter"),
        ("/pieces/1/partitions/0/of", json!([0, 0]), "no such piece"),
        ("/pieces/1/partitions/0/centres/0", json!([1 << 30, 0]), "centre"),
        ("/pieces/1/partitions/0/centres/0", json!([0, 1]), "centre"),
        (run, json!(first["runs"].as_array().unwrap()[1..]), "leaves out a column"),
        (run, json!([[9999, 1]]), "not one of its piece"),
        ("/cusps", json!([[["0", "0", "0"], ["0", "0", "0"]]]), ""),
    ] {
        let damage =
            |json: &mut Value| *json["evidence"]["cover"].pointer_mut(path).unwrap() = value;
        let found = assert_forgery_fails(&certificate, damage);
        assert!(found.contains(reason), "{path}: {found}");
    }
    // Coarse columns bound nothing, and a cusp excuses no region that is outside its horoball.
    let found = assert_forgery_fails(&certificate, |json| {
        let cover = &mut json["evidence"]["cover"];
        (cover["pieces"][1]["boxes"], cover["pieces"][1]["partitions"]) = (json!(".."), json!([]));
        cover["steps"] = json!(["l", "l"]);
    });
    assert!(found.contains("no ball"), "{found}");
    let found = assert_forgery_fails(&certificate, |json| {
        json["evidence"]["cover"]["cusps"] = json!([[["1", "0", "0"], ["0", "0", "0"]]]);
        json["evidence"]["cover"]["steps"][0] = json!(steps.replace('l', "."));
    });
    assert!(found.contains("dropped"), "{found}");
}
