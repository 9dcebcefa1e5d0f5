//! Rows and 2×2 matrices over a ring, after Kureš and Skula, and the facts about an order.

mod decomposition;
mod row;

pub use crate::ring::facts::{RingFacts, describe};
pub use crate::ring::word::{Generator, Word};
pub use decomposition::{Decomposition, decompose};
pub use row::{RowReduction, reduce_row, reduction_elements};
