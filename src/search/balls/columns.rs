//! The space of one place, cut into columns with lower bounds for the Bombieri norm.
//!
//! The charts F(x, y) and F(y, x), each with |t| ≤ 1 and u ≤ 1, cover the space. With g = F(x, 1) and
//! gₖ = g⁽ᵏ⁾/k!, the norm at t + u·j is B = Σ |gₖ(t)|²·u^(2k−n)/C(n, k). A box of half-width h has the
//! points up to the height 2^aspect·h. If it is halved, the upper half of those is a column of its own.

use rug::Integer;
use smallvec::SmallVec;

use super::Stop;
use super::logarithm::{BIT, INFINITE, Log, above, below, of_integer, sum_below};
use super::place::Framed;
use crate::arith::interval::{BINARY64, Binary64, Interval, Real};
use crate::field::effort::Effort;
use crate::ring::Element;
use crate::ring::polynomial::bits;

/// What the bounds give away, so that those of the verifier are at least as good.
const SPARE: Log = 8;

/// Up to this depth a centre is also held in machine integers, with so many bits after the point.
const SHALLOW: u32 = 120;

type Logs = SmallVec<[Log; 8]>;

/// The box of half-width 2^−`depth` around `centre`·2^−`depth`.
#[derive(Clone, Default)]
pub(super) struct Square {
    pub is_swapped: bool,
    pub depth: u32,
    pub centre: Element,
    fixed: [i128; 2],
}

pub(super) struct Column {
    pub square: Square,
    /// Bounds on log u.
    pub low: Log,
    pub top: Log,
    /// Below log B.
    pub least: Log,
    /// For 2k < n, below the log u at which the term of gₖ is 1.
    lines: Logs,
}

pub(super) struct Columns {
    pub list: Vec<Column>,
    /// In preorder: `s` for a box that is split, and `.` for one that is not.
    pub letters: String,
    pub aspect: u32,
}

impl Square {
    fn child(&self, [re, im]: [i8; 2]) -> Square {
        let (Element { a, b }, depth) = (&self.centre, self.depth + 1);
        let step = SHALLOW.checked_sub(depth).map_or(0, |shift| 1i128 << shift);
        Square {
            is_swapped: self.is_swapped,
            depth,
            centre: Element { a: Integer::from(a << 1) + re, b: Integer::from(b << 1) + im },
            fixed: [self.fixed[0] + i128::from(re) * step, self.fixed[1] + i128::from(im) * step],
        }
    }

    /// Whether it is large, and has no point with |t| ≤ 1.
    fn is_outside(&self) -> bool {
        let gap = |x: &Integer| (x.to_i64_wrapping().abs() - 1).max(0).pow(2);
        self.depth <= 12 && gap(&self.centre.a) + gap(&self.centre.b) > 1 << (2 * self.depth)
    }

    /// Above the logarithm of the squared distance from the centre of another to any of its points.
    #[inline]
    pub fn squared_distance(&self, other: &Square, is_complex: bool) -> Log {
        let depth = self.depth.max(other.depth);
        if depth <= SHALLOW {
            let side =
                |k: usize| self.fixed[k].abs_diff(other.fixed[k]) + (1 << (SHALLOW - self.depth));
            let sides = [side(0), if is_complex { side(1) } else { 0 }];
            let dropped = (sides[0] | sides[1]).ilog2().saturating_sub(29);
            let square = |side: u128| ((side + (1 << dropped) - 1) >> dropped).pow(2) as u64;
            return above(square(sides[0]) + square(sides[1]))
                + 1
                + 2 * BIT * (Log::from(dropped) - Log::from(SHALLOW));
        }
        let side = |x: &Integer, y: &Integer| {
            let gap = Integer::from(x << (depth - self.depth))
                - Integer::from(y << (depth - other.depth));
            gap.abs() + (Integer::from(1) << (depth - self.depth))
        };
        let mut square = side(&self.centre.a, &other.centre.a).square();
        if is_complex {
            square += side(&self.centre.b, &other.centre.b).square();
        }
        of_integer(&square)[1] + 1 - 2 * BIT * Log::from(depth)
    }
}

impl Column {
    /// For each line, how far it falls if log B may rise to this ceiling.
    pub fn drops(degree: usize, ceiling: Log) -> Logs {
        (1..=degree as Log).rev().step_by(2).map(|slope| -(-ceiling).div_euclid(slope)).collect()
    }

    /// Below log u at its points that are within that ceiling.
    #[inline]
    pub fn bottom(&self, drops: &[Log]) -> Log {
        let heights = self.lines.iter().zip(drops).map(|(line, drop)| line - drop);
        heights.fold(self.low, Log::max).min(self.top)
    }

    /// `terms` are below the logarithms of the |gₖ|²/C(n, k).
    fn new(square: Square, terms: &[Log], [low, top]: [Log; 2]) -> Column {
        let exponents = (0..).map(|k| 2 * k + 1 - terms.len() as Log);
        let at_least = |(&term, exponent): (&Log, Log)| {
            let height = if exponent > 0 { low } else { top };
            if term.min(height) == -INFINITE { -INFINITE } else { term + exponent * height }
        };
        let terms = terms.iter().zip(exponents);
        let line = |(&term, exponent): (&Log, Log)| {
            if term == -INFINITE { term } else { term.div_euclid(-exponent) }
        };
        let lines = terms.clone().filter(|pair| pair.1 < 0).map(line).collect();
        Column { square, low, top, least: sum_below(terms.map(at_least)) - SPARE, lines }
    }
}

impl Columns {
    /// Columns whose bounds are close wherever log B may be below the ceiling. A box is a column once its
    /// bound reaches that within the tolerance of the height at which its centre does.
    pub fn new(
        form: &Framed,
        is_complex: bool,
        [ceiling, tolerance]: [Log; 2],
        effort: &mut Effort,
    ) -> Result<Columns, Stop> {
        let (n, binomials) = (form.degree(), form.binomials());
        // The boxes that are not tall enough are all split, and at a complex place they are many.
        let aspect = n.ilog2() + if is_complex { 1 } else { 4 };
        let (drops, mut letters, mut list) = (Column::drops(n, ceiling), String::new(), Vec::new());
        let steps: &[[i8; 2]] =
            if is_complex { &[[1, 1], [1, -1], [-1, 1], [-1, -1]] } else { &[[1, 0], [-1, 0]] };
        let swapped = Square { is_swapped: true, ..Square::default() };
        let reversed = form.coefficients.iter().rev().cloned().collect();
        let mut waiting = vec![(swapped, form.coefficients.clone()), (Square::default(), reversed)];
        // The polynomial of a box is 2^(n·depth)·g(centre + s·2^−depth), with its constant term first.
        while let Some((square, polynomial)) = waiting.pop() {
            let depth = Log::from(square.depth);
            if (n as Log / 2) * depth + 2 * n as Log + 40 > Log::from(form.bits) {
                return Err(Stop::Precision);
            }
            effort.spend(1 + (n * n) as u64 * u64::from(bits(&polynomial) + 512) / 65536)?;
            let top = BIT * (Log::from(aspect) - depth).min(0);
            let [on_centre, on_box] = taylor_bounds(&polynomial, depth, is_complex).map(|logs| {
                let term = |(log, binomial): (Log, &Log)| {
                    if log == -INFINITE { log } else { 2 * log + form.scale - binomial - SPARE }
                };
                logs.into_iter().zip(&binomials).map(term).collect::<Logs>()
            });
            let column = Column::new(square, &on_box, [-INFINITE, top]);
            let centre = || Column::new(Square::default(), &on_centre, [-INFINITE, top]);
            let is_close =
                || column.bottom(&drops) > (centre().bottom(&drops) - tolerance).max(-INFINITE / 2);
            if column.least > ceiling || depth >= Log::from(aspect) && is_close() {
                letters.push('.');
                list.push(column);
                continue;
            }
            letters.push('s');
            let children = steps.iter().map(|&step| (column.square.child(step), step));
            let children = children.filter(|(child, _)| !child.is_outside());
            waiting.extend(children.map(|(child, step)| (child, halved(&polynomial, step))));
            if depth >= Log::from(aspect) {
                list.push(Column::new(column.square, &on_box, [top - BIT, top]));
            }
        }
        Ok(Columns { list, letters, aspect })
    }
}

/// 2ⁿ·p((s + step)/2), where each part of the step is 0 or ±1.
fn halved(polynomial: &[Element], [re, im]: [i8; 2]) -> Vec<Element> {
    let n = polynomial.len() - 1;
    let doubled = |(k, Element { a, b }): (usize, &Element)| Element {
        a: Integer::from(a << (n - k)),
        b: Integer::from(b << (n - k)),
    };
    let add = |sum: &mut Integer, sign: i8, x: &Integer| match sign {
        1 => *sum += x,
        -1 => *sum -= x,
        _ => {}
    };
    let mut p: Vec<Element> = polynomial.iter().enumerate().map(doubled).collect();
    for start in 0..n {
        for k in (start..n).rev() {
            let [sum, x] = p.get_disjoint_mut([k, k + 1]).expect("they are neighbours");
            add(&mut sum.a, re, &x.a);
            add(&mut sum.a, -im, &x.b);
            add(&mut sum.b, im, &x.a);
            add(&mut sum.b, re, &x.b);
        }
    }
    p
}

/// Below the logarithms of the |gₖ| at the centre of a box, and on all of it, where |s| ≤ r = 1 or √2:
/// there |pₖ(s)| ≥ |pₖ| − Σ_{j>k} C(j, k)·|pⱼ|·r^(j−k).
fn taylor_bounds(polynomial: &[Element], depth: Log, is_complex: bool) -> [Logs; 2] {
    let (n, length) = (polynomial.len() - 1, bits(polynomial) as i32);
    // In units of 2^`length`. The conversion cuts off toward zero.
    let part = |x: &Integer| {
        let (mantissa, exponent) = x.to_f64_exp();
        let ends = Binary64::between(mantissa.abs(), mantissa.abs() * (1.0 + 2.0 * f64::EPSILON));
        ends.scaled(exponent as i32 - length)
    };
    let size = |(j, Element { a, b }): (usize, &Element)| match is_complex {
        true => (part(a).square() + part(b).square()).scaled(j as i32).sqrt(),
        false => part(a),
    };
    let sizes: SmallVec<[Binary64; 8]> = polynomial.iter().enumerate().map(size).collect();
    let mut sums = sizes.clone();
    for start in 0..n {
        (start..n).rev().for_each(|k| sums[k] = sums[k] + sums[k + 1]);
    }
    let log = |(k, x): (usize, Binary64)| {
        // What is this small is left out, since the verifier rounds differently.
        let units = (x * Binary64::from_i64(1 << 40, BINARY64)).lower();
        let radius = if is_complex { k as Log * BIT / 2 } else { 0 };
        let log =
            below(units as u64) + BIT * (Log::from(length) - 40 - (n - k) as Log * depth) - radius;
        // The rounding of the form moves gₖ by less than 2^(2n + 3).
        if units > 16384.0 && log > BIT * (2 * n as Log + 16) { log - 1 } else { -INFINITE }
    };
    let least = sizes.iter().zip(&sums).map(|(size, sum)| size.scaled(1) - sum);
    [sizes.iter().copied().enumerate().map(log).collect(), least.enumerate().map(log).collect()]
}
