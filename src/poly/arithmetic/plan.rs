//! The order of the steps, which of them are taken together, and the method for each, all by estimated cost.

use super::shape::Shape;
use super::{digits, grid, kronecker, sums};
use crate::cost;
use crate::error::Result;
use crate::poly::Poly;
use crate::sort::Arrange;

/// A dividend with fewer terms cannot swell enough to repay a look at the variables.
const ORDERED_TERMS: usize = 64;
/// The variables of a divisor are read from this many terms at most.
const SAMPLED_TERMS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    Pairs,
    Kronecker,
    Grid,
}

/// What a step does with its two operands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Task {
    Multiply,
    /// The first operand is the quotient.
    Divide,
}

/// The cheapest method for `first·second = whole`, and roughly its nanoseconds.
pub(super) fn choose(task: Task, [first, second]: [&Shape; 2], whole: &Shape) -> (Method, f64) {
    let pairs = first.terms as f64 * second.terms as f64;
    let cost = cost::pairs::START
        + pairs * sums::pair_nanoseconds([first.bits, second.bits].map(digits::width))
        + whole.terms as f64 * (cost::pairs::PER_TERM + cost::pairs::PER_DIGIT * digits::width(whole.bits) as f64);
    if cost < cost::pairs::LEAST {
        return (Method::Pairs, cost);
    }
    let packed = match task {
        Task::Multiply => kronecker::product_nanoseconds([first, second], whole),
        Task::Divide => kronecker::quotient_nanoseconds([first, second], whole),
    };
    let others = [(Method::Kronecker, packed), (Method::Grid, grid::nanoseconds([first, second], whole))];
    let others = others.into_iter().filter_map(|(method, cost)| Some((method, cost?)));
    others.fold((Method::Pairs, cost), |best, other| if other.1 < best.1 { other } else { best })
}

/// Puts divisors, sorted by length, in an order in which the rest shrinks at every step; a product is formed in the
/// reverse order.
///
/// The variable whose holders have the fewest terms leaves first, since the rest loses a dimension with it. Among its
/// holders the short ones go first, while the rest is still long.
pub(super) fn order(divisors: &mut [(&Poly, u64)], terms: usize) {
    if divisors.len() < 3 || terms < ORDERED_TERMS || divisors[0].0.arity() < 3 {
        return;
    }
    // Variables that are 64 apart count as one.
    let held = |f: &Poly| {
        let terms = (0..f.len()).step_by(f.len().div_ceil(SAMPLED_TERMS));
        let places = terms.flat_map(|term| f.exponents(term).iter().zip(f.exponents(0)).enumerate());
        places.fold(0u64, |set, (variable, (a, b))| set | u64::from(a != b) << (variable % 64))
    };
    let mut sets: Vec<_> = divisors.iter().map(|&divisor| (held(divisor.0), divisor)).collect();
    let mut done = sets.partition_point(|&(set, _)| set == 0);
    while done < sets.len() {
        let rest = &mut sets[done..];
        let holders = |variable: usize| rest.iter().filter(move |(set, _)| set >> variable & 1 == 1);
        let weight = |variable| holders(variable).map(|(_, (f, power))| f.len() as f64 * *power as f64).sum::<f64>();
        let weights = (0..rest[0].1.0.arity().min(64)).map(|variable| (weight(variable), variable));
        let Some((_, next)) = weights.filter(|&(weight, _)| weight > 0.0).min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        done += holders(next).count();
        rest.arrange_by_key(|(set, _)| set >> next & 1 == 0);
    }
    divisors.iter_mut().zip(sets).for_each(|(divisor, (_, sorted))| *divisor = sorted);
}

/// A factor that is still to be multiplied or divided by, with its shape.
pub(super) type Step<'a> = (&'a Poly, &'a Shape);

/// How many of the `steps` to multiply together before they meet the polynomial `held`: at least one.
pub(super) fn group(task: Task, held: &Shape, steps: &[Step]) -> Result<usize> {
    // The shape after a step, and its cost.
    let apply = |held: &Shape, by: &Shape| {
        let next = match task {
            Task::Multiply => Some(held.times(by)?),
            Task::Divide => held.over(by),
        };
        Ok(next.map(|next| match task {
            Task::Multiply => (choose(task, [held, by], &next).1, next),
            Task::Divide => (choose(task, [&next, by], held).1, next),
        }))
    };
    if steps.len() == 1 {
        return Ok(1);
    }
    let (mut joint, mut repeats) = (steps[0].1.clone(), Some(1));
    let mut applied: Option<(f64, Shape)> = apply(held, &joint)?;
    for (count, &(factor, shape)) in steps.iter().enumerate().skip(1) {
        let Some((cost, next)) = applied else { return Ok(count) };
        let Some((alone, _)) = apply(&next, shape)? else { return Ok(count) };
        let mut longer = joint.times(shape)?;
        // The n-th power of t terms has at most one for each choice of n of them.
        repeats = repeats.filter(|_| std::ptr::eq(factor, steps[0].0)).map(|repeats| repeats + 1);
        if let Some(repeats) = repeats {
            longer.terms = longer.terms.min(joint.terms.saturating_mul(shape.terms + repeats - 1) / repeats);
        }
        let joining = choose(Task::Multiply, [&joint, shape], &longer).1;
        applied = apply(held, &longer)?;
        if applied.as_ref().is_none_or(|(together, _)| together + joining >= cost + alone) {
            return Ok(count);
        }
        joint = longer;
    }
    Ok(steps.len())
}
