"""Exact, fast polynomial factoring over Z, Q, finite fields, number and function fields, closures, R, C and Q_p.

>>> import polyfac
>>> print(polyfac.factor("x^4 - 1", over="GF(5)"))
(x + 1)*(x + 2)*(x + 3)*(x + 4)

`factor` says what a polynomial may be given as, and `Options` lists the keyword arguments that the functions share.
"""

from ._answers import Factor, Factorization, Root, SplittingField
from ._batch import factor_many
from ._black_box import BlackBox, Pattern
from ._certificate import Certificate, Statement, Verdict, certify
from ._commands import (
    decompose,
    discriminant,
    factor,
    find_irreducible,
    gcd,
    is_irreducible,
    lift,
    lll,
    minimal_polynomial,
    read_all,
    resultant,
    roots,
    splitting_field,
    squarefree,
)
from ._disc import Disc, Relation
from ._errors import Error, InternalError, InvalidError, LimitError, TimeLimitError, UnsupportedError
from ._finite_fields import irreducibles, is_primitive, order
from ._native import VERSION as __version__
from ._native import Domain, Polynomial
from ._options import Options
from ._quotient import Component, QuotientRing, Split
from ._steps import MethodEntry, Step, methods
from ._sympy import factor_list
from ._values import PartialFraction, PartialFractions, add, apart, bezout, cancel, cofactors, expand, lcm, variables

__all__ = [
    "BlackBox",
    "Certificate",
    "Component",
    "Disc",
    "Domain",
    "Error",
    "Factor",
    "Factorization",
    "InternalError",
    "InvalidError",
    "LimitError",
    "MethodEntry",
    "Options",
    "PartialFraction",
    "PartialFractions",
    "Pattern",
    "Polynomial",
    "QuotientRing",
    "Relation",
    "Root",
    "Split",
    "SplittingField",
    "Statement",
    "Step",
    "TimeLimitError",
    "UnsupportedError",
    "Verdict",
    "__version__",
    "add",
    "apart",
    "bezout",
    "cancel",
    "certify",
    "cofactors",
    "decompose",
    "discriminant",
    "expand",
    "factor",
    "factor_list",
    "factor_many",
    "find_irreducible",
    "gcd",
    "irreducibles",
    "is_irreducible",
    "is_primitive",
    "lcm",
    "lift",
    "lll",
    "methods",
    "minimal_polynomial",
    "order",
    "read_all",
    "resultant",
    "roots",
    "splitting_field",
    "squarefree",
    "variables",
]

# Tracebacks and pickles name the package, not its private modules.
for _name in __all__:
    if getattr(globals()[_name], "__module__", "").startswith("polyfac._"):
        globals()[_name].__module__ = __name__
