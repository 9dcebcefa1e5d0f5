//! Looking for words and signs among tokens.

use std::ops::Range;

use super::lexer::Token;
use crate::input::vocabulary::is_one_of;

/// A token and its column.
pub(super) type Placed = (Token, usize);
pub(super) type Tokens = [Placed];

pub(super) fn is_sign(token: &Token, signs: &str) -> bool {
    matches!(token, Token::Sign(sign) if signs.contains(*sign))
}

/// The length of the phrase, if the tokens start with it.
pub(super) fn phrase(tokens: &Tokens, phrase: &str) -> Option<usize> {
    phrase.split(' ').try_fold(0, |length, expected| {
        let token = &tokens.get(length)?.0;
        (is_among(token, expected) || is_sign(token, expected)).then_some(length + 1)
    })
}

/// Where a phrase that starts with a word first stands.
pub(super) fn find(tokens: &Tokens, words: &str) -> Option<Range<usize>> {
    let first = words.split(' ').next()?;
    let mut starts = (0..tokens.len()).filter(|&k| is_among(&tokens[k].0, first));
    starts.find_map(|k| Some(k..k + phrase(&tokens[k..], words)?))
}

/// The length of the pair of brackets with which the tokens start: 0 if there is none, and all of
/// them if it is not closed.
pub(super) fn after_group(tokens: &Tokens) -> usize {
    let mut depth = 0;
    for (place, (token, _)) in tokens.iter().enumerate() {
        depth += isize::from(is_sign(token, "([{")) - isize::from(is_sign(token, ")]}"));
        if depth <= 0 {
            return if place == 0 { 0 } else { place + 1 };
        }
    }
    tokens.len()
}

/// The word, or the name of a declared symbol.
pub(super) fn name_of(token: &Token) -> Option<&str> {
    match token {
        Token::Word(name) | Token::Symbol(name, _) => Some(name),
        _ => None,
    }
}

/// Whether the token is one of the words, which have spaces between them.
pub(super) fn is_among(token: &Token, words: &str) -> bool {
    matches!(token, Token::Word(word) if is_one_of(word, words))
}

/// The parts between those of the signs that stand outside brackets.
pub(super) fn split<'a>(tokens: &'a Tokens, signs: &str) -> Vec<&'a Tokens> {
    let mut depth = 0;
    let is_between = |(token, _): &Placed| {
        depth += isize::from(is_sign(token, "([{")) - isize::from(is_sign(token, ")]}"));
        depth == 0 && is_sign(token, signs)
    };
    tokens.split(is_between).collect()
}

/// What a pair of brackets holds, if it is closed.
pub(super) fn inside(group: &Tokens) -> Option<&Tokens> {
    let [_, inside @ .., (last, _)] = group else { return None };
    is_sign(last, ")]}").then_some(inside)
}

/// The arguments in a pair of brackets.
pub(super) fn pieces(group: &Tokens) -> Vec<&Tokens> {
    let pieces = split(inside(group).unwrap_or_default(), ",|:;");
    pieces.into_iter().filter(|piece| !piece.is_empty()).collect()
}

/// The length of the prompts and the like with which the tokens start.
pub(super) fn prompts(tokens: &Tokens) -> usize {
    const PROMPTS: [&str; 8] = ["$", "?", ">", "'", ";", "sage :", "gp >", "julia >"];
    let mut start = 0;
    while let Some(length) = PROMPTS.iter().find_map(|x| phrase(&tokens[start..], x)) {
        start += length;
    }
    start
}
