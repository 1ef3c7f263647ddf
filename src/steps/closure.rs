//! The steps of an exact factorization over ℝ or ℂ, which goes on from the factors over the input's own field.

use super::math::{self, Math};
use super::proofs::by_engines;
use super::shape::{self, Shape};
use super::{MOST_TOLD, Story, agree, list, place, reasons};
use crate::StepKind::{Check, Proof, Search};
use crate::closed::latex_name;
use crate::error::Result;
use crate::journal::{Event, Tool};
use crate::polytope::vertex_gcd;
use crate::step::counted;
use crate::{Answer, Domain, Polynomial, Power};

/// The engines' tests that a polynomial has no more conjugate factors.
const TESTS: [(Tool, &str); 3] = [
    (
        Tool::Faces,
        "One test found a simple zero on a face of the Newton polytope. It lies on one conjugate alone, \
         which bounds their number.",
    ),
    (
        Tool::ConjugateDegrees,
        "One test factored fibres modulo a prime, and found degrees that conjugate factors could not give.",
    ),
    (
        Tool::SmoothPoint,
        "One test found an image modulo a prime that is irreducible and has a smooth point. All conjugates \
         would meet there, so there is only one.",
    ),
];

impl Story<'_> {
    /// For an answer with one factor for each set of conjugates, and so one for each factor over the rationals.
    pub(super) fn conjugates(&mut self, answer: &Answer) -> Result<()> {
        let Some(rational) = &self.groundwork.answer else { return Ok(()) };
        self.search(rational)?;
        let pairs = rational.iter().zip(answer).filter(|(_, factor)| factor.conjugates() > 1);
        let count = pairs.clone().count();
        for (source, factor) in pairs.take(MOST_TOLD) {
            let Some(field) = &factor.field else { continue };
            let (f, g) = (Math::of(&source.polynomial), Math::of(&factor.polynomial));
            let (root, count, field) = (shape::variable(field, 0), factor.conjugates(), Math::of(field));
            let text = format!(
                "Over the complex numbers, {f} splits into {count} conjugate factors {g}, one for each root \
                 {root} of {field}."
            );
            self.say(Search, &text);
        }
        self.splitting(count, rational.factors.len(), &answer.domain);
        self.scale(answer);
        let norms = if count > 0 { ", and each set of conjugates to a constant times its rational factor" } else { "" };
        let identity = self.identity(answer);
        self.say(
            Check,
            &format!("In exact arithmetic, the rational factors multiply back to the input{norms}{identity}"),
        );
        self.each_proof(answer, &mut |story, index| {
            let (source, factor) = (&rational.factors[index].polynomial, &answer.factors[index]);
            story.closure_proof(&factor.polynomial, Some((source, factor.conjugates())), &answer.domain)
        })
    }

    /// For an answer that lists every factor.
    pub(super) fn listed(&mut self, answer: &Answer) -> Result<()> {
        let rational = self.own_field()?;
        let sources = self.journal.events.iter().rev().find_map(|event| match event {
            Event::Sources(places) if places.len() == answer.factors.len() => Some(places),
            _ => None,
        });
        let place = place(&answer.domain);
        let pieces = |source: usize| -> Vec<&Power> {
            answer
                .iter()
                .zip(sources.into_iter().flatten())
                .filter(|(_, own)| **own == source)
                .map(|own| own.0)
                .collect()
        };
        match rational.filter(|_| sources.is_some()) {
            Some(rational) => {
                let split: Vec<usize> =
                    (0..rational.factors.len()).filter(|&source| pieces(source).len() > 1).collect();
                for &source in split.iter().take(MOST_TOLD) {
                    self.listed_split(&rational.factors[source].polynomial, &pieces(source), &answer.domain);
                }
                self.splitting(split.len(), rational.factors.len(), &answer.domain);
            }
            None => {
                let all: Vec<&Power> = answer.iter().collect();
                let factors = agree(all.len(), "factor", "factors");
                self.say(
                    Search,
                    &format!(
                        "Each factor was then split as far as it goes {place}, which leaves the {factors} {}.",
                        math::bases(&all)
                    ),
                );
            }
        }
        self.names(answer);
        self.scale(answer);
        let identity = self.identity(answer);
        let text = match rational.map(|rational| &rational.factors[..]) {
            Some([Power { multiplicity: 1, .. }]) if answer.factors.len() == 1 => {
                format!("In exact arithmetic, the input is a constant times its only factor{identity}")
            }
            _ => format!(
                "In exact arithmetic, the factors over {} multiply back to the input. Each is a constant times the \
                 product of its own factors {place}{identity}",
                if rational.is_some() { "the rationals" } else { "the input's field" }
            ),
        };
        self.say(Check, &text);
        self.each_proof(answer, &mut |story, index| {
            let source = sources.zip(rational).map(|(places, rational)| (places[index], rational));
            let source = source.map(|(own, rational)| (&rational.factors[own].polynomial, pieces(own).len()));
            story.closure_proof(&answer.factors[index].polynomial, source, &answer.domain)
        })
    }

    fn listed_split(&mut self, source: &Polynomial, pieces: &[&Power], domain: &Domain) {
        let shape = Shape::of(source);
        let (f, factors) = (shape.math(), math::bases(pieces));
        let has_pair = pieces.iter().any(|piece| shape::degree(&piece.polynomial) == 2);
        let text = match (shape.used.len(), domain) {
            (1, Domain::Reals) if has_pair => format!(
                "Each real root of {f} gives a linear factor, and each pair of conjugate roots a real quadratic one. \
                 That makes {factors}."
            ),
            (1, _) => format!("Each root of {f} gives a linear factor {}. That makes {factors}.", place(domain)),
            (_, Domain::Reals) => format!(
                "{f} splits into conjugate factors over the complex numbers. Any that is not real is multiplied by its \
                 complex conjugate, which leaves the real factors {factors}."
            ),
            _ => format!("Over the complex numbers, {f} splits into the conjugate factors {factors}."),
        };
        self.say(Search, &text);
    }

    /// What remains to be said when `count` of `all` the rational factors split, and the first few have been told.
    fn splitting(&mut self, count: usize, all: usize, domain: &Domain) {
        let place = place(domain);
        if count > MOST_TOLD {
            self.say(Search, &format!("The same was done to {}.", counted(count - MOST_TOLD, "more factor")));
        }
        if count > 0 && self.journal.has(Tool::Monodromy) {
            self.say(
                Search,
                "To find conjugate factors, the roots in one variable were followed round a circle in another, \
                 and grouped.",
            );
        }
        if count > 0 && self.journal.has(Tool::AdicLifting) {
            self.say(Search, "To find conjugate factors, a factor modulo a prime was lifted to a power of that prime.");
        }
        match (count, all - count) {
            (_, 0) => {}
            (0, _) => self.say(Search, &format!("Nothing splits any further {place}.")),
            (_, 1) => self.say(Search, &format!("The other factor stays whole {place}.")),
            _ => self.say(Search, &format!("The other factors stay whole {place}.")),
        }
    }

    /// What the names of numbers stand for.
    pub(super) fn names(&mut self, answer: &Answer) {
        for definition in answer.definitions.iter().take(MOST_TOLD) {
            let roots = &definition.roots;
            let name = |index: usize| {
                let name = roots[index].name.as_deref().unwrap_or_default();
                Math::spelled(name, &latex_name(name)).to_string()
            };
            let (names, f) = (list(roots.len(), &name), Math::of(&definition.polynomial));
            let text = match roots.len() {
                1 => format!("The name {names} stands for a root of {f}, in a disc that is proved to hold no other."),
                _ => {
                    format!("The names {names} stand for roots of {f}, each in a disc that is proved to hold no other.")
                }
            };
            self.say(Search, &text);
        }
    }

    /// For a factor `g`. If it is known, its `source` is the rational factor that it divides, with that one's number of
    /// factors over the domain.
    fn closure_proof(&mut self, g: &Polynomial, source: Option<(&Polynomial, usize)>, domain: &Domain) -> Result<()> {
        let shape = Shape::of(g);
        let by_hand = reasons::by_hand(&shape, domain);
        let is_counted = |(f, count): &(&Polynomial, usize)| vertex_gcd(&Shape::of(f).narrow()) == *count as u64;
        let Some((f, count)) = source.filter(|source| by_hand.is_none() && is_counted(source)) else {
            self.say(Proof, &by_hand.clone().unwrap_or_else(|| by_engines(&shape, domain)));
            // The journal does not say what a test was run on. That is known only if there was one polynomial to test,
            // and if its factors are the ones shown, which real ones may not be.
            let rational = self.groundwork.answer.iter().flatten();
            let is_only = rational.filter(|factor| shape::degree(&factor.polynomial) > 1).count() == 1;
            let is_told = by_hand.is_none() && is_only && *domain != Domain::Reals;
            for (_, sentence) in TESTS.iter().filter(|(tool, _)| is_told && self.journal.has(*tool)) {
                self.say(Proof, sentence);
            }
            return Ok(());
        };
        self.proof(f, &Domain::Rationals)?;
        let end = match count {
            1 => "are coprime, so it stays irreducible over the complex numbers".to_owned(),
            _ => format!("have no common divisor above {count}, so none of its {count} factors can split again"),
        };
        let text = format!(
            "The complex factors of {} are conjugate and share one Newton polytope, so their number divides the \
             differences between the exponents at its vertices. Those differences {end}.",
            Math::of(f)
        );
        self.say(Proof, &text);
        Ok(())
    }
}

impl<'a> Story<'a> {
    /// Tells the search over the input's own field. It gives the factors there, if that field is the rationals.
    pub(super) fn own_field(&mut self) -> Result<Option<&'a Answer>> {
        let rational = self.groundwork.answer.as_ref();
        match rational {
            Some(rational) => self.search(rational)?,
            None => {
                self.say(
                    Search,
                    &format!(
                        "The input was first factored exactly, over the rationals extended by {}.",
                        self.question.extension
                    ),
                );
                self.tools(&[Tool::Fibre, Tool::RationalRoots, Tool::Recombination, Tool::RootsOfUnity], &[]);
            }
        }
        Ok(rational)
    }
}
