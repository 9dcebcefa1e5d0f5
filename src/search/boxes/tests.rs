//! Every layout is forced on small forms, where the plain search and brute force can judge it.

use std::borrow::Cow;
use std::collections::BTreeSet;

use fastrand::Rng;
use rug::Integer;
use rug::ops::DivRounding;

use super::cusp::Cusp;
use super::grid::{Cell, Grid};
use super::layout::Layout;
use super::walk::{Effort, Ending};
use super::{attempt, minimise, slab};
use crate::certificate::minimum::Measure;
use crate::form::Form;
use crate::form::cost::Measured;
use crate::limits::Limits;
use crate::released::equivalence::equivalent;
use crate::ring::arithmetic::compute;
use crate::ring::{Element, Group, Matrix, Ring};
use crate::verify::verify;

/// Each has singular cusps. Those of −12 and −27 have ideals that are not invertible.
const DISCRIMINANTS: [i64; 6] = [-15, -20, -23, -12, -27, -84];

fn element(rng: &mut Rng, bound: i64) -> Element {
    Element::new(rng.i64(-bound..=bound), rng.i64(-1..=1))
}

fn random_layout(rng: &mut Rng, ring: Ring, is_at_cusp: bool) -> Layout {
    let mut columns =
        std::iter::repeat_with(|| [element(rng, 5), Element::new(rng.i64(1..7), rng.i64(0..2))]);
    let cusp = columns.find_map(|column| match Cusp::of(ring, &column) {
        Cusp::Singular(cusp) => Some(Box::new(cusp)),
        Cusp::Principal(matrix) => {
            assert!(matrix.determinant(ring).is_one());
            assert_eq!(ring.mul(&matrix.a, &column[1]), ring.mul(&matrix.c, &column[0]));
            None
        }
    });
    Layout { flatness: rng.u32(u32::from(!is_at_cusp)..4), cusp: cusp.filter(|_| is_at_cusp) }
}

fn points(ring: Ring, matrices: &[Matrix]) -> Vec<(Element, Integer)> {
    let mut points: Vec<_> = matrices.iter().map(|matrix| matrix.point(ring)).collect();
    points.sort();
    points
}

#[test]
fn every_small_matrix_is_listed_in_its_slab() {
    let mut rng = Rng::with_seed(6);
    for (round, discriminant) in DISCRIMINANTS.into_iter().chain(DISCRIMINANTS).enumerate() {
        let ring = Ring::order(discriminant).unwrap();
        let mut layout = random_layout(&mut rng, ring, round < 8);
        // These slabs are listed in quarters.
        layout.flatness += if round % 6 == 5 { 3 } else { 0 };
        let determinant = layout.cusp.as_ref().map_or(1.into(), |cusp| cusp.determinant.clone());
        let columns = std::iter::repeat_with(|| [element(&mut rng, 6), element(&mut rng, 6)]);
        let matrices = columns.filter_map(|column| Matrix::with_first_column(&column, ring));
        for matrix in matrices.take(if round % 6 == 5 { 2 } else { 12 }) {
            let (t, norm) = layout.seen(ring, &matrix).point(ring);
            assert!(norm >= determinant);
            let depth = i64::from((&norm / determinant.clone()).significant_bits()) - 1;
            let level = i64::from(layout.flatness) - depth;
            // The odd integer within 1 of x·2^−level/norm.
            let centre =
                |x: Integer| (x << -level as isize).div_floor(norm.clone() * 2u8) * 2u8 + 1u8;
            let (x, y) = (ring.pairing(&t, &1.into()), t.b.clone() << Grid::of(ring).skew as u32);
            let cell = Cell { level, x: centre(x), y: centre(y) };
            let listed = slab::list_in(ring, &layout, &cell, &mut None, &mut { u64::MAX }).unwrap();
            assert!(listed.iter().all(|matrix| matrix.determinant(ring).is_one()));
            let listed = points(ring, &listed);
            assert!(listed.contains(&matrix.point(ring)), "{matrix:?} {layout:?}");
            assert_eq!(BTreeSet::from_iter(&listed).len(), listed.len());
        }
    }
}

/// The verifier is given each cover for the automorphisms, which it counts from its own minimisers.
#[test]
fn every_layout_finds_the_same_minimisers_and_is_verified() {
    let (mut rng, limits) = (Rng::with_seed(7), Limits::default());
    for round in 0..8 {
        let ring = Ring::order(DISCRIMINANTS[round % 6]).unwrap();
        let by = if round % 4 == 3 { Measure::Height } else { Measure::Size };
        let coefficients = (0..rng.usize(4..8)).map(|_| element(&mut rng, 30)).collect();
        let form = Form::integral(ring, coefficients).unwrap();
        let plain = minimise(&Measured { form: Cow::Borrowed(&form), by, ceiling: None }, &limits);
        assert!(plain.cover.unwrap().cover().is_plain());

        let layout = random_layout(&mut rng, ring, round < 6);
        let effort = Effort { patience: limits.effort, limit: limits.effort };
        let Ending::Complete(minimisers, tree) =
            compute!(ring, attempt(&plain.start, None, &layout, effort))
        else {
            panic!("{form:?}")
        };
        assert_eq!(
            points(ring, &minimisers),
            points(ring, &plain.minimisers),
            "{form:?} {layout:?}"
        );

        if by == Measure::Size {
            let answer = equivalent(&form, &form, Group::General, &limits).unwrap();
            let mut json = serde_json::to_value(answer.certificate()).unwrap();
            json["version"] = 2.into();
            json["evidence"]["first"]["cover"] = serde_json::to_value(tree.cover()).unwrap();
            verify(&json.to_string().parse().unwrap(), &limits).unwrap();
        }
    }
}
