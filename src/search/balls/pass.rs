//! One pass of a search: regions are split until each can be dropped or listed.

use std::fmt::Write;

use super::lattice::Basis;
use super::listing::{Listing, Local};
use super::logarithm::Log;
use super::pieces::Place;
use super::plan::{BLOCK, Ball, Disc, Region, SHARES, Split, halves};
use super::scalings::Scalings;
use super::search::Search;
use crate::arith::module;
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::ring::Matrix;

/// The verifier holds no more for the pieces of one place.
const MOST_HELD: usize = 1 << 24;

/// A region, and for each reason how it is split, with the first of its parts.
struct Node {
    region: Region,
    splits: [Option<Option<(Split, usize)>>; 3],
}

#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// Much of its ball is in the horoball of this cusp.
    Deep { orbit: usize, cusp: usize },
    /// Its parts have less volume.
    Planned,
    /// Its ball has far more vectors than its volume suggests.
    Crowded,
}

impl Node {
    fn new(region: Region) -> Node {
        Node { region, splits: [None; 3] }
    }
}

/// A ball is worth cutting at a horoball if its vectors take so many times as long as any ball does, and worth
/// halving there if they take so many.
const WORTH_CUTTING: f64 = 10.0;
const WORTH_HALVING: f64 = 30.0;

impl Search<'_> {
    /// Lists the matrices that are within a ceiling, and gives the steps for each orbit and determinant. The
    /// places are those of the source `first`.
    pub(super) fn pass(&mut self, first: usize, trial: Log) -> Result<Vec<Vec<String>>> {
        let (mut nodes, mut steps) = (Vec::new(), vec![Vec::new(); self.orbits.len()]);
        for (orbit, steps) in steps.iter_mut().enumerate() {
            for class in 0..self.determinants.len() {
                // By size all the lattices and determinants have the same regions, and share their splits.
                let mut scalings = None;
                if self.best.aim.by == Measure::Trace {
                    let (source, own) = &self.orbits[orbit];
                    let forms = [first, *source].map(|k| &self.sources[k].form[..]);
                    let ratio = own.ratio(forms, &self.determinants[class].0)?;
                    let aim = (self.best.aim.scaling, trial.min(self.best.log));
                    let places = (self.field, &self.places[..]);
                    scalings = Some(Scalings::new(places, &ratio, aim, &mut self.effort)?);
                    nodes.clear();
                }
                nodes.extend(nodes.is_empty().then(|| Node::new(Region::whole(self.places.len()))));
                steps.push(self.cover([orbit, class], (trial, scalings.as_ref()), &mut nodes)?);
            }
        }
        Ok(steps)
    }

    /// Lists the small matrices of one orbit and one class of determinants, and says how.
    fn cover(
        &mut self,
        [orbit, class]: [usize; 2],
        (trial, scalings): (Log, Option<&Scalings>),
        nodes: &mut Vec<Node>,
    ) -> Result<String> {
        let bases = &mut self.orbits[orbit].1.bases;
        if bases.len() == class {
            bases.push(bases[class - (1 << class.ilog2())].clone());
        }
        let (mut waiting, mut steps) = (vec![(0, None)], String::new());
        while let Some((node, mut cusp)) = waiting.pop() {
            steps.extend((!steps.is_empty()).then_some(' '));
            let (ceiling, region) = (trial.min(self.best.log), &mut nodes[node].region);
            let levels = ceiling.div_euclid(self.places[0].level_unit());
            let caps = region.cap(&self.places, scalings, ceiling);
            let discs = caps.as_ref().and_then(|_| region.discs(&mut self.places, levels));
            let Some((discs, caps)) = discs.zip(caps) else {
                steps.push('.');
                continue;
            };
            if self.is_in_horoball(orbit, &discs, levels)? {
                steps.push('.');
                continue;
            }
            let mut split_for = |search: &mut Self, reason| {
                // The parts of a region that was deep in a cusp stay near that.
                cusp = search.deep_cusp(orbit, &discs)?.or(cusp);
                let is_large = search.work(&discs) > WORTH_CUTTING;
                let deep = cusp.filter(|_| is_large).map(|cusp| Reason::Deep { orbit, cusp });
                let mut each = deep.into_iter().chain([reason]);
                each.find_map(|x| search.split(nodes, node, (&discs, levels), x).transpose())
                    .transpose()
            };
            let mut split = split_for(self, Reason::Planned)?;
            if split.is_none() {
                let ball = (&Ball::new(discs.clone(), &mut self.places, levels), &caps[..]);
                if !self.list([orbit, class], ball, trial, false)? {
                    if self.is_in_horoball(orbit, &discs, levels)? {
                        steps.push('.');
                        continue;
                    }
                    split = split_for(self, Reason::Crowded)?;
                    if split.is_none() && !self.list([orbit, class], ball, trial, true)? {
                        return Err(Error::limit(
                            "the covariant is too deep in a cusp for the search (Limits::effort)",
                        ));
                    }
                }
            }
            let _ = match split {
                None => write!(steps, "l"),
                Some((Split::Level { place, level }, first)) => {
                    waiting.extend([(first + 1, cusp), (first, cusp)]);
                    write!(steps, "{place}<{level}")
                }
                Some((Split::Partition { place, partition }, first)) => {
                    let count = self.places[place].partitions[partition].parts.len();
                    waiting.extend((first..first + count).rev().map(|node| (node, cusp)));
                    write!(steps, "{place}:{}", self.places[place].use_partition(partition))
                }
            };
        }
        self.orbits[orbit].1.bases[class].rest();
        Ok(steps)
    }

    fn is_in_horoball(&mut self, orbit: usize, discs: &[Disc], levels: i64) -> Result<bool> {
        for cusp in &mut self.orbits[orbit].1.cusps {
            if cusp.holds((discs, levels), (&self.places, &mut self.images), &mut self.effort)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// About the time that the vectors of some discs take, over that of any ball.
    fn work(&self, discs: &[Disc]) -> f64 {
        let total = SHARES * self.field.order().degree() as i64;
        self.planner.vectors(discs, total, &self.places) / self.planner.overhead()
    }

    /// The cusp whose horoball holds much of a ball with many vectors, if there is one.
    fn deep_cusp(&mut self, orbit: usize, discs: &[Disc]) -> Result<Option<usize>> {
        let is_large = self.work(discs) > WORTH_CUTTING;
        let Search { places, images, effort, orbits, .. } = self;
        let reach: Log =
            discs.iter().zip(&*places).map(|(x, place)| place.weight as Log * x.reach).sum();
        for (k, cusp) in orbits[orbit].1.cusps.iter_mut().enumerate().filter(|_| is_large) {
            if cusp.depth(discs, (places, images), effort)? > reach / 10 * 3 {
                return Ok(Some(k));
            }
        }
        Ok(None)
    }

    /// The split of a node, and the first of its parts.
    fn split(
        &mut self,
        nodes: &mut Vec<Node>,
        node: usize,
        (discs, levels): (&[Disc], i64),
        reason: Reason,
    ) -> Result<Option<(Split, usize)>> {
        let slot = match reason {
            Reason::Deep { .. } => 0,
            Reason::Planned => 1,
            Reason::Crowded => 2,
        };
        if let Some(known) = nodes[node].splits[slot] {
            return Ok(known);
        }
        let region = nodes[node].region.clone();
        let split = if let Reason::Deep { orbit, cusp } = reason {
            self.split_at_horoball((discs, levels), [orbit, cusp])?
        } else {
            let ball = Ball::new(discs.into(), &mut self.places, levels);
            let (places, crowded) = ((&mut self.places[..], levels), reason == Reason::Crowded);
            self.planner.split((&region, &ball), places, crowded, &mut self.effort)?
        };
        if self.places.iter().any(|place| place.held > MOST_HELD) {
            return Err(Error::limit("its pieces need more than 256 MiB"));
        }
        let split = split.map(|split| (split, nodes.len()));
        nodes.extend(split.iter().flat_map(|x| region.parts(x.0, &self.places)).map(Node::new));
        Ok(*nodes[node].splits[slot].insert(split))
    }

    /// Once the levels are narrow, this divides the columns of a place by their depth in the horoball.
    fn split_at_horoball(
        &mut self,
        (discs, levels): (&[Disc], i64),
        [orbit, cusp]: [usize; 2],
    ) -> Result<Option<Split>> {
        let widest = discs.iter().enumerate().max_by_key(|(_, disc)| disc.high - disc.low);
        if let Some((place, disc)) = widest.filter(|(_, disc)| disc.high - disc.low > BLOCK) {
            return Ok(halves(place, *disc));
        }
        let places = (&self.places[..], self.work(discs) > WORTH_HALVING);
        let cusp = &mut self.orbits[orbit].1.cusps[cusp];
        Ok(cusp.divide((discs, levels), places, &mut self.effort)?.map(|(place, parts)| {
            let partition = self.places[place].apart(discs[place].piece, &parts);
            Split::Partition { place, partition }
        }))
    }

    /// Offers the small matrices of a ball. Unless it `must`, it declines a ball that has far more vectors
    /// than its volume suggests, and notes the cusp that is to blame.
    fn list(
        &mut self,
        [orbit, class]: [usize; 2],
        (ball, caps): (&Ball, &[Log]),
        trial: Log,
        must: bool,
    ) -> Result<bool> {
        let Search { field, best, effort, places, .. } = self;
        let ((source, orbit), (unit_logs, unit)) =
            (&mut self.orbits[orbit], &self.determinants[class]);
        if ball.discs.iter().any(|disc| disc.reach > 1 << 30) {
            return Ok(false);
        }
        let scales = orbit.scales(&ball.discs, places, unit_logs);
        let rows = orbit.bases[class].reduce(
            (&ball.discs, &scales),
            (places, &mut self.images),
            effort,
        )?;
        let local = |((place, disc), (&scale, &cap)): ((&mut Place, &Disc), _)| Local {
            weight: place.weight,
            form: place.centred(disc.piece),
            reach: disc.reach,
            floor: disc.low * place.level_unit(),
            cap,
            scale,
        };
        let locals: Vec<Local> =
            places.iter_mut().zip(&ball.discs).zip(scales.iter().zip(caps)).map(local).collect();
        let vectors = self.planner.vectors(&ball.discs, ball.total, places);
        let expected = vectors + 4.0 * self.planner.overhead();
        let listing = rows.and_then(|rows| Listing::new(&locals, rows, ball.total));
        let Some(listing) = listing.filter(|listing| must || listing.vectors() < 8.0 * expected)
        else {
            orbit.add_cusp(&orbit.bases[class].exact[0].clone());
            return Ok(false);
        };
        let (order, Basis { exact, .. }) = (field.order(), &orbit.bases[class]);
        let work = listing.pairs(trial.min(best.log), effort, |least, pair, effort| {
            if least > best.log {
                return Ok(());
            }
            effort.spend((self.sources[*source].form.len() * order.degree()).pow(2) as u64 / 24)?;
            let vector =
                |x: &[i32]| module::combine(&Vec::from_iter(x.iter().map(|&x| x.into())), exact);
            let [v, w] = pair.map(|x| orbit.column(&vector(x)));
            let determinant = order.determinant(&v, &w);
            if !field.ring.roots_of_unity.iter().any(|root| order.mul(root, unit) == determinant) {
                return Ok(());
            }
            effort.spend(if best.aim.by == Measure::Trace {
                4 * order.degree() as u64
            } else {
                0
            })?;
            let ([a, c], [b, d]) = (v, w);
            best.offer((*source, &self.sources[*source].form), Matrix { a, b, c, d })
        })?;
        self.planner.record(vectors, work);
        Ok(true)
    }
}
