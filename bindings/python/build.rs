//! Puts the checker where maturin takes it into the package, as `rootfactor/verify.py`.
//!
//! A symbolic link would not do: in a checkout on Windows it is a plain file that holds a path.

use std::path::Path;
use std::{env, fs};

const CHECKER: &str = "../../verify/verify.py";

fn main() {
    println!("cargo::rerun-if-changed={CHECKER}");
    let folder = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::copy(CHECKER, Path::new(&folder).join("verify.py")).expect("the sources include the checker");
}
