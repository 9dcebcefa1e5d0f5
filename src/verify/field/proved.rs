//! The fields that have been proved, so that a file of certificates over one field proves it once.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::Field;
use crate::certificate::hilbert::{self as written, FieldEvidence};
use crate::limits::Limits;
use crate::verify::{Audit, Checked, budget};

/// All that the proof of a field depends on.
type Key = (written::Field, FieldEvidence, Limits);

/// A field, with the work that its proof took and the steps that explain it.
type Proof = (Field, u64, Vec<String>);

/// A thread that needs a proof waits here for the one that is making it.
type Slot = Arc<Mutex<Option<Proof>>>;

/// The slots of one process, the most recent last. A forked process inherits locks, but not the
/// threads that would release them, so it goes on to a list of its own.
#[derive(Default)]
struct Proved {
    process: u32,
    slots: Mutex<Vec<(Key, Slot)>>,
    forked: OnceLock<Box<Proved>>,
}

static PROVED: OnceLock<Box<Proved>> = OnceLock::new();

const MOST_FIELDS: usize = 16;

impl Field {
    /// As [`Field::check`], but a proof that has succeeded is not made again. Its work is still
    /// charged and its steps still told, so no outcome depends on the certificates before.
    pub fn proved(
        claim: &written::Field,
        evidence: &FieldEvidence,
        audit: &mut Audit,
    ) -> Checked<Field> {
        let slot = slot((claim.clone(), evidence.clone(), audit.limits.clone()));
        let mut slot = locked(&slot);
        let (field, _, steps) = match &*slot {
            Some(proof) => {
                budget::record(proof.1);
                proof
            }
            None => {
                let before = budget::left();
                let (field, steps) = audit.apart(|audit| Field::check(claim, evidence, audit));
                let field = field.and_then(|field| budget::check().map(|()| field));
                slot.insert((field?, before - budget::left(), steps))
            }
        };
        steps.iter().for_each(|step| audit.step(|| step.clone()));
        budget::check().map(|()| field.clone())
    }
}

#[expect(clippy::disallowed_methods, reason = "a proof is stored only when it is whole")]
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn slot(key: Key) -> Slot {
    let process = std::process::id();
    let new = || Box::new(Proved { process, ..Proved::default() });
    let mut proved = PROVED.get_or_init(new);
    while proved.process != process {
        proved = proved.forked.get_or_init(new);
    }
    let mut list = locked(&proved.slots);
    let known = list.iter().position(|entry| entry.0 == key);
    let slot = known.map_or_else(Slot::default, |place| list.remove(place).1);
    if list.len() == MOST_FIELDS {
        list.remove(0);
    }
    list.push((key, slot.clone()));
    slot
}
