//! Reading and printing.
//!
//! The parsers take what SageMath, Magma, PARI and LaTeX print. Each refusal has the
//! [column](crate::Error::column) of its cause, and no text can take more than its [limits](crate::Limits) allow.
//! A field that a text declares is used, or the text is refused.
//! The types that they give also implement `FromStr`, with the default limits.

mod change;
mod classify;
pub(crate) mod curve;
pub(crate) mod decimal;
mod expression;
pub(crate) mod field;
mod form;
pub(crate) mod hilbert;
pub(crate) mod map;
pub(crate) mod over;
mod plain;
pub(crate) mod point;
pub(crate) mod print;
pub(crate) mod reader;
pub(crate) mod renaming;
pub(crate) mod ring;

pub use change::parse_change;
pub use curve::parse_curve;
pub use field::{parse_field, parse_field_form, parse_hilbert_point};
pub use form::{parse_form, parse_radical_form};
pub use hilbert::{parse_algebraic_point, parse_cusp};
pub use map::parse_map;
pub use point::parse_point;
pub use reader::parse_curve_over;
pub use ring::{parse_matrix, parse_ring};
