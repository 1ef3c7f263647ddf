//! What a text says when it is more than a polynomial: polynomial parts, joined by quotients, roots and calls.
//!
//! Each node refers only to earlier ones, so they are evaluated in order, with no recursion.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::notes::Span;
use crate::error::Result;
use crate::poly::Poly;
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

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Sum(Vec<Monomial>),
    /// The exponent is negative, or no integer.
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
}

impl Node {
    pub fn monomials(&self) -> &[Monomial] {
        match self {
            Self::Sum(terms) => terms,
            Self::Power(base, _) | Self::Call(_, base) => std::slice::from_ref(base),
        }
    }

    pub fn is_radical(&self) -> bool {
        matches!(self, Self::Power(_, exponent) if !exponent.denominator().is_one())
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

    /// For one without nodes.
    pub fn into_product(self) -> Product {
        Product { variables: self.variables.into(), constant: self.value.constant, pieces: self.value.pieces }
    }
}

impl From<Product> for Formula {
    fn from(Product { variables, constant, pieces }: Product) -> Self {
        let value = Monomial { constant, pieces, nodes: Vec::new() };
        Self { variables: variables.to_vec(), nodes: Vec::new(), value }
    }
}

type Places = FxHashMap<Node, (usize, Span)>;

/// The nodes so far, each once, and the bytes that they take.
#[derive(Default)]
pub(super) struct Nodes(RefCell<(Places, f64)>);

impl Nodes {
    pub fn add(&self, node: Node, span: Span) -> Result<usize> {
        let (all, bytes) = &mut *self.0.borrow_mut();
        if let Some((known, _)) = all.get(&node) {
            return Ok(*known);
        }
        let size = |(piece, _): &(Poly, u64)| piece.bytes();
        *bytes += node
            .monomials()
            .iter()
            .map(|own| NODE_BYTES as f64 + own.pieces.iter().map(size).sum::<f64>())
            .sum::<f64>();
        limits::check_memory(*bytes, "the expression")?;
        let place = all.len();
        all.insert(node, (place, span));
        Ok(place)
    }

    pub fn into_list(self) -> Vec<(Node, Span)> {
        let mut all: Vec<_> = self.0.into_inner().0.into_iter().collect();
        all.arrange_by_key(|(_, (place, _))| *place);
        all.into_iter().map(|(node, (_, span))| (node, span)).collect()
    }
}
