//! The one error type.

mod limit;

use polyfac_algebra::{Interrupted, context::Shortage};
pub(crate) use polyfac_text::excerpt;

pub use self::limit::Limit;

/// Why a call failed: a kind to act on, a message to show, and a place in the text where there is one.
///
/// ```
/// use polyfac::{ErrorKind, Polynomial};
///
/// let error = "x^2 + * 1".parse::<Polynomial>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Invalid);
/// assert_eq!(error.offset(), Some(6));
/// assert_eq!(error.to_string(), "expected a number, a name or a bracket, but found `*`");
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    offset: Option<usize>,
    exceeded: Option<Limit>,
}

/// The kinds of [`Error`].
///
/// ```
/// use polyfac::{Domain, ErrorKind};
///
/// assert_eq!("GF(2^1000000000)".parse::<Domain>().unwrap_err().kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or the question has no answer.
    Invalid,
    /// The question makes sense, but this version cannot answer it.
    Unsupported,
    /// The work would pass a limit on size or effort.
    Limit,
    /// The time set by [`Options::timeout`](crate::Options::timeout) ran out.
    Timeout,
    /// A [`Cancellation`](crate::Cancellation) stopped the work.
    Cancelled,
    /// A bug in polyfac stopped this call. Other calls are not affected. Please report the input.
    Internal,
}

impl Error {
    /// What went wrong, in a form to match on. See [`Error`] for an example.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where the cause lies in the text that was read, in bytes from its start. See [`Error`] for an example.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// The limit that would let the work go on if it were raised. See [`Limit`] for an example.
    pub fn exceeded(&self) -> Option<Limit> {
        self.0.exceeded
    }

    #[cold]
    fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details { kind, message, offset: None, exceeded: None }))
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message.into())
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message.into())
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message.into())
    }

    /// The error for a panic with this payload.
    pub(crate) fn internal(payload: &(dyn std::any::Any + Send)) -> Self {
        let cause = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        let cause = excerpt(cause.unwrap_or("no cause given"));
        Self::new(ErrorKind::Internal, format!("polyfac met a bug of its own ({cause}); please report this input"))
    }

    pub(crate) fn beyond(limit: Limit, message: impl Into<String>) -> Self {
        let mut error = Self::limit(message);
        error.0.exceeded = Some(limit);
        error
    }

    /// Not a `From`, which would put the engine's type in the public API.
    /// Points at `offset`, unless the work was only interrupted there.
    pub(crate) fn at(mut self, offset: usize) -> Self {
        if !matches!(self.0.kind, ErrorKind::Timeout | ErrorKind::Cancelled | ErrorKind::Internal) {
            self.0.offset = Some(offset);
        }
        self
    }

    /// Names the text that the error arose in, in place of an offset into a part of it.
    pub(crate) fn within(mut self, text: &str) -> Self {
        (self.0.message, self.0.offset) = (format!("{}: {}", excerpt(text), self.0.message), None);
        self
    }
}

#[doc(hidden)]
impl From<Interrupted> for Error {
    fn from(reason: Interrupted) -> Self {
        match reason {
            Interrupted::Timeout => Self::new(ErrorKind::Timeout, "the time limit was reached".into()),
            Interrupted::Cancelled => Self::new(ErrorKind::Cancelled, "the work was cancelled".into()),
            Interrupted::TooLarge => Self::beyond(Limit::Memory, "a step of the work would pass the memory limit"),
            Interrupted::OutOfMemory(own @ Shortage::Limit) => Self::beyond(Limit::Memory, own.to_string()),
            Interrupted::OutOfMemory(system) => Self::limit(system.to_string()),
        }
    }
}
