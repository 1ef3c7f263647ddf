//! Puts a module's like functions side by side, which makes its download an eighth smaller.
//!
//! Most functions are instances of a generic one, and gzip sees only the last 32 KiB.

use std::collections::HashMap;
use std::convert::Infallible;
use std::error::Error;

use wasm_encoder::reencode::{self, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Parser, Payload};

type Outcome<T> = Result<T, reencode::Error>;

/// The module with its functions in the order of their mangled names, and without the names.
pub fn by_name(module: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let (mut imports, mut bodies, mut names) = (0, Vec::new(), HashMap::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            // wasm-bindgen imports nothing but functions.
            Payload::ImportSection(section) => imports = u32::try_from(section.into_imports().count())?,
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
    Renumbering { imports, places }.parse_core_module(&mut output, Parser::new(0), module)?;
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
}

impl Renumbering {
    /// From an item for each function that has a body.
    fn sorted<T>(&self, items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        let mut items: Vec<(u32, T)> = (self.imports..).zip(items).collect();
        items.sort_by_key(|(index, _)| self.places[index]);
        items.into_iter().map(|(_, item)| item)
    }
}

impl Reencode for Renumbering {
    type Error = Infallible;

    fn function_index(&mut self, index: u32) -> Outcome<u32> {
        Ok(if index < self.imports { index } else { self.places[&index] })
    }

    fn parse_function_section(&mut self, output: &mut FunctionSection, types: FunctionSectionReader) -> Outcome<()> {
        for signature in self.sorted(types) {
            output.function(signature?);
        }
        Ok(())
    }

    fn parse_code_section(&mut self, output: &mut CodeSection, bodies: CodeSectionReader) -> Outcome<()> {
        let bodies: Vec<_> = self.sorted(bodies).collect();
        bodies.into_iter().try_for_each(|body| self.parse_function_body(output, body?))
    }

    fn parse_custom_section(&mut self, output: &mut Module, section: CustomSectionReader) -> Outcome<()> {
        if section.name() != "name" {
            output.section(&self.custom_section(section)?);
        }
        Ok(())
    }
}
