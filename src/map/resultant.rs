//! The resultant of two binary forms of one degree, by the subresultant sequence.

use rug::Integer;
use rug::ops::Pow;

/// The determinant of the Sylvester matrix of two lists of the same length.
pub(super) fn resultant(f: &[Integer], g: &[Integer]) -> Integer {
    let degree = f.len() - 1;
    if f[0].is_zero() {
        return if g[0].is_zero() {
            Integer::new()
        } else {
            resultant(g, f) * swap_sign(degree, degree)
        };
    }
    // Each leading zero of g leaves f₀ alone in a column.
    let zeros = g.iter().take_while(|x| x.is_zero()).count();
    of_polynomials(f.to_vec(), g[zeros..].to_vec()) * power(&f[0], zeros)
}

/// For polynomials without leading zeros, with deg f ≥ deg g and deg f ≥ 1.
fn of_polynomials(mut f: Vec<Integer>, mut g: Vec<Integer>) -> Integer {
    // `minor` is the principal subresultant of the degree of f, up to sign.
    let (mut lead, mut minor, mut sign) = (Integer::from(1), Integer::from(1), 1);
    while !g.is_empty() {
        let gap = f.len() - g.len();
        let excess = lead * power(&minor, gap);
        minor = (power(&g[0], gap) * &minor).div_exact(&power(&minor, gap));
        if g.len() == 1 {
            return minor * sign;
        }
        sign *= swap_sign(f.len() - 1, g.len() - 1);
        lead = g[0].clone();
        let mut remainder = pseudo_remainder(f, &g);
        remainder.iter_mut().for_each(|x| x.div_exact_mut(&excess));
        f = std::mem::replace(&mut g, remainder);
    }
    Integer::new()
}

/// The remainder of g₀^(deg f − deg g + 1)·f by g, without leading zeros.
fn pseudo_remainder(mut f: Vec<Integer>, g: &[Integer]) -> Vec<Integer> {
    while f.len() >= g.len() {
        let digit = f.remove(0);
        f.iter_mut().for_each(|x| *x *= &g[0]);
        f.iter_mut().zip(&g[1..]).for_each(|(x, y)| *x -= &digit * y);
    }
    f.into_iter().skip_while(Integer::is_zero).collect()
}

/// Res(g, f) / Res(f, g) for the degrees m and n.
fn swap_sign(m: usize, n: usize) -> i32 {
    if m & n & 1 == 1 { -1 } else { 1 }
}

pub(super) fn power(x: &Integer, exponent: usize) -> Integer {
    x.pow(u32::try_from(exponent).expect("a power that fits in memory")).into()
}
