//! The router: the one place that knows what each job means over each domain, and how its input is read there.

use super::apart::Expansion;
use super::job::{Goal, Input, Job};
use super::task::Task;
use super::work::{Base, Work};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::listed::{Closure, Wish};
use crate::minpoly::{Bounds, Subject};
use crate::poly::Typed;
use crate::text::{
    Extension, Interpreter, Over, Problem, Purpose, UNIT, advise_gaussian_field, advise_on_unit, is_about_capital_i,
    is_gcd_call, opaque,
};
use crate::{Answer, Domain, Integer, Note, NoteKind, Options, Polynomial, poly};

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
        let is_exact_domain = !matches!(domain, Some(Domain::RealsWithin(_) | Domain::ComplexWithin(_)));
        let mut router = Router {
            interpreter,
            is_drawn: self.picture.is_some(),
            is_exact: self.is_exact,
            takes_gcd: options.imaginary_unit.is_none() && is_exact_domain,
            purpose: if matches!(self.goal, Goal::Cancel | Goal::Apart { .. }) && is_exact_domain && !self.is_explained
            {
                Purpose::Value
            } else {
                Purpose::Factors
            },
            notes: Vec::new(),
            typed: Typed::default(),
        };
        let text = match (&self.input, &self.goal) {
            (Input::Text(text), Goal::Minpoly { .. }) if self.is_explained => text.clone(),
            _ => "".into(),
        };
        let others = self.others.into_iter().map(checked).collect::<Result<_>>()?;
        let mut work = router.route(self.goal, checked(self.input)?, others, domain)?;
        if router.is_drawn {
            work.check_drawable()?;
        }
        if self.is_certified {
            work.check_certifiable()?;
        }
        let question = self.is_explained.then(|| work.question(&text));
        if let Work::Gcd(problem, _) = &mut work {
            crate::expression::align_operands(problem);
        }
        let Self { picture, is_certified, .. } = self;
        let Router { notes, typed, .. } = router;
        Ok(Task { work, question, notes, typed, picture, is_certified, looks_rounded, context })
    }
}

/// Reads the input of a job, given the text of a field and a modulus.
pub(super) type Read<'r> = dyn FnMut(&mut Router, Option<&str>, Option<&Integer>) -> Result<Problem> + 'r;

/// Reads one input, and gathers the notes on it.
pub(super) struct Router<'a> {
    pub interpreter: Interpreter<'a>,
    is_drawn: bool,
    /// Whether roots are wanted in closed form.
    is_exact: bool,
    /// Whether a pasted gcd stands for its value. It would know of no tolerance, and of no other name for `I`.
    takes_gcd: bool,
    /// What a text is read for, unless the job says otherwise.
    purpose: Purpose,
    pub notes: Vec<Note>,
    pub typed: Typed,
}

impl<'a> Router<'a> {
    pub fn options(&self) -> &'a Options {
        &self.interpreter.context.options
    }

    /// The table of jobs and domains. With no domain, a job has its own default.
    fn route<'i>(
        &mut self,
        goal: Goal,
        input: Input<'i>,
        others: Vec<Input<'i>>,
        domain: Option<Domain>,
    ) -> Result<Work> {
        use Domain::{
            ComplexListed, ComplexNumbers, ComplexWithin, NumberField, PrimeField, Rationals, Reals, RealsWithin,
        };
        match (goal, domain) {
            (Goal::Factor, None | Some(Rationals)) => self.exact(input, None, None),
            (Goal::Factor, Some(NumberField(field))) => self.exact(input, Some(&field), None),
            (Goal::Factor, Some(PrimeField(prime))) => self.exact(input, None, Some(&prime)),
            (Goal::Factor, Some(Reals)) => self.listed(input, Closure::Real),
            (Goal::Factor, Some(ComplexListed)) => self.listed(input, Closure::Complex),
            (Goal::Factor, Some(ComplexNumbers)) => self.absolute(input),
            (Goal::Factor, Some(RealsWithin(tolerance))) => self.inexact(input, tolerance, true),
            (Goal::Factor, Some(ComplexWithin(tolerance))) => self.inexact(input, tolerance, false),
            (Goal::Roots { .. }, Some(RealsWithin(_) | ComplexWithin(_))) => {
                Err(Error::input("for the roots within a tolerance, factor within it: they are the linear factors"))
            }
            (Goal::Roots { digits }, domain) => self.roots(input, digits, domain),
            (Goal::Gcd | Goal::Cancel, Some(RealsWithin(_) | ComplexWithin(_))) => Err(Error::input(
                "a common factor is exact: to cancel the factors that agree within a tolerance, factor the quotient \
                 within it",
            )),
            (Goal::Gcd, domain) => self.gcd([input].into_iter().chain(others).collect(), domain),
            (Goal::Cancel, domain) => {
                self.exact_problem(input, domain).map(|(problem, closure)| Work::Cancel(problem, closure))
            }
            (Goal::Apart { variable }, Some(domain @ (RealsWithin(tolerance) | ComplexWithin(tolerance)))) => {
                let is_real = matches!(domain, RealsWithin(_));
                let problem = self.measured(input, is_real, &self.options().words().complex_listed)?;
                Expansion::nearby(problem, tolerance, is_real, variable, self.interpreter.context).map(Work::Apart)
            }
            (Goal::Apart { variable }, domain) => {
                let (problem, closure) = self.exact_problem(input, domain)?;
                Expansion::exact(problem, closure, variable, self.interpreter.context).map(Work::Apart)
            }
            (Goal::Minpoly { degree, height }, domain) => {
                let base = match domain {
                    None | Some(Rationals) => Base::Rationals,
                    Some(Reals) => Base::Closure(Closure::Real),
                    Some(ComplexNumbers | ComplexListed) => Base::Closure(Closure::Complex),
                    Some(NumberField(field)) => self.field_of_x(field)?,
                    Some(other @ (PrimeField(_) | RealsWithin(_) | ComplexWithin(_))) => {
                        return Err(Error::input(format!(
                            "a minimal polynomial is exact, and has complex roots: find it over the rationals, and \
                             factor it over {other}"
                        )));
                    }
                };
                self.minpoly(input, Bounds::new(degree, height)?, base)
            }
        }
    }

    pub fn problem(&mut self, input: Input, field: Option<&str>, modulus: Option<&Integer>) -> Result<Problem> {
        let extension = self.interpreter.extension(field, modulus)?;
        match input {
            Input::Product(product) => self.interpreter.product(product, extension),
            Input::Text(text) => match self.read(&text, extension, self.purpose) {
                Err(Error::Input { .. }) if self.takes_gcd && is_gcd_call(&text, self.interpreter.context) => {
                    self.value_of_gcd(&text, field, modulus)
                }
                outcome => outcome,
            },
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
        Ok(Work::exact(problem))
    }

    /// The input over a `domain` that has no tolerance, and whether that is ℝ or ℂ.
    pub fn exact_problem(&mut self, input: Input, domain: Option<Domain>) -> Result<(Problem, Option<Closure>)> {
        self.read_exactly(domain, &mut |router, field, modulus| router.problem(input.clone(), field, modulus))
    }

    /// The same for any way to `read`, which is given the field and the modulus.
    pub fn read_exactly(&mut self, domain: Option<Domain>, read: &mut Read) -> Result<(Problem, Option<Closure>)> {
        let closure = match &domain {
            Some(Domain::Reals) => Closure::Real,
            Some(Domain::ComplexNumbers | Domain::ComplexListed) => Closure::Complex,
            Some(Domain::NumberField(field)) => return Ok((read(self, Some(field), None)?, None)),
            Some(Domain::PrimeField(prime)) => return Ok((read(self, None, Some(prime))?, None)),
            _ => {
                let problem = read(self, None, None)?;
                if matches!(problem.over, Over::Numbers(_)) {
                    let words = self.options().words();
                    advise_gaussian_field(&mut self.notes, words);
                }
                return Ok((problem, None));
            }
        };
        Ok((self.read_in_closure(closure, read)?, Some(closure)))
    }

    fn listed(&mut self, input: Input, closure: Closure) -> Result<Work> {
        let read: &mut Read = &mut |router, field, modulus| router.problem(input.clone(), field, modulus);
        Ok(Work::Listed(self.read_in_closure(closure, read)?, closure))
    }

    fn read_in_closure(&mut self, closure: Closure, read: &mut Read) -> Result<Problem> {
        let named = self.options().imaginary_unit.clone().filter(|_| closure == Closure::Complex);
        let field = (closure == Closure::Complex && named.is_none()).then_some(UNIT);
        let mut problem = read(self, field, None)?;
        let Over::Numbers(numbers) = &mut problem.over else {
            return Err(Error::input(
                "the text names a modulus or a field, which does not go with the real or complex numbers",
            ));
        };
        // Every number is there already, so only those of the text count.
        numbers.clear();
        if let Some(unit) = named {
            take_as_unit(&mut problem, &unit)?;
        }
        let setting = &self.options().words().complex_listed;
        advise_on_unit(&mut self.notes, format_args!("for the imaginary unit, use {setting}"));
        Ok(problem)
    }

    fn absolute(&mut self, input: Input) -> Result<Work> {
        let is_text = matches!(input, Input::Text(_));
        let problem = self.problem(input, None, None)?;
        if !problem.is_over_rationals() {
            return Err(Error::input(format!(
                "one factor for each set of conjugates is found for rational coefficients: with radicals, use {}",
                self.options().words().complex_listed
            )));
        }
        let words = self.options().words();
        advise_on_unit(&mut self.notes, format_args!("for complex coefficients, use {}", words.complex_listed));
        if is_text && self.interpreter.variables.is_empty() && problem.formula.mentions("i") {
            let list = &words.variables;
            let message = format!("i is read as a variable, since coefficients are rational; {list} confirms it");
            self.notes.push(Note::new(NoteKind::ImaginaryUnit, None, message));
        }
        Ok(Work::Absolute(Work::exact(problem).into()))
    }

    fn inexact(&mut self, input: Input, tolerance: f64, is_real: bool) -> Result<Work> {
        let problem = self.measured(input, is_real, &self.options().words().complex_numbers)?;
        Work::inexact(problem, tolerance, is_real, self.options())
    }

    /// The input of a job with a tolerance, which is made complex by the `setting`.
    fn measured(&mut self, input: Input, is_real: bool, setting: &str) -> Result<Problem> {
        let field = (!is_real && self.options().imaginary_unit.is_none()).then_some(UNIT);
        let problem = self.problem(input, field, None)?;
        if is_real {
            advise_on_unit(&mut self.notes, format_args!("for the imaginary unit, use {setting}"));
        }
        Ok(problem)
    }

    fn roots(&mut self, input: Input, digits: usize, domain: Option<Domain>) -> Result<Work> {
        let modulus = if let Some(Domain::PrimeField(modulus)) = &domain { Some(modulus) } else { None };
        let field = if let Some(Domain::NumberField(field)) = &domain { Some(field.as_str()) } else { None };
        let named = self.options().imaginary_unit.clone();
        let may_be_unit = named.is_none() && !self.interpreter.lists(UNIT);
        let (mut problem, lists_other_name) = match input {
            Input::Product(_) if modulus.is_some() || field.is_some() => (self.problem(input, field, modulus)?, false),
            Input::Product(product) => {
                let product = self.interpreter.arranged(product, may_be_unit.then_some(UNIT).into_iter())?;
                let lists_other_name = product.variables.len() > 1;
                (product.into(), lists_other_name)
            }
            Input::Text(text) => {
                let problem = self.read(&text, self.interpreter.extension(field, modulus)?, Purpose::Roots)?;
                (problem, !self.interpreter.variables.is_empty())
            }
        };
        let has_field = match &problem.over {
            Over::Prime(modulus) => {
                domain.into_iter().try_fold(Domain::PrimeField(modulus.clone()), Domain::combine)?;
                return Ok(Work::Residues(problem));
            }
            Over::Numbers(numbers) => !numbers.is_empty(),
            _ => true,
        };
        if has_field && field.is_none() {
            domain.clone().into_iter().try_fold(Domain::NumberField(String::new()), Domain::combine)?;
        }
        problem.check_no_call()?;
        let has_other_name = lists_other_name || problem.formula.used_variables().any(|name| name != UNIT);
        let is_unit = problem.has_unit || may_be_unit && has_other_name && matches!(problem.over, Over::Numbers(_));
        let unit = if is_unit { Some(UNIT.to_owned()) } else { named };
        if unit.as_deref() == Some(UNIT) {
            self.notes.retain(|note| !is_about_capital_i(note));
        }
        advise_on_unit(&mut self.notes, format_args!("beside another name it is the imaginary unit"));
        let only_real = domain == Some(Domain::Reals);
        let is_in_field = has_field || domain == Some(Domain::Rationals);
        if problem.formula.nodes.is_empty() && !is_in_field && !self.is_exact {
            return Ok(Work::Roots { product: problem.formula.into_product(), digits, only_real, unit });
        }
        if let Some(unit) = unit {
            take_as_unit(&mut problem, &unit)?;
        }
        let is_fraction = problem.formula.has_quotient(problem.has_unit.then_some(UNIT));
        Ok(match is_in_field {
            true => Work::Elements { problem, only_rational: !has_field, is_fraction },
            false => Work::Zeros(problem, Wish { digits, only_real, is_exact: self.is_exact, is_fraction }),
        })
    }

    /// A number field as the base of a minimal polynomial, which is in x.
    fn field_of_x(&mut self, field: String) -> Result<Base> {
        let problem = self.problem(Polynomial::variable("x")?.into(), Some(&field), None)?;
        if problem.over.generators().contains(&"x") {
            return Err(Error::input("a minimal polynomial is written in x: give the field another name"));
        }
        Ok(Base::Field(problem.into(), Domain::NumberField(field)))
    }

    fn minpoly(&mut self, input: Input, bounds: Bounds, base: Base) -> Result<Work> {
        if !self.interpreter.variables.is_empty() {
            return Err(Error::input("a number has no variables, but some are listed"));
        }
        let subject = match input {
            Input::Product(_) => Subject::Exact(self.problem(input, Some(UNIT), None)?),
            Input::Text(text) => self.number(&text)?,
        };
        Ok(Work::Minpoly(subject, bounds, base))
    }
}

/// Makes the variable of this `name` the imaginary unit, which exact numbers know only as `I`.
fn take_as_unit(problem: &mut Problem, name: &str) -> Result<()> {
    if name != UNIT && problem.formula.mentions(UNIT) {
        if problem.formula.mentions(name) {
            return Err(Error::input("the imaginary unit is spelled I in an exact answer: rename the variable I"));
        }
        return Ok(());
    }
    problem.formula.variables.iter_mut().filter(|own| *own == name).for_each(|own| UNIT.clone_into(own));
    problem.has_unit = true;
    Ok(())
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
