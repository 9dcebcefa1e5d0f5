//! Items that run over several lines by rules of their own: the sentences in which SageMath and
//! Magma describe an object, and LaTeX's environments.

/// The words of a description at which its lines may be broken.
const CONNECTIVES: [&str; 13] = [
    "over",
    "defined",
    "defining",
    "by",
    "to",
    "with",
    "in",
    "of",
    "Rational",
    "Integer",
    "Finite",
    "Number",
    "polynomial",
];
/// The environments that hold one formula, by the ends of their names.
const ENVIRONMENTS: [&str; 11] = [
    "matrix",
    "array",
    "align",
    "aligned",
    "equation",
    "split",
    "gather",
    "gathered",
    "multline",
    "multlined",
    "math",
];

fn is_description(text: &str) -> bool {
    ["Dynamical System of", "Scheme endomorphism of"].iter().any(|noun| text.contains(noun))
        || text.contains("Curve") && text.contains(" defined")
}

fn ends_midway(text: &str) -> bool {
    text.split_whitespace().next_back().is_some_and(|word| CONNECTIVES.contains(&word))
}

/// Whether the text is a description that lacks its ring or its formula.
pub(super) fn is_unfinished(text: &str) -> bool {
    is_description(text)
        && (ends_midway(text) || !text.contains("over") || !text.contains(['=', '(']))
}

/// If the text is a description, whether the next line goes on with it.
pub(super) fn is_continued(text: &str, next: &str) -> Option<bool> {
    let word = next.split_whitespace().next().unwrap_or_default();
    let goes_on = CONNECTIVES.contains(&word)
        || ["Defn:", "Field", "Ring", "+", "-", "="].contains(&word.trim_end_matches(','));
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
    names.filter(|name| ENVIRONMENTS.iter().any(|end| name.ends_with(end))).count() as isize
}
