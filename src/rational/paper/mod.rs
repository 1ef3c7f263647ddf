//! The algorithm of Feng, Wu and Zhang as printed (their Algorithm 3), for reference and for small degrees.
//!
//! It splits a rational fibre by miniPoly, detects each factor's degree, continues its roots to more rational
//! nodes, rounds them to exact fibres and interpolates. The paper takes a random fibre to be generic. Here a factor
//! counts only once it divides exactly, and a fibre that splits too far costs another attempt.

mod degrees;
mod fibre;
mod homotopy;
mod interpolate;
mod nodes;
mod proof;

use dashu_int::IBig;

use self::fibre::{Fibre, Reached};
use self::interpolate::{Interpolant, Sample};
use self::nodes::Nodes;
use self::proof::Proved;
use crate::context::Context;
use crate::cost;
use crate::error::{Error, Result};
use crate::journal::{self, Event, Tool};
use crate::poly::Poly;
use crate::poly::multiplicities;
use crate::proof::Factors;
use crate::{Method, Rational};

/// The factors of a primitive polynomial in variable `index` of `arity`, from its roots.
pub(super) fn factor_univariate(f: &[IBig], arity: usize, index: usize, context: &Context) -> Result<Factors> {
    let mut factors = Vec::new();
    for (part, power) in multiplicities::squarefree(f.to_vec(), context)? {
        let groups = Fibre::split(part, "x", &mut context.random(power), context)?.groups;
        context.used(Tool::MiniPoly);
        let proved = groups.into_iter().map(|group| Proved::in_one_variable(group.polynomial, arity, index));
        factors.extend(proved.map(|factor| (factor.into(), power)));
    }
    Factors::by_product(&Poly::from_dense(arity, index, f.to_vec()), factors, context)
}

/// The factors of a squarefree primitive polynomial that has no factor in one variable alone.
pub(super) fn factor(f: &Poly, context: &Context) -> Result<Factors> {
    let (mut rest, mut factors, mut attempt) = (f.clone(), Vec::new(), 0);
    while !rest.is_constant() {
        let f = rest.clone();
        let mut nodes = Nodes::new(&f, attempt, context);
        let (y, polynomial) = nodes.take_regular(&f, context)?;
        context.explain(|| format!("Steps 1 and 2: the fibre at y = {y}"));
        let fibre = Fibre::split(polynomial, "x", &mut nodes.random, context)?;
        context.used(Tool::Fibre);
        context.record(&|| Event::Fibre {
            f: journal::terms(&mut f.terms()),
            value: y.clone(),
            factors: journal::powers(&mut fibre.groups.iter().map(|group| (&group.polynomial[..], 1))),
        });
        if let [whole] = &fibre.groups[..] {
            context.explain(|| "the fibre is irreducible, and so is the polynomial".into());
            let proved = Proved::by_fibre(f, &y, &whole.polynomial, context)?;
            factors.push((proved.ok_or(Error::Internal("a fibre is not its only factor"))?.into(), 1));
            break;
        }
        let degrees = match fibre.crowding() {
            None => degrees::detect(&f, &y, &fibre, &mut nodes, context)?,
            Some(bits) => {
                context.explain(|| format!("two roots share {bits} bits: no step 3, and nodes as near as that"));
                nodes.come_nearer(0, bits);
                vec![None; fibre.groups.len()]
            }
        };
        // Later attempts start higher, in case it was a path that went astray.
        let rung = fibre.rung + attempt / 3;
        let mut start = FirstFibre { f: &f, y, fibre: &fibre, nodes, attempt, rung, context };
        for (group, degree) in degrees.into_iter().enumerate() {
            if let Some((factor, quotient)) = start.extend(group, degree, &rest)? {
                context.credit(Method::Paper);
                factors.push((factor.into(), 1));
                rest = quotient;
            }
        }
        attempt += 1;
    }
    Factors::by_product(f, factors, context)
}

/// The first fibre, from which the groups of roots are continued.
struct FirstFibre<'a> {
    f: &'a Poly,
    y: Rational,
    fibre: &'a Fibre,
    nodes: Nodes,
    attempt: usize,
    /// The least rung of precision for a path.
    rung: usize,
    context: &'a Context,
}

impl FirstFibre<'_> {
    /// Steps 4 to 6: the factor of `rest` that has this group as its fibre, and the quotient.
    ///
    /// The degree in y starts at the one detected and rises, since the fibre that gave it may have split too far.
    fn extend(&mut self, group: usize, detected: Option<usize>, rest: &Poly) -> Result<Option<(Proved, Poly)>> {
        let (context, own) = (self.context, &self.fibre.groups[group].polynomial);
        context.explain(|| format!("Steps 4 to 6 for {}", show(own, "x")));
        let (mut samples, mut used) = (vec![Sample { y: self.y.clone(), fibre: own.to_vec() }], 0);
        for degree in detected.unwrap_or(1)..=rest.degrees()[1] as usize {
            let mut wanted = degree + 1;
            let candidate = loop {
                if !self.sample(group, wanted, &mut samples, &mut used)? {
                    context.explain(|| "its roots give no exact fibre there, so they are not a factor's".into());
                    return Ok(None);
                }
                match interpolate::solve(&samples[..wanted], degree, context)? {
                    Interpolant::Needs(count) => wanted = count,
                    Interpolant::Found(polynomial) => break Some(polynomial),
                    Interpolant::Impossible => break None,
                }
            };
            if let Some(candidate) = candidate
                && let Some(candidate) = Proved::by_fibre(candidate, &self.y, own, context)?
                && let Some(quotient) = rest.divide(&candidate, context)?
            {
                context.explain(|| format!("factor: {}", candidate.to_text(&["x", "y"])));
                return Ok(Some((candidate, quotient)));
            }
            context.explain(|| format!("no factor of degree {degree} in y has these fibres"));
        }
        Ok(None)
    }

    /// Continues a group to further nodes until there are `wanted` samples. False if it is not a factor's.
    fn sample(&mut self, group: usize, wanted: usize, samples: &mut Vec<Sample>, used: &mut usize) -> Result<bool> {
        let (context, roots) = (self.context, self.fibre.roots_of(group));
        while samples.len() < wanted {
            context.progress("continuing roots", samples.len(), wanted)?;
            let work =
                (wanted - samples.len()) as f64 * (roots.len() + 4) as f64 * self.f.len() as f64 * cost::paper::PATH;
            let count = context.threads_for(work).min(wanted - samples.len());
            let targets: Vec<_> = (*used..*used + count).map(|index| self.nodes.get(index)).collect();
            let reached = context.map(targets.iter().zip(*used..), work, |(y, index)| {
                let mut random = context.random((self.attempt as u64) << 32 | (group as u64) << 16 | index as u64);
                fibre::continued(self.f, [&self.y, y], &roots, self.rung, &mut random, context)
            })?;
            for (y, reached) in targets.into_iter().zip(reached) {
                match reached {
                    Reached::Exact(fibre, bits) => {
                        context
                            .explain(|| format!("fibre at y = {y}, from roots to {bits} bits: {}", show(&fibre, "x")));
                        samples.push(Sample { y, fibre });
                    }
                    Reached::Unusable => context.explain(|| format!("the node y = {y} is passed over")),
                    Reached::Inexact => return Ok(false),
                    Reached::Lost => {
                        context.explain(|| format!("the paths to y = {y} are lost: the next nodes are nearer"));
                        self.rung = self.rung.max(homotopy::rung_for(self.nodes.come_nearer(*used, 0)));
                        break;
                    }
                }
                *used += 1;
            }
        }
        Ok(true)
    }
}

fn show(f: &[IBig], name: &str) -> String {
    Poly::from_dense(1, 0, f.to_vec()).to_text(&[name])
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

#[cfg(test)]
mod tests;
