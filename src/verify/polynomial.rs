//! Polynomials over a ring, the highest power first.

use malachite_base::num::arithmetic::traits::Gcd;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::form::{Form, bits};
use super::ring::{Element, Ring};
use super::{Audit, Checked, read};

/// The polynomial without its leading zeros.
pub(super) fn trimmed(g: &[Element]) -> &[Element] {
    &g[g.iter().take_while(|x| x.is_zero()).count()..]
}

pub(super) fn multiply(
    ring: Ring,
    f: &[Element],
    g: &[Element],
    audit: &mut Audit,
) -> Checked<Vec<Element>> {
    charge_product(f.len(), g.len(), bits(f) + bits(g), audit)?;
    Ok(convolution(f, g, |sum, x, y| *sum = ring.mul(x, y) + sum))
}

/// As [`multiply`], for lists of integers.
pub(super) fn multiply_integers(
    f: &[Integer],
    g: &[Integer],
    audit: &mut Audit,
) -> Checked<Vec<Integer>> {
    charge_product(f.len(), g.len(), read::longest(f) + read::longest(g), audit)?;
    Ok(prepaid_product(f, g))
}

/// As [`multiply_integers`], for a caller that has charged the work already.
pub(super) fn prepaid_product(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    convolution(f, g, |sum, x, y| *sum += x * y)
}

/// Charges a product of lists of m and n coefficients, whose terms have so many bits.
fn charge_product(m: usize, n: usize, bits: u64, audit: &mut Audit) -> Checked {
    audit.reserve((m + n) as u64, bits)?;
    audit.charge((m * n) as u64, bits)
}

/// The sums Σ fᵢ·gₖ₋ᵢ, where `add_product(sum, x, y)` adds x·y to the sum.
fn convolution<T: Clone + Default>(
    f: &[T],
    g: &[T],
    add_product: impl Fn(&mut T, &T, &T),
) -> Vec<T> {
    let mut product = vec![T::default(); (f.len() + g.len()).saturating_sub(1)];
    for (i, x) in f.iter().enumerate() {
        product[i..].iter_mut().zip(g).for_each(|(sum, y)| add_product(sum, x, y));
    }
    product
}

pub(super) fn derivative(g: &[Element]) -> Vec<Element> {
    g.iter().zip((1..g.len()).rev()).map(|(x, k)| x.times(&k.into())).collect()
}

/// A gcd over the field of fractions, without leading zeros, by Euclid's algorithm.
pub(super) fn gcd(
    ring: Ring,
    f: &[Element],
    g: &[Element],
    audit: &mut Audit,
) -> Checked<Vec<Element>> {
    let (mut f, mut g) = (trimmed(f).to_vec(), trimmed(g).to_vec());
    while !g.is_empty() {
        audit.charge(30 * g.len() as u64, 2 * bits(&g))?;
        g = primitive(ring, &g);
        while f.len() >= g.len() {
            audit.reserve(2 * f.len() as u64, bits(&f) + bits(&g))?;
            audit.charge(2 * f.len() as u64, bits(&f) + bits(&g))?;
            // g₀·f − f₀·xᵏ·g has lower degree than f, and the same common factors with g.
            let cancelled = |(k, x)| {
                ring.mul(x, &g[0]) - &g.get(k).map(|y| ring.mul(y, &f[0])).unwrap_or_default()
            };
            f = f.iter().enumerate().map(cancelled).skip_while(Element::is_zero).collect();
        }
        std::mem::swap(&mut f, &mut g);
    }
    Ok(f)
}

/// The multiple of g that starts with an integer and has coprime coordinates.
fn primitive(ring: Ring, g: &[Element]) -> Vec<Element> {
    let turn = if g[0].b == 0 { Element::new(1, 0) } else { ring.conjugate(&g[0]) };
    let turned: Vec<Element> = g.iter().map(|x| ring.mul(x, &turn)).collect();
    let coordinates = turned.iter().flat_map(|x| [&x.a, &x.b]);
    let content =
        Integer::from(coordinates.fold(Natural::default(), |gcd, x| gcd.gcd(x.unsigned_abs_ref())));
    turned.into_iter().map(|x| Element { a: x.a / &content, b: x.b / &content }).collect()
}

/// The highest multiplicity of a root, at infinity or elsewhere. A gcd with the derivative lowers
/// each finite one by 1.
pub(super) fn largest_multiplicity(form: &Form, audit: &mut Audit) -> Checked<usize> {
    let mut g = trimmed(&form.numerators).to_vec();
    let (at_infinity, mut finite) = (form.numerators.len() - g.len(), 0);
    while g.len() > 1 {
        g = gcd(form.ring, &g, &derivative(&g), audit)?;
        finite += 1;
    }
    Ok(at_infinity.max(finite))
}
