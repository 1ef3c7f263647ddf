//! The approximations to the roots, which are the poles of the secular equation.

use dashu_int::IBig;

use crate::approx::Point;

/// A node rests when its disc is this many bits narrower than its reach.
const RESTING_BITS: i64 = 24;
/// The bits kept of a weight, and of a move.
pub(super) const SHORT_BITS: i64 = 52;

#[derive(Clone, Default)]
pub(super) struct Node {
    pub at: Point,
    /// The value of f there, unless the node has moved since, and the logarithm of its error.
    pub value: Option<Point>,
    pub error: i64,
    /// The leading coefficient times the differences from the other nodes, its size right to a thousandth.
    pub product: Point,
    pub weight: Point,
    /// Neither another node nor the origin is within 2 to this power.
    pub reach: i64,
    /// The logarithm of a bound on n times the weight.
    pub radius: i64,
    /// The size of the last cluster in which it was placed afresh.
    pub restarted: Option<usize>,
}

impl Node {
    pub fn is_resting(&self) -> bool {
        self.radius <= self.reach - RESTING_BITS
    }

    /// Moves it, but never on to the origin.
    pub fn move_by(&mut self, step: &Point) {
        let unit = self.reach.max(step.top()) - SHORT_BITS;
        let at = self.at.at(unit).plus(&step.at(unit));
        self.move_to(if at.is_zero() { Point { re: IBig::ONE, ..at } } else { at });
    }

    pub fn move_to(&mut self, at: Point) {
        self.at = at;
        self.value = None;
    }
}
