//! Polynomials and their quotients as values. Each file adds methods to [`Polynomial`](crate::Polynomial).

mod arithmetic;
mod coefficients;
mod division;
mod elements;
mod equality;
mod forms;
mod gcd;
mod operators;
mod substitution;
