//! A job: its reading, its work, and its answer taken apart for Python.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rootfactor::{Domain, Input, Job, Note, Options, PartialFraction, Root};

use crate::call::{Settings, exception};
use crate::numbers::{integer_from, integer_into};
use crate::polynomial::{Fraction, Polynomial, Product};

/// The package's `Request`: the name of a job, and the caller's arguments for it.
#[derive(FromPyObject)]
pub struct Request<'py> {
    job: String,
    over: Option<String>,
    modulus: Option<Bound<'py, PyAny>>,
    absolute: bool,
    real: bool,
    tolerance: Option<f64>,
    relative: bool,
    digits: usize,
    exact: bool,
    degree: Option<usize>,
    height: Option<Bound<'py, PyAny>>,
    variable: Option<String>,
    certificate: bool,
    steps: bool,
}

impl Request<'_> {
    /// Only a gcd has `others`.
    fn into_job<'a>(self, input: Input<'a>, others: Vec<Input<'a>>) -> PyResult<Job<'a>> {
        let job = match self.job.as_str() {
            "factor" => Job::factor(input),
            "roots" if self.exact => Job::roots(input, self.digits).exact(),
            "roots" => Job::roots(input, self.digits),
            "minpoly" => Job::minpoly(input, self.degree, self.height.as_ref().map(integer_from).transpose()?),
            "gcd" => Job::gcd([input].into_iter().chain(others)),
            "cancel" => Job::cancel(input),
            "apart" => Job::apart(input, self.variable.as_deref()),
            other => return Err(PyValueError::new_err(format!("{other:?} is not a job"))),
        };
        let job = if self.certificate { job.certify() } else { job };
        let job = if self.steps { job.explain() } else { job };
        let domains = [
            self.over.map(Domain::NumberField),
            self.modulus.as_ref().map(integer_from).transpose()?.map(Domain::PrimeField),
            self.absolute.then_some(Domain::ComplexNumbers),
            self.real.then_some(Domain::Reals),
            self.tolerance.map(Domain::RealsWithin),
        ];
        Ok(domains.into_iter().flatten().fold(job, Job::over))
    }
}

/// A text or a `Product`.
fn input_from<'a>(source: &'a Bound<'_, PyAny>) -> PyResult<Input<'a>> {
    Ok(match source.cast::<Product>() {
        Ok(product) => Input::from(&product.get().0),
        Err(_) => Input::from(source.extract::<&str>()?),
    })
}

/// Reads the `source`, and for a gcd the `others` too. The variable named `unit` stands for the imaginary unit.
#[pyfunction]
pub fn read(
    request: Request<'_>,
    source: &Bound<'_, PyAny>,
    others: Vec<Bound<'_, PyAny>>,
    variables: Vec<String>,
    unit: Option<String>,
    settings: &Settings,
) -> PyResult<Task> {
    let input = input_from(source)?;
    let others = others.iter().map(input_from).collect::<PyResult<Vec<_>>>()?;
    let has_text = others.iter().chain([&input]).any(|own| matches!(own, Input::Text(_))) || request.over.is_some();
    let options = settings.options().relative(request.relative);
    let job = request.into_job(input, others)?.variables(variables);
    let read = || job.read(&unit.into_iter().fold(options, Options::imaginary_unit));
    // Only a text can take long enough to need a thread and a watch for signals.
    let task = if has_text { settings.run(source.py(), read)? } else { read().map_err(exception)? };
    Ok(Task {
        notes: described(task.notes()),
        is_polynomial: task.polynomial().is_some(),
        unused: Mutex::new(Some(task)),
    })
}

/// The kind of each note, whether it is a hint, and its message.
fn described(notes: &[Note]) -> Vec<(String, bool, String)> {
    notes.iter().map(|note| (note.kind.to_string(), note.is_hint, note.to_string())).collect()
}

#[pyclass(frozen, module = "rootfactor._native")]
pub struct Task {
    #[pyo3(get)]
    notes: Vec<(String, bool, String)>,
    #[pyo3(get)]
    is_polynomial: bool,
    unused: Mutex<Option<rootfactor::Task>>,
}

impl Task {
    fn take(&self) -> PyResult<rootfactor::Task> {
        let task = self.unused.lock().unwrap_or_else(PoisonError::into_inner).take();
        task.ok_or_else(|| PyValueError::new_err("this task has been used"))
    }
}

#[pymethods]
impl Task {
    /// The input, if it is a polynomial over the rationals, in place of the answer.
    fn polynomial(&self) -> PyResult<Option<Product>> {
        Ok(self.take()?.polynomial().cloned().map(Product))
    }

    fn run(&self, py: Python<'_>, settings: &Settings) -> PyResult<Answer> {
        let task = self.take()?;
        settings.run(py, || task.run()).map(Answer)
    }
}

/// The real part, the imaginary part and the radius as decimals; the multiplicity; the closed form; and the name.
type Disc = ([String; 3], u64, Option<Polynomial>, Option<String>);

fn discs(roots: &[Root]) -> Vec<Disc> {
    let disc = |root: &Root| {
        let parts = [&root.re, &root.im, &root.radius].map(ToString::to_string);
        (parts, root.multiplicity, root.exact.clone().map(Polynomial), root.name.clone())
    };
    roots.iter().map(disc).collect()
}

/// The kind, the text, and each part's text and LaTeX.
type Step<'a> = (String, String, Vec<(&'a str, Option<&'a str>)>);

fn step(step: &rootfactor::Step) -> Step<'_> {
    let parts = step.parts.iter().map(|part| (part.text.as_str(), part.latex.as_deref()));
    (step.kind.to_string(), step.to_string(), parts.collect())
}

/// The numerator, the factor and its power.
type Part = (Fraction, Polynomial, u64);

fn another_job() -> PyErr {
    PyValueError::new_err("this is another job's answer")
}

/// Indexed by the name of a format, it gives its text.
#[pyclass(frozen, mapping, module = "rootfactor._native")]
pub struct Answer(rootfactor::Answer);

#[pymethods]
impl Answer {
    fn __getitem__(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        py.detach(|| Ok(self.0.to_text(format.parse()?))).map_err(exception)
    }

    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn constant(&self) -> Polynomial {
        Polynomial(self.0.constant().clone())
    }

    /// Each polynomial with its multiplicity.
    fn factors(&self) -> Vec<(Polynomial, i128)> {
        self.0.iter().map(|factor| (Polynomial(factor.polynomial.clone()), factor.multiplicity)).collect()
    }

    /// Over the complex numbers, the polynomial of each factor's field.
    fn fields(&self) -> Vec<Polynomial> {
        self.0.iter().filter_map(|factor| factor.field.clone()).map(Polynomial).collect()
    }

    fn field(&self) -> Option<Polynomial> {
        self.0.field().cloned().map(Polynomial)
    }

    fn modulus<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Domain::PrimeField(prime) = self.0.domain() else { return Ok(None) };
        integer_into(py, prime).map(Some)
    }

    fn distance(&self) -> String {
        self.0.distance().map_or("0".to_owned(), ToString::to_string)
    }

    fn denominator_distance(&self) -> Option<String> {
        self.0.denominator_distance().map(ToString::to_string)
    }

    fn relative_distance(&self) -> Option<String> {
        self.0.relative_distance().map(ToString::to_string)
    }

    /// Those of the reading, and then those of the work.
    fn notes(&self) -> Vec<(String, bool, String)> {
        described(self.0.notes())
    }

    fn certificate(&self) -> Option<&str> {
        self.0.certificate()
    }

    fn steps(&self) -> Vec<Step<'_>> {
        self.0.steps().iter().map(step).collect()
    }

    fn roots(&self, py: Python<'_>) -> Vec<Disc> {
        py.detach(|| discs(self.0.roots().unwrap_or_default()))
    }

    fn residues<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Bound<'py, PyAny>, u64)>> {
        let residues = self.0.residues().unwrap_or_default().iter();
        residues.map(|(root, multiplicity)| Ok((integer_into(py, root)?, *multiplicity))).collect()
    }

    fn elements(&self) -> Vec<(Polynomial, u64)> {
        let elements = self.0.elements().unwrap_or_default().iter();
        elements.map(|(root, multiplicity)| (Polynomial(root.clone()), *multiplicity)).collect()
    }

    fn poles(&self) -> Option<Self> {
        self.0.poles().cloned().map(Self)
    }

    /// Each polynomial, with those of its roots that have names.
    fn definitions(&self) -> Vec<(Polynomial, Vec<Disc>)> {
        self.0.definitions().iter().map(|own| (Polynomial(own.polynomial.clone()), discs(&own.roots))).collect()
    }

    /// The polynomial and the margin.
    fn minimal_polynomial(&self) -> PyResult<(Polynomial, f64)> {
        let found = self.0.minimal_polynomial().ok_or_else(another_job)?;
        Ok((Polynomial(found.polynomial.clone()), found.margin))
    }

    /// The gcd and the cofactors.
    fn gcd(&self) -> PyResult<(Polynomial, Vec<Polynomial>)> {
        let gcd = self.0.gcd().ok_or_else(another_job)?;
        Ok((Polynomial(gcd.polynomial.clone()), gcd.cofactors.iter().cloned().map(Polynomial).collect()))
    }

    fn fraction(&self) -> PyResult<Fraction> {
        self.0.fraction().cloned().map(Fraction).ok_or_else(another_job)
    }

    /// The polynomial part and the fractions.
    fn partial_fractions(&self) -> PyResult<(Fraction, Vec<Part>)> {
        let parts = self.0.partial_fractions().ok_or_else(another_job)?;
        let part = |own: &PartialFraction| (Fraction(own.numerator.clone()), Polynomial(own.factor.clone()), own.power);
        Ok((Fraction(parts.polynomial.clone()), parts.fractions.iter().map(part).collect()))
    }
}
