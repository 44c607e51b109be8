//! Answers as text and LaTeX.

mod json;
pub mod methods;
mod steps;

use std::time::Duration;

use polyfac::{
    BlackBox, Certificate, Component, Disc, Domain, ElementKind, Factorization, Integer, Matrix, PartialFractions,
    Pattern, Polynomial, Relation, Root, SplittingField, Step, Verdict,
};

use crate::arguments::Format;

pub struct Answer {
    pub value: Value,
    pub ring: Ring,
    /// The time of the computation, if it is to be shown.
    pub time: Option<Duration>,
    /// How doubtful input was read.
    pub notes: Vec<String>,
    pub certificate: Option<Certificate>,
    /// The steps of the work, if they are to be shown.
    pub steps: Option<Vec<Step>>,
}

/// Where an answer lies.
#[derive(Default)]
pub struct Ring {
    pub domain: Option<Domain>,
    /// Whether the answer is to name its domain.
    pub is_named: bool,
    /// Whether polyfac chose the modulus of the domain, which the answer must then show.
    pub has_default_modulus: bool,
    /// The variables, if the answer is to list them.
    pub variables: Vec<String>,
}

pub enum Value {
    Factors(Factorization),
    /// Square-free parts.
    Parts(Factorization),
    /// Factors modulo a power of a prime.
    Lifted(Factorization, Integer, usize),
    Roots(Vec<Root>),
    Field(SplittingField),
    Irreducible(bool),
    /// One polynomial that was computed from others or searched for, and its key in JSON.
    Polynomial(&'static str, Polynomial),
    /// A fraction in lowest terms, with its numerator and its denominator.
    Quotient(Polynomial, [Polynomial; 2]),
    Fractions(PartialFractions),
    /// A gcd and two companions, and their key in JSON.
    Gcd(&'static str, [Polynomial; 3]),
    List(Vec<Polynomial>),
    Order(Integer),
    Primitive(bool),
    /// An element of a quotient ring.
    Element(ElementKind, Factorization),
    Relation(Relation),
    /// The parts of a composition, the outermost first.
    Chain(Vec<Polynomial>),
    Components(Vec<Component>),
    Matrix(Matrix),
    Pattern(Pattern),
    Interpolated(Polynomial),
    Verdict(Verdict),
}

impl Answer {
    /// The answer, without its final line break.
    pub fn render(&self, format: Format) -> String {
        if format == Format::Json {
            return json::line(self);
        }
        // What is not part of the value goes in a comment, so that the line can be pasted.
        let Ring { domain, is_named, has_default_modulus, variables } = &self.ring;
        let is_rounded = matches!(self.value, Value::Factors(_) | Value::Roots(_));
        let padic = domain.as_ref().and_then(|own| own.padic_prime().zip(own.precision())).filter(|_| is_rounded);
        // Some answers name a domain of their own.
        let is_named = *is_named && padic.is_none() && !matches!(self.value, Value::Lifted(..) | Value::Field(_));
        let field = domain.as_ref().filter(|_| is_named || *has_default_modulus);
        let remarks = [
            padic.map(|(prime, digits)| format!("modulo {prime}^{digits}")),
            self.value.remark(),
            self.value.error_bits().map(|bits| format!("the chance of error is at most 2^-{bits}")),
            field.map(|domain| format!("over {domain}")),
            field.and_then(Domain::precision).map(|digits| format!("{digits} digits")),
            (!variables.is_empty()).then(|| format!("variables {}", variables.join(", "))),
            self.time.map(|time| format!("{} s", time.as_secs_f64())),
        ];
        let remarks =
            remarks.into_iter().flatten().collect::<Vec<_>>().join(if format == Format::Latex { ", " } else { "; " });
        let (mut line, mark) =
            if format == Format::Latex { (self.value.latex(), "  % ") } else { (self.value.text(), "  # ") };
        if let Some(steps) = &self.steps {
            line = steps::before(&line, steps, format);
        }
        if !remarks.is_empty() {
            line.extend([mark, &remarks]);
        }
        line
    }
}

impl Value {
    pub fn is_no(&self) -> bool {
        matches!(
            self,
            Self::Irreducible(false)
                | Self::Primitive(false)
                | Self::Relation(Relation::Missing { .. })
                | Self::Verdict(Verdict::Rejected(_))
        )
    }

    fn error_bits(&self) -> Option<u32> {
        match self {
            Self::Factors(product) => product.error_bits(),
            Self::Pattern(pattern) => Some(pattern.error_bits),
            Self::Interpolated(_) => Some(BlackBox::ERROR_BITS),
            _ => None,
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Factors(product) | Self::Parts(product) | Self::Lifted(product, ..) => product.to_string(),
            Self::Polynomial(_, f) | Self::Interpolated(f) | Self::Quotient(f, _) => f.to_string(),
            Self::Fractions(sum) => sum.to_string(),
            Self::Gcd(_, parts) => Vec::from_iter(parts.iter().map(Polynomial::to_string)).join(", "),
            Self::Order(order) => order.to_string(),
            Self::Primitive(is_primitive) => if *is_primitive { "primitive" } else { "not primitive" }.into(),
            Self::Element(kind, product) => format!("{}: {product}", kind_name(*kind)),
            Self::Roots(roots) => roots_as_text(roots),
            Self::Field(field) => format!("{}: {}", field.domain(), roots_as_text(field.roots())),
            Self::Irreducible(true) => "irreducible".into(),
            Self::Irreducible(false) => "not irreducible".into(),
            Self::Relation(Relation::Found { polynomial, .. }) => polynomial.to_string(),
            Self::Relation(Relation::Missing { degree: degree @ 1.., height, .. }) => {
                format!("no relation up to degree {degree} and height {height}")
            }
            Self::Relation(_) => "no relation up to any degree and height: there are too few digits".into(),
            Self::Chain(parts) | Self::List(parts) => {
                Vec::from_iter(parts.iter().map(Polynomial::to_string)).join(", ")
            }
            Self::Components(parts) => {
                let entry = |part: &Component| {
                    let power = if part.multiplicity == 1 { String::new() } else { format!("^{}", part.multiplicity) };
                    format!("({}){power} with idempotent {}", part.factor, part.idempotent)
                };
                let kind = if is_field(parts) { "a field" } else { "not a field" };
                format!("{kind}: {}", Vec::from_iter(parts.iter().map(entry)).join("; "))
            }
            Self::Matrix(matrix) => matrix.to_string(),
            Self::Pattern(pattern) if pattern.factors.is_empty() => {
                if pattern.is_zero { "zero" } else { "a constant" }.into()
            }
            Self::Pattern(pattern) => {
                let entry = |&(degree, multiplicity): &(usize, usize)| match multiplicity {
                    1 => format!("degree {degree}"),
                    _ => format!("degree {degree} (multiplicity {multiplicity})"),
                };
                Vec::from_iter(pattern.factors.iter().map(entry)).join(", ")
            }
            Self::Verdict(verdict) => verdict.to_string(),
        }
    }

    fn latex(&self) -> String {
        match self {
            Self::Factors(product) | Self::Parts(product) | Self::Lifted(product, ..) => product.to_latex(),
            Self::Polynomial(_, f) | Self::Interpolated(f) | Self::Quotient(f, _) => f.to_latex(),
            Self::Fractions(sum) => sum.to_latex(),
            Self::Gcd(_, parts) => Vec::from_iter(parts.iter().map(Polynomial::to_latex)).join(r", \quad "),
            Self::List(parts) => Vec::from_iter(parts.iter().map(Polynomial::to_latex)).join(r", \quad "),
            Self::Order(order) => order.to_string(),
            Self::Element(kind, product) => format!(r"\text{{{}: }} {}", kind_name(*kind), product.to_latex()),
            Self::Roots(roots) => roots_as_latex(roots),
            Self::Field(field) => {
                format!(r"{}, \quad {} = 0", roots_as_latex(field.roots()), field.modulus().to_latex())
            }
            Self::Relation(Relation::Found { polynomial, .. }) => polynomial.to_latex(),
            Self::Chain(parts) => {
                Vec::from_iter(parts.iter().map(|part| format!(r"\left({}\right)", part.to_latex()))).join(r" \circ ")
            }
            Self::Components(parts) => {
                let entry = |Component { factor, multiplicity, idempotent, .. }: &Component| {
                    format!(r"\left({}\right)^{{{multiplicity}}} : {}", factor.to_latex(), idempotent.to_latex())
                };
                Vec::from_iter(parts.iter().map(entry)).join(r", \quad ")
            }
            Self::Irreducible(_) | Self::Primitive(_) | Self::Relation(_) | Self::Pattern(_) | Self::Verdict(_) => {
                format!(r"\text{{{}}}", escaped(&self.text()))
            }
            Self::Matrix(matrix) => matrix.to_latex(),
        }
    }

    fn remark(&self) -> Option<String> {
        match self {
            Self::Lifted(_, prime, precision) => Some(format!("modulo {prime}^{precision}")),
            Self::Field(field) if !field.embedding().is_empty() => Some(
                Vec::from_iter(field.embedding().iter().map(|(name, value)| format!("{name} = {value}"))).join(", "),
            ),
            Self::Relation(Relation::Found { spare_digits, .. }) => {
                Some(format!("{spare_digits} spare digits support it"))
            }
            Self::Factors(product) if product.factors().iter().any(|factor| factor.residue_degree().is_some()) => {
                let pairs = product.factors().iter().filter_map(|f| f.ramification_index().zip(f.residue_degree()));
                Some(format!("(e, f) = {}", Vec::from_iter(pairs.map(|pair| format!("{pair:?}"))).join(", ")))
            }
            Self::Factors(product) => match product.factors().iter().filter(|factor| !factor.is_split()).count() {
                0 => None,
                1 => Some("the factor of the highest degree is not split".into()),
                count => Some(format!("the {count} factors of the highest degrees are not split")),
            },
            _ => None,
        }
    }
}

/// Plain text for LaTeX's text mode.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => r"\textbackslash{}".into(),
        '^' | '~' => format!(r"\{c}{{}}"),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// The word for a kind of element.
pub fn kind_name(kind: ElementKind) -> &'static str {
    match kind {
        ElementKind::Unit => "unit",
        ElementKind::Irreducible => "irreducible",
        ElementKind::Reducible => "reducible",
    }
}

fn is_field(components: &[Component]) -> bool {
    matches!(components, [only] if only.multiplicity == 1)
}

fn roots_as_text(roots: &[Root]) -> String {
    if roots.is_empty() {
        return "no roots".into();
    }
    list(roots, Polynomial::to_string, Disc::to_string, str::to_string)
}

fn roots_as_latex(roots: &[Root]) -> String {
    let entries = list(roots, Polynomial::to_latex, Disc::to_latex, |words| format!(r" \text{{{words}}}"));
    format!(r"\left\{{{entries}\right\}}")
}

fn list(
    roots: &[Root],
    formula: fn(&Polynomial) -> String,
    digits: fn(&Disc) -> String,
    words: fn(&str) -> String,
) -> String {
    let entry = |root: &Root| {
        let field = root.field().map(|field| format!("{}{} = 0", words(" where "), formula(field)));
        let repeated = (root.multiplicity() > 1).then(|| words(&format!(" (multiplicity {})", root.multiplicity())));
        let value = root.disc().map_or_else(|| formula(root.value()), digits);
        value + &field.unwrap_or_default() + &repeated.unwrap_or_default()
    };
    roots.iter().map(entry).collect::<Vec<_>>().join(", ")
}
