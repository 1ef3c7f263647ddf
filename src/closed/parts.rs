//! Real and imaginary parts of forms, and the real product of a polynomial with its complex conjugate.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::rc::Rc;

use dashu_int::IBig;

use super::form::{Atom, Form, Radicand, Term, fraction};
use super::pair::NamedPair;
use super::{Algebraic, Catalogue};
use crate::approx::Point;
use crate::cast;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::isolation::Side;
use crate::poly::Poly;
use crate::rational::univariate::cyclotomic;
use crate::{Rational, limits};

/// (−1)^(k/n) is written by its real and imaginary parts for these n. For the second kind those are long, so it is
/// written so only if no other radical stands beside it.
const FAMILIAR_TURNS: [&[usize]; 2] = [&[3, 4, 6], &[5, 8, 10, 12]];
/// Beside a radical of a higher order than this, they all stay as they are, like the other roots of its binomial.
const FAMILIAR_ORDER: u8 = 6;
/// A cosine up to this degree is written as simply as its square roots allow, and a higher one by half angles.
const SIMPLEST_COSINE: usize = 8;
/// The bytes that a term of a form takes, roughly.
const TERM_BYTES: usize = 160;

/// A polynomial whose coefficients are forms, by the exponents of its terms.
pub(crate) type Sum = BTreeMap<Vec<u32>, Form>;

impl Term {
    fn has_complex_radicand(&self) -> bool {
        self.atoms.keys().any(|atom| atom.side().is_some_and(|side| !side.is_real()))
    }

    fn without_turn(&self) -> Form {
        Form::of(Self { turn: Rational::ZERO, ..self.clone() }, Rational::ONE)
    }

    /// No radicand is negative, so the conjugate of a principal root is the principal root of the conjugate.
    fn conjugate(&self) -> Form {
        let mirrored = |atom: &Atom| match atom {
            Atom::Radicand(own) if own.side != Side::Positive => {
                Atom::Radicand(Rc::new(Radicand { form: own.form.conjugate(), side: own.side.mirrored() }))
            }
            Atom::Named(index) => Atom::Conjugate(*index),
            Atom::Conjugate(index) => Atom::Named(*index),
            real => real.clone(),
        };
        let atoms = self.atoms.iter().map(|(atom, exponent)| (mirrored(atom), exponent.clone())).collect();
        let rest = Form::of(Self { turn: Rational::ZERO, atoms, surd: self.surd.clone() }, Rational::ONE);
        rest.times(&Form::turn(-&self.turn))
    }
}

impl Form {
    pub fn conjugate(&self) -> Self {
        let Ok(form) = self.map::<Infallible>(&mut |term| Ok(term.conjugate()));
        form
    }
}

impl Catalogue<'_> {
    /// Writes the familiar roots of unity in a form by their real and imaginary parts.
    pub fn make_readable(&self, form: &mut Form) -> Result<()> {
        if form.0.keys().all(|term| *term.turn.denominator() <= 2u8.into()) {
            return Ok(());
        }
        *form = form.map(&mut |term| {
            let rest = term.without_turn();
            let kinds = &FAMILIAR_TURNS[..if rest.to_rational().is_some() { 2 } else { 1 }];
            let is_familiar = kinds.iter().copied().flatten().any(|&n| *term.turn.denominator() == n.into());
            if !is_familiar || term.has_complex_radicand() || term.surd.order() > FAMILIAR_ORDER.into() {
                return Ok(Form::of(term.clone(), Rational::ONE));
            }
            let sine = self.cosine(&(&term.turn - fraction(1, 2)))?;
            Ok(sine.times(&Form::turn(fraction(1, 2))).plus(&self.cosine(&term.turn)?).times(&rest))
        })?;
        Ok(())
    }

    /// A form as it goes under a root sign. The root of a single term is simplest while its root of unity is whole.
    pub(super) fn as_radicand(&self, form: &Form) -> Result<Form> {
        let mut form = form.clone();
        if form.0.len() > 1 {
            self.make_readable(&mut form)?;
        }
        Ok(form)
    }

    /// cos(π·`angle`), in real square roots if those are not too many, and else by two roots of unity.
    fn cosine(&self, angle: &Rational) -> Result<Form> {
        if let Some(known) = self.cosines.borrow().get(angle) {
            return Ok(known.clone());
        }
        let half = fraction(1, 2);
        let order = usize::try_from((angle * &half).denominator()).unwrap_or(usize::MAX);
        let degree = cyclotomic::totient(order).div_ceil(2);
        let approximate = (angle.to_f64().value() * std::f64::consts::PI).cos();
        let twice = if degree == 1 {
            Form::rational(cast::whole((2.0 * approximate).round()).into())
        } else if degree.is_power_of_two() && degree <= SIMPLEST_COSINE {
            self.twice_cosine(order, 2.0 * approximate)?
        } else if degree.is_power_of_two() && order.is_multiple_of(4) {
            let square = self.cosine(&(angle / &half))?.plus(&Form::rational(Rational::ONE)).scaled(&2.into());
            square.root(2, Side::Positive).scaled(&cast::whole(approximate.signum()).into())
        } else {
            Form::turn(angle.clone()).plus(&Form::turn(-angle))
        };
        let cosine = twice.scaled(&half);
        self.cosines.borrow_mut().insert(angle.clone(), cosine.clone());
        Ok(cosine)
    }

    /// ζ + 1/ζ, for the root of unity ζ of this low `order` that gives this `approximate` value.
    fn twice_cosine(&self, order: usize, approximate: f64) -> Result<Form> {
        let fault = || Error::Internal("a cosine has no closed form");
        let minimal = cyclotomic::polynomial(order, self.context)?.ok_or_else(fault)?;
        let field = Field::new(minimal.into_iter().map(IBig::from).collect());
        let sum = field.generator().plus(&field.invert(&field.generator(), self.context)?);
        let roots = self.roots(&field.minimal_polynomial(&sum, self.context)?)?;
        // The conjugates are hundredths apart.
        let index = roots.locate(&|_| Ok(Point::from_f64([approximate, 0.0], 0)))?;
        self.form(&Algebraic { roots, index })?.ok_or_else(fault)
    }

    /// The real part. The `pair` is that of the named number, if one occurs.
    pub fn real_part(&self, form: &Form, pair: &mut Option<NamedPair>) -> Result<Form> {
        form.map(&mut |term| {
            let power = |is_it: fn(&Atom) -> bool| {
                let exponent =
                    term.atoms.iter().find(|(atom, _)| is_it(atom)).map(|(_, exponent)| exponent.numerator());
                exponent.and_then(|exponent| usize::try_from(exponent).ok()).unwrap_or(0)
            };
            let powers =
                [power(|atom| matches!(atom, Atom::Named(_))), power(|atom| matches!(atom, Atom::Conjugate(_)))];
            match pair {
                // A named number has only real numbers beside it.
                Some(pair) if powers != [0, 0] => {
                    let mut rest = term.clone();
                    rest.atoms.retain(|atom, _| atom.side().is_some());
                    Ok(pair.real_part(powers).times(&Form::of(rest, Rational::ONE)))
                }
                _ if term.has_complex_radicand() => {
                    Ok(Form::of(term.clone(), Rational::ONE).plus(&term.conjugate()).scaled(&fraction(1, 2)))
                }
                _ => Ok(self.cosine(&term.turn)?.times(&term.without_turn())),
            }
        })
    }

    /// The same number with no square root of a complex one: √z is √((|z| + Re z)/2) ± i·√((|z| − Re z)/2).
    pub fn rectangular(&self, form: &Form) -> Result<Form> {
        let half = fraction(1, 2);
        form.map(&mut |term| {
            let mut kept = term.clone();
            let mut product = Form::rational(Rational::ONE);
            for (atom, _) in term.atoms.iter().filter(|(_, exponent)| **exponent == half) {
                let (Atom::Radicand(radicand), Some(side @ (Side::Above | Side::Below))) = (atom, atom.side()) else {
                    continue;
                };
                self.context.check()?;
                let z = self.rectangular(&radicand.form)?;
                let re = self.real_part(&z, &mut None)?;
                let im = self.real_part(&z.times(&Form::turn(-&half)), &mut None)?;
                let modulus = re.times(&re).plus(&im.times(&im)).root(2, Side::Positive);
                let part = |sign: i8| re.scaled(&sign.into()).plus(&modulus).scaled(&half).root(2, Side::Positive);
                let unit = Form::turn(if side == Side::Above { half.clone() } else { -&half });
                product = product.times(&part(-1).times(&unit).plus(&part(1)));
                kept.atoms.remove(atom);
            }
            Ok(product.times(&Form::of(kept, Rational::ONE)))
        })
    }

    /// The product of a polynomial in so many `unknowns` and its complex conjugate, written with real numbers.
    ///
    /// The polynomial is a sum of rational ones, each times one term of a form. Those are multiplied in pairs.
    pub fn times_conjugate(&self, g: &Sum, unknowns: usize, mut pair: Option<NamedPair>) -> Result<Sum> {
        let mut by_term = BTreeMap::<Rc<Term>, Vec<(&Vec<u32>, Number)>>::new();
        for (exponents, form) in g {
            for (term, coefficient) in self.rectangular(form)?.0 {
                by_term.entry(term).or_default().push((exponents, Number::rational(&coefficient)));
            }
        }
        let rational_part = |(term, coefficients): (Rc<Term>, Vec<(&Vec<u32>, Number)>)| {
            let denominator = Number::common_denominator(coefficients.iter().map(|(_, c)| c));
            let whole = coefficients.iter().map(|(_, c)| &c.numerator[0] * (&denominator / &c.denominator)).collect();
            let exponents = coefficients.iter().flat_map(|(exponents, _)| exponents.iter().copied()).collect();
            (
                Form::of(Term::clone(&term), Rational::from_parts_signed(IBig::ONE, denominator)),
                Poly::from_terms(unknowns, exponents, whole),
            )
        };
        let parts: Vec<(Form, Poly)> = by_term.into_iter().map(rational_part).collect();
        let mut product = Sum::new();
        for (place, (first, f)) in parts.iter().enumerate() {
            let conjugate = first.conjugate();
            for (offset, (second, g)) in parts[place..].iter().enumerate() {
                let copies = if offset == 0 { 1 } else { 2 };
                let number = self.real_part(&conjugate.times(second), &mut pair)?.scaled(&copies.into());
                for (exponents, c) in f.multiply(g, self.context)?.terms() {
                    self.context.check()?;
                    product.entry(exponents.to_vec()).or_default().add(&number, &c.clone().into());
                }
            }
            let terms: usize = product.values().map(|form| form.0.len()).sum();
            limits::check_memory(cast::product([terms, TERM_BYTES]), "a real factor")?;
        }
        for form in product.values_mut() {
            if let Some(value) =
                pair.as_ref().map(|pair| pair.rational_value(form, self.context)).transpose()?.flatten()
            {
                *form = Form::rational(value);
            }
        }
        Ok(product)
    }
}
