//! Polynomials and binary forms over any commutative ring, as lists of coefficients with the highest
//! power of x first.

use std::borrow::Borrow;

use rug::Integer;

use super::arithmetic::{Arithmetic, Coefficients, compute, copied, zeros};
use super::{Element, Matrix, Ring};
use crate::arith::algebra::{CommutativeRing, Exact};
use crate::arith::integer::Checked;
use crate::arith::module;

/// A polynomial or a form over R, unless an operation has failed.
type Computed<R> = Exact<R, Coefficients<<R as CommutativeRing>::Elem>>;

/// The list, followed by zeros up to this length.
#[inline]
fn padded<R: CommutativeRing>(ring: R, g: &[R::Elem], length: usize) -> Coefficients<R::Elem> {
    let mut list = zeros(length);
    let (start, rest) = list.split_at_mut(g.len());
    start.clone_from_slice(g);
    rest.fill_with(|| ring.zero());
    list
}

/// The product of two polynomials, or of two forms.
pub(crate) fn product<R: CommutativeRing>(ring: R, f: &[R::Elem], g: &[R::Elem]) -> Computed<R> {
    if f.is_empty() || g.is_empty() {
        return Ok(Coefficients::new());
    }
    let mut product = padded(ring, f, f.len() + g.len() - 1);
    multiply(ring, &mut product, g)?;
    Ok(product)
}

/// Multiplies by g a form that is followed by as many zeros as the degree of g.
#[inline(always)]
fn multiply<R: CommutativeRing>(
    ring: R,
    f: &mut [R::Elem],
    g: &[impl Borrow<R::Elem>],
) -> Exact<R> {
    for i in (0..f.len()).rev() {
        let mut sum = ring.mul(&f[i], g[0].borrow())?;
        for (x, y) in f[..i].iter().rev().zip(&g[1..]) {
            ring.add_product(&mut sum, x, y.borrow())?;
        }
        f[i] = sum;
    }
    Ok(())
}

/// F(p, q) for two forms p and q of one degree, by Horner's rule in p.
#[inline(always)]
pub(crate) fn compose<R: CommutativeRing, T: Borrow<R::Elem>>(
    ring: R,
    form: &[R::Elem],
    [p, q]: [&[T]; 2],
) -> Computed<R> {
    let length = |k: usize| k * (p.len() - 1) + 1;
    let mut list = padded(ring, &form[..1], length(form.len() - 1));
    let mut powers = padded(ring, &[ring.integer(1)], list.len());
    for (k, coefficient) in form.iter().enumerate().skip(1) {
        let (result, power) = (&mut list[..length(k)], &mut powers[..length(k)]);
        multiply(ring, result, p)?;
        multiply(ring, power, q)?;
        for (sum, term) in result.iter_mut().zip(&*power) {
            ring.add_product(sum, coefficient, term)?;
        }
    }
    Ok(list)
}

/// The form F(ax + by, cx + dy).
pub(crate) fn substitute<R: CommutativeRing>(
    ring: R,
    form: &[R::Elem],
    Matrix { a, b, c, d }: &Matrix<R::Elem>,
) -> Computed<R> {
    let one = ring.integer(1);
    if !ring.is_zero(c) {
        return compose::<R, &R::Elem>(ring, form, [&[a, b], &[c, d]]);
    }
    // Scale y by d, translate by b, and scale x by a.
    let mut moved = copied(form);
    if *d != one {
        scale_by_powers(ring, moved.iter_mut(), d)?;
    }
    if !ring.is_zero(b) {
        taylor_shift(&mut moved, |sum, x| ring.add_product(sum, x, b))?;
    }
    if *a != one {
        scale_by_powers(ring, moved.iter_mut().rev(), a)?;
    }
    Ok(moved)
}

/// Multiplies the k-th of some coefficients by xᵏ.
#[inline]
fn scale_by_powers<'a, R: CommutativeRing<Elem: 'a>>(
    ring: R,
    list: impl Iterator<Item = &'a mut R::Elem>,
    x: &R::Elem,
) -> Exact<R> {
    let mut power = ring.integer(1);
    list.skip(1)
        .try_for_each(|y| ring.multiply(&mut power, x).and_then(|()| ring.multiply(y, &power)))
}

/// Replaces F(x, y) by F(−y, x), which is F·S.
pub(crate) fn quarter_turn<R: CommutativeRing>(ring: R, form: &mut [R::Elem]) -> Exact<R> {
    form.reverse();
    form.iter_mut().skip(1).step_by(2).try_for_each(|x| ring.negate(x))
}

/// The value F(x, y).
#[inline]
pub(crate) fn evaluate<R: CommutativeRing>(
    ring: R,
    form: &[R::Elem],
    x: &R::Elem,
    y: &R::Elem,
) -> Exact<R, R::Elem> {
    let (mut value, mut power) = (form[0].clone(), ring.integer(1));
    for coefficient in &form[1..] {
        power = ring.mul(&power, y)?;
        value = ring.mul(&value, x)?;
        ring.add_product(&mut value, coefficient, &power)?;
    }
    Ok(value)
}

/// The value g(x).
pub(crate) fn value<R: CommutativeRing>(ring: R, g: &[R::Elem], x: &R::Elem) -> Exact<R, R::Elem> {
    g.iter().try_fold(ring.zero(), |value, coefficient| {
        let mut sum = coefficient.clone();
        ring.add_product(&mut sum, &value, x).map(|()| sum)
    })
}

/// Replaces g(x) by g(x + t), where `add_step(sum, x)` adds t·x to the sum.
#[inline(always)]
pub(crate) fn taylor_shift<T, E>(
    g: &mut [T],
    add_step: impl Fn(&mut T, &T) -> Result<(), E>,
) -> Result<(), E> {
    for done in 1..g.len() {
        let end = g.len() + 1 - done;
        horner_pass(&mut g[..end], &add_step)?;
    }
    Ok(())
}

/// Divides by x − t in place: the quotient is followed by the remainder g(t).
#[inline(always)]
pub(crate) fn horner_pass<T, E>(
    g: &mut [T],
    add_step: impl Fn(&mut T, &T) -> Result<(), E>,
) -> Result<(), E> {
    let Some((mut previous, rest)) = g.split_first_mut() else { return Ok(()) };
    for coefficient in rest {
        add_step(coefficient, previous)?;
        previous = coefficient;
    }
    Ok(())
}

/// The derivative in x.
#[inline]
pub(crate) fn derivative<R: CommutativeRing>(ring: R, g: &[R::Elem]) -> Computed<R> {
    let mut terms = zeros(g.len().saturating_sub(1));
    for (k, (term, x)) in (1..).zip(terms.iter_mut().zip(g).rev()) {
        *term = ring.integer(k);
        ring.multiply(term, x)?;
    }
    Ok(terms)
}

/// The polynomial without leading zeros, [normalised](CommutativeRing::normalise): monic over a field.
pub(crate) fn normalised<R: CommutativeRing>(ring: R, g: &[R::Elem]) -> Computed<R> {
    let mut g = copied(ring.trimmed(g));
    if !g.is_empty() {
        ring.normalise(&mut g)?;
    }
    Ok(g)
}

/// Leaves in `f` a quotient by g, followed by the remainder, and gives the length of the quotient.
/// `prepare(f, i)` makes the i-th entry the next digit of the quotient.
#[inline(always)]
fn long_division<R: CommutativeRing>(
    ring: R,
    f: &mut [R::Elem],
    g: &[R::Elem],
    prepare: impl Fn(&mut [R::Elem], usize) -> Exact<R>,
) -> Exact<R, usize> {
    let steps = (f.len() + 1).saturating_sub(g.len());
    for i in 0..steps {
        prepare(f, i)?;
        let (digit, rest) = f[i..].split_first_mut().expect("there is a digit");
        ring.negate(digit)?;
        rest.iter_mut().zip(&g[1..]).try_for_each(|(x, y)| ring.add_product(x, digit, y))?;
        ring.negate(digit)?;
    }
    Ok(steps)
}

/// The quotient and the remainder of g₀^(deg f − deg g + 1)·f by g, which starts with g₀ ≠ 0. For a
/// monic g they are those of f. Leading zeros of f count toward its degree, and none are removed.
#[allow(clippy::type_complexity, reason = "it is a pair of polynomials")]
pub(crate) fn divide<R: CommutativeRing>(
    ring: R,
    f: &[R::Elem],
    g: &[R::Elem],
) -> Exact<R, (Coefficients<R::Elem>, Coefficients<R::Elem>)> {
    let (mut work, is_monic) = (copied(f), g[0] == ring.integer(1));
    let steps = long_division(ring, &mut work, g, |f, i| match is_monic {
        true => Ok(()),
        false => ring.scale_all(&mut f[..i], &g[0]).and(ring.scale_all(&mut f[i + 1..], &g[0])),
    })?;
    let remainder = work.drain(steps..).collect();
    Ok((work, remainder))
}

/// The quotient of a form by a nonzero one that divides it over the ring.
pub(crate) fn exact_quotient<R: CommutativeRing>(
    ring: R,
    f: &[R::Elem],
    g: &[R::Elem],
) -> Computed<R> {
    let finite = ring.trimmed(g);
    let mut work = copied(&f[g.len() - finite.len()..]);
    let divide_digit = |f: &mut [R::Elem], i: usize| ring.divide_exactly(&mut f[i], &finite[0]);
    let steps = long_division(ring, &mut work, finite, divide_digit)?;
    work.truncate(steps);
    Ok(work)
}

/// The [`normalised`] gcd over the field of fractions; it is empty if both are zero.
pub(crate) fn gcd<R: CommutativeRing>(ring: R, f: &[R::Elem], g: &[R::Elem]) -> Computed<R> {
    let (mut f, mut g) = (normalised(ring, f)?, normalised(ring, g)?);
    while !g.is_empty() {
        let remainder = normalised(ring, &divide(ring, &f, &g)?.1)?;
        f = std::mem::replace(&mut g, remainder);
    }
    Ok(f)
}

/// The resultant of two forms, which is the determinant of their Sylvester matrix, by the
/// subresultant sequence. Leading zeros count toward the degrees.
pub(crate) fn resultant<R: CommutativeRing>(
    ring: R,
    f: &[R::Elem],
    g: &[R::Elem],
) -> Exact<R, R::Elem> {
    let times_power = |x: &mut R::Elem, y: &R::Elem, exponent: usize| match exponent {
        0 => Ok(()),
        1 => ring.multiply(x, y),
        _ => ring.multiply(x, &ring.power(y, &exponent.into())?),
    };
    let (mut factor, mut is_negated) = (ring.integer(1), false);
    if f.len() == 1 || g.len() == 1 {
        times_power(&mut factor, &f[0], g.len() - 1)?;
        return times_power(&mut factor, &g[0], f.len() - 1).map(|()| factor);
    }
    let mut pair = [f, g];
    // Res(g, f) = (−1)^(mn)·Res(f, g), and each leading zero of g leaves f₀ alone in a column.
    let swap_negates = |f: &[R::Elem], g: &[R::Elem]| (f.len() | g.len()) & 1 == 0;
    for _ in 0..2 {
        let [f, g] = pair;
        let finite = ring.trimmed(g);
        if finite.is_empty() {
            return Ok(ring.zero());
        }
        times_power(&mut factor, &f[0], g.len() - finite.len())?;
        is_negated ^= swap_negates(f, finite);
        pair = [finite, f];
    }
    if pair[0].len() < pair[1].len() {
        is_negated ^= swap_negates(pair[0], pair[1]);
        pair.reverse();
    }
    // `minor` is the principal subresultant of the degree of f, up to sign.
    let [mut f, mut g] = pair.map(<[_]>::to_vec);
    let (mut excess, mut minor) = (ring.integer(1), ring.integer(1));
    while !g.is_empty() {
        // `excess` starts as the leading coefficient of f, or in the first round as 1.
        let gap = f.len() - g.len();
        times_power(&mut excess, &minor, gap)?;
        if gap == 1 {
            minor.clone_from(&g[0]);
        } else if gap > 1 {
            let shrinkage = ring.power(&minor, &(gap - 1).into())?;
            minor = ring.power(&g[0], &gap.into())?;
            ring.divide_exactly(&mut minor, &shrinkage)?;
        }
        if g.len() == 1 {
            if is_negated {
                ring.negate(&mut factor)?;
            }
            return ring.multiply(&mut minor, &factor).map(|()| minor);
        }
        is_negated ^= swap_negates(&f, &g);
        let steps = long_division(ring, &mut f, &g, |f, i| ring.scale_all(&mut f[i + 1..], &g[0]))?;
        f.drain(..f.len() - ring.trimmed(&f[steps..]).len());
        f.iter_mut().try_for_each(|x| ring.divide_exactly(x, &excess))?;
        excess.clone_from(&g[0]);
        std::mem::swap(&mut f, &mut g);
    }
    Ok(ring.zero())
}

/// The form F·γ, for elements of any length.
pub(crate) fn act(ring: Ring, form: &[Element], matrix: &Matrix) -> Vec<Element> {
    fn run<A: Arithmetic>(ring: A, form: &[Element], matrix: &Matrix) -> Checked<Vec<Element>> {
        let matrix = matrix.try_map(|x| ring.import(x))?;
        Ok(ring.export_all(&substitute(ring, &ring.import_all(form)?, &matrix)?))
    }
    compute!(ring, run(form, matrix))
}

/// The polynomial without its leading zeros.
pub(crate) fn trimmed(g: &[Element]) -> &[Element] {
    Ring::INTEGERS.exact().trimmed(g)
}

/// The bits of the longest coordinate.
pub(crate) fn bits(g: &[Element]) -> u32 {
    g.iter().map(Element::bits).max().unwrap_or(0)
}

/// The gcd of all the coordinates.
pub(crate) fn content(g: &[Element]) -> Integer {
    module::content(g.iter().flat_map(|x| [&x.a, &x.b]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::algebra::{Integers, Z};

    #[test]
    fn the_resultant_is_the_determinant_of_the_sylvester_matrix() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..2000 {
            let mut random = || (0..rng.usize(1..6)).map(|_| rng.i32(-2..3).into()).collect();
            let [f, g]: [Vec<Integer>; 2] = [random(), random()];
            let size = f.len() + g.len() - 2;
            let rows = [&f, &g].into_iter().flat_map(|form| {
                (0..size + 1 - form.len()).map(move |i| {
                    let mut row = module::zero(size);
                    row[i..][..form.len()].clone_from_slice(form);
                    row
                })
            });
            assert_eq!(
                resultant(Z, &f, &g),
                Ok(module::determinant(rows.collect())),
                "{f:?} {g:?}"
            );
        }
    }

    #[test]
    fn products_are_divided_and_their_common_factors_found() {
        let ring = Integers::<i64>::new();
        let common = [0, -4, 6];
        let [f, g] = [[3, 0, 1], [1, 5, 2]].map(|other| product(ring, &common, &other).unwrap());
        assert_eq!(gcd(ring, &f, &g).unwrap()[..], [2, -3]);
        assert_eq!(exact_quotient(ring, &f, &common).unwrap()[..], [3, 0, 1]);
        assert!(product(ring, &[i64::MAX, 1], &[2, 1]).is_err());
    }
}
