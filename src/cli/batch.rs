//! Streams items through a job on many threads, and writes the results in input order.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::destination::Destination;
use super::output::{Output, Tally, complain};
use super::writer::{Files, Writer, lock};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::input::{Item, Items};

/// A thread takes about this much work at a time: enough to hide the locks, little enough to stream.
const TURN: Duration = Duration::from_millis(1);

/// Where the items come from.
pub(super) enum Source {
    /// The one item of the command line.
    #[cfg(feature = "engine")]
    Argument(Option<Item>),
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
            Source::Argument(item) => Some(Task { item: item.take()?, partners: Vec::new() }),
            Source::Files(first, others) => {
                let partners: Vec<_> = others.iter_mut().map(next_with_notes).collect();
                let item = next_with_notes(first).or_else(|| {
                    let error = Error::input(
                        "another file has an item on this line, but the input has ended",
                    );
                    Some(partners.iter().flatten().next()?.refused(error))
                })?;
                Some(Task { item, partners })
            }
        }
    }
}

/// The next item, once the user has been told of the lines that were passed over before it.
fn next_with_notes(items: &mut Items) -> Option<Item> {
    let item = items.next();
    items.notes().for_each(|note| complain(&format!("note: {note}\n")));
    item
}

pub(super) struct Batch {
    pub source: Source,
    pub format: Format,
    pub threads: usize,
    /// The files for [`Output::records`] and [`Output::picture`].
    pub files: [Option<Destination>; 2],
}

impl Batch {
    /// Runs the job on each item. It prints the result and records how the item ended, or fails.
    pub fn run(self, job: impl Fn(&Task, &str, &mut Output) -> Result<()> + Sync) -> Result<Tally> {
        let Batch { source, format, threads, files } = self;
        let numbered = source.file().is_some();
        let pending = Arc::new(Files::default());
        let writer = Writer::new(Arc::clone(&pending), source.file(), format);
        let shared = Arc::new((Mutex::new(writer), Condvar::new()));
        #[cfg(unix)]
        finish_on_signal(Arc::clone(&shared), pending);
        lock(&shared.0).open(files)?;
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
        let writer = drained.wait_while(writer, |writer| writer.is_backed_up());
        if writer.unwrap_or_else(PoisonError::into_inner).has_failed() {
            return;
        }
    }
}

/// On a fatal signal, keeps the records of all that has been printed.
#[cfg(unix)]
fn finish_on_signal(shared: Arc<Shared>, files: Arc<Files>) {
    super::signals::on_fatal_signal(move || {
        // The writer is held for as long as a write waits on a full pipe. The records do not wait.
        let mut writer = (0..100)
            .find_map(|_| shared.0.try_lock().inspect_err(|_| std::thread::sleep(10 * TURN)).ok());
        let mut files = lock(&files);
        let committed = super::writer::commit(&mut files);
        if let Some(writer) = &mut writer {
            writer.report_interruption(committed);
        }
        super::signals::die_if_signalled();
    });
}
