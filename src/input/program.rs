//! Scripts. Their items are the curves, maps or forms that they construct. Nothing is run: a loop
//! over a list that is written out is unrolled, and any other that constructs an item is refused.

use std::collections::{HashSet, VecDeque};

use super::code::{Code, Lexer, Target, assignment};
use super::constructors::{is_change, is_of_gp};
use super::control::{changed, comprehension, is_generic};
use super::item::Item;
use super::lines::{Line, Lines, require_utf8};
use super::notes::Notes;
use super::scan::{bracketed, holds_item, pieces};
use super::scope::{Scope, is_declaration};
use super::script;
use super::vocabulary::{COMMANDS, EXTENDING, FINITE, is_one_of};
use super::wanted::Kind;
use super::words::{is_among, words};
use crate::error::Error;

const ARITHMETIC: [char; 5] = ['+', '-', '*', '/', '^'];
/// The words besides [`COMMANDS`] that begin a statement that is no item.
const KEYWORDS: &str = "load attach include read return quit exit end until else elif elseif except \
    clear delete time freeze forward local global pass";
/// The functions with which an item that is no statement may begin.
const SPELLINGS: &str = "Pol Polrev Polynomial Mod sqrt vector matrix Mat";
/// Loops are unrolled to no more statements than this.
const MOST_UNROLLED: usize = 1 << 18;

#[derive(Default)]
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
        Program { kind, ..Program::default() }
    }

    pub fn is_script(&self) -> bool {
        self.constructs.is_some()
    }

    /// Follows the next line if it is code, in a file that constructs items. Gives whether it was.
    pub fn follow(&mut self, lines: &mut Lines, notes: &mut Notes) -> bool {
        let Some(line) = lines.next() else { return false };
        if !self.is_followed(&line, lines) {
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

    fn is_followed(&mut self, line: &Line, lines: &mut Lines) -> bool {
        let is_new =
            line.number > self.looked_until && line.text.contains(['=', '(', ' ', '{', '"']);
        if line.fault.is_some() || !self.is_script() && !is_new {
            return false;
        }
        let code = self.lexer.clone().line(line);
        let code = code.part(0..code.text.len());
        self.is_code(&code, &line.text)
            && self.constructs(line, &code, lines)
            && !self.opens_table(line, &code, lines)
    }

    /// Whether a line, of which `code` is what the comments leave, starts a statement and no row.
    fn is_code(&self, code: &Code, line: &str) -> bool {
        let (keyword, text) = (code.keyword(), &code.bare);
        let rest = &text[keyword.len()..];
        let is_row = || b":,\t".iter().any(|&x| pieces(text, 0..text.len(), x).nth(1).is_some());
        if let Some(assignment) = assignment(text) {
            // A label may be like `N=11`.
            return text[..assignment.value].contains([' ', ':', '<']) || !is_row();
        }
        if code.opens_block() {
            let place = words(rest).position(|(_, word)| word == "in");
            return match keyword {
                "for" => {
                    rest.contains('=') || place.is_some_and(|k| k == 1 || !rest.starts_with(" the"))
                }
                "def" | "function" | "procedure" | "intrinsic" => rest.contains('('),
                "else" | "try" | "except" => self.is_script(),
                "" => false,
                _ => self.is_script() && (rest.is_empty() || rest.starts_with([' ', '('])),
            };
        }
        let method = words(rest).next().filter(|x| x.0 == 1 && rest.starts_with('.'));
        let is_call = keyword.len() > 2 && rest.starts_with('(') && !is_among(keyword, SPELLINGS)
            || method.is_some_and(|(_, name)| rest[1 + name.len()..].starts_with('('));
        if text == "{" || is_keyword(keyword) && rest.starts_with([' ', ';', '(']) {
            return true;
        }
        if !self.is_script() {
            // A constructor that stands alone is a row like any other.
            let is_alone = || {
                self.kind.is_made_by(keyword) && !is_of_gp(keyword) && code.split(b';').len() == 1
            };
            let is_statement = || text.ends_with(';') || self.has_call(code);
            return line.starts_with("\"\"\"")
                || is_call && !is_alone() && is_statement() && !is_row();
        }
        let opens_remark = ["\"\"\"", "'''", "#="].iter().any(|x| line.trim_start().starts_with(x));
        let is_printed = text.starts_with('"') && text.ends_with(';');
        text.is_empty() && opens_remark
            || is_call && !is_row()
            || !keyword.is_empty() && rest.trim_start_matches([';', ' ']).is_empty()
            || is_printed && !self.has_call(code) && !holds_item(text)
            || text.starts_with(['{', '[']) && is_generic(text)
            || text.starts_with('{') && text.contains('=')
    }

    fn has_call(&self, code: &Code) -> bool {
        !self.kind.calls(code).is_empty()
    }

    /// Whether the file constructs items. To learn that, it reads on from this line and then goes back.
    fn constructs(&mut self, first: &Line, code: &Code, lines: &mut Lines) -> bool {
        let is_download = is_among(code.keyword(), "columns labels") || code.keyword() == "data";
        if self.is_script() || is_download || matches!(self.kind, Kind::Ring | Kind::Other) {
            return self.is_script();
        }
        let (mut lexer, mut seen, mut bytes) = (self.lexer.clone(), vec![first.clone()], 0);
        while let Some(line) = seen.last() {
            let code = lexer.line(line);
            if self.has_call(&code) {
                let is_direct = !line.text.starts_with([' ', '\t']) && !is_generic(&code.bare);
                self.constructs = Some(is_direct);
            }
            (self.looked_until, bytes) = (line.number, bytes + line.text.len() + 64);
            let is_enough = self.constructs == Some(true) || bytes > lines.longest.max(1 << 24);
            let Some(next) = (!is_enough).then(|| lines.next()).flatten() else { break };
            seen.push(next);
        }
        lines.put_all_back(seen.split_off(1));
        self.is_script()
    }

    /// Whether the line opens a list of rows, which is read as a table is.
    fn opens_table(&mut self, line: &Line, code: &Code, lines: &mut Lines) -> bool {
        let is_bare = script::is_bare_opening(&code.text);
        if !is_bare && script::opening(&code.text).is_none() {
            return false;
        }
        let entry =
            match code.text.split_once('[').map_or("", |x| x.1).trim_matches(['*', '\\', ' ']) {
                "" => lines.peek().map_or("", |next| &next.text),
                entry => entry,
            };
        let (name, is_direct) = (code.keyword(), self.constructs == Some(true));
        let has_call = self.has_call(&Code::of(line.number, 0, entry));
        let is_table = is_among(name, "columns labels")
            || name == "data" && !is_direct && (entry.contains('[') || !entry.contains('^'))
            || script::starts_row(entry) && (name == "data" || has_call || !is_direct);
        if is_table {
            self.note_table(name);
        }
        is_table && !(has_call && is_generic(entry))
    }

    /// Records that the rows of this list are items as they stand.
    pub fn note_table(&mut self, name: &str) {
        self.tables.insert(name.to_owned());
    }

    /// Follows a statement that opens no block.
    fn statement(&mut self, code: &Code, notes: &mut Notes) {
        let (calls, assigned) = (self.kind.calls(code), assignment(&code.bare));
        if is_among(code.keyword(), "load attach include read") && assigned.is_none() {
            notes.passed_over(code.line, "loads a file, which is not read");
        }
        let is_function = assigned.as_ref().is_some_and(|x| x.target == Target::Function);
        if is_function || is_generic(&code.bare) {
            let range = comprehension(code).filter(|_| !is_function && calls.len() == 1);
            return match range.is_some_and(|x| self.unroll(x, &[code.part(calls[0].clone())])) {
                true => self.scope.forget(&assigned.map_or(Vec::new(), |x| x.names), code),
                false => self.pass_over(std::slice::from_ref(code), is_function, notes),
            };
        }
        let value = assigned.as_ref().map_or(0, |x| x.value);
        let next_call = |place| calls.get(calls.partition_point(|x| x.end <= place));
        let is_outside = |place| place >= value && next_call(place).is_none_or(|x| place < x.start);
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
            if change.is_some() || is_operand {
                let what = change
                    .map_or("what is done with this item".into(), |x| format!("`{:.30}`", x.1));
                self.refuse(code, &format!("{what} is not carried out: write its result"));
            } else if words(&call.bare).any(|(_, word)| self.tables.contains(word)) {
                self.pass_over(&[call], true, notes);
            } else {
                self.construct(&call);
            }
        }
        if let Some((_, name)) = change.filter(|_| calls.is_empty()) {
            let note = format!("is passed over: `{name:.30}` is not carried out");
            notes.passed_over(code.line, &note);
        }
        self.scope.forget(&changed(&code.bare, false), code);
        let is_named = calls.first() == Some(&(value..code.text.len())) && !is_of_gp(&whole.text);
        match assigned {
            Some(_) if is_named => self.name_item(code),
            Some(assigned) if !calls.is_empty() => {
                self.scope.forget(&assigned.names, code);
                self.made.insert(assigned.names[0].to_owned());
            }
            Some(assigned) => {
                self.made.remove(assigned.names[0]);
                self.scope.define(code);
            }
            None if !calls.is_empty() || !holds_item(&code.text) && !code.bare.contains('^') => {}
            None if !self.is_code(code, &code.text) => self.give(code, |_| true),
            None if code.bare.contains('^') && !is_keyword(code.keyword()) => {
                notes.passed_over(code.line, "is passed over, since it constructs no item");
            }
            None => {}
        }
    }

    /// Whether the value is an item that this function takes to a field of characteristic 0.
    fn is_extended(&self, value: &Code, function: &str) -> bool {
        let mut names = words(&value.bare).map(|(_, word)| word);
        let item = names.by_ref().find(|&word| word != function).unwrap_or_default();
        is_one_of(function, EXTENDING)
            && (self.made.contains(item) || self.kind.is_made_by(item))
            && !names.any(|word| is_one_of(word, FINITE))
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

    fn refuse(&mut self, code: &Code, message: &str) {
        self.items.push_back(Item::new(code.line, code.indent, Err(Error::input(message))));
    }

    fn construct(&mut self, call: &Code) {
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
        if text.is_some() && text == self.last_argument {
            self.items.pop_back();
        }
        self.last_argument = text;
    }

    /// Whether the call gives to a function of GP a curve that is an item already.
    fn is_repeated(&self, call: &str) -> bool {
        is_of_gp(call)
            && call.split(['(', ',', ')']).nth(1).is_some_and(|x| self.made.contains(x.trim()))
    }

    /// Passes over statements that are run under a condition, many times or later.
    fn pass_over(&mut self, block: &[Code], is_function: bool, notes: &mut Notes) {
        const NOT_RUN: &str = "this is in a function, a branch or a loop, which is not run: \
            construct the item outside it, or loop over a list that is written out";
        const IS_TABLE: &str = "is not run: the rows of the table are read as they stand";
        for (place, code) in block.iter().enumerate() {
            match self.kind.calls(code).into_iter().all(|call| self.is_repeated(&code.bare[call])) {
                true => {}
                false if self.tables.is_empty() => self.refuse(code, NOT_RUN),
                false => notes.passed_over(code.line, IS_TABLE),
            }
            let own = assignment(&code.bare).map_or(Vec::new(), |x| x.names);
            own.iter().for_each(|&name| _ = self.made.remove(name));
            match is_function {
                true if place == 0 => self.scope.forget(&own, code),
                true => {}
                false => self.scope.forget(&[own, changed(&code.bare, true)].concat(), code),
            }
        }
    }

    /// The next statement of a block. If that is indented beyond a `margin`, no later line is read.
    fn next_statement(&mut self, margin: Option<usize>, lines: &mut Lines) -> Option<Code> {
        let is_within = |indent| margin.is_none_or(|margin| indent > margin);
        while self.waiting.is_empty() {
            let start =
                self.lexer.clone().line(lines.peek()?).bare.find(|c: char| !c.is_whitespace());
            let line = start.is_none_or(is_within).then(|| lines.next())??;
            match line.fault {
                Some(fault) => self.items.push_back(Item::new(line.number, 0, Err(fault))),
                None => self.waiting = self.lexer.whole(&line, lines).statements().into(),
            }
        }
        is_within(self.waiting.front()?.indent).then(|| self.waiting.pop_front())?
    }

    fn block(&mut self, heading: Code, lines: &mut Lines, notes: &mut Notes) {
        let margin = heading.bare.ends_with(':').then_some(heading.indent);
        let (mut depth, mut block) = (1, vec![heading.clone()]);
        while depth > 0
            && let Some(code) = self.next_statement(margin, lines)
        {
            if margin.is_none() {
                depth += isize::from(code.opens_block())
                    - isize::from(is_among(code.keyword(), "end until"));
            }
            block.push(code);
        }
        if margin.is_none() && depth > 0 {
            return self.refuse(&heading, "the block that begins here never ends");
        }
        let body = &block[1..block.len() - usize::from(margin.is_none())];
        let jumps = |x: &Code| words(&x.bare).any(|x| is_among(x.1, "break continue return"));
        let may_unroll = heading.keyword() == "for"
            && !body.iter().any(jumps)
            && body.iter().any(|code| self.has_call(code));
        if !comprehension(&heading).is_some_and(|range| may_unroll && self.unroll(range, body)) {
            let defines = |(_, word)| is_among(word, "def function procedure intrinsic class");
            self.pass_over(&block, words(&heading.bare).take(2).any(defines), notes);
        }
    }

    /// Puts the body before the waiting statements, once for each entry of the list. Gives whether
    /// the list is written out.
    fn unroll(&mut self, (variable, list): (String, Code), body: &[Code]) -> bool {
        let list = self.scope.value(&list.bare).unwrap_or(list);
        let is_changed = |name: &str| {
            name == variable || body.iter().any(|x| changed(&x.bare, true).contains(&name))
        };
        if !list.bare.starts_with('[')
            || bracketed(&list.bare).is_none()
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
            let text = format!("{variable} {} {}", self.lexer.sign(), entry.text);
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

fn is_keyword(word: &str) -> bool {
    is_one_of(word, COMMANDS) || is_one_of(word, KEYWORDS)
}
