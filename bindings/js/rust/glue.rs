//! Runs wasm-bindgen on the compiled module: `glue MODULE.wasm FOLDER` writes `rootfactor.wasm` and `native.js`.
//!
//! The usual glue holds one instance for good. Here it is wrapped in a function, so that an instance that has trapped
//! can be replaced.

mod locals;
mod order;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [module, folder] = &paths[..] else { return Err("usage: glue MODULE.wasm FOLDER".into()) };
    let mut output = Bindgen::new()
        .input_path(module)
        .no_modules(true)?
        .typescript(false)
        .demangle(false)
        .omit_default_module_path(true)
        .remove_producers_section(true)
        .generate_output()?;
    let ending = "return { run: wasm_bindgen.run, memory: wasm_bindgen.initSync({ module: compiled }).memory };";
    let glue = format!("export function instantiate(compiled) {{\n{}\n{ending}\n}}\n", output.js());
    fs::create_dir_all(folder)?;
    fs::write(folder.join("native.js"), glue)?;
    fs::write(folder.join("rootfactor.wasm"), order::by_name(&output.wasm_mut().emit_wasm())?)?;
    Ok(())
}
