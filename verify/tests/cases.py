"""Certificates that each break one condition of the checker, and true ones that lean on one of its finer points."""

import json
from dataclasses import dataclass, field

import flint

RING = flint.fmpz_mpoly_ctx.get(("x", "y", "z"), "lex")
x, y, z = RING.gens()


@dataclass
class Case:
    text: str
    status: int
    reason: str  # Part of the refusal, or the end of the statement.
    limits: dict = field(default_factory=dict)  # Other values for the checker's constants.


def terms(f, modulus=None):
    return [[str(c % modulus if modulus else c), [int(k) for k in e]] for e, c in (f + 0 * x).terms()]


def factor(f, proof, multiplicity=1, modulus=None):
    return {"terms": terms(f, modulus), "multiplicity": multiplicity, "proof": proof}


def claim(f, proof, modulus=None):
    """The certificate that f is irreducible."""
    head = {"format": 1, "variables": ["x", "y", "z"]} | ({"modulus": str(modulus)} if modulus else {})
    return head | {"input": terms(f, modulus), "constant": "1", "factors": [factor(f, proof, 1, modulus)]}


def is_reducible(f, modulus):
    if modulus:
        f = flint.nmod_mpoly_ctx.get(RING.names(), modulus, "lex").from_dict({e: int(c) for e, c in f.terms()})
    return sum(power for _, power in f.factor()[1]) > 1


def forged(reason, f, proof, modulus=None):
    assert is_reducible(f, modulus), f
    return Case(json.dumps(claim(f, proof, modulus)), 1, reason)


def refused(reason, certificate, **limits):
    return Case(certificate if isinstance(certificate, str) else json.dumps(certificate), 1, reason, limits)


def true(f, proof, modulus=None, **limits):
    assert not is_reducible(f, modulus), f
    return Case(json.dumps(claim(f, proof, modulus)), 0, "multiplied out exactly.\n", limits)


LINEAR = {"rule": "linear"}


def rabin(power=1):
    return {"rule": "rabin", "power": power}


def degrees(prime, *factors):
    return {"rule": "degrees", "images": [{"prime": prime, "factors": factors}]}


def separator(prime, power, factors, weights):
    return {"rule": "separator", "prime": prime, "power": power, "factors": factors, "weights": weights}


def dumas(prime):
    return {"rule": "dumas", "prime": prime}


def cyclotomic(order, scale=(1, 1)):
    return {"rule": "cyclotomic", "order": order, "scale": scale}


def trinomial(*cofactor):
    return {"rule": "trinomial", "cofactor": cofactor}


def fibre(value, then, powers=(0,), prime=None, variable=0, **more):
    """In x, at this value of y."""
    coprime = {"powers": powers} | ({"prime": prime, "point": [1, 1]} if prime else {})
    return {"rule": "fibre", "variable": variable, "coprime": coprime, "point": [1, value], "then": then} | more


def polygon(first=(1, 0), second=(0, 1)):
    return {"rule": "polygon", "forms": [first, second]}


def change(forms, monomials, then=LINEAR):
    return {"rule": "change", "forms": forms, "monomials": monomials, "then": then}


def capelli(power, *zeros, then=LINEAR, variable=0):
    zeros = [{"prime": prime, "point": [root]} for prime, root in zeros]
    return {"rule": "capelli", "variable": variable, "power": power, "zeros": zeros, "then": then}


TWO_QUADRATICS = (x**2 + 1) * (x**2 + x + 2)
# Modulo 35, the 35th power exchanges its roots, as that of a prime does for an irreducible quadratic.
EXCHANGED = (x - 2) * (x - 18)

# Reducible polynomials. Each witness fails one condition alone: without that one, the checker would accept it.
FORGERIES = [
    forged("the degree is not 1", x**2 - 1, LINEAR),
    forged("a variable divides", y * (x + 1), fibre(1, LINEAR)),
    forged("root in a subfield", TWO_QUADRATICS + 3 * x**3 - 3 * x**2, rabin(), 3),
    forged("root outside its field", x**5 + x**4 + 1, rabin(), 2),
    forged("lacks the roots of unity", x**3 - 2, rabin(3), 5),
    forged("lacks the roots of unity", x**12 - 2, rabin(12), 5),
    forged("lacks the roots of unity", x**4 + 1, rabin(4), 3),
    forged("a root is a power", x**2 - 4, rabin(2), 5),
    forged("does not divide every exponent", x**3 + x**2 + x + 1, rabin(2), 3),
    forged("root in a subfield", TWO_QUADRATICS, degrees(3, [1, 1, 0, 1, 2])),
    forged("the modular product is wrong", x**2 - 1, degrees(3, [1, 0, 1])),
    forged("the degrees leave room", TWO_QUADRATICS, degrees(3, [1, 0, 1], [1, 1, 2])),
    forged("the degrees leave room", TWO_QUADRATICS, {"rule": "degrees", "images": []}),
    forged("no prime", EXCHANGED, degrees(35, [1, -20, 36])),
    forged("no prime", EXCHANGED, separator(35, 3, [[1, -20, 36]], [-1])),
    forged("two modular factors are the same", (x - 1) ** 2, separator(11, 2, [[1, -12], [1, 10]], [0, 1])),
    forged("too small a value", (x - 1) * (x - 2), separator(11, 3, [[1, -1], [1, -2]], [1])),
    forged("too large a sum", (x - 1) * (x - 2), separator(11, 3, [[1, -1], [1, -2]], [-1])),
    forged("the modular product is wrong", x**2 - 1, separator(3, 5, [[1, 0, 1]], [-1])),
    forged("root in a subfield", x**2 - 1, separator(3, 5, [[1, 0, -1]], [-1])),
    forged("polygon is bent", x**2 + 3 * x + 2, dumas(2)),
    forged("through a lattice point", x**2 - 4, dumas(2)),
    forged("no prime", x**2 - 4, dumas(4)),
    forged("the scale is zero", x**2 - 1, cyclotomic(1, [0, 0])),
    forged("not that cyclotomic", x**4 - 1, cyclotomic(8)),
    forged("no trinomial", (x + 1) * (x**4 + 1), trinomial(1)),
    forged("no trinomial", x**12 + x**6 + 1, trinomial(1, 0)),
    forged("a coefficient other than", x**2 + 3 * x + 2, trinomial(1)),
    forged("have a common divisor", x**12 + x**6 + 1, trinomial(1)),
    forged("sixth root of unity", x**5 + x + 1, trinomial(1)),
    forged("sixth root of unity", x**5 + x - 1, trinomial(1)),
    forged("the fibre loses its degree", (x * y + 1) * (x + 1), fibre(0, LINEAR)),
    forged("may have a common factor", (y + 1) * (x + 1), fibre(1, LINEAR, [0, 1], 5)),
    forged("may have a common factor", (y + 1) * (x + 1), fibre(1, LINEAR, [0], 5)),
    forged("a coefficient loses its degree", (3 * y + 1) * (x + 1), fibre(1, LINEAR, [0, 1], 3)),
    forged("the degree is not 1", x**2 - y**2, fibre(1, LINEAR)),
    forged("root in a subfield", x**2 - y**2, fibre(1, rabin(), modulus=5)),
    forged("no prime", (x - 2 * y) * (x - 18 * y), fibre(1, rabin(), modulus=35)),
    forged("has a single term", (z + 1) * (x + y + 1), polygon([1, 0, 0], [0, 1, 0])),
    forged("may be a sum of two", (x + 1) * (y + 1), polygon()),
    forged("may be a sum of two", (x**5 + y**5) ** 2 - 1, polygon()),  # The gap is behind an edge of three terms.
    forged("may be a sum of two", (x - 1) * (x + y + 1), polygon()),  # No layer behind the edge has a single term.
    forged("may be a sum of two", (x**3 + y + 1) * (x**3 - y - 1), polygon()),  # The gap is just half the depth.
    forged("not in the monomials", (x + 1) * (y + 1), change([[1, 0]], [[1, 0]])),
    forged("the degree is not 1", x**2 * y**2 - 1, change([[1, 0]], [[1, 1]])),
    forged("does not divide an exponent", (x + 1) * (x**2 + 1), capelli(2, (3, 2))),
    forged("not one zero for each", x**2 - 4, capelli(2)),
    forged("not one zero for each", x**4 + 4, capelli(4, (3, 2))),
    forged("a point is no zero", x**2 - 4, capelli(2, (3, 2))),
    forged("not simple", x**2 - 9, capelli(2, (3, 0))),
    forged("not simple", x**4 - 7 * x**2 + 1, capelli(2, (3, 2), then=degrees(7, [1, 0, 1]))),
    forged("the prime lacks the roots", x**3 - 8, capelli(3, (5, 3))),
    forged("the prime lacks the roots", x**4 + 4, capelli(4, (3, 2), (7, 3))),
    forged("a residue is a power", x**2 - 4, capelli(2, (5, 4))),
    forged("a residue is a power", x**4 + 4, capelli(4, (3, 2), (13, 9))),
    forged("no prime", x**2 - 4, capelli(2, (15, 4))),
    forged("the degree is not 1", (x**2 + 1) * (x**2 + 3), capelli(2, (3, 2))),
]

SPLIT = claim(x**2 - 1, LINEAR) | {"factors": [factor(x - 1, LINEAR), factor(x + 1, LINEAR)]}
LINE = claim(x + 1, LINEAR)


def with_factor(**changes):
    return LINE | {"factors": [LINE["factors"][0] | changes]}


def with_terms(*listed):
    return with_factor(terms=listed) | {"input": listed}


ONE = ["1", [0, 0, 0]]

FALSE_PRODUCTS = [
    refused("do not multiply", SPLIT | {"input": terms(x**2 - 2)}),
    refused("do not multiply", SPLIT | {"input": terms(x**2)}),
    refused("do not multiply", SPLIT | {"input": terms(x**2 - 1 + y)}),
    refused("do not multiply", SPLIT | {"constant": "-1"}),
    refused("do not multiply", SPLIT | {"input": terms(x**2 - 2)}, PAIRS=0),
    refused("do not multiply", claim(x + 1, LINEAR, 5) | {"input": terms(x + 2)}),
    # The exponent of y must not carry into that of x.
    refused("do not multiply", claim(x, LINEAR) | {"factors": [factor(y, LINEAR, 256)]}),
]

MALFORMED = [
    refused("the file is empty", " \n"),
    refused("malformed", "[" * 100_000),
    refused("malformed", json.dumps(LINE) + " and more"),
    refused("malformed", json.dumps(with_factor(multiplicity=1.0))),
    refused("malformed", json.dumps(with_factor(multiplicity=float("nan")))),
    refused("malformed", LINE | {"constant": "1/0"}),
    refused("malformed", LINE | {"constant": 1}),
    refused("malformed", with_factor(proof=None)),
    refused("a key is repeated", '{"input": [], ' + json.dumps(LINE)[1:]),
    refused("the format is not 1", LINE | {"format": 2}),
    refused("the format is not 1", LINE | {"format": True}),
    refused("a key is unknown", LINE | {"field": "a^2 - 2"}),
    refused("are no list", LINE | {"variables": "xyz"}),
    refused("are no list", LINE | {"input": [ONE], "factors": {}}),
    refused("are no list", LINE | {"input": {}, "constant": "0", "factors": []}),
    refused("are no list", LINE | {"variables": [], "input": [["1", ""]], "factors": []}),
    refused("two variables have one name", LINE | {"variables": ["x", "x", "z"]}),
    refused("the modulus is no prime", claim(x + 1, LINEAR, 561)),
    refused("the modulus is no prime", claim(x + 1, LINEAR, 3825123056546413051)),  # It passes the bases up to 31.
    refused("the modulus is no prime", claim(x + 1, LINEAR, 318665857834031151167461)),  # It passes all twelve.
    refused("no integer or fraction", LINE | {"constant": "0_1"}),
    refused("no least residue", claim(x + 1, LINEAR, 5) | {"constant": "6"}),
    refused("no least residue", claim(x + 1, LINEAR, 5) | {"constant": "2/2"}),
    refused("an exponent is no integer", with_terms(["1", [True, 0, 0]], ONE)),
    refused("an exponent is no integer", with_terms(["1", [2, -1, 0]], ONE)),
    refused("an exponent is no integer", with_terms(["1", [2**32, 0, 0]], ONE)),
    refused("not one exponent for each", with_terms(["1", [1, 0]], ["1", [0, 0]])),
    refused("repeated or zero", with_terms(["1", [1, 0, 0]], ONE, ONE)),
    refused("repeated or zero", with_terms(["1", [1, 0, 0]], ["0", [0, 0, 0]])),
    refused("zero has no factors", LINE | {"input": [], "constant": "0"}),
    refused("a multiplicity is no integer", with_factor(multiplicity=True)),
    refused("a multiplicity is no integer", with_factor(multiplicity=0) | {"input": [ONE]}),
    refused("a multiplicity is no integer", claim(x, LINEAR) | {"factors": [factor(x, LINEAR, 2**64)]}),
    refused("a factor has a fraction", with_terms(["1", [1, 0, 0]], ["1/2", [0, 0, 0]])),
    refused("not in normal form", claim(-x - 1, LINEAR)),
    refused("not in normal form", claim(2 * x + 2, LINEAR)),
    refused("not in normal form", claim(2 * x + 1, LINEAR, 5)),
    refused("listed twice", LINE | {"input": terms((x + 1) ** 2), "factors": LINE["factors"] * 2}),
    refused("a factor is constant", claim(1, dumas(2))),
    refused("a rule is unknown", claim(x**2 + 1, rabin())),
    refused("does not hold modulo a prime", claim(x**2 + 1, cyclotomic(4) | {"power": 1}, 3)),
    refused("used on several", claim((x + y) * (x + 2), dumas(2))),
    refused("a number is no integer", claim(x**2 + 2, dumas(" 2"))),
    refused("a list of integers is no list", claim(x**2 + 1, cyclotomic(4, "11"))),
    refused("past 2^64", claim(x**2 + 2**89 - 1, dumas(str(2**89 - 1)))),
    refused("no prime", claim(x * y + x + y + 2, fibre(1, LINEAR, [0, 1], 35))),
    refused("out of range", claim(x**2 + 1, cyclotomic(0))),
    refused("out of range", claim(x**2 + 1, cyclotomic(2**48))),
    refused("constant or not monic", claim(x**2 + 1, degrees(3, [1], [1, 0, 1]))),
    refused("constant or not monic", claim(x**2 + 1, degrees(5, [2, 4], [3, 4]))),
    refused("not positive", claim(x**2 + 1, separator(3, 0, [[1, 0, 1]], [1]))),
    refused("the polygon is flat", claim(x**2 - y**2, polygon())),
    refused("main variable has a negative", claim(x + y + 1, fibre(1, LINEAR, [1], variable=-1))),
    refused("inflated variable has a negative", claim(x**2 + 1, capelli(2, (3, 2), variable=-1))),
]

# Short files that ask for huge tables, one for each call of `afford`.
HUGE = 2**31
BOMBS = [
    refused("a product would", claim(x, LINEAR, 2) | {"factors": [factor(x + 1, LINEAR, HUGE - 1, 2)]}, MEMORY=2**22),
    refused("a fibre would", claim(x + y**HUGE + 1, fibre(str(10**50), LINEAR, [1]))),
    refused("a list of coefficients would", claim(x**HUGE + x + 1, degrees(3))),
    refused("a table of powers would", claim(x**100_000 + x + 1, rabin(), 3)),
    refused("the power of the prime would", claim(x**2 + 1, separator(3, 10**12, [[1, 0, 1]], [1]))),
    refused("the modular factors would", claim(x**2 + 1, separator(3, 10**5, [[-1] * 10**4], [1]))),
    refused("the powers of the scale would", claim(x**2 + 1, cyclotomic(2**40, [3, 1]))),
    refused("the polygon would", claim(x**2 + y + 1, polygon(["9" * 4000, 0])), MEMORY=2**17),
    refused("the ways to share the edges would", claim((x**HUGE + 1) * (y**HUGE + 1), polygon())),
    refused("the new exponents would", claim(x**2 + y + 1, change([["9" * 4000, 0]], [[1, 0]])), MEMORY=2**15),
    refused("the statement would", LINE | {"variables": ["x" * 2000, "y", "z"]}, MEMORY=2**15),
]

TRUE = [
    true(x**2 + 1, rabin(2), 3),
    true(x**4 + 2, rabin(4), 5),
    true(x**4 + 9, capelli(4, (7, 5), (17, 8))),
    # Steps close up only as a point, only for too shallow a factor, only in fractions, and only if some are negative.
    true(x**3 * y**3 + y**3 + y**2 + 1, polygon()),
    true(x**3 * y**3 + x**3 * y + x**2 * y**2 + x * y**3 + y**3 + 1, polygon()),
    true(x**3 * y + x**2 * y**2 + x * y**2 + y**3 + y**2 + 1, polygon()),
    true(x**3 * y**3 + x**2 * y + x * y**5 + 2 * y**2 + 1, polygon()),
    true(x + 1, LINEAR, 3, PAIRS=0),
    Case(json.dumps(SPLIT), 0, "add --exact.\n", {"PAIRS": 0}),
]
