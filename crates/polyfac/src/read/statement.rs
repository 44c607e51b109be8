//! From the statements that `polyfac-text` cuts out to polynomials, and from their places back to the whole text.

use polyfac_algebra::Context;
use polyfac_text::{Fault, Form, Script, Statement, Text};

use super::{Notation, Reader, Reading, implied, run};
use crate::{Error, Options, Result};

impl Reader {
    /// Reads every polynomial of a text, as the command reads a file: one a line, in statements or in lists, each in the
    /// ring that was declared before it.
    ///
    /// ```
    /// use polyfac::{Options, Reader};
    ///
    /// let script = "ring r = 7, (x, y), dp; // Singular\nideal i = x2-y2, 8xy;";
    /// let all = Reader::new().read_all(script, &Options::new())?;
    /// assert_eq!(format!("{:?}", all[0].polynomial), "x^2 + 6*y^2 over GF(7)");
    /// assert_eq!(all[1].polynomial.to_string(), "x*y");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), for the first polynomial that fails.
    pub fn read_all(&self, text: &str, options: &Options) -> Result<Vec<Reading>> {
        run(text, options, |cx| {
            let (mut script, mut readings) = (self.script(text), Vec::new());
            while let Some(statement) = script.next_statement().map_err(unreadable)? {
                cx.check()?;
                readings.push(self.read_statement(statement, text, cx)?);
            }
            Ok(readings)
        })
    }

    /// Reads `part`, a formula in the ring of `statement`. This is for the command, and no part of the API.
    #[doc(hidden)]
    pub fn read_in(&self, statement: &Statement, part: &str, options: &Options) -> Result<Reading> {
        run(part, options, |cx| self.read_part(statement, part, cx))
    }

    /// Reads a text that should hold one polynomial.
    pub(super) fn read_only_statement(&self, text: &str, cx: &Context) -> Result<Reading> {
        let mut script = self.script(text).ignoring_breaks();
        let Some(statement) = script.next_statement().map_err(unreadable)? else {
            return match self.notation {
                Notation::Expression | Notation::Singular => {
                    Err(Error::invalid("there is no polynomial").at(text.len()))
                }
                _ => self.read_statement_text(text, false, cx),
            };
        };
        if let Some(second) = script.next_statement().map_err(unreadable)? {
            let cause = "a second polynomial starts here, after a `,`, a `;` or a line: `read_all` takes several";
            return Err(placed(Error::invalid(cause).at(0), &second, text));
        }
        self.read_statement(statement, text, cx)
    }

    fn read_statement(&self, statement: Statement, text: &str, cx: &Context) -> Result<Reading> {
        let reading =
            self.read_part(&statement, &statement.text, cx).map_err(|error| placed(error, &statement, text))?;
        Ok(Reading { notes: [statement.notes, reading.notes].concat(), ..reading })
    }

    fn script<'t>(&self, text: &'t str) -> Script<Text<'t>> {
        let form = match self.notation {
            Notation::Expression | Notation::Singular => Form::Polynomials,
            Notation::Flint | Notation::Hex => Form::Coefficients { in_columns: false },
            Notation::Ascending | Notation::Descending | Notation::Exponents => Form::Coefficients { in_columns: true },
        };
        Script::new(Text::new(text), form, usize::MAX, self.first_variable())
    }

    fn read_part(&self, statement: &Statement, part: &str, cx: &Context) -> Result<Reading> {
        if let Some(fault) = &statement.fault {
            return Err(Error::invalid(fault));
        }
        let Some(setting) = &statement.setting else {
            return self.read_statement_text(part, statement.is_terminated, cx);
        };
        let (mut reader, mut notes) = (Self { setting: Some(setting.clone()), ..self.clone() }, Vec::new());
        implied::apply_setting(setting, &mut reader.target.domain, &mut notes, cx)?;
        let reading = reader.read_statement_text(part, statement.is_terminated, cx)?;
        Ok(Reading { notes: [notes, reading.notes].concat(), ..reading })
    }
}

/// Gives the matrix in `text` to `read`, without its comments and declarations.
pub fn whole_statement<T>(text: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let statement = Script::new(Text::new(text), Form::Table, usize::MAX, "x").next_statement().map_err(unreadable)?;
    let statement = statement.unwrap_or_default();
    read(&statement.text).map_err(|error| placed(error, &statement, text))
}

fn unreadable(fault: Fault) -> Error {
    match fault {
        Fault::TooLong(limit) => Error::limit(format!("a statement passes {limit} bytes")),
        Fault::Unreadable(cause) => Error::invalid(cause),
    }
}

/// The same error, with its offset in `text` and not in the statement.
fn placed(error: Error, statement: &Statement, text: &str) -> Error {
    let Some(before) = error.offset().and_then(|offset| statement.text.get(..offset)) else { return error };
    let (breaks, last) = (before.matches('\n').count(), before.rsplit('\n').next().unwrap_or(before));
    let mut lines = Text::new(text);
    let line = std::iter::from_fn(|| lines.next_part()).nth((statement.line + breaks).saturating_sub(1));
    let line = line.unwrap_or(&text[text.len()..]);
    // A formula that was flattened or rewritten is longer than its line.
    let column = last.len() + if breaks == 0 { statement.column } else { 0 };
    let column = (0..=column.min(line.len())).rev().find(|&at| line.is_char_boundary(at)).unwrap_or(0);
    error.at(polyfac_text::offset(line, text) + column)
}
