"""What the functions return. Every result is immutable and can be pickled."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar, get_args

from . import _native
from ._input import Variables, convert, read
from ._values import (
    IsolatedRoot,
    Number,
    Request,
    Symbols,
    Terms,
    Wrapped,
    configure,
    is_call,
    native_polynomial,
    terms_of,
)

if TYPE_CHECKING:
    import sympy

Input: TypeAlias = "str | Terms | Mapping[int, Number] | Number | Polynomial | sympy.Expr | sympy.Poly"
Format: TypeAlias = Literal["plain", "python", "mathematica", "latex", "sympy", "form"]
FORMATS: tuple[Format, ...] = get_args(Format)
Entry = TypeVar("Entry")


def stored_text(texts: _native.Answer | _native.Fraction | Mapping[str, str], format: Format) -> str:
    if format not in FORMATS:
        raise ValueError(f"unknown format {format!r}: use {', '.join(FORMATS)}")
    if isinstance(texts, Mapping) and format not in texts:
        raise ValueError(f"this answer was pickled without the format {format!r}: use to_sympy(), or factor again")
    return texts[format]


class Printable(ABC):
    @abstractmethod
    def text(self, format: Format = "plain") -> str:
        """The value as the command spells it with `--format`."""

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.text('latex')}$"


class Spelled(Printable):
    """A dataclass whose texts the native module writes."""

    _texts: _native.Answer | _native.Fraction | Mapping[str, str]

    def text(self, format: Format = "plain") -> str:
        return stored_text(self._texts, format)

    def __getstate__(self) -> dict[str, Any]:
        # A native answer can come only from the work, so a pickle carries its texts.
        state = {part.name: getattr(self, part.name) for part in fields(self)}  # type: ignore[arg-type]
        if isinstance(self._texts, Mapping):
            return state
        return state | {"_texts": {format: self._texts[format] for format in FORMATS}}


class Polynomial(Wrapped, Printable):
    """A polynomial with rational coefficients, from any input that `factor` takes, multiplied out."""

    # The native module puts a generator first only in a factor that it has found, so a pickle carries the texts.
    _has_generator = False
    _texts: Mapping[str, str] | None = None

    def __init__(self, source: Input, variables: Variables = None) -> None:
        converted = convert(source, variables)
        product = read(Request("factor"), converted, configure()).polynomial()
        if product is None:
            raise ValueError("a Polynomial has rational coefficients, and no denominator, radical, call or field")
        self._native, self._symbols = product.expand(), converted.symbols

    @classmethod
    def _wrap(cls, native: _native.Polynomial, symbols: Symbols, has_generator: bool = False) -> Polynomial:
        polynomial = cls.__new__(cls)
        polynomial._native, polynomial._symbols, polynomial._has_generator = native, symbols, has_generator
        return polynomial

    @classmethod
    def _with_symbols(cls, native: _native.Polynomial, symbols: Symbols) -> Polynomial:
        polynomial, texts = cls.__new__(cls), {format: native.text(format) for format in FORMATS}
        polynomial.__setstate__((tuple(native.variables()), terms_of(native), symbols, texts))
        return polynomial

    @property
    def variables(self) -> tuple[str, ...]:
        """The names, in the order of the exponents."""
        return self._names or tuple(self._native.variables())

    @property
    def degree(self) -> int:
        """The total degree; 0 for every constant."""
        return self._native.degree()

    def terms(self) -> dict[tuple[int, ...], Number]:
        """The coefficient of each tuple of exponents, in descending lexicographic order."""
        return terms_of(self._native)

    def text(self, format: Format = "plain") -> str:
        return stored_text(self._texts, format) if self._texts else self._native.text(format)

    def to_sympy(self) -> sympy.Expr:
        """An expression in the input's own symbols, if it had any."""
        from ._generators import generators
        from ._sympy import to_expression

        return to_expression(self.terms(), generators(self.variables, self._symbols))

    def _sympy_(self) -> sympy.Expr:
        return self.to_sympy()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        if any(map(is_call, self._names + other._names)):
            return self._named_terms() == other._named_terms()
        return self._native == other._native

    def _named_terms(self) -> dict[frozenset[tuple[str, int]], Number]:
        """The terms by their true names, which the native polynomial lacks where others stand in for calls."""
        names = self.variables
        return {
            frozenset(power for power in zip(names, exponents, strict=True) if power[1]): value
            for exponents, value in self.terms().items()
        }

    def __hash__(self) -> int:
        # Equal polynomials may list their variables differently.
        return hash(frozenset((sum(exponents), value) for exponents, value in self.terms().items()))

    def __getstate__(self) -> tuple[Any, ...]:
        texts = self._texts
        if not texts and (self._has_generator or any(map(is_call, self.variables))):
            texts = {format: self.text(format) for format in FORMATS}
        return self.variables, self.terms(), self._symbols, *([texts] if texts else [])

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        variables, terms, self._symbols, *texts = state
        self._texts = texts[0] if texts else None
        self._names = tuple(variables)
        self._native = native_polynomial(
            [f"_{name.encode().hex()}" if is_call(name) else name for name in variables], terms
        )


class Root(NamedTuple):
    """A root lies within `radius` of `real` + `imag`·i."""

    real: Decimal
    imag: Decimal
    radius: Decimal
    multiplicity: int

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))


class Definition(NamedTuple):
    """What a `name` such as r1 stands for: the only root of the irreducible `polynomial` in the disc `root`."""

    name: str
    polynomial: Polynomial
    root: Root

    def _isolated(self) -> IsolatedRoot:
        return IsolatedRoot(self.polynomial.variables[0], tuple(self.polynomial.terms().items()), *self.root[:3])

    def to_sympy(self) -> sympy.Expr:
        """The number as a `CRootOf`."""
        from ._root_of import root_of

        return root_of(self._isolated())


def to_root(parts: list[str], multiplicity: int) -> Root:
    real, imag, radius = map(Decimal, parts)
    return Root(real, imag, radius, multiplicity)


def definitions_of(answer: _native.Answer) -> tuple[Definition, ...]:
    return tuple(
        Definition(str(name), Polynomial._wrap(f, {}), to_root(parts, multiplicity))
        for f, discs in answer.definitions()
        for parts, multiplicity, _, name in discs
    )


class StepPart(NamedTuple):
    """A run of words, or a formula, which also has its `latex`. A long polynomial is shortened."""

    text: str
    latex: str | None


class Step(NamedTuple):
    """A sentence or two on how an answer was found, or why it is right. The wording is for people, and may change."""

    kind: str
    """What it is about: "input", "search", "check" or "proof". Later versions may add kinds."""
    text: str
    parts: tuple[StepPart, ...]

    def __str__(self) -> str:
        return self.text


def steps_of(answer: _native.Answer) -> tuple[Step, ...]:
    return tuple(Step(kind, text, tuple(map(StepPart._make, parts))) for kind, text, parts in answer.steps())


def with_own_numbers(answer: _native.Answer, symbols: Symbols) -> Symbols:
    """The input's symbols, and the numbers that the answer names. A symbol of None marks the imaginary unit."""
    field = answer.field()
    if "I" not in answer.variables() and not (field and "I" in field.variables()):
        symbols = {**symbols, "I": None}
    return symbols | {definition.name: definition._isolated() for definition in definitions_of(answer)}


@dataclass(frozen=True, repr=False)
class Answer(Spelled, Generic[Entry]):
    variables: tuple[str, ...] = field(compare=False)
    constant: Number
    factors: tuple[Entry, ...]
    _texts: _native.Answer | Mapping[str, str] = field(compare=False)
    steps: tuple[Step, ...] = field(default=(), compare=False, kw_only=True)
    """With `steps=True`: how the answer was found, and why it is right."""
    certificate: str | None = field(default=None, compare=False, kw_only=True)
    """With `certificate=True`: one line of JSON, for `python -m rootfactor.verify`."""

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.factors)

    def __len__(self) -> int:
        return len(self.factors)

    def __getitem__(self, index: int) -> Entry:
        return self.factors[index]


class Factor(NamedTuple):
    """An irreducible polynomial with coprime integer coefficients, and the power to which it divides the input."""

    polynomial: Polynomial
    multiplicity: int


class Factorization(Answer[Factor]):
    """`constant` times the powers in `factors`. It iterates over (polynomial, multiplicity)."""

    def to_sympy(self) -> sympy.Expr:
        """The product, in the input's own symbols if it had any."""
        from ._sympy import to_unexpanded

        return to_unexpanded(self.constant, [f.to_sympy() ** multiplicity for f, multiplicity in self])

    def _sympy_(self) -> sympy.Expr:
        return self.to_sympy()


@dataclass(frozen=True, repr=False)
class ExpressionFactorization(Answer[Factor]):
    """`constant` times the powers in `factors`, which are negative in a denominator.

    Over a number field the factors are monic, and a constant that is not rational is a `Polynomial`. After `variables`,
    each has the powers of the radicals as further ones, or the generator, which is a root of `field`. Over the reals and
    the complex numbers, a number with no form in radicals has a name, which is among the `definitions`.
    """

    constant: Number | Polynomial  # type: ignore[assignment]
    field: Polynomial | None
    modulus: int | None
    """If there is one, the factors are monic, with coefficients from 0 up."""
    definitions: tuple[Definition, ...] = ()

    def to_sympy(self) -> sympy.Expr:
        """The product, in the input's own symbols if it had any."""
        from ._sympy import to_unexpanded

        powers = [f.to_sympy() ** multiplicity for f, multiplicity in self]
        if isinstance(self.constant, Polynomial):
            return to_unexpanded(1, [self.constant.to_sympy(), *powers])
        return to_unexpanded(self.constant, powers)

    def _sympy_(self) -> sympy.Expr:
        return self.to_sympy()


class AbsoluteFactor(NamedTuple):
    """One factor of a set of conjugates. Its last variable, the generator, stands for a root of `field`."""

    polynomial: Polynomial
    field: Polynomial
    conjugates: int
    multiplicity: int


@dataclass(frozen=True, repr=False)
class AbsoluteFactorization(Answer[AbsoluteFactor]):
    """`constant` times the powers of `factors` and of all their conjugates, which are negative in a denominator."""

    generator: str

    def to_sympy(self) -> sympy.Expr:
        """The product with every conjugate written out: in radicals for quadratic fields, else with `CRootOf`."""
        from ._sympy import conjugates, to_unexpanded

        powers = [each**f.multiplicity for f in self for each in conjugates(f.polynomial, f.field)]
        return to_unexpanded(self.constant, powers)


@dataclass(frozen=True, repr=False)
class MinimalPolynomial(Printable):
    """An irreducible `polynomial` in x that a number satisfies, with `margin` digits to spare.

    Over a larger field than the rationals it is monic, and its further variables are numbers, as in a factor.
    """

    polynomial: Polynomial
    margin: float
    definitions: tuple[Definition, ...] = ()
    # The texts that say what the names stand for, if there are any.
    _texts: Mapping[str, str] | None = field(default=None, compare=False)
    steps: tuple[Step, ...] = field(default=(), compare=False, kw_only=True)
    """With `steps=True`: how it was found, and why it is right."""

    @property
    def degree(self) -> int:
        """The degree in x."""
        return max(exponents[0] for exponents in self.polynomial.terms())

    def text(self, format: Format = "plain") -> str:
        return stored_text(self._texts, format) if self._texts else self.polynomial.text(format)

    def to_sympy(self) -> sympy.Expr:
        return self.polynomial.to_sympy()


class Residue(NamedTuple):
    """A root modulo a prime, from 0 up."""

    root: int
    multiplicity: int
