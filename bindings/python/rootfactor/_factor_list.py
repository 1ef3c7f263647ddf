"""`sympy.factor_list` over the rationals: the same signs, types and order, from rootfactor's factors."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import sympy
from sympy import Expr, Poly

from . import _native
from ._results import Polynomial
from ._sympy import NotPolynomialError, Sum, name_all, occurring, to_expression, to_native, to_number, to_sums
from ._values import from_pair, terms_of


def sympy_order(bases: set[Expr]) -> list[Expr]:
    """SymPy's order decides which term leads, and so each factor's sign."""
    return list(Poly(sympy.Mul(*bases), expand=False).gens) if len(bases) > 1 else list(bases)


def split(terms: Sum, given: Sequence[Expr], settings: _native.Settings) -> tuple[Expr, list[tuple[Poly, int]]]:
    """A factor free of the `given` generators belongs to the coefficient."""
    order = [*given, *sympy_order(occurring(terms) - set(given))]
    product = _native.Product([(to_native(terms, order, name_all(order)), 1)], settings)
    _, constant, found, _ = _native.factor(product, settings)
    factors = [(terms_of(f), multiplicity) for f, multiplicity in found]
    # Without given generators SymPy takes monomials out first, and then looks at what is left.
    left = [i for i in range(len(order)) if any(key[i] for f, _ in factors if len(f) > 1 for key in f)]
    coefficient, polys = to_number(from_pair(constant)), []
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

    def key(entry: tuple[Poly, int]) -> tuple[Any, ...]:
        poly, multiplicity = entry
        return poly.degree(), len(poly.gens), multiplicity, str(poly.domain), poly.rep.to_list(), str(poly.gens)

    return coefficient, sorted(multiplicities.items(), key=key)


def factor_list(
    f: Any, gens: Sequence[Any], polys: bool | None, frac: bool, domain: Any, settings: _native.Settings
) -> tuple[Any, ...]:
    if str(domain) not in ("None", "ZZ", "QQ"):
        raise ValueError(f"the domain must be ZZ or QQ, not {domain}")
    f = Polynomial(f).to_sympy() if isinstance(f, str) else sympy.sympify(f, strict=True)
    if len(gens) == 1 and isinstance(gens[0], list | tuple):
        gens = gens[0]
    if isinstance(f, Poly):
        gens, polys = gens or f.gens, polys is not False
        domain = domain or (f.domain if tuple(gens) == f.gens else None)
    try:
        parts = [to_sums(f), []]
    except NotPolynomialError:
        if not isinstance(f, Expr):
            raise
        parts = [to_sums(part) for part in sympy.together(f).as_numer_denom()]
    (above, factors), (below, poles) = (factor_all(part, gens, settings) for part in parts)
    if poles and not frac:
        raise NotPolynomialError(f"a polynomial expected, got {f}")

    def finish(poly: Poly) -> Any:
        return poly.as_expr() if not polys else poly.set_domain(domain) if domain else poly

    lists = [[(finish(poly), multiplicity) for poly, multiplicity in each] for each in (factors, poles)]
    return above / below, *lists[: 1 + frac]
