//! Results as text.

use std::ffi::{CString, c_char, c_int};

use crate::boundary::{Result, Status, c_string, create, invalid};

/// How text is spelled. Each form reads back in.
#[repr(C)]
pub enum Format {
    /// As the command prints it.
    Plain = 0,
    /// For Python and SymPy.
    Python = 1,
    /// For Mathematica.
    Mathematica = 2,
    /// For LaTeX.
    Latex = 3,
    /// For SymPy's `sympify`, with no names defined.
    Sympy = 4,
    /// For FORM, where a fraction is `rat(numerator, denominator)`.
    Form = 5,
}

/// An exact decimal number.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Decimal {
    /// All its digits, as in `-1.4140` or `3e-4`.
    pub text: *const c_char,
    /// The nearest double, which is zero or infinite beyond the range of doubles.
    pub value: f64,
}

impl Decimal {
    pub(crate) const ZERO: Self = Self { text: c"0".as_ptr(), value: 0.0 };
}

/// A decimal laid out for C, with the text that it points to.
pub struct Digits {
    text: CString,
    value: f64,
}

impl Digits {
    pub fn new(number: &rootfactor::Decimal) -> Self {
        let text = number.to_string();
        // Parsing takes linear time, where the exact quotient would take a gcd.
        Self { value: text.parse().unwrap_or_else(|_| number.to_f64()), text: c_string(&text) }
    }

    pub fn decimal(&self) -> Decimal {
        Decimal { text: self.text.as_ptr(), value: self.value }
    }
}

fn spelling(format: c_int) -> Result<rootfactor::Format> {
    let known = [
        (Format::Plain as c_int, rootfactor::Format::Plain),
        (Format::Python as c_int, rootfactor::Format::Python),
        (Format::Mathematica as c_int, rootfactor::Format::Mathematica),
        (Format::Latex as c_int, rootfactor::Format::Latex),
        (Format::Sympy as c_int, rootfactor::Format::Sympy),
        (Format::Form as c_int, rootfactor::Format::Form),
    ];
    let found = known.into_iter().find(|&(code, _)| code == format);
    found.map(|(_, format)| format).ok_or_else(|| invalid(format!("{format} is not a format")))
}

/// Gives the caller what `write` makes in a `rootfactor_format`.
pub unsafe fn spell(
    format: c_int,
    text: *mut *mut c_char,
    write: impl FnOnce(rootfactor::Format) -> Result<String>,
) -> Status {
    unsafe { create(text, "text", || Ok(c_string(&write(spelling(format)?)?).into_raw())) }
}

/// Frees text from the library, whose length must not have been changed. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_text_free(text: *mut c_char) {
    if !text.is_null() {
        drop(unsafe { CString::from_raw(text) });
    }
}
