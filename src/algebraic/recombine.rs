//! One variable over a number field, after Belabas: factor at a degree-one prime, lift, and recombine by a knapsack.
//!
//! Such a prime exists in every field. Every true factor is a product of some of the modular factors in hand, so if as
//! many true factors are found as there are modular ones, each is irreducible.

use dashu_int::IBig;

use super::dense::{self, Dense, at};
use crate::cast;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::field::Ideal;
use crate::lattice::Knapsack;
use crate::lifting::adic::{Adic, Lifting};
use crate::lifting::logarithmic::Side;
use crate::modular::factor::{self, Degrees};
use crate::modular::prime_power::Modulo;
use crate::modular::{self, Digits, Residues, Ring, Small, primes};

/// The primes start below 2 to this power, where a product of digits is one transform.
const PRIME_BITS: u32 = 19;
/// After so many unsuitable degree-one primes the larger ones are tried, and after so many of those the search ends.
const FAILURES: usize = 256;
/// After this many coefficients in a row that teach nothing, more digits are the better bet. It doubles with them.
const PATIENCE: usize = 2;

/// A degree-one prime, and the irreducible factors there of the reversed polynomial, with constant terms one.
struct Local {
    field: Small,
    root: f64,
    factors: Vec<Digits>,
}

/// The irreducible factors, in [normal](dense::normal) form, of a squarefree `f` with a nonzero constant term.
/// Their degrees are known to be multiples of `step`.
pub(super) fn factors(field: &Field, f: &Dense, step: usize, context: &Context) -> Result<Vec<Dense>> {
    let whole = || Ok(vec![dense::normal(field, f, context)?]);
    let Some(local) = choose(field, f, step, context)? else { return whole() };
    context.explain(|| format!("{} factors at a degree-one prime above {}", local.factors.len(), local.field.prime()));
    let reversed: Dense = f.iter().rev().cloned().collect();
    let mut search = Search {
        field,
        adic: Adic { field: local.field, context },
        root: local.field.lift(&local.root),
        lifting: Lifting::new(local.factors),
        sides: Side::of_sizes(reversed.iter().map(|c| field.size(c)).collect()),
        reversed,
        knapsack: None,
        patience: PATIENCE,
    };
    let surplus = 12.0 + search.lifting.factors.len() as f64 / 3.0;
    let mut bits = search.sides.iter_mut().map(Side::bound).fold(f64::MAX, f64::min).max(0.0) + surplus;
    let mut coarser = None;
    loop {
        context.progress("recombining over the field", 0, 0)?;
        let (ideal, image) = search.raise(bits, coarser.as_ref())?;
        loop {
            if search.lifting.factors.len() == 1 {
                return whole();
            }
            if let Some(factors) = search.read(f, &ideal, &image)? {
                return Ok(factors);
            }
            if !search.merge(&ideal, &image)? {
                break;
            }
        }
        (coarser, bits) = (Some(ideal), 1.6 * bits + 8.0);
    }
}

/// The prime with the fewest factors among several; none if the degrees there prove `f` irreducible.
fn choose(field: &Field, f: &Dense, step: usize, context: &Context) -> Result<Option<Local>> {
    let mut possible: Vec<bool> = (0..f.len().div_ceil(2)).map(|degree| degree.is_multiple_of(step)).collect();
    if !possible[1..].contains(&true) {
        return Ok(None);
    }
    // A prime costs the square of the degree of f, and what it may save the fourth power of that of the field.
    let most = (4 + (field.degree().pow(3) * 16 / f.len().saturating_pow(2)).isqrt()).min(24);
    let (mut best, mut tried, mut failures) = (None::<(Small, f64, Degrees<f64>)>, 0, 0);
    let mut candidates = primes::below(1 << PRIME_BITS);
    while tried < most && failures < 2 * FAILURES {
        context.check()?;
        let Some(prime) = candidates.next() else { break };
        let small = Small::new(prime, context.level);
        let roots = factor::roots(&small, &modular::dense::reduce(&small, &field.polynomial), context)?;
        let Some(root) = roots.into_iter().reduce(f64::min) else { continue };
        let image: Vec<f64> = f.iter().map(|c| at(&small, c, &root)).collect();
        let are_units = [image[0], image[f.len() - 1], at(&small, &field.slope, &root)].iter().all(|c| *c != 0.0);
        if !are_units || !modular::dense::is_squarefree(&small, &image, context)? {
            failures += 1;
            if failures == FAILURES {
                candidates = primes::below(1 << Small::BITS);
            }
            continue;
        }
        let image = modular::dense::monic(&small, &image).unwrap_or_default();
        let degrees = factor::distinct_degrees(&small, &image, context)?;
        if !degrees.keep_sums(&mut possible) {
            context.explain(|| "the degrees at degree-one primes leave no room for a factor: irreducible".into());
            return Ok(None);
        }
        best = best.filter(|best| best.2.count() <= degrees.count()).or(Some((small, root, degrees)));
        tried += 1;
    }
    let unsuitable = || Error::Limit("the coefficients are divisible by too many primes of the field".into());
    let (small, root, degrees) = best.ok_or_else(unsuitable)?;
    let factors = factor::separate(&small, degrees, context)?.into_iter().map(|g| Digits::new(g).reversed());
    Ok(Some(Local { field: small, root, factors: factors.collect() }))
}

struct Search<'a> {
    field: &'a Field,
    adic: Adic<'a>,
    reversed: Dense,
    /// What θ is, to the precision of the lifting.
    root: IBig,
    lifting: Lifting,
    sides: [Side; 2],
    knapsack: Option<Knapsack>,
    patience: usize,
}

impl Search<'_> {
    /// Lifts until integers of the field with so many `bits` show. Gives the ideal, and the reversed polynomial times
    /// μ′(θ) modulo that.
    fn raise(&mut self, bits: f64, coarser: Option<&Ideal>) -> Result<(Ideal, Vec<IBig>)> {
        let (field, prime, context) = (self.field, self.adic.field.prime(), self.adic.context);
        let precision = cast::count(Ideal::bits_for(field, bits) as f64 / (prime as f64).log2()) + 1;
        crate::limits::check_memory(
            128.0 * self.reversed.len() as f64 * precision as f64,
            "lifting the modular factors",
        )?;
        let mut ring = Modulo(IBig::ONE);
        for halvings in (0..=precision.ilog2()).rev() {
            context.check()?;
            ring = Modulo(IBig::from(prime).pow(precision.div_ceil(1 << halvings)));
            let inverse =
                ring.invert(&at(&ring, &field.slope, &self.root)).ok_or(Error::Internal("a root is not simple"))?;
            self.root = ring.sub(&self.root, &ring.mul(&at(&ring, &field.polynomial, &self.root), &inverse));
        }
        let powers =
            std::iter::successors(Some(at(&ring, &field.slope, &self.root)), |p| Some(ring.mul(p, &self.root)));
        let powers: Vec<IBig> = powers.take(field.degree()).collect();
        let image: Vec<IBig> = self.reversed.iter().map(|c| ring.dot(c, &powers)).collect();
        self.lifting.raise(&self.adic, &image, precision)?;
        Ok((Ideal::new(field, self.root.clone(), ring.0, coarser, context)?, image))
    }

    /// The factors of `f`, if each modular factor is a true one. The longest comes by division.
    fn read(&self, f: &Dense, ideal: &Ideal, image: &[IBig]) -> Result<Option<Vec<Dense>>> {
        let (context, mut raw) = (self.adic.context, Vec::new());
        for factor in &self.lifting.factors[..self.lifting.factors.len() - 1] {
            let mut found = Vec::new();
            for c in factor.to_integers(&self.adic.field, context)?.iter().rev() {
                context.check()?;
                let Some(element) = ideal.round(&(c * &image[0])) else { return Ok(None) };
                found.push(element);
            }
            raw.push(found);
        }
        let mut factors = raw.iter().map(|g| dense::normal(self.field, g, context)).collect::<Result<Vec<_>>>()?;
        let Some(rest) = dense::divide(self.field, f, &factors.iter().map(|g| (g, 1)).collect::<Vec<_>>(), context)?
        else {
            return Ok(None);
        };
        factors.push(dense::normal(self.field, &rest, context)?);
        Ok(Some(factors))
    }

    /// Feeds the knapsack what this precision shows. True if that has joined modular factors that no true one parts.
    ///
    /// A coefficient of f·g′/g is an integer of the field for a true factor g, and each dual vector of the ideal takes
    /// it to a small integer.
    fn merge(&mut self, ideal: &Ideal, image: &[IBig]) -> Result<bool> {
        let (adic, factors, precision) = (&self.adic, &self.lifting.factors, self.lifting.precision());
        let (base, count) = (adic.field.prime() as f64, factors.len());
        let room = precision as f64 * base.log2() - 4.0 - count as f64 / 4.0;
        let mut duals: Vec<(f64, &IBig)> =
            ideal.duals.iter().map(|dual| (ideal.reach(dual, self.field), dual)).collect();
        duals.sort_by(|a, b| a.0.total_cmp(&b.0));
        let knapsack = match &mut self.knapsack {
            Some(knapsack) => knapsack,
            empty => empty.insert(Knapsack::new(count)?),
        };
        let (mut idle, mut classes) = (0, None);
        while classes.is_none() && self.sides[0].next + self.sides[1].next < image.len() - 1 && idle < self.patience {
            let [low, high] = &mut self.sides;
            let side = if low.bound() <= high.bound() { low } else { high };
            let bound = side.bound();
            if bound + duals[0].0 > room {
                break;
            }
            let values = side.take(adic, image, factors)?;
            idle += 1;
            for (reach, dual) in duals.iter().filter(|(reach, _)| bound + reach <= room) {
                let column =
                    adic.times(&values, &adic.convert(std::slice::from_ref(dual), precision)?, 0..count, precision)?;
                if !knapsack.feed(column.planes(), base, bound + reach, adic.context)? {
                    continue;
                }
                if knapsack.rank() == 0 {
                    return Err(Error::Internal("the lattice lost the polynomial itself"));
                }
                idle = 0;
                classes = Some(knapsack.classes()).filter(|all| all.len() <= knapsack.rank() && all.len() < count);
                if classes.is_some() {
                    break;
                }
            }
        }
        self.sides.iter_mut().for_each(Side::rewind);
        let Some(classes) = classes else {
            self.patience *= 1 + usize::from(idle == self.patience);
            return Ok(false);
        };
        let join =
            |class: &Vec<usize>| adic.product(&class.iter().map(|&i| &factors[i]).collect::<Vec<_>>(), precision);
        self.lifting = Lifting::new(classes.iter().map(join).collect::<Result<_>>()?);
        self.knapsack = None;
        Ok(true)
    }
}
