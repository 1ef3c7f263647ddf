//! The polynomial's side of the sparse lifting: its terms as nodes and weights, and their moments order by order.

use super::direction::Direction;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::factor::lifting::Lifter;
use crate::modular::dense::{self, Dense};
use crate::modular::{Ring, Word};
use crate::poly::Poly;

/// The terms between two checks of the deadline.
const BLOCK: usize = 2048;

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
    pub field: &'a Word,
    pub setting: Setting<'a>,
    pub context: &'a Context,
    /// How many of the fibres are wanted.
    pub wanted: usize,
    pub heaviest: usize,
    /// The vᵢ.
    pub rates: Vec<u64>,
    /// For each depth below the heaviest term, the terms there, their values at α over its, and their nodes.
    pub layers: Vec<Layer>,
    /// The monic fibres of the wanted factors, and then what is left of the fibre, if anything.
    pub fibres: Vec<Vec<u64>>,
}

#[derive(Clone, Default)]
pub(crate) struct Layer {
    pub terms: Vec<usize>,
    pub values: Vec<u64>,
    pub nodes: Vec<u64>,
}

/// Feeds the moments of the polynomial to a lifter, and reads those of the factors.
pub(super) struct Moments<'a, R: Ring> {
    pub ring: &'a R,
    pub lifter: Lifter<'a, R>,
    /// For each power of t, the terms' values times their nodes to the last order, and the nodes.
    pub rows: Vec<[Dense<R>; 2]>,
    /// The factorial of each order so far.
    pub factorials: Dense<R>,
    /// The moments of the polynomial at the next orders, the last first.
    pub ahead: Vec<Dense<R>>,
}

impl<R: Ring> Moments<'_, R> {
    pub fn advance(&mut self, context: &Context) -> Result<()> {
        let (ring, order) = (self.ring, self.factorials.len());
        if self.ahead.is_empty() {
            // Several orders at a time keep a row in the cache, and give a second thread enough to do.
            let (count, terms) = ((order / 2).clamp(6, 256), self.rows.iter().map(|row| row[0].len()).sum::<usize>());
            let sums = context.map(&mut self.rows, (count / 4 + 3) as f64 * terms as f64, |[values, nodes]| {
                let mut sums = vec![R::Elem::default(); count];
                for (values, nodes) in values.chunks_mut(BLOCK).zip(nodes.chunks(BLOCK)) {
                    context.check()?;
                    ring.add_power_sums(context.level, values, nodes, &mut sums);
                }
                Ok(sums)
            })?;
            self.ahead.extend((0..count).rev().map(|k| sums.iter().map(|sums| sums[k].clone()).collect()));
        }
        self.factorials.push(ring.mul(&self.factorials[order - 1], &ring.small(order as i64)));
        let inverse = ring.invert(&self.factorials[order]).unwrap_or_default();
        self.lifter.advance(&dense::scale(ring, &self.ahead.pop().unwrap_or_default(), &inverse), context)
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
        let (heaviest, depths) = direction.depths(f)?;
        let width = depths.iter().max().copied().unwrap_or(0);
        let rates: Vec<u64> = (0..f.arity()).map(|_| field.encode(random.word())).collect();
        let point: Vec<u64> = point.iter().map(|&a| field.small(a)).collect();
        let powers = Powers::new(field, &point, &f.degrees(), f.len());
        let value = |term: usize| powers.times(field.reduce(&f.coefficients()[term]), f.exponents(term));
        let node = |term: usize| linear_form(field, &rates, f.exponents(term));
        // What the derivatives in t multiply each layer by, with the heaviest term made 1.
        let falling = |power: usize| {
            (0..multiplicity as usize - 1)
                .fold(field.one(), |p, k| field.mul(&p, &field.small(power as i64 - k as i64)))
        };
        let Some(inverse) = field.invert(&field.mul(&value(heaviest), &falling(width))) else { return Ok(None) };
        let scales: Vec<u64> =
            (multiplicity as usize - 1..=width).rev().map(|power| field.mul(&falling(power), &inverse)).collect();
        let (mut layers, top) = (vec![Layer::default(); scales.len()], node(heaviest));
        for (term, &depth) in depths.iter().enumerate().filter(|(_, depth)| **depth < scales.len()) {
            layers[depth].terms.push(term);
            layers[depth].values.push(field.mul(&value(term), &scales[depth]));
            layers[depth].nodes.push(field.sub(&node(term), &top));
        }

        let mut left: Vec<u64> =
            layers.iter().rev().map(|layer| layer.values.iter().fold(0, |sum, v| field.add(&sum, v))).collect();
        for fibre in &fibres {
            left = dense::divide_with(field, &left, fibre, &field.one()).0;
        }
        let wanted = fibres.len();
        fibres.extend((left.len() > 1).then_some(left));
        Ok(Some(Self { field, setting, context, wanted, heaviest, rates, layers, fibres }))
    }

    /// Starts a lifting in a ring that `embed` maps the field into; `node` is given each term and its node.
    pub(super) fn start<'r, R: Ring>(
        &self,
        ring: &'r R,
        embed: impl Fn(u64) -> R::Elem,
        node: impl Fn(usize, u64) -> R::Elem,
    ) -> Result<Option<Moments<'r, R>>> {
        let embed_all = |values: &Vec<u64>| values.iter().map(|&value| embed(value)).collect::<Dense<R>>();
        let row = |layer: &Layer| {
            [embed_all(&layer.values), layer.terms.iter().zip(&layer.nodes).map(|(&t, &n)| node(t, n)).collect()]
        };
        let rows = self.layers[1..].iter().rev().map(row).collect();
        let fibres: Vec<_> = self.fibres.iter().map(embed_all).collect();
        let lifter = Lifter::new(ring, self.field.prime(), &fibres, 16, self.context)?;
        Ok(lifter.map(|lifter| Moments { ring, lifter, rows, factorials: vec![ring.one()], ahead: Vec::new() }))
    }
}

/// Σ formᵢ·eᵢ.
pub(super) fn linear_form(field: &Word, form: &[u64], exponents: &[u32]) -> u64 {
    let sum: u128 = form.iter().zip(exponents).map(|(&a, &e)| u128::from(a) * u128::from(e)).sum();
    field.encode(field.reduce_sum(sum))
}

/// The values of monomials at a point.
pub(super) struct Powers<'a> {
    pub field: &'a Word,
    /// The variables whose value is −1.
    pub flipped: Vec<usize>,
    /// The others whose value is not 1, each with a table of its low powers.
    pub moved: Vec<(usize, Vec<u64>)>,
}

impl<'a> Powers<'a> {
    pub fn new(field: &'a Word, point: &[u64], degrees: &[u32], uses: usize) -> Self {
        let flipped: Vec<usize> = (0..point.len()).filter(|&i| point[i] == field.small(-1)).collect();
        let moved = (0..point.len()).filter(|&i| point[i] != field.one() && point[i] != field.small(-1));
        let moved = moved.map(|i| (i, field.powers(&point[i], (degrees[i] as usize).min(uses) + 2))).collect();
        Self { field, flipped, moved }
    }

    pub fn times(&self, value: u64, exponents: &[u32]) -> u64 {
        let odd = self.flipped.iter().fold(0, |odd, &i| odd ^ exponents[i]) % 2 == 1;
        self.moved.iter().fold(if odd { self.field.neg(&value) } else { value }, |value, (i, table)| {
            let power = table.get(exponents[*i] as usize).copied();
            self.field.mul(&value, &power.unwrap_or_else(|| self.field.pow(&table[1], exponents[*i].into())))
        })
    }
}
