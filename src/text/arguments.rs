//! The arguments after the polynomial in a pasted call, as in `factor(f, x)` or `Poly(f, x, y, domain='ZZ')`.
//!
//! Variables change nothing, and are dropped. Any other argument may ask for another field, and is refused.

use super::lexer::{Kind, Lexer};

/// The brackets that are open, and which of the outermost 64 belong to a call.
#[derive(Clone, Copy, Default)]
pub(super) struct Brackets {
    depth: u32,
    calls: u64,
}

impl Brackets {
    /// A text is too short to open 2³² brackets.
    pub fn open(&mut self, is_call: bool) {
        self.calls |= u64::from(is_call).unbounded_shl(self.depth);
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.take_call();
        self.depth = self.depth.saturating_sub(1);
    }

    /// Whether the innermost bracket is a call's. It says so once, so that no list is scanned twice.
    fn take_call(&mut self) -> bool {
        let bit = 1u64.unbounded_shl(self.depth.wrapping_sub(1));
        let is_call = self.calls & bit != 0;
        self.calls &= !bit;
        is_call
    }
}

impl Lexer<'_> {
    /// What a comma is: the end of a call if only variables follow, which are then spelled with spaces between.
    pub fn comma(&mut self) -> Kind {
        if self.attempt(Self::skip_domain) {
            return Kind::Close(')');
        }
        if !self.brackets.take_call() {
            return Kind::Comma;
        }
        let mut ahead = Self { brackets: Brackets::default(), previous: Kind::Comma, ..self.clone() };
        let Some((names, close)) = ahead.variables() else { return Kind::Comma };
        (self.spelling, self.position) = (names, ahead.position);
        Kind::Close(close)
    }

    /// Reads `x, y)`, `[x y])` or the like.
    fn variables(&mut self) -> Option<(String, char)> {
        let (mut names, mut list) = (Vec::new(), None);
        loop {
            let token = self.next().ok()?;
            match token.kind {
                Kind::Name(_) if token.after == Kind::Comma || list.is_some() => names.push(self.spelling.clone()),
                Kind::Open(close) if list.is_none() && token.after == Kind::Comma && self.spelling.is_empty() => {
                    list = Some(close)
                }
                Kind::Close(close) if list == Some(close) => list = None,
                Kind::Close(close) if list.is_none() && !names.is_empty() => return Some((names.join(" "), close)),
                Kind::Comma if token.after != Kind::Comma => {}
                _ => return None,
            }
        }
    }

    /// Skips the end of SymPy's `Poly(…, x, y, domain='QQ')`.
    fn skip_domain(&mut self) -> bool {
        const LONGEST_LIST: usize = 1 << 10;
        let listing = |c: &char| c.is_alphanumeric() || matches!(c, '_' | ',' | ' ');
        let list: usize = self.rest().chars().take(LONGEST_LIST).take_while(listing).map(char::len_utf8).sum();
        let named = matches!(self.rest()[..list].trim_end().rsplit([' ', ',']).next(), Some("domain"));
        self.position += list;
        let assigned = named && self.eat("=");
        self.eat_spaces();
        assigned && ["'ZZ')", "'QQ')", "\"ZZ\")", "\"QQ\")", "ZZ)", "QQ)"].iter().any(|domain| self.eat(domain))
    }
}
