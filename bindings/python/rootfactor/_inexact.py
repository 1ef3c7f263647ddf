"""Factors within a tolerance, from text, floats, complex numbers, arrays and SymPy's floats."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from . import _native
from ._floats import by_power, parts
from ._input import Variables, convert, is_sympy, listed, named, warn
from ._results import Answer, Factor, Polynomial
from ._values import Symbols, Wrapped, native_polynomial

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True, repr=False)
class InexactFactorization(Answer[Factor]):
    """`constant` times the powers in `factors`, whose coefficients are decimals, is within `distance` of the input.

    If a coefficient is complex, every polynomial has the imaginary unit as one more variable, the last.
    """

    constant: Polynomial  # type: ignore[assignment]
    distance: Decimal
    """‖input − product‖ / ‖input‖ over the coefficients, computed exactly and rounded up."""

    def to_numpy(self) -> tuple[float | complex, list[tuple[Any, int]]]:
        """The constant, and each factor's array of coefficients with its multiplicity, laid out as an input is."""
        import numpy

        count, is_complex = len(self.variables), self.constant.variables != self.variables

        def array(f: Polynomial) -> Any:
            terms = f.terms()
            shape = [1 + max((key[axis] for key in terms), default=0) for axis in range(count)]
            values = numpy.zeros(shape, complex if is_complex else float)
            for key, value in terms.items():
                values[key[:count]] += float(value) * (1j if any(key[count:]) else 1)
            return values[::-1] if count == 1 else values

        return array(self.constant).item(), [(array(f), multiplicity) for f, multiplicity in self]

    def to_sympy(self) -> sympy.Expr:
        """The product, with floats, in the input's own symbols if it had any."""
        from ._sympy import to_unevaluated, with_floats

        powers = [with_floats(f.to_sympy()) ** multiplicity for f, multiplicity in self]
        return to_unevaluated(with_floats(self.constant.to_sympy()), powers)

    def _sympy_(self) -> sympy.Expr:
        return self.to_sympy()


def terms_in(source: Any, count: int) -> Mapping[Any, Any] | None:
    """Those of a dict, a number, a list or an array. With more axes than one, an index is the exponents."""
    if isinstance(source, Mapping):
        return source
    if isinstance(source, numbers.Number):
        return {(0,) * count: source}
    if getattr(source, "ndim", 1) > 1:
        import numpy

        return dict(numpy.ndenumerate(source))
    powers = by_power(source)
    return None if powers is None else dict(powers)


def prepare(source: Any, given: list[Any], settings: _native.Settings) -> tuple[_native.Product, str | None, Symbols]:
    """What is not text, with the name of its imaginary unit."""
    if is_sympy(source):
        from ._sympy import with_exact_numbers

        given = given or list(getattr(source, "gens", ()))
        source, dummy = with_exact_numbers(source)
        product, symbols = convert(source, given and [*given, dummy], settings)
        return product, next((name for name, symbol in symbols.items() if symbol == dummy), None), symbols
    if isinstance(source, Wrapped) or (terms := terms_in(source, len(given))) is None:
        product, symbols = convert(source, given, settings)
        return product, "I" if symbols.get("I", "") is None else None, symbols
    names, terms = named(terms, [str(variable) for variable in given])
    unit = "I" + "_" * max(map(len, names), default=0)
    if bad := [key for key in terms if not isinstance(key, tuple) or len(key) != len(names)]:
        raise ValueError(f"{bad[0]!r} is not a tuple of {len(names)} exponents")
    terms = {(*key, turn): part for key, c in terms.items() for turn, part in enumerate(parts(c)) if part}
    symbols = {str(variable): variable for variable in given if is_sympy(variable)}
    return _native.Product([(native_polynomial([*names, unit], terms), 1)], settings), unit, symbols


def factor(
    source: Any, variables: Variables, tolerance: float, absolute: bool, settings: _native.Settings
) -> InexactFactorization:
    given = listed(variables)
    if isinstance(source, str):
        names, unit = [str(variable) for variable in given], None
        product, other, notes, hints = _native.read_expression(source, names, "I" if absolute else None, None, settings)
        warn(notes, [hint.replace("--over I", "factor_absolute") for hint in hints])
        symbols = {str(variable): variable for variable in given if is_sympy(variable)}
    else:
        other, (product, unit, symbols) = None, prepare(source, given, settings)
    names, constant, found, texts, distance = _native.factor_inexact(
        product or other, float(tolerance), absolute, unit, settings
    )
    symbols = symbols if "I" in names else {**symbols, "I": None}
    factors = tuple(Factor(Polynomial._with_symbols(f, symbols), multiplicity) for f, multiplicity in found)
    number = Polynomial._with_symbols(constant, symbols)
    return InexactFactorization(tuple(names), number, factors, texts, Decimal(distance))
