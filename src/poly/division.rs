//! Exact quotients of sparse polynomials: by long division, or by [`packed`] transforms where those cost less.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use dashu_int::{IBig, UBig};

use super::accumulate::{Accumulator, Lopsided};
use super::packed::{self, Size};
use super::rows::{CACHED_ROWS, Key, Layout, Meter, Rows, SIMD_ROW_TERMS, Sums};
use super::{Poly, integer};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

impl Poly {
    /// The quotient by a nonzero polynomial, if the division is exact over the integers.
    pub fn divide(&self, divisor: &Self, context: &Context) -> Result<Option<Self>> {
        if self.is_zero() {
            return Ok(Some(self.clone()));
        }
        let degrees = self.degrees();
        let room: Option<Vec<u32>> = degrees.iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b)).collect();
        let Some(room) = room else { return Ok(None) };
        if self.arity() == 0 {
            return Ok(self.coefficients()[0].clone().divide(&divisor.coefficients()[0]).map(|q| Self::constant(0, q)));
        }
        let layout = Layout::new(&degrees, [divisor, self]);
        // The quotient is taken to fill its box as the dividend does, and to have the bits that the divisor lacks.
        let (whole, part) = (Size::of(self), Size::of(divisor));
        let share: f64 =
            room.iter().zip(&degrees).map(|(&a, &b)| (f64::from(a) + 1.0) / (f64::from(b) + 1.0)).product();
        let size =
            Size { terms: (whole.terms as f64 * share) as usize + 1, bits: whole.bits.saturating_sub(part.bits) + 1 };
        let pairs = size.terms as f64 * part.terms as f64;
        let schoolbook =
            pairs * layout.pair_nanoseconds([size.bits, part.bits], whole.bits + part.terms.ilog2() as usize);
        if schoolbook > packed::LEAST_NANOSECONDS
            && packed::division_nanoseconds(&degrees, whole, part, size).is_some_and(|cost| cost < schoolbook)
        {
            match packed::divide(self, divisor, &degrees, &room, context)? {
                Quotient::Exact(quotient) => return Ok(Some(quotient)),
                Quotient::Inexact => return Ok(None),
                Quotient::Undecided => {}
            }
        }
        let runs: &[Division] = match (layout.fits_word(), layout.row_terms >= SIMD_ROW_TERMS) {
            (true, true) => &[divide::<u64, f64>, divide::<u64, i128>, divide::<u64, Lopsided>, divide::<u64, IBig>],
            (true, false) => &[divide::<u64, i128>, divide::<u64, Lopsided>, divide::<u64, IBig>],
            (false, _) => &[divide::<UBig, i128>, divide::<UBig, IBig>],
        };
        for run in runs {
            match run(self, divisor, [whole.bits, part.bits], &room, &layout, context)? {
                Quotient::Exact(quotient) => return Ok(Some(quotient)),
                Quotient::Inexact => break,
                Quotient::Undecided => {}
            }
        }
        Ok(None)
    }
}

#[derive(Debug, PartialEq)]
pub(super) enum Quotient {
    Exact(Poly),
    Inexact,
    /// This way of dividing cannot tell, as when its sums would not stay exact.
    Undecided,
}

type Division = fn(&Poly, &Poly, [usize; 2], &[u32], &Layout, &Context) -> Result<Quotient>;

/// Long division, a row at a time. `room` holds the degrees of the quotient: within them no key overflows.
fn divide<K: Key, A: Accumulator>(
    f: &Poly,
    g: &Poly,
    [f_bits, g_bits]: [usize; 2],
    room: &[u32],
    layout: &Layout,
    context: &Context,
) -> Result<Quotient> {
    let spent = g_bits + g.len().next_power_of_two().ilog2() as usize + 1;
    if f_bits >= A::SUM_BITS || spent >= A::SUM_BITS || g_bits > A::OPERAND_BITS {
        return Ok(Quotient::Undecided);
    }
    let quotient_bits = (A::SUM_BITS - spent).min(A::OPERAND_BITS);
    // The quotient must supply the bits that the divisor lacks, so most overflows can be foreseen.
    if f_bits >= quotient_bits.saturating_add(spent) {
        return Ok(Quotient::Undecided);
    }
    let divisor = layout.rows::<K, A>(g, A::PADDING);
    if layout.width == 1 && f.len() > CACHED_ROWS {
        return by_heap(f, g, &divisor, room, layout, quotient_bits, context);
    }
    let (lead, lead_cells) = (&divisor.rows[0], &divisor.cells[divisor.rows[0].cells.clone()]);
    let lead_span = lead_cells.len() - 2 * A::PADDING - 1;
    let column_room = room.get(layout.radices.len()).map_or(0, |&e| e as usize);

    let (mut sums, mut meter) = (Sums::<K, A>::new(layout, f_bits, f.len() / layout.row_terms), Meter::new(f_bits));
    // The dividend's rows come in order, so only those that arise later need a heap.
    let (mut given, mut arisen) = (Vec::new(), BinaryHeap::new());
    for (exponents, coefficient) in f.terms() {
        let (key, column) = layout.locate::<K>(exponents);
        sums.row(key, |key, place| given.push((key.clone(), place)))[column] = A::from_integer(coefficient);
        if meter.due(layout.width / 16 + 1) {
            sums.check(context)?;
        }
    }
    let (mut quotient, mut exponents) = (Poly::zero(layout.arity), vec![0; layout.arity]);
    let mut negated = Vec::new();
    let mut given = given.into_iter().peekable();
    while let Some((key, place)) = given.next_if(|row| Some(row) > arisen.peek()).or_else(|| arisen.pop()) {
        let Some(top) = sums.cells[place..][..layout.width].iter().rposition(|sum| *sum != A::default()) else {
            continue;
        };
        let high = top.checked_sub(lead.low + lead_span).filter(|&high| high <= column_room && key >= lead.key);
        let Some(high) = high else { return Ok(Quotient::Inexact) };
        let key = key.minus(&lead.key);
        layout.unpack(key.clone(), &mut exponents);
        if exponents.iter().zip(room).take(layout.radices.len()).any(|(e, room)| e > room) {
            return Ok(Quotient::Inexact);
        }
        negated.clear();
        negated.resize(high + 1, A::Operand::default());
        let mut low = high;
        for column in (0..=high).rev() {
            let row = &mut sums.cells[place + column + lead.low..];
            if row[lead_span] == A::default() {
                continue;
            }
            let Some(coefficient) = row[lead_span].clone().divide(&g.coefficients()[0]) else {
                return Ok(Quotient::Inexact);
            };
            let bits = integer::bits(&coefficient);
            if bits > quotient_bits {
                return Ok(Quotient::Undecided);
            }
            (negated[column], low) = (A::operand(&-&coefficient), column);
            A::convolve(context.level, &negated[column..=column], lead_cells, row);
            layout.set_column(&mut exponents, column);
            quotient.push(&exponents, coefficient);
            if meter.due(lead_span + 1 + bits / 64) {
                limits::check_memory(quotient.len() as f64 * (bits / 8) as f64, "a quotient")?;
                sums.check(context)?;
            }
        }
        if sums.cells[place..=place + top].iter().any(|sum| *sum != A::default()) {
            return Ok(Quotient::Inexact);
        }
        for b in &divisor.rows[1..] {
            let row = &mut sums.row(key.plus(&b.key), |key, place| arisen.push((key.clone(), place)))[low + b.low..];
            A::convolve(context.level, &negated[low..], &divisor.cells[b.cells.clone()], row);
            if meter.due((high + 1 - low) * b.cells.len()) {
                sums.check(context)?;
            }
        }
    }
    Ok(Quotient::Exact(quotient))
}

/// Long division a term at a time, with Johnson's heap of one pending product for each term of the quotient.
/// It stays in the cache where a table of all the sums would not.
fn by_heap<K: Key, A: Accumulator>(
    f: &Poly,
    g: &Poly,
    divisor: &Rows<K, A>,
    room: &[u32],
    layout: &Layout,
    quotient_bits: usize,
    context: &Context,
) -> Result<Quotient> {
    let (mut quotient, mut exponents) = (Poly::zero(layout.arity), vec![0; layout.arity]);
    // The quotient's keys and negated coefficients; and the products' keys, with their terms in both operands.
    let (mut found, mut pending) = (Vec::<(K, A::Operand)>::new(), BinaryHeap::<(K, u32, u32)>::new());
    let mut given = f.terms().map(|(exponents, c)| (layout.locate::<K>(exponents).0, c)).peekable();
    let mut meter = Meter::new(f.height());
    while let Some(key) = given.peek().map(|term| &term.0).max(pending.peek().map(|product| &product.0)).cloned() {
        let mut sum = [given.next_if(|term| term.0 == key).map_or_else(A::default, |term| A::from_integer(term.1))];
        while let Some(mut top) = pending.peek_mut().filter(|top| top.0 == key) {
            let ((own, negated), term) = (&found[top.1 as usize], top.2 as usize);
            A::convolve(context.level, std::slice::from_ref(negated), &divisor.cells[term..=term], &mut sum);
            match divisor.rows.get(term + 1) {
                Some(next) => *top = (own.plus(&next.key), top.1, top.2 + 1),
                None => drop(PeekMut::pop(top)),
            }
            if meter.due(16) {
                context.check()?;
            }
        }
        let ([sum], lead) = (sum, &divisor.rows[0].key);
        if sum == A::default() {
            continue;
        }
        let Some(coefficient) = sum.divide(&g.coefficients()[0]).filter(|_| key >= *lead) else {
            return Ok(Quotient::Inexact);
        };
        let (key, bits) = (key.minus(lead), integer::bits(&coefficient));
        layout.unpack(key.clone(), &mut exponents);
        if exponents.iter().zip(room).any(|(e, room)| e > room) {
            return Ok(Quotient::Inexact);
        }
        if bits > quotient_bits {
            return Ok(Quotient::Undecided);
        }
        if meter.due(16) {
            limits::check_memory(found.len() as f64 * (bits / 4 + 4 * layout.arity + 96) as f64, "a quotient")?;
            context.check()?;
        }
        pending.extend(divisor.rows.get(1).map(|second| (key.plus(&second.key), found.len() as u32, 1)));
        found.push((key, A::operand(&-&coefficient)));
        quotient.push(&exponents, coefficient);
    }
    Ok(Quotient::Exact(quotient))
}
