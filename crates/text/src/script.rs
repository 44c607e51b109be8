//! The statements of a text, one after another.

use std::{collections::VecDeque, sync::Arc};

use crate::{
    Fault, Form, Setting, Statement, blank, brackets,
    declarations::{self, Content, Scope},
    join::{Joiner, Segment},
    keep_only, layout,
    lines::{LONGEST_LOOK, Line, Lines, Source},
    list, mpsolve, msolve, offset,
    words::{self, is_number},
};

/// Cuts the lines of a source into statements.
pub struct Script<S> {
    joiner: Joiner<S>,
    form: Form,
    /// The name for a variable that the text leaves unnamed.
    variable: String,
    scope: Scope,
    has_begun: bool,
    /// The notes of statements that held no polynomial, for the next that does.
    notes: Vec<String>,
    waiting: VecDeque<Statement>,
}

impl<S: Source> Script<S> {
    /// Reads a statement a line, of at most `limit` bytes. A file that names no variable gets `variable`.
    pub fn new(source: S, form: Form, limit: usize, variable: &str) -> Self {
        let (joiner, variable) = (Joiner::new(Lines::new(source, form, limit)), variable.into());
        Self { joiner, form, variable, scope: Scope::default(), has_begun: false, notes: vec![], waiting: [].into() }
    }

    /// Takes a line break for a space, unless a definition or a prompt follows it.
    pub fn ignoring_breaks(mut self) -> Self {
        self.joiner.ignores_breaks = true;
        self
    }

    /// Skips the lines above the data that `is_title` accepts, and returns their numbers. The last line is no title.
    pub fn skip_titles(&mut self, is_title: impl Fn(&str) -> bool) -> Result<Vec<usize>, Fault> {
        const MOST: usize = 4;
        let mut titles = Vec::new();
        while let Some(line) = self.joiner.lines.wait_for_data() {
            let (number, underlines) = (line.number, !titles.is_empty() && words::is_rule(&line.text));
            let text = line.text.chars().take(1000).take_while(|&c| c != ';').collect();
            let statement = Statement { text, is_terminated: line.text.contains(';'), ..Statement::default() };
            let is_data = line.text.len() > 1000 || !is_title(&line.text) || declarations::is_directive(&statement);
            if !underlines && (is_data || titles.len() == MOST || self.is_msolve().is_some() || self.is_last()) {
                break;
            }
            self.joiner.lines.next_row()?;
            titles.extend((!underlines).then_some(number));
        }
        Ok(titles)
    }

    /// Whether about this many statements can be had without waiting.
    pub fn has_in_sight(&self, count: usize) -> bool {
        count <= self.waiting.len() || self.joiner.has_in_sight(count - self.waiting.len())
    }

    /// The next statement that holds data.
    pub fn next_statement(&mut self) -> Result<Option<Statement>, Fault> {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.read_file()?;
        }
        while self.waiting.is_empty() {
            let Some(Segment { mut statement, remark, .. }) = self.joiner.next()? else { return Ok(None) };
            if let Form::Coefficients { .. } = self.form {
                unname_list(&mut statement.text);
                return Ok(Some(Statement { setting: remark.map(Arc::new), ..statement }));
            }
            let content = self.scope.read(&mut statement);
            self.notes.append(&mut statement.notes);
            self.notes.dedup();
            if content != Content::Nothing && statement.text.trim() != "no roots" {
                statement.notes = std::mem::take(&mut self.notes);
                self.add(statement, remark, content == Content::List);
            }
        }
        Ok(self.waiting.pop_front())
    }

    fn add(&mut self, mut statement: Statement, remark: Option<Setting>, is_list: bool) {
        let own = named_domain(&mut statement.text).map(Setting::over);
        statement.setting = own.or(remark).map(Arc::new).or_else(|| self.scope.setting_of(&statement.text));
        list::write_out(&mut statement.text);
        if self.form == Form::Operands {
            list::unwrap(&mut statement.text);
            self.waiting.push_back(statement);
        } else {
            list::elements(statement, self.form, is_list, |element| self.waiting.push_back(element));
        }
    }

    /// Reads all the text at once, if it has a format that calls for that.
    fn read_file(&mut self) -> Result<(), Fault> {
        let lines = &mut self.joiner.lines;
        let Some(first) = lines.wait_for_data().map(|line| String::from_iter(line.text.chars().take(200))) else {
            return Ok(());
        };
        let mut second = || lines.peek_data(1, true).and_then(|index| Some(lines.peek(index, true)?.text.clone()));
        match self.form {
            Form::Verbatim => self.waiting.extend([Self::rest(lines)?]),
            Form::Table => self.read_table()?,
            Form::Coefficients { in_columns } => {
                let has_two = in_columns && is_number(&first) && second().is_some_and(|line| is_number(&line));
                let is_list = |line: &Line| !line.is_blank() && !is_number(&line.text);
                if has_two && !(0..LONGEST_LOOK).map_while(|index| lines.peek(index, false).map(is_list)).any(|own| own)
                {
                    let mut column = Self::rest(lines)?;
                    let is_column = column.text.lines().all(|line| line.trim().is_empty() || is_number(line));
                    let cause = "the first lines are a column of numbers, but others are lists: put each in brackets";
                    column.fault = (!is_column).then(|| cause.into());
                    column.notes.push("the column was read as one list; brackets make each number a list".into());
                    self.waiting.push_back(column);
                }
            }
            _ if mpsolve::opens(&first, second) => {
                let mut file = Self::rest(lines)?;
                match mpsolve::formula(&file.text, &self.variable) {
                    Ok(text) => file.text = text,
                    Err(cause) => file.fault = Some(format!("in this file of MPSolve, {cause}")),
                }
                self.waiting.push_back(file);
            }
            _ => self.read_msolve()?,
        }
        Ok(())
    }

    /// The ring of the lines ahead, if they are a file of msolve.
    fn is_msolve(&mut self) -> Option<Setting> {
        let lines = &mut self.joiner.lines;
        let variables = msolve::variables(&lines.peek(0, false)?.text)?;
        let patience = variables.len() > 1;
        let [second, third] = [1, 2].map(|index| lines.peek(index, patience).map(|line| line.text.clone()));
        let is_last = lines.peek_data(3, false).is_none() && lines.has_ended();
        msolve::setting(variables, &second?, &third?, is_last)
    }

    fn read_msolve(&mut self) -> Result<(), Fault> {
        let Some(setting) = self.is_msolve() else { return Ok(()) };
        let lines = &mut self.joiner.lines;
        (0..2).try_for_each(|_| lines.next_row().map(drop))?;
        let mut system = Self::rest(lines)?;
        system.text.truncate(system.text.trim_end().trim_end_matches([';', ':']).len());
        if setting.variables.len() == 1 {
            let note = "the first lines were read as msolve's variable and characteristic; a `;` ends a polynomial";
            system.notes.push(note.into());
        }
        self.add(system, Some(setting), true);
        Ok(())
    }

    /// Declarations and then a matrix, in which a `;` may part rows or entries.
    fn read_table(&mut self) -> Result<(), Fault> {
        let mut table = Self::rest(&mut self.joiner.lines)?;
        let mut start = 0;
        while let Some(length) = table.text[start..].find([';', '\n']) {
            let (text, is_terminated) =
                (table.text[start..start + length].into(), table.text[start + length..].starts_with(';'));
            let mut part = Statement { text, is_terminated, ..Statement::default() };
            if !part.text.trim().is_empty() && self.scope.read(&mut part) != Content::Nothing {
                break;
            }
            start += length + 1;
        }
        blank(&mut table.text, 0..start);
        // Macaulay2 writes the entries between bars as short monomials.
        if table.text.trim_start().starts_with('|') && !table.text.contains(['^', '*', '_']) {
            Arc::make_mut(self.scope.setting.get_or_insert_default()).is_short = true;
        }
        self.waiting.push_back(Statement { setting: table.setting.or(self.scope.setting.take()), ..table });
        Ok(())
    }

    /// Whether no data follows the next line.
    fn is_last(&mut self) -> bool {
        let lines = &mut self.joiner.lines;
        lines.wait_for(1);
        lines.peek_data(1, false).is_none() && lines.has_ended()
    }

    /// All the lines that are left, as one statement.
    fn rest(lines: &mut Lines<S>) -> Result<Statement, Fault> {
        let mut all = Statement::default();
        while let Some(mut line) = lines.next_row()? {
            layout::drop_type_exponents(&mut line, lines.peek(0, true));
            all.line = if all.line == 0 { line.number } else { all.line };
            all.text.extend([&line.text, "\n"]);
            all.notes.append(&mut line.notes);
            all.setting = line.remark.map(Arc::new).or(all.setting);
            lines.check_size(all.text.len())?;
        }
        Ok(all)
    }
}

/// Blanks what surrounds the numbers in `p = [1, 2]` or `array([1, 2])`, but for the brackets.
fn unname_list(text: &mut String) {
    let value = declarations::value(text);
    let list = brackets::call(value).map(|(_, arguments)| arguments.trim());
    let list = list.filter(|list| brackets::unwrapped(list, &['[']).is_some()).unwrap_or(value.trim_end());
    let kept = offset(list, text)..offset(list, text) + list.trim_end_matches('~').len();
    keep_only(text, kept);
}

/// Cuts out a domain that stands before the data, as in an answer of `splitting-field`, or after it, as in
/// `mod 7` and in Sage's ideals.
fn named_domain(text: &mut String) -> Option<String> {
    if ["Q[", "GF("].iter().any(|start| text.trim_start().starts_with(start)) {
        let end = text.find("): ")? + 1;
        let domain = text[..end].trim().into();
        blank(text, 0..end + 1);
        return Some(domain);
    }
    let opening = ["Ideal (", "Principal ideal ("].into_iter().find(|opening| text.trim_start().starts_with(opening));
    if let Some((opening, (ideal, ring))) = opening.and_then(|opening| Some((opening, text.split_once(") of ")?))) {
        let (start, end) = (text.find(opening)? + opening.len() - 1, ideal.len() + 1);
        let domain = ring.split_once(" over ")?.1.trim().into();
        keep_only(text, start..end);
        return Some(domain);
    }
    let at = text.contains("mod").then(|| text.rfind("mod"))??;
    let before = [r"\p", r"\b", r"\", "(", " "].iter().find_map(|mark| text[..at].strip_suffix(mark))?;
    let modulus = text[at + 3..].trim().trim_start_matches('{').trim_end_matches([')', '}']).trim();
    let is_integer = modulus.starts_with(|c: char| c.is_ascii_digit())
        && modulus.chars().all(|c| c.is_ascii_digit() || "^+-*".contains(c))
        && (text[at + 3..].starts_with([' ', '{']) || text[..at].ends_with(['p', 'b']));
    let (end, domain) = (before.len(), is_integer.then(|| format!("Z/({modulus})"))?);
    text.truncate(end);
    Some(domain)
}
