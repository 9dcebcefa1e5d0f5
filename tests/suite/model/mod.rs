//! The best model. Here are the random curves and their disguises.

mod classes;
mod forgeries;
mod isomorphism;
mod measures;
mod reference;
mod search;

use std::fmt::Write;

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp, reference_cases, sl2red,
    sl2red_reading,
};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::check::{ModelClaim, Part, Verdict};
use sl2red::field::Number;
use sl2red::model::{Base, Model, Options, Reduction, isomorphism, minimise, reduce};
use sl2red::rug::ops::Pow;
use sl2red::rug::{Integer, Rational};
use sl2red::syntax::{parse_curve_over, parse_field};
use sl2red::{Certificate, Curve, Form, Limits, Matrix, Measure, Ring};

/// One curve, with a minimal model in each of its two orbits. The first is the better.
const TWO_ORBITS: [&str; 2] = ["y^2 = 2x^6 + 1459x^3 + 729", "y^2 = 1458x^6 + 1459x^3 + 1"];

fn options(by: Measure, twist: bool) -> Options {
    let mut options = Options::default();
    (options.by, options.twist) = (by, twist);
    options
}

fn curve(text: &str) -> Model {
    parse_curve_over(text, None, &Limits::default()).unwrap()
}

fn form(text: &str) -> Model {
    text.parse::<Form>().unwrap().into()
}

#[track_caller]
fn best_by(model: &Model, options: &Options) -> Reduction {
    let best = minimise(model, options, &Limits::default()).unwrap();
    assert!(best.is_minimal(), "{}", best.to_json());
    assert_verifies(&best.certificate());
    best
}

#[track_caller]
fn best(model: &Model) -> Reduction {
    best_by(model, &Options::default())
}

fn rational(x: Number) -> Rational {
    x.coefficients()[0].clone()
}

/// A polynomial in x of this degree, with coefficients in 1 and the `generator`. Their powers of small
/// primes make several minimal lattices likely.
fn random_polynomial(rng: &mut Rng, degree: usize, generator: &str) -> Vec<String> {
    let p = rng.choice([2i64, 2, 3, 5]).unwrap();
    let (slope, corner) = (rng.usize(..3), rng.usize(degree / 2..=degree / 2 + 1));
    let coefficient = |k: usize| {
        let power = p.pow((slope * corner.saturating_sub(k)).min(8) as u32);
        let lead = if k == degree { rng.i64(1..5) } else { rng.i64(-4..5) };
        format!("{power}*({lead} + {}*{generator})", rng.i64(0..2))
    };
    (0..=degree).map(coefficient).collect()
}

/// λ·F(ax + b, cx + d), for a form of degree n that is given with its constant term first.
fn disguised(coefficients: &[String], n: usize, [a, b, c, d]: &[String; 4], scale: &str) -> String {
    let term =
        |(k, x): (usize, &String)| format!("{x}*(({a})*x + ({b}))^{k}*(({c})*x + ({d}))^{}", n - k);
    format!(
        "({scale})*({})",
        coefficients.iter().enumerate().map(term).collect::<Vec<_>>().join(" + ")
    )
}

/// Random curves, each as it is and in a disguise over the field.
fn pairs(seed: u64, base: &Base, generator: &str, genera: &[usize], twist: i64) -> Vec<[Model; 2]> {
    let (mut rng, limits) = (Rng::with_seed(seed), Limits::default());
    let mut pair = |genus: usize| loop {
        let n = 2 * genus + 2;
        let degree = n - rng.usize(..2);
        let f = random_polynomial(&mut rng, degree, generator);
        let mut entry = || format!("{} + {}*{generator}", rng.i64(-9..10), rng.i64(-2..3));
        let (matrix, root) = ([(); 4].map(|()| entry()), entry());
        let scale = format!("{twist}*(({root})/{})^2", rng.i64(1..13));
        let identity = ["1", "0", "0", "1"].map(String::from);
        let texts = [disguised(&f, n, &identity, "1"), disguised(&f, n, &matrix, &scale)];
        let read = |text: &String| {
            let curve = parse_curve_over(&format!("y^2 = {text}"), Some(base), &limits).ok()?;
            let is_singular = |error: sl2red::Error| error.message().contains("singular");
            let is_smooth = !minimise(&curve, &Options::default(), &limits).is_err_and(is_singular);
            (is_smooth && curve.genus() == Some(genus)).then_some(curve)
        };
        if let [Some(one), Some(other)] = texts.each_ref().map(read) {
            return [one, other];
        }
    };
    genera.iter().map(|&genus| pair(genus)).collect()
}

fn genera(count: usize) -> Vec<usize> {
    (0..count).map(|k| 1 + k % 5).collect()
}
