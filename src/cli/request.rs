//! The one path from a command's arguments to its results, for the command line and for Python.

use std::path::Path;

use super::renamed::Renamed;
use crate::error::{Error, Result};
use crate::input::{self, Kind};
use crate::plot::Figure;
use crate::report::Report;
use crate::syntax::over::Over;
use crate::syntax::reader::{Item, Reader};

type Solver<'a> = Box<dyn Fn(&Question) -> Result<Answer> + Sync + 'a>;

/// A command whose options have been checked, and whose field, if it has one, is set up.
pub(super) struct Request<'a> {
    pub kind: Kind,
    /// The item among the arguments.
    pub item: Option<&'a str>,
    pub partners: Vec<Partner<'a>>,
    /// Whether a batch ends with a count of its verdicts.
    pub is_tallied: bool,
    /// Whether the answer to an item depends on those before it.
    pub is_in_order: bool,
    solve: Solver<'a>,
}

/// What goes with each item: a second one, a claim or a matrix. It is an argument, or a file that is
/// read in step with the items, or neither.
pub(super) struct Partner<'a> {
    pub kind: Kind,
    /// What a message calls it.
    pub name: &'static str,
    pub text: Option<&'a str>,
    pub file: Option<&'a Path>,
    /// The option that gives that file, and its column.
    pub option: &'static str,
    pub column: Option<&'a str>,
}

/// The texts of one item and of its partners.
pub(super) struct Question<'a> {
    pub item: &'a str,
    pub partners: &'a [Option<&'a str>],
    /// Where the item stands, if it is from a file.
    pub row: Option<&'a input::Item>,
    pub wants_figure: bool,
}

pub(super) struct Answer {
    pub report: Box<dyn Report>,
    pub figure: Option<Figure>,
    /// For a person who has given one item: something that they may not know.
    pub advice: Option<&'static str>,
    /// For anyone: something that this result has, and that they may not want.
    pub note: Option<&'static str>,
}

impl<'a> Request<'a> {
    pub fn new(
        kind: Kind,
        item: &'a Option<String>,
        solve: impl Fn(&Question) -> Result<Answer> + Sync + 'a,
    ) -> Result<Self> {
        Ok(Request {
            kind,
            item: item.as_deref(),
            partners: Vec::new(),
            is_tallied: false,
            is_in_order: false,
            solve: Box::new(solve),
        })
    }

    /// For a command that takes one form, curve or map.
    pub fn of_item(
        reader: Reader,
        item: &'a Option<String>,
        solve: impl Fn(&Question, Item) -> Result<Answer> + Sync + 'a,
    ) -> Result<Self> {
        Request::new(reader.kind, item, move |question| {
            let (item, renamed) = reader.one(question.item)?;
            let answer = solve(question, item)?;
            Ok(Answer { report: Renamed::wrap(answer.report, [renamed, Vec::new()]), ..answer })
        })
    }

    /// For one that compares the item with its first partner, which by default is the item again.
    pub fn of_pair(
        reader: Reader,
        item: &'a Option<String>,
        name: fn(Kind) -> &'static str,
        solve: impl Fn(&Question, &Over, [Item; 2]) -> Result<Answer> + Sync + 'a,
    ) -> Result<Self> {
        Request::new(reader.kind, item, move |question| {
            let texts = [question.item, question.partners[0].unwrap_or(question.item)];
            let (over, [(first, renamed), (second, other)]) = reader.pair(texts, name)?;
            let other = if texts[0] == texts[1] { Vec::new() } else { other };
            let answer = solve(question, &over, [first, second])?;
            Ok(Answer { report: Renamed::wrap(answer.report, [renamed, other]), ..answer })
        })
    }

    /// The same for a judge, whose items come with these partners.
    pub fn with_verdicts(self, partners: impl Into<Vec<Partner<'a>>>) -> Self {
        Request { partners: partners.into(), is_tallied: true, ..self }
    }

    /// The same for items that must be answered one after another.
    pub fn in_order(self) -> Self {
        Request { is_in_order: true, ..self }
    }

    pub fn answer(&self, question: &Question) -> Result<Answer> {
        (self.solve)(question)
    }
}

impl Question<'_> {
    /// The answer with a result that has a picture.
    pub fn drawn<R: Report + 'static>(
        &self,
        result: R,
        draw: impl FnOnce(&R) -> Result<Figure>,
    ) -> Result<Answer> {
        let figure = self.wants_figure.then(|| draw(&result)).transpose()?;
        Ok(Answer { report: Box::new(result), figure, advice: None, note: None })
    }

    pub fn undrawn(&self, result: impl Report + 'static) -> Result<Answer> {
        self.drawn(result, |_| Err(Error::input("this result has nothing to draw for --plot")))
    }
}
