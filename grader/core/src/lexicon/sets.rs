//! What students call their sets, and the words that stand around a set.

use super::Words;

/// The kinds of set, each after those that it is computed from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Nullable,
    First,
    Follow,
    Predict,
    Leading,
    Trailing,
}

/// For each family, without blanks or punctuation.
static NAMES: [Words; 6] = [
    Words::new(
        "nullable|nullables|nullability|vanishing|derivesempty|deriveslambda|anulable|anulables|\
         anulável|anulavel|anuláveis|annulable|annulables|可空",
    ),
    Words::new(
        "first|firsts|fst|prim|primero|primeros|primeiro|primeiros|premier|premiers|erste|anfang|\
         首符|首符号|перв",
    ),
    Words::new(
        "follow|follows|flw|sig|siguiente|siguientes|seg|seguinte|seguintes|seguidor|seguidores|\
         suiv|suivant|suivants|folge|后继|后跟|后随|随符|след",
    ),
    Words::new(
        "predict|prediction|select|selection|director|directors|directores|directeurs|lookahead|\
         lookaheads|firstplus|pred|sd|选择|可选|выбор",
    ),
    Words::new("leading|lead|firstvt|firstop|firstterm|cabecera"),
    Words::new("trailing|trail|lastvt|lastop|lastterm|last|último|ultimo"),
];

/// Words that say nothing beside the name of a family.
static FILLERS: Words =
    Words::new("set|sets|the|of|is|conjunto|conjuntos|de|ensemble|menge|mengen|nonterminals");
/// These head a nullable column only beside another heading, since they also spell ε.
pub static NULL: Words = Words::new("null|empty");
/// The last of the columns that show the rounds of an algorithm.
pub static LAST_ROUND: Words = Words::new("final|result");
/// Words after a set that change it, and so open no remark.
pub static OPERATORS: Words = Words::new("and|u|union|plus|minus|without|except");
/// Between two sets in braces.
pub static UNION: Words = Words::new("∪|⋃|u|+|,|and|union|plus");
pub static DIFFERENCE: Words = Words::new("-|−|\\|∖|minus|without|except");
/// What stands for `=` in a sentence.
pub static EQUALS: Words =
    Words::new("is equal to|is|equals|becomes|will be|es|é|est|ist|为|是|等于");
/// The other words of `So only A and B are nullable`.
pub static AROUND_NULLABLE: Words = Words::new(
    "is|are|and|the|only|both|also|so|thus|hence|therefore|nonterminal|nonterminals|non-terminal|\
     non-terminals|symbols|variables",
);
/// The names that are known with one typo too.
const USUAL_NAMES: [(&str, Family); 9] = [
    ("nullable", Family::Nullable),
    ("first", Family::First),
    ("follow", Family::Follow),
    ("predict", Family::Predict),
    ("select", Family::Predict),
    ("leading", Family::Leading),
    ("firstvt", Family::Leading),
    ("trailing", Family::Trailing),
    ("lastvt", Family::Trailing),
];

impl Family {
    pub const ALL: [Self; 6] =
        [Self::Nullable, Self::First, Self::Follow, Self::Predict, Self::Leading, Self::Trailing];

    /// The family that a heading names. It may be applied to a placeholder: `FIRST(X)`.
    pub fn of_heading(text: &str) -> Option<Self> {
        let text = text.split(['(', '[']).next()?.trim();
        if !(2..=40).contains(&text.len()) {
            return None;
        }
        let text = text.to_lowercase().replace(['+', '⁺'], "plus").replace(['集', '合'], " ");
        let words = text.split(|next: char| !next.is_alphabetic());
        let word: String = words.filter(|word| !FILLERS.has(word)).collect();
        let word = word.strip_suffix("set").unwrap_or(&word);
        Self::named(word).or_else(|| Self::misspelt(word))
    }

    /// The family whose name this word misspells by one letter, other than the first: `FISRT`.
    pub fn misspelt(word: &str) -> Option<Self> {
        let is_near = |name: &str| {
            word.len().abs_diff(name.len()) <= 1
                && word.as_bytes()[0].eq_ignore_ascii_case(&name.as_bytes()[0])
                && !word.eq_ignore_ascii_case(name)
                && strsim::osa_distance(&word.to_lowercase(), name) == 1
        };
        let near = USUAL_NAMES.iter().find(|named| is_near(named.0))?;
        Self::named(word).is_none().then_some(near.1)
    }

    fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|&family| NAMES[family as usize].has(word))
    }
}
