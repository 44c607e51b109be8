"""Constants as floating-point numbers."""

from typing import Any

from ._errors import InvalidError
from ._native import Call, Polynomial


def to_complex(f: Polynomial, number: Any) -> complex:
    """A constant of Q or of a field of radicals, rounded. `number` is its exact value, if Python has one."""
    if f.domain.characteristic or f.degree() > 0:
        raise TypeError("only a real or complex constant converts to a float")
    if number is not None:
        return complex(number)
    try:
        ((_, _, _, disc),) = Call("C", {}).roots(Polynomial("root_0") - f)
    except InvalidError as error:
        raise TypeError("only a constant in rational numbers and radicals converts to a float") from error
    assert disc is not None
    return complex(float(disc[0]), float(disc[1]))


def to_float(value: complex) -> float:
    if value.imag:
        raise TypeError("this number is not real: use complex()")
    return value.real
