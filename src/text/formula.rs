//! What a text says when it is more than a polynomial: polynomial parts, joined by quotients, roots and calls.
//!
//! Each node refers only to earlier ones, so they are evaluated in order, with no recursion.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::notes::Span;
use crate::error::Result;
use crate::poly::{Poly, Typed};
use crate::sort::Arrange;
use crate::{Product, Rational, limits};

/// The bytes that a node takes, besides its polynomials.
pub(super) const NODE_BYTES: usize = 256;

/// A constant times powers of polynomials and of nodes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Monomial {
    pub constant: Rational,
    pub pieces: Vec<(Poly, u64)>,
    pub nodes: Vec<(usize, u64)>,
}

/// Several values in the nodes of one formula, each with its place in the text.
pub(crate) type Operands = Vec<(Monomial, Span)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Sum(Vec<Monomial>),
    /// The exponent is negative, or no integer, or else the base is a number whose power is [put off](Nodes::puts_off).
    Power(Monomial, Rational),
    /// A function, by its plain name.
    Call(&'static str, Monomial),
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub variables: Vec<String>,
    /// Each with the place where it first stands.
    pub nodes: Vec<(Node, Span)>,
    pub value: Monomial,
    pub typed: Typed,
}

impl Node {
    pub fn monomials(&self) -> &[Monomial] {
        match self {
            Self::Sum(terms) => terms,
            Self::Power(base, _) | Self::Call(_, base) => std::slice::from_ref(base),
        }
    }

    pub fn monomials_mut(&mut self) -> &mut [Monomial] {
        match self {
            Self::Sum(terms) => terms,
            Self::Power(base, _) | Self::Call(_, base) => std::slice::from_mut(base),
        }
    }

    /// The nodes that it refers to.
    pub fn parts(&self) -> impl Iterator<Item = usize> {
        self.monomials().iter().flat_map(|monomial| &monomial.nodes).map(|&(node, _)| node)
    }

    pub fn is_radical(&self) -> bool {
        matches!(self, Self::Power(_, exponent) if !exponent.denominator().is_one())
    }
}

/// Where in a formula each node is needed.
pub(crate) struct Uses {
    pub in_argument: Vec<bool>,
    /// Outside all the arguments. A node that nothing needs counts too, since it may be undefined.
    pub in_value: Vec<bool>,
}

impl Uses {
    pub fn of(formula: &Formula) -> Self {
        let mut in_argument = vec![false; formula.nodes.len()];
        let mut in_value = in_argument.clone();
        formula.value.nodes.iter().for_each(|&(node, _)| in_value[node] = true);
        for (place, (node, _)) in formula.nodes.iter().enumerate().rev() {
            in_value[place] |= !in_argument[place];
            let is_call = matches!(node, Node::Call(..));
            for part in node.parts() {
                in_argument[part] |= in_argument[place] || is_call;
                in_value[part] |= in_value[place] && !is_call;
            }
        }
        Self { in_argument, in_value }
    }
}

impl Formula {
    pub fn has_radical(&self) -> bool {
        self.nodes.iter().any(|(node, _)| node.is_radical())
    }

    pub fn has_call(&self) -> bool {
        self.nodes.iter().any(|(node, _)| matches!(node, Node::Call(..)))
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.variables.iter().any(|variable| variable == name)
    }

    /// The variables that some term has.
    pub fn used_variables(&self) -> impl Iterator<Item = &str> {
        let mut is_used = vec![false; self.variables.len()];
        let monomials = self.nodes.iter().flat_map(|(node, _)| node.monomials()).chain([&self.value]);
        for (piece, _) in monomials.flat_map(|monomial| &monomial.pieces).filter(|(_, power)| *power > 0) {
            match piece.shared_variable() {
                Some(index) => is_used[index] = true,
                None => is_used.iter_mut().zip(piece.degrees()).for_each(|(is_used, degree)| *is_used |= degree > 0),
            }
        }
        self.variables.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(name, _)| name.as_str())
    }

    /// Whether it divides by something with a variable in it, other than the name of a `number`.
    /// The argument of a call does not count.
    pub fn has_quotient(&self, number: Option<&str>) -> bool {
        let is_variable = |(name, degree): (&String, u32)| degree > 0 && Some(name.as_str()) != number;
        let has_variable = |(piece, _): &(Poly, u64)| self.variables.iter().zip(piece.degrees()).any(is_variable);
        let mut varies: Vec<bool> = Vec::new();
        for ((node, _), in_value) in self.nodes.iter().zip(Uses::of(self).in_value) {
            let mut pieces = node.monomials().iter().flat_map(|monomial| &monomial.pieces);
            let own = node.parts().any(|part| varies[part]) || pieces.any(has_variable);
            if in_value && own && matches!(node, Node::Power(_, exponent) if *exponent < Rational::ZERO) {
                return true;
            }
            varies.push(own);
        }
        false
    }

    /// For each node, whether it is a part of some sum.
    pub fn summed_nodes(&self) -> Vec<bool> {
        let mut is_summed = vec![false; self.nodes.len()];
        for (place, (node, _)) in self.nodes.iter().enumerate().rev() {
            if is_summed[place] || matches!(node, Node::Sum(_)) {
                node.parts().for_each(|part| is_summed[part] = true);
            }
        }
        is_summed
    }

    /// For each node, the last that refers to it. The formula's value counts as one more node.
    pub fn last_uses(&self) -> Vec<usize> {
        let mut last = vec![0; self.nodes.len()];
        for (place, (node, _)) in self.nodes.iter().enumerate() {
            node.parts().for_each(|part| last[part] = place);
        }
        self.value.nodes.iter().for_each(|&(node, _)| last[node] = self.nodes.len());
        last
    }

    /// For one without nodes.
    pub fn into_product(self) -> Product {
        Product { variables: self.variables.into(), constant: self.value.constant, pieces: self.value.pieces }
    }
}

impl From<Product> for Formula {
    fn from(Product { variables, constant, pieces }: Product) -> Self {
        let value = Monomial { constant, pieces, nodes: Vec::new() };
        Self { variables: variables.to_vec(), nodes: Vec::new(), value, typed: Typed::default() }
    }
}

/// The nodes so far, each once.
#[derive(Default)]
pub(super) struct Nodes {
    places: RefCell<FxHashMap<Node, (usize, Span)>>,
    bytes: Cell<f64>,
    /// Whether products that [swell](super::growth) become nodes, to be expanded modulo a prime.
    pub puts_off: bool,
    /// Whether a node stands in an exponent, where one that was put off may yet be a number.
    pub is_in_exponent: Cell<bool>,
}

impl Nodes {
    /// The nodes that `parse` adds, and its values. The text `is_modular` if it will be reduced modulo a prime.
    pub fn gather(
        is_modular: bool,
        parse: &mut dyn FnMut(&Self) -> Result<Operands>,
    ) -> Result<(Vec<(Node, Span)>, Operands)> {
        let nodes = Self { puts_off: is_modular, ..Self::default() };
        match parse(&nodes) {
            Err(_) if is_modular && nodes.is_in_exponent.get() => Self::gather(false, parse),
            value => Ok((nodes.into_list(), value?)),
        }
    }

    pub fn add(&self, node: Node, span: Span) -> Result<usize> {
        let all = &mut *self.places.borrow_mut();
        if let Some((known, _)) = all.get(&node) {
            return Ok(*known);
        }
        let size = |(piece, _): &(Poly, u64)| piece.bytes();
        let bytes = node
            .monomials()
            .iter()
            .map(|own| NODE_BYTES as f64 + own.pieces.iter().map(size).sum::<f64>())
            .sum::<f64>();
        self.bytes.set(self.bytes.get() + bytes);
        limits::check_memory(self.bytes.get(), "the expression")?;
        let place = all.len();
        all.insert(node, (place, span));
        Ok(place)
    }

    fn into_list(self) -> Vec<(Node, Span)> {
        let mut all: Vec<_> = self.places.into_inner().into_iter().collect();
        all.arrange_by_key(|(_, (place, _))| *place);
        all.into_iter().map(|(node, (_, span))| (node, span)).collect()
    }
}
