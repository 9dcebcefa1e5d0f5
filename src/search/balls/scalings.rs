//! For the least trace: the units that may scale a small form, and the bounds that they set at each place.
//!
//! The trace is Σ w·σ·s over the places, where s is the absolute value of the ratio λ²·det(γ)ⁿ. So for some unit
//! every w·σ·s is at most the trace. The ceiling m on the size stands for the trace d·m^(1/d).

use smallvec::SmallVec;

use super::cost::Scaling;
use super::logarithm::{BIT, Log, below};
use super::pieces::Place;
use super::place::logs;
use crate::arith::interval::{Interval, Mpfr, Real};
use crate::error::Result;
use crate::field::NumberField;
use crate::field::effort::Effort;

/// A logarithm for each place.
pub(super) type Logs = SmallVec<[Log; 4]>;

/// For each unit, below the logarithms of the w·s/d, with something to spare.
pub(super) struct Scalings(Vec<Logs>);

/// Above the logarithm of m^(1/d).
fn mean(places: &[Place], ceiling: Log) -> Log {
    ceiling.div_euclid(places.iter().map(|place| place.weight as Log).sum()) + 1
}

impl Scalings {
    /// `ratio` is below the logarithms of s without a unit.
    pub fn new(
        (field, places): (&NumberField, &[Place]),
        ratio: &[Log],
        (scaling, ceiling): (Scaling, Log),
        effort: &mut Effort,
    ) -> Result<Scalings> {
        let (degree, power) = (field.order().degree() as u64, scaling.power_in_size());
        let spare = 8 * (places[0].form.degree() as Log + 6) + below(degree);
        let share =
            |(place, ratio): (&Place, &Log)| ratio + (place.weight as Log - 1) * BIT - spare;
        let shares: Logs = places.iter().zip(ratio).map(share).collect();
        let unit = Mpfr::from_i64(2, 64).ln() / Mpfr::from_i64(BIT * power, 64);
        let most = |(place, share): (&Place, &Log)| {
            let floor =
                (place.pieces[0].floor * place.level_unit()).div_euclid(place.weight as Log);
            vec![unit.constant(mean(places, ceiling) - share - floor) * &unit; place.weight]
        };
        effort.spend(2 * degree)?;
        let units = field
            .units_below(&Vec::from_iter(places.iter().zip(&shares).flat_map(most)), effort)?;
        effort.spend(units.len() as u64 * degree)?;
        let scaled = |unit| {
            Ok(shares.iter().zip(logs(field, unit)?).map(|(x, [low, _])| x + power * low).collect())
        };
        units.iter().map(scaled).collect::<Result<_>>().map(Scalings)
    }

    /// Above the w·log σ of a small form whose levels are at least these, if there can be one.
    pub fn caps(&self, places: &[Place], floors: &[i64], ceiling: Log) -> Option<Logs> {
        let (mean, unit) = (mean(places, ceiling), places[0].level_unit());
        let own = |shares: &Logs| -> Logs {
            places.iter().zip(shares).map(|(place, x)| place.weight as Log * (mean - x)).collect()
        };
        let fits = |caps: &Logs| caps.iter().zip(floors).all(|(cap, floor)| floor * unit <= *cap);
        let greater = |x: Logs, y: Logs| x.into_iter().zip(y).map(|(x, y)| x.max(y)).collect();
        self.0.iter().map(own).filter(fits).reduce(greater)
    }
}
