//! The multiplicities of the roots of a polynomial.

use rug::Integer;

use super::polynomial::{derivative, divide, gcd, normalised, trimmed};
use super::residue::{Modulo, roots};
use super::{Element, Ring};
use crate::arith::algebra::{CommutativeRing, Exact};
use crate::arith::integer::{CheckedInteger, unbounded};
use crate::ring::arithmetic::Coefficients;

/// The product of the linear factors that have one multiplicity.
pub(crate) struct SquarefreePart<T = Element> {
    /// A polynomial of positive degree, the highest power first.
    pub polynomial: Vec<T>,
    pub multiplicity: usize,
}

/// The parts of g ≠ 0 by increasing multiplicity; g is a constant times the product of their powers.
/// Leading zeros, which stand for a root at infinity, are passed over.
pub(crate) fn squarefree_parts(ring: Ring, g: &[Element]) -> Vec<SquarefreePart> {
    let g = trimmed(g);
    if g.len() > 1 && is_plainly_squarefree(ring, g) {
        return vec![SquarefreePart { polynomial: g.to_vec(), multiplicity: 1 }];
    }
    unbounded(decompose(ring.exact(), g))
}

/// The same over any ring of characteristic 0, by gcds alone, for a g without leading zeros.
pub(crate) fn decompose<R: CommutativeRing>(
    ring: R,
    g: &[R::Elem],
) -> Exact<R, Vec<SquarefreePart<R::Elem>>> {
    let quotient = |f: &[R::Elem], g: &[R::Elem]| normalised(ring, &divide(ring, f, g)?.0);
    let mut repeated = gcd(ring, g, &derivative(ring, g)?)?;
    // `remaining` has once each root whose multiplicity is at least the current one.
    let (mut remaining, mut parts) = (quotient(g, &repeated)?, Vec::new());
    for multiplicity in 1.. {
        if remaining.len() == 1 {
            break;
        }
        let higher = gcd(ring, &remaining, &repeated)?;
        let polynomial = quotient(&remaining, &higher)?.into_vec();
        if polynomial.len() > 1 {
            parts.push(SquarefreePart { polynomial, multiplicity });
        }
        (repeated, remaining) = (quotient(&repeated, &higher)?, higher);
    }
    Ok(parts)
}

/// A quick test modulo one prime. If it holds, g has no repeated finite root; it fails for hardly
/// any other g.
pub(crate) fn is_plainly_squarefree(ring: Ring, g: &[Element]) -> bool {
    const MERSENNE_PRIME: u64 = (1 << 31) - 1;
    let g = trimmed(g);
    if g.iter().all(|x| x.b.is_zero()) {
        return is_squarefree_modulo(
            g.iter().map(|x| residue(&x.a, MERSENNE_PRIME)),
            MERSENNE_PRIME,
        );
    }
    // Modulo a prime that splits, w goes to a root of its polynomial.
    let discriminant = Integer::from(-ring.magnitude());
    let primes =
        std::iter::successors(Some(Integer::from(1 << 30)), |p| Some(p.next_prime_ref().into()));
    let image = |p: i64| {
        let field = Modulo::new(&p).ok()?;
        let w = roots(field, &field.residues(&[1, -ring.trace(), ring.generator_norm()]))
            .ok()?
            .pop()?;
        let (p, w) = (p as u64, w as u64);
        Some(is_squarefree_modulo(
            g.iter().map(|x| (residue(&x.a, p) + residue(&x.b, p) * w) % p),
            p,
        ))
    };
    let split = primes.skip(1).take(100).find(|p| discriminant.legendre(p) == 1);
    split.and_then(|p| image(p.to_i64()?)).unwrap_or(false)
}

/// x modulo p < 2³¹.
#[inline(always)]
pub(crate) fn residue(x: &Integer, p: u64) -> u64 {
    x.to_small().map_or_else(|| x.mod_u(p as u32).into(), |small| small.rem_euclid(p as i64) as u64)
}

/// Whether the polynomial with these residues modulo a prime p < 2³¹ keeps its degree, and is coprime
/// to its derivative. Every curve of a table passes here, so this does not call [`gcd`]: it takes no
/// inverse, and the compiler can divide by a constant p without a division.
#[inline(always)]
pub(crate) fn is_squarefree_modulo(residues: impl Iterator<Item = u64>, p: u64) -> bool {
    let mut f: Coefficients<u64> = residues.collect();
    let mut g: Coefficients<u64> =
        f.iter().zip((1..f.len() as u64).rev()).map(|(x, k)| x * k % p).collect();
    if g.first().is_none_or(|&lead| lead == 0) {
        return false;
    }
    let (mut f, mut g) = (&mut f[..], &mut g[..]);
    while g.len() > 1 {
        while f.len() >= g.len() {
            let digit = p - f[0];
            for (k, x) in f.iter_mut().enumerate().skip(1) {
                *x = (*x * g[0] + g.get(k).map_or(0, |y| y * digit)) % p;
            }
            f = &mut f[1..];
        }
        let zeros = f.iter().take_while(|&&x| x == 0).count();
        (f, g) = (g, &mut f[zeros..]);
    }
    g.len() == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn multiply(ring: Ring, f: &[Element], g: &[Element]) -> Vec<Element> {
        super::super::polynomial::product(ring.exact(), f, g).unwrap().into_vec()
    }

    #[test]
    fn products_of_powers_are_taken_apart() {
        for discriminant in [-3, -4, -16, -20, -163] {
            let ring = Ring::order(discriminant).unwrap();
            let linear = [Element::from(2), Element::new(3, 1)];
            let quadratic = [Element::from(1), Element::new(0, 5), Element::from(-7)];
            let simple = multiply(ring, &linear, &quadratic);
            assert!(is_plainly_squarefree(ring, &simple));
            let cubed = multiply(ring, &simple, &multiply(ring, &linear, &linear));
            assert!(!is_plainly_squarefree(ring, &cubed));
            let parts = squarefree_parts(ring, &cubed);
            let found: Vec<_> =
                parts.iter().map(|part| (&part.polynomial[..], part.multiplicity)).collect();
            assert_eq!(found, [(&quadratic[..], 1), (&linear[..], 3)]);
        }
    }
}
