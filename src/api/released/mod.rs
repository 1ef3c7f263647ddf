//! The entry points and types that have one job and one domain each. Programs rely on them, so they stay as they are.
//! Each is a thin wrapper: it hands its input to the same [`Work`](super::work::Work) as the router would.

mod answers;
mod expression;
mod jobs;

pub use answers::*;
pub use expression::Expression;
pub use jobs::factor;
