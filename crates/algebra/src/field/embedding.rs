//! One finite field as a subfield of another.
//!
//! The generator of the smaller field maps to a root of its modulus in the larger one. That map is linear over the
//! prime field, so Gaussian elimination inverts it on its image.

use std::{iter::successors, sync::Arc};

use smallvec::SmallVec;

use super::SmallField;
use crate::{
    Context, Integer, Interrupted,
    poly::{
        Dense, PolyRing,
        division::quotient,
        gcd::split_roots,
        linear::{Basis, independent},
    },
    ring::{FiniteField, Ring, Vectors, WordRing},
};

type Map<From, To> = Arc<dyn Fn(&From) -> To + Send + Sync>;

/// An injective homomorphism of fields, with its inverse on the image.
#[derive(Clone)]
pub struct Embedding<Small: Ring, Large: Ring> {
    field: Large,
    embed: Map<Small::Element, Large::Element>,
    retract: Map<Large::Element, Option<Small::Element>>,
}

impl<Small: Ring, Large: Ring> Embedding<Small, Large> {
    /// The larger field.
    pub fn field(&self) -> &Large {
        &self.field
    }

    /// The image of `a`.
    pub fn embed(&self, a: &Small::Element) -> Large::Element {
        (self.embed)(a)
    }

    /// The element whose image is `a`, if there is one.
    pub fn retract(&self, a: &Large::Element) -> Option<Small::Element> {
        (self.retract)(a)
    }
}

impl<F: FiniteField + 'static> Embedding<F, F> {
    /// The embedding that maps the generator of `small` to `root`, which is a root of its modulus in `large`. It works
    /// on coordinates, so it serves every representation.
    pub fn new(small: &F, large: &F, root: &F::Element, cx: &Context) -> Result<Self, Interrupted> {
        let powers = successors(Some(large.one()), |power| Some(large.mul(power, root))).take(small.degree());
        let basis = Basis::new(&small.characteristic(), powers.map(|a| coordinates(large, &a)).collect(), cx)?;
        let up = Arc::new((small.clone(), large.clone(), basis.expect("the modulus is irreducible")));
        let down = up.clone();
        let embed = move |a: &F::Element| {
            let (small, large, basis) = &*up;
            large.element(&basis.vector(&coordinates(small, a)))
        };
        let retract = move |a: &F::Element| {
            let (small, large, basis) = &*down;
            Some(small.element(&basis.coordinates(&coordinates(large, a))?))
        };
        Ok(Self { field: large.clone(), embed: Arc::new(embed), retract: Arc::new(retract) })
    }
}

fn coordinates<F: FiniteField>(field: &F, a: &F::Element) -> Vec<Integer> {
    let mut out = Vec::with_capacity(field.degree());
    field.coordinates(a, &mut out);
    out
}

impl Embedding<WordRing, SmallField> {
    /// The prime field of `field`, whose elements are stored there as themselves.
    pub(crate) fn of_prime_field(field: SmallField) -> Self {
        let p = field.base().modulus().value();
        Self { field, embed: Arc::new(|&a| a), retract: Arc::new(move |&a| (a < p).then_some(a)) }
    }
}

impl Embedding<SmallField, SmallField> {
    /// The fast path for fields of one word: both maps work on packed digits, and do not allocate.
    pub(crate) fn packed(small: &SmallField, large: SmallField, cx: &Context) -> Result<Self, Interrupted> {
        let (root, ring) = (root_of_modulus(small, &large, cx)?, Dense(large.base().clone()));
        let powers = Vec::from_iter(successors(Some(1), |power| Some(large.mul(power, &root))).take(small.degree()));
        let digits = |&a: &u64| ring.trimmed((0..large.degree()).map(|index| large.digit(a, index)).collect());
        let echelon = independent(&ring, &Vec::from_iter(powers.iter().map(digits)), cx)?;
        let echelon = echelon.expect("the modulus is irreducible");
        // An element of the subfield is determined by its digits in the pivot columns.
        let preimage = |column| {
            let [weights, _] = echelon.reduce(&ring.monomial(column));
            small.pack(weights)
        };
        let (indices, images) = echelon.pivots().map(|column| (column, preimage(column))).unzip();
        let down = LinearMap { from: large.clone(), to: small.clone(), indices, images };
        let indices = (0..small.degree()).collect();
        let up = LinearMap { from: small.clone(), to: large.clone(), indices, images: powers };
        let check = up.clone();
        let retract = move |&a: &u64| Some(down.apply(a)).filter(|&preimage| check.apply(preimage) == a);
        Ok(Self { field: large, embed: Arc::new(move |&a| up.apply(a)), retract: Arc::new(retract) })
    }
}

/// A root in `large` of the modulus of `small`, by Cantor-Zassenhaus `[CZ81]` with random elements of the subfield.
fn root_of_modulus(small: &SmallField, large: &SmallField, cx: &Context) -> Result<u64, Interrupted> {
    let (ring, norm) = (Dense(large.clone()), (large.order() - Integer::ONE) / (small.order() - Integer::ONE));
    // A fixed stream makes the embedding depend on the fields alone.
    let (mut f, mut random) = (small.modulus().to_vec(), Context::new(0).random());
    while ring.degree(&f) > 1 {
        cx.check()?;
        let (modulus, c) = (ring.modulus(f.clone()), large.pow(&large.random(&mut random), &norm));
        let part = split_roots(&ring, &modulus, small, c, cx)?;
        if (1..ring.degree(&f)).contains(&ring.degree(&part)) {
            f = if 2 * ring.degree(&part) <= ring.degree(&f) { part } else { quotient(&ring, &f, &part) };
        }
    }
    Ok(large.neg(&f[0]))
}

/// A map that is linear over the prime field: coordinate `indices[i]` multiplies `images[i]`.
#[derive(Clone)]
struct LinearMap {
    from: SmallField,
    to: SmallField,
    indices: Vec<usize>,
    images: Vec<u64>,
}

impl LinearMap {
    fn apply(&self, a: u64) -> u64 {
        let digits = self.indices.iter().map(|&index| self.from.digit(a, index));
        if self.from.base().modulus().value() == 2 {
            return digits.zip(&self.images).fold(0, |sum, (bit, image)| sum ^ (bit * image));
        }
        self.to.cross(&digits.rev().collect::<SmallVec<[u64; 16]>>(), &self.images)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_digits_and_coordinates_give_the_same_maps() {
        let (cx, mut random) = (Context::new(0), Context::new(1).random());
        for (p, k, degree) in [(2, 2, 2), (2, 8, 4), (3, 5, 3), (17, 2, 3), (257, 2, 2)] {
            let field = |degree| SmallField::with_degree(&WordRing::new(p, cx.tuning()), degree).unwrap();
            let (small, large) = (field(k), field(k * degree));
            let packed = Embedding::packed(&small, large.clone(), &cx).unwrap();
            let plain = Embedding::new(&small, &large, &packed.embed(&small.pack([0, 1])), &cx).unwrap();
            for _ in 0..20 {
                let (a, b, c) = (small.random(&mut random), small.random(&mut random), large.random(&mut random));
                assert_eq!(plain.embed(&small.mul(&a, &b)), large.mul(&packed.embed(&a), &packed.embed(&b)));
                assert_eq!([&plain, &packed].map(|map| map.retract(&plain.embed(&a))), [Some(a); 2]);
                assert_eq!(plain.retract(&c), packed.retract(&c));
                assert_eq!(plain.retract(&c).is_some(), large.pow(&c, &small.order()) == c);
            }
        }
    }
}
