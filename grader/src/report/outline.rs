//! An exercise as it was read, for its author to check.

use super::text::printable;
use crate::exercise::Exercise;

pub fn render(exercise: &Exercise) -> String {
    printable(&exercise.title) + "\n"
}
