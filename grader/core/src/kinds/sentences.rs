//! What the kinds say about one string: its trees, how it is derived, or why it is not.

use reference_engine::LimitExceeded;
use reference_engine::grammar::{Grammar, Symbol};
use reference_engine::language::{Grouping, Order, Parse, Tree};

use super::{Refusal, Setting};
use crate::notation::{Notation, listed};

/// The most trees of an ambiguous input that a faulty answer is compared with.
const MOST_TREES: usize = 500;
/// The most nodes in the tree of a question's input, and in all the trees that are kept of it.
const MOST_NODES: usize = 2_000;
const MOST_NODES_IN_ALL: usize = 50_000;

/// The trees of one string.
pub struct Parses {
    /// At least one. The first is the smallest of those that follow the declared priorities.
    pub trees: Vec<Tree>,
    /// Whether there are no others.
    pub is_whole: bool,
}

/// What a task adds where only the trees that the declarations select are right.
pub const BY_PRECEDENCE: &str = " Group it as the declared priorities and associativities say.";

/// The grammar's declarations, which the question's `key` relies on.
pub fn grouping(setting: &Setting, key: &str, grammar: &Grammar) -> Result<Grouping, Refusal> {
    if grammar.terminals().all(|terminal| grammar.priority(terminal).is_none()) {
        let cause = format!("`{key}` needs a grammar with `%left`, `%right` or `%nonassoc`");
        return Err(setting.refuse(key, cause));
    }
    Grouping::new(grammar).map_err(|limit| setting.refuse(key, format!("`{key}` takes {limit}")))
}

pub fn is_by_precedence(setting: &Setting) -> Result<bool, Refusal> {
    Ok(setting.flag("by_precedence")?.unwrap_or(false))
}

pub fn without_markers<'s>(grammar: &Grammar, symbols: &'s [Symbol]) -> &'s [Symbol] {
    let closing = grammar.end_marker();
    let bare = symbols.strip_suffix(&[closing.into()]).unwrap_or(symbols);
    bare.strip_prefix(&[grammar.start_marker().unwrap_or(closing).into()]).unwrap_or(bare)
}

/// The string with just the markers that the grammar spells out, whichever it came with. The start
/// symbol alone has none.
pub fn with_markers(grammar: &Grammar, symbols: &[Symbol]) -> Vec<Symbol> {
    let (opening, bare) =
        (grammar.start_marker().map(Symbol::from), without_markers(grammar, symbols));
    match grammar.spells_end_marker() && bare != [grammar.start().into()] {
        true => [opening.as_slice(), bare, &[grammar.end_marker().into()]].concat(),
        false => bare.to_vec(),
    }
}

impl Parses {
    /// The error says why there are none to be had.
    pub fn new(notation: &Notation, input: &[Symbol]) -> Result<Self, String> {
        let grammar = notation.grammar();
        let input = with_markers(grammar, input);
        let too_much = |limit: LimitExceeded| format!("parsing it takes {limit}");
        let parse = Parse::new(grammar, &input).map_err(too_much)?;
        let Some(one) = parse.tree().map_err(too_much)? else {
            let why = why_rejected(notation, &input, &parse);
            return Err(format!("the grammar does not derive `{}`. {why}", notation.text(&input)));
        };
        if one.nodes().len() > MOST_NODES {
            return Err(format!("its parse tree has more than {MOST_NODES} nodes"));
        }
        let most = MOST_TREES.min(MOST_NODES_IN_ALL / one.nodes().len());
        let all = parse.trees(most).ok();
        let is_whole = all.as_ref().is_some_and(|all| all.len() < most);
        let mut trees = all.unwrap_or(vec![one]);
        trees.sort_by_cached_key(|tree| (!tree.respects_priorities(grammar), tree.nodes().len()));
        // A cycle of productions gives ever larger trees.
        let mut nodes = 0;
        let kept = trees.iter().map(|tree| tree.nodes().len()).take_while(|size| {
            nodes += size;
            nodes <= MOST_NODES_IN_ALL
        });
        let kept = kept.count();
        let is_whole = is_whole && kept == trees.len();
        trees.truncate(kept);
        Ok(Self { trees, is_whole })
    }

    /// Those of what a question gives under `key`.
    pub fn of_key(setting: &Setting, key: &str, input: &[Symbol]) -> Result<Self, Refusal> {
        let refuse = |cause: String| {
            setting.refuse(key, format!("in `{key}`, {}", cause.trim_end_matches('.')))
        };
        Self::new(&setting.notation()?, input).map_err(refuse)
    }

    /// Those of the question's `input` that are right: with `by_precedence`, the selected ones.
    pub fn of_input(setting: &Setting, input: &[Symbol]) -> Result<Self, Refusal> {
        let all = Self::of_key(setting, "input", input)?;
        if !is_by_precedence(setting)? {
            return Ok(all);
        }
        let notation = setting.notation()?;
        let (grammar, refuse) =
            (notation.grammar(), |cause| setting.refuse("by_precedence", cause));
        let grouping = grouping(setting, "by_precedence", grammar)?;
        let most = MOST_TREES.min(MOST_NODES_IN_ALL / all.trees[0].nodes().len());
        let trees = grouping.trees(&with_markers(grammar, input), most);
        let trees = trees.map_err(|limit| refuse(format!("selecting a tree takes {limit}")))?;
        match trees.len() {
            0 => return Err(refuse("no tree of `input` follows the declared priorities".into())),
            1 => {}
            count if count == most => {
                return Err(refuse("the declarations leave too many trees".into()));
            }
            _ => setting
                .warn("by_precedence", "the declarations leave several trees, and each is right"),
        }
        Ok(Self { trees, is_whole: true })
    }

    /// All the trees, for a kind that knows a right answer only by comparing it with each.
    pub fn whole(self, setting: &Setting, key: &str) -> Result<Vec<Tree>, Refusal> {
        let cause = format!("`{key}` has too many parse trees to compare an answer with them all");
        if self.is_whole { Ok(self.trees) } else { Err(setting.refuse(key, cause)) }
    }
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
        _ if expected.is_empty() && good.is_empty() => "It derives no sentence at all.".to_owned(),
        Some(next) if expected.is_empty() => format!("{place} must end, but {next} follows."),
        Some(next) => format!("{place} can {verb} with {options}, but not with {next}."),
        None if expected.is_empty() => format!("{head} ends too early."),
        None => format!("{place} must {verb} with {options}, but the string ends."),
    }
}
