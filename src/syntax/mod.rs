//! Reading and printing.
//!
//! The parsers take what SageMath, Magma, PARI and LaTeX print. Each refusal has the
//! [column](crate::Error::column) of its cause, and no text can take more than its [`Limits`] allow.
//! [`Ring`](crate::Ring), [`Form`](crate::Form) and [`Curve`](crate::Curve) also implement `FromStr`,
//! with the default limits.

mod curve;
pub(crate) mod decimal;
mod expression;
pub(crate) mod field;
mod form;
pub(crate) mod map;
mod plain;
pub(crate) mod point;
pub(crate) mod print;
pub(crate) mod ring;

pub use curve::parse_curve;
pub use form::parse_form;
pub use map::parse_map;
pub use point::parse_point;
pub use ring::{parse_matrix, parse_ring};

use crate::{Limits, Result};
use expression::Kind;

/// What a text stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Form,
    Curve,
    Map,
}

/// Tells a form from a curve and a map by its shape. A lone polynomial counts as a form, though
/// the parsers of curves and maps take it too.
pub(crate) fn classify(text: &str, limits: &Limits) -> Result<ItemKind> {
    if plain::two_lists(text, limits).is_some() {
        return Ok(ItemKind::Curve);
    }
    expression::read(text, limits, |expression| {
        let root = &expression.root;
        Ok(match &root.kind {
            Kind::Ratio(_) => ItemKind::Map,
            Kind::Equation(_) => ItemKind::Curve,
            Kind::List(pair) if pair.len() == 2 && root.variables(&[]).len() > 1 => ItemKind::Map,
            Kind::List(pair) if pair.len() <= 2 => ItemKind::Curve,
            _ if map::divides_by_variable(root) => ItemKind::Map,
            _ => ItemKind::Form,
        })
    })
}
