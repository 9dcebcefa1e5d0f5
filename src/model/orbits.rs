//! The first model in the orbits of some lattices. The searches share the best cost so far.

use rug::Integer;

use super::frames::frames;
use super::minimal::Lattice;
use crate::arith::integer::unbounded;
use crate::base::domain::Domain;
use crate::base::{Base, Coordinates, Fractions, Kind, coordinates, from_matrix, to_matrix};
use crate::certificate::field_minimum;
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::field::NumberField;
use crate::form::Form;
use crate::form::orbit::{FirstMultiple, Orbit};
use crate::limits::Limits;
use crate::ring::{Element, Matrix, Ring};
use crate::search::Tree;
use crate::search::balls::{
    Aim, Candidate, First, Found, ScaledMatrix, Scaling, Source, first_form, moved, search,
};

/// The proof that no form of an orbit costs less than the best, and the list of those that cost as much.
#[derive(Clone, Debug)]
pub(super) enum Cover {
    /// About the lattice's form times this matrix.
    Boxes(Ring, Matrix, Tree),
    Balls(Box<field_minimum::Cover>),
}

impl Cover {
    pub fn balls(&self) -> Option<field_minimum::Cover> {
        if let Cover::Balls(cover) = self { Some((**cover).clone()) } else { None }
    }
}

/// `form` = `unit`^power·(the form of the lattice `source`)·γ, and `matrix` is the lattice's times γ.
#[derive(Clone, Debug)]
pub(super) struct Best {
    pub form: Coordinates,
    pub source: usize,
    pub matrix: Coordinates,
    pub unit: Coordinates,
    /// The other matrices, up to scalars, that give the form from that lattice, each with its unit.
    pub others: Vec<[Coordinates; 2]>,
    /// One for each lattice, up to the first whose search by boxes reached a limit.
    pub covers: Vec<Cover>,
    /// The limit that a search by balls reached. If it has covers, they prove only that no size is below `lower`.
    pub stop: Option<Error>,
    pub lower: Option<Integer>,
    /// The effort that is left.
    pub left: u64,
}

/// The forms of the lattices are taken from them. If there is one lattice, `lists_all` may ask for the
/// [other matrices](Best::others).
pub(super) fn first_model(
    base: &Base,
    lattices: &mut [Lattice],
    (by, lists_all): (Measure, bool),
    scalings: Scalings,
    limits: &Limits,
) -> Result<Best> {
    match (&base.0, base.ring()) {
        (Kind::Real(field), _) => by_balls((base, &field.0), lattices, (by, scalings), limits),
        (Kind::Complex(field), _) => by_balls((base, field), lattices, (by, scalings), limits),
        (_, ring) => {
            let ring = ring.expect("no search starts over a field that is not set up");
            let (mut limits, aim) = (limits.clone(), (by, lists_all, None));
            let (best, covers) = by_boxes((base, ring), lattices, aim, scalings, &mut limits);
            Ok(Best { covers, ..best.expect("the first search has no ceiling").0 })
        }
    }
}

/// The first model and its cost, unless all are above the ceiling; and apart from it, the covers. What they
/// take is subtracted from the effort.
pub(super) fn by_boxes(
    (base, ring): (&Base, Ring),
    lattices: &mut [Lattice],
    (by, lists_all, ceiling): (Measure, bool, Option<&Integer>),
    scalings: Scalings,
    limits: &mut Limits,
) -> (Option<(Best, Integer)>, Vec<Cover>) {
    let (mut best, mut covers) = (None::<(FirstMultiple, usize, Element)>, Vec::new());
    let (units, mut rivals) = (ring.units(), Vec::new());
    for (source, lattice) in lattices.iter_mut().enumerate() {
        let weight = lattice.weight();
        let form = Fractions::integral(std::mem::take(&mut lattice.form));
        let form = base.form(form).expect("a model is not zero");
        let ceiling = best.as_ref().map(|best| &best.0.cost).or(ceiling).cloned();
        let orbit = Orbit::search(&form, by, ceiling.as_ref(), limits);
        for unit in admissible_units(ring, &units, &form, scalings)
            .iter()
            .filter(|_| orbit.has_minimisers())
        {
            let scale = if scalings == Scalings::Curve { &ring.mul(unit, unit) } else { unit };
            let first = orbit.first_multiple(scale, &to_matrix(ring, lattice.matrix.clone()));
            let mut found = Some((first, source, unit.clone()));
            if best.iter().zip(&found).all(|(best, found)| found.0.precedes(&best.0)) {
                std::mem::swap(&mut best, &mut found);
            }
            rivals.extend(found.filter(|_| lists_all));
        }
        let Some((to_start, tree)) = orbit.into_cover() else { break };
        limits.effort = limits.effort.saturating_sub(weight + tree.boxes());
        covers.push(Cover::Boxes(ring, to_start, tree));
    }
    let Some((FirstMultiple { form, matrix, others, cost, .. }, source, unit)) = best else {
        return (None, covers);
    };
    let ties = rivals.into_iter().filter(|(first, ..)| first.form == form);
    let ties = ties.flat_map(|(first, _, unit)| {
        [first.matrix].into_iter().chain(first.others).map(move |x| (x, unit.clone()))
    });
    // Of the multiples of a matrix by units, the one that comes first stands for all.
    let mut kept: Vec<(Matrix, Element)> = Vec::new();
    for (other, unit) in
        others.into_iter().map(|x| (x, unit.clone())).chain(ties).take_while(|_| lists_all)
    {
        let is_multiple = |known: &Matrix| {
            units.iter().any(|u| {
                known.entries().iter().zip(other.entries()).all(|(x, y)| ring.mul(x, u) == *y)
            })
        };
        if !is_multiple(&matrix) && !kept.iter().any(|(known, _)| is_multiple(known)) {
            kept.push((other, unit));
        }
    }
    let others = kept
        .into_iter()
        .map(|(x, unit)| [from_matrix(ring, x), coordinates(ring, [unit])])
        .collect();
    let (form, unit) = (coordinates(ring, form.into_numerators()), coordinates(ring, [unit]));
    let (matrix, left) = (from_matrix(ring, matrix), limits.effort);
    let best = Best {
        form,
        source,
        matrix,
        unit,
        others,
        covers: Vec::new(),
        stop: None,
        lower: None,
        left,
    };
    (Some((best, cost)), covers)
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

fn by_balls(
    (base, field): (&Base, &NumberField),
    lattices: &[Lattice],
    (by, scalings): (Measure, Scalings),
    limits: &Limits,
) -> Result<Best> {
    let (ring, order) = (base.integers(), field.order());
    let source = |lattice: &Lattice| Source {
        form: unbounded(ring.import(&lattice.form)).into_vec(),
        matrix: base.matrix(&lattice.matrix),
    };
    let forms: Vec<Source> = lattices.iter().map(source).collect();
    let scaling = if scalings == Scalings::Curve { Scaling::Squares } else { Scaling::Units };
    let aim = Aim { by, scaling };
    let Found { minimisers, covers, stop, lower, left } =
        search(field, &forms, (aim, &|form| frames(field, form, limits)), limits)?;
    let candidate = |(source, minimiser): (usize, Matrix<_>)| {
        let Source { form, matrix } = &forms[source];
        (
            source,
            Candidate {
                form: moved(order, form, &minimiser),
                matrix: unbounded(matrix.times(&minimiser, ring)),
            },
        )
    };
    let (sources, candidates): (Vec<usize>, Vec<_>) = minimisers.into_iter().map(candidate).unzip();
    let covers = covers.into_iter().map(|cover| Cover::Balls(cover.into())).collect();
    let First { form, ways } = first_form(field, &candidates, aim, limits)?;
    let source = sources[ways[0].source];
    let export = |way: ScaledMatrix| {
        let unit = match scaling {
            Scaling::Units => way.scale,
            // The square of this unit balances the scale, which is a square, to a root of unity.
            Scaling::Squares => {
                let root = order.mul(&way.scale, &field.balancing_unit(&way.scale, 2)?);
                let mut roots =
                    field.ring.roots_of_unity.iter().map(|unity| order.mul(unity, &root));
                roots
                    .find(|root| order.mul(root, root) == way.scale)
                    .expect("the scale is a square")
            }
        };
        Ok([ring.export(way.matrix.entries()), unit])
    };
    let ways = ways.into_iter().filter(|way| sources[way.source] == source);
    let mut others = ways.map(export).collect::<Result<Vec<_>>>()?;
    let [matrix, unit] = others.remove(0);
    Ok(Best { form: form.concat(), source, matrix, unit, others, covers, stop, lower, left })
}
