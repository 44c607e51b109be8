"""Polynomials and matrices of galois, python-flint and NumPy. None of them is imported."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ._errors import InvalidError


class Parts(NamedTuple):
    """A polynomial with its field.

    modulus: its constant first; a prime field has none.
    names: those of the variables, if it knows them.
    terms: each is a number, the exponents of the variables, and that of the generator.
    """

    characteristic: int
    modulus: list[int]
    names: list[str] | None
    terms: Sequence[tuple[Any, tuple[int, ...], int]]


def parts(value: Any, is_descending: bool) -> Parts | None:
    """The parts of a polynomial, an element or a flat `galois` array; `None` for anything else."""
    kind, package = type(value), type(value).__module__.partition(".")[0]
    if hasattr(kind, "nonzero_coeffs"):
        return _galois(value.field, zip(value.nonzero_degrees.tolist(), value.nonzero_coeffs.tolist(), strict=True))
    if hasattr(kind, "irreducible_poly") and getattr(value, "ndim", 2) <= 1:
        return _galois(kind, enumerate(value.reshape(-1).tolist()[:: -1 if is_descending else 1]))
    if package == "flint":
        return _flint(value)
    if package == "numpy" and kind.__name__ == "poly1d":
        return _numbers(value.coeffs[::-1])
    if package == "numpy" and hasattr(value, "mapparms"):
        if kind.__name__ != "Polynomial" or tuple(value.mapparms()) != (0, 1):
            raise InvalidError("this NumPy series is in another basis or window: use its `convert(kind=Polynomial)`")
        return _numbers(value.coef)._replace(names=[value.symbol])
    return None


def rows(matrix: Any) -> list[Any]:
    """The rows of a matrix, with entries that keep their field."""
    keeps_field = hasattr(type(matrix), "irreducible_poly") or not hasattr(matrix, "tolist")
    return list(matrix if keeps_field else matrix.tolist())


def _numbers(coefficients: Iterable[Any]) -> Parts:
    return Parts(0, [], None, [(c, (exponent,), 0) for exponent, c in enumerate(coefficients)])


def _galois(field: Any, pairs: Iterable[tuple[int, int]]) -> Parts:
    prime, terms = int(field.characteristic), []
    for exponent, element in pairs:
        # The digits of an element in base p are its coordinates.
        rest, power = int(element), 0
        while rest:
            rest, digit = divmod(rest, prime)
            if digit:
                terms.append((digit, (exponent,), power))
            power += 1
    return Parts(prime, field.irreducible_poly.coeffs.tolist()[::-1] if field.degree > 1 else [], None, terms)


def _flint(value: Any) -> Parts | None:
    ring, _, shape = type(value).__name__.rpartition("_")
    names, terms = None, list[tuple[tuple[int, ...], Any]]()
    if shape == "mpoly":
        names, terms = list(value.context().names()), [(tuple(map(int, e)), c) for e, c in value.terms()]
    elif shape == "poly":
        terms = [((exponent,), c) for exponent, c in enumerate(value.coeffs())]
    else:
        ring, terms = type(value).__name__, [((0,), value)]
    if ring in ("fmpz", "fmpq"):
        numbers = [(int(c) if ring == "fmpz" else Fraction(int(c.p), int(c.q)), e, 0) for e, c in terms]
        return Parts(0, [], names, numbers)
    owner = value.context() if hasattr(value, "context") else getattr(value, "ctx", value)
    if ring in ("nmod", "fmpz_mod") and hasattr(owner, "modulus"):
        return Parts(int(owner.modulus()), [], names, [(int(c), e, 0) for e, c in terms])
    if ring == "fq_default" and shape == "poly":
        field = owner.base_field()
        modulus = [int(c) for c in field.modulus().coeffs()] if field.degree() > 1 else []
        digits = [(int(digit), e, power) for e, c in terms for power, digit in enumerate(c.to_list()) if digit]
        return Parts(int(field.characteristic()), modulus, names, digits)
    return None
