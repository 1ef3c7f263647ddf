//! Restores all the variables from the factors of one fibre, by one Hensel lifting for each prime.
//!
//! Put xᵢ = αᵢ·exp(vᵢ·ε)·t^wᵢ with random vᵢ. A term c·x^e becomes c·α^e·exp(ε·v·e), so the derivatives in ε of a
//! coefficient of a factor are moments with nodes v·e, and Prony's method reads off the terms. Most exponents are
//! found among those of f, next to its heaviest term; the others come from the derivative of the moments in v.
//! A factor of multiplicity k is a simple factor of the (k − 1)-th derivative in t, and is lifted there.
//! Cost, with T terms in the longest coefficient and degree m in t: O(T·terms(f) + T·m² + T²·m).

use dashu_base::BitTest;

use super::Stage;
use super::image::{Image, Substitution};
use super::moments::{Problem, Setting};
use crate::context::Context;
use crate::error::Result;
use crate::factor::Powers;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense, power_sums};
use crate::poly::{Poly, bivariate};

/// When every image may be a false one, the orders lifted double only this often.
const PINNED_PATIENCE: usize = 5;

/// Takes the factors of the highest multiplicity. False means that this image is of no more use.
pub(super) fn extend(stage: &mut Stage, factors: &mut Powers, context: &Context) -> Result<bool> {
    let multiplicity = stage.image.factors.iter().map(|factor| factor.1).max().unwrap_or(1);
    let mut wanted: Vec<usize> =
        (0..stage.image.factors.len()).filter(|&i| stage.image.factors[i].1 == multiplicity).collect();
    let mut random = context.random(3 + stage.attempt as u64);
    // The attempts after a failure allow factors with wider coefficients, up to Gelfond's bound.
    let degrees: usize = stage.rest.degrees().iter().map(|&degree| degree as usize).sum();
    let most_bits = 2 * (stage.rest.height() + Word::BITS as usize + degrees.min(60 << stage.attempt.min(30)));
    // With each sketch go its place in the image, its multiplier and its coefficients so far.
    let (mut sketches, mut known, mut consistent) = (Vec::new(), Vec::new(), true);
    let heaviest = stage.rest.coefficients()[stage.direction.depths(&stage.rest)?.0].clone();
    let patience =
        if Substitution::is_pinned(&stage.rest) { stage.attempt.min(PINNED_PATIENCE) } else { stage.attempt };
    let fields = primes::below(1 << power_sums::BITS).map(Word::new).filter(|field| field.reduce(&heaviest) != 0);
    for (count, field) in fields.skip(stage.attempt).enumerate() {
        context.progress("restoring the variables", count, 0)?;
        let mut fibres = Vec::new();
        for &index in &wanted {
            let fibre = bivariate::fibre(&stage.image.factors[index].0, 1, context)?;
            let Some(image) = dense::monic_image(&field, &fibre) else { return Ok(false) };
            fibres.push(image);
        }
        let setting = Setting {
            f: &stage.rest,
            direction: &stage.direction,
            point: &stage.image.substitution.point,
            multiplicity,
        };
        let Some(problem) = Problem::new(&field, setting, fibres, &mut random, context)? else { return Ok(false) };
        if count == 0 {
            let mut better = None;
            let mut doubt = || {
                let substitution = Substitution::choose(&stage.rest, &stage.direction, stage.attempt + 1, &mut random);
                better = Image::new(&stage.rest, &stage.direction, substitution, context)?;
                better.take_if(|image| image.count() >= stage.image.count());
                Ok(better.is_some())
            };
            sketches = problem.discover(patience, &mut doubt)?;
            for sketch in &sketches {
                let multiplier = stage.image.multiplier(wanted[sketch.factor], &heaviest);
                known.push((wanted[sketch.factor], multiplier, Remainders::new(sketch.offsets.len())));
            }
            stage.better = better;
        } else if !problem.revisit(&mut sketches)? {
            return Ok(false);
        }
        for (sketch, (index, multiplier, mut remainders)) in
            std::mem::take(&mut sketches).into_iter().zip(std::mem::take(&mut known))
        {
            let scale = field.reduce(&multiplier);
            remainders.absorb(&field, sketch.coefficients.iter().map(|c| field.mul(c, &scale)));
            let mut times = 0;
            if let Some(exponents) = remainders.looks_complete().then(|| sketch.exponents()).flatten() {
                let candidate = Poly::from_terms(stage.rest.arity(), exponents, remainders.values.clone());
                times = stage.offer(candidate.primitive(), index, factors, context)?;
            }
            if times > 0 {
                stage.image.credit(context);
                stage.image.factors[index].1 -= times;
                wanted.retain(|&other| other != index);
                consistent &= times == multiplicity;
            } else if remainders.modulus.bit_len() <= most_bits {
                sketches.push(sketch);
                known.push((index, multiplier, remainders));
            }
        }
        for (sketch, (index, ..)) in sketches.iter_mut().zip(&known) {
            sketch.factor = wanted.partition_point(|other| other < index);
        }
        if sketches.is_empty() || !consistent {
            break;
        }
    }
    stage.image.factors.retain(|factor| factor.1 > 0);
    Ok(consistent && wanted.len() <= usize::from(multiplicity == 1))
}
