//! One lattice of a search: its determinants, the cusps that its covariant is near, and a first guess.

use rug::Integer;

use super::horoball::Cusp;
use super::lattice::{Basis, Scale};
use super::logarithm::{Log, of_integer};
use super::pieces::Place;
use super::place::logs;
use super::plan::Disc;
use super::{Coefficients, moved};
use crate::arith::integer::unbounded;
use crate::arith::interval::{Complex, Interval, Mpfr, Real};
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::field::NumberField;
use crate::field::embedding::inner;
use crate::field::ideal::{Ideal, complete};
use crate::ring::{Element, Matrix};

/// A form that is a multiple of a fixed one times a matrix. The multiples are such that all the forms of a
/// search have discriminants of one norm.
pub(crate) struct Source {
    pub form: Vec<Vector>,
    pub matrix: Matrix<Vector>,
}

/// The orbit of a source, as the lattice M·O², where its form is a multiple of that of the places times M.
pub(super) struct Orbit<'a> {
    field: &'a NumberField,
    matrix: Matrix<Vector>,
    /// 1/det M, as an element over an integer.
    reciprocal: (Vector, Integer),
    /// For each place, below and above the logarithm of |det M| times that of the frame.
    determinant: Vec<[Log; 2]>,
    /// For each class of determinants, the basis that was last reduced.
    pub bases: Vec<Basis>,
    pub cusps: Vec<Cusp>,
}

impl<'a> Orbit<'a> {
    pub fn new(field: &'a NumberField, matrix: Matrix<Vector>, places: &[Place]) -> Result<Self> {
        let order = field.order();
        // The Z-basis of the lattice that comes from that of O².
        let rows =
            [[&matrix.a, &matrix.c], [&matrix.b, &matrix.d]].into_iter().flat_map(|[x, y]| {
                order.multiples(x).into_iter().zip(order.multiples(y)).map(|(x, y)| [x, y].concat())
            });
        let determinant = unbounded(matrix.determinant_in(order));
        let framed = |(own, place): ([Log; 2], &Place)| {
            [0, 1].map(|k| own[k] + place.frame.determinant()[k])
        };
        Ok(Orbit {
            field,
            bases: vec![Basis::new(rows.collect())],
            reciprocal: order.reciprocal(&determinant),
            determinant: logs(field, &determinant)?.into_iter().zip(places).map(framed).collect(),
            matrix,
            cusps: Vec::new(),
        })
    }

    /// For the matrices whose determinant is a unit with these logarithms.
    pub fn scales(&self, discs: &[Disc], places: &[Place], unit: &[[Log; 2]]) -> Vec<Scale> {
        let determinant = |i: usize| [0, 1].map(|k| self.determinant[i][k] + unit[i][k]);
        (0..places.len()).map(|i| Scale::new(&places[i], &discs[i], determinant(i))).collect()
    }

    /// At each place, below the logarithm of |λ²·det(M·γ)ⁿ|, where the second form is λ times the first times M,
    /// and det γ is a unit with these logarithms.
    pub fn ratio(&self, [first, own]: [&Coefficients; 2], unit: &[[Log; 2]]) -> Result<Vec<Log>> {
        let (order, n) = (self.field.order(), own.len() as Log - 1);
        let k = own.iter().position(|x| !module::is_zero(x)).expect("a form is not zero");
        let determinant = unbounded(self.matrix.determinant_in(order));
        let [above, below, determinant] =
            [&own[k], &moved(order, first, &self.matrix)[k], &determinant]
                .map(|x| logs(self.field, x));
        let (above, below, determinant) = (above?, below?, determinant?);
        let at = |i: usize| 2 * (above[i][0] - below[i][1]) + n * (determinant[i][0] + unit[i][0]);
        Ok((0..unit.len()).map(at).collect())
    }

    /// The column over O whose product with M is this vector of the lattice.
    pub fn column(&self, vector: &[Integer]) -> [Vector; 2] {
        let (order, Matrix { a, b, c, d }) = (self.field.order(), &self.matrix);
        let (x, y) = vector.split_at(order.degree());
        let (cofactor, denominator) = &self.reciprocal;
        [
            module::minus(order.mul(d, x), &order.mul(b, y)),
            module::minus(order.mul(a, y), &order.mul(c, x)),
        ]
        .map(|entry| module::divided(order.mul(&entry, cofactor), denominator))
    }

    /// Notes the cusp of a vector of the lattice.
    pub fn add_cusp(&mut self, vector: &Vector) {
        let (order, column) = (self.field.order(), self.column(vector));
        if !self.cusps.iter().any(|cusp| module::is_zero(&order.determinant(&cusp.column, &column)))
        {
            let norm = 2 * of_integer(&Ideal::generated(order, &column).norm)[0];
            let logs = self.field.ring.places().zip(&self.determinant);
            let volume: Log = logs.map(|((_, weight), logs)| weight as Log * logs[0]).sum();
            self.cusps.push(Cusp::new(&self.field.ring, column, vector, norm + volume));
        }
    }

    /// A matrix of SL2(O) with this first column, if that is primitive. Its second column is about as short
    /// in the frames as can be.
    pub fn completed(&self, column: [Vector; 2], places: &[Place]) -> Option<Matrix<Vector>> {
        let (ring, order, d) = (&self.field.ring, self.field.order(), self.field.order().degree());
        let ideal = Some(Ideal::generated(order, &column)).filter(|ideal| ideal.norm == 1)?;
        let ([b, e], [a, c]) = (complete(order, &column, Integer::ONE, &ideal), column);
        let matrix = Matrix { a, b, c, d: e };
        let moved = unbounded(self.matrix.times(&matrix, order));
        let frames = places.iter().map(|place| place.frame.bits()).max()?;
        let embedding = ring.sharp_for(moved.entries(), 4 * frames + 64)?;
        let (values, bits) = (moved.map(|x| embedding.at_places(x)), embedding.bits);
        // At each place, the multiple of the first column that is nearest to the second.
        let nearest = |(i, place): (usize, &Place)| {
            let complex = |x: &Element| Complex {
                re: Mpfr::from_integer(&x.a, bits),
                im: Mpfr::from_integer(&x.b, bits),
            };
            let back = place.frame.matrix.adjugate().map(complex);
            let [[p, q], [x, y]] =
                [[&values.a, &values.c], [&values.b, &values.d]].map(|[x, y]| {
                    [[&back.a, &back.b], [&back.c, &back.d]]
                        .map(|[s, t]| s.clone() * &x[i] + &(t.clone() * &y[i]))
                });
            let z =
                (x * &p.conjugate() + &(y * &q.conjugate())).times(&(p.norm() + q.norm()).recip());
            [z.re.clone() + &z.im, z.re - z.im].into_iter().take(place.weight)
        };
        let target: Vec<Mpfr> = places.iter().enumerate().flat_map(nearest).collect();
        let table = module::identity(d).iter().map(|x| embedding.of(x)).collect();
        let inverse =
            module::gauss_jordan(table, |k| Mpfr::from_i64(k, bits), |x| x.abs().lower()).1;
        let step = |j: usize| {
            let column: Vec<Mpfr> = inverse.iter().map(|row| row[j].clone()).collect();
            (-inner(&target, &column)).middle().to_integer()
        };
        let translation = Matrix::translation_in(order, (0..d).map(step).collect::<Option<_>>()?);
        Some(unbounded(matrix.times(&translation, order)))
    }
}
