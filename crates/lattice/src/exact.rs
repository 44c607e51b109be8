//! Integral LLL `[LLL82]`, without fractions: the last resort, and the reference that floating-point LLL is tested
//! against.
//!
//! With `D_i` the Gram determinant of the first `i` rows, `D_(j+1) mu_ij` is an integer, and every division below is
//! exact. A dependent row always fails Lovász's condition, so it is swapped towards the front until it reduces to zero.
//! For `d` rows of `b` bits there are O(d^2 b) swaps, each of O(d^2) operations on O(d b) bits.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted};

/// `delta` and `eta` are rounded, to the strict side, to this many binary places.
const PLACES: usize = 60;

/// A reduced basis with its exact Gram-Schmidt data.
pub(crate) struct Reduced {
    pub rows: Vec<Vec<Integer>>,
    /// `D_0 = 1, D_1, ...`, for the rows that have coefficients. Only the last can be zero.
    determinants: Vec<Integer>,
    /// `coefficients[i][j] / D_(j+1)` is the coefficient of row `i` on Gram-Schmidt vector `j < i`.
    coefficients: Vec<Vec<Integer>>,
}

impl Reduced {
    /// A `(delta, eta)`-reduced basis of the lattice that `rows` generate, for `1/2 <= eta < sqrt(delta) < 1`.
    pub fn new(rows: Vec<Vec<Integer>>, delta: f64, eta: f64, cx: &Context) -> Result<Self, Interrupted> {
        let scale = (1u64 << PLACES) as f64;
        let (delta, eta) = (Integer::from((delta * scale).ceil() as u64), Integer::from((eta * scale) as u64));
        let mut basis = Self { rows, determinants: vec![Integer::ONE], coefficients: Vec::new() };
        let mut k = 0;
        while k < basis.rows.len() {
            cx.check()?;
            if k == basis.coefficients.len() {
                basis.admit(cx)?;
            }
            for j in (0..k).rev() {
                basis.size_reduce(k, j, &eta);
            }
            if basis.rows[k].iter().all(Integer::is_zero) {
                basis.rows.remove(k);
                basis.forget_from(k);
            } else if k > 0 && basis.is_out_of_order(k, &delta) {
                basis.swap(k);
                k -= 1;
            } else {
                k += 1;
            }
        }
        Ok(basis)
    }

    /// Whether the squared Gram-Schmidt norm of row `i` is above `bound`.
    pub fn norm_exceeds(&self, i: usize, bound: &Integer) -> bool {
        self.determinants[i + 1] > bound * &self.determinants[i]
    }

    /// Computes the Gram-Schmidt data of the first row that has none.
    fn admit(&mut self, cx: &Context) -> Result<(), Interrupted> {
        let k = self.coefficients.len();
        let mut own: Vec<Integer> = Vec::with_capacity(k + 1);
        for j in 0..=k {
            cx.check()?;
            let mut value: Integer = self.rows[k].iter().zip(&self.rows[j]).map(|(a, b)| a * b).sum();
            for (i, other) in self.coefficients.get(j).unwrap_or(&own).iter().enumerate() {
                value = (value * &self.determinants[i + 1] - &own[i] * other) / &self.determinants[i];
            }
            own.push(value);
        }
        self.determinants.extend(own.pop());
        self.coefficients.push(own);
        Ok(())
    }

    fn forget_from(&mut self, k: usize) {
        self.coefficients.truncate(k);
        self.determinants.truncate(k + 1);
    }

    fn size_reduce(&mut self, k: usize, j: usize, eta: &Integer) {
        let (coefficient, determinant) = (&self.coefficients[k][j], &self.determinants[j + 1]);
        if coefficient.bits() + 1 < determinant.bits() || coefficient.magnitude() << PLACES <= eta * determinant {
            return;
        }
        let rounded = (coefficient.magnitude() + (determinant >> 1)) / determinant;
        let factor = if coefficient.is_negative() { -rounded } else { rounded };
        self.coefficients[k][j] -= &factor * determinant;
        for matrix in [&mut self.rows, &mut self.coefficients] {
            let (earlier, later) = matrix.split_at_mut(k);
            later[0].iter_mut().zip(&earlier[j]).for_each(|(entry, other)| *entry -= &factor * other);
        }
    }

    /// `D_k D'_k`, where `D'_k` is the value of `D_k` after a swap of rows `k - 1` and `k`.
    fn swapped_determinant(&self, k: usize) -> Integer {
        &self.determinants[k - 1] * &self.determinants[k + 1] + self.coefficients[k][k - 1].pow(2)
    }

    fn is_out_of_order(&self, k: usize, delta: &Integer) -> bool {
        self.determinants[k + 1].is_zero()
            || self.swapped_determinant(k) << PLACES < delta * self.determinants[k].pow(2)
    }

    fn swap(&mut self, k: usize) {
        let determinant = self.swapped_determinant(k) / &self.determinants[k];
        let along = self.coefficients[k].pop().expect("row k has k coefficients");
        self.rows.swap(k - 1, k);
        self.coefficients.swap(k - 1, k);
        let (old, next) = (&self.determinants[k], &self.determinants[k + 1]);
        for row in &mut self.coefficients[k + 1..] {
            let second = (next * &row[k - 1] - &along * &row[k]) / old;
            row[k - 1] = (&determinant * &row[k] + &along * &second) / next;
            row[k] = second;
        }
        self.coefficients[k].push(along);
        self.determinants[k] = determinant;
        if self.determinants[k + 1].is_zero() {
            // Either of the two may be the dependent row now.
            self.forget_from(k);
        }
    }
}
