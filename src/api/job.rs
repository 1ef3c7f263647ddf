//! What a caller asks for.

use std::borrow::Cow;

use crate::{Domain, Integer, Polynomial, Product, Window};

/// What a job is about. Texts, polynomials and products convert into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// Text as people write it and as other systems print it.
    Text(Cow<'a, str>),
    /// A polynomial, perhaps in pieces. A variable that the domain names, its generator or `I`, is that number.
    Product(Product),
}

/// A job on an input over a domain.
///
/// ```
/// use rootfactor::{Domain, Job, Options};
///
/// let answer = Job::factor("x^2 + y^2").over(Domain::PrimeField(5.into())).run(&Options::new())?;
/// assert_eq!(answer.to_string(), "(x + 2*y)*(x + 3*y)");
/// # Ok::<(), rootfactor::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Job<'a> {
    pub(super) goal: Goal,
    pub(super) input: Input<'a>,
    /// The inputs after the first, which only a gcd has.
    pub(super) others: Vec<Input<'a>>,
    pub(super) domains: Vec<Domain>,
    pub(super) variables: Vec<String>,
    pub(super) picture: Option<Picture>,
    pub(super) is_exact: bool,
    pub(super) is_certified: bool,
    pub(super) is_explained: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Goal {
    Factor,
    Roots { digits: usize },
    Minpoly { degree: Option<usize>, height: Option<Integer> },
    Gcd,
    Cancel,
    Apart { variable: Option<String> },
}

/// The wish for a picture. Without a window, one is chosen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Picture {
    pub window: Option<Window>,
}

impl<'a> Job<'a> {
    fn new(goal: Goal, input: Input<'a>) -> Self {
        let (others, domains, variables, picture, is_exact, is_certified, is_explained) = Default::default();
        Self { goal, input, others, domains, variables, picture, is_exact, is_certified, is_explained }
    }

    /// The irreducible factors of a polynomial or a fraction; by default over the rationals.
    pub fn factor(input: impl Into<Input<'a>>) -> Self {
        Self::new(Goal::Factor, input.into())
    }

    /// The distinct roots of a polynomial in one variable, or the zeros and the [poles](crate::Answer::poles) of a
    /// fraction; by default the complex ones.
    ///
    /// The larger part of a real or complex root has `digits` significant digits, and the other part ends at the same
    /// place. Roots that so few digits would not tell apart get more; residues are exact, whatever `digits` is.
    /// Beside another variable, `I` is the imaginary unit. A text may also be a list of coefficients, the highest first.
    pub fn roots(input: impl Into<Input<'a>>, digits: usize) -> Self {
        Self::new(Goal::Roots { digits }, input.into())
    }

    /// The minimal polynomial of a decimal such as `1.41421356237` or `-0.5+0.86602540378i`, or of an exact number: a
    /// text such as `1/(2^(1/3) + sqrt(2))` or `cos(2*pi/7)`, or a polynomial in `I` alone.
    ///
    /// Over any domain but the rationals, it is the factor there of the rational one that has the number for a root.
    ///
    /// `degree` bounds the degree over the rationals, which for a decimal is otherwise at most 48, and `height` its
    /// coefficients. The job fails with [`Error::Limit`](crate::Error::Limit) if the digits support no such
    /// polynomial.
    pub fn minpoly(number: impl Into<Input<'a>>, degree: Option<usize>, height: Option<Integer>) -> Self {
        Self::new(Goal::Minpoly { degree, height }, number.into())
    }

    /// The [greatest common divisor](crate::Answer::gcd) of some polynomials, with their cofactors. One text may hold
    /// several: one to a line, parted by commas, or in a pasted call such as `gcd(f, g)`.
    pub fn gcd(inputs: impl IntoIterator<Item = impl Into<Input<'a>>>) -> Self {
        let mut inputs = inputs.into_iter().map(Into::into);
        let first = inputs.next().unwrap_or("".into());
        Self { others: inputs.collect(), ..Self::new(Goal::Gcd, first) }
    }

    /// An expression as [one fraction](crate::Answer::fraction) in lowest terms, with both sides multiplied out.
    pub fn cancel(input: impl Into<Input<'a>>) -> Self {
        Self::new(Goal::Cancel, input.into())
    }

    /// The [partial fractions](crate::Answer::partial_fractions) of an expression in one `variable`, over the
    /// irreducible factors of its denominator. The variable need not be named if the input has no other.
    pub fn apart(input: impl Into<Input<'a>>, variable: Option<&str>) -> Self {
        Self::new(Goal::Apart { variable: variable.map(str::to_owned) }, input.into())
    }

    /// Sets the domain. Several combine: [`Domain::ComplexNumbers`] and [`Domain::RealsWithin`] give
    /// [`Domain::ComplexWithin`], and two that have no meaning together are refused when the job is read.
    pub fn over(mut self, domain: Domain) -> Self {
        self.domains.push(domain);
        self
    }

    /// Sets the variables and their order. Any other name in a text must then be a product of these, or a number of the
    /// domain. To list `I` makes it a variable.
    pub fn variables(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { variables: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Also asks for each real or complex root as an [exact number](crate::Root::exact). The other jobs ignore this.
    pub fn exact(self) -> Self {
        Self { is_exact: true, ..self }
    }

    /// Also asks for a [certificate](crate::Answer::certificate) of the factors of a polynomial: over the rationals, or
    /// modulo a prime in one variable. Any other job is refused when it is read. If no certificate is found, the job
    /// fails with [`Error::Limit`](crate::Error::Limit).
    pub fn certify(self) -> Self {
        Self { is_certified: true, ..self }
    }

    /// Also asks for the [steps](crate::Answer::steps) that explain the answer.
    pub fn explain(self) -> Self {
        Self { is_explained: true, ..self }
    }

    /// Also asks for a [picture](crate::Answer::picture): of the roots and poles of an input in one variable, or of the
    /// factors of a polynomial in two. For those, the `window` is by default one that shows where the curves cross the axes.
    pub fn plot(self, window: Option<Window>) -> Self {
        Self { picture: Some(Picture { window }), ..self }
    }
}

impl<'a> From<&'a str> for Input<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl<'a> From<&'a String> for Input<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Input<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<Product> for Input<'_> {
    fn from(product: Product) -> Self {
        Self::Product(product)
    }
}

impl From<&Product> for Input<'_> {
    fn from(product: &Product) -> Self {
        Self::Product(product.clone())
    }
}

impl From<Polynomial> for Input<'_> {
    fn from(f: Polynomial) -> Self {
        Self::Product(f.into())
    }
}

impl From<&Polynomial> for Input<'_> {
    fn from(f: &Polynomial) -> Self {
        Self::Product(f.into())
    }
}
