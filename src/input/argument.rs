//! An item on the command line is read as a file that holds one.

use std::io::Cursor;

use super::scan::is_balanced;
use super::statements::is_complete;
use super::words::count_numbers;
use super::{Item, Items, Kind, Layout, Wanted};
use crate::error::Error;
use crate::limits::Limits;

/// The item, and notes on what was passed over. Text in which the reader of files finds no item is
/// handed on whole, since `syntax` can say best what is wrong with it.
pub(crate) fn argument(text: &str, kind: Kind, limits: &Limits) -> (Item, Vec<String>) {
    let whole = || (Item::new(1, 0, Ok(text.to_owned())), Vec::new());
    let (source, layout) =
        (Box::new(Cursor::new(text.to_owned())), Layout::Items(Wanted::of(kind)));
    let Ok(mut reader) = Items::read(source, Some(0), layout, limits) else { return whole() };
    reader.name = "the argument".to_owned();
    let mut items: Vec<Item> = reader.by_ref().collect();
    let Some(last) = items.pop() else { return whole() };
    // Here a definition that the last statement uses is no item.
    items.retain(|item| !last.includes(item));
    let is_apart = |item: &Item| {
        item.text.as_ref().is_ok_and(|text| {
            is_complete(text)
                && is_balanced(text)
                && !text.starts_with(['+', '-', '−', '*', '/', '='])
        })
    };
    // The numbers of one matrix or one list may be laid out in lines.
    let is_short =
        |item: &Item| kind == Kind::Other || item.text.as_ref().is_ok_and(|x| !x.starts_with('['));
    match &items[..] {
        [first, ..] if count_numbers(text).is_some() && is_short(first) => whole(),
        [] if last.text.is_ok() => (last, reader.notes().collect()),
        [] if reader.is_script() => (last, Vec::new()),
        [_, ..] if reader.is_script() || items.iter().chain([&last]).all(is_apart) => {
            let message = format!(
                "this holds {} items: give one item at a time, or put them in a file for --input",
                items.len() + 1
            );
            (Item::new(1, 0, Err(Error::input(message))), Vec::new())
        }
        _ => whole(),
    }
}
