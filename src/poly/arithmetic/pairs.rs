//! A polynomial that stays on a sheet from one step to the next, whatever the type of its keys.

use super::keys::{Key, Layout};
use super::long_division::{self, Outcome, Room};
use super::products;
use super::sheet::Sheet;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// Every method takes the layout with which it was packed, and polynomials within that layout's degrees.
pub(super) trait Packed {
    /// The terms, and the bound on their bits.
    fn size(&self) -> (usize, usize);
    /// The product, unless the layout gives it too many columns.
    fn times(&self, g: &Poly, layout: &Layout, context: &Context) -> Result<Option<Box<dyn Packed>>>;
    fn over(&self, g: &Poly, room: Room, layout: &Layout, context: &Context) -> Outcome<Box<dyn Packed>>;
    fn is(&self, f: &Poly, bits: usize, layout: &Layout, context: &Context) -> Result<bool>;
    fn unpack(&self, layout: &Layout, context: &Context) -> Result<Poly>;
}

/// `f`, whose coefficients have at most `bits` bits, with the shortest keys that hold the layout.
pub(super) fn pack(f: &Poly, bits: usize, layout: &Layout, context: &Context) -> Result<Box<dyn Packed>> {
    Ok(match layout.key_bits() {
        0..=64 => Box::new(Sheet::<u64>::new(f, bits, layout, context)?),
        65..=128 => Box::new(Sheet::<u128>::new(f, bits, layout, context)?),
        _ => Box::new(Sheet::<Box<[u32]>>::new(f, bits, layout, context)?),
    })
}

impl<K: Key> Packed for Sheet<K> {
    fn size(&self) -> (usize, usize) {
        (self.len(), self.digits.bits)
    }

    fn times(&self, g: &Poly, layout: &Layout, context: &Context) -> Result<Option<Box<dyn Packed>>> {
        let product = products::multiply([self, &Self::new(g, g.height(), layout, context)?], layout, context)?;
        Ok(product.map(|product| Box::new(product) as Box<dyn Packed>))
    }

    fn over(&self, g: &Poly, room: Room, layout: &Layout, context: &Context) -> Outcome<Box<dyn Packed>> {
        Ok(Box::new(long_division::divide(self, Self::new(g, g.height(), layout, context)?, room, layout, context)?))
    }

    fn is(&self, f: &Poly, bits: usize, layout: &Layout, context: &Context) -> Result<bool> {
        self.equals(f, bits, layout, context)
    }

    fn unpack(&self, layout: &Layout, context: &Context) -> Result<Poly> {
        self.to_poly(layout, context)
    }
}
