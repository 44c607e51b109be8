//! The one value that goes down every long computation: randomness, threads, deadline, cancellation and observer.

use std::sync::{
    Arc, Mutex, OnceLock, PoisonError,
    atomic::{AtomicBool, AtomicU64, Ordering},
};

pub use polyfac_kernels::meter::Shortage;
use polyfac_kernels::{meter, system::memory};
use rand::{SeedableRng, rngs::SmallRng};
use rayon::{ThreadPool, ThreadPoolBuilder, prelude::*};

use crate::{
    Tuning,
    explain::{Narrator, Step, Topic},
    platform::{self, Instant},
};

/// The source of every random choice.
pub type Random = SmallRng;

/// Why a computation stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupted {
    /// The deadline passed.
    Timeout,
    /// The cancellation flag was set.
    Cancelled,
    /// The next step would pass [`Limits::memory`].
    TooLarge,
    /// The work would pass [`Limits::total_memory`], or what the process may have.
    OutOfMemory(Shortage),
}

/// The sizes beyond which work is refused. The engine reads only those on memory; the others are for its callers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The bytes of the text of one input.
    pub input: u64,
    /// Brackets inside brackets.
    pub nesting: u64,
    /// The degree of a polynomial that is stored with every coefficient.
    pub degree: u64,
    /// The bits of one integer.
    pub integer_bits: u64,
    /// The decimal digits of a real, complex or p-adic number.
    pub precision: u64,
    /// The bytes that one step may ask for.
    pub memory: u64,
    /// The bytes that the whole work may hold, if not all that the process may have.
    pub total_memory: Option<u64>,
}

impl Limits {
    /// Above what users bring, and within what a small machine has.
    pub const DEFAULT: Self = Self {
        input: 1 << 30,
        nesting: 10_000,
        degree: 10_000_000,
        integer_bits: 1 << 29,
        precision: 1_000_000,
        memory: 2 << 30,
        total_memory: None,
    };
}

/// Where a computation stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    /// What is being done, in words for a user.
    pub stage: &'static str,
    /// The steps of this stage that are finished.
    pub done: usize,
    /// An upper estimate of its steps, or zero if there is none.
    pub total: usize,
}

/// Watches a computation. It may be called from any thread, and often.
pub trait Observer: Sync {
    /// A stage began or advanced.
    fn progress(&self, progress: Progress);
}

/// A thread pool that starts at its first use, so that small inputs never pay for it.
#[derive(Debug)]
pub struct Workers {
    count: usize,
    /// With the number of stalls before it started.
    pool: OnceLock<(Option<ThreadPool>, usize)>,
    /// Takes over once the pool may have lost a thread.
    successor: OnceLock<Arc<Self>>,
}

/// The stack of a thread in the pool.
const STACK_BYTES: usize = 2 << 20;

impl Workers {
    /// Up to `count` threads.
    pub fn new(count: usize) -> Arc<Self> {
        Arc::new(Self { count: count.max(1), pool: OnceLock::new(), successor: OnceLock::new() })
    }

    /// The pool, unless one thread was asked for or the system refuses more.
    fn pool(&self) -> Option<&ThreadPool> {
        if self.count == 1 {
            return None;
        }
        let (pool, stalls) = self.pool.get_or_init(|| {
            let count = memory::most_blocks(STACK_BYTES).map_or(self.count, |most| most.min(self.count));
            (ThreadPoolBuilder::new().num_threads(count).build().ok(), meter::pool_stalls())
        });
        match *stalls == meter::pool_stalls() {
            true => pool.as_ref(),
            false => self.successor.get_or_init(|| Self::new(self.count)).pool(),
        }
    }
}

/// The settings and the shared state of one computation. Making one allocates nothing.
#[derive(Default)]
pub struct Context<'a> {
    stream: AtomicU64,
    tuning: Tuning,
    workers: Option<&'a Workers>,
    deadline: Option<Instant>,
    cancelled: Option<&'a AtomicBool>,
    observer: Option<&'a dyn Observer>,
    narrator: Option<&'a dyn Narrator>,
    limits: Option<&'a Limits>,
}

impl<'a> Context<'a> {
    /// One thread, no deadline.
    pub fn new(seed: u64) -> Self {
        Self { stream: AtomicU64::new(seed), ..Self::default() }
    }

    /// Computes with `tuning`.
    pub fn with_tuning(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }

    /// Spreads large steps over `workers`.
    pub fn with_workers(self, workers: Option<&'a Workers>) -> Self {
        Self { workers, ..self }
    }

    /// Stops at `deadline`.
    pub fn with_deadline(self, deadline: Option<Instant>) -> Self {
        Self { deadline, ..self }
    }

    /// Stops once `cancelled` is set.
    pub fn with_cancellation(self, cancelled: Option<&'a AtomicBool>) -> Self {
        Self { cancelled, ..self }
    }

    /// Reports progress to `observer`.
    pub fn with_observer(self, observer: Option<&'a dyn Observer>) -> Self {
        Self { observer, ..self }
    }

    /// Tells the steps to `narrator`, and stays on one thread so that they come in order.
    pub fn with_narrator(self, narrator: &'a dyn Narrator) -> Self {
        Self { narrator: Some(narrator), workers: None, ..self }
    }

    /// Refuses work beyond `limits`. If this thread has a meter, that takes the limit on the whole work.
    pub fn with_limits(self, limits: Option<&'a Limits>) -> Self {
        limits.and_then(|limits| limits.total_memory).into_iter().for_each(meter::limit);
        Self { limits, ..self }
    }

    /// The same context on one thread, for steps too small to hand off.
    pub fn serial(&self) -> Self {
        Self { stream: AtomicU64::new(self.next_seed().rotate_left(32)), workers: None, ..*self }
    }

    /// The same context without its observer and narrator, for inner work that is not a stage of its own.
    pub fn quiet(&self) -> Self {
        Self { workers: self.workers, observer: None, narrator: None, ..self.serial() }
    }

    /// The back end and the thresholds.
    pub fn tuning(&self) -> Tuning {
        self.tuning
    }

    /// The sizes beyond which work is refused.
    pub fn limits(&self) -> &'a Limits {
        self.limits.unwrap_or(&Limits::DEFAULT)
    }

    /// A fresh random stream.
    pub fn random(&self) -> Random {
        Random::seed_from_u64(self.next_seed())
    }

    fn next_seed(&self) -> u64 {
        self.stream.fetch_add(0x2545_f491_4f6c_dd1d, Ordering::Relaxed)
    }

    /// Fails once the deadline has passed, or the work is cancelled or holds too much memory. Every long loop calls it.
    #[inline(never)]
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Interrupted::Cancelled);
        }
        if platform::has_passed(self.deadline) {
            return Err(Interrupted::Timeout);
        }
        meter::check().map_err(Interrupted::OutOfMemory)
    }

    /// Fails if a step that needs about this many bytes may not be taken.
    #[inline(never)]
    pub fn afford(&self, bytes: f64) -> Result<(), Interrupted> {
        match bytes <= self.limits().memory as f64 {
            true => memory::could_hold(bytes as u64).map_err(Interrupted::OutOfMemory),
            false => Err(Interrupted::TooLarge),
        }
    }

    /// Ends work that is sure to take at least this many bytes more, if it may not. The limit on steps plays no part.
    pub fn reserve(&self, bytes: f64) -> Result<(), Interrupted> {
        match self.limits().total_memory {
            Some(total) if bytes > total as f64 => Err(Interrupted::TooLarge),
            _ => meter::reserve(bytes as u64).map_err(Interrupted::OutOfMemory),
        }
    }

    /// Tells the observer that `done` of about `total` steps of `stage` are finished.
    #[inline]
    pub fn report(&self, stage: &'static str, done: usize, total: usize) {
        if let Some(observer) = self.observer {
            observer.progress(Progress { stage, done, total });
        }
    }

    /// Tells a step to the narrator. It is made only if there is one, who follows `topic`.
    #[inline]
    pub fn explain(&self, topic: Topic, step: impl FnOnce() -> Step) {
        #[cold]
        #[inline(never)]
        fn tell(narrator: &dyn Narrator, topic: Topic, step: impl FnOnce() -> Step) {
            if narrator.follows(topic) {
                narrator.tell(step());
            }
        }

        if let Some(narrator) = self.narrator {
            tell(narrator, topic, step);
        }
    }

    /// How many threads [`join`](Self::join) and [`map`](Self::map) may use.
    pub fn threads(&self) -> usize {
        self.workers.map_or(1, |workers| workers.count)
    }

    /// Runs `body` inside the pool, where handing work to another thread is cheap.
    pub fn enter<T: Send>(&self, body: impl FnOnce() -> T + Send) -> T {
        self.join(body, || ()).0
    }

    /// Runs two jobs, at once if there are threads.
    pub fn join<A: Send, B: Send>(&self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        let (mut a, mut b, mut results) = (Some(a), Some(b), (None, None));
        run_both(self.workers, &mut || results.0 = a.take().map(|a| a()), &mut || results.1 = b.take().map(|b| b()));
        results.0.zip(results.1).expect("both jobs have run")
    }

    /// Runs a job for each item, at once if there are threads, and keeps their order.
    pub fn map<T: Send, U: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        job: impl Fn(T) -> Result<U, Interrupted> + Sync,
    ) -> Result<Vec<U>, Interrupted> {
        let mut slots = Vec::new();
        for item in items {
            slots.push(Mutex::new((Some(item), None)));
        }
        run_slots(self.workers, slots, &job)
    }
}

// Jobs reach the pool as trait objects, so that its machinery is compiled once.

fn run_both(workers: Option<&Workers>, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
    match workers.and_then(Workers::pool) {
        Some(pool) => meter::share(|meter| pool.join(|| meter.enter(a), || meter.enter(b))),
        None => (a(), b()),
    };
}

/// An item, and then its result.
type Slot<T, U> = Mutex<(Option<T>, Option<U>)>;

fn run_slots<T: Send, U: Send>(
    workers: Option<&Workers>,
    slots: Vec<Slot<T, U>>,
    job: &(dyn Fn(T) -> Result<U, Interrupted> + Sync),
) -> Result<Vec<U>, Interrupted> {
    run_each(workers, slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = Some(job(slot.0.take().expect("each index comes once"))?);
        Ok(())
    })?;
    let mut results = Vec::with_capacity(slots.len());
    for slot in slots {
        results.push(slot.into_inner().unwrap_or_else(PoisonError::into_inner).1.expect("every job has run"));
    }
    Ok(results)
}

fn run_each(
    workers: Option<&Workers>,
    count: usize,
    job: &(dyn Fn(usize) -> Result<(), Interrupted> + Sync),
) -> Result<(), Interrupted> {
    match workers.filter(|_| count > 1).and_then(Workers::pool) {
        Some(pool) => meter::share(|meter| {
            pool.install(|| (0..count).into_par_iter().with_max_len(1).try_for_each(|index| meter.enter(|| job(index))))
        }),
        None => (0..count).try_for_each(job),
    }
}
