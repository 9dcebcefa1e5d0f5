//! The builders of claims, one for each kind of item.

use rug::Integer;

use crate::base::Base;
use crate::certificate::check::Part;
use crate::certificate::minimum::Measure;
use crate::check::{Judgement, judge};
use crate::curve::Curve;
use crate::error::Result;
use crate::field::{Field, Number};
use crate::form::Form;
use crate::limits::Limits;
use crate::map::Map;
use crate::model::{self, Model};
use crate::ring::{Group, Matrix, Ring};
use crate::syntax::decimal::{parse_decimal, parse_printed_point};

/// What another program says: that one form or curve is equivalent to another, and perhaps more.
///
/// ```
/// use sl2red::check::{Claim, Part, Verdict};
/// use sl2red::{Form, Limits, Measure};
///
/// let input: Form = "-2x^3+2x^2y+3xy^2+127y^3".parse()?;
/// let claim = Claim::forms(input, "[-2,-22,-77,43]".parse()?)?;
/// let judgement = claim.least(Measure::Size).least(Measure::Height).judge(&Limits::default())?;
/// assert_eq!(judgement.verdict(), Verdict::Refuted);
/// assert_eq!(judgement.failed(), Some(Part::Height));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Claim(pub(crate) judge::Claim<Form>);

impl Claim {
    /// That `claimed` is in the orbit of `input` under SL2 of their common ring.
    ///
    /// # Errors
    /// If the forms have no common ring.
    pub fn forms(input: Form, claimed: Form) -> Result<Claim> {
        let claimed = claimed.over(input.ring())?;
        Ok(Claim(judge::Claim::new([input, claimed], Group::Special)))
    }

    /// That the forms 4f + h² of the two curves are in one orbit under GL2(Z).
    pub fn curves(input: Curve, claimed: Curve) -> Claim {
        let mut claim =
            judge::Claim::new([&input, &claimed].map(|x| x.form().clone()), Group::General);
        claim.further.curves = Some([input, claimed]);
        Claim(claim)
    }

    /// Adds that this matrix takes the input to the claimed form.
    ///
    /// # Errors
    /// If the matrix is not over the ring of the forms.
    pub fn with_matrix(self, matrix: Matrix) -> Result<Claim> {
        matrix.require_over(self.0.input.ring())?;
        Ok(Claim(judge::Claim { matrix: Some(matrix), ..self.0 }))
    }

    /// Adds that nothing in the orbit is smaller. Ties need not be broken as sl2red does.
    pub fn least(self, by: Measure) -> Claim {
        Claim(self.0.with(Part::least(by)[0]))
    }

    /// Adds that z of the claimed form is in the closed fundamental domain.
    pub fn reduced(self) -> Claim {
        Claim(self.0.with(Part::Covariant))
    }

    /// Adds that z of the claimed form prints as this, such as `0.17501 + 3.99543*I`. For a form
    /// with real coefficients, the height may be the coefficient of either `i` or `j`.
    ///
    /// # Errors
    /// If the text is not a point in decimals.
    pub fn with_z(mut self, printed: &str, limits: &Limits) -> Result<Claim> {
        let z = &mut self.0.further.digits.z;
        *z = parse_printed_point(printed, limits)?;
        if z.u.is_none() && self.0.claimed.numerators().iter().all(|x| x.b.is_zero()) {
            z.u = z.im.take();
        }
        Ok(Claim(self.0.with(Part::Z)))
    }

    /// Adds that θ of the claimed form prints as this decimal.
    ///
    /// # Errors
    /// If the text is not a decimal.
    pub fn with_theta(mut self, printed: &str, limits: &Limits) -> Result<Claim> {
        self.0.further.digits.theta = Some(parse_decimal(printed, limits)?);
        Ok(Claim(self.0.with(Part::Theta)))
    }

    /// Judges each part. If the claimed form is in another orbit, its qualities are passed over.
    ///
    /// # Errors
    /// If a form is beyond the limits, or is unstable where a part needs a stable one.
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        self.0.judge(limits)
    }
}

/// What another program says: that one form over a totally real field is a unit times another moved by
/// GL2(O_K), and perhaps more.
///
/// ```
/// use sl2red::check::{FieldClaim, Part};
/// use sl2red::field::{Field, Number};
/// use sl2red::Limits;
///
/// let limits = Limits::default();
/// let field = Field::quadratic(2, &limits)?;
/// let form = [[1, 0], [0, 0], [0, 0], [7, 5]].map(Number::new);
/// let judgement = FieldClaim::new(&field, &form, &form).least().judge(&limits)?;
/// assert_eq!(judgement.failed(), Some(Part::Size));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FieldClaim(Result<judge::Claim<Model>>);

impl FieldClaim {
    /// That `claimed` is in the orbit of `input`. Both have the coefficient of xⁿ first.
    pub fn new(field: &Field, input: &[Number], claimed: &[Number]) -> FieldClaim {
        let [input, claimed] = [input, claimed].map(|x| Model::form(Base::from(field.clone()), x));
        FieldClaim(
            input.and_then(|input| Ok(judge::Claim::new([input, claimed?], model::Group::OfRing))),
        )
    }

    /// Adds that the matrix with these rows takes the input to a unit times the claimed form.
    pub fn with_matrix(self, rows: &[[Number; 2]; 2]) -> FieldClaim {
        FieldClaim(self.0.and_then(|claim| claim.with_rows(rows)))
    }

    /// Adds that nothing in the orbit has a smaller N(Σ aₖ²). Ties need not be broken as sl2red does.
    pub fn least(self) -> FieldClaim {
        FieldClaim(self.0.map(|claim| claim.with(Part::Size)))
    }

    /// Judges each part. If the claimed form is in another orbit, its size is passed over.
    ///
    /// # Errors
    /// If a form is zero, if its degree is below 3 or above the limit, or if one to be searched is unstable.
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        self.0.clone()?.judge(limits)
    }
}

/// What another program says: that one curve or form is a model of another, and perhaps more.
///
/// ```
/// use sl2red::check::{ModelClaim, Part};
/// use sl2red::{Curve, Limits, Measure};
///
/// let claimed: Curve = "y^2 = 1458x^6 + 1459x^3 + 1".parse()?;
/// let input: Curve = "y^2 = 2x^6 + 1459x^3 + 729".parse()?;
/// let claim = ModelClaim::new(input.into(), claimed.into())?.minimal().least(Measure::Size);
/// assert_eq!(claim.judge(&Limits::default())?.failed(), Some(Part::Least));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModelClaim(judge::Claim<Model>);

impl ModelClaim {
    /// That the curves are isomorphic over the field, or the forms equivalent under its GL2 and scaling.
    ///
    /// # Errors
    /// If the two are over different bases, or only one is a curve.
    pub fn new(input: Model, claimed: Model) -> Result<ModelClaim> {
        input.require_like(&claimed)?;
        Ok(ModelClaim(judge::Claim::new(
            [input, claimed],
            model::Group::OfField(Default::default()),
        )))
    }

    /// Adds that the claimed form is λ·(input·`matrix`), where λ is a square for curves.
    ///
    /// # Errors
    /// If the matrix is not over the ring, which for a totally real field is taken to be Z.
    pub fn with_matrix(self, matrix: Matrix) -> Result<ModelClaim> {
        matrix.require_over(self.0.input.base().ring().unwrap_or(Ring::INTEGERS))?;
        let Matrix { a, b, c, d } = matrix.map(|x| Number::new([&x.a, &x.b]));
        self.with_rows(&[[a, b], [c, d]])
    }

    /// The same, for the rows of a matrix over the field.
    ///
    /// # Errors
    /// If an entry is not in the field.
    pub fn with_rows(self, rows: &[[Number; 2]; 2]) -> Result<ModelClaim> {
        self.0.with_rows(rows).map(ModelClaim)
    }

    /// Adds that this change takes the input to exactly the claimed model, and so that its matrix does.
    ///
    /// # Errors
    /// If the change is for another base, degree or kind of model.
    pub fn with_change(self, change: model::Change) -> Result<ModelClaim> {
        self.0.with_change(change).map(ModelClaim)
    }

    /// Adds that the claimed model is integral, and that no other has a smaller discriminant.
    pub fn minimal(self) -> ModelClaim {
        ModelClaim(self.0.with(Part::Minimal))
    }

    /// Adds that no minimal model is smaller than the claimed one. Ties need not be broken as sl2red
    /// does. A second call replaces the measure.
    pub fn least(self, by: Measure) -> ModelClaim {
        ModelClaim(self.0.with(Part::Least)).with_options(|options| options.by = by)
    }

    /// Makes the whole claim one about all quadratic twists, as [`model::Options::twist`].
    pub fn up_to_twist(self) -> ModelClaim {
        self.with_options(|options| options.twist = true)
    }

    /// Gives numbers that help in factoring, as [`model::Options::primes`].
    pub fn with_primes(self, primes: Vec<Integer>) -> ModelClaim {
        self.with_options(|options| options.primes = primes)
    }

    /// Judges each part. `minimal` and `least` are about the claimed model, whatever the input is.
    ///
    /// # Errors
    /// As [`model::minimise`].
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        self.0.judge(limits)
    }

    fn with_options(mut self, set: impl FnOnce(&mut model::Options)) -> ModelClaim {
        if let model::Group::OfField(options) = &mut self.0.group {
            set(options);
        }
        self
    }
}

/// What another program says: that one map is conjugate to another over Q, and perhaps more.
///
/// ```
/// use sl2red::Limits;
/// use sl2red::check::{MapClaim, Part};
///
/// let claim = MapClaim::new("(z^3-36)/z".parse()?, "(2z^3-9)/z".parse()?);
/// let judgement = claim.least_height().judge(&Limits::default())?;
/// assert_eq!(judgement.failed(), Some(Part::Height));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MapClaim(judge::Claim<Map>);

impl MapClaim {
    /// That `claimed` is conjugate to `input` under GL2(Q).
    pub fn new(input: Map, claimed: Map) -> MapClaim {
        MapClaim(judge::Claim::new([input, claimed], Default::default()))
    }

    /// Adds that this matrix [conjugates](Map::conjugate) the input to the claimed map.
    ///
    /// # Errors
    /// If the matrix is not over Z.
    pub fn with_matrix(self, matrix: Matrix) -> Result<MapClaim> {
        matrix.require_over(Ring::INTEGERS)?;
        Ok(MapClaim(judge::Claim { matrix: Some(matrix), ..self.0 }))
    }

    /// Adds that no conjugate has a smaller absolute resultant.
    pub fn minimal(self) -> MapClaim {
        if self.0.group.minimise { MapClaim(self.0.with(Part::Resultant)) } else { self }
    }

    /// Adds that the map is [minimal](MapClaim::minimal), and that no minimal model has a smaller
    /// height. Ties need not be broken as sl2red does.
    pub fn least_height(self) -> MapClaim {
        MapClaim(self.0.with(Part::Height)).minimal()
    }

    /// Makes the whole claim one about SL2(Z), under which the resultant is fixed.
    pub fn under_sl2(mut self) -> MapClaim {
        self.0.group.minimise = false;
        self.0.qualities.remove(&Part::Resultant);
        self
    }

    /// Gives numbers that help in factoring, as [`Options::primes`](crate::map::Options::primes).
    pub fn with_primes(mut self, primes: Vec<Integer>) -> MapClaim {
        self.0.group.primes = primes;
        self
    }

    /// Judges each part. The parts after a refuted orbit or resultant are passed over.
    ///
    /// # Errors
    /// If a map is beyond the limits.
    pub fn judge(&self, limits: &Limits) -> Result<Judgement> {
        self.0.judge(limits)
    }
}
