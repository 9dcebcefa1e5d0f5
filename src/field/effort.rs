//! The budget of a search over a field.

use crate::error::{Error, Result};
use crate::limits::Limits;

/// The cells and lattice vectors that a search may still visit.
pub(crate) struct Effort<'a> {
    pub limits: &'a Limits,
    left: u64,
}

impl<'a> Effort<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Effort { limits, left: limits.effort }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// Sets what is left, and gives what was.
    pub fn replace(&mut self, left: u64) -> u64 {
        std::mem::replace(&mut self.left, left)
    }

    pub fn spend(&mut self, steps: u64) -> Result<()> {
        crate::limits::heed_interrupt();
        self.lend(|left| left.checked_sub(steps).map(|rest| *left = rest))
    }

    /// Pays for so many products of integers of a field, with coordinates of this length.
    pub fn multiply(&mut self, degree: usize, products: usize, bits: u32) -> Result<()> {
        let digits = self.limits.digits;
        if u64::from(bits) * 3 / 10 > digits as u64 {
            let message =
                format!("a number has more than {digits} digits; Limits::digits raises the limit");
            return Err(Error::limit(message));
        }
        let (n, words) = (degree as u64, u64::from(bits) / 64 + 1);
        self.spend(products as u64 * n * n * (n + words * words.isqrt()) / 100)
    }

    /// Runs a task that counts its own steps, and gives `None` if they run out.
    pub fn lend<T>(&mut self, task: impl FnOnce(&mut u64) -> Option<T>) -> Result<T> {
        task(&mut self.left).ok_or_else(|| {
            let limit = self.limits.effort;
            Error::limit(format!("more than {limit} cells and vectors are needed (Limits::effort)"))
        })
    }
}
