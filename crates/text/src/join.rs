//! Lines to statements.
//!
//! A line that ends in an operator or `\` always goes on. Otherwise it goes on only if the next starts with an operator,
//! so two polynomials are never multiplied just because they follow each other. That is certain inside brackets that do
//! close and before a `;` that does come, so one bad line does not swallow the good ones after it. Elsewhere it is a
//! guess from the layout, with a note.

use std::collections::VecDeque;

use crate::{
    Fault, Form, Setting, Statement, brackets, cuts, declarations, layout,
    lines::{Line, Lines, Source, WIDEST_TERMINAL, WRAPPED_WIDTH},
    spreadsheet,
    transcript::Prompt,
};

const OPERATORS: [char; 13] = ['+', '-', '*', '/', '^', '=', ',', '−', '–', '·', '×', '⋅', '÷'];
const SIGNS: [char; 4] = ['+', '-', '−', '–'];

/// A line, or the part of one up to a `;`, with the lines that it surely goes on to.
pub struct Segment {
    pub statement: Statement,
    pub remark: Option<Setting>,
    shape: Shape,
    last_line: usize,
    /// The brackets that it opens and does not close.
    depth: i64,
}

/// The layout of a segment, which tells whether the next one may be more of it.
#[derive(Clone, Copy, Default)]
struct Shape {
    indent: usize,
    /// The bytes of its last line.
    width: usize,
    starts_with_sign: bool,
    /// Whether its signs stand between spaces.
    has_spaces: bool,
    /// Whether it has a `:=`, after which a terminator is usual.
    is_assignment: bool,
    follows_prompt: bool,
}

pub struct Joiner<S> {
    pub lines: Lines<S>,
    /// In a list, numbers follow each other without an operator.
    is_list: bool,
    /// Whether a line break is a space, as in a text that is meant to be one polynomial.
    pub ignores_breaks: bool,
    has_semicolons: bool,
    ahead: VecDeque<Segment>,
    /// How many of the segments ahead are known to stand alone, and to lead to no `;`.
    alone: usize,
    unterminated: usize,
    fault: Option<Fault>,
    /// The last statement, if it went out without a `;`, and whether the line after it was then in sight.
    left_open: Option<(Shape, bool)>,
    widest: usize,
}

impl Segment {
    fn append(&mut self, next: Self) {
        let (own, mut more) = (&mut self.statement, next.statement);
        own.text.extend(std::iter::repeat_n('\n', more.line - self.last_line));
        own.text += &more.text;
        own.notes.append(&mut more.notes);
        own.notes.dedup();
        own.is_terminated = more.is_terminated;
        self.remark = next.remark.or(self.remark.take());
        (self.last_line, self.depth, self.shape.width) = (next.last_line, self.depth + next.depth, next.shape.width);
    }

    fn surely_goes_on(&self, is_list: bool) -> bool {
        let text = self.statement.text.trim_end();
        // A LaTeX line break, or the comma after one list of several.
        let only_separates = text.ends_with(r"\\") || (is_list && self.depth == 0 && text.ends_with(','));
        let open_ended = text.ends_with(OPERATORS) || text.ends_with(['(', '[', '{', '\\']);
        !self.statement.is_terminated && open_ended && !only_separates && !text.ends_with("import *")
    }

    fn may_continue(&self) -> bool {
        let text = self.statement.text.trim_start();
        let is_closing = text.starts_with([')', ']', '}']) || text.starts_with(r"\right");
        !self.shape.follows_prompt && (text.is_empty() || text.starts_with(OPERATORS) || is_closing)
    }

    /// Whether it looks like the rest of a line of that shape. Where polynomials are printed with their signs, a sign
    /// is no evidence.
    fn wraps(&self, before: Shape) -> bool {
        let text = self.statement.text.trim_start();
        let (is_long, is_spaced) = (before.width >= WRAPPED_WIDTH, text.chars().nth(1) == Some(' '));
        let is_infix = match text.chars().next() {
            Some('+') => is_spaced || is_long,
            Some('-') => is_spaced && (is_long || before.is_assignment),
            _ => false,
        };
        // In a column that is aligned on the right, an indented line is a shorter polynomial.
        let is_own_sign =
            text.starts_with(SIGNS) && !is_spaced && (before.has_spaces || self.shape.width == before.width);
        let hangs = self.shape.indent > before.indent && text.starts_with(OPERATORS) && !is_own_sign;
        let needs_left_side = text.starts_with(['*', '/', '^', '=', '·', '×', '⋅', '÷']);
        !self.shape.follows_prompt && (hangs || needs_left_side || (is_infix && !before.starts_with_sign))
    }
}

impl<S: Source> Joiner<S> {
    pub fn new(lines: Lines<S>) -> Self {
        let (is_list, has_semicolons) =
            (matches!(lines.form, Form::Coefficients { .. }), lines.source.has_semicolons());
        Self {
            lines,
            is_list,
            ignores_breaks: false,
            has_semicolons,
            ahead: VecDeque::new(),
            alone: 0,
            unterminated: 0,
            fault: None,
            left_open: None,
            widest: 0,
        }
    }

    pub fn has_in_sight(&self, count: usize) -> bool {
        self.lines.has_in_sight(count.saturating_sub(self.ahead.len()))
    }

    pub fn next(&mut self) -> Result<Option<Segment>, Fault> {
        self.fault.take().map_or(Ok(()), Err)?;
        loop {
            let expected_semicolons = self.has_semicolons;
            let Some(mut whole) = self.take()? else { return Ok(None) };
            if whole.statement.text.trim().is_empty() {
                continue;
            }
            if let Some((before, was_seen)) = self.left_open.take() {
                self.doubt_the_break(&mut whole, before, was_seen, expected_semicolons);
            }
            let mut is_seen = true;
            while !whole.statement.is_terminated && !self.is_list && whole.depth == 0 {
                is_seen = self.is_next_in_sight(whole.shape.width >= WRAPPED_WIDTH);
                // A fault in the next statement must not take this one with it.
                let has_next = is_seen && self.reach(0).map_err(|fault| self.fault = Some(fault)) == Ok(true);
                if !has_next || !self.ahead[0].wraps(whole.shape) {
                    break;
                }
                let Some(mut next) = self.take()? else { break };
                if whole.shape.width < WRAPPED_WIDTH || next.shape.indent <= whole.shape.indent {
                    let note = "a line that starts with an operator was joined to the one before; a `;` parts them";
                    next.statement.notes.push(note.into());
                }
                whole.append(next);
                self.lines.check_size(whole.statement.text.len())?;
            }
            self.left_open = (!whole.statement.is_terminated).then_some((whole.shape, is_seen));
            return Ok(Some(whole));
        }
    }

    /// Marks a statement that may be the rest of the one before, which was already given out.
    fn doubt_the_break(&self, whole: &mut Segment, before: Shape, was_seen: bool, expected_semicolons: bool) {
        let (wraps, may_continue) = (!self.is_list && whole.wraps(before), whole.may_continue());
        let is_usual_width = before.width.is_multiple_of(10) || matches!(before.width, 72 | 78 | 79 | 132);
        let fills_terminal = (WRAPPED_WIDTH..=WIDEST_TERMINAL).contains(&before.width)
            && self.widest == before.width
            && (is_usual_width || whole.shape.width == before.width);
        let has_plus = whole.statement.text.starts_with('+') && !before.starts_with_sign;
        let statement = &mut whole.statement;
        if !expected_semicolons && statement.is_terminated && may_continue {
            statement.fault =
                Some("this `;` may end a statement whose first lines were already answered: use -f".into());
        } else if wraps && !was_seen && before.width >= WRAPPED_WIDTH {
            statement.fault = Some("this may be the rest of a line that was already answered: use -f".into());
        } else if !self.is_list && !whole.shape.follows_prompt {
            let note =
                "this line was read as a polynomial of its own; if it goes on the one before, end that with `\\`";
            let may_wrap = wraps
                || has_plus
                || fills_terminal
                || (whole.shape.indent > before.indent + 1 && whole.shape.width != before.width);
            statement.notes.extend(may_wrap.then(|| note.into()));
        }
    }

    fn is_next_in_sight(&mut self, patience: bool) -> bool {
        !self.ahead.is_empty() || self.lines.peek_data(0, patience).is_some()
    }

    /// The next statement, without the lines that only the layout joins to it.
    fn take(&mut self) -> Result<Option<Segment>, Fault> {
        if !self.reach(0)? {
            return Ok(None);
        }
        let length = if self.alone > 0 { 1 } else { self.statement_length()? };
        (self.alone, self.unterminated) = (self.alone.saturating_sub(1), self.unterminated.saturating_sub(length));
        let mut segments = self.ahead.drain(..length);
        let Some(mut whole) = segments.next() else { return Ok(None) };
        segments.for_each(|segment| whole.append(segment));
        self.lines.check_size(whole.statement.text.len()).map(|()| Some(whole))
    }

    /// How many of the segments ahead make the next statement.
    fn statement_length(&mut self) -> Result<usize, Fault> {
        let (mut length, mut depth, mut bytes, mut closed) = (0, 0, 0, None);
        let is_one_text = self.ignores_breaks && !declarations::is_directive(&self.ahead[0].statement);
        loop {
            let Segment { statement: Statement { text, is_terminated, .. }, depth: opened, .. } = &self.ahead[length];
            (length, depth, bytes) = (length + 1, depth + opened, bytes + text.len());
            let awaits_semicolon = self.has_semicolons && self.unterminated == 0;
            if (depth <= 0 || is_one_text) && (*is_terminated || !(awaits_semicolon || is_one_text)) {
                return Ok(length);
            }
            closed = closed.or((depth <= 0).then_some(length));
            let goes_on = !is_terminated && self.lines.check_size(bytes).is_ok() && self.reach(length)?;
            let next = self.ahead.get(length).filter(|_| goes_on);
            let opens_anew = |next: &Segment| next.shape.follows_prompt || declarations::defines(&next.statement.text);
            if is_one_text && next.is_none_or(opens_anew) {
                return Ok(length);
            } else if !next.is_some_and(|next| is_one_text || next.may_continue() || (self.is_list && depth > 0)) {
                // Looking ahead again from each of these segments would take quadratic time.
                (self.alone, self.unterminated) = (if closed.is_some() { 0 } else { length }, length);
                return Ok(closed.unwrap_or(1));
            }
        }
    }

    /// Reads until segment `index` is complete, and tells whether there is one.
    fn reach(&mut self, index: usize) -> Result<bool, Fault> {
        while self.ahead.get(index).is_none_or(|segment| segment.surely_goes_on(self.is_list)) {
            let Some(mut line) = self.next_line()? else { break };
            if self.is_list {
                let note = "a `.` before three digits was read as a decimal point; thousands take no mark";
                line.notes.extend(spreadsheet::may_group_digits(&line.text).then(|| note.into()));
                let cause = "`;` may part numbers or lists here, or a cell holds several: put each list on its own line, \
                             with `.` in decimals and no other mark in a number";
                line.text = spreadsheet::plain_list(line.text).ok_or_else(|| Fault::on_line(line.number, cause))?;
            }
            self.add_line(line)?;
        }
        Ok(index < self.ahead.len())
    }

    /// The next line, with the rows that make one formula with it.
    fn next_line(&mut self) -> Result<Option<Line>, Fault> {
        let holds_formulas = matches!(self.lines.form, Form::Polynomials | Form::Numbers | Form::Operands);
        if holds_formulas && self.lines.wait_for(0).is_some_and(|line| !line.is_blank()) {
            cuts::rejoin(&mut self.lines)?;
            layout::flatten_ahead(&mut self.lines);
        }
        self.lines.next_row()
    }

    fn add_line(&mut self, mut line: Line) -> Result<(), Fault> {
        let (code, follows_prompt) = (line.text.trim_start(), line.prompt.is_some_and(|p| p != Prompt::Continuing));
        let indent = (line.text.len() - code.len()).saturating_sub(line.margin);
        let width = line.text.trim_end().len();
        let shape = Shape {
            indent,
            width,
            starts_with_sign: code.starts_with(SIGNS),
            has_spaces: code.contains(" + ") || code.contains(" - "),
            is_assignment: code.contains(":="),
            follows_prompt,
        };
        self.widest = self.widest.max(width);
        let ends = terminators(&line.text);
        self.has_semicolons |= !ends.is_empty();
        let mut column = 0;
        for end in ends.iter().map(Some).chain([None]) {
            let text = match end {
                None if column == 0 => std::mem::take(&mut line.text),
                _ => line.text[column..end.map_or(line.text.len(), |end| *end)].into(),
            };
            if end.is_none() && text.trim().is_empty() {
                break;
            }
            let (depth, notes) = (text.bytes().map(brackets::step).sum(), std::mem::take(&mut line.notes));
            let (is_terminated, last_line) = (end.is_some(), line.number);
            let statement = Statement { text, line: last_line, column, is_terminated, notes, ..Statement::default() };
            let segment = Segment { statement, remark: line.remark.clone(), shape, last_line, depth };
            column = end.map_or(0, |end| end + 1);
            match self.ahead.back_mut() {
                Some(last) if last.surely_goes_on(self.is_list) => {
                    last.append(segment);
                    self.lines.check_size(last.statement.text.len())?;
                }
                _ => self.ahead.push_back(segment),
            }
        }
        Ok(())
    }
}

/// The places of the `;` that end statements, and of a `:` at the end of the line, as in Maple. A `;` between square
/// brackets parts the rows of a matrix.
fn terminators(line: &str) -> Vec<usize> {
    let mut ends = Vec::new();
    if line.contains(';') {
        let (mut depth, last_close) = (0, line.rfind(']').unwrap_or(0));
        for (at, byte) in line.bytes().enumerate() {
            depth += i64::from(byte == b'[') - i64::from(byte == b']');
            ends.extend((byte == b';' && (depth <= 0 || at > last_close)).then_some(at));
        }
    }
    ends.extend(line.trim_end().strip_suffix(':').map(str::len));
    ends
}
