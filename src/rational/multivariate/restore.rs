//! Restores all the variables from the factors of one fibre, by one Hensel lifting for each prime.
//!
//! Put xᵢ = αᵢ·exp(vᵢ·ε)·t^wᵢ. A term c·x^e becomes c·α^e·exp(ε·v·e), so the derivatives in ε of a coefficient of a
//! factor are moments with nodes v·e, and Prony's method reads off the terms. A factor of multiplicity k is a simple
//! factor of the (k − 1)-th derivative in t, and is lifted there.
//! Cost, with T terms in the longest coefficient and degree m in t: O(T·terms(f) + T·m² + T²·m).

use dashu_base::BitTest;
use dashu_int::IBig;

use super::image::Image;
use super::stage::{Candidate, Stage};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::interpolation::{Setting, Sketch, Substitution};
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense, power_sums};
use crate::poly::{Poly, bivariate};
use crate::proof::Pipeline;
use crate::recover::{self, Recovery, Reduction};
use crate::{cast, cost};

/// Only past this sum of the degrees can every image be a false one.
const PINNED_DEGREES: usize = 1 << 20;
/// When every image may be a false one, the orders lifted double only this often.
const PINNED_PATIENCE: usize = 5;
/// Coefficients this many bits short of the modulus are worth an examination, which costs little next to a prime.
const MARGIN_BITS: usize = 3;

pub(super) enum Outcome {
    /// Factors were taken, and the image may serve for more.
    Progress,
    /// Another image of the rest is less special, or quicker to lift.
    Better(Box<Image>),
    Exhausted,
}

/// Takes factors of the highest multiplicity.
pub(super) fn extend(
    stage: &mut Stage,
    attempt: usize,
    random: &mut Random,
    pipeline: Pipeline,
    context: &Context,
) -> Result<Outcome> {
    let f = stage.rest();
    let image = stage.image();
    let multiplicity = image.factors.iter().map(|factor| factor.1).max().unwrap_or(1);
    let wanted = (0..image.factors.len()).filter(|&i| image.factors[i].1 == multiplicity).collect();
    let setting = Setting { f, direction: &image.direction, point: &image.substitution.point, multiplicity };
    let reading = cost::pass::READING * cast::product([f.len(), f.arity()]);
    let (degree_sum, height) = context.join(reading, || Ok(recover::degree_sum(f)), || Ok(f.height()))?;
    let is_pinned = degree_sum > PINNED_DEGREES && Substitution::is_pinned(f);
    let patience = if is_pinned { attempt.min(PINNED_PATIENCE) } else { attempt };
    let mut recovery = OverIntegers {
        stage,
        attempt,
        pipeline,
        context,
        heaviest: &f.coefficients()[image.direction.extent(f, context)?.heaviest],
        most_bits: 2 * (height + Word::BITS as usize + recover::growth_bits(degree_sum, attempt)),
        known: image.factors.iter().map(|_| None).collect(),
        candidates: Vec::new(),
        doubts: 0,
        better: None,
    };
    let primes = primes::for_round(power_sums::BITS, attempt, context).map(Ok);
    recover::interpolate(&mut recovery, primes, setting, wanted, patience, random, context)?;

    let OverIntegers { candidates, better, .. } = recovery;
    if let Some(image) = better {
        return Ok(Outcome::Better(Box::new(image)));
    }
    context.progress("checking the product", 0, 0)?;
    Ok(if !candidates.is_empty() && stage.take(candidates, context)? { Outcome::Progress } else { Outcome::Exhausted })
}

/// Recovers integer coefficients by the Chinese remainder theorem, for each factor as soon as they show.
struct OverIntegers<'a> {
    stage: &'a Stage<'a>,
    attempt: usize,
    pipeline: Pipeline,
    context: &'a Context,
    /// The coefficient of the polynomial's heaviest term.
    heaviest: &'a IBig,
    /// A factor that has not shown at a modulus of so many bits is given up.
    most_bits: usize,
    /// For each factor of the image, its coefficients so far.
    known: Vec<Option<Coefficients>>,
    candidates: Vec<Candidate>,
    /// How often the image has been doubted, and the better one that this has found.
    doubts: usize,
    better: Option<Image>,
}

/// The coefficients of a factor, scaled so that the heaviest is `multiplier` and all are integers.
struct Coefficients {
    multiplier: IBig,
    remainders: Remainders,
}

impl OverIntegers<'_> {
    /// Takes in the coefficients of one factor, and says whether it needs more primes.
    fn absorb_factor(&mut self, field: &Word, sketch: &Sketch) -> Result<bool> {
        let Coefficients { multiplier, remainders } = self.known[sketch.factor].get_or_insert_with(|| Coefficients {
            multiplier: self.stage.image().multiplier(sketch.factor, self.heaviest),
            remainders: Remainders::new(sketch.offsets.len()),
        });
        let scale = field.reduce(multiplier);
        remainders.absorb(field, sketch.coefficients.iter().map(|c| field.mul(c, &scale)));
        if remainders.margin() >= MARGIN_BITS
            && let Some(exponents) = sketch.exponents()
        {
            let guess = Poly::from_terms(self.stage.rest().arity(), exponents, remainders.values.clone()).primitive();
            if let Some(candidate) = self.stage.examine(guess, sketch.factor, self.context)? {
                self.candidates.push(candidate);
                return Ok(false);
            }
        }
        Ok(remainders.modulus.bit_len() <= self.most_bits)
    }
}

impl Recovery for OverIntegers<'_> {
    type Prime = Word;

    fn reduce(&mut self, field: &Word, count: usize, wanted: &[usize]) -> Result<Option<Reduction>> {
        if field.reduce(self.heaviest) == 0 {
            return Ok(None);
        }
        self.context.progress("restoring the variables", count, 0)?;
        let factors = &self.stage.image().factors;
        let monic = |&i: &usize| Ok(dense::monic_image(field, &bivariate::fibre(&factors[i].0, 1, self.context)?));
        let fibres = wanted.iter().map(monic).collect::<Result<Option<_>>>()?;
        Ok(fibres.map(|fibres| Reduction { image: None, fibres }))
    }

    fn doubt(&mut self, random: &mut Random) -> Result<bool> {
        self.doubts += 1;
        self.better = second_opinion(self.stage, self.attempt, self.doubts, random, self.pipeline, self.context)?;
        Ok(self.better.is_some())
    }

    fn absorb(&mut self, field: &Word, sketches: &mut Vec<Sketch>) -> Result<()> {
        for sketch in std::mem::take(sketches) {
            if self.absorb_factor(field, &sketch)? {
                sketches.push(sketch);
            }
        }
        Ok(())
    }
}

/// A lifting has gone on for long. Either its image is special or its factors are long, and a fresh, wide image
/// answers both.
fn second_opinion(
    stage: &Stage,
    attempt: usize,
    doubts: usize,
    random: &mut Random,
    pipeline: Pipeline,
    context: &Context,
) -> Result<Option<Image>> {
    let f = stage.rest();
    let image = stage.image();
    if let Some(wide) = recover::wider_direction(f, image.width(), random, context)? {
        let second = Image::draw(f, wide, attempt, random, pipeline, context)?;
        let second = second.filter(|second| second.specialness() <= image.specialness());
        return Ok(second.map(|second| Image { is_confirmed: second.specialness() == image.specialness(), ..second }));
    }
    if image.is_confirmed && doubts == 1 {
        return Ok(None);
    }
    let second = Image::draw(f, image.direction.clone(), attempt + doubts, random, pipeline, context)?;
    Ok(second.filter(|second| second.specialness() < image.specialness()))
}
