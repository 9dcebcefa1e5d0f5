//! The discriminant, and the numbers whose primes are all that can matter.
//!
//! Another lattice is as good at p only if the form has a root of multiplicity m = ⌈n/2⌉ modulo p, or
//! is zero there. That is then a common root of its (m − 1)-th polars, so p divides their resultants.
//! The discriminant is never factored, unless m = 2, when it is that resultant.

use rug::Integer;

use crate::arith::integer::Checked;
use crate::base::domain::Domain;
use crate::base::{Coordinates, Fractions};
use crate::certificate::group::Scalings;
use crate::ring::Matrix;
use crate::ring::arithmetic::{Coefficients, copied};
use crate::ring::polynomial::{derivative, resultant, substitute};

/// Pairwise coprime elements, each with whether it is known to be prime.
pub(super) type Moduli = Vec<(Coordinates, bool)>;

/// (−1)^(n(n−1)/2)·Res(∂F/∂x, ∂F/∂y)/nⁿ⁻², for a degree n ≥ 2.
pub(super) fn discriminant<R: Domain>(ring: R, form: &[Integer]) -> Checked<Coordinates> {
    let form = ring.import(form)?;
    let (n, in_x) = (form.len() - 1, derivative(ring, &form)?);
    let mut value = resultant(ring, &in_x, &mirrored(derivative(ring, &mirrored(form))?))?;
    ring.divide_exactly(&mut value, &ring.product(&[(&ring.integer(n as i64), n - 2)])?)?;
    if n % 4 >= 2 {
        ring.negate(&mut value)?;
    }
    Ok(ring.export([&value]))
}

/// F(y, x).
fn mirrored<T>(mut form: Coefficients<T>) -> Coefficients<T> {
    form.reverse();
    form
}

/// For a prime above this bound, among so many polars one has no root in common with the first,
/// unless the form has a root of multiplicity ⌈n/2⌉.
pub(super) fn pencil_bound(degree: usize) -> usize {
    degree.max((degree / 2 + 1) * (degree.div_ceil(2) - 1) + 1)
}

/// The k-th derivative in x, over k!.
fn polar<R: Domain>(
    ring: R,
    mut form: Coefficients<R::Elem>,
    k: usize,
) -> Checked<Coefficients<R::Elem>> {
    form.truncate(form.len() - k);
    let mut binomial = Integer::from(1);
    for (x, power) in form.iter_mut().rev().skip(1).zip(1usize..) {
        binomial *= power + k;
        binomial.div_exact_u_mut(power as u32);
        ring.multiply(x, &ring.embed(&binomial)?)?;
    }
    Ok(form)
}

/// One or two nonzero elements that every prime of a root of multiplicity ⌈n/2⌉ divides. There are none if
/// the form has such a root itself.
pub(super) fn eliminants<R: Domain>(
    ring: R,
    form: &[R::Elem],
    discriminant: R::Elem,
) -> Checked<Option<Coefficients<R::Elem>>> {
    let (n, mut list) = (form.len() - 1, Coefficients::new());
    list.extend((!ring.is_zero(&discriminant)).then_some(discriminant));
    if n > 4 {
        let first = polar(ring, copied(form), n.div_ceil(2) - 1)?;
        for j in 0..=pencil_bound(n) as i64 {
            // The polar in the direction (j, 1).
            let shear = |form: Coefficients<R::Elem>, j| match j {
                0 => Ok(form),
                _ => substitute(ring, &form, &Matrix::translation_in(ring, ring.integer(j))),
            };
            let other = polar(ring, mirrored(shear(copied(form), j)?), n.div_ceil(2) - 1)?;
            let value = resultant(ring, &first, &shear(mirrored(other), -j)?)?;
            if !ring.is_zero(&value) {
                list.push(value);
                break;
            }
        }
    }
    Ok((!list.is_empty()).then_some(list))
}

/// The moduli for a form that has this discriminant once its denominator is cleared, unless it is
/// unstable. The `splitters` are elements that may share factors with them.
pub(super) fn moduli<R: Domain>(
    ring: R,
    form: &Fractions,
    discriminant: &[Integer],
    scalings: Scalings,
    splitters: &[Coordinates],
) -> Checked<Option<Moduli>> {
    let (numerators, denominator) =
        (ring.import(&form.numerators)?, ring.embed(&form.denominator)?);
    let Some(list) = eliminants(ring, &numerators, ring.with_coordinates(discriminant)?)? else {
        return Ok(None);
    };
    let common = list[1..].iter().try_fold(list[0].clone(), |common, x| ring.gcd(&common, x))?;
    let two = ring.integer(if scalings == Scalings::Form { 1 } else { 2 });
    let all = ring.product(&[(&common, 1), (&two, 1), (&denominator, scalings.power() - 1)])?;
    let (primes, rest) = ring.trial_divide(all)?;
    let mut moduli: Moduli = primes.iter().map(|prime| (ring.export([prime]), true)).collect();
    if !ring.is_unit(&rest) {
        let mut parts = ring.split_by(&rest, &denominator)?;
        for splitter in splitters {
            let splitter = ring.with_coordinates(splitter)?;
            let split = parts.iter().map(|part| ring.split_by(part, &splitter));
            parts = split.collect::<Checked<Vec<_>>>()?.concat();
        }
        moduli.extend(parts.iter().map(|part| (ring.export([part]), false)));
    }
    Ok(Some(moduli))
}
