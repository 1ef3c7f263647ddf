"""Inputs, results and errors, with no SymPy."""

import copy
import keyword
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest

from rootfactor import LimitError, Polynomial, ReadingHint, ReadingWarning, factor

EXAMPLE = "x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2"


@pytest.mark.parametrize("method", ["auto", "paper", "numeric", "modular"])
def test_prints_as_the_command_does(method):
    answer = factor(EXAMPLE, method=method, threads=2, seed=5)
    assert str(answer) == repr(answer) == "(x*y - 2)*(x^2 + y^2 - 1)"
    assert answer.text("python") == "(x*y - 2)*(x**2 + y**2 - 1)"


def test_takes_apart():
    answer = factor("-3/2*x^2 + 3*x*y - 3/2*y^2")
    ((polynomial, multiplicity),) = answer
    assert (answer.variables, answer.constant, len(answer), multiplicity) == (("x", "y"), Fraction(-3, 2), 1, 2)
    assert (polynomial.terms(), polynomial.degree) == ({(1, 0): 1, (0, 1): -1}, 1)
    assert answer._repr_latex_() == r"$\displaystyle -\frac{3}{2} \left(x - y\right)^{2}$"


def test_terms_and_variables():
    assert factor({(2, 0): 1, (0, 2): Fraction(-1, 4)}) == factor("x^2 - y^2/4")
    assert factor({2: 1, 0: -1}, "t") == factor("t^2 - 1")
    assert factor({(1, 0, 0, 1): 1}).variables == ("x1", "x2", "x3", "x4")
    assert str(factor("x - y", "y, x")) == "-(y - x)"
    assert factor(Polynomial("(x + 1)^2")) == factor("(x + 1)^2")
    assert [str(factor(constant)) for constant in ({}, 0, Fraction(2, 3))] == ["0", "0", "2/3"]


@pytest.mark.parametrize("bits", [62, 63, 64, 71, 72, 127, 128, 20_000])
@pytest.mark.parametrize("sign", [1, -1])
def test_big_integers_cross_exactly(bits, sign):
    # The largest is past the size at which Python refuses to make decimal text.
    for value in (sign * 2**bits, sign * (2**bits - 1)):
        assert Polynomial({0: value}).terms() == {(0,): value}
        answer = factor({1: Fraction(1, value), 0: 1})
        assert (answer.constant, answer[0].polynomial.terms()) == (Fraction(1, value), {(1,): 1, (0,): value})


def test_equal_values_hash_alike():
    assert len({Polynomial("x + 2*y"), Polynomial("2*y + x", "y, z, x"), Polynomial("y + 2*x")}) == 2
    assert len({factor("x^2 - 1"), factor("(x - 1)*(x + 1)"), factor("1 - x^2")}) == 2


def test_results_pickle():
    answer = factor(f"({EXAMPLE})*(x + 10^30)^2/7")
    for twin in (pickle.loads(pickle.dumps(answer)), copy.deepcopy(answer)):
        assert twin == answer and twin.variables == answer.variables
        assert twin.text("latex") == answer.text("latex") and str(twin[0].polynomial) == str(answer[0].polynomial)
    assert type(pickle.loads(pickle.dumps(LimitError("too big")))) is LimitError


def test_a_doubtful_reading_warns_at_the_caller():
    with pytest.warns(ReadingWarning) as caught:
        assert factor("1/2x") == factor("x/2")
    assert caught[0].filename == __file__


def test_a_hint_is_a_warning_of_another_kind():
    with pytest.warns(ReadingHint, match="imaginary") as caught:
        assert factor("x^2 + I").variables == ("I", "x")
    assert [warning.category for warning in caught] == [ReadingHint]


def test_a_subscript_with_an_operator_is_a_name():
    answer = factor("a_{i,j-1}^2 - x^2", "x, a_{i,j-1}")
    assert str(pickle.loads(pickle.dumps(answer))[0].polynomial) == "x - a_{i,j-1}"


def test_every_keyword_evaluates_in_the_python_format():
    for name in [*keyword.kwlist, "__debug__", "t_{k-1}"]:
        values = {name: 2, "Symbol": 3, "lambda_": 5}
        text = Polynomial({(2, 1, 0): 1, (0, 0, 1): 1}, list(values)).text("python")
        assert eval(text, {"Symbol": values.get, "lambda_": 5}) == 17


@pytest.mark.parametrize(
    "source",
    ["x +", "", "sqrt(x)", 1.5, {(1,): 0.5}, {(1,): (1, 2)}, {(-1,): 1}, {(1.5,): 1}, {(1,): 1, (1, 2): 1}, {"x": 1}],
)
def test_bad_input(source):
    with pytest.raises(ValueError):
        factor(source)


@pytest.mark.parametrize(
    "options", [{"method": "fast"}, {"threads": -1}, {"seed": -1}, {"timeout": -1}, {"variables": "x, x"}]
)
def test_bad_options(options):
    with pytest.raises(ValueError):
        factor("x", **options)


def test_other_errors():
    with pytest.raises(ValueError, match="line 1, column 5"):
        factor("x + * y")
    with pytest.raises(ValueError, match="format"):
        factor("x").text("maple")
    with pytest.raises(TypeError):
        factor(["x"])
    for source in ("x^99999999999 + 1", {(2**70,): 1}):
        with pytest.raises(LimitError):
            factor(source)


def test_sympy_is_not_imported():
    script = "import rootfactor, sys; rootfactor.factor('x^2 - 1'); rootfactor.factor({1: 2}); print(*sys.modules)"
    assert "sympy" not in subprocess.check_output([sys.executable, "-c", script], text=True).split()
