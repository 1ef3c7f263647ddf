//! Discs round roots, and the named numbers that they define.

use std::ffi::{CString, c_char};

use crate::boundary::{Result, c_string, output};
use crate::polynomial::Polynomial;
use crate::text::{Decimal, Digits};

/// A disc that is proved to hold one root, and meets the disc of no other.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Root {
    /// The real part of the centre.
    pub re: Decimal,
    /// The imaginary part of the centre: its text is `0` if and only if the root is real.
    pub im: Decimal,
    /// Below one unit of the centre's last place; its text is `0` if the centre is the root.
    pub radius: Decimal,
    /// At least 1.
    pub multiplicity: u64,
}

/// What a name such as `r1` stands for: a number that has no form in radicals.
#[repr(C)]
pub struct Definition {
    /// A real factor may also have the variables `re(r1)` and `abs(r1)`, for its real part and its modulus.
    pub name: *const c_char,
    /// In one variable, and irreducible over the rationals.
    pub polynomial: *const Polynomial,
    /// The number is the only root of `polynomial` in this disc.
    pub root: Root,
}

/// A root laid out for C, with the texts that it points to.
pub struct Disc {
    pub root: Root,
    name: Option<CString>,
    _digits: [Digits; 3],
}

impl Disc {
    pub fn new(root: &rootfactor::Root) -> Self {
        let digits = [&root.re, &root.im, &root.radius].map(Digits::new);
        let [re, im, radius] = digits.each_ref().map(Digits::decimal);
        Self {
            root: Root { re, im, radius, multiplicity: root.multiplicity },
            name: root.name.as_deref().map(c_string),
            _digits: digits,
        }
    }

    /// Null if it has none.
    pub fn name(&self) -> *const c_char {
        self.name.as_ref().map_or(std::ptr::null(), |name| name.as_ptr())
    }
}

/// The named numbers of an answer laid out for C, with all that they point to.
#[derive(Default)]
pub struct Definitions {
    entries: Vec<Definition>,
    _families: Vec<(Polynomial, Vec<Disc>)>,
}

impl Definitions {
    pub fn of(answer: &rootfactor::Answer) -> Self {
        let family = |own: &rootfactor::Definition| {
            (Polynomial::from(own.polynomial.clone()), own.roots.iter().map(Disc::new).collect())
        };
        let families: Vec<(Polynomial, Vec<Disc>)> = answer.definitions().iter().map(family).collect();
        let mut entries = Vec::new();
        for (polynomial, discs) in &families {
            entries.extend(discs.iter().map(|disc| Definition { name: disc.name(), polynomial, root: disc.root }));
        }
        Self { entries, _families: families }
    }

    pub unsafe fn give(&self, definitions: *mut *const Definition, count: *mut usize) -> Result<()> {
        unsafe { output(definitions, "definitions") }?.write(self.entries.as_ptr());
        unsafe { output(count, "count") }?.write(self.entries.len());
        Ok(())
    }
}
