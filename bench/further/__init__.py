"""Further inputs from the same fields as the real ones, each from its definition.

A gain on the real inputs that does not show here is fitted to them. These favour what is factored most often, and where
a fast factorizer wins least: batches of small polynomials, one variable, and two variables with wide coefficients.
"""

from collections.abc import Callable
from functools import partial

from algebra import Poly
from further import determinants, feynman, graphs, plane, projections, univariate

DEFINED: dict[str, Callable[[], Poly | list[Poly]]] = {
    "cad-controller": projections.controller,
    "cad-ladder": projections.ladder,
    "cad-quintic": projections.quintic,
    "cad-surfaces": projections.surfaces,
    "ibp-box-denominators": feynman.box_denominators,
    "ibp-box-numerators": feynman.box_numerators,
    "ibp-vertex-entries": feynman.vertex_entries,
    "hexagon-minors": feynman.hexagon_minors,
    "symanzik-tennis-court": feynman.tennis_court,
    "charpoly-trees": graphs.trees,
    "charpoly-petersen": graphs.petersen,
    "laplacian-grid-12x15": partial(graphs.grid_laplacian, 12, 15),
    "heisenberg-chain-10": partial(graphs.heisenberg, 10),
    "chromatic-strips": graphs.chromatic,
    "tutte-strips": graphs.tutte_strips,
    "jones-torus": univariate.torus_jones,
    "jones-figure-eight": univariate.figure_eight_jones,
    "alexander-turks-head": univariate.turks_head_alexander,
    "division-one-curve": univariate.curve_division,
    "gleason-11": partial(univariate.gleason, 11),
    "misiurewicz-batch": univariate.misiurewicz,
    "trager-norms": univariate.trager_norms,
    "q-binomials": univariate.q_binomials,
    "rogers-ramanujan": univariate.rogers_ramanujan,
    "orthogonal-batch": univariate.orthogonal,
    "isogeny-chains": plane.isogeny_chains,
    "bezier-bisector-4": partial(plane.bezier_bisector, 4),
    "level-crossings-4": partial(plane.level_crossings, 4),
    "logistic-preperiodic-2-4": partial(plane.logistic_preperiodic, 2, 4),
    "kac-neveu-schwarz-6": partial(plane.neveu_schwarz, 6),
    "group-d5": partial(determinants.dihedral_group, 5),
    "weyl-denominator-c5": partial(determinants.symplectic_denominator, 5),
    "stewart-singularities": determinants.stewart_platform,
    "serial-arm-jacobian": determinants.serial_arm,
}
