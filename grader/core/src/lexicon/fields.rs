//! The names under which an answer gives its values.

use super::Words;

/// Keys and column titles that say nothing of what they hold.
pub static PLAIN: Words = Words::new("part|answer|value|solution|result|field|name|step");
/// Those of them that may open a line, as in `Answer: a b`.
pub static ANSWER: Words = Words::new("answer|solution|result");
/// Keys under which a student copies the question, or signs.
pub static GIVEN: Words = Words::new("input|order|form|question|given|original|goal|kind|student");
/// Those of them that set a derivation.
pub static SETTINGS: Words = Words::new("input|order");
pub static REMARK: Words = Words::new("note|comment");
/// What may stand before a name, and after it.
pub static ARTICLES: Words = Words::new("the|my|its");
pub const NAME_ENDINGS: [&str; 3] = [" is", " are", "(s)"];

pub static FIRST_DERIVATION: Words = Words::new(
    "first|first derivation|derivation 1|leftmost derivation 1|derivation a|lmd 1|one|first tree|tree 1|parse tree 1|rightmost derivation 1",
);
pub static SECOND_DERIVATION: Words = Words::new(
    "second|second derivation|derivation 2|leftmost derivation 2|derivation b|lmd 2|two|second tree|tree 2|\
     parse tree 2|rightmost derivation 2",
);
pub static PHRASES: Words = Words::new("phrase|all phrases|短语|frase");
pub static SIMPLE_PHRASES: Words =
    Words::new("simple phrase|simple|direct phrase|直接短语|简单短语|frases simples");
pub static HANDLE: Words = Words::new("handle|句柄|mango|asa|основа");
pub static TREE: Words =
    Words::new("tree|parse tree|ast|syntax tree|abstract syntax tree|derivation tree");
pub static GRAMMAR: Words = Words::new("grammar|new grammar|rewritten grammar|rules|productions");
pub static EXAMPLE: Words = Words::new("answer|example|counterexample|string|sentence");
pub static REGEX: Words = Words::new("regex|regexp|regular expression|re|r|expression|pattern");

/// The headings of a grammar that is laid out as a table.
pub static RULE_COLUMNS: Words =
    Words::new("left|lhs|right|nonterminal|alternative|production|part");
/// The heading of a derivation's sentential forms, and those of the columns beside them.
pub static FORMS: Words = Words::new("form|sentential|derivation|string|句型");
pub static BESIDE_FORMS: Words = Words::new("step|rule|production|handle|leftmost|rightmost");
/// What says of a derivation that it is leftmost, or rightmost.
pub static LEFTMOST: Words = Words::new("leftmost|left-most|left most|lmd|最左|izquierda|esquerda");
pub static RIGHTMOST: Words =
    Words::new("rightmost|right-most|right most|rmd|最右|derecha|direita");
/// What leads up to the production that a step applies.
pub static BY_RULE: Words = Words::new("by|using|use|apply|rule|production");
