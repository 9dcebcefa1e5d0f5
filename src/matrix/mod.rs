//! Rows and 2×2 matrices over a ring, after Kureš and Skula, and the facts about an order.

mod decomposition;
mod facts;
mod reduced_forms;
mod row;

pub use crate::hyperbolic::word::{Generator, Word};
pub use decomposition::{Decomposition, decompose};
pub use facts::{RingFacts, describe};
pub use row::{RowReduction, reduce_row, reduction_elements};
