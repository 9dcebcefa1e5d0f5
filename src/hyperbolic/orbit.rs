//! The points of an orbit within a given distance of j (`proofs/orbit.md`).
//!
//! If ω has the form H of determinant Δ, and γ has the columns v₁ and v₂, then
//! cosh d(γ⁻¹·ω, j) = (H(v₁) + H(v₂))/(2√Δ). So the shorter column is a short unimodular vector,
//! and the other is fixed up to adding a multiple of it.

use std::cmp::Ordering;

use rug::{Integer, Rational};
use rustc_hash::FxHashSet;

use super::coordinates::enclose_root;
use super::domain::smallest;
use super::surd::Surd;
use super::{Point, unimodular};
use crate::arith::interval::Enclosure;
use crate::certificate::Rows;
use crate::error::{Error, Result};
use crate::limits::{Limits, heed_interrupt};
use crate::report::{Record, Value, phrase, rows};
use crate::ring::{Element, Matrix, Ring};
use crate::status::Status;

/// A point is kept and printed, so it counts as this many lattice vectors.
const EFFORT_PER_POINT: u64 = 10;

/// The points of an orbit with cosh d(·, j) at most a bound, nearest first. It comes from
/// [`Reduction::within`](super::Reduction::within) or
/// [`Covariants::within`](crate::form::covariant::Covariants::within).
#[derive(Clone, Debug)]
pub struct Orbit {
    ring: Ring,
    bound: Rational,
    points: Vec<OrbitPoint>,
    count_is_proved: bool,
    completions: Vec<Matrix>,
}

/// A point of an [`Orbit`].
#[derive(Clone, Debug)]
pub struct OrbitPoint {
    substitution: Matrix,
    cosh_distance: Enclosure,
    enclosures: [Enclosure; 3],
    exact: Option<Point>,
}

impl Orbit {
    /// The bound on cosh d(·, j).
    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    /// The points, nearest first. None within the bound is missing. For a covariant, two points
    /// whose enclosures of the distance overlap may be in either order.
    pub fn points(&self) -> &[OrbitPoint] {
        &self.points
    }

    /// Whether the points are also proved to be distinct, and all within the bound. For an exact
    /// point they always are.
    pub fn is_count_proved(&self) -> bool {
        self.count_is_proved
    }

    pub(crate) fn admit_bound(bound: Rational) -> Result<Rational> {
        Some(bound)
            .filter(|bound| *bound >= 1)
            .ok_or_else(|| Error::input("the bound is a cosh, so it is at least 1"))
    }

    pub(crate) fn completions(&self) -> Vec<Rows> {
        self.completions.iter().map(|matrix| rows(self.ring, matrix)).collect()
    }

    pub(crate) fn status(&self) -> Status {
        if self.count_is_proved { Status::Done } else { Status::Undecided }
    }

    /// Adds the fields of the list. `start` gives the first fields of each point.
    pub(crate) fn extend_record<'a>(
        &'a self,
        record: Record<'a>,
        start: impl Fn(&'a OrbitPoint) -> Record<'a>,
    ) -> Record<'a> {
        let entry = |point: &'a OrbitPoint| {
            let [re, im, u] = &point.enclosures;
            start(point)
                .with("z", Record::new().with("re", re).with("im", im).with("u", u))
                .with("cosh_distance", &point.cosh_distance)
        };
        record
            .with("within", &self.bound)
            .with("point_count", self.points.len())
            .with("count_proved", self.count_is_proved)
            .with("points", Value::list(self.points.iter().map(entry)))
    }

    /// Adds a row of text for each point, which `describe` ends, and what was proved of the list.
    pub(crate) fn extend_text<'a>(
        &'a self,
        text: Record<'a>,
        describe: impl Fn(&'a OrbitPoint) -> Value<'a>,
    ) -> Record<'a> {
        let row =
            |point: &'a OrbitPoint| phrase!["cosh ", &point.cosh_distance, "  ", describe(point)];
        let rows = (!self.points.is_empty()).then(|| Value::list(self.points.iter().map(row)));
        let text = text.with("point_count", self.points.len()).with_some("points", rows);
        let claim = |words: &'static str| {
            phrase![
                words,
                Value::Symbol("cosh d(., j) <= ", "\\cosh d(\\cdot, j) \\le "),
                &self.bound
            ]
        };
        if self.count_is_proved {
            return text.with("proved", claim("these are the points of the orbit with "));
        }
        text.with("proved", claim("the list holds every point of the orbit with "))
            .with("NOT proved", "that the listed points are distinct, and all within that bound")
    }
}

impl OrbitPoint {
    /// A γ that moves forms to this point: it is the point of H·γ, or z(F·γ). So it is γ⁻¹ times
    /// the point that was given.
    pub fn substitution(&self) -> &Matrix {
        &self.substitution
    }

    /// An enclosure of cosh d(·, j).
    pub fn cosh_distance(&self) -> &Enclosure {
        &self.cosh_distance
    }

    /// Enclosures of Re t, Im t and u, for the point t + uj.
    pub fn enclosures(&self) -> &[Enclosure; 3] {
        &self.enclosures
    }

    /// The point itself, if it is known exactly. In the orbit of a [`Point`] it always is.
    pub fn exact(&self) -> Option<&Point> {
        self.exact.as_ref()
    }
}

/// The matrices γ, up to sign, for which γ⁻¹·z may be within the bound, where all that is known of z
/// is that it lies within the distance `radius` of an exact point ω.
pub(crate) struct Candidates {
    centre: Point,
    radius: Rational,
    bound: Rational,
    /// Each with H(v₁) + H(v₂), in increasing order of that.
    matrices: Vec<(Surd, Matrix)>,
    /// A matrix for each short unimodular vector, with that as its first column.
    completions: Vec<Matrix>,
}

impl Candidates {
    /// The radius is at most 1.
    pub fn new(centre: Point, radius: Rational, bound: &Rational, limits: &Limits) -> Result<Self> {
        let (ring, bound) = (centre.ring, Orbit::admit_bound(bound.clone())?);
        let mut found =
            Candidates { centre, radius, bound, matrices: Vec::new(), completions: Vec::new() };
        let (centre, widest) = (&found.centre, found.growth() * &found.bound);
        let is_within = centre.trace_is_within(&widest);
        // Long numbers take more time and memory for each vector.
        let bits = widest.numer().significant_bits() + centre.trace().floor().significant_bits();
        let effort = limits.effort / u64::from(1 + bits / 512);
        let too_many = || {
            let limit = limits.effort;
            Error::limit(format!(
                "the orbit has too many points within the bound for an effort of {limit} (Limits::effort)"
            ))
        };

        let scale = (Surd::from(Integer::from(1)).divided_roughly(&centre.determinant()) + 1) << 16;
        let scaled = centre.scaled(&scale);
        let square = scaled.determinant().times(&widest.numer().clone().square()).floor();
        let longest = square.sqrt() / widest.denom() + 1u8;
        let columns = unimodular::up_to(&scaled, longest.into(), effort).map_err(|_| too_many())?;

        let steps: Vec<Element> = [(1, 0), (0, 1), (-1, 1)][..2 * ring.rank() - 1]
            .iter()
            .flat_map(|&(a, b)| [Element::new(a, b), Element::new(-a, -b)])
            .collect();
        for column in columns.iter().filter(|v| is_within(&centre.value(v).times(&2.into()))) {
            let completion = centre.centred(column);
            let point = centre.moved(&completion);
            // The r with H(v₂ + r·v₁) small enough fill a disc, and the steps connect them to 0.
            let mut pending = vec![Element::default()];
            let mut seen: FxHashSet<Element> = pending.iter().cloned().collect();
            while let Some(r) = pending.pop() {
                heed_interrupt();
                let (first, second) = (point.leading(), point.value(&[r.clone(), 1.into()]));
                let (order, trace) = (first.cmp(&second), first + &second);
                if !is_within(&trace) {
                    continue;
                }
                pending.extend(
                    steps.iter().map(|x| x.clone() + &r).filter(|x| seen.insert(x.clone())),
                );
                let matrix = completion.mul(&Matrix::translation(r), ring);
                if order == Ordering::Less {
                    let exchanged = matrix.mul(&[[0, -1], [1, 0]].into(), ring);
                    found.matrices.push((trace.clone(), exchanged));
                }
                found.matrices.extend(order.is_le().then_some((trace, matrix)));
                if found.matrices.len() as u64 > effort / EFFORT_PER_POINT {
                    return Err(too_many());
                }
            }
            found.completions.push(completion);
        }
        found.matrices.sort_by(|x, y| x.0.cmp(&y.0));
        Ok(found)
    }

    /// 1 + 2r ≥ eʳ, the most by which a cosh d(·, j) or a height can differ between ω and z.
    fn growth(&self) -> Rational {
        self.radius.clone() * 2u8 + 1u8
    }

    /// Whether every γ⁻¹·z is proved to be within the bound.
    pub fn are_within_bound(&self) -> bool {
        let is_within = self.centre.trace_is_within(&(&self.bound / self.growth()));
        self.matrices.last().is_none_or(|(trace, _)| is_within(trace))
    }

    /// The σ, up to sign, that move ω by at most 2r. If the candidates
    /// [are within the bound](Candidates::are_within_bound), the stabiliser of z is among them.
    pub fn possible_stabiliser(&self) -> Vec<Matrix> {
        let (centre, Some((_, nearest))) = (&self.centre, self.matrices.first()) else {
            return Vec::new();
        };
        // For two forms of determinant Δ, −det(H − H′) = 2Δ·(cosh d − 1); and cosh 2r ≤ 1 + 4r².
        let (numerator, denominator) = (self.radius.clone().square() * 8u8).into_numer_denom();
        let (most, back) = (centre.determinant().times(&numerator), nearest.adjugate());
        let motions = self.matrices.iter().map(|(_, matrix)| matrix.mul(&back, centre.ring));
        let is_small = |motion: &Matrix| {
            -centre.moved(motion).minus(centre).determinant().times(&denominator) <= most
        };
        motions.filter(is_small).collect()
    }

    /// The list, with one matrix for each coset of the stabiliser of z, if that is known and the
    /// candidates are within the bound. `to_centre` is the substitution that leads to z.
    pub fn into_orbit(
        self,
        stabiliser: Option<&[Matrix]>,
        to_centre: &Matrix,
        digits: u32,
    ) -> Orbit {
        let (centre, ring, identity) = (&self.centre, self.centre.ring, [Matrix::identity()]);
        let (mut seen, mut listed, back) = (FxHashSet::default(), Vec::new(), to_centre.adjugate());
        for (_, matrix) in &self.matrices {
            let coset = stabiliser.unwrap_or(&identity).iter();
            let coset = coset.map(|motion| to_centre.mul(&motion.mul(matrix, ring), ring));
            let substitution = smallest(coset, ring);
            if seen.insert(substitution.clone()) {
                let point = centre.moved(&back.mul(&substitution, ring));
                listed.push((point.trace(), point, substitution));
            }
        }
        // Points at one distance go by Re t and then by Im t, and the higher comes first.
        let position = |x: &Point, y: &Point| x.middle().map(|t| &t * &y.leading());
        listed.sort_by(|(s, x, _), (t, y, _)| {
            s.cmp(t)
                .then_with(|| position(x, y).cmp(&position(y, x)))
                .then_with(|| x.leading().cmp(&y.leading()))
        });

        // The margins are twice what is needed, as the verifier bounds u by its enclosure.
        let (slack, determinant) =
            (self.radius.clone() * 4u8, centre.determinant().times(&4.into()));
        let enclose = |(trace, point, substitution): (Surd, Point, Matrix)| {
            let cosh = enclose_root(&(&trace * &trace), &determinant, digits);
            let mut enclosures = point.enclosures(digits);
            if slack.is_zero() {
                let exact = Some(point.normalised());
                return OrbitPoint { substitution, cosh_distance: cosh, enclosures, exact };
            }
            let margin = enclosures[2].upper() * &slack;
            for axis in (0..3).filter(|&axis| axis != 1 || !ring.is_integers()) {
                enclosures[axis] = enclosures[axis].widened(&margin);
            }
            let cosh_distance = cosh.widened(&(cosh.upper() * &slack));
            OrbitPoint { substitution, cosh_distance, enclosures, exact: None }
        };
        let points = listed.into_iter().map(enclose).collect();
        let Candidates { bound, completions, .. } = self;
        Orbit { ring, bound, points, count_is_proved: stabiliser.is_some(), completions }
    }
}

impl Point {
    /// a + c, which is 2√Δ·cosh d(·, j).
    fn trace(&self) -> Surd {
        self.linear(|part| Integer::from(&part.a + &part.c))
    }

    /// The test whether a positive number is at most 2√Δ·`cosh`.
    fn trace_is_within(&self, cosh: &Rational) -> impl Fn(&Surd) -> bool + use<> {
        let (numerator, denominator) = (cosh.clone().square() * 4u8).into_numer_denom();
        let most = self.determinant().times(&numerator);
        move |trace| (trace * trace).times(&denominator) <= most
    }

    /// The difference of the forms, which need not be definite.
    fn minus(&self, other: &Point) -> Point {
        let (rational, radical) =
            (self.rational.minus(&other.rational), self.radical.minus(&other.radical));
        Point { rational, radical, ..*self }
    }
}
