//! Extends a factor of a fibre over a number field to a factor of the polynomial, by sparse interpolation.

use dashu_int::IBig;

use super::denominator;
use super::fibre::Fibre;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::field::{Collector, Element, Lift};
use crate::interpolation::Setting;
use crate::modular::{Word, primes};
use crate::poly::Poly;
use crate::{cast, integer, recover};

/// The bits by which each coefficient is expected to fall short of the lattice's scale at the first rounding.
const MARGIN_BITS: usize = 8;
/// How often the number of primes grows by half in the first attempt.
const ROUNDS: usize = 5;

/// A heaviest coefficient with which the factor lies in ℤ[a], and a guess at the height that the factor then has.
struct Scale {
    multiplier: Element,
    height: usize,
}

/// A guess in normal form at the factor that has this `fibre`. The polynomial's own fibre has this `content`.
pub(super) fn factor(
    setting: Setting,
    fibre: &Fibre,
    content: &IBig,
    attempt: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Poly>> {
    let field = &fibre.field;
    let plain = plain_scale(fibre, &setting.f.coefficients()[setting.direction.heaviest(setting.f)]);
    let scale = small_scale(fibre, content, context)?.filter(|small| small.height < plain.height).unwrap_or(plain);
    let first_bits = (scale.height + MARGIN_BITS + field.degree() / 2).saturating_mul(field.degree());
    // Each rounding waits for a whole prime, which adds up to three of them to the start of the progression.
    let growth = (0..ROUNDS + attempt).fold(1.0, |growth, _| growth * 1.5);
    let most_bits = cast::count((first_bits as f64 + 3.0 * f64::from(Word::BITS)) * growth);
    let mut factor = fibre.coefficients.clone();
    factor.push(field.times(&field.derivative, std::slice::from_ref(&fibre.lead)));
    let mut lift = Lift {
        field,
        f: None,
        fibres: vec![&factor],
        multiplier: scale.multiplier,
        collector: Collector::new(first_bits),
        most_bits,
        ideal: &mut None,
        found: Vec::new(),
        context,
    };
    let primes = field.degree_one_primes(primes::fields().skip(attempt), context);
    recover::interpolate(&mut lift, primes, setting, vec![0], attempt, random, context)?;
    Ok(lift.found.pop().map(|(_, g)| g))
}

/// The polynomial's `heaviest` coefficient makes the factor's integral, by Gauss's lemma, and μ′(a) takes any integer
/// of the field into ℤ[a].
fn plain_scale(fibre: &Fibre, heaviest: &IBig) -> Scale {
    let height = fibre.coefficients.iter().map(|c| integer::height(c)).max().unwrap_or(0);
    Scale {
        multiplier: fibre.field.times(&fibre.field.derivative, std::slice::from_ref(heaviest)),
        height: height + integer::bits(heaviest).saturating_sub(integer::bits(&fibre.lead)),
    }
}

/// If l·μ′(a) makes the fibre's coefficients integral, it leaves the factor's with a denominator whose norm divides
/// the `content`, by Gauss's lemma. A second μ′(a) takes them into ℤ[a].
fn small_scale(fibre: &Fibre, content: &IBig, context: &Context) -> Result<Option<Scale>> {
    let field = &fibre.field;
    let Some(cleared) = denominator::clear(field, &fibre.coefficients, &fibre.lead, context)? else { return Ok(None) };
    let rest = field.times(&field.derivative, std::slice::from_ref(content));
    let multiplier = field.times(&field.times(&cleared.multiplier, &field.derivative), &rest);
    let mut height = integer::height(&multiplier);
    for element in &cleared.products {
        context.check()?;
        height = height.max(integer::height(&field.times(element, &rest)));
    }
    Ok(Some(Scale { multiplier, height }))
}
