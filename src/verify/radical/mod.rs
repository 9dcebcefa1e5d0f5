//! Checks the kinds about forms with square roots in their coefficients (`proofs/radical.md`).

mod form;
mod minimum;
mod number;
mod steps;

use form::RadicalForm;
use number::Radical;

use super::covariant::form::ExactForm;
use super::covariant::{check_covariants, locate_result, product_of_moves};
use super::read::required;
use super::ring::Ring;
use super::{Audit, Checked, Kind, ensure, read};
use crate::certificate::covariant::PositionEvidence;
use crate::certificate::radical::{
    COVARIANT_KIND, Claim, Coefficient, MINIMUM_KIND, MinimumEvidence, ORBIT_KIND, VALUES_KIND,
};
use crate::certificate::sentence::{Orbit, cost};
use crate::certificate::{Certificate, Rows};

pub(super) const KINDS: &[Kind] = &[
    (MINIMUM_KIND, check_minimum),
    (COVARIANT_KIND, check_covariant),
    (VALUES_KIND, |certificate, audit| check_covariants::<RadicalForm>(certificate, false, audit)),
    (ORBIT_KIND, |certificate, audit| check_covariants::<RadicalForm>(certificate, true, audit)),
];

/// Checks the fields that the two reductions share, and gives the input and the result.
fn check_forms(claim: &Claim, moves: &[Rows], audit: &mut Audit) -> Checked<[RadicalForm; 2]> {
    let ring = Ring::read(required(&claim.ring)?)?;
    let input = RadicalForm::read(ring, &claim.input, audit)?;
    let matrix = product_of_moves(ring, moves, false)?;
    ensure!(
        ring.read_matrix(&claim.matrix)? == matrix,
        "the matrix is not the product of the moves"
    );
    let form = input.moved(&matrix)?;
    ensure!(
        RadicalForm::read(ring, required(&claim.exact_form)?, audit)?.coefficients
            == form.coefficients,
        "the form is not the input times the matrix"
    );
    steps::moved(audit, &matrix, ring, &input, &form);
    input.check_measures(&claim.input_size, required(&claim.input_height_squared)?)?;
    form.check_measures(&claim.size, required(&claim.height_squared)?)?;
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
    let [_, form] = check_forms(&claim, &evidence.moves, audit)?;
    let orbit = Orbit { is_curve: false, ring: form.ring().to_string() };
    Ok(orbit.member_verdict(Some(&locate_result(&form, &claim, &evidence, audit)?)))
}

fn check_minimum(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, MinimumEvidence) = read::parts(certificate)?;
    let by = read::size_or_height(&claim.by)?;
    let open = format!("that its {} is the least", cost(by));
    ensure!(
        claim.minimal == (evidence.search.is_some() && claim.gap.is_none()),
        "a claim of minimality comes with a search and no gap, and no other does"
    );
    let [input, form] = check_forms(&claim, &evidence.moves, audit)?;
    let orbit = Orbit { is_curve: false, ring: form.ring().to_string() };
    let Some(search) = &evidence.search else {
        ensure!(claim.gap.is_none(), "a gap comes with a search");
        audit.leave_open(open);
        return Ok(orbit.member_verdict(None));
    };
    let (lower, gap) = claim.gap.as_ref().map(read::bounds).transpose()?.unwrap_or_default();
    ensure!(lower == 0, "the enclosure of a gap does not start at 0");
    let start = input.moved(&form.ring().read_invertible(&evidence.moves[0], false)?)?;
    let is_near_tie = minimum::check(&start, by, &form.costs(by)?, &gap, search, audit)?;
    if claim.gap.is_none() {
        return Ok(orbit.verdict(by, None));
    }
    if !is_near_tie {
        audit.leave_open(open + ", as the gap is not that of a near tie");
    }
    Ok(orbit.near_tie_verdict(by, &read::rounded_up(&gap)))
}
