//! All the complex roots of a polynomial in one variable, as disjoint decimal discs.
//!
//! The polynomial is split by multiplicity, exactly. The roots of each part are isolated, refined and rounded, and get
//! more digits for as long as two rounded discs meet. Cost: O(n·t·log n) products for t terms, at the precision that
//! the roots need.

mod list;
mod order;
mod parts;
mod rounding;

use std::fmt;
use std::ops::Range;

use self::rounding::{KnownRoot, Sides};
use crate::context::Context;
use crate::decimal::Decimal;
use crate::error::Result;
use crate::isolation::{Embeddings, Isolated, Side, Solver};
use crate::journal::{self, Event};
use crate::{Format, Polynomial, Product, Rational, integer};

pub(crate) use self::parts::{everywhere, in_one_variable};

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

impl Root {
    /// As `-0.500 + 0.866i +/- 3e-5`, followed by the multiplicity if that is not 1. Its exact form in this `format`, or
    /// its name, stands before that with an equals sign.
    pub fn to_text(&self, format: Format) -> String {
        let mut text = self.re.to_string();
        if !self.im.digits.is_zero() {
            let sign = if integer::is_negative(&self.im.digits) { '-' } else { '+' };
            text += &format!(" {sign} {}i", self.im.to_string().trim_start_matches('-'));
        }
        if !self.radius.digits.is_zero() {
            text += &format!(" +/- {}", self.radius);
        }
        let exact = self.exact.as_ref().map(|exact| exact.to_text(format)).or_else(|| self.name.clone());
        if let Some(exact) = exact.filter(|exact| *exact != text) {
            text = format!("{exact} = {text}");
        }
        if self.multiplicity > 1 {
            text += &format!(" (multiplicity {})", self.multiplicity);
        }
        text
    }
}

/// Its [text](Root::to_text) in the plain format.
impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(Format::Plain))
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
    list::check_digits(digits, 0)?;
    context.progress("reducing", 0, 0)?;
    let parts = parts::of(input, unit, context)?;
    list::check_digits(digits, parts.iter().map(|(f, _)| f.degree()).sum())?;
    if parts.iter().all(|(f, _)| f.is_real()) {
        let kept = || journal::powers(&mut parts.iter().map(|(f, power)| (&f.re[..], *power)));
        context.record(&|| Event::Squarefree { stride: 1, parts: kept() });
    }
    let mut known = Vec::new();
    let mut solvers = Vec::new();
    for (index, (f, multiplicity)) in parts.iter().enumerate() {
        let real = f.is_real().then_some(&f.re[..]);
        let sides = if f.is_real() { Sides::Both } else { Sides::Own };
        let root = |exact, found| KnownRoot { real, sides, multiplicity: *multiplicity, digits, exact, found };
        if let Some([constant, lead]) = real {
            known.push(root(Some(Rational::from_parts_signed(-constant, lead.clone())), Isolated::default()));
            continue;
        }
        let mut solver = Solver::new(&f.re, &f.im).reporting("finding digits");
        if let Some(cofactor) = parts::cofactor(&parts, index, context)? {
            solver.try_cofactor(&cofactor, context)?;
        }
        let first = known.len();
        known.extend(solver.isolate(context)?.into_iter().map(|found| root(None, found)));
        solvers.push((solver, first..known.len()));
    }
    let solvers: Vec<_> = solvers.iter().map(|(solver, range)| (solver, range.clone())).collect();
    Ok(list::discs(known, &solvers, only_real, context)?.into_iter().map(|(root, _)| root).collect())
}

/// A number that is known exactly.
#[derive(Clone, Copy)]
pub(crate) enum Exact<'a> {
    Rational(&'a Rational),
    /// The root with this index.
    Root(&'a Embeddings, usize),
}

/// The discs of distinct `numbers`, in the order of [`find`], each with the place of its number and multiplicity 1.
pub(crate) fn of_numbers(
    numbers: &[Exact],
    digits: usize,
    only_real: bool,
    context: &Context,
) -> Result<Vec<(Root, usize)>> {
    list::check_digits(digits, numbers.len())?;
    let mut known = Vec::new();
    let mut solvers: Vec<(&Solver, Range<usize>)> = Vec::new();
    for (place, number) in numbers.iter().enumerate() {
        let root = KnownRoot {
            real: None,
            sides: Sides::Own,
            multiplicity: 1,
            digits,
            exact: None,
            found: Isolated::default(),
        };
        known.push(match *number {
            Exact::Rational(value) => KnownRoot { exact: Some(value.clone()), ..root },
            Exact::Root(roots, index) => {
                match solvers
                    .last_mut()
                    .filter(|(solver, range)| std::ptr::eq(*solver, roots.solver()) && range.end == place)
                {
                    Some((_, range)) => range.end += 1,
                    None => solvers.push((roots.solver(), place..place + 1)),
                }
                let sides = if roots.side(index) == Side::Below { Sides::Mirrored } else { Sides::Own };
                KnownRoot { real: Some(&roots.polynomial), sides, found: roots.upper_disc(index), ..root }
            }
        });
    }
    list::discs(known, &solvers, only_real, context)
}
