//! The command, end to end.

mod answers;
mod black_boxes;
mod certificates;
mod explanations;
#[cfg(target_os = "linux")]
mod files;
mod fractions;
mod manual;
mod memory;
mod pasted;
mod statements;
mod streams;
mod tables;
#[cfg(unix)]
mod unfinished;

use assert_cmd::cargo::cargo_bin;

struct Outcome {
    code: i32,
    out: String,
    err: String,
}

fn polyfac() -> std::process::Command {
    #[cfg(unix)]
    stop_ignoring_signals();
    std::process::Command::new(cargo_bin!("polyfac"))
}

/// A shell that runs `script` in `folder`, with the command as `$P`.
#[cfg(unix)]
fn shell(script: &str, folder: impl AsRef<std::path::Path>) -> std::process::Command {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script]).env("P", polyfac().get_program()).current_dir(folder);
    shell
}

/// A suite that runs in the background or under `nohup` ignores signals, and so would its children. One that is
/// handled here is back to its default there.
#[cfg(unix)]
fn stop_ignoring_signals() {
    use signal_hook::{
        consts::{SIGHUP, SIGINT, SIGTERM},
        flag::register_conditional_default,
    };

    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        for signal in [SIGHUP, SIGINT, SIGTERM] {
            let is_fatal = !polyfac_kernels::system::ignores(signal);
            register_conditional_default(signal, std::sync::Arc::new(is_fatal.into())).unwrap();
        }
    });
}

fn finish(command: std::process::Command, input: impl AsRef<[u8]>) -> Outcome {
    let output = assert_cmd::Command::from_std(command).write_stdin(input.as_ref()).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { code: output.status.code().unwrap(), out, err }
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let mut command = polyfac();
    command.args(arguments);
    finish(command, input)
}

/// The output of a run that succeeds quietly.
#[track_caller]
fn answer(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let Outcome { code, out, err } = run(arguments, input);
    assert_eq!((code, &*err), (0, ""), "{arguments:?}");
    out.trim_end().into()
}

#[track_caller]
fn assert_refused(arguments: &[&str], input: &str, code: i32, words: &str) {
    let outcome = run(arguments, input);
    assert!(
        outcome.code == code && outcome.err.contains(words),
        "{arguments:?}: exit {}, {}",
        outcome.code,
        outcome.err
    );
}

/// Splits a shell command line that quotes with `'` only.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}
