//! One call from Python: its keyword arguments, its clock, and the names of its SymPy symbols.

use std::{
    collections::VecDeque,
    sync::{Arc, LazyLock, Mutex, PoisonError, mpsc},
    time::{Duration, Instant},
};

use polyfac::{ErrorKind, Limit, Method, Notation, Options};
use polyfac_cli::{NOTATIONS, named};
use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{IntoPyDict, PyDict, PyString},
};

use crate::{
    classes::{Domain, Polynomial},
    errors::{self, OrRaise},
    names::Names,
    worker,
};

/// Small work is first tried on the caller's thread, within bounds that keep it from delaying Ctrl-C.
static QUICK: LazyLock<Options> = LazyLock::new(|| {
    let options = Options::new().threads(1).timeout(Duration::from_micros(300));
    options.limit(Limit::Degree, 64).limit(Limit::IntegerBits, 1 << 14).limit(Limit::Precision, 1000)
});

/// The domains that were lately set up, by their spellings. Only a thread that holds the GIL locks them.
static RECENT: Mutex<VecDeque<(String, polyfac::Domain)>> = Mutex::new(VecDeque::new());
const DOMAINS_KEPT: usize = 32;

const KEYWORDS: [&str; 11] = [
    "variables",
    "notation",
    "digits",
    "precision",
    "threads",
    "seed",
    "timeout",
    "limits",
    "method",
    "on_step",
    "packed",
];

#[pyclass(module = "polyfac._native")]
#[derive(Default)]
pub struct Call {
    pub domain: Option<polyfac::Domain>,
    pub variables: Option<Vec<String>>,
    pub notation: Option<Notation>,
    /// Whether an integer among the coefficients is a packed element of a finite field.
    pub is_packed: bool,
    pub names: Names,
    /// The generators of the SymPy `Poly`s that were read.
    pub generators: Vec<String>,
    /// The variable that the caller names as the main one, then each that an input names.
    pub leading: Vec<String>,
    /// The first of those, in the caller's words, if it gave way to a root of it.
    pub replaced_leading: Option<String>,
    /// Whether a variable gave way to powers of others.
    pub has_replaced: bool,
    /// Whether a float's hidden digits have had their note.
    pub has_noted_digits: bool,
    /// Whether a value so far is too large for a quick try.
    pub is_large: bool,
    threads: usize,
    seed: u64,
    method: Method,
    deadline: Option<Instant>,
    limits: Vec<(Limit, u64)>,
    on_step: Option<Py<PyAny>>,
}

impl Call {
    pub fn new(py: Python, over: Option<&Bound<PyAny>>, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let (mut call, mut digits, mut precision) = (Self::default(), None, None);
        for (key, value) in options.into_iter().flatten() {
            match (key.cast::<PyString>()?.to_str()?, value.is_none()) {
                ("variables", false) => call.variables = Some(call.names.declare(&value)?),
                ("notation", false) => call.notation = Some(notation(&value)?),
                ("packed", false) => call.is_packed = value.is_truthy()?,
                ("digits", false) => digits = Some(count(&value, "digits")?),
                ("precision", false) => precision = Some(count(&value, "precision")?),
                ("threads", false) => call.threads = count(&value, "threads")?,
                ("seed", false) => call.seed = count(&value, "seed")? as u64,
                ("timeout", false) => call.deadline = deadline(&value)?,
                ("limits", false) => call.limits = limits(&value)?,
                ("method", false) => call.method = value.str()?.to_str()?.parse().or_raise(py)?,
                ("on_step", false) => call.on_step = Some(value.unbind()),
                (name, true) if KEYWORDS.contains(&name) => {}
                (other, _) => return Err(PyTypeError::new_err(format!("unexpected keyword argument '{other}'"))),
            }
        }
        // Digits alone mean C.
        let implied = digits.or(precision).map(|_| PyString::new(py, "C").into_any());
        call.domain = over.or(implied.as_ref()).map(|over| call.named_domain(over, digits, precision)).transpose()?;
        Ok(call)
    }

    /// The domain that `over` is or spells, with these digits.
    pub fn named_domain(
        &self,
        over: &Bound<PyAny>,
        digits: Option<usize>,
        precision: Option<usize>,
    ) -> PyResult<polyfac::Domain> {
        let (py, wanted) = (over.py(), |_| PyTypeError::new_err("a domain is a Domain, or text such as 'GF(7)'"));
        let domain = match over.cast::<PyString>() {
            Ok(spelling) => self.parse_domain(py, spelling.to_str()?)?,
            Err(_) => over.cast::<Domain>().map_err(wanted)?.get().0.clone(),
        };
        match (digits, precision, domain.padic_prime().is_some()) {
            (None, None, _) => Ok(domain),
            (Some(count), None, false) | (None, Some(count), true) => domain.with_precision(count).or_raise(py),
            _ => Err(errors::invalid(py, "`digits` is for R and C, and `precision` is for Qp(p)")),
        }
    }

    pub fn parse_domain(&self, py: Python, spelling: &str) -> PyResult<polyfac::Domain> {
        let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, domain)) = recent().iter().find(|entry| entry.0 == spelling) {
            return Ok(domain.clone());
        }
        let text = spelling.to_string();
        let domain = self.run_once(py, move |options| polyfac::Domain::parse_with(&text, options))?.or_raise(py)?;
        let mut recent = recent();
        recent.truncate(DOMAINS_KEPT - 1);
        recent.push_front((spelling.into(), domain.clone()));
        Ok(domain)
    }

    /// A call with no limit on size, for values that the package made itself.
    pub fn unlimited(self) -> Self {
        let limits = [Limit::Input, Limit::Degree, Limit::IntegerBits, Limit::Memory].map(|limit| (limit, u64::MAX));
        Self { limits: limits.into(), ..self }
    }

    pub fn limit_of(&self, limit: Limit) -> u64 {
        self.limits.iter().rfind(|own| own.0 == limit).map_or_else(|| Options::new().limit_of(limit), |own| own.1)
    }

    /// Notices Ctrl-C and the timeout in a loop that holds the GIL.
    pub fn check(&self, py: Python) -> PyResult<()> {
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Err(errors::timeout(py));
        }
        py.check_signals()
    }

    /// Runs `work` without the GIL. It may be run twice.
    pub fn run<T: Send + 'static>(
        &mut self,
        py: Python,
        work: impl Fn(&Options) -> Result<T, polyfac::Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        if !self.is_large && self.limits.is_empty() && self.on_step.is_none() && self.method == Method::default() {
            // `QUICK` is made under the GIL, so no thread forks meanwhile.
            let quick = &*QUICK;
            let seeded = (self.seed != 0).then(|| quick.clone().seed(self.seed));
            match py.detach(|| work(seeded.as_ref().unwrap_or(quick))) {
                Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Timeout) => self.is_large = true,
                done => return done.or_raise(py),
            }
        }
        self.is_large = true;
        self.run_once(py, work)?.or_raise(py)
    }

    pub fn run_once<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Options) -> T + Send + 'static,
    ) -> PyResult<T> {
        let options = worker::pool(py, self.threads).seed(self.seed).method(self.method);
        let options = self.limits.iter().fold(options, |options, &(limit, value)| options.limit(limit, value));
        let Some(listener) = &self.on_step else { return worker::run(py, options, self.deadline, work) };
        // The steps are passed on afterwards, on the caller's thread.
        let (sender, steps) = mpsc::channel();
        let answer = worker::run(py, options.on_step(move |step| drop(sender.send(step.clone()))), self.deadline, work);
        let class = py.import("polyfac._steps")?.getattr("Step")?;
        for step in steps.try_iter() {
            let values = step.values().into_py_dict(py)?;
            listener.call1(py, (class.call1((step.kind(), step.to_string(), values, step.to_latex()))?,))?;
        }
        answer
    }

    /// A polynomial for Python, which remembers the symbols that this call has met.
    pub fn wrap(&self, value: impl Into<Arc<polyfac::Polynomial>>) -> Polynomial {
        Polynomial { value: value.into(), symbols: self.names.shared(), is_large: self.is_large, leading: None }
    }

    /// The variable of a polynomial that is made and not given.
    pub fn variable(&self) -> String {
        self.variables.iter().flatten().next().map_or("x", String::as_str).into()
    }
}

pub fn count(value: &Bound<PyAny>, name: &str) -> PyResult<usize> {
    value.extract().map_err(|_| errors::invalid(value.py(), &format!("`{name}` must be an integer from 0 to 2^64 - 1")))
}

fn deadline(value: &Bound<PyAny>) -> PyResult<Option<Instant>> {
    let seconds = value.extract().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds =
        seconds.ok_or_else(|| errors::invalid(value.py(), "`timeout` must be a positive number of seconds"))?;
    Ok(Duration::try_from_secs_f64(seconds).ok().and_then(|timeout| Instant::now().checked_add(timeout)))
}

fn limits(value: &Bound<PyAny>) -> PyResult<Vec<(Limit, u64)>> {
    let entry = |item: PyResult<Bound<PyAny>>| {
        let wanted = |_| PyTypeError::new_err("`limits` must map names to numbers, as in {'memory': 8e9}");
        let (name, size): (String, f64) = item?.extract().map_err(wanted)?;
        let size = (size >= 1.0).then_some(size as u64);
        let size = size.ok_or_else(|| errors::invalid(value.py(), "a limit must be at least 1"))?;
        Ok((name.parse().or_raise(value.py())?, size))
    };
    let items = value.call_method0("items").map_err(|_| PyTypeError::new_err("`limits` must map names to sizes"))?;
    items.try_iter()?.map(entry).collect()
}

fn notation(value: &Bound<PyAny>) -> PyResult<Notation> {
    let name = value.str()?.to_str()?.to_ascii_lowercase();
    let known = named(NOTATIONS, &name).or((name == "expression").then_some(Notation::Expression));
    let message = "`notation` must be expression, ascending, descending, flint, ntl, exponents, hex or singular";
    known.ok_or_else(|| errors::invalid(value.py(), message))
}
