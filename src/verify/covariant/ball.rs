//! The discs around the roots, and the ball around z(F) (`proofs/covariant.md`, Lemmas 1 and 2).

use std::array;

use super::steps;
use crate::certificate::covariant as written;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::{are_proportional, multiply};
use crate::verify::interval::{Complex, Interval};
use crate::verify::{Audit, Checked, budget, ensure};

/// The verifier works with this many bits beyond those of the engine.
const EXTRA_BITS: u64 = 64;

pub(super) type Vector = [Interval; 3];

pub(super) fn length_squared(x: &Vector) -> Interval {
    x[0].square() + x[1].square() + x[2].square()
}

pub(super) fn chord_squared(x: &Vector, y: &Vector) -> Interval {
    length_squared(&array::from_fn(|k| &x[k] - &y[k]))
}

/// The precision for the evidence that the engine found with so many bits.
pub(crate) fn precision(bits: u32, audit: &mut Audit) -> Checked<u64> {
    let limit = audit.limits.precision;
    if bits > limit.max(53) {
        return Err(budget::limit(format!(
            "the precision is above the limit of {limit} bits (Limits::precision)"
        )));
    }
    budget::charge(1000, u64::from(bits) + EXTRA_BITS)?;
    Ok(u64::from(bits) + EXTRA_BITS)
}

/// The point t + uj.
#[derive(Clone, Debug)]
pub(crate) struct SpacePoint {
    pub t: Complex,
    pub u: Interval,
}

/// A factor of F(x, 1) of positive degree, by enclosures of its coefficients, the highest power first.
pub(crate) struct Part {
    pub polynomial: Vec<Complex>,
    pub multiplicity: usize,
}

pub(crate) struct Root {
    pub value: Complex,
    pub multiplicity: usize,
    /// For a part with real coefficients, whether the root is real.
    pub meets_axis: bool,
}

/// All the roots of a form.
pub(crate) struct Roots {
    /// The finite ones, for each part.
    pub parts: Vec<Vec<Root>>,
    pub at_infinity: usize,
    /// Whether the parts are known to have real coefficients.
    pub real: bool,
}

/// Checks that each disc holds exactly one root of the part, and gives a rectangle around that root.
fn isolate(part: &Part, discs: &[[written::Dyadic; 3]]) -> Checked<Vec<Root>> {
    let m = discs.len();
    ensure!(m >= 1 && part.polynomial.len() == m + 1, "there is not one disc for each root");
    let (lead, bits) = (&part.polynomial[0], part.polynomial[0].re.bits());
    budget::reserve(20 * m as u64, bits)?;
    let number = |text: &String| Interval::read(text, bits);
    let read = |[re, im, radius]: &[String; 3]| {
        Ok((Complex { re: number(re)?, im: number(im)? }, number(radius)?))
    };
    let discs = discs.iter().map(read).collect::<Checked<Vec<_>>>()?;
    let root = |(i, (centre, stated)): (usize, &(Complex, Interval))| {
        let others = discs.iter().enumerate().filter(|&(k, _)| k != i);
        let distances: Vec<Interval> =
            others.map(|(_, (other, _))| centre.minus(other).norm()).collect();
        let value =
            part.polynomial[1..].iter().fold(lead.clone(), |value, x| value.times_plus(centre, x));
        let product = distances.iter().fold(lead.norm(), |product, x| product * x);
        let radius = value.norm().over(&product)?.root(2).times(m).upper();
        ensure!(radius.is_at_most(stated), "a disc is too small to be sure of its root");
        // Each radius is below a quarter of the distance to every other centre.
        let apart = |distance: &Interval| (distance - &stated.square().times(16)).is_positive();
        ensure!(distances.iter().all(apart), "two discs are too close");
        let meets_axis = centre.im.abs().is_at_most(&radius);
        let value = Complex { re: centre.re.widened(&radius), im: centre.im.widened(&radius) };
        Ok(Root { value, multiplicity: part.multiplicity, meets_axis })
    };
    discs.iter().enumerate().map(root).collect()
}

impl Roots {
    pub fn finite(&self) -> impl Iterator<Item = &Root> {
        self.parts.iter().flatten()
    }

    pub fn degree(&self) -> usize {
        self.at_infinity + self.finite().map(|root| root.multiplicity).sum::<usize>()
    }

    /// The unit vectors φₖ from a point toward the roots, with their multiplicities and with ∞ last;
    /// and R(F, ·) there, for the F whose first nonzero coefficient is 1.
    pub fn directions_from(&self, from: &SpacePoint) -> Checked<(Vec<(Vector, usize)>, Interval)> {
        let SpacePoint { t, u } = from;
        let mut value = u.constant(1).over(&u.power(self.degree()))?;
        let mut directions = Vec::new();
        for root in self.finite() {
            let offset = root.value.minus(t);
            let spread = offset.norm() + u.square();
            let scale = u.scaled(1).over(&spread)?;
            directions.push((
                [offset.re * &scale, offset.im * &scale, u.constant(1) - scale * u],
                root.multiplicity,
            ));
            value = value * spread.power(root.multiplicity);
        }
        directions.extend(
            (self.at_infinity > 0).then(|| ([0, 0, 1].map(|x| u.constant(x)), self.at_infinity)),
        );
        Ok((directions, value))
    }
}

/// |Σφₖ|, the norm of the gradient of log R(F, ·).
pub(super) fn gradient_norm(directions: &[(Vector, usize)], zero: &Interval) -> Interval {
    let sum = |i: usize| directions.iter().fold(zero.clone(), |sum, (x, m)| sum + x[i].times(*m));
    length_squared(&array::from_fn(sum)).root(2)
}

/// A ball that holds z(F).
pub(crate) struct Ball {
    pub roots: Roots,
    pub centre: SpacePoint,
    /// At least e^r − 1, for r the distance from the centre to z(F).
    pub radius: Interval,
    /// θ(F), for the F whose first nonzero coefficient is 1.
    pub monic_theta: Interval,
}

impl Ball {
    /// Checks the evidence for the form that is a constant times y^at_infinity times the powers of
    /// the parts. Their enclosures must have the [`precision`] of `evidence.bits`. This also proves
    /// that the form is stable.
    pub fn check(
        parts: &[Part],
        at_infinity: usize,
        real: bool,
        evidence: &written::Ball,
        audit: &mut Audit,
    ) -> Checked<Ball> {
        let bits = precision(evidence.bits, audit)?;
        ensure!(
            evidence.discs.len() == parts.len(),
            "there is not one list of discs for each part"
        );
        let parts = parts.iter().zip(&evidence.discs).map(|(part, discs)| isolate(part, discs));
        let roots = Roots { parts: parts.collect::<Checked<_>>()?, at_infinity, real };
        steps::discs(audit, roots.finite().count());

        let [re, im, u] = evidence.centre.each_ref().map(|text| Interval::read(text, bits));
        let centre = SpacePoint { t: Complex { re: re?, im: im? }, u: u? };
        ensure!(centre.u.is_positive(), "the centre of the ball is not above the plane");
        let (directions, value) = roots.directions_from(&centre)?;
        let (n, zero) = (value.constant(roots.degree()), value.constant(0));
        let gradient_norm = gradient_norm(&directions, &zero);
        let hessian = |(i, k): (usize, usize)| {
            let start = if i == k { n.clone() } else { zero.clone() };
            directions.iter().fold(start, |rest, (x, m)| rest - x[i].times(*m) * &x[k])
        };
        let [a, b, c, d, e, f] = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)].map(hessian);
        let determinant =
            (&a * &c - b.square()) * f - a * e.square() - (c * &d - b * e.scaled(1)) * d;
        // The eigenvalues lie between 0 and n, so the least is at least det/n².
        let room = determinant.over(&n.square())? - gradient_norm.times(3);
        ensure!(room.is_positive(), "the centre of the ball is not shown to be near z(F)");
        let radius = gradient_norm.over(&room)?.upper();
        let stated = Interval::read(&evidence.radius, bits)?;
        ensure!(radius.is_at_most(&stated), "the ball is too small to be sure of z(F)");
        steps::ball(audit, stated.upper_in_words());
        // R·(1 − G·r) ≤ θ ≤ R.
        let half_loss = (gradient_norm * &radius).upper().scaled(-1);
        let monic_theta = (value.constant(1) - &half_loss).widened(&half_loss) * value;
        Ok(Ball { roots, centre, radius, monic_theta })
    }

    /// A box around the ball.
    pub fn z(&self) -> SpacePoint {
        let (SpacePoint { t, u }, reach) = (&self.centre, &self.centre.u * &self.radius);
        self.real_if_form_is(SpacePoint {
            t: Complex { re: t.re.widened(&reach), im: t.im.widened(&reach) },
            u: u.widened(&reach),
        })
    }

    /// A covariant point of a real form is real.
    pub fn real_if_form_is(&self, SpacePoint { t, u }: SpacePoint) -> SpacePoint {
        SpacePoint { t: if self.roots.real { Complex::real(t.re) } else { t }, u }
    }
}

/// Checks that a nonzero polynomial is a multiple of the product of some factors, with their multiplicities.
pub(crate) fn check_factors<R: CommutativeRing>(
    ring: R,
    g: &[R::Element],
    factors: &[(Vec<R::Element>, usize)],
) -> Checked {
    let mut product = vec![ring.one()];
    for (factor, multiplicity) in factors {
        let room = g.len().saturating_sub(product.len()) / factor.len().saturating_sub(1).max(1);
        ensure!(
            factor.len() >= 2 && (1..=room).contains(multiplicity),
            "the factors have the wrong degrees"
        );
        for _ in 0..*multiplicity {
            product = multiply(ring, product, factor)?;
        }
    }
    ensure!(
        are_proportional(ring, g, &product),
        "the product of the factors is not a multiple of the form"
    );
    Ok(())
}
