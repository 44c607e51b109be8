//! Bivariate images (*planes*): they bound the number of factors, and determine their leading coefficients.
//!
//! The image in `x` alone is factored into *pieces*. Every true factor specialises to a product of pieces, and so does
//! each of its images in `x` and one more variable. So pieces of one irreducible factor of a plane belong to one true
//! factor, and are merged into a *block*. At a generic point the coordinate planes generate the whole monodromy group,
//! and the blocks correspond to the true factors.

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Dense, PolyRing, division::divide},
    ring::Batch,
    sort::IndirectSort,
};

use super::images::Scaled;
use crate::bivariate::{self, Bivariate};

/// The blocks, whose number bounds that of the factors that involve `x`, and their bivariate factors.
pub struct Planes {
    /// The pieces in each block, in order.
    pub blocks: Vec<Vec<usize>>,
    /// For each other variable, the primitive factor of each block. They are not computed for a single block.
    pub factors: Vec<Vec<Bivariate>>,
    /// For each other variable, the leading coefficient of the image.
    leads: Vec<Vec<u64>>,
}

/// The multiplicities of an irreducible factor of `lc_x(f)` in the content and in each block's leading coefficient.
pub struct Shares {
    /// An upper bound on its multiplicity in the content.
    pub content: usize,
    pub blocks: Vec<usize>,
}

impl Planes {
    /// The image of `f` in `x` has the full degree, is square-free, and is the product of the monic `pieces`.
    #[inline(never)]
    pub fn new<F: Batch>(
        ring: &Dense<F>,
        f: &Scaled,
        mut pieces: Vec<Vec<u64>>,
        cx: &Context,
    ) -> Result<Self, Interrupted> {
        let blocks = (0..pieces.len()).map(|piece| vec![piece]).collect();
        let mut planes = Self { blocks, factors: Vec::new(), leads: Vec::new() };
        for index in 0..f.support.others.len() {
            if pieces.len() == 1 {
                break;
            }
            cx.report("factoring images in two variables", index, f.support.others.len());
            let image = f.bivariate(ring, index);
            let mut found = bivariate::split(ring, &image, &ring.0.one(), &pieces, &cx.quiet())?;
            found.sort_indirect_by_key(|(_, members)| members.iter().min().copied());
            let (factors, groups): (Vec<_>, Vec<_>) = found.into_iter().unzip();
            if groups.len() < pieces.len() {
                pieces = merged(&groups, &pieces, |f, g| ring.mul(f, g));
                planes.blocks = merged(&groups, &planes.blocks, |a, b| [&a[..], b].concat());
                planes.blocks.iter_mut().for_each(|block| block.sort_unstable());
                for earlier in planes.factors.iter_mut().filter(|_| groups.len() > 1) {
                    *earlier = merged(&groups, earlier, |f, g| bivariate::mul(ring, f, g));
                }
            }
            planes.factors.push(factors);
            planes.leads.push(image.lead(ring));
        }
        Ok(planes)
    }

    /// Distributes an irreducible factor of the leading coefficient among the blocks (Kaltofen). `None` if its image in
    /// its variable of highest degree is constant.
    pub fn shares<F: Batch>(&self, ring: &Dense<F>, factor: &Scaled) -> Option<Shares> {
        let (index, column) = factor.support.others.iter().enumerate().max_by_key(|(_, column)| column.degree)?;
        let image = Some(factor.univariate(ring, column)).filter(|image| ring.degree(image) > 0)?;
        let multiplicity = |mut f: Vec<u64>| {
            let divides = |_: &usize| {
                let quotient = divide(ring, &mut f, &image);
                std::mem::replace(&mut f, quotient).is_empty()
            };
            (0..).take_while(divides).count()
        };
        let leads: Vec<_> = self.factors[index].iter().map(|factor| factor.lead(ring)).collect();
        let product = ring.product(&leads.iter().collect::<Vec<_>>());
        let content = multiplicity(divide(ring, &mut self.leads[index].clone(), &product));
        Some(Shares { content, blocks: leads.into_iter().map(multiplicity).collect() })
    }

    /// The block whose factor seems to have the most terms.
    pub fn largest(&self) -> usize {
        let terms = |f: &Bivariate| f.rows.iter().flatten().filter(|&&word| word != 0).count();
        let size = |&block: &usize| self.factors.iter().map(|factors| terms(&factors[block])).sum::<usize>();
        (0..self.blocks.len()).max_by_key(size).unwrap_or(0)
    }
}

fn merged<T: Clone>(groups: &[Vec<usize>], items: &[T], join: impl Fn(&T, &T) -> T) -> Vec<T> {
    let merge = |group: &Vec<usize>| group[1..].iter().fold(items[group[0]].clone(), |all, &i| join(&all, &items[i]));
    groups.iter().map(merge).collect()
}
