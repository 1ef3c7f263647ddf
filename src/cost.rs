//! The cost model: what the work takes, in nanoseconds on one core.
//!
//! Every estimate that chooses a method, starts a thread or spaces the checks of the deadline is a count of steps times
//! a figure from here. A wrong figure costs time, never an answer. Only the first ten belong to the processor;
//! `docs/architecture.md` says how to measure them again. The others are multiples of those, read from profiles.

/// A multiplication and addition of doubles, in SIMD lanes.
pub(crate) const LANE_PRODUCT: f64 = 0.0625;
/// A product modulo a prime of 50 bits, reduced and added up, in SIMD lanes.
pub(crate) const LANE_RESIDUE: f64 = 0.25;
/// A product of two words, added to a sum of 128 bits.
pub(crate) const WORD_PRODUCT: f64 = 0.8;
/// The same, reduced modulo a prime.
pub(crate) const WORD_RESIDUE: f64 = 2.0;
/// A multiplication and addition of big floating-point numbers, at 256 bits.
pub(crate) const BIG_PRODUCT: f64 = 150.0;
/// One digit of one coefficient, in a product modulo a power of a small prime.
pub(crate) const ADIC_DIGIT: f64 = 60.0;
/// Reading one exponent of a long polynomial.
pub(crate) const EXPONENT: f64 = 0.5;
/// Writing one term of a long polynomial, page faults included.
pub(crate) const TERM: f64 = 20.0;
/// Reading one byte of expanded text.
pub(crate) const BYTE: f64 = 1.5;
/// Starting a thread, and waiting for its end.
pub(crate) const THREAD: f64 = 50_000.0;

/// The work that pays for one more thread.
pub(crate) const WORK_PER_THREAD: f64 = 5.0 * THREAD;
/// The most work in one call of a kernel, between two checks of the deadline.
pub(crate) const UNCHECKED_WORK: f64 = 2e6;

/// Products and quotients by pairs of terms.
pub(crate) mod pairs {
    use super::{EXPONENT, TERM, WORD_PRODUCT};

    /// Starting a step; and each term and each digit of its larger side.
    pub const START: f64 = 100.0 * TERM;
    pub const PER_TERM: f64 = 0.3 * TERM;
    pub const PER_DIGIT: f64 = 0.1 * TERM;
    /// Finding where a pair of terms falls, and each product of two of their digits.
    pub const PLACE: f64 = EXPONENT;
    pub const DIGIT_PRODUCT: f64 = 0.75 * WORD_PRODUCT;
    /// Packing or unpacking one exponent.
    pub const PACKING: f64 = 3.0 * EXPONENT;
    /// No other method is weighed against a step that costs less.
    pub const LEAST: f64 = 7.5 * START;
}

/// Products and quotients by one transform.
pub(crate) mod kronecker {
    use super::TERM;

    /// Looking at one entry of the sequence, and starting a division.
    pub const ENTRY: f64 = 0.1 * TERM;
    pub const DIVISION: f64 = 1000.0 * TERM;
}

/// Products and quotients by values on a grid, for one set of primes.
pub(crate) mod grid {
    use super::{LANE_PRODUCT, TERM, WORD_RESIDUE};

    /// Starting; each cell on each axis, and each other cell of its line; and each word of each term.
    pub const START: f64 = 500.0 * TERM;
    pub const CELL: f64 = 0.5 * TERM;
    pub const NEIGHBOUR: f64 = 8.0 * LANE_PRODUCT;
    pub const WORD: f64 = 4.0 * WORD_RESIDUE;
}

/// Passes over the terms of a polynomial.
pub(crate) mod pass {
    use super::{EXPONENT, TERM, WORD_RESIDUE};

    /// An image that may refute a divisor: its start, and each exponent.
    pub const REFUTING: [f64; 2] = [150.0 * TERM, 1.25 * WORD_RESIDUE];
    /// An integer image: each term, and each of its variables and words.
    pub const SPECIALIZING: [f64; 2] = [0.2 * TERM, 2.0 * EXPONENT];
    /// Each term, in the search for those of two coefficients.
    pub const SEARCHING: f64 = 16.0 * EXPONENT;
    /// Each term that the reader lays out, or that a plot evaluates.
    pub const LAYING_OUT: f64 = 1.25 * TERM;
    pub const DRAWING: f64 = TERM;
}

/// Sparse interpolation.
pub(crate) mod sparse {
    use super::{LANE_RESIDUE, TERM, WORD_PRODUCT, WORD_RESIDUE};

    /// One step of Horner's rule at one point.
    pub const HORNER: f64 = 1.2 * LANE_RESIDUE;

    /// A fresh image of so many `terms` and of this `width`, and the start of its lifting.
    pub fn image(terms: f64, width: f64) -> f64 {
        20.0 * WORD_RESIDUE * terms + 125.0 * WORD_RESIDUE * width * width + 3000.0 * TERM
    }

    /// Lifting so many `factors` to the next `order`, with so many recurrences `open`.
    pub fn order(terms: f64, width: f64, [factors, open, order]: [usize; 3]) -> f64 {
        let products = width * (3.0 * width + ((factors - 1) * order) as f64);
        LANE_RESIDUE * terms + WORD_PRODUCT * products + WORD_RESIDUE * (open * order) as f64
    }

    /// Splitting a fibre of this `width`, and lifting from it, if each coefficient has about `share` terms.
    pub fn direction(terms: f64, width: f64, share: f64) -> f64 {
        20.0 * WORD_RESIDUE * width * width + 16.0 * LANE_RESIDUE * terms * share
    }
}

/// Factoring in one variable, at some `degree` and with coefficients of so many `digits`.
pub(crate) mod univariate {
    use super::{ADIC_DIGIT, LANE_PRODUCT};

    /// One digit of one coefficient of a logarithmic derivative.
    pub const LOGARITHM_DIGIT: f64 = 2.5 * ADIC_DIGIT;

    /// The degrees of the factors modulo one more prime.
    pub fn prime(degree: f64, digits: f64) -> f64 {
        16.0 * LANE_PRODUCT * degree * (10.0 * degree + 500.0 + digits)
    }

    /// Lifting to the full precision.
    pub fn lifting(degree: f64, digits: f64) -> f64 {
        ADIC_DIGIT / 0.06 * degree * digits
    }

    /// The lattice of so many modular factors.
    pub fn lattice(count: f64) -> f64 {
        16.0 * LANE_PRODUCT * count.powi(3) * (10.0 + count / 3.0)
    }
}

/// Approximate arithmetic.
pub(crate) mod approx {
    use super::{BIG_PRODUCT, LANE_PRODUCT, WORD_PRODUCT};

    /// A multiplication and addition in a kernel, in doubles and in double-doubles.
    pub const DOUBLE: f64 = 0.48 * LANE_PRODUCT;
    pub const DOUBLE_DOUBLE: f64 = 6.4 * LANE_PRODUCT;

    /// One pair of nodes, in the secular equation or in a product of differences.
    const PAIR: f64 = 16.0 * LANE_PRODUCT;
    /// One row's way through a tree of nodes, and one node's part in building that.
    pub const TREE_ROW: f64 = 800.0 * PAIR;
    const TREE_NODE: f64 = 200.0 * PAIR;

    /// The sums over all the `nodes` at so many `rows`, pair by pair.
    pub fn by_pairs(rows: usize, nodes: usize) -> f64 {
        PAIR * rows as f64 * nodes as f64
    }

    /// The same by a tree.
    pub fn by_tree(rows: usize, nodes: usize) -> f64 {
        TREE_ROW * rows as f64 + TREE_NODE * nodes as f64
    }

    /// One step of Horner's rule in wide lanes, on so many `digits` at points of this `length`.
    pub fn wide_step(digits: f64, length: f64) -> f64 {
        48.0 * LANE_PRODUCT * (10.0 + digits * (4.0 + length - length * length / (2.0 * digits)))
    }

    /// The same at one point in big numbers, with both lengths in bits. Long products are Karatsuba's.
    pub fn big_step(bits: f64, length: f64) -> f64 {
        let words = length / 64.0;
        4.0 * BIG_PRODUCT + 4.0 * WORD_PRODUCT * bits / 64.0 * words.min(32.0 * (words / 32.0).powf(0.585))
    }

    /// Rounding one root to so many decimal `digits`.
    pub fn rounding(digits: usize) -> f64 {
        4.0 * big_step(4.0 * digits as f64, 4.0 * digits as f64)
    }
}
