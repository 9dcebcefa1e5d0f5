//! A field as a result, and its certificate.

use super::{Field, IdealClass, Number, NumberField};
use crate::arith::interval::{Complex, Enclosure, Mpfr, Real};
use crate::arith::module::{self, Vector};
use crate::certificate::Certificate;
use crate::certificate::hilbert::{FIELD_KIND, FieldEvidence};
use crate::report::{Record, Report, Value, phrase};

impl NumberField {
    pub fn evidence(&self) -> FieldEvidence {
        let uniformisers = (self.uniformisers.iter())
            .map(|(p, x)| (p.to_u64_wrapping(), self.order().number(x).written()))
            .collect();
        // The roots, to a precision far finer than the distances between them.
        let size = module::bits(&self.polynomial) * self.order().degree() as u32;
        let decimal = |x: &Mpfr| {
            let [lower, _] = Enclosure::with_places(x, size as i32 / 3 + 20)?.bounds();
            Some(lower)
        };
        let mut real = self.roots(3 * size + 256).unwrap_or_default();
        let complex = real.split_off(self.ring.real_places.min(real.len()));
        FieldEvidence {
            roots: real.iter().filter_map(|z| decimal(&z.re)).collect(),
            complex_roots: complex
                .iter()
                .filter_map(|z| Some([decimal(&z.re)?, decimal(&z.im)?]))
                .collect(),
            uniformisers,
            cuts: self.cuts().to_vec(),
        }
    }

    /// The value of the generator at each place.
    pub fn roots(&self, bits: u32) -> Option<Vec<Complex<Mpfr>>> {
        let (generator, denominator) = self.order().express(&[0.into(), 1.into()]);
        let scale = Mpfr::from_integer(&denominator, bits);
        let values = self.ring.at::<Mpfr>(bits)?.at_places(&generator);
        Some(values.iter().map(|z| z.map(|x| x.clone() / &scale)).collect())
    }
}

impl Report for NumberField {
    fn record(&self) -> Record<'_> {
        let (ring, order) = (&self.ring, self.order());
        let numbers =
            |list: &[Vector]| Value::list(list.iter().map(|x| Value::from(&order.number(x))));
        let class = |class| {
            let IdealClass { norm, normaliser, translations } = IdealClass::new(order, class);
            Record::new()
                .with("norm", norm)
                .with("normaliser", rows(&normaliser))
                .with("translations", Value::list(&translations))
        };
        let (classes, is_real) = (&self.classes.list, ring.is_totally_real());
        let signature = [ring.real_places, (order.degree() - ring.real_places) / 2];
        Record::new()
            .with("polynomial", Value::Field(self.polynomial[..].into()))
            .with("discriminant", &self.discriminant)
            .with_some("class_number", is_real.then_some(classes.len()))
            .with_some("signature", (!is_real).then(|| Value::list(signature)))
            .with_some("roots_of_unity", (!is_real).then_some(ring.roots_of_unity.len()))
            .with("regulator", &self.regulator)
            .with("basis", numbers(&module::identity(order.degree())))
            .with("units", numbers(&self.units.generators))
            .with_some("classes", is_real.then(|| Value::list(classes.iter().map(class))))
    }

    fn text(&self) -> Record<'_> {
        self.record().with("proved", "all of this, under no hypothesis")
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(FIELD_KIND, &self.evidence())
    }
}

impl Field {
    pub(crate) fn evidence(&self) -> FieldEvidence {
        self.0.evidence()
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
        self.0.record()
    }

    fn text(&self) -> Record<'_> {
        self.describe(Record::new()).with("proved", "all of this, under no hypothesis")
    }

    fn certify(&self) -> Option<Certificate> {
        self.0.certify()
    }
}
