//! Points with algebraic coordinates over a totally real field, and its cusps.

use super::expression::{Expander, Kind, Node, read};
use super::field::rational_point;
use super::over::Over;
use crate::error::Result;
use crate::field::tower::{Surd, Tower};
use crate::field::{Field, Number};
use crate::hilbert::algebraic::check_degree;
use crate::hilbert::{AlgebraicPoint, Cusp};
use crate::limits::Limits;

const INFINITY: [&str; 6] = ["oo", "inf", "infinity", "Infinity", "∞", "\\infty"];

/// Reads the list of a point's coordinates, or one expression that gives them all.
///
/// A coordinate is made of rationals, `i`, the generator `a`, and square roots of elements of the
/// field. In the k-th, `a` is the k-th root of the field's polynomial. A square root is positive, or i
/// times a positive number. [`AlgebraicPoint`] has an example.
///
/// # Errors
/// If the text is malformed, if it does not give a point of Hⁿ, or if a limit is reached.
pub fn parse_algebraic_point(text: &str, field: &Field, limits: &Limits) -> Result<AlgebraicPoint> {
    parse_point_over(text, &Over::new(Some(field.clone()), limits))
}

/// Reads `(ρ : σ)`, an element of the field, or `oo`. The generator is `a`.
///
/// ```
/// use sl2red::{Limits, field::Field, syntax::parse_cusp};
///
/// let limits = Limits::default();
/// let field = Field::quadratic(10, &limits)?;
/// assert_eq!(parse_cusp("(a : a + 2)", &field, &limits)?.to_string(), "(-a + 5 : 3)");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed, or is (0 : 0).
pub fn parse_cusp(text: &str, field: &Field, limits: &Limits) -> Result<Cusp> {
    parse_cusp_over(text, &Over::new(Some(field.clone()), limits))
}

/// As [`parse_cusp`], with the user's own name for the generator.
pub(crate) fn parse_cusp_over(text: &str, over: &Over) -> Result<Cusp> {
    let (field, limits) = (over.require_real_field()?, &over.limits);
    // SageMath prints `Cusp [a: 2] of Number Field …`.
    let (cusp, ring) = match text.strip_prefix("Cusp ") {
        Some(rest) => rest.split_once(" of ").unwrap_or((rest, "")),
        None => (text, ""),
    };
    let cusp =
        if INFINITY.contains(&cusp.trim_matches([' ', '+', '$'])) { "(1 : 0)" } else { cusp };
    let text = if ring.is_empty() { cusp.to_owned() } else { format!("({cusp}) : {ring}") };
    read(&text, limits, |expression| {
        let (root, numbers) = (&expression.root, over.numbers(expression)?.1);
        let mut expander = Expander::constants(&numbers, limits);
        let mut number = |node| expander.element(node).map(Number::new);
        match root.as_parts() {
            Some([rho, sigma]) => Cusp::new(field, &number(rho)?, &number(sigma)?),
            Some(_) => Err(root.error("a cusp is (rho : sigma), an element of the field, or oo")),
            None => Cusp::new(field, &number(root)?, &Number::new([1])),
        }
    })
}

/// As [`parse_algebraic_point`], with the user's own name for the generator.
pub(crate) fn parse_point_over(text: &str, over: &Over) -> Result<AlgebraicPoint> {
    let (field, limits) = (over.require_real_field()?, &over.limits);
    read(text, limits, |expression| {
        let (root, numbers) = (&expression.root, over.numbers(expression)?.1);
        // A rational point needs no tower.
        if let Ok(point) = rational_point(root, limits)
            && point.coordinates().len() == field.degree()
        {
            return AlgebraicPoint::from_rational(field, &point);
        }
        let entries = root.as_list();
        check_degree(entries.map_or(field.degree(), <[_]>::len), field)?;
        let coordinate = |place: usize| {
            let node = entries.map_or(root, |entries| &entries[place]);
            let mut evaluator = Evaluator {
                tower: Tower::new(field, place, limits),
                expander: Expander::constants(&numbers, limits),
                is_shared: entries.is_none(),
            };
            let z = evaluator.value(node)?;
            evaluator.tower.in_upper_half_plane(&z)?.ok_or_else(|| {
                node.error(format!(
                    "the imaginary part must be positive, and at root {} it is not",
                    place + 1
                ))
            })
        };
        let terms = (0..field.degree()).map(coordinate).collect::<Result<_>>()?;
        Ok(AlgebraicPoint::from_terms(field, terms))
    })
}

/// Gives the value of a tree at one embedding.
struct Evaluator<'a> {
    tower: Tower<'a>,
    /// For the leaves, which lie in the field.
    expander: Expander<'a>,
    /// Whether the tree stands for every coordinate.
    is_shared: bool,
}

impl Evaluator<'_> {
    fn value(&mut self, node: &Node) -> Result<Surd> {
        self.evaluate(node).map_err(|error| node.placed(error))
    }

    fn evaluate(&mut self, node: &Node) -> Result<Surd> {
        match &node.kind {
            _ if node.is_name(&["i", "I"]) => Ok(self.tower.i()),
            Kind::Sum(terms) => {
                terms.iter().try_fold(self.tower.number(&Number::new([0])), |sum, (minus, term)| {
                    let term = self.value(term)?;
                    self.tower.add(sum, if *minus { term.negated() } else { term })
                })
            }
            Kind::Product(factors) => factors.iter().try_fold(
                self.tower.number(&Number::new([1])),
                |product, (divides, factor)| {
                    let value = self.value(factor)?;
                    let value = if *divides { self.tower.inverse(&value)? } else { value };
                    self.tower.mul(&product, &value)
                },
            ),
            Kind::Power(pair) => {
                let base = self.value(&pair[0])?;
                let (exponent, is_negative) = self.expander.exponent(&pair[1])?;
                let base = if is_negative { self.tower.inverse(&base)? } else { base };
                self.tower.power(&base, exponent)
            }
            Kind::SquareRoot(radicand) => {
                let radicand = self.value(radicand)?;
                let root = self.tower.square_root(&radicand)?;
                if self.is_shared
                    && radicand.is_rational()
                    && root.is_in_field()
                    && !root.is_rational()
                {
                    return Err(node.error(
                        "it is unclear whether this root is the same number in each coordinate, or an \
                         element of the field: write it in the generator `a`, or list the coordinates",
                    ));
                }
                Ok(root)
            }
            _ => Ok(self.tower.number(&Number::new(self.expander.number(node)?))),
        }
    }
}
