"""From a named number to SymPy's `CRootOf`.

SymPy numbers the real roots from the least up, and does not promise how it numbers the others. So the root is picked by
its proved disc, in exact arithmetic.
"""

from functools import lru_cache

from sympy import CRootOf, Expr, Poly, Rational, Symbol

from ._values import IsolatedRoot

# Each round of `in_disc` locates the candidates so many times more closely.
REFINEMENT = 4


@lru_cache(maxsize=256)
def root_of(number: IsolatedRoot) -> Expr:
    f = Poly.from_dict(dict(number.terms), Symbol(number.variable))
    real, imag, radius = (Rational(*part.as_integer_ratio()) for part in (number.real, number.imag, number.radius))
    if imag == 0:
        return CRootOf(f, f.count_roots(sup=real - radius))
    return in_disc([CRootOf(f, index) for index in range(f.count_roots(), f.degree())], real, imag, radius)


def in_disc(candidates: list[Expr], real: Rational, imag: Rational, radius: Rational) -> Expr:
    """The one candidate that lies in the disc. Each of the others is located until it is seen to lie outside."""

    def may_be_inside(candidate: Expr, error: Rational) -> bool:
        # SymPy may have written a root as a multiple of the root of a simpler polynomial.
        scale, root = candidate.as_coeff_Mul()
        point = scale * root.eval_rational(error / abs(scale), error / abs(scale))
        x, y = point.as_real_imag()
        return bool(max(abs(x - real), abs(y - imag)) <= radius + error)

    error = abs(real) + abs(imag)
    while len(candidates) > 1:
        candidates = [candidate for candidate in candidates if may_be_inside(candidate, error)]
        error /= REFINEMENT
    return candidates[0]
