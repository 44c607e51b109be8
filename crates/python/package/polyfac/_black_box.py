"""Polynomials that can be evaluated, but may be too large to write down."""

from __future__ import annotations

import atexit
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, SupportsIndex, TypeVar, Unpack

from . import _foreign
from ._answers import Factorization
from ._errors import InvalidError
from ._executors import Executor, submit, width
from ._native import Call, Domain, Evaluator, Polynomial, close_callbacks
from ._options import Options, Over

Function = Callable[[int, list[int]], SupportsIndex]
T = TypeVar("T")

CHUNKS_PER_WORKER = 2

atexit.register(close_callbacks)


@dataclass(frozen=True)
class Pattern:
    """The pairs `(degree, multiplicity)` of the factors, wrong with a chance of at most `2**-error_bits`."""

    factors: list[tuple[int, int]]
    is_zero: bool
    error_bits: int


class BlackBox:
    """A determinant, a circuit or a callback over Z, Q or a finite field, which is factored without being expanded.

    Answers are wrong with a chance of at most 2^-64.

    >>> BlackBox.from_determinant([["a", "b"], ["b", "a"]]).factor()
    (a - b)*(a + b)
    """

    __slots__ = ("_callback", "_evaluator")

    def __init__(self, evaluator: Evaluator, callback: _Callback | None = None) -> None:
        if not isinstance(evaluator, Evaluator):
            raise TypeError("use BlackBox.from_determinant, from_circuit or from_function")
        self._evaluator, self._callback = evaluator, callback

    @staticmethod
    def from_determinant(rows: Iterable[Iterable[object]], over: Over = None, **options: Unpack[Options]) -> BlackBox:
        """The determinant of a square matrix: rows of anything that `factor` takes, or a matrix of another package.

        If an entry is a quotient or algebraic, the determinant is computed at once, by elimination.
        """
        entries = _foreign.rows(rows)
        if any(isinstance(row, str) for row in entries):
            raise TypeError("a row is a list of entries, not one text")
        return BlackBox(Evaluator.from_determinant(Call(over, options), entries))

    @staticmethod
    def from_circuit(text: str, over: Over = None, **options: Unpack[Options]) -> BlackBox:
        """The polynomial that a straight-line program computes, in the format that `polyfac --circuit` reads."""
        return BlackBox(Evaluator.from_circuit(Call(over, options), text))

    @staticmethod
    def from_function(
        function: Function,
        variables: str | Iterable[Any],
        degree: int,
        over: Over = None,
        *,
        executor: Executor | None = None,
    ) -> BlackBox:
        """The polynomial of total degree at most `degree` whose value modulo `prime` is `function(prime, point)`.

        The domain is Z by default, or Q, or GF(p) with 2^20 < p < 2^64. With an `executor` from `concurrent.futures`
        or a Dask client, the points are spread over it. What the function raises is raised by the operation.

        >>> BlackBox.from_function(lambda prime, point: point[0] ** 3 + point[1] ** 3, "x, y", 3).factor()
        (x + y)*(x^2 - x*y + y^2)
        """
        callback = _Callback(function, executor)
        return BlackBox(Evaluator.from_batches(Call(over, {"variables": variables}), callback, degree), callback)

    @property
    def domain(self) -> Domain:
        """The ring of the coefficients."""
        return self._evaluator.domain()

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order of the coordinates of a point."""
        return tuple(self._evaluator.variables())

    @property
    def degree_bound(self) -> int:
        """An upper bound on the total degree."""
        return self._evaluator.degree_bound()

    def factor(self, **options: Unpack[Options]) -> Factorization:
        """The irreducible factors."""
        return Factorization(self._run(self._evaluator.factor, options))

    def pattern(self, **options: Unpack[Options]) -> Pattern:
        """The degrees and multiplicities of the factors, at a cost that does not depend on their numbers of terms."""
        return Pattern(*self._run(self._evaluator.pattern, options))

    def factor_boxes(self, **options: Unpack[Options]) -> list[tuple[BlackBox, int]]:
        """A black box for a constant multiple of each factor, with its multiplicity."""
        return [
            (BlackBox(own, self._callback), count) for own, count in self._run(self._evaluator.factor_boxes, options)
        ]

    def interpolate(self, **options: Unpack[Options]) -> Polynomial:
        """The polynomial as a sum of terms."""
        return self._run(self._evaluator.interpolate, options)

    def evaluate(self, point: Iterable[object], **options: Unpack[Options]) -> Polynomial:
        """The value, as a constant, at a point with one constant for each variable."""
        return self._run(lambda call: self._evaluator.evaluate(call, list(point)), options)

    def _run(self, operation: Callable[[Call], T], options: Options) -> T:
        try:
            return operation(Call(None, options))
        except (KeyboardInterrupt, TimeoutError):
            if self._callback is not None:
                self._callback.abandoned += 1
            raise

    def __repr__(self) -> str:
        return f"<BlackBox over {self.domain} in {', '.join(self.variables)}, of degree at most {self.degree_bound}>"


class _Callback:
    """Evaluates a batch. It stops early if an operation is abandoned meanwhile."""

    def __init__(self, function: Function, executor: Executor | None) -> None:
        self.function, self.executor, self.abandoned = function, executor, 0

    def __call__(self, prime: int, points: Sequence[list[int]]) -> list[int]:
        before, futures = self.abandoned, []
        values: list[int] = []
        try:
            if self.executor is None:
                parts = (_values(self.function, prime, [point]) for point in points)
            else:
                size = max(1, -(-len(points) // (CHUNKS_PER_WORKER * width(self.executor))))
                chunks = (points[start : start + size] for start in range(0, len(points), size))
                futures = [submit(self.executor, _values, self.function, prime, chunk) for chunk in chunks]
                parts = (future.result() for future in futures)
            for part in parts:
                if self.abandoned != before:
                    raise InvalidError("another operation on this black box was interrupted")
                values += part
        except BaseException:
            for future in futures:
                future.cancel()
            raise
        return values


def _values(function: Function, prime: int, points: Sequence[list[int]]) -> list[int]:
    return [operator.index(function(prime, point)) % prime for point in points]
