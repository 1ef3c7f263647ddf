//! What the lexer remembers of a pasted call: its brackets, and what its options ask for.

use crate::text::notes::Span;
use crate::text::words::Role;

/// The depth to which calls are told from other brackets.
pub(super) const DEEPEST_CALL: usize = 64;

/// What a text asks for besides its polynomial.
#[derive(Clone)]
pub(in crate::text) enum Request {
    /// The field of the numbers at this place in the text.
    Numbers(Span),
    /// The field of the text's own numbers, `I` among them.
    OwnField,
    Gaussian,
    /// The same as `OwnField`, since the imaginary unit is written out at this place.
    Unit(Span),
    /// The modulus at this place.
    Modulus(Span),
    /// Partial fractions in the variable of this name.
    Variable(String),
}

/// What an open bracket belongs to.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::text) enum Owner {
    #[default]
    Nothing,
    Call(Role),
    /// A logarithm whose second argument, its base, has been read ahead.
    Logarithm,
    /// FORM's `rat(a, b)`, before its comma.
    Ratio,
}

/// The brackets that are open.
#[derive(Clone, Copy)]
pub(in crate::text) struct Brackets {
    pub depth: usize,
    owners: [Owner; DEEPEST_CALL],
    /// The owner of the next bracket to open.
    pub next: Owner,
}

impl Default for Brackets {
    fn default() -> Self {
        Self { depth: 0, owners: [Owner::Nothing; DEEPEST_CALL], next: Owner::Nothing }
    }
}

impl Brackets {
    pub fn open(&mut self) {
        let owner = std::mem::take(&mut self.next);
        if let Some(place) = self.owners.get_mut(self.depth) {
            *place = owner;
        }
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    pub fn innermost(&self) -> Owner {
        self.owners.get(self.depth.wrapping_sub(1)).copied().unwrap_or_default()
    }

    /// Gives the owner of the innermost bracket only once, so that no list of arguments is scanned twice.
    pub fn take_innermost(&mut self) -> Owner {
        self.owners.get_mut(self.depth.wrapping_sub(1)).map(std::mem::take).unwrap_or_default()
    }

    /// Whether every open bracket is a call's, so that what stands here is about the whole polynomial.
    pub fn are_calls(&self) -> bool {
        self.owners.get(..self.depth).is_some_and(|open| open.iter().all(|owner| matches!(owner, Owner::Call(_))))
    }
}
