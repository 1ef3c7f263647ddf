"""Conversions to and from SymPy. No module that imports it is loaded until a caller brings or wants its objects."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import sympy
from sympy import Add, Expr, Mul, Poly, Rational
from sympy.polys.polyutils import dict_from_expr
from sympy.printing.str import StrPrinter

from . import _native
from ._generators import generators
from ._sums import are_inert, inert_sum
from ._values import Number, Symbols, Terms, Wrapped, digits_of, integer_of, native_polynomial, terms_of

# Each term as its powers, (generator, exponent), and its coefficient.
Sum: TypeAlias = list[tuple[list[tuple[Expr, int]], Any]]


class NotPolynomialError(ValueError, sympy.PolynomialError):  # type: ignore[misc]
    """Callers of SymPy's own functions expect the second base class."""


class Speller(StrPrinter):  # type: ignore[misc]
    """SymPy's own printer, but for integers, of which `str` takes only a few thousand digits."""

    def _print_Rational(self, number: Any) -> str:
        return digits_of(number)

    _print_Integer = _print_int = _print_Rational


def spelled(value: Any) -> str:
    return str(Speller().doprint(value))


def is_unspellable(expression: Expr) -> bool:
    """Whether `str` may refuse it: no limit that Python allows is below 640 digits."""
    return any(max(abs(each.p), each.q).bit_length() > 2000 for each in expression.atoms(Rational))


def terms_and_generators(expression: Expr) -> tuple[dict[tuple[int, ...], Expr], list[Expr]]:
    """SymPy sorts the generators by their `str`, so a symbol stands in for each that has none."""
    candidates = (each for each in expression.atoms(sympy.Function, sympy.Pow) if whole_power(each)[1] == 1)
    masks = {each: sympy.Dummy() for each in candidates if is_unspellable(each)}
    coefficients, bases = dict_from_expr(expression.xreplace(masks))
    masked = {mask: each for each, mask in masks.items()}
    return coefficients, [masked.get(base, base) for base in bases]


def float_refusal(number: Expr) -> NotPolynomialError:
    return NotPolynomialError(
        f"the coefficient {number} is a float, and not rational: if it is inexact, use factor(f, tolerance=1e-12), "
        "and otherwise make it exact first, with sympy.nsimplify(f, rational=True)"
    )


def whole_power(expression: Expr) -> tuple[Expr, int]:
    if expression.is_Pow and expression.exp.is_Integer and expression.exp.p > 0:
        return expression.base, expression.exp.p
    return expression, 1


def expanded_sum(expression: Expr) -> Sum | None:
    """The terms of a sum of monomials in symbols, far faster than `expand` can confirm that it is one."""
    terms: Sum = []
    for term in Add.make_args(expression):
        parts = Mul.make_args(term)
        coefficient, parts = (parts[0], parts[1:]) if parts[0].is_Rational else (sympy.S.One, parts)
        powers = [whole_power(part) for part in parts]
        if not all(base.is_Symbol and base.is_commutative for base, _ in powers):
            return None
        terms.append((powers, coefficient.p if coefficient.q == 1 else coefficient))
    return terms


def to_sum(expression: Expr | Poly) -> Sum:
    """Calls such as sin(x) count as variables, as in SymPy. Radicals and quotients are refused."""
    if isinstance(expression, Poly):
        if expression.domain.is_PolynomialRing:
            expression = expression.inject()
        if expression.domain.is_RealField:
            raise float_refusal(expression.LC())
        if not (expression.domain.is_ZZ or expression.domain.is_QQ):
            raise NotPolynomialError(f"the coefficients of {spelled(expression.as_expr())} are not in the rationals")
        coefficients, bases = expression.as_dict(native=True), expression.gens
    elif not isinstance(expression, Expr) or not expression.is_commutative:
        raise NotPolynomialError(f"{spelled(expression)} is not a polynomial")
    elif (terms := expanded_sum(expression)) is not None:
        return terms
    else:
        coefficients, bases = terms_and_generators(expression)
        for base in bases:
            if base.is_Pow or (base.is_number and not base.is_transcendental):
                raise NotPolynomialError(f"{spelled(base)} has no place in a polynomial over the rationals")
        for value in coefficients.values():
            if value.is_Float:
                raise float_refusal(value)
            if not value.is_Rational:
                raise NotPolynomialError(f"the coefficient {spelled(value)} is not rational")
    return [([(base, k) for base, k in zip(bases, key, strict=True) if k], c) for key, c in coefficients.items()]


def to_sums(expression: Expr | Poly) -> list[tuple[Sum, int]]:
    """The outermost product and powers are not multiplied out."""
    if isinstance(expression, sympy.Equality):
        expression = expression.lhs - expression.rhs
    return [(to_sum(base), power) for base, power in map(power_of, Mul.make_args(expression))]


def power_of(part: Any) -> tuple[Any, int]:
    return whole_power(part) if isinstance(part, Expr) else (part, 1)


def occurring(terms: Sum) -> set[Expr]:
    return {base for powers, _ in terms for base, _ in powers}


def to_native(terms: Sum, order: Sequence[Expr], names: Sequence[str]) -> _native.Polynomial:
    places = {base: place for place, base in enumerate(order)}
    coefficients: dict[tuple[int, ...], Any] = defaultdict(int)
    for powers, coefficient in terms:
        exponents = [0] * len(order)
        for base, power in powers:
            exponents[places[base]] += power
        coefficients[tuple(exponents)] += coefficient
    return native_polynomial(names, coefficients)


def natural_key(base: Expr) -> tuple[Any, ...]:
    parts = re.split(r"([0-9]+)", spelled(base))
    return [integer_of(part) if index % 2 else part for index, part in enumerate(parts)], base.sort_key()


def natural_order(bases: Iterable[Expr]) -> list[Expr]:
    return sorted(bases, key=natural_key)


def sympy_order(bases: Collection[Expr]) -> list[Expr]:
    """SymPy's order decides which term leads, and so each factor's sign."""
    last = sorted(filter(is_unspellable, bases), key=spelled)
    first = set(bases).difference(last)
    return [*(Poly(Add(*first), expand=False).gens if len(first) > 1 else first), *last]


def name_all(order: Sequence[Expr]) -> list[str]:
    """A distinct valid name for each generator: its own where it can be."""
    names: list[str] = []
    for base in order:
        name = "".join(c if c.isalpha() or c in "0123456789_" else " " for c in spelled(base))
        name = "_".join(name.split())
        if not name or name[0].isdigit():
            name = f"v{name}"
        while name in names:
            name += "_"
        names.append(name)
    return names


def arranged(
    given: list[Any],
    own: list[Expr],
    found: Collection[Expr],
    sort: Callable[[Collection[Expr]], list[Expr]] = natural_order,
) -> list[Expr]:
    """The variables in order: those `given`, or else a `Poly`'s `own`, and then the others that were `found`.

    If any are given, they must be all, unless an ellipsis is among them.
    """
    bases = [*own, *sort(found)]
    by_name = {spelled(base): base for base in bases}
    listed = [each for each in given if each is not ...]
    order = [by_name.get(each, sympy.Symbol(each)) if isinstance(each, str) else each for each in listed] or own
    known = set(order)
    missing = [base for base in dict.fromkeys(bases[len(own) :]) if base not in known]
    if given and missing and ... not in given:
        raise ValueError(f"{spelled(missing[0])} is not among the variables: list all of them, or none")
    return order + missing


def to_product(source: Any, given: list[Any]) -> tuple[_native.Product, Symbols]:
    sums = to_sums(source)
    own = list(source.gens) if isinstance(source, Poly) else []
    order = arranged(given, own, {base for terms, _ in sums for base in occurring(terms)})
    if len(set(order)) < len(order):
        raise ValueError("a variable is listed twice")
    names = name_all(order)
    if any(power >= 2**64 for _, power in sums):
        raise _native.LimitError("a multiplicity would pass the limit of 64 bits")
    powers = [(to_native(terms, order, names), power) for terms, power in sums]
    return _native.Product(powers), dict(zip(names, order, strict=True))


def to_fraction(number: Expr) -> Fraction:
    if not (number.is_Rational or number.is_Float):
        raise NotPolynomialError(f"the coefficient {spelled(number)} is neither rational nor a float")
    exact = Rational(number)
    return Fraction(int(exact.p), int(exact.q))


def with_exact_numbers(source: Any) -> tuple[Any, Expr]:
    """The same with each float as the fraction that it holds, and with a new symbol, also returned, for I."""
    unit = sympy.Dummy("I")
    if isinstance(source, Poly) and not (source.domain.is_ZZ or source.domain.is_QQ):
        source = source.as_expr()
    if isinstance(source, Poly):
        return source, unit
    return source.xreplace({sympy.I: unit, **exact_floats(source)}), unit


def exact_floats(source: Any) -> dict[Expr, Rational]:
    return {each: Rational(each) for each in source.atoms(sympy.Float)}


def from_powers(coefficients: Iterable[tuple[int, Any]]) -> Expr:
    """The polynomial in x with these powers and coefficients."""
    return Add(*(sympy.sympify(c, strict=True) * sympy.Symbol("x") ** power for power, c in coefficients))


def with_floats(expression: Expr) -> Expr:
    """The same with each decimal fraction as a float that holds all of its digits."""

    def to_float(number: Rational) -> Expr:
        digits = digits_of(abs(number.p) * 10 ** number.q.bit_length() // number.q).rstrip("0")
        return sympy.Float(number, max(15, len(digits)))

    return expression.xreplace({each: to_float(each) for each in expression.atoms(Rational) if not each.is_Integer})


def has_unit(source: Any) -> bool:
    return bool((source.as_expr() if isinstance(source, Poly) else source).has(sympy.I))


def to_number(value: Number) -> Rational:
    return sympy.Integer(value) if isinstance(value, int) else Rational(value.numerator, value.denominator)


def to_expression(terms: Terms, order: Sequence[Expr]) -> Expr:
    if are_inert(order):
        return inert_sum({exponents: to_number(value) for exponents, value in terms.items()}, order)
    return Add(
        *(
            Mul(to_number(coefficient), *(base**k for base, k in zip(order, exponents, strict=True) if k))
            for exponents, coefficient in terms.items()
        )
    )


def to_unevaluated(constant: Expr, powers: list[Expr]) -> Expr:
    """SymPy would multiply a number into a lone sum."""
    if len(powers) == 1 and powers[0].is_Add and constant not in (1, -1):
        return Mul(constant, powers[0], evaluate=False)
    return Mul(constant, *powers)


def to_unexpanded(constant: Number, powers: list[Expr]) -> Expr:
    return to_unevaluated(to_number(constant), powers)


def conjugates(f: Wrapped, field: Wrapped) -> list[Expr]:
    *names, generator = f._native.variables()
    coefficients = {(sum(exponents),): to_number(value) for exponents, value in terms_of(field._native).items()}
    order = generators(names, f._symbols)
    roots = Poly.from_dict(coefficients, sympy.Symbol(generator)).all_roots()
    return [to_expression(terms_of(f._native), [*order, root]) for root in roots]
