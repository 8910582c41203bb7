//! Nullable, FIRST, FOLLOW and their kin.

mod diagnosis;
mod disjointness;
mod members;
mod membership;
mod nullable;
pub(super) mod reasons;
mod strings;

pub use disjointness::DISJOINTNESS;
pub use members::{FIRST, FOLLOW, LEADING, PREDICT, TRAILING};
pub use nullable::NULLABLE;
