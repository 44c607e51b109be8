//! Subfields of a [`GaloisField`].

use polyfac_algebra::{Context, Integer, Interrupted, field::Embedding, ring::Ring};

use super::GaloisField;

impl GaloisField {
    /// The roots of a subfield's `modulus`, one for each embedding. Their order depends on the seed.
    pub fn generator_images(&self, modulus: &[Integer], cx: &Context) -> Result<Vec<Vec<Integer>>, Interrupted> {
        let roots = self.roots(&Vec::from_iter(modulus.iter().flat_map(|c| self.integer(c))), cx)?;
        Ok(roots.into_iter().map(|(root, _)| root).collect())
    }

    /// The least of the [`generator_images`](Self::generator_images), which does not depend on the seed.
    pub fn least_root(&self, modulus: &[Integer], cx: &Context) -> Result<Vec<Integer>, Interrupted> {
        Ok(self.generator_images(modulus, cx)?.into_iter().min().expect("the modulus of a subfield splits"))
    }

    /// The embedding of `subfield` by its [least root](Self::least_root).
    pub fn embedding_of(&self, subfield: &Self, cx: &Context) -> Result<Embedding<Self, Self>, Interrupted> {
        let root = match subfield.modulus() {
            [] => self.one(),
            modulus => self.least_root(modulus, cx)?.into(),
        };
        Embedding::new(subfield, self, &root, cx)
    }
}
