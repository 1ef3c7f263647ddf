"""Fractions, calls and number fields."""

import pickle
import random
from collections import Counter

import pytest
import sympy
from sympy import I, sqrt
from sympy.abc import x, y

import rootfactor


def test_a_fraction_has_negative_multiplicities():
    for source in ["(x^2 - 1)/(2*x^2 + 4*x + 2)", (x**2 - 1) / (2 * x**2 + 4 * x + 2)]:
        answer = rootfactor.factor(source)
        assert [(str(f), power) for f, power in answer] == [("x - 1", 1), ("x + 1", -1)]
        assert (2 * answer.constant, sympy.cancel(answer.to_sympy() * (x + 1))) == (1, (x - 1) / 2)


def test_a_field_comes_as_text_as_numbers_or_from_the_input():
    for answer in [
        rootfactor.factor("x^2 - 2", over="sqrt(2)"),
        rootfactor.factor({2: 1, 0: -2}, over=[sqrt(2)]),
        rootfactor.factor(x**2 - 2, over=sqrt(8) / 2),
        rootfactor.factor((x - sqrt(2)) * (x + sqrt(2))),
    ]:
        assert [f.to_sympy() for f, _ in answer] == [x - sqrt(2), x + sqrt(2)]
    answer = rootfactor.factor("a*x^2 - 2*a", over="a^2 - 2")
    assert (str(answer), str(answer.field), str(answer.constant)) == ("a*(x - a)*(x + a)", "a^2 - 2", "a")


def test_sympys_unit_is_no_variable_of_its_name():
    infected = sympy.Symbol("I")
    assert rootfactor.factor(infected**2 + 2 * I * infected - 1).to_sympy() == (infected + I) ** 2


def test_calls_and_radicals_come_back_in_sympy_and_from_a_pickle():
    with pytest.warns(rootfactor.ReadingWarning, match="identity"):
        answer = rootfactor.factor("sin(lambda + 1)^2 - 2^(2/3)*abs(x)^2")
    root, wave = sympy.cbrt(2), sympy.sin(sympy.Symbol("lambda") + 1)
    assert sympy.expand(answer.to_sympy()) == wave**2 - root**2 * abs(x) ** 2
    again = pickle.loads(pickle.dumps(answer))
    assert (len(again), again, again.to_sympy(), again.text("latex")) == (
        2,
        answer,
        answer.to_sympy(),
        answer.text("latex"),
    )


def test_the_polynomial_of_an_exact_number_is_proved():
    found = rootfactor.minpoly(1 / (sqrt(2) + I))
    assert (str(found), found.margin) == ("9*x^4 - 2*x^2 + 1", float("inf"))


@pytest.mark.parametrize(
    ("options", "number"),
    [({"gaussian": True}, I), ({"extension": sqrt(2)}, sqrt(2)), ({"extension": [sqrt(3) * I]}, sqrt(3) * I)],
)
def test_factor_list_agrees_with_sympy(options, number):
    draw = random.Random(str(number))

    def counted(answer):
        return sympy.expand(answer[0]), Counter({sympy.expand(f): power for f, power in answer[1]})

    for _ in range(12):
        monomials = [1, x, x**2] if draw.random() < 0.5 else [1, x, y]
        g, h = (sum(draw.randint(1, 3) * m for m in monomials) + number * draw.choice(monomials[:2]) for _ in "gh")
        f = sympy.expand(g * g.subs(number, -number) * (h if number.is_Pow or number is I else x) ** draw.randint(0, 2))
        assert counted(rootfactor.factor_list(f, **options)) == counted(sympy.factor_list(f, **options)), f


def test_factor_list_over_the_gaussian_integers_is_sympys() -> None:
    draw = random.Random(4)

    def number() -> sympy.Expr:
        return draw.randint(1, 4) * draw.choice((1, -1)) + draw.randint(-3, 3) * I

    for _ in range(10):
        monomials = draw.choice(([1, x], [1, x, y]))
        g, h = (sum(number() * m for m in monomials) for _ in "gh")
        f = sympy.expand(number() * g * h ** draw.randint(1, 2) * x ** draw.randint(0, 1))
        for arguments, options in [((f,), {"domain": "ZZ_I"}), ((f, x, y), {}), ((sympy.Poly(f, domain="ZZ_I"),), {})]:
            coefficient, factors = sympy.factor_list(*arguments, **options)
            assert rootfactor.factor_list(*arguments, **options) == (sympy.expand(coefficient), factors), f
    assert rootfactor.factor_list(8 * x**2 + 2, domain=sympy.ZZ_I) == (2, [(2 * x - I, 1), (2 * x + I, 1)])
