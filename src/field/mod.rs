//! Number fields and their prime ideals.
