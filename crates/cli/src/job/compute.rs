//! What a command does with one statement.

use std::{
    borrow::Cow,
    sync::mpsc,
    time::{Duration, Instant},
};

use polyfac::{Certificate, Disc, Domain, ErrorKind, Matrix, Options, Polynomial, QuotientRing};
use polyfac_text::{Statement, brackets, with_remedy};

use super::Job;
use crate::{
    answer::{Answer, Value},
    arguments::{Command, Elimination},
    failure::Failure,
};

/// Reading and computing share the one timeout.
pub struct Clock<'a> {
    options: &'a Options,
    timeout: Option<Duration>,
    begun: Instant,
}

impl Clock<'_> {
    /// Options with the time that is left.
    pub fn options(&self) -> Cow<'_, Options> {
        match self.timeout {
            Some(timeout) => Cow::Owned(self.options.clone().timeout(timeout.saturating_sub(self.begun.elapsed()))),
            None => Cow::Borrowed(self.options),
        }
    }
}

impl Job {
    pub(super) fn answer(&self, statement: &Statement, options: &Options) -> Result<Answer, Failure> {
        if !self.command.explains() {
            return self.answer_plainly(statement, options);
        }
        let (sender, steps) = mpsc::channel();
        let answer =
            self.answer_plainly(statement, &options.clone().on_step(move |step| drop(sender.send(step.clone()))))?;
        Ok(Answer { steps: Some(steps.try_iter().collect()), ..answer })
    }

    fn answer_plainly(&self, statement: &Statement, options: &Options) -> Result<Answer, Failure> {
        let clock = Clock { options, timeout: self.shared.timeout, begun: Instant::now() };
        let (text, mut notes, mut certificate) = (&*statement.text, statement.notes.clone(), None);
        let mut ring = self.ring(None, statement);
        let (value, time) = match (&self.command, self.digits(text)?) {
            (Command::Lll(_), _) => {
                let matrix: Matrix = text.parse()?;
                timed(|| Ok(Value::Matrix(matrix.lll(&clock.options())?)))
            }
            (Command::Verify { .. }, _) => {
                let proof = Certificate::parse_with(text, options)?;
                timed(|| Ok(Value::Verdict(proof.verify_with(&clock.options())?)))
            }
            (Command::Minpoly { max_degree, .. }, Some(disc)) => timed(|| {
                Ok(Value::Relation(disc.minimal_polynomial(self.variable(), *max_degree, &clock.options())?))
            }),
            (command, _) if command.form().is_some() => {
                let black_box = self.read_black_box(statement, &clock, &mut notes)?;
                ring = self.ring(Some((black_box.domain(), black_box.variables())), statement);
                timed(|| self.compute_with(&black_box, &clock.options()))
            }
            _ => {
                let (operands, adding) = self.timed_operands(statement, &clock, &mut notes)?;
                let (mut value, mut time) = timed(|| self.compute(&operands, &clock, &mut certificate))?;
                if let (Command::Cancel(_), Value::Polynomial(_, f)) = (&self.command, &value) {
                    time += adding;
                    value = Value::Quotient(f.clone(), f.to_quotient(&clock.options())?);
                }
                if let Some(f) = if let Value::Polynomial(_, f) = &value { Some(f) } else { operands.first() } {
                    ring = self.ring(Some((f.domain(), f.variables())), statement);
                    notes.extend(self.surprise(&value, &operands, f));
                }
                Ok((value, time))
            }
        }?;
        Ok(Answer { value, ring, time: Some(time), notes, certificate, steps: None })
    }

    /// Fractions are added as they are read. For `cancel --time`, this also gives the time from the first addition on.
    fn timed_operands(
        &self,
        statement: &Statement,
        clock: &Clock,
        notes: &mut Vec<String>,
    ) -> Result<(Vec<Polynomial>, Duration), Failure> {
        if !self.shared.time || !matches!(self.command, Command::Cancel(_)) {
            return Ok((self.operands(statement, clock, notes)?, Duration::ZERO));
        }
        let (sender, reports) = mpsc::channel();
        let options = &clock.options.clone().on_progress(move |_| sender.send(Instant::now()).unwrap_or(()));
        let operands = self.operands(statement, &Clock { options, ..*clock }, notes)?;
        Ok((operands, reports.try_recv().map_or(Duration::ZERO, |first| first.elapsed())))
    }

    fn operands(
        &self,
        statement: &Statement,
        clock: &Clock,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Polynomial>, Failure> {
        let text = &*statement.text;
        if matches!(self.command, Command::Minpoly { .. }) && text.contains('.') {
            let note = "the decimals in this formula were taken as exact; give a plain number to search by digits";
            notes.push(note.into());
        }
        let mut read = |part: &str| {
            let reading = self.reader.read_in(statement, part, &clock.options());
            let reading = reading.map_err(|error| Failure::from(error).inside(part, text))?;
            notes.extend(reading.notes.into_iter().map(|note| with_remedy(note, "--vars")));
            Ok(reading.polynomial)
        };
        if let Command::Quotient { element: Some(element), .. } = &self.command {
            let modulus = read(text)?;
            let reader = self.reader.clone().over(modulus.domain());
            let reader = if *modulus.domain() == Domain::integers() { &self.reader } else { &reader };
            let reading = reader
                .read(element, &clock.options())
                .map_err(|error| Failure::bad_input(format!("--element: {error}")))?;
            notes.extend(reading.notes);
            return Ok(vec![modulus, reading.polynomial]);
        }
        match self.command.combines() {
            true => brackets::split(text, &[',']).map(read).collect(),
            false => self.command.polynomials().map(|_| text).into_iter().map(read).collect(),
        }
    }

    /// The number for `minpoly`, if it is given by digits. Only a decimal point makes it inexact.
    fn digits(&self, text: &str) -> Result<Option<Disc>, Failure> {
        let is_numerical =
            self.domain.as_ref().is_none_or(|domain| domain.precision().is_some() && domain.padic_prime().is_none());
        let has_digits = matches!(self.command, Command::Minpoly { .. }) && is_numerical && text.contains('.');
        match has_digits.then(|| text.parse::<Disc>()) {
            Some(Err(error)) if error.kind() == ErrorKind::Invalid && text.contains(['(', '^', '/', '√']) => Ok(None),
            parsed => Ok(parsed.transpose()?),
        }
    }

    fn compute(
        &self,
        operands: &[Polynomial],
        clock: &Clock,
        certificate: &mut Option<Certificate>,
    ) -> Result<Value, Failure> {
        let options = &*clock.options();
        Ok(match (&self.command, operands) {
            (Command::Factor { certificate: Some(_), .. }, [f]) => {
                let (product, proof) = f.certify_with(options)?;
                *certificate = Some(proof);
                Value::Factors(product)
            }
            (Command::Factor { max_degree: None, .. }, [f]) => Value::Factors(f.factor_with(options)?),
            (Command::Factor { max_degree: Some(most), .. }, [f]) => Value::Factors(f.factor_up_to(*most, options)?),
            (Command::Roots { .. }, [f]) => Value::Roots(f.roots(options)?),
            (Command::SplittingField { max_degree, .. }, [f]) => Value::Field(f.splitting_field(*max_degree, options)?),
            (Command::Irreducible { primitive: true, .. }, [f]) => Value::Primitive(f.is_primitive(options)?),
            (Command::Irreducible { .. }, [f]) => Value::Irreducible(f.is_irreducible(options)?),
            (Command::Squarefree(_), [f]) => Value::Parts(f.squarefree(options)?),
            (Command::Discriminant(Elimination { variable, .. }), [f]) => {
                let found =
                    variable.as_ref().map_or_else(|| f.discriminant(options), |x| f.discriminant_in(x, options));
                Value::Polynomial("discriminant", found?)
            }
            (Command::Resultant(Elimination { variable, .. }), [f, g]) => {
                let found =
                    variable.as_ref().map_or_else(|| f.resultant(g, options), |x| f.resultant_in(g, x, options));
                Value::Polynomial("resultant", found?)
            }
            (Command::Gcd { cofactors: true, .. }, [f, g]) => Value::Gcd("cofactors", f.cofactors(g, options)?),
            (Command::Gcd { bezout: true, .. }, [f, g]) => Value::Gcd("bezout", f.bezout(g, options)?),
            (Command::Lcm(_), [f, g, others @ ..]) => {
                let lcm = others.iter().try_fold(f.lcm(g, options)?, |lcm, h| lcm.lcm(h, &clock.options()))?;
                Value::Polynomial("lcm", lcm)
            }
            (Command::Expand(_), [f]) => Value::Polynomial("polynomial", f.expand(options)?),
            (Command::Cancel(_), [f]) => Value::Polynomial("", f.cancel(options)?),
            (Command::Apart(Elimination { variable, .. }), [f]) => {
                Value::Fractions(variable.as_ref().map_or_else(|| f.apart(options), |x| f.apart_in(x, options))?)
            }
            (Command::Order(_), [f]) => Value::Order(f.order(options)?),
            (Command::Gcd { cofactors: false, bezout: false, .. }, [f, g, others @ ..]) => {
                let gcd = others.iter().try_fold(f.gcd(g, options)?, |gcd, h| gcd.gcd(h, &clock.options()))?;
                Value::Polynomial("gcd", gcd)
            }
            (Command::Minpoly { .. }, [number]) => {
                Value::Polynomial("polynomial", number.minimal_polynomial(self.variable(), options)?)
            }
            (Command::Decompose(_), [f]) => Value::Chain(f.decompose(options)?),
            (Command::Quotient { .. }, [f, a]) => {
                let ring = QuotientRing::new(f, options)?;
                Value::Element(ring.classify(a, &clock.options())?, ring.factor(a, &clock.options())?)
            }
            (Command::Quotient { .. }, [f]) => {
                Value::Components(QuotientRing::new(f, options)?.components(&clock.options())?)
            }
            (Command::Lift { prime, input }, [f]) => {
                let precision = input.ring.precision.unwrap_or_default();
                Value::Lifted(f.lift(prime.clone(), precision, options)?, prime.clone(), precision)
            }
            (Command::FindIrreducible { degree, kind, count, .. }, _) => {
                let domain =
                    self.domain.as_ref().ok_or_else(|| Failure::bad_input("name a finite field with --over"))?;
                if let Some(count) = count {
                    let mut all = Polynomial::irreducibles(domain, self.variable(), *degree, options)?;
                    let found = std::iter::from_fn(|| all.next_with(&clock.options()).transpose());
                    return Ok(Value::List(found.take(*count).collect::<Result<_, _>>()?));
                }
                let found = Polynomial::find_irreducible(domain, self.variable(), *degree, *kind, options)?;
                Value::Polynomial("polynomial", found)
            }
            _ => {
                let wanted = "expected two polynomials: as two arguments, or on one line with a comma between them";
                return Err(Failure::bad_input(format!("{wanted}; found {}", operands.len())));
            }
        })
    }
}

fn timed(work: impl FnOnce() -> Result<Value, Failure>) -> Result<(Value, Duration), Failure> {
    let start = Instant::now();
    Ok((work()?, start.elapsed()))
}
