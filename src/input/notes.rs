//! The lines and columns that were passed over, though they could have mattered.

/// Only so many lines of a kind are named, so that a table that is mostly commented out stays quiet.
const MOST_ALIKE: usize = 20;

#[derive(Default)]
pub(super) struct Notes {
    /// Each line, and the rest of a sentence about it.
    waiting: Vec<(usize, String)>,
    comments: usize,
    statements: usize,
}

impl Notes {
    pub fn push(&mut self, line: usize, note: impl Into<String>) {
        self.waiting.push((line, note.into()));
    }

    pub fn doubtful_comment(&mut self, line: usize) {
        self.comments += 1;
        let note = match self.comments {
            ..MOST_ALIKE => "is taken for a comment: if it is a row, put quotes around its label",
            MOST_ALIKE => "is taken for a comment, as are any later lines like it",
            _ => return,
        };
        self.push(line, note);
    }

    /// A statement of a script.
    pub fn passed_over(&mut self, line: usize, note: &str) {
        self.statements += 1;
        match self.statements {
            ..MOST_ALIKE => self.push(line, note),
            MOST_ALIKE => self.push(line, format!("{note}; later lines like it get no note")),
            _ => {}
        }
    }

    pub fn take(&mut self) -> Vec<(usize, String)> {
        std::mem::take(&mut self.waiting)
    }
}
