//! A form or the equation of a curve, with coefficients in the field of a base.

use std::borrow::Cow;
use std::fmt;

use rug::Integer;

use crate::arith::integer::Checked;
use crate::arith::module::bits;
use crate::base::domain::Domain;
use crate::base::{Base, Coordinates, Fractions, coordinates};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::form::Form;
use crate::limits::Limits;
use crate::report::Value;
use crate::ring::Ring;
use crate::ring::arithmetic::Coefficients;
use crate::ring::arithmetic::compute;
use crate::ring::polynomial::product;

/// A binary form, or a curve y² + h(x)·y = f(x), over the field of fractions of a [`Base`].
///
/// ```
/// use sl2red::field::Number;
/// use sl2red::model::{Base, Model};
///
/// // y² = x⁵ + 1/4
/// let f = [(1, 4), (0, 1), (0, 1), (0, 1), (0, 1), (1, 1)].map(|x| Number::new([x]));
/// let curve = Model::curve(Base::default(), &f, &[])?;
/// assert_eq!(curve.genus(), Some(2));
/// assert!(!curve.is_integral());
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Model {
    pub(super) base: Base,
    /// That of xⁿ first; for a curve, 4f + h² in the degree 2g + 2.
    pub(super) form: Fractions,
    /// f and h, the constant terms first.
    pub(super) equation: Option<[Fractions; 2]>,
}

impl Model {
    /// The form with these coefficients, that of xⁿ first.
    ///
    /// # Errors
    /// If the form is zero, or a coefficient is not in the field.
    pub fn form(base: Base, coefficients: &[Number]) -> Result<Model> {
        let form = base.express(coefficients)?;
        if form.numerators.iter().all(Integer::is_zero) {
            return Err(Error::input("the form is zero"));
        }
        Ok(Model { base, form, equation: None })
    }

    /// The curve with these f and h, the constant terms first. A singular one is refused later, by
    /// the operation that is given it.
    ///
    /// # Errors
    /// If 4f + h² has a degree below 3, or a coefficient is not in the field.
    pub fn curve(base: Base, f: &[Number], h: &[Number]) -> Result<Model> {
        let equation = [base.express(f)?, base.express(h)?];
        Model::with_equation(base, equation)
    }

    /// As [`Model::curve`], over Z.
    pub(crate) fn integral_curve(f: Vec<Integer>, h: Vec<Integer>) -> Result<Model> {
        Model::with_equation(Base::default(), [f, h].map(Fractions::integral))
    }

    fn with_equation(base: Base, equation: [Fractions; 2]) -> Result<Model> {
        let equation = equation.map(|list| list.trimmed(base.rank()));
        let form = compute!(base, completed_square(&equation))?;
        Ok(Model { base, form, equation: Some(equation) })
    }

    /// The ring whose integers are meant.
    pub fn base(&self) -> &Base {
        &self.base
    }

    /// The degree of the form, which for a curve is 2g + 2.
    pub fn degree(&self) -> usize {
        self.form.numerators.len() / self.base.rank() - 1
    }

    /// The genus, if it is a curve.
    pub fn genus(&self) -> Option<usize> {
        self.equation.as_ref().map(|_| self.degree() / 2 - 1)
    }

    /// The coefficients of the form, that of xⁿ first. For a curve the form is 4f + h².
    pub fn coefficients(&self) -> Vec<Number> {
        self.base.numbers(&self.form)
    }

    /// f and h, the constant terms first, if it is a curve.
    pub fn equation(&self) -> Option<[Vec<Number>; 2]> {
        Some(self.equation.as_ref()?.each_ref().map(|list| self.base.numbers(list)))
    }

    pub(super) fn h(&self) -> Option<&Fractions> {
        self.equation.as_ref().map(|[_, h]| h)
    }

    /// The λ for which another model's form is λ times this one's times a matrix over the field.
    pub(crate) fn multiplier(&self, matrix: &Fractions, other: &Model) -> Option<Fractions> {
        let (base, denominator) = (&self.base, self.base.integer(&matrix.denominator));
        let moved = base.moved(&self.form, &matrix.numerators);
        let moved = base.over(&moved, &base.power(&denominator, self.degree()));
        let mut pairs = base.coefficients(&moved).into_iter().zip(base.coefficients(&other.form));
        let scale = pairs.find(|(x, _)| !x.is_zero()).map(|(x, y)| base.over(&y, &x))?;
        (base.times(&moved, &scale) == other.form).then_some(scale)
    }

    /// Whether all its coefficients are in the ring.
    pub fn is_integral(&self) -> bool {
        self.equation.iter().flatten().chain([&self.form]).all(|list| list.denominator == 1)
    }

    /// The form, unless the base is a totally real field.
    pub fn to_form(&self) -> Option<Form> {
        self.base.form(self.form.clone())
    }

    /// The curve, if it is a smooth one with coefficients in Z.
    pub fn to_curve(&self) -> Option<Curve> {
        let [f, h] =
            self.equation.clone().filter(|_| self.base.is_integers() && self.is_integral())?;
        Curve::new(f.numerators, h.numerators).ok()
    }

    /// The curve whose 4f + h² is an integral form, for an h whose square is that modulo 4. Both are
    /// given with the highest power first.
    pub(super) fn equation_of<R: Domain>(
        ring: R,
        form: &[R::Elem],
        h: &[R::Elem],
    ) -> Checked<[Fractions; 2]> {
        let (mut f, four) = (product(ring, h, h)?, ring.integer(-4));
        for (x, y) in f.iter_mut().zip(form) {
            ring.subtract(x, y)?;
            ring.divide_exactly(x, &four)?;
        }
        let ascending = |list: &[R::Elem]| ring.export(ring.trimmed(list).iter().rev());
        Ok([ascending(&f), ascending(h)].map(Fractions::integral))
    }

    /// The bits of the longest coordinate or denominator of the form.
    pub(crate) fn bits(&self) -> u32 {
        bits(&self.form.numerators).max(self.form.denominator.significant_bits())
    }

    /// Refuses a model whose degree, or whose discriminant, is beyond the limits.
    pub(super) fn require_within(&self, limits: &Limits) -> Result<()> {
        let n = self.degree() as u64;
        limits.admit_degree(self.degree())?;
        // The discriminant takes n² products of numbers that are n times as long as a coefficient.
        let words = n * (u64::from(self.bits()) + 8) / 64;
        let work = (n * self.base.rank() as u64).pow(2).saturating_mul(words * words.isqrt());
        if work / 4096 > limits.effort.max(Limits::default().effort) {
            return Err(Error::limit(
                "the discriminant of a form of this degree and length is beyond the limit (Limits::effort)",
            ));
        }
        Ok(())
    }

    /// Refuses a model that GL2 of the ring does not take to integral ones with a reduced h.
    pub(super) fn require_integral(&self) -> Result<()> {
        if !self.is_integral() {
            return Err(Error::input(
                "the coefficients must be integral; the option `minimise` takes fractions",
            ));
        }
        // Over an order that is not maximal, a square may be 0 modulo 4 although its root is odd.
        let low = (self.degree() / 2 + 1) * self.base.rank();
        if self.equation.iter().any(|[_, h]| h.numerators.iter().skip(low).any(Integer::is_odd)) {
            return Err(Error::input(
                "h has an odd coefficient above the degree g + 1, which no change over this order removes",
            ));
        }
        Ok(())
    }

    pub(crate) fn require_like(&self, other: &Model) -> Result<()> {
        match self.base == other.base && self.equation.is_some() == other.equation.is_some() {
            true => Ok(()),
            false => Err(Error::input(
                "the two must be over one ring, and both be curves or both be forms",
            )),
        }
    }

    /// f and h, if it is a curve.
    pub(crate) fn owned_equation(&self) -> Option<[Value<'static>; 2]> {
        Some(self.equation.clone()?.map(|x| self.base.polynomial_value("x", Cow::Owned(x))))
    }

    pub(crate) fn owned_value(&self) -> Value<'static> {
        self.owned_equation().map_or_else(|| self.form_value(), |[f, h]| Value::equation(f, h))
    }

    /// The form, or the equation of the curve.
    pub(crate) fn value(&self) -> Value<'_> {
        match &self.equation {
            Some(lists) => {
                let [f, h] =
                    lists.each_ref().map(|x| self.base.polynomial_value("x", Cow::Borrowed(x)));
                Value::equation(f, h)
            }
            None => self.base.form_value(&self.form),
        }
    }
}

/// The form or the equation, and after a colon the base if that is not Z. `FromStr` reads it back.
///
/// ```
/// for text in ["x^3 + 2*y^3", "x^3 + w*y^3 : Z[sqrt(-3)]", "y^2 = x^6 + x + 5 : a^2 - 2"] {
///     assert_eq!(text.parse::<sl2red::model::Model>()?.to_string(), text);
/// }
/// # Ok::<(), sl2red::Error>(())
/// ```
impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let item = self.value();
        match (self.base.polynomial(), self.base.ring().and_then(Ring::discriminant)) {
            (Some(polynomial), _) => {
                let polynomial = Value::polynomial(polynomial).to_string();
                write!(f, "{item} : {}", polynomial.replace('x', "a"))
            }
            (_, Some(d)) if d % 4 == 0 => write!(f, "{item} : Z[sqrt({})]", d / 4),
            (_, Some(d)) => write!(f, "{item} : Z[(1+sqrt({d}))/2]"),
            (None, None) => write!(f, "{item}"),
        }
    }
}

/// 4f + h², as a form of even degree.
fn completed_square<R: Domain>(ring: R, [f, h]: &[Fractions; 2]) -> Checked<Result<Fractions>> {
    let (of_f, of_h) = (ring.embed(&f.denominator)?, ring.embed(&h.denominator)?);
    let (f, h) = (ring.import(&f.numerators)?, ring.import(&h.numerators)?);
    let mut sum = product(ring, &h, &h)?;
    ring.scale_all(&mut sum, &of_f)?;
    sum.resize(sum.len().max(f.len()), ring.zero());
    let factor = ring.product(&[(&ring.integer(4), 1), (&of_h, 2)])?;
    sum.iter_mut().zip(&f).try_for_each(|(sum, x)| ring.add_product(sum, x, &factor))?;
    sum.reverse();
    let mut form = Coefficients::from(ring.trimmed(&sum));
    if let Err(refusal) = Curve::require_genus(form.len()) {
        return Ok(Err(refusal));
    }
    if form.len() % 2 == 0 {
        form.insert(0, ring.zero());
    }
    Ok(Ok(ring.fractions(&form, &ring.product(&[(&of_f, 1), (&of_h, 2)])?)))
}

impl From<Form> for Model {
    fn from(form: Form) -> Model {
        let (ring, denominator) = (form.ring(), form.denominator().clone());
        let numerators: Coordinates = coordinates(ring, form.into_numerators());
        Model { base: ring.into(), form: Fractions { numerators, denominator }, equation: None }
    }
}

impl From<Curve> for Model {
    fn from(curve: Curve) -> Model {
        let (equation, form) = curve.into_parts();
        let form = Fractions::integral(coordinates(Ring::INTEGERS, form.into_numerators()));
        Model { base: Base::default(), form, equation: Some(equation.map(Fractions::integral)) }
    }
}
