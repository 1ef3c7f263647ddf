//! What the steps say of the input. It is noted when the job is read, since the work consumes the input.

use super::list;
use super::math::Math;
use super::writer::Writer;
use crate::poly::{self, Poly};
use crate::text::formula::{Node, Uses};
use crate::text::spelling::spell_all;
use crate::text::{Over, Problem, UNIT};
use crate::{Product, journal};

/// The most pieces of the input that are kept.
const MOST_PIECES: usize = 12;

pub(crate) struct Question {
    pub(super) input: Math,
    /// The polynomials of a gcd, as a list in a sentence.
    pub(super) operands: String,
    /// What extends the rationals, as a list in a sentence.
    pub(super) extension: String,
    pub(super) layout: Layout,
    pub(super) has_radical: bool,
    /// Some of the short polynomials that the input is built from, in its own variables.
    pub(super) pieces: Vec<Poly>,
}

/// How the input is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Decimal,
    Sum,
    Product,
    Power,
    Fraction,
}

impl Question {
    /// For a decimal number, which is shown if its `text` is one in every notation.
    pub fn of_decimal(text: &str) -> Self {
        let is_plain = text.chars().all(|c| c.is_ascii_digit() || ".+-eEijI() ".contains(c));
        let input = if is_plain { Math::spelled(text.trim(), text.trim()) } else { Math::described("the decimal") };
        let (operands, extension, has_radical, pieces) = Default::default();
        Self { input, operands, extension, layout: Layout::Decimal, has_radical, pieces }
    }

    /// If it `is_measured`, its coefficients are shown as decimals.
    pub fn of_product(product: &Product, is_measured: bool) -> Self {
        Self {
            input: Writer::new(&product.variables, &[], is_measured)
                .product(&product.constant, &product.pieces, &[])
                .math,
            operands: String::new(),
            extension: Math::spelled(UNIT, UNIT).to_string(),
            layout: layout(&product.pieces),
            has_radical: false,
            pieces: short_pieces(&mut product.pieces.iter()),
        }
    }

    pub fn of_problem(problem: &Problem, is_measured: bool) -> Self {
        let formula = &problem.formula;
        let nodes = formula.nodes.iter().zip(Uses::of(formula).in_value);
        let outside_calls = nodes.filter(|((node, _), in_value)| *in_value && !matches!(node, Node::Call(..)));
        let monomials = outside_calls.flat_map(|((node, _), _)| node.monomials()).chain([&formula.value]);
        let is_fraction = formula.has_quotient(problem.has_unit.then_some(UNIT));
        let writer = Writer::of(formula, &problem.over.generators(), is_measured);
        Self {
            input: writer.monomial(&formula.value).math,
            operands: list(problem.operands.len(), &|index| {
                writer.monomial(&problem.operands[index].0).math.to_string()
            }),
            extension: extension(problem, &writer),
            layout: match formula.value.nodes.len() {
                _ if is_fraction => Layout::Fraction,
                0 => layout(&formula.value.pieces),
                _ => Layout::Sum,
            },
            has_radical: formula.has_radical(),
            pieces: short_pieces(&mut monomials.flat_map(|monomial| &monomial.pieces)),
        }
    }

    /// The same question over the field of another problem.
    pub fn over(self, field: &Problem) -> Self {
        Self { extension: Self::of_problem(field, false).extension, ..self }
    }
}

fn layout(pieces: &[(Poly, u64)]) -> Layout {
    let mut sums = pieces.iter().filter(|(piece, power)| piece.len() > 1 && *power > 0);
    match (sums.next(), sums.next()) {
        (_, Some(_)) => Layout::Product,
        (Some((_, 2..)), None) => Layout::Power,
        _ => Layout::Sum,
    }
}

fn short_pieces(pieces: &mut dyn Iterator<Item = &(Poly, u64)>) -> Vec<Poly> {
    let is_short = |piece: &&Poly| piece.len() > 1 && journal::terms(&mut piece.terms()).is_some();
    pieces.map(|(piece, _)| piece).filter(is_short).take(MOST_PIECES).cloned().collect()
}

/// The roots or the numbers that give the field. The `writer` is that of the problem's formula.
fn extension(problem: &Problem, writer: &Writer) -> String {
    let root = |polynomial: &Product| {
        let writer = Writer::new(&polynomial.variables, &[], false);
        let equation = writer.product(&polynomial.constant, &polynomial.pieces, &[]).math;
        let name = &polynomial.variables[0];
        let root = Math::new(&|format| spell_all(&[name], format, &[]).remove(0));
        // A `RootOf` says itself what it is.
        if poly::is_name(name) { format!("a root {root} of {equation}") } else { root.to_string() }
    };
    let mut items: Vec<String> = match &problem.over {
        Over::Root(polynomial) => vec![root(polynomial)],
        Over::Roots(polynomials) => polynomials.iter().map(root).collect(),
        Over::Numbers(all) => {
            all.iter().map(|own| Writer::of(own, &[], false).monomial(&own.value).math.to_string()).collect()
        }
        Over::Prime(_) => Vec::new(),
    };
    let nodes = problem.formula.nodes.iter().zip(&writer.nodes);
    let radicals = nodes.filter(|((node, _), _)| node.is_radical()).map(|(_, written)| written.math.to_string());
    let unit = (problem.has_unit && problem.formula.mentions(UNIT)).then(|| Math::spelled(UNIT, UNIT).to_string());
    for number in radicals.chain(unit) {
        if !items.contains(&number) {
            items.push(number);
        }
    }
    if items.is_empty() || problem.formula.nodes[writer.nodes.len()..].iter().any(|(node, _)| node.is_radical()) {
        items.push("the radicals of the input".to_owned());
    }
    list(items.len(), &|index| items[index].clone())
}
