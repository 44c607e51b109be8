//! The sets of points at which polynomials are evaluated.

/// No part is shorter: two vectors of the widest kind.
const SHORTEST: usize = 16;

/// The roots of one or two binomials, whose degrees are powers of two. With two, a length just above a power of two
/// does not cost twice as much: a simple truncated transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(super) first: usize,
    /// Zero, or `first` over 2, 4 or 8.
    pub(super) second: usize,
    /// Whether the parts are `x^first + 1` and `x^second + 1`. If not, they are `x^first - 1` and the next node of the
    /// root tree, which has an irrational constant.
    pub(super) negacyclic: bool,
}

impl Shape {
    /// Enough points for a product of `len` coefficients.
    pub fn product(len: usize) -> Self {
        let whole = len.max(SHORTEST).next_power_of_two();
        let first = whole / 2;
        let second = len.saturating_sub(first).next_power_of_two().max(first / 8).max(2 * SHORTEST);
        let (first, second) = if second < first { (first, second) } else { (whole, 0) };
        Self { first, second, negacyclic: false }
    }

    /// The roots of `x^n - 1`, for the first power of two `n >= len` that a transform can have.
    pub fn cyclic(len: usize) -> Self {
        Self { first: len.max(SHORTEST).next_power_of_two(), second: 0, negacyclic: false }
    }

    /// The roots of a polynomial *over Z* of degree at least `len`. Modulo it a longer product wraps around, with
    /// integer coefficients, so a result that is short only modulo the ring's characteristic still comes out right.
    /// These points are among those of `product(2 len - 2)`.
    pub fn wrapped(len: usize) -> Self {
        let shape = Self::product(len);
        Self { negacyclic: shape.second > 0, ..shape }
    }

    /// By how much wrapping a product of two polynomials of this size can multiply the bound on its coefficients.
    pub fn growth(self) -> usize {
        if self.negacyclic { self.first / self.second + 4 } else { 1 }
    }

    /// Whether this is [`cyclic`](Self::cyclic).
    pub fn is_cyclic(self) -> bool {
        self.second == 0
    }

    /// The number of points.
    pub fn points(self) -> usize {
        self.first + self.second
    }

    /// The shape for `x^factor` in place of `x`, for a power of two.
    pub fn stretched(self, factor: usize) -> Self {
        Self { first: self.first * factor, second: self.second * factor, ..self }
    }

    /// Each part's first position in the root tree's order, and its length.
    pub(super) fn parts(self) -> [(usize, usize); 2] {
        let Self { first, second, negacyclic } = self;
        if negacyclic { [(first, first), (second, second)] } else { [(0, first), (first, second)] }
    }

    /// Where the part at `position` lies in a row of this shape, which must have it.
    pub(super) fn locate(self, position: usize, len: usize) -> usize {
        let [first, second] = self.parts();
        let holds = |(start, size): (usize, usize)| start <= position && position + len <= start + size;
        assert!(holds(first) || holds(second), "a spectrum lacks the points asked of it");
        if holds(first) { position - first.0 } else { self.first + position - second.0 }
    }

    /// How many nodes' roots a transform reads.
    pub(super) fn roots(self) -> usize {
        if self.negacyclic { self.first } else { self.points() / 2 }
    }
}
