//! The words of LR item sets, tables and conflicts.

use super::Words;

pub static ACTION: Words =
    Words::new("action|actions|parser action|acción|accion|ação|acao|aktion|действие|动作");
/// Other headings of the one action of an LR(0) state.
pub static DEFAULT_ACTION: Words = Words::new("reduce|reduction|default|$default");
pub static GOTO: Words = Words::new("goto|go to|ir a|ir_a|desvio|переход|转移");
/// What may stand before a symbol in a heading, as in `A_id`.
pub static SYMBOL_PREFIXES: Words = Words::new("a|g|on");
/// What may stand before a symbol that is followed by its entry.
pub static ON: Words = Words::new("on|with|upon|con|com|mit|sur|по");
/// The same in a sentence.
pub static READING: Words = Words::new("reading|seeing|via|over|by|under|for");
pub static CLOSURE: Words = Words::new("closure|cierre|clausura|fecho");
/// What may stand among the entries of a conflict.
pub static AMONG_ENTRIES: Words = Words::new("or|and|vs|conflict|(conflict)|ou|或");
/// What may stand between the items of a conflict.
pub const BETWEEN_ITEMS: [&str; 4] = [" and ", " vs. ", " vs ", " versus "];

/// The headings of a column of states, beside [`super::states::STATE`].
pub static SOURCE: Words = Words::new("states|name|from|no|number");
pub static ITEMS: Words = Words::new("item|items|kernel|closure");
pub static LOOKAHEADS: Words = Words::new("lookahead|lookaheads|look-ahead|look ahead|la|follow");
/// The symbol of a transition or a conflict.
pub static SYMBOL: Words = Words::new("symbol|on|next symbol|input|token|terminal|column");
pub static TARGET: Words =
    Words::new("goto|go to|to|target|next|transition|transitions|successor|successors");
pub static CONFLICT: Words = Words::new("conflict|conflicts|type|kind");

pub static NO_ITEMS: Words = Words::new("empty|nothing");
pub static EVERY_TOKEN: Words = Words::new("any|all|-|every token");
/// These deny a conflict if they stand alone.
pub static NONE: Words = Words::new("no|ninguno|nenhum|keine|aucun|нет|无");
/// These deny it anywhere in a sentence, also as the start of a longer word.
pub static NO_CONFLICT: Words = Words::new(
    "no conflict|conflict-free|no hay conflicto|sin conflicto|sem conflito|não há conflito|\
     keine konflikt|pas de conflit|нет конфликт|没有冲突|无冲突",
);

/// Whether the text heads a column of item sets or of conflicts.
pub fn is_heading(text: &str) -> bool {
    let own = [&SOURCE, &ITEMS, &LOOKAHEADS, &SYMBOL, &TARGET, &CONFLICT, &ACTION];
    own.into_iter().chain([&super::states::STATE, &super::fields::PLAIN]).any(|it| it.has(text))
}
