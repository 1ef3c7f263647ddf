//! Restores all the variables from the factors of one fibre, by one Hensel lifting for each prime.
//!
//! Put xᵢ = αᵢ·exp(vᵢ·ε)·t^wᵢ. A term c·x^e becomes c·α^e·exp(ε·v·e), so the derivatives in ε of a coefficient of a
//! factor are moments with nodes v·e, and Prony's method reads off the terms. A factor of multiplicity k is a simple
//! factor of the (k − 1)-th derivative in t, and is lifted there.
//! Cost, with T terms in the longest coefficient and degree m in t: O(T·terms(f) + T·m² + T²·m).

use dashu_base::BitTest;
use dashu_int::IBig;

use super::image::Image;
use super::stage::Stage;
use crate::cast;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::interpolation::Direction;
use crate::interpolation::Sketch;
use crate::interpolation::Substitution;
use crate::interpolation::{Problem, Setting};
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense, power_sums};
use crate::poly::{Poly, bivariate};
use crate::proof::Pipeline;

/// When every image may be a false one, the orders lifted double only this often.
const PINNED_PATIENCE: usize = 5;
/// An order costs as much in the lifter as in the moments when the square of the width is this share of the terms.
const BALANCED_SHARE: f64 = 0.08;
/// A wider fibre is worth a fresh start if it has this many times the width.
const WIDENING: usize = 2;
/// Coefficients this many bits short of the modulus are worth an examination, which costs little next to a prime.
const MARGIN_BITS: usize = 3;

pub(super) enum Outcome {
    /// Factors were taken, and the image may serve for more.
    Progress,
    /// Another image of the rest is less special, or quicker to lift.
    Better(Box<Image>),
    Exhausted,
}

/// A sketch's place in the image, its multiplier, and its coefficients so far.
struct Known {
    index: usize,
    multiplier: IBig,
    remainders: Remainders,
}

/// Takes factors of the highest multiplicity.
pub(super) fn extend(
    stage: &mut Stage,
    attempt: usize,
    random: &mut Random,
    pipeline: Pipeline,
    context: &Context,
) -> Result<Outcome> {
    let (f, image) = (stage.rest(), stage.image());
    let multiplicity = image.factors.iter().map(|factor| factor.1).max().unwrap_or(1);
    let mut wanted: Vec<usize> = (0..image.factors.len()).filter(|&i| image.factors[i].1 == multiplicity).collect();
    let setting = Setting { f, direction: &image.direction, point: &image.substitution.point, multiplicity };
    // The attempts after a failure allow factors with wider coefficients, up to Gelfond's bound.
    let degrees = f.degrees().iter().fold(0usize, |sum, &degree| sum.saturating_add(degree as usize));
    let most_bits = 2 * (f.height() + Word::BITS as usize + degrees.min(60 << attempt.min(20)));
    let heaviest = &f.coefficients()[image.direction.extent(f, context)?.heaviest];
    let (mut sketches, mut known, mut candidates) = (Vec::<Sketch>::new(), Vec::new(), Vec::new());
    let fields = primes::for_round(power_sums::BITS, attempt, context).filter(|field| field.reduce(heaviest) != 0);
    for (count, field) in fields.enumerate() {
        context.progress("restoring the variables", count, 0)?;
        let Some(fibres) = monic_fibres(&field, image, &wanted, context)? else { break };
        let Some(problem) = Problem::new(&field, setting, fibres, random, context)? else { break };
        if count == 0 {
            let (mut better, mut doubts) = (None, 0);
            let mut doubt = || {
                doubts += 1;
                better = second_opinion(stage, attempt, doubts, random, pipeline, context)?;
                Ok(better.is_some())
            };
            let is_pinned = degrees > 1 << 20 && Substitution::is_pinned(f);
            sketches = problem.discover(if is_pinned { attempt.min(PINNED_PATIENCE) } else { attempt }, &mut doubt)?;
            if let Some(image) = better {
                return Ok(Outcome::Better(Box::new(image)));
            }
            known.extend(sketches.iter().map(|sketch| {
                let (index, remainders) = (wanted[sketch.factor], Remainders::new(sketch.offsets.len()));
                Known { index, multiplier: image.multiplier(index, heaviest), remainders }
            }));
        } else if !problem.revisit(&mut sketches)? {
            break;
        }
        for (mut sketch, mut own) in std::mem::take(&mut sketches).into_iter().zip(std::mem::take(&mut known)) {
            let scale = field.reduce(&own.multiplier);
            own.remainders.absorb(&field, sketch.coefficients.iter().map(|c| field.mul(c, &scale)));
            if let Some(exponents) = (own.remainders.margin() >= MARGIN_BITS).then(|| sketch.exponents()).flatten() {
                let guess = Poly::from_terms(f.arity(), exponents, own.remainders.values.clone()).primitive();
                if let Some(candidate) = stage.examine(guess, own.index, context)? {
                    candidates.push(candidate);
                    continue;
                }
            }
            if own.remainders.modulus.bit_len() <= most_bits {
                sketch.factor = sketches.len();
                sketches.push(sketch);
                known.push(own);
            }
        }
        wanted = known.iter().map(|known| known.index).collect();
        if wanted.is_empty() {
            break;
        }
    }
    context.progress("checking the product", 0, 0)?;
    Ok(if !candidates.is_empty() && stage.take(candidates, context)? { Outcome::Progress } else { Outcome::Exhausted })
}

fn monic_fibres(field: &Word, image: &Image, wanted: &[usize], context: &Context) -> Result<Option<Vec<Vec<u64>>>> {
    let fibre = |&index: &usize| Ok(dense::monic_image(field, &bivariate::fibre(&image.factors[index].0, 1, context)?));
    wanted.iter().map(fibre).collect()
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
    let (f, image) = (stage.rest(), stage.image());
    let target = cast::count((BALANCED_SHARE * f.len() as f64).sqrt());
    if target >= WIDENING * image.width()
        && let Some(wide) = Direction::wide(f, target, random, context)?.filter(|wide| wide.width > image.width())
    {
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
