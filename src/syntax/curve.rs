//! Hyperelliptic curves.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::expression::{Expander, Kind, Node, Numbers, read, too_high_a_degree};
use super::field::FieldPolynomial;
use super::form::{common_denominator, listed};
use super::ring::{integer, ring_of};
use super::{plain, renaming};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::limits::Limits;
use crate::model::{Base, Model};

/// Reads y² + h·y = f as an equation, as `[[f0,f1,…],[h0,h1,…]]` with the constant terms first, as
/// PARI's `[f, h]`, or as f alone, which may be one such list.
///
/// ```
/// use sl2red::{Limits, syntax::parse_curve};
///
/// let curve = parse_curve("[[0,1,1],[1,0,0,1]]", &Limits::default())?;
/// assert_eq!(curve, "[x^2 + x, x^3 + 1]".parse()?);
/// assert_eq!(curve.to_string(), "y^2 + (x^3 + 1)*y = x^2 + x");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or beyond the limits, and as [`Curve::new`].
pub fn parse_curve(text: &str, limits: &Limits) -> Result<Curve> {
    let [f, h] = match plain_lists(text, limits) {
        Some(lists) => lists,
        None => {
            let reading = Reading { numbers: &Numbers::rational(), is_integral: true, limits };
            let lists = read(text, limits, |expression| reading.curve(&expression.root))?;
            lists.map(|list| list.into_iter().flatten().filter_map(integer).collect())
        }
    };
    require_degree(h.iter().map(Integer::is_zero), limits)?;
    Curve::new(f, h)
}

/// Reads a curve as [`parse_curve`] does, with any coefficients in the field of a base. With no `base`,
/// an `i` or a `sqrt(d)` implies the maximal order of its field.
///
/// ```
/// use sl2red::{Limits, syntax::parse_curve_over};
///
/// let curve = parse_curve_over("3y^2 = x^5 + i/2", None, &Limits::default())?;
/// assert_eq!(curve.base().ring().unwrap().discriminant(), Some(-4));
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or beyond the limits, or 4f + h² has a degree below 3.
pub fn parse_curve_over(text: &str, base: Option<&Base>, limits: &Limits) -> Result<Model> {
    let field = base.and_then(Base::field).map(FieldPolynomial::from);
    parse_curve_naming(text, base, field.as_ref(), limits)
}

/// As [`parse_curve_over`]. If the base is a field, `field` is that as the user named it.
pub(crate) fn parse_curve_naming(
    text: &str,
    base: Option<&Base>,
    field: Option<&FieldPolynomial>,
    limits: &Limits,
) -> Result<Model> {
    if base.is_none_or(Base::is_integers)
        && let Some([f, h]) = plain_lists(text, limits)
    {
        require_degree(h.iter().map(Integer::is_zero), limits)?;
        return Model::integral_curve(f, h);
    }
    let (base, [f, h]) = read(text, limits, |expression| {
        let root = &expression.root;
        let base = base.cloned().map_or_else(|| ring_of(root, None, limits).map(Base::from), Ok)?;
        let numbers = field
            .map_or_else(|| Numbers::of(base.ring().unwrap_or_default()), FieldPolynomial::numbers);
        let lists = Reading { numbers: &numbers, is_integral: false, limits }.curve(root)?;
        common_denominator(lists.iter().flatten().flatten(), limits).map(|_| (base, lists))
    })?;
    require_degree(h.iter().map(|x| x.iter().all(Rational::is_zero)), limits)?;
    let [f, h] = [f, h].map(|list| list.into_iter().map(Number::new).collect::<Vec<_>>());
    Model::curve(base, &f, &h)
}

fn plain_lists(text: &str, limits: &Limits) -> Option<[Vec<Integer>; 2]> {
    let f_alone = || plain::list(text, limits).filter(|f| f.len() > 5).map(|f| [f, Vec::new()]);
    plain::two_lists(text, limits).or_else(f_alone)
}

/// Refuses an h whose square has too high a degree, given which of its coefficients are zero.
fn require_degree(zeros: impl Iterator<Item = bool>, limits: &Limits) -> Result<()> {
    match zeros.skip(limits.degree / 2 + 1).all(|is_zero| is_zero) {
        true => Ok(()),
        false => Err(too_high_a_degree(limits)),
    }
}

impl FromStr for Curve {
    type Err = Error;

    fn from_str(text: &str) -> Result<Curve> {
        parse_curve(text, &Limits::default())
    }
}

/// A polynomial with its constant term first, each coefficient on the powers of the generator.
type List = Vec<Vec<Rational>>;

/// How the coefficients of a curve are read.
struct Reading<'a> {
    numbers: &'a Numbers<'a>,
    /// Whether they must be integers.
    is_integral: bool,
    limits: &'a Limits,
}

impl Reading<'_> {
    fn curve(&self, root: &Node) -> Result<[List; 2]> {
        match &root.kind {
            Kind::Equation(sides) => self.equation(root, sides),
            _ => self.polynomials(root),
        }
    }

    fn admitted(&self, list: List, node: &Node) -> Result<List> {
        if self.is_integral && !list.iter().flatten().all(Rational::is_integer) {
            return Err(node.error(
                "the coefficients of a curve must be integers; --minimise takes fractions",
            ));
        }
        Ok(list)
    }

    /// f and h from a pair of lists or polynomials, or from f alone.
    fn polynomials(&self, root: &Node) -> Result<[List; 2]> {
        let Reading { numbers, limits, .. } = *self;
        let (f, h) = match root.as_list() {
            Some([f]) => (f, None),
            Some([f, h]) => (f, Some(h)),
            _ => (root, None),
        };
        let variables = root.variables(&numbers.constants());
        if let [_, (second, column), ..] = variables[..] {
            return Err(Error::input(format!(
                "f and h have one variable, and `{second:.30}` is a second; an equation needs its `=`"
            ))
            .at(column));
        }
        let variables: Vec<&str> = variables.iter().map(|x| x.0).collect();
        renaming::note(&variables);
        let mut expander = Expander::new(numbers, variables, limits);
        let mut side = |node: &Node| {
            if node.as_list().is_some() {
                return self.admitted(listed(node, &mut expander, limits)?, node);
            }
            let polynomial = expander.expand(node)?;
            let terms = (0..=polynomial.degree())
                .map(|k| polynomial.coefficient([k, 0, 0], numbers.rank()));
            self.admitted(terms.collect(), node)
        };
        let (f, h) = (side(f)?, h.map_or(Ok(Vec::new()), side)?);
        if root.as_list().is_some_and(|list| list.len() == 5) {
            require_no_invariants(&f, root)?;
        }
        Ok([f, h])
    }

    /// f and h from an equation in x and y, or a weighted homogeneous one in x, y and z.
    fn equation(&self, root: &Node, [left, right]: &[Node; 2]) -> Result<[List; 2]> {
        let Reading { numbers, limits, .. } = *self;
        let shape = || root.error("the equation must have the shape y^2 + h(x)*y = f(x)");
        let mut names: Vec<&str> =
            root.variables(&numbers.constants()).iter().map(|x| x.0).collect();
        names.sort_by_key(|name| name.to_lowercase());
        if names.len() != 2 && !names.concat().eq_ignore_ascii_case("xyz") {
            return Err(shape());
        }
        let mut expander = Expander::new(numbers, names.clone(), limits);
        let (left, right) = (expander.expand(left)?, expander.expand(right)?);
        let difference = expander.add(left, right.negated())?;
        // Whatever the letters, y is the variable of degree 2.
        let degree_in = |place: usize| difference.terms().map(|term| term.0[place]).max();
        let y = usize::from(names.len() == 3 || degree_in(0) != Some(2) || degree_in(1) == Some(2));
        renaming::note(&[names[1 - y], names[y]]);
        let zero = vec![Rational::new(); numbers.rank()];
        let mut by_power_of_y = [(); 3].map(|()| vec![zero.clone(); difference.degree() + 1]);
        for (exponents, power, coefficient) in difference.terms() {
            by_power_of_y.get_mut(exponents[y]).ok_or_else(shape)?[exponents[1 - y]][power] +=
                coefficient;
        }
        if names.len() == 3 {
            let weight = |[x, y, z]: [usize; 3]| (y < 2).then(|| (x + z) * (y + 1));
            let mut weights = difference.terms().filter_map(|term| weight(term.0));
            let first = weights.next().unwrap_or(0);
            let has_pure_square = difference.terms().all(|(e, ..)| e[1] < 2 || e == [0, 2, 0]);
            if first % 2 == 1 || weights.any(|other| other != first) || !has_pure_square {
                return Err(root.error("an equation in x, y and z must be weighted homogeneous"));
            }
        }
        let [mut f, mut h, square] = by_power_of_y;
        let (lead, is_rational) =
            (&square[0][0], square.iter().flatten().skip(1).all(Rational::is_zero));
        if !is_rational || lead.is_zero() || self.is_integral && *lead.as_abs() != 1 {
            return Err(shape());
        }
        f.iter_mut().flatten().for_each(|x| *x /= &*lead.as_neg());
        h.iter_mut().flatten().for_each(|x| *x /= lead);
        Ok([self.admitted(f, root)?, self.admitted(h, root)?])
    }
}

/// Refuses a list of five that may be [a₁, a₂, a₃, a₄, a₆], as tables of elliptic curves have them.
fn require_no_invariants(list: &[Vec<Rational>], node: &Node) -> Result<()> {
    let is_small = |a: &[Rational], least| {
        a[0].is_integer() && a[0] >= least && a[0] <= 1 && a[1..].iter().all(Rational::is_zero)
    };
    match list {
        [a1, a2, a3, ..] if is_small(a1, 0) && is_small(a2, -1) && is_small(a3, 0) => Err(node
            .error(
                "it is unclear whether this is a quartic or an elliptic curve's invariants: write \
                 [[f0,f1,f2,f3,f4],[]] for y^2 = f, or EllipticCurve([a1,a2,a3,a4,a6])",
            )),
        _ => Ok(()),
    }
}
