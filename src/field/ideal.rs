//! From residues to elements. Modulo degree-one primes θ is an integer r, and the elements that vanish there form a
//! lattice. Rounding in a reduced basis of it gives the one short element with a given residue.

use dashu_base::{Abs, RemEuclid};
use dashu_int::IBig;

use super::{Element, Field};
use crate::cast;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lattice::span;
use crate::lifting::logarithmic::size;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense};
use crate::{integer, limits, logarithm};

/// A wrong residue rounds to something about once in 2 to this power times.
const DOUBT_BITS: usize = 24;

pub(crate) struct Ideal {
    pub modulus: IBig,
    root: IBig,
    basis: Vec<Vec<IBig>>,
    /// The coordinates of the modulus in the basis.
    pub duals: Vec<IBig>,
}

impl Ideal {
    /// The bits of a modulus that pins down μ′(θ)·γ, if the conjugates of γ have so many `bits`.
    pub fn bits_for(field: &Field, bits: f64) -> usize {
        let degree = field.degree() as f64;
        cast::count(degree * (bits.max(0.0) + 3.0) + field.spread.iter().sum::<f64>()).saturating_add(DOUBT_BITS)
    }

    /// That at which θ is `root`. A `coarser` one, whose modulus divides this, saves some of the reduction.
    pub fn new(field: &Field, root: IBig, modulus: IBig, coarser: Option<&Self>, context: &Context) -> Result<Self> {
        let degree = field.degree();
        limits::check_memory((degree * degree) as f64 * integer::bits(&modulus) as f64 / 4.0, "a lattice")?;
        let unit = |i: usize| (0..degree).map(|j| IBig::from(i == j)).collect::<Vec<_>>();
        let (mut basis, known) =
            coarser.map_or(((0..degree).map(unit).collect(), IBig::ONE), |c| (c.basis.clone(), c.modulus.clone()));
        let ring = crate::modular::prime_power::Modulo(&modulus / &known);
        let powers: Vec<IBig> =
            std::iter::successors(Some(IBig::ONE), |p| Some(p * &root % &modulus)).take(degree).collect();
        let value =
            |row: &Vec<IBig>| ring.reduce(&(row.iter().zip(&powers).map(|(c, p)| c * p).sum::<IBig>() / &known));
        let values: Vec<IBig> = basis.iter().map(value).collect();
        let Some((pivot, inverse)) = values.iter().enumerate().find_map(|(i, value)| Some((i, ring.invert(value)?)))
        else {
            return Self::new(field, root, modulus, None, context);
        };
        let along = basis[pivot].clone();
        for (i, (row, value)) in basis.iter_mut().zip(&values).enumerate() {
            let times = if i == pivot { IBig::ONE - &ring.0 } else { ring.mul(value, &inverse) };
            row.iter_mut().zip(&along).for_each(|(c, step)| *c -= &times * step);
        }
        // Each coefficient is measured against the size that it is expected to have.
        let most = field.spread.iter().copied().fold(0.0, f64::max);
        let shifts: Vec<usize> = field.spread.iter().map(|own| cast::count(most - own)).collect();
        basis.iter_mut().for_each(|row| row.iter_mut().zip(&shifts).for_each(|(c, &shift)| *c <<= shift));
        span::reduce(&mut basis, 0, context)?;
        basis.iter_mut().for_each(|row| row.iter_mut().zip(&shifts).for_each(|(c, &shift)| *c >>= shift));
        Ok(Self { duals: coordinates(&basis, &modulus, context)?, modulus, root, basis })
    }

    /// The short element with this residue, if there clearly is one.
    pub fn round(&self, residue: &IBig) -> Option<Element> {
        let (mut element, margin) = (vec![IBig::ZERO; self.basis.len()], 2 + DOUBT_BITS / self.basis.len());
        let mut parts = Vec::new();
        for dual in &self.duals {
            parts.push(self.least(residue * dual));
            if integer::bits(&parts[parts.len() - 1]) + margin > integer::bits(&self.modulus) {
                return None;
            }
        }
        // The sum is an exact multiple of the modulus, so its leading bits are enough.
        let longest = self.basis.iter().map(|row| integer::height(row)).max().unwrap_or(0);
        let dropped = integer::bits(&self.modulus).saturating_sub(longest + 16);
        for (part, row) in parts.into_iter().zip(&self.basis) {
            let part = part >> dropped;
            element.iter_mut().zip(row).for_each(|(c, step)| *c += &part * step);
        }
        let unit = &self.modulus >> dropped;
        let nearest = |c: IBig| ((&c).abs() + (&unit >> 1)) / &unit * c.signum();
        Some(dense::trimmed(element.into_iter().map(nearest).collect()))
    }

    /// The logarithm of a bound on the least residue of `dual`·μ′(θ)·γ, for an integer γ with no conjugate above 1.
    ///
    /// That residue is Σ uᵢ·cᵢ, over the coefficients cᵢ and the least residues uᵢ of `dual`·rⁱ. This holds for any `dual`.
    pub fn reach(&self, dual: &IBig, field: &Field) -> f64 {
        let multiples = std::iter::successors(Some(self.least(dual.clone())), |u| Some(self.least(u * &self.root)));
        let terms = multiples.zip(&field.spread).filter(|(u, _)| !u.is_zero()).map(|(u, spread)| size(&u) + spread);
        terms.fold(0.0, f64::max) + logarithm::log2(field.degree() as f64) + 0.01
    }

    fn least(&self, n: IBig) -> IBig {
        let rest = IBig::from(n.rem_euclid(&self.modulus));
        if &rest << 1 > self.modulus { rest - &self.modulus } else { rest }
    }
}

/// The integers z with z·`basis` = (`modulus`, 0, …, 0), from their residues.
fn coordinates(basis: &[Vec<IBig>], modulus: &IBig, context: &Context) -> Result<Vec<IBig>> {
    let mut remainders = Remainders::new(basis.len());
    for field in primes::fields() {
        context.check()?;
        let right = |j: usize| if j == 0 { field.reduce(modulus) } else { 0 };
        let equation = |j: usize| basis.iter().map(|row| field.reduce(&row[j])).chain([right(j)]).collect();
        if let Some(solution) = solve(&field, (0..basis.len()).map(equation).collect()) {
            remainders.absorb(&field, solution);
            if remainders.margin() >= DOUBT_BITS {
                return Ok(remainders.values);
            }
        }
    }
    Err(Error::Internal("the primes ran out"))
}

/// The solution of a regular system, each of whose rows ends in its right side.
fn solve(field: &Word, mut rows: Vec<Vec<u64>>) -> Option<Vec<u64>> {
    let size = rows.len();
    for k in 0..size {
        let chosen = (k..size).find(|&i| rows[i][k] != 0)?;
        rows.swap(k, chosen);
        let (pivot, below) = rows[k..].split_first_mut()?;
        let inverse = field.invert(&pivot[k])?;
        pivot[k..].iter_mut().for_each(|c| *c = field.mul(c, &inverse));
        for row in below {
            let times = field.neg(&row[k]);
            field.add_multiple(&mut row[k..], &times, &pivot[k..]);
        }
    }
    let mut solution = vec![0; size];
    for k in (0..size).rev() {
        solution[k] = field.sub(&rows[k][size], &field.dot(&rows[k][k + 1..size], &solution[k + 1..]));
    }
    Some(solution)
}

/// Elements that are known at more and more degree-one primes.
pub(crate) struct Collector {
    /// The residues of θ, and then of the elements.
    remainders: Remainders,
    /// The bits of the modulus at which to round next.
    due: usize,
}

impl Collector {
    /// For so many elements μ′(θ)·γ, where the conjugates of γ may have about so many `bits`.
    pub fn new(field: &Field, count: usize, bits: f64) -> Self {
        Self { remainders: Remainders::new(count + 1), due: Ideal::bits_for(field, bits) }
    }

    pub fn bits(&self) -> usize {
        integer::bits(&self.remainders.modulus.clone().into())
    }

    /// Takes in the `residues` at the prime where θ is `root`, and gives the elements if they now show.
    /// The `last` ideal is kept for the collectors that come to the same primes.
    pub fn absorb(
        &mut self,
        field: &Field,
        (prime, root): (&Word, u64),
        residues: impl Iterator<Item = u64>,
        last: &mut Option<Ideal>,
        context: &Context,
    ) -> Result<Option<Vec<Element>>> {
        self.remainders.absorb(prime, [root].into_iter().chain(residues));
        let (modulus, root) = (IBig::from(self.remainders.modulus.clone()), &self.remainders.values[0]);
        let is_known = last.as_ref().is_some_and(|last| last.modulus == modulus);
        if !is_known && self.bits() < self.due {
            return Ok(None);
        }
        if !is_known {
            let coarser = last.as_ref().filter(|last| (&modulus % &last.modulus).is_zero());
            *last = Some(Ideal::new(field, root.clone(), modulus, coarser, context)?);
            self.due = self.bits() + self.bits() / 2;
        }
        let mut elements = Vec::new();
        for residue in &self.remainders.values[1..] {
            context.check()?;
            let Some(element) = last.as_ref().and_then(|ideal| ideal.round(residue)) else { return Ok(None) };
            elements.push(element);
        }
        Ok(Some(elements))
    }
}
