//! Which fields of a shared claim each kind has. One that ends in `?` may be absent.

use super::{
    check, covariant, equivalence, field_minimum, hilbert, map, minimum, model, orbit, point,
    quadratic, radical,
};

const MOVED: &str = "by input form matrix input_size size";
const OVER_RING: &str = "ring input_height_squared height_squared";
const LOCATED: &str = "z position distance?";
const CURVES: &str = "genus input_f input_h f h y_shift y_offset?";
const MODEL: &str =
    "ring? field? group scale minimal size_lower? input_height_squared? height_squared?";
const TRACES: &str = "input_trace? trace?";
const F_HEIGHTS: &str = "input_f_height? f_height?";
const AMONG: &str = "any_discriminant? models?";
const LEVELS: &str = "input_discriminant discriminant";
const PRIMES: &str = "lattices? discriminant_minimal? probable_primes? unfactored? discriminant_norm? minimal_ideal_norm?";
const PAIR: &str = "first second matrix?";
const LEAST: &str = "first_least? second_least?";
const LISTED: &str = "automorphism_count? automorphisms?";
const GENERATED: &str = "automorphism_count? automorphism_generators?";
const EQUATIONS: &str = "first_f first_h second_f second_h y_scale? y_shift? y_offset?";
const JUDGED: &str = "input claim matrix? verdict parts failed? witness?";
const CHANGED: &str = "change? input_f? input_h? claim_f? claim_h?";
const VALUES: &str = "ring input size height_squared z z0? theta bounds?";
const POINT: &str = "ring radicand? input point z matrix substitution position stabiliser_order";
const HERMITIAN: &str = "input_leading? form? form_radical?";
const AT_CUSP: &str = "field input matrix cusp cusp_class distance position gap?";
const IN_CELLS: &str = "unit_coordinates translation_coordinates ties walls near_ties near_walls";
const STABILISER: &str = "stabiliser_order? stabiliser_generator? cusp_distances?";
const WITHIN: &str = "within point_count count_proved points";

/// The fields of a kind, if it shares its claim with others.
pub(crate) fn of(kind: &str) -> Option<Vec<&'static str>> {
    let groups: &[&str] = match kind {
        minimum::FORM_KIND => &[MOVED, OVER_RING, TRACES, "minimal"],
        minimum::CURVE_KIND => &[MOVED, OVER_RING, CURVES, TRACES, F_HEIGHTS, "minimal"],
        covariant::FORM_KIND => &[MOVED, OVER_RING, LOCATED],
        covariant::CURVE_KIND => &[MOVED, OVER_RING, CURVES, LOCATED],
        radical::MINIMUM_KIND => &[MOVED, OVER_RING, "exact_form minimal gap?"],
        radical::COVARIANT_KIND => &[MOVED, OVER_RING, LOCATED, "exact_form"],
        field_minimum::KIND => &[MOVED, TRACES, "field scale minimal size_lower?"],
        model::FORM_KIND => &[MOVED, MODEL, LEVELS, PRIMES, TRACES, AMONG],
        model::CURVE_KIND => {
            &[MOVED, MODEL, LEVELS, PRIMES, TRACES, AMONG, CURVES, F_HEIGHTS, "y_scale twist?"]
        }
        equivalence::KIND => &[PAIR, LEAST, LISTED, "ring group equivalent"],
        quadratic::EQUIVALENCE_KIND => &[PAIR, GENERATED, "ring group equivalent"],
        field_minimum::EQUIVALENCE_KIND => &[PAIR, LEAST, LISTED, "field equivalent scale?"],
        model::EQUIVALENCE_KIND => &[PAIR, LEAST, "ring? field? equivalent scale? isomorphisms?"],
        model::ISOMORPHISM_KIND => {
            &[PAIR, LEAST, EQUATIONS, "ring? field? twists isomorphic scale? twist? isomorphisms?"]
        }
        model::CURVE_EQUIVALENCE_KIND => {
            &[PAIR, LEAST, LISTED, EQUATIONS, "ring? field? group equivalent scale?"]
        }
        map::CONJUGACY_KIND => &[PAIR, LEAST, "group conjugate"],
        check::KIND => &[JUDGED, "ring group printed?"],
        field_minimum::CHECK_KIND => &[JUDGED, "field domain? change?"],
        model::CHECK_KIND => &[JUDGED, CHANGED, "ring? field? twists? by? any_discriminant?"],
        model::CURVE_CHECK_KIND => &[JUDGED, CHANGED, "ring? field? domain?"],
        map::CHECK_KIND => &[JUDGED, "group"],
        covariant::VALUES_KIND | radical::VALUES_KIND => &[VALUES],
        orbit::COVARIANT_KIND | radical::ORBIT_KIND => &[VALUES, WITHIN],
        point::KIND => &[POINT, HERMITIAN],
        orbit::POINT_KIND => &[POINT, HERMITIAN, WITHIN],
        hilbert::POINT_KIND => &[AT_CUSP, IN_CELLS, STABILISER, "point"],
        hilbert::FORM_KIND => &[AT_CUSP, IN_CELLS, "by form z"],
        hilbert::CURVE_KIND => &[AT_CUSP, IN_CELLS, CURVES, "by form z"],
        _ => return None,
    };
    Some(groups.iter().flat_map(|group| group.split(' ')).collect())
}
