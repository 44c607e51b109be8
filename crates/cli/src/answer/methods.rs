//! The list of methods.

use polyfac::Method;

use super::escaped;
use crate::{arguments::Format, json::Object};

pub fn table(format: Format) -> String {
    let rows =
        Method::catalog().map(|own| [own.method.to_string(), own.domain.into(), own.cost.into(), own.source.into()]);
    let rows = Vec::from_iter([["Method", "Domain", "Cost", "Source"].map(String::from)].into_iter().chain(rows));
    let [first, second, third] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; 4]| match (format, row) {
        (Format::Text, [method, domain, cost, source]) => {
            format!("{method:first$}  {domain:second$}  {cost:third$}  {source}\n")
        }
        (Format::Latex, _) => row.each_ref().map(|cell| escaped(cell)).join(" & ") + " \\\\\n",
        (Format::Json, _) => {
            let cells = ["method", "domain", "cost", "source"].into_iter().zip(row);
            cells.fold(Object::new(), |object, (key, cell)| object.with(key, cell)).finish() + "\n"
        }
    };
    let lines: String = rows.iter().skip(usize::from(format == Format::Json)).map(line).collect();
    if format == Format::Latex { format!("\\begin{{tabular}}{{llll}}\n{lines}\\end{{tabular}}\n") } else { lines }
}
