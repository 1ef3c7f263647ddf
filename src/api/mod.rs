//! The one way in. A [`Job`] says what is wanted, the router reads it into a [`Task`], and that gives the answer.

mod apart;
mod certify;
mod gcd;
mod job;
mod number;
mod released;
mod router;
mod task;
#[cfg(test)]
mod tests;
#[cfg(feature = "inexact")]
mod wide;
mod work;

pub use job::{Input, Job};
pub use released::*;
pub use task::Task;
