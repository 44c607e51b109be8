"""Orders, primitive polynomials, and lists of irreducibles."""

from collections.abc import Iterator
from typing import Unpack

from ._native import Call, Polynomial
from ._options import Options, Over


def order(f: object, over: Over = None, **options: Unpack[Options]) -> int:
    """The least `e` such that `f` divides `x**e - 1`, over a finite field. A factor `x` is ignored.

    >>> order("x^4 + x^3 + x^2 + x + 1", "GF(2)")
    5
    """
    return Call(over, options).order(f)


def is_primitive(f: object, over: Over = None, **options: Unpack[Options]) -> bool:
    """Whether `f` is irreducible over a finite field, and its roots generate the multiplicative group of theirs.

    >>> is_primitive("x^4 + x + 1", "GF(2)")
    True
    """
    return Call(over, options).is_primitive(f)


def irreducibles(degree: int, over: Over, **options: Unpack[Options]) -> Iterator[Polynomial]:
    """Each monic irreducible polynomial of the given degree over a finite field, once.

    They ascend by their packed coefficients if the field has at most 16 elements or `q**degree < 2**20`, and otherwise
    come in a fixed scattered order. A timeout holds for each one.

    >>> print(*irreducibles(3, "GF(2)"), sep=", ")
    x^3 + x + 1, x^3 + x^2 + 1
    """
    search = Call(over, options).irreducibles(degree)
    return iter(lambda: search.next(Call(None, options)), None)
