//! Checks the `point` kind, and lists the walls of the fundamental domain (`proofs/domain.md`).

mod canonical;
pub(super) mod domain;
pub(super) mod exact;
pub(super) mod orbit;
mod steps;
mod surd;
mod unimodular;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::CommutativeRing;
use super::ring::{Element, Matrix, Ring};
use super::{Audit, Checked, ensure, invalid, read};
use crate::certificate::orbit::{Exact, List, POINT_KIND};
use crate::certificate::point::{Claim, Evidence, KIND};
use crate::certificate::{Certificate, Scalar};
use exact::Point;
use surd::Surd;

pub(super) const KINDS: &[super::Kind] = &[(KIND, check), (POINT_KIND, check)];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let ring = Ring::read(&claim.ring)?;
    let radicand = claim.radicand.as_deref().map(read::integer).transpose()?;
    let word = |m: Integer| read::fitting(&m).ok_or_else(|| invalid("the radicand is malformed"));
    let radicand = radicand.map(word).transpose()?;
    let reader = Reader { ring, radicand };
    let (input, target) = (reader.point(&claim.input)?, reader.point(&claim.point)?);
    let matrix = ring.read_invertible(&claim.matrix, false)?;
    let substitution = ring.read_invertible(&claim.substitution, false)?;
    ensure!(
        ring.product(&matrix, &substitution) == Matrix::new([[1, 0], [0, 1]]),
        "the substitution is not the inverse of the matrix"
    );
    let form = input.point(ring).moved(&substitution);
    let scale = &form.coordinates[0];
    ensure!(form.is(&target.point(ring)), "the point is not matrix * input");
    steps::moved(audit, &matrix);
    form.check_enclosures(&claim.z, &Rational::default())?;
    reader.check_form(&target, scale, &claim)?;
    let (on_boundary, stabiliser) = canonical::check(&form, &evidence.highest, audit)?;
    let position = if on_boundary { "boundary" } else { "interior" };
    ensure!(claim.position == position, "the point belongs to the {position} of the domain");
    ensure!(claim.stabiliser_order == stabiliser, "the stabiliser has order {stabiliser}");
    let has_list = certificate.kind == POINT_KIND;
    ensure!(has_list == evidence.completions.is_some(), "a list of points comes with its evidence");
    let mut listed = String::new();
    if let Some(completions) = &evidence.completions {
        let list: List = read::claim(certificate)?;
        let mut moves = Vec::new();
        for entry in &list.points {
            let inverse = ring.adjugate(&ring.read_invertible(&entry.matrix, false)?);
            let stated =
                entry.point.as_ref().ok_or_else(|| invalid("a listed point is not stated"))?;
            let onward = ring.product(&matrix, &inverse);
            ensure!(
                form.moved(&onward).is(&reader.point(stated)?.point(ring)),
                "a listed point is not its matrix * input"
            );
            moves.push(onward);
        }
        orbit::check_list((&form, &Rational::default()), &list, &moves, completions, audit)?;
        listed = format!("; {}", orbit::statement(&list));
    }
    Ok(format!(
        "{matrix} takes the input to the point that represents its orbit under SL2({ring}), which \
         belongs to the {position} of the fundamental domain{listed}"
    ))
}

/// The point (x + y·w) + uj.
struct Coordinates {
    x: Surd,
    y: Surd,
    u_squared: Surd,
}

impl Coordinates {
    /// With H(1, 0) = 1.
    fn point(&self, ring: Ring) -> Point {
        let Coordinates { x, y, u_squared } = self;
        let (one, w) = (Element::new(1, 0), Element::new(0, u8::from(!ring.is_integers())));
        let along = |e| {
            x * &Surd::rational(ring.pairing(&one, e)) + y * &Surd::rational(ring.pairing(&w, e))
        };
        let (p, q) = (along(&one), along(&w));
        let norm = &(x * &p + y * &q) / &Surd::rational(2);
        Point { ring, coordinates: [Surd::rational(1), p, q, norm + u_squared.clone()] }
    }
}

/// Reads numbers that have a radical part just if there is a radicand.
struct Reader {
    ring: Ring,
    radicand: Option<u128>,
}

impl Reader {
    fn real(&self, p: Rational, q: Option<Rational>) -> Checked<Surd> {
        ensure!(q.is_some() == self.radicand.is_some(), "radical parts must come with a radicand");
        Ok(Surd::new(p, q.unwrap_or_default(), self.radicand.unwrap_or(0)))
    }

    fn complex(&self, p: &Scalar, q: Option<&Scalar>) -> Checked<[Surd; 2]> {
        let [a, b] = self.ring.read_number(p)?;
        let radical = q.map(|q| self.ring.read_number(q)).transpose()?;
        let (c, d) = radical.map(|[c, d]| (c, d)).unzip();
        Ok([self.real(a, c)?, self.real(b, d)?])
    }

    fn point(&self, exact: &Exact) -> Checked<Coordinates> {
        let [x, y] = self.complex(&exact.t, exact.t_radical.as_ref())?;
        let radical = exact.u_squared_radical.as_ref().map(|q| read::rational(q)).transpose()?;
        let u_squared = self.real(read::rational(&exact.u_squared)?, radical)?;
        let point = Coordinates { x, y, u_squared };
        ensure!(point.u_squared.sign().is_gt(), "the height of a point is not positive");
        Ok(point)
    }

    /// The form is a·\[\[1, −τ̄\], \[−τ, |τ|² + u²\]\], where a is `scale` times the input's.
    fn check_form(&self, point: &Coordinates, scale: &Surd, claim: &Claim) -> Checked {
        let (Some(leading), Some(form)) = (&claim.input_leading, &claim.form) else {
            ensure!(
                claim.input_leading.is_none()
                    && claim.form.is_none()
                    && claim.form_radical.is_none(),
                "a part of the claim on a Hermitian form is missing"
            );
            return Ok(());
        };
        let leading = Surd::rational(read::rational(leading)?);
        ensure!(leading.sign().is_gt(), "the Hermitian form is not positive definite");
        let (Coordinates { x, y, .. }, zero) = (point, Surd::default);
        let [one, twice_real, _, last] = point.point(self.ring).coordinates;
        let expected = [
            [one, zero()],
            [x.clone() - twice_real, y.clone()],
            [zero() - x.clone(), zero() - y.clone()],
            [last, zero()],
        ];
        for (place, entry) in expected.into_iter().enumerate() {
            let radical = claim.form_radical.as_ref().map(|rows| &rows.as_flattened()[place]);
            let stated = self.complex(&form.as_flattened()[place], radical)?;
            ensure!(stated == entry.map(|x| &(&x * scale) * &leading), "the reduced form is wrong");
        }
        Ok(())
    }
}
