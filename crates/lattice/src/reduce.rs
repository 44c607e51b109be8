//! LLL reduction `[LLL82]` of any integer matrix, by Lehmer-style passes on its leading bits.
//!
//! A pass runs floating-point LLL on `[A | I]`, where `A` is a window of leading bits. The identity makes the rows
//! independent, and keeps the transformation small enough to be applied by one matrix product. Passes repeat while they
//! shorten the rows. Then the result is proved reduced by error bounds or, failing that, finished by the exact
//! algorithm, which also handles whatever the leading bits did not show.
//!
//! A pass on `d` rows of `m` entries of `b` bits costs O(d^2 m b) word operations besides floating-point LLL, and
//! removes a few dozen bits. No choice depends on the tuning, and the kernels round alike, so the output is the same
//! everywhere.

use polyfac_algebra::{Context, Integer, Interrupted, ring::height};
use polyfac_kernels::float::Matrix;

use crate::{
    certify::GramSchmidt,
    digits::{column_bits, multiply, scaled},
    exact::Reduced,
    float_lll,
    thresholds::{LEAD_BITS, MOST_PASSES, STRONGEST_DELTA, WINDOW_BITS, delta_for},
};

type Rows = Vec<Vec<Integer>>;

/// What "reduced" means: each Gram-Schmidt coefficient has `|mu| <= eta`, and neighbours have
/// `|b*_(i+1)|^2 >= (delta - mu^2) |b*_i|^2`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    delta: f64,
    eta: f64,
}

impl Default for Parameters {
    fn default() -> Self {
        Self { delta: 0.99, eta: 0.51 }
    }
}

impl Parameters {
    /// The parameters, if `1/2 <= eta < sqrt(delta) < 1`.
    pub fn new(delta: f64, eta: f64) -> Option<Self> {
        (0.5 <= eta && eta * eta < delta && delta < 1.0).then_some(Self { delta, eta })
    }

    /// Lovász's constant.
    pub fn delta(self) -> f64 {
        self.delta
    }

    /// The bound on the coefficients.
    pub fn eta(self) -> f64 {
        self.eta
    }
}

/// As many rows as were given: zero rows first, then a reduced basis of the lattice that `rows` generate.
///
/// # Panics
/// If the rows differ in length.
pub fn reduce(mut rows: Rows, parameters: Parameters, cx: &Context) -> Result<Rows, Interrupted> {
    let (count, length) = (rows.len(), rows.first().map_or(0, Vec::len));
    assert!(rows.iter().all(|row| row.len() == length), "the rows of a matrix have one length");
    rows.retain(|row| height(row) > 0);
    if !is_proved_reduced(&rows, parameters, cx)? {
        shorten(&mut rows, cx)?;
        if !polish(&mut rows, parameters, cx)? {
            cx.report("finishing the reduction exactly", 0, 0);
            rows = Reduced::new(rows, parameters.delta, parameters.eta, cx)?.rows;
        }
    }
    let mut result = vec![vec![Integer::ZERO; length]; count - rows.len()];
    result.append(&mut rows);
    Ok(result)
}

/// How a pass scales the matrix before it takes the leading bits.
#[derive(Clone, Copy, PartialEq)]
enum Scaling {
    /// The large columns scaled down to a little above the smallest: gradual feeding, for knapsack and q-ary lattices.
    Columns,
    /// The matrix as it is.
    Whole,
    /// The small leading rows scaled up to a little below the largest, and only subtracted from later ones.
    Rows,
}

/// Makes the non-zero `rows` nearly reduced, as far as leading bits can, and drops those that become zero.
pub(crate) fn shorten(rows: &mut Rows, cx: &Context) -> Result<(), Interrupted> {
    loop {
        repeat_passes(rows, Scaling::Columns, cx)?;
        repeat_passes(rows, Scaling::Whole, cx)?;
        // Rows far shorter than the longest fall below the window: reduce them alone, then size-reduce the others by
        // them.
        let top = top_bits(rows);
        let (mut small, mut large): (Rows, Rows) = rows.drain(..).partition(|row| height(row) + LEAD_BITS < top);
        let is_graded = !small.is_empty();
        if is_graded {
            shorten(&mut small, cx)?;
        }
        small.append(&mut large);
        *rows = small;
        if !is_graded || !repeat_passes(rows, Scaling::Rows, cx)? {
            return Ok(());
        }
    }
}

/// Makes passes while each lowers the total of the bits of the rows. Returns whether any did.
fn repeat_passes(rows: &mut Rows, scaling: Scaling, cx: &Context) -> Result<bool, Interrupted> {
    let total = |rows: &Rows| rows.iter().map(|row| height(row)).sum::<usize>();
    let start = total(rows);
    while rows.len() > 1 {
        cx.report("reducing the lattice", start - total(rows), start);
        let Some(next) = pass(rows, scaling, cx)?.filter(|next| total(next) < total(rows)) else { break };
        *rows = next;
        rows.retain(|row| height(row) > 0);
    }
    Ok(total(rows) < start)
}

/// The rows after one run of floating-point LLL with `scaling`, unless there is nothing to scale.
fn pass(rows: &Rows, scaling: Scaling, cx: &Context) -> Result<Option<Rows>, Interrupted> {
    let bits = column_bits(rows);
    let top = top_bits(rows);
    let delta = delta_for(rows.len());
    match scaling {
        Scaling::Columns => {
            let cap = bits.iter().copied().filter(|&bits| bits > 0).min().unwrap_or(0) + LEAD_BITS;
            (cap < top).then(|| reduce_window(rows, |j| bits[j].max(cap), delta, cx)).transpose()
        }
        Scaling::Whole => reduce_window(rows, |_| top, delta, cx).map(Some),
        Scaling::Rows => {
            // The shifts never increase and the transformation is lower triangular, so they can be undone exactly.
            let shift = |most: &mut usize, row: &Vec<Integer>| {
                *most = height(row).max(*most);
                Some(top.saturating_sub(*most + LEAD_BITS))
            };
            let shifts: Vec<usize> = rows.iter().scan(0, shift).collect();
            let raised: Rows = rows.iter().zip(&shifts).map(|(row, &s)| row.iter().map(|x| x << s).collect()).collect();
            let reduced = reduce_window(&raised, |_| top, 0.0, cx)?;
            Ok(Some(reduced.iter().zip(&shifts).map(|(row, &s)| row.iter().map(|x| x >> s).collect()).collect()))
        }
    }
}

/// One run of floating-point LLL on a window of leading bits, whose top in column `j` is bit `top(j)`.
fn reduce_window(rows: &Rows, top: impl Fn(usize) -> usize, delta: f64, cx: &Context) -> Result<Rows, Interrupted> {
    let length = rows[0].len();
    let window = Matrix::from_fn(rows.len(), length + rows.len(), |i, j| match rows[i].get(j) {
        Some(entry) => scaled(entry, top(j) as isize - WINDOW_BITS as isize),
        None => f64::from(j == length + i),
    });
    multiply(&float_lll::reduce(window, delta, cx)?.transform, rows, cx)
}

/// Runs floating-point LLL on nearly reduced rows, a little more strictly than asked. Returns whether they are proved
/// reduced.
fn polish(rows: &mut Rows, parameters: Parameters, cx: &Context) -> Result<bool, Interrupted> {
    let delta = ((3.0 * parameters.delta + 1.0) / 4.0).min(STRONGEST_DELTA);
    for _ in 0..MOST_PASSES {
        let transform = float_lll::reduce(rounded(rows), delta, cx)?.transform;
        let is_settled = transform == Matrix::identity(rows.len());
        if !is_settled {
            *rows = multiply(&transform, rows, cx)?;
        }
        let is_proved = is_proved_reduced(rows, parameters, cx)?;
        if is_proved || is_settled {
            return Ok(is_proved);
        }
    }
    Ok(false)
}

fn is_proved_reduced(rows: &Rows, parameters: Parameters, cx: &Context) -> Result<bool, Interrupted> {
    Ok(GramSchmidt::new(&rounded(rows), cx)?.is_some_and(|bounds| bounds.is_reduced(parameters.delta, parameters.eta)))
}

/// The rows in `f64`, all scaled alike to entries below 2^64.
fn rounded(rows: &Rows) -> Matrix {
    let shift = top_bits(rows).saturating_sub(64) as isize;
    Matrix::from_fn(rows.len(), rows.first().map_or(0, Vec::len), |i, j| scaled(&rows[i][j], shift))
}

fn top_bits(rows: &Rows) -> usize {
    rows.iter().map(|row| height(row)).max().unwrap_or(0)
}
