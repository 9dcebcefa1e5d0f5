//! What comes along when an item is copied from a terminal or a paper: prompts, `F :=`, `$…$`, `;`.

use super::lexer::Token;

type Tokens = [(Token, usize)];

/// How SageMath and Magma print a curve, and SageMath's prompt.
const OPENINGS: [&str; 3] = [
    "sage :",
    "Hyperelliptic Curve over Rational Field defined by",
    "Hyperelliptic Curve defined by",
];
const CLOSING: &str = "over Rational Field";

/// Leaves the item itself. Gives the variables that a heading such as `F(s, t) =` names.
pub(super) fn remove(tokens: &mut Vec<(Token, usize)>) -> Vec<Box<str>> {
    while tokens.pop_if(|(token, _)| is_sign(token, "$;,.'~")).is_some() {}
    remove_rings(tokens);
    let closing = tokens.len().saturating_sub(CLOSING.split(' ').count());
    if phrase(&tokens[closing..], CLOSING).is_some() {
        tokens.truncate(closing);
    }
    let (mut start, mut parameters) = (0, Vec::new());
    let mut headings = 0..3;
    loop {
        let rest = &tokens[start..];
        if rest.first().is_some_and(|(token, _)| is_sign(token, "$?>'")) {
            start += 1;
        } else if let Some(length) = OPENINGS.iter().find_map(|opening| phrase(rest, opening)) {
            start += length;
        } else if let Some((length, names)) = headings.next().and_then(|_| heading(rest)) {
            start += length;
            parameters = names;
        } else {
            tokens.drain(..start);
            return parameters;
        }
    }
}

/// Drops a statement that declares a polynomial ring, and the ring in `matrix(ZZ, …)`.
fn remove_rings(tokens: &mut Vec<(Token, usize)>) {
    let declaration =
        (0..tokens.len()).find(|&k| phrase(&tokens[k..], "PolynomialRing (").is_some());
    if let Some(end) =
        declaration.and_then(|start| (start..tokens.len()).find(|&k| is_sign(&tokens[k].0, ";")))
    {
        tokens.drain(..=end);
    }
    let rings = ["ZZ ,", "Integers ( ) ,", "IntegerRing ( ) ,"];
    let after_opening = (2..tokens.len()).find(|&k| {
        ["matrix (", "Matrix ("].iter().any(|call| phrase(&tokens[k - 2..], call).is_some())
    });
    if let Some(start) = after_opening
        && let Some(length) = rings.iter().find_map(|ring| phrase(&tokens[start..], ring))
    {
        tokens.drain(start..start + length);
    }
}

fn is_sign(token: &Token, signs: &str) -> bool {
    matches!(token, Token::Sign(sign) if signs.contains(*sign))
}

/// The length of the phrase, if the tokens start with it.
fn phrase(tokens: &Tokens, phrase: &str) -> Option<usize> {
    phrase.split(' ').try_fold(0, |length, expected| match &tokens.get(length)?.0 {
        Token::Word(word) => (**word == *expected).then_some(length + 1),
        other => is_sign(other, expected).then_some(length + 1),
    })
}

/// The length and the variables of `F :=`, `%1 =`, `F(x, y) =`, `C :` or `z ↦`.
fn heading(tokens: &Tokens) -> Option<(usize, Vec<Box<str>>)> {
    let mut rest = tokens.iter().map(|(token, _)| token);
    let Token::Word(name) = rest.next()? else { return None };
    let (mut next, mut parameters) = (rest.next()?, Vec::new());
    if is_sign(next, "(") {
        while !is_sign(next, ")") {
            let Token::Word(parameter) = rest.next()? else { return None };
            parameters.push(parameter.clone());
            next = rest.next().filter(|token| is_sign(token, ",)"))?;
        }
        next = rest.next()?;
    }
    let length = tokens.len() - rest.len();
    // `y = x^3 + 1` and `t = t^2` are equations, and `y(y) = …` is no function.
    let is_variable = ["x", "y", "X", "Y"].contains(&&**name)
        || rest.any(|token| matches!(token, Token::Word(word) if word == name));
    (is_sign(next, "≔↦") || is_sign(next, "=:") && !is_variable).then_some((length, parameters))
}
