"""Factors within a tolerance, from text, floats, complex numbers, arrays and SymPy's floats."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from . import _native
from ._floats import by_power, from_sympy, parts
from ._input import Variables, convert, listed, named, symbols_among
from ._results import Answer, Factor, Polynomial
from ._values import Source, Wrapped, is_sympy, native_polynomial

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
    relative_distance: Decimal | None = None
    """With `relative=True`: the most that a coefficient has moved, as a share of its own size, likewise."""
    denominator_distance: Decimal | None = None
    """For a fraction, `distance` is that of the numerator and this that of the denominator, cancelled factors included."""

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


def prepare(source: Any, variables: Variables) -> Source:
    given = listed(variables)
    if is_sympy(source):
        return from_sympy(source, given or list(getattr(source, "gens", ())), may_divide=True)
    if isinstance(source, str | Wrapped) or (terms := terms_in(source, len(given))) is None:
        converted = convert(source, given)
        # In a factor of an earlier answer, a symbol of None marks the imaginary unit.
        return converted._replace(unit="I" if converted.symbols.get("I", "") is None else None)
    names, terms = named(terms, [str(variable) for variable in given])
    unit = "I" + "_" * max(map(len, names), default=0)
    if bad := [key for key in terms if not isinstance(key, tuple) or len(key) != len(names)]:
        raise ValueError(f"{bad[0]!r} is not a tuple of {len(names)} exponents")
    terms = {(*key, turn): part for key, c in terms.items() for turn, part in enumerate(parts(c)) if part}
    return Source.of(_native.Product([(native_polynomial([*names, unit], terms), 1)]), symbols_among(given), unit)
