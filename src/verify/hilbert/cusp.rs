//! No cusp is closer than the stated one (Lemmas 6 and 7).

use malachite_base::num::arithmetic::traits::{Gcd, Pow};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::order::{Column, Order, Vector, is_zero, norm_of, volume};
use super::reals::{is_within, short_vectors};
use super::view::{Degree, View, Views, is_near};
use crate::certificate::hilbert::{Claim, Number};
use crate::verify::covariant::span::Span;
use crate::verify::{Audit, Checked, ensure, read};

/// A column, and the norm of the ideal that it generates.
struct Cusp {
    column: Column,
    norm: Integer,
}

impl Cusp {
    fn new(order: &Order, column: Column, audit: &mut Audit) -> Checked<Cusp> {
        Ok(Cusp { norm: norm_of(&order.ideal(&column, audit)?), column })
    }

    /// Each cusp has one spelling: (1 : 0), or (ρ : σ) in lowest terms with σ a positive integer of Z.
    fn read(order: &Order, [rho, sigma]: &[Number; 2], audit: &mut Audit) -> Checked<Cusp> {
        let column = order.read_column([rho, sigma], &1.into(), audit)?;
        let [rho, sigma] = &column;
        audit.charge(40 * rho.len() as u64, read::longest(column.iter().flatten()))?;
        let content = column
            .iter()
            .flatten()
            .fold(Natural::default(), |gcd, c| gcd.gcd(c.unsigned_abs_ref()));
        let is_lowest = is_zero(&sigma[1..])
            && content == 1
            && (sigma[0] > 0 || (sigma[0] == 0 && *rho == order.axis(0, 1)));
        ensure!(is_lowest, "a cusp is not in lowest terms");
        Cusp::new(order, column, audit)
    }

    fn squared_distance(&self, view: &View, audit: &mut Audit) -> Checked<Span> {
        view.squared_distance(&self.column, &self.norm, audit)
    }
}

/// Checks `cusp`, `distance`, `ties` and `near_ties`. The cusp must be that of `column`.
pub(super) fn check<T>(
    views: &Views,
    claim: &Claim<T>,
    column: &Column,
    gap: &Rational,
    lattice: &[Vec<String>],
    audit: &mut Audit,
) -> Checked {
    let order = &views.field.order;
    let mut named: Vec<Cusp> = Vec::new();
    for stated in [&claim.cusp].into_iter().chain(&claim.ties).chain(&claim.near_ties) {
        let cusp = Cusp::read(order, stated, audit)?;
        audit.charge_sums(named.len() as u64, read::longest(cusp.column.iter().flatten()))?;
        ensure!(named.iter().all(|other| other.column != cusp.column), "a cusp is named twice");
        named.push(cusp);
    }
    let closest = &named[0];
    ensure!(
        is_zero(&order.determinant(&closest.column, column, audit)?),
        "the matrix does not send the cusp to that of its class"
    );
    views.climb(audit, |view, audit| {
        closest.squared_distance(view, audit)?.root(2).check_within(
            &claim.distance,
            "the distance",
            audit,
        )
    })?;
    for (place, other) in named.iter().enumerate().skip(1) {
        views.climb(audit, |view, audit| {
            let difference =
                other.squared_distance(view, audit)? - closest.squared_distance(view, audit)?;
            if place <= claim.ties.len() {
                let conjugates = view.conjugates(&[&closest.column, &other.column], audit)?;
                ensure!(
                    views.is_zero(&difference, Degree::Coordinates, &conjugates, audit)?,
                    "a stated tie is not proved"
                );
            } else {
                ensure!(is_near(&difference, gap)?, "a near tie is not within the gap");
            }
            Ok(())
        })?;
    }
    if lattice.is_empty() {
        views.climb(audit, |view, audit| {
            ensure!(
                (view.integer(1) - closest.squared_distance(view, audit)?).is_positive(),
                "there is no search, and the distance is not below 1"
            );
            Ok(())
        })?;
        audit.step(|| "The distance to the stated cusp is below 1, so every other cusp is at a distance above 1.".into());
        return Ok(());
    }
    let rank = 2 * order.degree;
    ensure!(
        lattice.len() == rank && lattice.iter().all(|row| row.len() == rank),
        "the lattice has the wrong rank"
    );
    let basis =
        lattice.iter().map(|row| read::integers(row, audit)).collect::<Checked<Vec<_>>>()?;
    ensure!(
        volume(basis.clone(), audit)? == 1,
        "the stated vectors are not a basis of the lattice"
    );
    let count = views.climb(audit, |view, audit| search(views, view, &basis, &named, audit))?;
    audit.step(|| {
        format!("By Hermite's inequality any cusp that is as close has a short vector. Each of the {count} short vectors lies over a stated cusp or a farther one.")
    });
    Ok(())
}

/// Checks that each short vector lies over a named cusp, or over one farther than the first of them.
fn search(
    views: &Views,
    view: &View,
    basis: &[Vector],
    named: &[Cusp],
    audit: &mut Audit,
) -> Checked<u64> {
    let (order, n) = (&views.field.order, views.field.order.degree);
    let column = |x: &[Integer]| [x[..n].to_vec(), x[n..].to_vec()];
    let least = named[0].squared_distance(view, audit)?;
    ensure!(
        is_within(&(least.over(&least)? - view.integer(1)), 10),
        "the distance is not known precisely enough"
    );
    let volume = least.with_bits(64)
        * Span::rational(&(hermite_power(n) * Rational::from(views.field.discriminant)), 64)?;
    let images = basis
        .iter()
        .map(|x| Ok(view.images(&column(x), audit)?.concat()))
        .collect::<Checked<Vec<_>>>()?;
    let mut count = 0;
    short_vectors(basis, &images, &volume.root(n as u64), audit, &mut |x, audit| {
        count += 1;
        let column = column(&x);
        for cusp in named {
            if is_zero(&order.determinant(&cusp.column, &column, audit)?) {
                return Ok(());
            }
        }
        let excess = Cusp::new(order, column, audit)?.squared_distance(view, audit)? - &least;
        ensure!(
            excess.is_positive(),
            "another cusp is not shown to be farther than the stated one"
        );
        Ok(())
    })?;
    Ok(count)
}

/// γₙⁿ for Hermite's constant γₙ, or beyond dimension 8 the bound (1 + n/4)ⁿ.
fn hermite_power(n: usize) -> Rational {
    let fraction = |p: usize, q: usize| Rational::from_unsigneds(p, q);
    match [(1, 1), (4, 3), (2, 1), (4, 1), (8, 1), (64, 3), (64, 1), (256, 1)].get(n - 1) {
        Some(&(p, q)) => fraction(p, q),
        None => fraction(n + 4, 4).pow(n as u64),
    }
}
