//! The extension of the field of the coefficients from which evaluation points are drawn.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    field::Embedding,
    field::SmallField,
    ring::{FiniteField, Ring, WordRing},
};
use polyfac_galois::{GaloisField, construct};

/// The field that points are drawn from.
pub struct Overfield {
    pub large: GaloisField,
    /// Its degree over the field of the coefficients.
    pub degree: usize,
    /// The coordinates of the image of that field's generator.
    pub generator: Vec<Integer>,
    /// `None` if the degree is one.
    embedding: Option<Embedding<GaloisField, GaloisField>>,
}

impl Overfield {
    /// The extension of `small` of this degree, which may be one.
    pub fn new(small: &GaloisField, degree: usize, cx: &Context) -> Result<Self, Interrupted> {
        let (p, k) = (small.characteristic(), small.degree());
        if degree == 1 {
            let generator = Vec::from_iter((0..k).map(|i| Integer::from(i == 1)));
            return Ok(Self { large: small.clone(), degree, generator, embedding: None });
        }
        let modulus = match in_one_word(small, degree, cx) {
            Some(field) => field.modulus().iter().map(|&c| c.into()).collect(),
            None => construct::sparsest(&GaloisField::new(&p, &[], cx.tuning()), k * degree, &cx.quiet())?,
        };
        let large = GaloisField::new(&p, &modulus, cx.tuning());
        let generator = match k {
            1 => large.one().into_vec(),
            _ => large.generator_images(small.modulus(), &cx.quiet())?.swap_remove(0),
        };
        let embedding = Embedding::new(small, &large, &large.element(&generator), cx)?;
        Ok(Self { large, degree, generator, embedding: Some(embedding) })
    }

    /// The coordinates in the small field of an element of the large one, if it lies there.
    pub fn retract(&self, coordinates: Vec<Integer>) -> Option<Vec<Integer>> {
        let Some(embedding) = &self.embedding else { return Some(coordinates) };
        Some(embedding.retract(&coordinates.into())?.into_vec())
    }
}

/// The extension of this degree, if its elements fit a word.
pub fn in_one_word(small: &GaloisField, degree: usize, cx: &Context) -> Option<SmallField> {
    let base = WordRing::new(small.characteristic().to_word()?, cx.tuning());
    SmallField::with_degree(&base, small.degree() * degree)
}
