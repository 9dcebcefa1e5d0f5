//! The first model in the orbits of some lattices. The searches share the best cost so far.

use rug::Integer;

use super::admissible::Scalings;
use super::base::{Base, Coordinates, Fractions, coordinates, from_matrix, to_matrix};
use super::domain::{Domain, Integral};
use super::minimal::Lattice;
use crate::arith::integer::unbounded;
use crate::certificate::field_minimum;
use crate::certificate::minimum::Measure;
use crate::error::Result;
use crate::field::Field;
use crate::form::Form;
use crate::form::orbit::{FirstMultiple, Orbit};
use crate::hilbert::minimum::canonical::{Candidate, First, Scaling, first_form};
use crate::hilbert::minimum::{moved, search::search};
use crate::limits::Limits;
use crate::ring::{Element, Matrix, Ring};
use crate::search::Tree;

/// The proof that no form of an orbit costs less than the best, and the list of those that cost as much.
#[derive(Clone, Debug)]
pub(super) enum Cover {
    /// About the lattice's form times this matrix.
    Boxes(Matrix, Tree),
    Balls(Box<field_minimum::Cover>),
}

/// `form` = `unit`^power·(the form of the lattice `source`)·γ, and `matrix` is the lattice's times γ.
pub(super) struct Best {
    pub form: Coordinates,
    pub source: usize,
    pub matrix: Coordinates,
    pub unit: Coordinates,
    /// One for each lattice, up to the first whose search reached the limit.
    pub covers: Vec<Cover>,
}

/// The forms of the lattices are taken from them.
pub(super) fn first_model(
    base: &Base,
    lattices: &mut [Lattice],
    by: Measure,
    scalings: Scalings,
    limits: &Limits,
) -> Result<Best> {
    match base.field() {
        Some(field) => over_a_field(base, field, lattices, scalings, limits),
        None => Ok(over_a_ring(base, lattices, by, scalings, limits)),
    }
}

fn over_a_ring(
    base: &Base,
    lattices: &mut [Lattice],
    by: Measure,
    scalings: Scalings,
    limits: &Limits,
) -> Best {
    let (ring, mut limits) = (base.ring().unwrap_or_default(), limits.clone());
    let (mut best, mut covers) = (None::<(FirstMultiple, usize, Element)>, Vec::new());
    let units = ring.units();
    for (source, lattice) in lattices.iter_mut().enumerate() {
        let weight = lattice.weight();
        let form = Fractions::integral(std::mem::take(&mut lattice.form));
        let form = base.form(form).expect("a model is not zero");
        let ceiling = best.as_ref().map(|best| best.0.cost.clone());
        let orbit = Orbit::search(&form, by, ceiling.as_ref(), &limits);
        for unit in admissible_units(ring, &units, &form, scalings)
            .iter()
            .filter(|_| orbit.has_minimisers())
        {
            let scale = if scalings == Scalings::Curve { &ring.mul(unit, unit) } else { unit };
            let first = orbit.first_multiple(scale, &to_matrix(ring, lattice.matrix.clone()));
            if best.as_ref().is_none_or(|best| first.precedes(&best.0)) {
                best = Some((first, source, unit.clone()));
            }
        }
        let Some((to_start, tree)) = orbit.into_cover() else { break };
        limits.effort = limits.effort.saturating_sub(weight + tree.boxes());
        covers.push(Cover::Boxes(to_start, tree));
    }
    let (FirstMultiple { form, matrix, .. }, source, unit) =
        best.expect("the first search has no ceiling");
    let (form, unit) = (coordinates(ring, form.into_numerators()), coordinates(ring, [unit]));
    Best { form, source, matrix: from_matrix(ring, matrix), unit, covers }
}

/// The units whose powers may multiply a model.
fn admissible_units<'a>(
    ring: Ring,
    units: &'a [Element],
    form: &Form,
    scalings: Scalings,
) -> &'a [Element] {
    match scalings {
        Scalings::Form => units,
        // If h² ≡ −h′² modulo 4, then h is even.
        Scalings::Twists if form.numerators().iter().all(|x| x.a.is_divisible_2pow(2)) => units,
        _ => &units[..ring.unit_coordinates().len() / 2],
    }
}

fn over_a_field(
    base: &Base,
    field: &Field,
    lattices: &[Lattice],
    scalings: Scalings,
    limits: &Limits,
) -> Result<Best> {
    let (ring, order) = (Integral::of(base).expect("it is not Z"), field.order());
    let (mut least, mut covers, mut left) = (None::<Integer>, Vec::new(), limits.clone());
    let (mut candidates, mut sources) = (Vec::new(), Vec::new());
    for (source, lattice) in lattices.iter().enumerate() {
        let form = unbounded(ring.import(&lattice.form));
        let orbit = search(field, &form, least.as_ref(), &left)?;
        if least.replace(orbit.size.clone()).is_some_and(|least| orbit.size < least) {
            (candidates, sources) = (Vec::new(), Vec::new());
        }
        let to_lattice = unbounded(ring.import_matrix(&lattice.matrix));
        for minimiser in &orbit.minimisers {
            let matrix = unbounded(to_lattice.times(minimiser, ring));
            candidates.push(Candidate { form: moved(order, &form, minimiser), matrix });
            sources.push(source);
        }
        let Ok(cover) = orbit.cover else { break };
        let cells: usize = cover.planes.iter().map(|plane| plane.tree.len()).sum();
        left.effort = left.effort.saturating_sub(lattice.weight() + cells as u64);
        covers.push(Cover::Balls(cover.into()));
    }
    let scaling = if scalings == Scalings::Curve { Scaling::Squares } else { Scaling::Units };
    let First { form, mut ways } = first_form(field, &candidates, scaling, limits)?;
    let way = ways.swap_remove(0);
    let unit = match scaling {
        Scaling::Units => way.scale,
        // The square of this unit balances the scale, which is a square, exactly.
        Scaling::Squares => order.mul(&way.scale, &field.balancing_unit(&way.scale, 2)?),
    };
    let (source, matrix) = (sources[way.source], ring.export(way.matrix.entries()));
    Ok(Best { form: form.concat(), source, matrix, unit, covers })
}
