//! What partial fractions mean over each domain, and which variable they are in.

use crate::Answer;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expression::partial;
use crate::listed::{self, Closure};
use crate::poly::{self, Poly};
use crate::text::formula::Formula;
use crate::text::{Extension, Interpreter, Problem, Purpose, UNIT, opaque};

/// The variable of a constant, which names none.
const DEFAULT_VARIABLE: &str = "x";

/// A fraction that has been read, and is to be taken apart in its first variable.
pub(super) struct Expansion {
    pub problem: Problem,
    route: Route,
}

enum Route {
    OwnField,
    Closure(Closure),
    #[cfg(feature = "inexact")]
    Nearby(Box<crate::inexact::Request>),
}

impl Expansion {
    /// Over the problem's own field, or else over a `closure`.
    pub fn exact(
        mut problem: Problem,
        closure: Option<Closure>,
        variable: Option<String>,
        context: &Context,
    ) -> Result<Self> {
        choose_variable(&mut problem, variable, None, context)?;
        Ok(Self { problem, route: closure.map_or(Route::OwnField, Route::Closure) })
    }

    #[cfg(feature = "inexact")]
    pub fn nearby(
        mut problem: Problem,
        tolerance: f64,
        is_real: bool,
        variable: Option<String>,
        context: &Context,
    ) -> Result<Self> {
        let unit = context.options.imaginary_unit.as_deref();
        if unknowns(&problem, unit).len() < 2 {
            choose_variable(&mut problem, variable, unit, context)?;
        }
        if unknowns(&problem, unit).iter().any(|name| *name != problem.formula.variables[0]) {
            return Err(Error::input(
                "partial fractions within a tolerance take no variable but their own: give the parameters values, or \
                 leave out the tolerance",
            ));
        }
        let request = crate::inexact::Request::new(problem.clone(), tolerance, is_real, &context.options)?;
        Ok(Self { problem, route: Route::Nearby(request.into()) })
    }

    #[cfg(not(feature = "inexact"))]
    pub fn nearby(_: Problem, _: f64, _: bool, _: Option<String>, _: &Context) -> Result<Self> {
        Err(Error::input("a tolerance needs the library's feature `inexact`"))
    }

    /// Whether its coefficients are taken as measured.
    pub fn is_measured(&self) -> bool {
        !matches!(self.route, Route::OwnField | Route::Closure(_))
    }

    pub fn run(self, context: &mut Context) -> Result<Answer> {
        match self.route {
            Route::OwnField => partial::apart(&self.problem, context),
            Route::Closure(closure) => listed::apart(&self.problem, closure, context),
            #[cfg(feature = "inexact")]
            Route::Nearby(request) => crate::inexact::apart(*request, context),
        }
    }
}

/// Makes the `wanted` variable the first, or else the only one. A constant is a fraction in any variable.
fn choose_variable(problem: &mut Problem, wanted: Option<String>, unit: Option<&str>, context: &Context) -> Result<()> {
    let setting = &context.options.words().expansion_variable;
    let names = unknowns(problem, unit);
    let variable = match (wanted.or(problem.expansion_variable.clone()), &names[..]) {
        (Some(wanted), _) => {
            let read = (!problem.formula.mentions(&wanted)).then(|| as_read(&wanted, context)).flatten();
            let name = read.as_deref().filter(|own| problem.formula.mentions(own)).unwrap_or(&wanted);
            let is_listed = problem.formula.mentions(name);
            if is_number(name, problem, unit) {
                return Err(Error::input(format!("{setting} takes a variable, and {name} is a number here")));
            }
            if !is_listed && !(names.is_empty() && (poly::is_name(name) || opaque::is_call(name))) {
                let advice = names.first().map(|first| format!(", such as {first},")).unwrap_or(",".to_owned());
                return Err(Error::input(format!("{setting} takes a variable of the text{advice} and {name} is none")));
            }
            name.to_owned()
        }
        (None, [first, second, ..]) => {
            return Err(Error::input(format!(
                "the text has both {first} and {second}: name the variable of the partial fractions with {setting}"
            )));
        }
        (None, [only]) => (*only).to_owned(),
        (None, []) => {
            let listed = problem.formula.variables.iter().map(String::as_str);
            let spare = (0..).map(|count| DEFAULT_VARIABLE.repeat(count + 1));
            listed.map(str::to_owned).chain(spare).find(|name| !is_number(name, problem, unit)).unwrap_or_default()
        }
    };
    put_first(&mut problem.formula, variable);
    Ok(())
}

/// What the reader calls a name that has several spellings, such as `\omega`.
fn as_read(name: &str, context: &Context) -> Option<String> {
    let interpreter = Interpreter { variables: &[], context };
    let (problem, _) = interpreter.read(name, Extension::default(), Purpose::Factors).ok()?;
    let Formula { variables, nodes, value, .. } = problem.formula;
    let is_name = nodes.is_empty() && value.constant.is_one() && value.pieces == [(Poly::variable(1, 0), 1)];
    variables.into_iter().next().filter(|_| is_name)
}

/// Whether a name is that of a generator or of the imaginary unit, which the caller may have named `unit`.
fn is_number(name: &str, problem: &Problem, unit: Option<&str>) -> bool {
    Some(name) == unit || problem.has_unit && name == UNIT || problem.over.generators().contains(&name)
}

/// The first two names that occur and are no numbers.
fn unknowns<'a>(problem: &'a Problem, unit: Option<&str>) -> Vec<&'a str> {
    problem.formula.used_variables().filter(|name| !is_number(name, problem, unit)).take(2).collect()
}

/// Lists a `variable` before the others, whether the formula has it or not.
fn put_first(formula: &mut Formula, variable: String) {
    let count = formula.variables.len();
    let old = formula.variables.iter().position(|name| *name == variable).unwrap_or(count);
    if old == 0 && count > 0 {
        return;
    }
    formula.variables.retain(|name| *name != variable);
    formula.variables.insert(0, variable);
    let arity = formula.variables.len();
    let places: Vec<usize> = (0..count).map(|own| if own == old { 0 } else { own + usize::from(own < old) }).collect();
    let monomials = formula.nodes.iter_mut().flat_map(|(node, _)| node.monomials_mut()).chain([&mut formula.value]);
    for (piece, _) in monomials.flat_map(|monomial| &mut monomial.pieces) {
        *piece = std::mem::replace(piece, Poly::zero(0)).embed(arity, &places);
    }
}
