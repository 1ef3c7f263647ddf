//! Likely terms of a factor, for those that cancel in the polynomial.
//!
//! The terms already known give each variable a lowest power, and give a range of total degrees. A dense factor has few
//! other monomials within those bounds, and trying them all costs less than finding roots. A term that is outside is
//! left to the root finding.

use super::moments::Problem;
use crate::cast::Narrow;
use crate::error::Result;
use crate::modular::Ring;

/// Trying monomials beats root finding, up to so many for each missing term and in all.
const MONOMIALS_PER_ROOT: f64 = 600.0;
const MOST_MONOMIALS: f64 = 4e6;
/// Steps between two checks of the deadline.
const CHECK_INTERVAL: usize = 1 << 16;

/// One variable, as a digit of a counter.
struct Digit {
    /// By how much its power passes the lowest now, and may at most.
    value: u64,
    most: u64,
    /// What each power adds to the weight and to the node.
    weight: i64,
    rate: u64,
}

impl Problem<'_> {
    /// For each depth up to `deepest`, the nodes of the monomials within the bounds of the `known` terms and the
    /// heaviest. There are none if they would be too many for so many `missing` terms.
    pub(super) fn candidates(&self, known: &[&[u32]], missing: usize, deepest: usize) -> Result<Vec<Vec<u64>>> {
        let (field, direction) = (self.field, self.setting.direction);
        let heaviest = self.setting.f.exponents(self.heaviest);
        let total = |exponents: &[u32]| exponents.iter().map(|&e| u64::from(e)).sum::<u64>();
        let (mut lowest, mut least, mut greatest) = (heaviest.to_vec(), total(heaviest), total(heaviest));
        for term in known {
            lowest.iter_mut().zip(*term).for_each(|(low, &e)| *low = e.min(*low));
            (least, greatest) = (least.min(total(term)), greatest.max(total(term)));
        }
        // If the depth is the loss of one variable's power, that power falls all the way.
        if let Some(variable) = direction.lone_variable().filter(|&variable| direction.weights[variable] == 1) {
            lowest[variable] = lowest[variable].min(heaviest[variable].saturating_sub(deepest.narrow()));
        }
        let (spread, mut slack) = (greatest - least, greatest - total(&lowest));
        let digit = |variable: usize| Digit {
            value: 0,
            most: slack.min((self.degrees[variable] - lowest[variable]).into()),
            weight: direction.weights[variable],
            rate: self.rates[variable],
        };
        let mut digits: Vec<Digit> = (0..lowest.len()).map(digit).filter(|digit| digit.most > 0).collect();
        let mut layers = vec![Vec::new(); deepest + 1];
        let Some(last) = digits.pop() else { return Ok(layers) };
        let block: f64 = digits.iter().map(|digit| digit.most as f64 + 1.0).product();
        let simplex: f64 = (1..=digits.len()).map(|count| slack as f64 / count as f64 + 1.0).product();
        let count = block.min(simplex) * (last.most.min(spread) + 1) as f64;
        if count > MOST_MONOMIALS.min(MONOMIALS_PER_ROOT * missing as f64) {
            return Ok(layers);
        }

        // These follow the counter. Its monomials are within the polynomial's degrees, so no weight overflows.
        let mut depth = direction.form().at(heaviest) - direction.form().at(&lowest);
        let mut node = self.node_of(&lowest);
        let mut steps = 0;
        loop {
            for power in slack.saturating_sub(spread)..=slack.min(last.most) {
                let own = usize::try_from(depth - last.weight * power.cast_signed()).ok();
                if let Some(layer) = own.and_then(|depth| layers.get_mut(depth)) {
                    layer.push(field.add(&node, &field.mul(&last.rate, &field.encode(power))));
                }
            }
            let mut lower = digits.iter_mut();
            loop {
                let Some(digit) = lower.next() else { return Ok(layers) };
                steps += 1;
                if steps % CHECK_INTERVAL == 0 {
                    self.context.check()?;
                }
                if slack > 0 && digit.value < digit.most {
                    (digit.value, slack) = (digit.value + 1, slack - 1);
                    (depth, node) = (depth - digit.weight, field.add(&node, &digit.rate));
                    break;
                }
                if digit.value > 0 {
                    let value = std::mem::take(&mut digit.value);
                    slack += value;
                    depth += digit.weight * value.cast_signed();
                    node = field.sub(&node, &field.mul(&digit.rate, &field.encode(value)));
                }
            }
        }
    }
}
