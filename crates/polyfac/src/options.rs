//! How to compute: threads, seed, limits on time and size, cancellation and progress.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use polyfac_algebra::{
    Backend, Context, Limits, Tuning,
    context::{self, Observer, Workers},
};
use polyfac_kernels::cache::Once;

use crate::{Error, Limit, Method, Result, Step, guard, limits};

/// The pool of every call that names no number of threads. Its threads start when a call first needs them.
static ALL_CORES: Once<Arc<Workers>> = Once::new();

const MOST_THREADS: usize = 1024;

/// Inputs of fewer words are done before a thread would start.
const WORDS_WORTH_THREADS: usize = 32;

/// Settings for a computation. They change the time it takes, or stop it, but never change its answer.
///
/// Reuse one value, or its clones, for many calls: they share its threads.
///
/// ```
/// use std::time::Duration;
/// use polyfac::{Options, Polynomial};
///
/// let options = Options::new().threads(2).seed(7).timeout(Duration::from_secs(60));
/// let f: Polynomial = "x^2 - 1".parse()?;
/// assert_eq!(f.factor_with(&options)?.factors().len(), 2);
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    workers: Option<Arc<Workers>>,
    seed: u64,
    pub(crate) method: Method,
    timeout: Option<Duration>,
    limits: Option<Limits>,
    cancellation: Option<Cancellation>,
    watcher: Option<Callback<dyn Fn(Progress) + Send + Sync>>,
    listener: Option<Callback<Listener>>,
}

impl Options {
    /// All cores, seed 0 and no time limit. See [`Options`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses at most `count` threads; zero means one for each core. See [`Options`] for an example.
    pub fn threads(self, count: usize) -> Self {
        Self { workers: (count > 0).then(|| Workers::new(count.min(MOST_THREADS))), ..self }
    }

    /// Seeds the random choices. Only [`Search::Random`](crate::Search::Random) shows them in its answer. See
    /// [`Options`] for an example.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Factors, finds roots and tests irreducibility by `method`. See [`Method`] for an example.
    ///
    /// Those calls end with [`ErrorKind::Invalid`](crate::ErrorKind::Invalid) if it does not fit the domain, and with
    /// [`ErrorKind::Limit`](crate::ErrorKind::Limit) if the input is too large for it. Other calls do not use it.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Ends each call that runs longer than `limit` with [`ErrorKind::Timeout`](crate::ErrorKind::Timeout).
    ///
    /// The clock is read between steps, and one operation on integers of millions of digits is one step. See
    /// [`Options`] for an example.
    pub fn timeout(self, limit: Duration) -> Self {
        Self { timeout: Some(limit), ..self }
    }

    /// Raises or lowers a limit on size, to at most 2^46. See [`Limit`] for an example.
    pub fn limit(mut self, limit: Limit, value: u64) -> Self {
        let own = self.limits.get_or_insert(Limits::DEFAULT);
        *limit.slot(own) = value.min(limits::HIGHEST);
        if limit == Limit::Memory {
            own.total_memory = Some(own.memory);
        }
        self
    }

    /// The value of a limit on size. See [`Limit`] for an example.
    pub fn limit_of(&self, limit: Limit) -> u64 {
        *limit.slot(&mut self.limits.unwrap_or(Limits::DEFAULT))
    }

    /// Ends calls with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled) once `cancellation` is triggered. See
    /// [`Cancellation`] for an example.
    pub fn cancel_on(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: Some(cancellation.clone()), ..self }
    }

    /// Calls `watch` as long work advances: from any thread, and perhaps often. See [`Progress`] for an example.
    pub fn on_progress(self, watch: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { watcher: Some(Callback(Arc::new(move |now| guard::foreign(|| watch(now))))), ..self }
    }

    /// Calls `listen` with each step of factoring, finding roots or testing irreducibility, which then runs on one
    /// thread. See [`Step`] for an example.
    pub fn on_step(self, listen: impl Fn(&Step) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Callback(Arc::new(move |step: &Step| guard::foreign(|| listen(step))))), ..self }
    }

    pub(crate) fn listener(&self) -> Option<&(dyn Fn(&Step) + Sync)> {
        self.listener.as_ref().map(|listener| &*listener.0 as _)
    }

    /// Runs one call, whose input has about `words` machine words. A bug in it becomes an error.
    pub(crate) fn run<T>(&self, words: usize, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
        let cx = self.context(words)?;
        guard::contain(|| work(&cx))
    }

    /// Starts the clock of one call.
    pub(crate) fn context(&self, words: usize) -> Result<Context<'_>> {
        let backend = Backend::selected().map_err(|error| Error::invalid(error.to_string()))?;
        let all_cores =
            || ALL_CORES.get_or_init(|| Workers::new(std::thread::available_parallelism().map_or(1, usize::from)));
        let workers = (words >= WORDS_WORTH_THREADS).then(|| &**self.workers.as_ref().unwrap_or_else(all_cores));
        let cx = Context::new(self.seed)
            .with_tuning(Tuning::measured(backend))
            .with_workers(workers)
            .with_limits(self.limits.as_ref())
            .with_cancellation(self.cancellation.as_ref().map(|cancellation| &*cancellation.0))
            .with_observer(self.watcher.as_ref().map(|watcher| watcher as &dyn Observer));
        cx.check()?;
        Ok(cx.with_deadline(self.timeout.and_then(|limit| Instant::now().checked_add(limit))))
    }
}

/// Stops work from another thread. Clones share one flag.
///
/// ```
/// use polyfac::{Cancellation, ErrorKind, Options, Polynomial};
///
/// let token = Cancellation::new();
/// let options = Options::new().cancel_on(&token);
/// token.cancel();
/// let f: Polynomial = "x^2 - 1".parse()?;
/// assert_eq!(f.factor_with(&options).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A token that is not yet triggered. See [`Cancellation`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every call that watches this token, now or later. See [`Cancellation`] for an example.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Where a computation stands.
///
/// ```
/// use polyfac::{Options, Polynomial};
///
/// let options = Options::new().on_progress(|now| eprintln!("{}: {} of {:?}", now.stage, now.done, now.total));
/// "x^60 + x + 1".parse::<Polynomial>()?.factor_with(&options)?;
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words for a person. Any release may change them.
    pub stage: &'static str,
    /// The steps of this stage that are finished.
    pub done: usize,
    /// An upper estimate of its steps.
    pub total: Option<usize>,
}

type Listener = dyn Fn(&Step) + Send + Sync;

struct Callback<F: ?Sized>(Arc<F>);

impl Observer for Callback<dyn Fn(Progress) + Send + Sync> {
    fn progress(&self, context::Progress { stage, done, total }: context::Progress) {
        (self.0)(Progress { stage, done, total: (total > 0).then_some(total) });
    }
}

impl<F: ?Sized> Clone for Callback<F> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<F: ?Sized> fmt::Debug for Callback<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Callback")
    }
}
