//! Any name in ASCII that pdfLaTeX typesets with `amsmath` alone, for the braces of `\mathit`, and the way back.
//!
//! A Greek letter becomes its command, so `α` is `\mathit{\alpha}`: a bare `\alpha` is the name `alpha`. A letter that
//! the standard fonts lack becomes its number in Unicode, as in `\langle 0445\rangle`.

use super::greek;

/// The letters beyond ASCII that the standard fonts have for text.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ";
/// A `^` whose exponent is not one word.
const CARET: &str = "{}^{\\wedge}";

pub(super) fn to_latex(name: &str) -> String {
    let mut latex = String::new();
    let mut rest = name;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        latex += &match c {
            '_' | '{' | '}' | ' ' => format!("\\{c}"),
            '^' => {
                let exponent;
                (exponent, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
                if exponent.is_empty() { CARET.to_owned() } else { format!("{{}}^{{{exponent}}}") }
            }
            _ if c.is_ascii() => c.to_string(),
            _ if ACCENTED.contains(c) => format!("\\text{{{c}}}"),
            _ => match greek::name(c) {
                Some(word) => {
                    format!("\\{word}{}", if rest.starts_with(|c: char| c.is_ascii_alphabetic()) { " " } else { "" })
                }
                None => format!("\\langle {:04X}\\rangle{{}}", u32::from(c)),
            },
        };
    }
    latex
}

/// The name that [`to_latex`] would spell so. Plain text is itself.
pub(super) fn from_latex(latex: &str) -> Option<String> {
    let mut name = String::new();
    let mut rest = latex;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        if c != '\\' {
            name.extend((c != '{' && c != '}').then_some(c));
            continue;
        }
        let word;
        (word, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
        match word {
            "" => {
                name.push(rest.chars().next().filter(|&c| "_{} ".contains(c))?);
                rest = &rest[1..];
            }
            "text" | "wedge" => {}
            "langle" => {
                let number;
                (number, rest) = rest.split_once("\\rangle")?;
                name.push(char::from_u32(u32::from_str_radix(number.trim(), 16).ok()?)?);
            }
            _ => {
                name.push(greek::letter(word)?);
                rest = rest.strip_prefix(' ').unwrap_or(rest);
            }
        }
    }
    Some(name)
}
