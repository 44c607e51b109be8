//! What is to be written for one statement. It is made on a worker's thread, and written when its turn comes.

use crate::{
    answer::Answer,
    arguments::Format,
    failure::{Failure, Location, Status},
    input::Statement,
    json::Object,
};

pub struct Report {
    /// For standard error, before the answer.
    pub notes: Vec<String>,
    /// For standard output.
    pub line: Option<String>,
    /// For standard error, after it.
    pub error: Option<String>,
    pub status: Status,
    pub certificate: Option<String>,
}

impl Report {
    pub fn answer(answer: &Answer, statement: &Statement, format: Format) -> Self {
        Self {
            notes: answer.notes.iter().map(|note| format!("note: {}{note}", label(statement.line()))).collect(),
            line: Some(answer.render(format)),
            error: None,
            certificate: answer.certificate.as_ref().map(ToString::to_string),
            status: if answer.value.is_no() { Status::No } else { Status::Answered },
        }
    }

    /// In a batch a failure also takes the place of the answer, so that the lines still match.
    pub fn failure(failure: &Failure, statement: &Statement, format: Format) -> Self {
        let polyfac_text::Statement { text, column: margin, .. } = &statement.content;
        let place = failure.offset.filter(|_| !text.is_empty()).map(|at| Location::new(text, at));
        let number = statement.line().map(|line| line + place.as_ref().map_or(0, |place| place.lines));
        let message = &failure.message;
        let line = match format {
            Format::Json => {
                let column = place.as_ref().map(|place| place.column() + if place.lines == 0 { *margin } else { 0 });
                Some(
                    Object::new().with("error", message).with_some("line", number).with_some("column", column).finish(),
                )
            }
            Format::Text => statement.in_batch.then(|| format!("# error: {message}")),
            Format::Latex => statement.in_batch.then(|| format!("% error: {}", message.replace("^^", "^ ^"))),
        };
        let picture = place.map_or(String::new(), |place| format!("\n{}", place.picture()));
        let error = Some(format!("error: {}{message}{picture}", label(number)));
        Self { notes: Vec::new(), line, error, status: failure.status, certificate: None }
    }

    /// Adds a failure that leaves the answer standing.
    pub fn aside(self, failure: &Failure) -> Self {
        Self { error: Some(format!("error: {}", failure.message)), status: self.status.max(failure.status), ..self }
    }

    /// About the bytes that it holds.
    pub fn bytes(&self) -> usize {
        let texts = self.notes.iter().chain(&self.line).chain(&self.error).chain(&self.certificate);
        size_of::<Self>() + texts.map(String::len).sum::<usize>()
    }
}

fn label(line: Option<usize>) -> String {
    line.map_or(String::new(), |line| format!("line {line}: "))
}
