//! The witness for a polynomial f that is a smaller one, g, in monomials u₁, …, uᵣ.
//!
//! An invertible change of variables makes those monomials triangular: uᵢ is wᵢ^kᵢ times a monomial in the earlier w.
//! So f comes from g by taking one root at a time, and Capelli's theorem shows that each keeps it irreducible. The
//! theorem needs zeros modulo primes of the polynomials on the way, whose degrees may be huge. But each is g in other
//! coordinates, so only g is ever solved, for uᵢ.

use dashu_base::{AbsOrd, DivEuclid, RemEuclid};
use dashu_int::IBig;

use super::images::{decoded, gather, random_point, term_values};
use super::without_inflation;
use super::witness::{Descent, Inflation, NoPower, Witness};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::modular::{self, Ring, Word, primes};
use crate::poly::Poly;
use crate::polytope::{Chart, Lattice};

type Matrix = Vec<Vec<IBig>>;

/// The work on a basis grows faster than the cube of the number of variables.
const MOST_VARIABLES: usize = 64;

/// The checker factors a power by trial division, up to this many bits.
const POWER_BITS: usize = 48;

/// The highest degree whose roots are sought modulo a prime.
const ROOT_DEGREE: u64 = 4096;

/// A zero is sought at this many primes, and some more for each unit of the degree: a normal polynomial of degree n has
/// a root modulo one prime in n.
const LEAST_PRIMES: u64 = 200;
const PRIMES_PER_DEGREE: u64 = 24;

pub(super) fn prove(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    prove_within(f, u32::MAX, context)
}

/// Gives up if g has a degree above the `highest`.
pub(super) fn prove_within(f: &Poly, highest: u32, context: &Context) -> Result<Option<Witness>> {
    if f.arity() > MOST_VARIABLES {
        return Ok(None);
    }
    let is_whole = |lattice: &Lattice| lattice.rank() == f.arity() && lattice.is_unit();
    let lattice = Lattice::of(f, is_whole, context)?.unwrap_or_else(|| Lattice::whole(f.arity()));
    let chart = Chart::new(lattice, f, context)?;
    let deflated = chart.forth(f, context)?.primitive();
    let lowest = |f: &Poly| f.degrees().into_iter().min();
    let is_no_smaller = deflated.arity() == f.arity() && lowest(&deflated) >= lowest(f);
    if is_no_smaller || deflated.degrees().iter().any(|&degree| degree > highest) {
        return Ok(None);
    }
    let Some(witness) = without_inflation(&deflated, context)? else { return Ok(None) };
    let Some(descent) = descent(chart.basis(), &deflated, context)? else { return Ok(None) };
    Ok(Some(Witness::Inflation(Inflation { monomials: chart.basis().to_vec(), deflated, witness, descent }.into())))
}

/// The steps from the polynomial down to `g`, whose variables stand for these `monomials`.
fn descent(monomials: &[Vec<IBig>], g: &Poly, context: &Context) -> Result<Option<Vec<Descent>>> {
    let rank = monomials.len();
    let Triangular { exponents, forms, variables } = Triangular::of(monomials, context)?;
    let mut steps = Vec::new();
    if variables != identity(monomials[0].len()) {
        steps.push(Descent::Change { forms, monomials: variables });
    }
    for variable in (0..rank).rev() {
        let row = &exponents[variable];
        if integer::bits(&row[variable]) > POWER_BITS {
            return Ok(None);
        }
        let power = u64::try_from(&row[variable]).unwrap_or(1);
        let mut points = Vec::new();
        for exponent in primes::word_divisors(power).into_iter().chain(power.is_multiple_of(4).then_some(4)) {
            let Some(point) = find_no_power(g, &exponents, variable, exponent, context)? else { return Ok(None) };
            points.push(point);
        }
        steps.extend((power > 1).then_some(Descent::Capelli { variable, power, points }));
        if !row[..variable].iter().all(IBig::is_zero) {
            let [mut forms, mut monomials] = [identity(rank), identity(rank)];
            for earlier in 0..variable {
                monomials[variable][earlier] = row[earlier].clone();
                forms[earlier][variable] = -&row[earlier];
            }
            steps.push(Descent::Change { forms, monomials });
        }
    }
    Ok(Some(steps))
}

fn identity(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| u8::from(i == j).into()).collect()).collect()
}

/// The variables w in which some monomials are triangular: Hermite's normal form, by operations on columns.
struct Triangular {
    /// For each monomial, its exponents in the w. The last that is not zero is positive, and lies on the diagonal.
    exponents: Matrix,
    /// The exponent of each w, as a linear form in the old exponents.
    forms: Matrix,
    /// The old exponents of each w.
    variables: Matrix,
}

impl Triangular {
    fn of(monomials: &[Vec<IBig>], context: &Context) -> Result<Self> {
        let arity = monomials[0].len();
        let mut this = Self { exponents: monomials.to_vec(), forms: identity(arity), variables: identity(arity) };
        for i in 0..monomials.len() {
            // Euclid's algorithm on the rest of the row.
            while !this.exponents[i][i + 1..].iter().all(IBig::is_zero) {
                context.check()?;
                let row = &this.exponents[i];
                let nonzero = (i..arity).filter(|&j| !row[j].is_zero());
                this.exchange(i, nonzero.min_by(|&a, &b| row[a].abs_cmp(&row[b])).unwrap_or(i));
                (i + 1..arity).for_each(|column| this.reduce(i, column));
            }
            if integer::is_negative(&this.exponents[i][i]) {
                let column = this.exponents.iter_mut().map(|row| &mut row[i]);
                column.chain(&mut this.forms[i]).chain(&mut this.variables[i]).for_each(|entry| *entry = -&*entry);
            }
            (0..i).for_each(|column| this.reduce(i, column));
        }
        this.forms.truncate(monomials.len());
        this.variables.truncate(monomials.len());
        Ok(this)
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.exponents.iter_mut().for_each(|row| row.swap(a, b));
        self.forms.swap(a, b);
        self.variables.swap(a, b);
    }

    /// Subtracts from a `column` the multiple of column `pivot` that leaves a remainder in that row.
    fn reduce(&mut self, pivot: usize, column: usize) {
        let times = (&self.exponents[pivot][column]).div_euclid(&self.exponents[pivot][pivot]);
        for row in &mut self.exponents {
            row[column] = &row[column] - &times * &row[pivot];
        }
        for k in 0..self.forms.len() {
            self.forms[column][k] = &self.forms[column][k] - &times * &self.forms[pivot][k];
            self.variables[pivot][k] = &self.variables[pivot][k] + &times * &self.variables[column][k];
        }
    }
}

/// A simple zero at which wᵢ^kᵢ is no power with this `exponent`, for i the `variable`. Its coordinates are the earlier
/// w, that power, and the later u.
fn find_no_power(
    g: &Poly,
    exponents: &Matrix,
    variable: usize,
    exponent: u64,
    context: &Context,
) -> Result<Option<NoPower>> {
    let degree = u64::from(g.degrees()[variable]);
    let mut random = context.random(exponent);
    let candidates =
        (exponent + 1..1 << Word::BITS).step_by(exponent.narrow()).filter(|&n| n > 2 && primes::is_prime(n));
    // The exponents count only modulo p − 1, so small primes serve at any degree.
    let affordable = candidates.take_while(|&prime| degree.min(prime) <= ROOT_DEGREE);
    for prime in affordable.take((LEAST_PRIMES + PRIMES_PER_DEGREE * degree.min(ROOT_DEGREE)).narrow()) {
        context.check()?;
        let field = Word::new(prime);
        let mut point = random_point(&field, g.arity(), &mut random);
        point[variable] = field.one();
        let monomial = |row: &Vec<IBig>| {
            let power =
                |(w, e): (&u64, &IBig)| field.pow(w, e.rem_euclid(IBig::from(prime - 1)).try_into().unwrap_or(0));
            point[..variable].iter().zip(row).map(power).fold(field.one(), |product, w| field.mul(&product, &w))
        };
        let at: Vec<u64> =
            exponents[..variable].iter().map(monomial).chain(point[variable..].iter().copied()).collect();
        let values = term_values(&field, g, &at);
        let image = gather(&field, g, &values, &|e| (u64::from(e[variable]) % (prime - 1)).narrow());
        let scale = field.invert(&monomial(&exponents[variable])).unwrap_or(0);
        for root in modular::factor::roots(&field, &image, context)? {
            let weighted = g.terms().zip(&values).map(|((e, _), value)| {
                field.mul(&field.mul(value, &field.encode(e[variable].into())), &field.pow(&root, e[variable].into()))
            });
            point[variable] = field.mul(&root, &scale);
            if field.pow(&point[variable], (prime - 1) / exponent) != field.one()
                && weighted.fold(0, |sum, term| field.add(&sum, &term)) != 0
            {
                return Ok(Some(NoPower { prime, point: decoded(&field, &point) }));
            }
        }
    }
    Ok(None)
}
