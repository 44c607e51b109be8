//! A finite field chosen at run time. Each operation is dispatched to the representation tuned for that field.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Tuning,
    binary::{BinaryField, Bits, Packed, Two},
    context::Random,
    field::WideField,
    poly::{
        Dense, Factor, Factored, Modulus, PolyRing, Scalar,
        division::{divide, remainder},
        gcd, power, squarefree,
    },
    ring::{Field, FiniteField, Ring, WordRing},
    sort::IndirectSort,
    sparse::Sparse,
};
use smallvec::SmallVec;

use super::FieldPolynomials;

/// GF(p^k). Polynomials over it are flat vectors, `k` integers for each coefficient.
#[derive(Clone, Debug)]
pub struct GaloisField(pub(super) Representation, Vec<Integer>);

#[derive(Clone, Debug)]
pub(super) enum Representation {
    Binary(Packed<Two>),
    BinaryExtension(Packed<BinaryField>),
    Word(Dense<WordRing>),
    Wide(Dense<WideField>),
}

/// Evaluates `$body` with `$ring` bound to the ring of polynomials over a `&GaloisField`.
macro_rules! with_ring {
    ($field:expr, |$ring:ident| $body:expr) => {{
        use $crate::field::Representation;
        match &$field.0 {
            Representation::Binary($ring) => $body,
            Representation::BinaryExtension($ring) => $body,
            Representation::Word($ring) => $body,
            Representation::Wide($ring) => $body,
        }
    }};
}

/// An algorithm that is written once for every representation.
pub trait Splitting {
    /// Why it may give no answer.
    type Error;

    /// The irreducible factors of a monic square-free `f`.
    fn split<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Result<Vec<P::Poly>, Self::Error>;
}

/// The polynomial with these flat coefficients.
pub(super) fn import<P: FieldPolynomials>(ring: &P, f: &[Integer]) -> P::Poly {
    ring.collect(f.chunks_exact(ring.base().degree()).map(|coordinates| ring.base().element(coordinates)))
}

/// The flat coefficients of a polynomial.
pub(super) fn export<P: FieldPolynomials>(ring: &P, f: &P::Poly) -> Vec<Integer> {
    let mut flat = Vec::with_capacity(ring.len(f) * ring.base().degree());
    ring.coefficients(f).for_each(|c| ring.base().coordinates(&c, &mut flat));
    flat
}

fn export_scalar<P: FieldPolynomials>(ring: &P, c: &Scalar<P>) -> Vec<Integer> {
    let mut coordinates = Vec::with_capacity(ring.base().degree());
    ring.base().coordinates(c, &mut coordinates);
    coordinates
}

impl GaloisField {
    /// The field of a prime `p` and a monic irreducible modulus, which is empty for GF(p). Neither is checked.
    pub fn new(p: &Integer, modulus: &[Integer], tuning: Tuning) -> Self {
        let modulus = if modulus.len() > 2 { modulus } else { &[] };
        let representation = match (p.to_word(), modulus.is_empty()) {
            (Some(2), true) => Representation::Binary(Packed::new(Two, tuning)),
            (Some(2), false) => Representation::BinaryExtension(Packed::new(BinaryField::new(modulus, tuning), tuning)),
            (Some(p), true) => Representation::Word(Dense(WordRing::new(p, tuning))),
            _ => Representation::Wide(Dense(WideField::new(p, modulus, tuning))),
        };
        Self(representation, modulus.to_vec())
    }

    /// The modulus, which is empty for GF(p).
    pub fn modulus(&self) -> &[Integer] {
        &self.1
    }

    /// The factors of a non-zero `f`. Those of degree above `max_degree` stay in one product for each multiplicity.
    pub fn factor(&self, f: &[Integer], max_degree: Option<usize>, cx: &Context) -> Result<Factored, Interrupted> {
        with_ring!(self, |ring| {
            let f = import(ring, f);
            let unit = export_scalar(ring, &ring.lead(&f));
            let entry = |(g, multiplicity)| Factor { coefficients: export(ring, &g), multiplicity };
            Ok(Factored { unit, factors: factor(ring, f, max_degree, cx)?.into_iter().map(entry).collect() })
        })
    }

    /// The same monic factors over a prime field of one word, from terms to terms. They are sorted by degree, and then
    /// by their coefficients from the leading one down.
    pub fn factor_terms(
        &self,
        f: &Sparse<u64>,
        max_degree: Option<usize>,
        cx: &Context,
    ) -> Result<Vec<(Sparse<u64>, usize)>, Interrupted> {
        let order = |f: &[u64], g: &[u64]| f.len().cmp(&g.len()).then_with(|| f.iter().rev().cmp(g.iter().rev()));
        match &self.0 {
            Representation::Word(ring) => {
                let mut powers = factor(ring, f.to_dense(&ring.0, 0), max_degree, cx)?;
                powers.sort_indirect_by(|f, g| order(&f.0, &g.0));
                Ok(powers.into_iter().map(|(g, count)| (Sparse::univariate(g, |&c| c == 0), count)).collect())
            }
            Representation::Binary(ring) => {
                let mut words = SmallVec::<[u64; 4]>::from_elem(0, f.exponent(0, 0) as usize / 64 + 1);
                f.column(0).for_each(|exponent| words[exponent as usize / 64] |= 1 << (exponent % 64));
                let mut powers = factor(ring, Bits::from_words(&words), max_degree, cx)?;
                powers.sort_indirect_by(|f, g| order(&f.0, &g.0));
                let terms = |g: Bits| {
                    let mut exponents = Vec::with_capacity(g.iter().map(|word| word.count_ones() as usize).sum());
                    exponents.extend(g.ones().map(|exponent| exponent as u64));
                    exponents.reverse();
                    Sparse::from_powers(exponents, 1)
                };
                Ok(powers.into_iter().map(|(g, count)| (terms(g), count)).collect())
            }
            _ => unreachable!("the field is a prime field of one word"),
        }
    }

    /// The irreducible factors of a monic square-free `f`, by the algorithm `S`.
    pub fn split_by<S: Splitting>(&self, f: &[Integer], cx: &Context) -> Result<Vec<Vec<Integer>>, S::Error> {
        with_ring!(self, |ring| Ok(S::split(ring, import(ring, f), cx)?.iter().map(|g| export(ring, g)).collect()))
    }

    /// The monic irreducible factors of an `f` that is not zero, unless one is repeated.
    pub fn factor_if_squarefree(&self, f: &[Integer], cx: &Context) -> Result<Option<Vec<Vec<Integer>>>, Interrupted> {
        with_ring!(self, |ring| {
            let f = ring.monic(import(ring, f));
            if !super::is_squarefree(ring, &f, cx)? {
                return Ok(None);
            }
            Ok(Some(super::factor_squarefree(ring, f, usize::MAX, cx)?.0.iter().map(|g| export(ring, g)).collect()))
        })
    }

    /// Whether `f` is irreducible. Constants are not.
    pub fn is_irreducible(&self, f: &[Integer], cx: &Context) -> Result<bool, Interrupted> {
        with_ring!(self, |ring| super::is_irreducible(ring, &ring.monic(import(ring, f)), cx))
    }

    /// The roots in this field of an `f` that is not zero, with their multiplicities.
    pub fn roots(&self, f: &[Integer], cx: &Context) -> Result<Vec<(Vec<Integer>, usize)>, Interrupted> {
        with_ring!(self, |ring| {
            let roots = super::roots(ring, &ring.monic(import(ring, f)), cx)?;
            Ok(roots.iter().map(|(root, multiplicity)| (export_scalar(ring, root), *multiplicity)).collect())
        })
    }

    /// The monic gcd; zero for two zeros.
    pub fn gcd(&self, f: &[Integer], g: &[Integer], cx: &Context) -> Result<Vec<Integer>, Interrupted> {
        with_ring!(self, |ring| Ok(export(ring, &gcd::gcd(ring, import(ring, f), import(ring, g), cx)?)))
    }

    /// The quotient and the remainder by a `g` that is not zero.
    pub fn div_rem(&self, f: &[Integer], g: &[Integer]) -> [Vec<Integer>; 2] {
        with_ring!(self, |ring| {
            let mut rest = import(ring, f);
            [export(ring, &divide(ring, &mut rest, &import(ring, g))), export(ring, &rest)]
        })
    }

    /// A power of `f` modulo a polynomial of positive degree.
    pub fn power_modulo(
        &self,
        f: &[Integer],
        exponent: &Integer,
        modulus: &[Integer],
        cx: &Context,
    ) -> Result<Vec<Integer>, Interrupted> {
        with_ring!(self, |ring| {
            let modulus = ring.modulus(ring.monic(import(ring, modulus)));
            Ok(export(ring, &power(ring, &modulus, &modulus.reduce(import(ring, f)), exponent, cx)?))
        })
    }

    /// The inverse of `f` modulo a polynomial of positive degree, if they are coprime.
    pub fn inverse_modulo(
        &self,
        f: &[Integer],
        modulus: &[Integer],
        cx: &Context,
    ) -> Result<Option<Vec<Integer>>, Interrupted> {
        with_ring!(self, |ring| {
            let modulus = import(ring, modulus);
            let inverse = gcd::inverse_modulo(ring, &remainder(ring, import(ring, f), &modulus), &modulus, cx)?;
            Ok(inverse.map(|inverse| export(ring, &inverse)))
        })
    }

    /// The resultant, as one coefficient; zero if either polynomial is.
    pub fn resultant(&self, f: &[Integer], g: &[Integer], cx: &Context) -> Result<Vec<Integer>, Interrupted> {
        with_ring!(self, |ring| Ok(export_scalar(ring, &gcd::resultant(ring, import(ring, f), import(ring, g), cx)?)))
    }

    /// The discriminant of an `f` of positive degree, as one coefficient.
    pub fn discriminant(&self, f: &[Integer], cx: &Context) -> Result<Vec<Integer>, Interrupted> {
        with_ring!(self, |ring| Ok(export_scalar(ring, &gcd::discriminant(ring, &import(ring, f), cx)?)))
    }

    /// The product of two polynomials. [`Ring::mul`] multiplies elements.
    pub fn mul_polynomials(&self, f: &[Integer], g: &[Integer], cx: &Context) -> Result<Vec<Integer>, Interrupted> {
        cx.check()?;
        with_ring!(self, |ring| Ok(export(ring, &ring.mul(&import(ring, f), &import(ring, g)))))
    }
}

#[inline(never)]
fn factor<P: FieldPolynomials>(
    ring: &P,
    f: P::Poly,
    max_degree: Option<usize>,
    cx: &Context,
) -> Result<Vec<(P::Poly, usize)>, Interrupted> {
    let mut powers = Vec::new();
    for (part, multiplicity) in squarefree::over_finite_field(ring, &ring.monic(f), cx)? {
        explain!(cx, FiniteField, "square-free":
            "Gcds with the derivative give the square-free part {part}, of multiplicity {multiplicity}.",
            part = super::shown(ring, &part), multiplicity = multiplicity);
        let (irreducibles, rest) = super::factor_squarefree(ring, part, max_degree.unwrap_or(usize::MAX), cx)?;
        let parts = irreducibles.into_iter().chain(Some(rest).filter(|rest| ring.degree(rest) > 0));
        powers.extend(parts.map(|g| (g, multiplicity)));
    }
    Ok(powers)
}

/// The `k` coordinates of an element.
type Coordinates = SmallVec<[Integer; 1]>;

/// Applies an operation of the tuned representation to elements given by their coordinates.
macro_rules! through {
    ($this:expr, |$field:ident $(, $operand:ident)*| $body:expr) => {
        with_ring!($this, |ring| {
            let $field = ring.base();
            $(let $operand = $field.element($operand);)*
            Coordinates::from_vec(export_scalar(ring, &$body))
        })
    };
}

impl Ring for GaloisField {
    type Element = Coordinates;

    fn integer(&self, n: &Integer) -> Coordinates {
        through!(self, |field| field.integer(n))
    }
    fn is_zero(&self, a: &Coordinates) -> bool {
        a.iter().all(Integer::is_zero)
    }
    fn add(&self, a: &Coordinates, b: &Coordinates) -> Coordinates {
        through!(self, |field, a, b| field.add(&a, &b))
    }
    fn sub(&self, a: &Coordinates, b: &Coordinates) -> Coordinates {
        through!(self, |field, a, b| field.sub(&a, &b))
    }
    fn mul(&self, a: &Coordinates, b: &Coordinates) -> Coordinates {
        through!(self, |field, a, b| field.mul(&a, &b))
    }
    fn inverse(&self, a: &Coordinates) -> Option<Coordinates> {
        Some(through!(self, |field, a| field.inverse(&a)?))
    }
    fn pow(&self, a: &Coordinates, exponent: &Integer) -> Coordinates {
        through!(self, |field, a| field.pow(&a, exponent))
    }
}

impl Field for GaloisField {}

impl FiniteField for GaloisField {
    fn characteristic(&self) -> Integer {
        with_ring!(self, |ring| ring.base().characteristic())
    }
    fn degree(&self) -> usize {
        with_ring!(self, |ring| ring.base().degree())
    }
    fn random(&self, random: &mut Random) -> Coordinates {
        through!(self, |field| field.random(random))
    }
    fn element(&self, coordinates: &[Integer]) -> Coordinates {
        through!(self, |field, coordinates| coordinates)
    }
    fn coordinates(&self, a: &Coordinates, out: &mut Vec<Integer>) {
        out.extend_from_slice(a);
    }
}
