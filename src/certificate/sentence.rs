//! What each claim says, and among what it holds, in three voices side by side: the `verdict` of the
//! verifier, the `comment` on a theorem in Coq, and the `row` that ends a result.
//!
//! A row that names a group comes as the text before it and the text after it, so that the group can be
//! typeset.

#![cfg_attr(not(feature = "engine"), allow(dead_code, reason = "the rows are the engine's"))]

use super::group::{Group, Scalings};
use super::minimum::Measure;

/// The row of a search that was cut short.
pub(crate) const EQUIVALENT_TO_INPUT: &str = "the result is equivalent to the input";

const A_MODEL: &str = "the result is a model of the input";

/// What a verdict means by a twist. A curve with more automorphisms has other quadratic twists.
const TWISTS: &str = ", where a twist of y^2 = F means y^2 = t*F";

/// What a verdict ends with if only a lower bound is proved.
pub(crate) fn lower_bound(bound: Option<String>) -> String {
    bound.map(|bound| format!("; the least size is at least {bound}")).unwrap_or_default()
}

/// What a verdict calls the number that is least.
pub(crate) fn cost(by: Measure) -> &'static str {
    if by == Measure::Height { "squared height" } else { by.name() }
}

/// What a verdict ends with if its measure needs a definition.
pub(crate) fn definition(by: Measure) -> &'static str {
    match by {
        Measure::Size | Measure::Height => "",
        Measure::FHeight => "; the f-height is the height of f when h has the coefficients 0 and 1",
        Measure::Trace => {
            "; the trace is the sum of the |a_k|^2 over the coefficients and the embeddings"
        }
    }
}

/// This ends a verdict or a row with the model of each lattice.
pub(crate) fn every_lattice(count: impl std::fmt::Display) -> String {
    format!("; the list has the least model of each of the {count} minimal lattice(s)")
}

fn not(answer: bool) -> &'static str {
    if answer { "" } else { "not " }
}

/// The orbit of a form under SL2 of a ring, or that of the form 4f + h² of a curve under GL2.
pub(crate) struct Orbit {
    pub is_curve: bool,
    pub ring: String,
}

impl Orbit {
    fn words(&self) -> (&'static str, String) {
        let (subject, group) =
            if self.is_curve { ("4f + h^2 of the new model", "GL2") } else { ("the form", "SL2") };
        (subject, format!("the {group}({})-orbit of the input", self.ring))
    }

    /// That the result is in the orbit, and where its covariant is if that is known.
    pub fn member_verdict(&self, place: Option<&str>) -> String {
        let (subject, orbit) = self.words();
        let place = place.map(|place| format!(", and its covariant is {place}"));
        format!("{subject} is in {orbit}{}", place.unwrap_or_default())
    }

    /// That it is the least, with that value if it is rational.
    pub fn verdict(&self, by: Measure, value: Option<&str>) -> String {
        let (subject, orbit) = self.words();
        let value = value.map(|value| format!(", {value},")).unwrap_or_default();
        format!("{subject} has the least {}{value} in {orbit}{}", cost(by), definition(by))
    }

    pub fn near_tie_verdict(&self, by: Measure, gap: &str) -> String {
        let (subject, orbit) = self.words();
        format!("the {} of {subject} is within {gap} of the least in {orbit}", cost(by))
    }

    pub fn comment(&self, by: Measure) -> String {
        let (subject, ending) =
            if self.is_curve { ("new model's form 4f + h^2", "'s") } else { ("result", "") };
        format!("The {subject} has the least {} in {}{ending}.", by.name(), self.words().1)
    }

    /// The name of the measure follows.
    pub fn row(is_curve: bool) -> [&'static str; 2] {
        [
            if is_curve {
                "no form equivalent to 4f + h^2 under "
            } else {
                "no equivalent form under "
            },
            " has smaller ",
        ]
    }

    /// On two forms, with the order of the automorphism group if that is proved.
    pub fn equivalence_verdict(
        forms: &str,
        answer: bool,
        group: &str,
        order: Option<u64>,
    ) -> String {
        let order =
            order.map(|n| format!(", and the automorphism group of the first has order {n}"));
        format!("{forms} are {}equivalent under {group}{}", not(answer), order.unwrap_or_default())
    }

    pub fn equivalence_row(answer: bool, order: Option<usize>) -> [String; 2] {
        let [before, after] = match answer {
            true => ["second = first*matrix, under ", ""],
            false => ["no matrix of ", " takes the first form to the second"],
        };
        let order = order.map(|n| format!("; the first form's automorphism group has order {n}"));
        [before.into(), format!("{after}{}", order.unwrap_or_default())]
    }
}

/// The orbit of a form over a number field, under GL2 of its ring and units.
pub(crate) mod field {
    const GROUP: &str = "GL2(O_K) and units";

    /// With the cost, if it is proved to be the least.
    pub(crate) fn verdict(by: super::Measure, least: Option<&str>) -> String {
        let (orbit, name) = (format!("in the orbit of the input under {GROUP}"), by.name());
        least.map_or(format!("the form is {orbit}"), |cost| {
            let definition = super::definition(by);
            format!("the form has the least {name}, {cost}, {orbit}, and is the first such form{definition}")
        })
    }

    /// The name of the measure follows.
    pub(crate) const ROW: [&str; 2] = ["no equivalent form under ", " and units has smaller "];

    pub(crate) fn equivalence_verdict(answer: bool) -> String {
        super::Orbit::equivalence_verdict("the forms", answer, GROUP, None)
    }

    pub(crate) fn equivalence_row(answer: bool) -> [&'static str; 2] {
        match answer {
            true => ["second = scale*(first*matrix), under ", " and units"],
            false => ["no matrix of ", " takes the first form to a unit times the second"],
        }
    }
}

/// On two curves, under GL2 of the ring and the squares of units.
pub(crate) fn curve_equivalence_row(answer: bool) -> String {
    let which = if answer { "a" } else { "no" };
    format!(
        "{which} matrix of GL2 of the ring takes 4f + h^2 of the first curve to a squared unit times that of the second"
    )
}

/// This and a number end a row about a group that scales.
pub(crate) const ORDER_UP_TO_SCALARS: &str =
    "; up to scalars, the first form's automorphism group has order ";

/// On two curves under GL2 of the ring, with the number of automorphisms of the first if that is proved.
pub(crate) fn curve_equivalence_verdict(answer: bool, order: Option<u64>) -> String {
    let group = "GL2 of the ring and the squares of its units";
    let verdict = Orbit::equivalence_verdict("the forms 4f + h^2", answer, group, order);
    verdict + if order.is_some() { " up to scalars" } else { "" }
}

/// This ends a verdict or a row with every isomorphism.
pub(crate) fn complete_list(count: usize, has_twists: bool) -> String {
    let twists = if has_twists { ", with one twist for each matrix" } else { "" };
    format!("; the list of {count} is complete{twists}")
}

/// The integral models of a form or a curve.
pub(crate) struct Models {
    pub scalings: Scalings,
    /// A curve of genus 1 has other quartic models, which no matrix reaches from the input.
    pub are_quartics: bool,
    pub is_over_q: bool,
}

/// How much is proved of a best model.
#[derive(Clone, Copy)]
pub(crate) struct Best {
    pub by: Measure,
    /// Whether the cost is the least.
    pub is_least: bool,
    /// Whether the discriminant is the least. It is `None` under GL2 of the ring and units.
    pub is_minimal: Option<bool>,
    /// Whether no equation is minimal at every prime, so that it is only the norm that is least.
    pub has_excess: bool,
    /// Whether the discriminant is zero, so that it is the other invariants that are least.
    pub is_singular: bool,
    /// Whether the rivals are all the integral models.
    pub any_discriminant: bool,
}

impl Models {
    fn field(&self) -> &'static str {
        if self.is_over_q { "Q" } else { "the field" }
    }

    pub fn verdict(&self, best: Best, value: &str) -> String {
        let subject = if self.scalings == Scalings::Form { "the form" } else { "the model" };
        let class = match (self.scalings, self.are_quartics) {
            (Scalings::Form, _) => "forms equivalent to the input",
            (Scalings::Curve, false) => "models of the curve",
            (Scalings::Curve, true) => "quartic models equivalent to the input",
            (Scalings::Twists, false) => {
                "models of the quadratic twists y^2 = t*F of the curve y^2 = F"
            }
            (Scalings::Twists, true) => {
                "quartic models equivalent to a quadratic twist y^2 = t*F of the input y^2 = F"
            }
        };
        let class = format!("of the integral {class} over {}", self.field());
        let level = match (best.is_singular, best.has_excess) {
            (true, false) => "the least invariants",
            (true, true) => "the least norms of invariants",
            (false, false) => "the least discriminant",
            (false, true) => "the least norm of the discriminant",
        };
        let least = format!("the least {}, {value},", cost(best.by));
        let orbit = "in the orbit of the input under GL2 of the ring and units";
        let verdict = match (best.is_minimal, best.is_least) {
            (_, true) if best.any_discriminant => format!("{subject} has {least} {class}"),
            (_, false) if best.any_discriminant => format!("{subject} is one {class}"),
            (None, true) => format!("{subject} has {least} {orbit}"),
            (None, false) => format!("{subject} is {orbit}"),
            (Some(_), true) => {
                format!("{subject} has {level} {class}, and {least} of those that do")
            }
            (Some(true), false) => format!("{subject} has {level} {class}"),
            (Some(false), false) if best.has_excess => format!("{subject} is one {class}"),
            (Some(false), false) => {
                format!("{subject} is one {class}, and is minimal at the primes not named")
            }
        };
        verdict + if best.is_least { definition(best.by) } else { "" }
    }

    pub fn comment(&self, by: Measure) -> String {
        let class = match (self.scalings, self.are_quartics) {
            (Scalings::Form, _) => "models of the form",
            (Scalings::Curve, false) => "models of the curve",
            (Scalings::Curve, true) => "quartic models equivalent to the input",
            (Scalings::Twists, false) => "models of the curve's twists y^2 = t F",
            (Scalings::Twists, true) => {
                "quartic models equivalent to a twist y^2 = t F of the input"
            }
        };
        format!("Of the integral {class}: the least discriminant, then the least {}.", by.name())
    }

    /// What a row calls another model.
    pub fn rival(&self) -> &'static str {
        if self.are_quartics { "equivalent quartic model" } else { "model" }
    }

    /// That no integral model has something.
    fn no_model(&self, has: &str) -> String {
        let rivals = match self.scalings {
            Scalings::Form => "form equivalent",
            Scalings::Curve => self.rival(),
            Scalings::Twists => &format!("{} of a quadratic twist y^2 = t*F", self.rival()),
        };
        ["no integral ", rivals, " over ", self.field(), " has ", has].concat()
    }

    pub fn discriminant_row(&self, is_singular: bool) -> String {
        let smaller = match (is_singular, self.is_over_q) {
            (true, _) => "smaller invariants",
            (false, true) => "a smaller absolute discriminant",
            (false, false) => "a discriminant of smaller norm",
        };
        self.no_model(smaller)
    }

    /// All that a complete result proves, or only the part about the measure.
    pub fn claim_row(&self, best: Best, only_measure: bool) -> String {
        let noun = if self.scalings == Scalings::Form { "form" } else { "model" };
        let rivals = match best.is_minimal {
            _ if best.any_discriminant => return self.no_model("smaller ") + best.by.name(),
            None => format!("no {noun} that GL2 of the ring and units reach"),
            _ if only_measure => format!("no minimal {}", self.rival()),
            _ => self.discriminant_row(best.is_singular) + ", and no minimal one",
        };
        [&rivals, " has smaller ", best.by.name()].concat()
    }

    /// What this result proves.
    pub fn row(&self, best: Best) -> String {
        match best.is_minimal {
            _ if best.is_least => self.claim_row(best, false),
            _ if best.any_discriminant => A_MODEL.into(),
            Some(true) => self.discriminant_row(best.is_singular),
            Some(false) if best.has_excess => A_MODEL.into(),
            Some(false) => {
                "the result is a model of the input, and minimal at the primes not named below"
                    .into()
            }
            None => EQUIVALENT_TO_INPUT.into(),
        }
    }

    pub fn isomorphism_verdict(&self, answer: bool) -> String {
        let (not, field) = (not(answer), self.field());
        let curves = if self.are_quartics { "the quartic models" } else { "the curves" };
        match self.scalings {
            Scalings::Form => {
                format!("the forms are {not}equivalent under GL2 of {field} and scaling")
            }
            Scalings::Curve => format!("{curves} are {not}isomorphic over {field}"),
            Scalings::Twists => {
                format!("{curves} are {not}quadratic twists of each other over {field}{TWISTS}")
            }
        }
    }

    pub fn automorphism_row(&self) -> String {
        let item = match (self.scalings, self.are_quartics) {
            (Scalings::Form, _) => "the form, in PGL2 and up to scaling,",
            (_, true) => "the quartic model",
            (_, false) => "the curve",
        };
        format!("the listed automorphisms are all those of {item} over {}", self.field())
    }

    pub fn automorphism_verdict(&self, order: usize, name: &str, reduced: usize) -> String {
        format!(
            "{}: a group of order {order}, whose image in PGL2 is {name} of order {reduced}",
            self.automorphism_row()
        )
    }

    pub fn isomorphism_row(&self, answer: bool) -> String {
        let claim = match (self.scalings, answer, self.are_quartics) {
            (Scalings::Form, true, _) => {
                "the second form is a multiple of the first times a matrix"
            }
            (Scalings::Form, false, _) => {
                "no multiple of the first form times a matrix is the second"
            }
            (Scalings::Curve, true, _) => "the curves are isomorphic",
            (Scalings::Curve, false, true) => "the quartic models are not equivalent",
            (Scalings::Curve, false, false) => "the curves are not isomorphic",
            (Scalings::Twists, true, _) => {
                "the second curve is a quadratic twist y^2 = t*F of the first"
            }
            (Scalings::Twists, false, true) => {
                "no quadratic twist y^2 = t*F of the first quartic model is equivalent to the second"
            }
            (Scalings::Twists, false, false) => {
                "no quadratic twist y^2 = t*F of the first curve is isomorphic to the second"
            }
        };
        format!("{claim} over {}", self.field())
    }
}

/// What the verdict on another program's model of a curve ends with.
pub(crate) fn check_caveats(group: Group, are_quartics: bool) -> String {
    let quartics = if are_quartics { ", for the quartic models" } else { "" };
    match group {
        Group::Units(Scalings::Curve) => ", where the orbit is that of 4f + h^2".into(),
        Group::Fractions(Scalings::Curve) => quartics.into(),
        Group::Fractions(Scalings::Twists) => format!("{quartics}{TWISTS}"),
        _ => String::new(),
    }
}

/// The conjugates of a map.
pub(crate) mod map {
    /// With the height and the resultant, each if it is proved to be the least.
    pub(crate) fn verdict(group: &str, least: [Option<String>; 2], orbits: u64) -> String {
        let [height, resultant] = least;
        let resultant = resultant.map(|value| {
            format!("the least absolute resultant, {value}, of the conjugates of the input over Q")
        });
        match (height.map(|value| format!("the least height, {value},")), resultant) {
            (Some(height), Some(resultant)) => format!(
                "the map has {resultant}, and {height} in the {orbits} GL2(Z)-orbit(s) of such models"
            ),
            (Some(height), None) => {
                format!("the map has {height} of the SL2(Z)-conjugates of the input")
            }
            (None, Some(resultant)) => format!("the map has {resultant}"),
            (None, None) => format!("the map is conjugate to the input under {group}"),
        }
    }

    /// Whether the resultant is proved to be the least is `None` under SL2(Z).
    pub(crate) fn row(is_least: bool, is_minimal: Option<bool>) -> &'static str {
        match (is_minimal, is_least) {
            (Some(_), true) => {
                "no conjugate over Q has a smaller resultant, and no minimal model a smaller height"
            }
            (Some(true), false) => "no conjugate over Q has a smaller resultant",
            (Some(false), false) => {
                "the result is conjugate to the input, and minimal at the primes not named below"
            }
            (None, true) => "no conjugate under SL2(Z) has a smaller height",
            (None, false) => "the result is conjugate to the input under SL2(Z)",
        }
    }

    pub(crate) fn conjugacy_verdict(answer: bool, group: &str) -> String {
        format!("the maps are {}conjugate under {group}", super::not(answer))
    }
}
