//! Puts a module's like functions side by side, which makes its download an eighth smaller.
//!
//! Most functions are instances of a generic one, and gzip sees only the last 32 KiB.

use std::collections::HashMap;
use std::convert::Infallible;
use std::error::Error;

use wasm_encoder::reencode::{self, Reencode};
use wasm_encoder::{CodeSection, Function, FunctionSection, Instruction, MemArg, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionBody, FunctionSectionReader, KnownCustom, Name, Parser, Payload,
};

use crate::locals::Layout;

type Outcome<T> = Result<T, reencode::Error>;

/// The module with its functions in the order of their mangled names, without the names, and with each
/// function's locals in their [`Layout`].
pub fn by_name(module: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let (mut imports, mut bodies, mut names) = (0, Vec::new(), HashMap::new());
    let mut arities = Vec::new();
    let mut parameters = Vec::new();
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            // wasm-bindgen imports nothing but functions.
            Payload::ImportSection(section) => imports = u32::try_from(section.into_imports().count())?,
            Payload::TypeSection(section) => {
                for signature in section.into_iter_err_on_gc_types() {
                    arities.push(u32::try_from(signature?.params().len())?);
                }
            }
            Payload::FunctionSection(section) => {
                for signature in section {
                    parameters.push(arities[signature? as usize]);
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            Payload::CustomSection(section) => read_names(&section, &mut names)?,
            _ => {}
        }
    }
    let generic = |index: u32| names.get(&index).map(|name| name.rsplit_once("17h").map_or(*name, |(path, _)| path));
    let mut order: Vec<(u32, &[u8])> = (imports..).zip(bodies).collect();
    order.sort_by_key(|&(index, body)| (generic(index), body));
    let places = order.iter().map(|&(index, _)| index).zip(imports..).collect();

    let mut output = Module::new();
    Renumbering { imports, places, parameters }.parse_core_module(&mut output, Parser::new(0), module)?;
    wasmparser::validate(output.as_slice())?;
    Ok(output.finish())
}

fn read_names<'a>(section: &CustomSectionReader<'a>, names: &mut HashMap<u32, &'a str>) -> wasmparser::Result<()> {
    let KnownCustom::Name(parts) = section.as_known() else { return Ok(()) };
    for part in parts {
        let Name::Function(functions) = part? else { continue };
        for function in functions {
            let function = function?;
            names.insert(function.index, function.name);
        }
    }
    Ok(())
}

struct Renumbering {
    imports: u32,
    /// The new index of each function that has a body.
    places: HashMap<u32, u32>,
    /// How many parameters each of those has, in the old order.
    parameters: Vec<u32>,
}

impl Renumbering {
    /// From an item for each function that has a body.
    fn sorted<T>(&self, items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        let mut items: Vec<(u32, T)> = (self.imports..).zip(items).collect();
        items.sort_by_key(|(index, _)| self.places[index]);
        items.into_iter().map(|(_, item)| item)
    }

    fn function(&mut self, parameters: u32, body: &FunctionBody) -> Outcome<Function> {
        let layout = Layout::new(parameters, body)?;
        let mut function = Function::new_with_locals_types(self.val_types(layout.types)?);
        let mut operators = body.get_operators_reader()?;
        while !operators.eof() {
            let mut instruction = self.parse_instruction(&mut operators)?;
            if let Instruction::LocalGet(number) | Instruction::LocalSet(number) | Instruction::LocalTee(number) =
                &mut instruction
            {
                *number = layout.numbers[*number as usize];
            }
            function.instruction(&instruction);
        }
        Ok(function)
    }
}

impl Reencode for Renumbering {
    type Error = Infallible;

    fn function_index(&mut self, index: u32) -> Outcome<u32> {
        Ok(if index < self.imports { index } else { self.places[&index] })
    }

    /// An alignment is only a hint, of no use to a processor with SIMD. One value everywhere compresses best.
    fn mem_arg(&mut self, access: wasmparser::MemArg) -> Outcome<MemArg> {
        Ok(MemArg { offset: access.offset, align: 0, memory_index: access.memory })
    }

    fn parse_function_section(&mut self, output: &mut FunctionSection, types: FunctionSectionReader) -> Outcome<()> {
        for signature in self.sorted(types) {
            output.function(signature?);
        }
        Ok(())
    }

    fn parse_code_section(&mut self, output: &mut CodeSection, bodies: CodeSectionReader) -> Outcome<()> {
        let bodies: Vec<_> = self.sorted(self.parameters.iter().copied().zip(bodies)).collect();
        for (parameters, body) in bodies {
            output.function(&self.function(parameters, &body?)?);
        }
        Ok(())
    }

    fn parse_custom_section(&mut self, output: &mut Module, section: CustomSectionReader) -> Outcome<()> {
        if section.name() != "name" {
            output.section(&self.custom_section(section)?);
        }
        Ok(())
    }
}
