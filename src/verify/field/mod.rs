//! A number field: its ring of integers and its units, and if it is totally real the matrices of its cusps.
//! No fact about it is taken on trust. The argument is in `proofs/field.md`.

pub(super) mod class;
mod classes;
pub(super) mod cover;
mod cycles;
pub(super) mod group;
pub(super) mod nearby;
pub(super) mod order;
mod proved;
pub(super) mod reals;
mod size;
mod steps;

use malachite_base::num::arithmetic::traits::{DivisibleBy, UnsignedAbs};
use malachite_nz::integer::Integer;

use crate::certificate::hilbert::{self as written, FieldEvidence};
use crate::verify::algebra::CommutativeRing;
use crate::verify::interval::Interval;
use crate::verify::tree::ideal;
use crate::verify::{Audit, Checked, budget, ensure, read};
use class::Class;
use cover::Cover;
use order::{Order, Vector, volume};
use reals::{FIRST_BITS, Reals, ShortVectors, with_enough_bits};

#[derive(Clone)]
pub(crate) struct Field {
    pub order: Order,
    pub reals: Reals,
    /// Its absolute value.
    pub discriminant: u64,
    pub roots_of_unity: Vec<Vector>,
    pub units: Vec<Vector>,
    /// For each unit, its logarithms to 128 bits or more.
    pub logs: Vec<Vec<Interval>>,
    pub cover: Cover,
    /// They are stated only for a totally real field.
    pub classes: Vec<Class>,
}

impl Field {
    /// Checks all that the claim says of the field.
    fn check(
        claim: &written::Field,
        evidence: &FieldEvidence,
        audit: &mut Audit,
    ) -> Checked<Field> {
        let order = Order::read(&claim.polynomial, &claim.basis, audit)?;
        let reals = Reals::read(&order, &evidence.roots, &evidence.complex_roots)?;
        let (n, signature) = (order.degree, [evidence.roots.len(), evidence.complex_roots.len()]);
        let discriminant = volume(order.gram(&order.axes()))?;
        let signed = if signature[1] % 2 == 1 { -&discriminant } else { discriminant.clone() };
        ensure!(read::integer(&claim.discriminant)? == signed, "the stated discriminant is wrong");
        let discriminant = within_limit(&discriminant, audit)?;
        reals.at(&order, 256)?;
        check_maximal(&order, discriminant, &evidence.uniformisers)?;
        let roots_of_unity = roots_of_unity(&order, &reals)?;
        steps::maximal(audit, signature[0], signed);

        ensure!(
            claim.units.len() + 1 == reals.weights.len(),
            "the number of units is not the rank"
        );
        let units = order.read_scaled(&claim.units, &1.into())?;
        for unit in &units {
            ensure!(order.norm(unit)? == 1, "a stated unit is not a unit");
        }
        let bits = 128 + 4 * claim.regulator.iter().map(String::len).max().unwrap_or(0) as u64;
        let logs = unit_logs((&order, &reals), &units, bits)?;
        let regulator = reals.unit_coordinates(&logs, &vec![Interval::whole(0, bits); n])?.0;
        regulator.check_within(&claim.regulator, "the regulator")?;
        let (cover, classes) = (Cover::new(&logs, &evidence.cuts)?, Vec::new());
        let mut field =
            Field { order, reals, discriminant, roots_of_unity, units, logs, cover, classes };
        let is_real = field.reals.is_totally_real();
        ensure!(
            claim.signature == (!is_real).then_some(signature)
                && claim.roots_of_unity == (!is_real).then_some(field.roots_of_unity.len())
                && claim.classes.is_some() == is_real
                && (is_real || n > 2),
            "the signature or the number of roots of unity is wrong, or the classes are out of place"
        );
        ensure!(
            claim.classes.as_ref().map(|list| list.len() as u64) == claim.class_number,
            "there is not one representative for each class"
        );
        if let Some(classes) = &claim.classes {
            field.classes = Class::check_all(&field.order, classes)?;
            field.check_classes(&field.representatives()?, &field.cover, audit)?;
        } else {
            field.check_units(audit)?;
            steps::units(audit, field.roots_of_unity.len());
        }
        Ok(field)
    }

    /// That of an imaginary quadratic order on the basis 1, (D mod 2 + √D)/2, if that is maximal.
    pub fn imaginary(order: &Order, discriminant: i64, audit: &Audit) -> Checked<Field> {
        let magnitude = within_limit(&-Integer::from(discriminant), audit)?;
        ensure!(
            square_divisors(magnitude)?
                .iter()
                .all(|&p| p == 2 && (discriminant / 4).rem_euclid(4) > 1),
            "the order is not maximal"
        );
        let root = (u128::from(magnitude) * 10u128.pow(18)).isqrt() / 2;
        let reals = Reals::read(
            order,
            &[],
            &[[format!("{}e-1", 5 * (magnitude % 2)), format!("{root}e-9")]],
        )?;
        let (roots_of_unity, cover) = (roots_of_unity(order, &reals)?, Cover::new(&[], &[])?);
        let (order, (units, logs, classes)) = (order.clone(), Default::default());
        Ok(Field {
            order,
            reals,
            discriminant: magnitude,
            roots_of_unity,
            units,
            logs,
            cover,
            classes,
        })
    }

    /// The ideals of the stated classes.
    pub fn representatives(&self) -> Checked<Vec<ideal::Basis>> {
        self.classes.iter().map(|class| self.order.ideal(&class.cusp)).collect()
    }

    /// For each unit, its logarithms.
    pub fn unit_logs(&self, bits: u64) -> Checked<Vec<Vec<Interval>>> {
        match bits {
            ..=128 => Ok(self.logs.clone()),
            _ => unit_logs((&self.order, &self.reals), &self.units, bits),
        }
    }

    /// Π εₖ^exponentₖ.
    pub fn unit(&self, exponents: Vector) -> Checked<Vector> {
        let (order, mut product) = (&self.order, (&self.order).one());
        for (k, unit) in exponents.into_iter().zip(&self.units).filter(|(k, _)| *k != 0) {
            let base = if k < 0 { order.exact_quotient(order.one(), unit)? } else { unit.clone() };
            let k = read::fitting(&k.unsigned_abs())
                .ok_or_else(|| budget::limit("a power of a unit is out of reach"))?;
            product = order.mul(&product, &order.power(&base, k)?);
        }
        Ok(product)
    }

    /// The products of distinct fundamental units. Every unit is one of them times a square and a root of unity.
    pub fn determinants(&self) -> Checked<Vec<Vector>> {
        let order = &self.order;
        budget::reserve((4 * order.degree.pow(2) as u64) << order.degree, 0)?;
        let mut products = vec![order.one()];
        for unit in &self.units {
            budget::check()?;
            products.extend(products.iter().map(|x| order.mul(x, unit)).collect::<Vec<_>>());
        }
        Ok(products)
    }
}

fn unit_logs(
    (order, reals): (&Order, &Reals),
    units: &[Vector],
    bits: u64,
) -> Checked<Vec<Vec<Interval>>> {
    units.chunks(1).map(|unit| reals.logs(order, unit, bits)).collect()
}

fn within_limit(discriminant: &Integer, audit: &Audit) -> Checked<u64> {
    let limit = audit.limits.field_discriminant;
    read::fitting(discriminant).filter(|&d: &u64| d <= limit).ok_or_else(|| {
        budget::limit(format!(
            "the discriminant is above the limit of {limit} (Limits::field_discriminant)"
        ))
    })
}

/// Lemma 3. A root of unity has T₂ = n, and an order of at most 2n². A maximal order that is a product of
/// rings has an idempotent with T₂ < n.
fn roots_of_unity(order: &Order, reals: &Reals) -> Checked<Vec<Vector>> {
    let (n, axes, mut roots) = (order.degree, order.axes(), Vec::new());
    let short = with_enough_bits(|bits| {
        let embedding = reals.at(order, bits)?;
        let images: Vec<_> = axes.iter().map(|x| embedding.of(x)).collect();
        ShortVectors::new(&images, &Interval::whole(n, 64), None, (bits - FIRST_BITS) / 2)
    })?;
    short.visit(&axes, &mut |x| {
        let (square, pair) = (order.mul(&x, &x), [order.neg(&x), x]);
        ensure!(square == order.one() || !pair.contains(&square), "the polynomial is reducible");
        let mut powers =
            std::iter::successors(Some(square.clone()), |y| Some(order.mul(y, &square)));
        if powers.by_ref().take(2 * n * n).any(|power| power == order.one()) {
            roots.extend(pair);
        }
        Ok(())
    })?;
    Ok(roots)
}

/// The primes whose squares divide a positive number.
fn square_divisors(number: u64) -> Checked<Vec<u64>> {
    budget::charge_sums(number.isqrt(), 64)?;
    let (mut rest, mut primes) = (number, Vec::new());
    for p in 2..=number.isqrt() {
        primes.extend((rest % (p * p) == 0).then_some(p));
        while rest % p == 0 {
            rest /= p;
        }
    }
    Ok(primes)
}

/// Lemma 2. The order is maximal at every p whose square does not divide the discriminant.
fn check_maximal(order: &Order, discriminant: u64, stated: &[(u64, written::Number)]) -> Checked {
    ensure!(discriminant > 0, "the polynomial has a repeated root");
    ensure!(
        stated.iter().map(|pair| pair.0).eq(square_divisors(discriminant)?),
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
