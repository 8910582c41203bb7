//! The phrases that a parse tree gives its form.

use reference_engine::grammar::{ProductionId, Symbol};
use reference_engine::language::{Node, Tree};

use crate::kinds::sentences::without_markers;
use crate::notation::Notation;

#[derive(PartialEq)]
pub struct Phrase {
    pub symbols: Vec<Symbol>,
    /// That of the node above it.
    pub production: ProductionId,
}

/// Whether no nonterminal is left standing to the right of one that was replaced.
pub fn is_rightmost(tree: &Tree) -> bool {
    let open = tree.frontier().iter().rposition(|symbol| symbol.nonterminal().is_some());
    tree.nodes().all(|node| node.production().is_none() || Some(node.span().end) > open)
}

/// The different phrases, the different simple phrases, and the handle.
pub fn parts(notation: &Notation, tree: &Tree) -> [Vec<Phrase>; 3] {
    let frontier = tree.frontier();
    let phrases = |nodes: &mut dyn Iterator<Item = Node>| {
        let mut found: Vec<Phrase> = Vec::new();
        for (node, production) in nodes.filter_map(|node| Some((node, node.production()?))) {
            let symbols = without_markers(notation.grammar(), &frontier[node.span()]).to_vec();
            if found.iter().all(|phrase| phrase.symbols != symbols) {
                found.push(Phrase { symbols, production });
            }
        }
        found
    };
    [
        phrases(&mut tree.nodes()),
        phrases(&mut tree.nodes().filter(|node| node.is_simple_phrase())),
        phrases(&mut tree.handle().into_iter()),
    ]
}

/// Books disagree on whether ε is a phrase, so beside others it neither earns nor costs.
pub fn is_required(phrase: &Phrase, among: &[Phrase]) -> bool {
    among.len() == 1 || !phrase.symbols.is_empty()
}

pub fn required(phrases: &[Phrase]) -> impl Iterator<Item = &Phrase> {
    phrases.iter().filter(|phrase| is_required(phrase, phrases))
}
