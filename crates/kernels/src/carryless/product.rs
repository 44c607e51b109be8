//! Products of packed polynomials.
//!
//! An operand is a polynomial in `y = x^(bits of a vector)` whose coefficients are blocks. Karatsuba's method runs all
//! the way down to one block, because an exclusive or costs far less than a carry-less product. Long operands are cut
//! in three and evaluated at `0, 1, y, 1/y` and infinity (Toom), for `O(n^1.47)`.

use bytemuck::pod_align_to_mut;

use super::lanes::Binary;

/// Products of up to this many pairs of words are taken one pair at a time.
const SCALAR_PAIRS: u64 = 9;

/// `out += a b`, for short operands, as far as `out` reaches.
#[inline(always)]
pub(super) fn add_by_words<S: Binary>(simd: S, out: &mut [u64], a: &[u64], b: &[u64]) {
    for (start, &word) in b.iter().enumerate().take(out.len()) {
        if word == 0 {
            continue;
        }
        let mut carry = 0;
        for (out, &a) in out[start..].iter_mut().zip(a) {
            let product = simd.mul_word(a, word);
            *out ^= product as u64 ^ carry;
            carry = (product >> 64) as u64;
        }
        if let Some(out) = out.get_mut(start + a.len()) {
            *out ^= carry;
        }
    }
}

/// `out += a word`, as far as `out` reaches.
#[inline(always)]
pub(super) fn add_scaled<S: Binary>(simd: S, out: &mut [u64], a: &[u64], word: u64) {
    let (factor, mut below) = (simd.splat(word), simd.splat(0));
    let whole = a.len().min(out.len()) / S::LANES * S::LANES;
    for (out, a) in out[..whole].chunks_exact_mut(S::LANES).zip(a.chunks_exact(S::LANES)) {
        let (low, high) = simd.mul_lanes(simd.load(a), factor);
        simd.store(out, simd.xor3(simd.load(out), low, simd.carry(below, high)));
        below = high;
    }
    let (low, high) = simd.mul_lanes(simd.load(&a[whole..]), factor);
    let out = &mut out[whole..];
    simd.store(out, simd.xor3(simd.load(out), low, simd.carry(below, high)));
}

/// `out += a b`, as far as `out` reaches. Toom's method begins at `toom` blocks.
#[inline(always)]
pub(super) fn add_product<'a, S: Binary>(
    simd: S,
    mut out: &mut [u64],
    mut a: &'a [u64],
    mut b: &'a [u64],
    toom: usize,
) {
    loop {
        if a.len() < b.len() {
            (a, b) = (b, a);
        }
        if a.len() as u64 * b.len() as u64 <= SCALAR_PAIRS {
            return add_by_words(simd, out, a, b);
        }
        if b.len() <= 2 || b.len() <= 4 && a.len() > 2 * S::LANES {
            for (start, &word) in b.iter().enumerate().take(out.len()) {
                add_scaled(simd, &mut out[start..], a, word);
            }
            return;
        }
        // Nearly equal operands are padded. Otherwise `a` is cut into pieces as long as `b`, and the rest loops.
        let (long, short) = (a.len().div_ceil(S::LANES), b.len().div_ceil(S::LANES));
        let blocks = if 5 * long <= 6 * short { long } else { short };
        let done = if long == blocks { a.len() } else { long / blocks * blocks * S::LANES }.min(a.len());
        add_pieces(simd, out, &a[..done], b, blocks, toom);
        if done == a.len() || done >= out.len() {
            return;
        }
        (out, a) = (&mut out[done..], &a[done..]);
    }
}

/// `out += a b`, where `b` and each piece of `a` have `blocks` blocks.
#[inline(always)]
fn add_pieces<S: Binary>(simd: S, out: &mut [u64], a: &[u64], b: &[u64], blocks: usize, toom: usize) {
    let (mut stack, mut heap);
    let scratch: &mut [S::Vector] = if blocks <= 4 {
        stack = [simd.splat(0); 16];
        &mut stack
    } else {
        heap = vec![0u64; (4 * blocks + scratch_len(blocks, toom) + 1) * S::LANES];
        pod_align_to_mut(&mut heap).1
    };
    let (left, scratch) = scratch.split_at_mut(blocks);
    let (right, scratch) = scratch.split_at_mut(blocks);
    let (product, scratch) = scratch.split_at_mut(2 * blocks);
    fill(simd, right, b);
    for (piece, start) in a.chunks(blocks * S::LANES).zip((0..out.len()).step_by(blocks * S::LANES)) {
        fill(simd, left, piece);
        balanced(simd, product, left, right, scratch, toom);
        for (out, &block) in out[start..].chunks_mut(S::LANES).zip(&*product) {
            simd.store(out, simd.xor(simd.load(out), block));
        }
    }
}

#[inline(always)]
fn fill<S: Binary>(simd: S, blocks: &mut [S::Vector], words: &[u64]) {
    for (index, block) in blocks.iter_mut().enumerate() {
        *block = simd.load(words.get(index * S::LANES..).unwrap_or(&[]));
    }
}

/// Enough blocks of scratch space for [`balanced`] on this many blocks or fewer.
fn scratch_len(blocks: usize, toom: usize) -> usize {
    let levels = blocks.ilog2() as usize + 1;
    if blocks < toom { 2 * blocks + 2 * levels } else { 4 * blocks + 32 * levels }
}

/// Karatsuba's formula for two blocks.
#[inline(always)]
fn mul_two<S: Binary>(simd: S, a: [S::Vector; 2], b: [S::Vector; 2]) -> [S::Vector; 4] {
    let (low, high) = (simd.mul_block(a[0], b[0]), simd.mul_block(a[1], b[1]));
    let middle = simd.mul_block(simd.xor(a[0], a[1]), simd.xor(b[0], b[1]));
    let shared = simd.xor(low[1], high[0]);
    [low[0], simd.xor3(middle[0], low[0], shared), simd.xor3(middle[1], high[1], shared), high[1]]
}

/// Karatsuba's formula for three blocks, in six products: the `a_i b_i`, and the `(a_i + a_j) (b_i + b_j)`.
#[inline(always)]
fn mul_three<S: Binary>(simd: S, a: &[S::Vector], b: &[S::Vector]) -> [S::Vector; 6] {
    let (low, middle, high) = (simd.mul_block(a[0], b[0]), simd.mul_block(a[1], b[1]), simd.mul_block(a[2], b[2]));
    let first = simd.mul_block(simd.xor(a[0], a[1]), simd.xor(b[0], b[1]));
    let second = simd.mul_block(simd.xor(a[0], a[2]), simd.xor(b[0], b[2]));
    let third = simd.mul_block(simd.xor(a[1], a[2]), simd.xor(b[1], b[2]));
    // The `a_i b_i` enter as `(low + middle y + high y^2) (1 + y + y^2)`.
    let like = [low[0], simd.xor(low[1], middle[0]), simd.xor(middle[1], high[0]), high[1]];
    let inner = simd.xor(like[1], like[2]);
    [
        like[0],
        simd.xor3(like[0], like[1], first[0]),
        simd.xor(simd.xor3(like[0], inner, first[1]), second[0]),
        simd.xor(simd.xor3(like[3], inner, second[1]), third[0]),
        simd.xor3(like[2], like[3], third[1]),
        like[3],
    ]
}

#[inline(always)]
fn mul_four<S: Binary>(simd: S, a: &[S::Vector], b: &[S::Vector]) -> [S::Vector; 8] {
    let (low, high) = (mul_two(simd, [a[0], a[1]], [b[0], b[1]]), mul_two(simd, [a[2], a[3]], [b[2], b[3]]));
    let middle =
        mul_two(simd, [simd.xor(a[0], a[2]), simd.xor(a[1], a[3])], [simd.xor(b[0], b[2]), simd.xor(b[1], b[3])]);
    let mut out = [low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]];
    for i in 0..4 {
        out[i + 2] = simd.xor(out[i + 2], simd.xor3(middle[i], low[i], high[i]));
    }
    out
}

#[inline(always)]
fn add<S: Binary>(simd: S, a: &mut [S::Vector], b: &[S::Vector]) {
    for (a, &b) in a.iter_mut().zip(b) {
        *a = simd.xor(*a, b);
    }
}

type Blocks<S> = [<S as crate::lanes::Lanes>::Vector];

/// `out = a b`, for operands of one length and `out` of twice that.
fn balanced<S: Binary>(
    simd: S,
    out: &mut Blocks<S>,
    a: &Blocks<S>,
    b: &Blocks<S>,
    scratch: &mut Blocks<S>,
    toom: usize,
) {
    simd.run(inlined!(|simd| match a.len() {
        1 => out.copy_from_slice(&simd.mul_block(a[0], b[0])),
        2 => out.copy_from_slice(&mul_two(simd, [a[0], a[1]], [b[0], b[1]])),
        3 => out.copy_from_slice(&mul_three(simd, a, b)),
        4 => out.copy_from_slice(&mul_four(simd, a, b)),
        len if len < toom => karatsuba(simd, out, a, b, scratch, toom),
        _ => toom_three(simd, out, a, b, scratch, toom),
    }));
}

#[inline(always)]
fn karatsuba<S: Binary>(
    simd: S,
    out: &mut Blocks<S>,
    a: &Blocks<S>,
    b: &Blocks<S>,
    scratch: &mut Blocks<S>,
    toom: usize,
) {
    let (half, zero) = (a.len().div_ceil(2), simd.splat(0));
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);
    let (a_sum, b_sum) = low.split_at_mut(half);
    for i in 0..half {
        a_sum[i] = simd.xor(a[i], *a.get(half + i).unwrap_or(&zero));
        b_sum[i] = simd.xor(b[i], *b.get(half + i).unwrap_or(&zero));
    }
    balanced(simd, middle, a_sum, b_sum, scratch, toom);
    balanced(simd, low, &a[..half], &b[..half], scratch, toom);
    balanced(simd, high, &a[half..], &b[half..], scratch, toom);
    for i in 0..half {
        let shared = simd.xor(low[half + i], high[i]);
        low[half + i] = simd.xor3(shared, low[i], middle[i]);
        high[i] = simd.xor3(shared, *high.get(half + i).unwrap_or(&zero), middle[half + i]);
    }
}

/// Toom-3: the product is `c0 + c1 X + ... + c4 X^4`, for `X = y^third`, from its values at `0, 1, y, 1/y, infinity`.
#[inline(always)]
fn toom_three<S: Binary>(
    simd: S,
    out: &mut Blocks<S>,
    a: &Blocks<S>,
    b: &Blocks<S>,
    scratch: &mut Blocks<S>,
    toom: usize,
) {
    let (third, zero) = (a.len().div_ceil(3), simd.splat(0));
    let (at_one, scratch) = scratch.split_at_mut(2 * third);
    let (at_y, scratch) = scratch.split_at_mut(2 * third + 4);
    let (at_inverse, scratch) = scratch.split_at_mut(2 * third + 4);
    for (value, shifts) in [(&mut *at_one, [0, 0, 0]), (&mut *at_y, [0, 1, 2]), (&mut *at_inverse, [2, 1, 0])] {
        let (left, right) = out[..value.len()].split_at_mut(value.len() / 2);
        for (sum, operand) in [(&mut *left, a), (&mut *right, b)] {
            sum.fill(zero);
            for (piece, shift) in operand.chunks(third).zip(shifts) {
                add(simd, &mut sum[shift..], piece);
            }
        }
        balanced(simd, value, left, right, scratch, toom);
    }
    let (c0, rest) = out.split_at_mut(2 * third);
    let (c2, c4) = rest.split_at_mut(2 * third);
    balanced(simd, c0, &a[..third], &b[..third], scratch, toom);
    balanced(simd, c4, &a[2 * third..], &b[2 * third..], scratch, toom);
    for (value, first, last) in [(&mut *at_one, 0, 0), (&mut *at_y, 0, 4), (&mut *at_inverse, 4, 0)] {
        add(simd, &mut value[first..], c0);
        add(simd, &mut value[last..], c4);
    }
    // What is left is `c1 + c2 + c3`, `y (c1 + c2 y + c3 y^2)` and `y (c1 y^2 + c2 y + c3)`. Both divisions by
    // `1 + y^2` are running sums.
    let (mut odd_sums, mut thirds, mut previous) = ([zero; 2], [zero; 2], zero);
    for i in 0..2 * third {
        let odd_sum = simd.xor3(at_y[i + 1], at_inverse[i + 1], odd_sums[0]);
        let c3 = simd.xor(simd.xor3(at_y[i + 1], previous, odd_sum), thirds[0]);
        previous = simd.xor(at_one[i], odd_sum);
        (c2[i], at_one[i], at_y[i]) = (previous, simd.xor(odd_sum, c3), c3);
        (odd_sums, thirds) = ([odd_sums[1], odd_sum], [thirds[1], c3]);
    }
    add(simd, &mut out[third..], at_one);
    add(simd, &mut out[3 * third..], &at_y[..2 * third]);
}

/// `out = a^2`, where `out` is twice as long.
#[inline(always)]
pub(super) fn square<S: Binary>(simd: S, out: &mut [u64], a: &[u64]) {
    if a.len() <= 2 {
        for (out, &word) in out.chunks_exact_mut(2).zip(a) {
            let square = simd.mul_word(word, word);
            out.copy_from_slice(&[square as u64, (square >> 64) as u64]);
        }
        return;
    }
    for (out, a) in out.chunks_mut(2 * S::LANES).zip(a.chunks(S::LANES)) {
        let (low, high) = simd.mul_lanes(simd.load(a), simd.load(a));
        let (first, second) = simd.zip(low, high);
        simd.store(out, first);
        simd.store(out.get_mut(S::LANES..).unwrap_or(&mut []), second);
    }
}
