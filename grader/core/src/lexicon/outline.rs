//! The words by which a document is cut into sections and tables, whatever it answers.

use super::Words;

/// What stands before the number of a question.
pub static QUESTION: Words = Words::new(
    "q|question|problem|exercise|task|part|answer|homework|pregunta|ejercicio|questão|exercício|\
     aufgabe|exercice|задание|задача|问题|题",
);
/// What heads the column of row names, apart from the word for a state.
pub static CORNER: Words =
    Words::new("nonterminal|nonterminals|non-terminal|symbol|variable|lexeme|step|stack");
/// The halves of an LR table, and what a banner says beside them.
pub static TABLE_HALF: Words = Words::new("action|actions|goto");
pub static BANNER_FILLERS: Words = Words::new("table|part");
/// What a trace has and an LR table has not.
pub static TRACE_ONLY: Words = Words::new("stack|shift|reduce|match");
/// What heads a part of an item set.
pub static STATE_PART: Words = Words::new("kernel|closure|item|itemset|goto|transition|action");
/// What heads a list of sets.
pub static SET_LIST: Words = Words::new("first|follow|nullable|predict|leading|trailing");
