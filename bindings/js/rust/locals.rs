//! Numbers the locals of every function alike, which makes a module's download a twentieth smaller.
//!
//! A function's locals are numbered from the end of its parameters, so one idiom has different bytes from function to
//! function, and a compressor finds few repeats. Here the busiest locals of a type have the same numbers everywhere.
//! Locals are only renamed, one to one, and unused ones fill the gaps: what the function computes cannot change.

use std::cmp::Reverse;
use std::ops::Range;

use wasmparser::{FunctionBody, Operator, Result, ValType};

/// The numbers that are kept for the busiest locals of the two commonest types. Few functions have more than 8 parameters.
const RESERVED: [(ValType, Range<u32>); 2] = [(ValType::I32, 8..32), (ValType::I64, 32..35)];

/// The new numbers of one function's locals.
pub struct Layout {
    /// By the old number. A parameter keeps its own.
    pub numbers: Vec<u32>,
    /// What to declare after the parameters.
    pub types: Vec<ValType>,
}

struct Local {
    old_number: usize,
    kind: ValType,
    uses: usize,
    is_frame_pointer: bool,
}

impl Layout {
    pub fn new(parameters: u32, body: &FunctionBody) -> Result<Self> {
        let mut waiting = declared(parameters as usize, body)?;
        waiting.sort_by_key(|local| (local.kind, !local.is_frame_pointer, Reverse(local.uses)));
        let mut numbers: Vec<u32> = (0..).take(parameters as usize + waiting.len()).collect();
        let mut types = Vec::new();
        let mut number = parameters;
        while !waiting.is_empty() {
            let kind = match RESERVED.iter().find(|(_, range)| number < range.end) {
                Some((kind, _)) => *kind,
                None => waiting[0].kind,
            };
            let busiest = waiting.iter().position(|local| local.kind == kind);
            if let Some(place) = busiest.filter(|_| number >= RESERVED[0].1.start) {
                numbers[waiting.remove(place).old_number] = number;
            }
            types.push(kind);
            number += 1;
        }
        Ok(Self { numbers, types })
    }
}

/// The locals that follow the parameters.
fn declared(parameters: usize, body: &FunctionBody) -> Result<Vec<Local>> {
    let mut locals = Vec::new();
    for run in body.get_locals_reader()? {
        let (count, kind) = run?;
        for _ in 0..count {
            locals.push(Local { old_number: parameters + locals.len(), kind, uses: 0, is_frame_pointer: false });
        }
    }
    // The only global is the stack pointer, and the first local to be used after it is read gets the frame's address.
    let mut awaits_frame = false;
    for operator in body.get_operators_reader()? {
        let operator = operator?;
        awaits_frame |= matches!(operator, Operator::GlobalGet { .. });
        if let Operator::LocalGet { local_index }
        | Operator::LocalSet { local_index }
        | Operator::LocalTee { local_index } = operator
            && let Some(place) = (local_index as usize).checked_sub(parameters)
        {
            locals[place].uses += 1;
            locals[place].is_frame_pointer |= std::mem::take(&mut awaits_frame);
        }
    }
    Ok(locals)
}
