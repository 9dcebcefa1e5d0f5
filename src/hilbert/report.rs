//! The fields that the reductions of points and of forms have in common.

use super::{Coordinate, Cusp, Placement, Position, Wall};
use crate::arith::module::Vector;
use crate::certificate::hilbert::Evidence;
use crate::field::Field;
use crate::report::{Operator, Record, Value, phrase};

impl From<&Cusp> for Value<'_> {
    fn from(cusp: &Cusp) -> Self {
        Operator::Point.of(cusp.coordinates().each_ref().map(Value::from))
    }
}

impl From<&Coordinate> for Value<'_> {
    fn from(z: &Coordinate) -> Self {
        Record::new().with("re", &z.re).with("im", &z.im).into()
    }
}

impl Placement {
    pub(super) fn record<'a>(&'a self, record: Record<'a>) -> Record<'a> {
        let closest = self.closest();
        let cusp = |cusp: &Cusp| Value::list(cusp.coordinates());
        let walls = |walls: &[Wall]| Value::list(walls.iter().map(Wall::to_string));
        record
            .with("cusp", cusp(closest.cusp()))
            .with("cusp_class", self.class() + 1)
            .with("distance", closest.distance())
            .with("unit_coordinates", Value::list(self.unit_coordinates()))
            .with("translation_coordinates", Value::list(self.translation_coordinates()))
            .with("position", self.position().name())
            .with("ties", Value::list(closest.ties().iter().map(cusp)))
            .with("walls", walls(self.walls()))
            .with("near_ties", Value::list(closest.near_ties().iter().map(cusp)))
            .with("near_walls", walls(self.near_walls()))
            .with_some("gap", self.gap())
    }

    fn gap(&self) -> Option<String> {
        let gap = || format!("1e-{}", self.closest().gap_digits());
        (self.position() == Position::NearBoundary).then(gap)
    }

    pub(super) fn cusp_text<'a>(&'a self, text: Record<'a>) -> Record<'a> {
        let closest = self.closest();
        text.with("closest cusp", phrase![closest.cusp(), ", of class ", self.class() + 1])
            .with("distance", closest.distance())
    }

    pub(super) fn position_text<'a>(&'a self, text: Record<'a>, subject: &str) -> Record<'a> {
        let cusps =
            |list: &[Cusp]| (!list.is_empty()).then(|| Value::series(list.iter().map(Value::from)));
        let walls = |list: &[Wall]| {
            (!list.is_empty())
                .then(|| Value::series(list.iter().map(|wall| wall.to_string().into())))
        };
        let proved = match self.gap() {
            None => format!("no cusp is closer, and {subject} is in the fundamental domain"),
            Some(gap) => {
                format!("only that {subject} is in the fundamental domain to within {gap}")
            }
        };
        text.with("position", self.position().name())
            .with_some("as close", cusps(self.closest().ties()))
            .with_some("on walls", walls(self.walls()))
            .with_some("nearly as close", cusps(self.closest().near_ties()))
            .with_some("near walls", walls(self.near_walls()))
            .with("proved", proved)
    }

    pub(super) fn evidence(&self, field: &Field) -> Evidence {
        // The verifier's columns are not ours, so it may need more precision than we did.
        let precision = self.precision.saturating_mul(32);
        let strings = |row: &Vector| row.iter().map(ToString::to_string).collect();
        let lattice = self.lattice.iter().map(strings).collect();
        Evidence {
            field: field.evidence(),
            precision,
            lattice,
            covariants: None,
            stabiliser_lattice: None,
        }
    }
}
