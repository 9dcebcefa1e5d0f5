//! A totally real field: its ring of integers, its units and the matrices of its cusps.

use malachite_base::num::arithmetic::traits::DivisibleBy;
use malachite_nz::integer::Integer;

use super::class::Class;
use super::classes;
use super::order::{Order, Vector, volume};
use super::reals::{Reals, unit_coordinates};
use super::steps;
use crate::certificate::hilbert::{self as written, FieldEvidence};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::Integers;
use crate::verify::interval::Interval;
use crate::verify::lattice::Lattice;
use crate::verify::tree::ideal;
use crate::verify::{Audit, Checked, budget, ensure, invalid, read};

#[derive(Clone)]
pub(crate) struct Field {
    pub order: Order,
    pub reals: Reals,
    pub discriminant: u64,
    pub units: Vec<Vector>,
    pub classes: Vec<Class>,
}

impl Field {
    /// Checks all that the claim says of the field.
    pub(super) fn check(
        claim: &written::Field,
        evidence: &FieldEvidence,
        audit: &mut Audit,
    ) -> Checked<Field> {
        let order = Order::read(&claim.polynomial, &claim.basis, audit)?;
        let n = order.degree;
        let gram = order.gram(&order.axes());
        let discriminant = volume(gram.clone())?;
        ensure!(
            read::integer(&claim.discriminant)? == discriminant,
            "the stated discriminant is wrong"
        );
        let limit = audit.limits.field_discriminant;
        let discriminant =
            read::fitting(&discriminant).filter(|&d: &u64| d <= limit).ok_or_else(|| {
                budget::limit(format!(
                    "the discriminant is above the limit of {limit} (Limits::field_discriminant)"
                ))
            })?;
        let reals = Reals::read(&order, &evidence.roots)?;
        reals.at(&order, 256)?;
        check_maximal(&order, discriminant, &evidence.uniformisers)?;
        // A maximal order that is a product of rings has an idempotent, with Tr x² < n (Lemma 3).
        let reducible = &mut |_, _: &_| Err(invalid("the polynomial is reducible"));
        Lattice::reduce(Integers, &gram)?.enumerate(&Integer::from(n - 1), reducible)?;
        steps::maximal(audit, n, discriminant);

        ensure!(claim.units.len() == n - 1, "the number of units is not the degree less one");
        let units = order.read_scaled(&claim.units, &1.into())?;
        for unit in &units {
            ensure!(order.norm(unit)? == 1, "a stated unit is not a unit");
        }
        ensure!(
            claim.classes.len() as u64 == claim.class_number,
            "there is not one representative for each class"
        );
        let classes: Vec<Class> = claim
            .classes
            .iter()
            .map(|class| Class::check(&order, class))
            .collect::<Checked<_>>()?;
        let is_infinity = |class: &Class| {
            let [zero, one] = [0, 1].map(|k| order.axis(0, k));
            class.cusp == [one.clone(), zero.clone()]
                && class.partner == [zero, one]
                && class.translations == order.axes()
        };
        ensure!(
            classes.first().is_some_and(is_infinity),
            "the first class is not that of the cusp at infinity"
        );
        ensure!(
            classes.is_sorted_by_key(|class| &class.norm),
            "the classes are not in order of norm"
        );
        let field = Field { order, reals, discriminant, units, classes };

        let bits = 128 + 4 * claim.regulator.iter().map(String::len).max().unwrap_or(0) as u64;
        let logs = field.unit_logs(bits)?;
        let regulator = unit_coordinates(&logs, &vec![Interval::whole(0, bits); n])?.0;
        regulator.check_within(&claim.regulator, "the regulator")?;
        let Field { order, reals, units, classes, .. } = &field;
        classes::check(
            (order, reals, discriminant),
            (units, &logs),
            classes,
            &evidence.cuts,
            audit,
        )?;
        Ok(field)
    }

    /// For each unit, its logarithms.
    pub fn unit_logs(&self, bits: u64) -> Checked<Vec<Vec<Interval>>> {
        self.units.iter().map(|unit| self.reals.logs(&self.order, unit, bits)).collect()
    }
}

/// Lemma 2. The order is maximal at every p whose square does not divide the discriminant.
fn check_maximal(order: &Order, discriminant: u64, stated: &[(u64, written::Number)]) -> Checked {
    ensure!(discriminant > 0, "the polynomial has a repeated root");
    budget::charge_sums(discriminant.isqrt(), 64)?;
    let (mut rest, mut primes) = (discriminant, Vec::new());
    for p in 2..=discriminant.isqrt() {
        primes.extend((rest % (p * p) == 0).then_some(p));
        while rest % p == 0 {
            rest /= p;
        }
    }
    ensure!(
        stated.iter().map(|pair| pair.0).eq(primes),
        "there is not one uniformiser for each prime that needs it"
    );
    for (prime, element) in stated {
        let (p, pi) = (Integer::from(*prime), order.read_scaled([element], &1.into())?);
        let radical = order.ideal_with(&pi, &p)?;
        let is_nilpotent = order.is_zero(&order.power_modulo(&pi[0], order.degree as u64, &p));
        let powers = order.axes().iter().map(|w| order.power_modulo(w, *prime, &p)).collect();
        let is_reduced = ideal::index(&order.span([radical.clone(), powers].concat(), &p)?) == 1;
        let is_principal = !order.norm(&pi[0])?.divisible_by(ideal::index(&radical) * &p);
        ensure!(
            is_nilpotent && is_reduced && is_principal,
            "the order is not shown to be maximal at {p}"
        );
    }
    Ok(())
}
