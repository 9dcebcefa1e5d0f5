//! The factors of R(F, ·) on a cap of the unit sphere (`proofs/covariant.md`, Lemmas 7 and 9).

use std::array;

use super::quadratic::{QuadraticBound, combined, is_definite, scaled};
use crate::arith::interval::Interval;
use crate::form::covariant::roots::{
    Vector, chord_squared, length_squared, scalar_matrix, subtract_outer,
};

/// The unit vectors φ within a chord `radius` of `middle`, on which the root φₖ has the factor
/// decay + sinh·|φ − φₖ|²/2.
pub(super) struct Cap<'a, I> {
    pub middle: &'a Vector<I>,
    pub radius: &'a I,
    pub sinh: &'a I,
    pub decay: &'a I,
    /// Whether only the φ with y = 0 count.
    pub planar: bool,
}

/// At middle + d a factor is `value`·(1 + w), where w = normal·|d|²/2 − ⟨tangent, d⟩.
struct Factor<I> {
    value: I,
    tangent: Vector<I>,
    normal: I,
    /// 1/(1 − W), for a bound W on |w|.
    excess: I,
}

impl<I: Interval> Cap<'_, I> {
    /// Gives `None` if the cap is too large.
    fn factor(&self, root: &Vector<I>) -> Option<Factor<I>> {
        let Cap { middle, radius, sinh, decay, planar } = *self;
        let (one, versine) = (radius.constant(1), chord_squared(root, middle).scaled(-1));
        let value = versine.clone() * sinh + decay;
        let (scale, cosine) = (sinh.clone() / &value, one.clone() - versine);
        let tangent: Vector<I> = array::from_fn(|k| match planar && k == 1 {
            true => one.constant(0),
            false => (root[k].clone() - cosine.clone() * &middle[k]) * &scale,
        });
        let normal = cosine * scale;
        let greatest_w =
            length_squared(&tangent).sqrt() * radius + normal.abs() * radius.square().scaled(-1);
        let excess = Some(one - greatest_w).filter(I::is_positive)?.recip();
        Some(Factor { value, tangent, normal, excess })
    }

    /// The quadratic bound on the product of the factors.
    pub fn quadratic_bound(&self, roots: &[(Vector<I>, usize)]) -> Option<QuadraticBound<I>> {
        let (zero, one) = (self.radius.constant(0), self.radius.constant(1));
        let (mut product, mut scalar_part, mut outer_sum) =
            (one.clone(), zero.clone(), scalar_matrix(&zero));
        let mut gradient = [0; 3].map(|x| one.constant(x));
        for (root, multiplicity) in roots {
            let Factor { value, tangent, normal, excess } = self.factor(root)?;
            let weighted = tangent.clone().map(|x| x.times(*multiplicity as i64));
            subtract_outer(&mut outer_sum, &scaled(&weighted, &excess), &tangent);
            gradient = array::from_fn(|k| gradient[k].clone() - &weighted[k]);
            let loss = normal.abs() * (excess - &one);
            scalar_part = scalar_part + (normal - loss).times(*multiplicity as i64);
            product = product * value.power(*multiplicity);
        }
        Some(QuadraticBound {
            value: product,
            gradient,
            hessian: combined(&scalar_part, &one, &outer_sum),
        })
    }

    /// For a cap about a root of a square-free form, with sinh = 1 and decay = 0, and the other
    /// roots: the limit toward that root of the function that defines ε(F), if the function is no
    /// less wherever 2·(1 − ⟨p, middle⟩) ≤ radius².
    pub fn least_limit<'r>(&self, others: impl Iterator<Item = &'r Vector<I>>) -> Option<I> {
        let (half, depth) = (self.radius.constant(1).scaled(-1), self.radius.square());
        let (mut limit, mut corner) = (half.clone(), half.clone());
        let (mut matrix, mut border) =
            (scalar_matrix(&half.constant(2)), [0; 3].map(|x| half.constant(x)));
        for root in others {
            let Factor { value, tangent, normal, excess } = self.factor(root)?;
            let weight = excess * &depth;
            subtract_outer(&mut matrix, &scaled(&tangent, &weight), &tangent);
            let cross = weight * &normal * &half;
            border =
                array::from_fn(|k| (cross.clone() - half.constant(1)) * &tangent[k] + &border[k]);
            corner = corner + (half.constant(1) - cross * &half) * normal;
            limit = limit * value;
        }
        (!self.radius.is_positive() || is_definite(matrix, &border, &corner)).then_some(limit)
    }
}
