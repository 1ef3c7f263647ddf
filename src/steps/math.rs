//! Formulas in plain text and in LaTeX, shortened to fit in a sentence.
//!
//! A sentence is put together by `format!`. A [`Math`] prints both its spellings there, between control characters that
//! no formula has, and [`parts`] takes the finished sentence apart at those.

use std::fmt;
use std::ops::Range;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::list;
use super::shape::unknowns;
use crate::answer::Value;
use crate::poly::{Poly, Spelling};
use crate::step::counted;
use crate::text::print::Printer;
use crate::{Answer, Decimal, Format, Polynomial, Power, Rational, StepPart, cast};

/// What stands round a formula, and what stands between its two spellings.
const FENCE: char = '\u{1}';
const DIVIDER: char = '\u{2}';

/// A sum with more terms keeps only so many at its start and at its end.
const MOST_TERMS: usize = 12;
const FIRST_TERMS: usize = 3;
const LAST_TERMS: usize = 2;
/// The same for the digits of a number.
const MOST_DIGITS: usize = 40;
const END_DIGITS: usize = 10;
/// The digits of a wider number would take too long to find.
const MOST_BITS: usize = 1 << 17;
/// The most plain text in one formula.
pub(super) const MOST_LENGTH: usize = 400;
/// A longer product is given as a list, which is summarised.
const MOST_FACTORS: usize = 12;

#[derive(Clone, PartialEq)]
pub(super) struct Math {
    text: String,
    latex: String,
}

impl Math {
    /// The formula that `spell` gives for the plain format and for LaTeX.
    pub fn new(spell: &dyn Fn(Format) -> String) -> Self {
        let [text, latex] = [Format::Plain, Format::Latex]
            .map(|format| with_short_numbers(&spell(format).replace(char::is_control, " "), format));
        Self { text, latex }
    }

    pub fn spelled(text: &str, latex: &str) -> Self {
        Self::new(&|format| if format == Format::Latex { latex } else { text }.to_owned())
    }

    /// Words in brackets, which stand for what is too long to be shown.
    pub fn described(words: &str) -> Self {
        Self::spelled(&format!("[{words}]"), &format!("\\text{{[{words}]}}"))
    }

    pub fn integer(n: &IBig) -> Self {
        Self::rational(n.clone().into())
    }

    pub fn rational(value: Rational) -> Self {
        Self::of(&Polynomial::constant(value))
    }

    pub fn decimal(value: &Decimal) -> Self {
        Self::scientific(&value.to_string())
    }

    /// A number that may be written as `3e-5`.
    pub fn scientific(text: &str) -> Self {
        let latex = text.split_once('e').map(|(digits, power)| format!("{digits} \\cdot 10^{{{power}}}"));
        Self::spelled(text, latex.as_deref().unwrap_or(text))
    }

    /// A polynomial, with only its first and last terms if it is long.
    pub fn of(f: &Polynomial) -> Self {
        let starts = term_starts(f);
        let count = starts.len() - 1;
        let whole = |terms: Range<usize>| sum(f, starts[terms.start]..starts[terms.end]);
        let shortened = |first: usize, last: usize| {
            let (head, tail) = (whole(0..first)?, whole(count - last..count)?);
            Some(Self::new(&|format| {
                let (sign, tail) =
                    tail.get(format).strip_prefix('-').map_or(('+', tail.get(format)), |rest| ('-', rest));
                format!("{} + {} {sign} {tail}", head.get(format), gap(count - first - last, "term", format))
            }))
        };
        let fitting = |math: Option<Self>| math.filter(|math| math.length() <= MOST_LENGTH);
        let ends = |first, last| if count > first + last { fitting(shortened(first, last)) } else { None };
        let all = if count <= MOST_TERMS { fitting(whole(0..count)) } else { None };
        all.or_else(|| ends(FIRST_TERMS, LAST_TERMS)).or_else(|| ends(1, 1)).unwrap_or_else(|| describe(f, count))
    }

    /// A constant times powers, as an answer prints them, unless that is long.
    pub fn product(constant: &Polynomial, factors: &[Power]) -> Option<Self> {
        let is_short = |f: &Polynomial| f.numerator.len() <= 2 * MOST_TERMS && is_printable(f);
        if factors.len() > MOST_FACTORS || !is_short(constant) || !factors.iter().all(|own| is_short(&own.polynomial)) {
            return None;
        }
        let value = match constant.spelling {
            Spelling::Decimal { .. } => Value::NearbyFactors {
                distance: Decimal::new(IBig::ZERO, 0),
                denominator_distance: None,
                relative_distance: None,
            },
            _ => Value::Factors { field: None },
        };
        let empty = Answer::new(crate::Domain::Rationals, [].into(), Rational::ONE, value);
        let answer = Answer { constant: constant.clone(), factors: factors.to_vec(), ..empty };
        Some(Self::new(&|format| without_guard(answer.to_text(format)))).filter(|math| math.length() <= MOST_LENGTH)
    }

    pub fn get(&self, format: Format) -> &str {
        if format == Format::Latex { &self.latex } else { &self.text }
    }

    pub fn length(&self) -> usize {
        self.text.len()
    }

    pub fn equals(&self, other: &Self) -> Self {
        Self::new(&|format| format!("{} = {}", self.get(format), other.get(format)))
    }

    /// Whether none of these `signs` stands outside all brackets.
    pub fn is_free_of(&self, signs: &str) -> bool {
        let mut depth = 0i32;
        self.text.chars().all(|c| {
            depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
            depth > 0 || !signs.contains(c)
        })
    }

    /// In brackets, unless it is one name, one call or one whole number.
    pub fn bracketed(&self) -> Self {
        if self.is_free_of(" +-*/^.") && !self.text.starts_with("sqrt(") {
            return self.clone();
        }
        Self { text: format!("({})", self.text), latex: format!("\\left({}\\right)", self.latex) }
    }

    pub fn power(&self, exponent: &dyn fmt::Display) -> Self {
        let Self { text, latex } = self.bracketed();
        match &exponent.to_string()[..] {
            "1" => self.clone(),
            whole if whole.parse::<IBig>().is_ok() => {
                Self::spelled(&format!("{text}^{whole}"), &format!("{latex}^{{{whole}}}"))
            }
            other => Self::spelled(&format!("{text}^({other})"), &format!("{latex}^{{{other}}}")),
        }
    }

    /// The product of some formulas, none of which is a sum.
    pub fn times(factors: &[Self]) -> Self {
        Self::new(&|format| {
            let mut product = String::new();
            for factor in factors.iter().map(|factor| factor.get(format)) {
                product += match format {
                    _ if product.is_empty() => "",
                    Format::Latex
                        if factor.starts_with(|c: char| c.is_ascii_digit()) || factor.starts_with("\\frac") =>
                    {
                        " \\cdot "
                    }
                    Format::Latex => " ",
                    _ => "*",
                };
                product += factor;
            }
            if product.is_empty() { "1".to_owned() } else { product }
        })
    }
}

impl fmt::Display for Math {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{FENCE}{}{DIVIDER}{}{FENCE}", self.text, self.latex)
    }
}

/// The words and the formulas of some sentences. If a word comes first, it gets a capital.
pub(super) fn parts(sentences: &str) -> Vec<StepPart> {
    let part = |run: &str| match run.split_once(DIVIDER) {
        Some((text, latex)) => StepPart { text: text.to_owned(), latex: Some(latex.to_owned()) },
        None => StepPart { text: run.to_owned(), latex: None },
    };
    capitalized(sentences).split(FENCE).filter(|run| !run.is_empty()).map(part).collect()
}

pub(super) fn capitalized(words: &str) -> String {
    let mut words = words.to_owned();
    words.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    words
}

/// The polynomials of some powers, as a list in a sentence.
pub(super) fn bases(powers: &[&Power]) -> String {
    list(powers.len(), &|index| Math::of(&powers[index].polynomial).to_string())
}

/// A text without the `1*` that lets a long name be read back.
fn without_guard(text: String) -> String {
    let (sign, size) = text.split_at(usize::from(text.starts_with('-')));
    size.strip_prefix("1*").map(|rest| [sign, rest].concat()).unwrap_or(text)
}

/// Where each printed term starts, and then the end. Terms that differ only in numbers may print as one.
fn term_starts(f: &Polynomial) -> Vec<usize> {
    let (terms, unknowns) = (&f.numerator, unknowns(f));
    let is_gathered = matches!(f.spelling, Spelling::Closed(..) | Spelling::Decimal { .. });
    let is_start = |&term: &usize| {
        !is_gathered || term == 0 || terms.exponents(term)[..unknowns] != terms.exponents(term - 1)[..unknowns]
    };
    (0..terms.len()).filter(is_start).chain([terms.len()]).collect()
}

fn is_printable(f: &Polynomial) -> bool {
    f.numerator.height().max(f.denominator.bit_len()) <= MOST_BITS
}

/// The sum of these `terms` of `f`, unless it would take long to print.
fn sum(f: &Polynomial, terms: Range<usize>) -> Option<Math> {
    if terms.len() > MOST_LENGTH {
        return None;
    }
    let mut numerator = Poly::zero(f.numerator.arity());
    terms.for_each(|term| numerator.push(f.numerator.exponents(term), f.numerator.coefficients()[term].clone()));
    let part = Polynomial { denominator: f.denominator.clone(), ..f.with_numerator(numerator) };
    let spell = |format| match f.spelling {
        Spelling::Decimal { .. } => Printer::of(f, format).decimal_sum(&part),
        _ => Printer::of(f, format).sum(&part.numerator, &part.denominator),
    };
    is_printable(&part).then(|| Math::new(&spell))
}

/// What stands for an `f` of `count` terms, of which even the first and the last are too long.
fn describe(f: &Polynomial, count: usize) -> Math {
    let digits = cast::count(f.numerator.height().max(f.denominator.bit_len()) as f64 * std::f64::consts::LOG10_2);
    Math::described(&match f.numerator.is_constant() {
        true => format!("a number of about {digits} digits"),
        false => format!("a long expression with {}", counted(count, "term")),
    })
}

/// The ellipsis for so many terms, digits or factors.
pub(super) fn gap(count: usize, noun: &str, format: Format) -> String {
    match format {
        Format::Latex => format!("\\cdots\\text{{({})}}\\cdots", counted(count, noun)),
        _ => format!("...({})...", counted(count, noun)),
    }
}

/// The text with the middle of each long run of digits left out.
fn with_short_numbers(text: &str, format: Format) -> String {
    let mut short = String::new();
    let mut rest = text;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let length = rest[start..].bytes().take_while(u8::is_ascii_digit).count();
        let end = start + length;
        if length > MOST_DIGITS {
            let gap = gap(length - 2 * END_DIGITS, "digit", format);
            short.extend([&rest[..start + END_DIGITS], &gap, &rest[end - END_DIGITS..end]]);
        } else {
            short += &rest[..end];
        }
        rest = &rest[end..];
    }
    short + rest
}
