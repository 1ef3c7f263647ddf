"""Determinants in many variables, from algebra and from the kinematics of robots."""

import math
from collections.abc import Sequence
from functools import reduce

from algebra import Poly, determinant, named, numbered
from further.batches import integral
from real import square


def dihedral_group(sides: int) -> Poly:
    """The group determinant of the symmetries of a polygon, with rᵐfⁿ as the element m + sides·n."""
    x = numbered("x", 2 * sides).gens()

    def product(g: int, h: int) -> int:
        return (g + (-h if g >= sides else h)) % sides + sides * ((g >= sides) != (h >= sides))

    return square(2 * sides, lambda g, h: x[product(g, h)])


def symplectic_denominator(rank: int) -> Poly:
    """Weyl's denominator for the symplectic group, det(xᵢʲ − xᵢ⁻ʲ), with each row's denominator cleared."""
    x = numbered("x", rank).gens()
    return square(rank, lambda i, j: x[i] ** (rank + j + 1) - x[i] ** (rank - j - 1))


def cross(a: Sequence[Poly], b: Sequence[Poly]) -> list[Poly]:
    return [a[k - 2] * b[k - 1] - a[k - 1] * b[k - 2] for k in range(3)]


def stewart_platform() -> Poly:
    """The determinant of the Plücker coordinates of a Stewart platform's six legs. It vanishes at the singular poses.

    The platform is at (x, y, z), and its rotation has the Rodrigues parameters (a, b, c).
    """
    x, y, z, *axis = named(*"xyzabc").gens()
    scale = 1 + sum(component**2 for component in axis)
    base = [(97, -26, 0), (97, 26, 0), (-26, 97, 0), (-71, 71, 0), (-71, -71, 0), (-26, -97, 0)]
    platform = [(35, -35, 0), (35, 35, 0), (13, 48, 0), (-48, 13, 0), (-48, -13, 0), (13, -48, 0)]
    lines = []
    for foot, joint in zip(base, platform, strict=True):
        once = cross(axis, joint)
        twice = cross(axis, once)
        leg = [scale * ((x, y, z)[k] + joint[k] - foot[k]) + 2 * (once[k] + twice[k]) for k in range(3)]
        lines.append([*leg, *cross(foot, leg)])
    return determinant(lines)


def serial_arm() -> Poly:
    """The Jacobian determinant of a six-jointed arm whose second, third and fourth axes are parallel.

    The variables are the lengths of the links, and the tangents of half the angles of the four inner joints.
    """
    t2, t3, t4, t5, a1, a2, a3, a4, d4, d5 = named("t2", "t3", "t4", "t5", "a1", "a2", "a3", "a4", "d4", "d5").gens()
    zero, one = 0 * t2, t2**0
    # Denavit and Hartenberg's parameters of a link: its joint's tangent, its offset, its length, and its twist's sine.
    links = [(zero, zero, a1, 1), (t2, zero, a2, 0), (t3, zero, a3, 0), (t4, d4, a4, 1), (t5, d5, zero, -1)]

    def turned(v: Sequence[Poly], tangent: Poly) -> list[Poly]:
        """`v` rotated about the third axis, times 1 + tangent²."""
        cosine, sine = 1 - tangent**2, 2 * tangent
        return [cosine * v[0] - sine * v[1], sine * v[0] + cosine * v[1], (1 + tangent**2) * v[2]]

    def carried(line: list[Poly], link: tuple[Poly, Poly, Poly, int]) -> list[Poly]:
        """A line's direction and moment in the frame before a link, from those in the frame after it."""
        tangent, offset, length, twist = link
        direction, moment = ([v[0], -twist * v[2], twist * v[1]] if twist else v for v in (line[:3], line[3:]))
        moment = [m + shift for m, shift in zip(moment, cross((length, zero, offset), direction), strict=True)]
        return turned(direction, tangent) + turned(moment, tangent)

    axes = [reduce(carried, reversed(links[:joint]), [zero, zero, one, zero, zero, zero]) for joint in range(6)]
    contents = (reduce(lambda f, g: f.gcd(g), axis) for axis in axes)
    return integral(determinant(axes) / math.prod(contents))
