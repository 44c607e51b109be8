//! Exit statuses, and errors as the user sees them.

use polyfac::{ErrorKind, Limit};
use polyfac_kernels::meter::Shortage;

/// The message for a panic outside the library, whose own guard names the cause.
pub const BUG: &str = "polyfac met a bug of its own; please report this input";
/// The message for work that was given up at its deadline.
pub const TIMEOUT: &str = "the time limit was reached";

/// The exit status. A batch ends with the greatest of its inputs'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Answered = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
    Bug = 4,
}

pub struct Failure {
    pub status: Status,
    pub message: String,
    /// The cause's place in the statement, in bytes.
    pub offset: Option<usize>,
}

impl Failure {
    pub fn bad_input(message: impl Into<String>) -> Self {
        Self { status: Status::BadInput, message: message.into(), offset: None }
    }

    /// Work that was stopped from outside.
    pub fn stopped(message: &str) -> Self {
        Self { status: Status::Limit, ..Self::bad_input(message) }
    }

    pub fn bug(message: &str) -> Self {
        Self { status: Status::Bug, ..Self::bad_input(message) }
    }

    pub fn timeout() -> Self {
        Self::stopped(TIMEOUT)
    }

    pub fn beyond(limit: Limit, cause: &str) -> Self {
        Self::stopped(&format!("{cause}; --limit {limit}=SIZE raises it"))
    }

    /// Rebases the offset from `part`, a slice of `text`, to `text`. Bad input without an offset points at the start of
    /// `part`, if that is a proper slice.
    pub fn inside(self, part: &str, text: &str) -> Self {
        let start = polyfac_text::offset(part, text);
        let whole_part = (part.len() < text.len() && self.status == Status::BadInput).then_some(0);
        Self { offset: self.offset.or(whole_part).map(|offset| start + offset), ..self }
    }
}

impl From<polyfac_text::Fault> for Failure {
    fn from(fault: polyfac_text::Fault) -> Self {
        match fault {
            polyfac_text::Fault::TooLong(limit) => {
                Self::beyond(Limit::Input, &format!("one input passes the limit of {limit} bytes of text"))
            }
            polyfac_text::Fault::Unreadable(cause) => Self::bad_input(cause),
        }
    }
}

impl From<polyfac::Error> for Failure {
    fn from(error: polyfac::Error) -> Self {
        let failure = match (error.exceeded(), error.kind()) {
            (Some(limit), _) => Self::beyond(limit, &error.to_string()),
            (_, ErrorKind::Limit | ErrorKind::Timeout | ErrorKind::Cancelled) => Self::stopped(&error.to_string()),
            (_, ErrorKind::Internal) => Self::bug(&error.to_string()),
            _ => Self::bad_input(error.to_string()),
        };
        Self { offset: error.offset(), ..failure }
    }
}

impl From<Shortage> for Failure {
    fn from(shortage: Shortage) -> Self {
        match shortage {
            Shortage::Limit => Self::beyond(Limit::Memory, &shortage.to_string()),
            _ => Self::stopped(&shortage.to_string()),
        }
    }
}

/// A line and a column in a text.
pub struct Location<'a> {
    /// The line breaks before it.
    pub lines: usize,
    before: &'a str,
    after: &'a str,
}

impl<'a> Location<'a> {
    pub fn new(text: &'a str, offset: usize) -> Self {
        let (before, after) = text.split_at_checked(offset).unwrap_or((text, ""));
        let lines = before.matches('\n').count();
        Self { lines, before: before.rsplit('\n').next().unwrap_or(""), after: after.lines().next().unwrap_or("") }
    }

    /// Counted in characters, from one.
    pub fn column(&self) -> usize {
        self.before.chars().count() + 1
    }

    /// The text around the place, and a caret under it.
    pub fn picture(&self) -> String {
        const REACH: usize = 36;
        let start = self.before.char_indices().rev().nth(REACH).map_or(0, |found| found.0);
        let end = self.after.char_indices().nth(REACH).map_or(self.after.len(), |found| found.0);
        let dots = |cut: bool| if cut { "..." } else { "" };
        let left = format!("{}{}", dots(start > 0), &self.before[start..]);
        let line = format!("  {left}{}{}", &self.after[..end], dots(end < self.after.len()));
        format!("{}\n  {}^", line.replace(char::is_control, " "), " ".repeat(left.chars().count()))
    }
}
