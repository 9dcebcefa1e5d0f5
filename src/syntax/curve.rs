//! Hyperelliptic curves.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::expression::{Expander, Expression, Kind, Node, Numbers, read, too_high_a_degree};
use super::form::{List, common_denominator};
use super::over::Over;
use super::plain;
use super::renaming::{Renaming, renaming};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::limits::Limits;
use crate::model::Base;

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
/// If the text is malformed or beyond the limits, if it declares a field other than Q, and as
/// [`Curve::new`].
pub fn parse_curve(text: &str, limits: &Limits) -> Result<Curve> {
    let over = Over::new(Some(Base::default()), limits);
    let Lists::Integers([f, h]) = lists(text, &over, true, Expression::require_rational)?.1 else {
        unreachable!("the base is Z")
    };
    Curve::new(f, h)
}

/// f and h, the constant terms first.
pub(super) enum Lists {
    Integers([Vec<Integer>; 2]),
    Numbers([Vec<Number>; 2]),
}

/// Reads a curve over a base, or over the order that it implies. If it `is_integral` over Z, its lists
/// are integers or it is refused. `admit` refuses what it may not be declared over.
pub(super) fn lists(
    text: &str,
    over: &Over,
    is_integral: bool,
    admit: fn(&Expression) -> Result<()>,
) -> Result<(Base, Lists, Renaming)> {
    let limits = &over.limits;
    let f_alone = || plain::list(text, limits).filter(|f| f.len() > 5).map(|f| [f, Vec::new()]);
    if !over.is_larger_than_z()
        && let Some(lists) = plain::two_lists(text, limits).or_else(f_alone)
    {
        require_degree(lists[1].iter().map(Integer::is_zero), limits)?;
        return Ok((Base::default(), Lists::Integers(lists), Renaming::new()));
    }
    read(text, limits, |expression| {
        admit(expression)?;
        let (base, numbers) = over.numbers(expression)?;
        let is_integral = is_integral && base.is_integers();
        let (lists, renamed) =
            Coefficients { numbers: &numbers, is_integral, limits }.curve(&expression.root)?;
        common_denominator(lists.iter().flatten().flatten(), limits)?;
        require_degree(lists[1].iter().map(|x| x.iter().all(Rational::is_zero)), limits)?;
        let integers =
            |list: List| list.into_iter().flatten().map(|x| x.into_numer_denom().0).collect();
        let lists = match is_integral {
            true => Lists::Integers(lists.map(integers)),
            false => Lists::Numbers(lists.map(|list| list.into_iter().map(Number::new).collect())),
        };
        Ok((base, lists, renamed))
    })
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

/// How the coefficients of a curve are read.
struct Coefficients<'a> {
    numbers: &'a Numbers<'a>,
    /// Whether they must be integers.
    is_integral: bool,
    limits: &'a Limits,
}

impl Coefficients<'_> {
    fn curve(&self, root: &Node) -> Result<([List; 2], Renaming)> {
        let constants = self.numbers.constants();
        match (&root.kind, root.as_list()) {
            (Kind::Equation(sides), _) => self.equation(root, &sides[0], Some(&sides[1])),
            // The list of a scheme's equations has just their left sides.
            (_, Some([left]))
                if left.as_list().is_none() && root.variables(&constants).len() > 1 =>
            {
                self.equation(root, left, None)
            }
            (_, None) if is_weighted(root, &constants) => self.equation(root, root, None),
            _ => self.polynomials(root),
        }
    }

    fn admitted(&self, list: List, node: &Node) -> Result<List> {
        if self.is_integral && !list.iter().flatten().all(Rational::is_integer) {
            return Err(node.error(
                "the coefficients of a curve must be integers; the option `minimise` takes fractions",
            ));
        }
        Ok(list)
    }

    /// f and h from a pair of lists or polynomials, or from f alone.
    fn polynomials(&self, root: &Node) -> Result<([List; 2], Renaming)> {
        let Coefficients { numbers, limits, .. } = *self;
        let (f, h) = match root.as_list() {
            Some([f]) => (f, None),
            Some([f, h]) => (f, Some(h)),
            _ => (root, None),
        };
        let mut variables = root.variables(&numbers.constants());
        // θ is the variable only if there is no other.
        if variables.len() > 1 {
            variables.retain(|(name, _)| !numbers.is_alias(name));
        }
        if let [_, (second, column), ..] = variables[..] {
            return Err(Error::input(format!(
                "f and h have one variable, and `{second:.30}` is a second; an equation needs its `=`"
            ))
            .at(column));
        }
        let variables: Vec<&str> = variables.iter().map(|x| x.0).collect();
        let mut expander = Expander::new(numbers, variables.clone(), limits);
        let mut side = |node: &Node| self.admitted(expander.list(node)?, node);
        let (f, h) = (side(f)?, h.map_or(Ok(Vec::new()), side)?);
        if root.as_list().is_some_and(|list| list.len() == 5) {
            require_no_invariants(&f, root)?;
        }
        Ok(([f, h], renaming(&variables)))
    }

    /// f and h from an equation in x and y, or a weighted homogeneous one in three variables.
    /// With no right side, that is 0.
    fn equation(
        &self,
        root: &Node,
        left: &Node,
        right: Option<&Node>,
    ) -> Result<([List; 2], Renaming)> {
        let Coefficients { numbers, limits, .. } = *self;
        let shape = || root.error("the equation must have the shape y^2 + h(x)*y = f(x)");
        let mut names = root.names(&numbers.constants());
        if names.len() > 2 {
            names.retain(|name| !numbers.is_alias(name));
        }
        names.sort_by_key(|name| name.to_lowercase());
        if names.len() != 2 && !are_coordinates(&names) {
            return Err(shape());
        }
        let mut expander = Expander::new(numbers, names.clone(), limits);
        let (left, right) =
            (expander.expand(left)?, right.map(|x| expander.expand(x)).transpose()?);
        let difference = expander.add(left, right.unwrap_or_default().negated())?;
        // Whatever the letters, y is the variable of degree 2.
        let degree_in = |place: usize| difference.terms().map(|term| term.0[place]).max();
        let y = [1, 0, 2].into_iter().find(|&place| degree_in(place) == Some(2)).unwrap_or(1);
        let (x, z) = (usize::from(y == 0), if y == 2 { 1 } else { 2 });
        // Three numbered coordinates are x, y and z by their places.
        let is_numbered = names.len() == 3 && y == 1 && names[y].ends_with(char::is_numeric);
        let renamed = renaming(&if is_numbered { ["x", "y"] } else { [names[x], names[y]] });
        let zero = vec![Rational::new(); numbers.rank()];
        let mut by_power_of_y = [(); 3].map(|()| vec![zero.clone(); difference.degree() + 1]);
        for (exponents, power, coefficient) in difference.terms() {
            by_power_of_y.get_mut(exponents[y]).ok_or_else(shape)?[exponents[x]][power] +=
                coefficient;
        }
        if names.len() == 3 {
            let weight = |e: [usize; 3]| (e[y] < 2).then(|| (e[x] + e[z]) * (e[y] + 1));
            let mut weights = difference.terms().filter_map(|term| weight(term.0));
            let first = weights.next().unwrap_or(0);
            let has_pure_square = difference.terms().all(|(e, ..)| e[y] < 2 || e[x] + e[z] == 0);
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
        Ok(([self.admitted(f, root)?, self.admitted(h, root)?], renamed))
    }
}

/// Whether three names are x, y and z, or differ only in their indices.
fn are_coordinates(names: &[&str]) -> bool {
    let stems = Vec::from_iter(names.iter().map(|name| name.trim_end_matches(char::is_numeric)));
    let mut letters = Vec::from_iter(names.iter().map(|name| name.to_lowercase()));
    letters.sort();
    letters == ["x", "y", "z"] || matches!(stems[..], [x, y, z] if x == y && y == z)
}

/// Whether the variables are the three coordinates of a weighted projective plane.
pub(super) fn is_weighted(root: &Node, constants: &[&str]) -> bool {
    are_coordinates(&root.names(constants))
}

/// Refuses a list of five that may be [a₁, a₂, a₃, a₄, a₆], as tables of elliptic curves have them.
fn require_no_invariants(list: &[Vec<Rational>], node: &Node) -> Result<()> {
    let has_coordinates = node.as_list().into_iter().flatten().any(|x| x.as_list().is_some());
    let is_small = |a: &[Rational], least| match has_coordinates {
        true => a.iter().all(|x| *x.as_abs() <= 1),
        false => {
            a[0].is_integer() && a[0] >= least && a[0] <= 1 && a[1..].iter().all(Rational::is_zero)
        }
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
