//! Intervals and the precision ladder.
