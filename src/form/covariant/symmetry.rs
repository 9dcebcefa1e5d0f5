//! The first exact test: a symmetry of F that reverses a wall (`proofs/covariant.md`, Lemma 4).

use rug::{Integer, Rational};

use super::ball::Ball;
use super::coefficients::{ExactForm, Numerator, coordinates};
use super::exact::{cleared, recognise};
use super::roots::{Vector, dot};
use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::unbounded;
use crate::arith::interval::{Approximate, Complex, Interval, Real};
use crate::hyperbolic::Hermitian;
use crate::ring::polynomial::substitute;
use crate::ring::{Element, Matrix, Ring};

/// A candidate for a matrix that takes F, or its complex conjugate, to a multiple of F.
#[derive(Clone, Debug)]
pub(super) struct Symmetry {
    pub matrix: Matrix,
    pub conjugate: bool,
}

impl Symmetry {
    pub fn reflection(ring: Ring, wall: &Hermitian) -> Symmetry {
        let Hermitian { a, t, c } = wall.clone();
        let matrix = Matrix { a: -ring.conjugate(&t), b: a.into(), c: (-c).into(), d: t };
        Symmetry { matrix, conjugate: true }
    }

    /// The proof: whether this is a symmetry of the form that puts z(F) on the wall.
    pub fn forces_onto(&self, form: &impl ExactForm, wall: &Hermitian) -> bool {
        self.cancels(form.ring(), wall) && self.preserves(form)
    }

    /// Whether two or three successive images of the wall add up to zero. They would all have the
    /// same value at z(F).
    fn cancels(&self, ring: Ring, wall: &Hermitian) -> bool {
        let (size, rest) = ring.norm(&self.matrix.determinant(ring)).sqrt_rem(Integer::new());
        let mut term = Hermitian { a: wall.c.clone(), t: wall.t.clone(), c: wall.a.clone() };
        let mut sum = term.clone();
        let mut add_image = |_| {
            if self.conjugate {
                term.t = ring.conjugate(&term.t);
            }
            term = term.act(&self.matrix, ring);
            let Hermitian { a, t, c } = sum.times(&size);
            sum = Hermitian { a: a + &term.a, t: t + &term.t, c: c + &term.c };
            sum == Hermitian::default()
        };
        size != 0 && rest == 0 && (0..2).any(&mut add_image)
    }

    fn preserves(&self, form: &impl ExactForm) -> bool {
        let (f, times) = (form.numerators(), |x, y| unbounded(form.numbers().mul(x, y)));
        let source: Vec<_> =
            f.iter().map(|x| if self.conjugate { form.conjugate(x) } else { x.clone() }).collect();
        let (g, lead) = (form.substituted(&source, &self.matrix), form.multiplicity_at_infinity());
        // The matrix is invertible, so g is not zero.
        f.iter().zip(&g).all(|(x, y)| times(x, &g[lead]) == times(y, &f[lead]))
    }
}

/// The vertical line over the mean of the finite roots, if a rotation about it is a symmetry. Such a
/// rotation need not be defined over the field, as a·xⁿ + b·yⁿ shows.
pub(super) struct Axis<F: ExactForm> {
    /// The line is over numerator/denominator, and the denominator is real.
    numerator: Numerator<F>,
    denominator: Numerator<F>,
}

impl<F: ExactForm> Axis<F> {
    pub fn of(form: &F) -> Option<Self> {
        let (ring, g) = (form.numbers(), form.finite_part());
        let scaled = |x, k| {
            unbounded(
                ring.mul(x, &form.conjugate(&g[0])).and_then(|x| ring.mul(&x, &ring.integer(k))),
            )
        };
        let (numerator, denominator) = (scaled(&g[1], -1), scaled(&g[0], g.len() as i64 - 1));
        let centring = Matrix {
            a: denominator.clone(),
            b: numerator.clone(),
            c: ring.zero(),
            d: denominator.clone(),
        };
        let centred = unbounded(substitute(ring, g, &centring));
        let period = (0..g.len())
            .filter(|&k| !ring.is_zero(&centred[k]))
            .fold(Integer::new(), |gcd, k| gcd.gcd(&k.into()));
        (period != 1).then_some(Axis { numerator, denominator })
    }

    pub fn lies_in(&self, form: &F, wall: &Hermitian) -> bool {
        let ring = form.numbers();
        let along = unbounded(ring.mul(&form.conjugate(&form.lift(&wall.t)), &self.numerator));
        let mut twice_real = form.conjugate(&along);
        unbounded(ring.add(&mut twice_real, &along));
        wall.c == 0
            && Ok(twice_real) == ring.mul(&form.lift(&wall.a.clone().into()), &self.denominator)
    }
}

/// A root (α : β).
type Pair<I> = [Complex<I>; 2];

/// Guesses at the symmetries that are defined over the field. Each is a rotation or a reflection
/// about z(F), and so takes three roots to three that are the same angles apart.
pub(super) fn guesses<I: Interval>(ring: Ring, ball: &Ball<I>) -> Vec<Symmetry> {
    let roots = &ball.isolated.roots;
    let one = Complex::real(I::point(&ball.radius.constant(1)));
    let mut pairs: Vec<Pair<I>> =
        roots.finite.iter().map(|(x, _)| [x.clone(), one.clone()]).collect();
    pairs.push([one.clone(), one.map(|x| x.constant(0))]);
    let directions: Vec<Vector<f64>> =
        roots.map(I::middle).directions(&ball.centre).map(|(x, _)| x.map(|x| x.to_f64())).collect();
    let matches = |i: usize, k: usize, p: usize, q: usize| {
        p != q
            && (dot(&directions[i], &directions[k]) - dot(&directions[p], &directions[q])).abs()
                < 1e-8
    };
    let (count, mut found) = (directions.len(), Vec::new());
    for (p, q) in
        (0..count * count).map(|k| (k / count, k % count)).filter(|&(p, q)| matches(0, 1, p, q))
    {
        for r in (0..count).filter(|&r| matches(0, 2, p, r) && matches(1, 2, q, r)) {
            for conjugate in [false, true] {
                let turn = |x: &Complex<I>| if conjugate { x.conjugate() } else { x.clone() };
                let target = [0, 1, 2].map(|k| pairs[k].each_ref().map(turn));
                let matrix = mobius(&[p, q, r].map(|k| pairs[k].clone()), &target);
                found.extend(over_ring(ring, &matrix).map(|matrix| Symmetry { matrix, conjugate }));
            }
        }
        if found.len() > 8 * count + 240 {
            break;
        }
    }
    found
}

/// The entries of a matrix that takes three points to three others.
fn mobius<T: Real>(source: &[Pair<T>; 3], target: &[Pair<T>; 3]) -> [Complex<T>; 4] {
    let cross = |x: &Pair<T>, y: &Pair<T>| x[0].clone() * &y[1] - &(x[1].clone() * &y[0]);
    // The columns of the matrix that takes ∞, 0 and 1 to three points.
    let frame = |[x, y, z]: &[Pair<T>; 3]| {
        [(x, cross(z, y)), (y, cross(x, z))]
            .map(|(column, scale)| column.clone().map(|x| x * &scale))
    };
    let ([[a, c], [b, d]], [[p, r], [q, s]]) = (frame(target), frame(source));
    let row =
        |x: Complex<T>, y: Complex<T>| [x.clone() * &s - &(y.clone() * &r), y * &p - &(x * &q)];
    let ([a, b], [c, d]) = (row(a, b), row(c, d));
    [a, b, c, d]
}

/// A matrix over the ring that looks like a multiple of this one.
fn over_ring<I: Interval>(ring: Ring, entries: &[Complex<I>; 4]) -> Option<Matrix> {
    let size = |x: &Complex<I>| x.norm().lower().log2();
    let scale = entries.iter().max_by(|x, y| size(x).total_cmp(&size(y)))?.recip();
    let mut found: Vec<Rational> = Vec::new();
    for ratio in entries.iter().map(|x| x.clone() * &scale) {
        (!ring.is_integers() || ratio.im.contains_zero()).then_some(())?;
        for x in coordinates(ring, &ratio) {
            found.push(recognise(&x)?);
        }
    }
    let whole = cleared(&found);
    let [a, b, c, d] = [0, 2, 4, 6].map(|k| Element::new(&whole[k], &whole[k + 1]));
    Some(Matrix { a, b, c, d })
}
