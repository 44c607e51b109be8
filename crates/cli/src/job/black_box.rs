//! Determinants and circuits.

use std::sync::Arc;

use polyfac::{BlackBox, Options};
use polyfac_text::{Setting, Statement, table, with_remedy};

use super::{Job, compute::Clock};
use crate::{answer::Value, arguments::Command, failure::Failure};

impl Job {
    pub(super) fn read_black_box(
        &self,
        statement: &Statement,
        clock: &Clock,
        notes: &mut Vec<String>,
    ) -> Result<BlackBox, Failure> {
        let text = &*statement.text;
        if self.command.form().is_some_and(|form| form.circuit) {
            return BlackBox::from_circuit(text, self.domain.as_ref(), &clock.options()).map_err(|error| {
                // Strip the `line N: ` prefix, since the report adds the line itself.
                let failure = Failure::from(error);
                let cause =
                    failure.message.strip_prefix("line ").and_then(|rest| Some(rest.split_once(": ")?.1.into()));
                Failure { message: cause.unwrap_or(failure.message), ..failure }
            });
        }
        let flawed = |(cause, part): table::Flaw| Failure::bad_input(cause).inside(part, text);
        let table::Table { rows, ring } = table::read(text, false).map_err(flawed)?;
        require_square(&rows, text)?;
        // The ring in a matrix constructor may be the name of a declared polynomial ring, so a declaration wins.
        let setting = statement.setting.clone().or_else(|| ring.map(|ring| Arc::new(Setting::over(ring))));
        let statement = &Statement { setting, ..Statement::default() };
        // Read the product of all entries first, to fix the variables and how `xy` is split. An error is ignored here,
        // since some entry below then fails too.
        let together: String = rows.iter().flatten().flat_map(|entry| ["(", entry, ")"]).collect();
        let mut reader = self.reader.clone().keep_variables();
        if let Ok(reading) = reader.read_in(statement, &together, &clock.options()) {
            notes.extend(reading.notes.into_iter().map(|note| with_remedy(note, "--vars")));
            reader = reader.variables(reading.polynomial.variables());
        }
        let read = |entry: &str| match reader.read_in(statement, entry, &clock.options()) {
            Ok(reading) => Ok(reading.polynomial),
            Err(error) => Err(Failure::from(error).inside(entry, text)),
        };
        let entries = rows.into_iter().map(|row| row.into_iter().map(read).collect());
        Ok(BlackBox::from_determinant(entries.collect::<Result<Vec<Vec<_>>, _>>()?, &clock.options())?)
    }

    pub(super) fn compute_with(&self, black_box: &BlackBox, options: &Options) -> Result<Value, Failure> {
        Ok(match self.command {
            Command::Factor { pattern: true, .. } => Value::Pattern(black_box.pattern(options)?),
            Command::Factor { .. } => Value::Factors(black_box.factor_with(options)?),
            _ => Value::Interpolated(black_box.interpolate(options)?),
        })
    }
}

fn require_square(rows: &[Vec<&str>], text: &str) -> Result<(), Failure> {
    let entries = |count: usize| if count == 1 { "1 entry".into() } else { format!("{count} entries") };
    let width = rows.first().ok_or_else(|| Failure::bad_input("the input holds no matrix"))?.len();
    let (row, cause) = match rows.iter().find(|row| row.len() != width) {
        Some(row) => (row, format!("this row has {}, but the first has {width}", entries(row.len()))),
        None if rows.len() == width => return Ok(()),
        None => (&rows[width.min(rows.len() - 1)], format!("it is {} by {width}", rows.len())),
    };
    let hint = if width == 1 { "; put commas between the entries" } else { "" };
    Err(Failure::bad_input(format!("the matrix is not square: {cause}{hint}"))
        .inside(row.first().unwrap_or(&text), text))
}
