//! The memory that one piece of work holds, on all its threads, and how the work ends when that is too much.
//!
//! [`Counting`](crate::heap::Counting) feeds the meter; under any other allocator it stays at zero. Work ends in the
//! first of three ways that it meets:
//!
//! 1. [`check`] or [`reserve`] returns an error, which the algorithms pass up.
//! 2. A kernel, which cannot return one, unwinds to [`Meter::run`] instead of taking a new buffer.
//! 3. An allocation would exhaust the process, or go far past the limit. An allocator may not unwind, and to fail is to
//!    abort the process, so the thread *stalls* for ever and keeps its memory. Whoever waits for the work must poll
//!    [`Meter::stalled`].

use std::{
    cell::Cell,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    ptr,
    sync::{
        OnceLock,
        atomic::{AtomicBool, AtomicI64, AtomicUsize, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

pub use crate::system::memory::Shortage;
use crate::{pool, system::memory};

/// A thread tells its meter when its count has moved by this much.
const BATCH: i64 = 64 << 10;
/// The memory of the process is checked whenever the work has grown by this much.
const STRIDE: i64 = 4 << 20;
/// It is also checked before each block of this size.
const LARGE: i64 = 16 << 20;
/// Limits are raised to this, which the tables and buffers of any work need.
const LEAST_LIMIT: i64 = 1 << 20;
/// More than any machine holds, and safe from overflow.
const UNLIMITED: i64 = 1 << 60;

/// Counts the bytes that one piece of work has allocated and not freed.
#[derive(Debug)]
pub struct Meter {
    used: AtomicI64,
    limit: AtomicI64,
    /// Up to this count there is nothing to check.
    cleared: AtomicI64,
    /// Up to this count the allocator need not look at the process.
    safe: AtomicI64,
    /// The limit that was met. It is never cleared, so that all threads of the work stop.
    shortage: OnceLock<Shortage>,
    has_stalled: AtomicBool,
    /// One more than [`pool_stalls`] when the work first used a pool of threads, or zero.
    pooled_since: AtomicUsize,
}

thread_local! {
    /// Null, or a meter that an [`Entered`] on this thread's stack borrows.
    static CURRENT: Cell<*const Meter> = const { Cell::new(ptr::null()) };
    /// The bytes that the meter has not yet been told of.
    static PENDING: Cell<i64> = const { Cell::new(0) };
}

static POOL_STALLS: AtomicUsize = AtomicUsize::new(0);

impl Default for Meter {
    fn default() -> Self {
        Self {
            used: 0.into(),
            limit: UNLIMITED.into(),
            cleared: STRIDE.into(),
            safe: STRIDE.into(),
            shortage: OnceLock::new(),
            has_stalled: false.into(),
            pooled_since: 0.into(),
        }
    }
}

impl Meter {
    /// Runs `work` under this meter.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Shortage> {
        let done = catch_unwind(AssertUnwindSafe(|| Shared(Some(self)).enter(work)));
        done.map_err(|payload| *payload.downcast().unwrap_or_else(|other| resume_unwind(other)))
    }

    /// The limit that stopped the work, if one did.
    pub fn shortage(&self) -> Option<Shortage> {
        self.shortage.get().copied()
    }

    /// Why the work may never return: one of its threads has stalled, or one of a pool that it relies on.
    pub fn stalled(&self) -> Option<Shortage> {
        let lost_pool = (1..=pool_stalls()).contains(&self.pooled_since.load(Relaxed));
        (lost_pool || self.has_stalled.load(Relaxed)).then(|| self.stop(memory::cause_of_refusal()))
    }

    #[inline]
    fn admit(&self, bytes: i64) -> Result<(), Shortage> {
        let is_cleared = bytes < LARGE && self.used.load(Relaxed) + bytes <= self.cleared.load(Relaxed);
        if is_cleared { Ok(()) } else { self.look(bytes) }
    }

    #[cold]
    fn look(&self, bytes: i64) -> Result<(), Shortage> {
        let (limit, wanted) = (self.limit.load(Relaxed), || self.used.load(Relaxed) + bytes);
        let fits = || if wanted() > limit { Err(Shortage::Limit) } else { memory::has_room(bytes as u64) };
        self.shortage().map_or(Ok(()), Err)?;
        fits()
            .or_else(|_| {
                pool::release();
                fits()
            })
            .map_err(|shortage| self.stop(shortage))?;
        self.cleared.store((wanted() + STRIDE).min(limit), Relaxed);
        Ok(())
    }

    fn stop(&self, shortage: Shortage) -> Shortage {
        let first = *self.shortage.get_or_init(|| shortage);
        self.cleared.store(i64::MIN, Relaxed);
        first
    }

    fn stall(&self, shortage: Shortage) -> ! {
        self.stop(shortage);
        POOL_STALLS.fetch_add(usize::from(self.pooled_since.load(Relaxed) > 0), Relaxed);
        self.has_stalled.store(true, Relaxed);
        loop {
            thread::sleep(Duration::from_secs(3600));
        }
    }
}

#[inline]
fn with_current<T>(body: impl FnOnce(Option<&Meter>) -> T) -> T {
    // SAFETY: see `CURRENT`. That `Entered` is further down the stack, so it outlives `body`.
    body(unsafe { CURRENT.get().as_ref() })
}

/// The meter of a thread, if it has one, for the other threads of its work.
#[derive(Clone, Copy, Debug)]
pub struct Shared<'a>(Option<&'a Meter>);

/// Restores the meter that a thread had.
struct Entered(*const Meter);

impl Shared<'_> {
    /// Runs a part of the work.
    pub fn enter<T>(self, part: impl FnOnce() -> T) -> T {
        let _entered = Entered(switch(self.0.map_or(ptr::null(), ptr::from_ref)));
        part()
    }
}

impl Drop for Entered {
    fn drop(&mut self) {
        switch(self.0);
    }
}

fn switch(meter: *const Meter) -> *const Meter {
    if meter != CURRENT.get() {
        let pending = PENDING.take();
        with_current(|old| old.map(|old| old.used.fetch_add(pending, Relaxed)));
    }
    CURRENT.replace(meter)
}

/// Lends this thread's meter to `body`, which hands work to a pool of threads.
pub fn share<T>(body: impl FnOnce(Shared) -> T) -> T {
    with_current(|meter| {
        if let Some(meter) = meter.filter(|meter| meter.pooled_since.load(Relaxed) == 0) {
            meter.pooled_since.store(pool_stalls() + 1, Relaxed);
        }
        body(Shared(meter))
    })
}

/// How often work that used a pool of threads has stalled. No pool from before may be trusted to finish a job.
pub fn pool_stalls() -> usize {
    POOL_STALLS.load(Relaxed)
}

/// Lowers the limit of this thread's meter.
pub fn limit(bytes: u64) {
    let bytes = signed(bytes).max(LEAST_LIMIT);
    with_current(|meter| meter.map(|meter| [&meter.limit, &meter.cleared].map(|own| own.fetch_min(bytes, Relaxed))));
}

/// Fails if this thread's work holds too much.
#[inline]
pub fn check() -> Result<(), Shortage> {
    with_current(|meter| meter.map_or(Ok(()), |meter| meter.admit(0)))
}

/// Fails if this thread's work may not take `bytes` more. Without a meter, only the process is looked at.
pub fn reserve(bytes: u64) -> Result<(), Shortage> {
    with_current(|meter| match meter {
        Some(meter) => meter.admit(signed(bytes)),
        None if signed(bytes) >= LARGE => memory::has_room(bytes),
        None => Ok(()),
    })
}

/// As [`reserve`], for a caller that cannot return an error. Without a meter there is nothing to unwind to.
pub(crate) fn reserve_or_unwind(bytes: usize) {
    if let Some(Err(shortage)) = with_current(|meter| meter.map(|meter| meter.admit(signed(bytes as u64))))
        && cfg!(panic = "unwind")
        && !thread::panicking()
    {
        resume_unwind(Box::new(shortage));
    }
}

/// Counts bytes that are about to be allocated, or if negative, freed.
#[inline]
pub(crate) fn count(bytes: i64) {
    #[cold]
    fn tell(meter: &Meter, pending: i64, bytes: i64) {
        let (used, limit) = (meter.used.fetch_add(pending, Relaxed) + pending, meter.limit.load(Relaxed));
        // A stalled thread never frees its memory, so work may pass its limit by half to reach its next check.
        if bytes >= BATCH && used > limit + limit / 2 + LARGE {
            meter.stall(Shortage::Limit);
        } else if bytes >= LARGE || (bytes > 0 && used > meter.safe.load(Relaxed)) {
            memory::has_last_room(bytes as u64).unwrap_or_else(|shortage| meter.stall(shortage));
            meter.safe.fetch_max(used + STRIDE / 2, Relaxed);
        }
    }

    let pending = PENDING.get() + bytes;
    if pending.abs() < BATCH {
        return PENDING.set(pending);
    }
    PENDING.set(0);
    with_current(|meter| meter.map(|meter| tell(meter, pending, bytes)));
}

/// The system refused an allocation. Returns only if this thread has no meter.
#[cold]
pub(crate) fn refused() {
    with_current(|meter| meter.map(|meter| meter.stall(memory::cause_of_refusal())));
}

#[inline]
pub(crate) fn signed(bytes: u64) -> i64 {
    bytes.min(UNLIMITED as u64) as i64
}
