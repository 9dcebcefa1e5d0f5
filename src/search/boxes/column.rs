//! Lower bounds on the column above a box.
//!
//! With gₖ = g⁽ᵏ⁾/k! for g(x) = F(x, 1), the Bombieri norm at t + uj is Σ |gₖ(t)|²·u^(2k−n)/C(n, k).
//! One Taylor expansion at the centre of a box bounds each |gₖ| from below on it, and the terms with
//! 2k ≤ n only grow as u falls. Every rounding here lowers a bound.

use rug::Integer;
use rug::ops::Pow;
use smallvec::SmallVec;

use super::Gauge;
use super::cusp::SingularCusp;
use super::grid::{Cell, Grid};
use crate::arith::integer::{Checked, CheckedInteger};
use crate::ring::arithmetic::{Arithmetic, Coefficients, copied, zeros};
use crate::ring::polynomial::{horner_pass, taylor_shift};

/// The binary places to which a term is kept before it is squared.
const PLACES: i64 = 4;

/// g(2^unit·(centre + v)) as a polynomial in v, times 2^(−n·unit) if the unit is negative.
pub(super) fn expand<A: Arithmetic>(
    ring: A,
    g: &[A::Elem],
    centre: &A::Elem,
    unit: i64,
) -> Checked<Coefficients<A::Elem>> {
    let mut local = copied(g);
    for (place, coefficient) in (0..).zip(&mut local) {
        let power = g.len() as i64 - 1 - place;
        ring.mul_pow2(coefficient, if unit < 0 { -unit * place } else { unit * power })?;
    }
    if !ring.is_zero(centre) {
        taylor_shift(&mut local, |sum, x| ring.add_product(sum, x, centre))?;
    }
    Ok(local)
}

/// The degree of a curve of genus 2. That is the commonest job, so the loops below are compiled for
/// it apart: unrolled, and with the coefficients in registers.
const SEXTIC: usize = 6;

/// Calls the step with the degree, as a constant if it is [`SEXTIC`].
#[inline(always)]
fn unrolled<T>(degree: usize, step: impl FnOnce(usize) -> T) -> T {
    if degree == SEXTIC { step(SEXTIC) } else { step(degree) }
}

/// Sets `to` to what the step makes of a copy of `from`.
#[inline(always)]
fn transform<T: Clone>(
    from: &[T],
    to: &mut [T],
    step: impl Fn(&mut [T]) -> Checked<()>,
) -> Checked<()> {
    let Ok(mut copy) = <&[T; SEXTIC + 1]>::try_from(from).cloned() else {
        to.clone_from_slice(from);
        return step(to);
    };
    step(&mut copy)?;
    to[..=SEXTIC].iter_mut().zip(&mut copy).for_each(|(to, x)| std::mem::swap(to, x));
    Ok(())
}

/// The power of 2 by which an [expansion](expand) is scaled. Its coefficient of vᵏ is gₖ·2^(excess + k·unit).
#[inline]
fn excess(degree: usize, unit: i64) -> i64 {
    -unit.min(0) * degree as i64
}

/// Fills `least` with lower bounds for the first Taylor coefficients of `local` on the disc
/// |v| ≤ radius. `most` is room for as many numbers as `local` has.
#[inline(always)]
fn least_coefficients<A: Arithmetic>(
    ring: A,
    local: &[A::Elem],
    most: &mut [A::Int],
    least: &mut [A::Int],
) -> Checked<()> {
    let (radius, length) = (Grid::of(ring.ring()).radius, local.len());
    // After k + 1 passes of Horner's rule, the absolute values are shifted by the radius as far as
    // that of pₖ, which has then gained all that the higher terms can add.
    for i in 0..length {
        let (below, above) = ring.modulus(&local[i])?;
        if let Some(least) = least.get_mut(length - 1 - i) {
            *least = below;
            least.add(&above)?;
        }
        most[i] = above;
    }
    for (k, least) in least.iter_mut().enumerate() {
        let end = length - k;
        horner_pass(&mut most[..end], |sum, x| {
            if radius == 1 { sum.add(x) } else { sum.add_multiple(x, radius) }
        })?;
        least.subtract(&most[end - 1])?;
        *least = std::mem::take(least).max(A::Int::default());
    }
    Ok(())
}

/// A box with lower bounds on the gauges' Taylor coefficients, as a [`Cost`](super::Cost) sees it.
pub(crate) struct Column<'a, A: Arithmetic> {
    ring: A,
    cell: &'a Cell<A::Int>,
    gauges: &'a Gauges<A>,
    least: &'a [A::Int],
}

impl<A: Arithmetic> Column<'_, A> {
    fn unit(&self) -> i64 {
        Grid::of(self.ring.ring()).unit(self.cell.level)
    }

    /// Visits lower bounds on |g₀(t)|, …, |gₙ(t)| over the box, for one of the gauges.
    #[inline(always)]
    pub fn each_least(
        &self,
        gauge: usize,
        mut visit: impl FnMut(A::Int) -> Checked<()>,
    ) -> Checked<()> {
        let (unit, offset) =
            (self.unit(), if gauge == 0 { 0 } else { self.gauges.each[gauge].offset });
        unrolled(
            self.gauges.each[gauge].degree,
            #[inline(always)]
            |degree| {
                let mut exponent = -excess(degree, unit);
                for least in &self.least[offset..][..=degree] {
                    visit(least.scaled(exponent)?)?;
                    exponent -= unit;
                }
                Ok(())
            },
        )
    }

    /// A lower bound on |g(t)| over the box, for any polynomial g, the highest power first.
    pub fn least_value(&self, g: &[A::Elem]) -> Checked<A::Int> {
        let centre = Grid::of(self.ring.ring()).centre(self.ring, self.cell)?;
        let mut least = [A::Int::default()];
        let local = expand(self.ring, g, &centre, self.unit())?;
        least_coefficients(self.ring, &local, &mut zeros(g.len()), &mut least)?;
        least[0].scaled(-excess(g.len() - 1, self.unit()))
    }

    /// A lower bound on the cost where u ≤ 2^top, in the gauges' [scale](Gauges::scaled). It is
    /// `None` if it is too large to hold, and so above every scaled cost.
    #[inline(always)]
    pub(super) fn bound_below(&self, top: i64) -> Option<A::Int> {
        let unit = self.unit();
        let mut largest = A::Int::default();
        for Weighted { offset, degree, weights } in &self.gauges.each {
            let sum = unrolled(
                *degree,
                #[inline(always)]
                |degree| {
                    // u^(2k−n) is the square of 2^(top·k + half), doubled if −top·n is odd.
                    let power = -top * degree as i64;
                    let (half, odd) = (power >> 1, power & 1);
                    let mut exponent = half + PLACES - excess(degree, unit);
                    let (mut sum, count) = (A::Int::default(), degree / 2 + 1);
                    for (least, weight) in
                        self.least[*offset..][..count].iter().zip(&weights[..count])
                    {
                        let term = least.scaled(exponent)?;
                        sum.add_product(&term.times(&term)?, weight)?;
                        exponent += top - unit;
                    }
                    sum.scale(odd).map(|()| sum)
                },
            );
            largest = largest.max(sum.ok()?);
        }
        Some(largest)
    }
}

/// A gauge's place in the list of all the gauges' coefficients, and its weights.
struct Weighted<T> {
    offset: usize,
    degree: usize,
    /// For 2k ≤ n, at most 2^precision / (κ·C(n, k)) and at least 1, where B ≤ κ·cost.
    weights: Coefficients<T>,
}

/// The gauges of a cost. The expansions of all of them at a box are kept end to end in one list.
pub(super) struct Gauges<A: Arithmetic> {
    ring: A,
    each: SmallVec<[Weighted<A::Int>; 1]>,
    precision: i64,
    /// At a singular cusp: Δⁿ, by which the Bombieri norm of the gauge is too large.
    surplus: Option<A::Int>,
}

impl<A: Arithmetic> Gauges<A> {
    pub fn new(ring: A, gauges: &[Gauge<A::Elem>]) -> Checked<Self> {
        // C(n, k) < 2ⁿ and Wₙ < 3, which leaves each weight six bits.
        let room = |gauge: &Gauge<A::Elem>| {
            gauge.form.len() as i64 + i64::from((3 * gauge.times_w + gauge.plus.abs()).ilog2())
        };
        let precision = gauges.iter().map(room).max().unwrap_or(0) + 6;
        let (mut each, mut offset) = (SmallVec::new(), 0);
        for gauge in gauges {
            let degree = gauge.form.len() - 1;
            each.push(Weighted { offset, degree, weights: weights(gauge, degree, precision)? });
            offset += degree + 1;
        }
        Ok(Gauges { ring, each, precision, surplus: None })
    }

    /// The same for one gauge Φ·M, where M is the matrix of the cusp.
    pub fn at_cusp(mut self, cusp: &SingularCusp) -> Checked<Self> {
        self.surplus =
            Some(A::Int::import(&cusp.determinant.clone().pow(self.each[0].degree as u32))?);
        Ok(self)
    }

    /// A cost in the scale of the bounds.
    #[inline]
    pub fn scaled(&self, cost: &A::Int) -> Checked<A::Int> {
        match self.surplus.as_ref().filter(|_| !self.ring.ring().is_integers()) {
            Some(surplus) => cost.times(surplus)?.scaled(self.precision + 2 * PLACES),
            None => cost.scaled(self.precision + 2 * PLACES),
        }
    }

    /// A guess at log₂ of the first gauge's Bombieri norm at the point t₀ + hj of a box.
    pub fn log_norm(&self, cell: &Cell<A::Int>, locals: &[A::Elem]) -> i64 {
        let (grid, degree) = (Grid::of(self.ring.ring()), self.each[0].degree);
        let terms = locals[..=degree].iter().rev().zip(0..).filter(|(x, _)| !self.ring.is_zero(x));
        let lengths = terms.map(|(x, k)| {
            let x = self.ring.export(x);
            let across =
                if x.b.is_zero() { 0 } else { i64::from(x.b.significant_bits()) + grid.skew };
            across.max(x.a.significant_bits().into()) + k * (1 + grid.skew)
        });
        2 * (lengths.max().unwrap_or(0) - excess(degree, grid.unit(cell.level)))
            - degree as i64 * cell.level
    }

    /// A lower bound on the first gauge's |g(t′)|², for t′ within 1 of a box whose side is 1 or more.
    pub fn least_norm_nearby(&self, cell: &Cell<A::Int>, locals: &[A::Elem]) -> Checked<Integer> {
        let (grid, degree) = (Grid::of(self.ring.ring()), self.each[0].degree);
        let unit = grid.unit(cell.level);
        let (radius, mut change) = (grid.radius + (1 << (-unit).max(0)), Integer::new());
        for x in &locals[..degree] {
            change = (change + self.ring.modulus(x)?.1.export()) * radius;
        }
        let least = (self.ring.modulus(&locals[degree])?.0.export() - change).max(Integer::new());
        Ok(least.square() >> (2 * excess(degree, unit) as usize))
    }

    /// The least L found such that some gauge shows the cost to be above `best` where |t| ≥ 2^L.
    pub fn outer_exponent(&self, gauges: &[Gauge<A::Elem>], best: &A::Int) -> Checked<i64> {
        let mut least = None;
        for (gauge, weighted) in gauges.iter().zip(&self.each) {
            let g = self.ring.trimmed(&gauge.form);
            if g.len() > 1 {
                let exponent = cauchy_exponent(
                    self.ring,
                    g,
                    &weighted.weights[0],
                    &self.scaled(best)?.scaled(-2 * PLACES)?,
                )?;
                least = Some(least.map_or(exponent, |least: i64| least.min(exponent)));
            }
        }
        Ok(least.expect("some gauge is not a multiple of a power of y"))
    }

    /// The expansions at the root box.
    pub fn at_root(&self, gauges: &[Gauge<A::Elem>], level: i64) -> Checked<Coefficients<A::Elem>> {
        let mut locals = Coefficients::new();
        for gauge in gauges {
            locals.extend(expand(
                self.ring,
                &gauge.form,
                &A::Elem::default(),
                Grid::of(self.ring.ring()).unit(level),
            )?);
        }
        Ok(locals)
    }

    /// Rewrites the expansions at a box in the unit of its children, which is 2^unit.
    #[inline(always)]
    pub fn halve(&self, locals: &[A::Elem], halved: &mut [A::Elem], unit: i64) -> Checked<()> {
        let ring = self.ring;
        for &Weighted { offset, degree, .. } in &self.each {
            // The coefficient of vᵏ is halved k times, exactly while the unit is a whole number.
            transform(
                &locals[offset..][..=degree],
                &mut halved[offset..][..=degree],
                #[inline(always)]
                |local| {
                    let mut places = 0..local.len();
                    let last = local.len() as i64 - 1;
                    match unit < 0 {
                        true => places.try_for_each(|i| ring.mul_pow2(&mut local[i], i as i64)),
                        false => {
                            places.try_for_each(|i| ring.mul_pow2(&mut local[i], i as i64 - last))
                        }
                    }
                },
            )?;
        }
        Ok(())
    }

    /// Moves [halved](Gauges::halve) expansions to the centre of a child.
    #[inline(always)]
    pub fn shift(&self, halved: &[A::Elem], locals: &mut [A::Elem], child: usize) -> Checked<()> {
        let (ring, grid) = (self.ring, Grid::of(self.ring.ring()));
        let (along, across) = grid.direction(child);
        for &Weighted { offset, degree, .. } in &self.each {
            transform(
                &halved[offset..][..=degree],
                &mut locals[offset..][..=degree],
                #[inline(always)]
                |local| match (along, across) {
                    (1, 0) => taylor_shift(local, |sum, x| ring.add(sum, x)),
                    (_, 0) => taylor_shift(local, |sum, x| ring.subtract(sum, x)),
                    _ => {
                        let cell = Cell { level: 0, x: along.into(), y: across.into() };
                        let step = grid.centre(ring, &cell)?;
                        taylor_shift(local, |sum, x| ring.add_product(sum, x, &step))
                    }
                },
            )?;
        }
        Ok(())
    }

    /// The column above a box. `least` is room for as many bounds as there are coefficients.
    #[inline(always)]
    pub fn column<'a>(
        &'a self,
        cell: &'a Cell<A::Int>,
        locals: &[A::Elem],
        least: &'a mut [A::Int],
    ) -> Checked<Column<'a, A>> {
        let ring = self.ring;
        for &Weighted { offset, degree, .. } in &self.each {
            let (local, least) = (&locals[offset..][..=degree], &mut least[offset..][..=degree]);
            if degree == SEXTIC {
                let [mut most, mut bounds] = <[[A::Int; SEXTIC + 1]; 2]>::default();
                least_coefficients(ring, &local[..=SEXTIC], &mut most, &mut bounds)?;
                least.iter_mut().zip(&mut bounds).for_each(|(least, x)| std::mem::swap(least, x));
            } else {
                // The high coefficients count only at u = 1.
                let last = if cell.level >= 0 { degree } else { degree / 2 };
                least_coefficients(ring, local, &mut zeros(degree + 1), &mut least[..=last])?;
            }
        }
        Ok(Column { ring, cell, gauges: self, least })
    }
}

fn weights<E, T: CheckedInteger>(
    gauge: &Gauge<E>,
    degree: usize,
    precision: i64,
) -> Checked<Coefficients<T>> {
    const FIXED: i64 = 16;
    let mut binomials = Coefficients::from_elem(T::from(1), degree / 2 + 1);
    for k in 1..binomials.len() {
        binomials[k] = binomials[k - 1]
            .times(&T::from((degree + 1 - k) as i64))?
            .floor_quotient(&T::from(k as i64));
    }
    // κ·2^FIXED, rounded up.
    let mut kappa = T::from(gauge.plus).scaled(FIXED)?;
    for k in (0..=degree).filter(|_| gauge.times_w > 0) {
        let minus_reciprocal = T::from(-1 << FIXED).floor_quotient(&binomials[k.min(degree - k)]);
        kappa.add_multiple(&minus_reciprocal, -gauge.times_w)?;
    }
    let whole = T::from(1).scaled(precision + FIXED)?;
    for binomial in &mut binomials {
        *binomial = whole.floor_quotient(&binomial.times(&kappa)?);
    }
    Ok(binomials)
}

/// An L ≥ 0 with weight·φ(2^L)² > threshold, where φ(T) = |g₀|·Tᵉ − Σ|gᵢ|·Tᵉ⁻ⁱ is positive.
fn cauchy_exponent<A: Arithmetic>(
    ring: A,
    g: &[A::Elem],
    weight: &A::Int,
    threshold: &A::Int,
) -> Checked<i64> {
    let (lead, _) = ring.modulus(&g[0])?;
    let mut others = Coefficients::new();
    for x in &g[1..] {
        others.push(ring.modulus(x)?.1);
    }
    // Start from what the lengths of the numbers show to be necessary.
    let beyond_lead = |bits: u32, root: usize| bits.saturating_sub(lead.bits()) / root as u32;
    let for_roots =
        others.iter().zip(1..).map(|(x, i)| beyond_lead(x.bits(), i)).max().unwrap_or(0);
    let for_cost = beyond_lead(threshold.bits().saturating_sub(weight.bits()) / 2, others.len());
    let mut exponent = i64::from(for_roots.max(for_cost));
    loop {
        let mut value = lead.clone();
        for x in &others {
            value.scale(exponent)?;
            value.subtract(x)?;
        }
        let exceeds = || {
            value
                .times(&value)
                .and_then(|square| square.times(weight))
                .map_or(true, |x| x > *threshold)
        };
        if !value.is_negative() && exceeds() {
            return Ok(exponent);
        }
        exponent += 1;
    }
}
