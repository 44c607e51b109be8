//! The natural map from one polynomial ring to another.
//!
//! A variable, a parameter or a generator goes to the one of the same name, and a radical to the same complex number.
//! A scalar goes to its image in the prime field; a residue is lifted to `[0, p)` first.

use polyfac_algebra::{Context, integer::primes::gcd_word, sort::IndirectSort};
use polyfac_rings::Coordinates;

use super::{Radicals, Target};
use crate::{
    Domain, Error, Polynomial, Result,
    domain::Radical,
    error::excerpt,
    limits,
    polynomial::{Arithmetic, PolynomialRing, Product, Sum},
};

struct Homomorphism<'a> {
    source: &'a PolynomialRing,
    target: Arithmetic<'a>,
    /// The image of each variable and symbol of the source.
    images: Vec<Image<'a>>,
    radicals: &'a mut Radicals,
}

#[derive(Clone, Copy)]
enum Image<'a> {
    /// The variable or symbol of the target at this index.
    Symbol(usize),
    /// It is looked for only if it occurs, and to the power at which it occurs: that may need a smaller field.
    Radical(&'a Radical),
    /// The target lacks this name.
    Missing(&'a str),
}

impl Polynomial {
    /// The image in `variables` over `target`. A product stays one.
    pub(crate) fn mapped(&self, target: &Target, variables: Vec<String>, cx: &Context) -> Result<Self> {
        let product = self.as_product();
        target.build(variables.clone(), cx, &|arithmetic, radicals| {
            Homomorphism::new(&self.ring, &variables, arithmetic, radicals).product(&product)
        })
    }

    /// The image in the same variables over `domain`.
    pub(crate) fn in_domain(&self, domain: &Domain, cx: &Context) -> Result<Self> {
        self.mapped(&Target::over(domain), PolynomialRing::checked(domain, &self.names())?.variables.clone(), cx)
    }

    /// The image in `ring`, with all of its variables.
    pub(crate) fn mapped_into(&self, ring: &PolynomialRing, cx: &Context) -> Result<Self> {
        self.mapped(&Target { keeps_variables: true, ..Target::over(&ring.domain) }, ring.variables.clone(), cx)
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.variables().iter().map(String::as_str).collect()
    }
}

impl<'a> Homomorphism<'a> {
    fn new(
        source: &'a PolynomialRing,
        variables: &[String],
        target: Arithmetic<'a>,
        radicals: &'a mut Radicals,
    ) -> Self {
        let names = variables.iter().map(String::as_str).chain(target.domain.symbols());
        let indices: std::collections::BTreeMap<&str, usize> = names.zip(0..).collect();
        let named = |name: &'a str| indices.get(name).map_or(Image::Missing(name), |&index| Image::Symbol(index));
        // A field that was built from these radicals has them under the same names.
        let is_subfield = source.domain.bases().any(|constants| {
            constants.functions().is_none()
                && constants.radicals().count() == source.domain.radicals().count()
                && target.domain.contains(&constants)
        });
        let symbol = |(index, name): (usize, &'a str)| match (source.domain.radical(index), named(name)) {
            (Some(radical), Image::Missing(_)) => Image::Radical(radical),
            (Some(radical), _) if !radical.is_imaginary_unit() && !is_subfield => Image::Radical(radical),
            (_, image) => image,
        };
        let images =
            source.variables.iter().map(|name| named(name)).chain(source.domain.symbols().enumerate().map(symbol));
        Self { source, target, images: images.collect(), radicals }
    }

    fn product(&mut self, product: &Product) -> Result<Product> {
        let (target, width) = (self.target, self.images.len());
        let mut image = Product::from(target.scalars.image(product.scalar.clone())?);
        let mut monomial = product.monomial.clone();
        monomial.sort_indirect_by(Ord::cmp);
        for (index, exponent) in monomial {
            let power = Coordinates::term(
                &Vec::from_iter((0..width).map(|i| u64::from(i == index) * exponent.unsigned_abs())),
                1.into(),
            );
            self.times_power(&mut image, &power, exponent.signum())?;
        }
        for (piece, exponent) in &product.pieces {
            let terms = self.source.domain.tower().export(piece, target.cx)?;
            self.times_power(&mut image, &terms, *exponent)?;
        }
        Ok(image)
    }

    fn times_power(&mut self, product: &mut Product, base: &Coordinates, exponent: i64) -> Result<()> {
        let mut power = self.sum(base)?;
        self.target.raise_reduced(&mut power, exponent)?;
        self.target.times(product, power)
    }

    fn sum(&mut self, f: &Coordinates) -> Result<Product> {
        let target = self.target;
        let mut sum = Sum::new(&target);
        for (term, scalar) in f.coefficients().iter().enumerate() {
            target.cx.check()?;
            let mut coefficient = Product::from(target.scalars.image(scalar.clone())?);

            for (index, exponent) in f.monomial(term).enumerate().filter(|power| power.1 > 0) {
                match self.images[index] {
                    Image::Symbol(to) => target.times(&mut coefficient, Product::power_of(to, exponent as i64))?,
                    Image::Radical(radical) => {
                        target.times(&mut coefficient, self.radical_power(radical, exponent)?)?
                    }
                    Image::Missing(name) => {
                        return Err(Error::invalid(format!("`{}` is not among the variables", excerpt(name))));
                    }
                }
            }
            sum.add(&target, coefficient)?;
        }
        sum.finish(&target)
    }

    fn radical_power(&mut self, radical: &Radical, exponent: u64) -> Result<Product> {
        let constants = self.source.domain.symbols().len() - self.source.domain.formal_symbols();
        let base = self.sum(&radical.base_among(constants).in_last_variables(self.images.len()))?;
        let common = gcd_word(radical.index(), exponent);
        let root = self.target.radical(base, radical.index() / common)?;
        let mut power = self.radicals.value(root, self.target)?;
        self.target.raise(&mut power, limits::exponent((exponent / common).try_into().ok())?)?;
        Ok(power)
    }
}
