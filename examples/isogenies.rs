//! A walk over the graph of supersingular elliptic curves and their isogenies of degree two, in GF(p^2).
//!
//! The neighbours of a curve with the invariant `j` are the roots of the modular polynomial `Phi_2(x, j)`. The graph is
//! connected, so a breadth-first walk from one curve meets all: `floor(p / 12) + 2` of them if `p = 11` modulo 12.

use std::collections::{HashSet, VecDeque};

use polyfac::{Domain, Error, Options, Polynomial};

const P: usize = 2063;

fn modular_polynomial(x: &Polynomial, y: &Polynomial) -> Polynomial {
    let (sum, product) = (x + y, x * y);
    let (squares, cubes) = (x * x + y * y, x * x * x + y * y * y);
    cubes - &product * &product + 1488 * &product * &sum - 162_000 * squares
        + 40_773_375 * product
        + 8_748_000_000 * sum
        - 157_464_000_000_000
}

fn main() -> Result<(), Error> {
    let options = Options::new();
    let base = Domain::finite_field(P, 1, &options)?;
    let [i] = base.variables(["i"])?;
    let field = base.adjoin_root(&(&i * &i + 1), &options)?;
    let [x, y] = field.variables(["x", "y"])?;
    let phi = modular_polynomial(&x, &y);

    // The curve `y^2 = x^3 + x` is supersingular, since `p = 3` modulo 4.
    let start = field.element(1728 % P)?;
    let (mut seen, mut queue) = (HashSet::from([start.clone()]), VecDeque::from([start]));
    while let Some(j) = queue.pop_front() {
        let neighbours = phi.substitute([("y", &j)], &options)?.roots(&options)?;
        queue.extend(neighbours.iter().map(|root| root.value().clone()).filter(|j| seen.insert(j.clone())));
    }

    let rational = seen.iter().filter(|j| j.to_rational().is_some()).count();
    println!("{} supersingular curves over {field}, {rational} of them over {base}", seen.len());
    assert_eq!(seen.len(), P / 12 + 2);
    Ok(())
}

#[test]
fn meets_every_curve() -> Result<(), Error> {
    main()
}
