//! The router: the one place that knows what each job means over each domain, and how its input is read there.

use std::fmt;

use super::job::{Goal, Input, Job};
use super::task::Task;
use super::work::Work;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::minpoly::{Bounds, Subject};
use crate::poly::Typed;
use crate::text::{
    Extension, Interpreter, Over, Problem, Purpose, UNIT, advise_gaussian_field, advise_on_unit, is_about_capital_i,
    opaque,
};
use crate::{Answer, Domain, Integer, Note, NoteKind, Options, poly};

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
        let mut domains = self.domains.into_iter().map(Domain::resolved);
        let domain = domains.next().map(|first| domains.try_fold(first, Domain::combine)).transpose()?;
        context.check()?;
        let looks_rounded = matches!(&self.input, Input::Text(text) if has_long_decimal(text));
        let interpreter = Interpreter { variables: &self.variables, context: &context };
        let mut router =
            Router { interpreter, is_drawn: self.picture.is_some(), notes: Vec::new(), typed: Typed::default() };
        let work = router.route(self.goal, checked(self.input)?, domain)?;
        if router.is_drawn {
            work.check_drawable()?;
        }
        Ok(Task { work, notes: router.notes, typed: router.typed, picture: self.picture, looks_rounded, context })
    }
}

/// Reads one input, and gathers the notes on it.
pub(super) struct Router<'a> {
    pub interpreter: Interpreter<'a>,
    is_drawn: bool,
    pub notes: Vec<Note>,
    typed: Typed,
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
            (Goal::Factor, Some(Reals | Domain::ComplexListed)) => Err(Error::input(
                "exact factors are found over the complex numbers, and real ones within a tolerance: choose one",
            )),
            (Goal::Roots { digits }, domain @ (None | Some(ComplexNumbers | Reals | PrimeField(_)))) => {
                self.roots(input, digits, domain)
            }
            (Goal::Roots { .. }, Some(other)) => Err(no_roots_over(other)),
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
            Input::Text(text) => self.read(&text, extension, Purpose::Factors),
        }
    }

    pub fn read(&mut self, text: &str, extension: Extension, purpose: Purpose) -> Result<Problem> {
        let (problem, notes) = self.interpreter.read(text, extension, purpose)?;
        self.notes = notes;
        self.typed = problem.formula.typed.clone();
        Ok(problem)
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

    fn roots(&mut self, input: Input, digits: usize, domain: Option<Domain>) -> Result<Work> {
        let modulus = if let Some(Domain::PrimeField(modulus)) = &domain { Some(modulus) } else { None };
        let named = self.options().imaginary_unit.clone();
        let may_be_unit = named.is_none() && !self.interpreter.lists(UNIT);
        let (problem, lists_other_name) = match input {
            Input::Product(_) if modulus.is_some() => return self.problem(input, None, modulus).map(Work::Residues),
            Input::Product(product) => {
                let product = self.interpreter.arranged(product, may_be_unit.then_some(UNIT).into_iter())?;
                let lists_other_name = product.variables.len() > 1;
                (product.into(), lists_other_name)
            }
            Input::Text(text) => {
                let problem = self.read(&text, self.interpreter.extension(None, modulus)?, Purpose::Roots)?;
                (problem, !self.interpreter.variables.is_empty())
            }
        };
        match &problem.over {
            Over::Prime(modulus) => {
                domain.into_iter().try_fold(Domain::PrimeField(modulus.clone()), Domain::combine)?;
                return Ok(Work::Residues(problem));
            }
            Over::Numbers(numbers) if numbers.is_empty() => problem.check_polynomial()?,
            _ => return Err(no_roots_over("a number field")),
        }
        let is_named_unit = problem.has_unit;
        let product = problem.formula.into_product();
        let has_other_name = lists_other_name || product.used_variables().any(|name| name != UNIT);
        let unit = if is_named_unit || may_be_unit && has_other_name { Some(UNIT.to_owned()) } else { named };
        if unit.as_deref() == Some(UNIT) {
            self.notes.retain(|note| !is_about_capital_i(note));
        }
        advise_on_unit(&mut self.notes, format_args!("beside another name it is the imaginary unit"));
        let only_real = domain == Some(Domain::Reals);
        Ok(Work::Roots { product, digits, only_real, unit })
    }

    fn minpoly(&mut self, input: Input, bounds: Bounds) -> Result<Work> {
        if !self.interpreter.variables.is_empty() {
            return Err(Error::input("a number has no variables, but some are listed"));
        }
        let subject = match input {
            Input::Product(_) => Subject::Exact(self.problem(input, Some(UNIT), None)?),
            Input::Text(text) => self.number(&text)?,
        };
        Ok(Work::Minpoly(subject, bounds))
    }
}

fn no_roots_over(field: impl fmt::Display) -> Error {
    Error::input(format!("for the roots over {field}, factor there: they are the linear factors"))
}

/// A factor of an earlier answer may have a radical or a call among its variables, which only the reader understands.
fn checked(input: Input) -> Result<Input> {
    if let Input::Product(product) = &input
        && let Some(name) = product.variables.iter().find(|name| !poly::is_name(name) && !opaque::is_call(name))
    {
        return Err(Error::input(format!("{name} is no variable: give this polynomial as text")));
    }
    Ok(input)
}

/// Whether a number in the text has so many digits after its point that it was probably rounded.
pub(super) fn has_long_decimal(text: &str) -> bool {
    let digits = |after: &str| after.bytes().take_while(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count();
    text.split('.').skip(1).any(|after| digits(after) >= LONG_DECIMAL)
}
