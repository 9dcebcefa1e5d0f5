//! The primes of a resultant.

use malachite_base::num::arithmetic::traits::DivisibleBy;
use malachite_nz::integer::Integer;

use super::steps;
use crate::certificate::map::BadReduction;
use crate::verify::tree::primes::{Primes, check_probable, without_primes_of};
use crate::verify::{Audit, Checked, ensure, read};

/// Checks that the three lists account for the primes of the resultant.
pub(super) fn check_bad_reduction(
    primes: &Primes,
    bad: &BadReduction,
    resultant: &Integer,
    audit: &mut Audit,
) -> Checked {
    for list in [&bad.primes, &bad.probable_primes, &bad.unfactored] {
        ensure!(list.is_sorted_by_key(|text| (text.len(), text)), "bad primes are out of order");
    }
    let mut rest = resultant.clone();
    for text in &bad.primes {
        let p = take_part(&mut rest, text)?;
        ensure!(primes.contains(&p)?, "a bad prime is not proved to be prime");
    }
    for text in &bad.probable_primes {
        check_probable(&take_part(&mut rest, text)?)?;
        audit.leave_open(format!("that the bad prime {} is prime", read::abridged(text)));
    }
    for text in &bad.unfactored {
        take_part(&mut rest, text)?;
        audit.leave_open(format!("which bad primes make up {}", read::abridged(text)));
    }
    ensure!(rest == 1, "the resultant has a prime that is not among the bad primes");
    steps::bad_primes(audit);
    Ok(())
}

/// Reads a divisor N > 1 of `rest`, and removes its primes from there. Later parts are coprime to it.
pub(super) fn take_part(rest: &mut Integer, text: &str) -> Checked<Integer> {
    let part = read::integer(text)?;
    ensure!(
        part > 1 && (&*rest).divisible_by(&part),
        "{} does not divide the resultant, or shares a prime with an earlier part",
        read::abridged(text)
    );
    *rest = without_primes_of(rest, &part)?;
    Ok(part)
}
