//! Whether a grammar is ambiguous, as far as that can be told.

use super::Tree;
use super::compare::{Parser, list};
use super::rules::Rules;
use super::samples::Samples;
use super::sentences::Alphabet;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lr::{Method, Table};

/// What is known of a grammar's ambiguity. Declared priorities play no part.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::Ambiguity};
///
/// let of = |text| Grammar::parse(text).map(|grammar| Ambiguity::of(&grammar));
/// assert!(matches!(of("E -> E + a | a")?, Ambiguity::Unambiguous));
/// assert!(matches!(of("E -> E + E | a")?, Ambiguity::Ambiguous(_)));
/// assert!(matches!(of("P -> a P a | b P b | ε")?, Ambiguity::NoneFound { shorter_than: 9.., .. }));
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// Proved: the LR(1) table of its useful productions has no conflict.
    Unambiguous,
    /// Proved: two trees of one sentence.
    Ambiguous([Tree; 2]),
    /// Neither is proved.
    #[non_exhaustive]
    NoneFound {
        /// Every sentence with fewer tokens than this has one tree.
        shorter_than: usize,
    },
}

impl Ambiguity {
    /// Tries for an LR(1) table, and then for a sentence with two trees.
    pub fn of(grammar: &Grammar) -> Self {
        if is_lr(grammar) { Self::Unambiguous } else { search(grammar) }
    }
}

/// Two parse trees of one short sentence. `None` only means that a bounded search found none.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::ambiguity};
///
/// let [one, other] = ambiguity(&Grammar::parse("E -> E + E | a")?).unwrap();
/// assert_eq!(one.frontier(), other.frontier());
/// assert_eq!(one.frontier().len(), 5);
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn ambiguity(grammar: &Grammar) -> Option<[Tree; 2]> {
    match search(grammar) {
        Ambiguity::Ambiguous(trees) => Some(trees),
        _ => None,
    }
}

fn is_lr(grammar: &Grammar) -> bool {
    let Some(useful) = Rules::useful(grammar) else { return true };
    // LALR(1) is far cheaper, and mostly enough.
    [Method::Lalr, Method::Lr1].into_iter().any(|method| {
        Table::new(&useful, method).is_ok_and(|table| table.conflicts().next().is_none())
    })
}

fn search(grammar: &Grammar) -> Ambiguity {
    let sampled = first_ambiguous(grammar, Samples::new(grammar).sentences.into_iter(), 0);
    let to_beat = match &sampled {
        Ambiguity::Ambiguous([tree, _]) => tree.root().span().len(),
        _ => usize::MAX,
    };
    let listed = list(grammar);
    let lengths = listed.len();
    let shorter = (0..to_beat).zip(listed).flat_map(|(length, strings)| {
        strings.into_iter().map(move |string| Alphabet(grammar).unpack(string, length))
    });
    match (first_ambiguous(grammar, shorter, lengths), sampled) {
        (Ambiguity::NoneFound { .. }, found @ Ambiguity::Ambiguous(_)) | (found, _) => found,
    }
}

/// The sentences come shortest first, and include all that have fewer than `lengths` tokens.
fn first_ambiguous(
    grammar: &Grammar,
    sentences: impl Iterator<Item = Vec<TerminalId>>,
    lengths: usize,
) -> Ambiguity {
    let (mut parser, mut shorter_than) = (Parser::default(), lengths);
    for sentence in sentences {
        let input: Vec<_> = sentence.into_iter().map(Symbol::from).collect();
        let Ok(parse) = parser.parse(grammar, &input) else {
            return Ambiguity::NoneFound { shorter_than: shorter_than.min(input.len()) };
        };
        match parse.trees(2).map(<[Tree; 2]>::try_from) {
            Ok(Ok(trees)) => return Ambiguity::Ambiguous(trees),
            Ok(Err(_)) => {}
            Err(_) => shorter_than = shorter_than.min(input.len()),
        }
    }
    Ambiguity::NoneFound { shorter_than }
}
