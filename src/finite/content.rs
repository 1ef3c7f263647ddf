//! Contents in two variables, which are quicker to find by gcds than by lifting.

use std::collections::BTreeMap;

use super::Prime;
use super::working::{Job, in_extension};
use crate::cast;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::modular::{Finite, dense};
use crate::poly::Poly;

struct Content<'a> {
    /// Each as its exponents and the places of its coefficients in `f`, from the top down.
    rows: Vec<Vec<(usize, usize)>>,
    f: &'a Poly,
    variable: usize,
    context: &'a Context,
}

/// The monic product of the factors of `f` in this `variable` alone. It has two, and neither divides it.
pub(super) fn content(prime: &Prime, f: &Poly, variable: usize, context: &Context) -> Result<Poly> {
    let mut rows = BTreeMap::<u32, Vec<_>>::new();
    for (term, (e, _)) in f.terms().enumerate() {
        rows.entry(e[1 - variable]).or_default().push((e[variable] as usize, term));
    }
    let mut rows: Vec<_> = rows.into_values().collect();
    rows.sort_by_key(|row| row[0].0 - row[row.len() - 1].0);
    match rows[0].len() {
        1 => Ok(Poly::constant(2, 1.into())),
        _ => in_extension(prime, 3, Content { rows, f, variable, context }, context),
    }
}

impl Job for Content<'_> {
    type Output = Poly;

    fn run<R: Finite>(self, field: &R) -> Result<Poly> {
        let mut common = Vec::new();
        for row in &self.rows {
            let (lowest, highest) = (row[row.len() - 1].0, row[0].0);
            limits::check_memory(cast::product([128, size_of::<R::Elem>(), highest - lowest]), "a dense polynomial")?;
            let mut own = vec![R::Elem::default(); highest - lowest + 1];
            row.iter().for_each(|&(e, term)| own[e - lowest] = field.reduce(&self.f.coefficients()[term]));
            common = dense::gcd(field, &own, &common, self.context)?;
            if common.len() == 1 {
                break;
            }
        }
        Ok(Poly::from_dense(2, self.variable, common.iter().filter_map(|c| field.integer(c)).collect()))
    }
}
