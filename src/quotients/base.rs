//! The polynomials that quotients are made of. Each exists once, so that comparing two takes no time.

use std::cell::{Cell, OnceCell};
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::{Rc, Weak};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::Result;
use crate::limits;
use crate::poly::{Compact, Outline, Poly};

/// The bytes that a base takes besides its terms.
const OVERHEAD: f64 = 256.0;

/// A variable, or else a primitive polynomial that no variable divides, with a positive first coefficient.
/// Modulo a prime it is monic, with the least residues.
pub(crate) struct Base {
    /// A variable has its index. The other bases follow, in the order in which they arose.
    pub(super) number: usize,
    pub(super) poly: Compact,
    pub(super) outline: Outline,
    /// Its value at a small point, if that is quick to find and not zero.
    value: OnceCell<Option<u128>>,
    /// Whether that has been proved, with θ for a variable.
    pub(super) is_irreducible: Cell<bool>,
    /// Its irreducible factors, once it is known to be reducible.
    pub(super) factors: OnceCell<Vec<(Rc<Base>, u64)>>,
    /// How often it has been tested, as a pole, for a common factor.
    pub(super) tests: Cell<usize>,
    bytes: f64,
    /// The bytes of all the bases that are still in use.
    all_bytes: Rc<Cell<f64>>,
}

impl Base {
    pub fn poly(&self) -> Poly {
        self.poly.poly().into_owned()
    }

    pub fn is_irreducible(&self) -> bool {
        self.is_irreducible.get()
    }

    /// False only if it does not divide the `other`. Over the integers, the value of a divisor divides.
    pub(super) fn may_divide(&self, other: &Self) -> bool {
        let value = |base: &Self| *base.value.get_or_init(|| base.poly.size_at_small_point().filter(|&size| size > 0));
        value(self).zip(value(other)).is_none_or(|(own, other)| other % own == 0)
    }
}

impl PartialEq for Base {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Base {}

impl Hash for Base {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

impl Drop for Base {
    fn drop(&mut self) {
        self.all_bytes.set(self.all_bytes.get() - self.bytes);
    }
}

/// All the bases of one calculation.
pub(super) struct Bases {
    arity: usize,
    variables: Vec<Option<Rc<Base>>>,
    /// The others, by the hashes of their polynomials. One whose hash is taken has the next that is free.
    by_hash: FxHashMap<u64, Weak<Base>>,
    /// The poles that have been factored, and their factors. They are kept for as long as the calculation lasts.
    pub factored: Vec<Rc<Base>>,
    count: usize,
    all_bytes: Rc<Cell<f64>>,
}

impl Bases {
    pub fn new(arity: usize) -> Self {
        let (by_hash, factored, all_bytes) = Default::default();
        Self { arity, variables: vec![None; arity], by_hash, factored, count: arity, all_bytes }
    }

    pub fn is_variable(&self, base: &Base) -> bool {
        base.number < self.arity
    }

    pub fn variable(&mut self, index: usize) -> Rc<Base> {
        if let Some(known) = &self.variables[index] {
            return known.clone();
        }
        let base = self.create(index, Poly::variable(self.arity, index).into(), Outline::of_variable(index), true);
        self.variables[index].insert(base).clone()
    }

    /// The base of a primitive polynomial that no variable divides. The polynomial 1 has none.
    pub fn of(&mut self, f: Compact) -> Result<Option<Rc<Base>>> {
        if f.is_constant() {
            return Ok(None);
        }
        let mut hash = FxBuildHasher.hash_one(&f);
        let mut free = None;
        // An entry that is no longer in use may be taken, but the search must go on past it.
        while let Some(entry) = self.by_hash.get(&hash) {
            match entry.upgrade() {
                Some(known) if known.poly == f => return Ok(Some(known)),
                Some(_) => {}
                None => free = free.or(Some(hash)),
            }
            hash = hash.wrapping_add(1);
        }
        let (outline, is_linear) = (f.outline(), f.is_linear());
        let base = self.create(self.count, f, outline, is_linear);
        self.count += 1;
        self.by_hash.insert(free.unwrap_or(hash), Rc::downgrade(&base));
        limits::check_memory(self.all_bytes.get(), "the expression")?;
        Ok(Some(base))
    }

    fn create(&self, number: usize, poly: Compact, outline: Outline, is_irreducible: bool) -> Rc<Base> {
        let bytes = OVERHEAD + poly.bytes();
        self.all_bytes.set(self.all_bytes.get() + bytes);
        Rc::new(Base {
            number,
            poly,
            outline,
            is_irreducible: is_irreducible.into(),
            factors: OnceCell::new(),
            value: OnceCell::new(),
            tests: Cell::new(0),
            bytes,
            all_bytes: self.all_bytes.clone(),
        })
    }
}
