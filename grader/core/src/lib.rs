#![doc = include_str!("../README.md")]

pub mod document;
pub mod exercise;
pub mod form;
pub mod grading;
pub mod kinds;
pub mod layout;
pub mod lexicon;
pub mod lint;
pub mod marking;
pub mod notation;
pub mod render;
pub mod results;
#[cfg(test)]
mod tests;
pub mod worksheet;
