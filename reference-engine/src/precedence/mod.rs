//! Precedence parsing: operator, simple and weak.

mod classes;

mod functions;

mod matrix;

mod operator;

mod simple;

#[cfg(test)]
mod tests;

pub use classes::{Class, Obstacle};
pub use functions::Functions;
pub use matrix::{Ground, Matrix, Relation};
