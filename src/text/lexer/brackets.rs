//! What the lexer remembers of a pasted call: its brackets, and what its options ask for.

use crate::text::notes::Span;

/// What an option of a call asks for.
#[derive(Clone)]
pub(in crate::text) enum Request {
    /// The numbers at this place in the text.
    Numbers(Span),
    Gaussian,
    /// The modulus at this place.
    Modulus(Span),
}

/// The brackets that are open, and which of the outermost 64 belong to a call.
#[derive(Clone, Copy, Default)]
pub(in crate::text) struct Brackets {
    pub depth: u32,
    calls: u64,
    /// Those of `factor`, where a bare `I` names a field and not a variable.
    pub factorings: u64,
}

impl Brackets {
    /// `call` is the name before the bracket, if any. A text is too short to open 2³² brackets.
    pub fn open(&mut self, call: &str) {
        let bit = 1u64.unbounded_shl(self.depth);
        self.calls |= if call.is_empty() { 0 } else { bit };
        self.factorings =
            self.factorings & !bit | if call.starts_with("factor") || call.starts_with("Factor") { bit } else { 0 };
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.take_call();
        self.depth = self.depth.saturating_sub(1);
    }

    /// Whether the innermost bracket is a call's. It says so once, so that no list is scanned twice.
    pub fn take_call(&mut self) -> bool {
        let bit = 1u64.unbounded_shl(self.depth.wrapping_sub(1));
        let is_call = self.calls & bit != 0;
        self.calls &= !bit;
        is_call
    }
}
