//! What can be decided about two grammars without a search.

use super::Yields;
use super::rules::Rules;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::regular::{Automaton, Syntax};

/// Of a sentence that is built to be longer than all of a finite language.
const LONGEST: usize = 1_000;

pub(super) enum Decision {
    Same,
    /// A sentence of the first grammar only.
    Lost(Vec<String>),
    /// A sentence of the second only.
    Gained(Vec<String>),
    Open,
}

/// Neither grammar has markers.
pub(super) fn decide(one: &Grammar, other: &Grammar) -> Decision {
    let (Some(one), Some(other)) = (Rules::useful(one), Rules::useful(other)) else {
        return Decision::Open;
    };
    by_automata(&one, &other)
        .or_else(|| longer_than_all(&one, &other).map(Decision::Lost))
        .or_else(|| longer_than_all(&other, &one).map(Decision::Gained))
        .unwrap_or(Decision::Open)
}

pub(super) fn names(grammar: &Grammar, sentence: &[TerminalId]) -> Vec<String> {
    sentence.iter().map(|&terminal| grammar.name(terminal).to_owned()).collect()
}

fn by_automata(one: &Grammar, other: &Grammar) -> Option<Decision> {
    let mut syntax = Syntax::default();
    let ours = Automaton::from_grammar(one, &mut syntax).ok()?;
    let theirs = Automaton::from_grammar(other, &mut syntax).ok()?;
    let Some(string) = ours.difference(&theirs).ok()? else { return Some(Decision::Same) };
    let is_ours = ours.accepts(&string);
    let owner = if is_ours { one } else { other };
    let mut terminal =
        |symbol| owner.terminals().find(|&id| syntax.symbol(owner.name(id)) == symbol);
    let sentence = names(owner, &string.chars().map(&mut terminal).collect::<Option<Vec<_>>>()?);
    Some(if is_ours { Decision::Lost(sentence) } else { Decision::Gained(sentence) })
}

/// A sentence of `grammar` that is longer than any of `finite`, if that language is finite.
fn longer_than_all(grammar: &Grammar, finite: &Grammar) -> Option<Vec<String>> {
    let bound = longest(finite)?;
    // The longest string so far of each nonterminal. They grow until one is long enough.
    let mut strings: Vec<Option<Vec<Symbol>>> = vec![None; grammar.nonterminals().len()];
    let mut grows = true;
    while std::mem::take(&mut grows) {
        for production in grammar.productions() {
            let parts = grammar.right(production).iter().map(|symbol| match symbol {
                Symbol::Terminal(_) => Some(std::slice::from_ref(symbol)),
                Symbol::Nonterminal(inner) => strings[inner.index()].as_deref(),
            });
            let Some(parts) = parts.collect::<Option<Vec<_>>>() else { continue };
            let (left, length) = (grammar.left(production), parts.iter().map(|p| p.len()).sum());
            if strings[left.index()].as_ref().is_some_and(|known| known.len() >= length) {
                continue;
            }
            let string = parts.concat();
            if length > bound {
                let sentence = Yields::new(grammar).sentence_around(grammar, left, &string)?;
                return Some(names(grammar, &sentence));
            }
            (strings[left.index()], grows) = (Some(string), true);
        }
    }
    None
}

/// The length of the longest sentence, or `None` if it passes [`LONGEST`] or there is no longest.
fn longest(grammar: &Grammar) -> Option<usize> {
    let mut lengths: Vec<Option<usize>> = vec![None; grammar.nonterminals().len()];
    // In a finite language, a longest sentence has a tree with no nonterminal twice on a path.
    for _ in 0..=lengths.len() {
        let mut grows = false;
        for production in grammar.productions() {
            let parts = grammar.right(production).iter().map(|symbol| match symbol {
                Symbol::Terminal(_) => Some(1),
                Symbol::Nonterminal(inner) => lengths[inner.index()],
            });
            let length: Option<usize> = parts.sum();
            let known = &mut lengths[grammar.left(production).index()];
            if length > Some(LONGEST) {
                return None;
            } else if length > *known {
                (*known, grows) = (length, true);
            }
        }
        if !grows {
            return lengths[grammar.start().index()];
        }
    }
    None
}
