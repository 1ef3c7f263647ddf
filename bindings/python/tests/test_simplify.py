"""Gcds, lowest terms and partial fractions, from text, terms and SymPy's objects."""

import pickle
import random
from decimal import Decimal
from fractions import Fraction
from typing import Any

import pytest
import sympy
from sympy import I, Poly, Rational, exp, sqrt
from sympy.abc import a, b, s, x, y, z

import rootfactor
from rootfactor import Polynomial, apart, cancel, gcd

pytestmark = pytest.mark.filterwarnings("error")

f = sympy.Function("f")
positive = sympy.Symbol("x", positive=True)


def test_a_gcd_has_its_cofactors() -> None:
    found = gcd("4*x^2 - 4*y^2", "6*x + 6*y")
    assert (str(found), found.variables, found.modulus) == ("2*x + 2*y", ("x", "y"), None)
    assert found.cofactors == (Polynomial("2*x - 2*y"), Polynomial(3))
    assert found == gcd("4*x^2 - 4*y^2, 6*x + 6*y") == gcd(iter(["4*x^2 - 4*y^2", "6*x + 6*y"]))
    assert str(gcd("x - y", "0", "y, x")) == "y - x"
    assert gcd("x^2 + 1", "x + 2", modulus=5).modulus == 5


def test_a_gcd_takes_every_kind_of_input_at_once() -> None:
    found = gcd([{(2,): 1, (0,): -1}, Polynomial("x*z + z"), "t*x + t", 0])
    assert (str(found), list(map(str, found.cofactors))) == ("x + 1", ["x - 1", "z", "t", "0"])
    assert str(gcd({(1, 1): 2}, {(2, 0): Fraction(4)}, "s, t")) == "2*s"
    assert gcd(6 * x, 4) == 2
    assert gcd(x**2 - 1, Polynomial("x + 1")) == x + 1


def test_lowest_terms_have_both_sides() -> None:
    found = cancel("1/x + 1/y")
    assert (found.numerator, found.denominator) == (Polynomial("x + y"), Polynomial("x*y"))
    assert (found.text("form"), found.to_sympy()) == ("rat(x + y, x*y)", (x + y) / (x * y))
    assert str(cancel("1/(x - 1) - 1/(x + 1) - 2/(x^2 - 1)")) == "0"


def test_partial_fractions_have_every_part() -> None:
    found = apart("s + a/(s*(s + a)^2)", "s")
    assert (found.variable, found.variables, str(found.polynomial), found.distance) == ("s", ("s", "a"), "s", None)
    parts = [(str(numerator), str(factor), power) for numerator, factor, power in found.fractions]
    assert parts == [("1/a", "s", 1), ("-1/a", "s + a", 1), ("-1", "s + a", 2)]


def test_named_numbers_are_defined() -> None:
    found = apart(1 / (x**5 - x - 1), over="C", detailed=True)
    assert [definition.name for definition in found.definitions] == ["r1", "r2", "r3", "r4", "r5"]
    values = {number.to_sympy(): complex(number.root) for number in found.definitions}
    assert abs(complex(found.to_sympy().xreplace(values).subs(x, 2)) - 1 / 29) < 1e-8


def test_a_tolerance_keeps_a_repeated_pole_together() -> None:
    found = apart("s/(s^2 + 2*s + 1.00001)", tolerance=1e-4, relative=True)
    assert [part.power for part in found.fractions] == [1, 2]
    assert found.distance <= Decimal("1e-4") and 0 < found.denominator_distance <= Decimal("1e-4")
    assert 0 < found.relative_distance <= Decimal("1e-4")
    assert apart(0.5 / (positive**2 - 0.25), positive, tolerance=1e-9) == 0.5 / (positive - 0.5) - 0.5 / (
        positive + 0.5
    )
    assert apart(2.0 * I / (x**2 + 1), tolerance=1e-9, over="C") == 1 / (x - I) - 1 / (x + I)
    with pytest.warns(rootfactor.ReadingWarning) as caught:
        assert len(apart("(s + 1.0000001)/((s + 1)*(s + 2))", tolerance=1e-5).fractions) == 1
    assert [each.message.kind for each in caught] == ["cancelled"]


@pytest.mark.parametrize(
    "inputs",
    [
        (x**2 - a**2, a - x),
        (4 * positive**2 - 4, 6 * positive + 6),
        (x * y * z, x * y**2, y),
        (f(x) ** 2 - 1, f(x) + 1),
        (x**2 + 1, x + I),
        ([x**2 - 1, x**2 + x, x**3 + 1],),
        (sympy.Integer(0), sympy.Integer(0)),
    ],
)
def test_a_gcd_is_sympy_s(inputs: tuple[Any, ...]) -> None:
    assert gcd(*inputs) == sympy.gcd(*inputs)


@pytest.mark.parametrize(
    "expression",
    [
        1 / (a - x) + 1 / (2 * x + 2 * y),
        x / 2 + Rational(1, 3),
        x**2 / 3 / y - 1 / (1 + 1 / (1 + 1 / x)),
        (positive**2 - x**2) / (positive - x),
        (f(x) ** 2 - f(y) ** 2) / (f(x) + f(y)),
        (exp(2 * x) - 1) / (exp(x) - 1) + exp(-x),
        (x ** Rational(3, 2) - sqrt(x)) / sqrt(x),
        (x ** (2 * y) - 1) / (x**y + 1),
        (sympy.zeta(3) ** 2 - sympy.pi**2) / (sympy.zeta(3) - sympy.pi),
        (x**2 + 1) / (x - I),
        1 / sympy.Symbol("I") + 1 / sympy.Symbol("ε") + 1 / sympy.Symbol("m_{1}") + sympy.Dummy("e"),
        Rational(-3, 4),
    ],
)
def test_lowest_terms_are_sympy_s(expression: sympy.Expr) -> None:
    assert cancel(expression) == sympy.cancel(expression)


@pytest.mark.parametrize(
    "arguments",
    [
        ((x**3 + 1) / (2 * x**2 - 2 * x),),
        (1 / (positive**3 + 1),),
        (1 / (s * (s + a) ** 2), s),
        (f(a) / (x * (x + 1)), x),
        (1 / (y + 1), x),
        (x**3 / (a * x + 1), x),
    ],
)
def test_partial_fractions_are_sympy_s(arguments: tuple[Any, ...]) -> None:
    assert apart(*arguments) == sympy.apart(*arguments)


def test_parameters_stay_in_factors_below() -> None:
    assert apart(1 / (x * (x + a) * (x + b)), x) == 1 / (a * b * x) + 1 / a / (a - b) / (x + a) - 1 / b / (a - b) / (
        x + b
    )


def test_radicals_and_fields_are_kept() -> None:
    assert cancel((x**2 - 2) / (x - sqrt(2))) == x + sqrt(2)
    assert gcd(x**2 - 2, x**2 + 2 * a * x + 2, over=a**2 - 2) == x + a
    assert str(gcd(gcd("x^2 + 1", "x + I", over="C").polynomial, {2: 1, 0: 1})) == "x + I"
    assert apart(sympy.pi / (x**2 + x)) == sympy.pi / x - sympy.pi / (x + 1)
    assert apart(2 / (x**2 + 1), over="C") == I / (x + I) - I / (x - I)
    assert apart(4 / (x**2 - 2), over=sqrt(2)) == sqrt(2) / (x - sqrt(2)) - sqrt(2) / (x + sqrt(2))


def test_a_poly_brings_its_order_and_its_modulus() -> None:
    assert gcd(Poly(x**2 - y**2, y, x), Poly(x - y, y, x)) == y - x
    assert gcd(Poly(x**2 + 1, x, modulus=5), x + 2) == x + 2
    assert gcd(Poly(-x, x), Poly(0, x)) == x
    assert cancel(Poly(exp(2 * x) / 2 - x**2 / 3)) == exp(2 * x) / 2 - x**2 / 3
    assert cancel(Poly(x / y + 1, x)) == (x + y) / y
    with pytest.raises(ValueError, match="moduli"):
        gcd(Poly(x, modulus=5), Poly(x, modulus=7))


def test_details_and_steps_are_there_for_sympy_s_objects() -> None:
    cofactors = gcd(positive**2 - 1, positive + 1, detailed=True).cofactors
    assert [each.to_sympy() for each in cofactors] == [positive - 1, 1]
    for found in [gcd(x**2 - 1, x + 1, steps=True), cancel(x + 1 / x, steps=True), apart(x / (x + 1), steps=True)]:
        assert found.steps[0].kind == "input"


def test_sympy_does_not_combine_a_long_sum() -> None:
    count = 300
    total = sympy.Add(*(y / ((x + k * y) * (x + (k + 1) * y)) for k in range(count)))
    assert cancel(total) == count * y / (x**2 + count * x * y)


def test_a_long_answer_is_what_sympy_would_build() -> None:
    choices = random.Random(1)
    generators = [x, positive, sympy.Dummy("x"), f(y), a]
    for count in [1, 2, 5, 300]:
        total = sympy.Add(
            *(
                Rational(choices.randint(-3, 3), choices.randint(1, 2))
                * sympy.Mul(*(each ** choices.choice([0, 0, 1, 2, 11]) for each in generators))
                for _ in range(count)
            )
        )
        assert cancel(total) == total


def test_results_pickle() -> None:
    results = [gcd("x^2 - 2", "x - sqrt(2)"), cancel("1/x + 1/y"), apart("1/(x^5 - x - 1)", over="R")]
    for found in [*results, apart("1/(x^2 - 0.25)", tolerance=1e-9), apart(1 / (s**2 - a**2), s, detailed=True)]:
        twin = pickle.loads(pickle.dumps(found))
        assert (twin, hash(twin), twin.text("form")) == (found, hash(found), found.text("form"))


def test_failures_raise() -> None:
    for job in [cancel, apart]:
        for zero in ["1/(x - x)", 1 / ((x + 1) ** 2 - x**2 - 2 * x - 1)]:
            with pytest.raises(ValueError, match="zero"):
                job(zero)
    for call, words in [
        (lambda: apart(1 / (x + y)), "variable="),
        (lambda: apart("1/(x + y)", "t"), "t is none"),
        (lambda: gcd([]), "at least one"),
        (lambda: gcd(x, x + 1, x + 2), "give a list"),
        (lambda: gcd(1 / x, x), "polynomial"),
        (lambda: cancel(0.5 / x), "float"),
        (lambda: cancel(x + sympy.oo), "no place"),
        (lambda: cancel(sympy.Symbol("A", commutative=False) / x), "no place"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.raises(TypeError):
        gcd(x, "x")
    for job in [gcd, cancel, apart]:
        with pytest.raises(rootfactor.LimitError):
            job("x^4000000000 + 1")
        with pytest.raises(TimeoutError):
            job("x^2 - 1", timeout=0)
