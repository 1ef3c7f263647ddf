//! Products and exact quotients of polynomials that fill their degrees and total degree, from their values.
//!
//! The corners that a total degree leaves empty cost nothing, nor does a variable that a homogeneous polynomial makes
//! redundant. Agreement at every point of the product's region proves a congruence, and primes are added until the
//! bound on the coefficients makes it an equality. Cost: an [interpolation](super::interpolation) of each operand for
//! every 96 bits or so.

use dashu_base::BitTest;
use dashu_int::IBig;
use fearless_simd::Simd;

use super::interpolation::Points;
use super::region::Region;
use super::residues::{self, Absorb, LANES, Lanes, Primes, Residues};
use super::shape::{self, Quotient, Shape, check_size, product_bits};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::primes::{self, Remainders};
use crate::poly::Poly;
use crate::simd::{Kernel, dispatch};
use crate::{cast, cost, integer, limits};

/// Past this degree the matrices leave the cache.
const HIGHEST_DEGREE: u32 = 255;
/// There are primes enough for far more bits than this, but reducing a coefficient for each takes quadratic time.
const MOST_BITS: usize = 1 << 14;
/// A divisor may vanish at a point for this many sets of primes before the division is given up.
const UNLUCKY_SETS: usize = 6;
/// Integers that one thread recovers at a time.
const RECOVERED_CELLS: usize = 1 << 12;

fn longest_line(whole: &Shape) -> Option<usize> {
    whole
        .axes()
        .map(|variable| whole.degrees[variable])
        .max()
        .filter(|&most| most <= HIGHEST_DEGREE)
        .map(|most| most as usize + 1)
}

/// The bytes that one set of primes needs: values for both operands and the product.
fn bytes(cells: f64) -> f64 {
    3.0 * cells * size_of::<Residues>() as f64
}

/// Roughly the nanoseconds for `first·second = whole`, either way, if it fits.
pub(super) fn nanoseconds([first, second]: [&Shape; 2], whole: &Shape) -> Option<f64> {
    let cells = whole.cells();
    let axes = whole.axes().count() as f64;
    let longest = longest_line(whole)?;
    let bits = product_bits([first.bits, second.bits], first.terms.min(second.terms)).max(whole.bits) + 2;
    if bits > MOST_BITS || bytes(cells) + cells * (6.0 * axes + bits as f64 / 8.0) > limits::MEMORY as f64 {
        return None;
    }
    let sets = (bits as f64 / (LANES as f64 * (residues::bound(longest) as f64).log2())).ceil();
    let typical = 2.0 * whole.highest as f64 / (axes + 1.0);
    let line = |variable: usize| cost::grid::CELL + cost::grid::NEIGHBOUR * typical.min(whole.degrees[variable].into());
    let words = whole.terms as f64 * (bits / 64 + 2) as f64;
    Some(sets * (cost::grid::START + cells * whole.axes().map(line).sum::<f64>() + words * cost::grid::WORD))
}

/// One product or quotient.
struct Grid<'a> {
    region: Region,
    whole: &'a Shape,
    /// Roughly the nanoseconds for one polynomial and one set of primes.
    work: f64,
    context: &'a Context,
}

impl<'a> Grid<'a> {
    /// Also gives the sets of primes.
    fn new(whole: &'a Shape, context: &'a Context) -> Result<(Self, impl Iterator<Item = Primes>)> {
        let longest = longest_line(whole).ok_or(Error::Internal("a grid has no suitable axis"))?;
        let region = Region::new(whole, context)?;
        let work = (region.len * region.axes.len()) as f64 * cost::grid::CELL / 2.0;
        Ok((Self { region, whole, work, context }, Primes::below(residues::bound(longest))))
    }

    /// Runs `job` for new sets of primes whose product passes `bits`, several at a time, and hands on each result.
    /// False as soon as `take` says so.
    fn rounds<T: Send>(
        &self,
        sets: &mut impl Iterator<Item = Primes>,
        mut bits: usize,
        job: impl Fn(Primes, Points) -> Result<T> + Sync,
        mut take: impl FnMut(Primes, T) -> Result<bool>,
    ) -> Result<bool> {
        let affordable = cast::count(limits::MEMORY as f64 / 2.0 / bytes(self.region.len as f64));
        let at_once = self.context.threads_for(self.work * (bits / 32) as f64).min(affordable).max(1);
        while bits > 0 {
            let mut batch = Vec::new();
            primes::search(&mut *sets, self.context, |primes| {
                bits = bits.saturating_sub(primes.product().ilog2() as usize);
                batch.push(primes);
                Ok((bits == 0 || batch.len() == at_once).then_some(()))
            })?;
            let results = self.context.map(&batch, 3.0 * self.work * batch.len() as f64, |&primes| {
                let (least, mut random) = (primes.0[LANES - 1], self.context.random(primes.0[0]));
                let firsts: Vec<f64> = self.region.axes.iter().map(|_| random.below(least / 4) as f64).collect();
                job(primes, Points { region: &self.region, firsts: &firsts })
            })?;
            for (primes, result) in batch.into_iter().zip(results) {
                if !take(primes, result)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn run(&self, primes: Primes, points: Points, job: Job) -> Result<Quotient<Vec<Residues>>> {
        dispatch(self.context.level, Work { primes, points, job, context: self.context })
    }

    /// The values of the product of each list of polynomials. The lists go to different threads.
    fn values(&self, primes: Primes, points: Points, lists: [&[(&Poly, &Shape)]; 2]) -> Result<[Vec<Residues>; 2]> {
        let mut values =
            self.context.map(lists, 3.0 * self.work, |list| exact(self.run(primes, points, Job::Evaluate(list))?))?;
        Ok([std::mem::take(&mut values[0]), std::mem::take(&mut values[1])])
    }

    fn absorb(&self, known: &mut Remainders, primes: Primes, residues: &[Residues]) -> Result<bool> {
        let modulus = &known.modulus;
        let parts = known.values.chunks_mut(RECOVERED_CELLS).zip(residues.chunks(RECOVERED_CELLS));
        self.context.map(parts, residues.len() as f64 * 3.0 * cost::grid::WORD, |(values, residues)| {
            let absorbed = dispatch(self.context.level, Absorb { primes, modulus, values, residues });
            absorbed.ok_or(Error::Internal("a prime was used twice")).and_then(|()| self.context.check())
        })?;
        known.modulus *= primes.product();
        Ok(true)
    }

    /// Calls `visit` with the exponents and the cell of each monomial within `shape`, in ascending order.
    fn monomials(&self, shape: &Shape, mut visit: impl FnMut(&[u32], usize)) {
        let (region, total) = (&self.region, Points { region: &self.region, firsts: &[] }.total(shape));
        let last = region.axes[region.axes.len() - 1].variable;
        region.rows(&shape.degrees, total, |exponents, sum| {
            let start = region.cell(exponents);
            for e in 0..=shape.degrees[last].min(total - sum) {
                exponents[last] = e;
                visit(exponents, start + e as usize);
            }
            exponents[last] = 0;
        });
    }

    /// The polynomial with these coefficients for the monomials within `shape`.
    fn assemble(&self, shape: &Shape, mut coefficients: Vec<IBig>) -> Result<Poly> {
        let (arity, redundant) = (shape.degrees.len(), self.whole.redundant());
        let mut left = coefficients.iter().filter(|coefficient| !coefficient.is_zero()).count();
        check_size(left, arity, 0, "the expanded polynomial")?;
        let (mut all, mut given) = (vec![0; left * arity], coefficients.iter());
        self.monomials(shape, |exponents, _| {
            if given.next().is_some_and(|coefficient| !coefficient.is_zero()) {
                left -= 1;
                let place = &mut all[left * arity..][..arity];
                place.copy_from_slice(exponents);
                redundant.inspect(|&last| place[last] = cast::Narrow::narrow(shape.highest - shape::total(exponents)));
            }
        });
        coefficients.retain(|coefficient| !coefficient.is_zero());
        coefficients.reverse();
        Ok(Poly::from_terms(arity, all, coefficients))
    }
}

fn exact<T>(outcome: Quotient<T>) -> Result<T> {
    if let Quotient::Exact(value) = outcome { Ok(value) } else { Err(Error::Internal("a product was undecided")) }
}

/// The product, which has the degrees of `whole`.
pub(super) fn multiply([f, g]: [&Poly; 2], [a, b]: [&Shape; 2], whole: &Shape, context: &Context) -> Result<Poly> {
    let (grid, mut sets) = Grid::new(whole, context)?;
    let mut known = Remainders::new(grid.region.len);
    let job = |primes, points: Points| {
        let values = grid.values(primes, points, [&[(f, a)], &[(g, b)]])?;
        exact(grid.run(primes, points, Job::Multiply(values, whole))?)
    };
    let bits = product_bits([a.bits, b.bits], f.len().min(g.len())) + 1;
    grid.rounds(&mut sets, bits, job, |primes, residues| grid.absorb(&mut known, primes, &residues))?;
    grid.assemble(whole, known.values)
}

/// Whether the product is `expected`, which has the product's degrees and the shape `whole`.
pub(super) fn multiplies_to(
    [f, g]: [&Poly; 2],
    [a, b]: [&Shape; 2],
    expected: &Poly,
    whole: &Shape,
    context: &Context,
) -> Result<bool> {
    let (grid, mut sets) = Grid::new(whole, context)?;
    let job = |primes: Primes, points: Points| {
        let values = grid.values(primes, points, [&[(expected, whole)], &[(f, a), (g, b)]])?;
        Ok(grid.run(primes, points, Job::Compare(values))? != Quotient::Inexact)
    };
    let bits = product_bits([a.bits, b.bits], f.len().min(g.len())).max(whole.bits) + 1;
    grid.rounds(&mut sets, bits, job, |_, agrees| Ok(agrees))
}

/// The quotient of `f`, which has the shape `whole`, by `g`. The two shapes are those of the quotient and of `g`.
pub(super) fn divide(
    f: &Poly,
    g: &Poly,
    [room, own]: [&Shape; 2],
    whole: &Shape,
    context: &Context,
) -> Result<Quotient<Poly>> {
    let ((grid, mut sets), mut cells) = (Grid::new(whole, context)?, Vec::new());
    grid.monomials(room, |_, cell| cells.push(cell));
    let (mut known, mut unlucky) = (Remainders::new(cells.len()), 0);
    let mut needed = product_bits([room.bits, own.bits], g.len().min(cells.len())).max(whole.bits) + 1;
    // A quotient with fractions would never settle.
    let most = 4 * needed + 256;
    // The modulus is odd, so it must have one bit more than is needed.
    while known.modulus.bit_len() <= needed {
        if unlucky > UNLUCKY_SETS + needed / 256 || needed > most {
            return Ok(Quotient::Undecided);
        }
        let job = |primes, points: Points| {
            let values = grid.values(primes, points, [&[(f, whole)], &[(g, own)]])?;
            grid.run(primes, points, Job::Divide(values, room, &cells))
        };
        let missing = needed + 1 - known.modulus.bit_len();
        let is_possible = grid.rounds(&mut sets, missing, job, |primes, outcome| match outcome {
            Quotient::Exact(residues) => grid.absorb(&mut known, primes, &residues),
            Quotient::Inexact => Ok(false),
            Quotient::Undecided => {
                unlucky += 1;
                Ok(true)
            }
        })?;
        if !is_possible {
            return Ok(Quotient::Inexact);
        }
        needed = product_bits([integer::height(&known.values), own.bits], g.len().min(cells.len())).max(whole.bits) + 1;
    }
    grid.assemble(room, known.values).map(Quotient::Exact)
}

/// The work in lanes.
enum Job<'a> {
    /// The values of a product.
    Evaluate(&'a [(&'a Poly, &'a Shape)]),
    /// The coefficients of a product of this shape, from its operands' values.
    Multiply([Vec<Residues>; 2], &'a Shape),
    Compare([Vec<Residues>; 2]),
    /// The coefficients of a quotient of this shape, which has these cells.
    Divide([Vec<Residues>; 2], &'a Shape, &'a [usize]),
}

struct Work<'a> {
    primes: Primes,
    points: Points<'a>,
    job: Job<'a>,
    context: &'a Context,
}

impl Kernel for Work<'_> {
    type Output = Result<Quotient<Vec<Residues>>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let points = self.points;
        let context = self.context;
        let lanes = self.primes.lanes(simd);
        let (mut values, shape, cells) = match self.job {
            Job::Evaluate(factors) => {
                let mut product = Vec::new();
                for &(factor, shape) in factors {
                    let mut values = points.evaluate(lanes, factor, shape, context)?;
                    scale(lanes, &mut values, &product);
                    product = values;
                }
                return Ok(Quotient::Exact(product));
            }
            Job::Compare([a, b]) => {
                return Ok(if agree(lanes, &a, &b) { Quotient::Exact(a) } else { Quotient::Inexact });
            }
            Job::Multiply([mut values, other], shape) => {
                scale(lanes, &mut values, &other);
                points.gather(lanes, &mut values, shape, context)?;
                (values, shape, None)
            }
            Job::Divide([f, g], shape, cells) => {
                let Some(mut values) = ratios(lanes, &f, &g, cells) else { return Ok(Quotient::Undecided) };
                points.gather(lanes, &mut values, shape, context)?;
                let newton: Vec<Residues> = cells.iter().map(|&cell| values[cell]).collect();
                points.spread(lanes, &mut values, shape, context)?;
                scale(lanes, &mut values, &g);
                if !agree(lanes, &values, &f) {
                    return Ok(Quotient::Inexact);
                }
                // What is left outside the shape's cells is not read again, and no line carries it into them.
                cells.iter().zip(newton).for_each(|(&cell, coefficient)| values[cell] = coefficient);
                (values, shape, Some(cells))
            }
        };
        points.change_basis(lanes, &mut values, shape, true, context)?;
        Ok(Quotient::Exact(match cells {
            Some(cells) => cells.iter().map(|&cell| values[cell]).collect(),
            None => values,
        }))
    }
}

#[inline(always)]
fn scale<S: Simd>(lanes: Lanes<S>, values: &mut [Residues], by: &[Residues]) {
    for (value, &by) in values.iter_mut().zip(by) {
        *value = lanes.times(lanes.load(*value), lanes.load(by)).into();
    }
}

#[inline(always)]
fn agree<S: Simd>(lanes: Lanes<S>, first: &[Residues], second: &[Residues]) -> bool {
    let mut squares = lanes.splat(0.0);
    for (&a, &b) in first.iter().zip(second) {
        let difference = lanes.reduce(lanes.load(a) - lanes.load(b));
        squares += difference * difference;
    }
    Residues::from(squares) == [0.0; LANES]
}

/// `f/g` in the `cells` and zero elsewhere, with one inversion, unless `g` vanishes in one of them.
#[inline(always)]
fn ratios<S: Simd>(lanes: Lanes<S>, f: &[Residues], g: &[Residues], cells: &[usize]) -> Option<Vec<Residues>> {
    let (mut ratios, mut running) = (vec![[0.0; LANES]; f.len()], lanes.splat(1.0));
    for &cell in cells {
        ratios[cell] = lanes.times(lanes.load(f[cell]), running).into();
        running = lanes.times(running, lanes.load(g[cell]));
    }
    running = lanes.invert(running)?;
    for &cell in cells.iter().rev() {
        ratios[cell] = lanes.times(lanes.load(ratios[cell]), running).into();
        running = lanes.times(running, lanes.load(g[cell]));
    }
    Some(ratios)
}
