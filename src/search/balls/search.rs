//! The search of some orbits under one ceiling.
//!
//! A ceiling that is far above the minimum leaves a huge region. So the search starts from a low one, and
//! raises it until some form is within it. Each pass that finds none proves a lower bound.

use rug::Integer;

use super::best::Best;
use super::columns::Columns;
use super::cost::Aim;
use super::horoball::Cusp;
use super::lattice::Images;
use super::logarithm::{BIT, Log, mantissa_below};
use super::orbit::{Orbit, Source};
use super::pieces::{Place, level_unit};
use super::place::{Frame, Framed, logs};
use super::plan::{Disc, Planner};
use super::{Coefficients, Stop, triangular};
use crate::arith::integer::unbounded;
use crate::arith::interval::precision_limit;
use crate::arith::module::{self, Vector};
use crate::certificate::field_minimum::{Cover, Pieces};
use crate::certificate::minimum::Measure;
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
    /// The effort that is left.
    pub left: u64,
}

/// Proposes a frame at each place of a form, or refuses the form.
pub(crate) type Framer<'a> = &'a dyn Fn(&Coefficients) -> Result<Vec<Frame>>;

/// Searches the orbits of some stable forms. The result is never larger than the first of them, nor by the
/// trace than what the search by size finds.
pub(crate) fn search(
    field: &NumberField,
    sources: &[Source],
    (aim, framer): (Aim, Framer),
    limits: &Limits,
) -> Result<Found> {
    let mut best = Best::new(field, &sources[0].form, aim, limits)?;
    if aim.by == Measure::Trace {
        let by_size = search(field, sources, (Aim { by: Measure::Size, ..aim }, framer), limits)?;
        for (source, matrix) in by_size.minimisers {
            best.offer((source, &sources[source].form), matrix)?;
        }
    }
    let (order, rank) = (field.order(), field.ring.rank());
    let unit = |set: u32| {
        field.units.product(order, &Vec::from_iter((0..rank).map(|k| (set >> k & 1).into())))
    };
    let mut search = Search {
        field,
        sources,
        frames: framer(&sources[0].form)?,
        best,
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
    let Search { best, places, earlier, orbits, mut triangular, proved, effort, .. } = search;
    let mut lower = None;
    if let Some((ceiling, steps)) = proved
        .filter(|(ceiling, _)| stop.is_none() || aim.by == Measure::Size && *ceiling > 2 * BIT)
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
    Ok(Found { minimisers: best.minimisers, covers, stop, lower, left: effort.left() })
}

pub(super) struct Search<'a> {
    pub field: &'a NumberField,
    pub sources: &'a [Source],
    /// Those of the first form that has no triangular cover.
    frames: Vec<Frame>,
    pub best: Best<'a>,
    pub effort: Effort<'a>,
    pub planner: Planner,
    pub images: Images<'a>,
    /// The products of distinct fundamental units, each after its logarithms.
    pub determinants: Vec<(Vec<[Log; 2]>, Vector)>,
    pub places: Vec<Place>,
    /// Those without a triangular cover, each after the number of its source.
    pub orbits: Vec<(usize, Orbit<'a>)>,
    triangular: Vec<Option<Cover>>,
    /// The ceiling of the last pass that was finished, and its steps for each orbit and determinant.
    proved: Option<(Log, Vec<Vec<String>>)>,
    /// The places of that pass, if they have been replaced since.
    earlier: Option<Vec<Place>>,
}

impl<'a> Search<'a> {
    /// Makes a first guess, settles the orbits that are deep in a cusp, and sets up the others.
    fn start(&mut self, framer: Framer) -> Result<()> {
        // The guess is made whatever effort is allowed.
        let allowed = self.effort.replace(u64::MAX);
        self.places = self.tile(0, None)?;
        let orbit = self.orbit([0, 0])?;
        self.guess(0, &orbit)?;
        self.effort.replace(allowed);
        let is_bare = self.frames.iter().all(|frame| !frame.has_root);
        for source in (0..self.sources.len()).filter(|_| is_bare) {
            self.effort.spend(64)?;
            let mut orbit = self.orbit([0, source])?;
            self.triangular[source] = self.in_cusp(source, &mut orbit)?;
        }
        let left =
            Vec::from_iter((0..self.sources.len()).filter(|&k| self.triangular[k].is_none()));
        if let Some(&first) = left.first().filter(|&&first| first > 0) {
            (self.frames, self.images) =
                (framer(&self.sources[first].form)?, Images::new(&self.field.ring));
            self.places = self.tile(first, None)?;
        }
        for &source in &left {
            self.effort.spend(8)?;
            let orbit = self.orbit([left[0], source])?;
            self.orbits.push((source, orbit));
        }
        Ok(())
    }

    /// The places of a form, with columns that are fine up to so much above its norms at the covariants.
    fn tile(&mut self, source: usize, slack: Option<Log>) -> Result<Vec<Place>> {
        let (ring, form, effort) = (&self.field.ring, &self.sources[source].form, &mut self.effort);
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
    fn orbit(&mut self, [first, source]: [usize; 2]) -> Result<Orbit<'a>> {
        let (order, discs) = (self.field.order(), self.centres());
        let back = unbounded(self.sources[first].matrix.clone().adjugate_in(order));
        let matrix = unbounded(back.times(&self.sources[source].matrix, order));
        let (cofactor, _) = order.reciprocal(&unbounded(back.determinant_in(order)));
        let matrix = matrix.map(|x| order.mul(x, &cofactor));
        let content = module::content(matrix.entries().into_iter().flatten());
        let matrix = matrix.map(|x| module::divided(x.clone(), &content));
        let mut orbit = Orbit::new(self.field, matrix, &self.places)?;
        let scales = orbit.scales(&discs, &self.places, &vec![[0; 2]; discs.len()]);
        let rows = orbit.bases[0].reduce(
            (&discs, &scales),
            (&self.places, &mut self.images),
            &mut self.effort,
        )?;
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
                let places = self.tile(first, Some(slack))?;
                let before = std::mem::replace(&mut self.places, places);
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
            let steps = self.pass(first, trial)?;
            (self.proved, self.earlier) = (Some((trial, steps)), None);
            if self.best.log <= trial {
                return Ok(());
            }
            trial += step;
        }
    }
}
