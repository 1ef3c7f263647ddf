#!/usr/bin/env python3
"""Checks certificates of factorization in format 1, and prints what they prove.

    python3 verify.py [--exact] FILE.json

The status is 0 if every certificate in the file holds, and otherwise 1, with the reason. A very large product is
compared at a random point, unless --exact is given. Nothing in the file is trusted, and all arithmetic is exact.
Each rule's docstring proves that its calls of `need` suffice. A field that is missing or has the wrong shape raises an
exception, which is a refusal too. The page "Certificates" of rootfactor's manual lists the fields.
"""

import json
import re
import secrets
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import accumulate, pairwise, product, repeat
from math import gcd, prod
from operator import mul
from typing import Any, TypeVar

Terms = dict[tuple[int, ...], int]  # From the exponents of each term to its coefficient, which is not zero.
Sparse = dict[int, int]  # The same in one variable.
Dense = list[int]  # Residues, from the leading coefficient down.
T = TypeVar("T")

MEMORY = 2**33  # The most bits in one table of working data.
ENTRY = 1024  # The bits that Python spends on an entry of a table, besides its digits.
PAIRS = 10**6  # Without --exact, a product that takes more pairs of terms at one step is checked at a random point.
BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


class Refusal(Exception):
    """The certificate is malformed or false, or too large to check."""


class LongProduct(Exception):
    """A product passes PAIRS."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Refusal(reason)


def afford(entries: int, bits: int, what: str) -> None:
    need(entries * (bits + ENTRY) <= MEMORY, f"{what} would take too much memory")


def whole(value: Any) -> int:
    need(type(value) is int or re.fullmatch("-?[0-9]+", value), "a number is no integer")
    return int(value)


def wholes(values: Any) -> list[int]:
    need(type(values) is list, "a list of integers is no list")
    return [whole(value) for value in values]


def height(numbers: Iterable[int]) -> int:
    return max(map(int.bit_length, numbers), default=0)


def dot(a: Iterable[int], b: Iterable[int]) -> int:
    return sum(map(mul, a, b))


def power(base: T, exponent: int, one: T, times: Callable[[T, T], T]) -> T:
    result = one
    for bit in bin(exponent)[2:]:
        result = times(result, result)
        result = times(result, base) if bit == "1" else result
    return result


def is_prime(n: int) -> bool:
    """Miller and Rabin's test. BASES decide it below 2^64 (Sorenson and Webster). Above, a
    composite passes each of 64 random bases with a chance of at most 1/4."""
    if n <= BASES[-1]:
        return n in BASES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    bases = BASES if n < 2**64 else (1 + secrets.randbelow(n - 1) for _ in range(64))
    starts = (pow(base, (n - 1) >> twos, n) for base in bases)
    return all(a == 1 or n - 1 in accumulate(range(twos - 1), lambda b, _: b * b % n, initial=a) for a in starts)


def witness_prime(value: Any) -> int:
    need(whole(value) < 2**64, "a witness has a prime past 2^64")
    need(is_prime(whole(value)), "a prime is no prime")
    return whole(value)


def prime_divisors(n: int) -> list[int]:
    need(0 < n < 2**48, "an order or a power is out of range")
    primes, divisor = [], 2
    while divisor * divisor <= n:
        while n % divisor == 0:
            primes.append(divisor)
            n //= divisor
        divisor += 1
    return sorted({*primes, n} - {1})


# Sparse polynomials. A modulus of None means the integers.


def multiply(f: Sparse, g: Sparse, modulus: int | None = None, is_exact: bool = True) -> Sparse:
    if not is_exact and len(f) * len(g) > PAIRS:
        raise LongProduct
    bits = height(f) + height(g) + height(f.values()) + height(g.values())
    sums: Sparse = {}
    for e, a in f.items():
        afford(len(sums) + len(g), bits, "a product")
        for k, b in g.items():
            sums[e + k] = sums.get(e + k, 0) + a * b
    return {e: residue for e, c in sums.items() if (residue := c % modulus if modulus else c)}


def specialize(f: Terms, x: int, point: list[int], modulus: int | None) -> Sparse:
    """What is left when every variable but number x has its value. Zero coefficients are kept, and so are the ends."""
    values = [1 if i == x else point[i] for i in range(len(next(iter(f))))]
    bits = dot((height([a * a // 2]) for a in values), map(max, zip(*f, strict=True)))
    afford(len({e[x] for e in f}), 64 if modulus else bits + height(f.values()), "a fibre")
    sums: Sparse = {}
    for e, c in f.items():
        total = sums.get(e[x], 0) + c * prod(pow(a, k, modulus) for a, k in zip(values, e, strict=True) if k)
        sums[e[x]] = total % modulus if modulus else total
    return sums


def univariate(f: Terms) -> Sparse:
    need(len(next(iter(f))) == 1, "a rule for one variable is used on several")
    return {e[0]: c for e, c in f.items()}


# Dense polynomials modulo a number.


def dense(f: Sparse, modulus: int) -> Dense:
    """The coefficients of f from its highest exponent to its lowest, even if those at the ends are zero."""
    afford(max(f) - min(f) + 1, 16 * height([modulus]), "a list of coefficients")
    return [f.get(e, 0) % modulus for e in range(max(f), min(f) - 1, -1)]


def pack(f: Dense, size: int) -> int:
    return int.from_bytes(b"".join([c.to_bytes(size, "big") for c in f]), "big")


def unpack(number: int, size: int, length: int, modulus: int) -> Dense:
    data = number.to_bytes(size * length, "big")
    return [int.from_bytes(data[i : i + size], "big") % modulus for i in range(0, len(data), size)]


def times(f: Dense, g: Dense, modulus: int) -> Dense:
    """One product of integers, whose digits are so wide that none carries."""
    size = height([len(f) * modulus**2]) // 8 + 1
    return unpack(pack(f, size) * pack(g, size), size, len(f) + len(g) - 1, modulus)


def minus(f: Dense, g: Dense, modulus: int) -> Dense:
    return [(a - b) % modulus for a, b in zip(f, g, strict=True)]


def divide(f: Dense, monic: Dense, length: int, modulus: int) -> Dense:
    """The first coefficients that long division gives."""
    quotient: Dense = []
    for c in (f + [0] * length)[:length]:
        quotient.append((c - dot(monic[1:], reversed(quotient))) % modulus)
    return quotient


def common_divisor(f: Dense, g: Dense, p: int) -> Dense:
    """Euclid's algorithm, for an f whose leading coefficient is not zero."""
    while any(g):
        g = g[next(i for i, c in enumerate(g) if c) :]
        g = times(g, [pow(g[0], -1, p)], p)
        if (length := len(f) - len(g) + 1) > 0:
            f = minus(f, times(divide(f, g, length, p), g, p), p)
        f, g = g, f
    return f


def check_modular(g: Dense, p: int, k: int = 1) -> None:
    """g(x^k) is irreducible modulo the prime p, for a g of degree n > 0 that keeps its degree, and is not x if k > 1.

    Rabin: x^(p^i) - x is the product of the monic irreducibles whose degrees divide i. If g divides it for i = n, and
    is coprime to it whenever n/i is prime, then every factor of g has degree n. Capelli (see `capelli`): a root of g
    lies in the field of q = p^n elements, whose units are a cyclic group. So it is no r-th power if r divides q - 1 and
    its power (q - 1)/r is not 1. If 4 divides q - 1, then -4 is a square, so a root that is no square is not -4 times a
    fourth power either."""
    n, size = len(g) - 1, height([len(g) * p * p]) // 8 + 1
    afford(n, 8 * size * n, "a table of powers")
    g = times(g, [pow(g[0], -1, p)], p)
    reciprocal = divide([1], g, n, p)

    def remainder(f: Dense) -> Dense:
        f = [0] * (2 * n - len(f)) + f
        return minus(f, times(times(f[:n], reciprocal, p)[:n], g, p), p)[n:]

    def times_modulo_g(a: Dense, b: Dense) -> Dense:
        return remainder(times(a, b, p))

    one, x = remainder([1]), remainder([1, 0])
    x_to_p, row, rows = power(x, p, one, times_modulo_g), one, []
    for _ in range(n):  # The p-th power is linear, and these are its values on 1, x, x^2 and so on.
        rows.append(pack(row, size))
        row = times_modulo_g(row, x_to_p)
    conjugate, subfields = x, [n // r for r in prime_divisors(n)]
    for i in range(1, n + 1):
        conjugate = unpack(dot(reversed(conjugate), rows), size, n, p)
        if i in subfields:
            need(len(common_divisor(g, minus(conjugate, x, p), p)) == 1, "a modular factor has a root in a subfield")
    need(conjugate == x, "a modular factor has a root outside its field")
    for r in prime_divisors(k):
        need((p**n - 1) % (4 if r == 2 and k % 4 == 0 else r) == 0, "the field lacks the roots of unity")
        need(power(x, (p**n - 1) // r, one, times_modulo_g) != one, "a root is a power in its field")


def local_factors(f: Sparse, p: int, modulus: int, listed: Any) -> list[Dense]:
    """Monic factors, irreducible modulo p, whose product times the leading coefficient is f modulo a power of p.
    Since f is primitive, p then does not divide that coefficient."""
    afford(sum(map(len, listed)), 16 * height([modulus]), "the modular factors")
    image, factors = dense(f, modulus), [[c % modulus for c in wholes(g)] for g in listed]
    need(all(g[0] == 1 and len(g) > 1 for g in factors), "a modular factor is constant or not monic")
    need(reduce(lambda a, b: times(a, b, modulus), factors, image[:1]) == image, "the modular product is wrong")
    for g in factors:
        check_modular([c % p for c in g], p)
    return factors


# The rules. Each is given a primitive f that has every variable, and that none divides. It shows that f is
# irreducible over the rationals; or it returns a polynomial g, and shows that f is irreducible if g is.
# By Gauss's lemma, factors of f may be taken to have integer coefficients.


def degrees(f: Terms, proof: Any) -> None:
    """Modulo a prime that keeps the degree of f, a factor of f is a product of some of its irreducible factors there.
    So its degree is a sum of their degrees, at each of the primes. Bit d of `possible` says that d is such a sum."""
    g, possible = univariate(f), -1
    for image in proof["images"]:
        p = witness_prime(image["prime"])
        factors = local_factors(g, p, p, image["factors"])
        possible &= reduce(lambda sums, factor: sums | sums << len(factor) - 1, factors, 1)
    need(possible.bit_count() == 2, "the degrees leave room for a factor")


def separator(f: Terms, proof: Any) -> None:
    """The modular factors are distinct modulo p, so by Hensel's lemma a factor h of f is, modulo P = p^k, a constant
    times the product of some of them. Let u(h) be the weighted sum of the first coefficients of f*h'/h, which adds up
    when factors multiply. Write d for the degree of f, and |f| for the sum of its coefficients without their signs. For
    a true factor, f*h'/h has integer coefficients, and is the sum of f/(x - root) over at most d roots. No coefficient
    of such a quotient passes |f|: divide from the top if the root is in the unit disc, and from the bottom if not. So
    u(h) is within B = d*|f|*|weights| of 0 modulo P. But over any proper subset of the modular factors that is not
    empty, the values add up to at least the least one, which is above B, and to at most all the others, below P - B."""
    g, p, k, weights = univariate(f), witness_prime(proof["prime"]), whole(proof["power"]), wholes(proof["weights"])
    need(k > 0, "the power of the prime is not positive")
    afford(len(weights) + 1, 16 * k * height([p]), "the power of the prime")
    modulus, length = p**k, len(weights)
    factors, top, values = local_factors(g, p, modulus, proof["factors"]), dense(g, modulus)[:length], []
    need(len({tuple(c % p for c in h) for h in factors}) == len(factors), "two modular factors are the same")
    for h in factors:
        derivative = [c * (len(h) - 1 - i) % modulus for i, c in enumerate(h[:-1])]
        values.append(dot(weights, divide(times(top, derivative, modulus), h, length, modulus)) % modulus)
    bound = max(g) * sum(map(abs, g.values())) * sum(map(abs, weights))
    need(min(values) > bound, "a modular factor has too small a value")
    need(sum(values) - min(values) < modulus - bound, "the modular factors have too large a sum")


def dumas(f: Terms, proof: Any) -> None:
    """Plot, for each term, its exponent and the power of p in its coefficient. If no point lies below the line from the
    first to the last, every p-adic root has the valuation (first - last)/n, where n is the degree. The product of the
    roots of a factor of degree d has d times that, which is an integer. With the fraction in lowest terms, n divides
    d."""
    g, p = univariate(f), witness_prime(proof["prime"])
    powers = dict.fromkeys(g, 0)
    for e, c in g.items():
        while c % p == 0:
            c, powers[e] = c // p, powers[e] + 1
    n = max(g)
    need(all(n * v >= (n - e) * powers[0] + e * powers[n] for e, v in powers.items()), "the p-adic polygon is bent")
    need(gcd(n, powers[0] - powers[n]) == 1, "the p-adic polygon passes through a lattice point")


def cyclotomic(f: Terms, proof: Any) -> None:
    """The cyclotomic polynomial of order n is irreducible (Gauss, Dedekind), also at a*x/b. It is the product of the
    binomials x^(n/s) - 1, over the squarefree divisors s of n, to the power 1 or -1 as s has an even or odd number of
    primes. So it is enough that f times the odd binomials is a multiple of the product of the even ones."""
    n, (a, b) = whole(proof["order"]), wholes(proof["scale"])
    need(a * b != 0, "the scale is zero")
    even, odd = [n], list[int]()
    for r in prime_divisors(n):
        even, odd = even + [d // r for d in odd], odd + [d // r for d in even]
    afford(16, 2 * n * (height([a * b]) - 1), "the powers of the scale")
    left = reduce(multiply, ({d: a**d, 0: -(b**d)} for d in odd), univariate(f))
    right = reduce(multiply, ({d: a**d, 0: -(b**d)} for d in even))
    need(multiply(left, {0: right[0]}) == multiply(right, {0: left[0]}), "it is not that cyclotomic polynomial")


def trinomial(f: Terms, proof: Any) -> None:
    """Ljunggren: f divides T = x^n + a*x^m + b, where a and b are 1 or -1, and n and m are coprime. For n = 2, T is
    plainly irreducible, so let n differ from 2m. Write ~ for the reverse. If T = g*h, then K = g*h~ has
    K*K~ = T*T~ = b*x^2n + a*x^(2n - m) + a*b*x^(n + m) + 3*x^n + ..., where 3 is the sum of the squares of the
    coefficients of K. So K is a trinomial too, and the terms shown make it T or T~, up to sign. Hence h or g is its own
    reverse, up to sign. If f splits, take one part for g, so that the other divides h. Then f has a root z at which T
    and T~ both vanish. Subtracting gives z^(n - 2m) = b, so |z| = 1. Three unit vectors add up to zero only at equal
    angles, so z^n and z^m are sixth roots of unity, and z is one. T is odd at 1 and -1, so z or -z is a primitive cube
    root of unity."""
    g = univariate(f)
    multiple = multiply(g, dict(enumerate(reversed(wholes(proof["cofactor"])))))
    need(len(multiple) == 3 and 0 in multiple, "the multiple is no trinomial")
    need(all(abs(c) == 1 for c in multiple.values()), "the trinomial has a coefficient other than 1 and -1")
    need(gcd(*multiple) == 1, "the trinomial's exponents have a common divisor")
    for sign in 1, -1:
        sums = {sum(c * sign ** (e % 2) for e, c in g.items() if e % 3 == residue) for residue in range(3)}
        need(len(sums) > 1, "it vanishes at a sixth root of unity")


def fibre(f: Terms, proof: Any) -> Terms | None:
    """Give every variable but x a value. If f keeps its degree in x, so does each factor; and if the fibre is
    irreducible, perhaps modulo a prime, one of two factors of f has no x. That factor divides each coefficient of f in
    x."""
    x = whole(proof["variable"])
    need(x >= 0, "the main variable has a negative number")
    check_coprime(f, x, proof["coprime"])
    modulus = witness_prime(proof["modulus"]) if "modulus" in proof else None
    values = specialize(f, x, wholes(proof["point"]), modulus)
    need(values[max(values)], "the fibre loses its degree")
    g: Terms = {(e,): c for e, c in values.items() if c}
    if modulus is None:
        return g
    check_irreducible(g, proof["then"], modulus)
    return None


def check_coprime(f: Terms, x: int, proof: Any) -> None:
    """A factor h of f that divides the listed coefficients in x has no other variable y. Since y does not divide h,
    each of them would have two different powers of y, and h would still divide it once its lowest power is taken out.
    That power goes before the other variables get values modulo a prime. There h keeps its degree in y, as the first
    coefficient does, and divides all the images."""
    coefficients: dict[int, Terms] = {}
    for e, c in f.items():
        coefficients.setdefault(e[x], {})[e] = c
    listed = [coefficients[k] for k in dict.fromkeys(wholes(proof["powers"]))]
    for y in range(len(next(iter(f)))):
        if all(len({e[y] for e in coefficient}) > 1 for coefficient in listed):
            p, point = witness_prime(proof["prime"]), wholes(proof["point"])
            common = dense(specialize(listed[0], y, point, p), p)
            need(common[0], "a coefficient loses its degree")
            for other in listed[1:]:
                if len(common) > 1:
                    common = common_divisor(common, dense(specialize(other, y, point, p), p), p)
            need(len(common) == 1, "the coefficients may have a common factor")


def cross(a: Sequence[int], b: Sequence[int]) -> int:
    return a[0] * b[1] - a[1] * b[0]


def hull(points: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The lower half of the convex hull of sorted points, without the last vertex; or for the reverse, the upper
    half."""
    chain: list[tuple[int, int]] = []
    for c in points:
        while len(chain) > 1 and cross(chain[-2], chain[-1]) + cross(chain[-1], c) + cross(c, chain[-2]) <= 0:
            chain.pop()
        chain.append(c)
    return chain[:-1]


def polygon(f: Terms, proof: Any) -> None:
    """Two linear forms take each term's exponents to a point of the plane, and so make f a polynomial in two more
    variables, with polynomials for coefficients. Its polygon is the sum of those of its factors (Ostrowski): each
    factor takes some of the steps of each edge, and its steps close up. If one factor must take them all, the other
    lies over one point. It then divides the terms over each point, and somewhere that is a single term, so it is
    constant.

    Let an edge hold only two points. In monomials u along it and v across it, f is A + B*u^n + v^gap*(...), up to a
    monomial. Call the degree in v the depth. A factor that takes a step of this edge vanishes at v = 0 and u = z, for a
    zero z of A + B*u^n in the algebraic closure of the coefficients. That zero is simple, so the cofactor does not
    vanish there. If some power of v has a single point, f(z, v) is not zero. It is a multiple of v^gap, and so the
    factor at u = z is too. Hence the factor's depth is at least the gap."""
    first, second = map(wholes, proof["forms"])
    afford(len(f), 4 * (height(first + second) + height(map(max, f))), "the polygon")
    counts = Counter((dot(first, e), dot(second, e)) for e in f)
    need(1 in counts.values(), "no point of the polygon has a single term")
    vertices = hull(sorted(counts)) + hull(sorted(counts, reverse=True))
    need(len(vertices) > 2, "the polygon is flat")
    edges = []  # The number of steps, one step, and the gap. Depths are measured by cross products with that step.
    for start, end in pairwise(vertices + vertices[:1]):
        length = gcd(end[0] - start[0], end[1] - start[1])
        step = ((end[0] - start[0]) // length, (end[1] - start[1]) // length)
        layers = Counter(cross(step, point) - cross(step, start) for point in counts)
        gap = sorted(layers)[1] if layers[0] == 2 and 1 in layers.values() else 0
        size = length if 2 * gap > max(layers) else 1  # Depths add up, so then one factor takes it all, as one step.
        edges.append((length // size, (step[0] * size, step[1] * size), gap * size))
    # The steps taken of the longest two edges that are not parallel follow from those of the others.
    edges.sort()
    edges.append(edges.pop(max(i for i, edge in enumerate(edges) if cross(edge[1], edges[-1][1]))))
    lengths, steps, gaps = zip(*edges, strict=True)
    afford(prod(length + 1 for length in lengths[:-2]), 0, "the ways to share the edges")

    def is_factor(taken: list[int]) -> bool:
        # The steps that lead away from an edge add up to the depth behind it.
        depths = (dot(taken, (max(cross(step, other), 0) for other in steps)) for step in steps)
        is_deep = all(depth >= gap for n, depth, gap in zip(taken, depths, gaps, strict=True) if n)
        return min(taken) >= 0 and any(taken) and total(taken) == [0, 0] and is_deep

    def total(taken: Sequence[int]) -> list[int]:
        return [dot(taken, axis) for axis in zip(*steps, strict=True)]

    for chosen in product(*(range(length + 1) for length in lengths[:-2])):
        area, gone = cross(steps[-2], steps[-1]), total(chosen)
        taken = [*chosen, cross(steps[-1], gone) // area, cross(gone, steps[-2]) // area]
        left = [length - n for length, n in zip(lengths, taken, strict=True)]
        need(not all(map(is_factor, (taken, left))), "the polygon may be a sum of two")


def change(f: Terms, proof: Any) -> Terms:
    """Linear forms in the exponents give new ones. That keeps products, so it takes factors of f to factors of g, up to
    monomials. The listed monomials undo it on the differences of the exponents of f, and so on their span, which holds
    those of each factor (Ostrowski). Hence no two terms of a factor meet, and a factor of f stays one of g. Both maps
    are linear whatever the lengths of their rows."""
    forms, monomials = [wholes(row) for row in proof["forms"]], [wholes(row) for row in proof["monomials"]]
    afford(len(f) * len(forms), height(map(max, f)) + max(map(height, forms)), "the new exponents")
    origin = next(iter(f))
    g: Terms = {}
    for e, c in f.items():
        offset = [a - b for a, b in zip(e, origin, strict=True)]
        new = tuple(dot(form, offset) for form in forms)
        need([dot(new, column) for column in zip(*monomials, strict=True)] == offset, "a term is not in the monomials")
        g[new] = c
    lowest = list(map(min, zip(*g, strict=True)))
    return {tuple(a - b for a, b in zip(e, lowest, strict=True)): c for e, c in g.items()}


def capelli(f: Terms, proof: Any) -> Terms:
    """f is g at x^k. Let g be irreducible, and K its field of functions. Then f has no factor without x, and is
    irreducible if X^k - x is so over K. By Capelli's theorem it is, unless x is an r-th power in K for a prime r that
    divides k, or 4 divides k and x is -4 times a fourth power. A zero of g modulo p that is simple in x lifts to a
    p-adic one whose other coordinates are algebraically independent, and that embeds K in the p-adic numbers. So x is
    no r-th power if its residue is none. If 4 divides p - 1, then -4 = (1 + i)^4 is itself a fourth power there."""
    x, k = whole(proof["variable"]), whole(proof["power"])
    exponents = prime_divisors(k) + [4] * (k % 4 == 0)
    need(x >= 0, "the inflated variable has a negative number")
    need(all(e[x] % k == 0 for e in f), "the power does not divide an exponent")
    need(len(proof["zeros"]) == len(exponents), "there is not one zero for each prime of the power, and for 4")
    g = {(*e[:x], e[x] // k, *e[x + 1 :]): c for e, c in f.items()}
    for r, zero in zip(exponents, proof["zeros"], strict=False):
        p, point = witness_prime(zero["prime"]), wholes(zero["point"])
        values = {e: c * pow(point[x], e, p) for e, c in specialize(g, x, point, p).items()}
        need(sum(values.values()) % p == 0, "a point is no zero")
        need(sum(e * c for e, c in values.items()) % p != 0, "a zero is not simple, or has x = 0")
        need((p - 1) % r == 0, "the prime lacks the roots of unity")
        need(pow(point[x], (p - 1) // r, p) != 1, "a residue is a power")
    return g


RULES: dict[str, Callable[[Terms, Any], Terms | None]] = {
    rule.__name__: rule for rule in (degrees, separator, dumas, cyclotomic, trinomial, fibre, polygon, change, capelli)
}


def check_irreducible(f: Terms, proof: Any, modulus: int | None) -> None:
    """Follows a chain of rules to its end. Each sees only the variables that occur, and over the rationals a primitive
    polynomial whose first term in lexicographic order is positive."""
    while True:
        used = [i for i, column in enumerate(zip(*f, strict=True)) if any(column)]
        content = 1 if modulus else gcd(*f.values()) * (1 if f[max(f)] > 0 else -1)
        f = {tuple(e[i] for i in used): c // content for e, c in f.items()}
        if proof["rule"] == "linear":
            need(max(map(sum, f)) == 1, "the degree is not 1")
            return
        need(used, "a factor is constant")
        need(not any(map(min, zip(*f, strict=True))), "a variable divides a factor")
        if modulus:
            g, k = univariate(f), whole(proof["power"])
            need(proof["rule"] == "rabin", "the rule does not hold modulo a prime")
            need(all(e % k == 0 for e in g), "the power does not divide every exponent")
            check_modular(dense({e // k: c for e, c in g.items()}, modulus), modulus, k)
            return
        need(proof["rule"] in RULES, "a rule is unknown")
        if (simpler := RULES[proof["rule"]](f, proof)) is None:
            return
        f, proof = simpler, proof["then"]


# The statement: the input is the constant times the powers of the factors.

Input = Mapping[tuple[int, ...], int | Fraction]
Powers = list[tuple[Terms, int]]


def is_product(f: Input, constant: int | Fraction, powers: Powers, modulus: int | None, is_exact: bool) -> bool:
    """The exponents of a term become the digits of one number, in a base that none of them reaches on either side."""
    highest = [max((max(e, default=0) for e in g), default=0) * times for g, times in [(f, 1), *powers]]
    size = height([sum(highest)]) // 8 + 1

    def times_exactly(a: Sparse, b: Sparse) -> Sparse:
        return multiply(a, b, modulus, is_exact)

    result = {0: 1}
    for g, count in powers:
        base = {pack(list(e), size): c for e, c in g.items()}
        while count:  # Modulo p, a p-th power only multiplies the exponents by p.
            count, digit = divmod(count, modulus or count + 1)
            result = times_exactly(result, power(base, digit, {0: 1}, times_exactly))
            base = {e * (modulus or 1): c for e, c in base.items()}
    differences = (constant * result.get(pack(list(e), size), 0) - c for e, c in f.items())
    return len(f) == len(result) * bool(constant) and not any(d % modulus if modulus else d for d in differences)


def agrees_at_random(f: Input, constant: int | Fraction, powers: Powers, count: int) -> bool:
    """In a file under 2^40 bytes, with exponents under 2^32 and multiplicities under 2^64, the difference of the two
    sides has a degree under 2^136. Cleared of denominators, its coefficients have under 2^110 bits. If one is not zero,
    fewer than 2^103 of the over 2^246 primes of 256 bits divide it. At another prime, the difference vanishes with a
    chance under 2^(136 - 255). With the chance that p is composite, that comes to less than 2^-100."""
    p = next(filter(is_prime, (secrets.randbits(255) | 2**255 for _ in repeat(None))))
    point = [secrets.randbelow(p) for _ in range(count)]

    def value(g: Input) -> int:
        terms = ((c.numerator * pow(c.denominator, -1, p), map(pow, point, e, repeat(p))) for e, c in g.items())
        return sum(c * prod(values) % p for c, values in terms)

    right = reduce(lambda a, b: a * b % p, (pow(value(g), times, p) for g, times in powers), value({(): constant}))
    return value(f) % p == right


def number(text: Any, modulus: int | None) -> int | Fraction:
    need(re.fullmatch("-?[0-9]+(/[0-9]+)?", text), "a coefficient is no integer or fraction")
    value = Fraction(text) if "/" in text else int(text)
    need(not modulus or type(value) is int and value == value % modulus, "a coefficient is no least residue")
    return value


def read_terms(listed: Any, count: int, modulus: int | None) -> dict[tuple[int, ...], Any]:
    need(type(listed) is list and all(type(e) is list for _, e in listed), "terms or exponents are no list")
    f = {tuple(e): number(c, modulus) for c, e in listed}
    need(all(type(k) is int and 0 <= k < 2**32 for e in f for k in e), "an exponent is no integer from 0 to 2^32 - 1")
    need(all(len(e) == count for e in f), "a term has not one exponent for each variable")
    need(len(f) == len(listed) and all(f.values()), "a term is repeated or zero")
    return f


def spell(f: Input, names: list[str]) -> str:
    def term(e: tuple[int, ...], c: int | Fraction) -> str:
        parts = [name if k == 1 else f"{name}^{k}" for name, k in zip(names, e, strict=True) if k]
        return (" - " if c < 0 else " + ") + "*".join([str(abs(c))] * (abs(c) != 1 or not parts) + parts)

    text = "".join(term(e, c) for e, c in f.items()) or " + 0"
    return "-" * (text[1] == "-") + text[3:]


def check(certificate: Any, is_exact: bool) -> str:
    """The statement that the certificate proves."""
    need(type(certificate["format"]) is int and certificate["format"] == 1, "the format is not 1")
    need(set(certificate) <= {"format", "modulus", "variables", "input", "constant", "factors"}, "a key is unknown")
    names, factors = certificate["variables"], certificate["factors"]
    need(type(names) is list and type(factors) is list, "the variables or the factors are no list")
    need(len(set(names)) == len(names), "two variables have one name")
    # A name must not pass for a formula, or for another name.
    names = [name if re.fullmatch("[A-Za-z_][A-Za-z_0-9]*", name) else json.dumps(name) for name in names]
    modulus = whole(certificate["modulus"]) if "modulus" in certificate else None
    need(modulus is None or is_prime(modulus), "the modulus is no prime")
    f, constant = read_terms(certificate["input"], len(names), modulus), number(certificate["constant"], modulus)
    powers: Powers = [(read_terms(each["terms"], len(names), modulus), each["multiplicity"]) for each in factors]
    need(constant or not powers, "zero has no factors")
    for g, count in powers:
        need(type(count) is int and 0 < count < 2**64, "a multiplicity is no integer from 1 to 2^64 - 1")
        need(all(type(c) is int for c in g.values()), "a factor has a fraction")
        need(g[max(g)] == 1 if modulus else g[max(g)] > 0 and gcd(*g.values()) == 1, "a factor is not in normal form")
    need(len({frozenset(g.items()) for g, _ in powers}) == len(powers), "a factor is listed twice")
    try:
        is_equal = is_product(f, constant, powers, modulus, is_exact or modulus is not None)
        method = "The product was multiplied out exactly."
    except LongProduct:
        is_equal = agrees_at_random(f, constant, powers, len(names))
        method = "The product was compared at a random point: a false one passes with a chance below 2^-100. "
        method += "To multiply it out, add --exact."
    need(is_equal, "the factors do not multiply to the input")
    for (g, _), each in zip(powers, factors, strict=True):
        check_irreducible(g, each["proof"], modulus)
    if modulus and modulus >= 2**64:
        method += " The modulus is prime by a random test, which a composite passes with a chance below 2^-127."
    afford(1, 8 * sum(map(len, names)) * (len(f) + sum(len(g) for g, _ in powers)), "the statement")
    right = [str(constant)] * (constant != 1 or not powers)
    right += [f"({spell(g, names)})" + f"^{count}" * (count > 1) for g, count in powers]
    domain = f"Modulo the prime {modulus}" if modulus else "Over the rationals"
    claim = "and the factors in brackets are distinct and irreducible" if powers else "which is a constant"
    domain += f", where the variables are {', '.join(names)}" * bool(names)
    return f"{domain}:\n    {spell(f, names)}\n  = {' * '.join(right)}\n{claim}.\n{method}"


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "a key is repeated")
    return dict(pairs)


def main(arguments: list[str]) -> int:
    paths = [word for word in arguments if word != "--exact"]
    if len(paths) != 1 or paths[0].startswith("-"):
        print(__doc__, file=sys.stderr)
        return 2
    getattr(sys, "set_int_max_str_digits", int)(0)  # Since 3.10.7, Python refuses long integers by default.
    # No float is ever made: `int` refuses their text.
    decoder = json.JSONDecoder(object_pairs_hook=unique_keys, parse_float=int, parse_constant=int)
    statements, place = [], 0
    try:
        with open(paths[0], encoding="utf-8-sig") as file:
            text = file.read()
        need(text.strip(), "the file is empty")
        while start := re.compile(r"\S").search(text, place):
            certificate, place = decoder.raw_decode(text, start.start())
            statements.append(check(certificate, "--exact" in arguments))
    except (Refusal, OSError) as refusal:
        reason = str(refusal)
    except (ArithmeticError, AttributeError, LookupError, MemoryError, RecursionError, TypeError, ValueError) as error:
        reason = f"it is malformed or too large ({ascii(error)[:200]})"
    else:
        print("\n".join(statements))
        return 0
    print(f"Certificate {len(statements) + 1} is refused: {reason}.", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
