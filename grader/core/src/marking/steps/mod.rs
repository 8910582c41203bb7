//! Answers that are lists of steps.
//!
//! A [`Listing`] holds the student's rows and finds their columns. The rows are lined up with the
//! key by [`align`](super::align), [`judge`] tells the slips from what follows from them, and
//! [`Listing::report`] puts the mistakes back in the student's table.

mod judge;
mod listing;
mod report;

pub use judge::{Arrival, Choice, Fault, Standing, judge};
pub use listing::{Listing, is_titled};
pub use report::Spot;
