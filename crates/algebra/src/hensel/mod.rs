//! Multifactor Hensel lifting, with quadratic convergence. It can be resumed at a higher precision.
//!
//! If `f = lead g_1 ... g_r + p^k e`, the corrections `p^k d_i` are the partial fractions of `e / f`: the `d_i / g_i`
//! that add up to it. One product tree gives `e`, and one remainder tree the `d_i`. The numerators of `1 / f` that this
//! needs are lifted by the same step, and only when more precision is asked for. A step costs `O(M(n) log r)`.

mod fractions;
mod separate;

use fractions::Solver;

pub use crate::integer_poly::lifted;
use crate::{
    Context, Integer, IntegerExt, Interrupted,
    bigint::long::{self, Reciprocal},
    integer_poly::IntPoly,
    poly::{Dense, PolyRing},
    ring::Residues,
    sort::IndirectSort,
    with_residues,
};

/// Monic factors of a polynomial over Z modulo `p^precision`, coprime modulo `p`. They are kept in order of degree.
pub struct HenselTree {
    prime: Integer,
    precision: usize,
    modulus: Integer,
    factors: Vec<IntPoly>,
    /// Partial fractions for these factors, and their precision.
    solver: Option<(usize, Box<dyn Solver>)>,
}

impl HenselTree {
    /// Starts from the monic factors modulo a prime, whose product is square-free.
    pub fn new(prime: Integer, mut factors: Vec<IntPoly>) -> Self {
        factors.sort_indirect_by_key(Vec::len);
        Self { modulus: prime.clone(), prime, precision: 1, factors, solver: None }
    }

    /// The factors, with coefficients in `[0, modulus)`.
    pub fn factors(&self) -> &[IntPoly] {
        &self.factors
    }

    /// The prime.
    pub fn prime(&self) -> &Integer {
        &self.prime
    }

    /// The power of the prime modulo which the factors are right.
    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The least precision whose modulus has about this many bits.
    pub fn precision_for(&self, bits: f64) -> usize {
        (bits / self.prime.log2()).ceil() as usize
    }

    /// Lifts to at least `precision`. Requires `f = lc(f) g_1 ... g_r` modulo the current modulus, and that the prime
    /// does not divide `lc(f)`.
    pub fn lift(&mut self, f: &[Integer], precision: usize, cx: &Context) -> Result<(), Interrupted> {
        if precision <= self.precision {
            return Ok(());
        }
        if self.precision == 1
            && f.len() <= cx.tuning().separate_lift_len()
            && let Some(p) = self.prime.to_word()
        {
            let precision = separate::word_precision(p, precision);
            self.modulus = separate::lift(f, &mut self.factors, p, precision, cx)?.into();
            self.precision = precision;
        }
        self.double(f, precision, cx)
    }

    fn double(&mut self, f: &[Integer], precision: usize, cx: &Context) -> Result<(), Interrupted> {
        if precision <= self.precision {
            return Ok(());
        }
        self.double(f, precision.div_ceil(2), cx)?;
        cx.report("lifting", self.precision, precision);
        let modulus = self.prime.pow(precision);
        let error = with_residues!(&modulus, cx.tuning(), |ring| {
            let ring = Dense(ring);
            let mut product = fractions::product(&ring, &self.factors, cx)?;
            scale_by_lead(&ring, &mut product, f);
            defect(&ring, ring.from_integers(f), &product, &self.modulus)
        });
        let corrections = self.solver(f, precision - self.precision, cx)?.solve(&error, cx)?;
        correct(&mut self.factors, corrections, &self.modulus, &modulus, cx);
        (self.precision, self.modulus) = (precision, modulus);
        Ok(())
    }

    /// The solver for partial fractions, to at least `precision`. The factors must be lifted that far already.
    fn solver(&mut self, f: &[Integer], precision: usize, cx: &Context) -> Result<&dyn Solver, Interrupted> {
        if self.solver.as_ref().is_none_or(|(known, _)| *known < precision) {
            let rough = if precision > 1 {
                self.solver(f, precision.div_ceil(2), cx)?;
                self.solver.take()
            } else {
                None
            };
            let solver = with_residues!(&self.prime.pow(precision), cx.tuning(), |ring| match rough {
                None => fractions::start(Dense(ring), f, &self.factors, cx)?,
                Some((_, rough)) => fractions::refine(Dense(ring), f, &self.factors, &*rough, cx)?,
            });
            self.solver = Some((precision, solver));
        }
        Ok(&*self.solver.as_ref().expect("it was just made").1)
    }

    /// The product of some of the factors.
    pub fn product(&self, indices: &[usize], cx: &Context) -> Result<IntPoly, Interrupted> {
        Ok(self.products(&[indices.to_vec()], cx)?.remove(0))
    }

    /// The product of each of several sets of factors.
    pub fn products(&self, sets: &[Vec<usize>], cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
        with_residues!(&self.modulus, cx.tuning(), |ring| {
            let ring = Dense(ring);
            let product = |set: &Vec<usize>| match set[..] {
                [only] => Ok(self.factors[only].clone()),
                _ => {
                    let factors: Vec<_> = set.iter().map(|&index| &self.factors[index]).collect();
                    Ok(lifted(&ring, &fractions::product(&ring, &factors, cx)?))
                }
            };
            sets.iter().map(product).collect()
        })
    }

    /// Replaces the factors by the products of disjoint sets of them. Factors in no set are dropped.
    pub fn regroup(&mut self, sets: &[Vec<usize>], cx: &Context) -> Result<(), Interrupted> {
        self.factors = self.products(sets, cx)?;
        self.factors.sort_indirect_by_key(Vec::len);
        self.solver = None;
        Ok(())
    }
}

fn scale_by_lead<R: Residues>(ring: &Dense<R>, g: &mut Vec<u64>, f: &[Integer]) {
    if let Some(lead) = f.last().filter(|lead| !lead.is_one()) {
        ring.scale(g, &ring.0.integer(lead));
    }
}

/// `(wanted - found) / unit`, where they agree modulo `unit`.
fn defect<R: Residues>(ring: &Dense<R>, mut wanted: Vec<u64>, found: &Vec<u64>, unit: &Integer) -> IntPoly {
    ring.sub_shifted(&mut wanted, found, 0);
    let differences = ring.coefficients(&wanted).map(|c| ring.0.lift(&c));
    if unit.limbs().len() < 2 * ring.tuning().transform_limbs() {
        return differences.map(|c| c / unit).collect();
    }
    let reciprocal = Reciprocal::new(unit.clone(), ring.tuning());
    differences.map(|c| reciprocal.divide(&c).0).collect()
}

/// Adds `unit` times each correction to its polynomial, modulo a multiple of `unit`.
fn correct(values: &mut [IntPoly], corrections: Vec<IntPoly>, unit: &Integer, modulus: &Integer, cx: &Context) {
    let step = modulus / unit;
    for (value, correction) in values.iter_mut().zip(corrections) {
        value.resize(value.len().max(correction.len()), Integer::ZERO);
        for (c, d) in value.iter_mut().zip(correction) {
            *c += long::mul(&if d < step { d } else { d % &step }, unit, cx.tuning());
        }
    }
}
