//! Function fields `C(t_1, ..., t_s)(a_1, ..., a_r)` over a field of constants `C`, separable or not.
//!
//! A polynomial is held without denominators, as a [`Poly`] over `C` in its own variables, the generators `a_j` and the
//! parameters `t_i`. Most results are defined only up to a unit of the field. The canonical associate is called
//! *normal*: it is reduced, its leading coefficient is a monic polynomial in the parameters, and it has no content in
//! them. Between [`import`](FunctionField::import) and [`export`](FunctionField::export), each generator is scaled so
//! that its modulus is monic.

mod division;
mod linear;

use polyfac_algebra::{Context, Interrupted, sort::IndirectSort};

use crate::{BaseField, Poly};

/// A function field in at least one parameter.
#[derive(Clone)]
pub struct FunctionField {
    constants: BaseField,
    parameters: usize,
    levels: Vec<Level>,
}

#[derive(Clone)]
struct Level {
    /// Monic and reduced, in the scaled generators.
    modulus: Poly,
    /// The ratio of the scaled generator to the given one: a polynomial in the parameters.
    scale: Poly,
}

impl FunctionField {
    /// The rational functions.
    pub fn new(constants: BaseField, parameters: usize) -> Self {
        Self { constants, parameters, levels: Vec::new() }
    }

    /// The number of parameters.
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// The number of generators that are algebraic functions.
    pub fn generators(&self) -> usize {
        self.levels.len()
    }

    /// The field with one more generator: a root of an irreducible `m` in one variable, which is not checked.
    pub fn extend(&self, m: &Poly, cx: &Context) -> Result<Self, Interrupted> {
        let (m, variable) = (self.normal(self.import(m, cx)?.0, cx)?, self.levels.len());
        let (scale, degree) = (m.lead_in(1), m.degree(0));
        let modulus = self.constants.divide(&self.weighted(&m, 0, &scale, |e| degree - e, cx)?, &scale, cx)?;
        let widened = |level: &Level| Level {
            modulus: level.modulus.insert_variables(variable, 1),
            scale: level.scale.insert_variables(variable, 1),
        };
        let newest = Level { modulus: modulus.move_variable(0, variable), scale };
        Ok(Self { levels: self.levels.iter().map(widened).chain([newest]).collect(), ..self.clone() })
    }

    /// `above / below` in lowest terms, with a reduced numerator and a monic denominator in the parameters alone.
    /// `below` is free of the variables; `None` means that it is zero in the field.
    pub fn simplify(&self, above: &Poly, below: &Poly, cx: &Context) -> Result<Option<[Poly; 2]>, Interrupted> {
        let (ring, (above, over), (below, under)) = (&self.constants, self.import(above, cx)?, self.import(below, cx)?);
        if below.is_empty() {
            return Ok(None);
        }
        let [cofactor, norm] = self.inverse(&below, cx)?;
        let above = self.export(self.mul(&ring.mul(&above, &under, cx)?, &cofactor, cx)?, cx)?;
        self.cancel(above, ring.mul(&norm, &over, cx)?, cx).map(Some)
    }

    /// [`simplify`](Self::simplify), for a reduced numerator and a denominator in the parameters alone.
    pub fn cancel(&self, above: Poly, below: Poly, cx: &Context) -> Result<[Poly; 2], Interrupted> {
        let (ring, outer) = (&self.constants, self.variables(&above) + self.levels.len());
        let common = self.content(&above, below.clone(), |variable| variable < outer, cx)?;
        let common = ring.mul(&common, &below.lead(), cx)?;
        Ok([ring.divide(&above, &common, cx)?, ring.divide(&below, &common, cx)?])
    }

    /// The normal gcd; zero for two zeros.
    pub fn gcd(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let common = self.common_divisor(self.import(f, cx)?.0, self.import(g, cx)?.0, cx)?;
        self.normal(self.export(common, cx)?, cx)
    }

    /// The field of the constants.
    pub fn constants(&self) -> &BaseField {
        &self.constants
    }

    /// The monic modulus of scaled generator number `level`, in the generators and the parameters.
    pub fn modulus(&self, level: usize) -> &Poly {
        &self.levels[level].modulus
    }

    /// The number of variables before the generators.
    pub fn variables(&self, f: &Poly) -> usize {
        f.variables() - self.levels.len() - self.parameters
    }

    /// Whether `f` lies in the field.
    pub fn is_scalar(&self, f: &Poly) -> bool {
        f.is_free_of(self.variables(f))
    }

    /// `f` in the scaled generators: a reduced numerator, and a denominator in the parameters.
    pub fn import(&self, f: &Poly, cx: &Context) -> Result<(Poly, Poly), Interrupted> {
        let (ring, mut above, mut below) = (&self.constants, f.clone(), self.constants.one(f.variables()));
        for (level, variable) in self.levels.iter().zip(self.variables(f)..) {
            let (scale, degree) = (level.scale.in_last_variables(f.variables()), above.degree(variable));
            cx.afford(1000.0 * degree as f64)?;
            above = self.weighted(&above, variable, &scale, |exponent| degree - exponent, cx)?;
            below = ring.mul(&below, &ring.pow(&scale, &degree.into(), cx)?, cx)?;
        }
        Ok((self.reduce(above, cx)?, below))
    }

    /// `f` in the given generators.
    pub fn export(&self, mut f: Poly, cx: &Context) -> Result<Poly, Interrupted> {
        for (level, variable) in self.levels.iter().zip(self.variables(&f)..) {
            f = self.weighted(&f, variable, &level.scale.in_last_variables(f.variables()), |exponent| exponent, cx)?;
        }
        Ok(f)
    }

    /// Multiplies each term with exponent `e` at `variable` by `scale^weight(e)`.
    fn weighted(
        &self,
        f: &Poly,
        variable: usize,
        scale: &Poly,
        weight: impl Fn(u64) -> u64,
        cx: &Context,
    ) -> Result<Poly, Interrupted> {
        if self.constants.is_one(scale) {
            return Ok(f.clone());
        }
        let (ring, mut sum) = (&self.constants, self.constants.zero(f.variables()));
        for (exponent, part) in f.coefficients_in(variable) {
            let part = part.shifted(variable, exponent as i64);
            sum = ring.add(&sum, &ring.mul(&part, &ring.pow(scale, &weight(exponent).into(), cx)?, cx)?);
        }
        Ok(sum)
    }

    /// Brings the exponent of each generator below its degree.
    pub fn reduce(&self, mut f: Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let variables = self.variables(&f);
        for (index, level) in self.levels.iter().enumerate().rev() {
            let modulus = level.modulus.in_last_variables(f.variables());
            f = self.constants.remainder(f, &modulus, variables + index, cx)?;
        }
        Ok(f)
    }

    fn mul(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        self.reduce(self.constants.mul(f, g, cx)?, cx)
    }

    /// The normal multiple of a reduced `f`; zero for zero.
    pub fn normal(&self, f: Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let variables = self.variables(&f);
        let lead = f.lead_in(variables);
        self.constants.monic(self.rationalize(f, &lead, |variable| variable < variables, cx)?, cx)
    }

    /// The primitive associate of `f` in which the coefficient `lead` is free of the generators. The variables that are
    /// not `kept` count as parameters.
    fn rationalize(
        &self,
        mut f: Poly,
        lead: &Poly,
        kept: impl Fn(usize) -> bool,
        cx: &Context,
    ) -> Result<Poly, Interrupted> {
        if f.is_empty() {
            return Ok(f);
        }
        if self.height(lead) > 0 {
            f = self.mul(&f, &self.inverse(lead, cx)?[0], cx)?;
        }
        let generators = self.variables(&f)..self.variables(&f) + self.levels.len();
        let content =
            self.content(&f, self.constants.zero(f.variables()), |v| kept(v) || generators.contains(&v), cx)?;
        self.constants.divide(&f, &content, cx)
    }

    /// The monic gcd over the constants of `common` and the coefficients of `f` with respect to the `outer` variables.
    fn content(
        &self,
        f: &Poly,
        common: Poly,
        outer: impl Fn(usize) -> bool,
        cx: &Context,
    ) -> Result<Poly, Interrupted> {
        let (ring, mut common) = (&self.constants, self.constants.monic(common, cx)?);
        if ring.is_one(&common) {
            return Ok(common);
        }
        let mut parts = f.collect(&|variable, exponent| if outer(variable) { exponent } else { 0 });
        parts.sort_indirect_by_key(|part| part.1.len());
        for (_, part) in parts {
            common = ring.gcd(&common, &part, cx)?;
            if common.is_constant() {
                break;
            }
        }
        Ok(common)
    }

    /// The number of levels that `f` needs.
    pub fn height(&self, f: &Poly) -> usize {
        (0..self.levels.len()).rfind(|index| f.degree(self.variables(f) + index) > 0).map_or(0, |index| index + 1)
    }

    /// The degree of each level.
    fn degrees(&self) -> Vec<usize> {
        self.levels.iter().enumerate().map(|(index, level)| level.modulus.degree(index) as usize).collect()
    }
}
