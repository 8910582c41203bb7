//! What students call their sets: in a heading, `First集`, or applied to a name, `FIRST(E)`.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Nullable,
    First,
    Follow,
    Predict,
    Leading,
    Trailing,
}

/// In lower case and without blanks or punctuation.
#[rustfmt::skip]
const WORDS: [(Label, &str); 6] = [
    (Label::Nullable, "nullable nullables nullability vanishing derivesempty deriveslambda \
        anulable anulables anulável anulavel anuláveis annulable annulables 可空"),
    (Label::First, "first firsts fst prim primero primeros primeiro primeiros premier premiers \
        erste anfang 首符 首符号 перв"),
    (Label::Follow, "follow follows flw sig siguiente siguientes seg seguinte seguintes seguidor \
        seguidores suiv suivant suivants folge 后继 后跟 后随 随符 след"),
    (Label::Predict, "predict prediction select selection director directors directores \
        directeurs lookahead lookaheads firstplus pred sd 选择 可选 выбор"),
    (Label::Leading, "leading lead firstvt firstop firstterm cabecera"),
    (Label::Trailing, "trailing trail lastvt lastop lastterm last último ultimo"),
];

static BY_WORD: LazyLock<HashMap<&str, Label>> = LazyLock::new(|| {
    let pairs = |(label, words): (Label, &'static str)| words.split(' ').map(move |it| (it, label));
    WORDS.into_iter().flat_map(pairs).collect()
});

/// Words that say nothing beside a label.
const FILLERS: [&str; 12] = [
    "set",
    "sets",
    "the",
    "of",
    "is",
    "conjunto",
    "conjuntos",
    "de",
    "ensemble",
    "menge",
    "mengen",
    "nonterminals",
];

/// A label with its argument, such as `FIRST(E)`.
pub(super) struct Applied<'t> {
    pub label: Label,
    pub name: &'t str,
    pub span: Range<usize>,
}

impl Label {
    /// The label that a heading consists of. It may be applied to a placeholder: `FIRST(X)`.
    pub fn of_heading(text: &str) -> Option<Self> {
        let text = text.split(['(', '[']).next()?.trim();
        if !(2..=40).contains(&text.len()) {
            return None;
        }
        let text = text.to_lowercase().replace(['+', '⁺'], "plus").replace(['集', '合'], " ");
        let words = text.split(|next: char| !next.is_alphabetic());
        let word: String = words.filter(|word| !FILLERS.contains(word)).collect();
        BY_WORD.get(word.strip_suffix("set").unwrap_or(&word)).copied()
    }
}

/// Every label in the text that is applied to something. Its bracket closes at the last place
/// that `is_name` accepts, for a production may hold brackets itself, or else at the first.
pub(super) fn applied<'t>(text: &'t str, is_name: &dyn Fn(&str) -> bool) -> Vec<Applied<'t>> {
    const MOST_BRACKETS: usize = 8;
    let mut found: Vec<Applied> = Vec::new();
    for (opening, bracket) in text.match_indices(['(', '[']).take(40 * MOST_BRACKETS) {
        let done = found.last().map_or(0, |last| last.span.end);
        let Some(before) = text.get(done..opening).map(str::trim_end) else { continue };
        let rest = before.trim_end_matches(['+', '⁺']).trim_end_matches(char::is_alphanumeric);
        let Some(label) = Label::of_heading(&before[rest.len()..]) else { continue };
        let closing = if bracket == "(" { ')' } else { ']' };
        let inner = &text[opening + 1..];
        let ends: Vec<_> = inner.match_indices(closing).take(MOST_BRACKETS).collect();
        let named = ends.iter().rev().find(|end| is_name(inner[..end.0].trim()));
        if let Some(&(end, _)) = named.or(ends.iter().find(|end| end.0 > 0)) {
            let span = done + rest.len()..opening + end + 2;
            found.push(Applied { label, name: inner[..end].trim(), span });
        }
    }
    found
}
