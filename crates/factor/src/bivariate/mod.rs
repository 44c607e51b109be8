//! Factoring in two variables over a finite field, by Hensel lifting from one univariate image.
//!
//! The given factors of the image (*pieces*) are grouped into two products, which are lifted in `y`. If the lifts are
//! true factors, each is split recursively. If not, a term outside the Newton polygon usually shows it within a few
//! steps; linear algebra ([`recombine`]) then merges pieces that belong to one true factor, and the search restarts.

mod grid;
mod lift;
mod online;
mod polygon;
mod recombine;
mod thresholds;

use grid::Grid;
pub(crate) use grid::trim;
use lift::{Pair, Tree};
use polyfac_algebra::{
    Context, Interrupted,
    poly::{Dense, PolyRing, balance, gcd::gcd},
    ring::Batch,
};
use polygon::Polygon;

/// A polynomial in `x` and `y`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bivariate {
    /// The coefficients of the powers of `y`, as polynomials in `x`. The last is not zero.
    pub rows: Vec<Vec<u64>>,
}

impl Bivariate {
    /// From a flat array whose rows have `stride` words, in coefficients of `width` words.
    pub(crate) fn from_rows(words: &[u64], stride: usize, width: usize) -> Self {
        Self { rows: trim(words, stride).chunks_exact(stride).map(|row| trim(row, width).to_vec()).collect() }
    }

    fn degree<F: Batch>(&self, ring: &Dense<F>) -> usize {
        self.rows.iter().map(|row| ring.degree(row)).max().unwrap_or(0)
    }

    /// The coefficient of `x^index`, a polynomial in `y`.
    fn column<F: Batch>(&self, ring: &Dense<F>, index: usize) -> Vec<u64> {
        ring.collect(self.rows.iter().map(|row| ring.coefficient(row, index)))
    }

    /// The coefficient of the highest power of `x`.
    pub(crate) fn lead<F: Batch>(&self, ring: &Dense<F>) -> Vec<u64> {
        self.column(ring, self.degree(ring))
    }
}

/// A monic factor of the image, and the indices of the given pieces whose product it is.
#[derive(Clone)]
struct Piece {
    image: Vec<u64>,
    indices: Vec<usize>,
}

/// Each factor, with the indices of its pieces.
type Factors<T> = Vec<(T, Vec<usize>)>;

/// The product.
#[inline(never)]
pub fn mul<F: Batch>(ring: &Dense<F>, f: &Bivariate, g: &Bivariate) -> Bivariate {
    Grid::new(ring, f).mul(&Grid::new(ring, g), 0..usize::MAX).into()
}

/// The monic gcd of the coefficients of the powers of `x`, which are polynomials in `y`.
pub fn content<F: Batch>(ring: &Dense<F>, f: &Bivariate, cx: &Context) -> Result<Vec<u64>, Interrupted> {
    let degree = f.degree(ring);
    let mut common = f.column(ring, degree);
    for index in 0..degree {
        if ring.len(&common) == 1 {
            return Ok(ring.monomial(0));
        }
        cx.check()?;
        common = gcd(ring, common, f.column(ring, index), cx)?;
    }
    Ok(ring.monic(common))
}

/// The finest factorisation of `f` whose factors specialise to products of `pieces`: each factor, primitive in `x` and
/// up to a constant, with the indices of its pieces in increasing order. The content of `f` is dropped.
///
/// `f(x, point)` must have the full degree in `x`, be square-free, and be a constant times the product of the pieces,
/// which are monic and not constant.
#[inline(never)]
pub fn split<F: Batch>(
    ring: &Dense<F>,
    f: &Bivariate,
    point: &F::Element,
    pieces: &[Vec<u64>],
    cx: &Context,
) -> Result<Vec<(Bivariate, Vec<usize>)>, Interrupted> {
    if pieces.is_empty() {
        return Ok(Vec::new());
    }
    let primitive = ring.len(&content(ring, f, cx)?) == 1;
    if primitive && pieces.len() == 1 {
        return Ok(vec![(f.clone(), vec![0])]);
    }
    let words = f.rows.len().saturating_mul(f.rows.iter().map(Vec::len).max().unwrap_or(0));
    cx.afford(thresholds::bytes(ring, words))?;
    let run = |cx: &Context| {
        let mut shifted = Grid::new(ring, f).shifted(point, cx)?;
        if !primitive {
            shifted = shifted.primitive(cx)?.1;
        }
        let piece = |index: usize| Piece { image: pieces[index].clone(), indices: vec![index] };
        let pieces = Vec::from_iter((0..pieces.len()).map(piece));
        let factors = search(shifted, &pieces, 0, cx)?;
        if primitive && factors.len() == 1 {
            return Ok(vec![(f.clone(), (0..pieces.len()).collect())]);
        }
        let back = ring.0.neg(point);
        cx.map(factors, |(factor, indices)| Ok((factor.shifted(&back, cx)?.into(), indices)))
    };
    match cx.threads() {
        1 => run(cx),
        _ if words < thresholds::threaded_words(ring) => run(&cx.serial()),
        _ => cx.enter(|| run(cx)),
    }
}

/// [`split`] for a primitive `f` and the point zero. Recombination begins with at least this many `equations`.
fn search<'a, F: Batch>(
    f: Grid<'a, F>,
    pieces: &[Piece],
    equations: usize,
    cx: &Context,
) -> Result<Factors<Grid<'a, F>>, Interrupted> {
    let ring = f.ring;
    if pieces.len() == 1 {
        return Ok(vec![(f, indices(pieces.iter()))]);
    }
    if f.rows() == 1 {
        return Ok(pieces.iter().map(|piece| (Grid::constant(ring, &piece.image), indices([piece]))).collect());
    }
    let (polygon, (left, right)) = (Polygon::new(&f), halves(pieces));
    let mut pair = Pair::new(&f, left, f.rows(), cx)?;
    if let Some((g, h)) = pair.true_factors(&f, &polygon, cx)? {
        drop((f, pair));
        let (first, second) = cx.join(|| search(g, left, 0, cx), || search(h, right, 0, cx));
        let mut factors = first?;
        factors.append(&mut second?);
        return Ok(factors);
    }
    if pieces.len() == 2 {
        return Ok(vec![(f, indices(pieces))]);
    }
    // Some true factor has several pieces, so enough equations merge at least two, and the loop ends.
    let (mut tree, mut equations) = (Tree::new(pair, pieces, cx)?, equations.max(2 * pieces.len()));
    let mut tried = false;
    let classes = loop {
        let classes = recombine::classes(&f, &mut tree, &polygon, equations, &mut tried, cx)?;
        equations *= thresholds::EQUATION_GROWTH;
        if classes.len() < pieces.len() {
            break classes;
        }
    };
    drop(tree);
    if classes.len() == 1 {
        return Ok(vec![(f, indices(pieces))]);
    }
    let merge = |class: &Vec<usize>| {
        let members = class.iter().map(|&index| &pieces[index]);
        Piece { image: product(ring, members.clone()), indices: indices(members) }
    };
    search(f, &classes.iter().map(merge).collect::<Vec<_>>(), equations, cx)
}

/// Cuts two or more pieces into parts of about equal degree.
fn halves(pieces: &[Piece]) -> (&[Piece], &[Piece]) {
    pieces.split_at(balance(pieces.iter().map(|piece| piece.image.len())))
}

fn product<'a, F: Batch>(ring: &Dense<F>, pieces: impl IntoIterator<Item = &'a Piece>) -> Vec<u64> {
    ring.product(&pieces.into_iter().map(|piece| &piece.image).collect::<smallvec::SmallVec<[_; 8]>>())
}

fn indices<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> Vec<usize> {
    let mut indices: Vec<_> = pieces.into_iter().flat_map(|piece| &piece.indices).copied().collect();
    indices.sort_unstable();
    indices
}
