//! Evaluation of the factors of a black box, after Kaltofen and Trager `[KT90]`.
//!
//! On one line `a + t b` the factors are known, and coprime. For a point `x`, the black box is interpolated on the
//! plane `a + t b + y (x - a)`, and the factors `g^m` are Hensel-lifted in `y`. At `y = 1`, an `m`-th root gives `g` on
//! the line `x + t b`. The leading coefficient in `t` is a constant, since the degree in `t` is the total degree `D`. A
//! point costs `D (D + 1) / 2` evaluations, and eight points are lifted at once.

use polyfac_algebra::{
    Context, IntegerExt,
    interpolation::geometric::invert_all,
    poly::{Dense, PolyRing, gcd::gcd},
    ring::{BLOCK, Batch},
    sparse::values::flatten,
};
use polyfac_factor::multivariate::Blocks;

use super::{
    Failure, Number, Result,
    oracle::{Oracle, Points, Site, batch_len, batches, elements, filled},
    section::Patch,
};

/// A pencil of planes, given by their common line `origin + t direction`, with the factors of the black box there.
pub struct Pencil {
    pub origin: Vec<Number>,
    pub direction: Vec<Number>,
    /// The variable whose axis the direction is, if it is one.
    pub axis: Option<usize>,
    /// The leading coefficient of the black box on the line.
    pub lead: Number,
    /// The coefficients of each factor, lowest first, and its multiplicity. The degrees are the total degrees.
    pub factors: Vec<(Vec<Number>, usize)>,
}

impl Pencil {
    /// The degree and the multiplicity of each factor.
    pub fn shape(&self) -> Vec<(usize, usize)> {
        self.factors.iter().map(|(coefficients, multiplicity)| (coefficients.len() - 1, *multiplicity)).collect()
    }
}

struct Piece {
    degree: usize,
    multiplicity: usize,
    /// The monic factor on the line to its multiplicity, in every lane.
    start: Vec<u64>,
}

/// The oracle of the factors, each monic in `t`. Along an axis it gives their coefficients in that variable, below the
/// leading one and lowest first; otherwise their values.
pub struct Lifter<'a, F: Batch> {
    field: F,
    whole: Box<dyn Oracle + 'a>,
    axis: Option<usize>,
    degree: usize,
    pieces: Vec<Piece>,
    scale: Option<F::Element>,
    /// The monic black box on the line, in every lane.
    base: Vec<u64>,
    origin: Vec<F::Element>,
    direction: Vec<F::Element>,
    triangle: Patch<F>,
    /// At each entry of the triangle, the black box on the line, and `1 / (lead y)`.
    corrections: Vec<(F::Element, F::Element)>,
}

impl<'a, F: Batch> Lifter<'a, F> {
    /// Fails as unlucky unless the factors keep their degrees and stay coprime in this field.
    pub fn new(site: &Site<F>, whole: Box<dyn Oracle + 'a>, pencil: &Pencil, cx: &Context) -> Result<Self> {
        let (field, ring) = (&site.field, Dense(site.field.clone()));
        let in_lanes = |f: &[u64]| f.chunks_exact(field.width()).flat_map(|c| c.repeat(BLOCK)).collect();
        let (mut base, mut pieces) = (ring.monomial(0), Vec::new());
        for (coefficients, multiplicity) in &pencil.factors {
            let (factor, degree) = (ring.monic(ring.collect(site.numbers(coefficients)?)), coefficients.len() - 1);
            if ring.degree(&factor) < degree || ring.degree(&gcd(&ring, base.clone(), factor.clone(), cx)?) > 0 {
                return Err(Failure::Unlucky);
            }
            let power = ring.pow(&factor, *multiplicity);
            base = ring.mul(&base, &power);
            pieces.push(Piece { degree, multiplicity: *multiplicity, start: in_lanes(&power) });
        }
        let (degree, lead) = (ring.degree(&base), site.number(&pencil.lead)?);
        let triangle = Patch::new(field, [degree - 1; 2], degree - 1, cx)?;
        // An entry has its coordinates and some six copies of its value, for a block of points.
        let words = triangle.grid.len() as f64 * ((pencil.origin.len() + 6) * BLOCK * field.width()) as f64;
        cx.afford(8.0 * words)?;
        let [t, mut weights] = triangle.coordinates.clone();
        field.combine(&mut weights, &lead, &[]);
        invert_all(field, &mut weights).ok_or(Failure::Unlucky)?;
        let mut on_line = vec![0; t.len()];
        for c in ring.coefficients(&base).rev() {
            cx.check()?;
            field.mul_vector(&mut on_line, &t);
            field.add_vector(&mut on_line, &filled(field, &field.mul(&c, &lead), triangle.grid.len()));
        }
        Ok(Self {
            field: field.clone(),
            whole,
            axis: pencil.axis,
            degree,
            pieces,
            scale: None,
            base: in_lanes(&base),
            origin: site.numbers(&pencil.origin)?,
            direction: site.numbers(&pencil.direction)?,
            corrections: elements(field, &on_line).zip(elements(field, &weights)).collect(),
            triangle,
        })
    }

    /// The oracle of one factor, times `scale`.
    pub fn only(mut self, index: usize, scale: F::Element) -> Self {
        Self { pieces: vec![self.pieces.swap_remove(index)], scale: Some(scale), ..self }
    }

    /// `(f(t, y) - f(t, 0)) / y` for the monic black box `f` on the plane of each point in `range`. An entry of the
    /// triangle has its coefficient for all of them side by side, and then zeros up to a whole block.
    fn planes(&self, points: &Points, range: std::ops::Range<usize>, cx: &Context) -> Result<Vec<u64>> {
        let (field, width, one) = (&self.field, self.field.width(), self.field.one());
        let (Patch { grid, coordinates: [t, y] }, len) = (&self.triangle, range.len());
        let ones = filled(field, &one, len);
        let column = |v: usize| {
            let mut across = filled(field, &field.neg(&self.origin[v]), len);
            if self.axis != Some(v) {
                field.add_vector(&mut across, &points.columns[v][range.start * width..range.end * width]);
            }
            let mut column = vec![0; grid.len() * ones.len()];
            for (out, (t, y)) in column.chunks_exact_mut(ones.len()).zip(elements(field, t).zip(elements(field, y))) {
                let on_line = field.add(&self.origin[v], &field.mul(&t, &self.direction[v]));
                out.chunks_exact_mut(width).for_each(|slot| field.store(on_line.clone(), slot));
                field.combine(out, &one, &[(&y, &across)]);
            }
            cx.check().map(|()| column)
        };
        let probes = Points { len: grid.len() * len, columns: cx.map(0..self.origin.len(), column)? };
        let values = self.whole.evaluate(&probes, cx)?.swap_remove(0);
        let stride = len.next_multiple_of(BLOCK) * width;
        let mut planes = vec![0; grid.len() * stride];
        for ((out, values), (on_line, weight)) in
            planes.chunks_exact_mut(stride).zip(values.chunks_exact(ones.len())).zip(&self.corrections)
        {
            let out = &mut out[..ones.len()];
            out.copy_from_slice(values);
            field.combine(out, weight, &[(&field.neg(&field.mul(on_line, weight)), &ones)]);
        }
        grid.interpolate(&mut planes, cx)?;
        Ok(planes)
    }

    /// The outputs at one block of points, a block each.
    fn lift(&self, planes: &[u64], block: usize, cx: &Context) -> Result<Vec<u64>> {
        let (field, grid, arithmetic) = (&self.field, &self.triangle.grid, Blocks::new(&self.field));
        let (size, mut product) = (arithmetic.size, vec![self.base.clone()]);
        product.extend((0..self.degree).map(|k| vec![0; (self.degree - k) * size]));
        for (entry, values) in planes.chunks_exact(planes.len() / grid.len()).enumerate() {
            let (i, k) = (grid.position(entry)[0] as usize, grid.position(entry)[1] as usize);
            product[k + 1][i * size..][..size].copy_from_slice(&values[block * size..][..size]);
        }
        let mut outputs = Vec::new();
        for piece in &self.pieces {
            let degree = piece.degree * piece.multiplicity;
            let series = match degree == self.degree {
                true => Some(product.clone()),
                false => arithmetic.lift(&product, piece.start.clone(), &vec![Vec::new(); degree + 1], cx)?,
            };
            let mut power = vec![0; (degree + 1) * size];
            series.ok_or(Failure::Unlucky)?.iter().for_each(|row| field.add_vector(&mut power[..row.len()], row));
            let mut factor = root(field, power, piece.multiplicity);
            factor.truncate(if self.axis.is_some() { piece.degree * size } else { size });
            outputs.extend(factor);
        }
        if let Some(scale) = &self.scale {
            field.combine(&mut outputs, scale, &[]);
        }
        Ok(outputs)
    }
}

impl<F: Batch> Oracle for Lifter<'_, F> {
    fn evaluate(&self, points: &Points, cx: &Context) -> Result<Vec<Vec<u64>>> {
        let (width, mut rows) = (self.field.width(), Vec::new());
        let step = batch_len(self.triangle.grid.len() * self.origin.len() * width);
        for range in batches(0..points.len, step) {
            let planes = self.planes(points, range.clone(), cx)?;
            for block in cx.map(0..range.len().div_ceil(BLOCK), |block| Ok(self.lift(&planes, block, cx)))? {
                let block = block?;
                rows.resize(block.len() / (BLOCK * width), Vec::new());
                rows.iter_mut().zip(block.chunks_exact(BLOCK * width)).for_each(|(row, values)| row.extend(values));
            }
        }
        rows.iter_mut().for_each(|row| row.truncate(points.len * width));
        Ok(rows)
    }
}

/// The monic polynomial over blocks whose `m`-th power is `f`, if there is one. Only its leading part is read.
fn root<F: Batch>(field: &F, f: Vec<u64>, m: usize) -> Vec<u64> {
    let size = BLOCK * field.width();
    if m == 1 {
        return f;
    }
    let Some(inverse) = field.inverse(&field.integer(&m.into())) else {
        let p = field.characteristic().to_word().expect("it divides a word") as usize;
        let (kept, exponent) = (f.chunks_exact(size).step_by(p), field.order() / p);
        let roots = kept.flat_map(|block| elements(field, block)).map(|c| field.pow(&c, &exponent));
        return root(field, flatten(field, &Vec::from_iter(roots)), m / p);
    };
    // `powers[j]` is the root to the power `j + 1`, from the top down and without its leading one. Its next
    // coefficient is `j + 1` times the root's, plus products of earlier ones.
    let (degree, one) = ((f.len() / size - 1) / m, field.one());
    let (mut powers, mut products) = (vec![Vec::new(); m], vec![0; size]);
    for (k, wanted) in f.rchunks_exact(size).skip(1).take(degree).enumerate() {
        let mut sum = vec![0; size];
        for j in 0..m {
            if j > 0 && k > 0 {
                field.block_products(&mut products, k - 1, &[(&powers[j - 1][..k * size], &powers[0][..k * size])]);
                field.add_vector(&mut sum, &products);
            }
            powers[j].extend(&sum);
        }
        field.combine(&mut sum, &field.neg(&inverse), &[(&inverse, wanted)]);
        for (power, j) in powers.iter_mut().zip(1usize..) {
            field.combine(&mut power[k * size..], &one, &[(&field.integer(&j.into()), &sum)]);
        }
    }
    powers[0].rchunks_exact(size).flatten().copied().chain(filled(field, &one, BLOCK)).collect()
}
