//! The statements that were taken up and are not yet written, in their order.

use std::{
    collections::VecDeque,
    io,
    sync::{Arc, OnceLock, atomic::AtomicBool},
    time::Instant,
};

use polyfac_kernels::meter::Meter;

use crate::{input::Statement, output::Output, report::Report};

/// No statement is taken up while the reports that wait behind a slow one hold this much.
const MOST_BYTES: usize = 16 << 20;

/// A statement that is being answered.
pub struct Task {
    /// Its place in the input, from zero.
    pub ticket: usize,
    pub statement: Statement,
    pub since: Instant,
    /// Whether all earlier reports had been written when it began.
    began_alone: bool,
    /// The first attempt, and the retry after a shortage of memory.
    pub attempts: [Attempt; 2],
    /// Whether that retry has begun on one thread, since several passed the limit.
    pub is_serial: AtomicBool,
}

#[derive(Default)]
pub struct Attempt {
    pub meter: Meter,
    /// When it was first seen to have stalled.
    pub stalled_since: OnceLock<Instant>,
}

enum Slot {
    Working(Arc<Task>),
    Done(Report),
}

#[derive(Default)]
pub struct Queue {
    slots: VecDeque<Slot>,
    /// The ticket of the first slot.
    first: usize,
    bytes: usize,
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.bytes > MOST_BYTES
    }

    /// Reserves the next slot of the output for `statement`.
    pub fn begin(&mut self, statement: Statement, output: &Output) -> Arc<Task> {
        let began_alone = self.slots.is_empty();
        if began_alone {
            output.await_report();
        }
        let ticket = self.first + self.slots.len();
        let task = Arc::new(Task {
            ticket,
            statement,
            since: Instant::now(),
            began_alone,
            attempts: Default::default(),
            is_serial: false.into(),
        });
        self.slots.push_back(Slot::Working(task.clone()));
        task
    }

    pub fn is_open(&self, ticket: usize) -> bool {
        matches!(ticket.checked_sub(self.first).and_then(|index| self.slots.get(index)), Some(Slot::Working(..)))
    }

    /// Whether others may have been at work beside an open task.
    pub fn had_company(&self, task: &Task) -> bool {
        !task.began_alone || self.slots.len() > 1
    }

    /// The unfinished tasks.
    pub fn open(&self) -> Vec<Arc<Task>> {
        let task = |slot: &Slot| if let Slot::Working(task) = slot { Some(task.clone()) } else { None };
        self.slots.iter().filter_map(task).collect()
    }

    /// Closes an open ticket, and writes the reports whose turn has come.
    pub fn finish(&mut self, ticket: usize, report: Report, output: &Output) -> io::Result<()> {
        self.bytes += report.bytes();
        self.slots[ticket - self.first] = Slot::Done(report);
        while let Some(Slot::Done(_)) = self.slots.front()
            && let Some(Slot::Done(report)) = self.slots.pop_front()
        {
            (self.first, self.bytes) = (self.first + 1, self.bytes - report.bytes());
            output.report(report)?;
        }
        if self.first > ticket && !self.slots.is_empty() {
            output.await_report();
        }
        Ok(())
    }
}
