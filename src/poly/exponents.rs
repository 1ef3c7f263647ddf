//! The table of a polynomial's exponents, which has a row for each term and a column for each variable.
//!
//! A product of n names has n factors with n columns each, which would take 4n² bytes. But each of those rows is a 1
//! among zeros, so all of them are windows on one constant row.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::LazyLock;

use crate::limits;

/// From this many variables on, a row takes more room than all else in a term.
pub(crate) const MANY_VARIABLES: usize = 64;
/// Calls and numbers get variables too, besides the names.
const WIDEST_WINDOW: usize = 2 * limits::VARIABLES;

/// A 1 between two runs of [`WIDEST_WINDOW`] zeros.
static SHARED_ROW: LazyLock<Vec<u32>> = LazyLock::new(|| {
    let mut row = vec![0; 2 * WIDEST_WINDOW + 1];
    row[WIDEST_WINDOW] = 1;
    row
});

#[derive(Clone, Debug, Default)]
pub(super) struct Exponents(Cow<'static, [u32]>);

impl Exponents {
    /// The row of one variable.
    pub fn variable(arity: usize, index: usize) -> Self {
        if (MANY_VARIABLES..=WIDEST_WINDOW).contains(&arity) {
            return Self(Cow::Borrowed(&SHARED_ROW[WIDEST_WINDOW - index..][..arity]));
        }
        Vec::from_iter((0..arity).map(|i| u32::from(i == index))).into()
    }

    /// The place of the 1, if this is a window on the shared row.
    #[inline]
    pub fn shared_variable(&self) -> Option<usize> {
        let Cow::Borrowed(window @ [_, ..]) = self.0 else { return None };
        Some(WIDEST_WINDOW - (window.as_ptr().addr() - SHARED_ROW.as_ptr().addr()) / size_of::<u32>())
    }

    /// The same for any table that equals such a window.
    fn lone_one(&self) -> Option<usize> {
        self.shared_variable().or_else(|| {
            let place = self.iter().position(|&exponent| exponent > 0)?;
            (self[place] == 1 && self[place + 1..].iter().all(|&exponent| exponent == 0)).then_some(place)
        })
    }

    #[inline]
    pub fn to_mut(&mut self) -> &mut Vec<u32> {
        self.0.to_mut()
    }
}

/// The number of monomials within these `degrees`.
pub(crate) fn cells(degrees: &[u32]) -> f64 {
    degrees.iter().map(|&degree| f64::from(degree) + 1.0).product()
}

impl From<Vec<u32>> for Exponents {
    fn from(table: Vec<u32>) -> Self {
        Self(Cow::Owned(table))
    }
}

impl Deref for Exponents {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl PartialEq for Exponents {
    fn eq(&self, other: &Self) -> bool {
        match self.shared_variable().zip(other.shared_variable()) {
            Some((own, others)) => own == others && self.len() == other.len(),
            None => self.0 == other.0,
        }
    }
}

impl Eq for Exponents {}

impl Hash for Exponents {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match (self.len() >= MANY_VARIABLES).then(|| self.lone_one()).flatten() {
            Some(place) => place.hash(state),
            None => self.0.hash(state),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::hash::BuildHasher;

    use super::*;

    #[test]
    fn a_window_is_the_row_that_it_stands_for() {
        let hash = |row: &Exponents| rustc_hash::FxBuildHasher.hash_one(row);
        for arity in [MANY_VARIABLES - 1, MANY_VARIABLES, WIDEST_WINDOW, WIDEST_WINDOW + 1] {
            for index in [0, 5, arity - 1] {
                let mut window = Exponents::variable(arity, index);
                let written = Exponents::from(Vec::from_iter((0..arity).map(|i| u32::from(i == index))));
                assert!(window == written && hash(&window) == hash(&written));
                assert!(window.shared_variable().is_none_or(|place| place == index));
                assert!(window != Exponents::variable(arity, 1) && window != Exponents::variable(arity + 1, index));
                window.to_mut()[1] = 7;
                assert!(window != written && Exponents::variable(arity, index) == written);
            }
        }
    }
}
