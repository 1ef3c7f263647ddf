//! Multiple roots of a polynomial in one variable, from rounded coefficients.
//!
//! Noise scatters a root of multiplicity m by its m-th root, but among the polynomials with the same multiplicities
//! the roots are well determined (Kahan; Zeng). If f has k distinct roots, then f′/f = v/u with u of degree k, so (u, v)
//! is a null vector of a Sylvester matrix. The roots of u are those roots, and the residues are their multiplicities.
//! Where most roots are simple, the others are read from their clusters instead.

use super::Offer;

use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::dense::{Matrix, Triangle};
use crate::inexact::numerics::model::Model;
use crate::inexact::numerics::sparse::Sparse;
use crate::inexact::numerics::{Complex, ZERO, apportion, greatest, norm, zeros};
use crate::step::counted;

/// The most distinct roots that are looked for, besides those that are plainly simple.
const MOST_DISTINCT: usize = 64;
/// The most products in the factorization of one Sylvester matrix.
const MOST_WORK: f64 = 3e7;
/// A null vector's singular value may be this many times the noise.
const MAGNIFICATION: f64 = 30.0;
/// Residues are no multiplicities if their squared distances from whole numbers add up to this.
const MOST_DOUBT: f64 = 1.0;
/// Clusters are looked for at the noise, and at these shares of it.
const LEVELS: [f64; 4] = [1.0, 1e-2, 1e-4, 1e-7];

/// Offers factorizations into linear factors of `f`, whose norm is 1, from the most special down to its simple roots.
pub(super) fn split(f: &Sparse, variable: usize, noise: f64, offer: Offer, context: &Context) -> Result<bool> {
    let roots = zeros::all(&f.to_dense(variable), context)?;
    let simple = roots.iter().map(|&root| (root, 1));
    Ok(multiple(f, variable, &roots, noise, None, offer, context)? || offer(model(f, variable, simple))?)
}

fn model(f: &Sparse, variable: usize, roots: impl Iterator<Item = (Complex, u32)>) -> Model {
    Model::new(f.arity, roots.map(|(root, power)| (Sparse::with_root(f.arity, variable, root), power)))
}

/// The same, for those alone that have a multiple root. The `roots` are all those of `f` as it is.
/// The noise is in the norm, or else that many times the `leeway` of each coefficient.
pub(crate) fn multiple(
    f: &Sparse,
    variable: usize,
    roots: &[Complex],
    noise: f64,
    leeway: Option<&[f64]>,
    offer: Offer,
    context: &Context,
) -> Result<bool> {
    let dense = f.to_dense(variable);
    let (degree, noise) = (dense.len() - 1, noise + f64::EPSILON * (dense.len() as f64).sqrt());
    let links = links(&dense, leeway, roots, context)?;
    let simple = clusters(roots, &links, noise).iter().filter(|cluster| cluster.1 == 1).count();
    if simple == roots.len() {
        return Ok(false);
    }
    let mut by_clusters: Vec<_> = LEVELS.iter().map(|level| clusters(roots, &links, noise * level)).collect();
    by_clusters.dedup_by_key(|clusters| clusters.len());
    let profiles = [envelope(&dense), vec![1.0; dense.len()]];
    for count in simple + 1..degree {
        context.progress("looking for multiple roots", 0, 0)?;
        let is_affordable =
            count <= simple + MOST_DISTINCT && (degree + count) as f64 * (2.0 * count as f64).powi(2) < MOST_WORK;
        for profile in profiles.iter().filter(|_| is_affordable) {
            if let Some(found) = sylvester(&dense, profile, count, noise, context)?
                && offer(model(f, variable, found.into_iter()))?
            {
                return Ok(true);
            }
        }
        if let Some(clusters) = by_clusters.iter().find(|clusters| clusters.len() == count)
            && offer(model(f, variable, clusters.iter().copied()))?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The mean of points that lie close together on the sphere.
fn middle(points: &[Complex]) -> Complex {
    let mean = |chart: fn(&Complex) -> Complex| points.iter().map(chart).sum::<Complex>() / points.len() as f64;
    if points.iter().all(|x| x.norm_sqr() > 1.0) { mean(|x| x.finv()).finv() } else { mean(|x| *x) }
}

/// The edges of a shortest tree on the roots, each with the change of `f` that makes the middle of the edge a root.
fn links(
    f: &[Complex],
    leeway: Option<&[f64]>,
    roots: &[Complex],
    context: &Context,
) -> Result<Vec<(usize, usize, f64)>> {
    let on_sphere = |&x: &Complex| {
        let (z, is_far) = zeros::folded(x);
        let (z, height, size) = if is_far { (z.conj(), 0.5, z.norm_sqr()) } else { (z, -0.5, z.norm_sqr()) };
        (z / (1.0 + size), height * (1.0 - size) / (1.0 + size))
    };
    let points: Vec<(Complex, f64)> = roots.iter().map(on_sphere).collect();
    let (mut outside, mut edges) = ((1..roots.len()).map(|k| (k, 0, f64::INFINITY)).collect::<Vec<_>>(), Vec::new());
    let degree = (f.len() - 1).narrow();
    let leeway: Option<Vec<Complex>> = leeway.map(|leeway| leeway.iter().map(Complex::from).collect());
    let sensitivity = |x: Complex| match &leeway {
        Some(leeway) => zeros::evaluate(leeway, &[x], context)[0].bulk,
        None => zeros::sensitivity(x, degree),
    };
    let mut newest = 0;
    while !outside.is_empty() {
        context.check()?;
        for (k, nearest, least) in &mut outside {
            let gap = (points[*k].0 - points[newest].0).norm_sqr() + (points[*k].1 - points[newest].1).powi(2);
            (*nearest, *least) = if gap < *least { (newest, gap) } else { (*nearest, *least) };
        }
        let (k, nearest, _) = outside.swap_remove(greatest(outside.iter().map(|entry| -entry.2)));
        // The middle of a long edge may be another root, so two points off the middle stand for it.
        let at = [[k, k, nearest], [k, nearest, nearest]].map(|ends| middle(&ends.map(|end| roots[end])));
        let change = |(&x, values): (&Complex, zeros::Values)| values.value.norm() / sensitivity(x);
        edges.push((k, nearest, at.iter().zip(zeros::evaluate(f, &at, context)).map(change).fold(0.0, f64::max)));
        newest = k;
    }
    Ok(edges)
}

/// The middle and the size of each set of roots that a change of this size could join.
fn clusters(roots: &[Complex], links: &[(usize, usize, f64)], noise: f64) -> Vec<(Complex, u32)> {
    let (mut labels, mut members) = (vec![0; roots.len()], vec![roots.iter().take(1).copied().collect::<Vec<_>>()]);
    for &(k, nearest, change) in links {
        labels[k] = if change <= noise { labels[nearest] } else { members.len() };
        members.resize(members.len().max(labels[k] + 1), Vec::new());
        members[labels[k]].push(roots[k]);
    }
    members.iter().map(|points| (middle(points), points.len().narrow())).collect()
}

/// The sizes of the coefficients, smoothed from above: what rounding each would leave as noise.
fn envelope(f: &[Complex]) -> Vec<f64> {
    let hull = zeros::hull(f);
    let size = |k: usize| match hull[hull.partition_point(|corner| corner.0 <= k).saturating_sub(1)..] {
        [(a, low), (b, high), ..] if a <= k => low + (high - low) * (k - a) as f64 / (b - a) as f64,
        [(_, end), ..] => end,
        [] => 0.0,
    };
    (0..f.len()).map(|k| size(k).exp2()).collect()
}

/// So many distinct roots with their multiplicities, if the coefficients' noise is in proportion to `profile`.
fn sylvester(
    f: &[Complex],
    profile: &[f64],
    count: usize,
    noise: f64,
    context: &Context,
) -> Result<Option<Vec<(Complex, u32)>>> {
    let degree = f.len() - 1;
    // Row i is the coefficient of xⁱ in x·f′·u − f·(x·v), and is weighted by its noise. That depends on the sizes of u's
    // coefficients, which are first guessed from the mean size of the roots.
    let ratio = (profile[degree].ln() - profile[0].ln()) / degree as f64;
    let mut sizes: Vec<f64> = (0..=count).map(|j| (ratio * (j as f64 - count as f64 / 2.0)).exp()).collect();
    let mut solution = Vec::new();
    for pass in 0..2 {
        let weight = |i: usize| {
            let terms = sizes.iter().enumerate().filter_map(|(j, size)| Some(profile.get(i.checked_sub(j)?)? * size));
            terms.fold(f64::MIN_POSITIVE, f64::max).recip()
        };
        let weights: Vec<f64> = (1..=degree + count).map(weight).collect();
        let entry = |row: usize, column: usize| {
            let Some(k) = (row + 1).checked_sub(column.div_ceil(2)).filter(|&k| k <= degree) else { return ZERO };
            f[k] * weights[row] * if column.is_multiple_of(2) { k as f64 } else { -1.0 }
        };
        let column = |j: usize| (0..degree + count).map(|i| entry(i, j)).collect::<Vec<Complex>>();
        let norms: Vec<f64> = (0..=2 * count).map(|j| norm(&column(j))).collect();
        let matrix = Matrix::from_fn(degree + count, norms.len(), &mut |i, j| entry(i, j) / norms[j]);
        let Some((value, vector)) = Triangle::of(matrix, context)?.null(context)? else { return Ok(None) };
        if pass == 0 && value > MAGNIFICATION * noise {
            return Ok(None);
        }
        solution = vector.iter().zip(norms).map(|(c, norm)| c / norm).collect();
        sizes = envelope(&solution.iter().step_by(2).copied().collect::<Vec<Complex>>());
    }
    let u: Vec<Complex> = solution.iter().step_by(2).copied().collect();
    let v: Vec<Complex> = solution.iter().skip(1).step_by(2).copied().chain([ZERO]).collect();
    let roots = zeros::all(&u, context)?;
    let [u, v] = [u, v].map(|g| zeros::evaluate(&g, &roots, context));
    let residues: Vec<f64> = v.iter().zip(u).map(|(v, u)| v.value.fdiv(u.derivative).re).collect();
    context.explain(|| format!("{} would have the multiplicities {residues:.2?}", counted(count, "distinct root")));
    let doubt: f64 = residues.iter().map(|residue| (residue - residue.round()).powi(2)).sum();
    let powers = apportion(&residues, degree.narrow()).filter(|_| doubt < MOST_DOUBT);
    Ok(powers.map(|powers| roots.into_iter().zip(powers).collect()))
}
