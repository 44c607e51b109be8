//! Where the statements come from: the arguments, a file or standard input.

mod stream;

use std::{collections::VecDeque, io::IsTerminal, path::Path};

use polyfac_text::{Fault, Form, Script, Source as _, Text, words};

use self::stream::Stream;
use crate::{
    arguments::{Command, Source},
    failure::Failure,
};

/// The input for one answer.
#[derive(Default)]
pub struct Statement {
    pub content: polyfac_text::Statement,
    /// Whether it came from a file or a pipe, so that its line is worth naming.
    pub has_line: bool,
    /// Whether others may come before or after it.
    pub in_batch: bool,
}

pub struct Statements {
    origin: Origin,
    any_taken: bool,
    /// How doubtful input was read.
    pub notes: Vec<String>,
}

enum Origin {
    Given(VecDeque<Statement>),
    Stream(Box<Script<Stream>>),
    /// JSON objects, each on one line or on several.
    Objects(Stream),
}

/// What the options say about the input.
pub struct Expected<'a> {
    pub command: &'a Command,
    /// The limit on the text of one statement.
    pub most_bytes: usize,
    /// The name for a variable that the text leaves unnamed.
    pub variable: &'a str,
    /// The variables and the symbols of the domain, which are no words of a title.
    pub names: Vec<&'a str>,
}

impl Statement {
    pub fn line(&self) -> Option<usize> {
        self.has_line.then_some(self.content.line.max(1))
    }
}

impl Statements {
    pub fn of(expected: &Expected) -> Result<Self, Failure> {
        let command = expected.command;
        if let Command::Verify { file } = command {
            let stream = Stream::open(named_file(file.as_deref()), expected.most_bytes)?;
            return Ok(Self { origin: Origin::Objects(stream), any_taken: false, notes: Vec::new() });
        }
        let Some(source) = command.source() else { return Ok(Self::given(vec![Default::default()], false)) };
        if let Some(name) = source.texts.iter().find(|text| text.contains('.') && Path::new(text).is_file()) {
            return Err(Failure::bad_input(format!("`{}` is a file: read it with -f", name.escape_debug())));
        } else if source.texts.is_empty() {
            return Self::read(source, expected);
        }
        let all = Vec::from_iter(source.texts.iter().flat_map(|text| statements_in(text, expected)));
        Ok(Self::given(if command.combines() { vec![combined(all, command.input_form())] } else { all }, false))
    }

    fn read(source: &Source, expected: &Expected) -> Result<Self, Failure> {
        let (command, path) = (expected.command, named_file(source.file.as_deref()));
        let stream = Stream::open(path, expected.most_bytes)?;
        let mut script = Script::new(stream, command.input_form(), expected.most_bytes, expected.variable);
        let is_title = |line: &str| {
            let line = line.trim_end_matches([',', ';', '\t']);
            let has_rows = command.combines() || matches!(command.input_form(), Form::Table | Form::Verbatim);
            let is_row = has_rows && line.contains([',', '\t']);
            let is_answer = line.trim() == "no roots" || line.contains(" where ") || line.contains("(multiplicity ");
            words::is_title(line, |word| expected.names.contains(&word))
                && !is_row
                && !is_answer
                && !line.trim_start().starts_with("polyfac circuit")
        };
        let is_typed = path.is_none() && std::io::stdin().is_terminal();
        let titles = if is_typed { Vec::new() } else { script.skip_titles(is_title)? };
        let notes = titles.iter().map(|line| format!("line {line} was skipped as a title")).collect();
        Ok(match command.input_form() {
            Form::Table | Form::Verbatim => {
                Self { notes, ..Self::given(vec![script.next_statement()?.unwrap_or_default()], true) }
            }
            _ => Self { origin: Origin::Stream(Box::new(script)), any_taken: false, notes },
        })
    }

    fn given(all: Vec<polyfac_text::Statement>, has_line: bool) -> Self {
        let in_batch = all.len() > 1;
        let waiting = all.into_iter().map(|content| Statement { content, has_line, in_batch }).collect();
        Self { origin: Origin::Given(waiting), any_taken: false, notes: Vec::new() }
    }

    pub fn next(&mut self) -> Result<Option<Statement>, Failure> {
        let next = match &mut self.origin {
            Origin::Given(waiting) => waiting.pop_front(),
            Origin::Stream(script) => {
                script.next_statement()?.map(|content| Statement { content, has_line: true, in_batch: true })
            }
            Origin::Objects(stream) => next_object(stream, self.any_taken)?,
        };
        self.any_taken |= next.is_some();
        let wanted = if let Origin::Objects(_) = self.origin { "certificate" } else { "polynomial" };
        if self.any_taken { Ok(next) } else { Err(Failure::bad_input(format!("the input holds no {wanted}"))) }
    }

    /// Whether about this many statements can be had without waiting.
    pub fn has_in_sight(&self, count: usize) -> bool {
        match &self.origin {
            Origin::Given(waiting) => waiting.len() >= count,
            Origin::Stream(script) => script.has_in_sight(count),
            Origin::Objects(stream) => stream.has_in_sight(count),
        }
    }
}

/// The file to read, or `None` for standard input, which `-` also names.
pub fn named_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

/// The statements of one argument. There is at least one, so that each argument gets an answer or an error.
fn statements_in(text: &str, expected: &Expected) -> Vec<polyfac_text::Statement> {
    let script = Script::new(Text::new(text), expected.command.input_form(), usize::MAX, expected.variable);
    let (mut script, mut all) = (script.ignoring_breaks(), Vec::new());
    loop {
        match script.next_statement() {
            Ok(Some(statement)) => all.push(statement),
            Ok(None) if !all.is_empty() => return all,
            end => {
                let fault = end.err().map(|fault| Failure::from(fault).message);
                let is_list = matches!(expected.command.input_form(), Form::Coefficients { .. });
                let text = if is_list { text.into() } else { String::new() };
                all.push(polyfac_text::Statement { text, fault, ..Default::default() });
                return all;
            }
        }
    }
}

/// The arguments of `gcd` or `resultant` as one statement, in the ring that some of them name.
fn combined(all: Vec<polyfac_text::Statement>, form: Form) -> polyfac_text::Statement {
    let is_bare = |text: &str| form != Form::Operands && !text.contains('[');
    let texts = all.iter().map(|own| if is_bare(&own.text) { format!("[{}]", own.text) } else { own.text.clone() });
    let mut whole = polyfac_text::Statement { text: Vec::from_iter(texts).join(", "), ..Default::default() };
    for own in all {
        let differs = whole.setting.as_ref().zip(own.setting.as_ref()).is_some_and(|(a, b)| a.domain != b.domain);
        whole.fault =
            whole.fault.or(own.fault).or(differs.then(|| "the polynomials are over different domains".into()));
        whole.setting = whole.setting.or(own.setting);
        whole.notes.extend(own.notes);
    }
    whole
}

/// The lines up to the one that closes every brace.
fn next_object(stream: &mut Stream, any_taken: bool) -> Result<Option<Statement>, Fault> {
    let (mut content, mut depth) = (polyfac_text::Statement::default(), 0);
    while let Some(line) = stream.next_line()? {
        let line = if line.starts_with("```") { "" } else { line.split('#').next().unwrap_or_default() };
        if content.text.is_empty() && line.trim().is_empty() {
            continue;
        }
        content.line = if content.text.is_empty() { stream.count } else { content.line };
        content.text.extend([line, "\n"]);
        stream.check_size(content.text.len())?;
        depth += line.bytes().map(|byte| i64::from(byte == b'{') - i64::from(byte == b'}')).sum::<i64>();
        if depth <= 0 {
            break;
        }
    }
    let in_batch = any_taken || !stream.is_at_end();
    Ok((!content.text.is_empty()).then_some(Statement { content, has_line: true, in_batch }))
}

/// The statements in the bytes of a file, in each form, up to the first failure. Each is also tried as a matrix.
#[cfg(fuzzing)]
pub fn split_statements(bytes: &[u8]) -> Vec<polyfac_text::Statement> {
    let lists = [false, true].map(|in_columns| Form::Coefficients { in_columns });
    let forms =
        [Form::Polynomials, Form::Numbers, Form::Operands, Form::Table, Form::Verbatim].into_iter().chain(lists);
    let statements = forms.filter_map(|form| {
        let stream = Stream::new(Box::new(std::io::Cursor::new(bytes.to_vec())), "", 1000).ok()?;
        let mut script = Script::new(stream, form, 1000, "x");
        let _ = script.skip_titles(|line| words::is_title(line, |_| false));
        Some(std::iter::from_fn(move || script.next_statement().ok()?))
    });
    statements.flatten().inspect(|own| drop(polyfac_text::table::read(&own.text, false))).collect()
}
