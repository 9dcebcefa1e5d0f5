//! Reduced quadratic forms and their cycles.

use malachite_base::num::arithmetic::traits::{Abs, DivMod, FloorSqrt, Square};
use malachite_nz::integer::Integer;

use crate::certificate::quadratic::Signature;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::Integers;
use crate::verify::form::Form;
use crate::verify::ring::Ring;
use crate::verify::{Checked, budget, ensure, invalid, read};

pub(super) const Z: Ring = Ring::INTEGERS;

/// The numerators of ax² + bxy + cy², whose discriminant is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Triple {
    pub a: Integer,
    pub b: Integer,
    pub c: Integer,
}

impl Triple {
    pub fn new(form: &Form) -> Checked<Triple> {
        let [a, b, c] = &form.numerators[..] else {
            return Err(invalid("a form is not quadratic"));
        };
        let triple = Triple { a: a.a.clone(), b: b.a.clone(), c: c.a.clone() };
        ensure!(triple.discriminant() != 0, "a quadratic form is degenerate");
        Ok(triple)
    }

    /// Reads a form that must be reduced.
    pub fn reduced(form: &Form) -> Checked<Triple> {
        let triple = Triple::new(form)?;
        let Triple { a, b, c } = &triple;
        let gauss =
            |a: Integer, b: Integer, c: Integer| -&a < b && b <= a && (a < c || a == c && b >= 0);
        let reduced = match triple.signature() {
            Signature::PositiveDefinite => gauss(a.clone(), b.clone(), c.clone()),
            Signature::NegativeDefinite => gauss(-a, -b, -c),
            Signature::Split => *a == 0 && *c >= 0 && c < b,
            // The same as |√Δ − 2|a|| < b < √Δ.
            Signature::Indefinite => a * c < 0 && (a + c).abs() < *b,
        };
        ensure!(reduced, "the form {form} is not reduced");
        Ok(triple)
    }

    pub fn discriminant(&self) -> Integer {
        (&self.b).square() - ((&self.a * &self.c) << 2u32)
    }

    pub fn signature(&self) -> Signature {
        match self.discriminant() {
            d if d < 0 && self.a > 0 => Signature::PositiveDefinite,
            d if d < 0 => Signature::NegativeDefinite,
            d if (&d).floor_sqrt().square() == d => Signature::Split,
            _ => Signature::Indefinite,
        }
    }

    /// Goes once round the reduced forms of the orbit, from this one, and says whether any of the
    /// `targets` is among them. `step` is given the k of each step S·Tᵏ.
    pub fn cycle(
        &self,
        targets: &[&Triple],
        mut step: impl FnMut(Integer) -> Checked,
    ) -> Checked<bool> {
        let mut met = targets.contains(&self);
        if self.signature() != Signature::Indefinite {
            return Ok(met);
        }
        let root = self.discriminant().floor_sqrt();
        let (bits, mut form) = (read::longest([&root]), self.clone());
        loop {
            budget::charge_sums(6, bits)?;
            // The next form is (c, 2ck − b, …), with its middle coefficient in (√Δ − 2|c|, √Δ).
            let Triple { a, b, c } = form;
            let magnitude = (&root + &b).div_mod((&c).abs() << 1u32).0;
            let k = if c < 0 { -magnitude } else { magnitude };
            let middle = Integers.mul(&c, &k);
            let half = &middle - b;
            form = Triple { b: &half + middle, a: c, c: a + Integers.mul(&half, &k) };
            met |= targets.contains(&&form);
            step(k)?;
            if form == *self {
                return Ok(met);
            }
        }
    }
}
