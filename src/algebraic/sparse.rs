//! Several variables over a number field: one fibre is factored, and sparse interpolation restores the other variables.
//!
//! One term outweighs the others and the fibre keeps both its ends, so every factor has a fibre of positive degree.
//! Then f has no more irreducible factors than its fibre. If as many are found, and they multiply back, each is
//! irreducible.

use super::hensel::Hensel;
use super::proof::Bound;
use super::univariate;
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::field::{self, Collector, Dense, Field, Ideal, Lift};
use crate::interpolation::{Direction, Setting, Substitution};
use crate::journal::Tool;
use crate::modular::{dense, power_sums, primes};
use crate::poly::{Poly, extension};
use crate::proof::Factors;
use crate::sort::Arrange;
use crate::{recover, structure};

/// Each attempt fails with a falling probability, so only input with no usable fibre meets this.
const ATTEMPTS: usize = 64;
/// The first guess at the bits by which a factor's coefficients pass the heaviest one of the polynomial.
const FIRST_BITS: f64 = 8.0;
/// The bits that are allowed for the number of terms, beyond the growth of a factor's coefficients.
const SPARE_BITS: usize = 30;

struct Task<'a> {
    field: &'a Field,
    f: &'a Poly,
    /// The monomials of `f` in the variables other than θ.
    support: &'a Poly,
    context: &'a Context,
}

/// The irreducible factors of a polynomial that no variable divides.
pub(super) fn factors(field: &Field, f: &Poly, context: &Context) -> Result<Factors<Field>> {
    let task = Task { field, f, support: &structure::support(f, true), context };
    let mut random = context.random(5);
    for attempt in 0..ATTEMPTS {
        context.progress("factoring an image", attempt, 0)?;
        if let Some(factors) = task.by_fresh_fibre(attempt, &mut random)? {
            return Ok(factors);
        }
    }
    Err(Error::Limit(format!("no image of this polynomial within the degree limits was usable in {ATTEMPTS} attempts")))
}

/// The distinct factors of a fibre, each with its whole multiplicity.
fn gathered(fibre: Factors<Field>) -> Result<Vec<(Dense, u64)>> {
    let mut distinct: Vec<(Poly, u64)> = Vec::new();
    for (g, power) in fibre {
        match distinct.iter_mut().find(|(known, _)| *known == g) {
            Some((_, total)) => *total += power,
            None => distinct.push((g, power)),
        }
    }
    distinct.iter().map(|(g, power)| Ok((field::to_dense(g)?, *power))).collect()
}

impl Task<'_> {
    /// The factors, unless the fibre is unlucky.
    fn by_fresh_fibre(&self, attempt: usize, random: &mut Random) -> Result<Option<Factors<Field>>> {
        let Self { field, f, support, context } = *self;
        let direction = Direction::choose(support, random, context)?;
        // In a large field each bit of the point costs as many as the field's degree, so a small one is tried first.
        let is_generic = attempt > 0 || !Field::is_large(field.degree());
        let generic =
            is_generic.then(|| Substitution::generic(support, &support.degrees(), &direction, attempt, random));
        let point =
            generic.flatten().unwrap_or_else(|| Substitution::choose(support, &direction, attempt + 1, random)).point;
        let Some(fibre) = self.factor_fibre(&direction, &point)? else { return Ok(None) };
        context.used(Tool::FieldFibre);
        context.explain(|| {
            let shape: Vec<_> = fibre.iter().map(|(g, power)| (g.exponents(0)[0], *power)).collect();
            format!("the fibre at {point:?} has factors over the field of degrees and multiplicities {shape:?}")
        });
        let bound = Bound::by_fibre(f, &fibre);
        if let Some(whole) = bound.whole(field, context)? {
            return Ok(Some(whole));
        }
        let open = gathered(fibre)?;
        let setting = Setting { f: support, direction: &direction, point: &point, multiplicity: 1 };
        let guesses = match Hensel::if_cheaper(field, setting) {
            Some(hensel) => hensel.lift(f, &open, attempt, context)?,
            None => self.lift_all(setting, open, attempt, random)?,
        };
        let Some(guesses) = guesses else { return Ok(None) };
        context.progress("checking the product", 0, 0)?;
        bound.accept(field, guesses, context)
    }

    /// The factors of the fibre at `point`, unless it loses its lowest power. The highest is one term's alone.
    fn factor_fibre(&self, direction: &Direction, point: &[i64]) -> Result<Option<Factors<Field>>> {
        let Self { field, f, support, context } = *self;
        let extent = direction.extent(support, context)?;
        let cell = |e: &[u32]| extent.above(direction.form().at(e)) * field.degree() + e[point.len()] as usize;
        let cells = (extent.width() + 1).saturating_mul(field.degree());
        let values = f.specialize(&[point, &[1]].concat(), &f.degrees(), cells, cell, context)?;
        let fibre: Dense = values.chunks(field.degree()).map(|element| dense::trimmed(element.to_vec())).collect();
        if fibre[0].is_empty() {
            return Ok(None);
        }
        let fibre = field::from_dense(fibre).primitive();
        match super::by_structure(field, &fibre, &fibre.exponents(0)[..1], context)? {
            None => univariate::factors(field, &fibre, 1, context).map(Some),
            found => Ok(found),
        }
    }

    /// A guess at the factor that has each of the `open` fibres, with its multiplicity, unless one cannot be lifted.
    fn lift_all(
        &self,
        setting: Setting,
        mut open: Vec<(Dense, u64)>,
        attempt: usize,
        random: &mut Random,
    ) -> Result<Option<Vec<(Poly, u64)>>> {
        let Self { field, f, support, context } = *self;
        let heaviest = extension::elements(f).nth(setting.direction.heaviest(support));
        let heaviest = heaviest.map(|(_, element)| element).unwrap_or_default();
        let most_bits = self.most_bits(attempt);
        let mut ideal = None;
        let mut guesses = Vec::new();
        while let Some(&(_, multiplicity)) = open.first() {
            let mut lift = Lift {
                field,
                f: Some(f),
                fibres: open.iter().map(|(fibre, _)| fibre).collect(),
                multiplier: field.times(&heaviest, &field.derivative),
                collector: Collector::new(Ideal::bits_for(field, field.size(&heaviest) + FIRST_BITS)),
                most_bits,
                ideal: &mut ideal,
                found: Vec::new(),
                context,
            };
            let wanted = (0..open.len()).filter(|&i| open[i].1 == multiplicity).collect();
            let primes = field.degree_one_primes(primes::for_round(power_sums::BITS, attempt, context), context);
            let setting = Setting { multiplicity, ..setting };
            recover::interpolate(&mut lift, primes, setting, wanted, attempt, random, context)?;
            let mut found = lift.found;
            if found.is_empty() {
                return Ok(None);
            }
            found.arrange_by_key(|(index, _)| *index);
            for (index, g) in found.into_iter().rev() {
                guesses.push((g, open.remove(index).1));
            }
        }
        Ok(Some(guesses))
    }

    /// The bits of the largest modulus that is worth rounding at in this `attempt`.
    fn most_bits(&self, attempt: usize) -> usize {
        let widest = extension::elements(self.f).map(|(_, element)| self.field.size(&element)).fold(0.0, f64::max);
        let growth = recover::growth_bits(recover::degree_sum(self.support), attempt) + SPARE_BITS;
        Ideal::bits_for(self.field, widest + growth as f64).saturating_mul(2)
    }
}
