//! Certified isolation of the complex roots of a square-free polynomial.
//!
//! A polynomial is a list of enclosures of its coefficients, the highest power first. Repeated roots
//! are dealt with beforehand and exactly, by `ring::squarefree`.

mod aberth;

use rug::Integer;

pub(crate) use aberth::Guesses;

use super::interval::{Approximate, Complex, Interval};

/// A closed disc that holds exactly one root.
#[derive(Clone, Debug)]
pub(crate) struct Disc<P> {
    pub centre: Complex<P>,
    pub radius: P,
}

impl<P: Approximate> Disc<P> {
    /// For a polynomial with real coefficients, whether the root is real. If it were not, its
    /// conjugate would lie in another disc, and those are too far away.
    pub fn meets_axis(&self) -> bool {
        self.centre.im.abs() <= self.radius
    }

    /// A rectangle around the disc.
    #[inline]
    pub fn rectangle<I: Interval<Point = P>>(&self) -> Complex<I> {
        self.centre.map(|x| I::point(x).widened(&self.radius))
    }
}

/// Disjoint discs, one for each root, or `None` if this precision does not separate them.
/// `guesses` starts as `default()`, and saves work when it is passed again on a higher rung.
pub(crate) fn isolate<I: Interval>(
    polynomial: &[Complex<I>],
    guesses: &mut Guesses,
) -> Option<Vec<Disc<I::Point>>> {
    let middles: Vec<_> = polynomial.iter().map(Complex::middle).collect();
    let centres = guesses.improve(&middles)?;
    let symmetric = is_real(polynomial).then(|| symmetrised(&centres));
    symmetric
        .and_then(|centres| enclose(polynomial, &centres))
        .or_else(|| enclose(polynomial, &centres))
}

fn is_real<I: Interval>(polynomial: &[Complex<I>]) -> bool {
    polynomial.iter().all(|x| x.im.lower().sign() == 0 && x.im.upper().sign() == 0)
}

/// Guesses at the roots of a real polynomial that are exactly real or exactly conjugate, which
/// halves the work of the proof.
fn symmetrised<P: Approximate>(centres: &[Complex<P>]) -> Vec<Complex<P>> {
    let mut symmetric = Vec::with_capacity(centres.len());
    for centre in centres {
        let (mirrored, to_itself) = (centre.conjugate(), centre.im.square().scaled(2));
        if !centres.iter().any(|other| (mirrored.clone() - other).norm() < to_itself) {
            symmetric.push(Complex::real(centre.re.clone()));
        } else if centre.im.sign() > 0 {
            symmetric.extend([centre.clone(), mirrored]);
        }
    }
    symmetric
}

/// Disjoint enclosures of the roots of a square-free polynomial over Z: the real ones in increasing order,
/// and those with a positive imaginary part. These are in the order of re + 2⁻⁶⁴·π·im, which is that of the
/// real parts unless they are very close, and has no ties.
pub(crate) fn roots_by_place<I: Interval>(
    polynomial: &[Integer],
    bits: u32,
) -> Option<(Vec<I>, Vec<Complex<I>>)> {
    fn sorted<T, I: Interval>(mut list: Vec<T>, key: impl Fn(&T) -> I) -> Option<Vec<T>> {
        list.sort_by(|x, y| key(x).middle().to_float().total_cmp(&key(y).middle().to_float()));
        list.windows(2).all(|pair| key(&pair[0]).is_below(&key(&pair[1]))).then_some(list)
    }
    let polynomial: Vec<_> =
        polynomial.iter().map(|x| Complex::real(I::from_integer(x, bits))).collect();
    let discs = isolate(&polynomial, &mut Guesses::default())?;
    let (real, other): (Vec<_>, Vec<_>) = discs.into_iter().partition(Disc::meets_axis);
    let above = other.iter().filter(|disc| disc.centre.im.sign() > 0).map(Disc::rectangle);
    Some((
        sorted(real.iter().map(|disc| disc.rectangle::<I>().re).collect(), I::clone)?,
        sorted(above.collect(), |z: &Complex<I>| z.im.scaled(-64) * I::pi(bits.min(4096)) + &z.re)?,
    ))
}

/// The proof. Around m distinct points ξᵢ take the discs of radius m·|g(ξᵢ)| / |g₀·Π(ξᵢ − ξₖ)|. If
/// they are disjoint, each holds one root of g, by Gershgorin's theorem.
fn enclose<I: Interval>(
    polynomial: &[Complex<I>],
    centres: &[Complex<I::Point>],
) -> Option<Vec<Disc<I::Point>>> {
    let (lead, m) = (polynomial.first()?, centres.len());
    let points: Vec<Complex<I>> = centres.iter().map(Complex::point).collect();
    let scale = lead.norm() / lead.re.constant(m as i64).square();
    // For each centre, the product and the least of the squared distances to the others.
    let far = I::Point::from_f64(f64::INFINITY, scale.bits());
    let mut spacing = vec![(scale, far); m];
    for i in 0..m {
        for k in 0..i {
            let distance = (points[i].clone() - &points[k]).norm();
            for end in [i, k] {
                let (product, least) = spacing[end].clone();
                spacing[end] = (product * &distance, least.lesser(distance.lower()));
            }
        }
    }
    let (real, mut discs) = (is_real(polynomial), Vec::<Disc<I::Point>>::with_capacity(m));
    let mut residual = lead.re.constant(0);
    for ((centre, point), (product, least)) in centres.iter().zip(&points).zip(spacing) {
        let rest = polynomial[1..].iter();
        if real && centre.im.sign() == 0 {
            residual = rest.fold(lead.re.clone(), |value, x| value * &point.re + &x.re).square();
        } else if !real || discs.last().is_none_or(|last| last.centre != centre.conjugate()) {
            residual = rest.fold(lead.clone(), |value, x| value * point + x).norm();
        }
        let radius = (residual.clone() / product).sqrt().upper();
        // Each radius is below an eighth of the distance to every other centre.
        (I::point(&radius).square().times(64).upper() < least).then_some(())?;
        discs.push(Disc { centre: centre.clone(), radius });
    }
    (m + 1 == polynomial.len()).then_some(discs)
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::interval::{Binary64, Mpfr, Real, rungs};

    /// The product of the x − (a + b·i)/2^shift.
    fn with_roots(roots: &[(Integer, Integer)], shift: i32, bits: u32) -> Vec<Complex<Mpfr>> {
        let number = |x: &Integer| Mpfr::from_integer(x, bits).scaled(-shift);
        let mut product = vec![Complex::real(Mpfr::from_i64(1, bits))];
        for (a, b) in roots {
            product.push(Complex::real(Mpfr::from_i64(0, bits)));
            for k in (1..product.len()).rev() {
                let term = Complex { re: number(a), im: number(b) } * &product[k - 1];
                product[k] = product[k].clone() - &term;
            }
        }
        product
    }

    #[test]
    fn each_root_gets_its_own_disc_however_they_cluster() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..60 {
            let shift = rng.i32(0..150);
            let mut coordinate =
                || (Integer::from(rng.i32(-1..2)) << (rng.u32(..3) * 90)) + rng.i32(-2..3);
            let mut roots: Vec<_> = (0..7).map(|_| (coordinate(), coordinate())).collect();
            roots.sort();
            roots.dedup();
            let mut guesses = Guesses::default();
            let discs = rungs(100, &Default::default())
                .take(8)
                .find_map(|bits| isolate(&with_roots(&roots, shift, bits), &mut guesses))
                .unwrap();
            for (a, b) in &roots {
                let holds = |disc: &&Disc<rug::Float>| {
                    let offset = |x: &Integer, centre: &rug::Float| {
                        ((Rational::from(x) >> shift) - centre.to_rational().unwrap()).square()
                    };
                    offset(a, &disc.centre.re) + offset(b, &disc.centre.im)
                        <= disc.radius.to_rational().unwrap().square()
                };
                assert_eq!(discs.iter().filter(holds).count(), 1);
            }
        }
    }

    #[test]
    fn real_roots_are_found_in_order_and_repeated_ones_never() {
        // x·(x² − 2)·(x² + 1)
        let roots =
            roots_by_place::<Binary64>(&[1, 0, -1, 0, -2, 0].map(Integer::from), 53).unwrap();
        let (roots, complex) = roots;
        assert_eq!((roots.len(), complex.len()), (3, 1));
        assert!(roots[0].is_negative() && roots[1].contains_zero());
        assert!((roots[2].square() - roots[2].constant(2)).contains_zero());
        assert!(roots[2].width().upper() < 1e-14);
        assert!(roots_by_place::<Mpfr>(&[1, 0, -3, 2].map(Integer::from), 500).is_none());
    }
}
