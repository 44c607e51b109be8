"""The arguments that the functions share."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from ._native import Domain
from ._steps import Step

Over: TypeAlias = Domain | str | None


class Options(TypedDict, total=False):
    """The keyword arguments of every function that computes.

    variables: the names or SymPy symbols of the variables, in order. Default: alphabetical, and `x` for a list.
    notation: how a list or a text gives its polynomial. Default for a list: `ascending`.
    packed: whether integer coefficients are elements of GF(p^k), whose coordinates are their digits in base p.
    digits: the significant digits over R and C; without `over` it means C. Default: 20.
    precision: the p-adic digits over Qp(p). Default: 20.
    threads: the most threads to use. Default: one for each core.
    seed: changes the time taken, and the answer of a random search only.
    timeout: the seconds after which `TimeLimitError` is raised.
    limits: new values for `input`, `nesting`, `degree`, `integer_bits`, `precision` or `memory`.
    method: the name of an algorithm for `factor`, `roots` or `is_irreducible`; `methods` lists them.
    on_step: is given each `Step` of `factor`, `roots` or `is_irreducible`, when the work has ended.
    """

    variables: str | Iterable[Any] | None
    notation: Literal["expression", "ascending", "descending", "flint", "ntl", "exponents", "hex", "singular"] | None
    packed: bool | None
    digits: int | None
    precision: int | None
    threads: int | None
    seed: int | None
    timeout: float | None
    limits: Mapping[str, float] | None
    method: str | None
    on_step: Callable[[Step], object] | None
