//! The steps of an exact factorization: the task, the search, and that the factors multiply back.

use super::math::{self, Math};
use super::question::Layout;
use super::replay::Replayed;
use super::{Story, agree, place, shape};
use crate::StepKind::{Check, Input, Proof, Search};
use crate::error::Result;
use crate::journal::Tool;
use crate::poly::{self, Poly};
use crate::{Answer, Domain, Format, Method, Power};

/// The sentence for each tool of an exact search. None says which polynomial it was, since the journal does not.
const TOOLS: [(Tool, &str); 17] = [
    (
        Tool::Contents,
        "Factors that miss a variable were found as common divisors of the coefficients in that variable.",
    ),
    (Tool::Line, "Where the exponents lie on a line, a product of powers of the variables stood as the only variable."),
    (
        Tool::Homogeneous,
        "Where all terms have the same degree, one variable was set to 1, and put back in the factors.",
    ),
    (Tool::Substitution, "A substitution of monomials lowered the degrees, or the number of variables."),
    (
        Tool::Frobenius,
        "Where the prime divides every exponent, the polynomial is a power, and only its base was factored.",
    ),
    (Tool::FieldSquarefree, "Greatest common divisors with the derivative were taken to find repeated factors."),
    (
        Tool::PrimeDegrees,
        "The degrees of the factors modulo some primes of the field showed that the input, or a part of it, \
         does not split.",
    ),
    (
        Tool::FibreDegrees,
        "The degrees of the factors of some fibres in one variable showed that the input, or a part of it, does \
         not split.",
    ),
    (Tool::Unfolding, "High powers were replaced by new variables, which gave a polynomial of low degree that splits."),
    (
        Tool::Polytope,
        "The exponents alone, by their Newton polytope, showed that the input, or a part of it, does not split.",
    ),
    (Tool::MiniPoly, "In one variable, the roots were approximated and then grouped by their minimal polynomials."),
    (
        Tool::PrimeIdeal,
        "In one variable, factors were sought modulo a prime at which the field's generator has a residue, to be \
         lifted and recombined over the field.",
    ),
    (
        Tool::Norm,
        "The field is large, so factors were sought as greatest common divisors with those of a related polynomial.",
    ),
    (
        Tool::FieldFibre,
        "A substitution left one variable, and the factors of that fibre over the field guided the search.",
    ),
    (
        Tool::FiniteDegrees,
        "In one variable, greatest common divisors separated the factors by multiplicity, then by degree, and then \
         from one another.",
    ),
    (
        Tool::FiniteFibre,
        "A substitution left one variable, and the factors of that fibre were lifted to find which belong together.",
    ),
    (Tool::Berlekamp, "A divisor of a binomial was split by Berlekamp's method."),
];

impl Story<'_> {
    pub(super) fn factors(&mut self, answer: &Answer) -> Result<()> {
        let (input, domain) = (&self.question.input, self.introduce(&answer.domain));
        self.say(Input, &format!("The task is to factor {input} over {domain}."));
        if let Some(call) = answer.variables.iter().position(|name| !poly::is_name(name)) {
            let call = shape::variable(&answer.constant, call);
            self.say(Input, &format!("A call such as {call} counts as one more variable, and no identity is used."));
        }
        match answer.domain {
            _ if answer.factors.is_empty() => self.constant(answer),
            Domain::ComplexNumbers => self.conjugates(answer)?,
            Domain::Reals | Domain::ComplexListed => self.listed(answer)?,
            _ => {
                self.search(answer)?;
                self.scale(answer);
                self.multiply_back(answer);
                self.proofs(answer)?;
            }
        }
        Ok(())
    }

    fn constant(&mut self, answer: &Answer) {
        let (value, place) = (Math::of(&answer.constant), place(&answer.domain));
        self.say(Search, &format!("{place}, the input comes to the constant {value}, so there is nothing to split."));
        self.say(Check, "That constant is exact, and it is the whole answer.");
        match answer.constant.is_zero() {
            true => {
                self.say(Proof, "Every polynomial divides zero, so zero has no factorization into irreducible ones.")
            }
            false => self.say(
                Proof,
                &format!("A constant other than zero has an inverse {place}, so it has no irreducible factor."),
            ),
        }
    }

    /// How the factors over the input's own field were found.
    pub(super) fn search(&mut self, answer: &Answer) -> Result<()> {
        self.pieces(answer);
        let Replayed { mut told, is_complete } =
            if answer.domain == Domain::Rationals { self.replay(answer)? } else { Replayed::default() };
        let sums = answer.iter().filter(|factor| factor.polynomial.numerator.len() > 1);
        let is_split = sums.map(|factor| factor.multiplicity.unsigned_abs()).sum::<u128>() > 1;
        if !is_split || answer.domain != Domain::Rationals {
            told.extend([Tool::Fibre, Tool::RationalRoots, Tool::Recombination, Tool::RootsOfUnity]);
        }
        self.tools(&told, &answer.methods);
        let all: Vec<&Power> = answer.iter().collect();
        let place = place(&answer.domain);
        let text = match all[..] {
            [] => "The input comes to a constant.".to_owned(),
            [Power { multiplicity: 1, .. }] if self.question.layout != Layout::Fraction => {
                format!("The search found no way to split the input {place}.")
            }
            _ => format!(
                "{place}, the search ends with the {} {}.",
                agree(all.len(), "factor", "factors"),
                math::bases(&all)
            ),
        };
        if !is_complete {
            self.say(Search, &text);
        }
        Ok(())
    }

    /// What comes apart with no search.
    fn pieces(&mut self, answer: &Answer) {
        match self.question.layout {
            Layout::Fraction => {
                let text = "The input is written as one fraction, whose numerator and denominator are factored. What \
                            they share is cancelled, which changes no value where the input is defined.";
                return self.say(Search, text);
            }
            Layout::Product => self.say(Search, "The input is a product already, so each piece is factored alone."),
            Layout::Power => self.say(Search, "The input has a power of a sum, so only its base is factored."),
            Layout::Sum | Layout::Decimal => {}
        }
        let is_variable = |factor: &&Power| factor.polynomial.numerator.len() == 1;
        let variables: Vec<&Power> = answer.iter().filter(is_variable).collect();
        if !variables.is_empty() && (answer.factors.len() > 1 || variables[0].multiplicity > 1) {
            let one = answer.constant.with_numerator(Poly::constant(answer.constant.variables.len(), 1.into()));
            let powers: Vec<Power> = variables.iter().take(super::MOST_TOLD + 1).copied().cloned().collect();
            let monomial = Math::product(&one, &powers).filter(|_| powers.len() == variables.len());
            let monomial = monomial.map_or_else(|| math::bases(&variables), |monomial| monomial.to_string());
            let subject = match &answer.domain {
                domain @ Domain::PrimeField(_) => format!("Once it is reduced {}, the input", place(domain)),
                _ => "The input".to_owned(),
            };
            self.say(Search, &format!("{subject} is divisible by {monomial}, as the lowest exponents show."));
        }
    }

    /// The tools of the search over the input's own field, but for those that have been `told`.
    pub(super) fn tools(&mut self, told: &[Tool], methods: &[Method]) {
        let mut tools = self.journal.tools_until(self.groundwork.mark).to_vec();
        tools.retain(|tool| !told.contains(tool));
        for (_, sentence) in tools.iter().filter_map(|tool| TOOLS.iter().find(|(own, _)| own == tool)) {
            self.say(Search, sentence);
        }
        if tools.contains(&Tool::Fibre) {
            self.say(Search, "A substitution left fewer variables, and the factors of that image guided the search.");
            for &method in methods {
                self.say(Search, &format!("Factors of an image were extended to true ones {}.", by_method(method)));
            }
        } else if tools.contains(&Tool::RootsOfUnity) {
            self.say(Search, "Factors whose roots are roots of unity, up to a scale, were recognised and taken out.");
        }
        if tools.contains(&Tool::RationalRoots) && !tools.contains(&Tool::Fibre) {
            self.say(Search, "Rational roots were guessed modulo a prime, and exact division took out their factors.");
        }
        if tools.contains(&Tool::Recombination) && !tools.contains(&Tool::Fibre) {
            self.say(Search, "Factors modulo a prime were combined into true ones, which exact division confirmed.");
        }
    }

    /// Why there is a constant.
    pub(super) fn scale(&mut self, answer: &Answer) {
        let constant = &answer.constant;
        if constant.degree() > 0 || !constant.constant_term().is_one() {
            let form = match answer.domain {
                Domain::Rationals => "coprime whole coefficients, of which the first is positive",
                _ => "the leading coefficient 1",
            };
            self.say(
                Search,
                &format!("The constant {} is set apart, so that each factor has {form}.", Math::of(constant)),
            );
        }
    }

    /// The end of a sentence, which shows that the input equals the answer unless that is long or looks the same.
    pub(super) fn identity(&self, answer: &Answer) -> String {
        let input = &self.question.input;
        let is_new = |product: &Math| product.get(Format::Plain) != input.get(Format::Plain);
        let product = Math::product(&answer.constant, &answer.factors).filter(is_new);
        product.map_or_else(|| ".".to_owned(), |product| format!(": {}.", input.equals(&product)))
    }

    pub(super) fn multiply_back(&mut self, answer: &Answer) {
        let identity = self.identity(answer);
        let exactly =
            if let Domain::PrimeField(_) = answer.domain { &place(&answer.domain) } else { "in exact arithmetic" };
        let is_one = answer.constant.degree() == 0 && answer.constant.constant_term().is_one();
        let claim = match answer.factors[..] {
            _ if self.question.layout == Layout::Fraction => {
                "the factors of each side multiply back, and without those that they share the fraction is in lowest terms"
            }
            [] => "the input is a constant",
            [Power { multiplicity: 1, .. }] if is_one => "the input equals its only factor",
            [Power { multiplicity: 1, .. }] => "the input is the constant times its only factor",
            [_] => "the power multiplies back to the input",
            _ => "the factors multiply back to the input",
        };
        self.say(Check, &format!("{exactly}, {claim}{identity}"));
    }
}

/// How a method leads from the factors of a fibre to true ones.
pub(super) fn by_method(method: Method) -> &'static str {
    match method {
        Method::Numeric => "by following their roots round a circle, and interpolating",
        Method::Paper => "by following their roots to further rational values, and interpolating",
        _ => "by Hensel lifting modulo primes",
    }
}
