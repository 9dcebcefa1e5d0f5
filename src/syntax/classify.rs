//! What kind of item a text is.

use super::expression::{self, Kind};
use super::over::Over;
use super::{curve, map, plain};
use crate::error::Result;
use crate::input::Kind as ItemKind;

/// Tells a form from a curve and a map by its shape. A lone polynomial counts as a form, though
/// the parsers of curves and maps take it too.
pub(super) fn classify(text: &str, over: &Over) -> Result<ItemKind> {
    if plain::two_lists(text, &over.limits).is_some() {
        return Ok(ItemKind::Curve);
    }
    expression::read(text, &over.limits, |expression| {
        let root = &expression.root;
        let numbers = over.has_generator().then(|| over.numbers(expression)).transpose()?;
        let constants =
            numbers.as_ref().map(|(_, numbers)| numbers.constants()).unwrap_or_default();
        Ok(match &root.kind {
            Kind::Ratio(_) => ItemKind::Map,
            Kind::Equation(_) => ItemKind::Curve,
            Kind::List(pair) if pair.len() == 2 && pair[1].as_list().is_some() => ItemKind::Curve,
            _ if curve::is_weighted(root, &constants) => ItemKind::Curve,
            Kind::List(pair) if pair.len() == 2 && root.variables(&constants).len() > 1 => {
                ItemKind::Map
            }
            Kind::List(pair) if pair.len() <= 2 => ItemKind::Curve,
            _ if !over.has_generator() && map::divides_by_variable(root) => ItemKind::Map,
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
        let over = Over::new(None::<crate::Ring>, &crate::Limits::default());
        for (kind, texts) in kinds {
            for text in texts {
                assert_eq!(classify(text, &over), Ok(kind), "{text}");
            }
        }
    }
}
