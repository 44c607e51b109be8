//! LLL reduction, Gram determinants and Babai's rounding, in exact integers.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted, Value, integer_poly::IntPoly};
use polyfac_lattice::Parameters;

pub type Rows = Vec<Vec<Integer>>;

/// A reduced basis of the lattice that `rows` generate. It meets every bound of Lenstra, Lenstra and Lovász.
pub fn reduce(rows: Rows, cx: &Context) -> Result<Rows, Interrupted> {
    let mut rows = polyfac_lattice::reduce(rows, Parameters::default(), cx)?;
    rows.retain(|row| !row.iter().all(Integer::is_zero));
    Ok(rows)
}

/// [`reduce`] for a lower triangular basis. Its Hermite form has few long columns, which is far quicker to reduce.
pub fn reduce_triangular(mut rows: Rows, cx: &Context) -> Result<Rows, Interrupted> {
    for i in 1..rows.len() {
        cx.check()?;
        let (earlier, later) = rows.split_at_mut(i);
        for (j, pivot) in earlier.iter().enumerate().rev() {
            let times = &later[0][j] / &pivot[j];
            later[0].iter_mut().zip(pivot).for_each(|(entry, other)| *entry -= &times * other);
        }
    }
    reduce(rows, cx)
}

/// A lower triangular basis of the polynomials with `length` coefficients that a monic `h` divides modulo `modulus`.
pub fn multiples(h: &IntPoly, modulus: &Integer, length: usize) -> Rows {
    let row = |i: usize| {
        let mut row = vec![Integer::ZERO; length];
        match (i + 1).checked_sub(h.len()) {
            Some(shift) => row[shift..=i].clone_from_slice(h),
            None => row[i] = modulus.clone(),
        }
        row
    };
    (0..length).map(row).collect()
}

pub fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The Gram determinants of the first 0, 1, 2, ... rows. Their ratios are the squared Gram-Schmidt lengths.
pub fn gram_determinants(basis: &Rows, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
    eliminate(&mut gram(basis), cx)
}

fn gram(basis: &Rows) -> Rows {
    basis.iter().map(|a| basis.iter().map(|b| dot(a, b)).collect()).collect()
}

/// Bareiss's elimination on a positive definite matrix, which returns its leading minors. Any further columns end as
/// the solutions for them, times the determinant.
fn eliminate(matrix: &mut Rows, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
    let mut minors = vec![Integer::ONE];
    for k in 0..matrix.len() {
        let (pivot, solves) = (matrix[k].clone(), matrix[k].len() > matrix.len());
        for (_, row) in matrix.iter_mut().enumerate().filter(|&(i, _)| i > k || solves && i < k) {
            cx.check()?;
            for j in k + 1..pivot.len() {
                row[j] = (&pivot[k] * &row[j] - &row[k] * &pivot[j]) / &minors[k];
            }
        }
        minors.push(pivot[k].clone());
    }
    Ok(minors)
}

/// The centred fundamental parallelepiped of a basis `b`: the vectors `sum c_i b_i` with `|c_i| <= 1/2`.
pub struct Region {
    basis: Rows,
    /// The dual basis, times the denominator.
    dual: Rows,
    denominator: Integer,
}

impl Region {
    pub fn new(basis: Rows, cx: &Context) -> Result<Self, Interrupted> {
        let mut matrix: Rows =
            gram(&basis).into_iter().zip(&basis).map(|(left, right)| [left, right.clone()].concat()).collect();
        let denominator = eliminate(&mut matrix, cx)?.swap_remove(basis.len());
        Ok(Self { dual: matrix.iter().map(|row| row[basis.len()..].to_vec()).collect(), basis, denominator })
    }

    /// Babai's rounding: the vector in the region that is congruent to `vector` modulo the lattice.
    pub fn fold(&self, vector: &[Integer]) -> Vec<Integer> {
        let mut folded = vector.to_vec();
        folded.resize(self.basis.len(), Integer::ZERO);
        for (row, dual) in self.basis.iter().zip(&self.dual) {
            let raised = dot(dual, vector) + (&self.denominator >> 1);
            let nearest = (&raised - raised.modulo(&self.denominator)) / &self.denominator;
            folded.iter_mut().zip(row).for_each(|(entry, b)| *entry -= &nearest * b);
        }
        folded
    }
}

/// A matrix for a step of an explanation.
pub fn shown(rows: &[Vec<Integer>]) -> Value {
    Value::list(rows.iter().map(Value::list))
}
