//! Polynomials over the field, the highest power first: substitution and square-free parts.

use rug::Integer;

use crate::arith::modular::Modulo;
use crate::field::module::{self, Vector};
use crate::field::order::Order;

pub(super) type Polynomial = Vec<Vector>;

pub(super) fn trimmed(g: &[Vector]) -> &[Vector] {
    &g[g.iter().take_while(|x| module::is_zero(x)).count()..]
}

/// The square-free parts of a nonzero g by increasing multiplicity, each with that multiplicity.
pub(super) fn squarefree_parts(order: &Order, g: &[Vector]) -> Vec<(Polynomial, usize)> {
    let g = trimmed(g);
    if g.len() > 1 && is_plainly_squarefree(order, g) {
        return vec![(g.to_vec(), 1)];
    }
    let mut repeated = gcd(order, g, &derivative(g));
    // `remaining` has once each root whose multiplicity is at least the current one.
    let (mut remaining, mut parts) = (divide(order, g, &repeated).0, Vec::new());
    for multiplicity in 1..g.len() {
        let higher = gcd(order, &remaining, &repeated);
        let part = divide(order, &remaining, &higher).0;
        if part.len() > 1 {
            parts.push((part, multiplicity));
        }
        (repeated, remaining) = (divide(order, &repeated, &higher).0, higher);
    }
    parts
}

fn derivative(g: &[Vector]) -> Polynomial {
    g.iter().zip((1..g.len()).rev()).map(|(x, k)| module::times(x.clone(), &k.into())).collect()
}

/// Whether g keeps its degree and has no repeated root modulo one prime of degree 1.
fn is_plainly_squarefree(order: &Order, g: &[Vector]) -> bool {
    let mut p = Integer::from(1 << 20);
    let image = |p: &Integer| {
        let root = Modulo(p).roots(&order.polynomial).ok()?.pop()?;
        let term = |sum: Integer, c: &rug::Rational| {
            Some(sum * &root + c.denom().clone().invert(p).ok()? * c.numer())
        };
        let basis = order.basis.iter().map(|w| w.iter().rev().try_fold(Integer::new(), term));
        let basis: Vector = basis.collect::<Option<_>>()?;
        let reduced = |g: &[Vector]| g.iter().map(|x| module::dot(x, &basis)).collect::<Vector>();
        let keeps_degree = !reduced(&g[..1])[0].is_divisible(p);
        Some(keeps_degree && Modulo(p).gcd(&reduced(g), &reduced(&derivative(g))).ok()?.len() == 1)
    };
    let next = |_| {
        p.next_prime_mut();
        image(&p)
    };
    (0..100).find_map(next).unwrap_or(false)
}

fn gcd(order: &Order, f: &[Vector], g: &[Vector]) -> Polynomial {
    let (mut f, mut g) = (primitive(order, f), primitive(order, g));
    while !g.is_empty() {
        let remainder = divide(order, &f, &g).1;
        (f, g) = (g, remainder);
    }
    f
}

/// Multiples of the quotient and the remainder of f by g, which starts with an integer of Z.
fn divide(order: &Order, f: &[Vector], g: &[Vector]) -> (Polynomial, Polynomial) {
    let (mut work, steps) = (f.to_vec(), (f.len() + 1).saturating_sub(g.len()));
    for k in 0..steps {
        let lead = work[k].clone();
        work = work.into_iter().map(|x| module::times(x, &g[0][0])).collect();
        for (x, y) in work[k + 1..].iter_mut().zip(&g[1..]) {
            *x = module::minus(std::mem::take(x), &order.mul(&lead, y));
        }
        work[k] = lead;
    }
    (primitive(order, &work[..steps]), primitive(order, &work[steps..]))
}

/// The multiple of g that starts with an integer of Z and has coprime coordinates.
fn primitive(order: &Order, g: &[Vector]) -> Polynomial {
    let g = trimmed(g);
    let Some(lead) = g.first() else { return Vec::new() };
    let cofactor = order.reciprocal(lead).0;
    let g: Polynomial = g.iter().map(|x| order.mul(x, &cofactor)).collect();
    let content = g.iter().flatten().fold(Integer::new(), Integer::gcd);
    g.into_iter().map(|x| module::divided(x, &content)).collect()
}

/// F(ax + by, cx + dy), by Horner's rule.
pub(super) fn substitute(order: &Order, form: &[Vector], rows: &[[Vector; 2]; 2]) -> Polynomial {
    let times_linear = |g: &[Vector], [p, q]: &[Vector; 2]| {
        let mut product: Polynomial = g.iter().map(|x| order.mul(x, p)).collect();
        product.push(order.integer(0));
        add_multiple(order, &mut product[1..], q, g);
        product
    };
    let (mut result, mut power) = (form[..1].to_vec(), vec![order.integer(1)]);
    for coefficient in &form[1..] {
        (result, power) = (times_linear(&result, &rows[0]), times_linear(&power, &rows[1]));
        add_multiple(order, &mut result, coefficient, &power);
    }
    result
}

fn add_multiple(order: &Order, sums: &mut [Vector], factor: &Vector, g: &[Vector]) {
    for (sum, x) in sums.iter_mut().zip(g) {
        *sum = module::plus(order.mul(factor, x), Integer::ONE, sum);
    }
}
