//! Long work runs on another thread, so that the caller's can notice Ctrl-C and a timeout at once.
//!
//! Each Python thread keeps one worker, whose buffers stay warm. Work that is given up is cancelled and left to end by
//! itself. Threads do not survive `fork`, so everything here remembers the process that made it.

use std::{
    cell::Cell,
    mem, process,
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, RecvTimeoutError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

use polyfac::{Cancellation, Options};
use polyfac_kernels::{heap, meter::Meter};
use pyo3::prelude::*;

use crate::errors;

const POLL: Duration = Duration::from_millis(25);
const STACK_BYTES: usize = 8 << 20;
const POOLS_KEPT: usize = 4;

type Task = Box<dyn FnOnce() + Send>;

struct Worker {
    process: u32,
    tasks: Sender<Task>,
}

thread_local!(static WORKER: Cell<Option<Worker>> = const { Cell::new(None) });

/// The options for each number of threads that was lately asked for. Only a thread that holds the GIL locks them.
static POOLS: Mutex<(u32, Vec<(usize, Options)>)> = Mutex::new((0, Vec::new()));

/// Options that share this process's pool of `threads` threads; zero means one for each core.
pub fn pool(_: Python, threads: usize) -> Options {
    let (owner, pools) = &mut *POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if mem::replace(owner, process::id()) != *owner {
        mem::forget(mem::take(pools));
    }
    if let Some((_, options)) = pools.iter().find(|pool| pool.0 == threads) {
        return options.clone();
    }
    let count = if threads > 0 { threads } else { thread::available_parallelism().map_or(1, usize::from) };
    pools.truncate(POOLS_KEPT - 1);
    pools.insert(0, (threads, Options::new().threads(count)));
    pools[0].1.clone()
}

/// Runs `work` without the GIL, until it ends, memory runs out, `deadline` passes or a signal handler raises.
pub fn run<T: Send + 'static>(
    py: Python,
    options: Options,
    deadline: Option<Instant>,
    work: impl FnOnce(&Options) -> T + Send + 'static,
) -> PyResult<T> {
    let (worker, stop, (sender, mut receiver)) = (Worker::take()?, Cancellation::new(), mpsc::sync_channel(1));
    let options = options.cancel_on(&stop);
    let meter = Arc::new(Meter::default());
    let own = meter.clone();
    // A worker ends only when its sender is dropped, or by a panic; the loop below reports that.
    let _ = worker.tasks.send(Box::new(move || drop(sender.send(own.run(|| work(&options))))));
    let failure = loop {
        let wait = deadline.map_or(POLL, |deadline| deadline.saturating_duration_since(Instant::now()).min(POLL));
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(wait)) {
            Ok(value) => {
                WORKER.set(Some(worker));
                return value.map_err(|shortage| errors::out_of_memory(py, shortage));
            }
            Err(RecvTimeoutError::Disconnected) => break errors::bug(py),
            Err(RecvTimeoutError::Timeout) if wait < POLL => break errors::timeout(py),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Some(shortage) = meter.stalled() {
            break errors::out_of_memory(py, shortage);
        }
        if let Err(raised) = py.check_signals() {
            break raised;
        }
    };
    stop.cancel();
    Err(failure)
}

impl Worker {
    fn take() -> PyResult<Self> {
        match WORKER.take() {
            Some(worker) if worker.process == process::id() => return Ok(worker),
            inherited => mem::forget(inherited),
        }
        let (tasks, queue) = mpsc::channel::<Task>();
        let builder = thread::Builder::new().name("polyfac".into()).stack_size(STACK_BYTES);
        builder.spawn(move || heap::recycling(|| queue.into_iter().for_each(|task| task())))?;
        Ok(Self { process: process::id(), tasks })
    }
}
