//! The WebAssembly side of the JavaScript package. `src/native.d.ts` gives the types of what crosses.
//!
//! A call returns plain data, and leaves nothing in the module's memory. So there is nothing for JavaScript to free,
//! and no answer is lost when an instance is replaced.

#![cfg(target_family = "wasm")]
#![forbid(unsafe_code)]

mod call;
mod factors;
mod numbers;
mod reply;

use std::panic;

use wasm_bindgen::prelude::*;

use crate::call::{Call, Job};
use crate::reply::Failure;

#[wasm_bindgen]
extern "C" {
    /// The callbacks of one call.
    #[derive(Clone)]
    pub type Host;

    #[wasm_bindgen(method)]
    fn explain(this: &Host, line: &str);

    #[wasm_bindgen(method)]
    fn progress(this: &Host, stage: &str, done: usize, total: usize);

    #[wasm_bindgen(method)]
    fn panicked(this: &Host, message: &str);
}

/// Does one job. A refusal is returned, so whatever is thrown means that this instance must not be used again.
#[wasm_bindgen]
pub fn run(text: &str, request: JsValue, host: &Host) -> Result<JsValue, JsValue> {
    let listener = host.clone();
    panic::set_hook(Box::new(move |panic| listener.panicked(&panic.to_string())));
    let outcome =
        Call::new(text, serde_wasm_bindgen::from_value(request)?, host).and_then(|call| match call.request.job {
            Job::Factor => factors::exact(&call),
            Job::Absolute => factors::absolute(&call),
            Job::Inexact => factors::inexact(&call),
            Job::Roots => numbers::roots(&call),
            Job::Residues => numbers::residues(&call),
            Job::Minpoly => numbers::minpoly(&call),
        });
    drop(panic::take_hook());
    Ok(serde_wasm_bindgen::to_value(&outcome.map_err(|failure: Failure| failure.placed_in(text)))?)
}
