//! What the kinds say about one string: its trees, how it is derived, or why it is not.

use reference_engine::LimitExceeded;
use reference_engine::grammar::{Grammar, Symbol};
use reference_engine::language::{Order, Parse, Tree};

use crate::notation::{Notation, listed};

/// The most trees of an ambiguous input that a faulty answer is compared with.
pub const MOST_TREES: usize = 500;
/// The most nodes in the tree of a question's input, and in all the trees that are kept of it.
const MOST_NODES: usize = 2_000;
const MOST_NODES_IN_ALL: usize = 50_000;

/// The string with just the markers that the grammar spells out, whichever it came with. The start
/// symbol alone has none.
pub fn with_markers(grammar: &Grammar, symbols: &[Symbol]) -> Vec<Symbol> {
    let opening = grammar.start_marker().map(Symbol::from);
    let closing = Symbol::from(grammar.end_marker());
    let bare = symbols.strip_suffix(&[closing]).unwrap_or(symbols);
    let bare = bare.strip_prefix(&[opening.unwrap_or(closing)]).unwrap_or(bare);
    match grammar.spells_end_marker() && bare != [grammar.start().into()] {
        true => [opening.as_slice(), bare, &[closing]].concat(),
        false => bare.to_vec(),
    }
}

/// The trees of a question's input. The first is the smallest of those that follow the declared
/// priorities. The error says why the question cannot be asked.
pub fn trees_of(notation: &Notation, input: &[Symbol]) -> Result<Vec<Tree>, String> {
    let grammar = notation.grammar();
    let input = with_markers(grammar, input);
    let too_much = |limit: LimitExceeded| format!("parsing it takes {limit}");
    let parse = Parse::new(grammar, &input).map_err(too_much)?;
    let Some(size) = parse.tree().map_err(too_much)?.map(|tree| tree.nodes().len()) else {
        let why = why_rejected(notation, &input, &parse);
        return Err(format!("the grammar does not derive `{}`. {why}", notation.text(&input)));
    };
    if size > MOST_NODES {
        return Err(format!("its parse tree has more than {MOST_NODES} nodes"));
    }
    let mut trees = parse.trees(MOST_TREES.min(MOST_NODES_IN_ALL / size)).map_err(too_much)?;
    trees.sort_by_cached_key(|tree| (!tree.respects_priorities(grammar), tree.nodes().len()));
    Ok(trees)
}

/// Whether the grammar derives the string, and a derivation or the place where it fails.
pub fn derives(notation: &Notation, input: &[Symbol]) -> Result<(bool, String), LimitExceeded> {
    let input = with_markers(notation.grammar(), input);
    let parse = Parse::new(notation.grammar(), &input)?;
    Ok(match parse.tree()? {
        Some(tree) if tree.nodes().len() > MOST_NODES => (true, String::new()),
        Some(tree) => {
            (true, format!("{}.", notation.derivation(&tree.derivation(Order::Leftmost))))
        }
        None => (false, why_rejected(notation, &input, &parse)),
    })
}

fn why_rejected(notation: &Notation, input: &[Symbol], parse: &Parse) -> String {
    let (good, rest) = input.split_at(parse.viable_length());
    let expected: Vec<_> = parse.expected().map(|terminal| notation.member(terminal)).collect();
    let (head, options) = (notation.text(good), listed(&expected, "or"));
    let (place, verb) = match good {
        [] => ("A sentence".to_owned(), "begin"),
        _ => (format!("After {head}, a sentence"), "go on"),
    };
    match rest.first().map(|&next| notation.name(next)) {
        _ if expected.is_empty() && good.is_empty() => "No sentence begins like that.".to_owned(),
        Some(next) if expected.is_empty() => format!("{place} must end, but {next} follows."),
        Some(next) => format!("{place} can {verb} with {options}, but not with {next}."),
        None if expected.is_empty() => format!("{head} ends too early."),
        None => format!("{place} must {verb} with {options}, but the string ends."),
    }
}
