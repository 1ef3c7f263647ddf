//! A run of multiplications or exact divisions of one long polynomial, which stays packed between them.

use std::borrow::Cow;

use dashu_base::DivRem;

use super::keys::Layout;
use super::pairs::{self, Packed};
use super::plan::{self, Method, Step, Task};
use super::row_division::{Room, Stop};
use super::shape::{Quotient, Shape, check_size, product_bits};
use super::{digits, grid, image, kronecker, multiples, short, sums};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer;
use crate::poly::Poly;

/// A step is first tried on images if it would cost this many times as much as they do.
const IMAGE_RATIO: f64 = 25.0;
/// The bits by which a quotient's coefficients are first allowed to pass their estimate.
const SPARE_BITS: usize = 6;

pub(super) fn multiply(f: &Poly, g: &Poly, context: &Context) -> Result<Poly> {
    let [short, long] = if f.len() <= g.len() { [f, g] } else { [g, f] };
    if short.is_zero() || short.is_constant() && short.coefficients()[0].is_one() {
        return Ok(if short.is_zero() { short } else { long }.clone());
    }
    if let Some(product) = short::multiply(short, long, context)? {
        return Ok(product);
    }
    if let Some(product) = multiples::multiply(short, long, context)? {
        return Ok(product);
    }
    let (own, shape) = (Shape::of(short), Shape::of(long));
    let whole = shape.times(&own)?;
    check_size(long.len(), 0, whole.bits, "the expanded polynomial")?;
    if short.len() == 1 {
        let shift = |old: &[u32], new: &mut [u32]| {
            new.iter_mut().zip(old.iter().zip(short.exponents(0))).for_each(|(new, (a, b))| *new = a + b);
        };
        return Ok(long.clone().map_exponents(long.arity(), shift).scaled(&short.coefficients()[0]));
    }
    let method = plan::choose(Task::Multiply, [&shape, &own], &whole).0;
    let mut run = Run::new(long, shape, long, &whole, context);
    run.multiply(short, &own, whole.clone(), method)?;
    run.finish()
}

/// The quotient of `f` by the powers, in that order.
pub(super) fn divide(f: &Poly, divisors: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
    let (whole, shapes) = (Shape::of_long(f, context)?, shapes(divisors));
    let Some((steps, _)) = steps(&whole, divisors, &shapes) else { return Ok(None) };
    let (mut run, mut steps) = (Run::new(f, whole.clone(), f, &whole, context), &steps[..]);
    while let Some((divisor, own)) = next_group(Task::Divide, &run.shape, &mut steps, context)? {
        let Some(next) = run.shape.over(&own) else { return Ok(None) };
        let (method, cost) = plan::choose(Task::Divide, [&next, &own], &run.shape);
        // The other methods find a false divisor out only at the end, too, but none can swell.
        let is_doubtful = method == Method::Pairs && cost > IMAGE_RATIO * image::nanoseconds(&whole);
        if is_doubtful && run.refutes(&divisor)? || !run.divide(&divisor, &own, next, method)? {
            return Ok(None);
        }
    }
    run.finish().map(Some)
}

/// The same, where the first terms say that the quotient would be a constant. It is cheaper to multiply then.
pub(super) fn constant_quotient(f: &Poly, divisors: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
    let mut constant = f.coefficients()[0].clone();
    for &(divisor, power) in divisors {
        let (quotient, remainder) = constant.div_rem(integer::power(&divisor.coefficients()[0], power, context)?);
        if !remainder.is_zero() {
            return Ok(None);
        }
        constant = quotient;
    }
    let constant = Poly::constant(f.arity(), constant);
    let mut factors: Vec<_> = divisors.iter().rev().copied().collect();
    if !constant.coefficients()[0].is_one() {
        factors.insert(0, (&constant, 1));
    }
    Ok(is_product(f, &factors, context)?.then_some(constant))
}

/// Whether `f` is the product of the powers, formed in that order.
fn is_product(f: &Poly, factors: &[(&Poly, u64)], context: &Context) -> Result<bool> {
    let (whole, shapes) = (Shape::of_long(f, context)?, shapes(factors));
    let Some((steps, rest)) = steps(&whole, factors, &shapes) else { return Ok(false) };
    if rest.highest > 0 || rest.degrees.iter().any(|&degree| degree > 0) {
        return Ok(false);
    }
    let ((first, shape), mut steps) = (steps[0], &steps[1..]);
    let (mut run, mut is_tried) = (Run::new(first, shape.clone(), f, &whole, context), false);
    while let Some((factor, own)) = next_group(Task::Multiply, &run.shape, &mut steps, context)? {
        let mut next = run.shape.times(&own)?;
        next.terms = if steps.is_empty() { f.len() } else { next.terms.min(f.len().max(run.shape.terms)) };
        let (method, cost) = plan::choose(Task::Multiply, [&run.shape, &own], &next);
        // The product of false factors could be far longer than `f`.
        if !is_tried && cost > IMAGE_RATIO * image::nanoseconds(&whole) {
            if image::refutes_product(f, &whole.degrees, factors, context)? {
                return Ok(false);
            }
            is_tried = true;
        }
        if steps.is_empty() && method != Method::Pairs {
            let (shape, held) = (run.shape.clone(), run.finish()?);
            let (operands, shapes) = ([&held, &*factor], [&shape, &*own]);
            return match method {
                Method::Grid => grid::multiplies_to(operands, shapes, f, &whole, context),
                _ => kronecker::multiplies_to(operands, shapes, f, &whole, context),
            };
        }
        run.multiply(&factor, &own, next, method)?;
    }
    match &run.held {
        Held::Plain(product) => Ok(**product == *f),
        Held::Packed(product, layout) => product.is(f, whole.bits, layout, context),
    }
}

fn shapes(powers: &[(&Poly, u64)]) -> Vec<Shape> {
    powers.iter().map(|(base, _)| Shape::of(base)).collect()
}

/// A step for each unit of each power, and the shape that they leave of `whole`, if its degrees allow them all.
fn steps<'a>(whole: &Shape, powers: &[(&'a Poly, u64)], shapes: &'a [Shape]) -> Option<(Vec<Step<'a>>, Shape)> {
    let (mut steps, mut rest) = (Vec::new(), whole.clone());
    for (&(base, power), shape) in powers.iter().zip(shapes) {
        // The power is below the number of terms.
        for _ in 0..power.narrow::<usize>() {
            rest = rest.over(shape)?;
            steps.push((base, shape));
        }
    }
    Some((steps, rest))
}

type Group<'a> = (Cow<'a, Poly>, Cow<'a, Shape>);

/// Takes the steps that are best made at once, and gives their product.
fn next_group<'a>(task: Task, held: &Shape, steps: &mut &[Step<'a>], context: &Context) -> Result<Option<Group<'a>>> {
    fn product<'a>(steps: &[Step<'a>], context: &Context) -> Result<Cow<'a, Poly>> {
        if let [(only, _)] = steps {
            return Ok(Cow::Borrowed(only));
        }
        let (left, right) = steps.split_at(steps.len() / 2);
        multiply(&*product(left, context)?, &*product(right, context)?, context).map(Cow::Owned)
    }
    if steps.is_empty() {
        return Ok(None);
    }
    context.check()?;
    let group;
    (group, *steps) = steps.split_at(plan::group(task, held, steps)?);
    let product = product(group, context)?;
    let shape = if let [(_, only)] = group { Cow::Borrowed(*only) } else { Cow::Owned(Shape::of(&product)) };
    Ok(Some((product, shape)))
}

enum Held<'a> {
    Plain(Cow<'a, Poly>),
    Packed(Box<dyn Packed>, Layout),
}

struct Run<'a> {
    held: Held<'a>,
    shape: Shape,
    /// The longest polynomial known, and the shape of the longest that will be met.
    guide: &'a Poly,
    whole: &'a Shape,
    /// The variables in a row, once a layout has proved to give too many columns.
    split: Option<usize>,
    context: &'a Context,
}

impl<'a> Run<'a> {
    fn new(first: &'a Poly, shape: Shape, guide: &'a Poly, whole: &'a Shape, context: &'a Context) -> Self {
        Self { held: Held::Plain(Cow::Borrowed(first)), shape, guide, whole, split: None, context }
    }

    fn finish(self) -> Result<Poly> {
        match self.held {
            Held::Plain(f) => Ok(f.into_owned()),
            Held::Packed(packed, layout) => packed.unpack(&layout, self.context),
        }
    }

    fn plain(&self) -> Result<Cow<'_, Poly>> {
        match &self.held {
            Held::Plain(f) => Ok(Cow::Borrowed(f)),
            Held::Packed(packed, layout) => packed.unpack(layout, self.context).map(Cow::Owned),
        }
    }

    fn hold(&mut self, f: Poly, shape: Shape) {
        self.shape = Shape { terms: f.len(), bits: f.height(), ..shape };
        self.held = Held::Plain(Cow::Owned(f));
    }

    fn layout(&self) -> Layout {
        let Shape { ref degrees, terms, bits, .. } = *self.whole;
        match self.split {
            Some(split) => Layout::split_at(degrees, split),
            None => Layout::new(degrees, self.guide, terms, digits::width(bits)),
        }
    }

    fn pack(&self, f: &Poly) -> Result<Held<'a>> {
        let layout = self.layout();
        Ok(Held::Packed(pairs::pack(f, self.shape.bits, &layout, self.context)?, layout))
    }

    /// Moves a quarter of the columns' variables to the rows. With all of them there, one column is left.
    fn thin_out(&mut self, split: usize) -> Result<()> {
        self.split = Some(split + (self.guide.arity() - split).div_ceil(4));
        if let Held::Packed(packed, layout) = &self.held {
            self.held = Held::Plain(Cow::Owned(packed.unpack(layout, self.context)?));
        }
        Ok(())
    }

    /// `next` is the shape of the product.
    fn multiply(&mut self, g: &Poly, own: &Shape, mut next: Shape, method: Method) -> Result<()> {
        let context = self.context;
        if method != Method::Pairs {
            let multiply = if method == Method::Grid { grid::multiply } else { kronecker::multiply };
            let product = multiply([&*self.plain()?, g], [&self.shape, own], &next, context)?;
            self.hold(product, next);
            return Ok(());
        }
        loop {
            match &mut self.held {
                Held::Plain(_) => self.held = self.pack(&*self.plain()?)?,
                Held::Packed(packed, layout) => match (packed.times(g, layout, context)?, layout.split) {
                    (Some(product), _) => {
                        (next.terms, next.bits) = product.size();
                        (*packed, self.shape) = (product, next);
                        return Ok(());
                    }
                    (None, split) => self.thin_out(split)?,
                },
            }
        }
    }

    /// Whether `g` is shown not to divide the first dividend, and so any later one.
    fn refutes(&self, g: &Poly) -> Result<bool> {
        image::refutes_divisor(self.guide, &self.whole.degrees, g, self.context)
    }

    /// Whether the division is exact. `next` is the shape of the quotient.
    fn divide(&mut self, g: &Poly, own: &Shape, mut next: Shape, method: Method) -> Result<bool> {
        let context = self.context;
        if method != Method::Pairs {
            let divide = if method == Method::Grid { grid::divide } else { kronecker::divide };
            match divide(&*self.plain()?, g, [&next, own], &self.shape, context)? {
                Quotient::Exact(quotient) => {
                    self.hold(quotient, next);
                    return Ok(true);
                }
                Quotient::Inexact => return Ok(false),
                Quotient::Undecided => {}
            }
        }
        let (mut bits, mut is_tried) = (first_bits(&next, own), false);
        loop {
            let room = Room { degrees: &next.degrees, bits, terms: next.terms };
            // A plain dividend is packed as it is divided, in a fresh layout.
            let mut fresh = None;
            let outcome = match &self.held {
                Held::Packed(packed, layout) => (packed.over(g, room, layout, context), layout.split),
                Held::Plain(f) => {
                    let layout = fresh.insert(self.layout());
                    (pairs::pack_quotient((f, self.shape.bits), g, room, layout, context), layout.split)
                }
            };
            match outcome {
                (Ok(quotient), _) => {
                    (next.terms, next.bits) = quotient.size();
                    self.shape = next;
                    match (&mut self.held, fresh) {
                        (Held::Packed(packed, _), _) => *packed = quotient,
                        (held, layout) => *held = Held::Packed(quotient, layout.ok_or(Error::Internal("no layout"))?),
                    }
                    return Ok(true);
                }
                (Err(Stop::Inexact), _) => return Ok(false),
                (Err(Stop::Failed(error)), _) => return Err(error),
                (Err(Stop::Crowded), split) => self.thin_out(split)?,
                (Err(Stop::TooWide), _) if bits < self.shape.bits + SPARE_BITS => {
                    bits = filled(self.shape.bits + SPARE_BITS)
                }
                // The coefficients of a false quotient often grow without end.
                (Err(Stop::TooWide), _) if !is_tried && self.refutes(g)? => return Ok(false),
                (Err(Stop::TooWide), _) => (bits, is_tried) = (filled(2 * bits + 2), true),
            }
        }
    }
}

/// The bits to allow a quotient at first: all that sums of one word can take if that seems enough, else whole digits.
fn first_bits(quotient: &Shape, divisor: &Shape) -> usize {
    let narrow = sums::WORD_BITS.saturating_sub(product_bits([0, divisor.bits], divisor.terms)).min(filled(0));
    let expected = quotient.bits + SPARE_BITS;
    if expected <= narrow { narrow } else { filled(expected) }
}

/// The most bits that take no more digits than these do.
fn filled(bits: usize) -> usize {
    digits::width(bits) * digits::BITS - 2
}
