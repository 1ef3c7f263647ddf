//! Zippel's interpolation: the coefficients of the factors gain one variable at a time, from images in planes.
//!
//! The monomials so far are assumed to stay. Their variables run through the powers of one random point, so that the
//! images give a Vandermonde system for each coefficient. What is found is a guess.

use super::evaluate::{Point, Work};
use super::layout::Monomial;
use super::plane::{Image, Plane, Unit};
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::limits;
use crate::modular::dense::{self, Dense};
use crate::modular::points::{evaluate_all, from_roots, invert_all};
use crate::modular::{Finite, Ring};

/// So many points are tried for monomials that have different values.
const TRIES: usize = 8;

/// A way to the image of some factors of a plane, from those at its base.
pub(super) type Extension<'a, R> = dyn Fn(&Plane<R>, &[Dense<R>], &mut Random) -> Result<Option<Image<R>>> + 'a;

/// A factor, or its terms at one power of t. The monomials are kept apart, so that their code serves every field.
pub(super) struct Terms<R: Ring> {
    pub monomials: Vec<Monomial>,
    pub coefficients: Dense<R>,
}

impl<R: Ring> Terms<R> {
    pub fn new() -> Self {
        Self { monomials: Vec::new(), coefficients: Vec::new() }
    }

    /// Adds a term, unless it is zero. Its monomial is `start` with an `exponent` for one more variable.
    fn push(&mut self, start: &[u32], exponent: usize, coefficient: R::Elem) {
        if coefficient != R::Elem::default() {
            self.monomials.push(extended(start, exponent));
            self.coefficients.push(coefficient);
        }
    }
}

fn extended(start: &[u32], exponent: usize) -> Monomial {
    [start, &[exponent.narrow()]].concat()
}

impl<R: Finite> Work<'_, R> {
    /// The factors in all the variables, from their `image` on the plane through `point` along the first axis.
    pub fn interpolate(
        &mut self,
        point: Point<R>,
        image: Image<R>,
        extend: &Extension<R>,
    ) -> Result<Option<Vec<Terms<R>>>> {
        self.interpolate_chosen(point, image, extend, &mut |_| None)
    }

    /// The same, but before each axis `choose` may name the one factor to go on with. It is given the most terms that
    /// each factor has at one power of t, which is the number of planes that the axis would take.
    pub fn interpolate_chosen(
        &mut self,
        point: Point<R>,
        image: Image<R>,
        extend: &Extension<R>,
        choose: &mut dyn FnMut(&[usize]) -> Option<usize>,
    ) -> Result<Option<Vec<Terms<R>>>> {
        let mut degrees: Vec<usize> = image.iter().map(Vec::len).collect();
        let mut layers = first_layers(image);
        // The values of the polynomial's terms on the axes that are still fixed.
        let mut terms = point.terms;
        for (axis, base) in point.coordinates.iter().enumerate() {
            self.substitute(&mut terms, axis, &base.inverted());
            if axis > 0 {
                let lengths: Vec<usize> = layers.iter().map(|layer| layer.monomials.len()).collect();
                if let Some(factor) = choose(&longest_layers(&lengths, &degrees)) {
                    layers.drain(..degrees[..factor].iter().sum::<usize>());
                    layers.truncate(degrees[factor]);
                    degrees = vec![degrees[factor]];
                }
                let Some(grown) = self.add_axis(axis, base, &terms, &layers, &degrees, extend)? else {
                    return Ok(None);
                };
                layers = grown;
            }
        }
        Ok(Some(self.assemble(layers, &degrees)))
    }

    /// The `layers` with one more `axis`. Each is the terms at one power of t, of factors of these `degrees` in turn.
    fn add_axis(
        &mut self,
        axis: usize,
        base: &Unit<R>,
        terms: &[R::Elem],
        layers: &[Terms<R>],
        degrees: &[usize],
        extend: &Extension<R>,
    ) -> Result<Option<Vec<Terms<R>>>> {
        let Self { layout, field, context, .. } = *self;
        context.progress("adding variables", axis, layout.axes.len())?;
        let lengths = layers.iter().map(|layer| layer.monomials.len());
        let bytes_each = (layout.axes[axis].degree as usize + 6).saturating_mul(size_of::<R::Elem>());
        let bytes = cast::product([lengths.clone().sum(), bytes_each.saturating_add(64 + 8 * axis)]);
        limits::check_memory(bytes, "the terms of the factors")?;
        let Some(Sampling { steps, mut systems }) = self.sampling(axis, layers)? else { return Ok(None) };
        let mut terms = terms.to_vec();
        for _ in 0..lengths.max().unwrap_or(0) {
            terms.iter_mut().zip(&steps).for_each(|(term, step)| *term = field.mul(term, step));
            let known = self.next_fibres(&mut systems, degrees);
            let Some(image) = extend(&self.plane(&terms, axis, base), &known, &mut self.random)? else {
                return Ok(None);
            };
            for (system, coefficient) in systems.iter_mut().zip(image.iter().flatten()) {
                system.record(field, coefficient);
            }
        }
        let mut grown = Vec::with_capacity(layers.len());
        for (system, layer) in systems.iter().zip(layers) {
            grown.push(system.solve(field, &layer.monomials, context)?);
        }
        Ok(Some(grown))
    }

    /// From a random point on the axes before this one at which the monomials of each layer differ, if one is found.
    fn sampling(&mut self, axis: usize, layers: &[Terms<R>]) -> Result<Option<Sampling<R>>> {
        'points: for _ in 0..TRIES {
            let coordinates = self.draw(axis);
            let mut powers = Vec::with_capacity(axis);
            for (earlier, at) in coordinates.iter().enumerate() {
                powers.push(self.powers(earlier, at));
            }
            let mut systems = Vec::with_capacity(layers.len());
            for layer in layers {
                let Some(system) = System::new(self.field, layer, &powers, self.context)? else { continue 'points };
                systems.push(system);
            }
            let mut steps = vec![self.field.one(); self.layout.f.len()];
            self.substitute_all(&mut steps, &coordinates)?;
            return Ok(Some(Sampling { steps, systems }));
        }
        Ok(None)
    }

    /// The monic factors in t, of these `degrees`, at the next power of the point.
    fn next_fibres(&self, systems: &mut [System<R>], degrees: &[usize]) -> Vec<Dense<R>> {
        let mut systems = systems.iter_mut();
        let mut fibres = Vec::with_capacity(degrees.len());
        for &degree in degrees {
            let mut fibre = vec![self.field.one(); degree + 1];
            for (coefficient, system) in fibre[..degree].iter_mut().zip(&mut systems) {
                *coefficient = system.advance(self.field, self.context);
            }
            fibres.push(fibre);
        }
        fibres
    }

    /// The factors of these `degrees`, each from its layers and its leading term.
    fn assemble(&self, mut layers: Vec<Terms<R>>, degrees: &[usize]) -> Vec<Terms<R>> {
        let mut layers = layers.iter_mut();
        let mut factors = Vec::with_capacity(degrees.len());
        for &degree in degrees {
            let mut factor = Terms::<R>::new();
            for layer in layers.by_ref().take(degree) {
                factor.monomials.append(&mut layer.monomials);
                factor.coefficients.append(&mut layer.coefficients);
            }
            factor.monomials.push(self.layout.leading_monomial(degree.narrow()));
            factor.coefficients.push(self.field.one());
            factors.push(factor);
        }
        factors
    }
}

/// The greatest of the `lengths` of the layers, for each factor of these `degrees`.
fn longest_layers(mut lengths: &[usize], degrees: &[usize]) -> Vec<usize> {
    let longest = |&degree: &usize| lengths.split_off(..degree).and_then(|own| own.iter().copied().max()).unwrap_or(0);
    degrees.iter().map(longest).collect()
}

/// The layers in t and the first axis alone.
fn first_layers<R: Ring>(image: Vec<Vec<Dense<R>>>) -> Vec<Terms<R>> {
    let mut layers = Vec::new();
    for factor in &image {
        for (height, coefficient) in (0..).zip(factor) {
            let mut layer = Terms::new();
            for (exponent, c) in coefficient.iter().enumerate() {
                layer.push(&[height], exponent, c.clone());
            }
            layers.push(layer);
        }
    }
    layers
}

/// What one random point gives, whose powers the planes go through.
struct Sampling<R: Ring> {
    /// What each term of the polynomial is multiplied by from one plane to the next.
    steps: Dense<R>,
    /// One for each layer.
    systems: Vec<System<R>>,
}

/// The transposed Vandermonde system for one layer.
struct System<R: Ring> {
    /// The value of each monomial at the point.
    nodes: Dense<R>,
    /// The monic polynomial with the nodes as its roots.
    master: Dense<R>,
    /// For each node, the inverse of its product with the master's derivative there.
    weights: Dense<R>,
    /// The values of the terms at the present power of the point.
    values: Dense<R>,
    /// For each power of the new variable, its coefficient in each image so far. Zeros at the end are left out.
    moments: Vec<Dense<R>>,
    images: usize,
}

impl<R: Ring> System<R> {
    /// At the point whose coordinates have these `powers`, unless two monomials have one value there, or one is too high.
    fn new(field: &R, layer: &Terms<R>, powers: &[Dense<R>], context: &Context) -> Result<Option<Self>> {
        let mut nodes = vec![field.one(); layer.monomials.len()];
        for (node, monomial) in nodes.iter_mut().zip(&layer.monomials) {
            for (&exponent, powers) in monomial[1..].iter().zip(powers) {
                let Some(power) = powers.get(exponent as usize) else { return Ok(None) };
                *node = field.mul(node, power);
            }
        }
        let master = from_roots(field, &nodes, context)?;
        let mut products = evaluate_all(field, &dense::derivative(field, &master), &nodes, context)?;
        products.iter_mut().zip(&nodes).for_each(|(product, node)| *product = field.mul(product, node));
        let Some(weights) = invert_all(field, &products) else { return Ok(None) };
        Ok(Some(Self { nodes, master, weights, values: layer.coefficients.clone(), moments: Vec::new(), images: 0 }))
    }

    /// The value of the layer at the next power of the point.
    fn advance(&mut self, field: &R, context: &Context) -> R::Elem {
        let mut sum = [R::Elem::default()];
        field.add_power_sums(context.level, &mut self.values, &self.nodes, &mut sum);
        sum[0].clone()
    }

    /// Takes in the layer there, as a polynomial in the new variable, unless enough are known.
    fn record(&mut self, field: &R, image: &[R::Elem]) {
        if self.images == self.nodes.len() {
            return;
        }
        self.moments.resize(self.moments.len().max(image.len()), Vec::new());
        for (moments, c) in self.moments.iter_mut().zip(image).filter(|(_, c)| !field.is_zero(c)) {
            moments.resize(self.images, R::Elem::default());
            moments.push(c.clone());
        }
        self.images += 1;
    }

    /// The layer with one more variable.
    fn solve(&self, field: &R, monomials: &[Monomial], context: &Context) -> Result<Terms<R>> {
        let mut layer = Terms::new();
        let mut quotient = self.master[1..].to_vec();
        for ((monomial, node), weight) in monomials.iter().zip(&self.nodes).zip(&self.weights) {
            context.check()?;
            // The master over x − node vanishes at every other node.
            for k in (1..quotient.len()).rev() {
                quotient[k - 1] = field.add(&self.master[k], &field.mul(&quotient[k], node));
            }
            for (exponent, moments) in self.moments.iter().enumerate().filter(|(_, moments)| !moments.is_empty()) {
                layer.push(monomial, exponent, field.mul(&field.dot(&quotient, moments), weight));
            }
        }
        Ok(layer)
    }
}
