"""The ring K[x]/(f)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, Unpack

from ._answers import Factorization
from ._native import Call, Polynomial, Quotient
from ._options import Options, Over


@dataclass(frozen=True)
class Component:
    """A local part of a quotient ring, modulo `factor**multiplicity`, with the idempotent that picks it out."""

    factor: Polynomial
    multiplicity: int
    dimension: int
    idempotent: Polynomial


@dataclass(frozen=True)
class Split:
    """The two rings whose product is the ring of a zero divisor: it is nilpotent in one, and a unit in the other."""

    nilpotent: QuotientRing
    unit: QuotientRing


class QuotientRing:
    """Polynomials in one variable modulo `modulus`, which is factored only as far as it must be.

    >>> ring = QuotientRing("x^2 + 1")
    >>> print(ring.invert("x + 1"))
    -1/2*x + 1/2
    """

    __slots__ = ("_ring",)

    def __init__(self, modulus: object, over: Over = None, **options: Unpack[Options]) -> None:
        self._ring = modulus if isinstance(modulus, Quotient) else Call(over, options).quotient(modulus)

    @property
    def modulus(self) -> Polynomial:
        """The monic modulus."""
        return self._ring.modulus()

    @property
    def dimension(self) -> int:
        """The degree of the modulus."""
        return self._ring.dimension()

    def is_field(self, **options: Unpack[Options]) -> bool:
        """Whether the modulus is irreducible."""
        return self._ring.is_field(Call(None, options))

    def components(self, **options: Unpack[Options]) -> list[Component]:
        """The local rings whose product this is."""
        return [Component(*fields) for fields in self._ring.components(Call(None, options))]

    def reduce(self, a: object, **options: Unpack[Options]) -> Polynomial:
        """The remainder of `a`."""
        return self._ring.reduce(Call(None, options), a)

    def add(self, a: object, b: object, **options: Unpack[Options]) -> Polynomial:
        """The remainder of `a + b`."""
        return self._ring.add(Call(None, options), a, b)

    def sub(self, a: object, b: object, **options: Unpack[Options]) -> Polynomial:
        """The remainder of `a - b`."""
        return self._ring.sub(Call(None, options), a, b)

    def mul(self, a: object, b: object, **options: Unpack[Options]) -> Polynomial:
        """The remainder of `a * b`."""
        return self._ring.mul(Call(None, options), a, b)

    def invert(self, a: object, **options: Unpack[Options]) -> Polynomial | Split | None:
        """The inverse of `a`; `None` if it is nilpotent; a `Split` if it is any other zero divisor."""
        found = self._ring.invert(Call(None, options), a)
        return Split(*map(QuotientRing, found)) if isinstance(found, tuple) else found

    def classify(self, a: object, **options: Unpack[Options]) -> Literal["unit", "irreducible", "reducible"]:
        """Whether `a` has an inverse, or else is a product of two elements that have none."""
        return self._ring.classify(Call(None, options), a)

    def factor(self, a: object, **options: Unpack[Options]) -> Factorization:
        """`a` as a unit of this ring times the least powers of irreducible factors of the modulus.

        >>> QuotientRing("x^4 - x^3").factor("x^3 + x^2")
        (x + 1)*x^2
        """
        return Factorization(self._ring.factor(Call(None, options), a))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, QuotientRing) and self.modulus == other.modulus

    def __hash__(self) -> int:
        return hash(self.modulus)

    def __reduce__(self) -> tuple[type[QuotientRing], tuple[Polynomial]]:
        return QuotientRing, (self.modulus,)

    def __repr__(self) -> str:
        return "QuotientRing" + repr(self.modulus).removeprefix("Polynomial")
