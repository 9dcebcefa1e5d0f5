//! Polynomials over any ring, the highest power first. With its leading zeros, a list is a binary form.

use malachite_base::num::logic::traits::BitIterable;
use malachite_nz::integer::Integer;

use super::rings::{Modular, Residues};
use super::{CommutativeRing, Matrix};
use crate::verify::{Checked, budget, invalid};

pub(crate) type Polynomial<R> = Vec<<R as CommutativeRing>::Element>;

/// The polynomial without its leading zeros.
pub(crate) fn trimmed<R: CommutativeRing>(ring: R, g: &[R::Element]) -> &[R::Element] {
    &g[g.iter().take_while(|x| ring.is_zero(x)).count()..]
}

/// f + k·g, as long as the longer of them.
pub(crate) fn plus_multiple<R: CommutativeRing>(
    ring: R,
    mut f: Polynomial<R>,
    k: &R::Element,
    g: &[R::Element],
) -> Checked<Polynomial<R>> {
    budget::reserve(g.len() as u64, ring.bits(k))?;
    if f.len() < g.len() {
        f.splice(..0, vec![ring.zero(); g.len() - f.len()]);
    }
    f.iter_mut().rev().zip(g.iter().rev()).for_each(|(sum, x)| ring.add_product(sum, k, x));
    Ok(f)
}

pub(crate) fn multiply<R: CommutativeRing>(
    ring: R,
    mut f: Polynomial<R>,
    g: &[R::Element],
) -> Checked<Polynomial<R>> {
    let length = f.len();
    if length == 0 || g.is_empty() {
        return Ok(Vec::new());
    }
    budget::reserve((length + g.len()) as u64, ring.longest(&f) + ring.longest(g))?;
    f.resize(length + g.len() - 1, ring.zero());
    // From the constant term up, each coefficient of f gives way to its multiple of g.
    for i in (0..length).rev() {
        budget::check()?;
        let (x, later) = f[i..].split_at_mut(1);
        later.iter_mut().zip(&g[1..]).for_each(|(sum, y)| ring.add_product(sum, &x[0], y));
        x[0] = ring.mul(&x[0], &g[0]);
    }
    Ok(f)
}

/// The quotient of f by g, and the remainder without leading zeros. The leading coefficient of g must
/// divide each digit of the long division, as a unit does.
pub(crate) fn divide<R: CommutativeRing>(
    ring: R,
    mut f: Polynomial<R>,
    g: &[R::Element],
) -> Checked<[Polynomial<R>; 2]> {
    let inexact = || invalid("a polynomial does not divide another");
    let (lead, rest) = g.split_first().ok_or_else(inexact)?;
    let digits = f.len().saturating_sub(rest.len());
    for i in 0..digits {
        f[i] = ring.quotient(&f[i], lead)?.ok_or_else(inexact)?;
        budget::reserve(f.len() as u64, ring.bits(&f[i]))?;
        let digit = ring.neg(&f[i]);
        f[i + 1..].iter_mut().zip(rest).for_each(|(x, y)| ring.add_product(x, &digit, y));
    }
    let remainder = f.drain(digits..).skip_while(|x| ring.is_zero(x)).collect();
    Ok([f, remainder])
}

/// g⁽ᵏ⁾/k!, which needs no division in the ring. For k = 1 it is the derivative.
pub(crate) fn derivative<R: CommutativeRing>(ring: R, g: &[R::Element], k: usize) -> Polynomial<R> {
    let (mut binomial, mut terms) = (Integer::from(1), Vec::new());
    for (power, x) in g.iter().rev().enumerate().skip(k) {
        terms.push(ring.mul(x, &ring.integer(binomial.clone())));
        binomial = binomial * Integer::from(power + 1) / Integer::from(power + 1 - k);
    }
    terms.reverse();
    terms
}

/// Turns the last `count` coefficients of g(v) into those of g(v + c).
pub(crate) fn taylor_shift<R: CommutativeRing>(
    ring: R,
    g: &mut [R::Element],
    c: &R::Element,
    count: usize,
) -> Checked {
    for end in (1..=g.len()).rev().take(count) {
        budget::check()?;
        for j in 1..end {
            let (high, low) = g.split_at_mut(j);
            ring.add_product(&mut low[0], &high[j - 1], c);
        }
    }
    Ok(())
}

/// F(x, y).
pub(crate) fn evaluate<R: CommutativeRing>(
    ring: R,
    form: &[R::Element],
    [x, y]: [&R::Element; 2],
) -> Checked<R::Element> {
    budget::reserve(form.len() as u64, ring.bits(x) + ring.bits(y))?;
    let (mut value, mut power) = (form.first().map_or(ring.zero(), Clone::clone), ring.one());
    for coefficient in form.iter().skip(1) {
        budget::check()?;
        (value, power) = (ring.mul(&value, x), ring.mul(&power, y));
        ring.add_product(&mut value, &power, coefficient);
    }
    Ok(value)
}

/// F(P, Q) for two forms of one degree, by Horner's rule.
pub(crate) fn compose<R: CommutativeRing>(
    ring: R,
    form: &[R::Element],
    [p, q]: [&[R::Element]; 2],
) -> Checked<Polynomial<R>> {
    let (mut result, mut power) = (Vec::with_capacity(form.len()), Vec::with_capacity(form.len()));
    result.extend(form.first().cloned());
    power.push(ring.one());
    for coefficient in form.iter().skip(1) {
        power = multiply(ring, power, q)?;
        result = plus_multiple(ring, multiply(ring, result, p)?, coefficient, &power)?;
    }
    Ok(result)
}

/// F·γ = F(ax + by, cx + dy).
pub(crate) fn substitute<R: CommutativeRing>(
    ring: R,
    form: &[R::Element],
    m: &Matrix<R::Element>,
) -> Checked<Polynomial<R>> {
    if *m == ring.identity() {
        return Ok(form.to_vec());
    }
    let entries = m.entries().map(Clone::clone);
    compose(ring, form, [&entries[..2], &entries[2..]])
}

/// Over a domain, whether two forms are nonzero multiples of each other.
pub(crate) fn are_proportional<R: CommutativeRing>(
    ring: R,
    f: &[R::Element],
    g: &[R::Element],
) -> bool {
    let Some((p, q)) = f.iter().zip(g).find(|(p, _)| !ring.is_zero(p)) else { return false };
    f.len() == g.len()
        && !ring.is_zero(q)
        && f.iter().zip(g).all(|(x, y)| ring.mul(x, q) == ring.mul(y, p))
}

/// xⁿ modulo a monic g, for n ≥ 1.
pub(crate) fn power_of_x<R: CommutativeRing>(
    ring: R,
    n: &Integer,
    g: &[R::Element],
) -> Checked<Polynomial<R>> {
    let mut power = vec![ring.one()];
    for bit in n.unsigned_abs_ref().bits().rev() {
        let mut square = multiply(ring, power.clone(), &power)?;
        square.extend(bit.then(|| ring.zero()));
        [_, power] = divide(ring, square, g)?;
    }
    Ok(power)
}

/// Where Euclid's algorithm ends.
#[derive(Debug, PartialEq)]
pub(crate) enum Gcd<E> {
    Monic(Vec<E>),
    /// A leading coefficient that is neither zero nor a unit.
    ZeroDivisor(E),
}

/// The gcd of a monic or empty f with any g. Over a residue ring it is the gcd modulo every prime at once.
pub(crate) fn monic_gcd<R: CommutativeRing>(
    ring: R,
    mut f: Polynomial<R>,
    g: &[R::Element],
) -> Checked<Gcd<R::Element>> {
    let mut g = trimmed(ring, g).to_vec();
    while let Some(lead) = g.first() {
        let Some(inverse) = ring.quotient(&ring.one(), lead)? else {
            return Ok(Gcd::ZeroDivisor(lead.clone()));
        };
        let monic = multiply(ring, g, &[inverse])?;
        [_, g] = divide(ring, f, &monic)?;
        f = monic;
    }
    Ok(Gcd::Monic(f))
}

/// Over a domain: a gcd over its field of fractions, and the resultant. Neither list may be empty or
/// start with zero. This is the subresultant algorithm, which unlike [`monic_gcd`] inverts nothing.
pub(crate) fn gcd_and_resultant<R: CommutativeRing>(
    ring: R,
    f: &[R::Element],
    g: &[R::Element],
) -> Checked<(Polynomial<R>, R::Element)> {
    // Res(g, f) is −Res(f, g) if both degrees are odd.
    let exchange_negates = |f: &[R::Element], g: &[R::Element]| (f.len() | g.len()) % 2 == 0;
    let mut is_negated = f.len() < g.len() && exchange_negates(f, g);
    let [mut f, mut g] = if f.len() < g.len() { [g, f] } else { [f, g] }.map(<[_]>::to_vec);
    let (mut lead, mut h) = (ring.one(), ring.one());
    while !g.is_empty() {
        let gap = (f.len() - g.len()) as u64;
        let divisor = ring.power(&h, gap)?;
        h = ring.exact_quotient(ring.mul(&ring.power(&g[0], gap)?, &h), &divisor)?;
        if g.len() == 1 {
            return Ok((vec![ring.one()], if is_negated { ring.neg(&h) } else { h }));
        }
        is_negated ^= exchange_negates(&f, &g);
        let [_, rest] = divide(ring, multiply(ring, f, &[ring.power(&g[0], gap + 1)?])?, &g)?;
        let divisor = ring.mul(&divisor, &lead);
        let rest =
            rest.into_iter().map(|x| ring.exact_quotient(x, &divisor)).collect::<Checked<_>>()?;
        (lead, f, g) = (g[0].clone(), g, rest);
    }
    Ok((f, ring.zero()))
}

/// The resultant of two binary forms over a domain. Their degrees are positive.
pub(crate) fn resultant<R: CommutativeRing>(
    ring: R,
    f: &[R::Element],
    g: &[R::Element],
) -> Checked<R::Element> {
    let sign =
        ring.integer(if ring.is_zero(&f[0]) && (f.len() | g.len()) % 2 == 0 { -1 } else { 1 });
    let [f, g] = if ring.is_zero(&f[0]) { [g, f] } else { [f, g] };
    let finite = trimmed(ring, g);
    if ring.is_zero(&f[0]) || finite.is_empty() {
        return Ok(ring.zero());
    }
    let at_infinity = ring.mul(&sign, &ring.power(&f[0], (g.len() - finite.len()) as u64)?);
    Ok(ring.mul(&gcd_and_resultant(ring, f, finite)?.1, &at_infinity))
}

/// Whether two binary forms of positive degree over a domain have no common root. Their resultant is
/// mostly a unit modulo a small prime, which is much quicker to see than its value.
pub(crate) fn are_coprime<R: Modular<Modulus = <R as CommutativeRing>::Element>>(
    ring: R,
    f: &[R::Element],
    g: &[R::Element],
) -> Checked<bool> {
    let prime = ring.integer(i32::MAX);
    let residues = Residues(ring, &prime);
    let [p, q] = [residues.reduced(f)?, residues.reduced(g)?];
    if !(ring.is_zero(&p[0]) && ring.is_zero(&q[0]))
        && let Gcd::Monic(monic) = monic_gcd(residues, Vec::new(), &p)?
        && let Gcd::Monic(gcd) = monic_gcd(residues, monic, &q)?
        && gcd.len() == 1
    {
        return Ok(true);
    }
    Ok(!ring.is_zero(&resultant(ring, f, g)?))
}
