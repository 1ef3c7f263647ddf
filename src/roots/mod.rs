//! All the complex roots of a polynomial in one variable, as disjoint decimal discs.
//!
//! The polynomial is split by multiplicity, exactly. The roots of each part are isolated, refined and rounded, and get
//! more digits for as long as two rounded discs meet. Cost: O(n²) products at the precision that the roots need.

mod parts;
mod rounding;

use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use self::rounding::KnownRoot;
use crate::approx::overlaps;
use crate::context::Context;
use crate::decimal::{Decimal, power_of_ten};
use crate::error::{Error, Result};
use crate::isolation::{Isolated, Solver};
use crate::sort::Arrange;
use crate::{Polynomial, Product, Rational, cast, cost, integer, limits};

/// The digits of a root that is not listed. It is rounded only to show that it is in no other's disc.
const UNLISTED_DIGITS: usize = 15;

/// A closed disc that holds one root, and meets the disc of no other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The real part of the centre.
    pub re: Decimal,
    /// The imaginary part of the centre: zero if and only if the root is real.
    pub im: Decimal,
    /// A proved bound on the distance from the centre to the root, below one unit of the centre's last place.
    pub radius: Decimal,
    /// At least 1.
    pub multiplicity: u64,
    /// If it was [asked for](crate::Job::exact), the root in radicals: a polynomial in numbers such as `sqrt(5)` and `I`.
    pub exact: Option<Polynomial>,
    /// For a root that has no such form, its name in a [`Definition`](crate::Definition).
    pub name: Option<String>,
}

/// As `-0.500 + 0.866i +/- 3e-5`, followed by the multiplicity if that is not 1.
impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.re)?;
        if !self.im.digits.is_zero() {
            let sign = if integer::is_negative(&self.im.digits) { '-' } else { '+' };
            write!(f, " {sign} {}i", self.im.to_string().trim_start_matches('-'))?;
        }
        if !self.radius.digits.is_zero() {
            write!(f, " +/- {}", self.radius)?;
        }
        if self.multiplicity > 1 {
            write!(f, " (multiplicity {})", self.multiplicity)?;
        }
        Ok(())
    }
}

/// The distinct roots, by real and then imaginary part of the centre. The variable named `unit` stands for √−1.
pub(crate) fn find(
    input: &Product,
    digits: usize,
    only_real: bool,
    unit: Option<&str>,
    context: &Context,
) -> Result<Vec<Root>> {
    if digits == 0 {
        return Err(Error::input("ask for at least one digit"));
    }
    if digits as f64 * LOG2_10 > limits::INTEGER_BITS as f64 {
        let most = cast::count(limits::INTEGER_BITS as f64 * LOG10_2);
        return Err(Error::Limit(format!("the digits would pass the limit of {most}")));
    }
    context.progress("reducing", 0, 0)?;
    let parts = parts::of(input, unit, context)?;
    let count: usize = parts.iter().map(|(f, _)| f.degree()).sum();
    limits::check_memory(count as f64 * (4.0 * digits as f64 + 512.0), "the roots at this precision")?;
    let (mut known, mut solvers) = (Vec::new(), Vec::new());
    for (f, multiplicity) in &parts {
        let root = |exact, found| KnownRoot { f, multiplicity: *multiplicity, digits, exact, found };
        if let ([constant, lead], true) = (&f.re[..], f.is_real()) {
            known.push(root(Some(Rational::from_parts_signed(-constant, lead.clone())), Isolated::default()));
            continue;
        }
        let (solver, first) = (Solver::new(&f.re, &f.im).reporting("finding digits"), known.len());
        known.extend(solver.isolate(context)?.into_iter().map(|found| root(None, found)));
        solvers.push((solver, first..known.len()));
    }
    for root in &mut known {
        if only_real && !root.is_real() {
            root.digits = digits.min(UNLISTED_DIGITS);
        }
        root.skip_hopeless_digits();
    }
    let mut rounded: Vec<Option<Root>> = vec![None; known.len()];
    loop {
        for (solver, range) in &solvers {
            // A rough disc can put the first digit in the wrong place, so the goals are set twice.
            for _ in 0..2 {
                let open = known[range.clone()].iter_mut().zip(&rounded[range.clone()]).filter(|pair| pair.1.is_none());
                solver.refine(open.map(|(root, _)| (root.goal(), &mut root.found)), context)?;
            }
        }
        context.progress("rounding", 0, 0)?;
        let open: Vec<_> = known.iter_mut().zip(&mut rounded).filter(|(_, rounded)| rounded.is_none()).collect();
        let work = open.iter().map(|(root, _)| cost::approx::rounding(root.digits)).sum();
        context.map(open, work, |(root, rounded)| context.check().map(|()| *rounded = Some(root.round())))?;
        let mut all = Vec::new();
        for (index, root) in rounded.iter().flatten().enumerate() {
            if known[index].f.is_real() && !known[index].is_real() {
                all.push((Root { im: Decimal::new(-&root.im.digits, root.im.place), ..root.clone() }, index));
            }
            all.push((root.clone(), index));
        }
        let discs = aligned(all.iter().map(|(root, _)| root), context)?;
        let seems_real = |(root, index): &(Root, usize)| root.im.digits.is_zero() && !known[*index].is_real();
        let crowded = all.iter().zip(overlaps(&discs, context)?).filter(|(root, meets)| *meets || seems_real(root));
        let mut crowded: Vec<usize> = crowded.map(|((_, index), _)| *index).collect();
        if crowded.is_empty() {
            let mut all: Vec<_> = discs.into_iter().zip(all).collect();
            all.retain(|(_, (_, index))| !only_real || known[*index].is_real());
            all.arrange_by(|a, b| a.0.cmp(&b.0));
            return Ok(all.into_iter().map(|(_, (root, _))| root).collect());
        }
        crowded.dedup();
        for index in crowded {
            known[index].add_digits();
            rounded[index] = None;
        }
    }
}

/// The discs as integers, in units of the last place of any.
fn aligned<'a>(roots: impl Iterator<Item = &'a Root> + Clone, context: &Context) -> Result<Vec<[IBig; 3]>> {
    let parts = roots.map(|root| [&root.re, &root.im, &root.radius]);
    let least = parts.clone().flatten().map(|part| part.place).min().unwrap_or(0);
    let places: f64 = parts.clone().flatten().map(|part| (part.place - least) as f64).sum();
    limits::check_memory(places * LOG2_10 / 8.0, "the roots at this precision")?;
    let mut powers = FxHashMap::default();
    let mut align = |n: &Decimal| &n.digits * &*powers.entry(n.place).or_insert_with(|| power_of_ten(n.place - least));
    parts.map(|parts| context.check().map(|()| parts.map(&mut align))).collect()
}
