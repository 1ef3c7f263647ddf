//! From residues to elements. Modulo primes of degree one θ is an integer r, and the elements that vanish there form a
//! lattice. Babai's rounding in a reduced basis of it gives the one short element with a given residue.

use dashu_base::{Abs, BitTest, RemEuclid};
use dashu_int::IBig;

use super::{DegreeOnePrime, Element, Field};
use crate::context::Context;
use crate::error::Result;
use crate::lattice::{Echelon, span};
use crate::lifting::logarithmic::size;
use crate::modular::prime_power::Modulo;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, dense};
use crate::{cast, integer, limits, logarithm};

/// A wrong residue rounds to something about once in 2 to this power times.
const DOUBT_BITS: usize = 24;

/// A product of powers of primes of degree one.
pub(crate) struct Ideal {
    /// The least positive integer in the ideal, and the residue of θ modulo that.
    modulus: IBig,
    root: IBig,
    basis: Vec<Vec<IBig>>,
    /// The coordinates of the modulus in the basis. Each is the first entry of a dual vector, times the modulus.
    pub duals: Vec<IBig>,
}

impl Ideal {
    /// The bits of a modulus that pins down μ′(θ)·γ, if the conjugates of γ have so many `bits`.
    pub fn bits_for(field: &Field, bits: f64) -> usize {
        let total = field.degree() as f64 * (bits.max(0.0) + 3.0) + field.coefficient_bits.iter().sum::<f64>();
        cast::count(total).saturating_add(DOUBT_BITS)
    }

    /// The ideal at which θ is `root`, for elements whose coefficients are expected to have bits that differ as the
    /// `sizes` do. A `coarser` one, whose modulus divides this, saves some of the reduction.
    pub fn new(sizes: &[f64], root: IBig, modulus: IBig, coarser: Option<&Self>, context: &Context) -> Result<Self> {
        let basis = vanishing(sizes, &root, &modulus, coarser, context)?;
        Ok(Self { duals: coordinates(&basis, &modulus, context)?, modulus, root, basis })
    }

    /// The short elements with these residues, if each clearly has one.
    pub fn round_all(&self, residues: impl Iterator<Item = IBig>, context: &Context) -> Result<Option<Vec<Element>>> {
        residues.map(|residue| context.check().map(|()| self.round(&residue))).collect()
    }

    fn round(&self, residue: &IBig) -> Option<Element> {
        let modulus_bits = integer::bits(&self.modulus);
        let margin = 2 + DOUBT_BITS / self.basis.len();
        // The coordinates of the short element, times the modulus.
        let coordinate = |dual| Some(self.least(residue * dual)).filter(|c| integer::bits(c) + margin <= modulus_bits);
        let coordinates: Vec<IBig> = self.duals.iter().map(coordinate).collect::<Option<_>>()?;
        // The sum is an exact multiple of the modulus, so its leading bits are enough.
        let longest = self.basis.iter().map(|row| integer::height(row)).max().unwrap_or(0);
        let dropped = modulus_bits.saturating_sub(longest + 16);
        let mut element = vec![IBig::ZERO; self.basis.len()];
        for (coordinate, row) in coordinates.into_iter().zip(&self.basis) {
            let leading = coordinate >> dropped;
            element.iter_mut().zip(row).for_each(|(c, step)| *c += &leading * step);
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
        let terms = multiples.zip(&field.coefficient_bits).filter(|(u, _)| !u.is_zero());
        terms.map(|(u, bits)| size(&u) + bits).fold(0.0, f64::max) + logarithm::log2(field.degree() as f64) + 0.01
    }

    /// The residue of least absolute value.
    fn least(&self, n: IBig) -> IBig {
        let rest = IBig::from(n.rem_euclid(&self.modulus));
        if &rest << 1 > self.modulus { rest - &self.modulus } else { rest }
    }
}

/// A reduced basis, shortest first, of the polynomials that vanish at `root` modulo `modulus`. They have a coefficient
/// for each of the `sizes`, which is measured against 2 to that power.
pub(crate) fn vanishing(
    sizes: &[f64],
    root: &IBig,
    modulus: &IBig,
    coarser: Option<&Ideal>,
    context: &Context,
) -> Result<Vec<Vec<IBig>>> {
    let length = sizes.len();
    limits::check_memory(cast::product([length, length, integer::bits(modulus)]) / 4.0, "a lattice")?;
    let powers = Modulo(modulus.clone()).powers(root, length);
    let refined = coarser.and_then(|coarser| refine(coarser, &powers, modulus));
    let mut basis = refined.unwrap_or_else(|| triangular(&powers, modulus));

    let largest = sizes.iter().copied().fold(0.0, f64::max);
    let shifts: Vec<usize> = sizes.iter().map(|own| cast::count(largest - own)).collect();
    basis.iter_mut().for_each(|row| row.iter_mut().zip(&shifts).for_each(|(c, &shift)| *c <<= shift));
    span::reduce(&mut basis, 0, context)?;
    basis.iter_mut().for_each(|row| row.iter_mut().zip(&shifts).for_each(|(c, &shift)| *c >>= shift));
    Ok(basis)
}

/// The basis of the modulus and each θⁱ − rⁱ, from the `powers` of r.
fn triangular(powers: &[IBig], modulus: &IBig) -> Vec<Vec<IBig>> {
    let mut basis = vec![vec![IBig::ZERO; powers.len()]; powers.len()];
    basis[0][0] = modulus.clone();
    for (i, row) in basis.iter_mut().enumerate().skip(1) {
        row[0] = -&powers[i];
        row[i] = IBig::ONE;
    }
    basis
}

/// A basis of the elements of the `coarser` ideal that vanish modulo `modulus`, given the `powers` of r there.
/// There is none unless the value of some row is a unit, with which the others can be cleared.
fn refine(coarser: &Ideal, powers: &[IBig], modulus: &IBig) -> Option<Vec<Vec<IBig>>> {
    let index = Modulo(modulus / &coarser.modulus);
    let value = |row: &Vec<IBig>| row.iter().zip(powers).map(|(c, power)| c * power).sum::<IBig>() / &coarser.modulus;
    let values: Vec<IBig> = coarser.basis.iter().map(|row| index.reduce(&value(row))).collect();
    let (pivot, inverse) = values.iter().enumerate().find_map(|(i, value)| Some((i, index.invert(value)?)))?;
    let mut basis = coarser.basis.clone();
    for (i, (row, value)) in basis.iter_mut().zip(&values).enumerate() {
        let times = if i == pivot { IBig::ONE - &index.0 } else { index.mul(value, &inverse) };
        row.iter_mut().zip(&coarser.basis[pivot]).for_each(|(c, step)| *c -= &times * step);
    }
    Some(basis)
}

/// The integers z with z·`basis` = (`modulus`, 0, …, 0), from their residues.
fn coordinates(basis: &[Vec<IBig>], modulus: &IBig, context: &Context) -> Result<Vec<IBig>> {
    let mut remainders = Remainders::new(basis.len());
    primes::search(primes::fields(), context, |prime| {
        // The determinant is the modulus, so at any other prime there is one solution (z, 1).
        let constant = prime.neg(&prime.reduce(modulus));
        if constant == 0 {
            return Ok(None);
        }
        let mut system = Echelon::new(basis.len() + 1);
        for column in 0..basis.len() {
            let entries = basis.iter().map(|row| prime.reduce(&row[column]));
            system.add(&prime, entries.chain([if column == 0 { constant } else { 0 }]).collect());
        }
        remainders.absorb(&prime, system.solution(&prime, basis.len()));
        Ok((remainders.margin() >= DOUBT_BITS).then(|| remainders.values.clone()))
    })
}

/// Elements that are known at more and more primes of degree one.
pub(crate) struct Collector {
    /// The residues of θ, and then of the elements. The first prime says how many there are.
    remainders: Option<Remainders>,
    due: usize,
}

impl Collector {
    /// One that first rounds when the modulus has `due` bits, and then whenever it has grown by half.
    pub fn new(due: usize) -> Self {
        Self { remainders: None, due }
    }

    /// The bits of the modulus at which it rounds next.
    pub fn due(&self) -> usize {
        self.due
    }

    /// Takes in the `residues` at a new prime, and gives the elements if they now show.
    /// The `last` ideal is kept for the collectors that come to the same primes.
    pub fn absorb(
        &mut self,
        field: &Field,
        prime: &DegreeOnePrime,
        residues: Vec<u64>,
        last: &mut Option<Ideal>,
        context: &Context,
    ) -> Result<Option<Vec<Element>>> {
        let remainders = self.remainders.get_or_insert_with(|| Remainders::new(1 + residues.len()));
        remainders.absorb(&prime.residues, [prime.root].into_iter().chain(residues));
        let bits = remainders.modulus.bit_len();
        let modulus = IBig::from(remainders.modulus.clone());
        let ideal = match last {
            Some(known) if known.modulus == modulus => known,
            _ if bits < self.due => return Ok(None),
            _ => {
                self.due = bits + bits / 2;
                let coarser = last.as_ref().filter(|last| (&modulus % &last.modulus).is_zero());
                let root = remainders.values[0].clone();
                let ideal = Ideal::new(&field.coefficient_bits, root, modulus, coarser, context)?;
                last.insert(ideal)
            }
        };
        ideal.round_all(remainders.values[1..].iter().cloned(), context)
    }
}
