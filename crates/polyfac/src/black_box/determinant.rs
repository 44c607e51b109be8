//! The black box of a determinant.

use std::{borrow::Borrow, collections::BTreeMap};

use polyfac_black_box::Builder;

use super::{BlackBox, compile::compile, require_supported};
use crate::{Domain, Error, Options, Polynomial, Result, map::joined_variables, polynomial::PolynomialRing};

impl BlackBox {
    /// The determinant of the square matrix with these rows. See [`BlackBox`] for an example.
    ///
    /// The domain is the finite field of some entry, or else Q if some entry is over Q, or else Z. The variables are
    /// those of the first entry that has them all, in its order; if none has, they are in alphabetical order.
    ///
    /// If an entry is a quotient, or over any other domain, the determinant is computed here by elimination. Its factors
    /// are then certain, and it has a [`pattern`](Self::pattern) only if it is a polynomial.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if the matrix is not square, or if the entries have no common domain.
    pub fn from_determinant(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Borrow<Polynomial>>>,
        options: &Options,
    ) -> Result<Self> {
        options.run(0, |cx| {
            let rows = Vec::from_iter(rows.into_iter().map(Vec::from_iter));
            let order = rows.len();
            if let Some(index) = rows.iter().position(|row| row.len() != order) {
                let (number, len) = (index + 1, rows[index].len());
                return Err(Error::invalid(format!(
                    "the matrix is not square: row {number} has length {len}, not {order}"
                )));
            }
            let entries: Vec<&Polynomial> = rows.iter().flatten().map(Borrow::borrow).collect();
            if entries.iter().any(|entry| entry.has_poles() || require_supported(entry.domain()).is_err()) {
                return Polynomial::determinant(&entries, order, cx).map(Self::known);
            }
            let variables = joined_variables(&[], &Vec::from_iter(entries.iter().map(|entry| entry.variables())))?;
            let ring = PolynomialRing::checked(
                &common_domain(&entries)?,
                &Vec::from_iter(variables.iter().map(String::as_str)),
            )?;
            let mut builder = Builder::default();
            let inputs: BTreeMap<_, _> =
                ring.variables.iter().zip(0..).map(|(v, i)| (v, builder.variable(i))).collect();
            let mut registers = Vec::with_capacity(entries.len());
            for (index, entry) in entries.into_iter().enumerate() {
                let is_foreign = ring.domain.prime().is_some() && *entry.domain() != ring.domain;
                let compiled = is_foreign.then(|| entry.in_domain(&ring.domain, cx)).transpose().and_then(|moved| {
                    let entry = moved.as_ref().unwrap_or(entry);
                    compile(&mut builder, entry, &Vec::from_iter(entry.variables().iter().map(|v| inputs[v])), cx)
                });
                let place = || format!("row {}, column {}", index / order + 1, index % order + 1);
                registers.push(compiled.map_err(|error| error.within(&place()))?);
            }
            Ok(Self::new(ring.clone(), builder.finish(ring.variables.len(), &registers)))
        })
    }
}

fn common_domain(entries: &[&Polynomial]) -> Result<Domain> {
    let mut common = &Domain::integers();
    for domain in entries.iter().map(|entry| entry.domain()) {
        match (common.prime(), domain.prime()) {
            (Some(_), Some(_)) if common != domain => {
                return Err(Error::invalid(format!("one entry is over {common}, and another over {domain}")));
            }
            (None, _) if *domain != Domain::integers() => common = domain,
            _ => {}
        }
    }
    Ok(common.clone())
}
