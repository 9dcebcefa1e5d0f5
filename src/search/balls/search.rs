//! The search of one orbit.
//!
//! A ceiling that is far above the minimum leaves a huge region. So the search starts from a trial
//! ceiling just above its lower bound, and raises that until some form is within it.

use rug::Integer;

use super::ball::Ball;
use super::best::Best;
use super::conjugate::Conjugate;
use super::listing::Lister;
use super::logarithm::{BIT, Log, above};
use super::plan::{Plan, Planner, Spread};
use super::planes::Planes;
use super::region::{Ceiling, Region};
use super::{Coefficients, Stop, moved, triangular, written_rows};
use crate::arith::integer::unbounded;
use crate::arith::interval::{Attempt, Interval, Mpfr, Real, climb};
use crate::arith::module::Vector;
use crate::certificate::field_minimum::{Cover, Listing, Plane, Step};
use crate::error::Error;
use crate::field::Field;
use crate::field::classes::Class;
use crate::field::effort::Effort;
use crate::limits::Limits;
use crate::ring::Matrix;

/// What is found in the orbit of an integral form under GL2(O).
pub(crate) struct Orbit {
    /// The least size that was found, or the ceiling if that is less.
    pub size: Integer,
    /// The matrices that give that size, up to scalars and the order and the signs of their columns.
    pub minimisers: Vec<Matrix<Vector>>,
    /// The proof that no other matrix gives that size or less, or the limit that was reached.
    pub cover: Result<Cover, Error>,
}

/// Searches the orbit of a stable form for sizes of at most `ceiling`. The matrix `start` of SL2(O)
/// makes the cusp of that `class` a closest one to its covariant.
pub(crate) fn search(
    field: &Field,
    form: &Coefficients,
    (start, class): (Matrix<Vector>, usize),
    ceiling: Option<&Integer>,
    limits: &Limits,
) -> Orbit {
    let order = field.order();
    let mut best = Best::new(field, moved(order, form, &start), ceiling);
    // Even a search that is cut short must not give something worse than the input.
    best.compare(unbounded(start.clone().adjugate_in(order)));
    let effort = Effort::new(limits);
    let mut search = Search { field, class: &field.0.classes.list[class], best, effort, margin: 6 };
    let cover = climb(&mut search, 0, limits).map(|(planes, bits, listing)| Cover {
        start: written_rows(order, &start),
        class,
        bits,
        planes,
        listing,
    });
    let minimisers =
        search.best.minimisers.iter().map(|x| unbounded(start.times(x, order))).collect();
    Orbit { size: search.best.size, minimisers, cover }
}

struct Search<'a> {
    field: &'a Field,
    class: &'a Class,
    best: Best<'a>,
    effort: Effort<'a>,
    /// The bits by which the trees reach beyond the roots.
    margin: i32,
}

/// The planes, their precision and the listing of a cover.
type Found = (Vec<Plane>, u32, Listing);

impl Attempt for Search<'_> {
    type Output = Found;

    fn attempt<I: Interval>(&mut self, bits: u32) -> Result<Option<Found>, Error> {
        loop {
            match self.cover::<I>(bits) {
                Ok(found) => return Ok(Some(found)),
                Err(Stop::Margin) => self.margin *= 2,
                Err(Stop::Precision) => return Ok(None),
                Err(Stop::Limit(error)) => return Err(error),
            }
        }
    }
}

impl Search<'_> {
    fn cover<I: Interval>(&mut self, bits: u32) -> Result<Found, Stop> {
        let (field, Class { cusp, partner, ideal, .. }) = (self.field, self.class);
        let (d, n) = (field.degree() as Log, self.best.form.len() as Log - 1);
        // The cusp is moved to ∞ by a matrix of determinant N = N(𝔞), after which Π u ≤ N^(d−2).
        let frame = Matrix::from_rows([0, 1].map(|k| [cusp[k].clone(), partner[k].clone()]));
        let form = moved(field.order(), &self.best.form, &frame);
        let conjugates = Conjugate::<I>::all(&field.0.ring, &form, bits).ok_or(Stop::Precision)?;
        let norm = Mpfr::from_integer(&ideal.norm, 64);
        // Where 𝔞 is not principal, each entry of a bottom row generates 𝔞 times another such ideal.
        let others = field.0.classes.list[1..].iter().map(|class| &class.ideal.norm);
        let gap = others.min().filter(|_| ideal.norm != 1);
        let gap = gap.map_or(1.into(), |least| least.clone().square() << d as u32);
        let lowest = norm.square() * Mpfr::from_integer(&gap, 64);
        let height = above(&(norm.power(d as usize) / lowest));
        let mut planes = Planes::new(&conjugates, height, self.margin, &mut self.effort)?;
        if planes.slope as Log == n
            && ideal.norm == 1
            && let Some((planes, bits)) =
                triangular::search(field, &mut self.best, &mut self.effort)?
        {
            return Ok((planes, bits, Listing::Triangular));
        }

        let mut lister = Lister::new(field, self.class, &mut self.effort)?;
        let (mut spare, step) = (d * BIT * 3 / 2, (n - 2 + d) * BIT / 2);
        let mut tolerance = n * BIT / 2;
        loop {
            let (trial, known) = (planes.estimate() + spare, self.known());
            let trial = if known <= trial + step { known } else { trial };
            let ceiling = planes.ceiling(trial);
            let mut steps = vec![Step::Drop];
            if let Some((region, plan)) = self.plan(&mut planes, &ceiling, &mut tolerance)? {
                steps.clear();
                self.follow(&plan, region, &planes, trial, &mut lister, &mut steps)?;
            }
            if self.known() <= trial {
                let written = planes.list.iter().map(|plane| plane.written()).collect();
                return Ok((written, bits, Listing::Balls { slope: planes.slope, steps }));
            }
            spare += step;
        }
    }

    /// A bound for Π b at the points of a form that is no larger than the best.
    fn known(&self) -> Log {
        let exponent = self.field.degree() * (self.best.form.len() - 1);
        let scale = Mpfr::from_integer(&self.class.ideal.norm, 64).power(exponent);
        above(&(scale * Mpfr::from_integer(&self.best.size, 64)))
    }

    /// Tighter bounds leave a smaller region, so they are sought while they cost less than its listing.
    fn plan<I: Interval>(
        &mut self,
        planes: &mut Planes<I>,
        ceiling: &Ceiling,
        tolerance: &mut Log,
    ) -> Result<Option<(Region, Plan)>, Stop> {
        loop {
            let Some(region) = planes.refine(ceiling, *tolerance, &mut self.effort)? else {
                return Ok(None);
            };
            let planner = Planner { field: self.field, planes: &planes.list, ceiling: *ceiling };
            let (plan, time) = planner.plan(region.clone(), &mut self.effort)?;
            if time < 8.0 * region.len() as f64 * planes.list[0].cell_time() || *tolerance < BIT / 2
            {
                return Ok(Some((region, plan)));
            }
            *tolerance /= 2;
        }
    }

    /// Lists a region, and records how.
    fn follow<I: Interval>(
        &mut self,
        plan: &Plan,
        region: Region,
        planes: &Planes<I>,
        trial: Log,
        lister: &mut Lister,
        steps: &mut Vec<Step>,
    ) -> Result<(), Error> {
        let ceiling = planes.ceiling(trial.min(self.known()));
        match (region.pruned(&ceiling), plan) {
            (None, _) => steps.push(Step::Drop),
            (Some(region), Plan::List) => {
                let spreads = planes.list.iter().zip(&region.0).map(|(x, set)| Spread::new(x, set));
                let centres: Vec<_> = spreads.map(|spread| spread.centre).collect();
                steps.push(Step::List(centres.iter().map(|centre| centre.number).collect()));
                let ball = Ball::around(&planes.list, &region, &centres, &ceiling);
                lister.list(&ball, &mut self.best, &mut self.effort)?;
            }
            (Some(region), Plan::Split { plane, cuts, parts }) => {
                steps.push(Step::Split { plane: *plane, cuts: cuts.clone() });
                for (part, region) in parts.iter().zip(region.parts(*plane, cuts)) {
                    self.follow(part, region, planes, trial, lister, steps)?;
                }
            }
        }
        Ok(())
    }
}
