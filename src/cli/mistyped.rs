//! An item may start with a minus sign, so clap takes an unknown option for one. This tells them apart,
//! and an item from the name of a file.

use std::ffi::OsString;

use clap::{Arg, Command};

const DASHES: [char; 4] = ['-', '−', '–', '—'];

/// Clap's refusal of the first argument that has the shape of an option and is none.
pub(super) fn refusal(program: &Command, arguments: &[OsString]) -> Option<clap::Error> {
    let [_, name, rest @ ..] = arguments else { return None };
    let command = program.find_subcommand(name)?;
    let mut rest = rest.iter().map(|word| word.to_str().unwrap_or_default());
    let mistyped = loop {
        let word = rest.next().filter(|&word| word != "--")?;
        let option = word.split('=').next().unwrap_or(word);
        match option.strip_prefix("--").and_then(|long| find(command, long)) {
            Some(known) if known.get_action().takes_values() && option == word => _ = rest.next(),
            None if option != "--help" && looks_like_option(command, option) => break option,
            _ => {}
        }
    };
    let long = format!("--{}", mistyped.trim_start_matches(DASHES));
    let mut strict = (command.clone().bin_name(format!("sl2red {}", command.get_name())))
        .mut_args(|argument| argument.allow_hyphen_values(false));
    if long == "--help" || find(command, &long[2..]).is_some() {
        let message = format!("unexpected argument '{mistyped}' found: write '{long}'");
        return Some(strict.error(clap::error::ErrorKind::UnknownArgument, message));
    }
    strict.try_get_matches_from(["sl2red", &long]).err()
}

fn find<'a>(command: &'a Command, long: &str) -> Option<&'a Arg> {
    command.get_arguments().find(|argument| {
        argument.get_long() == Some(long)
            || argument.get_all_aliases().is_some_and(|aliases| aliases.contains(&long))
    })
}

/// `-xy`, `--x-y` and `-theta` are expressions, and `--jsno`, `-json` and `—by` are not.
fn looks_like_option(command: &Command, word: &str) -> bool {
    let name = word.trim_start_matches(DASHES);
    let letters = name.bytes().take_while(u8::is_ascii_alphabetic).count();
    let is_name = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    let is_long = word.starts_with("--") || word.starts_with('—');
    let is_known = name == "help" || find(command, name).is_some();
    name != word && is_name && letters > 1 && (is_long || is_known)
}

/// The refusal of an argument, or advice instead if the argument is the name of a file.
#[cfg(feature = "engine")]
pub(super) fn with_advice_on_files(
    error: crate::error::Error,
    argument: Option<&str>,
    option: &str,
) -> crate::error::Error {
    let is_input = error.kind() == crate::error::ErrorKind::Input;
    let Some(name) = argument.filter(|_| is_input) else { return error };
    let path = std::path::Path::new(name);
    let is_ending = |end: &str| end.starts_with(char::is_alphabetic) && end.len() < 6;
    let looks_like_file = path.extension().and_then(|end| end.to_str()).is_some_and(is_ending)
        && name.chars().all(|c| c.is_alphanumeric() || "._-/~".contains(c));
    match name == "-" || looks_like_file || path.exists() && !path.is_dir() {
        true => crate::error::Error::input(format!(
            "this is no item, but seems to name a file: write {option} {name:.200}"
        )),
        false => error,
    }
}
