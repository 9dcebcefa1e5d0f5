//! A point or a Hermitian form in the fundamental domain, as a result.

use std::borrow::Cow;
use std::fmt;

use rug::{Integer, Rational};

use super::orbit::Candidates;
use super::{Hermitian, Orbit, Point};
use crate::arith::interval::Enclosure;
use crate::certificate::Certificate;
use crate::certificate::orbit::POINT_KIND;
use crate::certificate::point::{Evidence, KIND};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::report::{self, Operator, Record, Report, Value, phrase};
use crate::ring::{Element, Matrix, Ring};

/// Moves a point into the fundamental domain of SL2 over its ring.
///
/// The result depends only on the orbit: of several points on the boundary it is the one of least
/// Re τ, and then of least Im τ.
///
/// ```
/// use sl2red::hyperbolic::{self, Point};
/// use sl2red::{Limits, Ring};
///
/// let at = |x: (i32, i32), u_squared: (i32, i32)| {
///     Point::new(Ring::INTEGERS, [x.into(), 0.into()], u_squared.into())
/// };
/// let result = hyperbolic::reduce(&at((1, 2), (1, 4))?, &Limits::default())?;
/// assert_eq!(*result.point(), at((0, 1), (1, 1))?);
/// assert_eq!(result.stabiliser_order(), 2);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If it needs more than [`Limits::effort`] lattice vectors.
pub fn reduce(point: &Point, limits: &Limits) -> Result<Reduction> {
    Reduction::new(point, None, 15, limits)
}

/// As [`reduce`], for the positive definite form a·|x|² + b·xȳ + b̄·x̄y + c·|y|², where b is given
/// by its coordinates in 1 and w.
///
/// ```
/// use sl2red::hyperbolic::reduce_hermitian;
/// use sl2red::{Limits, Ring};
///
/// // |x + (2 + i)·y|² + 3|y|²
/// let form = (1.into(), [2.into(), (-1).into()], 8.into());
/// let result = reduce_hermitian(Ring::order(-4)?, form, &Limits::default())?;
/// assert_eq!(result.hermitian(), Some((1.into(), [0.into(), 0.into()], 3.into())));
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is not positive definite or has a part in w over Z, and as [`reduce`].
pub fn reduce_hermitian(
    ring: Ring,
    (a, [x, y], c): (Rational, [Rational; 2], Rational),
    limits: &Limits,
) -> Result<Reduction> {
    let conjugate = y.clone() * ring.trace() + &x;
    let determinant = c * &a - x * &conjugate - y.clone().square() * ring.generator_norm();
    if !a.is_positive() || !determinant.is_positive() {
        return Err(Error::input("the Hermitian form is not positive definite"));
    }
    let point = Point::new(ring, [-conjugate / &a, y / &a], determinant / &a / &a)?;
    Reduction::new(&point, Some(a), 15, limits)
}

/// A point in the fundamental domain, with the way to it, from [`reduce`] or [`reduce_hermitian`].
#[derive(Clone, Debug)]
pub struct Reduction {
    input: Point,
    point: Point,
    matrix: Matrix,
    substitution: Matrix,
    on_boundary: bool,
    stabiliser_order: usize,
    enclosures: [Enclosure; 3],
    /// For a Hermitian form: its first entry, and the reduced form times `input.rational.a` over it.
    hermitian: Option<(Rational, Point)>,
    highest: Vec<Matrix>,
    digits: u32,
    orbit: Option<Orbit>,
}

impl Reduction {
    /// `leading` is the first entry of the Hermitian form, if the point was given as one.
    pub(crate) fn new(
        input: &Point,
        leading: Option<Rational>,
        digits: usize,
        limits: &Limits,
    ) -> Result<Reduction> {
        let digits = u32::try_from(digits).ok().filter(|_| digits <= limits.digits.max(15));
        let digits = digits.ok_or_else(|| {
            Error::limit(format!(
                "more than {} digits are asked for (Limits::digits)",
                limits.digits
            ))
        })?;
        let input = input.normalised();
        let placed = input.place(limits.effort)?;
        let point = placed.point.normalised();
        Ok(Reduction {
            matrix: placed.matrix.adjugate(),
            substitution: placed.matrix,
            on_boundary: !placed.point.walls_near(&Rational::new(), limits.effort)?.is_empty(),
            stabiliser_order: placed.stabiliser,
            enclosures: point.enclosures(digits),
            highest: placed.point.highest(limits.effort)?,
            hermitian: leading.map(|leading| (leading, placed.point)),
            input,
            point,
            digits,
            orbit: None,
        })
    }

    /// Adds the list of the points of the orbit with cosh d(·, j) ≤ `bound`.
    ///
    /// ```
    /// use sl2red::{Limits, hyperbolic};
    ///
    /// // 2i and i/2 have cosh d = 5/4, and ±1 + 2i and (±1 + 2i)/5 have 3/2.
    /// let limits = Limits::default();
    /// let result = hyperbolic::reduce(&"7 + 2i".parse()?, &limits)?.within(&(3, 2).into(), &limits)?;
    /// assert_eq!(result.orbit().unwrap().points().len(), 6);
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the bound is below 1, or the list is too long for [`Limits::effort`].
    pub fn within(self, bound: &Rational, limits: &Limits) -> Result<Reduction> {
        let candidates = Candidates::new(self.point.clone(), Rational::new(), bound, limits)?;
        let stabiliser = candidates.possible_stabiliser();
        let orbit = candidates.into_orbit(Some(&stabiliser), &self.substitution, self.digits);
        Ok(Reduction { orbit: Some(orbit), ..self })
    }

    /// The points, if they were asked for with [`Reduction::within`].
    pub fn orbit(&self) -> Option<&Orbit> {
        self.orbit.as_ref()
    }

    /// The point that was given.
    pub fn input(&self) -> &Point {
        &self.input
    }

    /// The point in the domain.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// The γ with point = γ·input, acting by ω ↦ (aω + b)(cω + d)⁻¹.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The inverse of [`Reduction::matrix`], which acts on forms: form = input·substitution.
    pub fn substitution(&self) -> &Matrix {
        &self.substitution
    }

    /// Whether the point is on the boundary of the domain.
    pub fn is_on_boundary(&self) -> bool {
        self.on_boundary
    }

    /// The number of matrices, up to sign, that fix the point.
    pub fn stabiliser_order(&self) -> usize {
        self.stabiliser_order
    }

    /// The (a, b, c) of the reduced form, for a result of [`reduce_hermitian`].
    pub fn hermitian(&self) -> Option<(Rational, [Rational; 2], Rational)> {
        let (Hermitian { a, t, c }, denominator) = self.form_part(|point| &point.rational)?;
        let (b, over) = (-self.input.ring.conjugate(&t), |x| Rational::from((x, &denominator)));
        Some((over(a), [over(b.a), over(b.b)], over(c)))
    }

    /// One of the two parts of the reduced Hermitian form, over a denominator.
    fn form_part(&self, part: fn(&Point) -> &Hermitian) -> Option<(Hermitian, Integer)> {
        let (leading, form) = self.hermitian.as_ref()?;
        Some((part(form).times(leading.numer()), (leading.denom() * &self.input.rational.a).into()))
    }

    /// That part as the matrix \[\[a, b\], \[b̄, c\]\].
    fn form_rows(&self, part: fn(&Point) -> &Hermitian) -> Option<Value<'static>> {
        let (ring, (Hermitian { a, t, c }, denominator)) = (self.input.ring, self.form_part(part)?);
        let entries = [[a.into(), -ring.conjugate(&t)], [-t, c.into()]];
        Some(Value::Rows(Box::new(entries.map(|row| row.map(|x| number(ring, x, &denominator))))))
    }
}

fn number(ring: Ring, x: Element, denominator: &Integer) -> Value<'static> {
    Value::Number(ring, Cow::Owned(x), Cow::Owned(denominator.clone()))
}

/// The rational and the radical part of τ, and of u², for a normalised point.
fn parts(point: &Point) -> [(Value<'static>, Rational); 2] {
    let (a, determinant) = (&point.rational.a, point.determinant());
    [(&point.rational, determinant.p), (&point.radical, determinant.q)]
        .map(|(part, d)| (number(point.ring, part.t.clone(), a), (d, a.square_ref()).into()))
}

fn exact_record(point: &Point, radical: bool) -> Record<'static> {
    let [(t, u_squared), (t_radical, u_squared_radical)] = parts(point);
    Record::new()
        .with("t", t)
        .with("u_squared", u_squared)
        .with_some("t_radical", radical.then_some(t_radical))
        .with_some("u_squared_radical", radical.then_some(u_squared_radical))
}

/// The point as a formula, which can be read back if its coordinates are rational.
fn exact_text(point: &Point) -> Value<'static> {
    let [(t, u_squared), (t_radical, u_squared_radical)] = parts(point);
    let j = Value::symbol("j");
    let height = if u_squared_radical.is_zero() {
        height_text(u_squared, point.ring)
    } else {
        let square = with_radical(u_squared.into(), point, u_squared_radical.into());
        Operator::Product.of([Operator::SquareRoot.of([square]), j])
    };
    Operator::Sum.of([with_radical(t, point, t_radical), height])
}

/// rational + √d·radical, for the point's radicand d.
fn with_radical<'a>(rational: Value<'a>, point: &Point, radical: Value<'a>) -> Value<'a> {
    let root = Operator::SquareRoot.of([Integer::from(point.radicand).into()]);
    Operator::Sum.of([rational, Operator::Product.of([root, radical])])
}

/// u·j, or u·i over Z, with an integer under the root: √(p/r²) = √p/r, and √(p/q) = √(pq)/q.
fn height_text(u_squared: Rational, ring: Ring) -> Value<'static> {
    let (p, q) = u_squared.into_numer_denom();
    let (p, q) = if q.is_perfect_square() { (p, q.sqrt()) } else { (p * &q, q) };
    let (outside, inside) =
        if p.is_perfect_square() { (p.sqrt(), None) } else { (1.into(), Some(p)) };
    let factor = Rational::from((outside, q)).into();
    let root = |p: Integer| Operator::SquareRoot.of([p.into()]);
    Operator::Product.of(match (ring.is_integers(), inside) {
        (true, None) => vec![factor, Value::symbol("i")],
        (true, Some(p)) => vec![factor, root(-p)],
        (false, None) => vec![factor, Value::symbol("j")],
        (false, Some(p)) => vec![factor, root(p), Value::symbol("j")],
    })
}

/// `t + u*j`, or `x + y*i` over Z.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        exact_text(&self.normalised()).fmt(f)
    }
}

impl Report for Reduction {
    fn record(&self) -> Record<'_> {
        let (ring, radical, [re, im, u]) =
            (self.input.ring, !self.input.is_rational(), &self.enclosures);
        let record = Record::new()
            .with("ring", ring)
            .with_some("radicand", radical.then(|| Integer::from(self.input.radicand)))
            .with("input", exact_record(&self.input, radical))
            .with("point", exact_record(&self.point, radical))
            .with("z", Record::new().with("re", re).with("im", im).with("u", u))
            .with("matrix", Value::matrix(ring, &self.matrix))
            .with("substitution", Value::matrix(ring, &self.substitution))
            .with("position", if self.on_boundary { "boundary" } else { "interior" })
            .with("stabiliser_order", self.stabiliser_order)
            .with_some("input_leading", self.hermitian.as_ref().map(|(leading, _)| leading))
            .with_some("form", self.form_rows(|point| &point.rational))
            .with_some("form_radical", self.form_rows(|point| &point.radical).filter(|_| radical));
        let Some(orbit) = &self.orbit else { return record };
        orbit.extend_record(record, |listed| {
            Record::new()
                .with("matrix", Value::Matrix(ring, Cow::Owned(listed.substitution().adjugate())))
                .with_some("point", listed.exact().map(|point| exact_record(point, radical)))
        })
    }

    fn text(&self) -> Record<'_> {
        let (ring, [re, im, u]) = (self.input.ring, &self.enclosures);
        let form = self.form_rows(|point| &point.rational).map(|rational| {
            match self.form_rows(|point| &point.radical).filter(|_| !self.input.is_rational()) {
                None => rational,
                Some(radical) => with_radical(rational, &self.input, radical),
            }
        });
        let substitution = form.is_some().then(|| Value::matrix(ring, &self.substitution));
        let place = if self.on_boundary { "on the boundary" } else { "in the interior" };
        let record = Record::new()
            .with_some("ring", (!ring.is_integers()).then_some(ring))
            .with_some("form", form)
            .with_some("substitution", substitution)
            .with("point", exact_text(&self.point))
            .with("re", re);
        let record = if ring.is_integers() {
            record.with("im", u)
        } else {
            record.with("im", im).with("u", u)
        };
        let text = record
            .with("matrix", Value::matrix(ring, &self.matrix))
            .with("stabiliser", format!("order {} in PSL2", self.stabiliser_order))
            .with("proved", format!("point = matrix*input is {place} of the fundamental domain"));
        let Some(orbit) = &self.orbit else { return text };
        orbit.extend_text(text, |listed| {
            let point = listed.exact().expect("the orbit of an exact point is exact");
            let note = match (*point == self.input, *point == self.point) {
                (_, true) => "  (the reduced point)",
                (true, _) => "  (the input)",
                _ => "",
            };
            phrase![
                exact_text(point),
                "  ",
                Value::Matrix(ring, Cow::Owned(listed.substitution().adjugate())),
                note
            ]
        })
    }

    fn certify(&self) -> Option<Certificate> {
        let highest = self.highest.iter().map(|m| report::rows(self.input.ring, m)).collect();
        let (kind, completions) = (
            self.orbit.as_ref().map_or(KIND, |_| POINT_KIND),
            self.orbit().map(Orbit::completions),
        );
        self.record().certify(kind, &Evidence { highest, completions })
    }
}
