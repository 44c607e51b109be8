//! A factor as the minimal polynomial of a power-series root, by a linear system.
//!
//! The root starts at a root `β` of a factor `t` of the image, of degree `m`. A polynomial of degree `M` in `x` and `d`
//! in the others that vanishes there to the order `d (n + M) / m` has a resultant with the true factor that vanishes to
//! more than its own degree. So the least `M` with a solution gives that factor. The papers make `f` monic, which
//! raises `d`; here the solution is given the leading coefficient of `f` instead.

use std::{cell::RefCell, collections::HashMap};

use polyfac_algebra::{Integer, IntegerExt, Value, integer::primes::is_prime_within, ring::Rationals};
use polyfac_rings::{BaseField, Poly};

use super::{
    BETTER,
    height::{Height, log_height},
    linear,
    piece::Piece,
    ring::{PolynomialRing, lead},
};
use crate::{Outcome, require};

pub const MOST_DEGREE: f64 = 40.0;
pub const MOST_TERMS: f64 = 2_000.0;
/// The most entries of a linear system, each counted by its words.
const MOST_ENTRIES: f64 = 4e6;

/// Power series in the other variables over `K(β)`. The variable `x` holds `β`.
pub struct Series<'a> {
    pub ring: &'a PolynomialRing<'a>,
    pub piece: &'a Piece,
    /// The minimal polynomial of `β`.
    pub modulus: &'a Poly,
    /// The degrees in `x` that a proper factor may have, in ascending order. There is at least one.
    pub degrees: Vec<u64>,
}

impl<'a> Series<'a> {
    pub fn new(ring: &'a PolynomialRing<'a>, piece: &'a Piece, modulus: &'a Poly) -> Self {
        Self { ring, piece, modulus, degrees: (modulus.degree(piece.x)..piece.degree()).collect() }
    }

    /// The greatest precision that may be needed.
    pub fn last_precision(&self) -> u64 {
        self.precision(self.degrees[self.degrees.len() - 1])
    }

    /// The product, without the terms of total degree `precision` or more.
    pub fn mul(&self, a: &Poly, b: &Poly, precision: u64) -> Outcome<Poly> {
        self.reduced(self.piece.truncated(&self.ring.mul(a, b)?, precision))
    }

    /// A polynomial with `β` for `x`.
    pub fn reduced(&self, a: Poly) -> Outcome<Poly> {
        let [_, rest] = self.ring.divide(a, self.modulus, self.piece.x, &|a| a)?;
        Ok(rest)
    }

    /// The inverse of the derivative of the image at `β`.
    pub fn inverse_slope(&self) -> Outcome<Poly> {
        let Piece { f, x, .. } = self.piece;
        self.ring.inverse_modulo(&self.ring.derivative(&self.piece.truncated(f, 1), *x), self.modulus, *x)
    }

    /// The coordinates on the powers of `β`, for a step of an explanation.
    pub fn shown(&self, a: &Poly) -> Value {
        let x = self.piece.x;
        Value::list((0..self.modulus.degree(x)).map(|power| self.ring.shown(&a.coefficient_of(x, power))))
    }

    /// One more than the order that proves a solution of this degree.
    fn precision(&self, degree: u64) -> u64 {
        (self.piece.other_degree() * (self.piece.degree() + degree)).div_ceil(self.modulus.degree(self.piece.x)) + 1
    }

    fn equations(&self, precision: u64) -> f64 {
        self.modulus.degree(self.piece.x) as f64 * self.piece.monomials(precision - 1)
    }

    /// About the words of all the coefficients of a root at the greatest precision. Over Q they grow with the order.
    pub fn words(&self) -> f64 {
        let (precision, degree) =
            (self.last_precision(), self.modulus.degree(self.piece.x) * self.ring.coordinates() as u64);
        let height = log_height(&self.ring.field.scatter(&self.piece.f));
        let bits =
            if self.ring.field.prime().is_some() { height } else { (precision * degree) as f64 * (height + 4.0) / 4.0 };
        self.equations(precision) * self.ring.coordinates() as f64 * (1.0 + bits / 64.0)
    }

    /// The irreducible factor that vanishes at the root, if it has one of the [degrees](Self::degrees). `root` gives
    /// the root to a precision, which never falls.
    pub fn minimal_polynomial(&self, root: &mut dyn FnMut(u64) -> Outcome<Poly>) -> Outcome<Option<Poly>> {
        let (Self { ring, piece, modulus, degrees }, cx) = (self, self.ring.cx);
        let entries = self.words() * piece.degree() as f64 * piece.cells();
        require("the size of the linear system", entries, MOST_ENTRIES, BETTER)?;
        explain!(cx, Method, "root": "Let $β$ be a root of {modulus}. It is the start of a power-series root.",
            modulus = ring.shown(modulus));
        let mut monomials = vec![vec![0; ring.variables]];
        for &y in &piece.others {
            let with = |monomial: &Vec<u64>, power| [&monomial[..y], &[power], &monomial[y + 1..]].concat();
            let all = monomials.iter().flat_map(|monomial| (0..=piece.f.degree(y)).map(|power| with(monomial, power)));
            let most = piece.other_degree();
            monomials = all.filter(|monomial| piece.order(monomial) <= most).collect();
        }
        for degree in degrees.iter().copied() {
            let precision = self.precision(degree);
            let (root, mut powers) = (root(precision)?, vec![ring.one()]);
            for power in 0..degree as usize {
                powers.push(self.mul(&powers[power], &root, precision)?);
            }
            let last = self.mul(&powers.pop().expect("there are powers"), &lead(&piece.f, piece.x), precision)?;
            explain!(cx, Method, "system":
                "A polynomial of degree {degree} that vanishes at the root up to the order {order} is a solution of \
                 {equations} linear equations in {unknowns} unknowns.",
                degree = degree, order = precision - 1, equations = self.equations(precision).round() as u64,
                unknowns = degree as usize * monomials.len());
            let system = System { series: self, degree, monomials: &monomials, precision };
            let solution = match ring.field.prime() {
                Some(_) => system.solve(ring.field, &powers, &last)?.map(|lower| ring.add(&lower, &system.top())),
                None => system.solve_over_integers(&powers, &last)?,
            };
            if let Some(solution) = solution {
                let factor = ring.gcd(&piece.f, &solution)?;
                explain!(cx, Method, "factor": "The solution {solution} gives the irreducible factor {factor}.",
                    solution = ring.shown(&solution), factor = ring.shown(&factor));
                return Ok(Some(factor));
            }
            explain!(cx, Method, "no solution": "There is none.");
        }
        Ok(None)
    }
}

/// The equations that say that a polynomial of some degree, with the leading coefficient of `f`, vanishes at a root.
struct System<'a> {
    series: &'a Series<'a>,
    degree: u64,
    /// Those that a coefficient of the solution may have.
    monomials: &'a [Vec<u64>],
    precision: u64,
}

impl System<'_> {
    /// The leading term of a solution.
    fn top(&self) -> Poly {
        let Piece { f, x, .. } = self.series.piece;
        lead(f, *x).shifted(*x, self.degree as i64)
    }

    /// The other terms of a solution over `field`, in which the leading one has the value `last` at the root, and the
    /// lower powers of the root are `powers`. Over a number field each is given times every power of the generator,
    /// and each coordinate is an unknown.
    fn solve(&self, field: &BaseField, powers: &[Poly], last: &Poly) -> Outcome<Option<Poly>> {
        let (Series { ring, piece, .. }, cells) = (self.series, self.monomials.len());
        let (count, equations) = (last.variables(), RefCell::new(HashMap::new()));
        let multiples = powers
            .iter()
            .flat_map(|power| self.monomials.iter().map(|monomial| power.clone().times_monomial(monomial)));
        let mut columns = multiples.chain([last.clone()]).map(|multiple| {
            piece.truncated(&multiple, self.precision).substitute(1, &|old, new| {
                let next = equations.borrow().len() as u64;
                new[0] = *equations.borrow_mut().entry(old.to_vec()).or_insert(next);
            })
        });
        let coordinates = powers.len() as u64 / self.degree;
        let Some(relation) = linear::relation(field, &mut columns, ring.cx)? else { return Ok(None) };
        let lower = relation.select(&|exponents| (exponents[0] as usize) < powers.len() * cells);
        Ok(Some(lower.substitute(count, &|old, new| {
            let power = old[0] / cells as u64;
            new[..ring.variables].copy_from_slice(&self.monomials[old[0] as usize % cells]);
            new[piece.x] = power / coordinates;
            new[ring.variables..count].fill(power % coordinates);
        })))
    }

    /// A multiple of the solution has small integer coordinates. So it is found modulo one large prime, and checked.
    fn solve_over_integers(&self, powers: &[Poly], last: &Poly) -> Outcome<Option<Poly>> {
        let (Series { ring, piece, modulus, .. }, cx) = (self.series, self.series.ring.cx);
        let (Height { scale, factor: bits, .. }, mut columns) = (Height::new(ring, piece), Vec::new());
        for power in powers {
            columns.push(power.clone());
            for _ in 1..ring.coordinates() {
                columns.push(ring.mul(&columns[columns.len() - 1], &ring.field.generator(ring.variables))?);
            }
        }
        columns.push(ring.mul(last, &scale)?);
        let mut p = (Integer::ONE << (bits as usize + 2).max(61)) + Integer::ONE;
        'primes: loop {
            p += 2;
            cx.check()?;
            if !is_prime_within(&p, cx)? {
                continue;
            }
            let (field, mut images) = (BaseField::finite(&p, &[], cx.tuning()), Vec::new());
            for column in &columns {
                // The generator becomes one more variable.
                let whole = BaseField::RATIONALS.gather(&ring.field.scatter(column), cx)?;
                let Some(inverse) = whole.denominator().inverse_modulo(&p) else { continue 'primes };
                images.push(field.gather(&whole.terms().map(&Rationals, |c: &Integer| (c * &inverse).into()), cx)?);
            }
            let last = images.pop().expect("it was put last");
            let Some(residues) = self.solve(&field, &images, &last)? else { return Ok(None) };
            let half = &p >> 1;
            let lower =
                field.scatter(&residues).map(&Rationals, |c| ((c.numerator() + &half).modulo(&p) - &half).into());
            let solution = ring.add(&ring.field.gather(&lower, cx)?, &ring.mul(&self.top(), &scale)?);
            if ring.quotient(&piece.truncated(&ring.gcd(&piece.f, &solution)?, 1), modulus)?.is_some() {
                return Ok(Some(solution));
            }
        }
    }
}
