//! The matrices whose points lie in the top slab U/2 < u ≤ U of a column, where U = h/2^e.
//!
//! For the point t₀ + hj above the box's centre, let Q(x, y) = (|x − t₀y|² + h²|y|²)/h. The columns
//! of γ have Q(v₁) + Q(v₂) = 2 cosh d(γ·j, t₀ + hj), which is bounded on the slab. So they are
//! among the short vectors of Q. At a singular cusp, M⁻¹γ scaled to determinant 1 stands for γ.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rug::Integer;
use rug::ops::Pow;
use rustc_hash::FxHashMap;

use super::grid::{Cell, Grid};
use super::layout::Layout;
use crate::arith::integer::{Checked, CheckedInteger, unbounded};
use crate::arith::lattice::Lattice;
use crate::arith::pairs::Columns;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::vector::{Vector, combine, standard_basis};
use crate::ring::{Element, Matrix, Ring};

/// Slabs down to this level are remembered, up to translation: they do not depend on the form.
const REMEMBERED_LEVEL: i64 = -14;
const REMEMBERED_SLABS: usize = 1 << 16;
/// A flat slab whose ball has more than about 2 to this power of vectors is listed in quarters, as
/// pairing them takes quadratic time.
const BALL_BITS: u32 = 9;
/// Reducing a lattice takes as long as finding this many vectors.
const VECTORS_PER_REDUCTION: u64 = 16;

/// A basis of R² over Z that is reduced for a slab, and so nearly reduced for those just below it.
pub(super) type Basis = Rc<[Vector]>;

/// The matrices of each slab near the origin, by its ring, level and centre.
type Table = FxHashMap<(Ring, [i64; 3]), Box<[Matrix<[i64; 2]>]>>;

thread_local! {
    static REMEMBERED: RefCell<Table> = RefCell::default();
}

/// Appends one γ for each point γ·j of a plain slab. `basis` is carried down from parent to child.
pub(super) fn list<A: Arithmetic>(
    ring: A,
    cell: &Cell<A::Int>,
    basis: &mut Option<Basis>,
    found: &mut Vec<Matrix<A::Elem>>,
) -> Checked<()> {
    let level = cell.level;
    if level < REMEMBERED_LEVEL {
        for matrix in list_plain(ring.ring(), cell, basis) {
            found.push(matrix.try_map(|x| ring.import(x))?);
        }
        return Ok(());
    }
    // Translating by 1 adds 2/h to x, and translating by √D adds 2^s·2/h to y.
    let divide = |coordinate: &A::Int, exponent: i64| {
        let quotient = coordinate.scaled(-exponent)?;
        let mut rest = coordinate.clone();
        rest.subtract(&quotient.scaled(exponent)?)?;
        Ok((quotient, rest.to_small().expect("the exponent is below 63")))
    };
    let (mut ones, x) = divide(&cell.x, 1 - level)?;
    let (roots, y) = divide(&cell.y, 1 - level + Grid::of(ring.ring()).skew)?;
    ones.add_multiple(&roots, -ring.ring().trace())?;
    let translation = ring.element(ones, roots.scaled(1)?);
    REMEMBERED.with_borrow_mut(|remembered| {
        if remembered.len() >= REMEMBERED_SLABS {
            remembered.clear();
        }
        let matrices = remembered.entry((ring.ring(), [level, x, y])).or_insert_with(|| {
            let small = |x: &Element| {
                [&x.a, &x.b].map(|x| x.to_i64().expect("|t| < 2³¹ and |c|, |d| < 2⁸"))
            };
            list_plain(ring.ring(), &Cell { level, x, y }, &mut None)
                .iter()
                .map(|matrix| matrix.map(small))
                .collect()
        });
        for matrix in matrices.iter() {
            let mut matrix = matrix.map(|&[a, b]| ring.element(a.into(), b.into()));
            ring.add_product(&mut matrix.a, &matrix.c, &translation)?;
            ring.add_product(&mut matrix.b, &matrix.d, &translation)?;
            found.push(matrix);
        }
        Ok(())
    })
}

/// As [`list`], in any layout. Each short vector takes one from `effort`, and the result is `None`
/// if that runs out.
pub(super) fn list_in(
    ring: Ring,
    layout: &Layout,
    cell: &Cell<impl CheckedInteger>,
    basis: &mut Option<Basis>,
    effort: &mut u64,
) -> Option<Vec<Matrix>> {
    Slab::new(ring, layout, cell).matrices(basis, effort)
}

/// The slab of a plain box has few vectors.
fn list_plain(
    ring: Ring,
    cell: &Cell<impl CheckedInteger>,
    basis: &mut Option<Basis>,
) -> Vec<Matrix> {
    list_in(ring, &Layout::default(), cell, basis, &mut { u64::MAX }).expect("there is no limit")
}

/// If the top of the box's column is deep in a principal cusp, a γ that takes ∞ to that cusp.
pub(super) fn enclosing_cusp(
    ring: Ring,
    cell: &Cell<impl CheckedInteger>,
    mut basis: Option<Basis>,
) -> Option<Matrix> {
    // With the cusp of v at ∞, the point has the height 1/Q(v). The part of the fundamental domain
    // above the height 2^(14/rank) has volume about 2⁻¹⁴, so a geodesic is seldom there by chance.
    let height_bits = 14 / ring.rank() as i64;
    let plain = Layout::default();
    let slab = (cell.level < 0).then(|| Slab::new(ring, &plain, cell))?;
    if slab.height(&slab.reduce(&mut basis).0) < height_bits {
        return None;
    }
    basis?[..ring.rank()].iter().find_map(|column| Matrix::with_first_column(column, ring))
}

/// A vector v on which the Q of a box is about least, and log₂ of 1/Q(v), roughly.
pub(super) fn shortest_vector(ring: Ring, layout: &Layout, cell: &Cell<Integer>) -> (Vector, i64) {
    let slab = Slab::new(ring, layout, cell);
    let (lattice, old) = slab.reduce(&mut None);
    (combine(&old, &lattice.basis()[0]), slab.height(&lattice))
}

struct Slab<'a> {
    ring: Ring,
    layout: &'a Layout,
    cell: Cell<Integer>,
    /// e.
    flatness: u32,
    grid: Grid,
    /// Δ at a singular cusp, and otherwise 1.
    determinant: &'a Integer,
}

/// ⌊x·2^exponent⌋.
fn shifted(x: impl Into<Integer>, exponent: i64) -> Integer {
    x.into() << exponent as isize
}

impl<'a> Slab<'a> {
    fn new(ring: Ring, layout: &'a Layout, cell: &Cell<impl CheckedInteger>) -> Self {
        let determinant = layout.cusp.as_ref().map_or(Integer::ONE, |cusp| &cusp.determinant);
        Slab {
            ring,
            layout,
            cell: cell.export(),
            flatness: layout.flatness,
            grid: Grid::of(ring),
            determinant,
        }
    }

    /// The integral form is Δ times 2 to this power times Q.
    fn scale(&self) -> i64 {
        1 + self.cell.level - 2 * self.grid.unit(self.cell.level).min(0)
    }

    /// About log₂ of 1/Q at the first vector of the basis.
    fn height(&self, lattice: &Lattice) -> i64 {
        let length = |x: &Integer| i64::from(x.significant_bits());
        self.scale() + length(self.determinant) - 1 - length(lattice.first_value())
    }

    /// On the slab, 2 cosh d ≤ (2^e·(5 + |δ|²) + 1)/2; this is that bound for the integral form.
    fn reach(&self) -> Integer {
        let square = shifted(1, 2 * self.grid.skew);
        let twice = ((square.clone() * 5u8 + self.ring.magnitude()) << self.flatness) + square;
        shifted(twice * self.determinant, self.scale() - 1 - 2 * self.grid.skew)
    }

    fn matrices(&self, basis: &mut Option<Basis>, effort: &mut u64) -> Option<Vec<Matrix>> {
        *effort = effort.checked_sub(VECTORS_PER_REDUCTION)?;
        let (ring, (lattice, old), reach) = (self.ring, self.reduce(basis), self.reach());
        // Any v is independent of one column vᵢ, and then Q(v)·Q(vᵢ) ≥ |det(v, vᵢ)|² ≥ 1.
        let one = shifted(self.determinant, self.scale());
        if Integer::from(&reach * lattice.first_value()) < one.square() {
            return Some(Vec::new());
        }
        // The span of the first k vectors has about √(reachᵏ/dₖ) of them.
        let mut minors = lattice.gram_schmidt().minor.iter().zip(0..);
        if self.flatness > 0
            && minors.any(|(minor, k)| reach.clone().pow(k) >> (2 * BALL_BITS) > *minor)
        {
            let mut found = Vec::new();
            for child in 0..self.grid.children {
                let cell = unbounded(self.grid.child(&self.cell, child));
                let quarter = Slab { cell, flatness: self.flatness - 1, ..*self };
                found.extend(quarter.matrices(&mut basis.clone(), effort)?);
            }
            return Some(found);
        }
        let with_columns = |[a, c]: Vector, [b, d]: Vector| Matrix { a, b, c, d };
        let determinant = |i: usize, j: usize| {
            let Element { a, b } = with_columns(old[i].clone(), old[j].clone()).determinant(ring);
            vec![a, b]
        };
        let columns = Columns { reach: &reach, determinant: &determinant };
        let mut found = BTreeMap::new();
        for [v, w] in columns.pairs(&lattice, effort)? {
            let matrix = with_columns(combine(&old, &v), combine(&old, &w));
            let (numerator, norm) = self.layout.seen(ring, &matrix).point(ring);
            if self.holds(&numerator, &norm) {
                let simplest =
                    if norm == 1 { Matrix::translation(numerator.clone()) } else { matrix };
                found.entry((norm, numerator)).or_insert(simplest);
            }
        }
        Some(found.into_values().collect())
    }

    /// Replaces the basis by a reduced one. Returns the lattice, and the basis of its coordinates.
    fn reduce(&self, basis: &mut Option<Basis>) -> (Lattice, Basis) {
        let (ring, unit) = (self.ring, self.grid.unit(self.cell.level));
        let old = basis.take().unwrap_or_else(|| standard_basis(ring).into());
        let centre =
            unbounded(self.grid.centre(ring.exact(), &self.cell)).times(&shifted(1, unit.max(0)));
        let (x_scale, y_scale) =
            (shifted(1, -unit.min(0)), shifted(2, self.grid.skew + unit.max(0)));
        let image =
            |[x, y]: &Vector| [x.times(&x_scale) - &ring.mul(y, &centre), y.times(&y_scale)];
        let images: Vec<Vector> = match &self.layout.cusp {
            Some(cusp) => old.iter().map(|v| image(&cusp.seen(ring, v))).collect(),
            None => old.iter().map(image).collect(),
        };
        let gram = |i: usize, j: usize| {
            ring.pairing(&images[i][0], &images[j][0]) + ring.pairing(&images[i][1], &images[j][1])
        };
        let lattice = Lattice::reduce(old.len(), gram).expect("Q is positive definite");
        *basis =
            Some(lattice.basis().iter().map(|coordinates| combine(&old, coordinates)).collect());
        (lattice, old)
    }

    /// Whether the point (numerator + Δj)/norm is in the slab.
    fn holds(&self, numerator: &Element, norm: &Integer) -> bool {
        let Cell { level, x, y } = &self.cell;
        let depth = i64::from(self.flatness) - level;
        if !(shifted(self.determinant, depth)..shifted(self.determinant, depth + 1)).contains(norm)
        {
            return false;
        }
        let within = |scaled: Integer, centre: &Integer| {
            let offset = shifted(scaled, -level) - centre * norm;
            offset < *norm && -offset <= *norm
        };
        let twice_real_part =
            Integer::from(&numerator.b * self.ring.trace()) + &numerator.a + &numerator.a;
        within(twice_real_part, x) && within(shifted(&numerator.b, self.grid.skew), y)
    }
}
