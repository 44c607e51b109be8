"""Factorisations, roots and fields."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._disc import Disc
from ._native import Domain, Polynomial

if TYPE_CHECKING:
    from ._native import _FactorizationFields, _RootFields


@dataclass(frozen=True)
class Factor:
    """One factor. Its multiplicity is negative in a denominator.

    is_split: false for a part that may not be irreducible, from `squarefree` or `max_degree`.
    field: over a closure the factor stands for its conjugates, and this is the minimal polynomial of its generator.
    ramification_index, residue_degree: over Qp(p), those of the field of a root.
    """

    polynomial: Polynomial
    multiplicity: int
    is_split: bool = True
    field: Polynomial | None = None
    ramification_index: int | None = None
    residue_degree: int | None = None


class Factorization:
    """A unit times powers of factors. It is a sequence of pairs `(factor, multiplicity)`, sorted by degree.

    >>> from polyfac import factor
    >>> answer = factor("2 - 2x^2")
    >>> str(answer.unit), [(str(f), multiplicity) for f, multiplicity in answer]
    ('-2', [('x - 1', 1), ('x + 1', 1)])
    """

    __slots__ = ("_error_bits", "_factors", "_unit", "_written")

    def __init__(self, fields: _FactorizationFields) -> None:
        self._unit, self._factors, self._error_bits, self._written = fields

    @property
    def unit(self) -> Polynomial:
        """The constant in front: over Z and Q, the sign and the content."""
        return self._unit

    @property
    def factors(self) -> list[Factor]:
        """The factors, with all that is known of each."""
        return [Factor(*fields) for fields in self._factors]

    @property
    def error_bits(self) -> int | None:
        """The answer of a `BlackBox` is wrong with a chance of at most `2**-error_bits`. Any other has `None`."""
        return self._error_bits

    def to_latex(self) -> str:
        """The product as LaTeX, for math mode."""
        return self._written.write(True)

    def to_sympy(self) -> Any:
        """The product as a SymPy expression, in the symbols that it came from."""
        from ._sympy.expressions import from_factorization

        return from_factorization(self)

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}$"

    def __iter__(self) -> Iterator[tuple[Polynomial, int]]:
        return iter([fields[:2] for fields in self._factors])

    def __getitem__(self, index: int) -> tuple[Polynomial, int]:
        return list(self)[index] if isinstance(index, slice) else self._factors[index][:2]

    def __len__(self) -> int:
        return len(self._factors)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Factorization) and (self._unit, self._factors) == (other._unit, other._factors)

    def __hash__(self) -> int:
        return hash((self._unit, *self._factors))

    def __str__(self) -> str:
        return self._written.write(False)

    __repr__ = __str__


@dataclass(frozen=True)
class Root:
    """One root.

    field: over a closure the root stands for its conjugates, and this is the minimal polynomial of its generator.
    disc: over R and C, a disc that is proved to hold it. `value` is then its center.

    `int`, `float` and `complex` convert its value.
    """

    value: Polynomial
    multiplicity: int
    field: Polynomial | None = None
    disc: Disc | None = None

    def __int__(self) -> int:
        return int(self.value)

    def __float__(self) -> float:
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(self.value)


@dataclass(frozen=True)
class SplittingField:
    """The smallest field that holds all roots, with one generator over Q or GF(p), and the roots in it.

    `embedding` gives the values there of the generators of the polynomial's own domain.
    """

    domain: Domain
    modulus: Polynomial
    degree: int
    roots: list[Root]
    embedding: dict[str, Polynomial]


def root_list(roots: list[_RootFields]) -> list[Root]:
    return [Root(value, count, field, Disc._from_fields(disc) if disc else None) for value, count, field, disc in roots]
