//! One variable over a number field, after Belabas: factor at a degree-one prime, lift, and recombine by a knapsack.
//!
//! Such a prime exists in every field. Every true factor is a product of some of the modular factors in hand, so if as
//! many true factors are found as there are modular ones, each is irreducible.

use dashu_int::IBig;

use super::proof::Bound;
use crate::context::Context;
use crate::cost;
use crate::error::{Error, Result};
use crate::field::{self, Dense, Field, Ideal, value_at};
use crate::journal::Tool;
use crate::lifting::adic::{Adic, Lifting};
use crate::lifting::logarithmic::Side;
use crate::lifting::recombination::{self, Dual, Feed, Recombination};
use crate::modular::factor::{self, Degrees};
use crate::modular::prime_power::Modulo;
use crate::modular::{Digits, Residues, Ring, Small, dense, primes};
use crate::poly::Poly;
use crate::proof::Factors;
use crate::sort::Arrange;
use crate::step::counted;
use crate::{cast, limits};

/// The primes start below 2 to this power, where a product of digits is one transform.
const PRIME_BITS: u32 = 19;
/// The degrees are looked at above no more rational primes.
const MOST_PRIMES: usize = 24;
/// In a large field, where primes of degree one can be rare, so many above one rational prime are looked at.
const CONJUGATE_PRIMES: usize = 4;
/// After so many unsuitable degree-one primes the larger ones are tried, and after so many of those the search ends.
const FAILURES: usize = 256;
/// How many coefficients in a row may teach the knapsack nothing, before the factors are first lifted further.
const PATIENCE: usize = 2;

/// A prime of degree one at which the polynomial stays squarefree, and the degrees of its factors there.
struct Local {
    residues: Small,
    root: f64,
    degrees: Degrees<f64>,
}

/// The irreducible factors of a squarefree `f` with a nonzero constant term. Their degrees are multiples of `step`.
pub(super) fn factors(field: &Field, f: &Poly, step: u64, context: &Context) -> Result<Factors<Field>> {
    let coefficients = field::to_dense(f)?;
    let mut possible = possible_degrees(&coefficients, step);
    let best = choose(field, &coefficients, &mut possible, context)?;
    if let Some(bound) = Bound::by_degrees(f, &possible)
        && let Some(whole) = bound.whole(field, context)?
    {
        return Ok(whole);
    }
    let unsuitable = || Error::Limit("the coefficients are divisible by too many primes of the field".into());
    Search::new(field, f, coefficients, best.ok_or_else(unsuitable)?, context)?.run()
}

/// A squarefree `f` as its only factor, if a short look at the degrees proves that. Those of its factors are multiples
/// of `step`.
///
/// At worst one prime in n has degree one, for a field of degree n. So there are n tries for each degree of `f`.
pub(super) fn by_degrees(field: &Field, f: &Poly, step: u64, context: &Context) -> Result<Option<Factors<Field>>> {
    let coefficients = field::to_dense(f)?;
    let mut possible = possible_degrees(&coefficients, step);
    let mut tried = 0;
    for prime in primes::below(1 << PRIME_BITS).take(field.degree() * (coefficients.len() - 1)) {
        if !possible[1..].contains(&true) || tried >= MOST_PRIMES {
            break;
        }
        context.check()?;
        let residues = Small::new(prime, context.level);
        let mut roots = factor::roots(&residues, &dense::reduce(&residues, &field.polynomial), context)?;
        roots.arrange_by(f64::total_cmp);
        tried += usize::from(!roots.is_empty());
        for root in roots.into_iter().take(CONJUGATE_PRIMES) {
            if let Some(local) = Local::at(residues, root, field, &coefficients, context)? {
                local.degrees.keep_sums(&mut possible);
            }
        }
    }
    Bound::by_degrees(f, &possible).map_or(Ok(None), |bound| bound.whole(field, context))
}

/// For each degree up to half that of `f`, whether it is a multiple of `step`.
fn possible_degrees(f: &Dense, step: u64) -> Vec<bool> {
    (0..f.len().div_ceil(2) as u64).map(|degree| degree.is_multiple_of(step)).collect()
}

/// The prime with the fewest factors among several. It strikes the degrees that they rule out from the `possible` ones
/// of a factor, and stops once none is left.
fn choose(field: &Field, f: &Dense, possible: &mut [bool], context: &Context) -> Result<Option<Local>> {
    if !possible[1..].contains(&true) {
        return Ok(None);
    }
    let most = cost::algebraic::primes(field.degree(), f.len()).min(MOST_PRIMES);
    let mut best: Option<Local> = None;
    let mut tried = 0;
    let mut failures = 0;
    let mut candidates = primes::below(1 << PRIME_BITS);
    while tried < most && failures < 2 * FAILURES {
        context.check()?;
        let Some(prime) = candidates.next() else { break };
        let residues = Small::new(prime, context.level);
        let roots = factor::roots(&residues, &dense::reduce(&residues, &field.polynomial), context)?;
        let Some(root) = roots.into_iter().reduce(f64::min) else { continue };
        let Some(local) = Local::at(residues, root, field, f, context)? else {
            failures += 1;
            if failures == FAILURES {
                candidates = primes::below(1 << Small::BITS);
            }
            continue;
        };
        if !local.degrees.keep_sums(possible) {
            context.used(Tool::PrimeDegrees);
            context.explain(|| "the degrees at degree-one primes leave no room for a factor: irreducible".into());
            break;
        }
        best = best.filter(|best| best.degrees.count() <= local.degrees.count()).or(Some(local));
        tried += 1;
    }
    Ok(best)
}

impl Local {
    /// None unless θ is a simple `root`, and `f` keeps both its ends and stays squarefree.
    fn at(residues: Small, root: f64, field: &Field, f: &Dense, context: &Context) -> Result<Option<Self>> {
        let image: Vec<f64> = f.iter().map(|c| value_at(&residues, c, &root)).collect();
        let units = [image[0], image[f.len() - 1], value_at(&residues, &field.derivative, &root)];
        if units.contains(&0.0) || !dense::is_squarefree(&residues, &image, context)? {
            return Ok(None);
        }
        let monic = dense::monic(&residues, &image).unwrap_or_default();
        Ok(Some(Self { residues, root, degrees: factor::distinct_degrees(&residues, &monic, context)? }))
    }
}

/// The lifting of the reversed polynomial, whose modular factors have the constant term one.
struct Search<'a> {
    field: &'a Field,
    f: &'a Poly,
    reversed: Dense,
    adic: Adic<'a>,
    /// What θ is, to the precision of the lifting.
    root: IBig,
    lifting: Lifting,
    recombination: Recombination,
}

/// A power of the prime, and the reversed polynomial times μ′(θ) modulo that.
struct Precision {
    ideal: Ideal,
    image: Vec<IBig>,
}

impl<'a> Search<'a> {
    fn new(field: &'a Field, f: &'a Poly, mut coefficients: Dense, local: Local, context: &'a Context) -> Result<Self> {
        let Local { residues, root, degrees } = local;
        let factors = factor::separate(&residues, degrees, context)?;
        context.used(Tool::PrimeIdeal);
        context.explain(|| {
            format!("{} at a degree-one prime above {}", counted(factors.len(), "factor"), residues.prime())
        });
        coefficients.reverse();
        let sides = Side::of_sizes(coefficients.iter().map(|c| field.size(c)).collect());
        Ok(Self {
            field,
            f,
            reversed: coefficients,
            adic: Adic { field: residues, context },
            root: residues.lift(&root),
            lifting: Lifting::new(factors.into_iter().map(|g| Digits::new(g).reversed()).collect()),
            recombination: Recombination::new(sides, PATIENCE),
        })
    }

    /// Lifts further and further, and at each precision joins modular factors until they are the true ones.
    fn run(mut self) -> Result<Factors<Field>> {
        let surplus = 12.0 + self.lifting.factors.len() as f64 / 3.0;
        let mut bits = self.recombination.least_bound().max(0.0) + surplus;
        let mut coarser = None;
        loop {
            self.adic.context.progress("recombining over the field", 0, 0)?;
            let precision = self.raise(bits, coarser.as_ref())?;
            loop {
                if let Some(factors) = self.read(&precision)? {
                    return Ok(factors);
                }
                if !self.join(&precision)? {
                    break;
                }
            }
            coarser = Some(precision.ideal);
            bits = 1.6 * bits + 8.0;
        }
    }

    /// Lifts until integers of the field with so many `bits` show.
    fn raise(&mut self, bits: f64, coarser: Option<&Ideal>) -> Result<Precision> {
        let field = self.field;
        let digits = cast::count(Ideal::bits_for(field, bits) as f64 / (self.adic.field.prime() as f64).log2()) + 1;
        limits::check_memory(cast::product([128, self.reversed.len(), digits]), "lifting the modular factors")?;
        let ring = self.raise_root(digits)?;
        let derivative = value_at(&ring, &field.derivative, &self.root);
        let multiples = std::iter::successors(Some(derivative), |multiple| Some(ring.mul(multiple, &self.root)));
        let multiples: Vec<IBig> = multiples.take(field.degree()).collect();
        let image: Vec<IBig> = self.reversed.iter().map(|c| ring.dot(c, &multiples)).collect();
        self.lifting.raise(&self.adic, &image, digits)?;
        let ideal = Ideal::new(&field.coefficient_bits, self.root.clone(), ring.0, coarser, self.adic.context)?;
        Ok(Precision { ideal, image })
    }

    /// Lifts the root to so many `digits` by Newton's method, and gives the ring of those.
    fn raise_root(&mut self, digits: usize) -> Result<Modulo> {
        let mut ring = Modulo(IBig::ONE);
        for halvings in (0..=digits.ilog2()).rev() {
            self.adic.context.check()?;
            ring = Modulo(IBig::from(self.adic.field.prime()).pow(digits.div_ceil(1 << halvings)));
            let [value, derivative] =
                [&self.field.polynomial, &self.field.derivative].map(|f| value_at(&ring, f, &self.root));
            let inverse = ring.invert(&derivative).ok_or(Error::Internal("a root is not simple"))?;
            self.root = ring.sub(&self.root, &ring.mul(&value, &inverse));
        }
        Ok(ring)
    }

    /// The factors of the polynomial, if each modular factor is a true one. The longest comes by division.
    fn read(&self, Precision { ideal, image }: &Precision) -> Result<Option<Factors<Field>>> {
        let context = self.adic.context;
        let bound = Bound::by_lifting(self.f, &self.lifting);
        if let Some(whole) = bound.whole(self.field, context)? {
            return Ok(Some(whole));
        }
        let mut rounded = Vec::new();
        for factor in &self.lifting.factors[..self.lifting.factors.len() - 1] {
            let residues = factor.to_integers(&self.adic.field, context)?;
            let Some(g) = ideal.round_all(residues.iter().rev().map(|c| c * &image[0]), context)? else {
                return Ok(None);
            };
            rounded.push(field::from_dense(g));
        }
        let divisors = rounded.into_iter().map(|g| Ok((self.field.normal(g, context)?, 1))).collect::<Result<_>>()?;
        bound.accept(self.field, divisors, context)
    }

    /// Feeds the knapsack what this precision shows. True if that has joined modular factors that no true one parts.
    fn join(&mut self, Precision { ideal, image }: &Precision) -> Result<bool> {
        let dual = |multiplier| Dual { multiplier: Some(multiplier), bits: ideal.reach(multiplier, self.field) };
        let mut duals: Vec<Dual> = ideal.duals.iter().map(dual).collect();
        duals.arrange_by(|a, b| a.bits.total_cmp(&b.bits));
        let surplus = 4.0 + self.lifting.factors.len() as f64 / 4.0;
        let feed = Feed { f: image, duals: &duals, surplus, is_discouraging: &|_| true };
        let Some(classes) = self.recombination.classes(&self.adic, &self.lifting, &feed)? else { return Ok(false) };
        self.lifting = recombination::join(&self.adic, &self.lifting, &classes)?;
        Ok(true)
    }
}
