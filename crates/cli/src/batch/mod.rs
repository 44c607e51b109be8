//! Answers the statements on several threads, and writes the answers in order.
//!
//! The library checks the deadline between steps, and one step on huge integers can be long. So a thread that passes
//! its timeout is abandoned ("left behind"), and stops at its next check. A thread that has stalled in the allocator
//! for lack of memory is abandoned too, and never ends. That may be the main thread, so the clock thread detects
//! stalls.

mod interrupt;
mod queue;
mod workers;

use std::{
    io, process,
    sync::{Arc, mpsc},
    thread,
    time::Duration,
};

use polyfac::Cancellation;
use polyfac_kernels::{heap, meter::Meter, system::memory};

use self::workers::Workers;
use crate::{arguments::Invocation, failure::Failure, input::Statement, job::Job, output::Output, report::Report};

/// How long past its timeout a computation gets to stop by itself.
const GRACE: Duration = Duration::from_millis(500);
const STACK_BYTES: usize = 8 << 20;
/// About the address space that one more thread takes, in stacks and in the buffers that it keeps.
const THREAD_BYTES: usize = 16 << 20;

/// Fails only if an answer cannot be written.
pub fn run(mut invocation: Invocation, output: &Output) -> io::Result<()> {
    if let Some(most) = memory::most_blocks(THREAD_BYTES) {
        invocation.shared.threads = Some(invocation.shared.thread_count().min(most));
    }
    let (timeout, format, stop) = (invocation.shared.timeout, invocation.shared.format, Cancellation::new());
    let options = output.options().cancel_on(&stop);
    let fail = move |output: &Output, failure| output.report(Report::failure(&failure, &Statement::default(), format));
    let (setup, reading) = (Arc::new(Meter::default()), Arc::new(Meter::default()));
    let (meters, watcher) = ([setup.clone(), reading.clone()], output.clone());
    output.on_tick(move || {
        if let Some(shortage) = meters.iter().find_map(|meter| meter.stalled()) {
            process::exit(watcher.conclude(fail(&watcher, shortage.into())).into());
        }
    });
    output.await_report();
    let job = within(timeout, move || setup.run(|| Job::new(invocation, options))?);
    output.stop_waiting();
    match job.and_then(|job| Ok((reading.run(|| job.statements())??, job))) {
        Ok((statements, job)) => {
            statements.notes.iter().for_each(|note| output.warn(&format!("note: {note}")));
            Workers::run(job, statements, output.clone(), stop)
        }
        Err(failure) => fail(output, failure),
    }
}

fn spawn<T: Send + 'static>(
    stack: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<thread::JoinHandle<T>> {
    if memory::most_blocks(stack).is_some() {
        // Return free heap to the system, since the new stack may need that address space.
        heap::trim();
    }
    thread::Builder::new().stack_size(stack).spawn(work)
}

/// Runs `work`, but stops waiting for it soon after `timeout`.
fn within<T: Send + 'static>(
    timeout: Option<Duration>,
    work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> Result<T, Failure> {
    let Some(timeout) = timeout else { return work() };
    let (sender, receiver) = mpsc::channel();
    let thread = spawn(STACK_BYTES, move || drop(sender.send(work())));
    let thread = thread.map_err(|error| Failure::bad_input(format!("cannot start a thread for --timeout: {error}")))?;
    match receiver.recv_timeout(timeout.saturating_add(GRACE)) {
        Ok(result) => result,
        Err(mpsc::RecvTimeoutError::Timeout) => Err(Failure::timeout()),
        Err(mpsc::RecvTimeoutError::Disconnected) => {
            std::panic::resume_unwind(thread.join().expect_err("only a panic keeps the work from sending its result"))
        }
    }
}
