//! The factors of a plane section from the null space of Ruppert's matrix, which no crossing of factors confuses.
//!
//! With θ = x·∂/∂x and φ = y·∂/∂y, the pairs (G, H) with φ(G/f) = θ(H/f) are the combinations of (f/p)·(θp, φp) over
//! the factors p (Ruppert; Gao). On the curve of p such a pair is a constant times (θf, φf), so points of the curve tell
//! the factors' pairs apart, and p is the null vector of f·θp = G·p, f·φp = H·p. Cost: the sixth power of the degree.

use super::{Offer, Section, cluster};
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::dense::{self, Matrix, Triangle};
use crate::inexact::numerics::model::Model;
use crate::inexact::numerics::shifts::{Column, Shifts, Terms};
use crate::inexact::numerics::sparse::{Key, Sparse, key};
use crate::inexact::numerics::{Complex, ONE, ZERO, apportion, norm, turn, zeros};

const NAME: &str = "at this tolerance, Ruppert's matrix";
/// A matrix with no more columns takes about as long as following the roots.
const CHEAP: f64 = 120.0;
/// The lines in each direction on which points of the curve are taken.
const LINES: usize = 12;
/// Dimensions of the null space that are tried.
const MOST_DIMENSIONS: usize = 4;
/// The normal equations show no singular value below this.
const FLOOR: f64 = 1e-5;
/// Keeps the rows of a second equation apart from those of the first.
const SECOND: Key = 0x243f_6a88_85a3_08d3;

/// A bound on the columns.
fn columns(f: &Sparse) -> f64 {
    let (cells, total) = (f.degrees().iter().map(|&d| f64::from(d) + 1.0).product::<f64>(), f64::from(f.degree(None)));
    (2.0 * cells).min(total * (total + 1.0))
}

/// Refuses a matrix past the memory limit.
pub(super) fn check(f: &Sparse) -> Result<()> {
    let columns = crate::cast::count(columns(f));
    dense::check(columns, columns, NAME)
}

pub(super) fn is_cheap(f: &Sparse) -> bool {
    columns(f) <= CHEAP
}

/// The first few singular values as powers of ten, for explanations.
pub(super) fn sizes(values: &[f64]) -> Vec<f64> {
    values.iter().take(8).map(|value| value.log10()).collect()
}

/// Offers the factorizations that the least singular values allow.
pub(super) fn split(plane: &Section, axes: [usize; 2], offer: Offer, context: &Context) -> Result<bool> {
    context.progress("Ruppert's matrix", 0, 0)?;
    let (f, total) = (&plane.f, plane.f.degree(None));
    let Some(all) = Sparse::all_terms(&f.degrees(), total, usize::MAX) else { return Ok(false) };
    let derivatives = axes.map(|axis| f.weighted(axis));
    // The unknowns of G have x, and those of H have y. Each column is scaled to norm 1, which evens out its noise.
    let (mut halves, mut columns) = (axes.map(|axis| all.filter(|e, _| e[axis] > 0)), Vec::new());
    for (half, (other, sign)) in halves.iter_mut().zip([(1, 1.0), (0, -1.0)]) {
        let size =
            |power: u32| f.clone().scaled(f64::from(power).into()).plus(-ONE, &derivatives[other]).norm().max(1e-3);
        let sizes: Vec<f64> = (0..=f.degree(Some(axes[other]))).map(size).collect();
        *half = half.clone().map(|e, _| {
            let (power, size) = (f64::from(e[axes[other]]), sizes[e[axes[other]] as usize]);
            columns.push(Column { monomial: key(e), parts: vec![(0, sign * power / size), (1 + other, -sign / size)] });
            size.recip().into()
        });
    }
    let matrix = Shifts::new(vec![f.keyed(), derivatives[0].keyed(), derivatives[1].keyed()], columns);
    let Some(triangle) = matrix.triangle(0.0, NAME, context)? else { return Ok(false) };
    let Some((values, vectors)) = triangle.least(total as usize + 1, context)? else { return Ok(false) };
    context.explain(|| format!("Ruppert's matrix with {} columns: {:.1?}", vectors.rows, sizes(&values)));
    let bound = if matrix.suits_reflections() { plane.goal + 1e-14 } else { plane.goal + FLOOR };
    let counts = cluster::dimensions(&values, values.len() == vectors.rows, bound, MOST_DIMENSIONS);
    let pair = |column: usize| {
        let mut entries = vectors.column(column).into_iter();
        halves.clone().map(|half| half.map(|_, scale| scale * entries.next().unwrap_or(ZERO)))
    };
    let Some(&most) = counts.first() else { return Ok(false) };
    let pairs: Vec<[Sparse; 2]> = (0..most).map(pair).collect();
    let points = on_curve(f, axes, &derivatives, &pairs, context)?;
    for count in counts {
        if let Some(model) = factors(f, axes, separate(&pairs[..count], &points, context)?, context)?
            && offer(model)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// For points of the curve, a weight, which is the size of (θf, φf), and that times each pair's ratio to it.
fn on_curve(
    f: &Sparse,
    axes: [usize; 2],
    derivatives: &[Sparse; 2],
    pairs: &[[Sparse; 2]],
    context: &Context,
) -> Result<Vec<(f64, Vec<Complex>)>> {
    let (mut points, mut random) = (Vec::new(), context.random(4));
    for line in 0..2 * LINES {
        let (free, fixed) = (axes[line % 2], axes[1 - line % 2]);
        let (at, degree) = (turn(((line / 2) as f64 + random.unit()) / LINES as f64), f.degree(Some(free)));
        let dense = |g: &Sparse| {
            let mut dense = g.with(fixed, at).to_dense(free);
            dense.resize(degree as usize + 1, ZERO);
            dense
        };
        let roots = zeros::all(&dense(f), context)?;
        let values = |pair: &[Sparse; 2]| [0, 1].map(|k| zeros::evaluate(&dense(&pair[k]), &roots, context));
        let (gradients, others) = (values(derivatives), pairs.iter().map(values).collect::<Vec<_>>());
        for (k, root) in roots.iter().enumerate() {
            let noise = zeros::sensitivity(*root, degree);
            let gradient = [gradients[0][k].value, gradients[1][k].value];
            let size = norm(&gradient);
            let along = |pair: &[Vec<zeros::Values>; 2]| {
                (gradient[0].conj() * pair[0][k].value + gradient[1].conj() * pair[1][k].value) / (size * noise)
            };
            points.extend(size.is_normal().then(|| (size / noise, others.iter().map(along).collect())));
        }
    }
    Ok(points)
}

/// The combinations of the `pairs` that are 1 on one part of the curve and 0 on the rest.
fn separate(pairs: &[[Sparse; 2]], points: &[(f64, Vec<Complex>)], context: &Context) -> Result<Vec<[Sparse; 2]>> {
    let count = pairs.len();
    if points.len() < count {
        return Ok(Vec::new());
    }
    let ratios = Matrix::from_fn(points.len(), count, &mut |i, j| points[i].1[j]);
    let labels = cluster::labels(&dense::orthonormal(ratios, context)?, count);
    let own = |label: usize| {
        let mut entry = |i: usize, j: usize| match j < count {
            true => points[i].1[j],
            false => (points[i].0 * f64::from(labels[i] == label)).into(),
        };
        let weights = Triangle::of(Matrix::from_fn(points.len(), count + 1, &mut entry), context)?.fit_last();
        let sum = |k: usize| {
            pairs.iter().zip(&weights).fold(Sparse::new(pairs[0][k].arity), |sum, (p, w)| sum.plus(*w, &p[k]))
        };
        Ok([sum(0), sum(1)])
    };
    (0..count).map(own).collect()
}

/// The factor of each pair. Euler's identity on the highest terms gives its degree.
fn factors(f: &Sparse, axes: [usize; 2], pairs: Vec<[Sparse; 2]>, context: &Context) -> Result<Option<Model>> {
    let top = f.top(None);
    let degree = |pair: &[Sparse; 2]| (top.inner(&pair[0]) + top.inner(&pair[1])).re / top.norm().powi(2);
    let Some(degrees) = apportion(&pairs.iter().map(degree).collect::<Vec<_>>(), f.degree(None)) else {
        return Ok(None);
    };
    let second = |g: &Sparse| g.terms().map(|(e, c)| (key(e).wrapping_add(SECOND), c)).collect::<Terms>();
    let mut factors = Vec::new();
    for (pair, degree) in pairs.iter().zip(degrees).filter(|(_, degree)| *degree > 0) {
        let Some(mut p) = Sparse::all_terms(&f.degrees(), degree, usize::MAX) else { return Ok(None) };
        let column = |(e, _): (&[u32], _)| Column {
            monomial: key(e),
            parts: vec![(0, e[axes[0]].into()), (1, e[axes[1]].into()), (2, -1.0)],
        };
        let bases = vec![f.keyed(), second(f), [pair[0].keyed(), second(&pair[1])].concat()];
        let triangle = Shifts::new(bases, p.terms().map(column).collect()).triangle(0.0, NAME, context)?;
        let Some((_, vector)) = triangle.map(|triangle| triangle.null(context)).transpose()?.flatten() else {
            return Ok(None);
        };
        p.values = vector;
        factors.push((p, 1));
    }
    Ok(Some(Model::new(f.arity, factors)).filter(|model| model.factors.len() > 1))
}
