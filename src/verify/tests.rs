//! Limits that are made to strike at chosen steps of the kept certificates. None becomes an answer.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use malachite_nz::integer::Integer;
use serde_json::{Value, json};

use super::algebra::CommutativeRing;
use super::algebra::linear::{combine, identity};
use super::algebra::polynomial::power_of_x;
use super::algebra::rings::Integers;
use super::lattice::Lattice;
use super::{Checked, Rejection, Verified, read, verify};
use crate::certificate::Certificate;
use crate::limits::Limits;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    /// An operation costs all that is left.
    Work,
    /// A list is too long to hold.
    Memory,
    /// One check fails and the budget is not spent, so only the callers can carry the failure.
    Passing,
}

thread_local! {
    /// The fault, and the number of the step at which it strikes.
    static PLAN: Cell<Option<(Fault, u64)>> = const { Cell::new(None) };
    static STEPS: Cell<u64> = const { Cell::new(0) };
    /// Each list counts as so many, which lowers the limit on memory.
    static COPIES: Cell<u64> = const { Cell::new(1) };
}

fn strikes(fault: Fault) -> bool {
    PLAN.get().is_some_and(|(planned, k)| planned == fault && STEPS.replace(STEPS.get() + 1) == k)
}

pub(super) fn work(work: u64) -> u64 {
    if strikes(Fault::Work) { u64::MAX } else { work }
}

pub(super) fn held(count: u64) -> u64 {
    if strikes(Fault::Memory) { u64::MAX } else { count.saturating_mul(COPIES.get()) }
}

pub(super) fn check() -> Checked {
    if strikes(Fault::Passing) { Err(Rejection::Limit("a fault".into())) } else { Ok(()) }
}

/// The outcome, and the number of steps at which the fault could have struck.
fn with_fault(certificate: &Certificate, fault: Fault, k: u64) -> (Checked<Verified>, u64) {
    // With limits of its own, a run proves its field again.
    let limits = Limits { factor_effort: fastrand::u64(..), ..Limits::default() };
    PLAN.set(Some((fault, k)));
    let outcome = verify(certificate, &limits);
    (outcome, STEPS.take())
}

/// The kept certificates by version and kind, the shortest first.
fn samples() -> BTreeMap<(u32, String), Vec<Certificate>> {
    let entries = |path: &Path| fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
    let versions = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/certificates"));
    let read = |file| {
        let text = fs::read_to_string(file).unwrap();
        let mut lines: Vec<&str> = text.lines().collect();
        lines.sort_by_key(|line| line.len());
        let list: Vec<Certificate> = lines.iter().map(|line| line.parse().unwrap()).collect();
        ((list[0].version, list[0].kind.clone()), list)
    };
    versions.flat_map(|version| entries(&version)).map(read).collect()
}

/// Strikes with each fault at the last step, and at a random one in each of so many parts of the run.
fn assert_not_checked(certificate: &Certificate, parts: u64) {
    let mut rng = fastrand::Rng::with_seed(parts);
    for fault in [Fault::Work, Fault::Memory, Fault::Passing] {
        let (outcome, steps) = with_fault(certificate, fault, u64::MAX);
        outcome.unwrap();
        let parts = parts.min(steps);
        let random = (0..parts).map(|k| rng.u64(k * steps / parts..(k + 1) * steps / parts));
        for k in random.chain(steps.checked_sub(1)) {
            let outcome = with_fault(certificate, fault, k).0;
            let kind = &certificate.kind;
            assert!(
                matches!(outcome, Err(Rejection::Limit(_))),
                "{kind}, {fault:?} {k}: {outcome:?}"
            );
        }
    }
}

#[test]
fn a_limit_at_any_step_of_any_kind_is_the_verdict() {
    for list in samples().values() {
        // The shorter the check, the more often it is run.
        let work = with_fault(&list[0], Fault::Work, u64::MAX).1;
        assert_not_checked(&list[0], (30_000 / (work + 1)).clamp(1, 30));
    }
}

#[test]
#[ignore = "takes minutes unless it is optimised"]
fn a_limit_at_any_step_of_any_kept_certificate_is_the_verdict() {
    samples().values().flatten().for_each(|certificate| assert_not_checked(certificate, 40));
}

/// x³ + 4y³ is not minimal at 2. Written as 2·aᵏ, for a unit a, that prime is too long to divide by.
#[test]
fn a_prime_that_is_too_long_to_divide_by_hides_no_better_model() {
    let honest = samples().remove(&(1, "form-model".into())).unwrap().into_iter();
    let mut honest = honest.map(|certificate| serde_json::to_value(certificate).unwrap());
    let mut forgery = honest.find(|x| x["claim"]["field"]["discriminant"] == "725").unwrap();
    let [zero, one, two] = ["0", "1", "2"].map(|k| json!([k, "0", "0", "0"]));
    let claim = &mut forgery["claim"];
    for (name, of_input) in
        [("form", "input"), ("size", "input_size"), ("discriminant", "input_discriminant")]
    {
        claim[name] = claim[of_input].clone();
    }
    (claim["matrix"], claim["scale"]) = (json!([[one, zero], [zero, one]]), one);
    (claim["minimal"], forgery["evidence"]["lattices"]) = (json!(false), json!([]));

    let unit = power_of_x(Integers, &4000.into(), &[1, -1, -3, 1, 1].map(Integer::from)).unwrap();
    let prime: Value = unit.iter().rev().map(|x| Integers.add(x.clone(), x).to_string()).collect();
    // With the direction 0 as the only hole at 2, and −4 ≡ 2 as that at 3.
    forgery["evidence"]["paths"][0]["modulus"] = prime;
    forgery["evidence"]["paths"][1]["holes"] = json!([[two]]);
    let forgery: Certificate = forgery.to_string().parse().unwrap();
    let mut reasons = Vec::new();
    for copies in (16..34).map(|k| (1u64 << k).isqrt()) {
        COPIES.set(copies);
        reasons.push(verify(&forgery, &Limits::default()).unwrap_err().to_string());
    }
    reasons.dedup();
    assert_eq!(
        reasons,
        [
            "a path ends before its last model",
            "the check needs a list of numbers of more than 256 MiB"
        ]
    );
}

#[test]
fn the_leading_bits_of_a_long_form_lead_to_the_same_short_vectors() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut rows = identity(Integers, 3);
    for i in (0..900).map(|step| step % 3) {
        let (k, other) = (Integer::from(rng.i8(..)), rows[(i + 1) % 3].clone());
        rows[i].iter_mut().zip(&other).for_each(|(x, y)| Integers.add_product(x, &k, y));
    }
    let gram: Vec<Vec<_>> =
        rows.iter().map(|x| rows.iter().map(|y| Integers.dot(x, y)).collect()).collect();
    assert!(read::longest(gram.iter().flatten()) > 4000);
    let mut count = 0;
    let visit = &mut |x: Vec<Integer>, value: &Integer| {
        let vector = combine(Integers, &x, &rows);
        assert_eq!(Integers.dot(&vector, &vector), *value);
        count += 1;
        Ok(())
    };
    Lattice::reduce_long(gram).unwrap().enumerate(&2.into(), visit).unwrap();
    assert_eq!(count, (6 + 12) / 2);
}

#[test]
fn a_quoted_number_keeps_its_size() {
    let (zeros, nines) = ("0".repeat(70), "9".repeat(60));
    assert_eq!(read::abridged(format!("-{nines}/7")), format!("-{nines}/7"));
    let (twenty, nineteen) = (&zeros[..20], &zeros[..19]);
    assert_eq!(
        read::abridged(format!("2{zeros}1/1{zeros}0")),
        format!("(2{nineteen}...{nineteen}1, 72 digits)/(1{nineteen}...{twenty}, 72 digits)")
    );
    for (written, quoted) in
        [(&*format!("0.{zeros}14e72"), "14"), ("1.6e-37", "1.6e-37"), ("1.0000001", "1.00001")]
    {
        assert_eq!(read::rounded_up(&read::decimal(written).unwrap()), quoted);
    }
}
