//! Tokens to operations in postfix order, by operator precedence: no tree and no recursion.

use polyfac_algebra::Context;

use super::{
    functions::Constructor,
    lexer::{Lexer, Operand, Token},
};
use crate::{Error, Result, error::excerpt, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,
    /// A root sign, with its index.
    Root(u64),
}

/// Takes an expression in postfix order.
pub trait Sink<'t> {
    /// `following` is the text after the operand.
    fn operand(&mut self, operand: Operand<'t>, following: &str) -> Result<()>;
    /// The arguments of a constructor after its first, which is the last operand.
    fn options(&mut self, _: Constructor, _arguments: &'t str) -> Result<()> {
        Ok(())
    }
    /// Two operands follow each other without a sign.
    fn juxtaposed(&mut self, _: Juxtaposition<'t>) -> Result<()> {
        Ok(())
    }
    /// An exponent begins. The next [`Operator::Power`] at this depth ends it.
    fn begin_exponent(&mut self);
    fn apply(&mut self, operator: Operator) -> Result<()>;
    /// How many bytes at the start of `name` are a name of their own, where it joins several.
    fn first_name(&self, name: &str) -> usize {
        name.len()
    }
}

/// A product without its sign.
pub struct Juxtaposition<'t> {
    pub left: Token<'t>,
    /// What stands between the two.
    pub gap: &'t str,
    pub right: Token<'t>,
    /// The text after the right token.
    pub following: &'t str,
    /// Whether the left one is a divisor, as in `1/2x`.
    pub is_divisor: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pending {
    Operator(Operator),
    /// The `=` of an equation, which subtracts.
    Equals,
    Bracket(char),
    /// A constructor, its bracket, and whether a comma has come.
    Call(Constructor, char, bool),
    Numerator,
    Denominator,
}

impl Pending {
    fn precedence(self) -> u8 {
        match self {
            Self::Bracket(_) | Self::Call(..) | Self::Numerator | Self::Denominator => 0,
            Self::Equals => 1,
            Self::Operator(Operator::Add | Operator::Subtract) => 2,
            Self::Operator(Operator::Multiply | Operator::Divide) => 3,
            Self::Operator(Operator::Negate) => 4,
            Self::Operator(Operator::Power) => 5,
            Self::Operator(Operator::Root(_)) => 6,
        }
    }
}

struct Parser<'t, 's, S> {
    lexer: Lexer<'t>,
    sink: &'s mut S,
    cx: &'s Context<'s>,
    /// What waits for its right side, with its offset.
    pending: Vec<(Pending, usize)>,
    brackets: usize,
    /// Whether the last token completed an operand.
    after_operand: bool,
    /// Where the last token ends.
    previous_end: usize,
}

/// Sends the expression at `lexer` to `sink`.
pub fn parse<'t>(lexer: Lexer<'t>, sink: &mut impl Sink<'t>, cx: &Context) -> Result<()> {
    let mut parser =
        Parser { lexer, sink, cx, pending: Vec::new(), brackets: 0, after_operand: false, previous_end: 0 };
    let (mut previous, mut checked) = (Token::End, 0);
    loop {
        let token = parser.lexer.next()?;
        if parser.after_operand {
            parser.continue_expression(token, previous)?;
        } else {
            parser.begin_operand(token, previous)?;
        }
        if token == Token::End {
            return Ok(());
        }
        if parser.lexer.end > checked + 1024 {
            checked = parser.lexer.end;
            cx.check()?;
        }
        (previous, parser.previous_end) = (token, parser.lexer.end);
    }
}

impl<'t, S: Sink<'t>> Parser<'t, '_, S> {
    fn begin_operand(&mut self, token: Token<'t>, previous: Token<'t>) -> Result<()> {
        self.after_operand = matches!(token, Token::Operand(_));
        match token {
            Token::Operand(Operand::Name(name)) => self.names(name),
            Token::Operand(operand) => self.operand(operand),
            Token::Plus => Ok(()),
            Token::Minus => self.push(Pending::Operator(Operator::Negate)),
            Token::Root(index) => self.push(Pending::Operator(Operator::Root(index))),
            Token::Open(bracket) => self.push(Pending::Bracket(bracket)),
            Token::Call(constructor, bracket) => self.push(Pending::Call(constructor, bracket, false)),
            Token::Fraction => self.open_brace(Pending::Numerator),
            Token::End if previous == Token::End => Err(self.error("there is no polynomial")),
            _ => Err(self.unexpected("a number, a name or a bracket")),
        }
    }

    fn continue_expression(&mut self, token: Token<'t>, previous: Token<'t>) -> Result<()> {
        match token {
            Token::Plus => self.infix(Operator::Add),
            Token::Minus => self.infix(Operator::Subtract),
            Token::Times => self.infix(Operator::Multiply),
            Token::Divide => self.infix(Operator::Divide),
            Token::Power => {
                self.reduce(6)?;
                self.sink.begin_exponent();
                self.push(Pending::Operator(Operator::Power))
            }
            Token::Superscript(digits) => self.raise(digits),
            Token::Equals => {
                self.reduce(2)?;
                if !self.pending.is_empty() {
                    return Err(self.error("`=` may stand only once, outside all brackets"));
                }
                self.push(Pending::Equals)
            }
            Token::Close(bracket) => self.close(bracket),
            Token::End => {
                self.reduce(1)?;
                let Some(&(open, offset)) = self.pending.last() else { return Ok(()) };
                let bracket =
                    if let Pending::Bracket(bracket) | Pending::Call(_, bracket, _) = open { bracket } else { '{' };
                Err(Error::invalid(format!("this `{bracket}` is never closed")).at(offset))
            }
            Token::Comma => self.next_argument(),
            Token::Defines => Err(self.unexpected("an operator")),
            // `x 2` and `1 000` are more likely slips than products.
            Token::Operand(Operand::Number(_)) if matches!(previous, Token::Operand(_)) => {
                Err(self.unexpected("an operator"))
            }
            Token::Operand(_) | Token::Open(_) | Token::Call(..) | Token::Fraction | Token::Root(_) => {
                let (gap, following) = (&self.lexer.text[self.previous_end..self.lexer.start], self.lexer.rest());
                let is_divisor = self.top() == Some(Pending::Operator(Operator::Divide));
                self.juxtapose(matches!(previous, Token::Operand(Operand::Number(_))))?;
                let product = Juxtaposition { left: previous, gap, right: token, following, is_divisor };
                self.sink.juxtaposed(product).map_err(|error| error.at(self.lexer.start))?;
                self.begin_operand(token, previous)
            }
        }
    }

    /// A product without its sign. `1/2x` is `x/2`, but readers differ on `1/(x + 1)(x + 2)`.
    fn juxtapose(&mut self, after_number: bool) -> Result<()> {
        let plain_divisor = after_number && self.top() == Some(Pending::Operator(Operator::Divide));
        self.reduce(4)?;
        if !plain_divisor && self.top() == Some(Pending::Operator(Operator::Divide)) {
            return Err(self.error("it is unclear whether this is in the denominator: add brackets or a `*`"));
        }
        self.infix(Operator::Multiply)
    }

    /// Raises the last operand to a power that has no `^`.
    fn raise(&mut self, digits: &'t str) -> Result<()> {
        self.reduce(6)?;
        self.sink.begin_exponent();
        self.operand(Operand::Number(digits))?;
        self.apply(Operator::Power, self.lexer.start)
    }

    /// A name, or several that are joined. Digits between them are exponents, as in Singular's `x2y`.
    fn names(&mut self, mut joined: &'t str) -> Result<()> {
        loop {
            let (name, rest) = joined.split_at(self.sink.first_name(joined));
            self.operand(Operand::Name(name))?;
            let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            if !digits.is_empty() {
                if self.top() == Some(Pending::Operator(Operator::Power))
                    || self.lexer.is_before_power() && rest.is_empty()
                {
                    return Err(self.error("it is unclear which power comes first: write `^` and brackets"));
                }
                self.raise(digits)?;
            }
            if rest.is_empty() {
                return Ok(());
            }
            self.juxtapose(false)?;
            (joined, self.after_operand) = (rest, true);
        }
    }

    fn operand(&mut self, operand: Operand<'t>) -> Result<()> {
        self.sink.operand(operand, self.lexer.rest()).map_err(|error| error.at(self.lexer.start))
    }

    fn infix(&mut self, operator: Operator) -> Result<()> {
        self.reduce(Pending::Operator(operator).precedence())?;
        self.push(Pending::Operator(operator))
    }

    fn open_brace(&mut self, part: Pending) -> Result<()> {
        if self.lexer.next()? == Token::Open('{') { self.push(part) } else { Err(self.unexpected("`{`")) }
    }

    /// Goes on after a comma, which only a constructor may have.
    fn next_argument(&mut self) -> Result<()> {
        self.reduce(1)?;
        let Some(&(Pending::Call(constructor, bracket, had_comma), offset)) = self.pending.last() else {
            return Err(self.error(match self.lexer.rest().starts_with(|c: char| c.is_ascii_digit()) {
                _ if self.top() == Some(Pending::Bracket('[')) => {
                    "a list is not read here: for coefficients, give it alone, with --from"
                }
                true => "a `,` between digits is unclear: write decimals with `.`, and a space after a list's commas",
                false => "expected an operator, but found `,`: one polynomial is wanted here, not a list",
            }));
        };
        match constructor {
            Constructor::Polynomial | Constructor::Factor | Constructor::Atom | Constructor::Residue => {
                let unclosed = || Error::invalid(format!("this `{bracket}` is never closed")).at(offset);
                let arguments = self.lexer.until_closed().ok_or_else(unclosed)?;
                self.pending.pop();
                self.brackets -= 1;
                return self.sink.options(constructor, arguments).map_err(|error| error.at(offset));
            }
            Constructor::Chain(operator) if had_comma => self.apply(operator, offset)?,
            _ if had_comma => return Err(self.error("this function takes two arguments")),
            Constructor::Binary(Operator::Power) => self.sink.begin_exponent(),
            Constructor::Root => {
                self.sink.begin_exponent();
                self.operand(Operand::Number("1"))?;
            }
            Constructor::Binary(_) | Constructor::Chain(_) => {}
        }
        self.pending.pop();
        self.pending.push((Pending::Call(constructor, bracket, true), offset));
        self.after_operand = false;
        Ok(())
    }

    /// Applies a constructor to its last arguments.
    fn end_call(&mut self, constructor: Constructor, had_comma: bool, offset: usize) -> Result<()> {
        match (constructor, had_comma) {
            (Constructor::Binary(operator) | Constructor::Chain(operator), true) => self.apply(operator, offset),
            (Constructor::Root, true) => {
                [Operator::Divide, Operator::Power].into_iter().try_for_each(|own| self.apply(own, offset))
            }
            (
                Constructor::Polynomial
                | Constructor::Factor
                | Constructor::Atom
                | Constructor::Chain(_)
                | Constructor::Binary(Operator::Divide),
                _,
            ) => Ok(()),
            _ => Err(Error::invalid("this function takes two arguments").at(offset)),
        }
    }

    fn close(&mut self, bracket: char) -> Result<()> {
        self.reduce(1)?;
        self.brackets = self.brackets.saturating_sub(1);
        match self.pending.pop() {
            Some((Pending::Bracket(open), _)) if open == bracket => Ok(()),
            Some((Pending::Call(constructor, open, had_comma), offset)) if open == bracket => {
                self.end_call(constructor, had_comma, offset)
            }
            Some((Pending::Numerator, _)) if bracket == '{' => self.open_brace(Pending::Denominator),
            Some((Pending::Denominator, offset)) if bracket == '{' => self.apply(Operator::Divide, offset),
            _ => Err(self.error(format!("this `{}` has no `{bracket}` to close", self.lexer.spelling()))),
        }
    }

    fn push(&mut self, pending: Pending) -> Result<()> {
        self.brackets += usize::from(pending.precedence() == 0);
        limits::nesting(self.brackets, self.pending.len(), self.cx).map_err(|error| error.at(self.lexer.start))?;
        self.pending.push((pending, self.lexer.start));
        self.after_operand = false;
        Ok(())
    }

    /// Applies the pending operators that bind at least as tightly as `precedence`.
    fn reduce(&mut self, precedence: u8) -> Result<()> {
        while let Some((pending, offset)) = self.pending.pop_if(|top| top.0.precedence() >= precedence) {
            self.apply(if let Pending::Operator(operator) = pending { operator } else { Operator::Subtract }, offset)?;
        }
        Ok(())
    }

    fn apply(&mut self, operator: Operator, offset: usize) -> Result<()> {
        self.sink.apply(operator).map_err(|error| error.at(offset))
    }

    fn top(&self) -> Option<Pending> {
        self.pending.last().map(|top| top.0)
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::invalid(message).at(self.lexer.start)
    }

    fn unexpected(&self, expected: &str) -> Error {
        self.error(match self.lexer.spelling() {
            "" => format!("expected {expected}, but the input ends"),
            found => format!("expected {expected}, but found `{}`", excerpt(found)),
        })
    }
}
