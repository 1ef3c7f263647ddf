//! Zippel's interpolation: the coefficients of the factors gain one variable at a time, from images in planes.
//!
//! The monomials so far are assumed to stay. Their variables run through the powers of one random point, so that the
//! images give a Vandermonde system for each coefficient. What is found is a guess.

use super::plane::Image;
use crate::context::Context;
use crate::error::Result;
use crate::modular::Ring;
use crate::modular::dense::{self, Dense};
use crate::modular::points::{evaluate_all, from_roots, invert_all};

/// One coefficient in t of a factor: for each term, its exponents in the variables so far, and its value.
pub(super) type Terms<R> = Vec<(Vec<u32>, <R as Ring>::Elem)>;

/// The coefficients in the first variable alone.
pub(super) fn first<R: Ring>(field: &R, image: Image<R>) -> Vec<Terms<R>> {
    let terms = |f: Dense<R>| (0..).zip(f).filter(|(_, c)| !field.is_zero(c)).map(|(e, c)| (vec![e], c)).collect();
    image.into_iter().map(terms).collect()
}

/// The system for one coefficient.
pub(super) struct System<R: Ring> {
    nodes: Dense<R>,
    /// The polynomial with the nodes as its roots, and for each node the inverse of itself times the slope there.
    master: Dense<R>,
    weights: Dense<R>,
    /// The values of the terms at the present power of the point.
    values: Dense<R>,
    /// For each power of the new variable, its coefficient in each image so far.
    moments: Vec<Dense<R>>,
    images: usize,
}

impl<R: Ring> System<R> {
    /// With the value of each monomial at the point, unless two are equal.
    pub fn new(field: &R, terms: &Terms<R>, nodes: Dense<R>, context: &Context) -> Result<Option<Self>> {
        let master = from_roots(field, &nodes, context)?;
        let slopes = evaluate_all(field, &dense::derivative(field, &master), &nodes, context)?;
        let products: Dense<R> = slopes.iter().zip(&nodes).map(|(slope, node)| field.mul(slope, node)).collect();
        let values = terms.iter().map(|term| term.1.clone()).collect();
        Ok(invert_all(field, &products).map(|weights| Self {
            nodes,
            master,
            weights,
            values,
            moments: Vec::new(),
            images: 0,
        }))
    }

    /// The coefficient at the next power of the point.
    pub fn advance(&mut self, field: &R, context: &Context) -> R::Elem {
        let mut sum = [R::Elem::default()];
        field.add_power_sums(context.level, &mut self.values, &self.nodes, &mut sum);
        sum[0].clone()
    }

    /// Takes in the coefficient there, as a polynomial in the new variable.
    pub fn record(&mut self, field: &R, image: Dense<R>) {
        if self.images < self.nodes.len() {
            self.moments.resize(self.moments.len().max(image.len()), Vec::new());
            for (moments, c) in self.moments.iter_mut().zip(image).filter(|(_, c)| !field.is_zero(c)) {
                moments.resize(self.images, R::Elem::default());
                moments.push(c);
            }
            self.images += 1;
        }
    }

    /// The terms with one more variable.
    pub fn solve(&self, field: &R, terms: &Terms<R>, context: &Context) -> Result<Terms<R>> {
        let (mut found, mut row) = (Vec::new(), self.master[1..].to_vec());
        for (((exponents, _), node), weight) in terms.iter().zip(&self.nodes).zip(&self.weights) {
            context.check()?;
            for k in (1..row.len()).rev() {
                row[k - 1] = field.add(&self.master[k], &field.mul(&row[k], node));
            }
            for (e, moments) in (0..).zip(&self.moments).filter(|(_, moments)| !moments.is_empty()) {
                let value = field.mul(&field.dot(&row, moments), weight);
                found.extend((!field.is_zero(&value)).then(|| ([&exponents[..], &[e]].concat(), value)));
            }
        }
        Ok(found)
    }
}
