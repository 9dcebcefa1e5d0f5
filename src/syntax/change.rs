//! Changes of variables: the JSON of a result, and PARI's `[e, M, H]`.

use rug::Integer;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::decimal::parse_rational;
use super::expression::{Expander, read};
use super::over::Over;
use super::ring::{EXPECTED_MATRIX, entries, parse_ring};
use crate::base::{Base, Fractions};
use crate::certificate::tree::Written;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::limits::Limits;
use crate::model::{Change, ChangeOfY, Model, Scaling};

/// The fields of a result that are about its change.
#[derive(Deserialize)]
struct Fields {
    ring: Option<String>,
    field: Option<Polynomial>,
    degree: Option<usize>,
    #[serde(alias = "first")]
    input: Option<Vec<IgnoredAny>>,
    matrix: [[Written; 2]; 2],
    scale: Option<Written>,
    twist: Option<Written>,
    y_scale: Option<Written>,
    y_shift: Option<Vec<Written>>,
    #[serde(default)]
    y_offset: Vec<Written>,
    #[serde(alias = "first_h")]
    input_h: Option<Vec<Written>>,
}

#[derive(Deserialize)]
struct Polynomial {
    polynomial: Vec<String>,
}

/// Reads the change from the JSON of a result about a form or a curve, or from [`Change::to_json`]. If the
/// `base` is given it must be that of the JSON, and a field is not set up again. One that cannot be set up
/// is read as by [`Base::of_polynomial`].
///
/// ```
/// use sl2red::{Limits, Measure, reduce, syntax::parse_change};
///
/// let limits = Limits::default();
/// let least = reduce(&"x^3 + 30x^2y + 7y^3".parse()?, Measure::Size, &limits)?;
/// let change = parse_change(&least.to_json(), None, &limits)?;
/// assert_eq!(change.apply(&least.input().clone().into())?, least.form().clone().into());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the JSON has no change or another base, its fields disagree, or the change is not invertible.
pub fn parse_change(json: &str, base: Option<&Base>, limits: &Limits) -> Result<Change> {
    let fields: Fields = serde_json::from_str(json)
        .map_err(|why| Error::input(format!("this is not the JSON of a change: {why}")))?;
    let integer = |text: &String| {
        let (numerator, denominator) = parse_rational(text, limits)?.into_numer_denom();
        (denominator == 1)
            .then_some(numerator)
            .ok_or_else(|| Error::input(format!("{text:.30} is not an integer")))
    };
    let polynomial = fields
        .field
        .map(|x| x.polynomial.iter().map(integer).collect::<Result<Vec<Integer>>>())
        .transpose()?;
    let own = match (fields.ring, polynomial, base) {
        (Some(ring), None, _) => Base::from(parse_ring(&ring)?),
        (None, Some(polynomial), Some(base)) if base.polynomial() == Some(&polynomial) => {
            base.clone()
        }
        (None, Some(polynomial), _) => Base::of_field(&polynomial, limits)
            .or_else(|_| Base::of_polynomial(&polynomial, limits))?,
        _ => return Err(Error::input("the JSON of a change has either `ring` or `field`")),
    };
    if base.is_some_and(|base| *base != own) {
        return Err(Error::input("the change is over another ring than the items"));
    }
    let degree = fields.degree.or(fields.input.map(|list| list.len().saturating_sub(1)));
    let degree =
        degree.ok_or_else(|| Error::input("the JSON of a change has `degree` or `input`"))?;
    limits.admit_degree(degree)?;
    let list = |list: &[Written]| {
        let number = |x: &Written| {
            let terms = match x {
                Written::Rational(text) => std::slice::from_ref(text),
                Written::Algebraic(terms) => terms,
                Written::Radical(_) => return Err(Error::input("a change has no square roots")),
            };
            terms
                .iter()
                .map(|x| parse_rational(x, limits))
                .collect::<Result<Vec<_>>>()
                .map(Number::new)
        };
        limits.admit_degree(list.len() / 2)?;
        own.express(&list.iter().map(number).collect::<Result<Vec<_>>>()?)
    };
    let number = |x: &Option<Written>| {
        x.as_ref().map_or(Ok(own.integer(1)), |x| list(std::slice::from_ref(x)))
    };
    let (offset, twist) = (
        list(&fields.y_offset)?,
        fields.twist.is_some().then(|| number(&fields.twist)).transpose()?,
    );
    if twist.as_ref().is_some_and(|twist| twist.denominator != 1) {
        return Err(Error::input("the twist is not an integer"));
    }
    let scaling = match &fields.y_shift {
        None => Scaling::Form(number(&fields.scale)?),
        Some(shift) => {
            let h = fields.input_h.filter(|_| twist.is_some());
            let h = h
                .map_or(Ok(own.times(&offset, &own.integer(-2))), |h| list(&h))?
                .trimmed(own.rank());
            Scaling::Curve(ChangeOfY {
                twist,
                scale: number(&fields.y_scale)?,
                shift: list(shift)?.trimmed(own.rank()),
                h,
            })
        }
    };
    if let Scaling::Curve(ChangeOfY { twist, scale, .. }) = &scaling {
        let stated = own.times(&number(&fields.scale)?, &own.power(scale, 2));
        if fields.scale.is_some() && stated != twist.clone().unwrap_or_else(|| own.integer(1)) {
            return Err(Error::input(
                "`scale` times the square of `y_scale` is not the twist, or 1",
            ));
        }
    }
    let change = invertible((&own, degree), &list(fields.matrix.as_flattened())?, scaling)?;
    match change.y_offset().unwrap_or_default() == own.numbers(&offset.trimmed(own.rank())) {
        true => Ok(change),
        false => Err(Error::input(
            "`y_offset` is not what cancels the terms of h above the degree g + 1",
        )),
    }
}

fn invertible(
    (base, degree): (&Base, usize),
    matrix: &Fractions,
    scaling: Scaling,
) -> Result<Change> {
    let is_regular = match &scaling {
        Scaling::Form(scale) => !scale.is_zero(),
        Scaling::Curve(of_y) => {
            !of_y.scale.is_zero()
                && !of_y.twist.as_ref().is_some_and(Fractions::is_zero)
                && degree >= 4
                && degree % 2 == 0
        }
    };
    match is_regular && !base.determinant(&matrix.numerators).is_zero() {
        true => Ok(Change::from_parts((base, degree), matrix, scaling)),
        false => Err(Error::input("the change is not invertible")),
    }
}

impl Over {
    /// The entries, by rows, of a matrix over the field of a base.
    pub(crate) fn matrix(&self, text: &str, base: &Base) -> Result<Fractions> {
        let over = self.settled(base.clone());
        read(text, &self.limits, |expression| {
            let (root, numbers) = (&expression.root, over.numbers(expression)?.1);
            let [a, b, c, d] = entries(root)?[..] else { return Err(root.error(EXPECTED_MATRIX)) };
            let mut expander = Expander::constants(&numbers, &self.limits);
            let mut entry = |x| expander.element(x).map(Number::new);
            base.express(&[entry(a)?, entry(b)?, entry(c)?, entry(d)?])
        })
    }

    /// A change of such a model.
    pub(crate) fn change(&self, text: &str, model: &Model) -> Result<Change> {
        let (base, degree, limits) = (model.base(), model.degree(), &self.limits);
        let over = self.settled(base.clone());
        let of_y = || {
            read(text, limits, |expression| {
                let (root, numbers) = (&expression.root, over.numbers(expression)?.1);
                let variables = root.names(&numbers.constants());
                let (Some([e, _, shift]), ..2) = (root.as_list(), variables.len()) else {
                    return Err(root.error("expected the JSON of a result, or PARI's [e, M, H]"));
                };
                let scale = Expander::constants(&numbers, limits).element(e)?;
                let shift = Expander::new(&numbers, variables, limits).expand(shift)?;
                let shift =
                    shift.ascending(shift.degree(), numbers.rank()).into_iter().map(Number::new);
                let (scale, shift) =
                    (base.express(&[Number::new(scale)])?, base.express(&Vec::from_iter(shift))?);
                Ok(ChangeOfY {
                    twist: None,
                    scale,
                    shift: shift.trimmed(base.rank()),
                    h: Fractions::integral(Vec::new()),
                })
            })
        };
        let change = match text.trim_start().starts_with('{') {
            true => parse_change(text, Some(base), limits)?,
            false => {
                let scaling = Scaling::Curve(of_y()?);
                invertible((base, degree), &self.matrix(text, base)?, scaling)?
            }
        };
        change.require_for(base, degree, model.genus().is_some()).map(|()| change)
    }
}
