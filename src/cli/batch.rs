//! Streams items through a job on many threads, and writes the results in input order.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::files::{self, PendingFile};
use super::output::{Output, Tally, complain};
use crate::format::Format;
use crate::input::{Item, Items};
use crate::{Error, Result};

/// A thread takes about this much work at a time: enough to hide the locks, little enough to stream.
const TURN: Duration = Duration::from_millis(1);
/// Threads wait while this many bytes are queued behind a slow item.
const BACKLOG: usize = 16 << 20;
/// The exit codes that a shell gives to a program ended by SIGINT and by SIGPIPE.
#[cfg(unix)]
const INTERRUPTED: i32 = 130;
const PIPE_CLOSED: i32 = 141;

/// Where the items come from.
pub(super) enum Source {
    /// The one item of the command line.
    #[cfg(feature = "engine")]
    Argument(Option<String>),
    /// A file, and any others that are read in step with it.
    Files(Box<Items>, Vec<Items>),
}

/// An item, and those in the same place of the other files. `None` is for a file that has ended.
pub(super) struct Task {
    pub item: Item,
    #[cfg_attr(not(feature = "engine"), expect(dead_code, reason = "`verify` reads one file"))]
    pub partners: Vec<Option<Item>>,
}

impl Source {
    fn file(&self) -> Option<&Items> {
        match self {
            #[cfg(feature = "engine")]
            Source::Argument(_) => None,
            Source::Files(items, _) => Some(items),
        }
    }

    fn next(&mut self) -> Option<Task> {
        match self {
            #[cfg(feature = "engine")]
            Source::Argument(text) => {
                let item = Item { line: 1, label: None, indent: 0, text: Ok(text.take()?) };
                Some(Task { item, partners: Vec::new() })
            }
            Source::Files(first, others) => {
                let partners: Vec<_> = others.iter_mut().map(Items::next).collect();
                let item = first.next().or_else(|| {
                    let error = Error::input(
                        "another file has an item on this line, but the input has ended",
                    );
                    Some(Item { text: Err(error), ..partners.iter().flatten().next()?.clone() })
                })?;
                Some(Task { item, partners })
            }
        }
    }
}

pub(super) struct Batch {
    pub source: Source,
    pub format: Format,
    pub threads: usize,
    /// The file for [`Output::records`].
    pub records: Option<PendingFile>,
}

impl Batch {
    /// Runs the job on each item. It prints the result and records how the item ended, or fails.
    pub fn run(self, job: impl Fn(&Task, &str, &mut Output) -> Result<()> + Sync) -> Result<Tally> {
        let Batch { source, format, threads, records } = self;
        let numbered = source.file().is_some();
        let shared = Arc::new((Mutex::new(Writer::new(records, source.file())), Condvar::new()));
        #[cfg(unix)]
        finish_on_interrupt(Arc::clone(&shared));
        let reader = Mutex::new((source, 0));
        let perform = |task: &Task, output: &mut Output| {
            let attempt = || job(task, task.item.text.as_ref().map_err(Clone::clone)?, output);
            let fault = |_| Err(Error::limit("internal error; please report this input"));
            if let Err(error) = catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(fault) {
                output.failed(&task.item, &error, format, numbered);
            }
        };
        let work = || take_turns(&reader, &shared, &perform);
        let threads = threads.min(threads_that_fit());
        let pool = (numbered && threads > 1)
            .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build());
        match pool {
            Some(Ok(pool)) => pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, _| work());
                work();
            }),
            _ => work(),
        }
        lock(&shared.0).finish()
    }
}

/// Under a cap on the address space, the number of threads that leaves each room to work. The
/// allocator reserves up to 128 MiB for every thread, and running out aborts the program.
fn threads_that_fit() -> usize {
    let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let cap = limits
        .lines()
        .find_map(|line| line.strip_prefix("Max address space")?.split_whitespace().next());
    cap.and_then(|bytes| bytes.parse::<usize>().ok())
        .map_or(usize::MAX, |bytes| (bytes / (400 << 20)).max(1))
}

type Shared = (Mutex<Writer>, Condvar);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One thread's loop: take the next few items, do them, and hand in their output.
fn take_turns(
    reader: &Mutex<(Source, u64)>,
    (writer, drained): &Shared,
    perform: &impl Fn(&Task, &mut Output),
) {
    let (mut appetite, mut tasks) = (1, Vec::new());
    loop {
        let (turn, position) = {
            let (source, turns) = &mut *lock(reader);
            let mut bytes = 0;
            while let Some(task) = source.next() {
                bytes += task.item.text.as_ref().map_or(0, String::len);
                tasks.push(task);
                if tasks.len() >= appetite
                    || bytes > 1 << 16
                    || !source.file().is_some_and(Items::is_ready)
                {
                    break;
                }
            }
            if tasks.is_empty() {
                return;
            }
            *turns += 1;
            (*turns - 1, source.file().map_or(0, Items::position))
        };
        let (started, mut output) = (Instant::now(), Output::default());
        tasks.drain(..).for_each(|task| perform(&task, &mut output));
        appetite =
            if started.elapsed() < TURN { (2 * appetite).min(256) } else { appetite.div_ceil(2) };

        let mut writer = lock(writer);
        writer.hand_in(turn, output, position);
        drained.notify_all();
        let writer = drained
            .wait_while(writer, |writer| writer.backlog > BACKLOG && writer.failure.is_none());
        if writer.unwrap_or_else(PoisonError::into_inner).failure.is_some() {
            return;
        }
    }
}

/// On Ctrl-C or a request to terminate, keeps the records of all that has been printed.
/// A hangup is left alone, so that `nohup` works.
#[cfg(unix)]
fn finish_on_interrupt(shared: Arc<Shared>) {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::{flag, iterator::Signals};

    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    // The lock is held while a write waits on a full pipe, so a second signal ends the program at once.
    let signalled = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register_conditional_shutdown(signal, INTERRUPTED, Arc::clone(&signalled));
        let _ = flag::register(signal, Arc::clone(&signalled));
    }
    std::thread::spawn(move || {
        signals.forever().next();
        let mut writer = lock(&shared.0);
        match writer.finish() {
            Ok(tally) => complain(&format!("interrupted after {} items\n", tally.total())),
            Err(error) => complain(&format!("error: {error}\n")),
        }
        std::process::exit(INTERRUPTED);
    });
}

/// Writes the turns' outputs in order.
struct Writer {
    waiting: BTreeMap<u64, (Output, u64)>,
    next_turn: u64,
    backlog: usize,
    records: Option<PendingFile>,
    progress: Option<ProgressBar>,
    tally: Tally,
    failure: Option<Error>,
    pipe_closed: bool,
}

impl Writer {
    fn new(records: Option<PendingFile>, file: Option<&Items>) -> Writer {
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
            records,
            progress,
            tally: Tally::default(),
            failure: None,
            pipe_closed: false,
        }
    }

    fn hand_in(&mut self, turn: u64, output: Output, position: u64) {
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
        if let Some(records) = &mut self.records {
            records.append(&output.records)?;
        }
        let mut print = || {
            files::print(&output.results).map_err(|why| {
                self.pipe_closed = why.kind() == io::ErrorKind::BrokenPipe;
                files::cannot_write("the output", &why)
            })?;
            complain(&output.messages);
            Ok(())
        };
        match &self.progress {
            Some(bar) if io::stdout().is_terminal() || !output.messages.is_empty() => {
                bar.suspend(print)?
            }
            _ => print()?,
        }
        self.tally.absorb(output.tally);
        Ok(())
    }

    fn finish(&mut self) -> Result<Tally> {
        if let Some(bar) = self.progress.take() {
            bar.finish_and_clear();
        }
        self.records.take().map_or(Ok(()), PendingFile::commit)?;
        if self.pipe_closed {
            // The reader has all that it wanted. End as quietly as SIGPIPE would have.
            std::process::exit(PIPE_CLOSED);
        }
        self.failure.clone().map_or(Ok(self.tally), Err)
    }
}
