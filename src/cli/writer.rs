//! The outputs of a batch, written in input order.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};

use super::destination::{Destination, Route};
use super::files::{self, PendingFile};
use super::output::{Output, Tally, complain};
use super::table::Table;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::input::Items;

/// Threads wait while this many bytes are queued behind a slow item.
const BACKLOG: usize = 16 << 20;
/// The exit code that a shell gives to a program ended by SIGPIPE.
const PIPE_CLOSED: i32 = 141;

/// The files for the records and for the picture. They have a lock of their own, so that a signal
/// finds them free while the writer waits on a pipe.
pub(super) type Files = Mutex<[Option<PendingFile>; 2]>;

/// Puts each file in place, even if the other fails.
pub(super) fn commit(files: &mut [Option<PendingFile>; 2]) -> Result<()> {
    let [first, second] = std::mem::take(files).map(|x| x.map_or(Ok(()), PendingFile::commit));
    first.and(second)
}

pub(super) struct Writer {
    waiting: BTreeMap<u64, (Output, u64)>,
    next_turn: u64,
    backlog: usize,
    files: Arc<Files>,
    /// Whether one of the files is standard output, which leaves standard error to the results.
    is_displaced: bool,
    /// In a format that is one, it takes the results.
    table: Option<Table>,
    progress: Option<ProgressBar>,
    tally: Tally,
    failure: Option<Error>,
    pipe_closed: bool,
}

impl Writer {
    pub fn new(files: Arc<Files>, file: Option<&Items>, format: Format) -> Writer {
        let progress = file.filter(|_| io::stderr().is_terminal()).map(|items| {
            let (bar, template) = match items.length() {
                Some(length) => {
                    (ProgressBar::new(length), "{wide_bar} {percent:>3}%  {msg}, {eta} left")
                }
                None => (ProgressBar::new_spinner(), "{spinner} {msg}"),
            };
            bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        });
        Writer {
            waiting: BTreeMap::new(),
            next_turn: 0,
            backlog: 0,
            files,
            is_displaced: false,
            table: format.separator().map(Table::new),
            progress,
            tally: Tally::default(),
            failure: None,
            pipe_closed: false,
        }
    }

    pub fn open(&mut self, destinations: [Option<Destination>; 2]) -> Result<()> {
        self.is_displaced =
            destinations.iter().flatten().any(|file| matches!(file.route, Route::StandardOutput));
        for (place, destination) in destinations.into_iter().enumerate() {
            let mut files = lock(&self.files);
            files[place] = (destination.map(PendingFile::create).transpose())
                .inspect_err(|_| *files = Default::default())?;
        }
        Ok(())
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn is_backed_up(&self) -> bool {
        self.backlog > BACKLOG && !self.has_failed()
    }

    pub fn hand_in(&mut self, turn: u64, output: Output, position: u64) {
        let weight =
            |output: &Output| output.results.len() + output.records.len() + output.messages.len();
        self.backlog += weight(&output);
        self.waiting.insert(turn, (output, position));
        while self.failure.is_none()
            && let Some((output, position)) = self.waiting.remove(&self.next_turn)
        {
            self.next_turn += 1;
            self.backlog -= weight(&output);
            self.failure = self.write(&output).err();
            if let Some(bar) = &self.progress {
                bar.set_position(position);
                bar.set_message(format!("{} items", self.tally.total()));
            }
        }
    }

    /// The records go first, so that whatever has been printed has its certificate.
    fn write(&mut self, output: &Output) -> Result<()> {
        for (file, text) in lock(&self.files).iter_mut().zip([&output.records, &output.picture]) {
            if let Some(file) = file
                && let Err(why) = file.append(text)
            {
                self.pipe_closed = self.is_displaced && why.kind() == io::ErrorKind::BrokenPipe;
                return Err(super::destination::cannot_write(file.name().display(), &why));
            }
        }
        let is_displaced = self.is_displaced;
        let mut print = || {
            if let Some(table) = &mut self.table {
                let kept = table.append(&output.results);
                kept.map_err(|why| {
                    super::destination::cannot_write("a temporary file for the table", &why)
                })?;
            } else if is_displaced {
                complain(&output.results);
            } else if let Err(why) = files::print(&output.results) {
                self.pipe_closed = why.kind() == io::ErrorKind::BrokenPipe;
                return Err(super::destination::cannot_write("the output", &why));
            }
            complain(&output.messages);
            Ok(())
        };
        match &self.progress {
            Some(bar)
                if is_displaced || io::stdout().is_terminal() || !output.messages.is_empty() =>
            {
                bar.suspend(print)?
            }
            _ => print()?,
        }
        self.tally.absorb(output.tally);
        Ok(())
    }

    fn print_table(&mut self) -> Result<()> {
        let Some(table) = self.table.take() else { return Ok(()) };
        let print = |text: &str| match self.is_displaced {
            true => io::stderr().write_all(text.as_bytes()),
            false => files::print(text),
        };
        table.print(print).map_err(|why| {
            self.pipe_closed = why.kind() == io::ErrorKind::BrokenPipe;
            super::destination::cannot_write("the output", &why)
        })
    }

    fn clear_progress(&mut self) {
        if let Some(bar) = self.progress.take() {
            bar.finish_and_clear();
        }
    }

    #[cfg(unix)]
    pub fn report_interruption(&mut self, committed: Result<()>) {
        self.clear_progress();
        match committed.and_then(|()| self.print_table()) {
            Ok(()) => complain(&format!("interrupted after {} items\n", self.tally.total())),
            Err(error) => complain(&format!("error: {error}\n")),
        }
    }

    pub fn finish(&mut self) -> Result<Tally> {
        self.clear_progress();
        let committed = commit(&mut lock(&self.files));
        let printed = if committed.is_ok() { self.print_table() } else { Ok(()) };
        self.failure = self.failure.take().or(printed.err());
        // The signal that ends this program may first have closed its input or its output.
        #[cfg(unix)]
        super::signals::die_if_signalled();
        committed?;
        if self.pipe_closed {
            // The reader has all that it wanted. End as quietly as SIGPIPE would have.
            std::process::exit(PIPE_CLOSED);
        }
        self.failure.clone().map_or(Ok(self.tally), Err)
    }
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
