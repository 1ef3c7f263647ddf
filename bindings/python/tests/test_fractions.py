"""Zeros and poles, roots in a field, and fractions over the complex numbers and within a tolerance."""

from fractions import Fraction

import pytest
import sympy
from sympy import I, sqrt

import rootfactor
from rootfactor import Element, Residue

s = sympy.Symbol("s", positive=True)


def test_the_poles_are_beside_the_zeros_and_are_shown() -> None:
    for source in ["(s^2 - 1)/(s^2*(s + 1))", (s**2 - 1) / (s**3 + s**2)]:
        found = rootfactor.roots(source)
        assert isinstance(found, list) and (found, found.poles) == ([(1, 0, 0, 1)], [(0, 0, 0, 2)])
        assert "poles=[Root(" in repr(found) and found != rootfactor.roots("s - 1")
        modular = rootfactor.roots(source, modulus=7)
        assert (modular, modular.poles) == ([Residue(1, 1)], [Residue(0, 2)])
    assert rootfactor.roots("s - 1").poles == []


def test_roots_in_a_field_come_from_every_input() -> None:
    for source in ["2*s^3 - s^2 + 4*s - 2", (2 * s - 1) * (s**2 + 2), [2, -1, 4, -2], [1, -0.5, 2, -1]]:
        assert rootfactor.roots(source, over="Q") == [Element(Fraction(1, 2), 1)]
        found = rootfactor.roots(source, over=[sqrt(2), I])
        assert {sympy.sympify(root) for root, _ in found} == {sympy.S.Half, sqrt(2) * I, -sqrt(2) * I}
        assert len(rootfactor.roots(source, over="a^2 + 2")) == 3
    assert rootfactor.roots(s**2 - 2, over=sympy.Rationals) == []
    for source in [s**2 + I * s, [1, 1j, 0]]:
        assert [sympy.sympify(root) for root, _ in rootfactor.roots(source, over="I")] == [0, -I]


def test_a_field_of_several_polynomials_keeps_their_symbols() -> None:
    a, b = sympy.symbols("a b", real=True)
    answer = rootfactor.factor(s**2 - 6, over=[a**2 - 2, b**2 - 3])
    assert (answer.to_sympy(), answer.field) == ((s - a * b) * (s + a * b), None)
    assert rootfactor.factor(s**2 - 2 * a * s + 2, over=[a**2 - 2, b**2 - 3]).to_sympy() == (s - a) ** 2
    assert {sympy.sympify(root) for root, _ in rootfactor.roots(s**2 - 3, over=[a**2 - 2, b**2 - 3])} == {b, -b}


def test_absolute_factors_of_a_fraction() -> None:
    answer = rootfactor.factor_absolute(s / (s**2 + 1))
    assert [(f.conjugates, f.multiplicity) for f in answer] == [(1, 1), (2, -1)]
    assert answer.to_sympy() == s / ((s - I) * (s + I))
    with pytest.raises(ValueError, match='over="C"'):
        rootfactor.factor_absolute(s**2 - sqrt(2))


def test_a_tolerance_cancels_factors_and_says_which() -> None:
    for source in ["(s^2 - 1)/(s^2 + 3*s + 2.000000000000001)", (s**2 - 1) / (s**2 + 3 * s + 2.000000000000001)]:
        with pytest.warns(rootfactor.ReadingWarning, match=r"s \+ 1") as caught:
            answer = rootfactor.factor(source, tolerance=1e-9)
        assert [(str(f), power) for f, power in answer] == [("s - 1", 1), ("s + 2", -1)]
        assert caught[0].message.kind == "cancelled" and 0 < answer.denominator_distance < 1e-9
    assert rootfactor.factor_absolute(1 / (s - 0.5 * I), tolerance=1e-9).to_sympy() == 1 / (s - 0.5 * I)
    assert rootfactor.factor("s - 0.5", tolerance=1e-9).denominator_distance is None
