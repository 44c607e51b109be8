//! What a black box is made of, apart from any field to evaluate it in.

use std::sync::Arc;

use polyfac_algebra::{Context, IntegerExt, ring::Batch};

use super::{
    Failure, Number, Result,
    lift::{Lifter, Pencil},
    oracle::{Oracle, Points, Site, batches},
    overfield::Overfield,
    program::Program,
};

/// The bits that a callback's coefficients are taken to have at most, over their common denominator and with it.
pub const CALLBACK_HEIGHT: u32 = 1 << 16;
/// A callback cannot use an extension, so its field must have more bits than this.
pub const CALLBACK_FIELD_BITS: usize = 20;
/// The points that one thread hands to a concurrent callback at a time.
const CONCURRENT_POINTS: usize = 64;

type Function = dyn Fn(u64, &[Vec<u64>]) -> std::result::Result<Vec<u64>, String> + Send + Sync;

/// A function from a prime and some points to the values there.
pub struct Callback {
    /// The function.
    pub function: Box<Function>,
    /// Whether it is called from all threads, with few points; otherwise from one, with many.
    pub concurrent: bool,
}

/// A polynomial that can be evaluated.
pub struct Source {
    /// How many variables it has.
    pub variables: usize,
    /// A bound on its total degree.
    pub degree: u64,
    /// Over Q, a bound on the bits of a common denominator times the sum of the absolute values of the numerators.
    pub height: f64,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    Program(Program),
    Callback(Callback),
    Factor(FactorBox),
}

/// One irreducible factor of another black box.
pub(super) struct FactorBox {
    pub parent: Arc<Source>,
    pub pencil: Arc<Pencil>,
    pub index: usize,
    pub scale: Number,
    /// In characteristic `p`, the field of the pencil and the scale.
    pub field: Option<Arc<Overfield>>,
}

impl Source {
    /// The black box of a callback, over Q or a prime field of one word.
    pub fn from_callback(callback: Callback, variables: usize, degree: u64) -> Self {
        let degree = if variables == 0 { 0 } else { degree };
        let terms = variables as f64 * (degree as f64 + 1.0).log2();
        Self { variables, degree, height: f64::from(CALLBACK_HEIGHT) + terms, kind: Kind::Callback(callback) }
    }

    /// Whether it was found as a factor, and so is irreducible and of exactly its degree.
    pub(super) fn is_factor(&self) -> bool {
        matches!(self.kind, Kind::Factor(_))
    }

    pub(super) fn over<'a, F: Batch>(&'a self, site: &Site<F>, cx: &Context) -> Result<Box<dyn Oracle + 'a>> {
        Ok(match &self.kind {
            Kind::Program(program) => Box::new(program.over(site, self.variables, cx)?),
            Kind::Callback(callback) => {
                let prime = site.field.order().to_word().expect("a callback is run in prime fields of one word");
                Box::new(Caller { callback, prime })
            }
            Kind::Factor(FactorBox { parent, pencil, index, scale, .. }) => {
                Box::new(Lifter::new(site, parent.over(site, cx)?, pencil, cx)?.only(*index, site.number(scale)?))
            }
        })
    }
}

struct Caller<'a> {
    callback: &'a Callback,
    prime: u64,
}

impl Caller<'_> {
    fn call(&self, points: &Points, range: std::ops::Range<usize>) -> Result<Vec<u64>> {
        let rows = Vec::from_iter(range.map(|index| points.columns.iter().map(|column| column[index]).collect()));
        let values = (self.callback.function)(self.prime, &rows).map_err(Failure::Callback)?;
        if values.len() != rows.len() {
            return Err(Failure::Callback(format!("it gave {} values for {} points", values.len(), rows.len())));
        }
        Ok(values.into_iter().map(|value| value % self.prime).collect())
    }
}

impl Oracle for Caller<'_> {
    fn evaluate(&self, points: &Points, cx: &Context) -> Result<Vec<Vec<u64>>> {
        cx.check()?;
        let values = if self.callback.concurrent {
            let parts = cx.map(batches(0..points.len, CONCURRENT_POINTS), |range| {
                cx.check().map(|()| self.call(points, range))
            })?;
            parts.into_iter().collect::<Result<Vec<_>>>()?.concat()
        } else {
            self.call(points, 0..points.len)?
        };
        cx.check()?;
        Ok(vec![values])
    }
}
