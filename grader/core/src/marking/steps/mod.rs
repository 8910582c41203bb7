//! Answers that are lists of steps.
//!
//! The student's rows are lined up with the key by [`align`](super::align), and [`judge`] tells the
//! slips from what follows from them. [`judgement`] numbers the faults, and [`shown`] puts them
//! back in the student's table.

mod judge;
mod spots;

pub use judge::{Arrival, Assessment, Choice, Deviation, judge};
pub use spots::{Spot, Spotted, judgement, shown};
