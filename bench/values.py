"""Times gcds, sums of fractions and small operations of the installed package, beside python-flint, on one thread."""

import math
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from random import Random
from typing import Any

import flint

import polyfac
from package import seconds
from polyfac import Polynomial

Fraction = tuple[Any, Any]


def ring(variables: int) -> Any:
    return flint.fmpz_mpoly_ctx.get(("x", variables), "lex")


def dense(rng: Random, variables: int, degree: int, bits: int) -> Any:
    """Every monomial up to a total degree."""
    monomials = (e for e in product(range(degree + 1), repeat=variables) if sum(e) <= degree)
    return ring(variables).from_dict({e: rng.randint(-(2**bits), 2**bits) or 1 for e in monomials})


def sparse(rng: Random, variables: int, terms: int, degree: int, bits: int) -> Any:
    monomials = (tuple(rng.randint(0, degree) for _ in range(variables)) for _ in range(terms))
    return ring(variables).from_dict({e: rng.randint(1, 2**bits) for e in monomials}) + 1


def gcd_cases(rng: Random) -> Iterator[tuple[str, Any, Any]]:
    families: dict[str, Callable[[], Any]] = {
        "degree 2,000": lambda: flint.fmpz_poly(dense(rng, 1, 1000, 64).coeffs()),
        "degree 100, 40,000 bits": lambda: flint.fmpz_poly(dense(rng, 1, 50, 20000).coeffs()),
        "dense, 2 variables": partial(dense, rng, 2, 60, 20),
        "dense, 4 variables": partial(dense, rng, 4, 12, 13),
        "sparse, 5 variables": partial(sparse, rng, 5, 50, 12, 13),
        "sparse, 10 variables": partial(sparse, rng, 10, 400, 10, 20),
        "sparse, 2,000 bits": partial(sparse, rng, 3, 60, 10, 1000),
    }
    for name, make in families.items():
        common = make()
        yield name, common * make(), common * make()
    yield "coprime, 8 variables", sparse(rng, 8, 20000, 12, 20), sparse(rng, 8, 20000, 12, 20)


def sum_cases(rng: Random) -> Iterator[tuple[str, list[Fraction]]]:
    """The denominators are products of a few linear forms, multiplied out."""
    for variables, count, forms, degree in [(1, 400, 7, 6), (3, 100, 10, 5), (5, 30, 8, 3)]:
        pool = [dense(rng, variables, 1, 2) for _ in range(forms)]
        terms = [(dense(rng, variables, 3, 10), math.prod(rng.choices(pool, k=degree))) for _ in range(count)]
        yield f"{count} fractions in {variables} variables", terms


def henrici(terms: list[Fraction]) -> Fraction:
    """The sum of reduced fractions, in a balanced tree, with FLINT's gcds."""
    if len(terms) == 1:
        common = terms[0][0].gcd(terms[0][1])
        return terms[0][0] / common, terms[0][1] / common
    (a, b), (c, d) = henrici(terms[: len(terms) // 2]), henrici(terms[len(terms) // 2 :])
    shared = b.gcd(d)
    b, d = b / shared, d / shared
    above = a * d + c * b
    common = above.gcd(shared)
    return above / common, b * d * (shared / common)


def cancelled(terms: list[Polynomial]) -> Polynomial:
    return polyfac.cancel(polyfac.add(terms, threads=1), threads=1)


def compare(name: str, ours: Callable[[], Polynomial], theirs: Callable[[], object], expected: Polynomial) -> None:
    if ours() != expected:
        sys.exit(f"{name}: the answers differ")
    own, peer = seconds(ours), seconds(theirs)
    print(f"{name:40} {own:10.3g} s  flint {peer:10.3g} s  {peer / own:6.2f}x", flush=True)


def main() -> None:
    rng = Random(int(sys.argv[1]) if sys.argv[1:] else 0)
    for name, f, g in gcd_cases(rng):
        ours = partial(polyfac.gcd, Polynomial(f), Polynomial(g), threads=1)
        compare(f"gcd, {name}", ours, partial(f.gcd, g), Polynomial(f.gcd(g)))
    for name, terms in sum_cases(rng):
        values = [Polynomial(above) / Polynomial(below) for above, below in [*terms, henrici(terms)]]
        compare(name, partial(cancelled, values[:-1]), partial(henrici, terms), values[-1])
    x, y = polyfac.variables("x, y")
    f, g, field = x + y, x - 2, polyfac.Domain.finite_field(2, 32)
    a, b = field.element(83), field.element(2**31 + 5)
    small = {"f + g": lambda: f + g, "f * g": lambda: f * g, "f + 1": lambda: f + 1, "a * b": lambda: a * b}
    for name, work in (small | {"f == g": lambda: f == g, "f(2, 5)": lambda: f(2, 5)}).items():
        print(f"{name:40} {1e6 * seconds(work):10.2f} us")


if __name__ == "__main__":
    main()
