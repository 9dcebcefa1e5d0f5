//! The matrices whose points lie in the top slab h/2 < u ≤ h of a column.
//!
//! For the point t₀ + hj above the box's centre, let Q(x, y) = (|x − t₀y|² + h²|y|²)/h. The columns
//! of γ have Q(v₁) + Q(v₂) = 2 cosh d(γ·j, t₀ + hj), which is bounded on the slab. So they are
//! among the short vectors of Q.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::grid::{Cell, Grid};
use crate::arith::lattice::Lattice;
use crate::arith::whole::{Fit, Whole, unbounded};
use crate::ring::arithmetic::Arithmetic;
use crate::ring::vector::{Vector, combine, standard_basis};
use crate::ring::{Element, Matrix, Ring};

/// Slabs down to this level are remembered, up to translation: they do not depend on the form.
const REMEMBERED_LEVEL: i64 = -14;
const REMEMBERED_SLABS: usize = 1 << 16;

/// A basis of R² over Z that is reduced for a slab, and so nearly reduced for those just below it.
pub(super) type Basis = Rc<[Vector]>;

/// The matrices of each slab near the origin, by its ring, level and centre.
type Table = FxHashMap<(Ring, [i64; 3]), Box<[Matrix<[i64; 2]>]>>;

thread_local! {
    static REMEMBERED: RefCell<Table> = RefCell::default();
}

/// Appends one γ for each point γ·j of the slab. `basis` is carried down from parent to child.
pub(super) fn list<A: Arithmetic>(
    ring: A,
    cell: &Cell<A::Int>,
    basis: &mut Option<Basis>,
    found: &mut Vec<Matrix<A::Elem>>,
) -> Fit<()> {
    let level = cell.level;
    if level < REMEMBERED_LEVEL {
        let slab = Slab::new(ring.ring(), cell);
        for matrix in slab.matrices(basis) {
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
            let slab = Slab::new(ring.ring(), &Cell { level, x, y });
            slab.matrices(&mut None).iter().map(|matrix| matrix.map(small)).collect()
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

/// If the top of the box's column is deep in a principal cusp, a γ that takes ∞ to that cusp.
pub(super) fn enclosing_cusp(
    ring: Ring,
    cell: &Cell<impl Whole>,
    mut basis: Option<Basis>,
) -> Option<Matrix> {
    // Seen from the cusp of v, the point has the height 1/Q(v). A thin tube passes this high by
    // chance about once in 2¹⁴ steps.
    let height_bits = 14 / ring.rank();
    let slab = (cell.level < 0).then(|| Slab::new(ring, cell))?;
    let (lattice, _) = slab.reduce(&mut basis);
    if lattice.first_value().significant_bits() as usize + height_bits > slab.scale() {
        return None;
    }
    basis?[..ring.rank()].iter().find_map(|column| Matrix::with_first_column(column, ring))
}

/// A slab at depth e, where h = 2^−e.
struct Slab {
    ring: Ring,
    cell: Cell<Integer>,
    depth: usize,
    skew: usize,
}

/// A short vector, with its value and |y|².
struct Short {
    vector: Vector,
    value: Integer,
    bottom_norm: Integer,
}

impl Slab {
    fn new(ring: Ring, &Cell { level, ref x, ref y }: &Cell<impl Whole>) -> Slab {
        let cell = Cell { level, x: x.export(), y: y.export() };
        Slab { ring, cell, depth: -level as usize, skew: Grid::of(ring).skew as usize }
    }

    /// The integral form is 2 to this power times Q.
    fn scale(&self) -> usize {
        self.depth + 3 + 2 * self.skew
    }

    /// On the slab, 2 cosh d ≤ 3 + |δ|²/2; this is that bound in the scale of the integral form.
    fn reach(&self) -> Integer {
        ((Integer::from(6) << (2 * self.skew)) + self.ring.magnitude()) << (self.depth + 2)
    }

    fn matrices(&self, basis: &mut Option<Basis>) -> Vec<Matrix> {
        let (short, reach) = (self.short_vectors(basis), self.reach());
        let mut found: Vec<(Matrix, (Element, Integer))> = Vec::new();
        for (i, first) in short.iter().enumerate() {
            let room = Integer::from(&reach - &first.value);
            for second in short[i + 1..].iter().take_while(|second| second.value <= room) {
                let norm = Integer::from(&first.bottom_norm + &second.bottom_norm);
                if norm.significant_bits() as usize == self.depth + 1
                    && let Some(matrix) = self.with_columns(&first.vector, &second.vector)
                {
                    // The point is t + uj = (numerator + j)/norm.
                    let along = |top, bottom| self.ring.mul(top, &self.ring.conjugate(bottom));
                    let point = (along(&matrix.a, &matrix.c) + &along(&matrix.b, &matrix.d), norm);
                    if self.is_over_box(&point.0, &point.1)
                        && found.iter().all(|(_, other)| *other != point)
                    {
                        let simplest = if point.1 == 1 {
                            Matrix::translation(point.0.clone())
                        } else {
                            matrix
                        };
                        found.push((simplest, point));
                    }
                }
            }
        }
        found.into_iter().map(|(matrix, _)| matrix).collect()
    }

    /// Replaces the basis by a reduced one. Returns the lattice, and the basis of its coordinates.
    fn reduce(&self, basis: &mut Option<Basis>) -> (Lattice, Basis) {
        let ring = self.ring;
        let old = basis.take().unwrap_or_else(|| standard_basis(ring).into());
        let centre = unbounded(Grid::of(ring).centre(ring.exact(), &self.cell));
        let (x_scale, y_scale) =
            (Integer::from(1) << (self.depth + 1 + self.skew), Integer::from(2) << self.skew);
        let images: Vec<Vector> = old
            .iter()
            .map(|[x, y]| [x.times(&x_scale) - &ring.mul(y, &centre), y.times(&y_scale)])
            .collect();
        let gram = |i: usize, j: usize| {
            ring.pairing(&images[i][0], &images[j][0]) + ring.pairing(&images[i][1], &images[j][1])
        };
        let lattice = Lattice::reduce(old.len(), gram).expect("Q is positive definite");
        *basis =
            Some(lattice.basis().iter().map(|coordinates| combine(&old, coordinates)).collect());
        (lattice, old)
    }

    /// One of ±v for each v that can be a column, by increasing value.
    fn short_vectors(&self, basis: &mut Option<Basis>) -> Vec<Short> {
        let (ring, (lattice, old)) = (self.ring, self.reduce(basis));
        // Any v is independent of one column vᵢ, and then Q(v)·Q(vᵢ) ≥ |det(v, vᵢ)|² ≥ 1.
        let mut short = Vec::new();
        if self.reach() * lattice.first_value() >= Integer::from(1) << (2 * self.scale()) {
            let _ = lattice.enumerate::<()>(self.reach(), 0, |found| {
                let vector = combine(&old, &found.vector);
                short.push(Short {
                    bottom_norm: ring.norm(&vector[1]),
                    value: found.value.clone(),
                    vector,
                });
                ControlFlow::Continue(())
            });
        }
        short.sort_by(|v, w| v.value.cmp(&w.value));
        short
    }

    /// The matrix of determinant 1 with the columns v and ±w, if there is one.
    fn with_columns(&self, [a, c]: &Vector, [b, d]: &Vector) -> Option<Matrix> {
        let determinant = self.ring.mul(a, d) - &self.ring.mul(b, c);
        let sign = (determinant.b.is_zero() && determinant.a.significant_bits() == 1)
            .then_some(&determinant.a)?;
        Some(Matrix { a: a.clone(), b: b.times(sign), c: c.clone(), d: d.times(sign) })
    }

    /// Whether numerator/norm is in the box.
    fn is_over_box(&self, numerator: &Element, norm: &Integer) -> bool {
        let within = |scaled: Integer, centre: &Integer| {
            let offset = scaled - centre * norm;
            offset < *norm && -offset <= *norm
        };
        let twice_real_part =
            Integer::from(&numerator.b * self.ring.trace()) + &numerator.a + &numerator.a;
        within(twice_real_part << self.depth, &self.cell.x)
            && within(numerator.b.clone() << (self.depth + self.skew), &self.cell.y)
    }
}
