//! The steps of a search for roots: in discs, in a field, or modulo a prime.

use dashu_base::UnsignedAbs;

use super::math::{self, Math};
use super::question::Layout;
use super::{MOST_TOLD, Story, agree, list, place, shape};
use crate::StepKind::{Check, Input, Proof, Search};
use crate::closed::latex_name;
use crate::error::Result;
use crate::journal::{Event, Tool};
use crate::step::counted;
use crate::{Answer, Decimal, Domain, Format, Polynomial, Power, Rational, Root, integer};

impl Story<'_> {
    /// The task, for roots of this `kind`, which are sought in this `domain`. Either may be empty.
    fn root_task(&mut self, kind: &str, domain: &str) {
        let sought = if self.question.layout == Layout::Fraction { "zeros and poles" } else { "roots" };
        self.say(Input, &format!("The task is to find the {kind}{sought} of {}{domain}.", self.question.input));
    }

    /// For real or complex roots.
    pub(super) fn discs(&mut self, answer: &Answer) -> Result<()> {
        let only_real = answer.domain == Domain::Reals;
        self.root_task(if only_real { "real " } else { "complex " }, "");
        if self.groundwork.mark.is_some() {
            self.own_field()?;
            self.say(
                Search,
                "Distinct irreducible factors share no root, so a root has the multiplicity of its factor.",
            );
        } else {
            self.squarefree_parts(answer);
        }
        let has_discs = self.journal.has(Tool::Aberth);
        let text = match has_discs {
            true => {
                "Aberth's iteration approximated the roots that were not known exactly yet, and Newton's \
                 method refined them."
            }
            false if answer.roots().is_some_and(<[_]>::is_empty) => "There is no root to approximate.",
            false => "No root needs an iteration, since a linear factor gives its root at once.",
        };
        self.say(Search, text);
        self.names(answer);
        let zeros = answer.roots().unwrap_or_default();
        let poles = answer.poles().and_then(Answer::roots).unwrap_or_default();
        let zero = if self.question.layout == Layout::Fraction { "zero" } else { "root" };
        let all = zeros.iter().map(|root| (root, zero)).chain(poles.iter().map(|root| (root, "pole")));
        all.take(MOST_TOLD).for_each(|(root, noun)| self.say(Check, &in_disc(root, noun)));
        let count = zeros.len() + poles.len();
        if count > MOST_TOLD {
            self.say(Check, &format!("The same is proved of {}.", counted(count - MOST_TOLD, "more disc")));
        }
        if count == 0 {
            let text = if only_real {
                "There is no real root, so the list is empty."
            } else {
                "The input has no root, so the list is empty."
            };
            self.say(Check, text);
        }
        if has_discs && count > 0 {
            let text = "Gerschgorin's theorem, with a bound on every rounding error, puts each approximated root in a \
                        disc that holds no other. The printed discs do not meet.";
            self.say(Proof, text);
        }
        if zeros.iter().chain(poles).any(|root| root.exact.as_ref().is_some_and(|form| form.degree() > 0)) {
            self.say(
                Proof,
                "Each closed form rests on an identity in exact arithmetic, and the discs decide which root it is.",
            );
        }
        let degree = |roots: &[Root]| roots.iter().map(|root| u128::from(root.multiplicity)).sum::<u128>();
        let text = match (only_real, self.question.layout) {
            (true, _) => {
                "All the complex roots were located, and each is proved to be real or not, so no real one is missing."
                    .to_owned()
            }
            (false, Layout::Fraction) => format!(
                "With their multiplicities the list has {} and {}. Those are the degrees of the numerator and the \
                 denominator in lowest terms, so none is missing.",
                counted(degree(zeros), "zero"),
                counted(degree(poles), "pole")
            ),
            _ => format!(
                "Counted with multiplicity, the list has {}. That is the degree of the input, so none is missing.",
                counted(degree(zeros), "root")
            ),
        };
        self.say(Proof, &text);
        Ok(())
    }

    /// How a polynomial was split by multiplicity, with no factoring.
    fn squarefree_parts(&mut self, answer: &Answer) {
        let parts = self.journal.events.iter().find_map(|event| match event {
            Event::Squarefree { parts, .. } if !parts.is_empty() => Some(parts),
            _ => None,
        });
        let start = "Exact greatest common divisors";
        let text = match parts {
            _ if answer.variables.is_empty() => "The input is a constant other than zero.".to_owned(),
            Some(parts) if parts.iter().all(|(_, power)| *power == 1) => {
                format!("{start} with the derivative show that no root is repeated.")
            }
            _ => match parts.and_then(|parts| shape::product(&answer.constant, 0, parts, &Rational::ONE)) {
                Some(product) => {
                    format!("{start} sort the roots by multiplicity: up to a constant, the input is {product}.")
                }
                None => format!("{start} sort the roots by multiplicity."),
            },
        };
        self.say(Search, &text);
    }

    /// For the roots in the rationals or in a number field.
    pub(super) fn elements(&mut self, answer: &Answer) -> Result<()> {
        let Some(factored) = &self.groundwork.answer else { return Ok(()) };
        self.root_task("", &format!(" in {}", self.introduce(&answer.domain)));
        let is_narrowed = answer.domain != factored.domain;
        if is_narrowed {
            self.say(Search, &format!("The input was factored over {}.", self.introduce(&factored.domain)));
        }
        self.search(factored)?;
        let found = self.found(answer, &|side| side.elements().unwrap_or_default().len(), &|side, index| {
            let (root, multiplicity) = &side.elements().unwrap_or_default()[index];
            (Math::of(root), *multiplicity)
        });
        let rational = if is_narrowed { " with rational coefficients" } else { "" };
        self.say(Search, &format!("A root comes from a linear factor{rational}. {found}"));
        self.multiply_back(factored);
        let higher: Vec<&Power> = factored.iter().filter(|factor| shape::degree(&factor.polynomial) > 1).collect();
        higher.iter().take(MOST_TOLD).try_for_each(|factor| self.proof(&factor.polynomial, &factored.domain))?;
        let text = match higher.len() {
            0 => "No factor has a degree above 1, so no root is missing.".to_owned(),
            count => format!(
                "An irreducible polynomial of degree above 1 has no root {}, so {} {} none.",
                place(&factored.domain),
                math::bases(&higher),
                agree(count, "adds", "add")
            ),
        };
        self.say(Proof, &text);
        Ok(())
    }

    /// For the roots modulo a prime.
    pub(super) fn residues(&mut self, answer: &Answer) {
        let Domain::PrimeField(prime) = &answer.domain else { return };
        let place = place(&answer.domain);
        self.root_task("", &format!(" {place}"));
        let is_fraction = self.question.layout == Layout::Fraction;
        if is_fraction {
            self.say(
                Search,
                "The roots of the numerator and of the denominator are found apart, and common ones cancel.",
            );
        }
        let (by_gcd, by_folding) = (self.journal.has(Tool::RootGcd), self.journal.has(Tool::RootFolding));
        if by_folding {
            self.say(
                Search,
                "The powers of a residue repeat, by Fermat's theorem, so the exponents were reduced first.",
            );
        }
        if by_gcd && !answer.variables.is_empty() {
            let x = shape::variable(&answer.constant, 0);
            let power = x.power(prime);
            let all = Math::new(&|format| format!("{} - {}", power.get(format), x.get(format)));
            let text = format!(
                "Every residue is a simple root of {all}, so a greatest common divisor with that keeps just \
                 the linear factors."
            );
            self.say(Search, &text);
        }
        let found = self.found(answer, &|side| side.residues().unwrap_or_default().len(), &|side, index| {
            let (root, multiplicity) = &side.residues().unwrap_or_default()[index];
            (Math::integer(root), *multiplicity)
        });
        self.say(Search, &found);
        let whole = if is_fraction { "the numerator or the denominator in lowest terms" } else { "the input" };
        let text = match answer.residues().unwrap_or_default().len()
            + answer.poles().and_then(Answer::residues).map_or(0, <[_]>::len)
        {
            0 => format!("{place}, no residue makes {whole} vanish."),
            _ => format!(
                "{place}, a listed residue makes {whole} vanish exactly, and its multiplicity is the power \
                 to which its linear factor divides."
            ),
        };
        self.say(Check, &text);
        let text = match (by_folding, by_gcd) {
            (true, _) => {
                "Every nonzero root comes from one of the reduced polynomial, and those that come from each \
                 were counted, so none is missing."
            }
            (_, true) => "Any further root would be one of that greatest common divisor too, so none is missing.",
            _ if *prime == 2.into() => "The only residues are 0 and 1, and both were tried, so no root is missing.",
            _ => "Once it is reduced, the input is a single term. That can vanish only at 0, so no root is missing.",
        };
        self.say(Proof, text);
    }

    /// The sentences that list exact zeros and poles. Each side of the `answer` has a `count` of them.
    fn found(
        &self,
        answer: &Answer,
        count: &dyn Fn(&Answer) -> usize,
        root: &dyn Fn(&Answer, usize) -> (Math, u64),
    ) -> String {
        let sentence = |side: &Answer, noun: &str| {
            let item = |index| match root(side, index) {
                (value, 1) => value.to_string(),
                (value, multiplicity) => format!("{value} (of multiplicity {multiplicity})"),
            };
            match count(side) {
                0 => format!("There is no {noun}."),
                1 => format!("The only {noun} is {}.", item(0)),
                count => format!("The {noun}s are {}.", list(count, &item)),
            }
        };
        let zeros = sentence(answer, if self.question.layout == Layout::Fraction { "zero" } else { "root" });
        answer.poles().map_or_else(|| zeros.clone(), |poles| format!("{zeros} {}", sentence(poles, "pole")))
    }
}

/// What is proved of one root, which is called by this `noun`.
fn in_disc(root: &Root, noun: &str) -> String {
    let centre = centre(root);
    let multiplicity =
        if root.multiplicity > 1 { format!(", of multiplicity {}", root.multiplicity) } else { String::new() };
    if root.radius.digits.is_zero() {
        return format!("{centre} is exactly a {noun}{multiplicity}.");
    }
    let name = root.name.as_deref().map(|name| Math::spelled(name, &latex_name(name)));
    let exact = root.exact.as_ref().map(|form: &Polynomial| Math::of(form)).or(name);
    let exact = exact.map_or_else(String::new, |exact| format!(": it is {exact}"));
    format!(
        "Exactly one {noun}{multiplicity}{} lies within {} of {centre}{exact}.",
        if root.multiplicity > 1 { "," } else { "" },
        Math::decimal(&root.radius)
    )
}

fn centre(root: &Root) -> Math {
    let re = Math::decimal(&root.re);
    if root.im.digits.is_zero() {
        return re;
    }
    let sign = if integer::is_negative(&root.im.digits) { '-' } else { '+' };
    let im = Math::decimal(&Decimal::new((&root.im.digits).unsigned_abs().into(), root.im.place));
    Math::new(&|format| {
        format!("{} {sign} {}{}i", re.get(format), im.get(format), if format == Format::Latex { "\\," } else { "" })
    })
}
