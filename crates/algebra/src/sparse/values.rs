//! Between sparse polynomials over a finite field and flat vectors of values.

use super::{Sparse, coefficients::Poly, packing::Packing};
use crate::{
    context::Random,
    interpolation::grid::Grid,
    ring::{Batch, Vectors},
};

/// Powers are tabulated while there are about so many for each term, and else computed one by one. An estimate.
const POWERS_PER_TERM: u64 = 16;

/// The elements as a flat vector.
pub fn flatten<R: Vectors>(ring: &R, elements: &[R::Element]) -> Vec<R::Word> {
    let mut flat = vec![R::Word::default(); elements.len() * ring.width()];
    flat.chunks_exact_mut(ring.width()).zip(elements).for_each(|(words, c)| ring.store(c.clone(), words));
    flat
}

/// A random element that is not zero.
pub fn random_unit<F: Batch>(field: &F, random: &mut Random) -> F::Element {
    loop {
        let a = field.random(random);
        if !field.is_zero(&a) {
            return a;
        }
    }
}

/// The first `len` powers of `a`, from one on.
pub fn powers<F: Batch>(field: &F, a: &F::Element, len: usize) -> Vec<u64> {
    let (width, mut table) = (field.width(), vec![0; len * field.width()]);
    let mut power = field.one();
    for words in table.chunks_exact_mut(width) {
        let next = field.mul(&power, a);
        field.store(std::mem::replace(&mut power, next), words);
    }
    table
}

/// The value of each monomial of `f` at a point. Coordinates that are one cost nothing.
#[inline(never)]
pub fn monomial_values<F: Batch, E>(field: &F, f: &Sparse<E>, point: &[F::Element]) -> Vec<u64> {
    let (width, one) = (field.width(), field.one());
    let (mut values, mut column) = (powers(field, &one, 1).repeat(f.len()), vec![0; f.len() * width]);
    let [_, degrees] = f.packing.extremes(&f.monomials);
    for (variable, (a, degree)) in point.iter().zip(f.packing.unpack(&degrees)).enumerate() {
        if degree == 0 || *a == one {
            continue;
        }
        let slots = column.chunks_exact_mut(width).zip(f.column(variable));
        if degree / POWERS_PER_TERM > f.len() as u64 {
            slots.for_each(|(slot, exponent)| field.store(field.pow(a, &exponent.into()), slot));
        } else {
            let table = powers(field, a, degree as usize + 1);
            slots.for_each(|(slot, e)| field.store(field.load(&table[e as usize * width..][..width]), slot));
        }
        field.mul_vector(&mut values, &column);
    }
    values
}

/// The polynomial with the coefficients that [`Grid::interpolate`] leaves. If it has one variable more than the grid,
/// the number of the slot is the exponent of variable 0.
#[inline(never)]
pub fn from_grid<F: Batch>(field: &F, grid: &Grid<F>, coefficients: &[u64], variables: usize) -> Poly<F> {
    let (width, stride) = (field.width(), coefficients.len() / grid.len());
    let packing = Packing::new(variables, (stride / width).max(grid.longest()) as u64 - 1);
    let (mut f, first) = (Sparse::with_capacity(packing, grid.len()), variables - grid.position(0).len());
    let places: Vec<_> = (first..variables).map(|variable| packing.place(variable)).collect();
    for slot in (0..stride / width).rev() {
        for entry in grid.descending() {
            let c = field.load(&coefficients[entry * stride + slot * width..][..width]);
            if field.is_zero(&c) {
                continue;
            }
            let start = f.monomials.len();
            f.monomials.push((slot as u64) << packing.place(0).1);
            f.monomials.resize(start + packing.words(), 0);
            let monomial = &mut f.monomials[start..];
            places
                .iter()
                .zip(grid.position(entry))
                .for_each(|(&(word, shift), &e)| monomial[word] |= u64::from(e) << shift);
            f.coefficients.push(c);
        }
    }
    f
}
