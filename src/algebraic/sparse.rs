//! Several variables over a number field: one fibre is factored, and the sparse lifting restores the other variables at
//! degree-one primes, where the field is just the integers modulo p.
//!
//! One term outweighs the others and the fibre keeps both its ends, so every factor has a fibre of positive degree.
//! Then f has no more irreducible factors than its fibre. If as many are found, and they multiply back, each is
//! irreducible.

use dashu_int::IBig;

use super::dense::{self, Dense, at};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::field::{Collector, Ideal};
use crate::field::{Element, Field};
use crate::interpolation::{Direction, Problem, Setting, Sketch, Substitution};
use crate::modular::{self, Residues, Ring, power_sums, primes};
use crate::poly::{Poly, extension};

/// Each attempt fails with a falling probability, so only input with no usable fibre meets this.
const ATTEMPTS: usize = 64;

/// A polynomial with its terms apart from their coefficients.
struct Task<'a> {
    field: &'a Field,
    f: &'a Poly,
    support: Poly,
    elements: Vec<Element>,
    context: &'a Context,
}

/// The irreducible factors, in normal form, of a polynomial that no variable divides.
pub(super) fn factors(field: &Field, f: &Poly, context: &Context) -> Result<Vec<(Poly, u64)>> {
    let (mut support, mut elements) = (Poly::zero(f.arity() - 1), Vec::new());
    for (exponents, element) in extension::elements(f) {
        support.push(exponents, IBig::ONE);
        elements.push(element);
    }
    let (task, mut random) = (Task { field, f, support, elements, context }, context.random(5));
    let (support, degrees) = (&task.support, task.support.degrees());
    for attempt in 0..ATTEMPTS {
        context.progress("factoring an image", attempt, 0)?;
        let direction = Direction::choose(support, &mut random, context)?;
        let generic = Substitution::generic(support, &degrees, &direction, attempt, &mut random);
        let point =
            generic.unwrap_or_else(|| Substitution::choose(support, &direction, attempt + 1, &mut random)).point;
        let Some(fibre) = task.fibre(&direction, &point)? else { continue };
        let parts = super::in_one_variable(field, fibre, 1, context)?;
        context.explain(|| {
            let shape: Vec<_> = parts.iter().map(|(g, power)| (g.len() - 1, *power)).collect();
            format!("the fibre at {point:?} has factors over the field of degrees and multiplicities {shape:?}")
        });
        if let [(_, 1)] = parts[..] {
            return Ok(vec![(super::normal(field, f, context)?, 1)]);
        }
        let (mut open, mut found, mut ideal) = (parts, Vec::new(), None);
        while let Some(&(_, multiplicity)) = open.first() {
            let setting = Setting { f: support, direction: &direction, point: &point, multiplicity };
            let lifted = task.lift(setting, &open, attempt, &mut ideal, &mut random)?;
            if lifted.is_empty() {
                break;
            }
            let mut is_done = (0..).map(|index| lifted.iter().any(|(own, _)| *own == index));
            open.retain(|_| is_done.next() != Some(true));
            found.extend(lifted.into_iter().map(|(_, g)| (g, multiplicity)));
        }
        context.progress("checking the product", 0, 0)?;
        if open.is_empty() && task.is_product(&found)? {
            return Ok(found);
        }
    }
    Err(Error::Limit(format!("no image of this polynomial within the degree limits was usable in {ATTEMPTS} attempts")))
}

impl Task<'_> {
    /// The fibre at `point`, unless it loses its lowest power. The highest is one term's alone.
    fn fibre(&self, direction: &Direction, point: &[i64]) -> Result<Option<Dense>> {
        let (extent, degree) = (direction.extent(&self.support, self.context)?, self.field.degree());
        let cell = |e: &[u32]| extent.above(direction.form().at(e)) * degree + e[point.len()] as usize;
        let cells = (extent.width() + 1).saturating_mul(degree);
        let values = self.f.specialize(&[point, &[1]].concat(), &self.f.degrees(), cells, cell, self.context)?;
        let fibre: Dense = values.chunks(degree).map(|element| modular::dense::trimmed(element.to_vec())).collect();
        Ok((!fibre[0].is_empty()).then(|| dense::primitive(fibre)))
    }

    /// Some of the factors that have these `fibres` and the multiplicity of the `setting`, each with its fibre's index.
    fn lift(
        &self,
        setting: Setting,
        fibres: &[(Dense, u64)],
        attempt: usize,
        ideal: &mut Option<Ideal>,
        random: &mut Random,
    ) -> Result<Vec<(usize, Poly)>> {
        let Self { field, context, .. } = *self;
        let heaviest = setting.direction.heaviest(&self.support);
        // The attempts after a failure allow factors with wider coefficients, up to Gelfond's bound.
        let degrees = self.support.degrees().iter().fold(0usize, |sum, &degree| sum.saturating_add(degree as usize));
        let widest = self.elements.iter().map(|c| field.size(c)).fold(0.0, f64::max);
        let most_bits =
            Ideal::bits_for(field, widest + (degrees.min(60 << attempt.min(20)) + 30) as f64).saturating_mul(2);
        let mut wanted: Vec<usize> = (0..fibres.len()).filter(|&i| fibres[i].1 == setting.multiplicity).collect();
        let (mut sketches, mut collector) = (Vec::<Sketch>::new(), None);
        for place in
            extension::places(&field.polynomial, primes::for_round(power_sums::BITS, attempt, context), context)
        {
            let (prime, root) = place?;
            context.progress("lifting at primes of the field", 0, 0)?;
            let powers = prime.powers(&root, field.degree());
            let value = |c: &Element| prime.dot(&c.iter().map(|c| prime.reduce(c)).collect::<Vec<_>>(), &powers);
            let values: Vec<u64> = self.elements.iter().map(value).collect();
            let scale = prime.mul(&values[heaviest], &at(&prime, &field.slope, &root));
            if scale == 0 || values.contains(&0) {
                continue;
            }
            let mut each = values.iter();
            let image =
                self.support.clone().map_coefficients(|_, one| each.next().map_or(one, |value| prime.lift(value)));
            let monic = |&i: &usize| modular::dense::monic(&prime, &fibres[i].0.iter().map(value).collect::<Vec<_>>());
            let Some(local) = wanted.iter().map(monic).collect() else { continue };
            let Some(problem) = Problem::new(&prime, Setting { f: &image, ..setting }, local, random, context)? else {
                break;
            };
            if collector.is_none() {
                sketches = problem.discover(attempt, &mut || Ok(false))?;
                wanted = sketches.iter().map(|sketch| wanted[sketch.factor]).collect();
                sketches.iter_mut().enumerate().for_each(|(place, sketch)| sketch.factor = place);
            } else if !problem.revisit(&mut sketches)? {
                break;
            }
            let count = sketches.iter().map(|sketch| sketch.offsets.len()).sum();
            let bits = field.size(&self.elements[heaviest]) + 8.0;
            let collector = collector.get_or_insert_with(|| Collector::new(field, count, bits));
            if count == 0 || collector.bits() > most_bits {
                break;
            }
            let residues = sketches.iter().flat_map(|sketch| &sketch.coefficients).map(|c| prime.mul(c, &scale));
            if let Some(mut elements) = collector.absorb(field, (&prime, root), residues, ideal, context)? {
                let assemble =
                    |sketch: &Sketch| self.assemble(sketch, elements.drain(..sketch.offsets.len()).collect());
                let factors = sketches.iter().map(assemble).collect::<Result<Option<Vec<Poly>>>>()?;
                return Ok(wanted.into_iter().zip(factors.unwrap_or_default()).collect());
            }
        }
        Ok(Vec::new())
    }

    /// The factor in normal form, if it has two terms or more and so is no unit.
    fn assemble(&self, sketch: &Sketch, elements: Vec<Element>) -> Result<Option<Poly>> {
        let exponents = sketch.exponents().unwrap_or_default();
        let mut terms: Vec<(&[u32], Element)> = exponents.chunks(self.support.arity()).zip(elements).collect();
        terms.sort_unstable_by(|a, b| b.0.cmp(a.0));
        if terms.len() < 2
            || terms.iter().any(|term| term.1.is_empty())
            || terms.windows(2).any(|pair| pair[0].0 == pair[1].0)
        {
            return Ok(None);
        }
        let mut g = Poly::zero(self.f.arity());
        terms.into_iter().for_each(|(exponents, element)| extension::push(&mut g, exponents, element));
        super::normal(self.field, &g, self.context).map(Some)
    }

    /// Whether f is a constant times the product of these powers, whose leading coefficients are integers.
    fn is_product(&self, powers: &[(Poly, u64)]) -> Result<bool> {
        let (arity, context) = (self.f.arity(), self.context);
        let product = self.field.product(arity, powers, context)?.primitive();
        let lead = Poly::from_dense(arity, arity - 1, self.elements[0].clone()).primitive();
        Ok(self.field.reduce_terms(product.multiply(&lead, context)?, context)?.primitive()
            == self.f.clone().primitive())
    }
}
