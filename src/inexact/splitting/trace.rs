//! Which of the pieces that were followed round a circle make up a factor.
//!
//! Pieces that the loop turns into one another belong together (monodromy). For the rest there is the trace test: if g
//! is a factor of f, then f·Dg/g is a polynomial, of no higher degree than f, for any derivation D. It is the sum of the
//! same over g's pieces, so the groups are the null vectors of the Fourier coefficients past that degree.

use super::cluster;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::dense::{Matrix, Triangle};
use crate::inexact::numerics::grid::Fourier;
use crate::inexact::numerics::sparse::{Sparse, powers};
use crate::inexact::numerics::{Complex, ZERO, norm, turn};
use crate::sort::Arrange;

/// The points at which each test is made.
const PROBES: usize = 4;
/// A sum passes the test if it is within this many times the noise, which the roots magnify.
const MAGNIFICATION: f64 = 30.0;
/// Ways of grouping that are tried, besides all together.
const MOST_GROUPINGS: usize = 3;

/// The path of one variable, with equally spaced nodes.
#[derive(Clone, Copy)]
pub(super) struct Circle {
    pub variable: usize,
    /// That of the polynomial in the variable.
    pub degree: u32,
    /// The first node.
    pub start: Complex,
    pub nodes: usize,
}

impl Circle {
    fn new(f: &Sparse, variable: usize, angle: f64, offset: f64) -> Self {
        let degree = f.degree(Some(variable));
        let start = turn(angle) * (offset / f64::from(degree.max(6))).exp();
        Self { variable, degree, start, nodes: (2 * degree as usize + 2).next_power_of_two().max(8) }
    }

    /// For roots. Their branch points crowd on the unit circle, but far from it interpolation magnifies the noise.
    pub fn inside(f: &Sparse, variable: usize, angle: f64, attempt: usize) -> Self {
        Self::new(f, variable, angle, [-1.5, 2.0, -3.0][attempt])
    }

    /// For factors, which have few branch points. The first is the unit circle.
    pub fn through(f: &Sparse, variable: usize, angle: f64, attempt: usize) -> Self {
        Self::new(f, variable, angle, [0.0, -1.2, 1.5][attempt])
    }

    /// The point after so many nodes, which need not be whole.
    pub fn point(&self, place: f64) -> Complex {
        self.start * turn(place / self.nodes as f64)
    }
}

/// The pieces of a polynomial at each node of a circle.
pub(super) struct Loop {
    pub circle: Circle,
    /// The polynomial at each node.
    pub sections: Vec<Sparse>,
    /// By node, and then by piece.
    pub pieces: Vec<Vec<Sparse>>,
    pub powers: Vec<u32>,
    /// The piece that each has become after the whole turn.
    pub successors: Vec<usize>,
}

/// For each factor, its pieces.
pub(super) type Groups = Vec<Vec<usize>>;

impl Loop {
    fn orbits(&self) -> Groups {
        let (mut is_seen, mut orbits) = (vec![false; self.powers.len()], Vec::new());
        for first in 0..self.powers.len() {
            let path = std::iter::successors(Some(first), |&piece| Some(self.successors[piece]));
            let orbit: Vec<usize> = path.take_while(|&piece| !std::mem::replace(&mut is_seen[piece], true)).collect();
            orbits.extend((!orbit.is_empty()).then_some(orbit));
        }
        orbits
    }

    /// The groupings that noise of this size allows, the finest first. The last has a group for each multiplicity.
    pub fn groupings(&self, noise: f64, context: &Context) -> Result<Vec<Groups>> {
        let orbits = self.orbits();
        let gather = |labels: &[usize]| {
            let mut keyed: Vec<_> =
                orbits.iter().zip(labels).map(|(o, &label)| ((label, self.powers[o[0]]), o)).collect();
            keyed.arrange_by_key(|entry| entry.0);
            let runs = keyed.chunk_by(|a, b| a.0 == b.0);
            runs.map(|run| run.iter().flat_map(|entry| entry.1).copied().collect()).collect::<Groups>()
        };
        let mut groupings = Vec::new();
        if orbits.len() > 1
            && let Some((values, vectors)) =
                Triangle::of(self.tails(&orbits, context)?, context)?.least(orbits.len(), context)?
        {
            context
                .explain(|| format!("trace test on {} orbits: {:.1?}", orbits.len(), super::ruppert::sizes(&values)));
            for count in cluster::dimensions(&values, true, MAGNIFICATION * noise, MOST_GROUPINGS) {
                groupings.push(gather(&cluster::labels(&vectors, count)));
            }
        }
        groupings.push(gather(&vec![0; orbits.len()]));
        groupings.dedup_by_key(|groups| groups.len());
        Ok(groupings)
    }

    /// A column for each orbit, of the Fourier coefficients that a factor's add up to zero.
    fn tails(&self, orbits: &Groups, context: &Context) -> Result<Matrix> {
        let (Circle { nodes, degree, .. }, mut random) = (self.circle, context.random(2));
        let (fourier, length) = (Fourier::new(nodes), nodes - degree.narrow::<usize>() - 1);
        let probes = PROBES.max((3 * orbits.len()).div_ceil(length));
        let mut tails = vec![Vec::new(); orbits.len()];
        let mut whole = 0.0f64;
        for _ in 0..probes {
            let degrees = self.sections[0].degrees();
            let tables: Vec<_> = degrees.iter().map(|&degree| powers(turn(random.unit()), degree)).collect();
            let direction: Vec<Complex> = degrees.iter().map(|_| turn(random.unit())).collect();
            let values: Vec<Complex> = self.sections.iter().map(|f| f.value(&tables)).collect();
            let logarithmic = |g: &Sparse| {
                let (mut value, mut derivative) = (ZERO, ZERO);
                for (exponents, c) in g.terms() {
                    let term = exponents.iter().zip(&tables).fold(c, |term, (&e, table)| term * table[e as usize]);
                    value += term;
                    derivative +=
                        term * exponents.iter().zip(&direction).map(|(&e, d)| d * f64::from(e)).sum::<Complex>();
                }
                derivative / value
            };
            for (tail, orbit) in tails.iter_mut().zip(orbits) {
                context.check()?;
                let sum = |pieces: &Vec<Sparse>| orbit.iter().map(|&k| logarithmic(&pieces[k])).sum::<Complex>();
                let modes = fourier.interpolate(self.pieces.iter().zip(&values).map(|(at, f)| f * sum(at)).collect());
                tail.extend_from_slice(&modes[nodes - length..]);
            }
            whole = whole.hypot(norm(&values) / (nodes as f64).sqrt());
        }
        Ok(Matrix::from_fn(probes * length, orbits.len(), &mut |i, j| tails[j][i] / whole))
    }
}
