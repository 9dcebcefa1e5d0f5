//! Work is done on another thread, while the caller's waits without the GIL and watches for Ctrl-C.
//!
//! So an interrupt never waits for the work, which is told to stop and is left to do so.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;

use crate::limits::stop_when;

/// That of a main thread.
const STACK_BYTES: usize = 8 << 20;
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

struct Worker {
    tasks: Sender<Box<dyn FnOnce() + Send>>,
    stop: Arc<AtomicBool>,
    /// The thread does not survive a fork, which is how SageMath's `@parallel` works.
    process: u32,
}

thread_local! {
    /// Starting a thread costs more than most reductions.
    static IDLE: Cell<Option<Worker>> = const { Cell::new(None) };
}

/// Starts threads that block every signal but those of their own faults, as a thread inherits the
/// mask. The handlers of SageMath and PARI jump into the stack of the main thread, so they must run there.
#[cfg(unix)]
fn without_signals<T>(start: impl FnOnce() -> T) -> std::io::Result<T> {
    use nix::sys::signal::{SigSet, SigmaskHow, Signal};
    let mut blocked = SigSet::all();
    for fault in [Signal::SIGSEGV, Signal::SIGBUS, Signal::SIGFPE, Signal::SIGILL] {
        blocked.remove(fault);
    }
    let before = blocked.thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let started = start();
    before.thread_set_mask()?;
    Ok(started)
}

#[cfg(not(unix))]
fn without_signals<T>(start: impl FnOnce() -> T) -> std::io::Result<T> {
    Ok(start())
}

impl Worker {
    fn get() -> PyResult<Worker> {
        let process = std::process::id();
        match IDLE.take() {
            Some(worker) if worker.process == process => return Ok(worker),
            other => std::mem::forget(other),
        }
        let (tasks, queue) = channel::<Box<dyn FnOnce() + Send>>();
        let stop = Arc::<AtomicBool>::default();
        let flag = stop.clone();
        let serve = move || {
            stop_when(flag);
            queue.into_iter().for_each(|task| task());
        };
        without_signals(|| std::thread::Builder::new().stack_size(STACK_BYTES).spawn(serve))??;
        Ok(Worker { tasks, stop, process })
    }

    fn run<T: Send + 'static>(
        self,
        py: Python,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> PyResult<T> {
        let (sender, mut receiver) = channel();
        // If the thread has gone, the task is dropped with the sender, and the wait says so.
        let _ = self.tasks.send(Box::new(move || drop(sender.send(work()))));
        loop {
            let waiting = &mut receiver;
            match py.detach(move || waiting.recv_timeout(BETWEEN_LOOKS)) {
                Ok(result) => {
                    IDLE.set(Some(self));
                    return Ok(result);
                }
                Err(RecvTimeoutError::Timeout) => {
                    py.check_signals().inspect_err(|_| self.stop.store(true, Ordering::Relaxed))?;
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("a fault in sl2red: its thread has died"));
                }
            }
        }
    }
}

pub(super) fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    Worker::get()?.run(py, work)
}

/// As [`run`], with so many threads for rayon; 0 is one for each core.
pub(super) fn run_in_pool<T: Send + 'static>(
    py: Python,
    threads: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let worker = Worker::get()?;
    let stop = worker.stop.clone();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .start_handler(move |_| stop_when(stop.clone()));
    let pool = without_signals(|| pool.build())?
        .map_err(|why| PyOSError::new_err(format!("cannot start threads: {why}")))?;
    worker.run(py, move || pool.install(work))
}
