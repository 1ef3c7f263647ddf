//! The factors' side of the sparse lifting: from their moments to their terms.
//!
//! Most exponents are found among those of the polynomial, next to its heaviest term. The other nodes are roots of a
//! recurrence. Each spells its exponents if they fit in a word, and otherwise the derivative of the moments in v does.

use super::dual::Dual;
use super::moments::{Moments, Problem, linear_form, places};
use super::prony::{Recurrence, Weights};
use super::sketch::Sketch;
use crate::cast::Narrow;
use crate::cost;
use crate::error::Result;
use crate::modular::points::{from_roots, invert_all};
use crate::modular::{self, Ring, Word, dense, power_sums};

/// A lifting that has cost as much as a fresh image is doubted, and again each time that it has grown by this factor.
const PATIENCE: f64 = 16.0;
/// Trying every monomial within the degrees beats solving for the nodes, up to so many for each term and in all.
const CELLS_PER_TERM: usize = 200;
const MOST_CELLS: usize = 1 << 22;

/// The terms of one coefficient of a factor. The exponents of the last nodes may be missing.
#[derive(Default)]
struct Terms {
    nodes: Vec<u64>,
    exponents: Vec<Vec<u32>>,
}

/// A factor's recurrences, its coefficients' terms, and the weights of all of those.
struct Found<'r> {
    factor: usize,
    recurrences: &'r [Recurrence],
    coefficients: Vec<Terms>,
    weights: Vec<u64>,
}

impl Problem<'_> {
    /// Lifts until the recurrences of enough factors are stable, and finds their terms. If that takes long, the stable
    /// ones are enough; and if there are none, `doubt` says whether to stop.
    pub fn discover(&self, attempt: usize, doubt: &mut dyn FnMut() -> Result<bool>) -> Result<Vec<Sketch>> {
        let (terms, width) = (self.setting.f.len() as f64, self.width() as f64);
        let Some(mut moments) = self.start(self.field, |value| value, |_, node| node)? else { return Ok(Vec::new()) };
        let mut recurrences: Vec<Vec<Recurrence>> = (0..self.wanted).map(|_| Vec::new()).collect();
        // A factor seldom has more terms in a coefficient than the polynomial; each failure allows it more.
        let longest = (0..=self.width()).map(|depth| self.layer(depth).len()).max().unwrap_or(0);
        let most_orders = (2 * longest + 16).saturating_mul(1 << attempt.min(24));
        // If the wanted factors are the whole polynomial, the last is left to division.
        let needed = self.wanted - usize::from(self.setting.multiplicity == 1 && self.wanted == self.fibres.len());
        // The factors of low degree go first, so that the one left to division is most often the largest.
        let (mut open, mut stable): (Vec<usize>, _) = ((0..self.wanted).collect(), Vec::new());
        open.sort_by_key(|&factor| self.fibres[factor].len());
        let mut work = 0.0;
        let mut allowed = cost::sparse::image(terms, width);
        for order in 1..=most_orders {
            for factor in std::mem::take(&mut open) {
                let is_stable = stable.len() < needed && self.catch_up(factor, &mut recurrences[factor], &moments)?;
                if is_stable { stable.push(factor) } else { open.push(factor) }
            }
            work += cost::sparse::order(terms, width, [self.fibres.len(), open.len(), order]);
            if stable.len() == needed || work > allowed && !stable.is_empty() {
                break;
            }
            if work > allowed {
                if doubt()? {
                    return Ok(Vec::new());
                }
                allowed *= PATIENCE;
            }
            moments.advance(usize::MAX, self.context)?;
        }
        self.context.explain(|| format!("at order {}, {} of the factors are stable", moments.len(), stable.len()));
        let mut found = Vec::new();
        for factor in stable {
            found.extend(self.find_terms(factor, &recurrences[factor])?);
        }
        if !self.decode(&mut found)? {
            return Ok(Vec::new());
        }
        let mut sketches: Vec<Sketch> = found.into_iter().filter_map(|found| self.sketch(found)).collect();
        Ok(if self.unweigh(&mut sketches) { sketches } else { Vec::new() })
    }

    /// Feeds a factor's recurrences one after another, so that only one is ever open. Says whether all are stable.
    fn catch_up(&self, factor: usize, recurrences: &mut Vec<Recurrence>, moments: &Moments<Word>) -> Result<bool> {
        let degree = self.fibres[factor].len() - 1;
        loop {
            let (begun, power) = (recurrences.len(), recurrences.len().saturating_sub(1));
            match recurrences.last_mut().filter(|last| !last.is_stable()) {
                Some(open) if open.moments.len() == moments.len() => return Ok(false),
                Some(open) => {
                    open.push(self.field, moments.moment(factor, power, open.moments.len()));
                    open.guess(self.field, &self.nodes[self.layer(degree - power)], self.context)?;
                    if open.moments.len() % 256 == 0 {
                        self.context.check()?;
                    }
                }
                None if begun == degree => return Ok(true),
                None => recurrences.push(Recurrence::new(self.field)),
            }
        }
    }

    /// The nodes and weights of a factor, and the exponents that the polynomial's own terms explain.
    fn find_terms<'r>(&self, factor: usize, recurrences: &'r [Recurrence]) -> Result<Option<Found<'r>>> {
        let (field, f, context) = (self.field, self.setting.f, self.context);
        let (mut coefficients, mut weights, mut cells) = (Vec::new(), Weights::new(), None);
        let most_cells = CELLS_PER_TERM * recurrences.iter().map(|own| own.characteristic.len()).sum::<usize>();
        for (power, Recurrence { characteristic, moments, guessed, .. }) in recurrences.iter().enumerate() {
            let (mut terms, layer) = (Terms::default(), self.layer(recurrences.len() - power));
            if characteristic.len() > 1 {
                let polynomial = if *guessed { &[][..] } else { characteristic };
                let values = power_sums::evaluate(field, polynomial, &self.nodes[layer.clone()], context)?;
                for (place, _) in layer.zip(values).filter(|(_, value)| *value == 0) {
                    terms.nodes.push(self.nodes[place]);
                    terms.exponents.push(f.exponents(self.terms[place]).to_vec());
                }
                if terms.nodes.len() + 1 < characteristic.len() {
                    let others = dense::quotient(
                        field,
                        characteristic,
                        &from_roots(field, &terms.nodes, context)?,
                        &field.one(),
                    );
                    if let Some(cells) = cells.get_or_insert_with(|| self.cells(most_cells)) {
                        let nodes = &cells[recurrences.len() - power];
                        let values = power_sums::evaluate(field, &others, nodes, context)?;
                        terms.nodes.extend(nodes.iter().zip(values).filter(|node| node.1 == 0).map(|node| *node.0));
                    } else {
                        terms.nodes.extend(modular::factor::roots(field, &others, context)?);
                    }
                }
                if terms.nodes.len() + 1 != characteristic.len() {
                    return Ok(None);
                }
                weights.extend(field, characteristic, &terms.nodes, moments, context)?;
            }
            coefficients.push(terms);
        }
        Ok(weights.finish(field).map(|weights| Found { factor, recurrences, coefficients, weights }))
    }

    /// For each depth, the nodes of all the monomials within the degrees, unless there are more than `most` in all.
    fn cells(&self, most: usize) -> Option<Vec<Vec<u64>>> {
        let count = self.degrees.iter().try_fold(1usize, |count, &degree| count.checked_mul(degree as usize + 1));
        count.filter(|&count| count <= most.min(MOST_CELLS))?;
        let (field, form, top) = (self.field, self.setting.direction.form(), self.setting.f.exponents(self.heaviest));
        let (mut cells, mut exponents) = (vec![Vec::new(); self.width() + 1], vec![0; top.len()]);
        let (weight, node) = (form.at(top), linear_form(field, &self.rates, top));
        loop {
            if let Some(layer) =
                usize::try_from(weight - form.at(&exponents)).ok().and_then(|depth| cells.get_mut(depth))
            {
                layer.push(field.sub(&linear_form(field, &self.rates, &exponents), &node));
            }
            let Some(next) = exponents.iter().zip(&self.degrees).position(|(e, degree)| e < degree) else {
                return Some(cells);
            };
            exponents[..next].fill(0);
            exponents[next] += 1;
        }
    }

    /// Finds the exponents that are still missing. Moving v by δ·u moves a node by δ·(u·e), and u packs as many
    /// exponents as fit in a word.
    fn decode(&self, found: &mut [Found]) -> Result<bool> {
        let (field, f, dual) = (self.field, self.setting.f, Dual(*self.field));
        // For each coefficient with missing exponents: its factor, power, recurrence, the weights of those, and terms.
        let mut open: Vec<(usize, usize, &Recurrence, &[u64], &mut Terms)> = Vec::new();
        for Found { factor, recurrences, coefficients, weights } in found {
            let mut weights = &weights[..];
            for (power, terms) in coefficients.iter_mut().enumerate() {
                let missing = &weights.split_off(..terms.nodes.len()).unwrap_or_default()[terms.exponents.len()..];
                terms.exponents.resize(terms.nodes.len(), Vec::new());
                open.extend((!missing.is_empty()).then_some((*factor, power, &recurrences[power], missing, terms)));
            }
        }
        let Some(orders) = open.iter().map(|open| open.4.nodes.len()).max() else { return Ok(true) };
        let mut first = 0;
        while first < self.degrees.len() {
            let places = places(field, &self.degrees[first..]);
            let packed = |term: usize| linear_form(field, &places, &f.exponents(term)[first..]);
            let top = packed(self.heaviest);
            let spell = |exponents: &mut Vec<u32>, node: u64| {
                let mut digits = field.decode(field.add(&node, &top));
                for radix in self.degrees[first..][..places.len()].iter().map(|&degree| u64::from(degree) + 1) {
                    exponents.push((digits % radix).narrow());
                    digits /= radix;
                }
            };
            if self.is_packed {
                for (.., missing, Terms { nodes, exponents }) in &mut open {
                    exponents.iter_mut().zip(&*nodes).rev().take(missing.len()).for_each(|(e, &node)| spell(e, node));
                }
                break;
            }
            let moved = |term, node| [node, field.sub(&packed(term), &top)];
            let Some(mut moments) = self.start(&dual, |value| [value, 0], moved)? else { return Ok(false) };
            (0..orders).try_for_each(|order| moments.advance(orders - order, self.context))?;
            let counts: Vec<u64> = (1..=orders as u64).map(|j| field.encode(j)).collect();
            let inverses = invert_all(field, &counts).unwrap_or_default();
            for (factor, power, recurrence, missing, terms) in &mut open {
                let derived = |j: usize| field.mul(&moments.moment(*factor, *power, j + 1)[1], &inverses[j]);
                let (derived, known) =
                    ((0..orders).map(derived).collect::<Vec<u64>>(), terms.nodes.len() - missing.len());
                let mut products = Weights::new();
                products.extend(field, &recurrence.characteristic, &terms.nodes[known..], &derived, self.context)?;
                let Some((products, inverses)) = products.finish(field).zip(invert_all(field, missing)) else {
                    return Ok(false);
                };
                for (exponents, (product, inverse)) in
                    terms.exponents[known..].iter_mut().zip(products.iter().zip(&inverses))
                {
                    spell(exponents, field.mul(product, inverse));
                }
            }
            first += places.len();
        }
        Ok(true)
    }

    /// Drops the nodes that were guessed and do not occur. A false factor can have moments of the right kind, but from
    /// fractional exponents, and gives no sketch.
    fn sketch(&self, Found { factor, coefficients, weights, .. }: Found) -> Option<Sketch> {
        let (mut offsets, mut counts, mut occurs) = (Vec::new(), Vec::new(), weights.iter().map(|&weight| weight != 0));
        for Terms { nodes, exponents } in coefficients {
            if self.nodes_of(&exponents) != nodes {
                return None;
            }
            let before = offsets.len();
            offsets.extend(exponents.into_iter().filter(|_| occurs.next() == Some(true)));
            counts.push(offsets.len() - before);
        }
        offsets.push(self.setting.f.exponents(self.heaviest).to_vec());
        Some(Sketch {
            factor,
            offsets,
            counts,
            coefficients: weights.into_iter().filter(|&weight| weight != 0).collect(),
        })
    }
}
