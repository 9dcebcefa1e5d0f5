//! A reduced basis for a point's form. Nothing here is relied on but that it is a basis.

use rug::Integer;

use super::Point;
use super::hermitian::Hermitian;
use crate::arith::gram_schmidt::Scalar;
use crate::arith::lattice::Lattice;
use crate::arith::module::{self, dot, product};
use crate::ring::vector::{Vector, combine, standard_basis};

/// The rows of a change of basis, or the lower triangle of a Gram matrix.
type Rows = Vec<Vec<Integer>>;

/// Gram matrices with longer entries are first reduced through their leading halves.
const SHORT_BITS: u32 = 400;

/// A guess: a basis of R² over Z that is LLL-reduced for the point's form, or nearly so.
pub(super) fn reduced_basis(point: &Point) -> Vec<Vector> {
    let ring = point.ring;
    let standard = standard_basis(ring);
    // The least eigenvalue is at least det/(a + c), and rounding must be small beside it.
    let scale = if point.is_rational() {
        Integer::from(1)
    } else {
        let trace = point.linear(|part| Integer::from(&part.a + &part.c));
        (trace.divided_roughly(&point.determinant()) + 1) << 12
    };
    let gram = |i: usize, j: usize| {
        let product = point.under(&Hermitian::polarisation(&standard[i], &standard[j], ring));
        product.times(&scale).floor()
    };
    let rank = standard.len();
    let change =
        reduce(&(0..rank).map(|i| (0..=i).map(|j| gram(i, j)).collect()).collect::<Rows>());
    change.iter().map(|coordinates| combine(&standard, coordinates)).collect()
}

/// An LLL-reduced basis. As in Lehmer's gcd, most steps are taken on leading digits alone.
/// `arith::short` does the like on vectors, but here only their Gram matrix is known.
fn reduce(gram: &Rows) -> Rows {
    let lll = |gram: &Rows| {
        let lattice = Lattice::reduce(gram.len(), |i, j| gram[i][j].clone());
        lattice.expect("the form is positive definite").basis().to_vec()
    };
    let lengths = |gram: &Rows| -> Vec<u32> {
        gram.iter().enumerate().map(|(i, row)| row[i].significant_bits()).collect()
    };
    let longest = |gram: &Rows| lengths(gram).into_iter().max().unwrap_or(0);
    if longest(gram) <= SHORT_BITS {
        return lll(gram);
    }
    let (mut gram, mut changes) = (gram.clone(), Vec::new());
    let mut apply = |gram: &mut Rows, change: Rows| {
        *gram = transformed(gram, &change);
        changes.push(change);
    };
    while longest(&gram) > SHORT_BITS {
        let before: u32 = lengths(&gram).iter().sum();
        let shortening = shortening(&gram);
        apply(&mut gram, shortening);
        // Adding the rank to the diagonal keeps the truncated matrix positive definite.
        let (dropped, rank) = (longest(&gram) / 2, gram.len());
        let leading = gram.iter().enumerate().map(|(i, row)| {
            let entry = |(j, x)| Integer::from(x >> dropped) + if i == j { rank } else { 0 };
            row.iter().enumerate().map(entry).collect()
        });
        let change = reduce(&leading.collect());
        apply(&mut gram, change);
        if lengths(&gram).iter().sum::<u32>() + 32 > before {
            break;
        }
    }
    changes.iter().rev().fold(lll(&gram), |later, earlier| product(&later, earlier))
}

/// Takes from each vector its nearest multiple of the shortest. Leading digits miss a long step.
fn shortening(gram: &Rows) -> Rows {
    let rank = gram.len();
    let k = (0..rank).min_by_key(|&i| &gram[i][i]).unwrap_or(0);
    let row = |i: usize| {
        let mut row = module::axis(rank, i, 1);
        if i != k {
            row[k] = -gram[i.max(k)][i.min(k)].nearest_quotient(&gram[k][k]);
        }
        row
    };
    (0..rank).map(row).collect()
}

/// The Gram matrix of the new basis.
fn transformed(gram: &Rows, change: &Rows) -> Rows {
    let full_row = |i: usize| (0..gram.len()).map(|j| gram[i.max(j)][i.min(j)].clone()).collect();
    let images = product(change, &(0..gram.len()).map(full_row).collect::<Rows>());
    let row = |(i, image): (usize, &Vec<Integer>)| {
        change[..=i].iter().map(|other| dot(other, image)).collect()
    };
    images.iter().enumerate().map(row).collect()
}
