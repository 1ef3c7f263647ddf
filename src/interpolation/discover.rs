//! The terms of the factors, when nothing is known of them yet.
//!
//! The moments of one coefficient of a factor are power sums, with a node for each of its terms. So they obey a linear
//! recurrence, and the lifting goes on until that is stable. [`support`](super::support) then finds the nodes and the
//! weights, and [`exponents`](super::exponents) the exponents that the nodes stand for.

use super::moments::{Moments, Problem};
use super::prony::Recurrence;
use super::sketch::Sketch;
use crate::cost;
use crate::error::Result;
use crate::modular::Word;
use crate::sort::Arrange;
use crate::step::counted;

/// A fresh start also looks for weights and sorts the terms again, so it costs about as much as this many images.
const IMAGES_PER_START: f64 = 2.0;
/// A lifting that has cost as much as a fresh start is doubted, and again each time that it has grown by this factor.
const PATIENCE: f64 = 16.0;
/// The moments that a recurrence takes in between two checks of the deadline.
const CHECK_INTERVAL: usize = 256;

/// A factor that is being lifted.
struct Lifted {
    /// Which of the wanted fibres it has.
    factor: usize,
    /// One for each power of t that has been begun. Only the last can be unstable.
    recurrences: Vec<Recurrence>,
}

impl Problem<'_> {
    /// Lifts until the recurrences of enough factors are stable, and finds their terms. If that takes long, the stable
    /// ones are enough; and if there are none, `doubt` says whether to stop.
    pub fn discover(&self, attempt: usize, doubt: &mut dyn FnMut() -> Result<bool>) -> Result<Vec<Sketch>> {
        let mut supports = Vec::new();
        for Lifted { factor, recurrences } in self.lift_until_stable(attempt, doubt)? {
            supports.extend(self.find_support(factor, recurrences)?);
        }
        if !self.read_exponents(&mut supports)? {
            return Ok(Vec::new());
        }
        let mut sketches: Vec<Sketch> = supports.into_iter().filter_map(|support| self.sketch(support)).collect();
        Ok(if self.unweigh(&mut sketches) { sketches } else { Vec::new() })
    }

    /// The factors whose recurrences are all stable when the lifting ends.
    fn lift_until_stable(&self, attempt: usize, doubt: &mut dyn FnMut() -> Result<bool>) -> Result<Vec<Lifted>> {
        let Some(mut moments) = self.start_plainly()? else { return Ok(Vec::new()) };
        // If the wanted factors are the whole polynomial, the last is left to division.
        let needed = self.wanted - usize::from(self.setting.multiplicity == 1 && self.wanted == self.fibres.len());
        let mut open: Vec<Lifted> = (0..self.wanted).map(|factor| Lifted { factor, recurrences: Vec::new() }).collect();
        // The factors of low degree go first, so that the one left to division is most often the largest.
        open.arrange_by_key(|lifted| self.fibres[lifted.factor].len());
        let mut stable = Vec::new();

        let terms = self.setting.f.len() as f64;
        let width = self.width() as f64;
        let mut work = 0.0;
        let mut allowed = IMAGES_PER_START * cost::sparse::image(terms, width);
        for order in 1..=self.most_orders(attempt) {
            for mut lifted in std::mem::take(&mut open) {
                let is_stable = stable.len() < needed && self.catch_up(&mut lifted, &moments)?;
                if is_stable { stable.push(lifted) } else { open.push(lifted) }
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
        self.context.explain(|| {
            format!("the lifting, at order {}, has {}", moments.len(), counted(stable.len(), "stable factor"))
        });
        Ok(stable)
    }

    /// A factor seldom has more terms in a coefficient than the polynomial has. Each failure allows it twice as many.
    fn most_orders(&self, attempt: usize) -> usize {
        let longest = (0..=self.width()).map(|depth| self.layer(depth).len()).max().unwrap_or(0);
        (2 * longest + 16).saturating_mul(1 << attempt.min(24))
    }

    /// Feeds the known moments to a factor's recurrences, one after another. Says whether all of them are stable.
    fn catch_up(&self, Lifted { factor, recurrences }: &mut Lifted, moments: &Moments<Word>) -> Result<bool> {
        let degree = self.fibres[*factor].len() - 1;
        for power in recurrences.len().saturating_sub(1)..degree {
            if power == recurrences.len() {
                recurrences.push(Recurrence::new(self.field));
            }
            let recurrence = &mut recurrences[power];
            while !recurrence.is_stable() {
                let order = recurrence.moments.len();
                if order == moments.len() {
                    return Ok(false);
                }
                recurrence.push(self.field, moments.moment(*factor, power, order));
                recurrence.guess(self.field, &self.sorted.nodes[self.layer(degree - power)], self.context)?;
                if (order + 1) % CHECK_INTERVAL == 0 {
                    self.context.check()?;
                }
            }
        }
        Ok(true)
    }
}
