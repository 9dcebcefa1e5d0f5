//! What has a canonical item: forms and curves over any base, and maps, under a group. The equivalence
//! and the judge know no more of them than is here.

use malachite_base::num::arithmetic::traits::Square;
use malachite_nz::integer::Integer;
use serde::Deserialize;

use super::base::{Base, Fractions, Reader, over};
use super::map::model::Map;
use super::roots::order_of;
use super::square::is_square;
use super::tree::ideal::NumberRing;
use super::{Audit, Checked, embedded, ensure, invalid, read};
use crate::certificate::group::{Group, Scalings};
use crate::certificate::hilbert::{Field, FieldEvidence};
use crate::certificate::isomorphism::Irreducibility;
use crate::certificate::reduction::{Claim, Size};
use crate::certificate::{Certificate, List, Rows, Scalar, map};

pub(super) const ELSEWHERE: &str =
    "a certificate within is about another form, another map or another group";

/// All the coordinates of an item.
pub(super) type Item = Fractions<Integer>;

/// A group over a base, which is named by its ring or by the polynomial of its field.
#[derive(PartialEq)]
pub(super) struct Class {
    pub ring: Option<String>,
    pub polynomial: Option<Vec<String>>,
    pub group: Group,
}

impl Class {
    /// From a kind, and the fields of its claim that name the base and the group.
    pub fn new(
        kind: &str,
        (ring, polynomial): (&Option<String>, Option<&Vec<String>>),
        (name, twists): (&Option<String>, Option<bool>),
    ) -> Checked<Class> {
        let group = Group::of(kind, name.as_deref(), twists);
        let group = group.ok_or_else(|| invalid("the group is unknown"))?;
        let ring = if group.is_conjugation() { Some("Z".into()) } else { ring.clone() };
        ensure!(ring.is_some() != polynomial.is_some(), "there is not either a ring or a field");
        Ok(Class { ring, polynomial: polynomial.cloned(), group })
    }

    /// The base of a certificate about this class, which states this field.
    pub fn base(
        &self,
        of: &Certificate,
        field: &Option<Field>,
        audit: &mut Audit,
    ) -> Checked<Base> {
        #[derive(Deserialize)]
        struct AnyEvidence {
            field: Option<FieldEvidence>,
        }
        let AnyEvidence { field: evidence } = read::evidence(of)?;
        Base::check(self.ring.as_deref(), field.as_ref(), evidence.as_ref(), audit)
    }

    /// The base for a claim that needs no more of a field than that it is one.
    pub fn bare_base(&self, proof: Option<&Irreducibility>, audit: &mut Audit) -> Checked<Base> {
        match (self.ring.as_deref(), &self.polynomial, proof) {
            (ring, None, None) => Base::check(ring, None, None, audit),
            (None, Some(polynomial), Some(proof)) => {
                order_of(polynomial, proof, audit).map(Base::Bare)
            }
            _ => Err(invalid("there is not either a ring, or a field with its evidence")),
        }
    }

    /// Checks that the group acts on an item.
    pub fn item(&self, base: &Base, list: &List, audit: &mut Audit) -> Checked<Item> {
        if self.group.is_conjugation() {
            let Map { f, g } = Map::read_item(list, audit)?;
            return Ok(Item { numerators: [f, g].concat(), denominator: 1.into() });
        }
        over!(base, check_form(self.group, list, audit))?;
        base.coordinates(list)
    }

    /// Whether some change of the group with this matrix takes the first item to the second. For curves
    /// off Z, a yes needs a root of the scale.
    pub fn takes(
        &self,
        base: &Base,
        (rows, root): (&Rows, Option<&Scalar>),
        items: [&List; 2],
        audit: &mut Audit,
    ) -> Checked<bool> {
        match self.group {
            Group::Conjugation { is_general } => {
                let second = Map::read_item(items[1], audit)?;
                Map::read_item(items[0], audit)?.is_taken_to(&second, rows, is_general)
            }
            _ => over!(base, has_scale(self.group, (rows, root), items, audit)),
        }
    }

    /// Checks a certificate of a reduction of this item under this group, and gives its claim.
    pub fn reduction(
        &self,
        item: &List,
        grounds: &Certificate,
        audit: &mut Audit,
    ) -> Checked<Claim> {
        let claim = match self.group.is_conjugation() {
            true => of_map(embedded(grounds, audit)?)?,
            false => embedded(grounds, audit)?,
        };
        self.check_about(item, &grounds.kind, claim)
    }

    /// Checks that the claim of a reduction is about this item, under this group.
    pub fn check_about(&self, item: &List, kind: &str, claim: Claim) -> Checked<Claim> {
        let base = (&claim.ring, claim.field.as_ref().map(|field| &field.polynomial));
        let class = Class::new(kind, base, (&claim.group, claim.twists()))?;
        ensure!(class == *self && claim.input == *item && !claim.any_discriminant, "{ELSEWHERE}");
        Ok(claim)
    }
}

fn check_form<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    list: &List,
    audit: &Audit,
) -> Checked {
    let form =
        if group.is_linear() { reader.any_form(list, audit) } else { reader.form(list, audit) }?;
    if let Group::Units(scalings) | Group::Fractions(scalings) = group {
        ensure!(
            scalings == Scalings::Form
                || list.len() % 2 == 1
                    && !reader.ring.is_zero(&reader.discriminant(&form.numerators)?),
            "a form is not that of a smooth curve"
        );
    }
    Ok(())
}

/// Whether the group has a scale that goes with a matrix.
fn has_scale<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    (rows, root): (&Rows, Option<&Scalar>),
    [first, second]: [&List; 2],
    audit: &Audit,
) -> Checked<bool> {
    let forms = [&reader.any_form(first, audit)?, &reader.any_form(second, audit)?];
    let Some(change) = reader.find_change(group, forms, rows)? else { return Ok(false) };
    let (ring, [p, q]) = (reader.ring, change.scale);
    match root.map(|x| reader.fraction(x)).transpose()? {
        _ if group.twists() != Some(false) => Ok(true),
        None => is_square(reader.base, &ring.coordinates(&ring.mul(&p, &q))),
        Some([a, b]) => {
            ensure!(
                reader.times(&[p], &[&b, &b])? == reader.times(&[q], &[&a, &a])?,
                "the stated root of the scale is not one"
            );
            // A root of a unit is a unit if it is in the ring.
            Ok(matches!(group, Group::Fractions(_)) || b == ring.one())
        }
    }
}

/// The claim about a map as the general one, with the resultant in the place of the discriminant.
fn of_map(map: map::Claim) -> Checked<Claim> {
    let squared = |height| read::integer(height).map(|x| Some(Size::Exact(x.square().to_string())));
    Ok(Claim {
        group: Some(map.group),
        by: "height".into(),
        input: [map.input_f, map.input_g].map(Scalar::Algebraic).into(),
        form: [map.f, map.g].map(Scalar::Algebraic).into(),
        input_height_squared: squared(&map.input_height)?,
        height_squared: squared(&map.height)?,
        minimal: map.proved,
        input_discriminant: Some(Scalar::Rational(map.input_resultant)),
        discriminant: Some(Scalar::Rational(map.resultant)),
        discriminant_minimal: Some(map.resultant_proved),
        ..Claim::default()
    })
}
