//! The lines that were passed over, though they could have been rows.

/// Only so many comments are named, so that a table that is mostly commented out stays quiet.
const MOST_COMMENTS: usize = 20;

#[derive(Default)]
pub(super) struct Notes {
    /// Each line, and the rest of a sentence about it.
    waiting: Vec<(usize, &'static str)>,
    comments: usize,
}

impl Notes {
    pub fn title(&mut self, line: usize) {
        self.waiting.push((line, "is taken for a title"));
    }

    pub fn doubtful_comment(&mut self, line: usize) {
        self.comments += 1;
        let note = match self.comments {
            ..MOST_COMMENTS => {
                "is taken for a comment: if it is a row, put quotes around its label"
            }
            MOST_COMMENTS => "is taken for a comment, as are any later lines like it",
            _ => return,
        };
        self.waiting.push((line, note));
    }

    pub fn take(&mut self) -> Vec<(usize, &'static str)> {
        std::mem::take(&mut self.waiting)
    }
}
