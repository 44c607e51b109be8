//! Factor refinement: polynomials as products of powers of pairwise coprime ones, found by gcds without factoring.

use polyfac_algebra::{Context, Interrupted};

use crate::{
    BaseField, Poly,
    base_field::screen::{Images, Screen},
};

/// So many divisions by one element are made singly. Further ones are by its square, recursively.
const SINGLE_DIVISIONS: i64 = 8;

/// Members of a [`CoprimeBasis`] by their indices, each with an exponent.
pub type Exponents = Vec<(usize, i64)>;

/// Pairwise coprime normalised polynomials, the *elements*. The first are the variables, and no other has a monomial
/// factor. An element that has to be split keeps its index, which [`resolve`](Self::resolve) replaces by its parts.
pub struct CoprimeBasis<'a> {
    field: &'a BaseField,
    variables: usize,
    /// Those after the variables.
    members: Vec<Member>,
    screen: Option<Screen>,
    cx: &'a Context<'a>,
}

enum Member {
    Element { f: Poly, is_linear: bool, images: Option<Images> },
    Split(Exponents),
}

impl<'a> CoprimeBasis<'a> {
    /// The basis of the variables alone.
    pub fn new(field: &'a BaseField, variables: usize, cx: &'a Context<'a>) -> Self {
        Self { field, variables, members: Vec::new(), screen: Screen::new(field, variables, cx), cx }
    }

    /// The indices of the elements that are not variables.
    pub fn elements(&self) -> impl Iterator<Item = usize> {
        let indexed = self.members.iter().zip(self.variables..);
        indexed.filter(|(member, _)| matches!(member, Member::Element { .. })).map(|(_, index)| index)
    }

    /// The element with this index, unless it is a variable.
    pub fn element(&self, index: usize) -> Option<&Poly> {
        match &self.members[index.checked_sub(self.variables)?] {
            Member::Element { f, .. } => Some(f),
            Member::Split(_) => unreachable!("the index is resolved"),
        }
    }

    /// The same product in elements: sorted, each at most once, and with no exponent zero.
    pub fn resolve(&self, mut pending: Exponents) -> Result<Exponents, Interrupted> {
        let mut powers = Exponents::with_capacity(pending.len());
        while let Some((index, exponent)) = pending.pop() {
            match index.checked_sub(self.variables).map(|member| &self.members[member]) {
                Some(Member::Split(parts)) => pending.extend(raised(parts, exponent)?),
                _ => powers.push((index, exponent)),
            }
        }
        powers.sort_unstable();
        for run in powers.chunk_by(|a, b| a.0 == b.0) {
            let sum = run.iter().map(|power| i128::from(power.1)).sum::<i128>();
            pending.extend((sum != 0).then_some((run[0].0, sum.try_into().or(Err(Interrupted::TooLarge))?)));
        }
        Ok(pending)
    }

    /// Refines the basis until a normalised `f` is a product of its elements, and gives that product.
    pub fn insert(&mut self, mut f: Poly) -> Result<Exponents, Interrupted> {
        let mut powers = take_monomial(&mut f, (0..self.variables).map(|variable| (variable, i64::MAX)));
        let known = self.elements().find(|&index| self.element(index) == Some(&f));
        match known {
            Some(index) => powers.push((index, 1)),
            None => powers.extend(self.insert_among(f, self.elements().collect())?),
        }
        Ok(powers)
    }

    /// [`insert`](Self::insert), for an `f` that is prime to all elements but `others`.
    fn insert_among(&mut self, mut f: Poly, others: Vec<usize>) -> Result<Exponents, Interrupted> {
        let mut powers = self.divide_out(&mut f, others.into_iter().map(|index| (index, i64::MAX)).collect())?;
        if !f.is_constant() {
            powers.push((self.variables + self.members.len(), 1));
            let images = self.screen.as_ref().map(|screen| screen.images(&f));
            self.members.push(Member::Element { is_linear: f.total_degree(self.variables) == 1, f, images });
        }
        Ok(powers)
    }

    /// Divides `f`, which is not zero, by its gcd with the resolved product `room`, and gives that gcd.
    pub fn divide_out(&mut self, f: &mut Poly, mut room: Exponents) -> Result<Exponents, Interrupted> {
        let variables = room.partition_point(|power| power.0 < self.variables);
        let mut found = take_monomial(f, room.drain(..variables));
        while !room.is_empty() && !f.is_constant() {
            self.cx.check()?;
            self.drop_coprime(f, &mut room)?;
            let before = found.len();
            for (index, most) in &mut room {
                let Member::Element { f: element, is_linear, .. } = &self.members[*index - self.variables] else {
                    unreachable!("the room is resolved")
                };
                let count = self.divide_often(f, element, *most)?;
                found.extend((count > 0).then_some((*index, count)));
                *most = if *is_linear { 0 } else { *most - count };
            }
            room.retain(|power| power.1 > 0);
            if found.len() > before {
                continue;
            }
            // No element divides, so each shares at most a proper factor.
            for (index, most) in std::mem::take(&mut room) {
                let element = self.element(index).expect("it is no variable");
                let [common, rest, cofactor] = self.field.cofactors(element, f, self.cx)?;
                if !common.is_constant() {
                    let taken = self.split(index, common, rest)?;
                    let left = |(part, times): (usize, i64)| {
                        let used = taken.iter().find(|power| power.0 == part).map_or(0, |power| power.1);
                        Some((part, times.saturating_mul(most) - used)).filter(|power| power.1 > 0)
                    };
                    room.extend(self.resolve(vec![(index, 1)])?.into_iter().filter_map(left));
                    found.extend(taken);
                    *f = cofactor;
                }
            }
        }
        Ok(found)
    }

    /// Forgets the elements that are plainly prime to `f`.
    fn drop_coprime(&self, f: &Poly, room: &mut Exponents) -> Result<(), Interrupted> {
        let Some(screen) = &self.screen else { return Ok(()) };
        let own = screen.images(f);
        for (index, most) in room.iter_mut() {
            if let Member::Element { f: element, images: Some(images), is_linear } =
                &self.members[*index - self.variables]
                && screen.separates((f, &own), (element, images), *is_linear, self.cx)?
            {
                *most = 0;
            }
        }
        room.retain(|power| power.1 > 0);
        Ok(())
    }

    /// Divides `f` by `g` as often as it can, but at `most` times, and says how often.
    fn divide_often(&self, f: &mut Poly, g: &Poly, most: i64) -> Result<i64, Interrupted> {
        let mut count = 0;
        while count < most && !f.is_constant() {
            let Some(quotient) = self.field.quotient(f, g, self.cx)? else { break };
            (*f, count) = (quotient, count + 1);
            if count == SINGLE_DIVISIONS && 2 * g.total_degree(self.variables) <= f.total_degree(self.variables) {
                count += 2 * self.divide_often(f, &self.field.mul(g, g, self.cx)?, (most - count) / 2)?;
            }
        }
        Ok(count)
    }

    /// Replaces the element `common * rest` by a coprime basis of the two, and gives `common` in it.
    fn split(&mut self, index: usize, common: Poly, rest: Poly) -> Result<Exponents, Interrupted> {
        let first = self.insert_among(common, Vec::new())?;
        let second = self.insert_among(rest, first.iter().map(|power| power.0).collect())?;
        self.members[index - self.variables] = Member::Split([&first[..], &second].concat());
        self.resolve(first)
    }
}

/// Each exponent times `exponent`.
pub fn raised(powers: &[(usize, i64)], exponent: i64) -> Result<Exponents, Interrupted> {
    powers.iter().map(|&(index, own)| Ok((index, own.checked_mul(exponent).ok_or(Interrupted::TooLarge)?))).collect()
}

/// Divides `f` by its gcd with a monomial, and gives that gcd.
fn take_monomial(f: &mut Poly, monomial: impl Iterator<Item = (usize, i64)>) -> Exponents {
    let (mut monomial, mut found) = (monomial.peekable(), Exponents::new());
    let ranges = if monomial.peek().is_some() { f.exponent_ranges() } else { Vec::new() };
    for (variable, most) in monomial.filter(|power| ranges[power.0].0 > 0) {
        let exponent = most.min(ranges[variable].0 as i64);
        f.shift(variable, -exponent);
        found.push((variable, exponent));
    }
    found
}
