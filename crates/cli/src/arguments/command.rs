//! What a command takes and does, whichever it is.

use std::{path::PathBuf, thread};

use polyfac::Notation;

use super::{Command, Form, Polynomials, Ring, Shared, Source, Working};

const MOST_THREADS: usize = 1024;

impl Shared {
    /// The threads to use: as many as were asked for, or else one for each core.
    pub fn thread_count(&self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        self.threads.filter(|&count| count > 0).unwrap_or_else(cores).min(MOST_THREADS)
    }
}

impl Command {
    pub fn polynomials(&self) -> Option<&Polynomials> {
        match self {
            Self::Factor { input, .. } | Self::Roots { input, .. } | Self::Lift { input, .. } => Some(input),
            Self::SplittingField { input, .. } | Self::Minpoly { input, .. } => Some(input),
            Self::Quotient { input, .. } | Self::Decompose(input) | Self::Order(input) => Some(input),
            Self::Irreducible { input, .. } | Self::Interpolate { input, .. } => Some(input),
            Self::Squarefree(input) | Self::Gcd { input, .. } | Self::Lcm(input) => Some(input),
            Self::Expand(input) | Self::Cancel(input) => Some(input),
            Self::Resultant(named) | Self::Discriminant(named) | Self::Apart(named) => Some(&named.input),
            _ => None,
        }
    }

    pub fn source(&self) -> Option<&Source> {
        match self {
            Self::Lll(source) => Some(source),
            _ => Some(&self.polynomials()?.source),
        }
    }

    /// What its input holds.
    pub fn input_form(&self) -> polyfac_text::Form {
        use polyfac_text::Form::{Coefficients, Numbers, Operands, Polynomials, Table, Verbatim};

        match self.polynomials().and_then(|input| input.from) {
            _ if self.form().is_some_and(|form| form.circuit) => Verbatim,
            _ if self.form().is_some() || matches!(self, Self::Lll(_)) => Table,
            Some(Notation::Flint | Notation::Hex) => Coefficients { in_columns: false },
            Some(Notation::Singular) | None if self.combines() => Operands,
            Some(Notation::Singular) | None if matches!(self, Self::Minpoly { .. }) => Numbers,
            Some(Notation::Singular) | None => Polynomials,
            Some(_) => Coefficients { in_columns: true },
        }
    }

    pub fn ring(&self) -> Option<&Ring> {
        if let Self::FindIrreducible { ring, .. } = self { Some(ring) } else { Some(&self.polynomials()?.ring) }
    }

    /// The domain, as the library reads it.
    pub fn domain(&self) -> Option<String> {
        let ring = self.ring()?;
        let is_numerical = ring.digits.is_some() || self.plot().is_some();
        let residues = ring.modulus.as_ref().map(|modulus| format!("Z/({modulus})"));
        ring.over.clone().or(residues).or(is_numerical.then(|| "C".into()))
    }

    pub fn plot(&self) -> Option<&PathBuf> {
        if let Self::Roots { plot, .. } = self { plot.as_ref() } else { None }
    }

    /// Whether one answer takes several polynomials.
    pub fn combines(&self) -> bool {
        matches!(self, Self::Gcd { .. } | Self::Lcm(_) | Self::Resultant(_))
    }

    /// The form of the input, if it is a black box.
    pub fn form(&self) -> Option<&Form> {
        let (Self::Factor { form, .. } | Self::Interpolate { form, .. }) = self else { return None };
        (form.det || form.circuit).then_some(form)
    }

    pub fn working(&self) -> Option<&Working> {
        match self {
            Self::Factor { working, .. } | Self::Roots { working, .. } | Self::Irreducible { working, .. } => {
                Some(working)
            }
            _ => None,
        }
    }

    pub fn explains(&self) -> bool {
        self.working().is_some_and(|working| working.explain)
    }

    pub fn certificate(&self) -> Option<&PathBuf> {
        if let Self::Factor { certificate, .. } = self { certificate.as_ref() } else { None }
    }
}
