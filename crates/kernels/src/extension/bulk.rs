//! Operations on vectors of elements, each written once over the schemes and the back ends.

use super::{Chunked, Layout, Scheme, WordField};
use crate::{
    backend::Portable,
    carryless::Binary,
    lanes::{Lanes, Words},
};

/// The most lanes of any back end, and the elements in a block.
const BLOCK: usize = 8;
/// Shorter dot products are done in scalar code.
const VECTOR_CROSS_LEN: usize = 8;

/// Evaluates `$body` for the back end and the scheme of a field.
macro_rules! kernel {
    ($field:expr, |$l:ident, $scheme:ident| $body:expr) => {
        with_scheme!($field, |$scheme| dispatch!($field.backend, |$l| $body))
    };
}

impl WordField {
    /// `a += b`, or `a -= b`, over the length of `b`.
    pub fn add_vector(&self, a: &mut [u64], b: &[u64], subtract: bool) {
        let a = &mut a[..b.len()];
        dispatch!(self.backend, |l| for (a, b) in a.chunks_mut(l.width()).zip(b.chunks(l.width())) {
            let (own, other) = (l.load(a), l.load(b));
            let sum = match &self.layout {
                Layout::Bits(_) => l.xor(own, other),
                Layout::Digits(digits) => {
                    digits.settle(l, l.add(own, if subtract { l.sub(l.splat(digits.primes()), other) } else { other }))
                }
            };
            l.store(a, sum);
        })
    }

    /// `a_i *= b_i`, for vectors of one length.
    pub fn mul_vector(&self, a: &mut [u64], b: &[u64]) {
        kernel!(self, |l, scheme| for (a, b) in a.chunks_mut(l.width()).zip(b.chunks(l.width())) {
            let mut sum = scheme.empty(l);
            scheme.mul_add(l, &mut sum, l.load(a), l.load(b));
            l.store(a, scheme.reduce(l, sum));
        })
    }

    /// `a = keep a + sum c b`, for terms `(c, b)`, each `b` at least as long as `a`.
    pub fn combine(&self, a: &mut [u64], keep: u64, terms: &[(&u64, &[u64])]) {
        kernel!(self, |l, scheme| for (index, a) in a.chunks_mut(l.width()).enumerate() {
            let own = l.load(a);
            let sum = scheme.sum(
                l,
                terms.len() + usize::from(keep != 1),
                inlined!(|t| match terms.get(t) {
                    Some(&(&c, b)) => (l.splat(c), l.load(&b[index * l.width()..])),
                    None => (l.splat(keep), own),
                }),
            );
            l.store(a, if keep == 1 { scheme.add(l, own, sum) } else { sum });
        })
    }

    /// `sum a_i b_(n - 1 - i)`, for vectors of one length.
    pub fn cross(&self, a: &[u64], b: &[u64]) -> u64 {
        let (len, b) = (a.len(), &b[..a.len()]);
        if let Layout::Bits(bits) = &self.layout {
            return dispatch!(self.backend, |l| {
                let mut sum = 0;
                for (&a, &b) in a.iter().zip(b.iter().rev()) {
                    sum ^= l.mul_word(a, b);
                }
                bits.reduce_word(l, sum)
            });
        }
        if len < VECTOR_CROSS_LEN {
            return with_scheme!(self, |scheme| scheme.sum(Portable, len, |t| (a[t], b[len - 1 - t])));
        }
        let mut sums = [0; BLOCK];
        kernel!(self, |l, scheme| {
            let sum = scheme.sum(
                l,
                len.div_ceil(l.width()),
                inlined!(|t| {
                    let (rest, mut reversed) = (&b[..len - t * l.width()], [0; BLOCK]);
                    match rest.last_chunk::<BLOCK>() {
                        Some(last) => reversed = std::array::from_fn(|i| last[BLOCK - 1 - i]),
                        None => reversed.iter_mut().zip(rest.iter().rev()).for_each(|(to, from)| *to = *from),
                    }
                    (l.load(&a[t * l.width()..]), l.load(&reversed))
                }),
            );
            l.store(&mut sums, sum)
        });
        sums.into_iter().fold(0, |sum, lane| self.add(sum, lane))
    }

    /// Sets `out` to the coefficients of `a b` from number `start` on, in quadratic time.
    pub fn convolve(&self, out: &mut [u64], start: usize, a: &[u64], b: &[u64]) {
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        // A vector that begins before `b` is read from here. One that passes its end is filled with zeros.
        let mut head = [0; 2 * BLOCK];
        head[BLOCK..].iter_mut().zip(b).for_each(|(to, from)| *to = *from);
        kernel!(self, |l, scheme| for (out, k) in out.chunks_mut(l.width()).zip((start..).step_by(l.width())) {
            let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + out.len()));
            let sum = scheme.sum(
                l,
                end.saturating_sub(first),
                inlined!(|t| {
                    let i = first + t;
                    (l.splat(a[i]), l.load(if i <= k { &b[k - i..] } else { &head[BLOCK + k - i..] }))
                }),
            );
            l.store(out, sum);
        })
    }

    /// `out = sum c_t row_t`, where row `t` begins at `t stride` in `rows`.
    pub fn combine_rows(&self, out: &mut [u64], scalars: &[u64], rows: &[u64], stride: usize) {
        kernel!(self, |l, scheme| for (index, out) in out.chunks_mut(l.width()).enumerate() {
            let rows = &rows[index * l.width()..];
            l.store(
                out,
                scheme.sum(l, scalars.len(), inlined!(|t| (l.splat(scalars[t]), l.load(&rows[t * stride..])))),
            );
        })
    }

    /// Sets `out` to the coefficients from number `start` on of `sum a b`, for polynomials whose coefficients are
    /// blocks of eight elements, which multiply element by element.
    pub fn block_products(&self, out: &mut [u64], start: usize, pairs: &[(&[u64], &[u64])]) {
        kernel!(self, |l, scheme| for (index, out) in out.chunks_exact_mut(l.width()).enumerate() {
            let (k, lane) = (start + index * l.width() / BLOCK, index % (BLOCK / l.width()) * l.width());
            let (mut total, mut sum, mut room) = (l.splat(0), scheme.empty(l), capacity(l, scheme));
            for (a, b) in pairs {
                let (a, b) = (a.as_chunks::<BLOCK>().0, b.as_chunks::<BLOCK>().0);
                let (mut first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
                while first < end {
                    if room == 0 {
                        total = scheme.add(l, total, scheme.reduce(l, sum));
                        (sum, room) = (scheme.empty(l), capacity(l, scheme));
                    }
                    let count = room.min(end - first);
                    let (a, b) = (&a[first..][..count], &b[k + 1 - first - count..][..count]);
                    scheme.accumulate(
                        l,
                        &mut sum,
                        0..count,
                        inlined!(|i| (l.load(&a[i][lane..]), l.load(&b[count - 1 - i][lane..]))),
                    );
                    (first, room) = (first + count, room - count);
                }
            }
            l.store(out, scheme.add(l, total, scheme.reduce(l, sum)));
        })
    }

    /// In characteristic two, reduces polynomials given by their low words and, as far as there are any, high words.
    pub fn reduce_bits(&self, low: &mut [u64], high: &[u64]) {
        let Layout::Bits(bits) = &self.layout else { unreachable!("the characteristic is two") };
        dispatch!(self.backend, |l| for (index, low) in low.chunks_mut(l.width()).enumerate() {
            let high = l.load(high.get(index * l.width()..).unwrap_or(&[]));
            l.store(low, bits.reduce(l, (l.load(low), high)));
        })
    }
}

#[inline(always)]
fn capacity<L: Words>(_: L, scheme: impl Scheme<L>) -> usize {
    scheme.capacity()
}
