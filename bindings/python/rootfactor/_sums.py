"""A long polynomial as a SymPy expression, several times sooner than `Add` and `Mul` would evaluate it.

Distinct monomials in symbols leave those nothing to do but to sort their arguments by `Basic.compare`, which is slow.
Here the terms are first sorted by a cheap key that agrees with it, so that one comparison for each confirms the order.
"""

from collections.abc import Mapping, Sequence
from functools import cmp_to_key

from sympy import Add, Basic, Expr, Mul, S
from sympy.core.function import AppliedUndef

CANONICAL = cmp_to_key(Basic.compare)


def are_inert(generators: Sequence[Expr]) -> bool:
    """Whether no product of their powers can evaluate to anything else."""
    return len(set(generators)) == len(generators) and all(
        (each.is_Symbol or isinstance(each, AppliedUndef)) and each.is_commutative for each in generators
    )


def inert_sum(terms: Mapping[tuple[int, ...], Expr], generators: Sequence[Expr]) -> Expr:
    """The sum of rational multiples of monomials in generators that `are_inert`."""
    occurring = {power for exponents in terms for power in enumerate(exponents) if power[1]}
    powers = {(place, exponent): generators[place] ** exponent for place, exponent in occurring}
    numbers = set(terms.values()) - {S.One}
    parts = sorted([*numbers, *powers.values()], key=CANONICAL)
    rank_of = {part: rank for rank, part in enumerate(parts)}
    power_ranks = {power: rank_of[value] for power, value in powers.items()}

    constant = []
    products = []
    for exponents, coefficient in terms.items():
        ranks = sorted(power_ranks[power] for power in enumerate(exponents) if power[1])
        if not ranks:
            constant.append(coefficient)
        else:
            products.append(ranks if coefficient is S.One else [rank_of[coefficient], *ranks])
    products.sort(key=lambda ranks: (len(ranks), ranks))
    monomials = [Mul._from_args([parts[rank] for rank in ranks], is_commutative=True) for ranks in products]
    return Add._from_args([*constant, *sorted(monomials, key=CANONICAL)], is_commutative=True)
