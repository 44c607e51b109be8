//! Quotients in lowest terms, and their sums.
//!
//! Denominators are held as products over one coprime basis. The lcm of two is then read off their exponents, and in a
//! sum of two reduced quotients only an element with the same exponent in both can cancel (Henrici).

use polyfac_algebra::{Rational, sort::IndirectSort};
use polyfac_rings::{
    Poly,
    coprime::{CoprimeBasis, Exponents, raised},
};

use super::{Arithmetic, Product};
use crate::{Result, limits};

/// Each denominator is screened against all elements of the basis. Past this many, the sum so far is multiplied out and
/// a new basis begins. An estimate.
const MOST_ELEMENTS: usize = 256;

/// The factors of a cofactor that are multiplied one after another. An estimate.
const MOST_IN_TURN: usize = 8;

/// A quotient in lowest terms.
struct Term {
    above: Poly,
    below: Exponents,
}

/// A quotient in lowest terms whose constants are not yet multiplied.
struct Refined {
    /// The scalar and the powers of the generators.
    coefficient: Product,
    constants: Vec<(Poly, i64)>,
    /// What is left of the pieces of the numerator.
    rests: Vec<(Poly, i64)>,
    exponents: Exponents,
}

impl Arithmetic<'_> {
    fn basis(&self) -> CoprimeBasis<'_> {
        CoprimeBasis::new(self.field, self.variables, self.cx)
    }

    /// The same with no factor both above and below the line. Nothing is multiplied out.
    pub fn lowest_terms(&self, product: Product) -> Result<Product> {
        if !product.is_quotient() || product.pieces.is_empty() {
            return Ok(product);
        }
        let mut basis = self.basis();
        let refined = self.refine(&mut basis, product)?;
        self.assemble(&basis, refined)
    }

    /// Whether a quotient is one.
    pub fn is_one(&self, product: Product) -> Result<bool> {
        if self.width == self.variables {
            let scalar = (self.field.scalar(self.variables, &product.scalar), 1);
            let variables = product.monomial.iter().map(|&(place, e)| (self.field.variable(self.variables, place), e));
            let others = Vec::from_iter(variables.chain([scalar]));
            if self.field.refutes_one(others.iter().chain(&product.pieces), self.variables, self.cx) {
                return Ok(false);
            }
        }
        let mut basis = self.basis();
        let refined = self.refine(&mut basis, product)?;
        let is_constant = refined.rests.is_empty() && refined.exponents.is_empty();
        Ok(is_constant && self.field.is_one(&self.expand(self.assemble(&basis, refined)?)?))
    }

    /// The sum of quotients, with its denominator in factors as far as that pays.
    pub fn sum_of_quotients(&self, quotients: Vec<Product>) -> Result<Product> {
        let (mut basis, mut terms, mut batches) = (self.basis(), Vec::new(), Vec::new());
        for quotient in quotients.into_iter().filter(|quotient| !quotient.scalar.is_zero()) {
            if terms.len() > 1 && basis.elements().count() > self.cx.tuning().pick(MOST_ELEMENTS, 3) {
                batches.push(self.total(std::mem::replace(&mut basis, self.basis()), std::mem::take(&mut terms))?);
            }
            let mut refined = self.refine(&mut basis, quotient)?;
            let below = refined.exponents.extract_if(.., |power| power.1 < 0).map(|(index, e)| (index, -e)).collect();
            terms.push(Term { above: self.expand(self.assemble(&basis, refined)?)?, below });
        }
        let last = self.total(basis, terms)?;
        if batches.is_empty() {
            return Ok(last);
        }
        let joined = |sum: Product| {
            let (mut above, below) = sum.into_fraction();
            self.times_power(&mut above, self.expand(below)?, -1).map(|()| above)
        };
        self.sum_of_quotients(batches.into_iter().chain([last]).map(joined).collect::<Result<_>>()?)
    }

    /// Takes the denominator into the basis, and divides the numerator by what it shares with it.
    fn refine(&self, basis: &mut CoprimeBasis, product: Product) -> Result<Refined> {
        let (coefficient, mut constants, mut rests) = (product.coefficient(self.variables), Vec::new(), Vec::new());
        let mut exponents = Exponents::from_iter(product.monomial.into_iter().filter(|power| power.0 < self.variables));
        let (below, above): (Vec<_>, Vec<_>) = product.pieces.into_iter().partition(|piece| piece.1 < 0);
        for (piece, exponent) in below {
            let [unit, f] = self.field.normalize(piece, self.cx)?;
            exponents.extend(raised(&basis.insert(f)?, exponent)?);
            constants.push((unit, exponent));
        }
        for (mut piece, exponent) in above {
            exponents = basis.resolve(exponents)?;
            let times = |e: i64| e.unsigned_abs().div_ceil(exponent as u64) as i64;
            let room = exponents.iter().filter(|power| power.1 < 0).map(|&(index, e)| (index, times(e))).collect();
            exponents.extend(raised(&basis.divide_out(&mut piece, room)?, exponent)?);
            if piece.is_constant() { &mut constants } else { &mut rests }.push((piece, exponent));
        }
        Ok(Refined { coefficient, constants, rests, exponents: basis.resolve(exponents)? })
    }

    fn assemble(&self, basis: &CoprimeBasis, refined: Refined) -> Result<Product> {
        let Refined { coefficient: mut product, mut constants, rests, exponents } = refined;
        // Powers of one constant may cancel, though each is too large to compute.
        constants.retain(|(constant, _)| !self.field.is_one(constant));
        constants.sort_indirect_by(|a, b| self.field.compare(&a.0, &b.0));
        for run in constants.chunk_by(|a, b| a.0 == b.0) {
            let exponent = run.iter().try_fold(0i64, |sum, power| sum.checked_add(power.1));
            self.times_power(&mut product, run[0].0.clone(), limits::exponent(exponent)?)?;
        }
        rests.into_iter().try_for_each(|(rest, exponent)| self.times_power(&mut product, rest, exponent))?;
        self.times(&mut product, self.powers(basis, &exponents)?).map(|()| product)
    }

    fn powers(&self, basis: &CoprimeBasis, exponents: &[(usize, i64)]) -> Result<Product> {
        let mut product = Product::from(Rational::ONE);
        for &(index, exponent) in exponents {
            let exponent = limits::exponent(Some(exponent))?;
            match basis.element(index) {
                Some(element) => product.pieces.push((element.clone(), exponent)),
                None => product.monomial.push((index, exponent)),
            }
        }
        Ok(product)
    }

    /// Adds neighbours in rounds. Sorting puts like denominators side by side.
    fn total(&self, mut basis: CoprimeBasis, mut terms: Vec<Term>) -> Result<Product> {
        for term in &mut terms {
            term.below = basis.resolve(std::mem::take(&mut term.below))?;
        }
        terms.sort_indirect_by(|a, b| a.below.cmp(&b.below));
        while terms.len() > 1 {
            let mut pending = std::mem::take(&mut terms).into_iter();
            while let Some(first) = pending.next() {
                let sum = match pending.next() {
                    Some(second) => self.add_terms(&mut basis, [first, second])?,
                    None => first,
                };
                terms.extend(Some(sum).filter(|sum| !sum.above.is_empty()));
            }
        }
        let Some(Term { above, below }) = terms.pop() else { return Ok(Rational::ZERO.into()) };
        let mut sum = self.product(above);
        self.times(&mut sum, self.powers(&basis, &basis.resolve(raised(&below, -1)?)?)?).map(|()| sum)
    }

    /// `above` times some powers of elements.
    fn widened(&self, basis: &CoprimeBasis, above: Poly, powers: Exponents) -> Result<Poly> {
        // A few are multiplied in turn, which needs no estimate. Many need a balanced tree.
        let product = self.powers(basis, &powers)?;
        let cofactor = match &product.pieces[..] {
            [] if product.monomial.is_empty() => return Ok(above),
            [(first, exponent), others @ ..] if product.monomial.is_empty() && others.len() < MOST_IN_TURN => {
                let times = |f: Poly, (g, exponent): &(Poly, i64)| self.multiply(&f, &self.power(g, *exponent as u64)?);
                others.iter().try_fold(self.power(first, *exponent as u64)?, times)?
            }
            _ => self.expand(product)?,
        };
        self.multiply(&above, &cofactor)
    }

    fn add_terms(&self, basis: &mut CoprimeBasis, [first, second]: [Term; 2]) -> Result<Term> {
        let (mut lcm, other) = (basis.resolve(first.below)?, basis.resolve(second.below)?);
        let ratio = basis.resolve([raised(&lcm, -1)?, other].concat())?;
        let shared = lcm.iter().filter(|power| ratio.binary_search_by_key(&power.0, |own| own.0).is_err());
        let shared = Exponents::from_iter(shared.copied());
        let lacking = |sign: i64| Exponents::from_iter(ratio.iter().map(|&(i, e)| (i, sign * e)).filter(|p| p.1 > 0));

        let mut above = self
            .field
            .add(&self.widened(basis, first.above, lacking(1))?, &self.widened(basis, second.above, lacking(-1))?);
        lcm.extend(lacking(1));
        if !above.is_empty() {
            lcm.extend(raised(&basis.divide_out(&mut above, shared)?, -1)?);
        }
        Ok(Term { above, below: lcm })
    }
}
