"""Absolute factors, roots and minimal polynomials."""

import pickle
from decimal import Decimal

import pytest
import sympy
from sympy.abc import x, y

import rootfactor


def test_absolute_factors_name_their_field_and_pickle():
    answer = rootfactor.factor_absolute("3*(x^2 + y^2)^2*(x - 1)")
    assert (answer.constant, answer.generator, answer.variables) == (3, "a", ("x", "y"))
    found = [(str(f.polynomial), str(f.field), f.conjugates, f.multiplicity) for f in answer]
    assert found == [("x - 1", "a", 1, 1), ("x + a*y", "a^2 + 1", 2, 2)]
    copy = pickle.loads(pickle.dumps(answer))
    assert copy == answer
    assert copy.text("latex") == answer.text("latex")
    assert [str(f.polynomial) for f in pickle.loads(pickle.dumps(copy))] == ["x - 1", "x + a*y"]


def test_absolute_factors_multiply_back_in_sympy():
    f = 2 * x**2 - 4 * (y + 1) ** 2
    assert sympy.expand(rootfactor.factor_absolute(f).to_sympy() - f) == 0


def test_the_python_format_of_absolute_factors_is_sympy_code():
    text = rootfactor.factor_absolute("(x^2 + y^2)^2*(2*x - 1)").text("python")
    names = {"x": x, "y": y, "a": sympy.Symbol("a"), "Poly": sympy.Poly, "prod": sympy.prod}
    value = sympy.nsimplify(eval(text, names))
    assert sympy.expand(value - (x**2 + y**2) ** 2 * (2 * x - 1)) == 0


def test_each_root_lies_within_its_radius():
    low, high = rootfactor.roots("(x^2 - 2)^3", 20)
    assert (low.multiplicity, low.imag, low.real) == (3, 0, -high.real)
    assert abs(high.real - Decimal(2).sqrt()) <= high.radius < Decimal("1e-19")
    assert [complex(root) for root in rootfactor.roots(x**2 + 4)] == [-2j, 2j]
    with pytest.raises(ValueError, match="one variable"):
        rootfactor.roots("x*y")


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("1.41421356237", "x^2 - 2"),
        (2 ** (1 / 3), "x^3 - 2"),
        (complex(-0.5, 3**0.5 / 2), "x^2 + x + 1"),
        ((sympy.sqrt(2) + sympy.I).evalf(40), "x^4 - 2*x^2 + 9"),
    ],
)
def test_minimal_polynomials_come_from_any_kind_of_number(number, expected):
    found = rootfactor.minpoly(number)
    assert str(found) == expected
    assert found.margin >= 3


def test_digits_that_support_no_polynomial_are_refused():
    with pytest.raises(rootfactor.LimitError):
        rootfactor.minpoly("3.14159265358979", degree=4)
    with pytest.raises(rootfactor.LimitError):
        rootfactor.minpoly("1.41421356237", height=1)
