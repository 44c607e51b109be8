//! The factorisation of a black box on a random plane `[KT90]`, which gives its pattern and starts the lifting.

use std::cmp::Reverse;

use polyfac_algebra::{
    ring::{Ring, Vectors},
    sort::IndirectSort,
};

use super::{
    ERROR_BITS, Failure, Pattern, Result,
    ground::{Ground, Poly, Powers, Scalar},
    lift::{Lifter, Pencil},
    oracle::{Site, filled, product, value},
    section::{self, Plane},
    solver::{Solver, retry},
};

/// Over Q a plane for a pattern is bad with probability at most `2^-SURE_BITS`, so that one is enough.
const SURE_BITS: usize = ERROR_BITS as usize + 12;

/// The black box on a plane, and its factors there.
pub struct Section<G: Ground> {
    pub plane: Plane<Scalar<G>>,
    pub image: Poly<G>,
    pub factors: Powers<G>,
}

impl<G: Ground> Section<G> {
    /// The constant that makes a product agree with the black box at the origin, where that is not zero.
    pub fn unit(&self, ring: &G::Ring, powers: &Powers<G>) -> Option<Scalar<G>> {
        let at_origin = product(ring, powers.iter().map(|(f, m)| (value(ring, f, &self.plane.origin), *m)));
        Some(ring.mul(&ring.inverse(&at_origin)?, self.image.coefficients().last()?))
    }
}

impl<'a, G: Ground> Solver<'a, G> {
    /// The degrees and multiplicities.
    pub fn shape(&self) -> Result<Pattern> {
        if self.source.is_factor() {
            return Ok(Some(vec![(self.source.degree as usize, 1)]));
        }
        Ok(self.true_pencil()?.map(|pencil| pencil.shape()))
    }

    /// The factors on the line `y = 0` of a plane that preserves the pattern, in its order; `None` for zero.
    ///
    /// A plane with coordinates from a set `S` splits a factor, merges two or loses degree with probability at most
    /// `4 D^4 / |S|` (effective Hilbert irreducibility). A good plane maximises `rank` below, and a tie has the same
    /// pattern.
    pub fn true_pencil(&self) -> Result<Option<Pencil>> {
        let bad = plane_doubt_bits(self.source.degree);
        let bits = bad as usize + SURE_BITS;
        retry(|_| {
            let degree = self.total_degree()?;
            let rounds =
                self.chance.rounds((bad - self.ground.coordinate_bits(bits)).exp2()).ok_or(Failure::SmallField)?;
            let sections =
                (0..rounds).map(|_| self.section([degree; 2], degree, None, bits)).collect::<Result<Vec<_>>>()?;
            let rank = |Section { image, factors, .. }: &Section<G>| {
                let count: usize = factors.iter().map(|power| power.1).sum();
                (!image.is_empty(), image.total_degree(), Reverse(count), factors.len())
            };
            let best = sections.into_iter().max_by_key(rank).filter(|best| !best.image.is_empty());
            let Some(best) = best else { return Ok(None) };
            let pencil = self.pencil(&best, None, degree)?;
            if degree > 0 {
                self.lifter(&self.ground.site(&mut self.cx.random()), &pencil)?;
            }
            Ok(Some(pencil))
        })
    }

    /// The oracle of the factors of `pencil`.
    pub fn lifter(&self, site: &Site<G::Field>, pencil: &Pencil) -> Result<Lifter<'a, G::Field>> {
        Lifter::new(site, self.source.over(site, self.cx)?, pencil, self.cx)
    }

    /// Interpolates and factors on a random plane, in which the first variable or the `axis` is `t` plus a constant.
    /// `sides` are the degrees in `t` and `y`; if the second is zero, the plane is only a line.
    pub fn section(&self, sides: [usize; 2], total: usize, axis: Option<usize>, bits: usize) -> Result<Section<G>> {
        let (ground, source, cx) = (&self.ground, self.source, self.cx);
        cx.report("factoring on a plane", 0, 0);
        let draw = |_| ground.coordinate(bits, &mut self.chance.random());
        let [origin, mut direction, mut across] = [(); 3].map(|()| Vec::from_iter((0..source.variables).map(draw)));
        if axis.is_some() {
            direction.fill(ground.ring().zero());
        }
        if sides[1] == 0 {
            across.fill(ground.ring().zero());
        }
        if source.variables > 0 {
            (direction[axis.unwrap_or(0)], across[axis.unwrap_or(0)]) = (ground.ring().one(), ground.ring().zero());
        }
        let (plane, bound) = (Plane { origin, direction, across }, source.degree as f64);
        let height = source.height + bound * (bits + 2) as f64;
        let reduced = |site: &Site<G::Field>| plane.map(|c| site.number(&ground.number(c)));
        let image = |site: &Site<G::Field>| {
            Ok(vec![section::restrict(&site.field, &*source.over(site, cx)?, &reduced(site)?, sides, total, cx)?])
        };
        let accept = |mut found: Vec<Poly<G>>| {
            let f = found.swap_remove(0);
            let agrees = self.holds(bound, height + ground.height(f.coefficients()), 2, &|site, at| {
                let (field, plane) = (&site.field, reduced(site)?);
                let [t, y] = [0, 1].map(|v| filled(field, &at[v], 1));
                let point = Vec::from_iter((0..source.variables).map(|v| field.load(&plane.column(field, v, &t, &y))));
                Ok(self.whole_at(site, &point)? == self.value_in(site, &f, at)?)
            })?;
            Ok(agrees.then_some(f))
        };
        let image = ground.recover(height, false, image, accept, cx)?;
        let mut factors = if image.is_constant() { Vec::new() } else { ground.factor(&image, &cx.quiet())? };
        factors.sort_indirect_by_key(|(f, multiplicity)| (f.total_degree(), *multiplicity));
        Ok(Section { plane, image, factors })
    }

    /// The factors on the line `y = 0`. It is unlucky if the image there loses degree, or vanishes at the origin.
    pub fn pencil(&self, section: &Section<G>, axis: Option<usize>, degree: usize) -> Result<Pencil> {
        let (ring, Section { plane, image, factors }) = (self.ground.ring(), section);
        let numbers = |scalars: &[Scalar<G>]| scalars.iter().map(|c| self.ground.number(c)).collect();
        let on_line = |f: &Poly<G>| f.coefficient_of(1, 0).to_dense(ring, 0);
        let whole = on_line(image);
        if whole.len() != degree + 1 || ring.is_zero(&whole[0]) {
            return Err(Failure::Unlucky);
        }
        Ok(Pencil {
            origin: numbers(&plane.origin),
            direction: numbers(&plane.direction),
            axis,
            lead: self.ground.number(&whole[degree]),
            factors: factors.iter().map(|(f, multiplicity)| (numbers(&on_line(f)), *multiplicity)).collect(),
        })
    }
}

/// The logarithm of `4 D^4`.
pub fn plane_doubt_bits(degree: u64) -> f64 {
    2.0 + 4.0 * (degree.max(1) as f64).log2()
}
