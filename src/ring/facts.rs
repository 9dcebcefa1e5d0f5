//! What is known of a ring: its units, divisions, ideal classes and elementary matrices.

use rug::Integer;

use super::{Element, Ring, reduced_forms};
use crate::arith::interval::{Enclosure, Interval, Mpfr, Real, bits_for};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The facts about a ring, with the area of its zone of non-reducibility to `digits` places.
///
/// ```
/// use sl2red::{Limits, Ring, matrix};
///
/// let facts = matrix::describe(Ring::order(-20)?, 6, &Limits::default())?;
/// assert_eq!(facts.reduced_forms(), [[1, 0, 5], [2, 2, 3]]);
/// assert!(!facts.is_principal());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If √(|D|/3) or the number of reduced forms is above `limits.effort`, or `digits` above its limit.
pub fn describe(ring: Ring, digits: usize, limits: &Limits) -> Result<RingFacts> {
    let most = limits.digits.min(10_000_000);
    if digits > most {
        return Err(Error::limit(format!(
            "more than {most} digits are asked for (Limits::digits)"
        )));
    }
    let mut forms =
        if ring.is_integers() { Vec::new() } else { reduced_forms::list(ring, limits.effort)? };
    // A form of content f exists just when D/f² is a discriminant.
    let content = |form: &[i64; 3]| form.iter().fold(Integer::new(), |g, &x| g.gcd(&x.into()));
    let conductor = forms.iter().map(content).max().map_or(1, |f| f.to_u64_wrapping());
    forms.retain(|form| conductor == 1 || content(form) == 1);
    // If any number is as far as 1 from the ring, then (1 + w)/2 or w/2 is, and 0 is nearest to it.
    let division = [Element::new(1 - ring.trace(), ring.rank() as i64 - 1), 2.into()];
    let failing_division = (ring.norm(&division[0]) >= 4).then_some(division);
    Ok(RingFacts { ring, conductor, forms, failing_division, zone_area: zone_area(ring, digits) })
}

/// 1 − (3√3 + 2π)/(3√|D|) if D ≤ −15, and otherwise 0.
fn zone_area(ring: Ring, digits: usize) -> Enclosure {
    let bits = bits_for(digits) + 64;
    let number = |n: i64| Mpfr::from_integer(&n.into(), bits);
    let area = if ring.magnitude() < 15 {
        number(0)
    } else {
        let covered = number(3) * number(3).sqrt() + number(2) * Mpfr::pi(bits);
        number(1) - covered / (number(3) * number(ring.magnitude()).sqrt())
    };
    Enclosure::with_places(&area, digits as i32).expect("the area is bounded")
}

/// The answer of [`describe`].
#[derive(Clone, Debug)]
pub struct RingFacts {
    ring: Ring,
    conductor: u64,
    forms: Vec<[i64; 3]>,
    failing_division: Option<[Element; 2]>,
    zone_area: Enclosure,
}

impl RingFacts {
    /// The ring that is described.
    pub fn ring(&self) -> Ring {
        self.ring
    }

    /// The index of the ring in the maximal order of its field.
    pub fn conductor(&self) -> u64 {
        self.conductor
    }

    /// A pair \[a, b\] with |a − qb| ≥ |b| for every q, or `None` if the ring is norm-Euclidean.
    pub fn failing_division(&self) -> Option<&[Element; 2]> {
        self.failing_division.as_ref()
    }

    /// Whether every ideal is principal.
    pub fn is_principal(&self) -> bool {
        self.conductor == 1 && self.class_number() == 1
    }

    /// The number of classes of invertible ideals.
    pub fn class_number(&self) -> usize {
        self.forms.len().max(1)
    }

    /// The coefficients of the primitive reduced positive forms of discriminant D. Z has none.
    pub fn reduced_forms(&self) -> &[[i64; 3]] {
        &self.forms
    }

    /// Whether every invertible 2×2 matrix is elementary: the Euclidean rings, and Z\[√−3\].
    pub fn is_elementary(&self) -> bool {
        self.ring.magnitude() < 15
    }

    /// The greatest number of reduction elements that a row has.
    pub fn max_reduction_elements(&self) -> usize {
        match self.ring.magnitude() {
            3 | 4 | 8 => 4,
            7 | 11 => 3,
            _ => 2,
        }
    }

    /// The share of the plane in which a/b lies for the non-reducible rows \[a, b\].
    pub fn zone_area(&self) -> &Enclosure {
        &self.zone_area
    }
}
