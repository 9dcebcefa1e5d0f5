//! Invariants that tell two forms apart over Q, as `proofs/coq/Invariants.v` has them.

use malachite_base::num::arithmetic::traits::{Abs, FloorRoot, Mod};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::model::Family;
use super::statement::Theorem;
use super::text;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::{derivative, resultant};
use crate::verify::algebra::rings::{Integers, Rationals, clear_denominators};
use crate::verify::{Checked, budget};

/// Each prime below this is tried, at so many points. Coq evaluates the first form at every point modulo the prime.
const PRIMES_BELOW: i64 = 1000;
const POINTS: i64 = 64;

/// H³ and J² modulo p at x, or at ∞, by the first four Taylor coefficients there.
fn values(form: &[i64], x: Option<i64>, p: i64) -> [i64; 2] {
    let mut taylor = [0; 4];
    match x {
        None => taylor.iter_mut().zip(form).for_each(|(a, b)| *a = *b),
        Some(x) => form.iter().for_each(|&a| {
            let [t0, t1, t2, t3] = taylor;
            taylor = [t0 * x + a, t1 * x + t0, t2 * x + t1, t3 * x + t2].map(|t| t % p);
        }),
    }
    let ([a, b, c, d], n) = (taylor, (form.len() as i64 - 1) % p);
    let h = (2 * n * a * c - (n - 1) * b * b) % p;
    let j = (3 * n * a * (n * a * d - (n - 2) * b * c) + (n - 1) * (n - 2) * b * b * b) % p;
    [h * h * h % p, j * j % p]
}

/// A prime, and a point at which J²/H³ of the second form has a value that the first's misses modulo that.
fn separating(forms: [&[Rational]; 2]) -> Checked<Option<[i64; 2]>> {
    if forms[0].len() != forms[1].len() {
        return Ok(Some([0, 0]));
    }
    let forms = [clear_denominators(forms[0])?.1, clear_denominators(forms[1])?.1];
    for p in (5..PRIMES_BELOW).filter(|&p| (2..=p.isqrt()).all(|q| p % q != 0)) {
        let residue = |x: &Integer| i64::try_from(&x.mod_op(Integer::from(p))).unwrap_or(0);
        budget::charge_sums(p as u64 * forms[0].len() as u64 / 16, 0)?;
        let [first, second] = forms.each_ref().map(|form| Vec::from_iter(form.iter().map(residue)));
        let taken = Vec::from_iter((0..p).map(Some).chain([None]).map(|x| values(&first, x, p)));
        let is_missed = |&x: &i64| {
            let [h, j] = values(&second, Some(x), p);
            taken.iter().all(|[cube, square]| (j * cube - h * square) % p != 0)
        };
        if let Some(x) = (0..POINTS.min(p)).find(is_missed) {
            return Ok(Some([p, x]));
        }
    }
    Ok(None)
}

/// As in `StatementDiscriminants.v`.
pub(super) fn discriminant(form: &[Rational]) -> Checked<Rational> {
    let (n, reversed) = (form.len() as u64 - 1, Vec::from_iter(form.iter().rev().cloned()));
    let in_y = Vec::from_iter(derivative(Rationals, &reversed, 1).into_iter().rev());
    let value = resultant(Rationals, &derivative(Rationals, form, 1), &in_y)?;
    let value = value / Rationals.power(&n.into(), n - 2)?;
    Ok(if n % 4 < 2 { value } else { -value })
}

/// The proof that no change over Q takes the one named form to the other, if an invariant shows that.
pub(super) fn apart(
    theorem: &mut Theorem,
    [one, other]: &[Vec<Rational>; 2],
    family: Family,
    [first, second]: [&str; 2],
) -> Checked<Option<String>> {
    let kind = family.term();
    let lemma = if let Some([p, x]) = separating([one, other])? {
        format!("apart_sound {kind} {first} {second} {p} {x}")
    } else {
        // H and J may have a common root, which takes every value.
        let ([d, e], m) = ([discriminant(one)?, discriminant(other)?], one.len() as u64 - 2);
        if d == 0 {
            return Ok(None);
        }
        let (b, a) = clear_denominators(&[&e / &d])?;
        let cleared = Integers.mul(&a[0], &Integers.power(&b, m - 1)?).abs();
        let root = (&cleared).floor_root(m);
        if Integers.power(&root, m)? == cleared {
            return Ok(None);
        }
        let ([d, e], a) = ([d, e].map(text::argument), text::argument(&a[0]));
        theorem.know("one", format!("discriminant_sound {first} {d}"));
        theorem.know("other", format!("discriminant_sound {second} {e}"));
        format!("apart_by_class {kind} {first} {d} {second} {e} {a} {b} {root} one other")
    };
    theorem.need("Invariants");
    theorem.know("apart", lemma);
    Ok(Some("apart".into()))
}
