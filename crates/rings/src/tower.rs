//! Towers of algebraic extensions of Q or GF(p): a [`BaseField`], presented in the generators that a user chose.

use std::{cmp::Ordering, convert::Infallible, sync::Arc};

use polyfac_algebra::{Context, Interrupted, Rational, sort::IndirectSort, sparse::Sparse};

use crate::{Adjoined, BaseField, Coordinates, Poly, coordinates, table::Table};

/// A field with a basis of monomials in some generators. Arithmetic is done in the field; only reading, printing and
/// sorting need the basis.
#[derive(Clone)]
pub struct Tower {
    field: BaseField,
    /// The degree of each generator over those before it.
    degrees: Vec<usize>,
    /// Each generator, which for one of degree one is a polynomial in those before it.
    generators: Vec<Coordinates>,
    /// The change to the field's own basis, and its inverse; `None` for the identity.
    tables: Option<Arc<[Table; 2]>>,
}

impl From<BaseField> for Tower {
    /// In the field's own generator, if it has one.
    fn from(field: BaseField) -> Self {
        let generators = vec![coordinates::symbol(1, 0); field.generators()];
        Self { degrees: field.degrees(), generators, field, tables: None }
    }
}

impl Tower {
    /// Q.
    pub const RATIONALS: Self =
        Self { field: BaseField::RATIONALS, degrees: Vec::new(), generators: Vec::new(), tables: None };

    /// The field.
    #[inline]
    pub fn field(&self) -> &BaseField {
        &self.field
    }

    /// Whether its basis is the field's own.
    pub fn is_simple(&self) -> bool {
        self.tables.is_none()
    }

    /// The degree of each generator over those before it.
    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// The generators, as constants.
    pub fn generators(&self) -> &[Coordinates] {
        &self.generators
    }

    /// The polynomial with these coordinates in the generators.
    pub fn import(&self, f: &Coordinates, cx: &Context) -> Result<Poly, Interrupted> {
        match &self.tables {
            Some(tables) => self.field.gather(&tables[0].apply(f, &|| cx.check())?, cx),
            None => self.field.gather(f, cx),
        }
    }

    /// The coordinates of `f` in the generators.
    pub fn export(&self, f: &Poly, cx: &Context) -> Result<Coordinates, Interrupted> {
        self.export_while(f, &|| cx.check())
    }

    /// [`export`](Self::export), where nothing may interrupt it.
    pub fn coordinates(&self, f: &Poly) -> Coordinates {
        let Ok(coordinates) = self.export_while::<Infallible>(f, &|| Ok(()));
        coordinates
    }

    fn export_while<E>(&self, f: &Poly, check: &dyn Fn() -> Result<(), E>) -> Result<Coordinates, E> {
        let own = self.field.scatter(f);
        if let Some(tables) = &self.tables { tables[1].apply(&own, check) } else { Ok(own) }
    }

    /// The image of `f` in a tower that [extends](Self::extend) this one.
    pub fn include(&self, f: &Poly, larger: &Self, cx: &Context) -> Result<Poly, Interrupted> {
        larger.import(&self.export(f, cx)?.in_first_variables(f.variables() + larger.degrees.len()), cx)
    }

    /// Sorts polynomials by `first`, and then by their coordinates from the leading one down.
    pub fn sort<T>(
        &self,
        items: &mut Vec<(Poly, T)>,
        first: &dyn Fn(&Poly, &Poly) -> Ordering,
        cx: &Context,
    ) -> Result<(), Interrupted> {
        if self.is_simple() || items.len() < 2 {
            items.sort_indirect_by(|(f, _), (g, _)| first(f, g).then_with(|| self.field.compare(f, g)));
            return Ok(());
        }
        let keyed = items.drain(..).map(|item| Ok((self.export(&item.0, cx)?, item)));
        let mut keyed: Vec<_> = keyed.collect::<Result<_, Interrupted>>()?;
        keyed.sort_indirect_by(|(a, f), (b, g)| first(&f.0, &g.0).then_with(|| coordinates::compare(a, b)));
        items.extend(keyed.into_iter().map(|(_, item)| item));
        Ok(())
    }

    /// The tower with one more generator: a root of a monic irreducible `m` in one variable, which is not checked.
    pub fn extend(&self, m: &Poly, cx: &Context) -> Result<Self, Interrupted> {
        let (own, count, degree) = (&self.field, self.degrees.len(), m.degree(0) as usize);
        if count == 0 && degree > 1 {
            return Ok(self.with_first_root(m, cx));
        }
        let (degrees, total) = ([&self.degrees[..], &[degree]].concat(), own.degree() * degree);
        cx.afford(TABLE_ENTRY_BYTES * (total as f64).powi(2))?;
        let Adjoined { inclusion, root, generator } = own.adjoin(m, cx)?;

        let mut forward = Vec::new();
        for index in 0..own.degree() {
            let monomial = Sparse::term(&Vec::from_iter(coordinates::exponents(index, &self.degrees)), Rational::ONE);
            let image = inclusion.apply(&self.import(&monomial, cx)?, cx)?;
            forward.extend(inclusion.field.progression(image, &root, degree, cx)?);
        }
        let (mut backward, mut power) = (Vec::new(), own.one(1));
        for _ in 0..total {
            backward.push(self.export(&power, cx)?.move_variable(0, count));
            power = own.remainder(own.mul(&power, &generator, cx)?, m, 0, cx)?;
        }

        let newest = if degree == 1 { own.root(m).in_first_variables(1) } else { own.variable(1, 0) };
        let older = self.generators.iter().map(|generator| generator.in_first_variables(count + 1));
        let generators = older.chain([self.export(&newest, cx)?.move_variable(0, count)]).collect();
        Ok(Self { generators, ..Self::from(inclusion.field).presented(degrees, &forward, &backward) })
    }

    /// Over a prime field the new generator is a rational multiple of the root, so both tables are diagonal.
    fn with_first_root(&self, m: &Poly, cx: &Context) -> Self {
        let (field, scale) = self.field.with_root(&self.field.scatter(m), cx);
        if scale.is_one() {
            return field.into();
        }
        let scaled = |ratio: Rational| {
            let powers = std::iter::successors(Some(Rational::ONE), move |power| Some(power * &ratio));
            Vec::from_iter((0..m.degree(0)).zip(powers).map(|(exponent, c)| Sparse::term(&[exponent], c)))
        };
        Self::from(field.clone()).presented(field.degrees(), &scaled(Rational::ONE / &scale), &scaled(scale))
    }

    /// This field as a tower with these `degrees`. `forward` and `backward` are the images of the two monomial bases.
    fn presented(self, degrees: Vec<usize>, forward: &[Coordinates], backward: &[Coordinates]) -> Self {
        let there = Table::new(&degrees, &self.degrees, self.field.prime(), forward);
        let back = Table::new(&self.degrees, &degrees, self.field.prime(), backward);
        Self { degrees, tables: Some(Arc::new([there, back])), ..self }
    }
}

/// An estimate, for both tables and the work of making them.
const TABLE_ENTRY_BYTES: f64 = 200.0;
