//! The threads of a batch. Each takes the next statement, answers it, and hands its report to the queue.

use std::{
    collections::BTreeSet,
    io, mem,
    panic::{AssertUnwindSafe, catch_unwind},
    process,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, atomic::Ordering::Relaxed},
    time::{Duration, Instant},
};

use polyfac::Cancellation;
use polyfac_kernels::{
    heap,
    meter::{Meter, Shortage},
};

use super::{
    GRACE, STACK_BYTES, interrupt,
    queue::{Queue, Task},
    spawn,
};
use crate::{
    failure::{BUG, Failure, Status},
    input::{Statement, Statements},
    job::Job,
    output::{Output, lock},
    report::Report,
};

/// How often the work is checked against the timeout.
const ROUND: Duration = Duration::from_millis(50);

pub struct Workers {
    job: Job,
    output: Output,
    reading: Meter,
    /// Taken before `state` by whoever needs both, so that tickets are in the order of the input.
    input: Mutex<Statements>,
    state: Mutex<State>,
    /// Signalled when the queue has room again, a postponed task may go on, or the batch is over.
    changed: Condvar,
    stop: Cancellation,
}

#[derive(Default)]
struct State {
    queue: Queue,
    /// The number of threads that take statements, not counting abandoned ones.
    workers: usize,
    /// Whether a worker is blocked on input. Answers are then flushed at once, since the sender may be waiting for
    /// them.
    awaits_input: bool,
    /// Whether no more statements will be taken.
    ended: bool,
    /// Whether a signal is ending the process.
    interrupted: bool,
    /// The tickets that ran out of memory beside others. Each is tried again alone, before any new one.
    postponed: BTreeSet<usize>,
    /// Whether work has stalled. It may be on the main thread, so the clock thread then ends the process.
    has_stalled: bool,
    /// Whether some thread is already ending the process.
    is_concluding: bool,
    fault: Option<io::Error>,
}

impl State {
    fn is_over(&self) -> bool {
        self.ended && !self.interrupted && !self.is_concluding && (self.fault.is_some() || self.queue.is_empty())
    }

    /// Returns the write error, if any, and claims the shutdown: `is_over` is false from now on.
    fn conclude(&mut self) -> io::Result<()> {
        self.is_concluding = true;
        self.fault.take().map_or(Ok(()), Err)
    }
}

impl Workers {
    pub fn run(job: Job, statements: Statements, output: Output, stop: Cancellation) -> io::Result<()> {
        let (reading, input, state, changed) = (Meter::default(), statements.into(), Mutex::default(), Condvar::new());
        let all = Arc::new(Self { job, output, reading, input, state, changed, stop });
        let watched = Arc::downgrade(&all);
        all.output.on_tick(move || watched.upgrade().iter().for_each(Self::leave_behind_the_stalled));
        // With a timeout this thread only supervises, since a worker may have to be abandoned.
        if all.job.shared.timeout.is_none() || !all.hire(&mut lock(&all.state)) {
            lock(&all.state).workers += 1;
            heap::recycling(|| all.work());
        }
        let mut state = lock(&all.state);
        while !state.is_over() {
            state = all.changed.wait_timeout(state, ROUND).unwrap_or_else(PoisonError::into_inner).0;
            all.leave_behind_the_late(&mut state);
        }
        state.conclude()
    }

    /// Spawns a worker, and returns whether that succeeded.
    fn hire(self: &Arc<Self>, state: &mut State) -> bool {
        let start = |stack| {
            let all = self.clone();
            spawn(stack, move || heap::recycling(|| all.work())).is_ok()
        };
        // The threads of the library's pool run on the smaller stack too.
        let hired = start(STACK_BYTES) || start(STACK_BYTES / 4);
        state.workers += usize::from(hired);
        hired
    }

    fn work(self: &Arc<Self>) {
        while let Some((task, is_busy)) = self.take() {
            let [first, second] = task.attempts.each_ref().map(|attempt| &attempt.meter);
            let mut report = self.attempt(&task, first, is_busy);
            let is_process_full = first.shortage().is_some_and(|shortage| shortage != Shortage::Limit);
            if is_process_full && report.status == Status::Limit && self.postpone(&task) {
                report = self.attempt(&task, second, is_busy);
            } else if first.shortage() == Some(Shortage::Limit)
                && report.status == Status::Limit
                && self.job.threads > 1
                && !is_busy
            {
                // Threads hold more memory than one does, by an amount that depends on their schedule.
                task.is_serial.store(true, Relaxed);
                report = self.attempt(&task, second, true);
            }
            let mut state = lock(&self.state);
            if !state.queue.is_open(task.ticket) {
                return;
            }
            self.finish(&mut state, &task, report);
        }
    }

    fn attempt(&self, task: &Task, meter: &Meter, is_busy: bool) -> Report {
        let work = || meter.run(|| self.job.report(&task.statement, task.ticket == 0, is_busy)).map_err(Failure::from);
        let bug = |_| Err(Failure::bug(BUG));
        let report = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(bug);
        if meter.shortage().is_some() {
            heap::trim();
        }
        report.unwrap_or_else(|failure| Report::failure(&failure, &task.statement, self.job.shared.format))
    }

    /// Whether to retry `task`, which ran out of memory while other tasks may have held it. If so, blocks until it can
    /// run alone.
    fn postpone(&self, task: &Task) -> bool {
        let is_wanted = |state: &State| state.queue.is_open(task.ticket) && state.fault.is_none();
        let is_alone = |state: &State| {
            state.postponed.first() == Some(&task.ticket) && state.postponed.len() == state.queue.open().len()
        };
        let mut state = lock(&self.state);
        if !is_wanted(&state) || !state.queue.had_company(task) {
            return false;
        }
        state.postponed.insert(task.ticket);
        self.changed.notify_all();
        let state = self.changed.wait_while(state, |state| is_wanted(state) && !is_alone(state));
        is_wanted(&state.unwrap_or_else(PoisonError::into_inner))
    }

    /// The next task, and whether enough input is buffered to keep all other threads busy.
    fn take(self: &Arc<Self>) -> Option<(Arc<Task>, bool)> {
        let mut input = lock(&self.input);
        if !input.has_in_sight(1) {
            let mut state = self.room()?;
            state.awaits_input = true;
            self.settle(&mut state, Ok(()));
        }
        let next = self.reading.run(|| input.next()).unwrap_or_else(|shortage| Err(shortage.into()));
        let mut state = self.room()?;
        state.awaits_input = false;
        let task = match next {
            Ok(Some(statement)) if state.fault.is_none() => state.queue.begin(statement, &self.output),
            Ok(rest) => {
                if rest.is_some() {
                    self.output.cut_short();
                }
                state.ended = true;
                self.settle(&mut state, Ok(()));
                return None;
            }
            Err(failure) => {
                self.stop_reading(&mut state, &failure);
                return None;
            }
        };
        // Install the signal handler once an interrupt could lose output: from the second statement on, whose answer
        // may be queued behind the first, or from the first if certificates await the end of a batch.
        let first_at_risk = if self.job.command.certificate().is_some() && task.statement.in_batch { 0 } else { 1 };
        if task.ticket == first_at_risk {
            let all = self.clone();
            interrupt::on_signal(move || all.salvage());
        }
        if state.workers < self.job.threads && task.statement.in_batch {
            self.hire(&mut state);
        }
        Some((task, self.job.threads > 1 && input.has_in_sight(self.job.threads)))
    }

    /// The state once the queue has room, unless no more statements are to be taken.
    fn room(&self) -> Option<MutexGuard<'_, State>> {
        let must_wait = |state: &mut State| (state.queue.is_full() || !state.postponed.is_empty()) && !state.ended;
        let state = self.changed.wait_while(lock(&self.state), must_wait).unwrap_or_else(PoisonError::into_inner);
        (!state.ended).then_some(state)
    }

    /// Reports `failure` in place of the rest of the input.
    fn stop_reading(&self, state: &mut State, failure: &Failure) {
        state.ended = true;
        self.output.cut_short();
        let rest = state.queue.begin(Statement::default(), &self.output);
        self.fail(state, &rest, failure);
    }

    fn fail(&self, state: &mut State, task: &Task, failure: &Failure) {
        self.finish(state, task, Report::failure(failure, &task.statement, self.job.shared.format));
    }

    fn finish(&self, state: &mut State, task: &Task, report: Report) {
        let is_awaited = state.queue.is_full() || !state.postponed.is_empty();
        state.postponed.remove(&task.ticket);
        let written =
            if state.fault.is_none() { state.queue.finish(task.ticket, report, &self.output) } else { Ok(()) };
        self.settle(state, written);
        if is_awaited {
            self.changed.notify_all();
        }
    }

    /// Flushes the answers if a worker is blocked on input, and cancels all work on a write error.
    ///
    /// If no task is pending, reading goes on for one more statement, to learn whether the batch was complete.
    fn settle(&self, state: &mut State, written: io::Result<()>) {
        if let Err(error) = written.and_then(|()| if state.awaits_input { self.output.flush() } else { Ok(()) }) {
            state.fault.get_or_insert(error);
            if !state.queue.is_empty() {
                state.ended = true;
                self.output.cut_short();
                self.stop.cancel();
            }
        }
        if state.is_over() {
            self.changed.notify_all();
        }
    }

    fn leave_behind_the_late(self: &Arc<Self>, state: &mut State) {
        let Some(timeout) = self.job.shared.timeout.filter(|_| state.fault.is_none()) else { return };
        for task in state.queue.open() {
            // Without a new thread, the rest of the input might never be read.
            if task.since.elapsed() > timeout.saturating_add(GRACE) && (state.ended || self.hire(state)) {
                state.workers -= 1;
                self.fail(state, &task, &Failure::timeout());
            }
        }
    }

    fn leave_behind_the_stalled(self: &Arc<Self>) {
        let state = &mut *lock(&self.state);
        for task in state.queue.open() {
            let attempt =
                &task.attempts[usize::from(state.postponed.contains(&task.ticket) || task.is_serial.load(Relaxed))];
            // Work that only shared a pool with a stalled thread mostly stops by itself, and is then tried again.
            let is_due = |_: &Shortage| attempt.stalled_since.get_or_init(Instant::now).elapsed() > GRACE;
            let Some(shortage) = attempt.meter.stalled().filter(is_due) else { continue };
            (state.has_stalled, state.workers) = (true, state.workers.saturating_sub(1));
            state.ended |= !task.statement.in_batch;
            self.fail(state, &task, &shortage.into());
            if !state.ended && !self.hire(state) && state.workers == 0 {
                let failure = Failure::stopped("the memory limit leaves no room for the rest of the input");
                self.stop_reading(state, &failure);
            }
        }
        if let Some(shortage) = self.reading.stalled().filter(|_| !state.ended) {
            state.has_stalled = true;
            self.stop_reading(state, &shortage.into());
        }
        if state.has_stalled && state.is_over() {
            process::exit(self.output.conclude(state.conclude()).into());
        }
    }

    /// On a signal: fails the unfinished statements, so that the finished answers queued behind them are written.
    fn salvage(&self) {
        let mut state = lock(&self.state);
        state.interrupted = true;
        let open = state.queue.open();
        if !mem::replace(&mut state.ended, true) || !open.is_empty() {
            self.output.cut_short();
        }
        for task in open {
            self.fail(&mut state, &task, &Failure::stopped("the work was interrupted"));
        }
        let _ = self.output.flush();
        self.output.close_certificates();
    }
}
