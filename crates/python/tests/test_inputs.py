"""What a polynomial may be given as, and what is refused."""

import decimal
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy.abc import a, t, x, y

import polyfac
from polyfac import Domain, Polynomial, factor

SQUARES = "(x - 2)*(x + 2)"


@pytest.mark.parametrize(
    "value",
    [
        "x² − 4",  # noqa: RUF001
        [-4, 0, 1],
        (-4.0, False, Fraction(2, 2)),
        [np.int8(-4), np.uint64(0), decimal.Decimal("1.0")],
        np.array([-4, 0, 1]),
        np.array([-4, 0, 1], dtype=object),
        np.array([-4, 0, 1], dtype=np.float32),
        [sympy.Integer(-4), 0j, sympy.sqrt(1)],
        {2: 1, 0: -4},
        {(2,): 1, (0,): -4},
        x**2 - 4,
        sympy.Poly(x**2 - 4),
        sympy.Eq(x**2, 4),
        Polynomial("x^2 - 4"),
    ],
    ids=repr,
)
def test_every_form_gives_the_same_answer(value):
    assert str(factor(value)) == SQUARES


def test_notations():
    assert str(factor([1, 0, -4], notation="descending")) == str(factor("[-4 0 1]", notation="ntl")) == SQUARES
    assert str(factor([2, 0], "GF(2)", notation="exponents", variables="t")) == "(t + 1)^2"
    assert str(Polynomial(0x11B, notation="hex")) == "x^8 + x^4 + x^3 + x + 1"


def test_floats_are_the_decimals_they_show():
    for tenth in (0.1, np.float32(0.1), sympy.Float("0.1"), decimal.Decimal("0.1")):
        assert Polynomial([tenth, 1]).coefficients() == [Fraction(1, 10), 1]
    assert Polynomial(np.array([0.1, 1], dtype=np.float32)).coefficients() == [Fraction(1, 10), 1]
    assert str(factor([1, 2j, -1])) == "-(x - I)^2"


@pytest.mark.parametrize(
    "n", [2**63 - 1, 2**63, -(2**63), -(2**63) - 1, 2**64, -(7**30000), np.uint64(2**64 - 1)], ids=id
)
def test_integers_of_any_size_come_back(n):
    assert Polynomial([n, Fraction(1, int(n))]).coefficients() == [int(n), Fraction(1, int(n))]


def test_generators_in_terms_and_symbols():
    f = Polynomial({(2, 0): 1, (0, 1): 1}, "GF(4)")
    assert f == Polynomial(x**2 + a, "GF(4)") == Polynomial([a, 0, 1], "GF(4)")
    assert factor(f)[0][0].terms() == {(1, 0): 1, (0, 1): 1, (0, 0): 1}
    assert str(factor(sympy.Poly(x**2 + 1, modulus=5))) == "(x + 2)*(x + 3)"
    assert str(factor(Polynomial("x^2 + 1"), "GF(5)")) == "(x + 2)*(x + 3)"


def test_symbols_come_back_as_they_were():
    odd = [sympy.Symbol("x", real=True), x, sympy.Dummy("x"), sympy.Symbol("a b"), sympy.Symbol("I"), sympy.Symbol("")]
    odd += [sympy.sin(x), sympy.pi, sympy.Symbol("sqrt"), sympy.IndexedBase("u")[1], sympy.Symbol("x[1]"), 2**y]
    product = (sum(odd) + 1) * (odd[0] - odd[1] * odd[2])
    answer = factor(product.expand())
    assert len(answer) == 2
    assert pickle.loads(pickle.dumps(answer)).to_sympy() == answer.to_sympy()
    assert (answer.to_sympy() - product).expand() == 0


@pytest.mark.parametrize(
    ("value", "over"),
    [
        (2 * x + 4, None),
        ((x**2 - 1) / (x**3 - 1) / 3, None),
        (x**2 - 2 * sympy.sqrt(2) * x + 2, None),
        (x**2 + 1, "Q(i)"),
        (x**3 - 2, "Q(2^(1/3))"),
        (x**2 - 2 - sympy.sqrt(2), "Q(sqrt(2), sqrt(2 + sqrt(2)))"),
        (t * x**2 - 1 / t, "Q(t)"),
        (x**2 + y**2, "Qbar"),
        (x**2 - sympy.Rational(1, 4), "C"),
    ],
    ids=str,
)
def test_to_sympy_gives_the_product(value, over):
    answer = factor(value, over)
    assert len(answer) >= 1
    assert sympy.simplify(answer.to_sympy() - value) == 0


def test_to_sympy_keeps_the_factors_apart():
    assert factor(2 * x + 4).to_sympy().args == (2, x + 2)
    assert factor(x**2 - 2, "R", digits=5).to_sympy().free_symbols == {x}


def test_a_deep_expression_does_not_overflow_the_stack():
    deep = x
    for _ in range(30000):
        deep = sympy.Add._from_args((sympy.S.One, deep), True)
    assert str(factor(deep)) == "x + 30000"


def test_a_doubtful_reading_warns():
    with pytest.warns(UserWarning, match="`xy` was read as x"):
        factor("x^2 + 2xy")


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: factor("x^2 + * 1"), ValueError, "expected a number"),
        (lambda: factor("x", "GF(10)"), ValueError, "not a prime power"),
        (lambda: factor("x\ud800"), ValueError, ""),
        (lambda: factor(b"x"), TypeError, "bytes"),
        (lambda: factor(None), TypeError, "NoneType"),
        (lambda: factor(["1", 2]), TypeError, "str"),
        (lambda: factor([[1], [2]]), TypeError, "list"),
        (lambda: factor({1, 2}), TypeError, "set"),
        (lambda: factor(np.eye(2)), TypeError, "ndarray"),
        (lambda: factor([float("nan")]), ValueError, "not a finite number"),
        (lambda: factor([decimal.Decimal("1e999999999")]), polyfac.LimitError, "exponent"),
        (lambda: factor(range(10**12)), polyfac.LimitError, "degree"),
        (lambda: factor({-1: 1}), ValueError, "exponent"),
        (lambda: factor({(1, 1): 1}), ValueError, "variables"),
        (lambda: factor([Fraction(1, 2)], "Z"), ValueError, "integer"),
        (lambda: factor(x + sympy.oo), ValueError, "Infinity"),
        (lambda: factor(x < 1), ValueError, "cannot hold"),
        (lambda: factor(sympy.Symbol("n", commutative=False) * x), ValueError, "cannot hold"),
        (lambda: factor("x", 7), TypeError, "GF"),
        (lambda: factor("x", modulus=7), TypeError, "modulus"),
        (lambda: factor("x", threads=-1), ValueError, "threads"),
        (lambda: factor("x", timeout=0), ValueError, "timeout"),
        (lambda: factor("x", "Q", digits=5), ValueError, "precision"),
        (lambda: factor("x", limits={"size": 1}), ValueError, "no limit named"),
        (lambda: factor("x^(10^9) + x + 1"), polyfac.LimitError, "limits={'degree'"),
        (lambda: polyfac.minimal_polynomial(1.5), ValueError, "Disc"),
        (lambda: Domain("Q(t)bar"), NotImplementedError, ""),
    ],
)
def test_bad_input_raises_and_names_the_cause(call, kind, words):
    with pytest.raises(kind) as caught:
        call()
    assert words in str(caught.value)


def test_errors_carry_their_details_through_a_pickle():
    invalid, limit = polyfac.factor_many(["x^2 + * 1", "x^99 + x + 1"], limits={"degree": 50})
    assert pickle.loads(pickle.dumps(invalid)).offset == 6
    assert pickle.loads(pickle.dumps(limit)).exceeded == "degree"


def test_a_poly_keeps_its_field():
    assert len(factor(sympy.Poly(x**2 - 2, extension=sympy.sqrt(2)))) == 2
    assert len(factor(sympy.Poly(x**4 - 10 * x**2 + 1, extension=[sympy.sqrt(2), sympy.sqrt(3)]))) == 4
    assert len(polyfac.roots(sympy.Poly(x**2 + 1, gaussian=True))) == 2
    with pytest.raises(polyfac.UnsupportedError):
        factor(sympy.Poly(x**2 - 2, extension=sympy.CRootOf(x**3 - x - 1, 0)))


def test_pasted_text_brings_its_ring_and_its_notes():
    f, g = polyfac.read_all("x,y\n7\nx^2+3*y^2,\nx^3-1\n")
    assert (str(f.domain), str(polyfac.factor(f)), str(g)) == ("GF(7)", "(x + 2*y)*(x + 5*y)", "x^3 + 6")
    assert str(polyfac.factor("y2+2xy+x2", notation="singular")) == "(x + y)^2"
    with pytest.warns(UserWarning, match=r"`x\(1\)` was read as the variable x_1; a product needs `\*`$"):
        assert str(polyfac.factor("x(1)^2 - 1")) == "(x_1 - 1)*(x_1 + 1)"
    assert polyfac.Polynomial("f(x, y)*x(2)", variables="x(1..2), f(x,y)").variables == ("x_2", "f(x,y)")
    with pytest.raises(polyfac.InvalidError, match="read_all"):
        polyfac.factor("[x^2 - 1, x^3 - 1]")
