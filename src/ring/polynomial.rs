//! Polynomials and binary forms as lists of coefficients, the highest power of x first.

use rug::Integer;

use super::arithmetic::{Arithmetic, Coefficients, Computation, copied, zeros};
use super::{Element, Matrix, Ring};
use crate::arith::whole::Fit;

/// The form F(ax + by, cx + dy).
pub(crate) fn substitute<A: Arithmetic>(
    ring: A,
    form: &[A::Elem],
    matrix: &Matrix<A::Elem>,
) -> Fit<Coefficients<A::Elem>> {
    let one = ring.integer(1);
    if ring.is_zero(&matrix.c) && matrix.a == one && matrix.d == one {
        let mut shifted = copied(form);
        if !ring.is_zero(&matrix.b) {
            taylor_shift(&mut shifted, |sum, x| ring.add_product(sum, x, &matrix.b))?;
        }
        return Ok(shifted);
    }
    // Horner's rule in ax + by, with `power` running through the powers of cx + dy.
    let (mut list, mut powers) = (zeros(form.len()), zeros(form.len()));
    let (result, power) = (&mut list[..], &mut powers[..]);
    power[0] = one;
    result[0] = form[0].clone();
    for (k, coefficient) in form.iter().enumerate().skip(1) {
        times_linear(ring, &mut result[..=k], &matrix.a, &matrix.b)?;
        times_linear(ring, &mut power[..=k], &matrix.c, &matrix.d)?;
        for (sum, term) in result.iter_mut().zip(&power[..=k]) {
            ring.add_product(sum, coefficient, term)?;
        }
    }
    Ok(list)
}

/// Multiplies by px + qy a form that fills all of `form` but its last place, which is zero.
#[inline]
fn times_linear<A: Arithmetic>(ring: A, form: &mut [A::Elem], p: &A::Elem, q: &A::Elem) -> Fit<()> {
    let mut previous = A::Elem::default();
    for coefficient in form {
        let mut next = ring.mul(coefficient, p)?;
        ring.add_product(&mut next, &previous, q)?;
        previous = std::mem::replace(coefficient, next);
    }
    Ok(())
}

/// Replaces F(x, y) by F(−y, x), which is F·S.
pub(crate) fn quarter_turn<A: Arithmetic>(ring: A, form: &mut [A::Elem]) -> Fit<()> {
    form.reverse();
    form.iter_mut().skip(1).step_by(2).try_for_each(|x| ring.negate(x))
}

/// The value F(x, y).
#[inline]
pub(crate) fn evaluate<A: Arithmetic>(
    ring: A,
    form: &[A::Elem],
    x: &A::Elem,
    y: &A::Elem,
) -> Fit<A::Elem> {
    let (mut value, mut power) = (form[0].clone(), ring.integer(1));
    for coefficient in &form[1..] {
        power = ring.mul(&power, y)?;
        value = ring.mul(&value, x)?;
        ring.add_product(&mut value, coefficient, &power)?;
    }
    Ok(value)
}

/// Replaces g(x) by g(x + t), where `add_step(sum, x)` adds t·x to the sum.
#[inline(always)]
pub(crate) fn taylor_shift<T>(g: &mut [T], add_step: impl Fn(&mut T, &T) -> Fit<()>) -> Fit<()> {
    for done in 1..g.len() {
        let end = g.len() + 1 - done;
        horner_pass(&mut g[..end], &add_step)?;
    }
    Ok(())
}

/// Divides by x − t in place: the quotient is followed by the remainder g(t).
#[inline(always)]
pub(crate) fn horner_pass<T>(g: &mut [T], add_step: impl Fn(&mut T, &T) -> Fit<()>) -> Fit<()> {
    let Some((mut previous, rest)) = g.split_first_mut() else { return Ok(()) };
    for coefficient in rest {
        add_step(coefficient, previous)?;
        previous = coefficient;
    }
    Ok(())
}

/// The form F·γ, for elements of any length.
pub(crate) fn act(ring: Ring, form: &[Element], matrix: &Matrix) -> Vec<Element> {
    struct Substitution<'a>(&'a [Element], &'a Matrix);

    impl Computation for Substitution<'_> {
        type Output = Vec<Element>;

        fn run<A: Arithmetic>(&self, ring: A) -> Fit<Vec<Element>> {
            let matrix = self.1.try_map(|x| ring.import(x))?;
            Ok(ring.export_all(&substitute(ring, &ring.import_all(self.0)?, &matrix)?))
        }
    }

    ring.compute(&Substitution(form, matrix))
}

/// The derivative in x.
pub(crate) fn derivative(g: &[Element]) -> Vec<Element> {
    g.iter().zip((1..g.len()).rev()).map(|(x, k)| x.times(&k.into())).collect()
}

/// The polynomial without its leading zeros.
pub(crate) fn trimmed(g: &[Element]) -> &[Element] {
    &g[g.iter().take_while(|x| x.is_zero()).count()..]
}

/// The bits of the longest coordinate.
pub(crate) fn bits(g: &[Element]) -> u32 {
    g.iter().map(Element::bits).max().unwrap_or(0)
}

/// The gcd of all the coordinates.
pub(crate) fn content(g: &[Element]) -> Integer {
    g.iter().fold(Integer::new(), |gcd, x| gcd.gcd(&x.a).gcd(&x.b))
}

/// The multiple of g by a number of the field that has content 1 and starts with a positive integer.
pub(crate) fn normalised(ring: Ring, g: &[Element]) -> Vec<Element> {
    let g = trimmed(g);
    let Some(lead) = g.first() else { return Vec::new() };
    let turn = if lead.b.is_zero() { lead.a.clone().signum().into() } else { ring.conjugate(lead) };
    let turned: Vec<Element> = g.iter().map(|x| ring.mul(x, &turn)).collect();
    let content = content(&turned);
    turned.iter().map(|x| x.divided_exactly(&content)).collect()
}

/// The quotient and remainder of f by a [`normalised`] g ≠ 0, both times one positive integer.
pub(crate) fn pseudo_divide(
    ring: Ring,
    f: &[Element],
    g: &[Element],
) -> (Vec<Element>, Vec<Element>) {
    let steps = (f.len() + 1).saturating_sub(g.len());
    let mut work = f.to_vec();
    for i in 0..steps {
        let digit = work[i].clone();
        for (k, x) in work.iter_mut().enumerate().filter(|&(k, _)| k != i) {
            *x = x.times(&g[0].a);
            if let Some(y) = k.checked_sub(i).and_then(|j| g.get(j)) {
                *x = std::mem::take(x) - &ring.mul(&digit, y);
            }
        }
    }
    let remainder = work.split_off(steps);
    (work, remainder)
}

/// The [`normalised`] gcd over the field of fractions.
pub(crate) fn gcd(ring: Ring, f: &[Element], g: &[Element]) -> Vec<Element> {
    let (mut f, mut g) = (normalised(ring, f), normalised(ring, g));
    while !g.is_empty() {
        let remainder = normalised(ring, &pseudo_divide(ring, &f, &g).1);
        f = std::mem::replace(&mut g, remainder);
    }
    f
}
