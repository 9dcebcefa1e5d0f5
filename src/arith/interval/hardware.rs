//! The binary64 rung on inari, which has the processor round in the chosen direction.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Integer;

use super::outward::Outward;
use super::real::power_of_two_factors;
use super::{BINARY64, Interval, Real};

/// An interval of inari that is never empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Inari(inari::Interval);

const WHOLE_LINE: Inari = Inari(inari::Interval::ENTIRE);

macro_rules! operations {
    ($($operation:ident $method:ident |$x:ident, $y:ident| $result:expr;)*) => {$(
        impl $operation for Inari {
            type Output = Inari;

            #[inline]
            fn $method(self, $y: Inari) -> Inari {
                let $x = self;
                $result
            }
        }

        impl $operation<&Inari> for Inari {
            type Output = Inari;

            #[inline]
            fn $method(self, other: &Inari) -> Inari {
                self.$method(*other)
            }
        }
    )*};
}

operations! {
    Add add |x, y| Inari(x.0 + y.0);
    Sub sub |x, y| Inari(x.0 - y.0);
    Mul mul |x, y| Inari(x.0 * y.0);
    Div div |x, y| if y.contains_zero() { WHOLE_LINE } else { Inari(x.0 / y.0) };
}

impl Neg for Inari {
    type Output = Inari;

    #[inline]
    fn neg(self) -> Inari {
        Inari(-self.0)
    }
}

impl From<Outward<f64>> for Inari {
    #[inline]
    fn from(x: Outward<f64>) -> Inari {
        Inari::between(x.lower(), x.upper())
    }
}

impl Real for Inari {
    #[inline]
    fn from_i64(x: i64, bits: u32) -> Inari {
        Outward::from_i64(x, bits).into()
    }

    #[inline]
    fn from_integer(x: &Integer, bits: u32) -> Inari {
        Outward::from_integer(x, bits).into()
    }

    #[inline]
    fn bits(&self) -> u32 {
        BINARY64
    }

    #[inline]
    fn square(&self) -> Inari {
        Inari(self.0.sqr())
    }

    #[inline]
    fn abs(&self) -> Inari {
        Inari(self.0.abs())
    }

    #[inline]
    fn sqrt(&self) -> Inari {
        if self.is_negative() { self.constant(0) } else { Inari(self.0.sqrt()) }
    }

    #[inline]
    fn scaled(&self, exponent: i32) -> Inari {
        power_of_two_factors(exponent).fold(*self, |x, factor| x * Inari::point(&factor))
    }
}

impl Interval for Inari {
    type Point = f64;

    #[inline]
    fn between(lower: f64, upper: f64) -> Inari {
        inari::Interval::try_from((lower, upper)).map_or(WHOLE_LINE, Inari)
    }

    #[inline]
    fn lower(&self) -> f64 {
        self.0.inf()
    }

    #[inline]
    fn upper(&self) -> f64 {
        self.0.sup()
    }
}
