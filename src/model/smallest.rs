//! Over Q, the least model of any discriminant.
//!
//! The *excess* of a model is its level over the least. Its cost is at least a power of that times the least
//! Bombieri norm of a minimal model. So the lattices are searched by increasing excess, up to the bound that the
//! best cost so far sets. The argument is in `proofs/smallest.md`.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::admissible::Substitution;
use super::bombieri::{least_norm, weights};
use super::minimal::Lattice;
use super::moves::Move;
use super::orbits::{Best, by_boxes};
use super::reduction::{Primes, Smallest};
use super::sites::{primes_in_play, room};
use crate::arith::integer::Checked;
use crate::base::domain::Domain;
use crate::base::{Base, Fractions};
use crate::certificate::minimum::Measure;
use crate::limits::{Limits, heed_interrupt};
use crate::ring::Ring;
use crate::ring::arithmetic::compute;
use crate::tree::domain::{Modulus, Stop};
use crate::tree::{lattice, walk_below};

/// Goes on from the search of the minimal lattices, and adds to its lattices and covers. The primes of
/// `discriminant` are those of any model.
pub(super) fn search(
    (lattices, best): (&mut Vec<Lattice>, &mut Best),
    (primes, discriminant): (&Primes, &Integer),
    (action, by): (&Substitution, Measure),
    limits: &Limits,
) -> Smallest {
    let (base, mut smallest) = (Base::default(), Smallest { excess: 1, proof: None });
    let mut limits = Limits { effort: best.left, ..limits.clone() };
    let is_ready = Primes::are_covered(Some(primes), best) && primes.probable.is_empty();
    let Some((frame, norm)) =
        is_ready.then(|| least_norm(&best.form, &mut limits.effort)).flatten()
    else {
        return smallest;
    };
    let root = base.times(&lattices[best.source].root, &Fractions::integral(best.unit.clone()));
    let origin = Lattice { form: best.form.clone(), matrix: best.matrix.clone(), root };

    // n!·B is at most the cost times this.
    let mut weights = weights(action.degree);
    let factor: Integer = if by.is_sum() { weights.swap_remove(0) } else { weights.iter().sum() };
    let most = |cost: &Integer| {
        let ratio = (Rational::from(&factor * cost.clone()) / &norm).floor().into_numer_denom().0;
        ratio.root(action.scalings.power() as u32).to_u64().unwrap_or(u64::MAX)
    };
    let squares = best.form.iter().map(|x| x.clone().pow(2));
    let mut cost = if by.is_sum() { squares.sum() } else { squares.max().unwrap_or_default() };
    let (mut bound, mut done) = (most(&cost), 1u64);
    while done < bound {
        let range = [done, bound.min(done.saturating_mul(4).max(64))];
        let known = (primes, discriminant);
        let Some(mut list) = compute!(base, between(&origin, known, action, range, limits.effort))
        else {
            return smallest;
        };
        limits.effort = limits.effort.saturating_sub(range[1] / 64);
        list.sort_by_key(|pair| pair.0);
        for group in list.chunk_by(|x, y| x.0 == y.0) {
            if group[0].0 > bound {
                break;
            }
            let first = lattices.len();
            lattices.extend(group.iter().map(|pair| pair.1.clone()));
            let (own, aim) = (&mut lattices[first..], (by, false, Some(&cost)));
            let (found, covers) =
                by_boxes((&base, Ring::INTEGERS), own, aim, action.scalings, &mut limits);
            best.covers.extend(covers);
            // A tie goes to the smaller discriminant.
            if let Some((found, lower)) = found.filter(|found| found.1 < cost) {
                let covers = std::mem::take(&mut best.covers);
                *best = Best { source: first + found.source, covers, ..found };
                (smallest.excess, bound, cost) = (group[0].0, most(&lower), lower);
            }
            if best.covers.len() < lattices.len() {
                return smallest;
            }
        }
        done = range[1];
    }
    let frame = base.matrix_product(&origin.matrix, &frame.entries().map(Clone::clone));
    Smallest { proof: Some((frame, bound)), ..smallest }
}

/// The lattices with an excess above one number and up to another, each after that; or none, if they would
/// take more than the effort. The origin is a minimal model.
fn between<R: Domain>(
    ring: R,
    origin: &Lattice,
    (primes, discriminant): (&Primes, &Integer),
    action: &Substitution,
    [done, bound]: [u64; 2],
    effort: u64,
) -> Checked<Option<Vec<(u64, Lattice)>>> {
    if bound / 64 > effort {
        return Ok(None);
    }
    let (form, power) = (ring.import(&origin.form)?, action.scalings.power() as i64);
    let mut list: Vec<Integer> = primes.proved.iter().map(|x| x[0].clone().abs()).collect();
    list.extend(primes_in_play(bound, action.degree, discriminant));
    list.sort();
    list.dedup();
    // Each choice has its excess, and the places of the vertices that are not the origin's.
    let (mut paths, mut choices) = (Vec::new(), vec![(1u64, Vec::new())]);
    for p in list {
        heed_interrupt();
        let (at, reach) = (Modulus::new(ring, ring.embed(&p)?, true), power * room(&p, bound));
        let path = walk_below(action, &form, &at, |_| reach).map_err(Stop::at_a_prime)?;
        let before = choices.len();
        for (k, vertex) in path.vertices.iter().enumerate().filter(|(_, x)| x.depth > 0) {
            let factor = p.to_u64_wrapping().pow((vertex.level / power) as u32);
            for (excess, places) in choices[..before]
                .iter()
                .filter(|x| x.0 <= bound / factor)
                .cloned()
                .collect::<Vec<_>>()
            {
                choices.push((excess * factor, [places, vec![[paths.len(), k]]].concat()));
            }
            if choices.len() as u64
                > 1 + effort / origin.weight() + primes.lattices.to_u64_wrapping()
            {
                return Ok(None);
            }
        }
        paths.push(path);
    }
    let from = Move::import(ring, &origin.matrix, &origin.root)?;
    let model = |(excess, places): (u64, Vec<[usize; 2]>)| {
        let vertices = places.iter().map(|&[i, k]| (&paths[i].modulus, &paths[i].vertices[k]));
        let lattice = lattice(ring, vertices, power as usize)?;
        Ok((excess, Lattice::new(ring, (&form, &from), lattice, action.scalings)?))
    };
    choices.into_iter().filter(|x| x.0 > done).map(model).collect::<Checked<_>>().map(Some)
}
