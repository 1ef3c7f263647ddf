//! The spellings of names, and the calls that only spell a bracket, a number or a name.

use super::brackets::{DEEPEST_CALL, Owner};
use super::cursor::{Lexer, Part};
use super::token::{Kind, Marking};
use crate::error::Result;
use crate::text::characters::is_letter;
use crate::text::notes::fault;
use crate::text::words::{self, Role};
use crate::text::{greek, nesting, opaque};
use crate::{limits, poly};

impl Lexer<'_> {
    pub(in crate::text) fn name(&mut self) -> Result<Kind> {
        let start = self.position;
        if self.previous.ends_operand() && self.peek() == Some('_') {
            let message = "a subscript must touch its name, and come before the exponent: write x_1^2";
            return Err(fault(start..start + self.rest().chars().next().map_or(0, char::len_utf8), message));
        }
        let mut marking = self.word();
        if self.previous == Kind::Number && self.conventions.unit == Some(self.spelling.as_str()) {
            return self.unit(start);
        }
        if self.conventions.has_form_unit && self.is_form_unit() {
            return self.unit(start);
        }
        if self.spelling.len() > 1
            && self.is_extended
            && !matches!(self.peek(), Some('+' | '-' | '*' | ')'))
            && let Some(function) = self.function(&self.spelling.clone(), false)
        {
            return Ok(function);
        }
        if matches!(self.peek(), Some('+' | '-' | '*' | '^' | ')') | None) {
            return Ok(Kind::Name(marking));
        }
        if let Some(kind) = self.call()? {
            return Ok(kind);
        }
        if self.is_called() {
            return self.opaque_call(start);
        }
        self.subscripts()?;
        while !self.has_braces() && self.attempt(|lexer| lexer.eat("[") && lexer.indices("]", false)) {
            marking = Marking::Whole;
        }
        if self.is_called() {
            return self.opaque_call(start);
        }
        let indexable = |lexer: &Self| lexer.spelling.chars().count() == 1 && !lexer.is_listed(&lexer.spelling);
        if self.peek() == Some('(') && indexable(self) {
            while self.attempt(|lexer| lexer.eat("(") && lexer.indices(")", false)) {
                marking = Marking::Indexed;
            }
        }
        Ok(Kind::Name(marking))
    }

    /// Whether the word that has just been read is `i_`, with no subscript after it.
    fn is_form_unit(&self) -> bool {
        self.spelling == words::FORM_UNIT && !self.rest().starts_with(['(', '[', '\\'])
    }

    /// Spells a run of letters and digits. One with a letter in Mathematica's spelling is one name, as it is there.
    fn word(&mut self) -> Marking {
        let mut marking = Marking::Bare;
        loop {
            match self.peek() {
                Some('_') if !self.spelling.is_empty() && self.rest().starts_with("_{") => break,
                Some('π') if self.part == Part::Number && !self.spelling.is_empty() => break,
                Some('a'..='z')
                    if self.is_latex && matches!(self.spelling.len(), 3 | 4) && self.ends_latex_subscript() =>
                {
                    break;
                }
                Some(c) if is_letter(c) || c.is_ascii_digit() => {
                    self.spelling.push(c);
                    self.bump();
                }
                Some('\\') if self.eat_continuation() => {}
                Some('\\') => {
                    let Some((name, length)) = greek::named_character(self.rest()) else { break };
                    self.spelling.push_str(&name);
                    self.position += length;
                    marking = Marking::Whole;
                }
                _ => break,
            }
        }
        marking
    }

    /// Whether the letter that comes next is a factor after a subscript, as in `a_1b` and `a_nx^2`. LaTeX reads every
    /// letter so, but the writers of `v_max` and `u_xx` did not mean that.
    fn ends_latex_subscript(&self) -> bool {
        let rest = nesting::prefix(self.rest(), limits::NAME);
        let name_length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
        let tail = &rest[..name_length];
        let is_factor = match self.spelling.as_bytes() {
            // LaTeX allows no second subscript on one letter, as in `a_ix_i`.
            [_, b'_', b'a'..=b'z'] if tail.as_bytes().get(1) == Some(&b'_') => true,
            [_, b'_', b'a'..=b'w'] => matches!(tail, "x" | "y" | "z"),
            [_, b'_', b'0'..=b'9'] | [_, b'_', b'0'..=b'9', b'0'..=b'9'] => true,
            _ => false,
        };
        is_factor && !self.is_listed(&[&self.spelling, tail].concat())
    }

    /// Reads on if the name just spelled is a function that only spells a bracket, a number or a name.
    fn call(&mut self) -> Result<Option<Kind>> {
        let word = self.spelling.as_str();
        let opened = self.rest().starts_with(['(', '[', '.']) || self.rest().starts_with(" (");
        if !opened || word.len() == 1 && word != "S" || self.is_listed(word) {
            return Ok(None);
        }
        let word_is_symbol = word == "Symbol";
        let qualified = |lexer: &mut Self| lexer.eat(".") && lexer.peek().is_some_and(is_letter);
        let (kind, scan): (Kind, fn(&mut Self) -> bool) = match word {
            _ if words::is_module(word) && self.clone().attempt(qualified) => return self.member().map(Some),
            // SymPy's `S(1)/2`.
            "S" => (Kind::Number, |lexer| {
                lexer.spelling.push('_');
                lexer.eat("(") && lexer.digits() && lexer.eat(")") && lexer.peek() == Some('/')
            }),
            "Subscript" => (Kind::Name(Marking::Whole), |lexer| {
                let is_expression = |lexer: &mut Self| lexer.stem() && lexer.index_expression("]");
                lexer.eat("[") && (lexer.attempt(|lexer| lexer.indices("]", true)) || is_expression(lexer))
            }),
            // SymPy's `Symbol('lambda')`.
            "Symbol" => (Kind::Name(Marking::Whole), |lexer| {
                let Some(quote) =
                    ["'", "\""].into_iter().find(|quote| lexer.attempt(|it| it.eat("(") && it.eat(quote)))
                else {
                    return false;
                };
                let name = nesting::prefix(lexer.rest(), limits::NAME + 1).split(quote).next().unwrap_or("");
                lexer.spelling.extend(["_", name]);
                (poly::is_name(name) || opaque::is_call(name)) && lexer.eat(name) && lexer.eat(quote) && lexer.eat(")")
            }),
            "Rational" | "Fraction" => (Kind::Number, |lexer| {
                let opened = lexer.eat("(") || lexer.eat("[");
                lexer.spelling.push('_');
                lexer.spelling.push_str(if lexer.rest().starts_with('-') { "-" } else { "" });
                lexer.eat("-");
                let numerator = opened && lexer.digits() && lexer.eat(",");
                lexer.eat_spaces();
                lexer.spelling.push('/');
                numerator && lexer.digits() && (lexer.eat(")") || lexer.eat("]"))
            }),
            "rat" | "convert" if self.part != Part::Label => return Ok(self.call_with_comma()),
            _ => return Ok(self.wrapper()),
        };
        let head = self.spelling.len() + 1;
        let found = self.attempt(scan);
        if found {
            self.spelling.drain(..head);
        }
        let valid = kind == Kind::Number || word_is_symbol || self.spelling.starts_with(is_letter);
        if found && !valid {
            return Err(fault(self.position - 1..self.position, "a subscript must be on a name"));
        }
        Ok(found.then(|| if word_is_symbol { self.quoted() } else { kind }))
    }

    /// Reads what follows a module's name, as in `sympy.factor(`.
    fn member(&mut self) -> Result<Kind> {
        self.bump();
        self.eat("polynomial.");
        let start = self.position;
        self.spelling = self.eat_while(|c| is_letter(c) || c.is_ascii_digit()).to_owned();
        let unknown = fault(start..self.position, "this function is not read: give the polynomial alone");
        // Only one prefix is allowed, so this recurses once.
        let call = if self.peek() == Some('(') { self.call()? } else { None };
        let call = call.or_else(|| self.function(&self.spelling.clone(), false));
        call.or((self.is_extended && self.spelling == "I").then_some(Kind::Name(Marking::Whole))).ok_or(unknown)
    }

    /// Reads the bracket of FORM's `rat(a, b)` or of Maple's `convert(f, parfrac, x)`. With other arguments these words
    /// are names like any other.
    fn call_with_comma(&mut self) -> Option<Kind> {
        let arguments = self.rest().strip_prefix('(')?;
        // Deeper down the parser refuses the comma, and to look for it would take quadratic time.
        if self.brackets.depth < DEEPEST_CALL {
            let (place, _) = nesting::outside(arguments).find(|&(_, c)| c == ',' || nesting::is_closing(c))?;
            let second = arguments[place..].strip_prefix(',')?;
            (self.spelling == "rat" || words::after_parfrac(second).is_some()).then_some(())?;
        }
        self.brackets.next = if self.spelling == "rat" { Owner::Ratio } else { Owner::Call(Role::Apart) };
        self.bump();
        Some(Kind::Open(')'))
    }

    /// Reads the bracket after the name just spelled, if that is a wrapper in this part of the text.
    fn wrapper(&mut self) -> Option<Kind> {
        let word = self.spelling.as_str();
        let brackets = [("(", '(', ')'), ("[", '[', ']'), (" (", '(', ')')];
        let (written, open, close) = brackets.into_iter().find(|entry| self.rest().starts_with(entry.0))?;
        let role = words::role(word, open)?;
        let is_outermost = matches!(self.previous, Kind::Start | Kind::Equals | Kind::Assign | Kind::Open(_))
            && self.brackets.are_calls();
        let is_wrapper = match (role, self.part) {
            (_, Part::Label) => words::is_request(word) || word.eq_ignore_ascii_case("poly"),
            _ if role.changes_nothing() => true,
            (Role::Modular, _) => self.is_extended,
            (Role::Solve | Role::Equation, _) => is_outermost,
            (Role::Minimal, Part::Number) | (Role::Descending | Role::Ascending, Part::List) => is_outermost,
            _ => false,
        };
        if is_wrapper {
            self.position += written.len();
            self.brackets.next = Owner::Call(role);
        }
        is_wrapper.then_some(Kind::Open(close))
    }
}
