//! An extension of residue fields. Each field is kept as a simple extension of GF(p), where factoring is fast.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    linear::Basis,
    ring::{FiniteField, Ring},
};
use polyfac_galois::GaloisField;

/// An element of a residue field.
pub(super) type Residue = <GaloisField as Ring>::Element;

const SPANS: &str = "the powers of a generator span the field";

/// The field of a root `z` of an irreducible polynomial. An element is also a polynomial in `z` over the field below,
/// and its *tower coordinates* are the coordinates of the coefficients, in a row.
pub(super) struct ResidueExtension {
    pub field: GaloisField,
    pub root: Residue,
    /// The powers of the generator of `field` in tower coordinates, unless those are its own coordinates.
    powers: Option<Basis>,
}

impl ResidueExtension {
    /// `minimal` is monic and irreducible over `below`.
    pub fn new(below: &GaloisField, minimal: &[Integer], cx: &Context) -> Result<Self, Interrupted> {
        let (p, width) = (below.characteristic(), below.degree());
        let size = minimal.len() - width;
        if size == width {
            return Ok(Self { field: below.clone(), root: below.neg(&minimal[..width].into()), powers: None });
        }
        let unit = |index: usize| (0..size).map(|i| Integer::from(u8::from(i == index))).collect::<Vec<_>>();
        if width == 1 {
            return Ok(Self { field: GaloisField::new(&p, minimal, cx.tuning()), root: unit(1).into(), powers: None });
        }
        // At least half of all elements generate the field, and then their powers are a basis.
        let mut random = cx.random();
        loop {
            let generator: Vec<_> = (0..size / width).flat_map(|_| below.random(&mut random)).collect();
            let mut powers = vec![unit(0)];
            for index in 0..size {
                powers.push(remainder(below, below.mul_polynomials(&powers[index], &generator, cx)?, minimal));
            }
            let top = powers.pop().unwrap_or_default();
            let Some(powers) = Basis::new(&p, powers, cx)? else { continue };
            let [top, root] = [top, unit(width)].map(|tower| powers.coordinates(&tower).expect(SPANS));
            let modulus = Vec::from_iter(top.into_iter().map(|c| (-c).modulo(&p)).chain([Integer::ONE]));
            let field = GaloisField::new(&p, &modulus, cx.tuning());
            return Ok(Self { field, root: root.into(), powers: Some(powers) });
        }
    }

    /// The element with these tower coordinates.
    pub fn element(&self, tower: Vec<Integer>) -> Residue {
        match &self.powers {
            Some(powers) => powers.coordinates(&tower).expect(SPANS).into(),
            None => tower.into(),
        }
    }

    /// The tower coordinates of an element.
    pub fn tower(&self, element: Residue) -> Vec<Integer> {
        match &self.powers {
            Some(powers) => powers.vector(&element),
            None => element.into_vec(),
        }
    }
}

/// The remainder by a monic `g`, padded to its degree.
fn remainder(field: &GaloisField, mut f: Vec<Integer>, g: &[Integer]) -> Vec<Integer> {
    let (width, size) = (field.degree(), g.len() - field.degree());
    while f.len() > size {
        let (lead, start) = (f.split_off(f.len() - width).into(), f.len() - size);
        for (c, d) in f[start..].chunks_exact_mut(width).zip(g.chunks_exact(width)) {
            c.clone_from_slice(&field.sub(&(*c).into(), &field.mul(&lead, &d.into())));
        }
    }
    f.resize(size, Integer::ZERO);
    f
}
