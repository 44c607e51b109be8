//! The start of the methods that lift: a point at which the image is square-free, moved to the origin.
//!
//! The bad points are roots of the resultant with the derivative, of degree below `2 n d`. A field of twice as many
//! elements has a good point in every second draw. A smaller one may have none, and is then enlarged.

use polyfac_algebra::{Integer, context::Random, ring::FiniteField};
use polyfac_rings::Poly;
use rand::Rng;

use super::{extension, piece::Piece, ring::PolynomialRing};
use crate::Outcome;

/// So many points are tried before a small field is given up.
const TRIES: usize = 24;

/// Gives the factors of a piece from those of its image at the origin, which are monic, by ascending degree.
pub type Lifter<'a> = &'a dyn Fn(&PolynomialRing, Piece, Vec<Poly>) -> Outcome<Vec<Poly>>;

/// The origin at first, and then random points. Over Z they grow slowly.
pub fn draw(ring: &PolynomialRing, piece: &Piece, attempt: usize, random: &mut Random) -> Vec<Poly> {
    let reach = (attempt as i64 + 1) / 2;
    let mut scalar = || match ring.field.galois() {
        Some(field) if attempt > 0 => ring.scalar(&field.random(random)),
        _ => ring.scalar(&[random.random_range(-reach..=reach).into()]),
    };
    piece.others.iter().map(|_| scalar()).collect()
}

/// The order of a field in which every second point is good.
pub fn enough_points(piece: &Piece) -> Integer {
    Integer::from(4 * piece.degree() * piece.other_degree())
}

/// A good point and the image there, unless the field is small and seems to have none.
pub fn find(ring: &PolynomialRing, piece: &Piece) -> Outcome<Option<(Vec<Poly>, Poly)>> {
    let (is_small, mut random) =
        (ring.field.galois().is_some_and(|field| field.order() < enough_points(piece)), ring.cx.random());
    for attempt in (0..).take_while(|&attempt| attempt < TRIES || !is_small) {
        let point = draw(ring, piece, attempt, &mut random);
        if let Some(image) = piece.image(ring, &point)? {
            return Ok(Some((point, image)));
        }
    }
    Ok(None)
}

/// The factors of a piece, by `lift` at a good point.
pub fn factor(ring: &PolynomialRing, piece: &Piece, lift: Lifter) -> Outcome<Vec<Poly>> {
    let cx = ring.cx;
    let Some((point, image)) = find(ring, piece)? else {
        return extension::factor(ring, piece, &enough_points(piece), &|ring, piece| factor(ring, piece, lift));
    };
    let images = ring.univariate_factors(&image, piece.x)?;
    explain!(cx, Method, "point":
        "With {variables} at {point}, the image {image} keeps its degree and is square-free. Its factors are \
         {factors}.",
        variables = piece.shown_others(ring), point = ring.each_shown(&point), image = ring.shown(&image),
        factors = ring.each_shown(&images));
    if images.len() == 1 {
        return Ok(vec![piece.clone().whole(ring)]);
    }
    let images = images.iter().map(|g| ring.monic(g)).collect::<Outcome<_>>()?;
    let moved = Piece { f: piece.moved(ring, &piece.f, &point, PolynomialRing::add)?, ..piece.clone() };
    if point.iter().all(Poly::is_empty) {
        return lift(ring, moved, images);
    }
    explain!(cx, Method, "shift": "With that point as the origin, the polynomial is {moved}.",
        moved = ring.shown(&moved.f));
    let back = |g: &Poly| piece.moved(ring, g, &point, PolynomialRing::sub);
    let factors: Vec<Poly> = lift(ring, moved, images)?.iter().map(back).collect::<Outcome<_>>()?;
    explain!(cx, Method, "shift": "With the origin moved back, the factors are {factors}.",
        factors = ring.each_shown(&factors));
    Ok(factors)
}

/// Gives the irreducible factor whose image has a given factor, unless that is the whole piece.
pub type Multiple<'a> = &'a dyn Fn(&PolynomialRing, &Piece, &Poly) -> Outcome<Option<Poly>>;

/// The factors of a piece, one at a time, each from the largest factor of the image: it needs the least precision.
pub fn one_by_one(ring: &PolynomialRing, piece: &Piece, multiple: Multiple) -> Outcome<Vec<Poly>> {
    factor(ring, piece, &|ring, mut piece, mut images| {
        let mut factors = Vec::new();
        while let [_, .., largest] = &images[..]
            && let Some(factor) = multiple(ring, &piece, largest)?
        {
            let image = piece.truncated(&factor, 1);
            for g in std::mem::take(&mut images) {
                images.extend(ring.quotient(&image, &g)?.is_none().then_some(g));
            }
            piece.f = ring.exact(&piece.f, &factor)?;
            factors.push(factor);
        }
        factors.push(piece.whole(ring));
        Ok(factors)
    })
}
