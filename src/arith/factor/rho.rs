//! Pollard's rho method with Brent's cycle finding, for factors of up to about nine digits.

use rug::{Assign, Integer};

use super::{Budget, proper_gcd};

/// The longest stretch of the walk that is compared with one point.
const LONGEST_STRETCH: u32 = 1 << 15;
/// The differences that are multiplied together before a gcd is taken.
const BATCH: u32 = 32;

pub(super) fn find_divisor(n: &Integer, budget: &mut Budget) -> Option<Integer> {
    // A walk that closes modulo every factor in one batch is repeated with another constant.
    (1..=8).map_while(|constant| walk(n, constant, budget)).find_map(|x| proper_gcd(&x, n))
}

/// A number that shares a factor with n, from the walk x ↦ x² + constant.
fn walk(n: &Integer, constant: u32, budget: &mut Budget) -> Option<Integer> {
    let (mut x, mut product, mut difference) = (Integer::from(2), Integer::from(1), Integer::new());
    let mut stretch = 1;
    while stretch <= LONGEST_STRETCH {
        let anchor = x.clone();
        let batch = stretch.div_ceil(16).min(BATCH);
        for _ in 0..stretch / batch {
            budget.pay(2 * u64::from(batch), n)?;
            for _ in 0..batch {
                x.square_mut();
                x += constant;
                x %= n;
                difference.assign(&x - &anchor);
                product *= &difference;
                product %= n;
            }
            difference.assign(product.gcd_ref(n));
            if difference != 1 {
                return Some(difference);
            }
        }
        stretch *= 2;
    }
    None
}
