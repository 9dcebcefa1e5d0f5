//! The signals that end a run: the program tidies up, and then dies of the signal, so that a shell
//! or a scheduler learns why it ended.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
use signal_hook::{flag, iterator::Signals, low_level};

/// Those of terminals, of `kill`, of the schedulers of clusters, and of `ulimit`.
const FATAL: [i32; 8] = [SIGINT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
/// The program ends after this long even if tidying up is stuck on a full pipe.
const GRACE: Duration = Duration::from_secs(5);

/// The signal that has arrived, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Has `tidy` run on the first fatal signal. It must end by calling [`die_if_signalled`].
pub(super) fn on_fatal_signal(tidy: impl FnOnce() + Send + 'static) {
    let ignored = ignored();
    let caught = FATAL.into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    for signal in caught.clone() {
        let _ = flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize);
    }
    let Ok(mut signals) = Signals::new(caught) else { return };
    std::thread::spawn(move || {
        if RECEIVED.load(Ordering::SeqCst) == 0 {
            signals.forever().next();
        }
        let _ = std::thread::Builder::new().spawn(|| {
            std::thread::sleep(GRACE);
            die_if_signalled();
        });
        tidy();
    });
}

pub(super) fn die_if_signalled() {
    let signal = RECEIVED.load(Ordering::SeqCst) as i32;
    if signal != 0 {
        let _ = low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal);
    }
}

/// The signals that the parent left ignored, as `nohup` and a shell's `&` do: bit k − 1 for signal k.
/// Where the system does not say, a hangup is taken to be, so that `nohup` works.
fn ignored() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok())
        .map_or(1 << (SIGHUP - 1), |mask| mask as u64)
}
