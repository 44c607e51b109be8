//! The algorithms of the literature, each as its paper gives it, for those who ask for one by name.
//!
//! An algorithm sees only square-free parts without monomial content: [`factor`] does the rest. It tells its steps
//! under [`Topic::Method`](polyfac_algebra::Topic), and refuses an input that it would not finish.

#[macro_use(explain)]
extern crate polyfac_algebra;

mod bounds;
mod finite_field;
mod integer;
mod lattice;
mod local;
mod number_field;
mod parts;
mod several;
mod subsets;

pub use parts::{conjugate, factor, is_irreducible};
use polyfac_algebra::{Context, Integer, Interrupted, integer_poly::IntPoly};
use polyfac_factor::absolute::Conjugate;
use polyfac_galois::GaloisField;
use polyfac_rings::{
    BaseField, Poly, Tower,
    number_field::{Algebraic, NumberField},
};

/// One algorithm in one setting. A name may have entries in several settings.
#[derive(Debug)]
pub struct Entry {
    /// Lower-case ASCII words, joined by hyphens.
    pub name: &'static str,
    /// In a few words, for the degree `n`.
    pub cost: &'static str,
    /// Authors and year.
    pub source: &'static str,
    /// The function, whose kind gives the setting.
    pub algorithm: Algorithm,
}

/// Each takes a square-free normalised polynomial of total degree at least two that no variable divides, and gives its
/// normalised irreducible factors. Normalised is monic over a field, and over Z primitive with a positive leading
/// coefficient.
#[derive(Clone, Copy, Debug)]
#[allow(clippy::type_complexity, reason = "each signature is written once, here")]
pub enum Algorithm {
    /// One variable over Z.
    Integers(fn(&[Integer], &Context) -> Outcome<Vec<IntPoly>>),
    /// One variable over Z; it only tells whether the polynomial is irreducible.
    Test(fn(&[Integer], &Context) -> Outcome<bool>),
    /// One variable over a finite field, as flat coordinates.
    FiniteField(fn(&GaloisField, &[Integer], &Context) -> Outcome<Vec<Vec<Integer>>>),
    /// One variable over a number field.
    NumberField(fn(&NumberField, &[Algebraic], &Context) -> Outcome<Vec<Vec<Algebraic>>>),
    /// Several variables over Z.
    SeveralIntegers(Several),
    /// Several variables over a finite field.
    SeveralFinite(Several),
    /// Several variables over a number field.
    SeveralNumbers(Several),
    /// Several variables over a closure: first over the field of the coefficients, and then each factor further.
    Closure(Several, fn(&Entry, &Tower, &Poly, &Context) -> Outcome<Option<Conjugate>>),
}

/// An algorithm in several variables. Perhaps only one of them occurs, and there may be a
/// content in any.
pub type Several = fn(&Poly, &BaseField, &Context) -> Outcome<Vec<Poly>>;

/// The polynomials that an algorithm is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named as its kind of algorithm")]
pub enum Setting {
    Integers,
    FiniteField,
    NumberField,
    SeveralIntegers,
    SeveralFinite,
    SeveralNumbers,
    Closure,
}

/// Why an algorithm gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The context stopped it.
    Interrupted(Interrupted),
    /// It would not finish.
    TooLarge {
        /// A clause such as "the degree 90 is above 40".
        reason: String,
        /// The name of a method that would.
        better: &'static str,
    },
}

/// An answer or a refusal.
pub type Outcome<T> = Result<T, Refusal>;

impl From<Interrupted> for Refusal {
    fn from(reason: Interrupted) -> Self {
        Self::Interrupted(reason)
    }
}

impl Entry {
    /// The polynomials that it is for.
    pub fn setting(&self) -> Setting {
        match self.algorithm {
            Algorithm::Integers(_) | Algorithm::Test(_) => Setting::Integers,
            Algorithm::FiniteField(_) => Setting::FiniteField,
            Algorithm::NumberField(_) => Setting::NumberField,
            Algorithm::SeveralIntegers(_) => Setting::SeveralIntegers,
            Algorithm::SeveralFinite(_) => Setting::SeveralFinite,
            Algorithm::SeveralNumbers(_) => Setting::SeveralNumbers,
            Algorithm::Closure(..) => Setting::Closure,
        }
    }

    /// Whether it finds factors, and does not only test for them.
    pub fn finds_factors(&self) -> bool {
        !matches!(self.algorithm, Algorithm::Test(_))
    }
}

/// Every entry, by setting.
pub fn catalog() -> impl Iterator<Item = &'static Entry> {
    [integer::METHODS, finite_field::METHODS, number_field::METHODS, several::METHODS].into_iter().flatten()
}

/// Refuses if a size, such as "the degree", is above `most`.
fn require(what: &str, size: f64, most: f64, better: &'static str) -> Outcome<()> {
    let shown =
        |value: f64| if value < 1e9 { format!("{value:.0}") } else { format!("10^{:.0}", value.log10().min(308.0)) };
    match size <= most {
        true => Ok(()),
        false => Err(Refusal::TooLarge { reason: format!("{what} is {}, above {}", shown(size), shown(most)), better }),
    }
}
