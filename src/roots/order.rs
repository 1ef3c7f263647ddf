//! Puts decimal discs in order, and finds those that meet, exactly.
//!
//! The discs fall into columns whose real parts do not overlap. Only within a column are they written in one unit, so
//! a root with very many digits makes few others long.

use std::f64::consts::LOG2_10;

use dashu_base::DivEuclid;
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::Root;
use crate::approx::overlaps;
use crate::context::Context;
use crate::decimal::{Decimal, power_of_ten};
use crate::error::Result;
use crate::limits;
use crate::sort::Arrange;

/// The indices of the `roots` by the real and then the imaginary part of the centre, each with whether its disc meets
/// another.
pub(super) fn of(roots: &[&Root], context: &Context) -> Result<Vec<(usize, bool)>> {
    let mut scales = Scales::default();
    let mut order = Vec::with_capacity(roots.len());
    for column in columns(roots, &mut scales, context)? {
        let parts = |index: usize| [&roots[index].re, &roots[index].im, &roots[index].radius];
        let places = column.iter().flat_map(|&index| parts(index)).map(|part| part.place);
        let least = places.clone().min().unwrap_or(0);
        check_places(places, least)?;
        let mut discs = Vec::new();
        for &index in &column {
            context.check()?;
            discs.push((parts(index).map(|part| scales.floor(part, least)), index));
        }
        discs.arrange_by(|a, b| a.0.cmp(&b.0));
        // Discs with one centre meet, and the last holds the others. With few digits there are thousands of those.
        let stacks: Vec<_> = discs.chunk_by(|a, b| a.0[..2] == b.0[..2]).collect();
        let widest: Vec<[IBig; 3]> = stacks.iter().map(|stack| stack[stack.len() - 1].0.clone()).collect();
        for (stack, meets) in stacks.into_iter().zip(overlaps(&widest, context)?) {
            order.extend(stack.iter().map(|(_, index)| (*index, meets || stack.len() > 1)));
        }
    }
    Ok(order)
}

/// The columns from left to right. The edges of the discs are rounded outwards, at the median of their last places.
fn columns(roots: &[&Root], scales: &mut Scales, context: &Context) -> Result<Vec<Vec<usize>>> {
    let mut places: Vec<i64> = roots.iter().map(|root| root.re.place).collect();
    places.sort_unstable();
    let unit = places.get(places.len() / 2).copied().unwrap_or(0);
    check_places(places.into_iter().flat_map(|place| [place; 2]), unit)?;
    let mut edges = Vec::with_capacity(roots.len());
    for (index, root) in roots.iter().enumerate() {
        context.check()?;
        let [re, radius] = [&root.re, &root.radius].map(|part| scales.floor(part, unit));
        edges.push((&re - &radius - IBig::ONE, re + radius + IBig::from(2), index));
    }
    edges.arrange_by(|a, b| a.0.cmp(&b.0));
    let mut columns: Vec<Vec<usize>> = Vec::new();
    let mut furthest = IBig::ZERO;
    for (left, right, index) in edges {
        match columns.last_mut().filter(|_| left <= furthest) {
            Some(column) => {
                column.push(index);
                furthest = furthest.max(right);
            }
            None => {
                columns.push(vec![index]);
                furthest = right;
            }
        }
    }
    Ok(columns)
}

/// Refuses to write numbers with these last `places` in units of 10^`unit`, if they would grow too much.
fn check_places(places: impl Iterator<Item = i64>, unit: i64) -> Result<()> {
    let zeros: f64 = places.map(|place| (place - unit).max(0) as f64).sum();
    limits::check_memory(zeros * LOG2_10 / 8.0, "the roots at this precision")
}

/// The powers of ten that have been needed.
#[derive(Default)]
struct Scales(FxHashMap<i64, UBig>);

impl Scales {
    /// `n` in units of 10^`unit`, rounded down.
    fn floor(&mut self, n: &Decimal, unit: i64) -> IBig {
        let shift = (n.place - unit).abs();
        let scale = &*self.0.entry(shift).or_insert_with(|| power_of_ten(shift));
        if n.place >= unit { &n.digits * scale } else { (&n.digits).div_euclid(scale.as_ibig()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rational;
    use crate::context::Random;

    #[test]
    fn the_order_and_the_meetings_are_those_of_all_pairs() {
        let mut random = Random::new(2);
        for count in 0..80 {
            let mut root = |_| {
                let place = -random.nonzero(4).abs();
                let [re, im] = [(); 2].map(|()| Decimal::new((random.nonzero(12) / 2).into(), place));
                let radius = Decimal::new(random.below(10).into(), place - 1);
                Root { re, im, radius, multiplicity: 1, exact: None, name: None }
            };
            let roots: Vec<Root> = (0..count).map(&mut root).collect();
            let disc =
                |index: usize| [&roots[index].re, &roots[index].im, &roots[index].radius].map(Decimal::to_rational);
            let meet =
                |[x, y, r]: [Rational; 3], [a, b, s]: [Rational; 3]| (x - a).sqr() + (y - b).sqr() <= (r + s).sqr();
            let order = of(&roots.iter().collect::<Vec<_>>(), &Context::default()).unwrap();
            assert!(order.len() == count && order.is_sorted_by_key(|&(index, _)| disc(index)));
            for (index, meets) in order {
                assert_eq!(meets, (0..count).any(|other| other != index && meet(disc(index), disc(other))));
            }
        }
    }
}
