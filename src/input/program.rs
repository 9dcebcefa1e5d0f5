//! Scripts. Their items are the curves, maps or forms that they construct. Nothing is run: a loop
//! over a list that is written out is unrolled, and any other that constructs an item is refused.

use std::collections::{HashSet, VecDeque};

use super::code::{Code, Lexer, Target, after_group, assignment};
use super::constructors::{is_change, is_extension, is_of_gp};
use super::control::{changed, comprehension, is_generic};
use super::item::Item;
use super::lines::{Line, Lines, require_utf8};
use super::notes::Notes;
use super::scan::{holds_item, pieces};
use super::scope::{Scope, is_declaration};
use super::script;
use super::wanted::Kind;
use super::words::{is_among, words};
use crate::error::{Error, Result};

const ARITHMETIC: [char; 5] = ['+', '-', '*', '/', '^'];
/// The words that begin a statement that is no item.
const KEYWORDS: &str = "print printf assert import from using load attach include read return quit \
    exit end until else elif elseif except clear delete time freeze forward local global pass";
/// The functions with which an item that is no statement may begin.
const SPELLINGS: &str = "Pol Polrev Polynomial Mod sqrt vector matrix Mat";
/// Loops are unrolled to no more statements than this.
const MOST_UNROLLED: usize = 1 << 18;

pub(super) struct Program {
    kind: Kind,
    pub scope: Scope,
    /// Items that are yet to be given out.
    pub items: VecDeque<Item>,
    lexer: Lexer,
    /// Statements that have been read, and are yet to be followed.
    waiting: VecDeque<Code>,
    /// Whether the file has been seen to call a constructor, and whether outside all loops and functions.
    constructs: Option<bool>,
    looked_until: usize,
    /// The names of the lists that are read as tables, and of the items.
    tables: HashSet<String>,
    made: HashSet<String>,
    /// The last curve that a function of GP was given.
    last_argument: Option<String>,
    unrolled: usize,
}

impl Program {
    pub fn new(kind: Kind) -> Program {
        let (scope, items, lexer, waiting, tables, made) = Default::default();
        let (constructs, looked_until, last_argument, unrolled) = Default::default();
        Program {
            kind,
            scope,
            items,
            lexer,
            waiting,
            constructs,
            looked_until,
            tables,
            made,
            last_argument,
            unrolled,
        }
    }

    pub fn is_script(&self) -> bool {
        self.constructs.is_some()
    }

    /// Follows the next line if it is code, in a file that constructs items. Gives whether it was.
    pub fn follow(&mut self, lines: &mut Lines, notes: &mut Notes) -> bool {
        let Some(line) = lines.next() else { return false };
        if !self.is_script()
            && (line.number <= self.looked_until || !line.text.contains(['=', '(', ' ', '{', '"']))
        {
            lines.put_back(line);
            return false;
        }
        let code = self.lexer.clone().line(&line);
        let code = code.part(0..code.text.len());
        let is_code = line.fault.is_none() && self.is_code(&code, &line.text);
        if !is_code
            || !self.constructs(&line, &code, lines)
            || self.opens_table(&line, &code, lines)
        {
            lines.put_back(line);
            return false;
        }
        let (base, count) = (self.scope.base, self.items.len());
        self.waiting = self.lexer.whole(&line, lines).statements().into();
        let is_compound = self.waiting.len() > 1;
        while let Some(code) = self.waiting.pop_front() {
            match code.opens_block() {
                true => self.block(code, lines, notes),
                false => self.statement(&code, notes),
            }
        }
        // What a line declares for its own item is no heading of later rows.
        if is_compound && self.items.len() > count {
            self.scope.base = base;
        }
        true
    }

    /// Whether a line, of which `code` is what the comments leave, starts a statement and no row.
    fn is_code(&self, code: &Code, line: &str) -> bool {
        let (keyword, text) = (code.keyword(), &code.bare);
        let rest = &text[keyword.len()..];
        let has = |separator| pieces(text, 0..text.len(), separator).nth(1).is_some();
        if let Some(assignment) = assignment(text) {
            // A label may be like `N=11`.
            let is_tight = !text[..assignment.value].contains([' ', ':', '<']);
            return !(is_tight && (has(b':') || has(b'\t') || has(b',')));
        }
        if code.opens_block() {
            let has_word = |list| words(rest).any(|(_, word)| is_among(word, list));
            return match keyword {
                "for" => {
                    words(rest).nth(1).is_some_and(|x| x.1 == "in")
                        || rest.contains('=')
                        || has_word("in") && !rest.starts_with(" the")
                }
                "def" | "function" | "procedure" | "intrinsic" => rest.contains('('),
                "" => false,
                _ => {
                    self.is_script()
                        && (rest.is_empty()
                            || rest.starts_with([' ', '('])
                            || is_among(keyword, "else try except"))
                }
            };
        }
        let is_call = keyword.len() > 2 && rest.starts_with('(') && !is_among(keyword, SPELLINGS)
            || rest
                .strip_prefix('.')
                .and_then(|x| words(x).next())
                .is_some_and(|(k, x)| k == 0 && rest[1 + x.len()..].starts_with('('));
        let is_keyword = KEYWORDS.split(' ').any(|x| x == keyword)
            && (rest.is_empty() || rest.starts_with([' ', ';', '(']));
        if !self.is_script() {
            // A constructor that stands alone is a row like any other.
            let is_alone = || {
                self.kind.is_made_by(keyword) && !is_of_gp(keyword) && code.split(b';').len() == 1
            };
            let is_statement = || text.ends_with(';') || !self.kind.calls(code).is_empty();
            return is_keyword && !rest.is_empty()
                || text == "{"
                || line.starts_with("\"\"\"")
                || is_call
                    && !is_alone()
                    && is_statement()
                    && !has(b':')
                    && !has(b',')
                    && !has(b'\t');
        }
        let is_remark = text.is_empty()
            && ["\"\"\"", "'''", "#="].iter().any(|x| line.trim_start().starts_with(x));
        is_keyword
            || is_remark
            || is_call && !has(b':') && !has(b',') && !has(b'\t')
            || !keyword.is_empty() && rest.trim_start_matches([';', ' ']).is_empty()
            || text.starts_with('"')
                && text.ends_with(';')
                && self.kind.calls(code).is_empty()
                && !holds_item(text)
            || text == "{"
            || text.starts_with(['{', '['])
                && (is_generic(text) || text.starts_with('{') && text.contains('='))
    }

    /// Whether the file constructs items. To learn that, it reads on from this line and then goes back.
    fn constructs(&mut self, first: &Line, code: &Code, lines: &mut Lines) -> bool {
        let is_download = is_among(code.keyword(), "columns labels")
            || code.keyword() == "data" && !self.is_script();
        if self.is_script()
            || first.number <= self.looked_until
            || is_download
            || matches!(self.kind, Kind::Ring | Kind::Other)
        {
            return self.is_script();
        }
        let (mut lexer, mut seen, mut bytes) = (self.lexer.clone(), vec![first.clone()], 0);
        while let Some(line) = seen.last() {
            let code = lexer.line(line);
            if !self.kind.calls(&code).is_empty() {
                let is_direct = !line.text.starts_with([' ', '\t']) && !is_generic(&code.bare);
                self.constructs = Some(is_direct);
            }
            (self.looked_until, bytes) = (line.number, bytes + line.text.len() + 64);
            let is_enough = self.constructs == Some(true) || bytes > lines.longest.max(1 << 24);
            let Some(next) = (!is_enough).then(|| lines.next()).flatten() else { break };
            seen.push(next);
        }
        seen.drain(1..).rev().for_each(|line| lines.put_back(line));
        self.is_script()
    }

    /// Whether the line opens a list of rows, which is read as a table is.
    fn opens_table(&mut self, line: &Line, code: &Code, lines: &mut Lines) -> bool {
        let is_bare = script::is_bare_opening(&code.text);
        if !is_bare && script::opening(&code.text).is_none() {
            return false;
        }
        let mut entry =
            code.text.split_once('[').map_or("", |x| x.1).trim_matches(['*', '\\', ' ']).to_owned();
        if entry.is_empty()
            && let Some(next) = lines.next()
        {
            entry.clone_from(&next.text);
            lines.put_back(next);
        }
        let (name, is_direct) = (code.keyword(), self.constructs == Some(true));
        let has_call = !self.kind.calls(&Code::of(line.number, 0, &entry)).is_empty();
        let is_table = is_among(name, "columns labels")
            || name == "data" && !is_direct && (entry.contains('[') || !entry.contains('^'))
            || script::starts_row(&entry) && (name == "data" || has_call || !is_direct);
        if is_table {
            self.note_table(name);
        }
        is_table && !(has_call && is_generic(&entry))
    }

    /// Records that the rows of this list are items as they stand.
    pub fn note_table(&mut self, name: &str) {
        self.tables.insert(name.to_owned());
    }

    /// Follows a statement that opens no block.
    fn statement(&mut self, code: &Code, notes: &mut Notes) {
        let (calls, assigned) = (self.kind.calls(code), assignment(&code.bare));
        if is_among(code.keyword(), "load attach include read") && assigned.is_none() {
            notes.passed_over(code.line, "loads a file, which is not read".to_owned());
        }
        let is_function = assigned.as_ref().is_some_and(|x| x.target == Target::Function);
        if is_function || is_generic(&code.bare) {
            return match comprehension(code).filter(|_| !is_function && calls.len() == 1) {
                Some((variable, list))
                    if self.unroll(&variable, &list, &[code.part(calls[0].clone())]) =>
                {
                    self.scope.forget(&assigned.map_or(Vec::new(), |x| x.names), code);
                }
                _ => self.pass_over(std::slice::from_ref(code), is_function, notes),
            };
        }
        let value = assigned.as_ref().map_or(0, |x| x.value);
        let is_outside = |place: usize| {
            place >= value
                && calls
                    .get(calls.partition_point(|x| x.end <= place))
                    .is_none_or(|x| place < x.start)
        };
        let is_called = |place: usize, word: &str| code.bare[place + word.len()..].starts_with('(');
        let change =
            words(&code.bare).find(|&(k, x)| is_outside(k) && is_called(k, x) && is_change(x));
        let whole = code.part(value..code.text.len());
        if change.is_some_and(|(_, name)| self.is_extended(&whole, name)) {
            self.give(&whole, |_| false);
            return self.name_item(code);
        }
        for (range, call) in calls.iter().zip(code.parts(calls.iter().cloned())) {
            let (before, after) =
                (code.bare[..range.start].trim_end(), code.bare[range.end..].trim_start());
            let is_operand = before.ends_with(ARITHMETIC) && !before.ends_with("[*")
                || after.starts_with(ARITHMETIC) && !after.starts_with("*]")
                || after.starts_with("over");
            match change {
                Some((_, name)) => {
                    self.refuse(code, format!("`{name:.30}` is not carried out: write its result"))
                }
                None if is_operand => self.refuse(
                    code,
                    "what is done with this item is not carried out: write its result".to_owned(),
                ),
                None if words(&call.bare).any(|(_, word)| self.tables.contains(word)) => {
                    self.pass_over(&[call], true, notes)
                }
                None => self.construct(&call),
            }
        }
        if let Some((_, name)) = change.filter(|_| calls.is_empty()) {
            notes
                .passed_over(code.line, format!("is passed over: `{name:.30}` is not carried out"));
        }
        self.scope.forget(&changed(&code.bare, false), code);
        match assigned {
            Some(_)
                if calls.first() == Some(&(value..code.text.len())) && !is_of_gp(&whole.text) =>
            {
                self.name_item(code)
            }
            Some(assigned) if !calls.is_empty() => {
                self.scope.forget(&assigned.names, code);
                self.made.insert(assigned.names[0].to_owned());
            }
            Some(assigned) => {
                self.made.remove(assigned.names[0]);
                match self.scope.indexed(&code.bare[value..]) {
                    Some(_) => self.scope.forget(&assigned.names, code),
                    None => self.scope.define(code),
                }
            }
            None if !calls.is_empty() || !holds_item(&code.text) && !code.bare.contains('^') => {}
            None if !self.is_code(code, &code.text) => self.give(code, |_| true),
            None if code.bare.contains('^') && !is_among(code.keyword(), KEYWORDS) => {
                notes.passed_over(
                    code.line,
                    "is passed over, since it constructs no item".to_owned(),
                );
            }
            None => {}
        }
    }

    /// Whether the value is an item that this function takes to a field of characteristic 0.
    fn is_extended(&self, value: &Code, function: &str) -> bool {
        let mut names = words(&value.bare).map(|(_, word)| word);
        let item = names.by_ref().find(|&word| word != function).unwrap_or_default();
        is_extension(function)
            && (self.made.contains(item) || self.kind.is_made_by(item))
            && !names.any(|word| is_among(word, "GF FiniteField"))
    }

    /// Records the name, if any, that the statement gives to an item.
    fn name_item(&mut self, code: &Code) {
        if let Some(assigned) = assignment(&code.bare) {
            self.made.insert(assigned.names[0].to_owned());
            match assigned.target {
                Target::Name => self.scope.define_item(code),
                _ => self.scope.forget(&assigned.names, code),
            }
        }
    }

    fn give(&mut self, code: &Code, takes_base: impl Fn(&[&str]) -> bool) {
        let text = require_utf8(&code.text).map(|()| code.text.clone());
        let item = self.scope.complete(Item::new(code.line, code.indent, text), takes_base);
        self.items.push_back(item);
    }

    fn refuse(&mut self, code: &Code, message: String) {
        self.items.push_back(Item::new(code.line, code.indent, Err(Error::input(message))));
    }

    fn construct(&mut self, call: &Code) {
        if let Some(name) = self.scope.indexed(&call.bare) {
            return self.refuse(
                call,
                format!("the entries of `{name:.30}` are not worked out: write them"),
            );
        }
        if !is_of_gp(&call.text) {
            // Numbers alone are rational, whatever field has been declared.
            return self.give(call, |free| !free.is_empty());
        }
        let inside = call.bare.find('(').map_or(0, |k| k + 1)
            ..call.bare.strip_suffix(')').unwrap_or(&call.bare).len();
        let Some(curve) = call.part(inside).split(b',').into_iter().next() else { return };
        if let [inner] = &self.kind.calls(&curve)[..] {
            return self.construct(&curve.part(inner.clone()));
        }
        if self.is_repeated(&call.bare) {
            return;
        }
        self.give(&curve, |free| free.iter().any(|&name| name != "x"));
        // One curve is given to several functions in turn.
        let text = self.items.back().and_then(|item| item.text.clone().ok());
        if std::mem::replace(&mut self.last_argument, text.clone())
            .is_some_and(|last| Some(last) == text)
        {
            self.items.pop_back();
        }
    }

    /// Whether the call gives to a function of GP a curve that is an item already.
    fn is_repeated(&self, call: &str) -> bool {
        is_of_gp(call)
            && call.split(['(', ',', ')']).nth(1).is_some_and(|x| self.made.contains(x.trim()))
    }

    /// Passes over statements that are run under a condition, many times or later.
    fn pass_over(&mut self, block: &[Code], is_function: bool, notes: &mut Notes) {
        for code in block {
            match self.kind.calls(code).into_iter().all(|call| self.is_repeated(&code.bare[call])) {
                true => {}
                false if self.tables.is_empty() => self.refuse(
                    code,
                    "this is in a function, a branch or a loop, which is not run: \
                    construct the item outside it, or loop over a list that is written out"
                        .to_owned(),
                ),
                false => notes.passed_over(
                    code.line,
                    "is not run: the rows of the table are read as they stand".to_owned(),
                ),
            }
            let own = assignment(&code.bare).map_or(Vec::new(), |x| x.names);
            own.iter().for_each(|&name| _ = self.made.remove(name));
            match is_function {
                true if std::ptr::eq(code, &block[0]) => self.scope.forget(&own, code),
                true => {}
                false => self.scope.forget(&[own, changed(&code.bare, true)].concat(), code),
            }
        }
    }

    /// The next statement of a block.
    fn next_statement(&mut self, lines: &mut Lines) -> Option<Result<Code>> {
        while self.waiting.is_empty() {
            let line = lines.next()?;
            if let Some(fault) = line.fault {
                return Some(Err(fault));
            }
            self.waiting = self.lexer.whole(&line, lines).statements().into();
        }
        self.waiting.pop_front().map(Ok)
    }

    fn block(&mut self, heading: Code, lines: &mut Lines, notes: &mut Notes) {
        let (is_indented, mut depth, mut block) =
            (heading.bare.ends_with(':'), 1, vec![heading.clone()]);
        while depth > 0 {
            if is_indented
                && self.waiting.is_empty()
                && let Some(line) = lines.next()
            {
                let start = self.lexer.clone().line(&line).bare.find(|c: char| !c.is_whitespace());
                lines.put_back(line);
                match start {
                    Some(start) if start <= heading.indent => break,
                    Some(_) => {}
                    None => {
                        lines
                            .next()
                            .into_iter()
                            .for_each(|line| _ = self.lexer.whole(&line, lines));
                        continue;
                    }
                }
            }
            match self.next_statement(lines) {
                Some(Ok(code)) if is_indented && code.indent <= heading.indent => {
                    self.waiting.push_front(code);
                    break;
                }
                Some(Ok(code)) => {
                    if !is_indented {
                        depth += isize::from(code.opens_block())
                            - isize::from(is_among(code.keyword(), "end until"));
                    }
                    block.push(code);
                }
                Some(Err(fault)) => self.items.push_back(Item::new(heading.line, 0, Err(fault))),
                None if is_indented => break,
                None => {
                    return self
                        .refuse(&heading, "the block that begins here never ends".to_owned());
                }
            }
        }
        let body = &block[1..block.len() - usize::from(!is_indented)];
        let is_straight = !body
            .iter()
            .any(|x| words(&x.bare).any(|(_, word)| is_among(word, "break continue return")));
        let constructs = body.iter().any(|code| !self.kind.calls(code).is_empty());
        let range = comprehension(&heading)
            .filter(|_| heading.keyword() == "for" && is_straight && constructs);
        if !range.is_some_and(|(variable, list)| self.unroll(&variable, &list, body)) {
            let is_function = words(&heading.bare)
                .take(2)
                .any(|(_, word)| is_among(word, "def function procedure intrinsic class"));
            self.pass_over(&block, is_function, notes);
        }
    }

    /// Puts the body before the waiting statements, once for each entry of the list. Gives whether
    /// the list is written out.
    fn unroll(&mut self, variable: &str, list: &Code, body: &[Code]) -> bool {
        let list = self.scope.value(&list.bare).unwrap_or_else(|| list.clone());
        let is_changed = |name: &str| {
            name == variable || body.iter().any(|x| changed(&x.bare, true).contains(&name))
        };
        if !list.bare.starts_with('[')
            || after_group(&list.bare, 0) != list.bare.len()
            || !list.bare.ends_with(']')
            || list.bare.contains("..")
            || list.bare.contains('|')
            || is_generic(&list.bare)
            || words(&list.bare).any(|(_, name)| is_changed(name))
        {
            return false;
        }
        let entries = list.part(1..list.text.len() - 1).split(b',');
        self.unrolled = self.unrolled.saturating_add(entries.len().saturating_mul(body.len() + 1));
        if self.unrolled > MOST_UNROLLED {
            return false;
        }
        // The languages differ on what the variable is afterwards.
        self.waiting.push_front(Code::of(list.line, body[0].indent, &format!("{variable}[] := 0")));
        for entry in entries.iter().rev() {
            body.iter().rev().for_each(|code| self.waiting.push_front(code.clone()));
            let text = format!("{variable} := {}", entry.text);
            // Its indentation ends a block with which the body ends.
            self.waiting.push_front(Code::of(entry.line, body[0].indent, &text));
        }
        true
    }

    /// Takes the declarations and definitions of a line, in a file that constructs nothing. Gives
    /// whether it had any but for a lone definition, which is a row like any other.
    pub fn take_preamble(&mut self, line: &Line) -> bool {
        if self.kind == Kind::Ring || assignment(line.text.trim_start()).is_none() {
            return false;
        }
        let statements = Code::of(line.number, 0, &line.text).split(b';');
        let [first, rest @ ..] = &statements[..] else { return false };
        let Some(assigned) = assignment(&first.bare).filter(|x| x.target != Target::Function)
        else {
            return false;
        };
        let mentions = |code: &Code, name| words(&code.bare).any(|(_, word)| word == name);
        // `N=11;[1,0,0,2]` is a row of a table.
        let is_code = first.bare[..assigned.value].contains([' ', ':'])
            || rest.iter().any(|x| mentions(x, assigned.names[0]));
        if !is_declaration(&first.bare) && (rest.is_empty() || !is_code) {
            return false;
        }
        let (base, count) = (self.scope.base, self.items.len());
        for (place, code) in statements.iter().enumerate() {
            let name = assignment(&code.bare).map(|x| x.names[0]);
            let later = &statements[place + 1..statements.len().min(place + 100)];
            let is_helper = name.is_some_and(|name| later.iter().any(|x| mentions(x, name)));
            let is_item = !is_declaration(&code.bare)
                && !is_helper
                && (later.is_empty()
                    || holds_item(&code.text) && !later.iter().any(|x| is_declaration(&x.bare)));
            if is_item {
                self.give(code, |_| true);
            }
            match is_item && name.is_some() {
                true => self.scope.define_item(code),
                false => self.scope.define(code),
            }
        }
        if self.items.len() > count {
            self.scope.base = base;
        }
        true
    }
}
