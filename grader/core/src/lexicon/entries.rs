//! Words and signs in the cells of LL and precedence tables.

use super::Words;

/// What error recovery puts where an LL table is empty.
pub static RECOVERY: Words = Words::new("synch|sync|synchronize|skip|scan|pop|sinc|同步");
/// An empty cell, a table without entries, or the empty right side.
pub static NONE: Words = Words::new("none");
/// What stands for "no relation" in a precedence matrix.
pub static NO_RELATION: Words = Words::new("x|×|✗");

pub static LESS: Words = Words::new("lt|less|yields");
pub static EQUAL: Words = Words::new("eq|equal|equals");
pub static GREATER: Words = Words::new("gt|greater|takes");
