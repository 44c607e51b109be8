//! Charts: coordinates `(z - origin) / 2^scale`, in which doubles separate some nodes (the members) from all others.
//!
//! Most polynomials need one chart. Nodes of very different sizes need one for each band of sizes, and nodes that agree
//! in many digits need one whose origin is among them.

use polyfac_algebra::{Context, Interrupted};
use polyfac_kernels::float::secular::Complex;

use super::{
    point::Point,
    wide::{Wide, extent, mul, norm, power_of_two, sub},
};

/// A chart at zero takes nodes whose exponents are within this of its scale.
const BAND: i64 = 90;
/// A chart at a node takes those whose exponents are at most this above the distance to the nearest.
const NEIGHBOURHOOD: i64 = 20;
/// Nodes with a larger exponent are scaled down to this one. Seen from a member, only their directions matter.
pub const HORIZON: i64 = 198;
/// A node whose relative distance to another is below `2^RESOLUTION` needs a chart near it. An estimate.
const RESOLUTION: i64 = -24;

pub struct Chart {
    pub origin: Point,
    /// The logarithm of the unit.
    pub scale: i64,
    pub members: Vec<usize>,
}

/// The position of a node `b_i` among the others. The product is right to one percent, and the distance far better.
#[derive(Clone, Copy)]
pub struct View {
    /// `prod (b_i - b_j)` over `j != i`.
    pub product: Wide,
    /// `log2` of the distance to the nearest other node, or to zero if that is less.
    pub nearest: f64,
}

/// Charts whose members partition the nodes, and each node's view.
type Survey = (Vec<Chart>, Vec<View>);

/// Assigns each node to a chart. The inner error is the index of a node that coincides with another, or with zero.
pub fn survey(nodes: &[Point], cx: &Context) -> Result<Result<Survey, usize>, Interrupted> {
    let places: Vec<Wide> = nodes.iter().map(Point::wide).collect();
    if let Some(index) = places.iter().position(|place| place.is_zero()) {
        return Ok(Err(index));
    }
    let (mut charts, mut views, mut tried) = (Vec::new(), vec![None; nodes.len()], vec![false; nodes.len()]);
    while let Some(first) = tried.iter().position(|&tried| !tried) {
        let mut chart = Chart { origin: Point::default(), scale: places[first].exponent, members: Vec::new() };
        let in_band = |&index: &usize| !tried[index] && (places[index].exponent - chart.scale).abs() <= BAND;
        let band: Vec<usize> = (0..nodes.len()).filter(in_band).collect();
        band.iter().for_each(|&index| tried[index] = true);
        chart.admit(&band, &places, &mut views, cx)?;
        charts.push(chart);
    }
    while let Some(first) = views.iter().position(Option::is_none) {
        let mut chart = Chart { origin: nodes[first].clone(), scale: 0, members: Vec::new() };
        let offsets = chart.offsets(nodes, cx)?;
        let nearest = (0..nodes.len()).filter(|&index| index != first).map(|index| offsets[index].exponent).min();
        let Some(scale) = nearest.filter(|&scale| scale != Wide::ZERO.exponent) else { return Ok(Err(first)) };
        let is_near = |&index: &usize| views[index].is_none() && offsets[index].exponent <= scale + NEIGHBOURHOOD;
        let near: Vec<usize> = (0..nodes.len()).filter(is_near).collect();
        chart.scale = scale;
        chart.admit(&near, &offsets, &mut views, cx)?;
        charts.push(chart);
    }
    let capped = |(view, place): (View, &Wide)| View { nearest: view.nearest.min(place.size()), ..view };
    charts.retain(|chart| !chart.members.is_empty());
    Ok(Ok((charts, views.into_iter().flatten().zip(&places).map(capped).collect())))
}

impl Chart {
    /// Each point less the origin.
    pub fn offsets(&self, points: &[Point], cx: &Context) -> Result<Vec<Wide>, Interrupted> {
        if self.origin.is_zero() {
            return Ok(points.iter().map(Point::wide).collect());
        }
        let offset = |point: &Point| {
            cx.check()?;
            Ok(point.minus(&self.origin).wide())
        };
        points.iter().map(offset).collect()
    }

    /// The point with these coordinates.
    pub fn point(&self, x: Complex) -> Point {
        self.origin.plus(&Point::from_wide(Wide::new(x, self.scale)))
    }

    /// Makes members of the candidates that doubles separate from all other nodes in this chart, and sets their views.
    fn admit(
        &mut self,
        candidates: &[usize],
        offsets: &[Wide],
        views: &mut [Option<View>],
        cx: &Context,
    ) -> Result<(), Interrupted> {
        let places: Vec<Complex> = offsets.iter().map(|offset| offset.in_units(self.scale, HORIZON)).collect();
        let drawn_in: i64 = offsets.iter().map(|offset| (offset.exponent - self.scale - HORIZON).max(0)).sum();
        // At this distance a difference has a relative error below `2^-8 / n`.
        let resolution = power_of_two(cx.tuning().pick(RESOLUTION, -3)).max(places.len() as f64 * power_of_two(-42));
        for &index in candidates {
            cx.check()?;
            let (mut product, mut exponent, mut nearest) = ([1.0, 0.0], drawn_in, power_of_two(2 * HORIZON));
            for &other in places[..index].iter().chain(&places[index + 1..]) {
                let difference = sub(places[index], other);
                (product, nearest) = (mul(product, difference), nearest.min(norm(difference)));
                if !(power_of_two(-500)..power_of_two(500)).contains(&extent(product)) && nearest > 0.0 {
                    let wide = Wide::new(product, 0);
                    (product, exponent) = (wide.parts, exponent + wide.exponent.max(-1023));
                }
            }
            if nearest > 0.0 && nearest >= resolution * resolution * norm(places[index]) {
                let product = Wide::new(product, exponent + self.scale * (places.len() as i64 - 1));
                views[index] = Some(View { product, nearest: nearest.log2() / 2.0 + self.scale as f64 });
                self.members.push(index);
            }
        }
        Ok(())
    }
}
