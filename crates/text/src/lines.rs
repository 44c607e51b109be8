//! Lines of data, without comments and prompts, in a queue that later stages can look ahead in.

use std::collections::VecDeque;

use crate::{
    Fault, Form, Setting,
    comments::{self, Comments},
    remark, spreadsheet,
    transcript::{self, Prompt},
};

/// A line of this many bytes may have been wrapped to fit a terminal.
pub const WRAPPED_WIDTH: usize = 60;

/// The columns of the widest terminal at which long output is cut.
pub const WIDEST_TERMINAL: usize = 240;

/// The most lines that are read ahead to settle a doubt.
pub const LONGEST_LOOK: usize = 10_000;

/// Where lines come from.
pub trait Source {
    /// The next line, without its ending.
    fn next_line(&mut self) -> Result<Option<String>, Fault>;

    /// Whether [`next_line`](Self::next_line) would not wait for a sender, who may be waiting for an answer. With
    /// `patience`, the sender gets a moment.
    fn is_ready(&mut self, _patience: bool) -> bool {
        true
    }

    /// Whether about this many more lines have wholly arrived.
    fn has_in_sight(&self, _count: usize) -> bool {
        true
    }

    /// Whether a `;` is known to lie ahead: anywhere in a file, or in what a pipe has already sent.
    fn has_semicolons(&self) -> bool;
}

/// A text in memory, with any line ending.
pub struct Text<'t> {
    rest: &'t str,
    has_semicolons: bool,
}

impl<'t> Text<'t> {
    /// The lines of `text`.
    pub fn new(text: &'t str) -> Self {
        Self { rest: text, has_semicolons: text.contains(';') }
    }

    /// The next line, as a part of the text.
    pub fn next_part(&mut self) -> Option<&'t str> {
        let (line, rest) = self.rest.split_at(self.rest.find(['\n', '\r']).unwrap_or(self.rest.len()));
        let is_over = self.rest.is_empty();
        self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or(rest);
        (!is_over).then_some(line)
    }
}

impl Source for Text<'_> {
    fn next_line(&mut self) -> Result<Option<String>, Fault> {
        Ok(self.next_part().map(Into::into))
    }

    fn has_semicolons(&self) -> bool {
        self.has_semicolons
    }
}

#[derive(Default)]
pub struct Line {
    pub text: String,
    pub number: usize,
    /// The bytes of its prompt, which are blank in the text.
    pub margin: usize,
    pub prompt: Option<Prompt>,
    pub remark: Option<Setting>,
    pub notes: Vec<String>,
}

impl Line {
    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

pub struct Lines<S> {
    pub source: S,
    pub form: Form,
    /// The most bytes that one statement may hold.
    limit: usize,
    comments: Comments,
    ahead: VecDeque<Line>,
    /// How the source ended, once it has. A fault waits until the lines before it are taken.
    end: Option<Result<(), Fault>>,
    count: usize,
    /// The lines up to this one are known not to be cut at a fixed column.
    pub uncut: usize,
}

impl<S: Source> Lines<S> {
    pub fn new(source: S, form: Form, limit: usize) -> Self {
        let (comments, ahead) = (Comments::default(), VecDeque::new());
        Self { source, form, limit, comments, ahead, end: None, count: 0, uncut: 0 }
    }

    pub fn check_size(&self, bytes: usize) -> Result<(), Fault> {
        if bytes > self.limit { Err(Fault::TooLong(self.limit)) } else { Ok(()) }
    }

    pub fn has_in_sight(&self, count: usize) -> bool {
        self.source.has_in_sight(count.saturating_sub(self.ahead.len()))
    }

    /// Line `index` of those ahead, waiting for it if need be.
    pub fn wait_for(&mut self, index: usize) -> Option<&Line> {
        while self.ahead.len() <= index && self.end.is_none() {
            self.pull();
        }
        self.ahead.get(index)
    }

    /// Line `index` of those ahead, if it has arrived.
    pub fn peek(&mut self, index: usize, patience: bool) -> Option<&Line> {
        while self.ahead.len() <= index && self.end.is_none() && self.source.is_ready(patience) {
            self.pull();
        }
        self.ahead.get(index)
    }

    /// The index of the first line from `index` on that is not blank, if it is near and has arrived.
    pub fn peek_data(&mut self, index: usize, patience: bool) -> Option<usize> {
        (index..index + LONGEST_LOOK)
            .map_while(|index| Some((index, self.peek(index, patience)?.is_blank())))
            .find_map(|(index, is_blank)| (!is_blank).then_some(index))
    }

    /// Drops the blank lines ahead, and returns the first other one.
    pub fn wait_for_data(&mut self) -> Option<&Line> {
        while self.wait_for(0)?.is_blank() {
            self.ahead.pop_front();
        }
        self.ahead.front()
    }

    /// Whether the source is known to have no more lines than those ahead.
    pub fn has_ended(&self) -> bool {
        self.end.is_some()
    }

    /// The next line as it stands.
    pub fn next_row(&mut self) -> Result<Option<Line>, Fault> {
        self.wait_for(0);
        match self.ahead.pop_front() {
            None => self.end.replace(Ok(())).transpose().map(|_| None),
            line => Ok(line),
        }
    }

    /// Puts back lines that were taken, or those that they were made into.
    pub fn restore(&mut self, lines: Vec<Line>) {
        lines.into_iter().rev().for_each(|line| self.ahead.push_front(line));
    }

    /// Takes so many of the lines ahead, which have arrived.
    pub fn take(&mut self, count: usize) -> Vec<Line> {
        self.ahead.drain(..count).collect()
    }

    fn pull(&mut self) {
        match self.source.next_line() {
            Ok(Some(text)) => {
                self.count += 1;
                let line = self.cleaned(Line { text, number: self.count, ..Line::default() });
                self.ahead.push_back(line);
            }
            Ok(None) => {
                let unclosed = |line| Err(Fault::on_line(line, "this comment is never closed"));
                self.end = Some(self.comments.open_since.map_or(Ok(()), unclosed));
            }
            Err(fault) => self.end = Some(Err(fault)),
        }
    }

    fn cleaned(&mut self, mut line: Line) -> Line {
        if self.form == Form::Verbatim {
            line.text.find('#').and_then(|at| comments::cut_hash(&mut line.text, at));
            line.text.truncate(if line.text.starts_with("```") { 0 } else { line.text.len() });
        } else {
            (line.prompt, line.margin) = transcript::strip(&mut line.text).map_or((None, 0), |(p, n)| (Some(p), n));
            let comment = self.comments.strip(&mut line.text, line.number, &mut line.notes);
            line.remark = comment.filter(|_| !line.is_blank()).and_then(|comment| remark::setting(&comment));
            // An answer has two spaces before its remarks.
            if line.remark.as_ref().is_some_and(|own| own.domain.is_some()) && !line.text.ends_with("  ") {
                line.notes.push("a comment was read as naming the domain; a domain that is given overrules it".into());
            }
        }
        if spreadsheet::is_filler(&line.text) {
            line.text.clear();
        }
        line
    }
}
