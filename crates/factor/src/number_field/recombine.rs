//! Hensel lifting and recombination over a number field: Belabas's relative form of van Hoeij's method `[vH02]`.
//!
//! For a true factor `g`, the coefficients of `f g' / g` are algebraic integers, with conjugates bounded as over Z.
//! Multiplication by a test multiplier `t` of the [`Completion`] maps their images to small residues, and is linear: so
//! the columns of `t f` serve the sieve and the knapsack just as they do over Z.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    hensel::HenselTree,
    integer_poly::IntPoly,
    ring::{Ring, height},
    sort::IndirectSort,
    sparse::Sparse,
};
use polyfac_lattice::Column;
use polyfac_rings::number_field::{Algebraic, NumberField};

use super::{
    choice::{Goal, Image},
    completion::{Completion, majorant},
    division::Cleared,
};
use crate::integer::{
    columns::{self, Columns},
    effort,
    steps::{DIVIDES, MERGED, PASSED, modulus_of, numbered},
    subsets::Sieve,
    van_hoeij::{LocalFactors, Outcome},
};

/// The knapsack reads each coefficient through this many dual vectors.
const DUAL_VECTORS: usize = 3;
/// The least growth of a precision that was not enough.
const GROWTH: f64 = 1.4;

/// The monic irreducible factors of a square-free `f` with a constant term, or only the linear ones.
pub(super) fn factor(
    field: &NumberField,
    f: &[IntPoly],
    image: Image,
    goal: Goal,
    cx: &Context,
) -> Result<Vec<Vec<Algebraic>>, Interrupted> {
    let sizes = majorant(field, f);
    let recombination = Recombination {
        field,
        f,
        bounds: columns::bounds(&sizes),
        sizes,
        rest: Cleared { numerators: f.to_vec(), denominator: Integer::ONE },
        completion: Completion::new(field, image.prime, image.root),
        local: LocalFactors::new(image.tree, image.allowed),
        found: Vec::new(),
        unscale: None,
        cx,
    };
    recombination.run(goal)
}

struct Recombination<'a> {
    field: &'a NumberField,
    /// The original polynomial. Its columns are used throughout, since a quotient's conjugates are harder to bound.
    f: &'a [IntPoly],
    /// Bounds on the conjugates of its coefficients, and on the logarithms of those of its columns.
    sizes: IntPoly,
    bounds: Vec<f64>,
    /// The unfactored part, scaled to the leading coefficient of `f` so that its coefficients are algebraic integers.
    rest: Cleared,
    completion: Completion<'a>,
    local: LocalFactors,
    found: Vec<Vec<Algebraic>>,
    /// `1 / (m'(a) lc(f))`, computed on first use.
    unscale: Option<Algebraic>,
    cx: &'a Context<'a>,
}

impl<'a> Recombination<'a> {
    fn run(mut self, goal: Goal) -> Result<Vec<Vec<Algebraic>>, Interrupted> {
        let mut bits = self.bits_for(if goal == Goal::Roots { 1 } else { self.local.count().min(effort::ALL_SUBSETS) });
        explain!(self.cx, NumberField, "bound":
            "The coefficients of the logarithmic derivative of a true factor, times $f$, have conjugates of at most \
             {bits} bits.",
            bits = Value::list(self.bounds.iter().map(|bound| bound.ceil() as i64)));
        self.lift(bits)?;
        while self.local.count() > 1 {
            match self.attempt(goal, bits)? {
                Outcome::Done => break,
                Outcome::Changed => {}
                Outcome::NeedsPrecision(wanted) => {
                    if wanted <= bits {
                        self.local.read_more();
                    }
                    bits = wanted.max(GROWTH * bits);
                    self.lift(bits)?;
                }
            }
        }
        if goal == Goal::Factors || self.rest.degree() == 1 {
            self.found.push(self.rest.monic(self.field, self.cx)?);
        }
        Ok(self.found)
    }

    /// The size of conjugates at which the best column is deep enough for `count` local factors.
    fn bits_for(&self, count: usize) -> f64 {
        self.bounds[0].min(self.bounds[self.bounds.len() - 1]) + effort::depth(count) as f64
    }

    /// The estimated bits of `lc(f) g` for a monic factor `g` of this degree, if height is proportional to degree.
    fn bits_to_rebuild(&self, degree: usize) -> f64 {
        let (lead, share) = (self.sizes[self.f.len() - 1].bits() as f64, degree as f64 / (self.f.len() - 1) as f64);
        lead + (height(&self.sizes) as f64 - lead) * share + 8.0
    }

    /// Lifts the place and the local factors until algebraic integers with conjugates of this many bits can be
    /// recovered from their residues.
    fn lift(&mut self, bits: f64) -> Result<(), Interrupted> {
        // Beyond one word, the tree stops at exactly the precision that it is asked for.
        let bits = self.completion.modulus_bits(bits).max(self.local.tree.modulus().log2() + 1.0).max(65.0);
        self.cx.afford(bits * (self.f.len() + self.field.degree()) as f64 * 4.0)?;
        let (precision, completion) = (self.local.tree.precision_for(bits), &mut self.completion);
        completion.lift_root(precision, self.cx)?;
        let inverse = self.rest.denominator.inverse_modulo(&self.local.tree.prime().pow(precision));
        let inverse = inverse.expect("the denominator of an algebraic integer divides the discriminant");
        let image: IntPoly =
            self.rest.numerators.iter().map(|c| completion.mul(&completion.image(c), &inverse)).collect();
        self.local.tree.lift(&image, precision, self.cx)?;
        explain!(self.cx, NumberField, "lift":
            "The root and the local factors are lifted modulo {modulus}: {factors}. A reduced basis of the power of \
             the prime ideal turns such residues back into algebraic integers.",
            modulus = modulus_of(&self.local.tree), factors = Value::each_dense(self.local.tree.factors()));
        completion.reduce_ideal(self.cx)
    }

    /// The columns through each of the best `vectors` dual vectors in turn.
    fn columns(&self, vectors: usize) -> impl FnMut(&HenselTree, usize) -> Option<Column> + use<'a> {
        let (cx, image): (_, IntPoly) = (self.cx, self.f.iter().map(|c| self.completion.image(c)).collect());
        let most = self.local.column_bits();
        let source = |(multiplier, spread): (Integer, f64)| {
            let f: IntPoly = image.iter().map(|c| self.completion.mul(c, &multiplier)).collect();
            (Columns::new(&f, self.bounds.iter().map(|bound| bound + spread).collect(), &self.local.tree, cx), f)
        };
        let (mut sources, mut turn): (Vec<_>, _) = (self.completion.tests().take(vectors).map(source).collect(), 0);
        move |tree, least| {
            (0..sources.len()).find_map(|_| {
                turn = (turn + 1) % sources.len();
                let (columns, f) = &mut sources[turn];
                columns.next(f, tree, [least, most], cx)
            })
        }
    }

    fn attempt(&mut self, goal: Goal, bits: f64) -> Result<Outcome, Interrupted> {
        let (count, cx) = (self.local.count(), self.cx);
        cx.check()?;
        let mut columns = self.columns(1);
        let (sieve, first) = Sieve::filled(&mut |least| columns(&self.local.tree, least));
        drop(columns);
        if first.is_empty() {
            return Ok(Outcome::NeedsPrecision(0.0));
        }
        let passed = match goal {
            Goal::Roots => {
                Some((0..count).map(|i| vec![i]).filter(|i| self.local.degree(i) == 1 && sieve.passes(i)).collect())
            }
            Goal::Factors => self.local.smallest_subsets(&sieve, cx),
        };
        let mut wanted = 0.0;
        if let Some(passed) = passed {
            let smaller =
                |subset: &Vec<usize>| self.local.degree(subset).min(self.rest.degree() - self.local.degree(subset));
            let Some(largest) = passed.iter().map(smaller).max() else { return Ok(Outcome::Done) };
            explain!(cx, NumberField, "recombination": PASSED, subsets = numbered(&passed));
            if self.divide_out(passed)? {
                return Ok(Outcome::Changed);
            }
            wanted = self.bits_to_rebuild(largest);
        }
        if goal == Goal::Roots {
            return Ok(Outcome::NeedsPrecision(wanted));
        }
        let enough = self.bits_for(count) - effort::depth(count) as f64 / 3.0;
        if bits < enough {
            return Ok(Outcome::NeedsPrecision(enough));
        }
        let columns = self.columns(DUAL_VECTORS);
        let classes = self.local.classes(sieve, Vec::new(), columns, cx)?;
        let Some(classes) = classes else { return Ok(Outcome::NeedsPrecision(wanted)) };
        explain!(cx, NumberField, "lattice": MERGED, count = count, classes = numbered(&classes));
        self.local.merge(&classes, cx).map(|()| Outcome::Changed)
    }

    /// Trial division by the candidates of disjoint `subsets`, at this precision; true if any divided. A candidate that
    /// divides is irreducible. Of a factor and its cofactor, only the smaller is reconstructed.
    fn divide_out(&mut self, mut subsets: Vec<Vec<usize>>) -> Result<bool, Interrupted> {
        let (field, cx, mut kept) = (self.field, self.cx, (0..self.local.count()).collect::<Vec<_>>());
        subsets.sort_indirect_by_key(|subset| self.local.degree(subset));
        for subset in subsets {
            let others: Vec<_> = kept.iter().copied().filter(|index| !subset.contains(index)).collect();
            if others.is_empty() {
                break;
            }
            let small = self.local.degree(&subset) <= self.local.degree(&others);
            let Some(g) = self.rebuild(if small { &subset } else { &others })? else { continue };
            let Some(quotient) = self.rest.exact_quotient(&Cleared::new(&g), field, cx)? else { continue };
            explain!(cx, NumberField, "factor": DIVIDES,
                factor = field.scatter(&Sparse::from_dense(field, 1, 0, g.clone())));
            if small {
                self.found.push(g);
                self.rest = quotient;
            } else {
                self.found.push(quotient.monic(field, cx)?);
                let lead = field.element(self.f[self.f.len() - 1].clone(), Integer::ONE);
                self.rest = Cleared::new(&g.iter().map(|c| field.mul(c, &lead)).collect::<Vec<_>>());
            }
            kept = others;
        }
        self.local.retain(kept.into_iter(), cx)
    }

    /// The monic polynomial whose image is the product of a subset, if its coefficients look small.
    fn rebuild(&mut self, subset: &[usize]) -> Result<Option<Vec<Algebraic>>, Interrupted> {
        let (field, completion, cx) = (self.field, &self.completion, self.cx);
        let scales = [&self.f[self.f.len() - 1], &completion.slope];
        let scale = completion.mul(&completion.image(scales[0]), &completion.image(scales[1]));
        let mut numerators = Vec::new();
        for c in &self.local.tree.product(subset, cx)?[..self.local.degree(subset)] {
            cx.check()?;
            let Some(numerator) = completion.recognize(&completion.mul(c, &scale)) else { return Ok(None) };
            numerators.push(numerator);
        }
        let element = |c: IntPoly| field.element(c, Integer::ONE);
        if self.unscale.is_none() {
            self.unscale =
                field.inverse_within(&field.mul(&element(scales[0].clone()), &element(scales[1].clone())), cx)?;
        }
        let unscale = self.unscale.as_ref().expect("the lead and the slope are not zero");
        let lower = numerators.into_iter().map(|c| cx.check().map(|()| field.mul(&element(c), unscale)));
        lower.chain([Ok(field.one())]).collect::<Result<_, _>>().map(Some)
    }
}
