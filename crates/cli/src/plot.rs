//! Complex roots as an SVG picture.

use std::{collections::BTreeMap, fmt::Write};

use polyfac::{Decimal, Disc, Root};

/// The side of the square, and the margin around it, in pixels.
const SIDE: f64 = 560.0;
const MARGIN: f64 = 70.0;
/// If the decimal exponent of the roots is beyond plus or minus this, the axes are scaled by a power of ten.
const PLAIN_EXPONENT: i64 = 4;
/// The least width of the view as a fraction of its distance from zero, so that its labels stay short.
const NARROWEST: f64 = 1e-4;

/// Up to this many roots get large dots, and a count where several share one.
const FEW_ROOTS: usize = 200;

/// Equal scales on both axes, with a multiplicity above one written beside its root.
pub fn svg(roots: &[Root]) -> String {
    let discs = Vec::from_iter(roots.iter().filter_map(|root| Some((root.disc()?, root.multiplicity()))));
    let exponents =
        discs.iter().flat_map(|(disc, _)| [disc.re(), disc.im()]).filter_map(|part| scientific(part).map(|own| own.1));
    let unit = exponents.max().filter(|exponent| exponent.abs() > PLAIN_EXPONENT).unwrap_or(0);
    let value =
        |part: &Decimal| scientific(part).map_or(0.0, |(lead, exponent)| lead * 10f64.powf((exponent - unit) as f64));
    let points = Vec::from_iter(discs.iter().map(|(disc, _)| [value(disc.re()), value(disc.im())]));

    let ranges = [0, 1].map(|axis| {
        let values = || points.iter().map(|point| point[axis]);
        [values().reduce(f64::min), values().reduce(f64::max)].map(Option::unwrap_or_default)
    });
    let middle = ranges.map(|[low, high]| low.midpoint(high));
    let (span, distance) = ((ranges[0][1] - ranges[0][0]).max(ranges[1][1] - ranges[1][0]), middle[0].hypot(middle[1]));
    let lone = if distance > 0.0 { 2.0 * distance } else { 2.0 };
    let width = 1.15 * if span > 0.0 { span.max(NARROWEST * distance) } else { lone };
    let pixel = |axis: usize, value: f64| {
        MARGIN + SIDE * (0.5 + (value - middle[axis]) / width * if axis == 0 { 1.0 } else { -1.0 })
    };

    // Writing to a string cannot fail.
    let (size, end, center, mut out) = (SIDE + 2.0 * MARGIN, MARGIN + SIDE, MARGIN + SIDE / 2.0, String::new());
    let font = r#"font-family="sans-serif" font-size="13""#;
    let _ = writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}" {font}>"#);
    let _ = writeln!(out, r#"<rect width="{size}" height="{size}" fill="white"/>"#);
    let decade = (width / 4.0).log10().floor();
    let steps = [5.0, 2.0, 1.0].map(|lead| lead * 10f64.powf(decade));
    let step = steps.into_iter().find(|step| *step <= width / 4.0).unwrap_or(width);
    for (axis, middle) in middle.into_iter().enumerate() {
        for tick in ((middle - width / 2.0) / step).ceil() as i64..=((middle + width / 2.0) / step).floor() as i64 {
            let (at, colour) = (pixel(axis, tick as f64 * step), if tick == 0 { "#555" } else { "#e4e4e4" });
            let (path, x, y, anchor) = match axis {
                0 => (format!("M{at:.1} {MARGIN}V{end}"), at, end + 18.0, "middle"),
                _ => (format!("M{MARGIN} {at:.1}H{end}"), MARGIN - 6.0, at + 4.0, "end"),
            };
            let _ = writeln!(out, r#"<path d="{path}" stroke="{colour}"/>"#);
            text(&mut out, [x, y], anchor, &format!("{:.*}", (-decade).max(0.0) as usize, tick as f64 * step));
        }
    }
    let frame = format!(r#"x="{MARGIN}" y="{MARGIN}" width="{SIDE}" height="{SIDE}""#);
    let _ = writeln!(out, r##"<rect {frame} fill="none" stroke="#555"/>"##);
    let scale = if unit == 0 { String::new() } else { format!(" (× 1e{unit})") };
    text(&mut out, [center, end + 44.0], "middle", &format!("Re{scale}"));
    text(&mut out, [MARGIN - 30.0, MARGIN - 12.0], "start", &format!("Im{scale}"));
    let is_real = |disc: &Disc| scientific(disc.im()).is_none();
    let real = discs.iter().filter(|(disc, _)| is_real(disc)).count();
    text(&mut out, [center, 34.0], "middle", &format!("Distinct roots: {}, of which real (red): {real}", points.len()));

    let radius = if points.len() > FEW_ROOTS { 1.6 } else { 3.5 };
    for (point, (disc, multiplicity)) in points.iter().zip(discs) {
        let ([x, y], colour) =
            ([0, 1].map(|axis| pixel(axis, point[axis])), if is_real(disc) { "#c0392b" } else { "#1f5fa8" });
        let _ = writeln!(
            out,
            r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="{colour}"><title>{disc}</title></circle>"#
        );
        if multiplicity > 1 {
            text(&mut out, [x + 5.0, y - 6.0], "start", &format!("×{multiplicity}"));
        }
    }
    let mut spots = BTreeMap::new();
    for point in points.iter().filter(|_| points.len() <= FEW_ROOTS) {
        *spots.entry([0, 1].map(|axis| pixel(axis, point[axis]).round() as i64)).or_insert(0) += 1;
    }
    for ([x, y], count) in spots.into_iter().filter(|spot| spot.1 > 1) {
        text(&mut out, [x as f64 + 5.0, y as f64 + 15.0], "start", &format!("{count} roots"));
    }
    out + "</svg>\n"
}

fn text(out: &mut String, [x, y]: [f64; 2], anchor: &str, words: &str) {
    let _ = writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#);
}

/// Scientific notation: `(m, e)` with `number = m 10^e` and `1 <= |m| < 10`, or `None` for zero.
fn scientific(number: &Decimal) -> Option<(f64, i64)> {
    let digits = number.mantissa().to_string();
    let decimals = digits.trim_start_matches('-').len() as i64 - 1;
    let lead: f64 = format!("{digits}e-{decimals}").parse().ok()?;
    (lead != 0.0).then_some((lead, number.exponent() + decimals))
}
