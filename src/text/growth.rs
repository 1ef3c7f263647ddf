//! Whether a product of powers swells when it is multiplied out over the integers.
//!
//! Modulo a prime such a product is put off by the reader, and later expanded with its coefficients reduced. The
//! estimates here choose between two ways to the same answer, so they need not be close.

use super::formula::{Formula, Monomial, Node};
use crate::poly::Poly;
use crate::{Rational, integer};

/// A product swells if it adds more bits than this to a coefficient,
const BITS: f64 = 256.0;
/// or if one of its powers may have more terms than this. Modulo a small prime most of them vanish.
const TERMS: f64 = 4096.0;
/// The power of a number swells if it has more bits than this. A shorter one takes a millisecond.
const NUMBER_BITS: f64 = (1 << 18) as f64;

/// Rough bounds on a polynomial.
#[derive(Clone, Copy)]
struct Size {
    /// At most one more than [`TERMS`].
    terms: f64,
    /// The logarithm of the sum of its coefficients' absolute values.
    bits: f64,
}

impl Size {
    const VARIABLE: Self = Self { terms: 1.0, bits: 0.0 };

    fn new(terms: f64, bits: f64) -> Self {
        Self { terms: terms.min(TERMS + 1.0), bits: bits.min(f64::from(f32::MAX)) }
    }

    fn of(f: &Poly) -> Self {
        let terms = f.len().max(1) as f64;
        Self::new(terms, f.height().saturating_sub(1) as f64 + terms.log2())
    }

    /// A term of the power is a choice of `exponent` terms, in which one may recur.
    fn power(self, exponent: f64) -> Self {
        let mut terms = 1.0;
        let mut step = 1.0;
        while step <= exponent.min(self.terms - 1.0) && terms <= TERMS {
            terms *= (exponent.max(self.terms - 1.0) + step) / step;
            step += 1.0;
        }
        Self::new(terms, self.bits * exponent)
    }
}

/// The size of a product of powers, and whether it swells.
fn product(powers: impl Iterator<Item = (Size, f64)>) -> (Size, bool) {
    let mut all = Size::VARIABLE;
    let mut widest = 0.0;
    let mut has_long_power = false;
    for (base, exponent) in powers {
        let power = base.power(exponent);
        all = Size::new(all.terms * power.terms, all.bits + power.bits);
        widest = base.bits.max(widest);
        has_long_power |= exponent > 1.0 && power.terms > TERMS;
    }
    (all, has_long_power || all.bits - widest > BITS)
}

pub(super) fn pieces_swell(pieces: &[(Poly, u64)]) -> bool {
    product(pieces.iter().map(|(piece, power)| (Size::of(piece), *power as f64))).1
}

/// Whether a number whose numerator or denominator has this many `bits` swells under the `exponent`.
pub(super) fn number_swells(bits: usize, exponent: f64) -> bool {
    bits > 1 && exponent > 1.0 && bits as f64 * exponent > NUMBER_BITS
}

/// The absolute value of a whole exponent, or 2⁶⁴ if it is more.
pub(super) fn magnitude(exponent: &dashu_int::IBig) -> f64 {
    integer::Words::of(exponent).single().unwrap_or(u64::MAX) as f64
}

impl Formula {
    /// For each node, whether a product swells in it or in a node that it is made of. A call is a variable.
    pub fn swelling_nodes(&self) -> Vec<bool> {
        let mut found: Vec<(Size, bool)> = Vec::with_capacity(self.nodes.len());
        for (node, _) in &self.nodes {
            found.push(match node {
                Node::Sum(terms) => sum(terms.iter().map(|term| raised(term, 1.0, &found))),
                Node::Power(base, exponent) => raised(base, magnitude(exponent.numerator()), &found),
                Node::Call(..) => (Size::VARIABLE, false),
            });
        }
        found.into_iter().map(|(_, swells)| swells).collect()
    }
}

/// The size of a monomial's power and whether it swells, given the same for the `earlier` nodes.
fn raised(monomial: &Monomial, exponent: f64, earlier: &[(Size, bool)]) -> (Size, bool) {
    let constant = (Size::new(1.0, height(&monomial.constant).saturating_sub(1) as f64), 1);
    let pieces = monomial.pieces.iter().map(|(piece, power)| (Size::of(piece), *power));
    let nodes = monomial.nodes.iter().map(|&(node, power)| (earlier[node].0, power));
    let powers = pieces.chain(nodes).chain([constant]);
    let (size, swells) = product(powers.map(|(size, power)| (size, power as f64 * exponent)));
    (size, swells || monomial.nodes.iter().any(|&(node, _)| earlier[node].1))
}

fn sum(terms: impl ExactSizeIterator<Item = (Size, bool)>) -> (Size, bool) {
    let carry = (terms.len() as f64).log2();
    terms.fold((Size::new(0.0, 0.0), false), |(all, any), (size, swells)| {
        (Size::new(all.terms + size.terms, all.bits.max(size.bits + carry)), any || swells)
    })
}

fn height(number: &Rational) -> usize {
    integer::bits(number.numerator()).max(integer::bits(number.denominator().as_ibig()))
}
