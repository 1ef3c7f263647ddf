//! Small integers of a field, from the orders of two of its generators.
//!
//! A root θ of uₖzᵏ + … + u₀ gives an order with the basis 1, uₖθ, uₖθ² + uₖ₋₁θ, …, whose discriminant is that of u.
//! The indices of two such orders are huge but have little in common, so their sum is nearly the ring of integers,
//! and no discriminant has to be factored.
//! Cost: a reduction of 2k rows as wide as u.

use dashu_int::IBig;

use super::embedded::{self, Embedded, GUARD_BITS, Known, Space};
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::context::Context;
use crate::error::Result;
use crate::integer;

/// A reduced basis of a ring of integers, or nearly, that holds the orders of these `numbers`.
pub(super) fn integers(numbers: &[Known], space: &Space, context: &Context) -> Result<Option<Vec<Embedded>>> {
    let (degree, precision) = (space.degree(), space.precision);
    let mut spanning = vec![embedded::one(degree, precision)];
    for (u, number) in numbers {
        context.check()?;
        let columns: Vec<_> = number.iter().map(|value| basis_at(u, value, precision)).collect();
        spanning.extend((0..degree - 1).map(|i| columns.iter().map(|column| column[i].clone()).collect()));
    }
    let height = numbers.iter().map(|(u, _)| integer::height(u)).max().unwrap_or(0);
    let fraction = precision.saturating_sub(height);
    // An algebraic integer that is below 1 in every embedding is zero.
    let reduced = |numbers: &[Embedded]| space.reduce(numbers, &vec![0; degree], fraction, GUARD_BITS / 2, context);
    let mut basis = reduced(&spanning)?;
    if basis.len() == degree {
        // The sum of two orders need not be a ring, and products remove much of the index that is left.
        let pairs = basis.iter().zip(basis.iter().rev()).take(degree.div_ceil(2));
        let products: Vec<Embedded> = pairs.map(|(a, b)| embedded::product(a, b)).collect();
        basis = reduced(&[basis, products].concat())?;
    }
    Ok((basis.len() == degree).then_some(basis))
}

/// The basis of the order, but for 1, at one `root` of `u`.
fn basis_at(u: &[IBig], root: &Complex<Big>, precision: usize) -> Vec<Complex<Big>> {
    let u: Vec<_> = u.iter().map(|c| Complex::real(Big::from_integer(c, 0, precision))).collect();
    let (mut element, mut basis) = (Complex::default(), Vec::new());
    if root.log2() <= 0.0 {
        for c in u[2..].iter().rev() {
            element = element.add(c).mul(root);
            basis.push(element.clone());
        }
    } else {
        // Powers of a large root would cancel. The same recurrence runs backwards from the zero that u(θ) is.
        let inverse = root.recip();
        element = u[0].neg();
        for c in &u[1..u.len() - 1] {
            element = element.mul(&inverse).sub(c);
            basis.push(element.clone());
        }
        basis.reverse();
    }
    basis
}
