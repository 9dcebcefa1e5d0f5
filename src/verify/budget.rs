//! The limits of one verification. Once any is reached the budget stays spent, and the verdict is that
//! limit whatever a caller does next. So nothing here can make a claim pass or fail.
//!
//! The rings and the intervals [`record`] what each operation costs, and the verifier stops at the
//! next [`check`]: every `ensure!` is one, and the algebra has one in each of its loops. Only work
//! that a single operation can make huge, such as a shift or a power, or that is done in a loop on
//! bare integers, needs a [`charge`] in advance.

use std::cell::{Cell, RefCell};

use super::rejection::{Checked, Rejection};

/// No list of numbers may take more than 256 MiB.
const MAX_BITS_HELD: u64 = 1 << 31;

// A verification runs on one thread, from its start to its end.
thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
    static PER_BYTE: Cell<u64> = const { Cell::new(0) };
    /// The first limit that was reached, unless that is the one on work.
    static REACHED: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Starts a verification that may do so many word operations for each byte.
pub(super) fn open(per_byte: u64, bytes: usize) {
    PER_BYTE.set(per_byte);
    REACHED.set(None);
    LEFT.set(per_byte.saturating_mul(bytes.max(1000) as u64));
}

/// The word operations that may still be done.
pub(super) fn left() -> u64 {
    LEFT.get()
}

/// Runs a search whose length the certificate does not show, as if that had so many more bytes. What
/// the search does not use is not left to other work.
pub(crate) fn allowing<T>(bytes: u64, search: impl FnOnce() -> Checked<T>) -> Checked<T> {
    check()?;
    let before = LEFT.get();
    LEFT.set(before.saturating_add(PER_BYTE.get().saturating_mul(bytes)));
    let outcome = search();
    LEFT.set(LEFT.get().min(before));
    outcome
}

/// Records so many word operations.
pub(crate) fn record(work: u64) {
    #[cfg(test)]
    let work = super::tests::work(work);
    LEFT.set(LEFT.get().saturating_sub(work));
}

/// The word operations in a product or quotient of numbers with so many bits.
pub(crate) fn product(first: u64, second: u64) -> u64 {
    let (long, short) = (first.max(second) / 64, first.min(second) / 64);
    16 + if short < 4 { long } else { long.saturating_mul(short.isqrt()) }
}

pub(crate) fn is_spent() -> bool {
    LEFT.get() == 0
}

/// Fails once the budget is spent.
pub(crate) fn check() -> Checked {
    #[cfg(test)]
    super::tests::check()?;
    if is_spent() { Err(spent()) } else { Ok(()) }
}

/// Ends the verification at a limit. There is no other way to a [`Rejection::Limit`].
pub(crate) fn limit(reason: impl Into<String>) -> Rejection {
    spend(reason.into());
    spent()
}

#[cold]
fn spend(reason: String) {
    if LEFT.replace(0) > 0 {
        REACHED.set(Some(reason));
    }
}

#[cold]
fn spent() -> Rejection {
    let limit = PER_BYTE.get();
    Rejection::Limit(REACHED.with_borrow(Clone::clone).unwrap_or_else(|| {
        format!(
            "the check needs more than {limit} operations for each byte (Limits::verifier_work)"
        )
    }))
}

/// Pays in advance for products or quotients of numbers of up to `bits` bits. A gcd is 20 of them.
pub(crate) fn charge(products: u64, bits: u64) -> Checked {
    record(products.saturating_mul(product(bits, bits)));
    reserve(1, bits)
}

/// Pays in advance for sums, shifts or small multiples of numbers of up to `bits` bits.
pub(crate) fn charge_sums(sums: u64, bits: u64) -> Checked {
    record(sums.saturating_mul(product(bits, 0)));
    reserve(1, bits)
}

/// Asks in advance to hold `count` numbers of up to `bits` bits at once.
pub(crate) fn reserve(count: u64, bits: u64) -> Checked {
    hold(count, bits);
    check()
}

/// As [`reserve`], for an operation that cannot fail. The verifier stops at the next [`check`].
pub(crate) fn hold(count: u64, bits: u64) {
    #[cfg(test)]
    let count = super::tests::held(count);
    if count.saturating_mul(bits.saturating_add(256)) > MAX_BITS_HELD {
        spend("the check needs a list of numbers of more than 256 MiB".into());
    }
}
