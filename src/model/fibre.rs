//! The covariants H and J of a form, and the points at which J²/H³ has a given value. That function
//! commutes with every isomorphism. The argument is in `proofs/isomorphism.md`.

use rug::Integer;

use crate::arith::algebra::{CommutativeRing, Exact};
use crate::arith::integer::unbounded;
use crate::arith::module::{self, Vector};
use crate::base::Base;
use crate::base::place::{Place, in_field, places, prime_field, simple_roots};
use crate::base::roots::{FIRST_PRIME, Roots};
use crate::certificate::isomorphism as written;
use crate::field::order::Order;
use crate::ring::Matrix;
use crate::ring::polynomial::{derivative, divide, evaluate, gcd, product};

/// The places at which a quick answer is sought, before any long number is computed.
const QUICK_PLACES: usize = 8;

/// F, H = nFF″ − (n − 1)F′² and J = nFH′ − 2(n − 2)F′H, as forms of the degrees n, 2n − 4 and 3n − 6.
pub(super) struct Covariants<R: CommutativeRing>(R, pub [Vec<R::Elem>; 3]);

/// k·f − l·g, for two forms of one degree.
fn combination<R: CommutativeRing>(
    ring: R,
    (k, f): (&R::Elem, &[R::Elem]),
    (l, g): (&R::Elem, &[R::Elem]),
) -> Exact<R, Vec<R::Elem>> {
    let entry = |(x, y)| {
        let mut entry = ring.mul(k, x)?;
        ring.subtract(&mut entry, &ring.mul(l, y)?).map(|()| entry)
    };
    f.iter().zip(g).map(entry).collect()
}

impl<R: CommutativeRing> Covariants<R> {
    /// Of a form of degree 3 or more.
    pub fn new(ring: R, f: &[R::Elem]) -> Exact<R, Self> {
        let (n, slope) = (f.len() as i64 - 1, derivative(ring, f)?);
        // nFg′ − mF′g for a form g of degree m. Its first coefficient is 0.
        let jacobian = |g: &[R::Elem]| {
            let terms = [product(ring, f, &derivative(ring, g)?)?, product(ring, &slope, g)?];
            let [n, m] = [n, g.len() as i64 - 1].map(|k| ring.integer(k));
            combination(ring, (&n, &terms[0][1..]), (&m, &terms[1][1..]))
        };
        let h = jacobian(&slope)?.split_off(1);
        let j = jacobian(&h)?;
        Ok(Covariants(ring, [f.to_vec(), h, j]))
    }

    /// The three values at a point, unless one is 0.
    pub fn at(&self, [x, y]: &[R::Elem; 2]) -> Exact<R, Option<[R::Elem; 3]>> {
        let [f, h, j] = self.1.each_ref().map(|form| evaluate(self.0, form, x, y));
        Ok(Some([f?, h?, j?]).filter(|values| !values.iter().any(|x| self.0.is_zero(x))))
    }

    /// P = j²·H³ − h³·J², for the values of another form's covariants.
    fn fibre(&self, [_, h, j]: &[R::Elem; 3]) -> Exact<R, Vec<R::Elem>> {
        let Covariants(ring, [_, own_h, own_j]) = self;
        let cube = product(*ring, &product(*ring, own_h, own_h)?, own_h)?;
        let (k, l) = (ring.mul(j, j)?, ring.mul(&ring.mul(h, h)?, h)?);
        combination(*ring, (&k, &cube), (&l, &product(*ring, own_j, own_j)?))
    }

    /// The matrix that moves a point to ∞, and leaves the form with no second coefficient.
    pub fn frame(&self, [x, y]: &[R::Elem; 2]) -> Exact<R, Matrix<R::Elem>> {
        let Covariants(ring, [f, ..]) = self;
        let mirrored = Vec::from_iter(f.iter().rev().cloned());
        let b = evaluate(*ring, &derivative(*ring, &mirrored)?, y, x)?;
        let mut d = evaluate(*ring, &derivative(*ring, f)?, x, y)?;
        ring.negate(&mut d).map(|()| Matrix { a: x.clone(), b, c: y.clone(), d })
    }
}

/// The finite points of the field to which an isomorphism can take the point x of the second form.
pub(super) struct Fibre {
    pub x: u32,
    divisor: Vec<Vector>,
    pub roots: Roots,
}

impl Fibre {
    /// A place at which J²/H³ of the first form misses a value of the second's, even at ∞. It takes only
    /// the residues of the coefficients, and most pairs that are not isomorphic have one.
    pub fn empty(order: &Order, forms: [&[Vector]; 2]) -> Option<Fibre> {
        let is_empty = |place: &Place, x: u32| {
            let field = prime_field(&place.prime);
            let [first, second] =
                forms.map(|f| in_field(Covariants::new(field, &place.reduced(f))));
            let values = in_field(second.at(&[x.into(), 1]))?;
            Some(simple_roots(&in_field(first.fibre(&values)), place.prime)?.is_empty())
        };
        // A place does with a chance of about 1/e. The longer the numbers, the more places are worth trying.
        let length = forms.iter().flat_map(|f| f.iter().map(|x| module::bits(x))).max()?;
        let count = QUICK_PLACES as u32 + (length / 512).min(56);
        let mut trials = places(order, FIRST_PRIME).zip(0..count);
        let (place, x) = trials.find(|(place, x)| is_empty(place, *x) == Some(true))?;
        Some(Fibre { x, divisor: vec![order.integer(1)], roots: Roots::none(&place) })
    }

    /// For two forms of one degree that have three distinct roots or more.
    pub fn new(base: &Base, [first, second]: &[Covariants<&Order>; 2]) -> Fibre {
        let (order, divisor) = (first.0, first.common_factor());
        let square = unbounded(product(order, &divisor, &divisor));
        let values = |x: u32| unbounded(second.at(&[x, 1].map(|k| order.integer(k))));
        // Only the finitely many x above a critical value give a repeated root.
        let points = (0..).filter_map(|x| Some((x, values(x)?)));
        let mut trials = points.zip(3..).map(|((x, values), attempt)| {
            let p = unbounded(first.fibre(&values));
            let s = cofactor(order, &p, &square);
            (x, base.roots(&s, 2usize.saturating_pow(attempt)))
        });
        let found = trials.find_map(|(x, roots)| Some((x, roots?)));
        let (x, roots) = found.expect("the points do not end");
        Fibre { x, divisor, roots }
    }

    pub fn written(self, base: &Base) -> written::Fibre {
        let divisor = self.divisor.iter().map(|x| base.written_fraction(x, Integer::ONE)).collect();
        written::Fibre { x: self.x, divisor, roots: self.roots.written(base) }
    }
}

impl Covariants<&Order> {
    /// gcd(H, J)·E, whose square is the gcd of H³ and J². E is the gcd of F and F′, and E² and E³ divide H and J.
    fn common_factor(&self) -> Vec<Vector> {
        let &Covariants(order, [ref f, ref h, ref j]) = self;
        let repeated = common_factor(order, [f, &unbounded(derivative(order, f))]);
        let square = unbounded(product(order, &repeated, &repeated));
        let cube = unbounded(product(order, &square, &repeated));
        let rest = common_factor(order, [&cofactor(order, h, &square), &cofactor(order, j, &cube)]);
        unbounded(product(order, &cube, &rest)).into_vec()
    }
}

/// f/g times a power of the first coefficient of g, over the gcd of its coordinates. Neither is 0, and g divides f.
fn cofactor(order: &Order, f: &[Vector], g: &[Vector]) -> Vec<Vector> {
    let quotient = unbounded(divide(order, order.trimmed(f), g)).0;
    let content = module::content(quotient.iter().flatten());
    quotient.into_iter().map(|x| module::divided(x, &content)).collect()
}

/// The gcd of two polynomials, of which the first is not 0. Mostly a place shows that it is 1.
pub(super) fn common_factor(order: &Order, [f, g]: [&[Vector]; 2]) -> Vec<Vector> {
    let f = order.trimmed(f);
    let are_coprime = |place: Place| {
        let (field, [f, g]) = (prime_field(&place.prime), [f, g].map(|x| place.reduced(x)));
        f[0] != 0 && in_field(gcd(field, &f, &g)).len() == 1
    };
    match places(order, FIRST_PRIME).take(QUICK_PLACES).any(are_coprime) {
        true => vec![order.integer(1)],
        false => unbounded(gcd(order, f, g)).into_vec(),
    }
}
