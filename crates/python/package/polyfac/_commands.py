"""A function for each command."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, SupportsIndex, Unpack

from . import _foreign
from ._answers import Factorization, Root, SplittingField, root_list
from ._errors import InvalidError
from ._native import Call, Polynomial
from ._options import Options, Over


def read_all(text: str, over: Over = None, **options: Unpack[Options]) -> list[Polynomial]:
    """Every polynomial in a file's text: one a line, in statements or in lists, each in the ring declared before it.

    >>> [factor(f) for f in read_all("ring r = 5, (x, y), dp; ideal i = x2+y2, xy;")]
    [(x + 2*y)*(x + 3*y), x*y]
    """
    return Call(over, options).read_all(text)


def factor(f: object, over: Over = None, *, max_degree: int | None = None, **options: Unpack[Options]) -> Factorization:
    """The irreducible factors of `f`.

    `f` is text, a SymPy expression or `Poly`, a `Polynomial` or one of galois, python-flint or NumPy, a list or array
    of coefficients with the constant one first, or a dict from exponents to coefficients. A float is the shortest
    decimal that rounds to it. A product is factored piece by piece, and a quotient gets negative multiplicities.

    `over` is a `Domain` or its spelling. The default is the smallest that holds the coefficients. With `max_degree`,
    only the factors up to that degree are split off. `Options` lists the other arguments.

    >>> factor([-4, 0, 1])
    (x - 2)*(x + 2)
    >>> factor({(2, 0): 1, (0, 2): 1}, "Q(i)", variables="x, y")
    (x - i*y)*(x + i*y)
    """
    return Factorization(Call(over, options).factor(f, max_degree))


def squarefree(f: object, over: Over = None, **options: Unpack[Options]) -> Factorization:
    """The square-free parts of `f`, one for each multiplicity.

    >>> squarefree("x^5 - x^3")
    (x^2 - 1)*x^3
    """
    return Factorization(Call(over, options).squarefree(f))


def is_irreducible(f: object, over: Over = None, **options: Unpack[Options]) -> bool:
    """Whether `f` has exactly one factor, and that once. The content counts as a unit.

    >>> is_irreducible([233, 74, 0], "GF(2)", notation="exponents")
    True
    """
    return Call(over, options).is_irreducible(f)


def roots(f: object, over: Over = None, **options: Unpack[Options]) -> list[Root]:
    """The roots of `f` in the field, ascending; over Z and Q, the rational ones.

    >>> [str(root.disc) for root in roots("x^2 - 2", "R", digits=6)]
    ['-1.41421', '1.41421']
    """
    return root_list(Call(over, options).roots(f))


def gcd(f: object, g: object, *others: object, over: Over = None, **options: Unpack[Options]) -> Polynomial:
    """The greatest common divisor: monic over a field, and with the content over Z.

    >>> print(gcd("x^6 - 1", "x^4 - 1"))
    x^2 - 1
    """
    return Call(over, options).gcd(f, (g, *others))


def resultant(
    f: object, g: object, *, over: Over = None, variable: object = None, **options: Unpack[Options]
) -> Polynomial:
    """The resultant in `variable`, or else in the first of `variables`, or in the first generator of a `Poly`.

    If none is named it takes the first variable, and warns if there are several.

    >>> print(resultant("x^2 + y^2 - 1", "y - x", variable="y"))
    2*x^2 - 1
    """
    return Call(over, options).resultant(f, g, variable)


def discriminant(f: object, over: Over = None, *, variable: object = None, **options: Unpack[Options]) -> Polynomial:
    """The discriminant in `variable`, whose default is as for `resultant`.

    >>> print(discriminant("a*x^2 + b*x + c", variable="x"))
    -4*a*c + b^2
    """
    return Call(over, options).discriminant(f, variable)


def decompose(f: object, over: Over = None, **options: Unpack[Options]) -> list[Polynomial]:
    """`[g, h, ...]` with f = g(h(...)), none of them a composition.

    >>> [str(part) for part in decompose("x^4 + 2x^3 + x^2 + 5")]
    ['x^2 + 5', 'x^2 + x']
    """
    return Call(over, options).decompose(f)


def lift(f: object, prime: SupportsIndex, **options: Unpack[Options]) -> Factorization:
    """The monic factors of an integer polynomial modulo `prime`, lifted to the modulus `prime**precision`.

    >>> lift("x^2 + 1", 5, precision=3)
    (x + 57)*(x + 68)
    """
    precision = options.pop("precision", None)
    if precision is None:
        raise TypeError("`lift` needs the keyword argument `precision`")
    return Factorization(Call(None, options).lift(f, prime, precision))


def splitting_field(
    f: object, over: Over = None, *, max_degree: int = 200, **options: Unpack[Options]
) -> SplittingField:
    """The smallest field that holds all roots of `f`. It raises `LimitError` if its degree passes `max_degree`.

    >>> splitting_field("x^3 - 2").domain
    Domain('Q[a]/(a^6 + 108)')
    """
    domain, modulus, degree, found, embedding = Call(over, options).splitting_field(f, max_degree)
    return SplittingField(domain, modulus, degree, root_list(found), dict(embedding))


def minimal_polynomial(number: object, over: Over = None, **options: Unpack[Options]) -> Polynomial:
    """The minimal polynomial of an exact algebraic number. `Disc.minimal_polynomial` searches from digits.

    >>> print(minimal_polynomial("sqrt(2) + sqrt(3)"))
    x^4 - 10*x^2 + 1
    """
    is_digits = isinstance(number, str) and "." in number
    if is_digits or isinstance(number, float | complex | Decimal) or getattr(number, "is_Float", False):
        raise InvalidError("a number with a decimal point is not exact: use Disc(number).minimal_polynomial()")
    return Call(over, options).minimal_polynomial(number)


def find_irreducible(
    degree: int,
    over: Over,
    *,
    kind: Literal["sparsest", "primitive", "random"] = "sparsest",
    **options: Unpack[Options],
) -> Polynomial:
    """A monic irreducible polynomial of the given degree over a finite field.

    >>> print(find_irreducible(233, "GF(2)"))
    x^233 + x^74 + 1
    """
    return Call(over, options).find_irreducible(degree, kind)


def lll(rows: Iterable[Iterable[SupportsIndex]], **options: Unpack[Options]) -> list[list[int]]:
    """An LLL-reduced basis of the lattice that the rows span, after a zero row for each dependency.

    >>> lll([[1, 0], [5, 2]])
    [[1, 0], [0, 2]]
    """
    return Call(None, options).lll(_foreign.rows(rows))
