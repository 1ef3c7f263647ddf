import pickle
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from numpy.polynomial.polynomial import polyval2d
from sympy.abc import s, t

import rootfactor


def test_text_and_floats_give_the_same_factors():
    text = rootfactor.factor("0.30000000000000004*x^2 + 0.1*x*y - 0.2*y^2", tolerance=1e-12)
    floats = rootfactor.factor({(2, 0): 0.1 + 0.2, (1, 1): 0.1, (0, 2): -0.2}, tolerance=1e-12)
    assert [f for f, _ in text] == [f for f, _ in floats]
    assert len(text) == 2 and text.distance < Decimal("1e-15")
    assert pickle.loads(pickle.dumps(text)) == text
    assert str(pickle.loads(pickle.dumps(text))[1].polynomial) == "x + y"


def test_floats_that_do_not_split_print_as_they_were_written():
    answer = rootfactor.factor({(2, 0): 0.1, (0, 2): 0.7, (0, 0): -1.3}, tolerance=1e-9)
    assert str(answer) == "0.1*x^2 + 0.7*y^2 - 1.3"
    assert 0 < answer.distance < 1e-16


def test_an_array_of_one_axis_has_the_highest_power_first():
    coefficients = 2 * numpy.poly([0.1] * 5 + [-3.3] * 2)
    for source in (coefficients, list(coefficients), numpy.polynomial.Polynomial(coefficients[::-1])):
        answer = rootfactor.factor(source, tolerance=1e-13)
        assert str(answer) == "2*(x - 0.1)^5*(x + 3.3)^2"
    constant, factors = answer.to_numpy()
    assert (constant, [(list(f), m) for f, m in factors]) == (2.0, [([1, -0.1], 5), ([1, 3.3], 2)])


@pytest.mark.parametrize("unit", [0, 1j])
def test_an_array_of_two_axes_is_indexed_by_the_exponents(unit):
    random = numpy.random.default_rng(1)
    g, h = (random.normal(size=shape) + unit * random.normal(size=shape) for shape in [(3, 2), (2, 4)])
    f = numpy.zeros((4, 5), g.dtype)
    for (i, j), c in numpy.ndenumerate(g):
        f[i : i + 2, j : j + 4] += c * h
    constant, factors = (rootfactor.factor_absolute if unit else rootfactor.factor)(f, tolerance=1e-12).to_numpy()
    assert [(array.shape, m) for array, m in factors] == [((3, 2), 1), ((2, 4), 1)]
    product = constant * numpy.prod([polyval2d(0.3, 0.7, array) for array, _ in factors])
    assert product == pytest.approx(polyval2d(0.3, 0.7, f), rel=1e-12)


def test_sympy_floats_come_back_in_their_own_symbols():
    f = sympy.expand(2.5 * (s - 0.1 * t) ** 2 * (s * t + 1.3))
    assert rootfactor.factor(f, tolerance=1e-12).to_sympy() == 2.5 * sympy.Mul((s - 0.1 * t) ** 2, s * t + 1.3)
    assert rootfactor.factor(sympy.Poly(f, t, s), tolerance=1e-12).variables == ("t", "s")
    g = sympy.expand((s - 0.3 * sympy.I * t) * (s + 1.7))
    assert rootfactor.factor_absolute(g, tolerance=1e-12).to_sympy() == (s - 0.3 * sympy.I * t) * (s + 1.7)


def test_a_variable_named_i_stays_apart_from_the_unit():
    answer = rootfactor.factor_absolute({(2,): 1.0, (0,): 4.0}, "I", tolerance=1e-9)
    assert str(answer) == "(I - 2*sqrt(-1))*(I + 2*sqrt(-1))"
    assert answer[0].polynomial.terms() == {(1, 0): 1, (0, 1): Fraction(-2)}
    assert answer.to_numpy()[1][0][0].tolist() == [1, -2j]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ([1.0, float("nan")], {}, "not finite"),
        (numpy.array([[1, numpy.inf]]), {}, "not finite"),
        (s + sympy.oo, {}, "oo"),
        ([1, 2j], {}, "absolute"),
        ("x", {"tolerance": 1}, "between 0 and 1"),
        ("x", {"tolerance": float("nan")}, "between 0 and 1"),
        ("x", {"modulus": 7}, "does not go with"),
        ({(1, 2): 0.5}, {"variables": "x"}, "exponents"),
        ({(2,): 0.5}, {"tolerance": None}, "tolerance="),
    ],
)
def test_bad_input_is_refused(source, options, message):
    with pytest.raises(ValueError, match=message):
        rootfactor.factor(source, **{"tolerance": 1e-9, **options})


def test_the_time_out_is_obeyed():
    with pytest.raises(TimeoutError):
        rootfactor.factor(numpy.random.default_rng(0).normal(size=(45, 45)), tolerance=1e-2, timeout=0.05)


def test_a_relative_tolerance_keeps_small_roots_apart_and_a_hint_names_it() -> None:
    slow = numpy.poly([-1e-5, -3e-5])
    with pytest.warns(rootfactor.ReadingHint, match="relative=True") as caught:
        merged = rootfactor.factor(slow, tolerance=1e-6)
    assert (len(merged), merged.relative_distance, caught[0].filename) == (1, None, __file__)
    for job in (rootfactor.factor, rootfactor.factor_absolute):
        apart = job(slow, tolerance=1e-6, relative=True)
        assert str(apart) == "(x + 1e-5)*(x + 3e-5)" and apart.relative_distance < 1e-15
        assert pickle.loads(pickle.dumps(apart)) == apart
        with pytest.raises(ValueError, match="needs a tolerance"):
            job("x", relative=True)
