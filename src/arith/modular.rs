//! Polynomials modulo an integer of any size, as lists of coefficients, the highest power first.
//!
//! The modulus need not be prime: a division either holds modulo each of its primes, or fails with a
//! [`Divisor`] of it.

use rug::Integer;
use rug::ops::RemRounding;

/// A divisor of the modulus, other than 1 and the modulus, that was met on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Divisor(pub Integer);

/// The ring of polynomials modulo m ≥ 2. Its results have coefficients in 0..m and no leading
/// zeros, so zero is the empty list; its arguments may be any lists.
#[derive(Clone, Copy)]
pub(crate) struct Modulo<'a>(pub &'a Integer);

impl Modulo<'_> {
    pub fn residue(self, x: Integer) -> Integer {
        x.rem_euc(self.0)
    }

    /// The inverse of a number that is not a multiple of the modulus.
    pub fn inverse(self, x: &Integer) -> Result<Integer, Divisor> {
        x.clone().invert(self.0).map_err(|x| Divisor(x.gcd(self.0)))
    }

    pub fn reduce(self, f: &[Integer]) -> Vec<Integer> {
        f.iter().map(|x| self.residue(x.clone())).skip_while(Integer::is_zero).collect()
    }

    pub fn evaluate(self, f: &[Integer], x: &Integer) -> Integer {
        f.iter().fold(Integer::new(), |value, coefficient| self.residue(value * x + coefficient))
    }

    /// The multiple of f that starts with 1, or zero.
    pub fn monic(self, f: &[Integer]) -> Result<Vec<Integer>, Divisor> {
        let f = self.reduce(f);
        let Some(lead) = f.first() else { return Ok(f) };
        let inverse = self.inverse(lead)?;
        Ok(f.into_iter().map(|x| self.residue(x * &inverse)).collect())
    }

    /// The quotient and remainder of f by a monic g.
    pub fn divide(self, f: &[Integer], g: &[Integer]) -> (Vec<Integer>, Vec<Integer>) {
        let mut work = f.to_vec();
        let steps = (f.len() + 1).saturating_sub(g.len());
        for i in 0..steps {
            let digit = self.residue(std::mem::take(&mut work[i]));
            for (x, y) in work[i + 1..].iter_mut().zip(&g[1..]) {
                *x -= &digit * y;
            }
            work[i] = digit;
        }
        (self.reduce(&work[..steps]), self.reduce(&work[steps..]))
    }

    /// The monic gcd, or zero if both are zero. It cannot fail modulo a prime.
    pub fn gcd(self, f: &[Integer], g: &[Integer]) -> Result<Vec<Integer>, Divisor> {
        let (mut f, mut g) = (self.monic(f)?, self.monic(g)?);
        while !g.is_empty() {
            let remainder = self.monic(&self.divide(&f, &g).1)?;
            f = std::mem::replace(&mut g, remainder);
        }
        Ok(f)
    }

    /// The remainder of f^exponent by a monic g.
    pub fn power(self, f: &[Integer], exponent: &Integer, g: &[Integer]) -> Vec<Integer> {
        let mut power = self.divide(&[Integer::from(1)], g).1;
        for bit in (0..exponent.significant_bits()).rev() {
            power = self.divide(&product(&power, &power), g).1;
            if exponent.get_bit(bit) {
                power = self.divide(&product(&power, f), g).1;
            }
        }
        power
    }

    /// The distinct roots of f ≠ 0 modulo a **prime**, in increasing order.
    pub fn roots(self, f: &[Integer]) -> Result<Vec<Integer>, Divisor> {
        let p = self.0;
        let f = self.monic(f)?;
        if *p == 2 {
            let residues = [0, 1].map(Integer::from).into_iter();
            return Ok(residues.filter(|x| self.evaluate(&f, x).is_zero()).collect());
        }
        if f.len() < 2 {
            return Ok(Vec::new());
        }
        // xᵖ − x is the product of all x − a.
        let frobenius = self.power(&[1.into(), 0.into()], p, &f);
        let mut pending = vec![self.gcd(&f, &minus_monomial(frobenius, 1))?];
        let (mut roots, mut shift) = (Vec::new(), Integer::new());
        let half = Integer::from(p >> 1u32);
        while let Some(g) = pending.pop() {
            if let [_, constant] = &g[..] {
                roots.push(self.residue(Integer::from(-constant)));
            } else if g.len() > 2 {
                // The roots a for which a + shift is a nonzero square are split from the others.
                shift += 1;
                let character = self.power(&[1.into(), shift.clone()], &half, &g);
                let part = self.gcd(&g, &minus_monomial(character, 0))?;
                pending.extend([self.divide(&g, &part).0, part]);
            }
        }
        roots.sort();
        Ok(roots)
    }
}

/// The product over Z of two polynomials, or of two forms.
pub(crate) fn product(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::new(); (f.len() + g.len()).saturating_sub(1)];
    for (i, x) in f.iter().enumerate() {
        for (sum, y) in product[i..].iter_mut().zip(g) {
            *sum += x * y;
        }
    }
    product
}

/// f − x^degree.
fn minus_monomial(mut f: Vec<Integer>, degree: usize) -> Vec<Integer> {
    f.reverse();
    f.resize(f.len().max(degree + 1), Integer::new());
    f[degree] -= 1;
    f.reverse();
    f
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_modulo_small_primes_are_those_found_by_trial() {
        let mut rng = fastrand::Rng::with_seed(6);
        for p in [2, 3, 5, 7, 31] {
            let modulus = Integer::from(p);
            let ring = Modulo(&modulus);
            for _ in 0..200 {
                let tail = (0..rng.usize(..8)).map(|_| rng.i32(-40..40).into());
                let f: Vec<Integer> = std::iter::once((-1).into()).chain(tail).collect();
                let by_trial = (0..p).map(Integer::from).filter(|x| ring.evaluate(&f, x).is_zero());
                assert_eq!(ring.roots(&f), Ok(by_trial.collect()), "{f:?} mod {p}");
            }
        }
    }

    #[test]
    fn roots_modulo_a_large_prime() {
        let p = (Integer::from(1) << 127u32) - 1u32;
        let roots = [Integer::from(5), Integer::from(1) << 100u32, p.clone() - 1u32];
        // x² + 1 has no root, as p ≡ 3 mod 4.
        let f = [0, 1, 1, 2].iter().fold(vec![1.into(), 0.into(), 1.into()], |f, &k| {
            product(&f, &[Integer::from(1), -roots[k].clone()])
        });
        assert_eq!(Modulo(&p).roots(&f), Ok(roots.to_vec()));
    }

    #[test]
    fn a_gcd_that_differs_between_primes_splits_the_modulus() {
        let [f, g] = [[1, 1], [1, 8]].map(|list| list.map(Integer::from));
        assert_eq!(Modulo(&35.into()).gcd(&f, &g), Err(Divisor(7.into())));
        assert_eq!(Modulo(&7.into()).gcd(&f, &g), Ok(f.to_vec()));
    }
}
