//! The one path from a command's arguments to its results, for the command line and for Python.

use std::path::Path;

use super::renamed::Renamed;
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::plot::Figure;
use crate::report::Report;
use crate::syntax::renaming;

type Solver<'a> = Box<dyn Fn(&Question) -> Result<Answer> + Sync + 'a>;

/// A command whose options have been checked, and whose field, if it has one, is set up.
pub(super) struct Request<'a> {
    pub kind: Kind,
    /// The item among the arguments.
    pub item: Option<&'a str>,
    pub partners: Vec<Partner<'a>>,
    /// Whether a batch ends with a count of its verdicts.
    pub is_tallied: bool,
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
    pub wants_figure: bool,
}

pub(super) struct Answer {
    pub report: Box<dyn Report>,
    pub figure: Option<Figure>,
    /// For a person who has given one item: something that they may not know.
    pub advice: Option<&'static str>,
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
            solve: Box::new(solve),
        })
    }

    /// The same for a judge, whose items come with these partners.
    pub fn with_verdicts(self, partners: impl Into<Vec<Partner<'a>>>) -> Self {
        Request { partners: partners.into(), is_tallied: true, ..self }
    }

    pub fn answer(&self, question: &Question) -> Result<Answer> {
        let (answer, renamed) = renaming::watch(|| (self.solve)(question));
        let mut answer = answer?;
        if !renamed.is_empty() {
            answer.report = Box::new(Renamed::new(answer.report, question.item, renamed));
        }
        Ok(answer)
    }
}

impl Question<'_> {
    /// The item and its first partner, which by default is the item again.
    pub fn pair(&self) -> [&str; 2] {
        [self.item, self.partners[0].unwrap_or(self.item)]
    }

    /// The answer with a result that has a picture.
    pub fn drawn<R: Report + 'static>(
        &self,
        result: R,
        draw: impl FnOnce(&R) -> Result<Figure>,
    ) -> Result<Answer> {
        let figure = self.wants_figure.then(|| draw(&result)).transpose()?;
        Ok(Answer { report: Box::new(result), figure, advice: None })
    }

    pub fn undrawn(&self, result: impl Report + 'static) -> Result<Answer> {
        self.drawn(result, |_| Err(Error::input("this result has nothing to draw for --plot")))
    }
}
