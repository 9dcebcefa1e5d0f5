//! Lists of plain integers, read without a tree. Anything else is left to the expression parser,
//! which also words every refusal.

use rug::Integer;

use crate::limits::Limits;

/// The text as `[a, b, …]`.
pub(super) fn list<T: From<Integer>>(text: &str, limits: &Limits) -> Option<Vec<T>> {
    let mut scanner = Scanner { rest: text.as_bytes(), limits };
    scanner.list().filter(|_| scanner.rest.trim_ascii().is_empty())
}

/// The text as `[[a, b, …], [c, d, …]]`.
pub(super) fn two_lists(text: &str, limits: &Limits) -> Option<[Vec<Integer>; 2]> {
    let mut scanner = Scanner { rest: text.as_bytes(), limits };
    scanner.eat(b'[')?;
    let first = scanner.list()?;
    scanner.eat(b',')?;
    let second = scanner.list()?;
    scanner.eat(b']')?;
    scanner.rest.trim_ascii().is_empty().then_some([first, second])
}

struct Scanner<'a> {
    rest: &'a [u8],
    limits: &'a Limits,
}

impl Scanner<'_> {
    fn eat(&mut self, byte: u8) -> Option<()> {
        self.rest = self.rest.trim_ascii_start();
        self.rest = self.rest.strip_prefix(&[byte])?;
        Some(())
    }

    fn list<T: From<Integer>>(&mut self) -> Option<Vec<T>> {
        self.eat(b'[')?;
        let mut list = Vec::with_capacity(8);
        while self.eat(b']').is_none() {
            if !list.is_empty() {
                self.eat(b',').filter(|()| list.len() <= self.limits.degree)?;
            }
            list.push(self.integer()?.into());
        }
        Some(list)
    }

    fn integer(&mut self) -> Option<Integer> {
        let is_negative = self.eat(b'-').is_some();
        let length = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if length == 0 || length > self.limits.digits {
            return None;
        }
        let digits;
        (digits, self.rest) = self.rest.split_at(length);
        let magnitude = match length {
            ..=19 => match digits.iter().fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0')) {
                0 => Integer::new(),
                small => small.into(),
            },
            _ => Integer::parse(digits).ok()?.into(),
        };
        Some(if is_negative { -magnitude } else { magnitude })
    }
}
