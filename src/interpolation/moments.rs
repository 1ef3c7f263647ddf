//! The polynomial's side of the sparse lifting: its terms as nodes and weights, and their moments order by order.

use std::ops::Range;

use super::direction::Direction;
use super::layers::{BLOCK, Run, Sorted};
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::cost;
use crate::error::Result;
use crate::integer::{self, Words};
use crate::lifting::{Lifter, consecutive};
use crate::modular::dense::{self, Dense};
use crate::modular::monomials::Monomials;
use crate::modular::{Ring, Word};
use crate::poly::Poly;

/// The orders whose moments are taken in one pass: half as many as are known, within this range.
const BATCH: [usize; 2] = [7, 256];
/// Those taken on threads while the last ones are lifted. They are fewer, since twice as many may prove needless.
const SHARED_BATCH: usize = 24;

/// A polynomial, where its fibre is, and the multiplicity of the factors to lift.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub f: &'a Poly,
    pub direction: &'a Direction,
    pub point: &'a [i64],
    pub multiplicity: u64,
}

/// The lifting of one polynomial modulo one prime.
pub(crate) struct Problem<'a> {
    pub(super) field: &'a Word,
    pub(super) setting: Setting<'a>,
    pub(super) context: &'a Context,
    pub(super) degrees: Vec<u32>,
    /// How many of the fibres are wanted.
    pub(super) wanted: usize,
    /// The term of the polynomial that has the highest power of t.
    pub(super) heaviest: usize,
    /// The vᵢ. They are the places of the exponents in one word if those fit, and otherwise random.
    pub(super) rates: Vec<u64>,
    pub(super) is_packed: bool,
    /// The value of Σ vᵢ·eᵢ at the heaviest term, from which the nodes are counted.
    origin: u64,
    /// The terms by falling weight.
    pub(super) sorted: Sorted,
    /// For each depth, what the derivatives in t multiply it by, with the heaviest term made 1.
    scales: Vec<u64>,
    /// The monic fibres of the wanted factors, and then what is left of the fibre, if anything.
    pub(super) fibres: Vec<Vec<u64>>,
}

/// Feeds the moments of the polynomial to a lifter, and reads those of the factors.
pub(super) struct Moments<'a, R: Ring> {
    ring: &'a R,
    lifter: Lifter<'a, R>,
    /// The terms' values times their nodes to the last order taken, and the nodes.
    values: Dense<R>,
    nodes: &'a [R::Elem],
    starts: &'a [usize],
    scales: Dense<R>,
    /// The factorial of each order taken.
    factorials: Dense<R>,
    /// The polynomial's coefficients at the next orders, the last first.
    ahead: Vec<Dense<R>>,
    /// The orders that have been asked for. On threads the lifter may be further.
    known: usize,
}

/// What one thread does in a pass over the terms.
enum Job<'j, 'a, R: Ring> {
    /// Lifts by the orders that have these coefficients, the last first.
    Lift(&'j mut Lifter<'a, R>, Vec<Dense<R>>),
    /// Adds up the moments of one layer, from its values and its nodes.
    Sum(&'j mut [R::Elem], &'j [R::Elem], &'j mut [R::Elem]),
}

impl<R: Ring> Moments<'_, R> {
    /// The number of orders known.
    pub fn len(&self) -> usize {
        self.known
    }

    /// Lifts by one order; at most `still` are to come, this one included.
    pub fn advance(&mut self, still: usize, context: &Context) -> Result<()> {
        self.known += 1;
        if self.known <= self.lifter.len() {
            return Ok(());
        }
        let is_shared = context.threads_for(self.work(SHARED_BATCH)) > 1;
        let most = if is_shared { SHARED_BATCH } else { BATCH[1] };
        let count = (self.lifter.len() / 2).clamp(BATCH[0], most);
        if self.ahead.is_empty() {
            self.take_orders(count.min(still), context)?;
        }
        if is_shared && still > self.ahead.len() {
            return self.take_orders(count.min(still - self.ahead.len()), context);
        }
        self.lifter.advance(&self.ahead.pop().unwrap_or_default(), context)
    }

    /// Roughly the nanoseconds for the moments of `count` orders. Reading and writing the terms is like four more.
    fn work(&self, count: usize) -> f64 {
        (count + 4) as f64 * cost::LANE_RESIDUE * self.values.len() as f64
    }

    /// Several orders at a time keep a block of terms in the cache, and give a second thread enough to do.
    /// Meanwhile it lifts by those that were taken before.
    fn take_orders(&mut self, count: usize, context: &Context) -> Result<()> {
        let ring = self.ring;
        let width = self.scales.len() - 1;
        let work = self.work(count);
        let mut values = &mut self.values[1..];
        let mut sums = vec![R::Elem::default(); width * count];
        let layers = self.starts[1..].windows(2).zip(sums.chunks_exact_mut(count)).map(|(range, sums)| {
            let own = values.split_off_mut(..range[1] - range[0]).unwrap_or_default();
            Job::Sum(own, &self.nodes[range[0]..range[1]], sums)
        });
        let lifting = Job::Lift(&mut self.lifter, std::mem::take(&mut self.ahead));
        context.map(std::iter::once(lifting).chain(layers), work, |job| match job {
            Job::Lift(lifter, orders) => orders.iter().rev().try_for_each(|order| lifter.advance(order, context)),
            Job::Sum(values, nodes, sums) => {
                for (values, nodes) in values.chunks_mut(BLOCK).zip(nodes.chunks(BLOCK)) {
                    ring.add_power_sums(context.level, values, nodes, sums);
                    if values.len() * count >= BLOCK {
                        context.check()?;
                    }
                }
                Ok(())
            }
        })?;
        let first = self.factorials.len();
        for order in first..first + count {
            self.factorials.push(ring.mul(&self.factorials[order - 1], &ring.small(order.narrow())));
        }
        let mut inverse = ring.invert(&self.factorials[first + count - 1]).unwrap_or_default();
        for k in (0..count).rev() {
            let at = |depth: usize| ring.mul(&sums[(depth - 1) * count + k], &ring.mul(&self.scales[depth], &inverse));
            self.ahead.push((1..=width).rev().map(at).collect());
            inverse = ring.mul(&inverse, &ring.small((first + k).narrow()));
        }
        Ok(())
    }

    pub fn moment(&self, factor: usize, power: usize, order: usize) -> R::Elem {
        self.ring.mul(&self.lifter.coefficients(factor, order)[power], &self.factorials[order])
    }
}

impl<'a> Problem<'a> {
    /// Prepares to lift the monic factors `fibres` of the fibre, unless this prime does not suit.
    pub fn new(
        field: &'a Word,
        setting: Setting<'a>,
        mut fibres: Vec<Vec<u64>>,
        random: &mut Random,
        context: &'a Context,
    ) -> Result<Option<Self>> {
        let Setting { f, direction, point, multiplicity } = setting;
        let extent = direction.extent(f, context)?;
        let reading = cost::pass::READING * cast::product([f.len(), f.arity()]);
        let (degrees, mut sorted) = context.join(reading, || Ok(f.degrees()), || Ok(Sorted::new(f.len())))?;
        let width = extent.width();
        let heaviest = extent.heaviest;
        let derivatives = (multiplicity - 1).narrow::<usize>();
        let places = places(field, &degrees);
        let is_packed = places.len() == degrees.len();
        let rates = if is_packed { places } else { degrees.iter().map(|_| field.encode(random.word())).collect() };

        // A factor of multiplicity e is simple in the (e − 1)-th derivative. The terms that it lacks are sorted last.
        let layers = width + 1 - derivatives;
        let depth = |e: &[u32]| (width - extent.above(direction.form().at(e))).min(layers).narrow::<u32>();
        let point: Vec<u64> = point.iter().map(|&a| field.small(a)).collect();
        let monomials = Monomials::new(field, &point, &degrees, f.len());
        let origin = linear_form(field, &rates, f.exponents(heaviest));
        // Packed exponents are a number below the prime, so their sum does not wrap.
        let plain: Vec<u64> = rates.iter().map(|&rate| field.decode(rate)).collect();
        let packed =
            |e: &[u32]| plain.iter().zip(e).fold(0u64, |sum, (a, &e)| sum.wrapping_add(a.wrapping_mul(e.into())));
        let node = |e: &[u32]| {
            field.sub(&if is_packed { field.encode(packed(e)) } else { linear_form(field, &rates, e) }, &origin)
        };
        let work =
            cost::WORD_RESIDUE * cast::product([f.len(), f.arity() + Words::of(&f.coefficients()[heaviest]).len()]);
        let runs = context.map_ranges(f.len(), work, |terms| Ok(Run::new(f, terms, layers, depth)))?;
        context.map(runs.iter().zip(sorted.share_out(&runs)), work, |(run, slots)| {
            run.evaluate(f, field, &monomials, node, slots, context)
        })?;
        let Sorted { values, starts, .. } = &sorted;

        let falling = |power: usize| {
            (0..derivatives).fold(field.one(), |product, k| field.mul(&product, &field.encode((power - k) as u64)))
        };
        let Some(inverse) = field.invert(&field.mul(&values[0], &falling(width))) else { return Ok(None) };
        let scales: Vec<u64> = (0..layers).map(|depth| field.mul(&falling(width - depth), &inverse)).collect();
        let wanted = fibres.len();
        if fibres.iter().map(|fibre| fibre.len() - 1).sum::<usize>() + 1 < layers {
            let sum = |depth: usize| values[starts[depth]..starts[depth + 1]].iter().fold(0, |s, v| field.add(&s, v));
            let whole: Vec<u64> = (0..layers).rev().map(|depth| field.mul(&sum(depth), &scales[depth])).collect();
            fibres.push(fibres.iter().fold(whole, |left, fibre| dense::quotient(field, &left, fibre)));
        }
        Ok(Some(Self {
            field,
            setting,
            context,
            degrees,
            wanted,
            heaviest,
            rates,
            is_packed,
            origin,
            sorted,
            scales,
            fibres,
        }))
    }

    /// The degree in t of what is lifted.
    pub(super) fn width(&self) -> usize {
        self.scales.len() - 1
    }

    /// The places in `sorted` of the terms at one depth.
    pub(super) fn layer(&self, depth: usize) -> Range<usize> {
        self.sorted.starts[depth]..self.sorted.starts[depth + 1]
    }

    /// The node of a monomial within the polynomial's degrees.
    pub(super) fn node_of(&self, exponents: &[u32]) -> u64 {
        self.field.sub(&linear_form(self.field, &self.rates, exponents), &self.origin)
    }

    /// Starts a lifting in the field itself.
    pub(super) fn start_plainly(&self) -> Result<Option<Moments<'_, Word>>> {
        self.start(self.field, |value| value, &self.sorted.nodes)
    }

    /// Starts a lifting in a ring that `embed` maps the field into, with these `nodes` for the sorted terms.
    pub(super) fn start<'r, R: Ring>(
        &'r self,
        ring: &'r R,
        embed: impl Fn(u64) -> R::Elem,
        nodes: &'r [R::Elem],
    ) -> Result<Option<Moments<'r, R>>> {
        let embed_all = |values: &[u64]| values.iter().map(|&value| embed(value)).collect::<Dense<R>>();
        let fibres: Vec<_> = self.fibres.iter().map(|fibre| embed_all(fibre)).collect();
        let points = consecutive(ring, self.field.prime(), &fibres, self.context);
        let Some(lifter) = Lifter::new(ring, &points, &fibres, 16, self.context)? else { return Ok(None) };
        let Sorted { values, starts, .. } = &self.sorted;
        let end = starts[self.scales.len()];
        Ok(Some(Moments {
            ring,
            lifter,
            values: embed_all(&values[..end]),
            nodes,
            starts,
            scales: embed_all(&self.scales),
            factorials: vec![ring.one()],
            ahead: Vec::new(),
            known: 1,
        }))
    }
}

/// The places of as many of the first exponents within `degrees` as fit, in mixed radix, in a number below the prime.
pub(super) fn places(field: &Word, degrees: &[u32]) -> Vec<u64> {
    let place = |size: &mut u64, &degree: &u32| {
        let next = size.checked_mul(u64::from(degree) + 1).filter(|&next| next < field.prime())?;
        Some(field.encode(std::mem::replace(size, next)))
    };
    degrees.iter().scan(1, place).collect()
}

/// Σ formᵢ·eᵢ. Each product is below 2⁹¹, so the sum cannot wrap.
#[inline]
pub(super) fn linear_form(field: &Word, form: &[u64], exponents: &[u32]) -> u64 {
    let products = form.iter().zip(exponents).map(|(&a, &e)| integer::product(a, e.into()));
    field.encode(field.reduce_sum(products.fold(0, u128::wrapping_add)))
}
