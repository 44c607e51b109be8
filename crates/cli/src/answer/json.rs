//! Answers as JSON objects.

use std::collections::BTreeMap;

use polyfac::{Domain, Factorization, Polynomial, Relation, Root, Verdict};

use super::{Answer, Ring, Value, is_field, kind_name};
use crate::json::Object;

pub fn line(answer: &Answer) -> String {
    let Ring { domain, is_named, .. } = &answer.ring;
    let modulus = domain.as_ref().filter(|own| own.characteristic() != 0.into()).and_then(Domain::modulus);
    let mut object = with_value(Object::new(), &answer.value)
        .with_some("modulus", modulus.as_ref().map(Polynomial::to_string))
        .with_some("domain", domain.as_ref().filter(|_| *is_named).map(Domain::to_string))
        .with_some("error_bits", answer.value.error_bits());
    if let Some(steps) = &answer.steps {
        object = object.objects("steps", steps, |entry, step| {
            entry.with("kind", step.kind()).text("text", step).with("values", BTreeMap::from_iter(step.values()))
        });
    }
    object.with_some("seconds", answer.time.map(|time| time.as_secs_f64())).finish()
}

fn with_value(object: Object, value: &Value) -> Object {
    match value {
        Value::Factors(product) | Value::Parts(product) => with_factors(object, product),
        Value::Lifted(product, prime, precision) => {
            with_factors(object, product).text("prime", prime).with("precision", precision)
        }
        Value::Roots(roots) => with_roots(object, roots),
        Value::Field(field) => {
            let object = object.text("field", field.modulus()).with("degree", field.degree());
            with_roots(object, field.roots()).objects("embedding", field.embedding(), |entry, (name, image)| {
                entry.with("generator", name).text("value", image)
            })
        }
        Value::Irreducible(irreducible) => object.with("irreducible", irreducible),
        Value::Polynomial(key, f) => object.text(key, f),
        Value::Quotient(_, [above, below]) => object.text("numerator", above).text("denominator", below),
        Value::Fractions(sum) => {
            object.text("polynomial", &sum.polynomial).objects("fractions", &sum.fractions, |entry, part| {
                let entry = entry.text("numerator", &part.numerator).text("factor", &part.factor);
                entry.with("exponent", part.exponent).with_some("field", part.field.as_ref().map(Polynomial::to_string))
            })
        }
        Value::Gcd(key, [gcd, others @ ..]) => object.text("gcd", gcd).with(key, texts(others)),
        Value::List(all) => object.with("polynomials", texts(all)),
        Value::Order(order) => object.text("order", order),
        Value::Primitive(primitive) => object.with("primitive", primitive),
        Value::Element(kind, product) => with_factors(object.with("kind", kind_name(*kind)), product),
        Value::Interpolated(f) => object.text("polynomial", f),
        Value::Pattern(pattern) => {
            object.with("is_zero", pattern.is_zero).objects("pattern", &pattern.factors, |entry, (degree, count)| {
                entry.with("degree", degree).with("multiplicity", count)
            })
        }
        Value::Verdict(Verdict::Proved(statement)) => object
            .with("is_proved", true)
            .with("domain", statement.domain())
            .with("polynomial", statement.polynomial())
            .with("factorization", statement.factorization())
            .with("probable_primes", texts(statement.probable_primes())),
        Value::Verdict(Verdict::Rejected(step)) => object.with("is_proved", false).with("failed_step", step),
        Value::Relation(Relation::Found { polynomial, spare_digits, .. }) => {
            object.text("polynomial", polynomial).with("spare_digits", spare_digits)
        }
        Value::Relation(Relation::Missing { degree, height, .. }) => {
            object.with("polynomial", ()).with("degree", degree).text("height", height)
        }
        Value::Chain(parts) => object.with("components", texts(parts)),
        Value::Components(parts) => object
            .with("is_field", is_field(parts))
            .with("dimension", parts.iter().map(|part| part.dimension).sum::<usize>())
            .objects("components", parts, |entry, part| {
                let entry = entry.text("factor", &part.factor).with("multiplicity", part.multiplicity);
                entry.with("dimension", part.dimension).text("idempotent", &part.idempotent)
            }),
        Value::Matrix(matrix) => object.with("rows", Vec::from_iter(matrix.rows().iter().map(|row| texts(row)))),
    }
}

fn with_factors(object: Object, product: &Factorization) -> Object {
    object.text("unit", product.unit()).objects("factors", product.factors(), |entry, factor| {
        entry
            .text("factor", factor.polynomial())
            .with("multiplicity", factor.multiplicity())
            .with_some("split", (!factor.is_split()).then_some(false))
            .with_some("field", factor.field().map(Polynomial::to_string))
            .with_some("ramification_index", factor.ramification_index())
            .with_some("residue_degree", factor.residue_degree())
    })
}

fn with_roots(object: Object, roots: &[Root]) -> Object {
    object.objects("roots", roots, |entry, root| {
        let entry = match root.disc() {
            Some(disc) => entry.text("re", disc.re()).text("im", disc.im()).text("radius", disc.radius()),
            None => entry.text("root", root.value()),
        };
        entry.with("multiplicity", root.multiplicity()).with_some("field", root.field().map(Polynomial::to_string))
    })
}

fn texts(values: &[impl ToString]) -> Vec<String> {
    values.iter().map(ToString::to_string).collect()
}
