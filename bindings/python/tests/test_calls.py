"""Calls of known and unknown functions, on their way to SymPy and through a pickle."""

import pickle

import pytest
import sympy
from sympy import Symbol
from sympy.abc import x

import rootfactor

pytestmark = pytest.mark.filterwarnings("ignore")

KNOWN = """
    sin cos tan cot sec csc sinh cosh tanh coth asin acos atan acot asinh acosh atanh
    exp log ln log2 log10 abs sgn floor ceil factorial erf
"""


@pytest.mark.parametrize("function", KNOWN.split())
def test_a_known_function_is_sympys(function):
    answer = rootfactor.factor(f"x*{function}(x + 1/2)")
    assert answer.to_sympy() == sympy.sympify(answer.text("sympy"))
    assert answer.to_sympy().free_symbols == {x}


@pytest.mark.parametrize(
    "call", ["F[a+b]", "F[sin(x)]", "besselj(0, x)", "preview(x, y)", "G[1,0][exit(1)]", "log[2](x)", "Gamma[3]"]
)
def test_an_unknown_call_is_a_symbol(call):
    answer = rootfactor.factor(f"x*{call} + x*sin({call} + 1)")
    for twin in (answer, pickle.loads(pickle.dumps(answer))):
        assert twin.to_sympy() == x * (Symbol(call) + sympy.sin(Symbol(call) + 1))
        assert sympy.sympify(twin.text("sympy")) == twin.to_sympy()


def test_a_polynomial_in_unknown_calls_pickles():
    for f in (rootfactor.Polynomial("F[a+b]^2 - 1"), rootfactor.factor("F[a+b]^2 - 2")[0].polynomial):
        twin = pickle.loads(pickle.dumps(f))
        assert (str(twin), twin.variables, twin.to_sympy()) == (str(f), ("F[a+b]",), f.to_sympy())
        assert twin == f


def test_a_factor_with_a_call_or_a_radical_can_be_factored_again():
    for text in ["x*sin(x) + 1", "x - sqrt(2)", "F[a+b]*x + sin(x)"]:
        assert str(rootfactor.factor(rootfactor.factor(text)[0].polynomial)) == text


def test_a_pickle_without_the_sympy_format_still_opens():
    answer = rootfactor.factor("x^2 - 1")
    state = answer.__getstate__()
    del state["_texts"]["sympy"]
    stored = object.__new__(type(answer))
    vars(stored).update(state)
    twin = pickle.loads(pickle.dumps(stored))
    assert (twin.text("python"), twin.to_sympy()) == ("(x - 1)*(x + 1)", (x - 1) * (x + 1))
    with pytest.raises(ValueError, match="to_sympy"):
        twin.text("sympy")
