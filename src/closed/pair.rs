//! A named number α that is not real, in a real factor. It occurs there through s = α + ᾱ and p = αᾱ alone.
//!
//! Those two need not be independent, so a polynomial in them may be a rational number in disguise. That is found out,
//! so that no term is printed whose coefficient is really zero.

use dashu_int::IBig;

use super::form::{Atom, Form, Term, fraction};
use super::surd::Surd;
use super::{Algebraic, Catalogue, mean_of_roots};
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::field::Number;
use crate::isolation::Side;
use crate::poly::univariate;
use crate::{Rational, integer};

/// A number is suspected to be an integer if it is within 2 to minus this power of one.
const SUSPECT_BITS: usize = 48;
/// The most bits that are spent on proving it so. Past them the coefficient is left as it is, which is right but long.
const PROOF_BITS: usize = 1 << 17;

#[derive(Clone)]
pub(crate) struct NamedPair {
    number: Algebraic,
    /// Its product with its conjugate.
    product: Form,
    /// The sums of the k-th powers of the two, from k = 0 on.
    power_sums: Vec<Form>,
}

impl NamedPair {
    /// For the `number` with this index among the named ones.
    pub fn new(name: usize, number: &Algebraic, catalogue: &Catalogue) -> Result<Self> {
        let real_part = catalogue.rational_real_part(number)?.map(Form::rational);
        let sum = real_part.unwrap_or_else(|| Form::atom(Atom::RealPart(name), Rational::ONE)).scaled(&2.into());
        let product = catalogue.rational_norm(number)?.map(Form::rational);
        let product = product.unwrap_or_else(|| Form::atom(Atom::Modulus(name), 2.into()));
        Ok(Self { number: number.clone(), product, power_sums: vec![Form::rational(2.into()), sum] })
    }

    /// The real part of the number to one power times its conjugate to another.
    pub(super) fn real_part(&mut self, [own, conjugate]: [usize; 2]) -> Form {
        while let [.., before, last] = &self.power_sums[..]
            && self.power_sums.len() <= own.abs_diff(conjugate)
        {
            let lower = self.product.times(before).scaled(&Rational::NEG_ONE);
            self.power_sums.push(self.power_sums[1].times(last).plus(&lower));
        }
        let half = self.power_sums[own.abs_diff(conjugate)].scaled(&fraction(1, 2));
        (0..own.min(conjugate)).fold(half, |product, _| product.times(&self.product))
    }

    /// The value of a polynomial in the real part and the modulus, if that is proved to be rational.
    ///
    /// Times a known integer it is an algebraic integer, with one conjugate for each two roots, and those are bounded.
    /// The same holds after an integer is taken off. So if that is not zero, it cannot be very small.
    pub fn rational_value(&self, form: &Form, context: &Context) -> Result<Option<Rational>> {
        let has_radical = form.is_nested() || form.0.keys().any(|term| term.surd != Surd::default());
        if form.to_rational().is_some() || has_radical {
            return Ok(None);
        }
        let roots = &self.number.roots;
        let weight = |term: &Term| term.atoms.values().map(whole_exponent).sum::<usize>();
        let degree = form.0.keys().map(|term| weight(term)).max().unwrap_or(0);
        let numbers: Vec<Number> = form.0.values().map(Number::rational).collect();
        // Twice the leading coefficient makes the real part integral, and its square does so for the modulus squared.
        let unit: IBig = 2 * &roots.polynomial[roots.count()];
        let multiple = Number::common_denominator(&numbers) * unit.pow(degree);
        let integral = form.scaled(&multiple.clone().into());
        let radius = (0..roots.count()).map(|root| roots.centre(root).top() + 1).fold(0, i64::max).narrow::<usize>();
        let widest = integral.0.values().map(|c| integer::bits(c.numerator())).max().unwrap_or(0);
        let bound = widest + degree * radius + form.0.len().ilog2() as usize + 3;
        let nearest = self.nearest_integer(&integral, bound, SUSPECT_BITS, context)?;
        let proof_bits = bound.saturating_mul(roots.count() * (roots.count() - 1) / 2);
        if nearest.is_none() || proof_bits > PROOF_BITS {
            return Ok(None);
        }
        Ok(self
            .nearest_integer(&integral, bound, proof_bits, context)?
            .map(|n| Rational::from_parts_signed(n, multiple)))
    }

    /// The integer that a form with integer coefficients is within 2^−`bits` of, if there is one. Its terms add up to
    /// less than 2^`bound` in size.
    fn nearest_integer(&self, form: &Form, bound: usize, bits: usize, context: &Context) -> Result<Option<IBig>> {
        // The spare bits cover the errors of a few hundred operations on each term.
        let precision = bound + bits + 32;
        let x = Number::whole(vec![IBig::ZERO, IBig::ONE]);
        let z = Complex::<Big>::from_big(
            &self.number.value_of(&x, -precision.narrow::<i64>(), context)?.to_big(0),
            precision,
        );
        let mut sum = Big::default();
        for (term, coefficient) in &form.0 {
            context.check()?;
            let power = |(atom, exponent): (&Atom, &Rational)| match atom {
                Atom::Modulus(_) => z.norm().pow(whole_exponent(exponent) / 2),
                _ => z.re.pow(whole_exponent(exponent)),
            };
            let start = Big::from_integer(coefficient.numerator(), 0, precision);
            sum = sum.add(&term.atoms.iter().map(power).fold(start, |product, power| product.mul(&power)));
        }
        let places = bits + 2;
        let scaled = sum.floor_at(-places.narrow::<i64>());
        let nearest = (&scaled + (IBig::ONE << (places - 1))) >> places;
        Ok((integer::bits(&(scaled - (&nearest << places))) <= 1).then_some(nearest))
    }
}

fn whole_exponent(exponent: &Rational) -> usize {
    usize::try_from(exponent.numerator()).unwrap_or(0)
}

impl Catalogue<'_> {
    /// The real part if it is rational. It is then the mean m of the roots, and 2m less the number is its conjugate.
    fn rational_real_part(&self, number: &Algebraic) -> Result<Option<Rational>> {
        let f = &number.roots.polynomial;
        let mean = mean_of_roots(f);
        let centred = univariate::compose_linear(f, mean.numerator(), mean.denominator().as_ibig(), self.context)?;
        if !centred.iter().skip(1).step_by(2).all(IBig::is_zero) {
            return Ok(None);
        }
        let reflection = Number::rational(&(&mean + &mean)).minus(&Number::whole(vec![IBig::ZERO, IBig::ONE]));
        Ok(self.is_conjugate(&reflection, number)?.then_some(mean))
    }

    /// The square c of the modulus if it is rational. Then c over each root is a root, and that of the number is its conjugate.
    fn rational_norm(&self, number: &Algebraic) -> Result<Option<Rational>> {
        let f = &number.roots.polynomial;
        let degree = f.len() - 1;
        let product = Rational::from_parts_signed(f[0].clone(), f[degree].clone());
        let Some(norm) = Form::rational(product.sqr()).root(degree, Side::Positive).to_rational() else {
            return Ok(None);
        };
        let is_symmetric = |k: usize| norm.pow(k.narrow()) * &f[k] == &product * &f[degree - k];
        if !(0..=degree).all(is_symmetric) {
            return Ok(None);
        }
        // At a root, 1/x is the rest of the polynomial over x, divided by minus its constant term.
        let inversion = Number::new(f[1..].to_vec(), -&f[0]).scaled(&norm);
        Ok(self.is_conjugate(&inversion, number)?.then_some(norm))
    }

    /// Whether an `image` of the number, which is known to be a root of the same polynomial, is its complex conjugate.
    fn is_conjugate(&self, image: &Number, number: &Algebraic) -> Result<bool> {
        let index = number.roots.locate(&|error| number.value_of(image, error, self.context))?;
        Ok(index == number.roots.conjugate(number.index))
    }
}
