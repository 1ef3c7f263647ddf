//! The factors' side of the sparse lifting: from their moments to their terms and coefficients.

use super::dual::Dual;
use super::moments::{Powers, Problem, linear_form};
use super::prony::{self, Recurrence};
use crate::error::Result;
use crate::modular::points::{evaluate_all, from_roots, invert_all};
use crate::modular::{self, Ring, dense};

/// Nanoseconds, by estimate, spent on a lifting before a second image is asked whether the first split too far:
/// for each term of the polynomial, and besides.
const DOUBT_PER_TERM: usize = 250;
const DOUBT: usize = 1_000_000;

/// A factor whose terms are known.
pub(crate) struct Sketch {
    /// Which of the wanted fibres it has.
    pub factor: usize,
    /// For each term, its exponents less those of the heaviest term. That comes last, and the others by rising
    /// power of t.
    pub offsets: Vec<Vec<i64>>,
    /// For each power of t but the highest, the number of terms.
    counts: Vec<usize>,
    /// The coefficients over that of the heaviest term, modulo the last prime.
    pub coefficients: Vec<u64>,
}

impl Sketch {
    /// The exponents of the terms, one after another.
    pub fn exponents(&self) -> Option<Vec<u32>> {
        let arity = self.offsets[0].len();
        let lowest: Vec<i64> =
            (0..arity).map(|i| self.offsets.iter().map(|offset| offset[i]).min().unwrap_or(0)).collect();
        let exponent = |(e, low): (&i64, &i64)| i32::try_from(e - low).ok().map(|e| e as u32);
        self.offsets.iter().flat_map(|offset| offset.iter().zip(&lowest).map(exponent)).collect()
    }
}

impl Problem<'_> {
    /// Lifts until the recurrences of enough factors are stable, and finds their terms. `doubt` says whether to stop.
    pub fn discover(&self, attempt: usize, doubt: &mut dyn FnMut() -> Result<bool>) -> Result<Vec<Sketch>> {
        let (field, terms) = (self.field, self.setting.f.len());
        let Some(mut moments) = self.start(field, |value| value, |_, node| node)? else { return Ok(Vec::new()) };
        let fresh = |fibre: &Vec<u64>| vec![Recurrence::new(field); fibre.len() - 1];
        let mut recurrences: Vec<Vec<Recurrence>> = self.fibres.iter().take(self.wanted).map(fresh).collect();
        // A factor seldom has more terms in a coefficient than the polynomial; each failure allows it more.
        let longest = self.layers.iter().map(|layer| layer.terms.len()).max().unwrap_or(0);
        let most_orders = (2 * longest + 16) << attempt.min(24);
        // If the wanted factors are the whole polynomial, the last is left to division.
        let needed = self.wanted - usize::from(self.setting.multiplicity == 1 && self.wanted == self.fibres.len());
        let is_stable = |factor: &Vec<Recurrence>| factor.iter().all(Recurrence::is_stable);
        let mut work = Some(0);
        for order in 0..most_orders {
            for (factor, recurrences) in recurrences.iter_mut().enumerate() {
                for (power, recurrence) in recurrences.iter_mut().enumerate() {
                    recurrence.push(field, moments.moment(factor, power, order));
                    recurrence.guess(field, &self.layers[self.fibres[factor].len() - 1 - power].nodes, self.context)?;
                }
            }
            if recurrences.iter().filter(|factor| is_stable(factor)).count() >= needed {
                break;
            }
            work = work.map(|work| work + terms / 4 + self.layers.len() * (self.fibres.len() - 1) * order);
            if work.take_if(|work| *work > DOUBT + DOUBT_PER_TERM * terms).is_some() && doubt()? {
                return Ok(Vec::new());
            }
            moments.advance(self.context)?;
        }
        self.context.explain(|| format!("lifted to order {}", moments.lifter.len()));
        let mut stable: Vec<usize> = (0..recurrences.len()).filter(|&factor| is_stable(&recurrences[factor])).collect();
        stable.sort_by_key(|&factor| recurrences[factor].iter().map(|r| r.characteristic.len()).sum::<usize>());
        stable.truncate(needed);
        self.sketch(&stable, &recurrences)
    }

    fn sketch(&self, stable: &[usize], recurrences: &[Vec<Recurrence>]) -> Result<Vec<Sketch>> {
        let (field, f) = (self.field, self.setting.f);
        let offset = |term: usize| {
            f.exponents(term)
                .iter()
                .zip(f.exponents(self.heaviest))
                .map(|(&e, &top)| i64::from(e) - i64::from(top))
                .collect()
        };
        let mut found: Vec<(usize, Vec<Terms>)> = Vec::new();
        'factors: for &factor in stable {
            let mut coefficients = Vec::new();
            for (recurrence, layer) in
                recurrences[factor].iter().zip(self.layers[..self.fibres[factor].len()].iter().rev())
            {
                let mut terms = Terms::default();
                let values = evaluate_all(field, &recurrence.characteristic, &layer.nodes, self.context)?;
                for k in (0..values.len()).filter(|&k| values[k] == 0) {
                    terms.nodes.push(layer.nodes[k]);
                    terms.offsets.push(offset(layer.terms[k]));
                }
                if terms.nodes.len() + 1 < recurrence.characteristic.len() {
                    let known = from_roots(field, &terms.nodes, self.context)?;
                    let others = dense::divide_with(field, &recurrence.characteristic, &known, &field.one()).0;
                    terms.nodes.extend(modular::factor::roots(field, &others, self.context)?);
                }
                let weights =
                    prony::weights(field, &recurrence.characteristic, &terms.nodes, &recurrence.moments, self.context)?;
                match weights.filter(|weights| weights.len() + 1 == recurrence.characteristic.len()) {
                    Some(weights) => coefficients.push(Terms { weights, ..terms }.without_zeros()),
                    None => continue 'factors,
                }
            }
            found.push((factor, coefficients));
        }
        if !self.decode(&mut found, recurrences)? {
            return Ok(Vec::new());
        }
        // A false factor can have moments of the right kind, but from fractional exponents.
        let is_integral = |terms: &Terms| terms.offsets.iter().zip(&terms.nodes).all(|(e, &node)| self.node(e) == node);
        found.retain(|(_, coefficients)| coefficients.iter().all(is_integral));
        let sketch = |(factor, coefficients): (usize, Vec<Terms>)| {
            let counts = coefficients.iter().map(|terms| terms.nodes.len()).collect();
            let weights = coefficients.iter().flat_map(|terms| terms.weights.clone()).collect();
            let offsets: Vec<_> =
                coefficients.into_iter().flat_map(|terms| terms.offsets).chain([vec![0; f.arity()]]).collect();
            Sketch { factor, coefficients: self.coefficients(&offsets, weights), offsets, counts }
        };
        Ok(found.into_iter().map(sketch).collect())
    }

    /// Finds the exponents of the nodes that the polynomial's own terms did not explain. Moving v by δ·u moves a
    /// node by δ·(u·e), and u packs as many exponents as fit in a word.
    fn decode(&self, found: &mut [(usize, Vec<Terms>)], recurrences: &[Vec<Recurrence>]) -> Result<bool> {
        let (field, f, dual) = (self.field, self.setting.f, Dual(*self.field));
        let mut open: Vec<(usize, usize, usize, &mut Terms)> = Vec::new();
        for (factor, coefficients) in found {
            let unexplained =
                coefficients.iter_mut().enumerate().filter(|(_, terms)| terms.offsets.len() < terms.nodes.len());
            open.extend(unexplained.map(|(power, terms)| (*factor, power, terms.offsets.len(), terms)));
        }
        let Some(orders) = open.iter().map(|open| open.3.nodes.len()).max() else { return Ok(true) };
        open.iter_mut().for_each(|(.., terms)| terms.offsets.resize(terms.nodes.len(), Vec::new()));
        let (degrees, mut first) = (f.degrees(), 0);
        while first < degrees.len() {
            let (mut places, mut size) = (Vec::new(), 1u64);
            while let Some(next) = degrees
                .get(first + places.len())
                .and_then(|&d| size.checked_mul(u64::from(d) + 1))
                .filter(|&next| next < field.prime())
            {
                places.push(field.encode(std::mem::replace(&mut size, next)));
            }
            let packed = |term: usize| linear_form(field, &places, &f.exponents(term)[first..]);
            let top = packed(self.heaviest);
            let Some(mut moments) =
                self.start(&dual, |value| [value, 0], |term, node| [node, field.sub(&packed(term), &top)])?
            else {
                return Ok(false);
            };
            (0..orders).try_for_each(|_| moments.advance(self.context))?;
            let inverses =
                invert_all(field, &(1..=orders as i64).map(|j| field.small(j)).collect::<Vec<_>>()).unwrap_or_default();
            for (factor, power, known, terms) in &mut open {
                let derived: Vec<u64> =
                    (0..orders).map(|j| field.mul(&moments.moment(*factor, *power, j + 1)[1], &inverses[j])).collect();
                let characteristic = &recurrences[*factor][*power].characteristic;
                let products = prony::weights(field, characteristic, &terms.nodes[*known..], &derived, self.context)?;
                let (Some(products), Some(inverses)) = (products, invert_all(field, &terms.weights[*known..])) else {
                    return Ok(false);
                };
                // A factor's term times the heaviest term of its cofactor lies in the box of f.
                for ((offset, product), inverse) in terms.offsets[*known..].iter_mut().zip(&products).zip(&inverses) {
                    let mut digits = field.decode(field.add(&field.mul(product, inverse), &top));
                    for (&degree, &top) in degrees.iter().zip(f.exponents(self.heaviest)).skip(first).take(places.len())
                    {
                        offset.push((digits % (u64::from(degree) + 1)) as i64 - i64::from(top));
                        digits /= u64::from(degree) + 1;
                    }
                }
            }
            first += places.len();
        }
        Ok(true)
    }

    /// Finds the coefficients modulo this prime of sketches whose terms are known, which takes half the orders.
    pub fn revisit(&self, sketches: &mut [Sketch]) -> Result<bool> {
        let field = self.field;
        let Some(mut moments) = self.start(field, |value| value, |_, node| node)? else { return Ok(false) };
        let orders = sketches.iter().flat_map(|sketch| &sketch.counts).max().copied().unwrap_or(0);
        (1..orders).try_for_each(|_| moments.advance(self.context))?;
        for sketch in sketches {
            let mut weights = Vec::new();
            for (power, &count) in sketch.counts.iter().enumerate() {
                let nodes: Vec<u64> = sketch.offsets[weights.len()..][..count].iter().map(|e| self.node(e)).collect();
                let known: Vec<u64> = (0..count).map(|order| moments.moment(sketch.factor, power, order)).collect();
                let characteristic = from_roots(field, &nodes, self.context)?;
                let Some(found) = prony::weights(field, &characteristic, &nodes, &known, self.context)? else {
                    return Ok(false);
                };
                weights.extend(found);
            }
            sketch.coefficients = self.coefficients(&sketch.offsets, weights);
        }
        Ok(true)
    }

    /// The node of the term with these exponents, less those of the heaviest.
    fn node(&self, offset: &[i64]) -> u64 {
        self.field.dot(&self.rates, &offset.iter().map(|&e| self.field.small(e)).collect::<Vec<_>>())
    }

    /// Turns the weights c·α^e of a sketch's terms, the heaviest apart, into its coefficients.
    fn coefficients(&self, offsets: &[Vec<i64>], mut weights: Vec<u64>) -> Vec<u64> {
        let (field, f) = (self.field, self.setting.f);
        weights.push(field.one());
        let point: Vec<u64> = self.setting.point.iter().map(|&a| field.small(a)).collect();
        let inverses = invert_all(field, &point).unwrap_or_default();
        let (powers, top) = (Powers::new(field, &inverses, &f.degrees(), weights.len()), f.exponents(self.heaviest));
        let scale =
            point.iter().zip(top).fold(field.one(), |scale, (a, &e)| field.mul(&scale, &field.pow(a, e.into())));
        let coefficient = |(weight, offset): (&u64, &Vec<i64>)| {
            let exponents: Vec<u32> = offset.iter().zip(top).map(|(e, &top)| (e + i64::from(top)) as u32).collect();
            powers.times(field.mul(weight, &scale), &exponents)
        };
        weights.iter().zip(offsets).map(coefficient).collect()
    }
}

/// The terms of one coefficient of a factor. The offsets of the last nodes may be missing.
#[derive(Default)]
struct Terms {
    nodes: Vec<u64>,
    weights: Vec<u64>,
    offsets: Vec<Vec<i64>>,
}

impl Terms {
    /// Drops the nodes that were guessed and do not occur.
    fn without_zeros(mut self) -> Self {
        let occurs = || self.weights.iter().map(|&weight| weight != 0);
        let (mut nodes, mut offsets) = (occurs(), occurs());
        self.nodes.retain(|_| nodes.next() == Some(true));
        self.offsets.retain(|_| offsets.next() == Some(true));
        self.weights.retain(|&weight| weight != 0);
        self
    }
}
