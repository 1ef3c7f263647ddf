//! What an answer over a domain says whatever its job, laid out for C.

use std::ffi::c_char;
use std::rc::Rc;

use rootfactor::{Answer, Domain, Note, NoteKind};

use crate::boundary::{Result, output};
use crate::definition::Definitions;
use crate::evidence::Steps;
use crate::terms::{Integer, Integers, Names};
use crate::text::{Decimal, Digits};

pub struct Summary {
    pub answer: Answer,
    pub definitions: Rc<Definitions>,
    pub steps: Steps,
    /// One integer, which is 0 outside a prime field.
    modulus: Integers,
    distance: Option<Digits>,
    denominator_distance: Option<Digits>,
    /// The message of each note on factors that were cancelled.
    cancelled: Names,
}

impl Summary {
    pub fn new(answer: Answer) -> Self {
        let modulus = if let Domain::PrimeField(prime) = answer.domain() { prime.clone() } else { 0.into() };
        let cancelled = answer.notes().iter().filter(|note| note.kind == NoteKind::Cancelled);
        Self {
            definitions: Rc::new(Definitions::of(&answer)),
            steps: Steps::of(&answer),
            modulus: Integers::from_iter([modulus]),
            distance: answer.distance().map(Digits::new),
            denominator_distance: answer.denominator_distance().map(Digits::new),
            cancelled: Names::new(&cancelled.map(Note::to_string).collect::<Vec<_>>()),
            answer,
        }
    }

    pub fn modulus(&self) -> Integer {
        self.modulus.entries[0]
    }

    pub fn distance(&self) -> Decimal {
        self.distance.as_ref().map_or(Decimal::ZERO, Digits::decimal)
    }

    pub fn denominator_distance(&self) -> Decimal {
        self.denominator_distance.as_ref().map_or(Decimal::ZERO, Digits::decimal)
    }

    pub unsafe fn give_cancelled(&self, notes: *mut *const *const c_char, count: *mut usize) -> Result<()> {
        unsafe { output(notes, "notes") }?.write(self.cancelled.pointers.as_ptr());
        unsafe { output(count, "count") }?.write(self.cancelled.pointers.len());
        Ok(())
    }
}
