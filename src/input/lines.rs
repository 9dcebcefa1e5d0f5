//! Bytes as numbered lines of bounded length, whatever their encoding and their line ends.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::comments::is_comment;
use crate::error::Error;

pub(super) type Source = Box<dyn Read + Send>;

const BUFFER: usize = 1 << 16;
/// The search for the end of a line that is too long stops after this many bytes.
const LONGEST_SKIP: usize = 1 << 28;

/// How files that are not text begin, and what to do about them.
const SIGNATURES: [(&[u8], &str); 8] = [
    (b"\x1f\x8b", "compressed with gzip: pipe it through zcat"),
    (b"\xfd7zXZ", "compressed with xz: pipe it through xzcat"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd: pipe it through zstdcat"),
    (b"PK\x03\x04", "a spreadsheet or a zip archive: save it as CSV, or unpack it"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet: save it as CSV"),
    (b"%PDF", "a PDF document"),
    (b"\xff\xfe\0\0", "in UTF-32: save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32: save it as UTF-8"),
];

/// A line without its end, or several that were joined.
#[derive(Clone)]
pub(super) struct Line {
    pub number: usize,
    /// Bytes that are not UTF-8 have become U+FFFD.
    pub text: String,
    /// Why the text is not all there.
    pub fault: Option<Error>,
}

impl Line {
    pub fn faulty(number: usize, fault: Error) -> Line {
        Line { number, text: String::new(), fault: Some(fault) }
    }
}

/// Refuses text that had bytes of some other encoding, since there is no telling which.
pub(super) fn require_utf8(text: &str) -> Result<(), Error> {
    if text.contains('\u{FFFD}') || text.contains('\0') {
        return Err(Error::input("this line has bytes that are not UTF-8 text: save it as UTF-8"));
    }
    Ok(())
}

pub(super) struct Lines {
    reader: BufReader<Source>,
    /// Lines that were read ahead.
    returned: VecDeque<Line>,
    count: usize,
    follows_carriage_return: bool,
    has_ended: bool,
    /// Whether reading may have to wait for another program or a person.
    may_wait: bool,
    /// The bytes of the source for each that is decoded, roughly.
    width: u64,
    decoded: u64,
    pub longest: usize,
}

impl Lines {
    pub fn new(mut source: Source, may_wait: bool, longest: usize) -> io::Result<Lines> {
        let mut start = vec![0; BUFFER];
        let mut length = 0;
        while length < 2 {
            match source.read(&mut start[length..]) {
                Ok(0) => break,
                Ok(count) => length += count,
                Err(why) if why.kind() == io::ErrorKind::Interrupted => {}
                Err(why) => return Err(why),
            }
        }
        start.truncate(length);
        if let Some((_, what)) = SIGNATURES.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(io::Error::other(format!("it is {what}")));
        }
        let encoding = match start[..] {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let mut source: Source = Box::new(Cursor::new(start).chain(source));
        if encoding.is_some() {
            source = Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(source));
        }
        Ok(Lines {
            reader: BufReader::with_capacity(BUFFER, source),
            returned: VecDeque::new(),
            count: 0,
            follows_carriage_return: false,
            has_ended: false,
            may_wait,
            width: if encoding.is_some() { 2 } else { 1 },
            decoded: 0,
            longest,
        })
    }

    pub fn position(&self) -> u64 {
        self.decoded * self.width
    }

    /// Whether `test` holds of the next line that is not blank or a comment, or reading never waits.
    /// It is false if that line has not all arrived.
    pub fn is_ready(&self, test: impl FnOnce(&str) -> bool) -> bool {
        if !self.may_wait {
            return true;
        }
        let buffered = self.reader.buffer().split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
        let whole =
            buffered.map_while(|line| std::str::from_utf8(line).ok()?.strip_suffix(['\n', '\r']));
        let mut lines = self.returned.iter().map(|line| &*line.text).chain(whole).map(str::trim);
        let next = lines.find(|line| !line.is_empty() && !is_comment(line));
        next.is_some_and(|line| !line.starts_with("/*") && test(line))
    }

    /// Makes this the next line.
    pub fn put_back(&mut self, line: Line) {
        self.returned.push_front(line);
    }

    pub fn put_all_back(&mut self, lines: Vec<Line>) {
        lines.into_iter().rev().for_each(|line| self.put_back(line));
    }

    /// The next line, which is left to be read.
    pub fn peek(&mut self) -> Option<&Line> {
        let line = self.next()?;
        self.put_back(line);
        self.returned.front()
    }

    pub fn too_long(&self) -> Error {
        let most = self.longest;
        Error::limit(format!(
            "this is longer than {most} bytes; --max-line-length raises the limit"
        ))
    }

    /// Reads up to the next LF, CRLF or CR. Gives the length of the line, of which `bytes` gets no
    /// more than the limit, or `None` at the end.
    fn read(&mut self, bytes: &mut Vec<u8>) -> io::Result<Option<usize>> {
        let mut length = 0usize;
        while length <= self.longest.saturating_add(LONGEST_SKIP) {
            let buffer = match self.reader.fill_buf() {
                Err(why) if why.kind() == io::ErrorKind::Interrupted => continue,
                other => other?,
            };
            if buffer.is_empty() {
                self.has_ended = true;
                return Ok((length > 0).then_some(length));
            }
            let start = usize::from(self.follows_carriage_return && buffer[0] == b'\n');
            let end = line_end(&buffer[start..]).map(|offset| start + offset);
            let piece = &buffer[start..end.unwrap_or(buffer.len())];
            length += piece.len();
            if length <= self.longest {
                bytes.extend_from_slice(piece);
            }
            self.follows_carriage_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.reader.consume(used);
            self.decoded += used as u64;
            if end.is_some() {
                return Ok(Some(length));
            }
        }
        self.has_ended = true;
        Ok(Some(length))
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    // A test of a whole block, with no early exit, compiles to vector instructions.
    let is_clear = |block: &&[u8; 16]| !block.iter().fold(false, |found, x| found | is_end(x));
    let clear = 16 * bytes.as_chunks().0.iter().take_while(is_clear).count();
    bytes[clear..].iter().position(is_end).map(|offset| clear + offset)
}

impl Iterator for Lines {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        if self.has_ended || !self.returned.is_empty() {
            return self.returned.pop_front();
        }
        self.count += 1;
        let mut bytes = Vec::new();
        let fault = match self.read(&mut bytes).transpose()? {
            Ok(length) if length <= self.longest => {
                let lossy = |why: std::string::FromUtf8Error| {
                    String::from_utf8_lossy(why.as_bytes()).into_owned()
                };
                let mut text = String::from_utf8(bytes).unwrap_or_else(lossy);
                // Files that were concatenated have byte-order marks and DOS end marks within.
                text.truncate(
                    text.trim_end_matches(|c: char| c.is_whitespace() || c == '\x1a').len(),
                );
                if text.starts_with('\u{FEFF}') {
                    text.remove(0);
                }
                return Some(Line { number: self.count, text, fault: None });
            }
            Ok(_) if self.has_ended => {
                Error::limit(format!("{}; nothing after it was read", self.too_long()))
            }
            Ok(_) => self.too_long(),
            Err(why) => {
                self.has_ended = true;
                Error::input(format!("cannot read on from here: {why}"))
            }
        };
        Some(Line::faulty(self.count, fault))
    }
}
