//! A field as a result, and its certificate.

use super::{Field, IdealClass, Number};
use crate::arith::interval::{Enclosure, Mpfr, Real};
use crate::arith::module;
use crate::certificate::Certificate;
use crate::certificate::hilbert::{FIELD_KIND, FieldEvidence};
use crate::report::{Record, Report, Value, phrase};

impl Field {
    pub(crate) fn evidence(&self) -> FieldEvidence {
        let uniformisers = (self.0.uniformisers.iter())
            .map(|(p, x)| (p.to_u64_wrapping(), self.order().number(x).written()))
            .collect();
        FieldEvidence { roots: self.roots(), uniformisers, cuts: self.0.classes.cuts.clone() }
    }

    /// The roots, to a precision far finer than the distances between them.
    fn roots(&self) -> Vec<String> {
        let (generator, denominator) = self.express(&Number::new([0, 1]));
        let size = module::bits(self.polynomial()) * self.degree() as u32;
        let bits = 3 * size + 256;
        let conjugates = self.0.ring.at::<Mpfr>(bits).map(|at| at.of(&generator));
        let scale = Mpfr::from_integer(&denominator, bits);
        let decimal = |root: Mpfr| Enclosure::with_places(&(root / &scale), size as i32 / 3 + 20);
        let ends = conjugates.into_iter().flatten().filter_map(decimal).map(|root| root.bounds());
        ends.map(|[lower, _]| lower).collect()
    }

    /// The rows that say which field this is and which choices fix its fundamental domain.
    pub(crate) fn describe<'a>(&'a self, text: Record<'a>) -> Record<'a> {
        let class = |(class, number): (&'a IdealClass, usize)| {
            let (normaliser, translations) =
                (rows(&class.normaliser), Value::list(&class.translations));
            phrase![
                number,
                ": norm ",
                &class.norm,
                ", normaliser ",
                normaliser,
                ", translations ",
                translations
            ]
        };
        text.with("field", Value::Field(self.polynomial().into()))
            .with("discriminant", self.discriminant())
            .with("class number", self.class_number())
            .with("regulator", self.regulator())
            .with("integral basis", Value::list(self.integral_basis()))
            .with("units", Value::list(self.fundamental_units()))
            .with("classes", Value::list(self.classes().iter().zip(1..).map(class)))
    }
}

pub(crate) fn rows(matrix: &[[Number; 2]; 2]) -> Value<'static> {
    Value::Rows(Box::new(matrix.each_ref().map(|row| row.each_ref().map(Value::from))))
}

impl Report for Field {
    fn record(&self) -> Record<'_> {
        let class = |class: &IdealClass| {
            Record::new()
                .with("norm", class.norm.clone())
                .with("normaliser", rows(&class.normaliser))
                .with("translations", Value::list(&class.translations))
        };
        Record::new()
            .with("polynomial", Value::Field(self.polynomial().into()))
            .with("discriminant", self.discriminant())
            .with("class_number", self.class_number())
            .with("regulator", self.regulator())
            .with("basis", Value::list(self.integral_basis()))
            .with("units", Value::list(self.fundamental_units()))
            .with("classes", Value::list(self.classes().iter().map(class)))
    }

    fn text(&self) -> Record<'_> {
        self.describe(Record::new()).with("proved", "all of this, under no hypothesis")
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(FIELD_KIND, &self.evidence())
    }
}
