//! The steps of `--explain`, above their answer.

use polyfac::Step;

use crate::arguments::Format;

/// In text the steps are comments, so that the whole still pastes. In LaTeX it is a list and a displayed formula.
pub fn before(answer: &str, steps: &[Step], format: Format) -> String {
    if format != Format::Latex {
        let comments: String = steps.iter().zip(1..).map(|(step, number)| format!("# {number}. {step}\n")).collect();
        return comments + answer;
    }
    let items: String = steps.iter().map(|step| format!("\\item {}\n", step.to_latex())).collect();
    let list = if steps.is_empty() { items } else { format!("\\begin{{enumerate}}\n{items}\\end{{enumerate}}\n") };
    format!(r"{list}\[ {answer} \]")
}
