//! Interpolation with indeterminates (Algorithm 2): a polynomial from fibres that are each known up to a constant.
//!
//! The interpolant through the fibres λᵢ·fᵢ has degree k in y for k + 1 nodes. That its coefficients above the
//! degree n vanish is a linear system for the λᵢ. All of it is exact. Cost: O(k³r) operations, for rank r.

use dashu_int::IBig;

use super::list;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Poly, bivariate, univariate};
use crate::step::counted;
use crate::{Rational, integer};

pub(super) struct Sample {
    pub y: Rational,
    pub fibre: Vec<IBig>,
}

#[derive(Debug, PartialEq)]
pub(super) enum Interpolant {
    /// The only polynomial of this degree, up to a constant, that has these fibres.
    Found(Poly),
    /// This many samples in all are needed before the system can have one solution.
    Needs(usize),
    /// No polynomial of just this degree has these fibres.
    Impossible,
}

/// Interpolates at least `degree` + 1 samples by a polynomial of that degree in y.
pub(super) fn solve(samples: &[Sample], degree: usize, context: &Context) -> Result<Interpolant> {
    let further = samples.len() - 1;
    let width = samples[0].fibre.len();
    let mut echelon = IntegerEchelon::default();
    let mut independent = Vec::new();
    for power in 0..width {
        if echelon.add(samples.iter().map(|sample| sample.fibre[power].clone()).collect(), context)? {
            independent.push(power);
        }
    }
    let rank = independent.len();
    if rank < 2 || rank > degree + 1 {
        return Ok(Interpolant::Impossible);
    }
    let least = (rank * degree).div_ceil(rank - 1);
    if further < least {
        context.explain(|| format!("rank {rank} and degree {degree} in y: mu = {least} further nodes"));
        return Ok(Interpolant::Needs(least + 1));
    }

    // The unknowns are λᵢ/Nᵢ(yᵢ), where Nᵢ is Lagrange's basis polynomial times an integer: so the system has integers.
    let basis = lagrange(samples, context)?;
    let mut system = IntegerEchelon::default();
    for (row, &power) in (degree + 1..=further).flat_map(|row| independent.iter().map(move |power| (row, power))) {
        // Once one solution is left, the degree of the interpolant tests the other equations.
        if system.rows.len() < further {
            system
                .add(samples.iter().zip(&basis).map(|(sample, n)| &n[row] * &sample.fibre[power]).collect(), context)?;
        }
    }
    if system.rows.len() < further {
        context.explain(|| format!("the constants are still open after {}", counted(further, "further node")));
        return Ok(if further < 2 * degree { Interpolant::Needs(further + 2) } else { Interpolant::Impossible });
    }
    let weights = system.null_vector(context)?;
    let polynomial = combine(samples, &basis, &weights, context)?;
    if weights.iter().any(IBig::is_zero) || polynomial.degrees()[1] as usize > degree {
        return Ok(Interpolant::Impossible);
    }
    context.explain(|| format!("scaling constants: {}", list(constants(samples, &basis, &weights))));
    Ok(Interpolant::Found(polynomial.primitive()))
}

/// For each node, the integer polynomial that vanishes at all the others.
fn lagrange(samples: &[Sample], context: &Context) -> Result<Vec<Vec<IBig>>> {
    let linear = |sample: &Sample| [-sample.y.numerator(), sample.y.denominator().clone().into()];
    let all =
        samples.iter().try_fold(vec![IBig::ONE], |all, sample| univariate::multiply(&all, &linear(sample), context))?;
    let without = |sample| univariate::divide(&all, &linear(sample), context)?.ok_or(Error::Internal("a node is lost"));
    samples.iter().map(without).collect()
}

fn combine(samples: &[Sample], basis: &[Vec<IBig>], weights: &[IBig], context: &Context) -> Result<Poly> {
    let degrees = [samples[0].fibre.len() - 1, samples.len() - 1];
    let mut rows = vec![vec![IBig::ZERO; degrees[1] + 1]; degrees[0] + 1];
    for ((sample, basis), weight) in samples.iter().zip(basis).zip(weights) {
        for (row, c) in rows.iter_mut().zip(&sample.fibre) {
            context.check()?;
            let c = c * weight;
            row.iter_mut().zip(basis).for_each(|(sum, n)| *sum += &c * n);
        }
    }
    Ok(bivariate::from_fn(degrees, |i, j| std::mem::take(&mut rows[i][j])))
}

/// The paper's λᵢ, with λ₀ = 1.
fn constants(samples: &[Sample], basis: &[Vec<IBig>], weights: &[IBig]) -> Vec<Rational> {
    let at_node =
        |i: usize| basis[i].iter().rev().fold(Rational::ZERO, |value, c| value * &samples[i].y + c) * &weights[i];
    (0..samples.len()).map(|i| at_node(i) / at_node(0)).collect()
}

/// Gaussian elimination without fractions: independent primitive rows, each with a pivot column at which all later rows are zero.
#[derive(Default)]
struct IntegerEchelon {
    rows: Vec<(usize, Vec<IBig>)>,
}

impl IntegerEchelon {
    /// Keeps `row` if it is independent of the others.
    fn add(&mut self, mut row: Vec<IBig>, context: &Context) -> Result<bool> {
        for (pivot, other) in &self.rows {
            context.check()?;
            let times = row[*pivot].clone();
            row.iter_mut().zip(other).for_each(|(entry, c)| *entry = &*entry * &other[*pivot] - &times * c);
            let Some(first) = row.iter().position(|c| !c.is_zero()) else { return Ok(false) };
            integer::remove_content(&mut row, first);
        }
        let pivot = row.iter().position(|c| !c.is_zero());
        self.rows.extend(pivot.map(|pivot| (pivot, row)));
        Ok(pivot.is_some())
    }

    /// The primitive solution, when there is one row fewer than columns.
    fn null_vector(&self, context: &Context) -> Result<Vec<IBig>> {
        let is_free = |column| self.rows.iter().all(|(pivot, _)| *pivot != column);
        let mut vector: Vec<IBig> = (0..=self.rows.len()).map(|column| is_free(column).into()).collect();
        let free = vector.iter().position(IBig::is_one).unwrap_or(0);
        for (pivot, row) in self.rows.iter().rev() {
            context.check()?;
            let sum: IBig = row.iter().zip(&vector).map(|(a, b)| a * b).sum();
            vector.iter_mut().for_each(|entry| *entry *= &row[*pivot]);
            vector[*pivot] = -sum;
            integer::remove_content(&mut vector, free);
        }
        Ok(vector)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::paper::nodes::full_fibre;
    use crate::rational::tests::poly;

    fn samples(f: &Poly, nodes: &[(i32, u32)]) -> Vec<Sample> {
        let sample = |&(above, below): &(i32, u32)| {
            let y = Rational::from_parts(above.into(), below.into());
            Sample { fibre: full_fibre(f, &y, &Context::default()).unwrap().unwrap(), y }
        };
        nodes.iter().map(sample).collect()
    }

    #[test]
    fn the_first_example_is_plain_lagrange_interpolation_of_monic_fibres() {
        let (context, circle) = (Context::default(), poly("x^2 + y^2 - 1"));
        let samples = samples(&circle, &[(-1, 2), (0, 1), (1, 2)]);
        let basis = lagrange(&samples, &context).unwrap();
        // The paper's 2y² − y, −4y² + 1 and 2y² + y, up to sign.
        assert_eq!(basis, [[0, -1, 2], [-1, 0, 4], [0, 1, 2]].map(|n| n.map(IBig::from)));
        // The primitive fibres are 4x² − 3, x² − 1 and 4x² − 3.
        assert_eq!(combine(&samples, &basis, &[1, -4, 1].map(IBig::from), &context).unwrap().primitive(), circle);
    }

    #[test]
    fn the_second_example_needs_a_third_node_and_has_constants_one_half_and_three_quarters() {
        let (context, hyperbola) = (Context::default(), poly("x*y - 1"));
        let samples = samples(&hyperbola, &[(4, 1), (2, 1), (3, 1)]);
        assert_eq!(solve(&samples[..2], 1, &context), Ok(Interpolant::Needs(3)));
        assert_eq!(solve(&samples, 1, &context), Ok(Interpolant::Found(hyperbola)));
        let (basis, mut system) = (lagrange(&samples, &context).unwrap(), IntegerEchelon::default());
        for power in 0..2 {
            system.add(samples.iter().zip(&basis).map(|(s, n)| &n[2] * &s.fibre[power]).collect(), &context).unwrap();
        }
        let constants = constants(&samples, &basis, &system.null_vector(&context).unwrap());
        let for_monic = constants.iter().zip(&samples).map(|(c, sample)| c * &sample.fibre[1] / &samples[0].fibre[1]);
        assert_eq!(list(for_monic), "[1, 1/2, 3/4]");
    }

    #[test]
    fn mu_further_nodes_are_not_always_enough() {
        let nodes: Vec<_> = [3, -8, 12, 5, -1, 20, 9, -15, 2, 31, -26, 17].map(|n| (n, 7)).into();
        for (text, degree, mu, needed) in
            [("x^2 + x*y + y^4 + 3", 4, 6, 7), ("x^3 + x^2*y + x*y^2 + y^6 + 1", 6, 8, 10)]
        {
            let (context, samples) = (Context::default(), samples(&poly(text), &nodes));
            assert_eq!(solve(&samples[..=degree], degree, &context), Ok(Interpolant::Needs(mu + 1)));
            for further in mu..needed {
                assert_eq!(solve(&samples[..=further], degree, &context), Ok(Interpolant::Needs(further + 2)));
            }
            assert_eq!(solve(&samples[..=needed], degree, &context), Ok(Interpolant::Found(poly(text))));
            assert_eq!(solve(&samples, degree - 1, &context), Ok(Interpolant::Impossible));
        }
    }
}
