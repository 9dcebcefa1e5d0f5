//! Loops, branches and changes in place, as far as one statement shows them.

use super::code::{Code, after_group};
use super::constructors::is_change;
use super::vocabulary::is_one_of;
use super::words::{is_among, words};

/// Whether the statement has a loop, a branch or a function within it.
pub(super) fn is_generic(bare: &str) -> bool {
    let is_control = |(place, word): (usize, &str)| {
        let is_of_gp = word.starts_with("for") && word != "format"
            || is_among(word, "while until apply sum prod")
            || word == "vector" && bare.matches(',').count() > 1 && !bare.contains('[');
        is_one_of(word, "for in if select where lambda func")
            || is_of_gp && bare[place + word.len()..].starts_with('(')
    };
    words(bare).any(is_control) || bare.contains("<-") && bare.contains('|') || bare.contains("->")
}

/// The variable and the list of `for f in L`, `[… for f in L]`, `[… : f in L]` or `[… | f <- L]`.
pub(super) fn comprehension(code: &Code) -> Option<(String, Code)> {
    let bare = &code.bare;
    let ins = words(bare).filter(|x| x.1 == "in");
    let mut signs = ins.chain(bare.match_indices("<-")).map(|x| x.0);
    let sign = signs.next().filter(|_| signs.next().is_none())?;
    let (start, variable) = words(&bare[..sign]).last()?;
    let before = bare[..start].trim_end();
    let rest = code.part(sign + 2..bare.len());
    let length =
        if rest.bare.starts_with('[') { after_group(&rest.bare, 0) } else { rest.keyword().len() };
    let is_whole = ["", ":", "do", "]"].contains(&rest.bare[length..].trim());
    let is_plain = !words(before).any(|(_, word)| is_among(word, "if select") || is_change(word));
    (is_whole && is_plain && (before.ends_with("for") || before.ends_with([':', '|'])))
        .then(|| (variable.to_owned(), rest.part(0..length)))
}

/// The names that a statement changes in place, and if `is_nested` also those that it assigns or loops over.
pub(super) fn changed(bare: &str, is_nested: bool) -> Vec<&str> {
    let is_changed = |&(place, name): &(usize, &str)| {
        let (before, after) = (bare[..place].trim_end(), bare[place + name.len()..].trim_start());
        let methods = ".append( .extend( .reverse( .insert( .pop( .sort( .remove( .scale_by(";
        let index = if is_nested && after.starts_with('[') { after_group(after, 0) } else { 0 };
        let sign = after[index..].trim_start().trim_start_matches(['+', '-', '*', '/', '^', ':']);
        before.ends_with('~')
            || before.ends_with("!(") && before.trim_end_matches("!(").ends_with("push")
            || before.ends_with("listput(")
            || methods.split(' ').any(|method| after.starts_with(method))
            || is_nested
                && (sign.starts_with('=') && !sign.starts_with("==")
                    || bare.starts_with("for ") && bare.find(" in ") > Some(place))
    };
    words(bare).filter(is_changed).map(|(_, name)| name).collect()
}
