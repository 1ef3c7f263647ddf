"""Python refuses to turn an integer of more than 4,300 digits into text or back. No call may depend on that."""

from fractions import Fraction
from typing import Any

import pytest
import sympy
from sympy import I, Rational, sin, sqrt
from sympy.abc import x, y

import rootfactor

LONG = 10**4400 + 1


@pytest.mark.parametrize(
    "options", [{}, {"gaussian": True}, {"domain": "ZZ_I"}, {"extension": sqrt(2)}], ids=lambda options: str(options)
)
@pytest.mark.parametrize("number", [LONG, Rational(1, LONG)], ids=["whole", "fraction"])
def test_factor_list_over_every_field(options: dict[str, Any], number: Any) -> None:
    f = sympy.expand((x + number) * (x - y))
    coefficient, factors = rootfactor.factor_list(f, **options)
    assert len(factors) == 2 and sympy.expand(coefficient * sympy.prod(g for g, _ in factors) - f) == 0


def test_a_modulus() -> None:
    assert rootfactor.factor_list(x**2 - 7 * LONG - 1, modulus=7) == (1, [(x + 1, 1), (x - 1, 1)])
    assert str(rootfactor.factor(x**2 - 7 * LONG - 1, modulus=7)) == "(x + 1)*(x + 6)"


def test_inside_calls_and_fractions() -> None:
    for f in (sin(LONG * x) ** 2 - y**2, (x**2 - 1) / (x + LONG), x**2 + LONG * I * x):
        assert sympy.expand(rootfactor.factor(f).to_sympy()) == sympy.expand(f)
    assert len(rootfactor.factor_list(sin(LONG * x) ** 2 - y**2)[1]) == 2
    with pytest.warns(rootfactor.ReadingWarning):
        answer = rootfactor.factor(f"sin(1{'0' * 4399}1*x)^2 - 1")
    assert answer.to_sympy() == (sin(LONG * x) - 1) * (sin(LONG * x) + 1)


def test_numbers() -> None:
    assert rootfactor.minpoly(LONG + sqrt(2)).polynomial.terms()[(0,)] == LONG**2 - 2
    assert len(rootfactor.factor(x**2 - 2, over=LONG * sqrt(2))) == 2
    long_decimal = rootfactor.factor({(2, 0): 1, (0, 2): 1, (0, 0): Fraction(LONG, 10**4400)}, tolerance=1e-9)
    assert long_decimal.to_sympy().has(sympy.Float)


def test_a_refusal_keeps_its_cause() -> None:
    with pytest.raises(sympy.PolynomialError, match="a polynomial expected"):
        rootfactor.factor_list(1 / (x + LONG))
    with pytest.raises(sympy.PolynomialError, match="no place"):
        rootfactor.factor((x + LONG) ** y)
