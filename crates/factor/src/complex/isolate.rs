//! Root isolation: evaluation and Aberth's iteration alternate, until Gershgorin's discs are disjoint.
//!
//! Let `w` be Weierstrass's correction at a node, `n` the degree, and `d` the distance to the nearest other node. By
//! Gershgorin's theorem, if every `n |w|` is at most `d / 16` then each node has one root within that distance. There
//! the other terms of the secular equation add up to at most `1 / 15`, so the root is even within `15 |w| / 14`.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted};

use super::{
    aberth,
    ball::sum_of_sizes,
    chart::{View, survey},
    cluster,
    horner::evaluate,
    point::Point,
    root::Root,
    start::circles,
    wide::Wide,
};

/// A correction is computed to within `2^-CORRECTION_BITS` times the distance to the nearest node.
const CORRECTION_BITS: f64 = 52.0;
/// The logarithm of a factor that covers the error of a [`View`] and of the doubles that follow.
const SLACK: f64 = 0.05;
/// The logarithm of `15 / 14`, rounded up.
const OTHER_TERMS: f64 = 0.1;
/// The memory for one node, at the first precision. An estimate.
const NODE_BYTES: f64 = 1000.0;

/// `f(node)`, with an error below `2^tolerance`.
#[derive(Clone, Copy)]
struct Value {
    value: Wide,
    tolerance: f64,
}

/// The real roots of `f`, and those above the real axis. `f` is square-free and has a constant term.
pub fn isolate(f: &[Integer], cx: &Context) -> Result<Vec<Root>, Interrupted> {
    let (degree, lead) = (f.len() - 1, Point::from(f[f.len() - 1].clone()).wide());
    cx.afford(NODE_BYTES * degree as f64)?;
    let mut nodes = circles(&f.iter().map(Integer::log2).collect::<Vec<_>>());
    let (mut values, crowding) = (vec![None::<Value>; degree], (16.0 * degree as f64).log2());
    for round in 0.. {
        let (charts, views) = match survey(&nodes, cx)? {
            Ok(found) => found,
            Err(index) => {
                let nudge = Point { re: 3.into(), im: (1 + index).into(), exponent: nodes[index].exponent - 2 };
                (nodes[index], values[index]) = (nodes[index].plus(&nudge), None);
                continue;
            }
        };
        let slope = |view: &View| view.product.times(lead);
        let known = cx.map(nodes.iter().zip(&views).zip(&values), |((node, view), known)| {
            let tolerance = slope(view).size() + view.nearest - CORRECTION_BITS;
            match known.filter(|known| known.tolerance < tolerance + 4.0) {
                Some(known) => Ok(known),
                None => Ok(Value { value: evaluate(f, node, tolerance, cx)?.wide(), tolerance }),
            }
        })?;
        let bound = |index: usize| {
            sum_of_sizes(known[index].value.size(), known[index].tolerance) - slope(&views[index]).size() + SLACK
        };
        let is_loose: Vec<bool> = (0..degree).map(|index| bound(index) + crowding > views[index].nearest).collect();
        let settled = is_loose.iter().filter(|&&loose| !loose).count();
        cx.report("separating the roots", settled, degree);
        match round {
            0 => explain!(cx, Complex, "start": "{degree} nodes start on the circles that the Newton polygon gives.",
                degree = degree),
            _ => explain!(cx, Complex, "isolation":
                "After Aberth's iteration, Gershgorin's discs isolate {settled} of the {degree} roots.",
                settled = settled, degree = degree),
        }
        if settled == degree {
            let root = |(index, (node, view)): (usize, (Point, &View))| {
                Root::new(node, bound(index) + OTHER_TERMS, view.nearest, slope(view).size(), degree)
            };
            return Ok(nodes.into_iter().zip(&views).enumerate().filter_map(root).collect());
        }
        let weights: Vec<Wide> = known.iter().zip(&views).map(|(known, view)| known.value.over(slope(view))).collect();
        let (mut points, mut seeds) = (nodes.clone(), Vec::new());
        for chart in &charts {
            let active: Vec<usize> = chart.members.iter().copied().filter(|&index| is_loose[index]).collect();
            if !active.is_empty() {
                aberth::iterate(chart, &nodes, &weights, &mut points, &active, cx)?;
                seeds.push(active[round % active.len()]);
            }
        }
        for seed in seeds.into_iter().filter(|_| round > 0) {
            cluster::enter(f, &mut points, seed, cx)?;
        }
        for (index, value) in values.iter_mut().enumerate() {
            *value = points[index].minus(&nodes[index]).is_zero().then_some(known[index]);
        }
        nodes = points;
    }
    unreachable!("the rounds do not end")
}
