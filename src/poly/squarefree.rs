//! The squarefree decomposition of a bivariate polynomial: Yun's algorithm on Brown's modular gcd.
//!
//! Images modulo a prime at values of y are interpolated until they stop changing, and combined over primes
//! until the coefficients are clearly smaller than the modulus. Exact division then decides.

use dashu_int::IBig;

use super::{Poly, bivariate};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense};

/// Coprime squarefree parts with their multiplicities, for a primitive `f` with no factor in y alone.
pub(crate) fn decompose(f: &Poly, context: &Context) -> Result<Vec<(Poly, u64)>> {
    let mut parts = Vec::new();
    let [_, mut radical, mut weighted] = gcd(f, &f.derivative(0), context)?;
    for multiplicity in 1.. {
        let others = Poly::sum(2, [weighted, -radical.derivative(0)]);
        if others.is_zero() {
            parts.push((radical.primitive(), multiplicity));
            break;
        }
        let part;
        [part, radical, weighted] = gcd(&radical, &others, context)?;
        if !part.is_constant() {
            parts.push((part, multiplicity));
        }
    }
    Ok(parts)
}

/// The gcd and both cofactors, for a primitive `f` with no factor in y alone.
fn gcd(f: &Poly, g: &Poly, context: &Context) -> Result<[Poly; 3]> {
    let mut random = context.random(1);
    let mut known: Option<(Shape, Remainders)> = None;
    for field in primes::fields() {
        let Some((shape, rows)) = image(&field, f, g, &mut random, context)? else { continue };
        if shape.gcd_degree == 0 {
            return Ok([Poly::constant(2, IBig::ONE), f.clone(), g.clone()]);
        }
        // An unlucky prime can only raise the degree of the gcd or lower that in y. Either way the images
        // disagree, and starting afresh is safe because such primes are few.
        let fresh = || (shape, Remainders::new(rows.len() * (shape.degree_in_y + 1)));
        known.take_if(|known| known.0 != shape);
        let (_, remainders) = known.get_or_insert_with(fresh);
        remainders.absorb(&field, rows.iter().flatten().copied());
        if !remainders.looks_complete() {
            continue;
        }
        let coefficient = |i: usize, j: usize| remainders.values[i * (shape.degree_in_y + 1) + j].clone();
        let found =
            bivariate::primitive_in_x(bivariate::from_fn([rows.len() - 1, shape.degree_in_y], coefficient), context)?;
        let Some(other) = f.divide(&found, context)? else { continue };
        let (common, cofactor) = if shape.is_cofactor { (other, found) } else { (found, other) };
        // No common divisor has a higher degree than an image, so this one is the greatest.
        if common.exponents(0)[0] as usize == shape.gcd_degree
            && let Some(second) = g.divide(&common, context)?
        {
            return Ok([common, cofactor, second]);
        }
    }
    Err(Error::Internal("the primes ran out"))
}

#[derive(Clone, Copy, PartialEq)]
struct Shape {
    gcd_degree: usize,
    /// Whether the image is of f over the gcd, which is taken when that is the smaller.
    is_cofactor: bool,
    degree_in_y: usize,
}

/// The gcd or the cofactor of `f`, scaled to the leading coefficient of `f`, by powers of x and then of y.
fn image(
    field: &Word,
    f: &Poly,
    g: &Poly,
    random: &mut Random,
    context: &Context,
) -> Result<Option<(Shape, Vec<Vec<u64>>)>> {
    let (f, g) = (bivariate::reduce(field, f)?, bivariate::reduce(field, g)?);
    let longest = f.iter().chain(&g).map(Vec::len).max().unwrap_or(0);
    let (mut rows, mut basis, mut gcd_degree) = (Vec::new(), vec![field.one()], None);
    loop {
        let point = field.encode(random.word());
        let powers = field.powers(&point, longest + 2);
        let at_point = |rows: &[Vec<u64>]| dense::trimmed(rows.iter().map(|row| field.dot(row, &powers)).collect());
        let fibre = at_point(&f);
        let common = dense::gcd(field, &fibre, &at_point(&g), context)?;
        let scale = field.invert(&field.dot(&basis, &powers));
        let usable = fibre.len() == f.len() && *gcd_degree.get_or_insert(common.len() - 1) == common.len() - 1;
        let Some(scale) = scale.filter(|_| usable && basis.len() <= longest + 1) else { return Ok(None) };
        let is_cofactor = 2 * common.len() > f.len() + 1;
        let shape = Shape { gcd_degree: common.len() - 1, is_cofactor, degree_in_y: basis.len().saturating_sub(2) };
        let values = if is_cofactor {
            dense::divide_with(field, &fibre, &common, &field.one()).0
        } else {
            dense::scale(field, &common, &fibre[f.len() - 1])
        };
        rows.resize(values.len(), Vec::new());
        let misses: Vec<u64> =
            rows.iter().zip(&values).map(|(row, v)| field.sub(v, &field.dot(row, &powers))).collect();
        if shape.gcd_degree == 0 || misses.iter().all(|&miss| miss == 0) {
            return Ok(Some((shape, rows)));
        }
        for (row, miss) in rows.iter_mut().zip(&misses) {
            row.push(0);
            field.add_multiple(row, &field.mul(miss, &scale), &basis);
        }
        basis = dense::multiply(field, &basis, &[field.neg(&point), field.one()]);
        context.check()?;
    }
}
