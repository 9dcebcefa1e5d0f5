//! A totally real field: its ring of integers, its units and the matrices of its cusps.

use malachite_base::num::arithmetic::traits::{DivisibleBy, Square};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::classes;
use super::order::{Column, Order, Vector, combine, divided, integral, inverse, norm_of, volume};
use super::reals::{Reals, solve};
use crate::certificate::hilbert::{self as written, FieldEvidence};
use crate::verify::covariant::span::Span;
use crate::verify::lattice::Lattice;
use crate::verify::{Audit, Checked, Rejection, ensure, read};

pub(super) struct Field {
    pub order: Order,
    pub reals: Reals,
    pub discriminant: u64,
    pub units: Vec<Vector>,
    pub classes: Vec<Class>,
}

/// A class, by its representative 𝔞 of norm N.
pub(super) struct Class {
    pub norm: Integer,
    /// Generators of 𝔞.
    pub cusp: Column,
    /// N times the second column of the normaliser, which generates N·𝔞⁻¹.
    pub partner: Column,
    /// N² times the basis of 𝔞⁻².
    translations: Vec<Vector>,
}

impl Field {
    /// Checks all that the claim says of the field.
    pub fn check(
        claim: &written::Field,
        evidence: &FieldEvidence,
        audit: &mut Audit,
    ) -> Checked<Field> {
        let order = Order::read(&claim.polynomial, &claim.basis, audit)?;
        let n = order.degree;
        let gram = order.gram(&order.axes(), audit)?;
        let discriminant = volume(gram.clone(), audit)?;
        ensure!(
            read::integer(&claim.discriminant, audit)? == discriminant,
            "the stated discriminant is wrong"
        );
        let limit = audit.limits.field_discriminant;
        let discriminant =
            u64::try_from(&discriminant).ok().filter(|&d| d <= limit).ok_or_else(|| {
                Rejection::Limit(format!(
                    "the discriminant is above the limit of {limit} (--max-field-discriminant)"
                ))
            })?;
        let reals = Reals::read(&order, &evidence.roots, audit)?;
        reals.at(&order, 256, audit)?;
        check_maximal(&order, discriminant, &evidence.uniformisers, audit)?;
        // A maximal order that is a product of rings has an idempotent, with Tr x² < n (Lemma 3).
        Lattice::reduce(&gram, audit)?.enumerate(
            &Integer::from(n - 1),
            0,
            audit,
            &mut |_, _, _| Err(Rejection::Invalid("the polynomial is reducible".into())),
        )?;
        audit.step(|| {
            format!("The polynomial is irreducible with {n} real roots, and the stated basis spans its ring of integers, of discriminant {discriminant}.")
        });

        ensure!(claim.units.len() == n - 1, "the number of units is not the degree less one");
        let units = order.read_scaled(&claim.units, &1.into(), audit)?;
        for unit in &units {
            ensure!(order.norm(unit, audit)? == 1, "a stated unit is not a unit");
        }
        ensure!(
            claim.classes.len() as u64 == claim.class_number,
            "there is not one representative for each class"
        );
        let classes: Vec<Class> = claim
            .classes
            .iter()
            .map(|class| Class::check(&order, class, audit))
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
        let field = Field { order, reals, discriminant, units, classes };

        let bits = 128 + 4 * claim.regulator.iter().map(String::len).max().unwrap_or(0) as u64;
        let logs = field.unit_logs(bits, audit)?;
        let regulator = unit_coordinates(&logs, &vec![Span::whole(0, bits); n], audit)?.0;
        regulator.check_within(&claim.regulator, "the regulator", audit)?;
        classes::check(&field, &logs, &evidence.cuts, audit)?;
        Ok(field)
    }

    /// For each unit, its logarithms.
    pub fn unit_logs(&self, bits: u64, audit: &mut Audit) -> Checked<Vec<Vec<Span>>> {
        self.units.iter().map(|unit| self.reals.logs(&self.order, unit, bits, audit)).collect()
    }

    /// The discriminant times the basis that is dual, under the trace, to the translations of a class.
    pub fn duals(&self, class: &Class, audit: &mut Audit) -> Checked<Vec<Vector>> {
        let gram = self.order.gram(&class.translations, audit)?;
        let rational = |row: &Vector| row.iter().map(Rational::from).collect();
        let inverse = inverse(&gram.iter().map(rational).collect::<Vec<_>>(), audit)?;
        let denominator = volume(gram, audit)?;
        let scale = (&class.norm).square() * Integer::from(self.discriminant) * &denominator;
        let dual = |row: &Vec<Rational>| {
            divided(&combine(&integral(row, &scale)?, &class.translations), &denominator)
        };
        inverse.iter().map(dual).collect()
    }
}

/// The regulator of the units, and the Y for which Σ Yₖ·`unit_logs[k]` is `logs` less their mean.
pub(super) fn unit_coordinates(
    unit_logs: &[Vec<Span>],
    logs: &[Span],
    audit: &mut Audit,
) -> Checked<(Span, Vec<Span>)> {
    let zero = logs[0].constant(0);
    let mean = logs.iter().fold(zero.clone(), |sum, x| sum + x).over(&zero.constant(logs.len()))?;
    let row =
        |i: usize| unit_logs.iter().map(|unit| unit[i].clone()).chain([&logs[i] - &mean]).collect();
    solve((0..unit_logs.len()).map(row).collect(), zero.bits(), audit)
}

/// Lemma 2. The order is maximal at every p whose square does not divide the discriminant.
fn check_maximal(
    order: &Order,
    discriminant: u64,
    stated: &[(u64, written::Number)],
    audit: &mut Audit,
) -> Checked {
    ensure!(discriminant > 0, "the polynomial has a repeated root");
    audit.charge_sums(discriminant.isqrt(), 64)?;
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
        let (p, pi) = (Integer::from(*prime), order.read_scaled([element], &1.into(), audit)?);
        let radical = order.ideal_with(&pi, &p, audit)?;
        let is_nilpotent =
            order.power(&pi[0], order.degree as u64, &p, audit)?.iter().all(|c| *c == 0);
        let powers = order
            .axes()
            .iter()
            .map(|w| order.power(w, *prime, &p, audit))
            .collect::<Checked<Vec<_>>>()?;
        let is_reduced = norm_of(&order.span([radical.clone(), powers].concat(), &p, audit)?) == 1;
        let is_principal = !order.norm(&pi[0], audit)?.divisible_by(norm_of(&radical) * &p);
        ensure!(
            is_nilpotent && is_reduced && is_principal,
            "the order is not shown to be maximal at {p}"
        );
    }
    Ok(())
}

impl Class {
    /// If the products of the two columns are integral and the determinant is 1, then the second
    /// column generates the inverse of the ideal that the first does.
    fn check(order: &Order, claim: &written::Class, audit: &mut Audit) -> Checked<Class> {
        let [[rho, xi], [sigma, eta]] = &claim.normaliser;
        let cusp = order.read_column([rho, sigma], &1.into(), audit)?;
        let norm = norm_of(&order.ideal(&cusp, audit)?);
        ensure!(read::integer(&claim.norm, audit)? == norm, "the stated norm of a class is wrong");
        let partner = order.read_column([xi, eta], &norm, audit)?;
        ensure!(
            order.determinant(&cusp, &partner, audit)? == order.axis(0, norm.clone()),
            "a normaliser does not have determinant 1"
        );
        let mut squares = Vec::new();
        for y in &partner {
            for x in &cusp {
                divided(&order.mul(x, y, audit)?, &norm)?;
            }
            squares.push(order.mul(y, y, audit)?);
        }
        ensure!(
            claim.translations.len() == order.degree,
            "a class has the wrong number of translations"
        );
        let translations = order.read_scaled(&claim.translations, &(&norm).square(), audit)?;
        let index = volume(translations.clone(), audit)?;
        ensure!(
            order.span(translations.clone(), &index, audit)? == order.ideal(&squares, audit)?,
            "the translations of a class are not a basis of its inverse square"
        );
        Ok(Class { norm, cusp, partner, translations })
    }
}
