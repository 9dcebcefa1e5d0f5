//! Every isomorphism between two forms or two curves over their field, with no best model.

use std::cmp::Reverse;

use rug::Integer;

use super::change::{Change, ChangeOfY, untwisted};
use super::equation::Model;
use super::fibre::{Covariants, Fibre, common_factor};
use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::unbounded;
use crate::arith::module::{self, Vector};
use crate::base::place::shortened;
use crate::base::{Base, Coordinates, Fractions};
use crate::certificate::isomorphism as written;
use crate::error::{Error, Result};
use crate::field::order::Order;
use crate::limits::Limits;
use crate::ring::Matrix;
use crate::ring::polynomial::derivative;

/// A matrix is shortened by LLL if its denominator has at most so many bits.
const SHORT_DENOMINATOR: u32 = 1024;

/// A complete list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Isomorphisms {
    /// Those without a twist come first, and then those with small matrices. For curves each is next to its
    /// product with the hyperelliptic involution.
    pub changes: Vec<Change>,
    /// The proof, unless the degrees differ.
    pub fibre: Option<written::Fibre>,
}

impl Model {
    pub(super) fn terms(&self) -> Vec<Vector> {
        self.base.split(&self.form.numerators)
    }

    /// Refuses a singular curve, and a form with infinitely many automorphisms.
    pub(crate) fn require_finite_group(&self, limits: &Limits) -> Result<()> {
        self.require_within(limits)?;
        let (order, form) = (self.base.table(), self.terms());
        let finite = order.trimmed(&form);
        let repeated = common_factor(order, [finite, &unbounded(derivative(order, finite))]);
        let distinct = finite.len() - repeated.len() + usize::from(finite.len() < form.len());
        match self.equation {
            Some(_) if distinct < self.degree() => {
                Err(Error::input("the curve is singular: 4f + h^2 has a repeated root"))
            }
            None if distinct < 3 => Err(Error::input(
                "the form is unstable or quadratic, with fewer than three distinct roots, so it has infinitely many automorphisms",
            )),
            _ => Ok(()),
        }
    }

    /// The changes from this model to a like one. Both have [finite groups](Model::require_finite_group). With
    /// `twist`, each matrix comes with one twist that it allows.
    pub(crate) fn isomorphisms(&self, other: &Model, twist: bool) -> Isomorphisms {
        if self.degree() != other.degree() {
            return Isomorphisms { changes: Vec::new(), fibre: None };
        }
        let (base, order, forms) = (&self.base, self.base.table(), [self.terms(), other.terms()]);
        let quick = (self.form != other.form).then(|| Fibre::empty(order, [&forms[0], &forms[1]]));
        if let Some(fibre) = quick.flatten() {
            return Isomorphisms { changes: Vec::new(), fibre: Some(fibre.written(base)) };
        }
        let covariants = forms.map(|form| unbounded(Covariants::new(order, &form)));
        let fibre = Fibre::new(base, &covariants);
        let point = |x: &Fractions| [x.numerators.clone(), order.integer(&x.denominator)];
        let [from, infinity] = [[fibre.x, 1], [1, 0]].map(|x| x.map(|k| order.integer(k)));
        let images = fibre.roots.found.iter().map(point).chain([infinity]);
        let matrices = images.filter_map(|to| candidate(order, &covariants, [&from, &to]));
        let mut changes: Vec<Change> =
            matrices.flat_map(|x| self.changes(other, smallest(base, &x), twist)).collect();
        changes.sort_by_cached_key(|x| {
            (x.is_twisted(), module::dot(&x.matrix, &x.matrix), Reverse(x.matrix.clone()))
        });
        Isomorphisms { changes, fibre: Some(fibre.written(base)) }
    }

    /// The changes to another model that have this matrix: none, or one for forms and two for curves.
    pub(super) fn changes(&self, other: &Model, matrix: Coordinates, twist: bool) -> Vec<Change> {
        let (base, degree) = (&self.base, self.degree());
        let Some(scale) = self.multiplier(&Fractions::integral(matrix.clone()), other) else {
            return Vec::new();
        };
        let change = Change { base: base.clone(), degree, matrix, scale, of_y: None };
        let Some(h) = self.h().zip(other.h()) else { return vec![change] };
        let (twist, y_scale) = match base.square_root(&base.over(&base.integer(1), &change.scale)) {
            Some(root) => (twist.then(|| base.integer(1)), root),
            None if twist => untwisted(base, &change.scale),
            None => return Vec::new(),
        };
        let signed = |sign: i32| {
            let scale = (twist.clone(), base.times(&y_scale, &base.integer(sign)));
            let matrix = (&base.matrix(&change.matrix), degree);
            let of_y = unbounded(ChangeOfY::new(base.integers(), matrix, scale, h.into()));
            Change { of_y: Some(of_y), ..change.clone() }
        };
        [1, -1].map(signed).into()
    }
}

/// The only matrix that can take a point of the second form to a point of the first.
fn candidate(
    order: &Order,
    [first, second]: &[Covariants<&Order>; 2],
    [from, to]: [&[Vector; 2]; 2],
) -> Option<Coordinates> {
    let ([_, h, j], [_, k, l]) = (unbounded(first.at(to))?, unbounded(second.at(from))?);
    let [a, d] = [order.mul(&j, &k), order.mul(&h, &l)];
    // J²/H³ agrees, as it does at every root of P but need not at ∞.
    if order.mul(&order.mul(&a, &a), &k) != order.mul(&order.mul(&d, &d), &h) {
        return None;
    }
    let scaling = Matrix { a, b: order.zero(), c: order.zero(), d };
    let back = unbounded(second.frame(from).and_then(|x| x.adjugate_in(order)));
    let product = first.frame(to).and_then(|x| x.times(&scaling, order)?.times(&back, order));
    let Matrix { a, b, c, d } = unbounded(product);
    Some([a, b, c, d].concat())
}

/// A small integral multiple of a matrix. Over Z its entries are coprime.
fn smallest(base: &Base, matrix: &[Integer]) -> Coordinates {
    let (order, entries) = (base.table(), base.split(matrix));
    let last = entries.into_iter().rfind(|x| !module::is_zero(x)).expect("it is invertible");
    let Fractions { numerators, denominator } =
        base.over(&Fractions::integral(matrix.to_vec()), &Fractions::integral(last));
    if base.is_integers() || !(2..=SHORT_DENOMINATOR).contains(&denominator.significant_bits()) {
        return numerators;
    }
    let entries = base.split(&numerators);
    let multiple = |w: &Vector| entries.iter().flat_map(|x| order.mul(x, w)).collect();
    let multiples: Vec<Vector> = module::identity(base.rank()).iter().map(multiple).collect();
    let integral = module::kernel(base.rank(), module::columns(&multiples), &denominator);
    let basis = shortened(&module::product(&integral, &multiples)).into_iter();
    let short = basis.min_by_key(|x| module::dot(x, x)).expect("the rank is positive");
    let is_negative = short.iter().rfind(|x| !x.is_zero()).is_some_and(Integer::is_negative);
    module::divided(short, &if is_negative { -denominator } else { denominator })
}
