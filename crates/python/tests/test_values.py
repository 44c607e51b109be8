"""Polynomials as values, against SymPy; and the values of other packages."""

import pickle
import random
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy

import polyfac
from polyfac import BlackBox, Domain, InvalidError, Polynomial


def test_arithmetic_agrees_with_sympy():
    source, ours, theirs = random.Random(0), polyfac.variables("x, y"), sympy.symbols("x y")
    steps = [lambda a, b: a + b, lambda a, b: a - 2 * b, lambda a, b: a * b, lambda a, b: a / (b**2 + 1)]
    for _ in range(12):
        values = [*zip(ours, theirs, strict=True), (Fraction(2, 3), sympy.Rational(2, 3))]
        for _ in range(5):
            step, (a, b) = (
                source.choice(steps),
                zip(values[-1 if len(values) > 3 else 0], source.choice(values[:4]), strict=True),
            )
            values.append((step(*a), step(*b)))
        f, g = values[-1]
        assert sympy.cancel(sympy.sympify(f) - g) == 0
        assert f == Polynomial(g) and hash(f) == hash(Polynomial(g))
        assert f(2, 5) == Fraction(str(g.subs({theirs[0]: 2, theirs[1]: 5})))
        assert f.derivative(ours[1]) == Polynomial(g.diff(theirs[1]))


def test_operators_and_conversions():
    x, y = polyfac.variables("x, y", over="GF(7)")
    f = x**3 + 2 * y - 1
    assert (f.degree("x"), f.degree(y), f.degree(), (f - f).degree()) == (3, 1, 3, -1)
    assert divmod(f, x - 1) == (f // (x - 1), f % (x - 1)) == (x**2 + x + 1, 2 * y)
    assert pow(x, 7**30, x**2 + 1) == x and pow(x, -1, x**2 + 1) == -x
    assert f(y=x) == f.substitute({y: x}) == x**3 + 2 * x - 1 and f(y, x) == y**3 + 2 * x - 1
    assert [int(root) for root in polyfac.roots(y**2 - 2)] == [3, 4]
    assert f.coefficients_in(y) == [x**3 - 1, 2] and sum([x, y]) == x + y
    assert pickle.loads(pickle.dumps(1 / f)) * f == 1
    assert [float(root) for root in polyfac.roots("x^2 - 2", "Q(sqrt(2))")] == [-(2**0.5), 2**0.5]
    assert [float(root) for root in polyfac.roots("x^2 - 2", "R")] == [-(2**0.5), 2**0.5]
    assert {complex(root) for root in polyfac.roots("x^2 + 4", "C")} == {2j, -2j}
    for bad in (lambda: x + "y", lambda: x**0.5, lambda: f(1), lambda: int(x), lambda: float(x)):
        with pytest.raises(TypeError):
            bad()
    for bad in (lambda: x / 7, lambda: f.div_exact(x), lambda: x + Polynomial("x", "GF(5)"), f.derivative):
        with pytest.raises(InvalidError):
            bad()


def test_fields_and_elements_need_no_text():
    field = Domain.finite_field(2, 8)
    assert [int(root) for root in polyfac.roots([83, 1], "GF(2^8)", packed=True)] == [83]
    a, b = field.element(83), field.element(202)
    assert a**255 == 1 and int(a * b / b) == 83 and field.symbol("a") == field.element(2)
    assert {root.value for root in polyfac.roots([a * b, a + b, 1])} == {a, b}
    base = Domain.finite_field(7)
    assert base.adjoin_root(polyfac.variables("i")[0] ** 2 + 1) == Domain("GF(7)[i]/(i^2 + 1)")
    assert base.adjoin_parameter("t") == Domain("GF(7)(t)") and Domain.padics(5, 9) == Domain("Qp(5)", precision=9)
    with pytest.raises(InvalidError, match="below the order"):
        polyfac.roots([256, 1], field, packed=True)


def test_values_of_other_packages():
    u, v = flint.fmpz_mpoly_ctx.get(("u", "v"), "lex").gens()
    (w,) = flint.nmod_mpoly_ctx.get(("w",), modulus=7).gens()
    nine = flint.fq_default_ctx(3, 2)
    for value, text, over in [
        (flint.fmpz_poly([1, 0, 2]), "2x^2 + 1", None),
        (flint.fmpq_poly([1, 3], 2), "3x/2 + 1/2", None),
        (flint.nmod_poly([1, 6], 7), "6x + 1", "GF(7)"),
        (flint.fmpz_mod_poly_ctx(2**89 - 1)([-1, 1]), "x - 1", "GF(2^89 - 1)"),
        (flint.fq_default_poly_ctx(nine)([nine.gen() + 1, 1]), "x + a + 1", "GF(9)"),
        (u**2 - 3 * v, "u^2 - 3v", None),
        (w**2 + 6, "w^2 - 1", "GF(7)"),
        (flint.fmpq(1, 3), "1/3", None),
        (np.poly1d([1, 0, -4]), "x^2 - 4", None),
        (np.polynomial.Polynomial([0.5, 0, 1]), "x^2 + 1/2", None),
    ]:
        assert Polynomial(value) == Polynomial(text, over)
    assert BlackBox.from_determinant(flint.nmod_mat([[2, 1], [3, 1]], 7)).interpolate() == Polynomial(6, "GF(7)")
    assert polyfac.lll(flint.fmpz_mat([[1, 0], [5, 2]])) == [[1, 0], [0, 2]]
    with pytest.raises(InvalidError, match="basis"):
        Polynomial(np.polynomial.Chebyshev([1, 2]))


def test_determinants_of_quotients_and_radicals():
    x, y = sympy.symbols("x y")
    matrix = sympy.Matrix([[1 / x, sympy.sqrt(2), 0], [y, 0, 1 / (x + y)], [1, x, 0]])
    assert BlackBox.from_determinant(matrix).interpolate() == Polynomial(matrix.det())
