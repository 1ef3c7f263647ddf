"""SymPy objects in and out, with SymPy's own functions as the oracle."""

import itertools
import math
import pickle
from random import Random

import pytest
import sympy
from sympy import Poly, Rational, Symbol, sin, sqrt
from sympy.abc import a, b, t, x, y, z

from rootfactor import factor, factor_list

POLYNOMIALS = [
    sympy.S.Zero,
    Rational(-5, 3),
    x,
    2 * x + 2,
    a**2 - x**2,
    x**3 * y**2 - x * y**4,
    x**2 / 4 - y**2 / 9,
    (x**2 - 1) ** 3 * (x + 1) * (2 - 2 * y) ** 2,
    (x + y) ** 2 - 1,
    sin(x) ** 2 - y**2,
    sympy.expand((x * a + b) * (a - 1) * (t + x) ** 2 * 10**30),
]


@pytest.mark.parametrize("f", POLYNOMIALS, ids=str)
def test_factor_list_is_sympys(f):
    assert factor_list(f) == sympy.factor_list(f)
    assert factor_list(f, polys=True) == sympy.factor_list(f, polys=True)
    assert sympy.expand(factor(f).to_sympy() - f) == 0


def test_factor_list_on_random_products():
    random = Random(1)

    def term():
        return random.randint(-4, 4) * math.prod(v ** random.randint(0, 2) for v in random.sample([x, y, z, a], 2))

    for _ in range(60):
        f = sympy.expand(math.prod((term() + term() + term()) ** random.randint(1, 2) for _ in range(2)))
        assert factor_list(f) == sympy.factor_list(f), f


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ((x**2 - y**2, y, x), {}),
        ((x**2 - y**2, [y, x]), {}),
        ((sympy.expand((y + 1) * (x - y) * (x + 2)), x), {}),
        ((Poly(x**2 / 4 - y**2, y, x, z),), {}),
        ((Poly(x**3 - x),), {"polys": False}),
        ((Poly(x**2 - y**2, x),), {}),
        ((2 * x**2 - 2,), {"domain": "QQ"}),
        (((x**2 - 1) / (2 * y**2 - 8),), {"frac": True}),
        (("x**2 - 1",), {}),
        ((6,), {}),
    ],
    ids=str,
)
def test_factor_list_options(arguments, options):
    assert factor_list(*arguments, **options) == sympy.factor_list(*arguments, **options)


def test_symbols_come_back_as_they_went_in():
    odd = [Symbol("x", positive=True), x, sympy.Dummy("x"), Symbol("\\theta'"), sympy.IndexedBase("c")[1]]
    for first, second in itertools.pairwise(odd):
        answer = pickle.loads(pickle.dumps(factor(first**2 - second**2)))
        assert len(answer) == 2 and sympy.expand(answer.to_sympy()) == first**2 - second**2
    assert factor("x + 1", [odd[0]]).to_sympy() == odd[0] + 1


def test_order_and_form():
    x2, x10 = sympy.symbols("x2 x10")
    assert str(factor(x10 - x2 + a)) == str(factor("x10 - x2 + a"))
    assert factor(Poly(x - y, y, x)).variables == factor(x - y, "y x").variables == ("y", "x")
    assert sympy.sympify(factor(2 * x + 2)) == sympy.factor(2 * x + 2)
    assert factor(sympy.Eq(x**2, 1)) == factor(x**2 - 1)


def test_a_power_is_not_expanded():
    f = 3 * (x**2 + 4 * x + 4) ** 10_000_000
    assert str(factor(f)) == "3*(x + 2)^20000000"
    assert factor_list(f) == (3, [(x + 2, 20_000_000)])


@pytest.mark.parametrize(
    "f",
    [sqrt(x) - 1, x + 0.5, x**y, x < 1, x + sympy.oo],
    ids=str,
)
def test_what_is_not_over_the_rationals_is_refused(f):
    with pytest.raises(ValueError):
        factor(f)
    with pytest.raises(sympy.PolynomialError):
        factor_list(f)


def test_factor_list_takes_a_fraction_only_on_request():
    with pytest.raises(sympy.PolynomialError):
        factor_list(1 / x + 1)


def test_an_unlisted_variable_is_refused():
    with pytest.raises(ValueError, match="y is not among"):
        factor(x + y, [x])


def test_a_lone_symbol_is_the_first_variable() -> None:
    assert factor(x**2 - y**2, x).to_sympy() == (x - y) * (x + y)
    assert factor(x**2 - y**2, y).variables == factor(1 / (x - y), y).variables == ("y", "x")
    assert factor(x**2 - 0.25 * y**2, y, tolerance=1e-9).variables == ("y", "x")
    assert factor("x^2 - 1", x).to_sympy() == (x - 1) * (x + 1)


@pytest.mark.parametrize("f", [x**2 - 1.0, Poly(x**2 - 1.0), 0.5 / x + 1, sympy.I * x + 0.5], ids=str)
def test_the_refusal_of_a_float_names_both_remedies(f: sympy.Basic) -> None:
    for job in (factor, factor_list):
        with pytest.raises(ValueError, match="float.*tolerance=.*nsimplify"):
            job(f)
