//! From the factors modulo a prime to the factors over Z, by [van Hoeij's recombination](super::van_hoeij).
//!
//! The local factors are lifted to the least precision that may work. Each true factor is divided out as soon as
//! it is found, which makes the rest cheaper; the largest is never rebuilt, only left over.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    integer::long,
    integer_poly::{self, IntPoly, center, exact_quotient, make_primitive},
    poly::PolyRing,
    ring::height,
};

use super::{
    columns::{self, Columns},
    effort,
    image::Choice,
    steps::{DIVIDES, MERGED, PASSED, modulus_of, numbered},
    subsets::Sieve,
    van_hoeij::{LocalFactors, Outcome},
};

/// The irreducible factors of a primitive square-free `f` with a positive leading coefficient and a constant term.
pub(super) fn factor(f: IntPoly, choice: Choice, cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
    let Choice::Split(image) = choice else { return Ok(vec![f]) };
    let serial = (cx.threads() > 1 && !effort::is_threaded(f.len(), height(&f))).then(|| cx.serial());
    let cx = serial.as_ref().unwrap_or(cx);
    cx.enter(|| {
        let (tree, allowed) = image.into_tree(cx)?;
        Recombination { f, local: LocalFactors::new(tree, allowed), found: Vec::new(), cx }.run()
    })
}

struct Recombination<'a> {
    /// What is left to factor.
    f: IntPoly,
    local: LocalFactors,
    found: Vec<IntPoly>,
    cx: &'a Context<'a>,
}

impl Recombination<'_> {
    fn run(mut self) -> Result<Vec<IntPoly>, Interrupted> {
        let mut bounds = columns::bounds(&self.f);
        // Start below the precision that the lattice needs: small factors, and products of few local ones, show sooner.
        let (least, mut bits) = (self.bits_for(&bounds, effort::ALL_SUBSETS), self.bits_for(&bounds, usize::MAX));
        while bits >= 2.0 * least {
            bits /= 2.0;
        }
        explain!(self.cx, Integers, "bound":
            "For a true factor $g$, the coefficients of $f*d/g$, where $d$ is its derivative, have at most {bits} \
             bits. These coefficients add up over the local factors of $g$, so they tell the true products from the \
             false.",
            bits = Value::list(bounds.iter().map(|bound| bound.ceil() as i64)));
        while self.local.count() > 1 {
            self.local.tree.lift(&self.f, self.local.tree.precision_for(bits), self.cx)?;
            explain!(self.cx, Integers, "lift": "Hensel's lemma gives the local factors modulo {modulus}: {factors}.",
                modulus = modulus_of(&self.local.tree), factors = Value::each_dense(self.local.tree.factors()));
            match self.attempt(&bounds)? {
                Outcome::Done => break,
                Outcome::Changed if self.local.count() > 1 => bounds = columns::bounds(&self.f),
                Outcome::Changed => {}
                Outcome::NeedsPrecision(wanted) => {
                    let reached = self.local.tree.modulus().log2();
                    if wanted > reached {
                        bits = wanted.max(effort::LEAST_GROWTH * reached);
                    } else {
                        bits = 2.0 * reached;
                        self.local.read_more();
                    }
                }
            }
        }
        if self.f.len() > 1 {
            explain!(self.cx, Integers, "irreducible":
                "No product of fewer local factors can be true, so {factor} is irreducible.",
                factor = Value::dense(&self.f));
            self.found.push(self.f);
        }
        Ok(self.found)
    }

    /// The bits of the modulus at which the best column exceeds its bound by enough for up to `most` local factors.
    fn bits_for(&self, bounds: &[f64], most: usize) -> f64 {
        let ends = |skip: usize| bounds[skip.min(bounds.len() - 1)].min(bounds[bounds.len().saturating_sub(1 + skip)]);
        let count = self.local.count().min(most);
        // The bounds grow towards the middle coefficients.
        let fourth = if count > effort::ALL_SUBSETS { ends(3) - effort::FOURTH_COLUMN_BITS } else { f64::MIN };
        ends(0).max(fourth) + effort::depth(count) as f64
    }

    fn attempt(&mut self, bounds: &[f64]) -> Result<Outcome, Interrupted> {
        let (count, cx) = (self.local.count(), self.cx);
        let most = self.local.column_bits();
        let mut columns = Columns::new(&self.f, bounds.to_vec(), &self.local.tree, cx);
        let (sieve, first) = Sieve::filled(&mut |least| columns.next(&self.f, &self.local.tree, [least, most], cx));
        let wanted = self.bits_for(bounds, usize::MAX);
        if first.is_empty() {
            return Ok(Outcome::NeedsPrecision(wanted));
        }
        let pending = match self.try_subsets(&sieve)? {
            Outcome::NeedsPrecision(bits) => bits,
            settled => return Ok(settled),
        };
        if self.local.tree.modulus().log2() < wanted - effort::depth(count) as f64 / 3.0 {
            return Ok(Outcome::NeedsPrecision(wanted));
        }
        // Among few factors, subsets that pass a useful sieve are probably true: lift further, and skip the lattice.
        if pending > 0.0 && sieve.strength() > 0 && count <= effort::ALL_SUBSETS && !self.local.has_failed() {
            return Ok(Outcome::NeedsPrecision(pending));
        }
        let more = |tree: &_, least| columns.next(&self.f, tree, [least, most], cx);
        let Some(classes) = self.local.classes(sieve, first, more, cx)? else {
            return Ok(Outcome::NeedsPrecision(pending));
        };
        explain!(cx, Integers, "lattice": MERGED, count = count, classes = numbered(&classes));
        self.local.merge(&classes, cx).map(|()| Outcome::Changed)
    }

    /// Tries subsets by size, up to the first size at which one passes the sieve. If none of those can be rebuilt yet,
    /// says what precision they may need.
    fn try_subsets(&mut self, sieve: &Sieve) -> Result<Outcome, Interrupted> {
        let Some(passed) = self.local.smallest_subsets(sieve, self.cx) else { return Ok(Outcome::NeedsPrecision(0.0)) };
        if passed.is_empty() {
            return Ok(Outcome::Done);
        }
        explain!(self.cx, Integers, "recombination": PASSED, subsets = numbered(&passed));
        let half = (self.f.len() - 1) / 2;
        let degrees = passed.iter().map(|subset| self.local.degree(subset));
        let largest = degrees.clone().filter(|&d| d <= half).max().or(degrees.map(|d| self.f.len() - 1 - d).max());
        let share = largest.unwrap_or(half) as f64 / (self.f.len() - 1) as f64;
        let bits = effort::bits_to_rebuild(self.f[self.f.len() - 1].bits() as f64, height(&self.f) as f64, share);
        Ok(if self.divide_out(passed)? { Outcome::Changed } else { Outcome::NeedsPrecision(bits) })
    }

    /// Trial division by the candidates of disjoint `subsets`, at this precision; true if any divided. A candidate that
    /// divides is irreducible.
    fn divide_out(&mut self, subsets: Vec<Vec<usize>>) -> Result<bool, Interrupted> {
        let (cx, half) = (self.cx, (self.f.len() - 1) / 2);
        let (mut small, large): (Vec<_>, Vec<_>) =
            subsets.into_iter().partition(|subset| self.local.degree(subset) <= half);
        let mut kept = vec![true; self.local.count()];
        if small.iter().map(Vec::len).sum::<usize>() == self.local.count() {
            small.pop();
        }
        if let (true, Some(subset)) = (small.is_empty(), large.first()) {
            let others: Vec<_> = (0..self.local.count()).filter(|index| !subset.contains(index)).collect();
            let Some(rest) = self.rebuild(self.local.tree.product(&others, cx)?) else { return Ok(false) };
            let Some(factor) = exact_quotient(&self.f, &rest, cx)? else { return Ok(false) };
            explain!(cx, Integers, "factor": DIVIDES, factor = Value::dense(&factor));
            self.found.push(factor);
            self.f = rest;
            subset.iter().for_each(|&index| kept[index] = false);
        } else {
            let products = self.local.tree.products(&small, cx)?;
            let candidates = small.into_iter().zip(products).filter_map(|(subset, g)| Some((subset, self.rebuild(g)?)));
            self.divide_by(&mut candidates.collect::<Vec<_>>(), &mut kept)?;
        }
        self.local.retain((0..kept.len()).filter(|&index| kept[index]), cx)
    }

    /// Divides by the product of all candidates, and bisects the list if that fails.
    fn divide_by(&mut self, candidates: &mut [(Vec<usize>, IntPoly)], kept: &mut [bool]) -> Result<(), Interrupted> {
        if candidates.is_empty() {
            return Ok(());
        }
        let product = integer_poly::ring(self.cx.tuning()).product(&Vec::from_iter(candidates.iter().map(|c| &c.1)));
        if let Some(rest) = exact_quotient(&self.f, &product, self.cx)? {
            self.f = rest;
            for (subset, factor) in candidates {
                subset.iter().for_each(|&index| kept[index] = false);
                explain!(self.cx, Integers, "factor": DIVIDES, factor = Value::dense(factor));
                self.found.push(std::mem::take(factor));
            }
        } else if candidates.len() > 1 {
            let (first, second) = candidates.split_at_mut(candidates.len() / 2);
            self.divide_by(first, kept)?;
            self.divide_by(second, kept)?;
        }
        Ok(())
    }

    /// The candidate for a monic local product `g`: the primitive part of `lc(f) g` in symmetric residues. `None`
    /// unless these are well below the modulus and the constant term divides `lc(f) f(0)`.
    fn rebuild(&self, mut g: IntPoly) -> Option<IntPoly> {
        let (lead, modulus) = (&self.f[self.f.len() - 1], self.local.tree.modulus());
        if lead.bits() + 2 > modulus.bits() {
            return None;
        }
        // If `g` is the image of a true factor `h`, then `lc(f) g = (lc(f) / lc(h)) h`.
        let scaled = |c: &Integer, by: &Integer| long::mul(c, by, self.cx.tuning()) % modulus;
        if !lead.is_one() {
            g.iter_mut().for_each(|c| *c = scaled(c, lead));
        }
        center(&mut g, modulus);
        if g[0].is_zero() || height(&g) + 2 > modulus.bits() || !((lead * &self.f[0]) % &g[0]).is_zero() {
            return None;
        }
        make_primitive(&mut g);
        Some(g)
    }
}
