//! A change applied to models and to points, inverted and composed.

use rug::Integer;

use super::Model;
use super::change::{Change, ChangeOfY};
use crate::arith::integer::{Checked, unbounded};
use crate::base::domain::Domain;
use crate::base::{Base, Coordinates, Fractions};
use crate::error::{Error, Result};
use crate::field::Number;
use crate::ring::arithmetic::compute;

/// A point (x : z) of P¹, or (x : y : z) on a curve of genus g, where y has the weight g + 1.
///
/// ```
/// use sl2red::model::{Model, Options, Point, minimise};
/// use sl2red::{Limits, field::Number};
///
/// let curve: Model = "y^2 = 9x^5 + 9".parse()?;
/// let best = minimise(&curve, &Options::default(), &Limits::default())?;
/// let point = |x: i32, y: i32| Point::affine(Number::new([x]), Number::new([y]));
/// assert_eq!(best.change().apply_to_point(&point(0, 3))?, point(0, 1));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    /// In an image it is 1 if z is 0.
    pub x: Number,
    /// Absent on P¹.
    pub y: Option<Number>,
    /// In an image it is 1, or 0 at infinity.
    pub z: Number,
}

impl Point {
    /// The point (x : y : 1).
    pub fn affine(x: Number, y: Number) -> Point {
        Point { x, y: Some(y), z: Number::new([1]) }
    }
}

/// What a change has beyond its matrix.
pub(crate) enum Scaling {
    Form(Fractions),
    Curve(ChangeOfY),
}

impl Change {
    /// The change by an invertible matrix over the field, with a scale or a change of y that is not zero.
    /// The matrix is made integral, and as nearly primitive as the class number allows.
    pub(crate) fn from_parts(
        (base, degree): (&Base, usize),
        matrix: &Fractions,
        scaling: Scaling,
    ) -> Change {
        let common = compute!(exactly base, common_divisor(&matrix.numerators));
        let common = Fractions::new(common, matrix.denominator.clone());
        let matrix = base.over(matrix, &common).numerators;
        let (scale, of_y) = match scaling {
            Scaling::Form(scale) => (base.times(&scale, &base.power(&common, degree)), None),
            Scaling::Curve(ChangeOfY { twist, scale, shift, h }) => {
                let [scale, shift] =
                    [scale, shift].map(|x| base.over(&x, &base.power(&common, degree / 2)));
                let of_form = twist.clone().unwrap_or_else(|| base.integer(1));
                (
                    base.over(&of_form, &base.power(&scale, 2)),
                    Some(ChangeOfY { twist, scale, shift, h }),
                )
            }
        };
        Change { base: base.clone(), degree, matrix, scale, of_y }
    }

    /// The new model, for an old one. It need not be the model that the change was found for.
    ///
    /// # Errors
    /// If the model has another base, degree or kind, or if `y_offset` does not bring its h down to the degree g + 1.
    pub fn apply(&self, model: &Model) -> Result<Model> {
        self.require_for(&model.base, model.degree(), model.equation.is_some())?;
        let base = &self.base;
        let form = base.times(&base.moved(&model.form, &self.matrix), &self.scale);
        let Some((of_y, h)) = self.of_y.as_ref().zip(model.h()) else {
            return Ok(Model { base: base.clone(), form, equation: None });
        };
        let h = self.new_h(of_y, h)?;
        let four_f = base.reversed(&form, self.degree + 1).plus(-1, &base.times(&h, &h));
        let f = base.over(&four_f, &base.integer(4)).trimmed(base.rank());
        Ok(Model { base: base.clone(), form, equation: Some([f, h]) })
    }

    /// The image on the new model of a point of the old one, or of its twist if there is one. Without y,
    /// the image on P¹, which takes the roots of the old form to those of the new.
    ///
    /// # Errors
    /// If x and z are both 0, a coordinate is not in the field, or there is a y but no curve; and at
    /// infinity if an h has a degree above g + 1.
    pub fn apply_to_point(&self, point: &Point) -> Result<Point> {
        let base = &self.base;
        let read = |x: &Number| base.express(std::slice::from_ref(x));
        let old = [read(&point.x)?, read(&point.z)?];
        let back = base.coefficients(&Fractions::integral(base.adjugate(&self.matrix)));
        let row =
            |k: usize| base.times(&back[k], &old[0]).plus(1, &base.times(&back[k + 1], &old[1]));
        let new = [row(0), row(2)];
        let last = new
            .iter()
            .rfind(|x| !x.is_zero())
            .ok_or_else(|| Error::input("(0 : 0) is no point"))?;
        // The matrix takes the new point to this multiple of the old.
        let multiple = base.over(&base.determinant(&self.matrix), last);
        let new = new.each_ref().map(|x| base.over(x, last));
        let y = point.y.as_ref().map(|y| {
            let of_y = self.of_y.as_ref().ok_or_else(|| Error::input("a point of P^1 has no y"))?;
            let y = read(y)?.plus(-1, &self.evaluate(&self.offset(of_y), &old)?);
            let y = base.times(&y, &base.power(&multiple, self.degree / 2));
            Ok(base.over(&y.plus(-1, &self.evaluate(&of_y.shift, &new)?), &of_y.scale))
        });
        let number = |x: &Fractions| base.number(&x.numerators, &x.denominator);
        Ok(Point { x: number(&new[0]), y: y.transpose()?.as_ref().map(number), z: number(&new[1]) })
    }

    /// The change from the new model back to the old. If there is a twist, it has the same one.
    pub fn inverse(&self) -> Change {
        // M·adj(M) is the scalar det M.
        let (base, back) = (&self.base, Fractions::integral(self.base.adjugate(&self.matrix)));
        let determinant = |exponent| base.power(&base.determinant(&self.matrix), exponent);
        let Some(of_y) = &self.of_y else {
            let scale =
                base.over(&base.integer(1), &base.times(&self.scale, &determinant(self.degree)));
            return Change::from_parts((base, self.degree), &back, Scaling::Form(scale));
        };
        let new = self.new_h(of_y, &of_y.h).expect("the offset is that of this h");
        let twist = of_y.twist.clone().unwrap_or_else(|| base.integer(1));
        let scale = base.over(&base.times(&twist, &determinant(self.degree / 2)), &of_y.scale);
        self.of_curves(&back, (of_y.twist.clone(), scale), [&new, &of_y.h])
    }

    /// This change, followed by another. Their twists multiply.
    ///
    /// # Errors
    /// If the second cannot be [applied](Change::apply) to what the first gives.
    pub fn then(&self, next: &Change) -> Result<Change> {
        next.require_for(&self.base, self.degree, self.of_y.is_some())?;
        let (base, shape) = (&self.base, (&self.base, self.degree));
        let matrix = Fractions::integral(base.matrix_product(&self.matrix, &next.matrix));
        let Some((first, second)) = self.of_y.as_ref().zip(next.of_y.as_ref()) else {
            return Ok(Change::from_parts(
                shape,
                &matrix,
                Scaling::Form(base.times(&self.scale, &next.scale)),
            ));
        };
        // The product depends on all of h if either change does.
        let back = Some(self.inverse()).filter(|_| first.twist.is_none());
        let pulled = back.iter().find_map(|back| Some(back.new_h(back.of_y.as_ref()?, &second.h)));
        let old = pulled.unwrap_or_else(|| Ok(first.h.clone()))?;
        let new = next.new_h(second, &self.new_h(first, &old)?)?;
        let twist = [first, second]
            .into_iter()
            .filter_map(|x| x.twist.clone())
            .reduce(|s, t| base.times(&s, &t));
        let scale = base.times(&first.scale, &second.scale);
        Ok(self.of_curves(&matrix, (twist, scale), [&old, &new]))
    }

    /// A change of such curves by an integral matrix, with a twist and a scale of y, from one h to another.
    fn of_curves(
        &self,
        matrix: &Fractions,
        scale: (Option<Fractions>, Fractions),
        h: [&Fractions; 2],
    ) -> Change {
        let (base, degree) = (&self.base, self.degree);
        let of_y =
            ChangeOfY::new(base.integers(), (&base.matrix(&matrix.numerators), degree), scale, h);
        Change::from_parts((base, degree), matrix, Scaling::Curve(unbounded(of_y)))
    }

    pub(crate) fn require_for(&self, base: &Base, degree: usize, is_curve: bool) -> Result<()> {
        match (&self.base, self.degree, self.of_y.is_some()) == (base, degree, is_curve) {
            true => Ok(()),
            false => Err(Error::input("the change is for another ring, degree or kind of model")),
        }
    }

    /// ((h + 2·offset)·M + 2·shift)/y_scale.
    fn new_h(&self, of_y: &ChangeOfY, h: &Fractions) -> Result<Fractions> {
        let (base, length) = (&self.base, self.degree / 2 + 1);
        let lowered = h.plus(2, &self.offset(of_y)).trimmed(base.rank());
        if lowered.numerators.len() > length * base.rank() {
            return Err(Error::input(
                "the change is for an h with other terms above the degree g + 1",
            ));
        }
        let moved =
            base.reversed(&base.moved(&base.reversed(&lowered, length), &self.matrix), length);
        Ok(base.over(&moved.plus(2, &of_y.shift), &of_y.scale).trimmed(base.rank()))
    }

    /// z^(g+1)·p(x/z).
    fn evaluate(&self, p: &Fractions, [x, z]: &[Fractions; 2]) -> Result<Fractions> {
        let (base, weight) = (&self.base, self.degree / 2);
        base.coefficients(p).iter().enumerate().try_fold(base.integer(0), |sum, (k, c)| {
            let term = base.times(c, &base.power(x, k));
            Ok(sum.plus(
                1,
                &match weight.checked_sub(k) {
                    Some(rest) => base.times(&term, &base.power(z, rest)),
                    None if z.is_zero() => {
                        return Err(Error::input(
                            "with an h of degree above g + 1, y has a pole at infinity",
                        ));
                    }
                    None => base.over(&term, &base.power(z, k - weight)),
                },
            ))
        })
    }
}

fn common_divisor<R: Domain>(ring: R, list: &[Integer]) -> Checked<Coordinates> {
    let common = ring.common_divisor(&ring.zero(), &ring.import(list)?)?;
    Ok(ring.export([&if ring.is_unit(&common) { ring.integer(1) } else { common }]))
}
