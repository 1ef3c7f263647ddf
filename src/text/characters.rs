//! What the characters of word processors, PDF files and web pages stand for.

use crate::cast::Narrow;

/// The ASCII character that `c` is a typographic form of, or else `c`.
#[inline]
pub(super) fn fold(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    let ascii = |code: u32| char::from(code.narrow::<u8>());
    match c {
        '‐'..='―' | '−' | '﹣' | '➖' => '-',
        '∕' | '⁄' | '÷' => '/',
        'ˆ' | '↑' | '∧' => '^',
        '∗' => '*',
        '‘' | '’' => '\'',
        '“' | '”' | '„' => '"',
        'ℎ' => 'h',
        '\u{ff01}'..='\u{ff5e}' => ascii(u32::from(c) - 0xfee0),
        // Thirteen mathematical alphabets of 52 letters each, and five sets of digits.
        '\u{1d400}'..='\u{1d6a3}' => match (u32::from(c) - 0x1d400) % 52 {
            index @ 0..26 => ascii(u32::from('A') + index),
            index => ascii(u32::from('a') + index - 26),
        },
        '\u{1d7ce}'..='\u{1d7ff}' => ascii(u32::from('0') + (u32::from(c) - 0x1d7ce) % 10),
        _ => c,
    }
}

/// Whether a folded character can start a name. Raised and lowered letters cannot, nor can the imaginary unit `ⅈ`.
#[inline]
pub(super) fn is_letter(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphabetic() || c == '_';
    }
    let modifier = matches!(c, 'ª' | 'º' | 'ʰ'..='\u{36f}' | 'ᴬ'..='ᶿ' | '⁰'..='ₜ');
    c.is_alphabetic() && !modifier && !matches!(c, 'ⅈ' | 'ⅉ')
}

/// Whether a name, written as it is, would be lexed as something else.
pub(super) fn is_exotic(name: &str) -> bool {
    name.chars().any(|c| fold(c) != c || !(is_letter(c) || c.is_ascii_digit()))
}

pub(super) fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// White space, invisible marks, and the end-of-file byte of DOS.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{2061}')
        || matches!(c, '\u{2066}'..='\u{2069}' | '\u{feff}')
}

pub(super) fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().zip("0123456789+-".chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

pub(super) fn subscript(c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    let lowered = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢₖₗₘₙₒₚᵣₛₜᵤᵥₓ".chars().zip("0123456789+-aehiklmnoprstuvx".chars());
    lowered.into_iter().find(|pair| pair.0 == c).map(|pair| pair.1)
}

pub(super) fn vulgar_fraction(c: char) -> Option<&'static str> {
    let values = "1/2 1/3 2/3 1/4 3/4 1/5 2/5 3/5 4/5 1/6 5/6 1/7 1/8 3/8 5/8 7/8 1/9 1/10".split(' ');
    "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒".chars().zip(values).find(|pair| pair.0 == c).map(|pair| pair.1)
}

/// The Latin letter that a Cyrillic or Greek one cannot be told from.
pub(super) fn latin_twin(c: char) -> Option<char> {
    let twins = "асеорхуАВСЕКМНОРТХοΑΒΕΖΗΚΜΝΟΡΤΧΥ".chars().zip("aceopxyABCEKMHOPTXoABEZHKMNOPTXY".chars());
    twins.into_iter().find(|pair| pair.0 == c).map(|pair| pair.1)
}

/// Why a character has no place in a polynomial.
pub(super) fn complaint(c: char) -> String {
    let advice = match c {
        '<' | '>' | '≤' | '≥' | '≠' => "an inequality is not a polynomial; give one side, or an equation",
        '!' => "factorials are not read; write the number out",
        '|' => "an absolute value is not a polynomial",
        '√' | '∛' => "roots are not read, since the coefficients must be rational",
        '─' | '━' => "a fraction bar has three strokes or more, and a line of its own",
        '±' | '∓' => "choose one sign",
        '%' => "percentages, remainders and constants such as %pi are not read",
        '.' | '…' | '⋯' => "write every term and digit out, and use * to multiply",
        '\'' | '′' | '"' | '`' => "primes are not read, and quotes must enclose the whole polynomial",
        '\0' | '\u{fffd}' => "the text is damaged or in an unknown encoding; save it as UTF-8",
        _ if c.is_alphabetic() => "an exponent must be a number, and a subscript is written with _",
        _ => "a polynomial is made of numbers, names, brackets and + - * / ^",
    };
    if c.is_ascii_graphic() {
        return format!("unexpected `{c}`: {advice}");
    }
    format!("unexpected character `{}` (U+{:04X}): {advice}", c.escape_debug(), u32::from(c))
}

/// Whether a name is one letter, perhaps with an index: `x`, `x1`, `x_1`, `x_i`, `x_{i+1}`.
pub(super) fn is_simple(name: &str) -> bool {
    let mut rest = name.chars().skip(1);
    rest.clone().all(|c| c.is_ascii_digit() || c == '_')
        || rest.next() == Some('_') && (rest.next() == Some('{') || rest.next().is_none())
}
