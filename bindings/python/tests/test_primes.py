"""Factors modulo a prime."""

import random

import pytest
import sympy
from sympy.abc import x, y
from sympy.polys.galoistools import gf_factor

import rootfactor


def test_every_kind_of_input_is_reduced():
    for source in ["2*x^2 + 2*y^2", {(2, 0): 2, (0, 2): 7}, 2 * x**2 - 3 * y**2]:
        answer = rootfactor.factor(source, modulus=5)
        assert (str(answer), answer.constant, answer.modulus) == ("2*(x + 2*y)*(x + 3*y)", 2, 5)
    assert rootfactor.factor("factor(x**2 + 1, modulus=2**127 - 1)").modulus == 2**127 - 1
    assert str(rootfactor.factor(sympy.Poly(x**2 + 1, modulus=2))) == "(x + 1)^2"
    with pytest.raises(ValueError, match="prime"):
        rootfactor.factor("x", modulus=0)
    with pytest.raises(TypeError):
        rootfactor.factor("x", modulus=5.0)


def test_factor_list_agrees_with_sympy():
    draw = random.Random(15)
    for _ in range(60):
        p = draw.choice((2, 3, 7, 101, 2**61 - 1))
        parts = [x**n + sum(draw.randrange(p) * x**k for k in range(n)) for n in draw.choices((1, 1, 2, 5), k=3)]
        f = sympy.expand(draw.randrange(1, p) * parts[0] ** draw.choice((1, 2, 3)) * parts[1] * parts[2])
        poly = sympy.Poly(f, x, modulus=p)
        # SymPy's own factor_list cannot sort its answer when python-flint is installed.
        lead, found = gf_factor([int(c) % p for c in poly.all_coeffs()], p, sympy.ZZ)
        expected = [(sympy.Poly([int(c) for c in g], x, modulus=p), power) for g, power in found]
        lead = sympy.Poly(int(lead), x, modulus=p).as_expr()
        assert rootfactor.factor_list(f, x, modulus=p) == (lead, [(g.as_expr(), power) for g, power in expected])
        assert rootfactor.factor_list(poly) == (lead, expected)


def test_factor_list_goes_on_where_sympy_stops():
    assert rootfactor.factor_list(x**2 + y**2, domain="GF(5)") == (1, [(x + 2 * y, 1), (x - 2 * y, 1)])
    assert rootfactor.factor_list(4 * x / (x**2 - 3 * x + 1), modulus=5, frac=True) == (-1, [(x, 1)], [(x + 1, 2)])
