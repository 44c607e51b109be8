//! The ground field of a black box: where to evaluate, how likely a test is to err, and how images give the answer.

use polyfac_algebra::{
    Context,
    context::Random,
    ring::{Batch, Ring},
    sparse::Sparse,
};

use super::{Number, Result, oracle::Site};

/// A coefficient of an answer.
pub type Scalar<G> = <<G as Ground>::Ring as Ring>::Element;
pub type Poly<G> = Sparse<Scalar<G>>;
/// Polynomials with their multiplicities.
pub type Powers<G> = Vec<(Poly<G>, usize)>;
/// The images of some polynomials in a field of evaluation.
pub type Images<G> = Vec<Sparse<<<G as Ground>::Field as Ring>::Element>>;

/// Q, which is evaluated modulo primes, or a finite field with enough points, which is evaluated in itself.
pub trait Ground: Sized {
    type Ring: Ring;
    type Field: Batch;

    /// Whether Hilbert's irreducibility theorem holds, so that a random line, not only a plane, keeps the factors.
    const LINES_KEEP_FACTORS: bool;

    fn ring(&self) -> &Self::Ring;
    /// A field of evaluation, drawn uniformly.
    fn site(&self, random: &mut Random) -> Site<Self::Field>;
    /// A bound on the probability that a non-zero polynomial of this degree and height vanishes at a random point of a
    /// random site (Schwartz-Zippel).
    fn doubt(&self, degree: f64, height: f64) -> f64;
    /// As [`Source::height`](super::Source::height).
    fn height(&self, coefficients: &[Scalar<Self>]) -> f64;
    /// The logarithm of the size of the set that [`coordinate`](Self::coordinate) draws from.
    fn coordinate_bits(&self, wanted: usize) -> f64;
    /// A uniformly random element of a set of about `2^wanted`, or of the whole of a finite field.
    fn coordinate(&self, wanted: usize, random: &mut Random) -> Scalar<Self>;
    fn number(&self, c: &Scalar<Self>) -> Number;
    /// The irreducible factors of an `f` that is not zero.
    fn factor(&self, f: &Poly<Self>, cx: &Context) -> Result<Powers<Self>>;

    /// Reconstructs polynomials of at most this height from their images, until `accept` takes a candidate. With
    /// `smooth`, the first site may have a smooth group order, in which discrete logarithms are cheap.
    fn recover<T>(
        &self,
        height: f64,
        smooth: bool,
        images: impl FnMut(&Site<Self::Field>) -> Result<Images<Self>>,
        accept: impl FnMut(Vec<Poly<Self>>) -> Result<Option<T>>,
        cx: &Context,
    ) -> Result<T>;
}
