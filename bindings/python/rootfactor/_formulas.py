"""SymPy's expressions as text, which may have quotients and radicals.

The tree is written as it stands, in one pass, so SymPy expands and combines nothing.
"""

from collections.abc import Sequence
from typing import Any

import sympy
from sympy import Expr, Mul, Poly
from sympy.core.exprtools import decompose_power

from ._sympy import NotPolynomialError, arranged, exact_floats, float_refusal, name_all, spelled, sympy_order
from ._values import Source, Symbols, digits_of

UNIT = "((-1)^(1/2))"


def refusal(expression: Expr) -> NotPolynomialError:
    return NotPolynomialError(f"{spelled(expression)} has no place in a rational function over a number field")


class Writer:
    """Writes templates for `str.format`, in which a field stands for each generator: a symbol or a call."""

    def __init__(self) -> None:
        self.fields: dict[Expr, str] = {}

    def whole(self, source: Any) -> str:
        """An expression, an equation or a `Poly`."""
        if isinstance(source, Poly) and (source.domain.is_ZZ or source.domain.is_QQ):
            return self.polynomial(source)
        return self.sum(as_expression(source))

    def polynomial(self, f: Poly) -> str:
        """From the rational coefficients, since SymPy is slow to make an expression of them."""
        bases = [self.field(base) if base.is_Symbol else f"({self.sum(base)})" for base in f.gens]
        terms = (
            digits_of(coefficient) + "".join(f"*{base}^{k}" for base, k in zip(bases, exponents, strict=True) if k)
            for exponents, coefficient in f.as_dict(native=True).items()
        )
        return "+".join(terms).replace("+-", "-") or "0"

    def sum(self, expression: Expr) -> str:
        terms = expression.args if expression.is_Add else (expression,)
        return "+".join(map(self.term, terms)).replace("+-", "-")

    def term(self, expression: Expr) -> str:
        """A product, with its sign first and its divisors last."""
        if not expression.is_commutative:
            raise refusal(expression)
        above: list[str] = []
        below: list[str] = []
        is_negative = False
        for part in Mul.make_args(expression):
            if part.is_Rational:
                is_negative ^= part.p < 0
                above += [digits_of(abs(part.p))] if abs(part.p) != 1 else []
                below += [digits_of(part.q)] if part.q != 1 else []
            else:
                base, power = self.power(part)
                (below if power < 0 else above).append(base if abs(power) == 1 else f"{base}^{digits_of(abs(power))}")
        return "-" * is_negative + "/".join(["*".join(above) or "1", *below])

    def power(self, part: Expr) -> tuple[str, int]:
        """A text that needs no more brackets, and the whole power of it that is this part of a product."""
        if part.is_Symbol:
            return self.field(part), 1
        if part.is_Add or part.is_Mul or part.is_Rational:
            return f"({self.sum(part)})", 1
        if part.is_Pow and part.exp.is_Integer:
            base, power = self.power(part.base)
            return base, power * part.exp.p
        if part is sympy.I:
            return UNIT, 1
        return self.other_power(part)

    def other_power(self, part: Expr) -> tuple[str, int]:
        """The same for a radical or a call."""
        if part.is_Float:
            raise float_refusal(part)
        if part.is_Pow and part.exp.is_Rational:
            return f"(({self.sum(part.base)})^({digits_of(part.exp)}))", 1
        if part.is_Pow or (part.is_number and not part.is_transcendental):
            raise refusal(part)
        return self.field(part), 1

    def field(self, generator: Expr) -> str:
        if generator not in self.fields:
            self.fields[generator] = f"{{{len(self.fields)}}}"
        return self.fields[generator]

    def filled(self, templates: Sequence[str], order: Sequence[Expr]) -> tuple[list[str], Symbols]:
        """The texts, and the generator that each of their names stands for, in this `order`."""
        # The name I is kept for the imaginary unit.
        names = name_all([sympy.I, *order])[1:]
        name_of = dict(zip(order, names, strict=True))
        values = [name_of[generator] for generator in self.fields]
        return [template.format(*values) for template in templates], dict(zip(names, order, strict=True))


class SimplifyingWriter(Writer):
    """Has the generators of `sympy.cancel`: also sqrt(x), x**y and zeta(3), and exp(2*x) is the square of exp(x)."""

    def other_power(self, part: Expr) -> tuple[str, int]:
        if part.is_Float:
            raise NotPolynomialError(
                f"the coefficient {part} is a float: make it exact with sympy.nsimplify(f, rational=True), or for "
                "partial fractions give a tolerance, as in tolerance=1e-12"
            )
        if part.is_number and (part.is_Number or part.is_infinite or part.is_algebraic):
            return super().other_power(part)
        base, power = decompose_power(part)
        return self.field(base), int(power)


def as_expression(source: Any) -> Expr:
    if isinstance(source, Poly) and not source.domain.is_FiniteField:
        source = source.as_expr()
    source = source.lhs - source.rhs if isinstance(source, sympy.Equality) else source
    if not isinstance(source, Expr) or isinstance(source, Poly):
        raise NotPolynomialError(f"{spelled(source)} is not a rational function over a number field")
    return source


def generators_in(expression: Expr) -> list[Expr]:
    writer = Writer()
    writer.sum(expression)
    return list(writer.fields)


def to_source(source: Any, given: list[Any]) -> Source:
    """One expression, for factoring or for its roots."""
    writer = Writer()
    template = writer.whole(source)
    order = arranged(given, list(source.gens) if isinstance(source, Poly) else [], writer.fields)
    [text], symbols = writer.filled([template], order)
    return Source(text, list(symbols), symbols)


def to_operands(sources: Sequence[Any], given: list[Any]) -> Source:
    """The inputs of a job that simplifies. Generators that are not `given` come in SymPy's order, which sets the signs."""
    writer = SimplifyingWriter()
    templates = [writer.whole(source) for source in sources]
    order = arranged(given, [], writer.fields, sympy_order)
    [first, *others], symbols = writer.filled(templates, order)
    return Source(first, list(symbols), symbols, others=others)


def with_radicals(source: Any, given: list[Any]) -> Source:
    """As `to_source`, with each float as the fraction that it holds."""
    if isinstance(source, Poly):
        source, given = source.as_expr(), given or list(source.gens)
    return to_source(source.xreplace(exact_floats(source)), given)
