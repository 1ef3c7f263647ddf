"""`sympy.factor_list`: the same signs, types and order, from rootfactor's factors."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Poly

from . import _factor, _native
from ._formulas import generators_in
from ._input import numbers_of, read
from ._results import ExpressionFactorization, Factorization, Polynomial
from ._sympy import (
    NotPolynomialError,
    Sum,
    name_all,
    occurring,
    spelled,
    sympy_order,
    to_expression,
    to_native,
    to_number,
    to_sums,
)
from ._values import Request, Source, integer_of, terms_of, value_of


class Field(NamedTuple):
    """SymPy's options that name a field."""

    domain: Any
    extension: Any
    gaussian: bool
    modulus: int | None = None

    def numbers(self) -> list[Any]:
        given = [] if isinstance(self.extension, bool) else numbers_of(self.extension)
        given += getattr(self.domain, "orig_ext", [])
        is_gaussian = self.gaussian or name_of(self.domain) in ("ZZ_I", "QQ_I")
        return [each.as_expr() if is_algebraic(each) else each for each in given] + [sympy.I] * is_gaussian


def name_of(domain: Any) -> str | None:
    """None for a prime field or a number field, whose name may hold an integer too long for `str`."""
    return None if hasattr(domain, "orig_ext") or getattr(domain, "is_FiniteField", False) else str(domain)


def is_algebraic(number: Any) -> bool:
    return isinstance(number, sympy.AlgebraicNumber)


def generators_of(f: Expr, gens: Sequence[Expr]) -> list[Expr]:
    """Those that are given, and then the others in SymPy's order."""
    return [*gens, *sympy_order(set(generators_in(f)) - set(gens))]


def over_field(
    f: Any, gens: Sequence[Expr], numbers: list[Any], polys: bool | None, settings: _native.Settings
) -> list[Any]:
    """The coefficient, and the monic factors of the numerator and of the denominator."""
    order = generators_of(f.as_expr(), gens)
    answer = _factor.exact(f, order, numbers, None, settings)
    coefficient = constant_of(answer)
    lists: list[list[Any]] = [[], []]
    for factor, multiplicity in answer:
        g = factor.to_sympy()
        if gens and not g.has(*gens):
            coefficient *= g**multiplicity
        else:
            entry = Poly(g, *gens, extension=True) if polys else g
            lists[multiplicity < 0].append((sympy.degree(g, order[0]), abs(multiplicity), entry))
    return [coefficient, *([(g, power) for _, power, g in sorted(each, key=lambda e: e[:2])] for each in lists)]


def constant_of(answer: Factorization | ExpressionFactorization) -> Expr:
    return answer.constant.to_sympy() if isinstance(answer.constant, Polynomial) else to_number(answer.constant)


def over_gaussian_integers(
    f: Expr, gens: Sequence[Expr], is_named: bool, polys: bool | None, settings: _native.Settings
) -> list[Any]:
    """The same over ZZ_I, where SymPy clears each monic factor's denominators and takes out its content.

    Unless the caller has named that domain, a variable that is a factor is over ZZ.
    """
    order = generators_of(f, gens)
    answer = _factor.exact(f, order, [sympy.I], None, settings)
    coefficient = constant_of(answer)
    monic = [(factor.to_sympy(), multiplicity) for factor, multiplicity in answer]
    # Without given generators SymPy takes monomials out first, and then looks at what is left.
    left = [base for base in order if any(g.is_Add and g.has(base) for g, _ in monic)]
    lists: list[list[tuple[Poly, int]]] = [[], []]
    for g, multiplicity in monic:
        own = order if gens else left if g.is_Add else [g]
        _, poly = Poly(g, *own, domain=sympy.QQ_I).clear_denoms(convert=True)[1].primitive()
        coefficient /= poly.LC() ** multiplicity
        if gens and not g.has(*gens):
            coefficient *= poly.as_expr() ** multiplicity
        else:
            lists[multiplicity < 0].append((poly if is_named or g.is_Add else Poly(g, *own), abs(multiplicity)))

    def finish(poly: Poly) -> Any:
        return poly.as_expr() if not polys else poly.eject(*order[len(gens) :]) if 0 < len(gens) < len(order) else poly

    entries = ([(finish(poly), power) for poly, power in sorted(each, key=sympy_key)] for each in lists)
    return [sympy.expand(coefficient), *entries]


def modulo(f: Any, gens: Sequence[Expr], modulus: int, polys: bool | None, settings: _native.Settings) -> list[Any]:
    """The same modulo a prime, where SymPy writes each residue by its least absolute value."""
    order = generators_of(f, gens)
    answer = _factor.exact(f, order, None, modulus, settings)
    domain = sympy.GF(modulus)
    coefficient = domain.to_sympy(domain(answer.constant))
    lists: list[list[Any]] = [[], []]
    for factor, multiplicity in answer:
        g = factor.to_sympy()
        poly = Poly(g, *(base for base in order if base in gens or g.has(base)), modulus=modulus)
        key = (
            poly.degree(),
            len(poly.gens),
            abs(multiplicity),
            [int(c) % modulus for _, c in poly.all_terms()] if poly.is_univariate else [],
        )
        if gens and not g.has(*gens):
            coefficient *= poly.as_expr() ** multiplicity
        else:
            lists[multiplicity < 0].append((key, (poly if polys else poly.as_expr(), abs(multiplicity))))
    return [coefficient, *([entry for _, entry in sorted(each, key=lambda e: e[0])] for each in lists)]


def has_radical(f: Any) -> bool:
    return any(p.base.is_number and not p.exp.is_Integer for p in f.atoms(sympy.Pow))


def sympy_key(entry: tuple[Poly, int]) -> tuple[Any, ...]:
    """The order of SymPy's factors."""
    poly, multiplicity = entry
    ring = poly.domain
    name = f"{ring.domain}[{','.join(map(spelled, ring.symbols))}]" if ring.is_PolynomialRing else str(ring)
    return poly.degree(), len(poly.gens), multiplicity, name, poly.rep.to_list(), spelled(poly.gens)


def split(terms: Sum, given: Sequence[Expr], settings: _native.Settings) -> tuple[Expr, list[tuple[Poly, int]]]:
    """A factor free of the `given` generators belongs to the coefficient."""
    order = [*given, *sympy_order(occurring(terms) - set(given))]
    product = _native.Product([(to_native(terms, order, name_all(order)), 1)])
    answer = read(Request("factor"), Source.of(product, {}), settings).run(settings)
    factors = [(terms_of(f), multiplicity) for f, multiplicity in answer.factors()]
    # Without given generators SymPy takes monomials out first, and then looks at what is left.
    left = [i for i in range(len(order)) if any(key[i] for f, _ in factors if len(f) > 1 for key in f)]
    coefficient, polys = to_number(value_of(answer.constant())), []
    for f, multiplicity in factors:
        if given and not any(any(key[: len(given)]) for key in f):
            coefficient = sympy.expand(coefficient * to_expression(f, order) ** multiplicity)
            continue
        places = range(len(order)) if given else left if len(f) > 1 else [next(iter(f)).index(1)]
        narrowed = {tuple(key[i] for i in places): value for key, value in f.items()}
        poly = Poly.from_dict(narrowed, *(order[i] for i in places), domain=sympy.ZZ)
        polys.append((poly.eject(*order[len(given) :]) if 0 < len(given) < len(order) else poly, multiplicity))
    return coefficient, polys


def factor_all(
    sums: list[tuple[Sum, int]], given: Sequence[Expr], settings: _native.Settings
) -> tuple[Expr, list[tuple[Poly, int]]]:
    coefficient, multiplicities = sympy.S.One, Counter[Poly]()
    for terms, power in sums:
        constant, polys = split(terms, given, settings)
        coefficient *= constant**power
        for poly, multiplicity in polys:
            multiplicities[poly] += multiplicity * power
    return coefficient, sorted(multiplicities.items(), key=sympy_key)


def factor_list(
    f: Any, gens: Sequence[Any], polys: bool | None, frac: bool, field: Field, settings: _native.Settings
) -> tuple[Any, ...]:
    domain, numbers = field.domain, field.numbers()
    if isinstance(domain, str) and (prime := re.fullmatch(r"[GF]F\(\s*([0-9]+)\s*\)?", domain)):
        domain = sympy.GF(integer_of(prime[1]))
    if name_of(domain) not in (None, "None", "ZZ", "QQ", "ZZ_I", "QQ_I"):
        raise ValueError(f"the domain must be ZZ, QQ, a number field or a prime field, not {domain}")
    f = Polynomial(f).to_sympy() if isinstance(f, str) else sympy.sympify(f, strict=True)
    if len(gens) == 1 and isinstance(gens[0], list | tuple):
        gens = gens[0]
    if isinstance(f, Poly):
        gens, polys = gens or f.gens, polys is not False
        domain = domain or (f.domain if tuple(gens) == f.gens else None)
        numbers += Field(f.domain, None, False).numbers()
    fields: list[Any] = [
        each for each in (domain, getattr(f, "domain", None)) if getattr(each, "is_FiniteField", False)
    ]
    moduli = {field.modulus, *(int(each.characteristic()) for each in fields)} - {None}
    if len(moduli) + bool(numbers) > 1:
        raise ValueError("a modulus does not go with another, or with a number field")
    if isinstance(f, Expr | Poly) and (moduli or numbers or f.as_expr().has(sympy.I) or has_radical(f.as_expr())):
        is_ring = (name_of(domain) or "").startswith("ZZ_I") or (domain is None and not numbers)
        if (modulus := next(iter(moduli), None)) is not None:
            coefficient, *lists = modulo(f.as_expr(), gens, modulus, polys, settings)
        elif is_ring and set(numbers) <= {sympy.I} and not has_radical(f.as_expr()):
            coefficient, *lists = over_gaussian_integers(f.as_expr(), gens, domain is not None, polys, settings)
        else:
            coefficient, *lists = over_field(f, gens, numbers, polys, settings)
        if lists[1] and not frac:
            raise NotPolynomialError(f"a polynomial expected, got {spelled(f.as_expr())}")
        return coefficient, *lists[: 1 + frac]
    try:
        parts = [to_sums(f), []]
    except NotPolynomialError:
        if not isinstance(f, Expr):
            raise
        parts = [to_sums(part) for part in sympy.together(f).as_numer_denom()]
    (above, factors), (below, poles) = (factor_all(part, gens, settings) for part in parts)
    if poles and not frac:
        raise NotPolynomialError(f"a polynomial expected, got {spelled(f.as_expr())}")

    def finish(poly: Poly) -> Any:
        return poly.as_expr() if not polys else poly.set_domain(domain) if domain else poly

    lists = [[(finish(poly), multiplicity) for poly, multiplicity in each] for each in (factors, poles)]
    return above / below, *lists[: 1 + frac]
