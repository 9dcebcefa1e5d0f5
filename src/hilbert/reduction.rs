//! The reduction of a point, with its stabiliser and its distances to other cusps.

use super::algebraic::AlgebraicPoint;
use super::cusp::{ClosestCusp, Cusp, closest, distance_to};
use super::enclosure::PointLadder;
use super::placement::Placement;
use super::point::Point;
use super::stabiliser::Stabiliser;
use crate::arith::interval::Enclosure;
use crate::certificate::Certificate;
use crate::certificate::hilbert::{Evidence, POINT_KIND};
use crate::error::Result;
use crate::field::{Field, Number, rows};
use crate::form::covariant::places::check_digits;
use crate::limits::Limits;
use crate::report::{Record, Report, Value, phrase};

/// A cusp closest to the point, with its distance to so many digits.
///
/// ```
/// use sl2red::hilbert::{Point, closest_cusp};
/// use sl2red::{Limits, field::Field};
///
/// let limits = Limits::default();
/// let field = Field::quadratic(5, &limits)?;
/// let closest = closest_cusp(&field, &Point::new([(0, 1), (0, 1)])?, 20, &limits)?;
/// assert_eq!(closest.cusp().to_string(), "(1 : 0)");
/// assert_eq!(closest.ties()[0].to_string(), "(0 : 1)");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the point does not have a coordinate for each embedding, if `digits` is 0, or if a limit is
/// reached.
pub fn closest_cusp(
    field: &Field,
    point: &Point,
    digits: usize,
    limits: &Limits,
) -> Result<ClosestCusp> {
    let point = AlgebraicPoint::from_rational(field, point)?;
    check_digits(digits, limits)?;
    Ok(closest(&PointLadder::new(field, &point, limits), digits)?.0)
}

/// Moves the point into the fundamental domain, and encloses the result to so many digits.
///
/// The [module](crate::hilbert) has an example.
///
/// # Errors
/// As [`closest_cusp`].
pub fn reduce(field: &Field, point: &Point, digits: usize, limits: &Limits) -> Result<Reduction> {
    Reduction::new(point.clone(), AlgebraicPoint::from_rational(field, point)?, digits, limits)
}

/// As [`reduce`], for a point with algebraic coordinates.
///
/// ```
/// use sl2red::{Limits, field::Field, hilbert::reduce_algebraic, syntax::parse_algebraic_point};
///
/// let limits = Limits::default();
/// let field = Field::quadratic(5, &limits)?;
/// let fifth_root = parse_algebraic_point("(a - 1 + sqrt(-10 - 2a))/4", &field, &limits)?;
/// assert_eq!(reduce_algebraic(&fifth_root, 20, &limits)?.stabiliser().order(), 5);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If `digits` is 0, or if a limit is reached.
pub fn reduce_algebraic(
    point: &AlgebraicPoint,
    digits: usize,
    limits: &Limits,
) -> Result<Reduction<AlgebraicPoint>> {
    Reduction::new(point.clone(), point.clone(), digits, limits)
}

/// A point, and a matrix that moves it into the fundamental domain, from [`reduce`] or
/// [`reduce_algebraic`].
#[derive(Clone, Debug)]
pub struct Reduction<P = Point> {
    input: P,
    exact: AlgebraicPoint,
    matrix: [[Number; 2]; 2],
    placement: Placement,
    stabiliser: Stabiliser,
    cusp_distances: Vec<(Cusp, Enclosure)>,
}

impl<P> Reduction<P> {
    fn new(input: P, exact: AlgebraicPoint, digits: usize, limits: &Limits) -> Result<Self> {
        let field = exact.field();
        let (mut placement, matrix) = Placement::new(field, &exact, digits, limits)?;
        let matrix = field.order().number_rows(&matrix);
        let ladder = PointLadder::new(field, &exact, limits);
        let stabiliser = Stabiliser::of(&exact, placement.closest(), &ladder)?;
        placement.precision = placement.precision.max(ladder.precision());
        Ok(Reduction { input, exact, matrix, placement, stabiliser, cusp_distances: Vec::new() })
    }

    /// The point that was given.
    pub fn input(&self) -> &P {
        &self.input
    }

    /// The rows of the γ in SL2(O_K) for which γ·z = (az + b)/(cz + d) is reduced.
    pub fn matrix(&self) -> &[[Number; 2]; 2] {
        &self.matrix
    }

    /// The closest cusp, the reduced point and its place in the domain.
    pub fn placement(&self) -> &Placement {
        &self.placement
    }

    /// The stabiliser of the point that was given. It is exact whatever the position.
    pub fn stabiliser(&self) -> &Stabiliser {
        &self.stabiliser
    }

    /// Adds to the result, and to its certificate, the distance from the point that was given to a
    /// cusp, to so many digits.
    ///
    /// ```
    /// use sl2red::{Limits, field::Field, hilbert::reduce, syntax::parse_cusp};
    ///
    /// let limits = Limits::default();
    /// let field = Field::quadratic(5, &limits)?;
    /// let reduction = reduce(&field, &"[i, i]".parse()?, 20, &limits)?;
    /// let cusp = parse_cusp("(1 : 1)", &field, &limits)?;
    /// let reduction = reduction.with_distance_to(&cusp, 20, &limits)?;
    /// assert!((reduction.cusp_distances()[0].1.to_f64() - 2.0).abs() < 1e-15);
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `digits` is 0, or if a limit is reached.
    pub fn with_distance_to(mut self, cusp: &Cusp, digits: usize, limits: &Limits) -> Result<Self> {
        check_digits(digits, limits)?;
        let ladder = PointLadder::new(self.exact.field(), &self.exact, limits);
        self.cusp_distances.push(distance_to(&ladder, cusp, digits)?);
        self.placement.precision = self.placement.precision.max(ladder.precision());
        Ok(self)
    }

    /// The cusps of [`with_distance_to`](Self::with_distance_to), each with its distance.
    pub fn cusp_distances(&self) -> &[(Cusp, Enclosure)] {
        &self.cusp_distances
    }
}

impl<P> Report for Reduction<P> {
    fn record(&self) -> Record<'_> {
        let record = Record::new()
            .with("input", self.exact.record())
            .with("matrix", rows(&self.matrix))
            .with("point", Value::list(self.placement.point()));
        let distances = self.cusp_distances.iter().map(|(cusp, distance)| {
            Record::new().with("cusp", Value::list(cusp.coordinates())).with("distance", distance)
        });
        (self.placement.record(record))
            .with("stabiliser_order", self.stabiliser.order())
            .with_some("stabiliser_generator", self.stabiliser.generator().map(rows))
            .with_some("cusp_distances", (distances.len() > 0).then(|| Value::list(distances)))
            .with("field", self.exact.field().record())
    }

    fn text(&self) -> Record<'_> {
        let input = (!self.exact.is_rational()).then(|| self.exact.formula());
        let text = self.exact.field().describe(Record::new()).with_some("input", input);
        let distances =
            self.cusp_distances.iter().map(|(cusp, x)| phrase![cusp, " at distance ", x]);
        let order = self.stabiliser.order();
        let stabiliser = match self.stabiliser.generator() {
            Some(matrix) => phrase!["order ", order, " in PSL2, generated by ", rows(matrix)],
            None => phrase!["order ", order, " in PSL2"],
        };
        let text = (self.placement.cusp_text(text))
            .with_some("other cusps", (distances.len() > 0).then(|| Value::list(distances)))
            .with("stabiliser", stabiliser)
            .with("matrix", rows(&self.matrix))
            .with("point", Value::list(self.placement.point()));
        self.placement.position_text(text, "the point")
    }

    fn is_proved(&self) -> bool {
        self.placement.position() != super::Position::NearBoundary
    }

    fn certify(&self) -> Option<Certificate> {
        let strings = |row: &Vec<_>| row.iter().map(ToString::to_string).collect();
        let stabiliser_lattice = Some(self.stabiliser.lattice.iter().map(strings).collect());
        let evidence =
            Evidence { stabiliser_lattice, ..self.placement.evidence(self.exact.field()) };
        self.record().certify(POINT_KIND, &evidence)
    }
}
