//! Work at many evaluation points at once: a lane is a point, and sums stay unreduced in registers.

use super::{
    Modulus, Wide,
    reduce::{DIGIT_MODULUS_BITS, Reducer},
};
use crate::{
    Backend,
    lanes::{DIGIT_BITS, Words},
};

/// The elements in a *block*: the values of one quantity at as many points.
pub const BLOCK: usize = 8;
/// The sums that advance together, which hides the multiplier's latency.
const TILE: usize = 4;
/// The products that a sum may hold.
const STRETCH: usize = 2048;
/// The terms whose powers are in the first-level cache together.
const CHUNK: usize = 256;

/// Whether the vector code takes this modulus.
#[inline]
fn fits(backend: Backend, modulus: &Modulus) -> bool {
    backend.lanes() > 1 && (3..=DIGIT_MODULUS_BITS).contains(&modulus.bits())
}

/// Barrett's product of two vectors.
#[derive(Clone, Copy)]
struct Barrett<L: Words> {
    lanes: L,
    modulus: L::Vector,
    shift: u32,
    /// `2^(shift + 52) / p`.
    reciprocal: L::Vector,
}

impl<L: Words> Barrett<L> {
    #[inline(always)]
    fn new(lanes: L, modulus: &Modulus) -> Self {
        let shift = modulus.bits() - 2;
        let reciprocal = lanes.splat(modulus.fraction(1 << shift, DIGIT_BITS));
        Self { lanes, modulus: lanes.splat(modulus.value()), shift, reciprocal }
    }

    /// `a b mod p`. Each of the two truncations lowers the quotient by less than 1/2, so one subtraction suffices.
    #[inline(always)]
    fn mul(self, a: L::Vector, b: L::Vector) -> L::Vector {
        let l = self.lanes;
        let (low, high) = l.mul_digits(a, b);
        let top = l.or(l.shift_right(low, self.shift), l.shift_left(high, DIGIT_BITS - self.shift));
        let quotient = l.mul_digits(top, self.reciprocal).1;
        let rest = l.split(l.sub(low, l.mul_digits(quotient, self.modulus).0), DIGIT_BITS).0;
        l.reduce_once(rest, self.modulus)
    }
}

/// `a_i *= b_i`, for vectors of one length.
pub fn mul_vector(backend: Backend, modulus: &Modulus, a: &mut [u64], b: &[u64]) {
    if a.len() < BLOCK || !fits(backend, modulus) {
        return a.iter_mut().zip(b).for_each(|(a, &b)| *a = modulus.mul(*a, b));
    }
    dispatch!(backend, |l| mul_lanes(l, modulus, a, b))
}

#[inline(always)]
fn mul_lanes<L: Words>(l: L, modulus: &Modulus, a: &mut [u64], b: &[u64]) {
    let barrett = Barrett::new(l, modulus);
    for (a, b) in a.chunks_mut(L::LANES).zip(b.chunks(L::LANES)) {
        l.store(a, barrett.mul(l.load(a), l.load(b)));
    }
}

type Block = [u64; BLOCK];

/// The two operands of a product as blocks, the shorter one first.
#[inline(always)]
fn ordered<'a>(&(a, b): &(&'a [u64], &'a [u64])) -> (&'a [Block], &'a [Block]) {
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    (a.as_chunks().0, b.as_chunks().0)
}

/// The `j` for which `a_j b_(k-j)` is a term of `a b` for some `k` in `first..end`.
#[inline(always)]
fn reach(a: &[Block], b: &[Block], first: usize, end: usize) -> std::ops::Range<usize> {
    let end = end.min(a.len());
    (first + 1).saturating_sub(b.len()).min(end)..end
}

/// Sets `out` to the coefficients from number `start` on of `sum a b`, for polynomials whose coefficients are blocks.
pub fn block_products(backend: Backend, modulus: &Modulus, out: &mut [u64], start: usize, pairs: &[(&[u64], &[u64])]) {
    let out = out.as_chunks_mut::<BLOCK>().0;
    if fits(backend, modulus) {
        return dispatch!(backend, |l| block_products_in_lanes(l, modulus, out, start, pairs));
    }
    for (out, k) in out.iter_mut().zip(start..) {
        for (half, out) in out.chunks_exact_mut(TILE).enumerate() {
            let mut sums = [Wide::default(); TILE];
            for (a, b) in pairs.iter().map(ordered) {
                for j in reach(a, b, k, k + 1) {
                    (0..TILE).for_each(|i| sums[i].add(a[j][half % 2 * TILE + i], b[k - j][half % 2 * TILE + i]));
                }
            }
            out.iter_mut().zip(sums).for_each(|(out, sum)| *out = sum.reduce(modulus));
        }
    }
}

#[inline(always)]
fn block_products_in_lanes<L: Words>(
    l: L,
    modulus: &Modulus,
    out: &mut [Block],
    start: usize,
    pairs: &[(&[u64], &[u64])],
) {
    let (reducer, p, zero) = (Reducer::for_sums(l, modulus), l.splat(modulus.value()), l.splat(0));
    for (out, k) in out.chunks_mut(TILE).zip((start..).step_by(TILE)) {
        let end = k + out.len();
        let total: usize = pairs.iter().map(ordered).map(|(a, b)| reach(a, b, k, end).len()).sum();
        for lane in (0..BLOCK).step_by(L::LANES) {
            let (mut left, mut room) = (total, total.min(STRETCH));
            let (mut sums, mut flushed) = ([l.start(room); TILE], None);
            for (a, b) in pairs.iter().map(ordered) {
                let mut range = reach(a, b, k, end);
                while !range.is_empty() {
                    if room == 0 {
                        let mut values = flushed.unwrap_or([zero; TILE]);
                        for (value, sum) in values.iter_mut().zip(sums) {
                            *value = l.reduce_once(l.add(*value, reducer.reduce_sum(sum)), p);
                        }
                        room = left.min(STRETCH);
                        (sums, flushed) = ([l.start(room); TILE], Some(values));
                    }
                    // The window slides down `b`, which is zero outside its length.
                    let (mut window, count) = ([zero; TILE], range.len().min(room));
                    for i in 1..TILE {
                        window[i - 1] = operand_at(l, b, (k + i).wrapping_sub(range.start), lane);
                    }
                    for (a, j) in a[range.start..][..count].iter().zip(range.start..) {
                        window = [operand_at(l, b, k.wrapping_sub(j), lane), window[0], window[1], window[2]];
                        let a = l.operand(l.load(&a[lane..][..L::LANES]));
                        for i in 0..TILE {
                            sums[i] = l.mul_add(sums[i], a, window[i]);
                        }
                    }
                    (range.start, room, left) = (range.start + count, room - count, left - count);
                }
            }
            for i in 0..TILE {
                let Some(out) = out.get_mut(i) else { break };
                let mut value = reducer.reduce_sum(sums[i]);
                if let Some(flushed) = flushed {
                    value = l.reduce_once(l.add(value, flushed[i]), p);
                }
                l.store(&mut out[lane..][..L::LANES], value);
            }
        }
    }
}

#[inline(always)]
fn operand_at<L: Words>(l: L, blocks: &[Block], index: usize, lane: usize) -> L::Vector {
    l.operand(l.load(&blocks.get(index).unwrap_or(&[0; BLOCK])[lane..][..L::LANES]))
}

/// `out_i -= sum a_i b_i`, for vectors of one length, which is a whole number of blocks.
pub fn sub_products(backend: Backend, modulus: &Modulus, out: &mut [u64], pairs: &[(&[u64], &[u64])]) {
    if fits(backend, modulus) {
        return dispatch!(backend, |l| sub_products_in_lanes(l, modulus, out, pairs));
    }
    for (i, out) in out.iter_mut().enumerate() {
        let mut sum = Wide::default();
        pairs.iter().for_each(|(a, b)| sum.add(a[i], b[i]));
        *out = modulus.sub(*out, sum.reduce(modulus));
    }
}

#[inline(always)]
fn sub_products_in_lanes<L: Words>(l: L, modulus: &Modulus, out: &mut [u64], pairs: &[(&[u64], &[u64])]) {
    let (reducer, p) = (Reducer::for_sums(l, modulus), l.splat(modulus.value()));
    for pairs in pairs.chunks(STRETCH) {
        for index in 0..out.len() / L::LANES {
            let (first, mut sum) = (index * L::LANES, l.start(pairs.len()));
            for (a, b) in pairs {
                let (a, b) = (l.load(&a[first..first + L::LANES]), l.load(&b[first..first + L::LANES]));
                sum = l.mul_add(sum, l.operand(a), l.operand(b));
            }
            let out = &mut out[first..first + L::LANES];
            l.store(out, l.sub_modulo(l.load(out), reducer.reduce_sum(sum), p));
        }
    }
}

/// For each group of terms `(c, m)`, sets its row of `out` to `sum c m^k` for `k = 0, 1, ...`. Group `g` ends before
/// term `ends[g]` and is not empty. The rows have one length, which is a whole number of blocks.
///
/// Baby steps and giant steps: `c m^(8 i + j) = (c m^(8 i)) m^j` for `j < 8`, so one product in eight is reduced.
pub fn power_sums(backend: Backend, modulus: &Modulus, out: &mut [u64], values: &[u64], nodes: &[u64], ends: &[usize]) {
    out.fill(0);
    let Some(blocks) = (out.len() / BLOCK).checked_div(ends.len()) else { return };
    let (out, size) = (out.as_chunks_mut::<BLOCK>().0, values.len().min(CHUNK).next_multiple_of(BLOCK));
    let mut scratch = vec![0; size * (BLOCK + TILE + 2)];
    let (powers, rest) = scratch.split_at_mut(size * BLOCK);
    let (giants, rest) = rest.split_at_mut(size * TILE);
    let (current, step) = rest.split_at_mut(size);
    let (powers, mut group) = (powers.as_chunks_mut::<BLOCK>().0, 0);
    for (index, (values, nodes)) in values.chunks(CHUNK).zip(nodes.chunks(CHUNK)).enumerate() {
        let (first, len) = (index * CHUNK, values.len());
        let (current, step) = (&mut current[..len], &mut step[..len]);
        current.copy_from_slice(values);
        step.copy_from_slice(nodes);
        powers.iter_mut().for_each(|powers| powers[0] = 1);
        for k in 1..BLOCK {
            powers.iter_mut().zip(&*step).for_each(|(powers, &power)| powers[k] = power);
            mul_vector(backend, modulus, step, nodes);
        }
        group += ends[group..].partition_point(|&end| end <= first);
        for block in (0..blocks).step_by(TILE) {
            let count = TILE.min(blocks - block);
            for i in 0..count {
                if block + i > 0 {
                    mul_vector(backend, modulus, current, step);
                }
                giants[i * size..][..len].copy_from_slice(current);
            }
            let tile = Tile { powers: &powers[..len], giants, size, first, ends: &ends[group..], blocks };
            let out = &mut out[group * blocks + block..];
            if !fits(backend, modulus) {
                tile.add_in_words(modulus, count, out);
                continue;
            }
            dispatch!(backend, |l| match count {
                1 => tile.add_in_lanes::<_, 1>(l, modulus, out),
                2 => tile.add_in_lanes::<_, 2>(l, modulus, out),
                3 => tile.add_in_lanes::<_, 3>(l, modulus, out),
                _ => tile.add_in_lanes::<_, TILE>(l, modulus, out),
            });
        }
    }
}

/// What one chunk of terms adds to up to [`TILE`] blocks of each row of [`power_sums`].
struct Tile<'a> {
    powers: &'a [Block],
    /// For each block `i`, `size` words with the giant step `c m^(8 i)` of each term.
    giants: &'a [u64],
    size: usize,
    /// The number of the chunk's first term.
    first: usize,
    /// From the group of that term on.
    ends: &'a [usize],
    /// The blocks in a row.
    blocks: usize,
}

impl Tile<'_> {
    /// The terms of each group in the chunk, and where its row begins.
    #[inline(always)]
    fn groups(&self) -> impl Iterator<Item = (std::ops::Range<usize>, usize)> {
        let ranges = self.ends.iter().scan(0, |start, &end| {
            let end = (end - self.first).min(self.powers.len());
            (*start < end).then(|| std::mem::replace(start, end)..end)
        });
        ranges.zip((0..).step_by(self.blocks))
    }

    fn add_in_words(&self, modulus: &Modulus, count: usize, out: &mut [Block]) {
        for (terms, row) in self.groups() {
            for (out, giants) in out[row..][..count].iter_mut().zip(self.giants.chunks(self.size)) {
                let (giants, powers) = (&giants[terms.clone()], &self.powers[terms.clone()]);
                for (k, out) in out.iter_mut().enumerate() {
                    *out = modulus.sum_of_products(*out, giants.iter().zip(powers).map(|(&c, powers)| (c, powers[k])));
                }
            }
        }
    }

    #[inline(always)]
    fn add_in_lanes<L: Words, const COUNT: usize>(&self, l: L, modulus: &Modulus, out: &mut [Block]) {
        let (reducer, p) = (Reducer::for_sums(l, modulus), l.splat(modulus.value()));
        for (terms, row) in self.groups() {
            let powers = &self.powers[terms.clone()];
            let giants: [_; COUNT] =
                std::array::from_fn(|i| &self.giants[i * self.size + terms.start..][..powers.len()]);
            for lane in (0..BLOCK).step_by(L::LANES) {
                let mut sums = [l.start(powers.len()); COUNT];
                for (term, powers) in powers.iter().enumerate() {
                    let powers = l.operand(l.load(&powers[lane..][..L::LANES]));
                    for i in 0..COUNT {
                        sums[i] = l.mul_add(sums[i], l.operand(l.splat(giants[i][term])), powers);
                    }
                }
                for (out, sum) in out[row..][..COUNT].iter_mut().zip(sums) {
                    let out = &mut out[lane..][..L::LANES];
                    l.store(out, l.reduce_once(l.add(l.load(out), reducer.reduce_sum(sum)), p));
                }
            }
        }
    }
}
