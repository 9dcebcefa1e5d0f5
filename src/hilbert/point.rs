//! Points with rational coordinates.

use std::fmt;

use rug::Rational;

use crate::error::{Error, Result};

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
}

/// `[x + y*i, …]`, which can be read back.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<String> = self.0.iter().map(|(x, y)| format!("{x} + {y}*i")).collect();
        f.pad(&format!("[{}]", coordinates.join(", ")))
    }
}
