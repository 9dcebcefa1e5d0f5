//! Checks the kinds about forms with square roots in their coefficients (`proofs/radical.md`).

mod form;
mod minimum;
mod number;
mod steps;

use form::RadicalForm;
use number::Radical;

use super::covariant::form::ExactForm;
use super::covariant::{check_covariants, locate, product_of_moves};
use super::ring::Ring;
use super::{Audit, Checked, Kind, ensure, invalid, read};
use crate::certificate::covariant::{Position, PositionEvidence};
use crate::certificate::minimum::Measure;
use crate::certificate::radical::{
    COVARIANT_KIND, Claim, Coefficient, MINIMUM_KIND, MinimumEvidence, ORBIT_KIND, VALUES_KIND,
};
use crate::certificate::{Certificate, Rows};

pub(super) const KINDS: &[Kind] = &[
    (MINIMUM_KIND, check_minimum),
    (COVARIANT_KIND, check_covariant),
    (VALUES_KIND, |certificate, audit| check_covariants::<RadicalForm>(certificate, false, audit)),
    (ORBIT_KIND, |certificate, audit| check_covariants::<RadicalForm>(certificate, true, audit)),
];

/// Checks the fields that the two reductions share, and gives the input and the result.
fn check_forms(claim: &Claim, moves: &[Rows], audit: &mut Audit) -> Checked<[RadicalForm; 2]> {
    let ring = Ring::read(&claim.ring)?;
    let input = RadicalForm::read(ring, &claim.input, audit)?;
    let matrix = product_of_moves(ring, moves, false)?;
    ensure!(
        ring.read_matrix(&claim.matrix)? == matrix,
        "the matrix is not the product of the moves"
    );
    let form = input.moved(&matrix)?;
    ensure!(
        RadicalForm::read(ring, &claim.exact_form, audit)?.coefficients == form.coefficients,
        "the form is not the input times the matrix"
    );
    steps::moved(audit, &matrix, ring, &input, &form);
    input.check_measures(&claim.input_size, &claim.input_height_squared)?;
    form.check_measures(&claim.size, &claim.height_squared)?;
    ensure!(
        claim.form.len() == form.coefficients.len(),
        "there is not one enclosure for each coefficient"
    );
    let zero = ["0", "0"].map(String::from);
    for (x, stated) in form.coefficients.iter().zip(&claim.form) {
        let stated = match stated {
            Coefficient::Real(re) => [re, &zero],
            Coefficient::Complex { re, im } => [re, im],
        };
        for (part, stated) in x.parts().into_iter().zip(stated) {
            Radical::check_greatest(&[part], stated, "a coefficient")?;
        }
    }
    Ok([input, form])
}

fn check_covariant(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, PositionEvidence) = read::parts(certificate)?;
    let ("covariant", Some(z), Some(position), None, None) =
        (&claim.by[..], &claim.z, claim.position, claim.minimal, &claim.gap)
    else {
        return Err(invalid("the fields are not those of a reduction by the covariant"));
    };
    ensure!(position != Position::Outside, "a reduction does not end outside the domain");
    let [_, form] = check_forms(&claim, &evidence.moves, audit)?;
    let place = locate(&form, z, (position, claim.distance.as_ref()), &evidence, audit)?;
    let ring = form.ring();
    Ok(format!("the form is in the SL2({ring})-orbit of the input, and its covariant is {place}"))
}

fn check_minimum(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, MinimumEvidence) = read::parts(certificate)?;
    let (by, cost) = match (&claim.by[..], &claim.z, claim.position, &claim.distance) {
        ("size", None, None, None) => (Measure::Size, "size"),
        ("height", None, None, None) => (Measure::Height, "squared height"),
        _ => return Err(invalid("the fields are not those of a reduction by size or height")),
    };
    ensure!(
        claim.minimal == Some(evidence.search.is_some() && claim.gap.is_none()),
        "a claim of minimality comes with a search and no gap, and no other does"
    );
    let [input, form] = check_forms(&claim, &evidence.moves, audit)?;
    let orbit = format!("the SL2({})-orbit of the input", form.ring());
    let Some(search) = &evidence.search else {
        ensure!(claim.gap.is_none(), "a gap comes with a search");
        audit.leave_open(format!("that its {cost} is the least"));
        return Ok(format!("the form is in {orbit}"));
    };
    let (lower, gap) = claim.gap.as_ref().map(read::bounds).transpose()?.unwrap_or_default();
    ensure!(lower == 0, "the enclosure of a gap does not start at 0");
    let start = input.moved(&form.ring().read_invertible(&evidence.moves[0], false)?)?;
    let is_near_tie = minimum::check(&start, by, &form.costs(by)?, &gap, search, audit)?;
    if claim.gap.is_none() {
        return Ok(format!("the form has the least {cost} in {orbit}"));
    }
    if !is_near_tie {
        audit.leave_open(format!(
            "that its {cost} is the least, as the gap is not that of a near tie"
        ));
    }
    let gap = read::rounded_up(&gap);
    Ok(format!("the {cost} of the form is within {gap} of the least in {orbit}"))
}
