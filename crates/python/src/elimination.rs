//! The variable of a resultant, a discriminant or partial fractions.

use polyfac::Options;
use pyo3::prelude::*;

use crate::{
    call::Call,
    errors,
    input::{Value, note},
};

type Operation<T> = fn(&[Value], Option<&str>, &Options) -> Result<T, polyfac::Error>;

impl Call {
    /// Runs `operation` in the variable that is named: by `variable`, by `variables`, or by an input. Without a name
    /// it takes the first, and says so if there are several.
    pub fn eliminate<T: Send + 'static>(
        &mut self,
        what: &str,
        values: &[&Bound<PyAny>],
        variable: Option<&Bound<PyAny>>,
        operation: Operation<T>,
        variables: fn(&T) -> &[String],
    ) -> PyResult<T> {
        let py = values[0].py();
        let mut inputs = self.read_together(py, values, variable)?;
        let occurs = |name: &&String| inputs.iter().any(|f| f.variables().contains(name));
        let (name, is_guess) = match (variable, &self.variables) {
            (None, Some(declared)) => {
                let first = declared.iter().find(occurs);
                (first.cloned(), first != declared.first())
            }
            _ => {
                if let Some(own) = &self.replaced_leading {
                    let message = format!("the input is no polynomial in `{own}`: name the {what}'s `variable`");
                    return Err(errors::invalid(py, &message));
                }
                // A generator that `over` makes a constant names nothing.
                let is_variable = |name: &&String| inputs[0].domain().symbols().all(|symbol| symbol != *name);
                let first = self.leading.iter().find(|name| variable.is_some() || is_variable(name));
                let is_disputed = variable.is_none() && self.leading.iter().any(|other| Some(other) != first);
                (first.cloned(), first.is_none() || is_disputed)
            }
        };
        if let Some(generator) = name.as_ref().filter(|name| variable.is_none() && !occurs(name)) {
            let widened = [std::slice::from_ref(generator), inputs[0].variables()].concat();
            inputs[0] = self.in_variables(py, &inputs[0], widened)?;
        }
        let chosen = name.clone();
        let answer = self.run(py, move |options| operation(&inputs, chosen.as_deref(), options))?;
        let has_choice = variables(&answer).len() > 1 || self.variables.is_some() || self.has_replaced;
        if let Some(name) = name.as_ref().or(variables(&answer).first()).filter(|_| is_guess && has_choice) {
            let name = self.names.describe(py, name)?;
            note(py, &format!("the {what} was taken in `{name}`; `variable` names another"))?;
        }
        Ok(answer)
    }
}
