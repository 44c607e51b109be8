//! The `polyfac` command: arguments, streams and progress. All mathematics is in the library.
//!
//! This crate is a library only so that the Python package can install the same command, and use its words. It is
//! internal: any release may change it.

// Each group uses only those above it.
mod arguments;
mod certificates;
mod failure;
mod json;
mod notes;
mod plot;
mod progress;

mod answer;
mod input;
mod manual;

mod report;
mod targets;

mod job;
mod output;

mod batch;

use std::ffi::OsString;

pub use answer::kind_name;
pub use arguments::{NOTATIONS, SEARCHES, named};
pub use failure::{BUG, TIMEOUT};
#[cfg(fuzzing)]
pub use input::split_statements;
use polyfac_kernels::heap;

use crate::{arguments::Command, certificates::CertificateFile, failure::Status, output::Output};

/// The counting allocator of the command and the Python module, which both link this crate. The library installs none.
#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

/// Runs the command on the words after the program's name, and returns the exit status.
///
/// The process should end soon after, since work that passed its timeout may still be running. If this thread
/// stalls for want of memory, another ends the process.
pub fn run(words: Vec<OsString>) -> u8 {
    let invocation = match arguments::parse(words) {
        Ok(invocation) => invocation,
        Err(message) => {
            let _ = message.print();
            return if message.use_stderr() { Status::BadInput } else { Status::Answered } as u8;
        }
    };
    heap::limit_arenas();
    let output = Output::new(invocation.command.certificate().cloned().map(CertificateFile::new));
    let written = match invocation.command {
        Command::Completions { shell } => output.bytes(&manual::completions(shell)),
        Command::Methods => output.bytes(answer::methods::table(invocation.shared.format).as_bytes()),
        Command::Man => manual::page().and_then(|page| output.bytes(&page)),
        _ => batch::run(invocation, &output),
    };
    output.conclude(written)
}

/// The Rust examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/rust.md")]
#[doc = include_str!("../../../docs/certificates.md")]
struct Manual;
