//! A real or complex decimal as people write it, and how far its digits can be trusted.

use std::f64::consts::LOG2_10;

use dashu_int::IBig;

use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::cast::{self, Narrow};
use crate::decimal::power_of_ten;
use crate::error::{Error, Result};
use crate::limits;
use crate::sort::Arrange;

/// A number with so many digits may be a double in print, and so many of its bits may be good.
const DOUBLE_DIGITS: [usize; 2] = [15, 32];
const DOUBLE_BITS: [f64; 2] = [51.0, 46.0];

/// A number that is known to the digits that were written.
pub(crate) struct Measurement {
    pub value: Complex<Big>,
    /// The base-two logarithm of the largest error that the digits allow.
    pub log_error: f64,
    pub precision: usize,
    significant: usize,
}

/// The real or the imaginary part: `digits`·10^`place`.
#[derive(Default)]
struct Part {
    digits: IBig,
    place: i64,
    significant: usize,
}

impl Measurement {
    /// Reads `a`, `bi` or their sum. A part may be rounded or cut off, so it is trusted to one unit of its last place.
    pub fn read(text: &str) -> Result<Self> {
        let mut cursor = Cursor { text, at: 0 };
        let mut parts: [Option<Part>; 2] = [None, None];
        cursor.skip_blanks();
        // Python prints a complex number in brackets.
        let end = if cursor.take(&["("]) { ")" } else { "" };
        loop {
            let (start, is_first) = (cursor.skip_blanks(), parts.iter().all(Option::is_none));
            if !is_first && text[start..].trim_end() == end {
                break;
            }
            let (part, imaginary) = cursor.part(is_first)?;
            if parts[usize::from(imaginary)].replace(part).is_some() {
                return Err(cursor.fault(start));
            }
        }
        let most = parts.iter().flatten().map(|part| part.significant).max().unwrap_or(0);
        // Beside 0.86602540378i, the short -0.5 is meant exactly.
        let inexact = parts.iter().flatten().filter(|part| 2 * part.significant >= most);
        let place = inexact.map(|part| part.place).max().unwrap_or(0);
        let log_error = place as f64 * LOG2_10 + if parts.iter().all(Option::is_some) { 0.5 } else { 0.0 };
        let precision = 8 * most + 128;
        let [re, im] = parts.map(Option::unwrap_or_default).map(|Part { digits, place, .. }| {
            let big = |n: IBig| Big::from_integer(&n, 0, precision);
            big(digits * power_of_ten(place)).mul(&big(power_of_ten(-place).into()).recip())
        });
        Ok(Self { value: Complex { re, im }, log_error, precision, significant: most })
    }

    /// The logarithms of larger errors that a program's output may have, in rising order: that of a double, that of a
    /// double after some arithmetic, and two wrong digits at the end of a longer number.
    pub fn noisy_errors(&self) -> Vec<f64> {
        let nearest = Complex::<f64>::from_big(&self.value, 0).to_big();
        let is_double = self.significant <= DOUBLE_DIGITS[1] || self.value.sub(&nearest).log2() <= self.log_error;
        let mut errors: Vec<f64> =
            DOUBLE_BITS.iter().filter(|_| is_double).map(|bits| self.value.log2() - bits).collect();
        errors.extend((self.significant > 18).then_some(self.log_error + 2.0 * LOG2_10));
        errors.retain(|&error| self.significant >= DOUBLE_DIGITS[0] && error > self.log_error);
        errors.arrange_by(f64::total_cmp);
        errors
    }
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    fn take_while(&mut self, wanted: fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let length = rest.len() - rest.trim_start_matches(wanted).len();
        self.at += length;
        &rest[..length]
    }

    fn skip_blanks(&mut self) -> usize {
        self.take_while(|c| c.is_whitespace() || c == '\u{feff}');
        self.at
    }

    fn take(&mut self, choices: &[&str]) -> bool {
        let found = choices.iter().find(|&choice| self.text[self.at..].starts_with(choice));
        self.at += found.map_or(0, |choice| choice.len());
        found.is_some()
    }

    fn sign(&mut self) -> Option<i64> {
        if self.take(&["-", "−", "–"]) { Some(-1) } else { self.take(&["+"]).then_some(1) }
    }

    fn fault(&self, at: usize) -> Error {
        let length = self.text[at..].chars().next().map_or(0, char::len_utf8);
        let message = "expected a decimal number, such as 1.41421356237 or -0.5+0.86602540378i".into();
        Error::Input { message, span: Some(at..at + length) }
    }

    /// A signed part, and whether it is imaginary.
    fn part(&mut self, is_first: bool) -> Result<(Part, bool)> {
        const UNITS: &[&str] = &["im", "i", "I", "j"];
        let sign = self.sign().or(is_first.then_some(1)).ok_or_else(|| self.fault(self.at))?;
        let start = self.skip_blanks();
        if self.take(UNITS) {
            return Ok((Part { digits: sign.into(), place: 0, significant: 1 }, true));
        }
        let whole = self.take_while(|c| c.is_ascii_digit());
        let fraction = if self.take(&["."]) { self.take_while(|c| c.is_ascii_digit()) } else { "" };
        self.take(&["...", "…"]);
        // Mathematica's mark of precision.
        if self.take(&["`"]) {
            self.take_while(|c| c.is_ascii_digit() || c == '.');
        }
        let mut exponent = 0.0;
        if self.take(&["e", "E", " E", "*^"]) {
            let sign = self.sign().unwrap_or(1) as f64;
            exponent =
                sign * self.take_while(|c| c.is_ascii_digit()).parse::<f64>().map_err(|_| self.fault(self.at))?;
        }
        let digits = [whole, fraction].concat();
        if (exponent.abs() + digits.len() as f64) * LOG2_10 > limits::FRACTION_BITS as f64 {
            return Err(Error::Limit(format!("the number passes the size limit of {} bits", limits::FRACTION_BITS)));
        }
        let part = Part {
            digits: digits.parse::<IBig>().map_err(|_| self.fault(start))? * sign,
            place: cast::whole(exponent) - fraction.len().narrow::<i64>(),
            significant: digits.trim_start_matches('0').len(),
        };
        self.skip_blanks();
        let times = self.take(&["*"]);
        self.skip_blanks();
        let imaginary = self.take(UNITS);
        if times && !imaginary { Err(self.fault(self.at)) } else { Ok((part, imaginary)) }
    }
}
