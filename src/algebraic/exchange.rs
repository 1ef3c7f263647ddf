//! A rational polynomial over a large field, by exchanging the two: the field's polynomial μ is factored over the small
//! field of a root.
//!
//! For an irreducible rational F, the ring ℚ[x, θ]/(F, μ) is a product of fields. There is one for each irreducible
//! factor of F over ℚ(θ), and also one for each factor m(θ, x) of μ over ℚ(x). The first is the divisor that F shares
//! with the second. Cost: only the lattice of the small field is reduced, and the knapsack has at most deg μ items.

use dashu_int::IBig;

use super::univariate;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Dense, Field, Image, Residue};
use crate::journal::Tool;
use crate::step::counted;

use crate::modular::dense;
use crate::poly::{Poly, bivariate};
use crate::sort::Arrange;
use crate::structure::integral_root;
use crate::{Rational, integer};

/// An irreducible factor over the field of a rational polynomial.
pub(super) struct Component {
    /// That polynomial, and one over the field with which it shares just this factor.
    rational: Vec<IBig>,
    partner: Dense,
    pub degree: usize,
}

/// All those of a primitive polynomial that is irreducible over ℚ, by rising degree.
pub(super) fn components(field: &Field, rational: Vec<IBig>, context: &Context) -> Result<Vec<Component>> {
    let degree = rational.len() - 1;
    // A factor of μ has a degree whose product with this one is a multiple of that of the field.
    let step = field.degree() as u64 / integer::gcd(field.degree() as u64, degree as u64);
    if step == field.degree() as u64 {
        return Ok(vec![Component { rational, partner: Dense::new(), degree }]);
    }
    let (monic, divisor) = integral_root(rational.clone(), context)?;
    // The generator of the small field is x times this.
    let multiple = Rational::from_parts_signed(rational[degree].clone(), divisor);
    let minimal = Poly::from_dense(2, 0, field.polynomial.clone());
    let factors = univariate::factors(&Field::new(monic), &minimal, step, context)?;
    context.used(Tool::Norm);
    context.explain(|| {
        format!("the field's polynomial has {} over the field of a root", counted(factors.count(), "factor"))
    });
    let component = |(factor, _): (Poly, u64)| {
        let degree = degree * factor.exponents(0)[0] as usize / field.degree();
        let in_x = bivariate::transpose(bivariate::stretch(&factor, &multiple, context)?);
        let partner = field::to_dense(&in_x)?.into_iter().map(|c| field.reduce(c)).collect();
        Ok(Component { rational: rational.clone(), partner, degree })
    };
    let mut components = factors.into_iter().map(component).collect::<Result<Vec<_>>>()?;
    components.arrange_by_key(|component| component.degree);
    Ok(components)
}

impl Component {
    /// The monic divisor that it shares with the `image` of a polynomial, unless a zero divisor hides that.
    pub fn common_factor(&self, Image { ring, monic, .. }: &Image) -> Option<Vec<Residue>> {
        let partner = dense::trimmed(self.partner.iter().map(|c| ring.residue(c)).collect());
        ring.gcd(ring.gcd(monic.clone(), dense::reduce(ring, &self.rational))?, partner)
    }
}
