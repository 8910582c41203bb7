//! How a student chooses among options.

use super::Words;

/// What stands before and between the options that are chosen, and says nothing.
pub static FILLERS: Words = Words::new(
    "the|my|answer|answers|option|options|choice|choices|correct|is|are|both|only|and|\
     und|et|и|和|选|答案",
);
/// With one of these, a sentence may name an option to rule it out.
pub static DENIALS: Words = Words::new(
    "not|no|neither|nor|never|except|but|cannot|isn't|aren't|doesn't|don't|wrong|false|or|\
     nicht|pas|não|не|不",
);
/// Beside an option in a copy of the list.
pub const TICKS: [&str; 11] = ["[x]", "[X]", "(x)", "☑", "☒", "✓", "✔", "✅", "√", "<-", "←"];
pub const EMPTY_BOXES: [&str; 4] = ["[ ]", "[]", "( )", "☐"];
