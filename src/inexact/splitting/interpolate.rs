//! A factor from its sections at the nodes of a circle, each of which is known only up to a multiple.
//!
//! Scaled so that a random combination of their coefficients is 1, they are the values of a rational function. Its
//! denominator is a null vector, and the least degree for which there is one is the factor's degree in the variable.
//! What the factors leave of the polynomial is one more factor, in that variable alone.

use super::Section;
use super::trace::{Circle, Groups, Loop};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::dense::{Matrix, Triangle};
use crate::inexact::numerics::grid::Fourier;
use crate::inexact::numerics::model::Model;
use crate::inexact::numerics::shifts::{Column, Shifts};
use crate::inexact::numerics::sparse::{Sparse, key, powers};
use crate::inexact::numerics::{Complex, ONE, ZERO, greatest, inner, norm, turn};

/// The random combinations of coefficients from which the denominator is found.
const MIXTURES: usize = 4;
/// A degree is enough if it fits within this many times as well as the highest.
const PLATEAU: f64 = 25.0;
/// A factor in three or more variables with more terms than this loses those that are noise, if that is most of them.
const FEW_TERMS: usize = 48;

/// The sections of one factor, and how well each degree fits them.
struct Samples {
    /// The terms, which are the same at every node.
    terms: Sparse,
    values: Vec<Vec<Complex>>,
    /// For each mixture, its Fourier coefficients.
    modes: Vec<Vec<Complex>>,
}

impl Samples {
    fn new(pieces: &Loop, group: &[usize], context: &Context) -> Result<Self> {
        let arity = pieces.sections[0].arity;
        let product = |at: &Vec<Sparse>| Model::new(arity, group.iter().map(|&k| (at[k].clone(), 1))).expand(context);
        let sections = pieces.pieces.iter().map(product).collect::<Result<Vec<Sparse>>>()?;
        let (terms, mut random) = (sections[0].clone(), context.random(3));
        let mut values: Vec<Vec<Complex>> = sections.into_iter().map(|g| g.unit().values).collect();
        let mut draw = || (0..terms.len()).map(|_| turn(random.unit())).collect::<Vec<Complex>>();
        // A denominator that nearly vanishes at a node would give that node's noise all the weight.
        let draws: Vec<Vec<Complex>> = (0..8).map(|_| draw()).collect();
        let least =
            |mix: &Vec<Complex>| values.iter().map(|at| inner(mix, at).norm_sqr()).fold(f64::INFINITY, f64::min);
        let gauge = &draws[greatest(draws.iter().map(least))];
        for at in &mut values {
            let scale = inner(gauge, at).inv();
            at.iter_mut().for_each(|c| *c *= scale);
        }
        let fourier = Fourier::new(values.len());
        let mixture = |mix: Vec<Complex>| fourier.interpolate(values.iter().map(|at| inner(&mix, at)).collect());
        let modes = (0..MIXTURES).map(|_| mixture(draw())).collect();
        Ok(Self { terms, values, modes })
    }

    /// The best denominator of a degree, and by how much the numerator then passes that degree.
    fn denominator(&self, degree: u32, context: &Context) -> Result<(f64, Vec<Complex>)> {
        let (count, nodes) = (degree as usize + 1, self.values.len());
        let mut entry = |row: usize, power: usize| self.modes[row % MIXTURES][count + row / MIXTURES - power];
        let matrix = Matrix::from_fn(MIXTURES * (nodes - count), count, &mut entry);
        let found = Triangle::of(matrix, context)?.null(context)?;
        let size = self.modes.iter().map(|modes| norm(modes)).fold(0.0, f64::hypot);
        Ok(found.map_or((1.0, vec![ONE]), |(value, vector)| ((value / size).max(f64::EPSILON), vector)))
    }

    /// The error of a degree that fits about as well as `most` does.
    fn plateau(&self, most: u32, context: &Context) -> Result<f64> {
        let least = self.denominator(most, context)?.0;
        // Near a plateau as high as 1, only the step down to it tells.
        Ok((PLATEAU * least).min((least * self.denominator(0, context)?.0.max(0.1)).sqrt()).max(least))
    }

    /// The least degree whose error is small `enough`, or else `most`.
    fn degree(&self, most: u32, enough: f64, context: &Context) -> Result<u32> {
        let (mut low, mut high) = (0, most);
        while low < high {
            let middle = low.midpoint(high);
            (low, high) =
                if self.denominator(middle, context)?.0 <= enough { (low, middle) } else { (middle + 1, high) };
        }
        Ok(high)
    }

    fn factor(&self, degree: u32, circle: &Circle, context: &Context) -> Result<Sparse> {
        let (noise, denominator) = self.denominator(degree, context)?;
        let (nodes, fourier) = (circle.nodes, Fourier::new(circle.nodes));
        let scale =
            |node: usize| denominator.iter().rev().fold(ZERO, |sum, c| sum * turn(node as f64 / nodes as f64) + c);
        let (scales, inverses) = ((0..nodes).map(scale).collect::<Vec<_>>(), powers(circle.start.inv(), degree));
        let mut g = Sparse::new(self.terms.arity);
        for (term, (exponents, _)) in self.terms.terms().enumerate() {
            let modes =
                fourier.interpolate(self.values.iter().zip(&scales).map(|(at, scale)| at[term] * scale).collect());
            let mut exponents = exponents.to_vec();
            for (power, (mode, inverse)) in modes.iter().zip(&inverses).enumerate() {
                exponents[circle.variable] = power.narrow();
                g.push(&exponents, mode * inverse);
            }
        }
        if g.len() > FEW_TERMS && g.variables().len() > 2 {
            let level = (8.0 * noise / (g.len() as f64).sqrt()).max(3.0 * noise.min(1e-6)) * g.norm();
            let kept = g.filter(|_, c| c.norm() > level);
            g = if (1..=3 * g.len() / 4).contains(&kept.len()) { kept } else { g };
        }
        Ok(g)
    }
}

/// The factors of a `section` that these groups of its pieces make, for each choice of degrees, the lowest first.
///
/// The highest degrees fit the noise too, so the error need not level off, and coarser bounds on it come first.
pub(super) fn lift(section: &Section, pieces: &Loop, groups: &Groups, context: &Context) -> Result<Vec<Model>> {
    let (f, circle, mut parts) = (&section.f, &pieces.circle, Vec::new());
    for group in groups {
        let (samples, power) = (Samples::new(pieces, group, context)?, pieces.powers[group[0]]);
        parts.push((samples.plateau(circle.degree / power, context)?, samples, power));
    }
    let (mut models, mut last, coarsest) = (Vec::new(), Vec::new(), (section.goal / 10.0).sqrt());
    for floor in [coarsest, (PLATEAU * section.goal).min(coarsest), 0.0] {
        let degree = |(plateau, samples, power): &(f64, Samples, u32)| {
            samples.degree(circle.degree / power, plateau.max(floor), context)
        };
        let degrees = parts.iter().map(degree).collect::<Result<Vec<u32>>>()?;
        let total: u32 = degrees.iter().zip(&parts).map(|(degree, part)| degree * part.2).sum();
        // Degrees that add up to too much are better than none: the model loses its slightest terms.
        if !models.is_empty() && (degrees == last || total > circle.degree) {
            continue;
        }
        let factor = |(&degree, (_, samples, power)): (&u32, &(f64, Samples, u32))| {
            Ok((samples.factor(degree, circle, context)?, *power))
        };
        let mut model = Model::new(f.arity, degrees.iter().zip(&parts).map(factor).collect::<Result<Vec<_>>>()?);
        if total < circle.degree {
            let rest = quotient(f, &model.expand(context)?, circle.variable, circle.degree - total, context)?;
            model = Model::new(f.arity, model.factors.into_iter().chain([(rest, 1)]));
        }
        models.push(model);
        last = degrees;
    }
    Ok(models)
}

/// The polynomial in one variable, of this degree, that takes `divisor` nearest to `f`.
fn quotient(f: &Sparse, divisor: &Sparse, variable: usize, degree: u32, context: &Context) -> Result<Sparse> {
    let mut quotient = Sparse::from_dense(f.arity, variable, vec![ZERO; degree as usize + 1]);
    let columns = quotient.terms().map(|(e, _)| Column { monomial: key(e), parts: vec![(0, 1.0)] }).collect();
    let matrix = Shifts::new(vec![divisor.clone().unit().keyed()], columns);
    quotient.values = matrix.least_squares(&f.keyed(), f64::EPSILON, context)?;
    Ok(quotient)
}
