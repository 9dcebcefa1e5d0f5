//! The columns that cover the space of one place, and lower bounds for the Bombieri norm on them (Lemma 3).

use malachite_base::num::arithmetic::traits::{Abs, BinomialCoefficient, FloorSqrt, Square as _};
use malachite_nz::integer::Integer;

use super::frame::{Framed, length};
use super::logarithm::{BIT, INFINITE, Log, of_integer, sum_below};
use crate::certificate::field_minimum::Place;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::taylor_shift;
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::ring::Element;
use crate::verify::{Checked, budget, ensure, invalid};

/// The box of half-width 2^−`depth` around `centre`·2^−`depth`, for the chart F(x, y) or F(y, x).
#[derive(Clone, Default)]
pub(super) struct Square {
    pub is_swapped: bool,
    pub depth: u64,
    pub centre: Element,
}

/// The points of a box with log u from `low` to `top`.
pub(super) struct Column {
    pub square: Square,
    low: Log,
    pub top: Log,
    /// Below log B.
    pub least: Log,
    /// For 2k < n, below the log u at which the term of gₖ is 1.
    lines: Vec<Log>,
}

impl Square {
    /// Above the logarithm of the squared distance from the centre of another to any of its points.
    pub fn squared_distance(&self, other: &Square, is_complex: bool) -> Log {
        let depth = self.depth.max(other.depth);
        budget::record(8 * budget::product(depth, depth));
        let (own, others) = (depth - self.depth, depth - other.depth);
        let side = |x: &Integer, y: &Integer| {
            (((x << own) - (y << others)).abs() + (Z.one() << own)).square()
        };
        let across = if is_complex { side(&self.centre.b, &other.centre.b) } else { Z.zero() };
        of_integer(&(across + side(&self.centre.a, &other.centre.a)))[1] - 2 * BIT * depth as Log
    }
}

impl Column {
    /// For 2k < n, a ceiling on log B over n − 2k.
    pub fn drops(degree: usize, ceiling: Log) -> Vec<Log> {
        (1..=degree as Log).rev().step_by(2).map(|slope| -(-ceiling).div_euclid(slope)).collect()
    }

    /// Below log u at its points that are within that ceiling.
    pub fn bottom(&self, drops: &[Log]) -> Log {
        let heights = self.lines.iter().zip(drops).map(|(line, drop)| line - drop);
        heights.fold(self.low, Log::max).min(self.top)
    }

    /// `terms` are below the logarithms of the |gₖ|²/C(n, k), unless those may be 0.
    fn new(square: Square, terms: &[Option<Log>], low: Option<Log>, top: Log) -> Column {
        let terms = terms.iter().zip((0..).map(|k| 2 * k + 1 - terms.len() as Log));
        let least = terms.clone().filter_map(|(term, power)| {
            Some((*term)? + power * if power > 0 { low? } else { top })
        });
        let line = |(term, power): (&Option<Log>, Log)| {
            term.map_or(-4 * INFINITE, |x| x.div_euclid(-power))
        };
        Column {
            square,
            low: low.unwrap_or(-INFINITE),
            top,
            least: sum_below(&least.collect::<Vec<_>>()),
            lines: terms.filter(|(_, power)| *power < 0).map(line).collect(),
        }
    }
}

/// The columns in preorder, where a box that is split gives the upper half of its own.
pub(super) fn columns(form: &Framed, is_complex: bool, place: &Place) -> Checked<Vec<Column>> {
    let (n, aspect) = (form.coefficients.len() - 1, u64::from(place.aspect));
    budget::charge((n * n) as u64, n as u64)?;
    let binomial = |k: usize| {
        of_integer(&Integer::binomial_coefficient(Integer::from(n), Integer::from(k)))[1]
    };
    let scales: Vec<Log> = (0..=n).map(|k| form.scale - binomial(k)).collect();
    let steps: &[[i8; 2]] =
        if is_complex { &[[1, 1], [1, -1], [-1, 1], [-1, -1]] } else { &[[1, 0], [-1, 0]] };
    // The polynomial of a box is 2^(n·depth)·g(centre + s·2^−depth), with its highest power first.
    let swapped = (
        Square { is_swapped: true, ..Square::default() },
        form.coefficients.iter().rev().cloned().collect(),
    );
    let (mut waiting, mut columns) =
        (vec![swapped, (Square::default(), form.coefficients.clone())], Vec::new());
    for letter in place.boxes.chars() {
        let (square, polynomial): (Square, Vec<Element>) =
            waiting.pop().ok_or_else(|| invalid("a tree has too many letters"))?;
        budget::charge_sums((4 * n * n) as u64, length(&polynomial))?;
        budget::reserve((2 * n * waiting.len()) as u64, length(&polynomial))?;
        budget::reserve(4 * columns.len() as u64, square.depth)?;
        let top = BIT * (aspect as Log - square.depth as Log).min(0);
        let bounds = taylor_bounds(&polynomial, square.depth, is_complex)?;
        let terms: Vec<_> =
            bounds.iter().zip(&scales).map(|(log, scale)| Some(2 * (*log)? + scale)).collect();
        if letter == '.' {
            columns.push(Column::new(square, &terms, None, top));
            continue;
        }
        ensure!(letter == 's', "a tree has an unknown letter");
        for &step in steps {
            let [a, b] = [(&square.centre.a, step[0]), (&square.centre.b, step[1])]
                .map(|(x, k)| (x << 1u32) + Integer::from(k));
            let (depth, gap) =
                (square.depth + 1, |x: &Integer| (x.abs() - Z.one()).max(Z.zero()).square());
            // A large box that has no point with |t| ≤ 1 is left out.
            if depth > 12 || gap(&a) + gap(&b) <= 1u64 << (2 * depth) {
                waiting.push((
                    Square { depth, centre: Element { a, b }, ..square },
                    halved(&polynomial, step),
                ));
            }
        }
        columns.extend(
            (square.depth >= aspect).then(|| Column::new(square, &terms, Some(top - BIT), top)),
        );
    }
    ensure!(waiting.is_empty(), "a tree has too few letters");
    Ok(columns)
}

/// 2ⁿ·p((s + step)/2), by a Taylor shift that needs no products.
fn halved(polynomial: &[Element], [re, im]: [i8; 2]) -> Vec<Element> {
    let doubled = |(k, x): (usize, &Element)| Element { a: &x.a << k, b: &x.b << k };
    let add = |sum: &mut Integer, sign: i8, x: &Integer| match sign {
        1 => *sum += x,
        -1 => *sum -= x,
        _ => {}
    };
    let mut p: Vec<Element> = polynomial.iter().enumerate().map(doubled).collect();
    for j in (2..=p.len()).rev().flat_map(|end| 1..end) {
        let (high, low) = p.split_at_mut(j);
        let (x, sum) = (&high[j - 1], &mut low[0]);
        add(&mut sum.a, re, &x.a);
        add(&mut sum.a, -im, &x.b);
        add(&mut sum.b, im, &x.a);
        add(&mut sum.b, re, &x.b);
    }
    p
}

/// Below the logarithms of the |gₖ| on a box, from k = 0 up. There |s| ≤ r = 1 or √2, and
/// rᵏ·|pₖ(s)| ≥ 2rᵏ·|pₖ| − Σ_{j≥k} C(j, k)·rʲ·|pⱼ|.
fn taylor_bounds(
    polynomial: &[Element],
    depth: u64,
    is_complex: bool,
) -> Checked<Vec<Option<Log>>> {
    let n = polynomial.len() as u64 - 1;
    let dropped = length(polynomial).saturating_sub(36 + 2 * n);
    // Each rʲ·|pⱼ|/2^`dropped` is at least this, and exceeds it by less than 1 + √2·rʲ.
    let size = |(j, x): (u64, &Element)| {
        let [a, b] = [&x.a, &x.b].map(|part| Integer::from(part.unsigned_abs_ref() >> dropped));
        if is_complex { ((a.square() + b.square()) << j).floor_sqrt() } else { a }
    };
    let sizes: Vec<Integer> = (0..=n).rev().zip(polynomial).map(size).collect();
    let mut sums: Vec<Integer> =
        (0..=n).rev().zip(&sizes).map(|(j, x)| x + (Z.one() << (j / 2 + 2))).collect();
    taylor_shift(Z, &mut sums, &Z.one(), sizes.len())?;
    let bound = |(k, (size, sum)): (u64, (&Integer, Integer))| {
        let (least, radius) =
            ((size << 1u32) - sum, if is_complex { k as Log * BIT / 2 } else { 0 });
        let log =
            of_integer(&least)[0] - radius + BIT * (dropped as Log - ((n - k) * depth) as Log);
        // The rounding of the form moves gₖ by less than 2^(2n + 3), which then costs one step.
        (least > 0 && log >= BIT * (2 * n as Log + 12)).then_some(log - 1)
    };
    Ok((0..=n).zip(sizes.iter().zip(sums).rev()).map(bound).collect())
}
