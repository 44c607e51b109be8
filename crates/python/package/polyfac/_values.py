"""Variables, sums, fractions, and the companions of the gcd."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Unpack

from ._native import Call, Polynomial
from ._options import Options, Over


@dataclass(frozen=True)
class PartialFraction:
    """`numerator / factor**exponent`. Over a closure it stands for its sum over the roots of `field`."""

    numerator: Polynomial
    factor: Polynomial
    exponent: int
    field: Polynomial | None = None


@dataclass(frozen=True, repr=False)
class PartialFractions:
    """A polynomial plus fractions over powers of irreducibles."""

    polynomial: Polynomial
    fractions: tuple[PartialFraction, ...]
    _text: str = field(compare=False)
    _latex: str = field(compare=False)

    def to_latex(self) -> str:
        """The sum as LaTeX, for math mode."""
        return self._latex

    def _repr_latex_(self) -> str:
        return f"${self._latex}$"

    def __repr__(self) -> str:
        return self._text


def variables(names: str | Iterable[Any], over: Over = None) -> tuple[Polynomial, ...]:
    """A polynomial for each name, in the ring of them all. The default domain is Z.

    >>> x, y = variables("x, y", over="GF(7)")
    >>> print((x + y) ** 7)
    x^7 + y^7
    """
    return tuple(Call(over, {"variables": names}).generators())


def add(terms: Iterable[object], over: Over = None, **options: Unpack[Options]) -> Polynomial:
    """The sum of `terms`. For quotients it is much faster than the built-in `sum`.

    >>> print(add(["1/x", "1/(x + 1)", "-2/x"]))
    -1/x/(x + 1)
    """
    return Call(over, options).add(list(terms))


def expand(f: object, over: Over = None, **options: Unpack[Options]) -> Polynomial:
    """`f` as a sum of terms.

    >>> print(expand("(x + y)^2"))
    x^2 + 2*x*y + y^2
    """
    return Call(over, options).expand(f)


def cancel(f: object, over: Over = None, **options: Unpack[Options]) -> Polynomial:
    """`f` as a sum of terms, or as a quotient of two coprime ones, which `to_quotient` gives.

    >>> print(cancel("1/x + 1/(x + 1)"))
    (2*x + 1)/(x^2 + x)
    """
    return Call(over, options).cancel(f)


def apart(f: object, over: Over = None, *, variable: object = None, **options: Unpack[Options]) -> PartialFractions:
    """The partial fractions in `variable`, whose default is as for `resultant`. Other variables are parameters.

    >>> apart("(x^3 + 3)/(x^2 - 1)")
    x + 2/(x - 1) - 1/(x + 1)
    """
    polynomial, fractions, text, latex = Call(over, options).apart(f, variable)
    return PartialFractions(polynomial, tuple(PartialFraction(*fields) for fields in fractions), text, latex)


def cofactors(
    f: object, g: object, *, over: Over = None, **options: Unpack[Options]
) -> tuple[Polynomial, Polynomial, Polynomial]:
    """The gcd, and the quotients of `f` and `g` by it.

    >>> print(*cofactors("x^2 - 1", "x^2 + x"), sep=", ")
    x + 1, x - 1, x
    """
    return Call(over, options).cofactors(f, g)


def bezout(
    f: object, g: object, *, over: Over = None, **options: Unpack[Options]
) -> tuple[Polynomial, Polynomial, Polynomial]:
    """`(h, s, t)` with `h = s*f + t*g`, where `h` is the monic gcd in one variable.

    >>> print(*bezout("x^2 + 1", "x"), sep=", ")
    1, 1, -x
    """
    return Call(over, options).bezout(f, g)


def lcm(f: object, g: object, *others: object, over: Over = None, **options: Unpack[Options]) -> Polynomial:
    """The least common multiple, normalised like the gcd.

    >>> print(lcm("x^2 - 1", "x^2 + x"))
    x^3 - x
    """
    return Call(over, options).lcm(f, (g, *others))
