//! A polynomial that stays on a sheet from one step to the next, whatever the type of its keys.

use super::keys::{Key, Layout};
use super::long_division::{self, Coefficients};
use super::products;
use super::row_division::{Outcome, Room};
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

/// The same for the quotient of `f` by `g`.
pub(super) fn pack_quotient(
    (f, bits): (&Poly, usize),
    g: &Poly,
    room: Room,
    layout: &Layout,
    context: &Context,
) -> Outcome<Box<dyn Packed>> {
    let integers = Coefficients::Plain(f.coefficients());
    match layout.key_bits() {
        0..=64 => divide(&Sheet::<u64>::places(f, bits, layout, context)?, integers, g, room, layout, context),
        65..=128 => divide(&Sheet::<u128>::places(f, bits, layout, context)?, integers, g, room, layout, context),
        _ => divide(&Sheet::<Box<[u32]>>::places(f, bits, layout, context)?, integers, g, room, layout, context),
    }
}

fn divide<K: Key>(
    f: &Sheet<K>,
    coefficients: Coefficients,
    g: &Poly,
    room: Room,
    layout: &Layout,
    context: &Context,
) -> Outcome<Box<dyn Packed>> {
    let g = Sheet::new(g, g.height(), layout, context)?;
    Ok(Box::new(long_division::divide(f, coefficients, g, room, layout, context)?))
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
        divide(self, Coefficients::Spelled(&self.digits.data), g, room, layout, context)
    }

    fn is(&self, f: &Poly, bits: usize, layout: &Layout, context: &Context) -> Result<bool> {
        self.equals(f, bits, layout, context)
    }

    fn unpack(&self, layout: &Layout, context: &Context) -> Result<Poly> {
        self.to_poly(layout, context)
    }
}
