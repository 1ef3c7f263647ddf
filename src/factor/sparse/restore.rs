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
use super::moments::Problem;
use super::terms::Sketch;
use crate::context::Context;
use crate::error::Result;
use crate::factor::Factors;
use crate::modular::primes;

/// Takes the factors of the highest multiplicity. False means that this image is of no more use.
pub(super) fn extend(stage: &mut Stage, factors: &mut Factors, context: &Context) -> Result<bool> {
    let multiplicity = stage.image.factors.iter().map(|factor| factor.1).max().unwrap_or(1);
    let mut wanted: Vec<usize> =
        (0..stage.image.factors.len()).filter(|&i| stage.image.factors[i].1 == multiplicity).collect();
    let mut random = context.random(3 + stage.attempt as u64);
    let (mut sketches, mut consistent) = (Vec::<Sketch>::new(), true);
    let degrees: usize = stage.rest.degrees().iter().map(|&degree| degree as usize).sum();
    // The attempts after a failure allow factors with wider coefficients, up to Gelfond's bound.
    let most_bits = 2 * stage.rest.height() + (2 * degrees).min(120 << stage.attempt.min(30)) + 120;
    for (count, field) in primes::fields().skip(stage.attempt).enumerate() {
        context.progress("restoring the variables", count, 0)?;
        let Some(problem) = Problem::new(&field, stage, &wanted, multiplicity, &mut random, context)? else {
            return Ok(false);
        };
        if count == 0 {
            let mut better = None;
            let mut doubt = || {
                let substitution = Substitution::choose(&stage.rest, &stage.direction, stage.attempt + 1, &mut random);
                better = Image::new(&stage.rest, &stage.direction, substitution, context)?
                    .filter(|image| image.count() < stage.image.count());
                Ok(better.is_some())
            };
            sketches = problem.discover(&mut doubt)?;
            stage.better = better;
        } else if !problem.revisit(&mut sketches)? {
            return Ok(false);
        }
        for sketch in std::mem::take(&mut sketches) {
            let times = match sketch.coefficients.looks_complete().then(|| sketch.polynomial()).flatten() {
                Some(candidate) => stage.offer(candidate, sketch.index, factors, context)?,
                None => 0,
            };
            if times > 0 {
                stage.image.credit(context);
                stage.image.factors[sketch.index].1 -= times;
                wanted.retain(|&index| index != sketch.index);
                consistent &= times == multiplicity;
            } else if sketch.coefficients.modulus.bit_len() <= most_bits {
                sketches.push(sketch);
            }
        }
        if sketches.is_empty() || !consistent {
            break;
        }
    }
    stage.image.factors.retain(|factor| factor.1 > 0);
    Ok(consistent && wanted.len() <= usize::from(multiplicity == 1))
}
