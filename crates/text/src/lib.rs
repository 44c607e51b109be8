//! Cuts pasted text into statements, each the text of one polynomial. It does no arithmetic.
//!
//! A [`Script`] pulls lines from a [`Source`] through these stages, and holds only the statement at hand:
//!
//! | Stage | Modules | Job |
//! |---|---|---|
//! | Lines | `comments`, `transcript`, `cuts`, `layout` | Blank what is not data; bring each formula onto one row |
//! | Files | `mpsolve`, `msolve` | Recognise a file format by its first lines |
//! | Statements | `join` | Join wrapped lines, and cut at `;` |
//! | Meaning | `declarations`, `rings`, `remark`, `list` | Keep the ring that was declared; take lists apart |
//!
//! Text is blanked and not removed, so that a place in a statement is a place in the input.

// Each group uses only those above it.
pub mod brackets;
mod spreadsheet;
mod transcript;
pub mod words;

mod comments;
mod mpsolve;
pub mod names;
mod remark;

mod lines;
pub mod rings;

pub mod declarations;
mod layout;
mod msolve;

mod cuts;
mod list;
pub mod table;

mod join;

mod script;

use std::sync::Arc;

pub use lines::{Source, Text};
pub use script::Script;

/// What a text is expected to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Polynomials. Each element of a list is a statement.
    Polynomials,
    /// Numbers, such as the roots of an answer. Each element of a list is a statement.
    Numbers,
    /// Several polynomials in each statement, with commas between them.
    Operands,
    /// A list of numbers in each statement.
    Coefficients {
        /// Whether numbers that stand one a line make one list.
        in_columns: bool,
    },
    /// Declarations, and then one matrix.
    Table,
    /// One statement with a syntax of its own, in which only `#` starts a comment.
    Verbatim,
}

/// What a text says about the ring of a polynomial, outside the polynomial.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Setting {
    /// The spelling of the domain.
    pub domain: Option<String>,
    /// Whether the domain comes from a comment, which may be prose that only looks like one.
    pub is_remark: bool,
    /// The digits over R, C or Q_p.
    pub precision: Option<usize>,
    /// Names that are variables, in order. Others may occur too.
    pub variables: Vec<String>,
    /// Names that are functions.
    pub functions: Vec<String>,
    /// Whether `x2y` is `x^2*y`, as in Singular.
    pub is_short: bool,
}

impl Setting {
    /// The setting that only names a domain.
    pub fn over(domain: impl Into<String>) -> Self {
        Self { domain: Some(domain.into()), ..Self::default() }
    }
}

/// The input for one answer.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    /// Its text, with the line breaks of the input.
    pub text: String,
    /// The line on which it starts, counted from one.
    pub line: usize,
    /// The bytes before it on that line.
    pub column: usize,
    /// Whether a `;` ends it, as in a program.
    pub is_terminated: bool,
    /// Its ring.
    pub setting: Option<Arc<Setting>>,
    /// The guesses that were made in cutting it out. Each says how to say otherwise.
    pub notes: Vec<String>,
    /// Why it must not be answered.
    pub fault: Option<String>,
}

/// Why no more statements can be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// One statement passes this limit, in bytes.
    TooLong(usize),
    /// The cause, in words.
    Unreadable(String),
}

impl Fault {
    fn on_line(line: usize, cause: &str) -> Self {
        Self::Unreadable(format!("line {line}: {cause}"))
    }
}

/// Whether a [`Script`] would give `text` back as it is. A quick test, which may say no needlessly.
pub fn is_plain(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_plain = |(at, &byte): (usize, &u8)| match byte {
        b'0'..=b'9' | b'A'..=b'Z' | b'+' | b'^' | b')' | b' ' | b'_' => true,
        b'a'..=b'z' => !bytes[at..].starts_with(b"mod") && !bytes[at..].starts_with(b"mul"),
        b'*' => at > 0,
        b'(' | b'/' | b'-' => !matches!(bytes.get(at + 1), Some(b'*' | b'/' | b'-')),
        _ => false,
    };
    bytes.iter().enumerate().all(is_plain) && !words::starts_with_word(text)
}

/// A user's text, made short and printable for a message.
pub fn excerpt(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut short: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() {
        short.push_str("...");
    }
    short
}

/// A reader's `note` with a remedy after a `;`: its own if it has one, or else that `option` names the variables.
pub fn with_remedy(note: String, option: &str) -> String {
    if note.contains("; ") { note } else { format!("{note}; {option} settles it") }
}

/// Where `part`, a slice of `text`, starts in it.
pub fn offset(part: &str, text: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// Keeps a range in its place: blanks what is before it, and drops what is after it.
fn keep_only(text: &mut String, range: std::ops::Range<usize>) {
    text.truncate(range.end);
    blank(text, 0..range.start);
}

/// Replaces a range by as many spaces as it has bytes.
fn blank(text: &mut String, range: std::ops::Range<usize>) {
    let spaces: String = text[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    text.replace_range(range, &spaces);
}
