//! The WebAssembly side of the JavaScript package. `src/native.d.ts` gives the types of what crosses.
//!
//! A call returns plain data, and leaves nothing in the module's memory. So there is nothing for JavaScript to free,
//! and no answer is lost when an instance is replaced.

#![cfg(target_family = "wasm")]
#![forbid(unsafe_code)]

mod call;
mod polynomial;
mod quotients;
mod reply;

use std::panic;

use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::call::Call;
use crate::reply::{Failure, Reply};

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
    let outcome = Call::new(serde_wasm_bindgen::from_value(request)?, host).and_then(|call| answer(text, &call));
    drop(panic::take_hook());
    Ok(serde_wasm_bindgen::to_value(&outcome.map_err(|failure: Failure| failure.placed_in(text)))?)
}

fn answer(text: &str, call: &Call) -> reply::Result<Reply> {
    let task = call.job(text)?.read(&call.options)?;
    let is_polynomial = task.polynomial().is_some();
    let clock = Instant::now();
    let answer = task.run()?;
    Reply::new(&answer, is_polynomial, clock.elapsed().as_secs_f64(), call)
}
