//! Reads one formula: the survey, then its domain and its names, then the evaluation.

use polyfac_algebra::Context;

use super::{
    Notation, Reader, Reading, conjugates,
    names::{Known, Names},
    survey::Survey,
};
use crate::{
    Error, Result,
    syntax::{checked_name, lexer::Dialect, parser},
};

impl Reader {
    /// Reads a formula that may have products over conjugates.
    pub(super) fn read_expanded(&self, text: &str, is_terminated: bool, cx: &Context) -> Result<Reading> {
        match conjugates::multiplied_out(text, self.target.domain.as_ref(), cx)? {
            Some(plain) => self.read_formula(&plain, is_terminated, cx).map_err(|error| error.within(text)),
            None => self.read_formula(text, is_terminated, cx),
        }
    }

    pub(super) fn read_formula(&self, text: &str, is_terminated: bool, cx: &Context) -> Result<Reading> {
        let (given, plain) = (self.target.start(), polyfac_text::Setting::default());
        let setting = self.setting.as_deref().unwrap_or(&plain);
        let (declared, symbols) = (self.declared(&given)?, Vec::from_iter(given.symbols()));
        let listed = Vec::from_iter(setting.variables.iter().filter_map(|name| checked_name(name).ok()));
        let is_short = self.notation == Notation::Singular || setting.is_short;
        let known = Known { declared: declared.as_deref(), listed: &listed, symbols: &symbols, is_short };
        let dialect =
            Dialect { declares: &|spelling| known.find(spelling).is_some(), functions: &setting.functions, is_short };
        let Survey { body, names: mut spellings, marks, mut doubts, .. } =
            Survey::of(text, dialect, is_terminated, cx)?;

        // The formula itself may name the domain, and so turn some of its names into generators.
        let target = marks.target(text, &self.target, &mut doubts.notes, cx)?;
        let domain = target.start();
        if domain != given {
            self.declared(&domain)?;
        }
        let (symbols, listed) = (Vec::from_iter(domain.symbols()), [&listed[..], &marks.variables].concat());
        let known = Known { listed: &listed, symbols: &symbols, ..known };
        let names = Names::resolve(text, &spellings, known, &mut doubts)?;
        let lacks_variable = known.declared.is_none() && names.variables.is_empty() && !self.target.grows;
        if lacks_variable && spellings.contains("x") && given.symbols().any(|name| name == "x") {
            return Err(Error::invalid(
                "`x` names a generator or a parameter of the field, so there is no variable: rename it",
            ));
        }
        spellings.retain(|spelling| names.places.contains_key(spelling) && known.find(spelling).is_none());
        doubts.weigh_names(&spellings, &domain);
        let polynomial = Self::build(&target, &names, cx, |sink| {
            sink.is_packed = marks.is_packed && domain.field().degree() > 1;
            parser::parse(body.clone(), sink, cx)
        })?;
        Ok(Reading { polynomial, notes: doubts.notes })
    }
}
