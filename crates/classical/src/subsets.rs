//! The search through the subsets of some pieces, smallest first.

use polyfac_algebra::{Context, IntegerExt};

use crate::{Outcome, bounds::binomial, require};

/// How many subsets a search may try.
#[derive(Clone, Copy)]
pub struct Budget {
    /// So many of one size are tried whatever may follow, since they often leave few pieces.
    pub few: f64,
    /// The most in a search that has to be taken to its end.
    pub most: f64,
    /// The method to name in a refusal.
    pub better: &'static str,
}

/// Offers `take` each subset of at most `largest` pieces and at most half of those left, together with all that are
/// left. The pieces that it takes are removed, and the others are returned.
pub fn search(
    count: usize,
    largest: usize,
    budget: Budget,
    cx: &Context,
    mut take: impl FnMut(&[usize], &[usize]) -> Outcome<bool>,
) -> Outcome<Vec<usize>> {
    let (mut left, mut size) = (Vec::from_iter(0..count), 1);
    while size <= largest.min(left.len() / 2) {
        let cases = binomial(left.len(), size);
        if largest >= left.len() / 2 && cases.log2() > budget.few.log2() {
            require("the number of subsets", ((left.len() - 1) as f64).exp2(), budget.most, budget.better)?;
        }
        explain!(cx, Method, "subsets":
            "Of the {count} pieces that are left, the {cases} subsets of size {size} are tried.",
            count = left.len(), cases = cases, size = size);
        let mut places = Vec::from_iter(0..size);
        while places[size - 1] < left.len() && 2 * size <= left.len() {
            cx.check()?;
            let subset = Vec::from_iter(places.iter().map(|&place| left[place]));
            if take(&subset, &left)? {
                // Every subset with an earlier first piece has been tried.
                left.retain(|piece| !subset.contains(piece));
                places = Vec::from_iter(places[0]..places[0] + size);
            } else {
                let moved = (0..size).rfind(|&i| places[i] + size - i < left.len()).unwrap_or(0);
                let start = places[moved] + 1;
                places[moved..].iter_mut().zip(start..).for_each(|(place, next)| *place = next);
            }
        }
        size += 1;
    }
    Ok(left)
}
