//! From factors over the working field back to the prime field: each set of conjugates is multiplied together.

use rustc_hash::FxHashMap;

use super::evaluate::Work;
use super::layout::Monomial;
use super::working::integers;
use super::zippel::Terms;
use crate::error::Result;
use crate::modular::Finite;
use crate::poly::Poly;
use crate::{cast, limits};

/// The product of a whole set of conjugates under Frobenius's map. It is monic, and no monomial.
pub(super) struct Norm {
    pub poly: Poly,
    pub conjugates: usize,
}

impl<R: Finite> Work<'_, R> {
    /// The monic polynomial in the old variables, if its coefficients are in the prime field and it is no monomial.
    pub fn restore(&self, g: &Terms<R>) -> Option<Poly> {
        self.layout.restore(&g.monomials, integers(self.field, &g.coefficients).ok()?)
    }

    /// The norms of the `factors`, if those fall into whole sets of conjugates.
    pub fn norms(&self, mut factors: Vec<Terms<R>>) -> Result<Option<Vec<Norm>>> {
        let mut norms = Vec::new();
        while let Some(first) = factors.pop() {
            let Some(norm) = self.norm(&first, &mut factors)? else { return Ok(None) };
            norms.push(norm);
        }
        Ok(Some(norms))
    }

    /// The norm of the `first` factor, if all its conjugates are among the `others`. They are taken out.
    fn norm(&self, first: &Terms<R>, others: &mut Vec<Terms<R>>) -> Result<Option<Norm>> {
        let mut product = None;
        let mut conjugates = 1;
        let mut coefficients = first.coefficients.clone();
        self.apply_frobenius(&mut coefficients);
        while coefficients != first.coefficients {
            let is_conjugate = |g: &Terms<R>| g.coefficients == coefficients && g.monomials == first.monomials;
            let Some(place) = others.iter().position(is_conjugate) else { return Ok(None) };
            product = Some(self.multiply(product.as_ref().unwrap_or(first), &others.swap_remove(place))?);
            conjugates += 1;
            self.apply_frobenius(&mut coefficients);
        }
        Ok(self.restore(product.as_ref().unwrap_or(first)).map(|poly| Norm { poly, conjugates }))
    }

    fn apply_frobenius(&self, elements: &mut [R::Elem]) {
        let p = self.field.characteristic();
        if self.field.order() != p {
            elements.iter_mut().for_each(|c| *c = self.field.long_power(c, &p));
        }
    }

    fn multiply(&self, f: &Terms<R>, g: &Terms<R>) -> Result<Terms<R>> {
        let field = self.field;
        let mut table = Table::default();
        let mut sums = Vec::new();
        for (monomial, a) in f.monomials.iter().zip(&f.coefficients) {
            self.context.check()?;
            let places = table.places_of_products(monomial, &g.monomials, size_of::<R::Elem>())?;
            sums.resize(table.0.len(), R::Elem::default());
            for (place, b) in places.into_iter().zip(&g.coefficients) {
                sums[place] = field.add(&sums[place], &field.mul(a, b));
            }
        }
        let mut product = Terms::<R>::new();
        for (monomial, place) in table.0 {
            if !field.is_zero(&sums[place]) {
                product.monomials.push(monomial);
                product.coefficients.push(sums[place].clone());
            }
        }
        Ok(product)
    }
}

/// The monomials of a product, numbered as they turn up.
#[derive(Default)]
struct Table(FxHashMap<Monomial, usize>);

impl Table {
    /// The number of the product of `monomial` with each of the `others`. A coefficient takes so many `bytes`.
    ///
    /// No sum overflows: there are no more conjugates than powers of t, and a series of each of those fits in memory.
    fn places_of_products(&mut self, monomial: &Monomial, others: &[Monomial], bytes: usize) -> Result<Vec<usize>> {
        let bytes_each = 64 + 8 * monomial.len() + 2 * bytes;
        limits::check_memory(cast::product([self.0.len(), bytes_each]), "a product of conjugates")?;
        let mut product = Vec::new();
        let mut places = Vec::with_capacity(others.len());
        for other in others {
            product.clear();
            product.extend(monomial.iter().zip(other).map(|(a, b)| a + b));
            let place = self.0.get(&product).copied().unwrap_or(self.0.len());
            if place == self.0.len() {
                self.0.insert(product.clone(), place);
            }
            places.push(place);
        }
        Ok(places)
    }
}
