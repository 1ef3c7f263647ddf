//! Polynomials as arrays, in both directions.

use std::ffi::{CString, c_char};
use std::ptr::null;

use dashu_int::{IBig, Sign, UBig};
use rootfactor::{Polynomial, Rational};

use crate::boundary::{Result, array, c_string, invalid, names};

/// An integer of any size. If `length` is 0, it is `value`. Otherwise it is `value` times `magnitude`.
/// The library gives the first form whenever the integer fits, and otherwise a `value` of 1 or -1.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Integer {
    /// The integer, or its sign.
    pub value: i64,
    /// Bytes, the least significant first.
    pub magnitude: *const u8,
    /// The number of those bytes.
    pub length: usize,
}

/// A polynomial as a sum of terms. As input, the terms may come in any order and may repeat.
/// As output, they are in descending lexicographic order.
#[repr(C)]
pub struct Terms {
    /// The names: a letter or `_`, then letters, digits and `_`. In a result, a radical such as `sqrt(2)` is one too.
    pub variables: *const *const c_char,
    /// The number of names.
    pub variable_count: usize,
    /// The number of terms.
    pub term_count: usize,
    /// For each term in turn, one exponent for each variable.
    pub exponents: *const u32,
    /// One for each term.
    pub coefficients: *const Integer,
    /// One for each term, by which its coefficient is divided; or null if there are none, as in every factor
    /// of a `rootfactor_answer`.
    pub denominators: *const Integer,
}

impl Integer {
    pub unsafe fn read(&self) -> Result<IBig> {
        if self.length == 0 {
            return Ok(self.value.into());
        }
        Ok(IBig::from(self.value) * UBig::from_le_bytes(unsafe { array(self.magnitude, self.length, "magnitude") }?))
    }
}

impl Terms {
    pub unsafe fn read(&self) -> Result<Polynomial> {
        let (arity, count) = (self.variable_count, self.term_count);
        let variables = unsafe { names(self.variables, arity) }?;
        let exponents = unsafe { array(self.exponents, count.saturating_mul(arity), "exponents") }?;
        let numerators = unsafe { array(self.coefficients, count, "coefficients") }?;
        let given = if self.denominators.is_null() { 0 } else { count };
        let denominators = unsafe { array(self.denominators, given, "denominators") }?;
        let term = |index: usize| {
            let numerator = unsafe { numerators[index].read() }?;
            let coefficient = match denominators.get(index).map(|given| unsafe { given.read() }).transpose()? {
                None => numerator.into(),
                Some(zero) if zero.is_zero() => {
                    return Err(invalid(format!("the denominator of term {index} is zero")));
                }
                Some(denominator) => Rational::from_parts_signed(numerator, denominator),
            };
            Ok((coefficient, &exponents[index * arity..][..arity]))
        };
        Ok(Polynomial::from_terms(variables, (0..count).map(term).collect::<Result<Vec<_>>>()?)?)
    }
}

/// Integers laid out for C, with the bytes that they point to.
#[derive(Default)]
pub struct Integers {
    pub entries: Vec<Integer>,
    magnitudes: Vec<Vec<u8>>,
}

impl FromIterator<IBig> for Integers {
    fn from_iter<I: IntoIterator<Item = IBig>>(integers: I) -> Self {
        let mut list = Self::default();
        for integer in integers {
            list.entries.push(if let Ok(value) = i64::try_from(&integer) {
                Integer { value, magnitude: null(), length: 0 }
            } else {
                let (sign, magnitude) = integer.into_parts();
                let bytes = magnitude.to_le_bytes().into_vec();
                let value = if sign == Sign::Negative { -1 } else { 1 };
                let entry = Integer { value, magnitude: bytes.as_ptr(), length: bytes.len() };
                list.magnitudes.push(bytes);
                entry
            });
        }
        list
    }
}

/// Names laid out for C.
pub struct Names {
    pub pointers: Vec<*const c_char>,
    _texts: Vec<CString>,
}

impl Names {
    pub fn new(names: &[String]) -> Self {
        let texts: Vec<CString> = names.iter().map(|name| c_string(name)).collect();
        Self { pointers: texts.iter().map(|text| text.as_ptr()).collect(), _texts: texts }
    }
}

/// A polynomial laid out for C, but for its names, which several may share.
pub struct Layout {
    exponents: Vec<u32>,
    coefficients: Integers,
    denominators: Option<Integers>,
}

impl Layout {
    pub fn new(polynomial: &Polynomial) -> Self {
        let (mut exponents, mut is_whole) = (Vec::new(), true);
        let numerator = |(coefficient, powers): (Rational, &[u32])| {
            exponents.extend_from_slice(powers);
            is_whole &= coefficient.denominator().is_one();
            coefficient.into_parts().0
        };
        let coefficients = polynomial.terms().map(numerator).collect();
        let denominators = polynomial.terms().map(|(coefficient, _)| IBig::from(coefficient.into_parts().1));
        Self { exponents, coefficients, denominators: (!is_whole).then(|| denominators.collect()) }
    }

    pub fn terms(&self, names: &Names) -> Terms {
        Terms {
            variables: names.pointers.as_ptr(),
            variable_count: names.pointers.len(),
            term_count: self.coefficients.entries.len(),
            exponents: self.exponents.as_ptr(),
            coefficients: self.coefficients.entries.as_ptr(),
            denominators: self.denominators.as_ref().map_or(null(), |list| list.entries.as_ptr()),
        }
    }
}
