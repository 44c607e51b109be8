//! Blanks the comments of each system.
//!
//! `//`, `--` and `\\` are also a division, two signs and a LaTeX line break. After code they start a comment only if
//! prose follows.

use crate::{blank, excerpt, words::is_prose};

/// Mathematica and Maple; Singular, Magma and PARI; Macaulay2, whose mark counts only at the start of a line.
const BLOCKS: [(&str, &str); 3] = [("(*", "*)"), ("/*", "*/"), ("-*", "*-")];

/// A cell that a spreadsheet could not compute. It must not pass for a comment.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

#[derive(Default)]
pub struct Comments {
    /// The marks of the block that is open, and how often it was opened.
    block: Option<((&'static str, &'static str), usize)>,
    /// The line on which that block began.
    pub open_since: Option<usize>,
    /// Whether the code so far leaves a statement open.
    is_unfinished: bool,
    /// Whether the last line was only indented digits. `--` below them is the bar of a fraction.
    below_digits: bool,
}

/// Cuts off a `#` comment, and returns its text.
pub fn cut_hash(line: &mut String, at: usize) -> Option<String> {
    if CELL_ERRORS.iter().any(|error| line[at..].starts_with(error)) {
        line.replace_range(at..=at, "?");
        return None;
    }
    Some(line.split_off(at).split_off(1))
}

impl Comments {
    /// Takes the comments out of `line`. Returns the text of one in which an answer has its remarks.
    pub fn strip(&mut self, line: &mut String, number: usize, notes: &mut Vec<String>) -> Option<String> {
        let (first, mut at, mut remark) = (line.len() - line.trim_start().len(), 0, None);
        while at < line.len() {
            if self.block.is_some() {
                at = self.blank_block(line, at);
                continue;
            }
            let is_mark = |byte: &u8| matches!(byte, b'#' | b'%' | b'!' | b'*' | b'/' | b'-' | b'\\');
            let Some(skipped) = line.as_bytes()[at..].iter().position(is_mark) else { break };
            at += skipped;
            match (line.as_bytes()[at], line.as_bytes().get(at + 1)) {
                (b'#', _) => remark = cut_hash(line, at),
                (b'%', Some(b' ')) if at == first || line[..at].ends_with("  ") => {
                    let comment = line.split_off(at).split_off(1);
                    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphabetic);
                    if at > first && !comment.split(' ').any(is_word) {
                        let shown = excerpt(&comment);
                        notes.push(format!("`%{shown}` was skipped as a comment; a modulus follows `mod`"));
                    }
                    remark = Some(comment);
                }
                (b'!', _) if at == first => line.truncate(at),
                (b'*', _) if at == 0 && !self.is_unfinished && is_form_comment(line) => line.clear(),
                (b'*', _) if at > 0 && matches!(line.as_bytes()[at - 1], b'(' | b'/' | b'-') => {
                    let marks = BLOCKS.into_iter().find(|marks| line[at - 1..].starts_with(marks.0));
                    if let Some(marks) = marks.filter(|marks| marks.0 != "-*" || at - 1 == first) {
                        blank(line, at - 1..at + 1);
                        (self.block, self.open_since) = (Some((marks, 1)), Some(number));
                    }
                }
                (mark @ (b'/' | b'-' | b'\\'), Some(next))
                    if mark == *next && self.starts_comment(&line[..at], &line[at..], notes) =>
                {
                    line.truncate(at);
                }
                _ => {}
            }
            at += 1;
        }
        let code = line.trim_end();
        self.is_unfinished = if code.is_empty() { self.is_unfinished } else { !code.ends_with(';') };
        self.below_digits = first > 0 && code.len() > first && code.bytes().all(|b| b == b' ' || b.is_ascii_digit());
        remark
    }

    /// Blanks up to the next mark of the open block, and returns where that ends. Only `(*` nests.
    fn blank_block(&mut self, line: &mut String, start: usize) -> usize {
        let Some(((open, close), depth)) = self.block else { return start };
        let is_mark = |pair: &[u8]| pair == close.as_bytes() || (open == "(*" && pair == open.as_bytes());
        let found = line.as_bytes()[start..].windows(2).position(is_mark).map(|skipped| start + skipped);
        let depth = found.map_or(depth, |at| if line[at..].starts_with(close) { depth - 1 } else { depth + 1 });
        self.block = (depth > 0).then_some(((open, close), depth));
        self.open_since = self.open_since.filter(|_| depth > 0);
        let end = found.map_or(line.len(), |at| at + 2);
        blank(line, start..end);
        end
    }

    /// Whether the doubled mark at the start of `rest` is that of a comment.
    fn starts_comment(&self, before: &str, rest: &str, notes: &mut Vec<String>) -> bool {
        let (mark, text) = rest.split_at(2);
        let is_spaced = before.is_empty() || before.ends_with([' ', '\t', ';']);
        if !is_spaced || (mark == "--" && !text.starts_with(' ') && !is_prose(text)) {
            return false;
        }
        let (code, text) = (before.trim_end(), text.trim());
        let follows_code = !code.is_empty() && !code.ends_with([';', ',']);
        let is_comment = match mark {
            _ if follows_code => is_prose(text),
            "//" => return true,
            _ => !text.starts_with(['+', '-', '&']) && !self.below_digits,
        };
        let is_sure =
            is_comment && is_prose(text) && (!follows_code || text.contains(' ') && !text.contains(['+', '-', '*']));
        if !is_sure
            && text.contains(char::is_alphabetic)
            && (is_comment || !text.starts_with(['+', '-']) && !text.contains(['&', '\\']))
            && notes.len() < 8
        {
            notes.push(match is_comment {
                true => format!("`{}` was skipped as a comment; for arithmetic, write one sign", excerpt(rest)),
                false => format!("`{}` was read as arithmetic; a comment can start with `#`", excerpt(rest)),
            });
        }
        is_comment
    }
}

/// A `*` in the first column, unless it may be the bullet before a formula.
fn is_form_comment(line: &str) -> bool {
    let text = line.trim_start_matches(['*', '-', '=', ' ']);
    text.is_empty() || text.starts_with('#') || is_prose(text)
}
