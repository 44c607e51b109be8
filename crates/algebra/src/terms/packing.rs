//! Packed exponent vectors: monomials are compared, multiplied and divided a word at a time.

use smallvec::SmallVec;

/// The words of one monomial.
pub type Packed = SmallVec<[u64; 4]>;

/// Where the exponents lie: variable 0 at the top of word 0. The top bit of a field is a *guard* and stays clear.
///
/// Fields are as wide as the number of words allows, so most polynomials in the same variables share a packing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    /// The guard bits of a word.
    pub guards: u64,
    variables: u32,
    words: u32,
    /// `2^31 / per_word` and `2^15 / bits`, rounded up, which replace divisions.
    reciprocals: (u32, u16),
    per_word: u8,
    bits: u8,
}

impl Packing {
    /// The shortest packing for exponents up to `greatest`, which is below `2^63`.
    #[inline]
    pub fn new(variables: usize, greatest: u64) -> Self {
        if variables == 1 { const { Self::shortest(1, 0) } } else { Self::shortest(variables, greatest) }
    }

    const fn shortest(variables: usize, greatest: u64) -> Self {
        let (variables, needed) = (variables as u32, 65 - (greatest | 1).leading_zeros());
        let words = variables.saturating_sub(1) / (64 / needed) + 1;
        let per_word = variables.saturating_sub(1) / words + 1;
        let bits = 64 / per_word;
        let (mut guards, mut field) = (0, 0);
        while field < per_word {
            (guards, field) = (guards | 1 << (63 - field * bits), field + 1);
        }
        let reciprocals = ((1u32 << 31).div_ceil(per_word), (1u32 << 15).div_ceil(bits) as u16);
        Self { guards, variables, words, reciprocals, per_word: per_word as u8, bits: bits as u8 }
    }

    #[inline]
    pub fn variables(self) -> usize {
        self.variables as usize
    }

    /// The words in a monomial, at least one.
    #[inline]
    pub fn words(self) -> usize {
        self.words as usize
    }

    /// The greatest exponent that fits, which is also the mask of a field.
    #[inline]
    pub fn limit(self) -> u64 {
        u64::MAX >> (65 - self.bits)
    }

    /// Whichever has the wider fields.
    pub fn wider(self, other: Self) -> Self {
        if self.bits >= other.bits { self } else { other }
    }

    /// The word and the shift of a variable's field.
    #[inline]
    pub fn place(self, variable: usize) -> (usize, u32) {
        let word = ((variable as u64 * u64::from(self.reciprocals.0)) >> 31) as usize;
        (word, 64 - (variable - word * usize::from(self.per_word) + 1) as u32 * u32::from(self.bits))
    }

    /// Appends a monomial whose exponents fit.
    #[inline]
    pub fn pack(self, exponents: &[u64], out: &mut impl Extend<u64>) {
        let mut chunks = exponents.chunks(self.per_word.into());
        out.extend((0..self.words).map(|_| {
            let fields = chunks.next().unwrap_or(&[]).iter();
            fields.fold((0, 64), |(word, shift), e| (word | e << (shift - self.bits), shift - self.bits)).0
        }));
    }

    #[inline]
    pub fn unpack(self, monomial: &[u64]) -> impl ExactSizeIterator<Item = u64> + Clone {
        (0..self.variables()).map(move |variable| {
            let (word, shift) = self.place(variable);
            monomial[word] >> shift & self.limit()
        })
    }

    /// The first variable in which two monomials differ, or the number of variables.
    #[inline]
    pub fn first_difference(self, a: &[u64], b: &[u64]) -> usize {
        a.iter().zip(b).position(|(a, b)| a != b).map_or(self.variables(), |word| {
            let field = ((a[word] ^ b[word]).leading_zeros() * u32::from(self.reciprocals.1)) >> 15;
            word * usize::from(self.per_word) + field as usize
        })
    }

    /// The mask of the first `count` variables.
    pub fn leading(self, count: usize) -> Packed {
        let (last, shift) = self.place(count);
        let partial = !(u64::MAX >> (64 - shift - u32::from(self.bits)));
        (0..self.words()).map(|word| if word < last { u64::MAX } else { partial * u64::from(word == last) }).collect()
    }

    /// The gcd and the lcm of some monomials; both one if there are none.
    pub fn extremes(self, monomials: &[u64]) -> [Packed; 2] {
        // The bits in which `a` and `b` differ, in the fields where `a` is at least `b`.
        let excess = |a: u64, b: u64| {
            let kept = ((a | self.guards) - b) & self.guards;
            (a ^ b) & (kept - (kept >> (self.bits - 1)))
        };
        let join = |a: [u64; 2], b: [u64; 2]| [b[0] ^ excess(b[0], a[0]), a[1] ^ excess(b[1], a[1])];
        let (mut least, mut greatest) = (Packed::new(), Packed::new());
        for word in 0..self.words() {
            // Four running results, since each step waits for the one before.
            let mut lanes = [[monomials.get(word).copied().unwrap_or(0); 2]; 4];
            let fours = monomials.chunks_exact(4 * self.words());
            let rest = fours.remainder().iter().skip(word).step_by(self.words()).map(|&m| [m; 2]);
            for four in fours {
                for (lane, ends) in lanes.iter_mut().enumerate() {
                    *ends = join(*ends, [four[lane * self.words() + word]; 2]);
                }
            }
            let [low, high] = rest.fold(join(join(lanes[0], lanes[1]), join(lanes[2], lanes[3])), join);
            least.push(low);
            greatest.push(high);
        }
        [least, greatest]
    }
}
