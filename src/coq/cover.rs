//! A cover as the arguments of a checker.

use super::text;
use crate::certificate::minimum::{Cover, DROP, LIST, SPLIT};
use crate::verify::ring::Ring;
use crate::verify::{Checked, ensure, invalid};

/// The tree of a cover as a term of the type `cover`, on lines of its own.
pub(super) fn tree(ring: Ring, cover: &Cover) -> Checked<String> {
    let children = if ring.is_integers() { 2 } else { 4 };
    // The children that each open `Split` still waits for.
    let (mut term, mut open) = (String::new(), Vec::<u8>::new());
    for letter in cover.tree.bytes() {
        ensure!(term.is_empty() || !open.is_empty(), "the tree has letters left over");
        term += match letter {
            SPLIT => "Split [",
            DROP => "Drop",
            LIST => "Last",
            _ => return Err(invalid("the tree has an unknown letter")),
        };
        if letter == SPLIT {
            open.push(children);
            continue;
        }
        while open.pop_if(|waiting| *waiting == 1).is_some() {
            term.push(']');
        }
        if let Some(waiting) = open.last_mut() {
            *waiting -= 1;
            term += "; ";
        }
    }
    ensure!(!term.is_empty() && open.is_empty(), "the tree is incomplete");
    Ok(text::wrapped(&format!("({term})")))
}
