//! The sparse lifting of a gcd or its cofactor modulo primes of one word, and the way back to exact coefficients.
//!
//! No fibre is taken over the integers. At each prime the gcd of the inputs' fibres splits that of the carrier in two,
//! and [`recover`] lifts both until the one with the shorter coefficients shows. The later primes lift only that one.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::Ground;
use super::lines::{add_by_powers, values};
use super::task::{Input, Task};
use crate::cast::{self, Narrow};
use crate::context::Random;
use crate::error::Result;
use crate::field::{Collector, DegreeOnePrime, Ideal, Lift};
use crate::finite::Side;
use crate::interpolation::{Direction, Setting, Sketch};
use crate::lifting::Lifter;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Residues, Ring, Word, dense, fractions, power_sums};
use crate::poly::{Poly, extension};
use crate::recover::{self, Recovery, Reduction};
use crate::structure;

/// The coordinates of the point are below this, and so are nonzero modulo every prime of the integers that is used.
const COORDINATES: u64 = 1 << 48;
/// Rational reconstruction is tried so many times while the primes double.
const RECONSTRUCTIONS: usize = 4;
/// The first guess at the bits by which the coefficients of a part over a number field pass the carrier's heaviest.
const FIRST_BITS: f64 = 8.0;
/// The rounds up to which each doubles the orders of a lifting. An unlucky point uses them all.
const PATIENT_ROUNDS: usize = 8;

impl Task<'_> {
    /// A guess at the gcd of the `carrier` and the `others`, or at its cofactor in the carrier.
    pub(super) fn lift_in_words(
        &self,
        carrier: &Input,
        others: &[&Input],
        round: usize,
    ) -> Result<Option<(Side, Poly)>> {
        let context = self.context;
        let support = &*structure::support(&carrier.f, self.ground.extension().is_some());
        let mut random = context.random(round as u64);
        let word = if let Ground::Residues(prime) = self.ground { prime.word() } else { None };
        let range = word.map_or(COORDINATES, |field| field.prime() - 1);
        let point: Vec<i64> = (0..self.variables).map(|_| 1 + random.below(range).narrow::<i64>()).collect();
        let mut direction = Direction::choose(support, &mut random, context)?;
        Lifter::<Word>::check_memory(direction.width)?;
        let mut may_widen = true;
        loop {
            let setting = Setting { f: support, direction: &direction, point: &point, multiplicity: 1 };
            let mut ideal = None;
            let exact = self.exact(carrier, setting, round, &mut ideal)?;
            let mut recovery = Parts {
                task: self,
                carrier,
                others,
                setting,
                may_widen,
                wider: None,
                length: None,
                exact,
                found: None,
            };
            let rational = primes::for_round(power_sums::BITS, round, context);
            let plain = |residues| Ok(DegreeOnePrime { residues, root: 0 });
            let primes: Box<dyn Iterator<Item = Result<DegreeOnePrime>>> = match (self.ground.extension(), word) {
                (Some(field), _) => Box::new(field.degree_one_primes(rational, context)),
                (_, Some(_)) => Box::new(word.into_iter().map(plain)),
                _ => Box::new(rational.map(plain)),
            };
            let patience = round.min(PATIENT_ROUNDS);
            recover::interpolate(&mut recovery, primes, setting, vec![0, 1], patience, &mut random, context)?;
            let Parts { wider, found, .. } = recovery;
            let Some(wider) = wider else { return Ok(found.map(|(side, part)| (Side::BOTH[side], part))) };
            context.explain(|| format!("both parts are long: lifting a fibre of degree {}", wider.width));
            (direction, may_widen) = (wider, false);
        }
    }

    /// The way back to exact coefficients in this domain.
    fn exact<'e>(
        &'e self,
        carrier: &'e Input,
        setting: Setting,
        round: usize,
        ideal: &'e mut Option<Ideal>,
    ) -> Result<Exact<'e>> {
        let f = &*carrier.f;
        let heaviest = setting.direction.extent(setting.f, self.context)?.heaviest;
        let degree_sum = carrier.degrees.iter().fold(0usize, |sum, &degree| sum.saturating_add(degree as usize));
        let spare_bits = Word::BITS as usize + recover::growth_bits(degree_sum, round);
        Ok(match self.ground {
            Ground::Residues(_) => Exact::Residues,
            Ground::Numbers(field) if field.degree() == 1 => {
                Exact::Integers { heaviest: &f.coefficients()[heaviest], spare_bits, remainders: None }
            }
            Ground::Numbers(field) => {
                let heaviest = extension::elements(f).nth(heaviest).map(|(_, element)| element).unwrap_or_default();
                let widest = extension::elements(f).map(|(_, element)| field.size(&element)).fold(0.0, f64::max);
                Exact::Numbers(Lift {
                    field,
                    f: Some(f),
                    fibres: Vec::new(),
                    multiplier: field.times(&heaviest, &field.derivative),
                    collector: Collector::new(Ideal::bits_for(field, field.size(&heaviest) + FIRST_BITS)),
                    most_bits: Ideal::bits_for(field, widest + spare_bits as f64).saturating_mul(2),
                    ideal,
                    found: Vec::new(),
                    context: self.context,
                })
            }
        })
    }
}

/// The two parts of the carrier, numbered as in [`Side::BOTH`].
struct Parts<'a, 'e> {
    task: &'a Task<'a>,
    carrier: &'a Input<'a>,
    others: &'a [&'a Input<'a>],
    setting: Setting<'a>,
    /// Whether a long lifting may be given up for a wider fibre, and the direction of that.
    may_widen: bool,
    wider: Option<Direction>,
    /// The length of the gcd of the fibres at the first prime.
    length: Option<usize>,
    exact: Exact<'e>,
    found: Option<(usize, Poly)>,
}

enum Exact<'a> {
    /// There is only one prime.
    Residues,
    Integers {
        /// The carrier's heaviest coefficient, which is a multiple of that of each part.
        heaviest: &'a IBig,
        /// The bits by which a part's coefficients may pass the carrier's.
        spare_bits: usize,
        /// The coefficients of the part, over its heaviest.
        remainders: Option<Remainders>,
    },
    Numbers(Lift<'a>),
}

impl Parts<'_, '_> {
    /// The fibre of an `input`, with a coefficient for each power of t from its lowest weight to its highest.
    fn fibre(&self, input: &Input, prime: &DegreeOnePrime) -> Result<Vec<u64>> {
        let Setting { direction, point, .. } = self.setting;
        let field = &prime.residues;
        let mut point: Vec<u64> = point.iter().map(|&coordinate| field.small(coordinate)).collect();
        point.extend(self.task.ground.extension().map(|_| prime.root));
        let extent = direction.extent(&input.f, self.task.context)?;
        let power = |exponents| extent.above(direction.form().at(exponents)).narrow();
        let powers = input.f.exponents_of(0..input.f.len()).map(power);
        let mut fibre = vec![0; extent.width() + 1];
        add_by_powers(field, &mut fibre, &values(field, input, &point, self.task.context)?, powers);
        Ok(fibre)
    }

    /// The monic fibres of the two parts, unless the point or the prime is plainly unlucky.
    fn split(&mut self, prime: &DegreeOnePrime) -> Result<Option<[Vec<u64>; 2]>> {
        let field = &prime.residues;
        let Some(whole) = dense::monic(field, &self.fibre(self.carrier, prime)?) else { return Ok(None) };
        let mut common = whole.clone();
        for other in self.others {
            common = dense::gcd(field, &dense::trimmed(self.fibre(other, prime)?), &common, self.task.context)?;
        }
        let is_usual = *self.length.get_or_insert(common.len()) == common.len();
        let cofactor = dense::quotient(field, &whole, &common);
        Ok((is_usual && common.len() > 1 && cofactor.len() > 1).then_some([common, cofactor]))
    }
}

impl Recovery for Parts<'_, '_> {
    type Prime = DegreeOnePrime;

    fn reduce(&mut self, prime: &DegreeOnePrime, count: usize, wanted: &[usize]) -> Result<Option<Reduction>> {
        let reduction = match &mut self.exact {
            Exact::Numbers(lift) => lift.reduce(prime, count, &[])?,
            Exact::Integers { heaviest, .. } if prime.residues.reduce(heaviest) == 0 => None,
            _ => Some(Reduction { image: None, fibres: Vec::new() }),
        };
        let Some(reduction) = reduction else { return Ok(None) };
        let fibres = self.split(prime)?.map(|both| wanted.iter().map(|&side| both[side].clone()).collect());
        Ok(Some(Reduction { fibres: fibres.unwrap_or_default(), ..reduction }))
    }

    fn doubt(&mut self, random: &mut Random) -> Result<bool> {
        if std::mem::take(&mut self.may_widen) {
            let Setting { f, direction, .. } = self.setting;
            self.wider = recover::wider_direction(f, direction.width, random, self.task.context)?;
        }
        Ok(self.wider.is_some())
    }

    fn absorb(&mut self, prime: &DegreeOnePrime, sketches: &mut Vec<Sketch>) -> Result<()> {
        let field = &prime.residues;
        let sketch = &sketches[0];
        let coefficients = match &mut self.exact {
            Exact::Residues => Some(sketch.coefficients.iter().map(|c| field.lift(c)).collect()),
            Exact::Integers { heaviest, spare_bits, remainders } => {
                let remainders = remainders.get_or_insert_with(|| Remainders::new(sketch.coefficients.len()));
                remainders.absorb(field, sketch.coefficients.iter().copied());
                let integers = |scale: &IBig| fractions::integers(remainders, scale.clone());
                let shown =
                    remainders.is_due(RECONSTRUCTIONS).then(|| integers(&IBig::ONE).or_else(|| integers(heaviest)));
                // The modulus of the last try may fall short of this one by a share of it.
                let most_bits = || cast::count(2.5 * (self.carrier.f.height() + *spare_bits) as f64);
                match shown.flatten() {
                    None if remainders.modulus.bit_len() <= most_bits() => return Ok(()),
                    shown => shown,
                }
            }
            Exact::Numbers(lift) => {
                lift.absorb(prime, sketches)?;
                self.found = lift.found.pop();
                return Ok(());
            }
        };
        if let Some((exponents, coefficients)) = sketch.exponents().zip(coefficients) {
            let part = Poly::from_terms(self.task.arity(), exponents, coefficients);
            let part = self.task.ground.reduce(part, self.task.context)?;
            if !part.is_zero() {
                self.found = Some((sketch.factor, self.task.ground.normal(part, self.task.context)?));
            }
        }
        sketches.clear();
        Ok(())
    }
}
