//! Integer matrices, as bases of lattices.

use std::{fmt, str::FromStr};

use polyfac_algebra::{self as algebra, IntegerExt};
use polyfac_text::{
    offset,
    table::{self, Table},
};

use crate::{Domain, Error, Integer, Options, Result, limits, read::whole_statement};

/// A matrix of integers, whose rows span a lattice.
///
/// It reads and displays fplll's format, `[[1 0][0 1]]`. It also reads bare rows, one a line, and the matrices of other
/// systems: `[1, 0; 0, 1]`, `{{1, 0}, {0, 1}}`, `Matrix([[1, 0], [0, 1]])`.
///
/// ```
/// use polyfac::{Integer, Matrix};
///
/// let matrix: Matrix = "[[1, 2], [3, 4]]".parse()?;
/// assert_eq!(matrix, Matrix::from_rows([[1, 2], [3, 4]])?);
/// assert_eq!(matrix.rows()[1][0], Integer::from(3));
/// assert_eq!(matrix.to_string(), "[[1 2]\n[3 4]]");
/// assert_eq!(matrix.to_latex(), r"\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}");
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: Vec<Vec<Integer>>,
}

impl Matrix {
    /// The matrix with these rows. See [`Matrix`] for an example.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if the rows differ in length.
    pub fn from_rows(rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Integer>>>) -> Result<Self> {
        let mut matrix = Self { rows: Vec::new() };
        rows.into_iter().try_for_each(|row| matrix.push(row.into_iter().map(Into::into).collect()))?;
        Ok(matrix)
    }

    /// The rows. See [`Matrix`] for an example.
    pub fn rows(&self) -> &[Vec<Integer>] {
        &self.rows
    }

    /// The matrix as LaTeX, for math mode. See [`Matrix`] for an example.
    pub fn to_latex(&self) -> String {
        format!(r"\begin{{pmatrix}} {} \end{{pmatrix}}", self.joined(" & ", r" \\ "))
    }

    /// An LLL-reduced basis of the same lattice, for δ = 0.99 and η = 0.51. The rows may be dependent: the answer has
    /// the same shape, and starts with a zero row for each dependency.
    ///
    /// A lattice has many reduced bases, so unlike other answers this one may differ between CPUs and releases.
    ///
    /// ```
    /// use polyfac::{Matrix, Options};
    ///
    /// let reduced = Matrix::from_rows([[1, 0], [1000, 2]])?.lll(&Options::new())?;
    /// assert_eq!(reduced, Matrix::from_rows([[1, 0], [0, 2]])?);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if the Gram matrix of the rows would pass 1 GiB.
    pub fn lll(&self, options: &Options) -> Result<Self> {
        let rows: Vec<Vec<algebra::Integer>> =
            self.rows.iter().map(|row| row.iter().map(|n| n.0.clone()).collect()).collect();
        options.run(rows.iter().flatten().map(|entry| entry.limbs().len()).sum::<usize>() / 32, |cx| {
            limits::integers((rows.len() as f64).powi(2), 0.0, cx)?;
            let reduced = polyfac_lattice::reduce(rows, polyfac_lattice::Parameters::default(), cx)?;
            Self::from_rows(reduced.into_iter().map(|row| row.into_iter().map(Integer)))
        })
    }

    fn push(&mut self, row: Vec<Integer>) -> Result<()> {
        if let Some(first) = self.rows.first().filter(|first| first.len() != row.len()) {
            let (number, found, wanted) = (self.rows.len() + 1, row.len(), first.len());
            return Err(Error::invalid(format!("the matrix is ragged: row {number} has length {found}, not {wanted}")));
        }
        self.rows.push(row);
        Ok(())
    }

    fn joined(&self, between_entries: &str, between_rows: &str) -> String {
        let row = |row: &Vec<Integer>| row.iter().map(Integer::to_string).collect::<Vec<_>>().join(between_entries);
        self.rows.iter().map(row).collect::<Vec<_>>().join(between_rows)
    }
}

/// Fails with [`Invalid`](crate::ErrorKind::Invalid), and an offset, if the matrix is ragged, an entry is not an
/// integer, or the brackets do not match.
impl FromStr for Matrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        whole_statement(text, |text| {
            let flawed = |(cause, part): table::Flaw| Error::invalid(cause).at(offset(part, text));
            let Table { rows, ring } = table::read(text, true).map_err(flawed)?;
            if text.trim().is_empty() {
                return Err(Error::invalid("there is no matrix"));
            } else if let Some(ring) =
                ring.filter(|ring| !ring.parse().is_ok_and(|own: Domain| own.fractions() == Domain::rationals()))
            {
                return Err(flawed(("the rows of a lattice are over the integers", ring)));
            }
            let mut matrix = Self { rows: Vec::new() };
            for row in rows {
                let entry = |entry: &&str| entry.parse().map_err(|error: Error| error.at(offset(entry, text)));
                let start = row.first().map_or(0, |entry| offset(entry, text));
                matrix.push(row.iter().map(entry).collect::<Result<_>>()?).map_err(|error| error.at(start))?;
            }
            Ok(matrix)
        })
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.is_empty() { f.write_str("[]") } else { write!(f, "[[{}]]", self.joined(" ", "]\n[")) }
    }
}
