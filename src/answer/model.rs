//! What an answer holds.

use std::sync::Arc;

use super::{Fraction, Gcd, PartialFractions};
use crate::cast::Narrow;
use crate::poly::Poly;
use crate::{Decimal, Domain, Integer, Method, Note, Polynomial, Rational, Root, Step};

/// What a [`Job`](crate::Job) has found: the same for every method, seed and thread count.
///
/// A factorization is its [`constant`](Self::constant) times its [`factors`](Self::factors), over which it iterates.
/// The other jobs have no factors, and fill [`roots`](Self::roots), [`residues`](Self::residues),
/// [`elements`](Self::elements), [`minimal_polynomial`](Self::minimal_polynomial), [`gcd`](Self::gcd),
/// [`fraction`](Self::fraction) or [`partial_fractions`](Self::partial_fractions) instead.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) domain: Domain,
    pub(crate) variables: Arc<[String]>,
    pub(crate) constant: Polynomial,
    pub(crate) factors: Vec<Power>,
    pub(crate) value: Value,
    pub(crate) poles: Option<Box<Answer>>,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) methods: Vec<Method>,
    pub(crate) notes: Vec<Note>,
    pub(crate) picture: Option<String>,
    pub(crate) certificate: Option<String>,
    pub(crate) steps: Vec<Step>,
}

/// What an answer has besides its constant and its factors.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    /// Exact factors, and the polynomial that gave their field if one did.
    Factors {
        field: Option<Polynomial>,
    },
    NearbyFactors {
        distance: Decimal,
        denominator_distance: Option<Decimal>,
        relative_distance: Option<Decimal>,
    },
    Roots(Vec<Root>),
    Residues(Vec<(Integer, u64)>),
    /// The roots in a field, and the polynomial that gave it if one did.
    Elements {
        elements: Vec<(Polynomial, u64)>,
        field: Option<Polynomial>,
    },
    MinimalPolynomial(MinimalPolynomial),
    /// Each of these three also has the polynomial that gave its field, if one did.
    Gcd {
        gcd: Gcd,
        field: Option<Polynomial>,
    },
    Fraction {
        fraction: Fraction,
        field: Option<Polynomial>,
    },
    PartialFractions {
        parts: Box<PartialFractions>,
        field: Option<Polynomial>,
        distances: Option<Distances>,
    },
}

/// How far an answer within a tolerance is from the input.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Distances {
    pub numerator: Decimal,
    pub denominator: Option<Decimal>,
    pub relative: Option<Decimal>,
}

/// A factor and the power to which it divides the input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Power {
    /// Irreducible, unless there is a tolerance. It is primitive over the rationals, and monic over any other exact
    /// domain. Its variables are those of the answer, and then the numbers that extend the rationals: the generator,
    /// each power of a radical, the imaginary unit, or a [named number](Definition).
    pub polynomial: Polynomial,
    /// Negative in a denominator.
    pub multiplicity: i128,
    /// Over [`Domain::ComplexNumbers`], the minimal polynomial of this factor's generator: the factor occurs once for
    /// each of its roots. For a rational factor it is the generator itself.
    pub field: Option<Polynomial>,
}

/// Numbers of an answer that are not written in radicals, and so have names: some roots of one polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// In one variable, primitive and irreducible over the rationals.
    pub polynomial: Polynomial,
    /// Each has its [`name`](Root::name), and a disc that holds no other root of the polynomial.
    pub roots: Vec<Root>,
}

/// An irreducible polynomial with a root that agrees with a number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MinimalPolynomial {
    /// In x. Over the rationals it is primitive, with a positive leading coefficient. Over another domain it is monic,
    /// and its further variables are numbers, as in a [factor](Power::polynomial).
    pub polynomial: Polynomial,
    /// Its degree in x.
    pub degree: usize,
    /// The digits given less those that the coefficients need. Chance gives so good a fit about once in 10^`margin`.
    /// It is infinite for an exact number, whose polynomial is proved.
    pub margin: f64,
    /// How many of the last digits, at most, were taken for noise.
    pub noise: usize,
}

impl Power {
    pub(crate) fn new(polynomial: Polynomial, multiplicity: impl Into<i128>) -> Self {
        Self { polynomial, multiplicity: multiplicity.into(), field: None }
    }

    /// How many factors it stands for: the degree of its [`field`](Self::field), or else 1.
    pub fn conjugates(&self) -> usize {
        self.field.as_ref().map_or(1, |field| field.degree().narrow())
    }
}

impl Answer {
    /// An answer whose constant is rational, with no factors yet.
    pub(crate) fn new(domain: Domain, variables: Arc<[String]>, constant: Rational, value: Value) -> Self {
        let (numerator, denominator) = constant.into_parts();
        let constant = Polynomial::new(variables.clone(), Poly::constant(variables.len(), numerator), denominator);
        let (factors, poles, definitions, methods, notes, picture, certificate, steps) = Default::default();
        Self {
            domain,
            variables,
            constant,
            factors,
            value,
            poles,
            definitions,
            methods,
            notes,
            picture,
            certificate,
            steps,
        }
    }

    /// The domain that it holds over. That is the job's, unless the text has radicals or a pasted call names a field.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The unknowns in order: the names of the input, and then its calls, such as `sin(x)`.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// A number of the domain, in the same variables as the factors. It is zero if the input is, and 1 for a job that
    /// does not factor.
    pub fn constant(&self) -> &Polynomial {
        &self.constant
    }

    /// The factors of the numerator and then those of the denominator, each by total degree and then by their terms.
    /// Over the complex numbers there is one for each factor over the rationals, in the order of those.
    pub fn factors(&self) -> &[Power] {
        &self.factors
    }

    /// Iterates over the [`factors`](Self::factors).
    pub fn iter(&self) -> std::slice::Iter<'_, Power> {
        self.factors.iter()
    }

    /// The polynomial that gave the number field, if one did.
    pub fn field(&self) -> Option<&Polynomial> {
        match &self.value {
            Value::Factors { field }
            | Value::Elements { field, .. }
            | Value::Gcd { field, .. }
            | Value::Fraction { field, .. }
            | Value::PartialFractions { field, .. } => field.as_ref(),
            _ => None,
        }
    }

    /// The name that stands for a root of the [`field`](Self::field), or of each factor's [own](Power::field).
    pub fn generator(&self) -> Option<&str> {
        let has_one = match &self.value {
            Value::Factors { field } => field.is_some() || self.domain == Domain::ComplexNumbers,
            _ => self.field().is_some(),
        };
        self.constant.variables.last().filter(|_| has_one).map(String::as_str)
    }

    /// With a tolerance: ‖input − product‖₂ / ‖input‖₂ over the coefficients, computed exactly and rounded up.
    /// For a fraction it is that of the numerator, and for partial fractions that of the numerator of their sum.
    pub fn distance(&self) -> Option<&Decimal> {
        match &self.value {
            Value::NearbyFactors { distance, .. } => Some(distance),
            Value::PartialFractions { distances, .. } => Some(&distances.as_ref()?.numerator),
            _ => None,
        }
    }

    /// The same for the denominator of a fraction. On each side, the factors that were cancelled count in the product.
    pub fn denominator_distance(&self) -> Option<&Decimal> {
        match &self.value {
            Value::NearbyFactors { denominator_distance, .. } => denominator_distance.as_ref(),
            Value::PartialFractions { distances, .. } => distances.as_ref()?.denominator.as_ref(),
            _ => None,
        }
    }

    /// With a [relative](crate::Options::relative) tolerance: the most that a coefficient has moved, as a share of its
    /// own size, computed exactly and rounded up.
    pub fn relative_distance(&self) -> Option<&Decimal> {
        match &self.value {
            Value::NearbyFactors { relative_distance, .. } => relative_distance.as_ref(),
            Value::PartialFractions { distances, .. } => distances.as_ref()?.relative.as_ref(),
            _ => None,
        }
    }

    /// The distinct real or complex roots, by the real and then the imaginary part of the centre.
    pub fn roots(&self) -> Option<&[Root]> {
        match &self.value {
            Value::Roots(roots) => Some(roots),
            _ => None,
        }
    }

    /// The distinct roots modulo a prime, from 0 up, each with its multiplicity.
    pub fn residues(&self) -> Option<&[(Integer, u64)]> {
        match &self.value {
            Value::Residues(residues) => Some(residues),
            _ => None,
        }
    }

    /// The distinct roots in the rationals or in a number field, each with its multiplicity. They are written as a
    /// [`constant`](Self::constant) is.
    pub fn elements(&self) -> Option<&[(Polynomial, u64)]> {
        match &self.value {
            Value::Elements { elements, .. } => Some(elements),
            _ => None,
        }
    }

    /// For the roots of a fraction that keeps a denominator in lowest terms: the same answer for that denominator.
    pub fn poles(&self) -> Option<&Self> {
        self.poles.as_deref()
    }

    /// What the names of numbers stand for, such as `r1`, in exact factors and roots over the real or complex numbers.
    /// A real factor may also hold `re(r1)` and `abs(r1)`.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// What [`Job::minpoly`](crate::Job::minpoly) has found.
    pub fn minimal_polynomial(&self) -> Option<&MinimalPolynomial> {
        match &self.value {
            Value::MinimalPolynomial(found) => Some(found),
            _ => None,
        }
    }

    /// What [`Job::gcd`](crate::Job::gcd) has found.
    pub fn gcd(&self) -> Option<&Gcd> {
        match &self.value {
            Value::Gcd { gcd, .. } => Some(gcd),
            _ => None,
        }
    }

    /// What [`Job::cancel`](crate::Job::cancel) has found.
    pub fn fraction(&self) -> Option<&Fraction> {
        match &self.value {
            Value::Fraction { fraction, .. } => Some(fraction),
            _ => None,
        }
    }

    /// What [`Job::apart`](crate::Job::apart) has found.
    pub fn partial_fractions(&self) -> Option<&PartialFractions> {
        match &self.value {
            Value::PartialFractions { parts, .. } => Some(parts),
            _ => None,
        }
    }

    /// The notes and hints: those of [the reading](crate::Task::notes), and then those of the work.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The methods that produced a factor; none if the reductions and one fibre settled it.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// The text of an SVG file, if [one was asked for](crate::Job::plot).
    pub fn picture(&self) -> Option<&str> {
        self.picture.as_deref()
    }

    /// One line of JSON that proves these factors to `verify/verify.py`, if [that was asked for](crate::Job::certify).
    pub fn certificate(&self) -> Option<&str> {
        self.certificate.as_deref()
    }

    /// How this answer was found and why it is right, if [that was asked for](crate::Job::explain).
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

/// Equal answers may come from different texts and methods.
impl PartialEq for Answer {
    fn eq(&self, other: &Self) -> bool {
        self.domain == other.domain
            && self.constant == other.constant
            && self.factors == other.factors
            && self.value == other.value
            && self.poles == other.poles
            && self.definitions == other.definitions
    }
}

impl<'a> IntoIterator for &'a Answer {
    type Item = &'a Power;
    type IntoIter = std::slice::Iter<'a, Power>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for Answer {
    type Item = Power;
    type IntoIter = std::vec::IntoIter<Power>;

    fn into_iter(self) -> Self::IntoIter {
        self.factors.into_iter()
    }
}
