//! The period form Φₘ = yFₘ − xGₘ and the dynatomic form Φ*ₘ = Π Φₖ^μ(m/k).

use malachite_nz::integer::Integer;

use super::model::{Map, fixed_point_form};
use crate::verify::algebra::polynomial::{compose, multiply};
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::{Audit, Checked, ensure, read};

pub(super) fn check_forms(
    map: &Map,
    period: u32,
    stated: [&[String]; 2],
    audit: &mut Audit,
) -> Checked {
    let (period_form, dynatomic) =
        (read::integers(stated[0], audit)?, read::integers(stated[1], audit)?);
    ensure!(
        period > 0
            && map.degree().checked_pow(period) == period_form.len().checked_sub(2)
            && period_form.len() > 2,
        "a period form has the wrong degree"
    );
    ensure!(!dynatomic.is_empty(), "a dynatomic form is empty");
    let mut iterate = [map.f.clone(), map.g.clone()];
    // The two sides of Φ*ₘ·Π{Φₖ : μ(m/k) = −1} = Π{Φₖ : μ(m/k) = 1}.
    let mut sides = [dynatomic, vec![Integer::from(1)]];
    for k in 1..=period {
        if k > 1 {
            let inner = iterate.each_ref().map(Vec::as_slice);
            iterate = [compose(Z, &map.f, inner)?, compose(Z, &map.g, inner)?];
        }
        let form = fixed_point_form(&iterate[0], &iterate[1]);
        if period.is_multiple_of(k) && moebius(period / k) != 0 {
            let side = &mut sides[usize::from(moebius(period / k) == 1)];
            *side = multiply(Z, form.clone(), side)?;
        }
        ensure!(k < period || form == period_form, "a period form is wrong");
    }
    ensure!(sides[0] == sides[1], "a dynatomic form is wrong");
    Ok(())
}

/// μ(n), from Σ μ(k) = 0 over the divisors k of an n > 1.
fn moebius(n: u32) -> i32 {
    i32::from(n == 1) - (1..n).filter(|&k| n.is_multiple_of(k)).map(moebius).sum::<i32>()
}
