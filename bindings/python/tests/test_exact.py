"""Exact factors over the reals and the complex numbers, exact roots, and their way to SymPy."""

import pickle
import random
import subprocess
import sys

import pytest
import sympy
from sympy import Abs, CRootOf, I, Rational, sqrt

import rootfactor

t = sympy.Symbol("t", real=True)
x = sympy.Symbol("x")


def random_polynomial(draw: random.Random) -> sympy.Expr:
    def c() -> int:
        return draw.choice((1, -1)) * draw.randint(1, 9)

    quadratic, cubic = c() * x**2 + c() * x + c(), c() * x**3 + c() * x**2 + c() * x + c()
    binomial, biquadratic = c() * x ** draw.randint(3, 7) + c(), c() * x**4 + c() * x**2 + c()
    return draw.choice([quadratic, cubic, binomial, biquadratic, quadratic**2 * biquadratic, cubic * binomial])


@pytest.mark.parametrize("seed", range(30))
def test_closed_forms_are_sympys_roots(seed: int) -> None:
    f = sympy.Poly(random_polynomial(random.Random(seed)), x)
    expected = [(root, power) for part, power in f.sqf_list()[1] for root in part.nroots(30, maxsteps=200)]
    found = rootfactor.roots(f, exact=True)
    assert len(found) == len(expected)
    for root in found:
        value = root.to_sympy().evalf(30)
        assert root.exact is not None and abs(complex(value) - complex(root)) < 1e-12
        assert [power for own, power in expected if abs(own - value) < 1e-20] == [root.multiplicity]
    for field in "RC":
        product = rootfactor.factor(f, over=field).to_sympy()
        assert complex(product.evalf(20, subs={x: Rational(11, 13)})) == pytest.approx(float(f(Rational(11, 13))))


@pytest.mark.parametrize(
    "f",
    [
        x**5 - x - 1,
        # SymPy writes these roots as multiples of those above.
        x**5 - 16 * x - 32,
        # Two real roots, and two conjugates, that are 10^-7 apart.
        x**5 - 2 * (100 * x - 1) ** 2,
        x**5 + 2 * (100 * x - 1) ** 2,
        # Two roots near i that are 10^-3 apart, and their conjugates.
        10**6 * (x**2 + 1) ** 2 + x,
    ],
    ids=str,
)
def test_a_named_root_is_the_crootof_in_its_disc(f: sympy.Expr) -> None:
    found = rootfactor.roots(f, 25, exact=True)
    assert {root.to_sympy() for root in found} == set(sympy.Poly(f).all_roots())
    for root in found:
        scale, own = root.to_sympy().as_coeff_Mul()
        assert complex(scale * own.eval_approx(20)) == pytest.approx(complex(root), rel=1e-14)


def test_real_quadratics_take_the_parts_of_a_crootof() -> None:
    answer = rootfactor.factor(t**5 - t - 1, over="R")
    first, second, _ = answer.definitions
    assert (first.name, str(first.polynomial), first.root.imag) == ("r1", "r^5 - r - 1", 0)
    assert answer[0].polynomial.to_sympy() == t - CRootOf(x**5 - x - 1, 0)
    quadratic = answer[1].polynomial.to_sympy()
    assert quadratic.has(sympy.re, Abs) and quadratic.atoms(CRootOf) == {second.to_sympy()}
    values = {own.to_sympy(): complex(own.root) for own in answer.definitions}
    assert complex(answer.to_sympy().xreplace({t: 2, **values})) == pytest.approx(29)
    assert "where r^5 - r - 1 = 0" in str(answer) and "CRootOf" in answer.text("sympy")


def test_sympys_radicals_unit_and_fractions_keep_their_symbols() -> None:
    assert rootfactor.factor(t**2 - sqrt(2), over="R").to_sympy() == (t - 2 ** Rational(1, 4)) * (
        t + 2 ** Rational(1, 4)
    )
    assert rootfactor.factor((t**2 - 2 * I) / t, over="C").to_sympy() == (t - 1 - I) * (t + 1 + I) / t
    assert rootfactor.factor(t**2 - 2, over=sympy.Reals).to_sympy() == (t - sqrt(2)) * (t + sqrt(2))
    assert len(rootfactor.factor(sympy.Poly(t**2 - sqrt(2), t), over=sympy.RR)) == 2
    with pytest.raises(ValueError, match="real"):
        rootfactor.factor(t - I, over="R")
    found = rootfactor.roots((t - sqrt(2) * I) ** 2 / (t - 0.5), exact=True)
    assert [(root.to_sympy(), root.multiplicity) for root in found + found.poles] == [
        (sqrt(2) * I, 2),
        (Rational(1, 2), 1),
    ]
    for source in [[1, -sqrt(2)], sympy.Poly(t - sqrt(2), t), sympy.Eq(t, sqrt(2))]:
        assert rootfactor.roots(source, exact=True)[0].to_sympy() == sqrt(2)


def test_a_factor_is_an_input_again_unless_it_has_a_named_number() -> None:
    closed, *named = (f for f, _ in rootfactor.factor("(x - sqrt(2))*(x^5 - x - 1)", over="R"))
    assert rootfactor.roots(closed, exact=True)[0].to_sympy() == sqrt(2)
    for f in named:
        with pytest.raises(ValueError, match="named number"):
            rootfactor.factor(f, over="C")


def test_a_symbol_named_i_is_not_the_unit() -> None:
    infected = sympy.Symbol("I")
    assert rootfactor.factor(infected**2 + 1, over="C").to_sympy() == (infected - I) * (infected + I)
    assert [root.to_sympy() for root in rootfactor.roots(infected**2 + 1, exact=True)] == [-I, I]
    assert [root.to_sympy() for root in rootfactor.roots(infected - I, exact=True)] == [I]


def test_an_exact_root_is_still_four_fields() -> None:
    plain, exact = (rootfactor.roots("x^2 - x - 1", 4, exact=flag) for flag in (False, True))
    real, _, _, multiplicity = exact[1]
    assert (plain, str(real), multiplicity, exact[1].definition) == (exact, "1.618", 1, None)
    assert exact[1].exact.text("latex") == r"\frac{1 + \sqrt{5}}{2}"
    assert rootfactor.roots_array(exact).tolist() == [-0.618, 1.618]


def test_results_pickle_with_their_names_and_poles() -> None:
    factors = rootfactor.factor((t**5 - t - 1) / (t**2 - 2), over="R")
    again = pickle.loads(pickle.dumps(factors))
    assert (again, again.to_sympy(), again.text("latex")) == (factors, factors.to_sympy(), factors.text("latex"))
    found = rootfactor.roots((t**5 - t - 1) / (t**2 - 2), real=True, exact=True)
    again = pickle.loads(pickle.dumps(found))
    assert (again, repr(again)) == (found, repr(found))
    assert [root.to_sympy() for root in again + again.poles] == [CRootOf(x**5 - x - 1, 0), -sqrt(2), sqrt(2)]


def test_a_pickle_without_the_later_fields_opens() -> None:
    for result, later in [
        (rootfactor.factor("1/x"), ["definitions"]),
        (rootfactor.factor("x", tolerance=1e-9), ["denominator_distance"]),
        (rootfactor.minpoly("sqrt(2)"), ["definitions", "_texts"]),
    ]:
        state = pickle.loads(pickle.dumps(result)).__dict__
        older = object.__new__(type(result))
        older.__dict__.update({name: value for name, value in state.items() if name not in later})
        assert (older, str(older)) == (result, str(result))


def test_named_numbers_need_no_sympy() -> None:
    calls = "rootfactor.factor('x^5 - x - 1', over='R'), rootfactor.roots('x^5 - x - 1', exact=True)"
    program = f"import pickle, sys, rootfactor; pickle.dumps([{calls}]); assert 'sympy' not in sys.modules"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_minimal_polynomials_of_angles_and_over_fields() -> None:
    assert str(rootfactor.minpoly(sympy.cos(2 * sympy.pi / 7))) == "8*x^3 + 4*x^2 - 4*x - 1"
    found = rootfactor.minpoly(sqrt(2) + I, over=sqrt(2))
    assert (found.degree, found.to_sympy()) == (2, x**2 - 2 * sqrt(2) * x + 3)
    assert rootfactor.minpoly(sqrt(2) + I, over="C").to_sympy() == x - sqrt(2) - I
    named = pickle.loads(pickle.dumps(rootfactor.minpoly(sympy.cos(2 * sympy.pi / 11), over="R")))
    assert named.degree == 1 and abs(named.to_sympy().subs(x, sympy.cos(2 * sympy.pi / 11)).evalf(5)) < 1e-10
