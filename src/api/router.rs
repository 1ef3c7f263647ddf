//! The router: the one place that knows what each job means over each domain, and how its input is read there.

use super::job::{Goal, Input, Job};
use super::task::Task;
use super::work::Work;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::minpoly::{Bounds, Subject};
use crate::text::{Interpreter, Over, Problem, UNIT, advise_gaussian_field, advise_on_unit, is_about_capital_i};
use crate::{Answer, Domain, Integer, Note, NoteKind, Options, Product, poly};

/// The digits after the point, leading zeros aside, from which a decimal looks rounded.
const LONG_DECIMAL: usize = 4;

impl Job<'_> {
    /// Reads the input and does the work, under one deadline.
    pub fn run(self, options: &Options) -> Result<Answer> {
        self.read(options)?.run()
    }

    /// Does the first half of [`run`](Self::run), so that the notes can be shown or refused before the work begins.
    pub fn read(self, options: &Options) -> Result<Task> {
        let context = Context::new(options);
        let mut domains = self.domains.into_iter();
        let domain = domains.next().map(|first| domains.try_fold(first, Domain::combine)).transpose()?;
        context.check()?;
        let looks_rounded = matches!(&self.input, Input::Text(text) if has_long_decimal(text));
        let interpreter = Interpreter { variables: &self.variables, context: &context };
        let mut router = Router { interpreter, is_drawn: self.picture.is_some(), notes: Vec::new() };
        let work = router.route(self.goal, checked(self.input)?, domain)?;
        if router.is_drawn {
            work.check_drawable()?;
        }
        Ok(Task { work, notes: router.notes, picture: self.picture, looks_rounded, context })
    }
}

/// Reads one input, and gathers the notes on it.
struct Router<'a> {
    interpreter: Interpreter<'a>,
    is_drawn: bool,
    notes: Vec<Note>,
}

impl<'a> Router<'a> {
    fn options(&self) -> &'a Options {
        &self.interpreter.context.options
    }

    /// The table of jobs and domains. With no domain, a job has its own default.
    fn route(&mut self, goal: Goal, input: Input, domain: Option<Domain>) -> Result<Work> {
        use Domain::{ComplexNumbers, ComplexWithin, NumberField, PrimeField, Rationals, Reals, RealsWithin};
        match (goal, domain) {
            (Goal::Factor, None | Some(Rationals)) => self.exact(input, None, None),
            (Goal::Factor, Some(NumberField(field))) => self.exact(input, Some(&field), None),
            (Goal::Factor, Some(PrimeField(prime))) => self.exact(input, None, Some(&prime)),
            (Goal::Factor, Some(ComplexNumbers)) => self.absolute(input),
            (Goal::Factor, Some(RealsWithin(tolerance))) => self.real_inexact(input, tolerance),
            (Goal::Factor, Some(ComplexWithin(tolerance))) => self.complex_inexact(input, tolerance),
            (Goal::Factor, Some(Reals)) => Err(Error::input(
                "exact factors are found over the complex numbers, and real ones within a tolerance: choose one",
            )),
            (Goal::Roots { .. }, None) if self.names_modulus(&input) => self.residues(input, None),
            (Goal::Roots { digits }, None | Some(ComplexNumbers)) => self.roots(input, digits, false),
            (Goal::Roots { digits }, Some(Reals)) => self.roots(input, digits, true),
            (Goal::Roots { .. }, Some(PrimeField(modulus))) => self.residues(input, Some(&modulus)),
            (Goal::Roots { .. }, Some(other)) => {
                Err(Error::input(format!("for the roots over {other}, factor there: they are the linear factors")))
            }
            (Goal::Minpoly { degree, height }, None | Some(Rationals)) => {
                self.minpoly(input, Bounds::new(degree, height)?)
            }
            (Goal::Minpoly { .. }, Some(other)) => Err(Error::input(format!(
                "a minimal polynomial is found over the rationals: find it there, and factor it over {other}"
            ))),
        }
    }

    fn problem(&mut self, input: Input, field: Option<&str>, modulus: Option<&Integer>) -> Result<Problem> {
        let extension = self.interpreter.extension(field, modulus)?;
        match input {
            Input::Product(product) => self.interpreter.product(product, extension),
            Input::Text(text) => {
                let (problem, notes) = self.interpreter.expression(&text, extension)?;
                self.notes = notes;
                Ok(problem)
            }
        }
    }

    fn exact(&mut self, input: Input, field: Option<&str>, modulus: Option<&Integer>) -> Result<Work> {
        let problem = self.problem(input, field, modulus)?;
        if matches!(problem.over, Over::Numbers(_)) && !self.is_drawn {
            let words = self.options().words();
            advise_gaussian_field(&mut self.notes, words);
        }
        Ok(match problem.is_rational_polynomial() {
            true => Work::Rational(problem.formula.into_product()),
            false => Work::Expression(problem),
        })
    }

    fn absolute(&mut self, input: Input) -> Result<Work> {
        let is_text = matches!(input, Input::Text(_));
        let problem = self.problem(input, None, None)?;
        if !problem.is_rational_polynomial() {
            let refusal = "factors over the complex numbers are found for a polynomial with rational coefficients";
            return Err(Error::input(refusal));
        }
        let words = self.options().words();
        advise_on_unit(&mut self.notes, format_args!("for complex coefficients, use {}", words.tolerance));
        if is_text && self.interpreter.variables.is_empty() && problem.formula.mentions("i") {
            let list = &words.variables;
            let message = format!("i is read as a variable, since coefficients are rational; {list} confirms it");
            self.notes.push(Note::new(NoteKind::ImaginaryUnit, None, message));
        }
        Ok(Work::Absolute(problem.formula.into_product()))
    }

    fn real_inexact(&mut self, input: Input, tolerance: f64) -> Result<Work> {
        let problem = self.problem(input, None, None)?;
        let setting = &self.options().words().complex_numbers;
        advise_on_unit(&mut self.notes, format_args!("for the imaginary unit, use {setting}"));
        Work::inexact(problem, tolerance, true, self.options())
    }

    fn complex_inexact(&mut self, input: Input, tolerance: f64) -> Result<Work> {
        let field = self.options().imaginary_unit.is_none().then_some(UNIT);
        let problem = self.problem(input, field, None)?;
        Work::inexact(problem, tolerance, false, self.options())
    }

    fn roots(&mut self, input: Input, digits: usize, only_real: bool) -> Result<Work> {
        let named = self.options().imaginary_unit.clone();
        let (product, has_unit) = self.in_one_variable(input, named.is_none() && !self.interpreter.lists(UNIT))?;
        let unit = if has_unit { Some(UNIT.to_owned()) } else { named };
        if unit.as_deref() == Some(UNIT) {
            self.notes.retain(|note| !is_about_capital_i(note));
        }
        advise_on_unit(&mut self.notes, format_args!("beside another name it is the imaginary unit"));
        Ok(Work::Roots { product, digits, only_real, unit })
    }

    fn names_modulus(&self, input: &Input) -> bool {
        matches!(input, Input::Text(text) if self.interpreter.names_modulus(text))
    }

    /// With no `modulus`, the text names one.
    fn residues(&mut self, input: Input, modulus: Option<&Integer>) -> Result<Work> {
        if let (Input::Text(text), Some(modulus)) = (&input, modulus)
            && let Some((product, notes)) = self.interpreter.list(text)?
        {
            if product.used_variables().any(|name| name == UNIT) {
                return Err(Error::input("complex coefficients have no residues modulo a prime"));
            }
            self.notes = notes;
            return Ok(Work::Residues(Problem::modulo(product, modulus.clone())));
        }
        Ok(Work::Residues(self.problem(input, None, modulus)?))
    }

    /// Reads the input of a search for roots, and tells whether `I` is the imaginary unit in it. In a list of
    /// coefficients it always is. Elsewhere it is if it `may_be` and there is another variable.
    fn in_one_variable(&mut self, input: Input, may_be: bool) -> Result<(Product, bool)> {
        let text = match input {
            Input::Text(text) => text,
            Input::Product(product) => {
                let product = self.interpreter.arranged(product, may_be.then_some(UNIT).into_iter())?;
                let has_unit = may_be && product.variables.len() > 1;
                return Ok((product, has_unit));
            }
        };
        if let Some((product, notes)) = self.interpreter.list(&text)? {
            self.notes = notes;
            return Ok((product, true));
        }
        let is_listed = !self.interpreter.variables.is_empty();
        let mut names = self.interpreter.variables.to_vec();
        names.extend((may_be && is_listed).then(|| UNIT.to_owned()));
        let (product, notes) = Interpreter { variables: &names, ..self.interpreter }.polynomial(&text)?;
        self.notes = notes;
        let has_unit = may_be && (is_listed || product.used_variables().any(|name| name != UNIT));
        Ok((product, has_unit))
    }

    fn minpoly(&mut self, input: Input, bounds: Bounds) -> Result<Work> {
        if !self.interpreter.variables.is_empty() {
            return Err(Error::input("a number has no variables, but some are listed"));
        }
        let fault = match &input {
            Input::Product(_) => {
                return Ok(Work::Minpoly(Subject::Exact(self.problem(input, Some(UNIT), None)?), bounds));
            }
            Input::Text(text) => match Subject::decimal(text) {
                Err(fault @ Error::Input { .. }) => fault,
                decimal => return Ok(Work::Minpoly(decimal?, bounds)),
            },
        };
        // What is neither a decimal nor has a radical was most likely meant as a decimal.
        match self.problem(input, None, None) {
            Ok(exact) if exact.formula.has_radical() => Ok(Work::Minpoly(Subject::Exact(exact), bounds)),
            Ok(_) | Err(Error::Input { .. }) => Err(fault),
            Err(stop) => Err(stop),
        }
    }
}

/// A factor of an earlier answer may have a radical or a call among its variables, which only the reader understands.
fn checked(input: Input) -> Result<Input> {
    if let Input::Product(product) = &input
        && let Some(name) = product.variables.iter().find(|name| !poly::is_name(name))
    {
        return Err(Error::input(format!("{name} is no variable: give this polynomial as text")));
    }
    Ok(input)
}

/// Whether a number in the text has so many digits after its point that it was probably rounded.
fn has_long_decimal(text: &str) -> bool {
    let digits = |after: &str| after.bytes().take_while(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count();
    text.split('.').skip(1).any(|after| digits(after) >= LONG_DECIMAL)
}
