//! The cost model: what the work takes, in nanoseconds on one core.
//!
//! Every estimate that chooses a method, starts a thread or spaces the checks of the deadline is a count of steps times
//! a figure from here. A wrong figure costs time, never an answer. Only the first ten belong to the processor;
//! they were measured on an AMD EPYC with AVX-512, as `docs/architecture.md` says. The others are multiples of those,
//! set by racing the methods that they choose between.

/// A multiplication and addition of doubles, in SIMD lanes.
pub(crate) const LANE_PRODUCT: f64 = 0.047;
/// A product modulo a prime of 50 bits, reduced and added up, in SIMD lanes.
pub(crate) const LANE_RESIDUE: f64 = 0.115;
/// A product of two words, added to a sum of 128 bits.
pub(crate) const WORD_PRODUCT: f64 = 0.4;
/// The same, reduced modulo a prime.
pub(crate) const WORD_RESIDUE: f64 = 1.5;
/// A multiplication and addition of big floating-point numbers, at 256 bits.
pub(crate) const BIG_PRODUCT: f64 = 200.0;
/// One digit of one coefficient, in a product modulo a power of a small prime.
pub(crate) const ADIC_DIGIT: f64 = 14.0;
/// Reading one exponent of a long polynomial.
pub(crate) const EXPONENT: f64 = 0.13;
/// Writing one term of a long polynomial, page faults included.
pub(crate) const TERM: f64 = 30.0;
/// Reading one byte of expanded text.
pub(crate) const BYTE: f64 = 3.0;
/// Starting a thread, and waiting for its end.
pub(crate) const THREAD: f64 = 55_000.0;

/// The work that pays for one more thread.
pub(crate) const WORK_PER_THREAD: f64 = 5.0 * THREAD;
/// The most work in one call of a kernel, between two checks of the deadline.
pub(crate) const UNCHECKED_WORK: f64 = 2e6;

/// The sieve of eight primes, at this `degree`.
pub(crate) fn sieve(degree: u32) -> f64 {
    24.0 * LANE_PRODUCT * f64::from(degree).powi(3)
}

/// Products and quotients by pairs of terms.
pub(crate) mod pairs {
    use super::{EXPONENT, TERM, WORD_PRODUCT};

    /// Starting a step; and each term and each digit of its larger side.
    pub const START: f64 = 50.0 * TERM;
    pub const PER_TERM: f64 = 0.15 * TERM;
    pub const PER_DIGIT: f64 = 0.05 * TERM;
    /// Finding where a pair of terms falls, and each product of two of their digits.
    pub const PLACE: f64 = 3.0 * EXPONENT;
    pub const DIGIT_PRODUCT: f64 = 1.1 * WORD_PRODUCT;
    /// Packing or unpacking one exponent.
    pub const PACKING: f64 = 9.0 * EXPONENT;
    /// No other method is weighed against a step that costs less.
    pub const LEAST: f64 = 7.5 * START;
}

/// Products and quotients by one transform.
pub(crate) mod kronecker {
    use super::TERM;

    /// Laying one coefficient into the sequence, or reading it back.
    pub const COEFFICIENT: f64 = 0.25 * TERM;
    /// Looking at one entry of the sequence, and starting a division.
    pub const ENTRY: f64 = 0.05 * TERM;
    pub const DIVISION: f64 = 500.0 * TERM;
}

/// Products and quotients by values on a grid, for one set of primes.
pub(crate) mod grid {
    use super::{LANE_PRODUCT, TERM, WORD_RESIDUE};

    /// Starting; each cell on each axis, and each other cell of its line; and each word of each term.
    pub const START: f64 = 250.0 * TERM;
    pub const CELL: f64 = 0.25 * TERM;
    pub const NEIGHBOUR: f64 = 8.0 * LANE_PRODUCT;
    pub const WORD: f64 = 4.0 * WORD_RESIDUE;
}

/// Passes over the terms of a polynomial.
pub(crate) mod pass {
    use super::{EXPONENT, TERM, WORD_RESIDUE};

    /// Each exponent, in a pass that uses them all.
    pub const READING: f64 = 3.0 * EXPONENT;
    /// An image that may refute a divisor: its start, and each exponent.
    pub const REFUTING: [f64; 2] = [75.0 * TERM, 1.25 * WORD_RESIDUE];
    /// Each term of an image modulo a word.
    pub const IMAGE: f64 = 5.0 * WORD_RESIDUE;
    /// An integer image: each term, and each of its variables and words.
    pub const SPECIALIZING: [f64; 2] = [0.1 * TERM, 6.0 * EXPONENT];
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
        20.0 * WORD_RESIDUE * terms + 125.0 * WORD_RESIDUE * width * width + 1500.0 * TERM
    }

    /// Lifting so many `factors` to the next `order`, with so many recurrences `open`.
    pub fn order(terms: f64, width: f64, [factors, open, order]: [usize; 3]) -> f64 {
        let products = width * (3.0 * width + ((factors - 1) * order) as f64);
        LANE_RESIDUE * terms + WORD_PRODUCT * products + WORD_RESIDUE * (open * order) as f64
    }

    /// Finding so many nodes as roots.
    pub fn roots(count: f64) -> f64 {
        WORD_PRODUCT * count * (4000.0 + 200.0 * count)
    }

    /// Splitting a fibre of this `width`, and lifting from it, if each coefficient has about `share` terms.
    pub fn direction(terms: f64, width: f64, share: f64) -> f64 {
        20.0 * WORD_RESIDUE * width * width + 26.0 * LANE_RESIDUE * terms * share
    }
}

/// Factoring in one variable, at some `degree` and with coefficients of so many `digits`.
pub(crate) mod univariate {
    use super::{ADIC_DIGIT, LANE_PRODUCT};

    /// One digit of one coefficient of a logarithmic derivative.
    pub const LOGARITHM_DIGIT: f64 = 6.0 * ADIC_DIGIT;

    /// The degrees of the factors modulo one more prime.
    pub fn prime(degree: f64, digits: f64) -> f64 {
        16.0 * LANE_PRODUCT * degree * (10.0 * degree + 500.0 + digits)
    }

    /// All the factors modulo one more tiny prime.
    pub fn tiny_prime(degree: f64, digits: f64) -> f64 {
        16.0 * LANE_PRODUCT * degree * (degree * (2.0 + degree / 400.0) + 200.0 + digits)
    }

    /// Lifting as far as a proof of irreducibility usually needs.
    pub fn lifting(degree: f64, digits: f64) -> f64 {
        22.0 * ADIC_DIGIT * degree * digits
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

/// Products by a number-theoretic transform.
pub(crate) mod transform {
    use super::{LANE_PRODUCT, WORD_PRODUCT};

    /// How many multiply-adds in lanes take as long as one of words.
    #[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "it is a small positive ratio")]
    pub const LANES_PER_WORD: u64 = (WORD_PRODUCT / LANE_PRODUCT) as u64;

    /// The multiply-adds in lanes that take as long as one convolution of this `length`.
    pub fn lane_products(length: usize) -> u64 {
        length as u64 * u64::from(40 + 9 * length.ilog2())
    }

    /// The part of it that threads can share.
    pub fn shared(length: usize) -> f64 {
        LANE_PRODUCT * lane_products(length) as f64 / 3.0
    }
}

/// The paper's own method, which works in big numbers.
pub(crate) mod paper {
    use super::BIG_PRODUCT;

    /// Following one root along one path, for each term of the curve.
    pub const PATH: f64 = 13.0 * BIG_PRODUCT;

    /// miniPoly at this `degree`, on a root of so many `bits`.
    pub const fn minimal_polynomial(degree: f64, bits: f64) -> f64 {
        BIG_PRODUCT / 3.0 * degree * degree * degree * bits
    }
}

/// Work modulo a prime. Its figures count products of two elements, whatever the field.
pub(crate) mod finite {
    /// One bit of a power, in the products that factoring takes.
    pub const POWER_BIT: u64 = 8;

    /// A fibre of this `width` over a field of so many `bits`, with so many `values` to find, and its factors.
    pub fn fibre(values: f64, width: f64, bits: f64) -> f64 {
        values + width * width * (width + 4.0 * bits)
    }

    /// Lifting it to so many `orders`.
    pub fn lifting(width: f64, orders: f64) -> f64 {
        width * orders * (width + orders)
    }
}

/// Work over a number field of some `degree`. Its figures count products of two elements.
pub(crate) mod algebraic {
    /// The lattice of a prime ideal.
    pub fn lattice(degree: f64) -> f64 {
        16.0 * degree * degree
    }

    /// How many primes to try for a polynomial of this `length`. Each costs the square of that, and what it may save
    /// is the fourth power of the degree.
    pub fn primes(degree: usize, length: usize) -> usize {
        4 + (degree.pow(3) * 16 / length.saturating_pow(2)).isqrt()
    }
}

/// Conjugate factors over the complex numbers.
pub(crate) mod complex {
    use super::{BIG_PRODUCT, WORD_RESIDUE};

    /// A step that may well be in vain is tried only up to the first of these. From the second on, the general route is
    /// slow enough to risk another.
    pub const GAMBLE: f64 = super::paper::minimal_polynomial(1.0, 4e6);
    pub const DEAR: f64 = image(1.0, 6e6);

    /// The work on an image of this total `degree`, whose fibre has this `width`.
    pub const fn image(degree: f64, width: f64) -> f64 {
        2.0 * BIG_PRODUCT * degree * degree * width
    }

    /// Checking a norm of so many `terms`, from a field of this `degree`, modulo one prime.
    pub fn norm(terms: f64, degree: f64) -> f64 {
        2.0 * WORD_RESIDUE * terms * degree * degree
    }
}

/// The search within a tolerance. Its figures count products of doubles.
#[cfg(feature = "inexact")]
pub(crate) mod inexact {
    /// Reflections are twice as precise as the normal equations, and are always used up to this cost.
    pub const REFLECTIONS: f64 = 1e7;

    /// One Fourier transform.
    pub fn transform(length: usize) -> f64 {
        length as f64 * f64::from(length.ilog2()) / 2.0
    }

    /// Cholesky's method on so many `unknowns`. Its products are some eight times as quick as the others.
    pub fn cholesky(unknowns: f64) -> f64 {
        unknowns.powi(3) / 48.0
    }
}
