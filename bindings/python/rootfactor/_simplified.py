"""The results of `gcd`, `cancel` and `apart`. Each is immutable and can be pickled."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from . import _native
from ._input import read
from ._results import Definition, Polynomial, Spelled, Step
from ._values import Request, Source, configure, terms_of, value_of

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True, repr=False, kw_only=True)
class Simplified(Spelled):
    variables: tuple[str, ...] = field(compare=False)
    """The unknowns. Each polynomial has these, and then any variables that stand for numbers."""
    modulus: int | None
    _texts: _native.Answer | _native.Fraction | Mapping[str, str] = field(compare=False)
    steps: tuple[Step, ...] = field(default=(), compare=False)
    """With `steps=True`: how the answer was found, and why it is right."""


@dataclass(frozen=True, repr=False)
class Gcd(Simplified):
    """Each input is `polynomial` times its entry of `cofactors`."""

    polynomial: Polynomial
    cofactors: tuple[Polynomial, ...]

    def to_sympy(self) -> sympy.Expr:
        """The gcd, in the input's own symbols if it had any."""
        return self.polynomial.to_sympy()

    def _sympy_(self) -> sympy.Expr:
        return self.to_sympy()


@dataclass(frozen=True, repr=False)
class RationalFunction(Simplified):
    """Both sides are multiplied out: with whole coefficients over the rationals, and else over a monic denominator."""

    numerator: Polynomial
    denominator: Polynomial

    def to_sympy(self) -> sympy.Expr:
        """The quotient, in the input's own symbols if it had any."""
        return self.numerator.to_sympy() / self.denominator.to_sympy()

    def _sympy_(self) -> sympy.Expr:
        return self.to_sympy()


class PartialFraction(NamedTuple):
    """A `numerator`, whose own denominator has only parameters, over a `factor` to a `power`."""

    numerator: RationalFunction
    factor: Polynomial
    power: int


@dataclass(frozen=True, repr=False)
class PartialFractions(Simplified):
    """The input is `polynomial` plus the `fractions`, in `variable`. The other variables are parameters."""

    variable: str
    polynomial: RationalFunction
    """Its denominator has only parameters."""
    fractions: tuple[PartialFraction, ...]
    definitions: tuple[Definition, ...]
    """What the names of numbers stand for, over the real or complex numbers."""
    distance: Decimal | None
    """With a tolerance: the relative distance of the numerator of the sum from the input's, rounded up."""
    denominator_distance: Decimal | None
    """The same for the denominator, if the input has one."""
    relative_distance: Decimal | None
    """With `relative=True`: the most that a coefficient has moved, as a share of its size, before any rounding."""

    def to_sympy(self) -> sympy.Expr:
        """The sum, in the input's own symbols if it had any, and with floats if there is a tolerance."""
        from sympy import Add

        from ._sympy import with_floats

        if self.distance is None:
            return Add(*polynomial_terms(self.polynomial), *map(exact_term, self.fractions))
        terms = (with_floats(n.to_sympy()) / with_floats(f.to_sympy()) ** power for n, f, power in self.fractions)
        return Add(with_floats(self.polynomial.to_sympy()), *terms)

    def _sympy_(self) -> sympy.Expr:
        return self.to_sympy()


def polynomial_terms(f: RationalFunction) -> list[sympy.Expr]:
    """As in `sympy.apart`, a monomial in the parameters divides each term."""
    from sympy import Add

    above, below = f.numerator.to_sympy(), f.denominator.to_sympy()
    return [above / below] if below.is_Add else [term / below for term in Add.make_args(above)]


def exact_term(fraction: PartialFraction) -> sympy.Expr:
    """As `sympy.apart` writes it: with the number and the sign outside, and the denominator in factors."""
    from sympy import Mul

    content, above = fraction.numerator.numerator.to_sympy().primitive()
    if above.could_extract_minus_sign():
        content, above = -content, -above
    below = [*powers_in(fraction.numerator.denominator), (fraction.factor.to_sympy(), fraction.power)]
    return Mul(content, above, *(base**-power for base, power in below))


def powers_in(f: Polynomial) -> list[tuple[sympy.Expr, int]]:
    """Powers whose product is `f`: its factors over the rationals, with any radical counted as a variable."""
    from ._generators import generators
    from ._sympy import to_expression, to_number

    if len(f.terms()) == 1:
        return [(f.to_sympy(), 1)]
    settings = configure()
    answer = read(Request("factor"), Source.of(_native.Product([(f._native, 1)]), {}), settings).run(settings)
    order = generators(f.variables, f._symbols)
    factors = [(to_expression(terms_of(factor), order), power) for factor, power in answer.factors()]
    return [(to_number(value_of(answer.constant())), 1), *factors]
