//! The search of some orbits under one ceiling.
//!
//! A ceiling that is far above the minimum leaves a huge region. So the search starts from a low one, and
//! raises it until some form is within it. Each pass that finds none proves a lower bound.

use std::fmt::Write;

use rug::Integer;

use super::best::Best;
use super::columns::Columns;
use super::horoball::Cusp;
use super::lattice::{Basis, Images};
use super::listing::{Listing, Local};
use super::logarithm::{BIT, Log, mantissa_below};
use super::orbit::{Orbit, Source, logs};
use super::pieces::{Place, level_unit};
use super::place::{Frame, Framed};
use super::plan::{Ball, Disc, Planner, Region, Split};
use super::{Coefficients, Stop, triangular};
use crate::arith::integer::unbounded;
use crate::arith::interval::precision_limit;
use crate::arith::module::{self, Vector};
use crate::certificate::field_minimum::{Cover, Pieces};
use crate::error::{Error, Result};
use crate::field::NumberField;
use crate::field::effort::Effort;
use crate::field::ideal::Ideal;
use crate::limits::Limits;
use crate::ring::Matrix;

/// What is found in the orbits of some integral forms under GL2(O).
pub(crate) struct Found {
    /// The matrices that give the least size that was seen, each with the number of its form. They are
    /// listed up to scalars, the order of their columns, and roots of unity in those.
    pub minimisers: Vec<(usize, Matrix<Vector>)>,
    /// For each form, the proof that no other matrix gives that size or less. If a limit was reached they
    /// prove the lower bound instead, and if there is none they are absent.
    pub covers: Vec<Cover>,
    pub stop: Option<Error>,
    pub lower: Option<Integer>,
}

/// Proposes a frame at each place of a form, or refuses the form.
pub(crate) type Framer<'a> = &'a dyn Fn(&Coefficients) -> Result<Vec<Frame>>;

/// Searches the orbits of some stable forms. The result is never larger than the first of them.
pub(crate) fn search(
    field: &NumberField,
    sources: &[Source],
    framer: Framer,
    limits: &Limits,
) -> Result<Found> {
    let (order, rank) = (field.order(), field.ring.rank());
    let unit = |set: u32| {
        field.units.product(order, &Vec::from_iter((0..rank).map(|k| (set >> k & 1).into())))
    };
    let mut search = Search {
        field,
        sources,
        frames: framer(&sources[0].form)?,
        best: Best::new(field, &sources[0].form, limits)?,
        effort: Effort::new(limits),
        planner: Planner::new(order.degree(), field.discriminant.to_f64()),
        images: Images::new(&field.ring),
        determinants: Vec::new(),
        places: Vec::new(),
        orbits: Vec::new(),
        triangular: sources.iter().map(|_| None).collect(),
        proved: None,
        earlier: None,
    };
    let mut run = || {
        search.start(framer)?;
        search.effort.spend((order.degree() as u64) << rank)?;
        let determinants = (0..1 << rank).map(unit).map(|unit| Ok((logs(field, &unit)?, unit)));
        search.determinants = determinants.collect::<Result<_>>()?;
        search.raise()
    };
    let stop = run().err();
    let Search { best, places, earlier, orbits, mut triangular, proved, .. } = search;
    let mut lower = None;
    if let Some((ceiling, steps)) =
        proved.filter(|(ceiling, _)| stop.is_none() || *ceiling > 2 * BIT)
    {
        let mut written = Some(earlier.unwrap_or(places).iter().map(Place::written).collect());
        for ((source, orbit), steps) in orbits.iter().zip(steps) {
            let cusps =
                orbit.cusps.iter().map(|x| x.column.each_ref().map(|x| order.number(x).written()));
            let pieces = Pieces { pieces: written.take(), cusps: cusps.collect(), steps };
            triangular[*source] = Some(Cover::Pieces(pieces));
        }
        let (mantissa, exponent) = mantissa_below(ceiling.min(best.log) - 16);
        lower = stop.as_ref().map(|_| Integer::from(mantissa) << exponent as isize);
    }
    let covers = triangular.into_iter().collect::<Option<_>>();
    let covers = covers.filter(|_| stop.is_some() == lower.is_some()).unwrap_or_default();
    Ok(Found { minimisers: best.minimisers, covers, stop, lower })
}

struct Search<'a> {
    field: &'a NumberField,
    sources: &'a [Source],
    /// Those of the first form that has no triangular cover.
    frames: Vec<Frame>,
    best: Best<'a>,
    effort: Effort<'a>,
    planner: Planner,
    images: Images<'a>,
    /// The products of distinct fundamental units, each after its logarithms.
    determinants: Vec<(Vec<[Log; 2]>, Vector)>,
    places: Vec<Place>,
    /// Those without a triangular cover, each after the number of its source.
    orbits: Vec<(usize, Orbit<'a>)>,
    triangular: Vec<Option<Cover>>,
    /// The ceiling of the last pass that was finished, and its steps for each orbit and determinant.
    proved: Option<(Log, Vec<Vec<String>>)>,
    /// The places of that pass, if they have been replaced since.
    earlier: Option<Vec<Place>>,
}

/// A region, and how it is split: by plan, and if it turns out to be crowded. All the lattices of a pass
/// share these.
struct Node {
    region: Region,
    splits: [Option<Option<(Split, usize)>>; 2],
}

impl<'a> Search<'a> {
    /// Makes a first guess, settles the orbits that are deep in a cusp, and sets up the others.
    fn start(&mut self, framer: Framer) -> Result<()> {
        // The guess is made whatever effort is allowed.
        let limits = Limits { effort: u64::MAX, ..self.effort.limits.clone() };
        let ample = &mut Effort::new(&limits);
        self.places = self.tile(0, None, ample)?;
        let mut orbit = self.orbit([0, 0], ample)?;
        self.guess(0, &orbit)?;
        let is_bare = self.frames.iter().all(|frame| !frame.has_root);
        for source in (0..self.sources.len()).filter(|_| is_bare) {
            orbit = self.orbit([0, source], ample)?;
            self.effort.spend(64)?;
            self.triangular[source] = self.in_cusp(source, &mut orbit)?;
        }
        let left =
            Vec::from_iter((0..self.sources.len()).filter(|&k| self.triangular[k].is_none()));
        if let Some(&first) = left.first().filter(|&&first| first > 0) {
            (self.frames, self.images) =
                (framer(&self.sources[first].form)?, Images::new(&self.field.ring));
            self.places = self.tile(first, None, ample)?;
        }
        for &source in &left {
            let mut effort = self.effort.clone();
            let orbit = effort.spend(8).and_then(|()| self.orbit([left[0], source], &mut effort));
            self.effort = effort;
            self.orbits.push((source, orbit?));
        }
        Ok(())
    }

    /// The places of a form, with columns that are fine up to so much above its norms at the covariants.
    fn tile(&self, source: usize, slack: Option<Log>, effort: &mut Effort) -> Result<Vec<Place>> {
        let (ring, form) = (&self.field.ring, &self.sources[source].form);
        // The higher the degree, the more vectors a loose bound costs.
        let tolerance = if ring.order.degree() < 4 { BIT / 4 } else { BIT / 8 };
        let place = |(index, (_, weight)): (usize, (usize, usize))| {
            let (frame, mut bits) = (&self.frames[index], 64 + 24 * form.len() as u32 / 2);
            bits = bits.max(self.places.get(index).map_or(0, |place| place.form.bits));
            loop {
                let framed = Framed::new(ring, form, (index, frame), bits);
                let framed = framed.filter(|_| bits <= effort.limits.precision.max(1 << 14));
                let framed = framed.ok_or_else(|| precision_limit(effort.limits))?;
                let ceiling =
                    slack.map_or(Log::MIN / 2, |slack| framed.norm() + slack / weight as Log);
                match Columns::new(&framed, weight == 2, [ceiling, tolerance], effort) {
                    Ok(columns) => return Ok(Place::new(weight, frame.clone(), framed, columns)),
                    Err(Stop::Limit(error)) => return Err(error),
                    Err(_) => bits *= 2,
                }
            }
        };
        ring.places().enumerate().map(place).collect()
    }

    /// The discs of radius 0 at the covariants.
    fn centres(&self) -> Vec<Disc> {
        vec![Disc::CENTRE; self.places.len()]
    }

    /// The orbit of a source, for the places of the first. Its basis is reduced at the covariants.
    fn orbit(&mut self, [first, source]: [usize; 2], effort: &mut Effort) -> Result<Orbit<'a>> {
        let (order, discs) = (self.field.order(), self.centres());
        let back = unbounded(self.sources[first].matrix.clone().adjugate_in(order));
        let matrix = unbounded(back.times(&self.sources[source].matrix, order));
        let (cofactor, _) = order.reciprocal(&unbounded(back.determinant_in(order)));
        let matrix = matrix.map(|x| order.mul(x, &cofactor));
        let content = module::content(matrix.entries().into_iter().flatten());
        let matrix = matrix.map(|x| module::divided(x.clone(), &content));
        let mut orbit = Orbit::new(self.field, matrix, &self.places)?;
        let scales = orbit.scales(&discs, &self.places, &vec![[0; 2]; discs.len()]);
        let rows =
            orbit.bases[0].reduce((&discs, &scales), (&self.places, &mut self.images), effort)?;
        // A vector this short shows that the covariant is in the horoball of its cusp.
        if rows.is_none_or(|rows| rows[0].iter().all(|x| x.abs() < 1 << 27)) {
            orbit.add_cusp(&orbit.bases[0].exact[0].clone());
        }
        orbit.bases[0].rest();
        Ok(orbit)
    }

    /// Tries the first few matrices that have a short first column.
    fn guess(&mut self, source: usize, orbit: &Orbit) -> Result<()> {
        let rows = &orbit.bases[0].exact;
        let sums = (0..rows.len())
            .flat_map(|i| (0..i).map(move |j| module::minus(rows[i].clone(), &rows[j])));
        let columns = rows.iter().cloned().chain(sums).map(|vector| orbit.column(&vector));
        let mut matrices =
            columns.filter_map(|column| orbit.completed(column, &self.places)).take(2);
        matrices
            .try_for_each(|matrix| self.best.offer((source, &self.sources[source].form), matrix))
    }

    /// Where the form has no root at any place, and its covariant is deep in a principal cusp, only the
    /// matrices that keep that cusp matter.
    fn in_cusp(&mut self, source: usize, orbit: &mut Orbit) -> Result<Option<Cover>> {
        let (field, order, discs) = (self.field, self.field.order(), self.centres());
        let Some(cusp) = orbit.cusps.first_mut() else { return Ok(None) };
        let depth = cusp.depth(&discs, (&self.places, &mut self.images), &mut self.effort)?;
        if depth <= BIT * order.degree() as Log {
            return Ok(None);
        }
        let (class, factor, denominator) =
            field.classes.locate(order, &Ideal::generated(order, &cusp.column));
        let primitive = |x: &Vector| module::divided(order.mul(x, &factor), &denominator);
        let column = (class == 0).then(|| cusp.column.each_ref().map(primitive));
        let Some(start) = column.and_then(|column| orbit.completed(column, &self.places)) else {
            return Ok(None);
        };
        triangular::search(
            field,
            (source, &self.sources[source].form),
            start,
            &mut self.best,
            &mut self.effort,
        )
    }

    /// Makes passes under higher and higher ceilings.
    fn raise(&mut self) -> Result<()> {
        let Some(&(first, _)) = self.orbits.first() else { return Ok(()) };
        let (d, n) = (self.field.order().degree() as Log, self.sources[0].form.len() as Log - 1);
        let norms: Log =
            self.places.iter().map(|place| place.weight as Log * place.form.norm()).sum();
        // The orbits have about one point to a volume of |D|^(3/2), which grows as the n-th root of the ceiling.
        let bits = |x: f64| (x.log2() * BIT as f64) as Log;
        let (discriminant, count) =
            (bits(self.field.discriminant.to_f64().abs()), bits(self.orbits.len() as f64));
        let density = discriminant.min(3 * discriminant / 2 - count);
        let (usual, step) = (norms + n * (density - 2 * d * BIT).max(0), n * 7 * BIT / 4);
        // A published curve often has a smaller model than that, and a low pass costs little.
        let (mut trial, mut tiled) = ((usual - (d - 1) * step).max(norms), None);
        loop {
            // A pass also finds forms above its ceiling, so the best is known well before it is reached.
            let near = if self.proved.is_some() { 3 * step / 2 } else { step / 2 };
            trial = if self.best.log <= trial + near { self.best.log } else { trial };
            let served = trial.max(usual.min(self.best.log));
            let slack = (served - norms).max(0) + 3 * d * BIT + 8 * level_unit(n as usize);
            if tiled.is_none_or(|tiled| tiled < slack) {
                let slack =
                    (slack + (slack / 4).max(2 * step)).min(slack + (self.best.log - served));
                let mut effort = self.effort.clone();
                let places = self.tile(first, Some(slack), &mut effort);
                self.effort = effort;
                let before = std::mem::replace(&mut self.places, places?);
                self.earlier = self.earlier.take().or(self.proved.as_ref().map(|_| before));
                tiled = Some(slack);
                self.orbits.iter_mut().flat_map(|x| &mut x.1.cusps).for_each(Cusp::forget);
            }
            if self.proved.is_none() {
                // Below the floors of the places there is nothing to list.
                let floors: i64 = self.places.iter().map(|place| place.pieces[0].floor).sum();
                let nothing = vec![vec![".".into(); self.determinants.len()]; self.orbits.len()];
                self.proved = Some((floors * level_unit(n as usize) - 1, nothing));
            }
            let (mut nodes, mut steps) =
                (vec![Node::new(Region::whole(self.places.len()))], Vec::new());
            for orbit in 0..self.orbits.len() {
                let covers =
                    (0..self.determinants.len()).map(|k| self.cover([orbit, k], trial, &mut nodes));
                steps.push(covers.collect::<Result<_>>()?);
            }
            (self.proved, self.earlier) = (Some((trial, steps)), None);
            if self.best.log <= trial {
                return Ok(());
            }
            trial += step;
        }
    }

    /// Lists the small matrices of one orbit and one class of determinants, and says how.
    fn cover(
        &mut self,
        [orbit, class]: [usize; 2],
        trial: Log,
        nodes: &mut Vec<Node>,
    ) -> Result<String> {
        let bases = &mut self.orbits[orbit].1.bases;
        if bases.len() == class {
            bases.push(bases[class - (1 << class.ilog2())].clone());
        }
        let (mut waiting, mut steps) = (vec![0], String::new());
        while let Some(node) = waiting.pop() {
            steps.extend((!steps.is_empty()).then_some(' '));
            let levels = trial.min(self.best.log).div_euclid(self.places[0].level_unit());
            let discs = nodes[node].region.discs(&mut self.places, levels);
            let Some(discs) = discs else {
                steps.push('.');
                continue;
            };
            if self.is_in_horoball(orbit, &discs, levels)? {
                steps.push('.');
                continue;
            }
            let mut split = self.split(nodes, node, (&discs, levels), false)?;
            if split.is_none() {
                let ball = Ball::new(discs, &mut self.places, levels);
                if self.is_deep(orbit, &ball)? || !self.list([orbit, class], &ball, trial, false)? {
                    if self.is_in_horoball(orbit, &ball.discs, levels)? {
                        steps.push('.');
                        continue;
                    }
                    split = self.split(nodes, node, (&ball.discs, levels), true)?;
                    if split.is_none() && !self.list([orbit, class], &ball, trial, true)? {
                        return Err(Error::limit(
                            "the covariant is too deep in a cusp for the search (Limits::effort)",
                        ));
                    }
                }
            }
            let _ = match split {
                None => write!(steps, "l"),
                Some((Split::Level { place, level }, first)) => {
                    waiting.extend([first + 1, first]);
                    write!(steps, "{place}<{level}")
                }
                Some((Split::Partition { place, partition }, first)) => {
                    waiting.extend(
                        (first..first + self.places[place].partitions[partition].parts.len()).rev(),
                    );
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

    /// Whether a ball has many vectors and is largely in a horoball, where smaller ones may be dropped.
    fn is_deep(&mut self, orbit: usize, Ball { discs, total }: &Ball) -> Result<bool> {
        let Search { planner, places, images, effort, orbits, .. } = self;
        let is_large = planner.vectors(discs, *total, places) > 100.0 * planner.overhead();
        let reach: Log =
            discs.iter().zip(&*places).map(|(x, place)| place.weight as Log * x.reach).sum();
        for cusp in orbits[orbit].1.cusps.iter_mut().filter(|_| is_large) {
            if cusp.depth(discs, (places, images), effort)? > reach / 10 * 3 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The split of a node, and the first of its parts.
    fn split(
        &mut self,
        nodes: &mut Vec<Node>,
        node: usize,
        (discs, levels): (&[Disc], i64),
        crowded: bool,
    ) -> Result<Option<(Split, usize)>> {
        if let Some(known) = nodes[node].splits[usize::from(crowded)] {
            return Ok(known);
        }
        let (region, ball) =
            (nodes[node].region.clone(), Ball::new(discs.into(), &mut self.places, levels));
        let split = self.planner.split(
            (&region, &ball),
            (&mut self.places, levels),
            crowded,
            &mut self.effort,
        )?;
        let split = split.map(|split| (split, nodes.len()));
        nodes.extend(split.iter().flat_map(|x| region.parts(x.0, &self.places)).map(Node::new));
        Ok(*nodes[node].splits[usize::from(crowded)].insert(split))
    }

    /// Offers the small matrices of a ball. Unless it `must`, it declines a ball that has far more vectors
    /// than its volume suggests, and notes the cusp that is to blame.
    fn list(
        &mut self,
        [orbit, class]: [usize; 2],
        ball: &Ball,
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
        let local = |((place, disc), &scale): ((&mut Place, &Disc), _)| Local {
            weight: place.weight,
            form: place.centred(disc.piece),
            reach: disc.reach,
            floor: disc.low * place.level_unit(),
            scale,
        };
        let locals: Vec<Local> =
            places.iter_mut().zip(&ball.discs).zip(&scales).map(local).collect();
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
            effort.spend(
                self.sources[*source].form.len().pow(2) as u64 * order.degree().pow(2) as u64 / 24,
            )?;
            let vector =
                |x: &[i32]| module::combine(&Vec::from_iter(x.iter().map(|&x| x.into())), exact);
            let [v, w] = pair.map(|x| orbit.column(&vector(x)));
            let determinant = order.determinant(&v, &w);
            if !field.ring.roots_of_unity.iter().any(|root| order.mul(root, unit) == determinant) {
                return Ok(());
            }
            let ([a, c], [b, d]) = (v, w);
            best.offer((*source, &self.sources[*source].form), Matrix { a, b, c, d })
        })?;
        self.planner.record(vectors, work);
        Ok(true)
    }
}

impl Node {
    fn new(region: Region) -> Node {
        Node { region, splits: [None; 2] }
    }
}
