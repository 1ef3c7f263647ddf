"""Polynomials of graphs and of the lattice models on them: spectra, colourings and partition functions."""

import itertools
from collections.abc import Sequence
from random import Random
from typing import Any, TypeAlias

import flint

from algebra import Poly, named
from further.batches import Univariate, univariate_batch

Edges: TypeAlias = Sequence[tuple[int, int]]  # The vertices are numbered from 0, and each is on an edge.


def spectrum(edges: Edges, laplacian: bool = False) -> Univariate:
    """The characteristic polynomial of the adjacency matrix, or of the Laplacian."""
    order = 1 + max(map(max, edges))
    rows = [[0] * order for _ in range(order)]
    for edge in edges:
        for a, b in (edge, edge[::-1]):
            rows[a][b] += -1 if laplacian else 1
            rows[a][a] += laplacian
    return flint.fmpz_mat(rows).charpoly()


def lattice(width: int, length: int, triangular: bool = False) -> Edges:
    """A rectangle of the square lattice, row by row. The triangular lattice has a diagonal in each cell too."""
    steps = [(0, 1), (1, 0), *[(1, 1)] * triangular]
    return [
        (row * width + column, (row + down) * width + column + across)
        for row, column in itertools.product(range(length), range(width))
        for down, across in steps
        if row + down < length and column + across < width
    ]


def trees() -> list[Poly]:
    """The characteristic polynomials of trees on 20 to 120 vertices, each vertex joined to a random earlier one."""
    random = Random("trees")
    shapes = ([(random.randrange(vertex), vertex) for vertex in range(1, order)] for order in range(20, 121))
    return univariate_batch(map(spectrum, shapes))


def petersen() -> list[Poly]:
    """The characteristic polynomials of the generalized Petersen graphs G(n, 2) and G(n, 3), for n from 10 to 40."""

    def graph(n: int, k: int) -> Edges:
        return [edge for i in range(n) for edge in ((i, (i + 1) % n), (i, n + i), (n + i, n + (i + k) % n))]

    return univariate_batch(spectrum(graph(n, k)) for n in range(10, 41) for k in (2, 3))


def grid_laplacian(width: int, length: int) -> list[Poly]:
    """The characteristic polynomial of a rectangular grid's Laplacian."""
    return univariate_batch([spectrum(lattice(width, length), laplacian=True)])


def heisenberg(sites: int) -> list[Poly]:
    """The characteristic polynomial of the open Heisenberg chain of spins ½, on the states with half of the spins up.

    Up to a shift and a scale, the Hamiltonian is the Laplacian of the graph of exchanges of neighbouring spins.
    """
    states = [state for state in range(1 << sites) if state.bit_count() == sites // 2]
    index = {state: place for place, state in enumerate(states)}
    bonds = itertools.product(states, range(sites - 1))
    exchanges = [(index[state], index[state ^ 3 << site]) for state, site in bonds if state >> site & 3 == 1]
    return univariate_batch([spectrum(exchanges, laplacian=True)])


def potts(edges: Edges, colours: Any, bond: Any) -> Any:
    """The Potts partition function: the sum, over the subsets of the edges, of colours^components · bond^edges.

    It takes an edge at a time. A state says how the vertices that have edges both behind and ahead are connected.
    """
    last_edge = {vertex: index for index, edge in enumerate(edges) for vertex in edge}
    weights: dict[frozenset[frozenset[int]], Any] = {frozenset(): colours**0}
    for index, edge in enumerate(edges):
        finished = {vertex for vertex in edge if last_edge[vertex] == index}
        following: dict[frozenset[frozenset[int]], Any] = {}
        for state, weight in weights.items():
            ends = {next((block for block in state if vertex in block), frozenset({vertex})) for vertex in edge}
            joined = state - ends | {frozenset().union(*ends)}
            for blocks, term in ((state | ends, weight), (joined, weight * bond)):
                remaining = frozenset(block - finished for block in blocks if block - finished)
                closed = len(blocks) - len(remaining)
                following[remaining] = following.get(remaining, 0) + term * colours**closed
        weights = following
    return weights[frozenset()]


def chromatic() -> list[Poly]:
    """The chromatic polynomials of strips of the square and triangular lattices, 3 to 5 wide and 7 to 19 long."""
    strips = itertools.starmap(lattice, itertools.product((3, 4, 5), range(7, 20, 3), (False, True)))
    return univariate_batch(potts(strip, flint.fmpz_poly([0, 1]), -1) for strip in strips)


def tutte_strips() -> list[Poly]:
    """The Tutte polynomials of strips of the square and triangular lattices, 2 to 4 wide and 4 to 16 long."""
    x, y = named("x", "y").gens()

    def tutte(width: int, length: int, triangular: bool) -> Poly:
        partition_function = potts(lattice(width, length, triangular), x * y, y)
        return (partition_function / (x * y ** (width * length))).compose(x - 1, y - 1)

    return list(itertools.starmap(tutte, itertools.product((2, 3, 4), range(4, 17, 3), (False, True))))
