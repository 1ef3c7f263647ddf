//! The evidence that a factor of the paper's route is irreducible. None of it rests on floating point.

use std::ops::Deref;

use dashu_int::IBig;

use super::nodes;
use crate::Rational;
use crate::context::Context;
use crate::error::Result;
use crate::poly::multiplicities;
use crate::poly::{self, Poly, bivariate};
use crate::proof::Evidence;
use crate::rational::univariate;

/// A dense polynomial in one variable that exact methods have proved irreducible.
pub(super) struct Minimal(Vec<IBig>);

impl Minimal {
    /// None if `f` is constant or has a proper factor.
    pub fn prove(f: Vec<IBig>, context: &Context) -> Result<Option<Self>> {
        let f = poly::univariate::primitive(f);
        let holds =
            f.len() > 1 && multiplicities::is_squarefree(&f, context)? && univariate::split(&f, context)?.len() == 1;
        Ok(holds.then_some(Self(f)))
    }
}

impl Deref for Minimal {
    type Target = [IBig];

    fn deref(&self) -> &[IBig] {
        &self.0
    }
}

/// A polynomial that is minimal itself, or has a minimal fibre.
pub(super) struct Proved(Poly);

impl Proved {
    /// The `minimal` polynomial in variable `index` of `arity`.
    pub(super) fn in_one_variable(minimal: Minimal, arity: usize, index: usize) -> Self {
        Self(Poly::from_dense(arity, index, minimal.0))
    }

    /// The primitive part in x of `candidate`, if its fibre at `y` keeps the degree and is `minimal`. Each of its
    /// factors then has a fibre of positive degree, so there is only one.
    pub(super) fn by_fibre(
        candidate: Poly,
        y: &Rational,
        minimal: &Minimal,
        context: &Context,
    ) -> Result<Option<Self>> {
        let candidate = bivariate::primitive_in_x(candidate, context)?;
        let holds = nodes::full_fibre(&candidate, y, context)?.is_some_and(|fibre| fibre == minimal.0);
        Ok(holds.then_some(Self(candidate)))
    }
}

impl Evidence for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

impl Deref for Proved {
    type Target = Poly;

    fn deref(&self) -> &Poly {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::tests::poly;

    fn minimal(f: &[i32]) -> Option<Minimal> {
        Minimal::prove(f.iter().map(|&c| c.into()).collect(), &Context::default()).unwrap()
    }

    #[test]
    fn a_product_a_power_and_a_constant_are_not_minimal() {
        assert!([&[4, 0, 0, 0, 1][..], &[1, 0, 2, 0, 1], &[0, 1, 1], &[3]].iter().all(|f| minimal(f).is_none()));
        assert!(minimal(&[1, 0, 0, 0, 1]).is_some());
    }

    #[test]
    fn a_fibre_proves_nothing_if_it_hides_a_factor() {
        let (fibre, context) = (minimal(&[1, 0, 1]).unwrap(), Context::default());
        let proved =
            |text| Proved::by_fibre(poly(text), &Rational::ONE, &fibre, &context).unwrap().map(Proved::into_poly);
        assert_eq!(proved("(y + 1)*(x^2 + y)"), Some(poly("x^2 + y")));
        assert_eq!(proved("(x*y - x + 1)*(x^2 + y)"), None);
        assert_eq!(proved("x^2 + 2*y"), None);
    }
}
