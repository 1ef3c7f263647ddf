//! Contents in two variables, which are quicker to find by gcds than by lifting.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::Prime;
use super::working::{Job, in_extension, integers};
use crate::cast;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::modular::{Finite, dense};
use crate::poly::Poly;
use crate::proof::Evidence;
use crate::sort::Arrange;

/// What the contents say about a polynomial.
pub(super) enum Finding {
    /// The monic product of its factors that miss one of the variables.
    Content(Poly),
    Linear(Linear),
    Nothing,
}

/// A polynomial of degree 1 in a variable. It has no content, so each of its factors holds that variable.
pub(super) struct Linear(Poly);

impl Evidence<Prime> for Linear {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// Looks for a content of `f`, which has two variables that do not divide it.
pub(super) fn look(prime: &Prime, f: &Poly, context: &Context) -> Result<Finding> {
    for variable in 0..2 {
        let rows = rows(f, variable);
        if rows[0].len() > 1 {
            let content = in_extension(prime, 3, Gcd { rows, context }, context)?;
            if content.len() > 1 {
                return Ok(Finding::Content(Poly::from_dense(2, variable, content)));
            }
        }
    }
    Ok(if f.degrees().contains(&1) { Finding::Linear(Linear(f.clone())) } else { Finding::Nothing })
}

/// The exponents and coefficients of a polynomial in one variable, from the top down.
type Row<'a> = Vec<(usize, &'a IBig)>;

/// The coefficients of `f` that are polynomials in this `variable`, the narrowest first.
fn rows(f: &Poly, variable: usize) -> Vec<Row<'_>> {
    let mut rows = BTreeMap::<u32, Row>::new();
    for (exponents, coefficient) in f.terms() {
        rows.entry(exponents[1 - variable]).or_default().push((exponents[variable] as usize, coefficient));
    }
    let mut rows: Vec<Row> = rows.into_values().collect();
    rows.arrange_by_key(|row| row[0].0 - row[row.len() - 1].0);
    rows
}

/// The monic greatest common divisor of the rows, but for a power of the variable.
struct Gcd<'a> {
    rows: Vec<Row<'a>>,
    context: &'a Context,
}

impl Job for Gcd<'_> {
    type Output = Vec<IBig>;

    fn run<R: Finite>(self, field: &R) -> Result<Vec<IBig>> {
        let mut common = Vec::new();
        for row in &self.rows {
            let lowest = row[row.len() - 1].0;
            let degree = row[0].0 - lowest;
            limits::check_memory(cast::product([128, size_of::<R::Elem>(), degree]), "a dense polynomial")?;
            let mut own = vec![R::Elem::default(); degree + 1];
            for &(exponent, coefficient) in row {
                own[exponent - lowest] = field.reduce(coefficient);
            }
            common = dense::gcd(field, &own, &common, self.context)?;
            if common.len() == 1 {
                break;
            }
        }
        integers(field, &common)
    }
}
