//! A command with its options, set up once for all its statements.

mod black_box;
mod compute;
mod notes;

use std::time::{Duration, Instant};

use polyfac::{Domain, Limit, Notation, Options, Reader};
use polyfac_text::names;

use crate::{
    answer::{Answer, Value},
    arguments::{Command, Invocation, Shared},
    failure::Failure,
    input::{Expected, Statement, Statements},
    plot,
    report::Report,
    targets::{self, PlotFile},
};

pub struct Job {
    pub command: Command,
    pub shared: Shared,
    options: Options,
    /// The options for a statement that has one thread to itself.
    serial: Options,
    pub threads: usize,
    reader: Reader,
    domain: Option<Domain>,
    variables: Option<Vec<String>>,
    /// Whether the domain is a finite field whose modulus polyfac chose.
    has_default_modulus: bool,
    /// The time that the domain took to set up.
    setup: Duration,
    plot: Option<PlotFile>,
}

impl Job {
    pub fn new(Invocation { command, shared }: Invocation, options: Options) -> Result<Self, Failure> {
        let threads = shared.thread_count();
        let options = shared.limit.iter().fold(options, |options, &(limit, value)| options.limit(limit, value));
        let options = options.threads(threads).seed(shared.seed);
        let options = options.method(command.working().and_then(|working| working.method).unwrap_or_default());
        let options = if let Some(limit) = shared.timeout { options.timeout(limit) } else { options };
        // Also finds a bad choice of back end, once and not for each line.
        Reader::new().read("0", &options)?;

        targets::protect_input(&command)?;

        let spelling = command.domain();
        let start = Instant::now();
        let domain = spelling.as_ref().map(|spelling| Domain::parse_with(spelling, &options)).transpose()?;
        let domain = with_precision(domain, &command)?;
        let setup = start.elapsed();

        let list = command.polynomials().and_then(|input| input.from);
        if command.form().is_some_and(|form| list.is_some_and(|list| form.circuit || list != Notation::Singular)) {
            return Err(Failure::bad_input("this notation cannot be used with --det or --circuit"));
        }
        let mut reader = Reader::new().notation(list.unwrap_or_default());
        if let Some(domain) = &domain {
            reader = reader.over(domain);
        }
        let listed = command.ring().and_then(|ring| ring.vars.as_ref());
        let variables = listed.map(|lists| Vec::from_iter(lists.iter().flat_map(|list| names::listed(list))));
        let reader = variables.iter().fold(reader, Reader::variables);
        let given: String = spelling.iter().flat_map(|spelling| spelling.split_whitespace()).collect();
        let is_given = |name: &str| given.contains(&format!("[{name}]")) || given.contains(&format!("[{name},"));
        let finite = domain.as_ref().filter(|own| own.characteristic() != 0.into());
        let has_default_modulus = finite.and_then(Domain::generator).is_some_and(|name| !is_given(name));
        let (plot, serial) = (command.plot().map(PlotFile::new).transpose()?, options.clone().threads(1));
        Ok(Self {
            command,
            shared,
            options,
            serial,
            threads,
            reader,
            domain,
            variables,
            has_default_modulus,
            setup,
            plot,
        })
    }

    /// Opens the input.
    pub fn statements(&self) -> Result<Statements, Failure> {
        let variables = self.variables.iter().flatten().map(String::as_str);
        let names = variables.chain(self.domain.iter().flat_map(Domain::symbols)).collect();
        let most_bytes = self.options.limit_of(Limit::Input).try_into().unwrap_or(usize::MAX);
        Statements::of(&Expected { command: &self.command, most_bytes, variable: self.variable(), names })
    }

    /// The variable for an answer that has no input polynomial to take one from: the first of `--vars`, or `x`.
    fn variable(&self) -> &str {
        self.variables.iter().flatten().next().map_or("x", String::as_str)
    }

    /// Answers a statement, on this thread alone if the others are busy.
    pub fn report(&self, statement: &Statement, is_first: bool, is_busy: bool) -> Report {
        let answer = match &statement.content.fault {
            Some(fault) => Err(Failure::bad_input(fault)),
            None => self.answer(&statement.content, if is_busy { &self.serial } else { &self.options }),
        };
        let mut answer = match answer {
            Ok(answer) => answer,
            Err(failure) => return Report::failure(&failure, statement, self.shared.format),
        };
        let setup = if is_first { self.setup } else { Duration::ZERO };
        answer.time = answer.time.filter(|_| self.shared.time).map(|time| time + setup);
        let report = Report::answer(&answer, statement, self.shared.format);
        if let Err(failure) = self.plot(&answer, is_first) { report.aside(&failure) } else { report }
    }

    /// Draws the roots, if that was asked for.
    fn plot(&self, answer: &Answer, is_first: bool) -> Result<(), Failure> {
        let (Some(file), Value::Roots(roots)) = (&self.plot, &answer.value) else { return Ok(()) };
        if !is_first {
            return Err(Failure::bad_input("--plot draws one polynomial, the first"));
        }
        file.write(&plot::svg(roots))
    }
}

/// Applies `--digits` or `--precision`, and refuses one that means nothing over the domain.
fn with_precision(domain: Option<Domain>, command: &Command) -> Result<Option<Domain>, Failure> {
    let Some(ring) = command.ring() else { return Ok(domain) };
    let is_padic = domain.as_ref().is_some_and(|domain| domain.padic_prime().is_some());
    let is_numerical = !is_padic && domain.as_ref().is_some_and(|domain| domain.precision().is_some());
    let is_lift = matches!(command, Command::Lift { .. });
    let refusals = [
        (is_lift && ring.precision.is_none(), "`lift` needs --precision N, for the modulus P^N"),
        (ring.precision.is_some() && !is_padic && !is_lift, "--precision is for Qp(p); over R and C use --digits"),
        (ring.digits.is_some() && !is_numerical, "--digits is for R and C; over Qp(p) use --precision"),
        (command.plot().is_some() && !is_numerical, "--plot draws roots over R or C"),
    ];
    match (refusals.into_iter().find(|refusal| refusal.0), &domain, ring.digits.or(ring.precision)) {
        (Some((_, message)), ..) => Err(Failure::bad_input(message)),
        (_, Some(domain), Some(digits)) if !is_lift => Ok(Some(domain.with_precision(digits)?)),
        _ => Ok(domain),
    }
}
