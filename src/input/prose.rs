//! Items that run over several lines by rules of their own: the sentences in which SageMath and
//! Magma describe an object, and LaTeX's environments.

use super::vocabulary::{DISPLAYS, is_one_of};

/// The words of a description at which its lines may be broken.
const CONNECTIVES: &str =
    "over defined defining by to with in of Rational Integer Finite Number polynomial";

fn is_description(text: &str) -> bool {
    ["Dynamical System of", "Scheme endomorphism of"].iter().any(|noun| text.contains(noun))
        || text.contains("Curve") && text.contains(" defined")
}

fn ends_midway(text: &str) -> bool {
    text.split_whitespace().next_back().is_some_and(|word| is_one_of(word, CONNECTIVES))
}

/// Whether the text is a description that lacks its ring or its formula.
pub(super) fn is_unfinished(text: &str) -> bool {
    is_description(text)
        && (ends_midway(text) || !text.contains("over") || !text.contains(['=', '(']))
}

/// If the text is a description, whether the next line goes on with it.
pub(super) fn is_continued(text: &str, next: &str) -> Option<bool> {
    let word = next.split_whitespace().next().unwrap_or_default();
    let goes_on = is_one_of(word, CONNECTIVES)
        || is_one_of(word.trim_end_matches(','), "Defn: Field Ring + - =");
    is_description(text).then(|| {
        !is_description(next)
            && (goes_on || ends_midway(text) || text.ends_with(['+', '-', '*', '=']))
    })
}

/// How many more environments of formulas the line begins than it ends.
pub(super) fn environments_opened(line: &str) -> isize {
    environments(line, "\\begin{") - environments(line, "\\end{")
}

pub(super) fn has_environment(line: &str) -> bool {
    environments(line, "\\begin{") > 0
}

fn environments(line: &str, command: &str) -> isize {
    let names = line.split(command).skip(1).filter_map(|rest| rest.split(['}', '*']).next());
    let ends = || DISPLAYS.split(' ').chain(["matrix", "array"]);
    names.filter(|name| ends().any(|end| name.ends_with(end))).count() as isize
}
