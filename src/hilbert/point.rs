//! Points with rational coordinates, and their reduction.

use std::fmt;

use rug::Rational;

use super::cusp::{ClosestCusp, closest};
use super::enclosure::{Enclosable, PointLadder};
use super::placement::{Placement, check_digits};
use crate::arith::interval::{Interval, Mpfr};
use crate::certificate::Certificate;
use crate::certificate::hilbert::POINT_KIND;
use crate::error::{Error, Result};
use crate::field::{Field, Number, rows};
use crate::limits::Limits;
use crate::report::{Record, Report, Value};

/// A point of Hⁿ, with a coordinate x + y·i for each embedding of a field.
///
/// ```
/// use sl2red::hilbert::Point;
///
/// let point = Point::new([((1, 2), 3), ((-1, 4), 1)])?;
/// assert_eq!(point, "[0.5 + 3*i, -0.25 + i]".parse()?);
/// assert!(Point::new([(0, 1), (0, -1)]).is_err());
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point(Vec<(Rational, Rational)>);

impl Point {
    /// The point with these pairs (x, y).
    ///
    /// # Errors
    /// If some y is not positive.
    pub fn new<X, Y>(coordinates: impl IntoIterator<Item = (X, Y)>) -> Result<Point>
    where
        X: Into<Rational>,
        Y: Into<Rational>,
    {
        let point = Point(coordinates.into_iter().map(|(x, y)| (x.into(), y.into())).collect());
        match point.0.iter().position(|(_, y)| !y.is_positive()) {
            Some(k) => Err(Error::input(format!("imaginary part {} is not positive", k + 1))),
            None => Ok(point),
        }
    }

    /// The pairs (x, y).
    pub fn coordinates(&self) -> &[(Rational, Rational)] {
        &self.0
    }

    fn check_degree(&self, field: &Field) -> Result<()> {
        let (found, degree) = (self.0.len(), field.degree());
        if found == degree {
            return Ok(());
        }
        Err(Error::input(format!(
            "a point over a field of degree {degree} has a coordinate for each root, not {found}"
        )))
    }
}

/// `[x + y*i, …]`, which can be read back.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<String> = self.0.iter().map(|(x, y)| format!("{x} + {y}*i")).collect();
        f.pad(&format!("[{}]", coordinates.join(", ")))
    }
}

impl Enclosable for Point {
    fn enclose(&self, bits: u32) -> Option<Vec<[Mpfr; 2]>> {
        Some(self.0.iter().map(|(x, y)| [x, y].map(|t| Mpfr::from_rational(t, bits))).collect())
    }

    fn rational(&self) -> Option<&[(Rational, Rational)]> {
        Some(&self.0)
    }

    fn length(&self) -> u32 {
        let parts = self.0.iter().flat_map(|(x, y)| [x.numer(), x.denom(), y.numer(), y.denom()]);
        parts.map(|part| part.significant_bits()).max().unwrap_or(0)
    }
}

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
    point.check_degree(field)?;
    check_digits(digits, limits)?;
    Ok(closest(&PointLadder::new(field, point, limits), digits)?.0)
}

/// Moves the point into the fundamental domain, and encloses the result to so many digits.
///
/// The [module](crate::hilbert) has an example.
///
/// # Errors
/// As [`closest_cusp`].
pub fn reduce(field: &Field, point: &Point, digits: usize, limits: &Limits) -> Result<Reduction> {
    point.check_degree(field)?;
    let (placement, matrix) = Placement::new(field, point, digits, limits)?;
    let matrix = field.order().number_rows(&matrix);
    Ok(Reduction { field: field.clone(), input: point.clone(), matrix, placement })
}

/// A point, and a matrix that moves it into the fundamental domain, from [`reduce`].
#[derive(Clone, Debug)]
pub struct Reduction {
    field: Field,
    input: Point,
    matrix: [[Number; 2]; 2],
    placement: Placement,
}

impl Reduction {
    /// The point that was given.
    pub fn input(&self) -> &Point {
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

    /// The proof, which includes that of the field's invariants.
    pub fn certificate(&self) -> Certificate {
        Certificate::new(POINT_KIND, self.to_json(), &self.placement.evidence(&self.field))
    }

    /// The result as the JSON object that the command line prints.
    pub fn to_json(&self) -> String {
        self.record().to_json()
    }
}

impl Report for Reduction {
    fn record(&self) -> Record<'_> {
        let input = self.input.0.iter().map(|(x, y)| Record::new().with("re", x).with("im", y));
        let record = Record::new()
            .with("input", Value::list(input))
            .with("matrix", rows(&self.matrix))
            .with("point", self.placement.point_value());
        self.placement.record(record).with("field", self.field.record())
    }

    fn text(&self) -> Record<'_> {
        let text = (self.placement.cusp_text(self.field.describe(Record::new())))
            .with("matrix", rows(&self.matrix))
            .with("point", self.placement.point_value());
        self.placement.position_text(text, "the point")
    }

    fn certify(&self) -> Option<Certificate> {
        Some(self.certificate())
    }
}
