//! Certificates: evidence for finished factors that `verify/verify.py` can check.

pub(crate) mod witness;
