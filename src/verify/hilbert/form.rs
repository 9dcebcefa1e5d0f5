//! Binary forms over the field, and their covariant points.

use malachite_base::num::arithmetic::traits::Lcm;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::field::Field;
use super::order::{Column, Order, Vector, is_zero};
use crate::certificate::hilbert::{Covariants, Number};
use crate::verify::covariant::ball::{Ball, Part, precision};
use crate::verify::covariant::span::{Complex, Span};
use crate::verify::{Audit, Checked, ensure, read};

/// Checks that `form` is `input` times the matrix with these rows. Gives an integral multiple of `input`.
pub(super) fn check_moved(
    order: &Order,
    input: &[Number],
    form: &[Number],
    rows: &[Column; 2],
    audit: &mut Audit,
) -> Checked<Vec<Vector>> {
    read::degree_within_limit(input.len().saturating_sub(1), audit)?;
    ensure!(
        input.len() > 3 && input.len() == form.len(),
        "the forms do not have one degree of at least 3"
    );
    let mut common = Natural::from(1u32);
    for x in input {
        for c in order.read_fraction(x, audit)? {
            audit.charge(40, common.significant_bits() + c.significant_bits())?;
            common = common.lcm(c.denominator_ref());
        }
    }
    audit.reserve((2 * input.len() * order.degree) as u64, common.significant_bits())?;
    let common = Integer::from(common);
    let input = order.read_scaled(input, &common, audit)?;
    // Horner's rule for F(ax + by, cx + dy).
    let (mut moved, mut power) = (vec![input[0].clone()], vec![order.axis(0, 1)]);
    for coefficient in &input[1..] {
        power = multiply(order, &power, &rows[1], audit)?;
        moved = multiply(order, &moved, &rows[0], audit)?;
        for (sum, term) in moved.iter_mut().zip(&power) {
            add(sum, order.mul(term, coefficient, audit)?);
        }
    }
    ensure!(
        moved == order.read_scaled(form, &common, audit)?,
        "the form is not the input times the matrix"
    );
    audit.step(|| "The form is the input times the matrix, so its covariant points are those of the input moved by the inverse.".into());
    Ok(input)
}

fn add(sum: &mut Vector, term: Vector) {
    sum.iter_mut().zip(term).for_each(|(x, y)| *x += y);
}

/// The product of two polynomials that are not empty.
fn multiply(order: &Order, f: &[Vector], g: &[Vector], audit: &mut Audit) -> Checked<Vec<Vector>> {
    let bits = read::longest(f.iter().flatten()) + read::longest(g.iter().flatten());
    audit.reserve((2 * (f.len() + g.len()) * order.degree) as u64, bits)?;
    let mut product = vec![order.axis(0, 0); f.len() + g.len() - 1];
    for (i, x) in f.iter().enumerate() {
        for (sum, y) in product[i..].iter_mut().zip(g) {
            add(sum, order.mul(x, y, audit)?);
        }
    }
    Ok(product)
}

/// Enclosures of the covariant point of the form at each embedding.
pub(super) fn covariant_points(
    field: &Field,
    form: &[Vector],
    evidence: &Covariants,
    audit: &mut Audit,
) -> Checked<Vec<[Span; 2]>> {
    let order = &field.order;
    let at_infinity = form.iter().take_while(|x| is_zero(x)).count();
    let g = &form[at_infinity..];
    let (mut factors, mut product) = (Vec::new(), vec![order.axis(0, 1)]);
    for (polynomial, multiplicity) in &evidence.factors {
        let room =
            g.len().saturating_sub(product.len()) / polynomial.len().saturating_sub(1).max(1);
        ensure!(
            polynomial.len() >= 2 && (1..=room).contains(multiplicity),
            "the factors have the wrong degrees"
        );
        let factor = order.read_scaled(polynomial, &1.into(), audit)?;
        for _ in 0..*multiplicity {
            product = multiply(order, &product, &factor, audit)?;
        }
        factors.push((factor, *multiplicity));
    }
    let is_multiple = product.len() == g.len()
        && !is_zero(&product[0])
        && multiply(order, g, &product[..1], audit)? == multiply(order, &product, &g[..1], audit)?;
    ensure!(is_multiple, "the product of the factors is not a multiple of the form");
    ensure!(evidence.balls.len() == order.degree, "there is not one ball for each embedding");
    let longest = read::longest(factors.iter().flat_map(|factor| &factor.0).flatten());
    let (cancelled, mut points) = (order.degree as u64 * (longest + 40), Vec::new());
    for (i, ball) in evidence.balls.iter().enumerate() {
        let bits = precision(ball.bits, audit)?;
        audit.reserve(8 * g.len() as u64, bits)?;
        let embedding = field.reals.at(order, bits + cancelled, audit)?;
        let mut parts = Vec::new();
        for (factor, multiplicity) in &factors {
            let embed = |x: &Vector| Ok(Complex::real(embedding.of(x, audit)?[i].with_bits(bits)));
            parts.push(Part {
                polynomial: factor.iter().map(embed).collect::<Checked<_>>()?,
                multiplicity: *multiplicity,
            });
        }
        let z = Ball::check(&parts, at_infinity, true, ball, audit)?.z();
        points.push([z.t.re, z.u]);
    }
    Ok(points)
}
