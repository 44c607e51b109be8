//! Collins's modular resultant: univariate resultants at the points of a grid, modulo each prime, then interpolation. A
//! drop in degree is corrected for, so no point is unlucky.

use crate::{
    Context, Integer, IntegerExt, Interrupted,
    interpolation::grid::{self, Grid},
    poly::{Dense, PolyRing, gcd::resultant},
    ring::{Batch, Integers, height},
    sparse::Enlarge,
    sparse::{
        Sparse,
        coefficients::Poly,
        residues::{Remainders, prime_fields, reduce},
        values::from_grid,
    },
};

/// An estimate of the fixed cycles for one of Euclid's steps, with its inversion.
const STEP_COST: f64 = 400.0;

/// The degrees of two polynomials in one variable, and a grid in the others that holds their resultant.
pub struct Elimination {
    degrees: [u64; 2],
    lens: Vec<u64>,
    total_degree: u64,
}

/// A bound on the bits of a coefficient of a resultant, with its sign, from the 1-norms of Sylvester's rows.
pub fn resultant_bits([f, g]: [&Sparse<Integer>; 2], [m, n]: [u64; 2]) -> f64 {
    let norm = |f: &Sparse<Integer>| height(&f.coefficients) as f64 + (f.len() as f64).log2();
    n as f64 * norm(f) + m as f64 * norm(g) + 3.0
}

impl Elimination {
    pub(super) fn new<E>(pair: [&Sparse<E>; 2], variable: usize) -> Self {
        let ([m, n], [of_f, of_g]) = (pair.map(|f| f.degree(variable)), pair.map(Sparse::exponent_ranges));
        let bound = |[a, b]: [u64; 2]| n.saturating_mul(a).saturating_add(m.saturating_mul(b));
        let others = (0..of_f.len()).filter(|&other| other != variable);
        let lens = others.map(|other| bound([of_f[other].1, of_g[other].1]).saturating_add(1)).collect();
        // Bezout's bound, and that from the total degrees of the coefficients.
        let of_coefficients = |f: &Sparse<E>| {
            let degree = |term| f.monomial(term).fold(0, u64::saturating_add) - f.exponent(term, variable);
            (0..f.len()).map(degree).max().unwrap_or(0)
        };
        let total_degree = (bound(pair.map(Sparse::total_degree)) - m * n).min(bound(pair.map(of_coefficients)));
        Self { degrees: [m, n], lens, total_degree }
    }

    /// An estimate of the cycles for so many images; infinite if the grid is too large.
    pub(super) fn cost(&self, images: f64, cx: &Context) -> f64 {
        let ([m, n], points) =
            (self.degrees.map(|degree| degree as f64 + 1.0), grid::size(&self.lens, self.total_degree));
        let bytes = points * (24.0 * (m + n) + 12.0 * self.lens.len() as f64 + 16.0 * images);
        if self.lens.len() > grid::MOST_VARIABLES
            || self.lens.iter().any(|len| len >> grid::MOST_DEGREE_BITS > 0)
            || cx.afford(bytes).is_err()
        {
            return f64::INFINITY;
        }
        images * points * (m * n + STEP_COST * m.min(n) + (m + n) * grid::value_cost(&self.lens))
    }

    /// The resultant in variable 0, as a polynomial in the others, unless the field has too few points.
    fn on_grid<F: Batch>(&self, field: &F, pair: [&Poly<F>; 2], cx: &Context) -> Result<Option<Poly<F>>, Interrupted> {
        let Some(grid) = Grid::random(field, &self.lens, self.total_degree, cx)? else { return Ok(None) };
        let (ring, width, [m, n]) = (Dense(field.clone()), field.width(), self.degrees.map(|degree| degree as usize));
        let (left, right) = (grid.evaluate(pair[0], m + 1, cx)?, grid.evaluate(pair[1], n + 1, cx)?);
        let mut values = vec![0; grid.len() * width];
        let images = left.chunks_exact((m + 1) * width).zip(right.chunks_exact((n + 1) * width));
        for (value, (f, g)) in values.chunks_exact_mut(width).zip(images) {
            cx.check()?;
            let [f, g] = [f, g].map(|image| ring.trimmed(image.to_vec()));
            // Sylvester's determinant for the formal degrees: if one image loses `lost` degrees, it gains the factor
            // `lc^lost` of the other, up to sign. If both lose degree it is zero.
            let scale = match (m - ring.degree(&f), n - ring.degree(&g)) {
                (0, lost) => field.pow(&ring.lead(&f), &lost.into()),
                (lost, 0) if n % 2 == 0 => field.pow(&ring.lead(&g), &lost.into()),
                (lost, 0) => field.pow(&field.neg(&ring.lead(&g)), &lost.into()),
                _ => continue,
            };
            field.store(field.mul(&scale, &resultant(&ring, f, g, cx)?), value);
        }
        grid.interpolate(&mut values, cx)?;
        Ok(Some(from_grid(field, &grid, &values, self.lens.len())))
    }

    pub(in crate::sparse) fn over_field<F: Enlarge>(
        &self,
        field: &F,
        pair: [&Poly<F>; 2],
        cx: &Context,
    ) -> Result<Option<Poly<F>>, Interrupted> {
        let wanted = (2.0 * self.lens.iter().copied().max().unwrap_or(1) as f64).log2();
        let degree = (wanted / field.order().log2()).ceil() as usize;
        let larger = if degree > 1 { field.enlarged(degree, cx)? } else { None };
        let Some(embedding) = larger else { return self.on_grid(field, pair, cx) };
        let images = pair.map(|f| f.map(embedding.field(), |c| embedding.embed(c)));
        let result = self.on_grid(embedding.field(), images.each_ref(), cx)?;
        Ok(result.map(|f| f.map(field, |c| embedding.retract(c).expect("a determinant stays in the field"))))
    }

    pub(in crate::sparse) fn over_integers(
        &self,
        ring: &Integers,
        pair: [&Sparse<Integer>; 2],
        cx: &Context,
    ) -> Result<Option<Sparse<Integer>>, Interrupted> {
        let (bits, mut known) = (resultant_bits(pair, self.degrees), Remainders::new(self.lens.len()));
        for field in prime_fields(ring.0) {
            if known.modulus.bits() as f64 > bits {
                break;
            }
            cx.report("computing images", known.modulus.bits(), bits as usize);
            let Some(image) = self.on_grid(&field, pair.map(|f| reduce(f, &field)).each_ref(), cx)? else {
                return Ok(None);
            };
            known.add(&field, &image, ring);
        }
        Ok(Some(known.value))
    }
}
