//! Checks a cover by tuples of pieces: that it lists every matrix of GL2(O) that gives a form at most some
//! size. The argument is in `proofs/field-minimum.md`.

mod columns;
mod frame;
mod horoball;
mod lattice;
mod listing;
mod logarithm;
mod place;
mod scalings;

use malachite_nz::integer::Integer;

use super::algebra::linear::combine;
use super::algebra::rings::Integers as Z;
use super::algebra::{CommutativeRing, Matrix};
use super::field::Field;
use super::field::order::Vector;
use super::interval::Interval;
use super::tree::ideal::index;
use super::{Audit, Checked, budget, ensure, invalid, read};
use crate::certificate::field_minimum::{self as written, Pieces};
use horoball::Horoball;
use lattice::{Basis, Scale, Space};
use listing::{Local, pairs};
use logarithm::{INFINITE, Log, of_integer, of_interval};
use place::{Part, Place, discs, total};
pub(super) use scalings::Trace;
use scalings::{cap, logs};

/// The places of one form, which serve for all its multiples by matrices.
pub(super) struct Places<'a> {
    field: &'a Field,
    form: Vec<Vector>,
    space: Space,
    /// The products of distinct fundamental units, each with its logarithms.
    determinants: Vec<(Vector, Vec<[Log; 2]>)>,
    /// The balls that have been listed.
    pub balls: u64,
}

impl<'a> Places<'a> {
    pub fn read(
        field: &'a Field,
        form: &[Vector],
        stated: &[written::Place],
        audit: &mut Audit,
    ) -> Checked<Self> {
        ensure!(stated.len() == field.reals.weights.len(), "there are not pieces for each place");
        let places = stated.iter().enumerate().map(|place| Place::read(field, form, place, audit));
        let space = Space { places: places.collect::<Checked<_>>()?, tables: Vec::new() };
        let determinants =
            field.determinants()?.into_iter().map(|unit| Ok((unit.clone(), logs(field, &unit)?)));
        Ok(Places {
            field,
            form: form.to_vec(),
            space,
            determinants: determinants.collect::<Checked<_>>()?,
            balls: 0,
        })
    }

    /// Take a multiple of their form times M, whose ratio to their form has the norm ±1. This visits each
    /// matrix of GL2(O) that gives that at most a size, up to scalars, the order of its columns and roots of
    /// unity in those. If there is a trace, it may pass over those that cannot keep to it.
    pub fn list(
        &mut self,
        matrix: &Matrix<Vector>,
        cover: &Pieces,
        (size, trace): (&Interval, Option<Trace>),
        visit: &mut dyn FnMut(Matrix<Vector>) -> Checked,
    ) -> Checked {
        let (Places { field, form, space, determinants, balls }, ceiling) =
            (self, of_interval(size)?[1]);
        let (order, levels) = (&field.order, ceiling.div_euclid(space.places[0].unit));
        let determinant = order.determinant(matrix);
        let framed =
            |(own, place): ([Log; 2], &Place)| [0, 1].map(|k| own[k] + place.frame.determinant[k]);
        let framed: Vec<[Log; 2]> =
            logs(field, &determinant)?.into_iter().zip(&space.places).map(framed).collect();
        let image = |[x, y]: &[Vector; 2]| order.apply(matrix, [x, y]).concat();
        let mut cusps = Vec::new();
        for [x, y] in &cover.cusps {
            let column = order.read_column([x, y], &1.into())?;
            let volume =
                space.places.iter().zip(&framed).map(|(place, log)| place.weight as Log * log[0]);
            let least = 2 * of_integer(&index(&order.ideal(&column)?))[0] + volume.sum::<Log>();
            cusps.push(Horoball::new(image(&column), least, field, space)?);
        }

        ensure!(
            cover.steps.len() == determinants.len(),
            "there are not steps for each determinant"
        );
        let axes = [0, 1].into_iter().flat_map(|k| {
            order
                .axes()
                .into_iter()
                .map(move |x| if k == 0 { [x, order.zero()] } else { [order.zero(), x] })
        });
        let mut bases = vec![Basis { rows: axes.map(|column| image(&column)).collect(), bits: 0 }];
        for (class, (steps, (unit, unit_logs))) in
            cover.steps.iter().zip(&*determinants).enumerate()
        {
            // Each starts from the basis for a determinant that has one unit less.
            bases.extend(class.checked_ilog2().map(|top| bases[class - (1 << top)].clone()));
            let (basis, targets) = (&mut bases[class], order.mul(unit, &determinant));
            let scalings = trace
                .map(|x| x.caps((field, &space.places), (form, matrix), unit_logs))
                .transpose()?;
            let mut waiting =
                vec![vec![Part { piece: 0, low: -INFINITE, high: INFINITE }; framed.len()]];
            for word in steps.split(' ') {
                let mut region =
                    waiting.pop().ok_or_else(|| invalid("there are too many steps"))?;
                if word != "." && word != "l" {
                    waiting.extend(parts(&region, word, &space.places)?.into_iter().rev());
                    budget::reserve((waiting.len() * region.len()) as u64, 0)?;
                    continue;
                }
                let Some(caps) = cap(&mut region, &space.places, scalings.as_deref()) else {
                    continue;
                };
                let Some(discs) = discs(&region, &mut space.places, levels) else { continue };
                if word == "." {
                    let mut is_empty = false;
                    for cusp in &mut cusps {
                        is_empty = is_empty || cusp.holds(&discs, &space.places, levels)?;
                    }
                    ensure!(is_empty, "a region that is dropped may hold a small form");
                    continue;
                }
                ensure!(
                    discs.iter().all(|disc| disc.1 < 1 << 32),
                    "a region has no ball around it"
                );
                let (mut scales, mut locals) = (Vec::new(), Vec::new());
                for (i, (place, &(Part { piece, low, .. }, reach))) in
                    space.places.iter_mut().zip(&discs).enumerate()
                {
                    let (form, scale) = place.centred(piece)?;
                    let own = [0, 1].map(|k| framed[i][k] + unit_logs[i][k]);
                    scales.push(Scale::new(&place.pieces[piece].centre, reach, own));
                    let (scale, determinant) =
                        (scale + (form.len() as Log - 1) * reach, scales[i].determinant);
                    locals.push(Local {
                        weight: place.weight,
                        form,
                        scale,
                        floor: low * place.unit,
                        cap: caps[i],
                        determinant,
                    });
                }
                let rows = basis.reduce((&discs, &scales), field, space)?;
                *balls += 1;
                pairs(
                    (&locals, total(&discs, &mut space.places, levels)),
                    rows,
                    ceiling,
                    &mut |pair| {
                        let [[a, c], [b, d]] = pair.map(|x| {
                            let vector = combine(
                                Z,
                                &Vec::from_iter(x.iter().map(|&x| Integer::from(x))),
                                &basis.rows,
                            );
                            [0, 1].map(|k| vector[k * order.degree..][..order.degree].to_vec())
                        });
                        let columns = Matrix { a, b, c, d };
                        let own = order.determinant(&columns);
                        if field.roots_of_unity.iter().all(|root| order.mul(root, &targets) != own)
                        {
                            return budget::check();
                        }
                        let entries = order
                            .product(&order.adjugate(matrix), &columns)
                            .entries()
                            .map(Clone::clone);
                        let entries = order.quotients(&entries, &determinant)?;
                        let entries = read::required(&entries)?;
                        visit(Matrix::from([[0, 1], [2, 3]]).map(|&k: &usize| entries[k].clone()))
                    },
                )?;
            }
            ensure!(waiting.is_empty(), "there are too few steps");
        }
        Ok(())
    }
}

/// The regions into which a word splits one.
fn parts(region: &[Part], word: &str, places: &[Place]) -> Checked<Vec<Vec<Part>>> {
    let split = || {
        let (place, argument) = word.split_once(['<', ':'])?;
        let index: usize = read::parsed(place)?;
        let part = *region.get(index)?;
        let parts: Vec<Part> = if word.contains('<') {
            let level = i64::from(read::parsed::<i32>(argument)?);
            vec![
                Part { high: part.high.min(level), ..part },
                Part { low: part.low.max(level + 1), ..part },
            ]
        } else {
            let (whole, pieces) = places[index].partitions.get(read::parsed::<usize>(argument)?)?;
            (*whole == part.piece)
                .then(|| pieces.clone().map(|piece| Part { piece, ..part }).collect())?
        };
        Some(
            parts
                .into_iter()
                .map(|part| [&region[..index], &[part], &region[index + 1..]].concat())
                .collect(),
        )
    };
    split().ok_or_else(|| invalid("a step does not split its region"))
}
