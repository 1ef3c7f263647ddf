//! Rational values of y, and the polynomial moved to them exactly.

use dashu_int::{IBig, UBig};

use crate::Rational;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::Poly;
use crate::poly::bivariate::{self, stretch};
use crate::poly::multiplicities;

/// The least denominator of a random node, as in the paper's example.
const DENOMINATOR: u64 = 101;
const FIRST_NEARNESS: usize = 16;

/// Distinct nodes: those of the options in the first attempt, and then random ones.
pub(super) struct Nodes {
    pub random: Random,
    waiting: Vec<Rational>,
    taken: Vec<Rational>,
    /// Grows with each attempt, so that by Hilbert's theorem a fibre that splits no further than f must come.
    denominator: u64,
    /// Random nodes lie within about 2^−`nearness` of the first, if this is positive.
    nearness: usize,
}

impl Nodes {
    pub fn new(f: &Poly, attempt: usize, context: &Context) -> Self {
        // Two exponents sum to under 2³², so this is below 2⁵⁸ and twice it still fits a signed word.
        let denominator = (DENOMINATOR.max(4 * f.total_degree()) << attempt.min(24)) | 1;
        let mut nodes =
            Self { random: context.random(attempt as u64), waiting: vec![], taken: vec![], denominator, nearness: 0 };
        context.options.nodes.iter().filter(|_| attempt == 0).for_each(|y| nodes.add(y.clone()));
        nodes
    }

    fn add(&mut self, y: Rational) {
        if !self.waiting.contains(&y) && !self.taken.contains(&y) {
            self.waiting.push(y);
        }
    }

    pub fn draw(&mut self) -> Rational {
        let reach = self.denominator + self.waiting.len() as u64;
        let y =
            Rational::from_parts(self.random.nonzero(2 * reach).into(), UBig::from(self.denominator) << self.nearness);
        self.taken.first().filter(|_| self.nearness > 0).map_or(y.clone(), |first| first + y)
    }

    /// Replaces the nodes from `index` on by ones far nearer the first. Roots of different factors that travel
    /// side by side allow only tiny steps at any precision, so the way must be short. Gives the new nearness.
    pub fn come_nearer(&mut self, index: usize, at_least: usize) -> usize {
        self.taken.extend(self.waiting.drain(index..));
        self.nearness = (2 * self.nearness).max(FIRST_NEARNESS).max(at_least);
        self.nearness
    }

    pub fn get(&mut self, index: usize) -> Rational {
        while self.waiting.len() <= index {
            let y = self.draw();
            self.add(y);
        }
        self.waiting[index].clone()
    }

    /// Removes the first node whose fibre is regular, and gives both.
    pub fn take_regular(&mut self, f: &Poly, context: &Context) -> Result<(Rational, Vec<IBig>)> {
        let mut index = 0;
        loop {
            let y = self.get(index);
            if let Some(fibre) = regular_fibre(f, &y, context)? {
                self.taken.push(self.waiting.remove(index));
                return Ok((y, fibre));
            }
            context.explain(|| format!("the fibre at y = {y} is singular, so it cannot be the first"));
            index += 1;
        }
    }
}

/// The primitive fibre at `y`, if it keeps the degree in x.
pub(super) fn full_fibre(f: &Poly, y: &Rational, context: &Context) -> Result<Option<Vec<IBig>>> {
    if y.is_zero() {
        return bivariate::full_fibre(f, 0, context);
    }
    bivariate::full_fibre(&stretch(f, y, context)?, 1, context)
}

/// The same, if it also has no repeated root.
pub(super) fn regular_fibre(f: &Poly, y: &Rational, context: &Context) -> Result<Option<Vec<IBig>>> {
    match full_fibre(f, y, context)? {
        Some(fibre) if multiplicities::is_squarefree(&fibre, context)? => Ok(Some(fibre)),
        _ => Ok(None),
    }
}

/// f(x, `offset` + `scale`·y), times an integer.
pub(super) fn affine(f: &Poly, offset: &Rational, scale: &Rational, context: &Context) -> Result<Poly> {
    let denominator = Rational::from(offset.denominator().clone());
    let cleared = stretch(f, &(Rational::ONE / &denominator), context)?;
    stretch(&bivariate::shift(&cleared, offset.numerator().clone(), context)?, &(scale * denominator), context)
}
