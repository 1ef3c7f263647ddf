"""The job `roots`: its inputs, whose coefficients may be floats and may come as a list, and its results."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from . import _native
from ._floats import by_power, from_sympy, parts
from ._input import Variables, convert, convert_fraction, listed, read
from ._results import Definition, Polynomial, Residue, Root, Step, definitions_of, steps_of, to_root, with_own_numbers
from ._values import Number, Request, Source, Symbols, is_sympy, native_polynomial, value_of

if TYPE_CHECKING:
    import sympy

Entry = TypeVar("Entry")


class ExactRoot(Root):
    """A `Root` that is also known exactly. It unpacks and compares as the same four fields."""

    exact: Polynomial | None = None
    """The root in radicals, if it has such a form: a polynomial in numbers such as sqrt(5) and I."""
    definition: Definition | None = None
    """If it has none: its name and its polynomial."""

    def to_sympy(self) -> sympy.Expr:
        """The root in radicals, or else as a `CRootOf`."""
        known = self.exact or self.definition
        if known is None:
            raise ValueError("this root did not come from roots(f, exact=True)")
        return known.to_sympy()

    def __repr__(self) -> str:
        value = self.definition.name if self.definition else self.exact
        return f"ExactRoot({value}, multiplicity={self.multiplicity})"


class Element(NamedTuple):
    """A root in the rationals or in a number field. One that is not rational is a `Polynomial` in the field's numbers."""

    root: Number | Polynomial
    multiplicity: int


class Roots(list[Entry]):
    """A list of distinct roots. For a fraction they are its zeros in lowest terms, and `poles` has the others."""

    steps: tuple[Step, ...] = ()
    """With `steps=True`: how the roots were found, and why they are right."""

    def __init__(self, zeros: Iterable[Entry] = (), poles: Iterable[Entry] = ()) -> None:
        super().__init__(zeros)
        self.poles = list(poles)

    def __eq__(self, other: object) -> bool:
        """A plain list is compared with the zeros alone."""
        return super().__eq__(other) if not isinstance(other, Roots) or self.poles == other.poles else False

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return f"Roots({list(self)}, poles={self.poles})" if self.poles else super().__repr__()


def has_radical(number: Any) -> bool:
    return is_sympy(number) and bool(number.is_number) and bool(number.find(lambda part: part.is_Pow))


def prepare(request: Request, source: Any, variables: Variables) -> Source:
    if request.modulus is not None:
        return prepare_modular(source, variables)
    if (powers := by_power(source)) is not None:
        return from_coefficients(list(powers))
    if not is_sympy(source):
        converted = convert(source, variables)
        # In a factor of an earlier answer, a symbol of None marks the imaginary unit.
        return converted._replace(unit="I" if converted.symbols.get("I", "") is None else None)
    from ._formulas import with_radicals
    from ._sympy import NotPolynomialError, has_unit

    # Terms carry the unit under a name of their own, and an exact answer knows it only as a radical.
    if has_unit(source) and (request.exact or request.over is not None):
        return with_radicals(source, listed(variables))
    try:
        return from_sympy(source, listed(variables))
    except NotPolynomialError:
        return with_radicals(source, listed(variables))


def from_coefficients(powers: list[tuple[int, Any]]) -> Source:
    if any(has_radical(c) for _, c in powers):
        from ._formulas import with_radicals
        from ._sympy import from_powers

        return with_radicals(from_powers(powers), [])
    terms = {(power, turn): part for power, c in powers for turn, part in enumerate(parts(c))}
    return Source.of(_native.Product([(native_polynomial(["x", "I"], terms), 1)]), {}, "I")


def prepare_modular(source: Any, variables: Variables) -> Source:
    """Modulo a prime, a float or a complex number has no meaning."""
    coefficients = by_power(source)
    return convert_fraction(source if coefficients is None else dict(coefficients), variables)


def entries(side: _native.Answer, symbols: Symbols, named: dict[str, Definition]) -> list[Any]:
    """The zeros or the poles. An answer has roots of only one of the three kinds."""

    def disc(parts: list[str], multiplicity: int, exact: _native.Polynomial | None, name: str | None) -> Root:
        if exact is None and name is None:
            return to_root(parts, multiplicity)
        root = ExactRoot(*to_root(parts, multiplicity))
        # A closed form has no unknowns, so an I in it is the imaginary unit.
        root.exact = exact and Polynomial._with_symbols(exact, {"I": None})
        root.definition = None if name is None else named[name]
        return root

    def element(root: _native.Polynomial, multiplicity: int) -> Element:
        return Element(Polynomial._with_symbols(root, symbols) if root.degree() else value_of(root), multiplicity)

    return [
        *(disc(*each) for each in side.roots()),
        *(Residue(*each) for each in side.residues()),
        *(element(*each) for each in side.elements()),
    ]


def find(
    request: Request, polynomial: Any, variables: Variables, generators: Symbols, settings: _native.Settings
) -> Roots[Any]:
    source = prepare(request, polynomial, variables)
    answer = read(request, source, settings).run(settings)
    symbols = with_own_numbers(answer, generators | source.symbols)
    named = {definition.name: definition for definition in definitions_of(answer)}
    poles = answer.poles()
    found = Roots(entries(answer, symbols, named), [] if poles is None else entries(poles, symbols, named))
    found.steps = steps_of(answer)
    return found
