//! What comes before the polynomial: a prompt, and the name that it is assigned to.

use super::characters::is_letter;
use super::lexer::{Gap, Kind, Lexer, Part, refuse_raised_line};
use super::notes::{excerpt, fault};
use super::{nesting, words};
use crate::error::{Error, Result};
use crate::poly::is_name;

/// Enough for a prompt, a label and an assignment together.
const MOST_LABELS: usize = 3;
/// The most bytes before the arrow of a function with no name.
const LONGEST_PARAMETERS: usize = 128;

/// A lone name before `=`. It is a label unless the right side turns out to use it.
pub(super) struct Label<'a> {
    pub name: String,
    /// The lexer as it stood before the name.
    pub equation: Lexer<'a>,
}

impl Label<'_> {
    /// Among several polynomials, a name that is used may stand for the one that it labels.
    pub fn refusal(self) -> Error {
        let span = nesting::trimmed(self.equation.text, self.equation.position..self.equation.text.len());
        let name = excerpt(&self.name);
        fault(span, format!("`{name}` is a label here and is also used: write out each polynomial, with no `=`"))
    }
}

/// Moves the lexer past the heading.
pub(super) fn skip<'a>(lexer: &mut Lexer<'a>) -> Result<Option<Label<'a>>> {
    refuse_raised_line(lexer.text, lexer.position)?;
    lexer.skip_caption();
    lexer.skip_gap()?;
    skip_display_braces(lexer);
    skip_prompt(lexer);
    let mut doubtful = None;
    for _ in 0..MOST_LABELS {
        let mut ahead = Lexer { part: Part::Label, ..lexer.clone() };
        let Some((name, certain)) = label(&mut ahead, lexer.part != Part::Polynomial) else { break };
        let equation = std::mem::replace(lexer, Lexer { part: lexer.part, ..ahead });
        if !certain {
            doubtful = Some(Label { name, equation });
            break;
        }
    }
    skip_parameters(lexer);
    refuse_raised_line(lexer.text, lexer.position)?;
    Ok(doubtful)
}

/// Skips the parameters of a function with no name: `x ->` and `(x, y) ->`, MATLAB's `@(x)` and Python's `lambda x:`.
fn skip_parameters(lexer: &mut Lexer) {
    let forms = [("@(", ")"), ("lambda ", ":"), ("(", ") ->"), ("(", ")->"), ("", "->")];
    let start = nesting::prefix(lexer.rest(), LONGEST_PARAMETERS).trim_start();
    if !start.starts_with(['@', 'l']) && !start.contains('>') {
        return;
    }
    let mut ahead = lexer.clone();
    ahead.eat_spaces();
    let is_found = forms.into_iter().any(|(before, after)| {
        let has_names = |it: &mut Lexer| {
            it.eat_while(|c| is_letter(c) || c.is_ascii_digit() || ", ".contains(c))
                .split(',')
                .all(|name| is_name(name.trim()))
        };
        ahead.attempt(|it| it.eat(before) && has_names(it) && it.eat(after))
    });
    if is_found {
        lexer.position = ahead.position;
    }
}

/// Drops the braces of Wikipedia's `{\displaystyle …}`, since a label or an equation may stand in them.
fn skip_display_braces(lexer: &mut Lexer) {
    let rest = lexer.rest().trim_end();
    if ["{\\displaystyle", "{\\textstyle"].iter().any(|opening| rest.starts_with(opening))
        && nesting::inside(rest).is_some_and(|inside| inside.len() + 2 == rest.len() && rest.ends_with('}'))
    {
        lexer.text = &lexer.text[..lexer.position + rest.len() - 1];
        lexer.bump();
    }
}

fn skip_prompt(lexer: &mut Lexer) {
    let number = |lexer: &mut Lexer| !lexer.eat_while(|c| c.is_ascii_digit()).is_empty();
    if lexer.eat(">>>") {
        lexer.continuation = Some("...");
    } else if lexer.eat(">>") || lexer.eat(">") {
        lexer.continuation = Some(">");
    } else if lexer.eat("sage:") {
        lexer.continuation = Some("....:");
    } else {
        let _ = lexer.eat("? ")
            || lexer.attempt(|it| (it.eat("(%i") || it.eat("(%o")) && number(it) && it.eat(")"))
            || lexer.attempt(|it| it.eat("%") && number(it) && it.eat(" ="))
            || lexer.attempt(|it| words::is_prompt(it.eat_while(char::is_alphabetic)) && (it.eat(">") || it.eat(" >")))
            || lexer.attempt(|it| {
                let numbered = (it.eat("In[") || it.eat("In [") || it.eat("Out[")) && number(it) && it.eat("]");
                if it.eat("//") {
                    it.eat_while(char::is_alphabetic);
                }
                numbered && (it.eat(":=") || it.eat(":") || it.eat("="))
            });
    }
    // A request in words: `factor x^2 - 1`.
    lexer.attempt(|it| {
        it.eat_spaces();
        let word = it.eat_while(char::is_alphabetic);
        let request = (words::is_request(word) || word == "solve") && !it.is_listed(word) && it.eat(" ");
        request && it.peek().is_some_and(char::is_alphanumeric)
    });
}

/// Reads `f =`, `poly f =`, `f(x, y) :=` or the like: the name, and whether it can only be a label. Before a text that
/// `has_only_numbers`, every name is one.
fn label(lexer: &mut Lexer, has_only_numbers: bool) -> Option<(String, bool)> {
    let mut token = lexer.next().ok().filter(|token| matches!(token.kind, Kind::Name(_)))?;
    let mut name = lexer.spelling.clone();
    let is_variable = |lexer: &Lexer, name: &str| matches!(name, "x" | "y" | "z") || lexer.is_listed(name);
    let mut certain = false;
    let first_end = token.span.end;
    token = lexer.next().ok()?;
    // FORM's `L F =` is a declaration, but `L x =` is a product.
    if matches!(token.kind, Kind::Name(_)) && words::is_declaration(&name) && !lexer.is_listed(&name) {
        if name == "L" && !lexer.spelling.starts_with(char::is_uppercase) {
            return None;
        }
        (name, certain) = (lexer.spelling.clone(), true);
        token = lexer.next().ok()?;
    }
    if let Kind::Open(close) = token.kind {
        let spaced = token.gap != Gap::None && lexer.text[first_end..].starts_with(' ') && !certain;
        let mut arguments = 0;
        while token.kind != Kind::Close(close) {
            lexer.next().ok().filter(|token| matches!(token.kind, Kind::Name(_)))?;
            token = lexer.next().ok().filter(|token| [Kind::Comma, Kind::Close(close)].contains(&token.kind))?;
            arguments += 1;
        }
        // `x(y) = 1` is a product, but `y(x) = …` and `f (x) = …` define functions.
        if arguments == 1 && (name == "x" || lexer.is_listed(&name) || spaced && is_variable(lexer, &name)) {
            return None;
        }
        certain = true;
        token = lexer.next().ok()?;
    }
    match token.kind {
        // `x : 2` is how some countries write a division.
        Kind::Assign if token.span.len() == 1 && !certain && is_variable(lexer, &name) => None,
        Kind::Assign => Some((name, true)),
        Kind::Equals if has_only_numbers => Some((name, true)),
        Kind::Equals if certain || !is_variable(lexer, &name) => Some((name, certain)),
        _ => None,
    }
}
