//! The steps of a computation, as [`Context::explain`](crate::Context::explain) reports them to a narrator.
//!
//! A step holds whole values. Naming the variables and shortening what is long are left to the narrator.

use crate::{Integer, Rational, terms::Sparse};

/// The algorithm that a step belongs to. The steps of one that runs as a subroutine of another are not reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named for its domain")]
pub enum Topic {
    Integers,
    FiniteField,
    NumberField,
    Several,
    FunctionField,
    Closure,
    Padic,
    Complex,
    /// A method that was asked for by name.
    Method,
}

/// Hears the steps of one computation.
pub trait Narrator: Sync {
    /// Whether steps of this topic are wanted.
    fn follows(&self, topic: Topic) -> bool;

    /// A step was taken.
    fn tell(&self, step: Step);
}

/// One step.
#[derive(Clone, Debug)]
pub struct Step {
    /// A word or two, the same for steps that do the same job: `prime`, `lift`, `lattice`.
    pub kind: &'static str,
    /// Whole sentences in plain words, with `{name}` for a value. A formula between `$` signs is read as one.
    pub text: &'static str,
    /// The values, by name.
    pub values: Vec<(&'static str, Value)>,
}

/// What a step shows.
#[derive(Clone, Debug)]
pub enum Value {
    /// An exact number.
    Number(Rational),
    /// A number that is known only roughly, as its real and imaginary parts.
    Approximate(f64, f64),
    /// A base and an exponent.
    Power(Integer, usize),
    /// A polynomial in the first variables of the question, and then in the generator of the field.
    Polynomial(Sparse<Rational>),
    /// A polynomial in variables of its own.
    Formula(Sparse<Rational>, &'static [&'static str]),
    /// Several values; a matrix is a list of rows.
    List(Vec<Value>),
}

impl Step {
    /// A step without values.
    pub fn new(kind: &'static str, text: &'static str) -> Self {
        Self { kind, text, values: Vec::new() }
    }

    /// Adds a value.
    #[inline(never)]
    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.values.push((name, value.into()));
        self
    }
}

impl Value {
    /// A polynomial in the first variable, lowest coefficient first.
    pub fn dense(coefficients: &[Integer]) -> Self {
        Self::flat(coefficients, 1)
    }

    /// The same over an extension, with `width` coordinates for each coefficient.
    pub fn flat(coordinates: &[Integer], width: usize) -> Self {
        Self::Polynomial(spread(coordinates, width))
    }

    /// A polynomial in the one variable that `names` holds.
    pub fn dense_in(names: &'static [&'static str; 1], coefficients: &[Integer]) -> Self {
        Self::Formula(spread(coefficients, 1), names)
    }

    /// A list of polynomials in the first variable.
    pub fn each_dense(polynomials: &[Vec<Integer>]) -> Self {
        Self::list(polynomials.iter().map(|f| Self::dense(f)))
    }

    /// A list of anything.
    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

fn spread(coordinates: &[Integer], width: usize) -> Sparse<Rational> {
    let mut f = Sparse::zero(1 + usize::from(width > 1));
    for (index, value) in coordinates.iter().enumerate().rev().filter(|(_, value)| !value.is_zero()) {
        f.push(&[(index / width) as u64, (index % width) as u64][..f.variables()], value.clone().into());
    }
    f
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl From<$number> for Value {
            fn from(value: $number) -> Self {
                Self::Number(value.into())
            }
        }
    )*};
}

numbers!(usize u64 u32 i64 Integer Rational);

impl From<&Integer> for Value {
    fn from(value: &Integer) -> Self {
        value.clone().into()
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Approximate(value, 0.0)
    }
}

impl From<Sparse<Rational>> for Value {
    fn from(terms: Sparse<Rational>) -> Self {
        Self::Polynomial(terms)
    }
}

/// Tells a step: `explain!(cx, Integers, "prime": "Modulo {p} it splits.", p = prime)`.
///
/// The values are computed only if the step is wanted.
#[macro_export]
macro_rules! explain {
    ($cx:expr, $topic:ident, $kind:literal: $text:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $cx.explain($crate::Topic::$topic, || {
            $crate::explain::Step::new($kind, $text)$(.with(stringify!($name), $value))*
        })
    };
}
