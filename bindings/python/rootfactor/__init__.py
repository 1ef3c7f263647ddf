"""Exact, proved factorization of polynomials over the rationals and the complex numbers, with gcds and fractions.

>>> factor("x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2")
(x*y - 2)*(x^2 + y^2 - 1)

Bad input raises `ValueError`, and a time-out raises `TimeoutError`. Other threads run while a call works,
and Ctrl-C stops it.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from . import _factor, _native, _roots, _simplify
from ._inexact import InexactFactorization
from ._input import (
    ReadingHint,
    ReadingWarning,
    Variables,
    field_of,
    generators_among,
    leading,
    numbers_of,
    read,
    text_of,
)
from ._native import LimitError
from ._results import (
    FORMATS,
    AbsoluteFactor,
    AbsoluteFactorization,
    Definition,
    ExpressionFactorization,
    Factor,
    Factorization,
    Input,
    MinimalPolynomial,
    Polynomial,
    Residue,
    Root,
    Step,
    StepPart,
    definitions_of,
    steps_of,
    with_own_numbers,
)
from ._roots import Element, ExactRoot, Roots
from ._simplified import Gcd, PartialFraction, PartialFractions, RationalFunction
from ._values import Request, Source, configure

if TYPE_CHECKING:
    import sympy

__all__ = [
    "AbsoluteFactor",
    "AbsoluteFactorization",
    "Definition",
    "Element",
    "ExactRoot",
    "ExpressionFactorization",
    "Factor",
    "Factorization",
    "Gcd",
    "InexactFactorization",
    "LimitError",
    "MinimalPolynomial",
    "PartialFraction",
    "PartialFractions",
    "Polynomial",
    "RationalFunction",
    "ReadingHint",
    "ReadingWarning",
    "Residue",
    "Root",
    "Roots",
    "Step",
    "StepPart",
    "apart",
    "cancel",
    "factor",
    "factor_absolute",
    "factor_list",
    "gcd",
    "minpoly",
    "roots",
    "roots_array",
]
__version__ = _native.VERSION

Method: TypeAlias = Literal["auto", "paper", "numeric", "modular"]


def _check_relative(relative: bool, tolerance: float | None) -> None:
    if relative and tolerance is None:
        raise ValueError("relative=True needs a tolerance, as in tolerance=1e-6")


@overload
def factor(
    polynomial: Input,
    variables: Variables = ...,
    *,
    over: Any = ...,
    modulus: int | None = ...,
    tolerance: None = ...,
    certificate: bool = ...,
    steps: bool = ...,
    method: Method = ...,
    threads: int | None = ...,
    seed: int = ...,
    timeout: float | None = ...,
) -> Factorization | ExpressionFactorization: ...
@overload
def factor(
    polynomial: object,
    variables: Variables = ...,
    *,
    tolerance: float,
    relative: bool = ...,
    steps: bool = ...,
    threads: int | None = ...,
    timeout: float | None = ...,
) -> InexactFactorization: ...
def factor(
    polynomial: Any,
    variables: Variables = None,
    *,
    over: Any = None,
    modulus: int | None = None,
    tolerance: float | None = None,
    relative: bool = False,
    certificate: bool = False,
    steps: bool = False,
    method: Method = "auto",
    threads: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> Factorization | ExpressionFactorization | InexactFactorization:
    """Factors over the rationals, or over the number field that `over` and the radicals of the input generate.

    `over` is one or more numbers such as "I" or "sqrt(2)", or minimal polynomials such as "a^3 - a - 1". It may also be
    "R" or "C", for every real or complex factor with exact coefficients. Over such a field, modulo the prime
    `modulus`, and for a rational function, the answer is an `ExpressionFactorization`.

    `polynomial` is text, a dict from tuples of exponents to integers or fractions, or a SymPy expression or `Poly`.
    `variables` gives the variables and their order, as in "x, y"; a lone SymPy symbol is the first of an expression's.
    `threads` is all cores by default, and `timeout` is in seconds. The answer is the same for every method, seed and
    number of threads.

    With a `tolerance`, the answer is an `InexactFactorization` over the reals of a polynomial within that relative
    distance. The coefficients may then be floats, and come as a list or an array: with one axis the highest first, as
    for `numpy.roots`, and with more indexed by the exponents, as for `numpy.polynomial.polynomial.polyval2d`.
    With `relative`, each coefficient is right to the tolerance of its own size, whatever the units of the variables.

    With `steps`, the answer's `steps` tell how it was found and why it is right. With `certificate`, its `certificate`
    is a proof in JSON, which `python -m rootfactor.verify` checks. There are certificates for polynomials over the
    rationals, and in one variable modulo a prime. `LimitError` is raised if none is found.
    """
    _check_relative(relative, tolerance)
    settings = configure(method, threads, seed, timeout)
    variables = leading(polynomial, variables)
    if tolerance is None:
        return _factor.exact(
            polynomial, variables, over, modulus, settings, certificate=bool(certificate), steps=bool(steps)
        )
    field = field_of(numbers_of(over))
    request = Request(
        "factor",
        field,
        modulus,
        tolerance=float(tolerance),
        relative=bool(relative),
        certificate=bool(certificate),
        steps=bool(steps),
    )
    return _factor.inexact(request, polynomial, variables, settings)


def factor_list(
    f: Any,
    *gens: Any,
    polys: bool | None = None,
    frac: bool = False,
    domain: Any = None,
    extension: Any = None,
    gaussian: bool = False,
    modulus: int | None = None,
    method: Method = "auto",
    threads: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> tuple[Any, ...]:
    """Stands in for `sympy.factor_list`: (coefficient, [(factor, multiplicity), ...])."""
    from . import _factor_list

    field = _factor_list.Field(domain, extension, gaussian, modulus)
    return _factor_list.factor_list(f, gens, polys, frac, field, configure(method, threads, seed, timeout))


@overload
def factor_absolute(
    polynomial: Input,
    variables: Variables = ...,
    *,
    tolerance: None = ...,
    steps: bool = ...,
    method: Method = ...,
    threads: int | None = ...,
    seed: int = ...,
    timeout: float | None = ...,
) -> AbsoluteFactorization: ...
@overload
def factor_absolute(
    polynomial: object,
    variables: Variables = ...,
    *,
    tolerance: float,
    relative: bool = ...,
    steps: bool = ...,
    threads: int | None = ...,
    timeout: float | None = ...,
) -> InexactFactorization: ...
def factor_absolute(
    polynomial: Any,
    variables: Variables = None,
    *,
    tolerance: float | None = None,
    relative: bool = False,
    steps: bool = False,
    method: Method = "auto",
    threads: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> AbsoluteFactorization | InexactFactorization:
    """Factors over the complex numbers, giving one factor for each set of conjugates. The arguments are `factor`'s.

    With a `tolerance`, the coefficients may be complex, and the answer lists every factor. For every factor with exact
    coefficients, use `factor` with over="C".
    """
    _check_relative(relative, tolerance)
    settings = configure(method, threads, seed, timeout)
    variables = leading(polynomial, variables)
    request = Request("factor", absolute=True, steps=bool(steps))
    if tolerance is None:
        return _factor.absolute(request, polynomial, variables, settings)
    request = request._replace(tolerance=float(tolerance), relative=bool(relative))
    return _factor.inexact(request, polynomial, variables, settings)


@overload
def roots(
    polynomial: Input | Iterable[Any],
    digits: int = ...,
    *,
    real: bool = ...,
    exact: Literal[True],
    variables: Variables = ...,
    steps: bool = ...,
    threads: int | None = ...,
    timeout: float | None = ...,
) -> Roots[ExactRoot]: ...
@overload
def roots(
    polynomial: Input | Iterable[Any],
    digits: int = ...,
    *,
    real: bool = ...,
    exact: bool = ...,
    over: None = ...,
    modulus: None = ...,
    variables: Variables = ...,
    steps: bool = ...,
    threads: int | None = ...,
    timeout: float | None = ...,
) -> Roots[Root]: ...
@overload
def roots(
    polynomial: Input | Iterable[Any],
    *,
    exact: bool = ...,
    modulus: int,
    variables: Variables = ...,
    steps: bool = ...,
    threads: int | None = ...,
    timeout: float | None = ...,
) -> Roots[Residue]: ...
@overload
def roots(
    polynomial: Input | Iterable[Any],
    digits: int = ...,
    *,
    exact: bool = ...,
    over: Any,
    variables: Variables = ...,
    steps: bool = ...,
    threads: int | None = ...,
    timeout: float | None = ...,
) -> Roots[Any]: ...
def roots(
    polynomial: Input | Iterable[Any],
    digits: int = 15,
    *,
    real: bool = False,
    exact: bool = False,
    over: Any = None,
    modulus: int | None = None,
    variables: Variables = None,
    steps: bool = False,
    threads: int | None = None,
    timeout: float | None = None,
) -> Roots[Any]:
    """All complex roots of a polynomial in one variable, to `digits` digits, each with a proved error bound.

    A list or an array holds the coefficients, the highest first, as for `numpy.roots`. They may be complex, and floats
    are read exactly. For a fraction the list has the zeros, and its attribute `poles` the poles.
    Each `Root` is a tuple of its fields: for the roots as an array of numbers, use `roots_array`.

    With `real`, only the real roots are listed. With `exact`, each is an `ExactRoot`, which has a closed form or a name.
    With `over`, which is "Q" or a number field as for `factor`, the roots in that field are listed, each as an
    `Element`; "R" and "C" give the real or complex roots. With a `modulus`, each is a `Residue` modulo that prime.
    With `steps`, the list's attribute `steps` tells how the roots were found and why they are right.
    """
    if digits < 1:
        raise ValueError("digits must be at least 1")
    settings = configure(threads=threads, timeout=timeout)
    modulus = None if modulus is None else operator.index(modulus)
    numbers = numbers_of(over)
    request = Request(
        "roots", field_of(numbers), modulus, real=real, digits=digits, exact=bool(exact), steps=bool(steps)
    )
    return _roots.find(request, polynomial, variables, generators_among(numbers), settings)


def roots_array(found: Iterable[Root]) -> Any:
    """The result of `roots` as a NumPy array, as `numpy.roots` gives it.

    Each root comes as often as its multiplicity says. The array is of floats if all are real, and else complex.
    """
    import numpy

    discs = list(found)
    if not all(isinstance(root, Root) for root in discs):
        raise TypeError("expected the result of roots with no modulus, as in roots_array(roots(f))")
    values = numpy.array([complex(root) for root in discs for _ in range(root.multiplicity)], complex)
    return values if values.imag.any() else values.real.copy()


def minpoly(
    number: object,
    degree: int | None = None,
    height: int | None = None,
    *,
    over: Any = None,
    steps: bool = False,
    timeout: float | None = None,
) -> MinimalPolynomial:
    """The minimal polynomial of a decimal such as "1.41421356237" or "-0.5+0.86602540378i".

    A `float` or `complex` counts for 15 digits; `Decimal`, mpmath and SymPy numbers for all that they print.
    The polynomial of an exact number in radicals, such as "sqrt(2) + 2^(1/3)" or "cos(2*pi/7)", is proved.
    It is over the rationals, unless `over` gives a field as it does for `factor`.
    `degree` and `height` bound the degree and the coefficients. Raises `LimitError` if the digits support no answer.
    With `steps`, the answer's `steps` tell how it was found and why it is right.
    """
    if degree is not None and degree < 1:
        raise ValueError("degree must be at least 1")
    if isinstance(number, complex):
        text = f"{number.real:#.15g}{number.imag:+#.15g}i"
    elif isinstance(number, float):
        text = f"{number:#.15g}"
    else:
        text = text_of(number)
    settings = configure(timeout=timeout)
    numbers = numbers_of(over)
    request = Request("minpoly", field_of(numbers), degree=degree, height=height, steps=bool(steps))
    answer = read(request, Source(text, [], {}), settings).run(settings)
    native, margin = answer.minimal_polynomial()
    if len(native.variables()) == 1:
        return MinimalPolynomial(Polynomial._wrap(native, {}), margin, steps=steps_of(answer))
    polynomial = Polynomial._with_symbols(native, with_own_numbers(answer, generators_among(numbers)))
    texts: dict[str, str] = {format: answer[format] for format in FORMATS}
    return MinimalPolynomial(polynomial, margin, definitions_of(answer), texts, steps=steps_of(answer))


def gcd(
    f: Input | Iterable[Input],
    g: Input | None = None,
    variables: Variables = None,
    *,
    over: Any = None,
    modulus: int | None = None,
    detailed: bool = False,
    steps: bool = False,
    threads: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> Gcd | sympy.Expr:
    """The greatest common divisor of `f` and `g`; without `g`, of the polynomials in the list or the text `f`.

    Over the rationals it leaves cofactors with coprime whole coefficients, and over any other domain it is monic.
    The answer is a `Gcd`, which has the cofactors too. For SymPy's objects it is a SymPy expression, unless `detailed` or
    `steps` asks for the `Gcd`. The inputs and the other arguments are as for `factor`.
    """
    settings = configure(threads=threads, seed=seed, timeout=timeout)
    inputs = _simplify.operands(f, g)
    request = Request("gcd", modulus=modulus, steps=bool(steps))
    solution = _simplify.solve(request, inputs, variables, over, None, settings)
    return _simplify.returned(solution.gcd(), inputs, detailed or steps)


def cancel(
    f: Input,
    variables: Variables = None,
    *,
    over: Any = None,
    modulus: int | None = None,
    detailed: bool = False,
    steps: bool = False,
    threads: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> RationalFunction | sympy.Expr:
    """An expression as one fraction in lowest terms, with both sides multiplied out.

    The answer is a `RationalFunction`. For SymPy's objects it is a SymPy expression, unless `detailed` or `steps` asks
    for the `RationalFunction`. The input and the other arguments are as for `factor`.
    """
    settings = configure(threads=threads, seed=seed, timeout=timeout)
    request = Request("cancel", modulus=modulus, steps=bool(steps))
    solution = _simplify.solve(request, [f], variables, over, None, settings)
    return _simplify.returned(solution.lowest_terms(), [f], detailed or steps)


def apart(
    f: Input | Iterable[Any],
    variable: str | sympy.Expr | None = None,
    *,
    variables: Variables = None,
    over: Any = None,
    modulus: int | None = None,
    tolerance: float | None = None,
    relative: bool = False,
    detailed: bool = False,
    steps: bool = False,
    threads: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> PartialFractions | sympy.Expr:
    """The partial fractions of an expression in one `variable`, which need not be named if there is no other.

    The denominator splits as far as `factor` splits it with the same `over`, `modulus`, `tolerance` and `relative`.
    So over="R" and over="C" give the textbook's expansions, and a tolerance keeps a rounded repeated pole together.
    The answer is a `PartialFractions`. For SymPy's objects it is a SymPy expression, unless `detailed` or `steps` asks for
    the `PartialFractions`.
    """
    _check_relative(relative, tolerance)
    settings = configure(threads=threads, seed=seed, timeout=timeout)
    tolerance = None if tolerance is None else float(tolerance)
    request = Request("apart", modulus=modulus, tolerance=tolerance, relative=bool(relative), steps=bool(steps))
    solution = _simplify.solve(request, [f], variables, over, variable, settings)
    return _simplify.returned(solution.partial_fractions(), [f], detailed or steps)
