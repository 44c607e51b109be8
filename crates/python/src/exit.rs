//! Work that was given up may still be inside a callback, and Python must not be torn down under it.

use std::{
    process,
    sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst},
    thread,
    time::{Duration, Instant},
};

use pyo3::prelude::*;

/// How long a callback that does not return may delay the exit.
const PATIENCE: Duration = Duration::from_secs(10);

static EXITING: AtomicBool = AtomicBool::new(false);
/// A process in the high half, and its callbacks under way in the low half. A forked child has none of its parent's.
static INSIDE: AtomicU64 = AtomicU64::new(0);

fn count_of(process: u32, inside: u64) -> Option<u32> {
    (inside >> 32 == u64::from(process)).then_some(inside as u32)
}

/// A guard for one call into Python from a thread of the library. The exit waits until it is dropped.
pub struct Inside {
    process: u32,
}

impl Inside {
    pub fn enter() -> Option<Self> {
        let process = process::id();
        let add = |inside| Some((u64::from(process) << 32) + u64::from(count_of(process, inside).unwrap_or(0)) + 1);
        let _ = INSIDE.fetch_update(SeqCst, SeqCst, add);
        Some(Self { process }).filter(|_| !EXITING.load(SeqCst))
    }
}

impl Drop for Inside {
    fn drop(&mut self) {
        let _ = INSIDE.fetch_update(SeqCst, SeqCst, |inside| count_of(self.process, inside).map(|_| inside - 1));
    }
}

/// Lets no more callbacks begin, and waits for those under way.
#[pyfunction]
pub fn close_callbacks(py: Python) {
    EXITING.store(true, SeqCst);
    let start = Instant::now();
    while count_of(process::id(), INSIDE.load(SeqCst)).unwrap_or(0) > 0 && start.elapsed() < PATIENCE {
        py.detach(|| thread::sleep(Duration::from_millis(2)));
    }
}
