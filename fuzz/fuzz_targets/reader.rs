//! No file makes the reader panic or go on for ever, and a plain item at its end is not lost.

#![no_main]
#![allow(dead_code, reason = "the reader is private to sl2red, so its source is compiled here")]

#[path = "../../src/error.rs"]
mod error;
#[path = "../../src/input/mod.rs"]
mod input;
mod limits {
    pub use sl2red::Limits;
}

use error::{Error, Result};
use input::{Items, Kind, Layout, Wanted};
use sl2red::Limits;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    limits.line_length = 500;
    let read = |bytes: &[u8], layout| {
        let source = Box::new(std::io::Cursor::new(bytes.to_vec()));
        let items = Items::read(source, Some(0), layout, &limits).into_iter().flatten();
        let items: Vec<_> = items.take(bytes.len() + 2).collect();
        assert!(items.len() < bytes.len() + 2);
        items
    };
    read(bytes, Layout::Certificates);
    let wanted = |kind, column: Option<&str>| {
        Layout::Items(Wanted { column: column.map(str::to_owned), ..Wanted::of(kind) })
    };
    read(bytes, wanted(Kind::Curve, Some("2")));
    read(bytes, wanted(Kind::Map, Some("eqn")));
    read(bytes, wanted(Kind::Form, None));

    let file = [b"[1]\n", bytes, b"\n\nlast: [7,7,7,7]\n"].concat();
    let items = read(&file, wanted(Kind::Other, None));
    let is_kept =
        |item: &input::Item| item.text.as_ref().is_ok_and(|text| text.contains("[7,7,7,7]"));
    assert!(items.iter().any(is_kept) || items.last().is_some_and(|item| item.text.is_err()));
});
