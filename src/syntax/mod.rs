//! Reading and printing.
//!
//! The parsers take what SageMath, Magma, PARI and LaTeX print. Each refusal has the
//! [column](crate::Error::column) of its cause, and no text can take more than its [`Limits`] allow.
//! A field that a text declares is used, or the text is refused.
//! The types that they give also implement `FromStr`, with the default limits.

pub(crate) mod curve;
pub(crate) mod decimal;
mod expression;
pub(crate) mod field;
mod form;
pub(crate) mod hilbert;
pub(crate) mod map;
mod plain;
pub(crate) mod point;
pub(crate) mod print;
mod radical;
pub(crate) mod reader;
pub(crate) mod renaming;
pub(crate) mod ring;

pub use curve::parse_curve;
pub use field::{parse_field, parse_field_form, parse_hilbert_point};
pub use form::parse_form;
pub use hilbert::{parse_algebraic_point, parse_cusp};
pub use map::parse_map;
pub use point::parse_point;
pub use radical::parse_radical_form;
pub use reader::parse_curve_over;
pub use ring::{parse_matrix, parse_ring};

use crate::error::Result;
use crate::limits::Limits;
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
            Kind::List(pair) if pair.len() == 2 && pair[1].as_list().is_some() => ItemKind::Curve,
            _ if curve::is_weighted(root, &[]) => ItemKind::Curve,
            Kind::List(pair) if pair.len() == 2 && root.variables(&[]).len() > 1 => ItemKind::Map,
            Kind::List(pair) if pair.len() <= 2 => ItemKind::Curve,
            _ if map::divides_by_variable(root) => ItemKind::Map,
            _ => ItemKind::Form,
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_are_told_apart() {
        let kinds = [
            (ItemKind::Form, &["[1,0,0,2]", "x^3/2 + y^3", "x^5 + 1", "x^3/(1+w) + 1"][..]),
            (ItemKind::Curve, &["[[1,2],[]]", "[x^5+1, 0]", "[-1, x^3+1]", "y^2 = x^5+1"]),
            (ItemKind::Map, &["[x^2 : y^2]", "[x^2+y^2, x*y]", "(z^2-7)/z", "z + z^-1"]),
        ];
        for (kind, texts) in kinds {
            for text in texts {
                assert_eq!(classify(text, &Limits::default()), Ok(kind), "{text}");
            }
        }
    }
}
