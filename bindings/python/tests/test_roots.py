"""The inputs that only `roots` takes."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import rootfactor

x = sympy.Symbol("x")


def values(source, **options):
    return [complex(root) for root in rootfactor.roots(source, **options)]


@pytest.mark.parametrize(
    "source",
    [
        [1, -3, -4],
        (0, 0.5, Fraction(-3, 2), Decimal(-2)),
        np.array([1, -3, -4]),
        np.array([1, -3, -4], dtype=np.float32),
        np.array([1j, -3j, -4j]),
        np.poly1d([1, -3, -4]),
        np.polynomial.Polynomial([-4, -3, 1]),
        [mpmath.mpf(0.25), mpmath.mpc(-0.75), -1],
        [sympy.Float(1), sympy.Integer(-3), -4],
        {2: 0.5, 1: -1.5, 0: -2},
        0.5 * x**2 - 1.5 * x - 2,
    ],
)
def test_coefficients_come_in_any_container_and_type(source):
    assert values(source) == [-1, 4]


def test_floats_are_read_exactly():
    (root,) = rootfactor.roots([1, -0.1], 60)
    assert (root.real, root.radius) == (Decimal.from_float(0.1), 0)


def test_complex_coefficients_keep_real_roots_real():
    factored = (x - sympy.I) ** 2 * (x - 2)
    for source in ["(x - I)^2*(x - 2)", factored, sympy.Poly(factored, x), [1, -2 - 2j, -1 + 4j, 2]]:
        assert [(complex(root), root.multiplicity) for root in rootfactor.roots(source)] == [(1j, 2), (2, 1)]
        assert values(source, real=True) == [2]


def test_a_list_as_text_warns_of_its_order():
    with pytest.warns(rootfactor.ReadingWarning, match="highest") as caught:
        assert values("[1 -3 -4]") == [-1, 4]
    assert caught[0].filename == __file__


def test_the_name_i_alone_is_a_variable():
    with pytest.warns(rootfactor.ReadingHint):
        assert values("I^2 - 4") == [-2, 2]
    assert values(sympy.Symbol("I") - sympy.I) == [1j]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([1, float("nan")], "finite"),
        ([mpmath.inf, 1], "finite"),
        ([], "zero polynomial"),
        (np.eye(2), "one dimension"),
        (np.polynomial.Chebyshev([1, 2]), "convert"),
        ([1, "2"], "not a number"),
        ([1, sympy.pi], "neither"),
    ],
)
def test_bad_lists_are_refused(source, message):
    with pytest.raises((ValueError, TypeError), match=message):
        rootfactor.roots(source)


def test_roots_become_an_array_as_numpy_gives_them() -> None:
    real = rootfactor.roots_array(rootfactor.roots("(x - 2)^2*(x + 1)"))
    assert real.dtype == float and real.tolist() == [-1, 2, 2]
    assert rootfactor.roots_array(rootfactor.roots([1, 0, 4])).tolist() == [-2j, 2j]
    assert rootfactor.roots_array([]).shape == (0,)
    with pytest.raises(TypeError, match="the result of roots"):
        rootfactor.roots_array([1, 0, 4])
