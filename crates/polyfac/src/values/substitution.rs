//! Evaluation and substitution, by Horner's rule on each piece.

use std::{borrow::Borrow, sync::Arc};

use polyfac_algebra::Context;
use polyfac_rings::Poly;

use crate::{
    Error, Options, Polynomial, Result,
    error::excerpt,
    limits,
    map::joined_variables,
    polynomial::{Arithmetic, PolynomialRing, Product},
};

impl Polynomial {
    /// The value at a point, which has a polynomial, a quotient or a constant for each variable, in their order.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "x^2 - y".parse()?;
    /// assert_eq!(f.evaluate([2, 5].map(Polynomial::from), &Options::new())?.to_string(), "-1");
    /// let inverse: Polynomial = "1/y".parse()?;
    /// assert_eq!(f.substitute([("x", inverse)], &Options::new())?.to_string(), "(-y^3 + 1)/y^2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`substitute`](Self::substitute), and [`Invalid`](crate::ErrorKind::Invalid) if the point has the wrong
    /// length.
    pub fn evaluate(&self, point: impl IntoIterator<Item = impl Borrow<Self>>, options: &Options) -> Result<Self> {
        let point = Vec::from_iter(point);
        let (found, wanted) = (point.len(), self.variables().len());
        if found != wanted {
            return Err(Error::invalid(format!("the point has {found} coordinates, but needs {wanted}")));
        }
        self.substitute(self.variables().iter().map(String::as_str).zip(point), options)
    }

    /// Replaces some variables by values, all at once. Those variables leave the answer, unless a value has them. A name
    /// that is no variable changes nothing. See [`evaluate`](Self::evaluate) for an example.
    ///
    /// # Errors
    ///
    /// As [`checked_div`](Self::checked_div), and [`Invalid`](crate::ErrorKind::Invalid) if a name is given twice, or
    /// is a generator or a parameter of the domain.
    pub fn substitute<'a>(
        &self,
        values: impl IntoIterator<Item = (&'a str, impl Borrow<Self>)>,
        options: &Options,
    ) -> Result<Self> {
        let values = Vec::from_iter(values);
        let values = Vec::from_iter(values.iter().map(|(name, value)| (*name, value.borrow())));
        options.run(self.words(), |cx| self.substitute_within(&values, cx))
    }

    fn substitute_within(&self, values: &[(&str, &Self)], cx: &Context) -> Result<Self> {
        let (mut replaced, mut operands) = (Vec::new(), vec![self]);
        for &(name, value) in values {
            let Some(index) = self.ring.variable(name)? else { continue };
            if replaced.contains(&index) {
                return Err(Error::invalid(format!("`{}` is given two values", excerpt(name))));
            }
            replaced.push(index);
            operands.push(value);
        }
        let operands = Self::over_one_domain(&operands, cx)?;
        let (f, values) = (operands[0].lowest(cx)?, &operands[1..]);

        // The variables that are replaced move behind those of the answer, so that no value has them.
        let stays = |index: &usize| !replaced.contains(index);
        let kept =
            Vec::from_iter((0..self.variables().len()).filter(stays).map(|index| self.variables()[index].clone()));
        let lists = Vec::from_iter([&kept[..]].into_iter().chain(values.iter().map(|value| value.variables())));
        let variables = joined_variables(self.variables(), &lists)?;
        let ring = Arc::new(PolynomialRing { domain: f.domain().clone(), variables });
        let (count, mut wide) = (ring.variables.len(), ring.variables.clone());
        wide.resize(count + replaced.len(), String::new());
        let wide = Arc::new(PolynomialRing { domain: ring.domain.clone(), variables: wide });
        let place = |(index, name): (usize, &String)| match replaced.iter().position(|&own| own == index) {
            Some(position) => Some(count + position),
            None => ring.variables.iter().position(|own| own == name),
        };
        let moved = f.rearranged(&wide, &Vec::from_iter(self.variables().iter().enumerate().map(place)));

        // Each side of the line is taken alone, so that 0/0 is seen.
        let (arithmetic, (mut product, mut below)) =
            (wide.arithmetic(cx), moved.as_product().into_owned().into_fraction());
        for (value, place) in values.iter().zip(count..) {
            let value = value.in_ring(&wide).as_product().into_owned();
            (product, below) = (arithmetic.compose(product, place, &value)?, arithmetic.compose(below, place, &value)?);
        }
        arithmetic.raise_reduced(&mut below, -1).and_then(|()| arithmetic.times(&mut product, below))?;
        product.retain_variables(&Vec::from_iter(
            (0..arithmetic.variables).map(|v| v < count || v >= wide.variables.len()),
        ));
        let arithmetic = ring.arithmetic(cx);
        ring.value(arithmetic.lowest_terms(arithmetic.reduce_pieces(product)?)?, !self.is_product() || count == 0, cx)
    }
}

impl Arithmetic<'_> {
    /// `product` with `value` for the variable at `place`, which is not in its denominator.
    fn compose(&self, mut product: Product, place: usize, value: &Product) -> Result<Product> {
        if !product.mentions(place) {
            return Ok(product);
        }
        let (pieces, mut power) = (std::mem::take(&mut product.pieces), value.clone());
        self.raise(&mut power, product.exponent(place))?;
        product.monomial.retain(|own| own.0 != place);
        self.times(&mut product, power)?;
        let (above, below) = value.clone().into_fraction();
        let fraction = match pieces.iter().any(|(piece, _)| piece.degree(place) > 0) {
            true => Some([self.expand(above)?, self.expand(below.clone())?]),
            false => None,
        };
        for (piece, exponent) in pieces {
            let (degree, mut divisor) = (piece.degree(place), below.clone());
            let image = fraction.as_ref().map_or(Ok(piece.clone()), |fraction| self.horner(&piece, place, fraction))?;
            let mut image = self.product(image);
            self.raise(&mut divisor, -limits::exponent(degree.try_into().ok())?)?;
            self.times(&mut image, divisor)?;
            self.raise(&mut image, exponent).and_then(|()| self.times(&mut product, image))?;
        }
        Ok(product)
    }

    /// `f(n / d) d^(deg f)` in the variable at `place`.
    fn horner(&self, f: &Poly, place: usize, [n, d]: &[Poly; 2]) -> Result<Poly> {
        let (mut parts, mut sum) = (f.coefficients_in(place), self.field.zero(self.variables));
        let mut scale = (!self.field.is_one(d)).then(|| self.field.one(self.variables));
        let times_power = |f: Poly, base: &Poly, gap: u64| match gap {
            0 => Ok(f),
            1 => self.multiply(&f, base),
            _ => self.multiply(&f, &self.power(base, gap)?),
        };
        while let Some((power, part)) = parts.pop() {
            let gap = power - parts.last().map_or(0, |next| next.0);
            let part = if let Some(scale) = &scale { self.multiply(&part, scale)? } else { part };
            sum = times_power(self.field.add(&sum, &part), n, gap)?;
            scale = scale.filter(|_| !parts.is_empty()).map(|scale| times_power(scale, d, gap)).transpose()?;
        }
        Ok(sum)
    }
}
