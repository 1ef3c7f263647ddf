"""Settings, numbers and polynomials as they cross to the native module and back."""

import operator
import sys
import threading
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from . import _native

Number: TypeAlias = int | Fraction
Terms: TypeAlias = Mapping[tuple[int, ...], Number]
Symbols: TypeAlias = dict[str, Any]  # The SymPy object that each name stands for, if the input had any.


def is_call(name: str) -> bool:
    """Whether the name is the text of a call or of a radical."""
    return "(" in name or "[" in name


class Wrapped:
    """A native polynomial, with the symbols of the input that it came from."""

    _native: _native.Polynomial
    _symbols: Symbols
    # Calls and radicals are no names that the native module takes, so there it may have others in place of these.
    _names: tuple[str, ...] = ()


class IsolatedRoot(NamedTuple):
    """The only root of an irreducible polynomial within `radius` of a point.

    Among `Symbols` it stands for a named number, so that SymPy is not needed until it is asked for.
    """

    variable: str
    terms: tuple[tuple[tuple[int, ...], Number], ...]
    real: Decimal
    imag: Decimal
    radius: Decimal


class Request(NamedTuple):
    """A job and the caller's arguments for it. The library decides what they mean together."""

    job: Literal["factor", "roots", "minpoly", "gcd", "cancel", "apart"]
    over: str | None = None
    modulus: int | None = None
    absolute: bool = False
    real: bool = False
    tolerance: float | None = None
    relative: bool = False
    digits: int = 0
    exact: bool = False
    degree: int | None = None
    height: int | None = None
    variable: str | None = None
    certificate: bool = False
    steps: bool = False


class Source(NamedTuple):
    """An input as the native module takes it."""

    value: str | _native.Product
    variables: Sequence[str]
    symbols: Symbols
    unit: str | None = None
    """The variable that stands for the imaginary unit."""
    others: Sequence[str | _native.Product] = ()
    """The further inputs of a gcd."""

    @classmethod
    def of(cls, product: _native.Product, symbols: Symbols, unit: str | None = None) -> "Source":
        """Every name of a product is listed, so that a variable named I stays one."""
        return cls(product, product.variables(), symbols, unit)


def configure(
    method: str = "auto", threads: int | None = None, seed: int = 0, timeout: float | None = None
) -> _native.Settings:
    """The settings of a call on this thread. Only the main thread looks for signals."""
    return _native.Settings(method, threads, seed, timeout, threading.get_ident() == threading.main_thread().ident)


def is_sympy(value: object) -> bool:
    """SymPy is never imported on a caller's behalf unless the caller has met it."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def digits_of(number: Any) -> str:
    """The text of an integer or a fraction of any length, where `str` refuses more than a few thousand digits."""
    above, below = to_pair(number)
    if below != 1:
        return f"{digits_of(above)}/{digits_of(below)}"
    return str(above) if above.bit_length() < 64 else _native.Polynomial([], {(): above}).text("plain")


def integer_of(digits: str) -> int:
    """The way back, which `int` refuses likewise."""
    return int(Decimal(digits))


def to_pair(value: Any) -> tuple[int, int]:
    try:
        return operator.index(value.numerator), operator.index(value.denominator)
    except (AttributeError, TypeError):
        raise ValueError(f"the coefficient {value!r} is not an integer or a fraction; floats need tolerance=") from None


def from_pair(value: int | tuple[int, int]) -> Number:
    return value if isinstance(value, int) else Fraction(*value)


def native_polynomial(names: Sequence[str], terms: dict[Any, Any]) -> _native.Polynomial:
    """Fractions cross to the native module as pairs."""
    if set(map(type, terms.values())) - {int}:
        terms = {key: value if isinstance(value, int) else to_pair(value) for key, value in terms.items()}
    return _native.Polynomial(names, terms)


def terms_of(polynomial: _native.Polynomial) -> dict[tuple[int, ...], Number]:
    return {exponents: from_pair(value) for exponents, value in polynomial.terms().items()}


def value_of(constant: _native.Polynomial) -> Number:
    return sum(terms_of(constant).values())
